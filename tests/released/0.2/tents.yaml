# A bell tent, a vault on arches, a wave on a ridge cable, and a cover, each standing apart.
kind: revolved
name: bell
profile: [[0.05, 3], [2.5, 0.6], [2.5, 0]]
corners: [2]
pattern:
  seams: [creases, {radial: 8}]
  crease_angle: 30
  seam_allowance: 20 mm
  edges: [{finish: hem, allowance: 50 mm}, raw]
---
kind: membrane
name: vault
anchors: [[10, 0, 2], [18, 0, 2], [18, 6, 2], [10, 6, 2]]
edges: [fixed, {rise: 1.5}, fixed, {rise: 1.5}]
arches: [{from: [13, 0, 2], to: [13, 6, 2], rise: 1.5}]
pattern: {seams: creases, max_strain: 20%, edges: keder, edge_allowance: 30 mm}
---
kind: membrane
name: wave
anchors: [[20, 0, 2], [26, 0, 3], [26.5, 5, 2], [20, 5, 3.2]]
cables: [{from: 2, to: 4, force: 10 kN}]
pattern: {seams: creases, max_strain: 20%}
---
kind: mesh
name: cover
vertices: [[30, 0, 0], [34, 0, 0], [34, 4, 3], [30, 4, 3]]
faces: [[1, 2, 3, 4]]
pattern: {seams: [{level: 1}, {along: [[31, 0], [32.5, 4]]}], grain: 0}
