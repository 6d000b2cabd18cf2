# A wing, a duct, a terrain model, a survey's ground, and a frame's outline.
kind: loft
name: wing
units: mm
axis: y
rule: smooth
stacked: true
pivot: 30%
between: smooth
corners: [2]
stations:
  - {at: 0, points: ../0.1/data/section.dat, scale: 300}
  - {at: 400, points: ../0.1/data/section.dat, scale: 280, twist: -1, pivot: 25%}
  - {at: 900, points: ../0.1/data/section.dat, scale: [180, 160], twist: -3, offset: [60, 30]}
caps: both
place: {mirror: y, scale: 2, rotate: {x: 5, y: -2, z: 90}, move: [0, 0, 500]}
---
kind: loft
name: duct
units: mm
closed: true
between: developable
stations:
  - {at: 0, points: [[300, 300], [-300, 300], [-300, -300], [300, -300]], corners: {above: 60}}
  - {at: 500, circle: 200, offset: [50, 0]}
---
kind: loft
name: cowl
rule: published
divisor: 3
stations:
  - {at: 0, points: [[2, 0], [1, 1.2], [-1, 1.2], [-2, 0], [-1, -1.2], [1, -1.2]], corners: []}
  - {at: 1, points: [[1, 0], [0.5, 0.8], [-0.5, 0.8], [-1, 0], [-0.5, -0.8], [0.5, -0.8]], corners: []}
---
kind: grid
name: pond
heights: [[0, 0, 0, 0], [0, -2, -1, 0], [0, 0, 0, 0]]
step: 5
exaggerate: 2
solid: {top: 0.5}
---
kind: mesh
name: site
points: [[0, 0, 10], [19, 1, 11], [20, 18, 12], [1, 19, 10.5], [9, 8, 12], [14, 4, -999], [60, 9, 11]]
no_data: -999
max_edge: 30
exaggerate: 1.5
outline: {polygon: [[2, 2], [18, 2], [18, 17], [2, 17]]}
holes: [{circle: {centre: [6, 6], radius: 1}}, {contour: [[12, 12], [14, 12], [14, 14], [12, 14]]}]
---
kind: contour
name: frame
points: [[0, 0], [2, 0], [3, 1], [3.2, 3], [0, 3]]
closed: true
corners: {above: 70}
---
kind: contour
name: drawn
points: {file: ../0.1/data/plan.dxf, layer: EDGE, gap: 0.1 mm, colour: 7}
---
kind: grid
name: seabed
heights: {file: ../0.1/data/ground.tif, band: 1, depths: true, height_units: ft}
---
kind: contour
name: listed
points: {file: ../0.1/data/points.xlsx, sheet: Edge, columns: [east, 3], hidden: skip, ignore: [columns]}
