# right: x 0..4, or an error that E1:E4 are formulas without values
kind: grid
step: 1
heights: xlsx_uncomputed_formulas_dropped.xlsx
