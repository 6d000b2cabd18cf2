# right: 3 level strips, each 1.133 m high (3.4 / 3), 17.1 m2 in all.
kind: mesh
vertices: [[0,0,0],[6,0,0],[6,0,2.3],[3,0,3.4],[0,0,2.3]]
faces: [[1,2,3,4,5]]
pattern: {roll_width: 1.5 m, seam_allowance: 20 mm, seams: {parallel: 3, direction: 0}}
