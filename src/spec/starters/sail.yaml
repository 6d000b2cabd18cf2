# A shade sail from an installer's tapes. Cut it with: shellform pattern FILE
kind: membrane
units: m
tapes:                  # straight from fixing to fixing; or anchors: [[x, y, z], ...]
  sides: [6.119, 5.054, 6.083, 5.01]     # A to B, B to C, and so on, anticlockwise from above
  diagonals: {A-C: 7.981, B-D: 7.519}     # one fixes four posts; a second checks the rest
  heights: [2.4, 3.6, 2.4, 3.4]           # above one level, not above sloping ground
names: [A, B, C, D]
setback: 300 mm         # from each fixing to the cloth's corner; or a list
edges: {sag: 8%}        # how far each cable bows in
pattern:
  roll_width: 3 m
  selvedge: 20 mm
  # table_length: 6 m
  compensation: {warp: 0.5%, weft: 1%}    # an example: take yours from the fabric's own test
  seam_allowance: {over: 40 mm, under: 0}
  edges: {finish: pocket, allowance: 90 mm}   # raw, hem, pocket or keder; or a list, one for each edge
  corner_patch: 400 mm
  corner_cutback: 80 mm
