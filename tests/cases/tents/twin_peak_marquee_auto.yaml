# right: a fan of gores round each ring and a valley seam.
kind: membrane
anchors: [[0,0,2.2],[12,0,2.2],[12,6,2.2],[0,6,2.2]]
edges: fixed
rings: [{centre: [3,3,4.7], radius: 0.2},{centre: [9,3,4.7], radius: 0.2}]
prestress: {warp: 3 kN/m, weft: 1 kN/m}
pattern:
  roll_width: 2.5 m
  seam_allowance: 20 mm
  edge_allowance: 50 mm
