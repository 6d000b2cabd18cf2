kind: revolved
name: gores
profile: [[0.2, 1.5], [1.5, 0]]
pattern:
  roll_width: 2.5 m
  seams: {radial: 4}
  max_strain: 1%
  hold: both
  compensation: {warp: 0.5%, weft: 1%, edges: 0%}
  seam_allowance: 20 mm
  edge_allowance: 40 mm
  notch_spacing: 300 mm
  gap: 10 mm
---
kind: mesh
name: strips
vertices: [[0, 0, 0], [2, 0, 0], [2, 1, 0.5], [0, 1, 0.5], [2, 2.2, 0], [0, 2.2, 0]]
faces: [[1, 2, 3, 4], [4, 3, 5, 6]]
pattern: {roll_width: 2.5 m, gap: 10 mm, seams: {parallel: 2, direction: 90}, hold: [edges]}
---
kind: mesh
name: between
vertices: [[0, 0, 0], [2, 0, 0], [2, 1.5, 0.5], [0, 1.5, 0.5]]
faces: [[1, 2, 3, 4]]
pattern: {roll_width: 2.5 m, gap: 10 mm, seams: {between: [[[0.5, 0], [1.2, 1.5]]]}}
---
kind: mesh
name: fan
vertices: [[0, 0, 0], [2, 0, 0], [2, 1.5, 0.5], [0, 1.5, 0.5]]
faces: [[1, 2, 3, 4]]
pattern: {roll_width: 2.5 m, gap: 10 mm, seams: {radial: 3, centre: [0.9, 0.7], direction: 10}}
---
kind: mesh
name: auto
vertices: [[0, 0, 0], [2, 0, 0], [2, 1.5, 0.5], [0, 1.5, 0.5]]
faces: [[1, 2, 3, 4]]
pattern: {roll_width: 2.5 m, gap: 10 mm, seams: auto}
