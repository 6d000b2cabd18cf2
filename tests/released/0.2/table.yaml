# Two lengths of a truck's cover, which take a table each.
kind: mesh
vertices: [[0, 0, 0], [9, 0, 0], [9, 2, 0.5], [0, 2, 0.5]]
faces: [[1, 2, 3, 4]]
pattern: {seams: {between: [[[4, 0], [4, 2]]]}, grain: 0, table_length: 6 m}
