kind: grid
name: inline
heights: [[2, 2.3, 2.6, 2.9], [2.3, 2.5, 2.6, 2.7], [2.6, 2.6, 2.7, 2.6], [2.9, 2.7, 2.6, -1]]
first_row: bottom
step: [1, 1.2]
origin: [10, 20]
no_data: -1
outline: {polygon: [[10.1, 20.1], [12.9, 20.2], [12.8, 22.3], [10.2, 23.5]]}
holes:
  - {circle: {centre: [11, 21], radius: 0.3}}
  - {contour: [[11.8, 20.6], [12.3, 20.7], [12.2, 21.3], [11.9, 21.1]]}
meshing: {size: 0.3, elements: tri6}
---
kind: grid
name: table
heights: {file: data/heights.csv, header: true, index: true, empty: skip}
outline: {circle: {centre: [2, 2], radius: 1.9}}
meshing: {max_error: 10 mm}
sections: {z: {every: 0.25}}
---
kind: grid
name: in degrees
heights: {file: data/degrees.asc, degrees: true}
solid: {base: 90}
---
kind: grid
name: geotiff
heights: data/ground.tif
---
kind: grid
name: drawn outline
heights: data/heights.csv
outline: {file: data/plan.dxf, layer: EDGE}
