kind: revolved
name: parabola
parabola: {radius: 2.5, height: 2.5, top_radius: 0.1}
step: 100 mm
---
kind: revolved
name: bell
profile: [[0, 3], [1, 1.9], [2.5, 0.6], [2.5, 0]]
corners: [3]
meshing: {size: 0.5, elements: tri3}
---
kind: revolved
name: published
profile: [[0.2, 2], [1, 1.7], [1.7, 1], [2, 0]]
rule: published
divisor: 3
