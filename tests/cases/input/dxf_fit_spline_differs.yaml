# right: length 60.71, top at 10.01 (ezdxf, which follows CAD for fit points)
kind: contour
units: mm
points: dxf_fit_spline_differs.dxf
