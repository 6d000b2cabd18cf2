# right: NACA 0012 with a sharp tail, area 0.0817 (its formula)
kind: contour
points: airfoil_footer_notes.dat
