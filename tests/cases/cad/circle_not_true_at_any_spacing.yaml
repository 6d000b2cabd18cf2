# right: 25 pi = 78.54 and a lowest y of -5, or a warning that the gap is too wide
kind: contour
closed: true
points: [[5, 0], [4, 3], [3, 4], [0, 5], [-3, 4], [-4, 3], [-5, 0]]
