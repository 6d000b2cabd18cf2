# right: a smooth curve: 281.4 m2 by ezdxf (314.2 as kind: contour)
kind: grid
heights: [[0,0,0],[0,0,0],[0,0,0]]
step: 20
origin: [-20,-20]
outline: dxf_fit_point_spline_as_polygon.dxf
