# right: a stock 5 x 5 m pagoda; the message should give the ratio that reaches the ring (between 6 and 10, by trial).
kind: membrane
anchors: [[0,0,2.3],[5,0,2.3],[5,5,2.3],[0,5,2.3]]
edges: fixed
rings: [{centre: [2.5,2.5,5.0], radius: 0.1}]
prestress: {warp: 4 kN/m, weft: 1 kN/m}
pattern:
  roll_width: 2.5 m
  seam_allowance: 20 mm
  edge_allowance: 50 mm
