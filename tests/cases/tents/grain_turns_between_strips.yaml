# right: warp along the seam in both: rectangles 1990 x 1455 and 1990 x 2619 mm (2000 x 0.995; 1500 and 2700 x 0.97); the 3 m roll takes both.
kind: mesh
vertices: [[0,0,0],[4.2,0,0],[4.2,2,0],[0,2,0]]
faces: [[1,2,3,4]]
pattern:
  roll_width: 3 m
  seams: {between: [[[1.5,0],[1.5,2]]]}
  compensation: {warp: 0.5%, weft: 3%}
