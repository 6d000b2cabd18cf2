# right: a warning; meant 2 x 2 with heights 1.5 to 3.5
kind: grid
step: 1
heights: [[1,5, 2,5], [1,5, 3,5]]
