# right: help that names `kind: mesh` with `points`; and then a surface of 102.54 m2 (convex hull)
kind: grid
heights: {file: scattered_points_no_surface.csv, columns: PNEZD}
