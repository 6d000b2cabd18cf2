# right: 9 m2, as this spec gives
kind: grid
heights: asc_with_other_extension.ag
