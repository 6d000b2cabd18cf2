# right: the warning that -9999 gets
kind: grid
step: 1
heights: [[101,102,103],[101,102,102],[101,102,-999]]
