# right: an error: no endsolid; the whole box has 22 m2
kind: mesh
file: stl_ascii_cut_short.stl
