# right: warp at 90 deg, along the seam, in both panels; they are about 3.0 m wide that way, so another layout if the roll does not take them.
kind: membrane
anchors: [[0,0,2.4],[5.96,0,3.1],[2.2,4.4,2.2]]
edges: {sag: 7%}
pattern:
  roll_width: 3 m
  seam_allowance: 20 mm
  edge_allowance: 50 mm
