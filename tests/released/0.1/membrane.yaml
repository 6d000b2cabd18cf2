kind: membrane
name: sail
anchors: [[0, 0, 2], [5, 0, 3.5], [5, 4, 2], [0, 4, 3.2]]
edges: [fixed, {sag: 8%}, {sag: 12%}, {sag: 10%}]
prestress: {warp: 1.5 kN/m, weft: 1 kN/m}
---
kind: membrane
name: cone
base: {centre: [0, 0, 0], radius: 5}
rings: [{centre: [0.3, 0.2, 1.5], radius: 0.8}]
