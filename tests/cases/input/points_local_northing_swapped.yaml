# right: x 90..110, y 495..505, by the headings
kind: contour
closed: true
points: points_local_northing_swapped.csv
