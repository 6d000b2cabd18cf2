# A surveyed tank that has settled, a scan, and a silo on a skirt.
kind: shell
name: tank
survey:
  radius: 5.215
  heights: [0.3, 2.98, 5.96, 8.94]
  stations: 12
  deviation_units: mm
  deviations:
    - [0, 1, 1, 0, -1, -1, 0, 1, 2, 0, -1, -1]
    - [4, 3, -1, -4, -2, 2, 5, 3, -2, -5, -3, 1]
    - [8, 5, -3, -8, -4, 4, 9, 5, -4, -9, -5, 3]
    - [11, 7, -4, -11, -6, 6, 13, 7, -5, -12, -7, 4]
  accuracy: 1 mm
  inward: true
floor: 0
settlement:
  elevations: [0, -12, -20, -9, 4, 15, 18, 10]
  stations: 8
  clockwise: true
  units: mm
  yield: 235 MPa
fem:
  courses: [{height: 2.98, thickness: 6 mm}, {height: 5.96, thickness: 5 mm}]
  supports: {bottom: clamped, top: round}
  liquid: {specific_gravity: 0.85, level: 8.5}
  solver: calculix
---
kind: shell
name: scan
scan: {points: ../0.1/data/scan.csv, top: 3}
---
kind: shell
name: hopper
rings:
  - [[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]]
  - [[3, 0, 2], [0, 3, 2], [-3, 0, 2], [0, -3, 2]]
  - [[3, 0, 5], [0, 3, 5], [-3, 0, 5], [0, -3, 5]]
corners: [2]
---
kind: revolved
name: silo
profile: [[0.3, 0], [3, 4], [3, 14], [0, 15]]
corners: {above: 20}
fem:
  thickness: 6 mm
  supports: {skirt: 4}
  liquid: {density: 850, level: 13}
  self_weight: true
  snow: 1 kPa
  rings: [{height: 9, area: 2400 mm2, inertia: 8e6 mm4}]
