# right: borders that two shapes share are a seam, equally long on both sides (2 pi 2500 = 15708 mm before compensation), or a warning.
kind: revolved
name: roof
profile: [[0.05,3],[2.5,0.6]]
pattern: {roll_width: 1.5 m, seam_allowance: 20 mm, edge_allowance: 50 mm, seams: {radial: 12}, compensation: {warp: 0.5%, weft: 1.5%}}
---
kind: revolved
name: wall
profile: [[2.5,0.6],[2.5,0]]
pattern: {roll_width: 1.5 m, seam_allowance: 20 mm, edge_allowance: 50 mm, seams: {radial: 4}, compensation: {warp: 0.5%, weft: 1.5%}}
