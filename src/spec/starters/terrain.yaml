# Ground from a height grid: its area, its contours, and a solid to print or mill. Build it with: shellform build FILE
kind: grid
units: m
heights:                # reads like a plan; or a raster, as in `heights: site.tif`, which brings its own step
  - [416.3, 421.9, 427.7, 430.9, 429.9, 426.3, 422.9, 421.3, 421.3]
  - [419.6, 428.7, 438.1, 442.9, 440.3, 433.2, 426.5, 422.8, 421.8]
  - [422.1, 433.8, 446.0, 452.0, 448.4, 438.9, 430.1, 425.2, 423.2]
  - [422.1, 433.8, 446.0, 452.1, 448.8, 440.5, 433.6, 429.7, 426.7]
  - [419.6, 428.7, 438.1, 443.1, 441.7, 437.9, 436.5, 435.7, 431.9]
  - [416.3, 421.9, 427.7, 431.2, 431.7, 432.5, 436.1, 438.3, 434.5]
  - [413.8, 416.8, 419.9, 422.1, 423.5, 426.1, 430.7, 433.6, 431.3]
step: 25
# outline: {polygon: [[20, 20], [180, 20], [180, 130], [20, 130]]}    # or a DXF file
sections: {z: {every: 5}}       # contour lines
solid: {base: 400}              # `volume` is what lies above this level
# exaggerate: 2
# place: {scale: 1/2000}        # a model; give the sections in its size, and build it with --units mm
