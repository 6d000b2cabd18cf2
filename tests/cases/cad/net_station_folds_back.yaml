# right: rising offsets give rising stations, and one waterline at y = 3.2
kind: net
x: [0, 8]
y: [0, 1.6, 3.2, 4.8, 6.4]
heights: [[0, 0], [0, 0], [6.7, 6.7], [7.9, 7.9], [8.2, 8.2]]
sections: {x: [4], y: [3.2]}
