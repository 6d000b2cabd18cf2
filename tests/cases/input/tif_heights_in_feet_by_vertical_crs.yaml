# right: 1618.47 m2 = 1600 sqrt(1+0.1524^2), z 30.48..36.58 m (EPSG:26913+6360)
kind: grid
heights: tif_heights_in_feet_by_vertical_crs.tif
