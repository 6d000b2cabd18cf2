# A tapered, twisted wing as a solid. Build it with: shellform build FILE -o wing.step -o wing.stl -o wing.pdf
kind: loft
units: mm
axis: y                 # along the span
rule: smooth
stations:
  - at: 0
    scale: 300          # the chord
    corners: [1]        # the tail; an airfoil's file needs none
    # NACA 2412, from its formula. Or a file in Selig's or Lednicer's form, as in `points: clarky.dat`.
    points: &airfoil [
      [1, 0], [0.9876, 0.0026], [0.9509, 0.0101], [0.8917, 0.0214], [0.8129, 0.0349],
      [0.7182, 0.049], [0.6123, 0.062], [0.5006, 0.0723], [0.3886, 0.0784], [0.2813, 0.0782],
      [0.1853, 0.071], [0.1056, 0.0576], [0.0464, 0.0399], [0.0107, 0.0201], [0, 0],
      [0.0144, -0.0176], [0.0526, -0.0306], [0.1126, -0.0387], [0.1912, -0.0422], [0.2848, -0.0416],
      [0.3889, -0.0384], [0.4994, -0.0334], [0.6102, -0.027], [0.7157, -0.0202], [0.8106, -0.0138],
      [0.8901, -0.0082], [0.9501, -0.0038], [0.9873, -0.001]]
  - {at: 900, scale: 180, corners: [1], points: *airfoil, twist: -2, offset: [60, 30]}   # washout, sweep and dihedral
caps: both
sections: {y: {every: 150}}     # the ribs
