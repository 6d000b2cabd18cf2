# A surface from four corners and its slopes there. Build it with: shellform build FILE
kind: patch
units: m
corners:                # first, along x, along y, opposite; phi and theta are slopes towards +x and +y
  - {point: [0, 0, 0], phi: 20, theta: 15}
  - {point: [4, 0, 0.4], phi: -10, theta: 20}
  - {point: [0, 3, 0.3], phi: 25, theta: -5}
  - {point: [4, 3, 0.9], phi: -5, theta: 0}
method: blended         # meets every corner and slope; or published
