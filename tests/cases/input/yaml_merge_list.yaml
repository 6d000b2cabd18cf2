# right: 4 m2 (YAML merge key with a list)
<<: [{kind: grid}, {step: 2}]
heights: [[0,0],[0,0]]
