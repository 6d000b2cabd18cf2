# right: 3 panels (6, 3 and 3 m2): a seam that ends on another stops there. It works only if the first is split by hand.
kind: mesh
vertices: [[0,0,0],[4,0,0],[4,3,0],[0,3,0]]
faces: [[1,2,3,4]]
pattern: {seams: {between: [[[2,0],[2,3]],[[0,1.5],[2,1.5]]]}}
