//! How a mesh's own file parts it, which the repair forgets: by groups, UV islands or doubled vertices.

use super::{Mesh, coincident, next_side};
use crate::geometry::Vec3;

/// Of the mesh's size: as the repair joins vertices.
const SAME_VERTEX: f64 = 2e-7;
/// Texture coordinates run from 0 to 1, and are written with about six digits.
const SAME_UV: f64 = 1e-5;

#[derive(Debug, Default, Clone)]
pub struct Parts {
    /// As it was read.
    pub mesh: Mesh,
    /// For each triangle.
    pub groups: Vec<u32>,
    /// For each corner of each triangle; empty if the file has none.
    pub uvs: Vec<[f32; 2]>,
}

impl Parts {
    /// The edges between groups. Where there are none, or `islands` are asked for, those at which the texture
    /// coordinates jump; where there are none of those either, those whose vertices the file doubles.
    pub fn borders(&self, islands: bool) -> Vec<[Vec3; 2]> {
        let first = coincident(&self.mesh.vertices, SAME_VERTEX);
        // A triangle that has shrunk to a line would be a third and a fourth side of that edge.
        let joined = |[a, b, c]: [usize; 3]| if a == b || b == c || c == a { [a; 3] } else { [a, b, c] };
        let triangles =
            self.mesh.triangles.iter().map(|own| joined(own.map(|corner| first[corner]))).collect();
        let (joined, mut pairs) = (Mesh { vertices: self.mesh.vertices.clone(), triangles }, Vec::new());
        joined.for_each_edge(|sides| {
            if let [a, b] = *sides {
                // The corners that meet, whichever way the two triangles face.
                let far =
                    if joined.ends(a) == joined.ends(b) { [b, next_side(b)] } else { [next_side(b), b] };
                pairs.push([(a, far[0]), (next_side(a), far[1])]);
            }
        });
        let corners = self.mesh.triangles.as_flattened();
        let jumps = |a: usize, b: usize| {
            self.uvs
                .get(a)
                .zip(self.uvs.get(b))
                .is_some_and(|(a, b)| f64::from((a[0] - b[0]).hypot(a[1] - b[1])) > SAME_UV)
        };
        let tests: [&dyn Fn(usize, usize) -> bool; 3] =
            [&|a, b| !islands && self.groups[a / 3] != self.groups[b / 3], &jumps, &|a, b| {
                corners[a] != corners[b]
            }];
        let borders = tests.into_iter().map(|differ| {
            let apart = pairs.iter().filter(|ends| ends.iter().any(|&(a, b)| differ(a, b)));
            apart.map(|ends| ends.map(|(corner, _)| self.mesh.vertices[corners[corner]])).collect::<Vec<_>>()
        });
        borders.into_iter().find(|edges| !edges.is_empty()).unwrap_or_default()
    }
}
