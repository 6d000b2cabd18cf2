# A round tent. Build it with: shellform build FILE
kind: revolved
units: m
parabola:               # z = height (1 - r/radius)^2; or profile: [[r, z], ...]
  radius: 2.5
  height: 2.5
  top_radius: 0.1       # the opening at the mast
# step: 50 mm           # also report the frustum sum and the grid area at this step
