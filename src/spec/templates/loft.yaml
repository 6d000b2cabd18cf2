# A duct from square to round. Build it with: shellform build FILE -o duct.step; unroll it with: shellform pattern FILE
kind: loft
units: mm
axis: z                 # flat stations lie square to it
stations:               # each has points, an airfoil file, a drawing or a circle; and scale, twist, pivot and offset
  - {at: 0, points: [[300, 300], [-300, 300], [-300, -300], [300, -300]], corners: all}
  - {at: 500, circle: 200, offset: [50, 0]}
between: developable    # or smooth, or straight
# caps: both            # makes it a solid
# place: {rotate: {x: 90}, move: [0, 0, 300]}
