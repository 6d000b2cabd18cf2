# right: 84 and 87 are mandatory in ASTM D6673 (Patro docs, dxf-astm)
kind: revolved
parabola: {radius: 1, height: 1, top_radius: 0.1}
pattern: {roll_width: 1.8, seam_allowance: 20 mm}
