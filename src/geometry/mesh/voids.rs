//! Which closed pieces of a mesh lie within others.

use super::{Mesh, barycentric, vector_area, weighted};
use crate::geometry::Vec3;
use crate::geometry::bounds::Bounds;
use crate::geometry::rtree::BoxTree;
use std::collections::BTreeMap;

/// Points of a piece that are tried against the others.
const PROBES: usize = 200;
/// Of a triangle's corners. They are uneven, so that no probe lies over an edge of a regular mesh.
const WEIGHTS: Vec3 = Vec3::new(0.271_828_182_8, 0.314_159_265_4, 0.414_012_551_8);
/// Of the mesh's size. A probe lies so far within its own piece, so that one that only touches is outside.
const INSET: f64 = 1e-6;

pub struct Enclosure {
    /// For each piece, how many lie round it. Those at an odd depth are voids.
    pub depths: Vec<usize>,
    /// Whether some piece is partly within another.
    pub overlaps: bool,
}

impl Mesh {
    /// The `pieces` are closed, and face out. A probe is within one if a ray straight up leaves it once more
    /// than it enters.
    pub(super) fn enclosure(&self, pieces: &[Vec<usize>]) -> Enclosure {
        let owned: Vec<(usize, usize)> = pieces
            .iter()
            .enumerate()
            .flat_map(|(piece, own)| own.iter().map(move |&triangle| (piece, triangle)))
            .collect();
        let (tree, inset) = (
            BoxTree::<2>::new(owned.iter().map(|own| Bounds::of(self.corners(own.1)))),
            INSET * self.bounds().diagonal(),
        );
        let round = |probe: Vec3| {
            let mut windings = BTreeMap::new();
            for (piece, triangle) in tree.overlapping(&Bounds::of([probe])).map(|item| owned[item]) {
                let face = self.corners(triangle);
                let weights = barycentric(face.map(|corner| corner.xy()), probe.xy());
                if weights.iter().all(|weight| (0.0..=1.0).contains(weight))
                    && weighted(face, &weights).z > probe.z
                {
                    *windings.entry(piece).or_insert(0.0) += vector_area(face).z.signum();
                }
            }
            windings.into_iter().filter(|own| own.1 > 0.0).map(|own| own.0)
        };
        let mut found = Enclosure { depths: Vec::new(), overlaps: false };
        for (piece, triangles) in pieces.iter().enumerate() {
            let faces: Vec<[Vec3; 3]> = triangles
                .iter()
                .step_by(triangles.len().div_ceil(PROBES))
                .map(|&own| self.corners(own))
                .collect();
            // Near each corner too, since a large face may enter another piece by little.
            let probes = faces.iter().flat_map(|&face| {
                let spots = [0, 1, 2]
                    .map(|corner| WEIGHTS.lerp(&Vec3::ith(corner, 1.0), 0.99))
                    .into_iter()
                    .chain([WEIGHTS]);
                spots.map(move |weights| weighted(face, &weights) - vector_area(face).normalize() * inset)
            });
            let mut within = BTreeMap::new();
            probes
                .flat_map(round)
                .filter(|&other| other != piece)
                .for_each(|other| *within.entry(other).or_insert(0) += 1);
            let depth = within.values().filter(|&&count| count == 4 * faces.len()).count();
            found.overlaps |= depth < within.len();
            found.depths.push(depth);
        }
        found
    }
}
