# right: a warning that names `corners: all`, and with that key 48 m2 = 10x6 - 4x3
kind: contour
points: dxf_straight_polyline_rounded.dxf
