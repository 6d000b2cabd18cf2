# right: 1788.854 m2
kind: grid
heights: tif_zstd_refused.tif
