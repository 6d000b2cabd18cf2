# right: a disc with a hole: area pi (2500 - 100) = 7539.8
kind: contour
units: mm
points: dxf_part_with_hole_refused.dxf
