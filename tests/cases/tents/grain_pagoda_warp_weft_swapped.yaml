# right: warp from the ring to the eave, as docs/spec.md defines it and as the form was found (3:1).
kind: membrane
anchors: [[0,0,2.3],[5,0,2.3],[5,5,2.3],[0,5,2.3]]
edges: fixed
rings: [{centre: [2.5,2.5,4.5], radius: 0.3}]
prestress: {warp: 3 kN/m, weft: 1 kN/m}
pattern: {roll_width: 5.2 m, seams: {radial: 4, direction: 45}, compensation: {warp: 0.5%, weft: 2%}}
