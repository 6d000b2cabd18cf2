kind: net
x: [0, 2, 5, 8]
y: [0, 0.5, 1.5]
heights: [[0.1, 0.3, 0.2, null], [0.4, 0.9, 1.0, 0.3], [0.9, 1.4, 1.5, 0.8]]
phi: [[8, null, -3, null], [null, null, null, -15], [20, 8, -5, -20]]
theta: [[40, 55, 60, null], [null, null, null, null], [20, 15, 15, 20]]
sections: {x: {every: 2}}
solid: {base: 0}
