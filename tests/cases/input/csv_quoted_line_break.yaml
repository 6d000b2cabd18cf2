# right: 314.157 m2 (RFC 4180 quoted field)
kind: contour
closed: true
points: csv_quoted_line_break.csv
