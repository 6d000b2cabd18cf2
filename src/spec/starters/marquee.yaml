# The roof of a 12 x 6 m marquee with two peaks. Cut it with: shellform pattern FILE
kind: membrane
units: m
anchors: [[0, 0, 2.2], [12, 0, 2.2], [12, 6, 2.2], [0, 6, 2.2]]   # the frame's corners
names: [A, B, C, D]
edges: fixed            # straight rails; or {sag: 10%}, for cables
rings: [{centre: [3, 3, 4.2], radius: 0.3}, {centre: [9, 3, 4.2], radius: 0.3}]   # the mast heads
prestress: {warp: 3 kN/m, weft: 1 kN/m}       # more warp than weft holds a taller peak
pattern:
  roll_width: 2.5 m
  selvedge: 20 mm
  # compensation: {warp: 0.5%, weft: 1%}      # from the fabric's own test
  seam_allowance: {over: 40 mm, under: 0}
  edge_allowance: 30 mm
  edges: [keder, keder, keder, keder]         # the rings stay raw, to be clamped
  corner_patch: 300 mm
