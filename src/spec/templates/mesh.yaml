# A surface from another program's mesh. Cut it with: shellform pattern FILE
kind: mesh
units: m                # of the mesh's coordinates
# file: tent.obj        # OBJ, STL or PLY, in place of the vertices and faces below
# points: survey.csv    # or scattered x, y, z, with any `outline`, `holes` and `max_edge`
# up: y                 # if the file has y upward
vertices: [[0, 0, 0], [2, 0, 0], [2, 1, 0.5], [0, 1, 0.5], [2, 2, 0], [0, 2, 0]]
faces: [[1, 2, 3, 4], [4, 3, 5, 6]]
pattern:
  roll_width: 2.5 m
  seams: auto
