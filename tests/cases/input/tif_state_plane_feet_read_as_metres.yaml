# right: 166.19 m2 = 1600 sqrt(1.25) ftUS2. EPSG:2232+6360; GDAL writes keys 3072 and 4096 and no 3076. Or a warning that the units are unknown
kind: grid
heights: tif_state_plane_feet_read_as_metres.tif
