# right: 2 corners, both at the tail
kind: contour
points: airfoil_rounding_makes_corners.dat
