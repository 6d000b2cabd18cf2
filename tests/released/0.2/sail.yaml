# A sail from tapes, cut for its own fabric, sewn up and loaded.
kind: membrane
tapes:
  sides: [6.119, 5.054, 6.083, 5.01]
  diagonals: {A-C: 7.981, B-D: 7.519}
  heights: [2.4, 3.6, 2.4, 3.4]
names: [A, B, C, D]
setback: 300 mm
edges: {sag: 8%}
warp_direction: 0
fabric:
  stiffness: {warp: 800 kN/m, weft: 600 kN/m, shear: 30 kN/m}
  poisson: 0.3
  weight: 900 g/m2
  strength: {warp: 80 kN/m, weft: 70 kN/m}
  set: {warp: 0.1%, weft: 0.3%}
cable_stiffness: 5 MN
loads: [{name: snow, snow: 0.3 kPa}, {name: uplift, pressure: 0.5 kPa}]
pattern:
  roll_width: 1.8 m
  seams: {parallel: 4}
  compensation: auto
  selvedge: 20 mm
  seam_allowance: {over: 40 mm, under: 0}
  edges: {finish: pocket, allowance: 90 mm}
  corner_patch: 400 mm
  corner_cutback: 80 mm
