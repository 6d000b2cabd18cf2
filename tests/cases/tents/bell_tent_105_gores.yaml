# right: a seam on the listed corner: 12 roof gores and a wall strip, 0% strain (cone and cylinder are developable), 36.900 m2.
kind: revolved
profile: [[0.05,3],[2.5,0.6],[2.5,0]]
corners: [2]
pattern:
  roll_width: 1.5 m
  seam_allowance: 20 mm
  edge_allowance: 50 mm
