# A smooth curve through points. Build it with: shellform build FILE
kind: contour
units: m                # mm, cm, m, km, in, ft, yd or ftUS
points:                 # 2, 3 or more coordinates each; or a file, such as points.csv
  - [0, 0]
  - [4, 1]
  - [5, 4]
  - [1, 5]
closed: true
rule: fair              # keeps circles true; or published
corners: []             # points where the curve may kink, counted from 1; or all
# tolerance: 0.1 mm     # how far the polyline may stray from the curve
