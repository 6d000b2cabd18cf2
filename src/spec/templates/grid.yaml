# A surface from heights on a regular grid. Build it with: shellform build FILE
kind: grid
units: m
heights:                # reads like a plan, with null for a missing height; or a file, such as heights.csv
  - [2.0, 2.3, 2.6, 2.9, 3.2]
  - [2.3, 2.45, 2.6, 2.75, 2.9]
  - [2.6, 2.6, 2.6, 2.6, 2.6]
  - [2.9, 2.75, 2.6, 2.45, 2.3]
  - [3.2, 2.9, 2.6, 2.3, 2.0]
step: 1                 # between nodes; or [dx, dy]
origin: [0, 0]          # the lower left node
# outline: {circle: {centre: [2, 2], radius: 2}}    # or polygon or contour, with points
# holes: [{circle: {centre: [2, 2], radius: 0.2}}]
