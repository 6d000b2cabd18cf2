# right: 74.137 m2, or the place and size (0.1 mm) of the gaps
kind: grid
heights: [[0,0,0],[0,0,0],[0,0,0]]
step: 20
origin: [-20,-20]
outline: dxf_tiny_gap_misleading_help.dxf
