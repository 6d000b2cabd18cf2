# right: refused, as docs/input.md says: the step is 6.4% off at 20 degrees. True area about 1.930e13 m2 (sin 20deg / 0.349 of it)
kind: grid
heights: tif_degrees_across_equator.tif
