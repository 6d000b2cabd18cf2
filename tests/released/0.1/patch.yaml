kind: patch
name: blended
corners:
  - {point: [0, 0, 0], phi: 20, theta: 15}
  - {point: [4, 0, 0.4], phi: -10, theta: 20}
  - {point: [0, 3, 0.3], phi: 25, theta: -5}
  - {point: [4, 3, 0.9], phi: -5, theta: 0}
method: blended
sections: {x: [1, 2.5], y: {every: 1}}
solid: {thickness: 20 mm}
---
kind: patch
name: published
corners:
  - {point: [0, 0, 0], phi: 0, theta: 0}
  - {point: [4, 0, 0], phi: 0, theta: 21.8}
  - {point: [0, 3, 0], phi: 16.7, theta: 0}
  - {point: [4, 3, 1.2], phi: 16.7, theta: 21.8}
method: published
meshing: {size: 0.5, elements: quad4}
fem: {thickness: 10 mm, supports: {boundary: pinned}, pressure: 1 kPa, analysis: static}
