# right: a warning that names `corners: all`, and with that key area 2000 and length 240
kind: contour
units: mm
points: dxf_rectangle_becomes_circle.dxf
