# right: 1341.64 m2 = 1200 sqrt(1.25), 5 missing nodes (rasterio read(masked=True))
kind: grid
heights: tif_mask_band_ignored.tif
