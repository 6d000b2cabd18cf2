# right: cloth warp at 45 deg.
kind: membrane
anchors: [[0,0,2],[6,0,4.5],[6,6,2],[0,6,4.5]]
prestress: {warp: 3 kN/m, weft: 1.5 kN/m}
pattern: {roll_width: 2.5 m, compensation: {warp: 0.5%, weft: 2%}}
