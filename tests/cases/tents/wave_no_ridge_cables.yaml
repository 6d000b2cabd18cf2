# right: cables between facing anchors as seams, and about 8 strips (12 m on a 2.5 m roll, two a bay).
kind: membrane
anchors: [[0.0, 0.0, 2.5], [3.0, 0.0, 4.0], [6.0, 0.0, 2.5], [9.0, 0.0, 4.0], [12.0, 0.0, 2.5], [12.0, 8.0, 2.5], [9.0, 8.0, 4.0], [6.0, 8.0, 2.5], [3.0, 8.0, 4.0], [0.0, 8.0, 2.5]]
edges: {sag: 8%}
pattern:
  roll_width: 2.5 m
  seam_allowance: 20 mm
  edge_allowance: 50 mm
