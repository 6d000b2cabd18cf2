# right: seams on the creases, 0% strain, 133.12 m2 (roof 57.516 + sides 41.4 + gables 34.2).
kind: mesh
vertices: [[0.0, 0.0, 0.0], [9.0, 0.0, 0.0], [9.0, 6.0, 0.0], [0.0, 6.0, 0.0], [0.0, 0.0, 2.3], [9.0, 0.0, 2.3], [9.0, 6.0, 2.3], [0.0, 6.0, 2.3], [0.0, 3.0, 3.4], [9.0, 3.0, 3.4]]
faces: [[1, 2, 6, 5], [3, 4, 8, 7], [5, 6, 10, 9], [7, 8, 9, 10], [4, 1, 5, 9, 8], [2, 3, 7, 10, 6]]
pattern:
  roll_width: 2.5 m
  seam_allowance: 20 mm
  edge_allowance: 50 mm
