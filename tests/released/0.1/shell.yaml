kind: shell
name: rings
rings:
  - [[2, 0, 0], [0, 2.01, 0], [-2, 0, 0], [0, -1.99, 0], [1.4, -1.43, 0]]
  - [[2.02, 0, 1.5], [0, 2.04, 1.5], [-1.99, 0, 1.5], [0, -2, 1.5]]
  - [[2.03, 0, 3], [0, 2.02, 3], [-1.96, 0, 3], [0, -2.01, 3]]
caps: both
inspection:
  standard: api653
  class: A
  nominal_radius: 2
  capacity_step: 1
  plumbness: 20 mm
  radius: 10 mm
  radial_deviation: 30 mm
  peaking: 5 mm
  banding: 5 mm
  out_of_roundness: 1%
  dimple: 0.5%
meshing: {size: 0.4, elements: quad8}
fem:
  courses: [{height: 1, thickness: 8 mm}, {height: 2, thickness: 6 mm}]
  material: {young: 200 GPa, poisson: 0.29, density: 7900}
  supports: {bottom: clamped, top: round}
  liquid: {density: 850, level: 2.5}
  pressure: 20 mbar
  analysis: nonlinear
---
kind: shell
name: survey
rule: published
divisor: pi
survey:
  radius: 5
  heights: [0, 2, 4]
  stations: [0, 50, 120, 180, 250, 300]
  clockwise: true
  deviation_units: mm
  deviations: [[1, 0, -2, 0, 3, 1], [4, -6, 2, 9, 0, -3], [7, -2, 5, 12, -8, 1]]
inspection: {capacity_step: 2}
fem: {thickness: 5 mm, supports: {bottom: pinned}, pressure: -100 kPa, analysis: buckling}
---
kind: shell
name: scan
scan: {points: data/scan.csv, smoothing: 6}
inspection: {capacity_step: 2}
---
kind: shell
name: hopper
rings: data/hopper.csv
caps: bottom
inspection: {capacity_step: 2}
sections: {z: 1.5}
