# A tank wall from a survey. Build it with: shellform build FILE
kind: shell
units: m
survey:                 # or rings: a list of rings, each a list of [x, y, z] or a file
  radius: 5.215
  heights: [0, 2.98, 5.96, 8.94]
  stations: 8           # evenly spaced from +x; or a list of angles
  deviation_units: mm
  deviations:           # a row per height, outward positive; or a file, such as deviations.csv
    - [0, 1, 0, -1, 0, 1, 0, -1]
    - [2, 4, -3, -6, 1, 5, 0, -2]
    - [5, 7, -8, -11, 3, 9, -1, -4]
    - [6, 9, -7, -12, 4, 11, -2, -6]
caps: none              # bottom, top or both
