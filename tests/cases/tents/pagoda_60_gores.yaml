# right: 8 to 16 gores with seams on the corners.
kind: membrane
anchors: [[0,0,2.3],[5,0,2.3],[5,5,2.3],[0,5,2.3]]
edges: fixed
rings: [{centre: [2.5,2.5,5.0], radius: 0.1}]
prestress: {warp: 10 kN/m, weft: 1 kN/m}
pattern:
  roll_width: 2.5 m
  seam_allowance: 20 mm
  edge_allowance: 50 mm
