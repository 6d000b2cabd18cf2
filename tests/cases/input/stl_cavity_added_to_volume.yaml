# right: 56 m3 = 4^3 - 2^3
kind: mesh
file: stl_cavity_added_to_volume.stl
