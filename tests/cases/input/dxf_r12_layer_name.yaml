# right: only A-Z 0-9 $ _ - (Autodesk EXTNAMES=0; ezdxf r12strict)
kind: contour
name: Tank (north) v1.2
points: [[0,0],[1,1],[2,0]]
