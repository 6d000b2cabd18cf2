kind: mesh
name: inline
vertices: [[0, 0, 0], [2, 0, 0], [2, 1, 0.5], [0, 1, 0.5], [2, 2, 0], [0, 2, 0]]
faces: [[1, 2, 3, 4], [4, 3, 5, 6]]
---
kind: mesh
name: box
units: cm
file: data/box.obj
up: y
