# A smooth surface on an uneven wireframe, such as a hull. Build it with: shellform build FILE
kind: net
units: m
x: [0, 2, 5, 8, 10]     # stations
y: [0, 0.4, 1, 1.8]     # waterlines
heights:                # half-breadths, a row for each y, null for a blank; or a table of offsets in a file
  - [0, 0, 0, 0, 0]
  - [0.3, 0.8, 1.0, 0.5, 0]
  - [0.8, 1.3, 1.5, 0.9, 0]
  - [1.1, 1.5, 1.7, 1.2, 0]
# phi and theta: tables of slopes towards +x and +y, in degrees; estimated where absent
sections: {x: {every: 1}}
