# right: 4 flat faces, 0% strain, 27.98857 m2.
kind: mesh
vertices: [[0,0,2],[6,0,2],[6,4,2],[0,4,2],[2,2,3.2],[4,2,3.2]]
faces: [[1,2,6,5],[2,3,6],[3,4,5,6],[4,1,5]]
pattern: {roll_width: 2.5 m, seam_allowance: 20 mm}
