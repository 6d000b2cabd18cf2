kind: contour
name: fair
units: mm
tolerance: 0.05 mm
points: [[0, 0], [400, 100], [500, 400], [100, 500], [-150, 200]]
closed: true
rule: fair
corners: [1]
---
kind: contour
name: published
units: in
points: [[0, 0, 0], [4, 1, 1], [5, 4, 1], [1, 5, 3]]
rule: published
divisor: pi
---
kind: contour
name: four coordinates
units: cm
points: [[0, 0, 0, 0], [1, 2, 1, 3], [3, 3, 2, 4], [4, 1 in, 5, 4]]
rule: published
divisor: 2.5
---
kind: contour
name: survey
points: {file: data/survey.txt, columns: PNEZD, separator: semicolon, decimal: comma, skip_rows: 1, units: ft}
closed: true
---
kind: contour
name: drawn
points: {file: data/plan.dxf, layer: EDGE}
---
kind: contour
name: airfoil
points: data/section.dat
---
kind: contour
name: worksheet
units: ft
points: {file: data/points.xlsx, sheet: Edge, columns: [east, 3]}
