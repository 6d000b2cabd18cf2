# right: 465 m2 = 15 x 31, flat at 100; absent tiles are no-data (GDAL GTiff, sparse files)
kind: grid
heights: tif_sparse_tiles_read_as_heights.tif
