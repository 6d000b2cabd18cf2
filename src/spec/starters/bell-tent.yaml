# A bell tent, 5 m across, with a low wall. Cut it with: shellform pattern FILE
kind: revolved
units: m
profile: [[0.05, 3], [2.5, 0.6], [2.5, 0]]    # radius and height: the pole's opening, the eave, the ground
corners: [2]            # the eave is a crease, and so a seam
pattern:
  roll_width: 1.5 m
  selvedge: 10 mm
  # table_length: 8 m   # longer panels then get cross seams
  seam_allowance: 20 mm
  edges: [{finish: hem, allowance: 50 mm}, raw]   # the ground, then the opening
