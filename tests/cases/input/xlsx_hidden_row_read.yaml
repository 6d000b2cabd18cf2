# right: a warning that row 4 is hidden; without it 314.157 m2
kind: contour
closed: true
points: xlsx_hidden_row_read.xlsx
