# right: an error, or 74.137 m2 = 60 + 4.5 pi with a warning
kind: grid
heights: [[0,0,0],[0,0,0],[0,0,0]]
step: 20
origin: [-20,-20]
outline: dxf_open_outline_bulges.dxf
