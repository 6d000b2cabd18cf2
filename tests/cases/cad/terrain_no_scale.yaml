# right: a print 100 x 100 mm in plan from this 2 km square
kind: grid
step: 1000
heights: [[500, 600, 550], [620, 900, 700], [510, 640, 560]]
solid: {base: 400}
place: {scale: 0.00005}
