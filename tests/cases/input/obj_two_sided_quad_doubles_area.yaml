# right: 6 m2, or a warning
kind: mesh
file: obj_two_sided_quad_doubles_area.obj
