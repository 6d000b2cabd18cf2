# right: 29.186 m2
kind: contour
closed: true
points: points_ftus_heading_ignored.csv
