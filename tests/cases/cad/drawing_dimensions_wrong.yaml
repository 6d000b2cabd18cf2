# right: 114.0 x 114.0 mm, as the report bounds (+-57.01) and the STL
kind: revolved
units: mm
profile: [[0, 0], [40, 0], [55, 40], [50, 90], [25, 150], [22, 180], [35, 210]]
corners: [2]
solid: {thickness: 3}
