//! Corners that stand back from their fixings. A turnbuckle lies along its pull, and that pull depends on where
//! the corner is, so the shape is found again until the corners stop moving.

use super::error::{MembraneError, Result};
use super::{Edging, Membrane, Outer, Rigging};
use crate::geometry::{Vec3, largest, polygon};

const MOST_ROUNDS: usize = 30;
/// Of a setback: 0.1 degrees, about what another mesh would turn the pull by.
const SETTLED: f64 = 2e-3;
/// Of an edge. The hardware at its two ends leaves at least so much for the cloth.
const LEAST_LEFT: f64 = 0.25;

#[derive(Debug, Clone, Default)]
pub struct Setbacks {
    /// For each anchor; or empty.
    pub lengths: Vec<f64>,
    /// The edges whose sag was given as a length, which stays as their chord shortens.
    pub keep_sag: Vec<usize>,
}

impl Rigging {
    /// Whether an anchor holds cables alone, so that it can stand back.
    pub fn is_free_corner(&self, anchor: usize) -> bool {
        let anchors = self.anchors();
        let is_cable = |k: usize| matches!(anchors[k % anchors.len()].edge, Edging::Cable(_));
        let is_foot = self.arches.iter().any(|arch| arch.ends.contains(&anchors[anchor].point));
        is_cable(anchor) && is_cable(anchor + anchors.len() - 1) && !is_foot
    }

    /// As [`Rigging::solve`], where the anchors are the fixings.
    pub fn solve_set_back(&self, setbacks: &Setbacks, size: f64) -> Result<Membrane> {
        let (lengths, mut membrane) = (&setbacks.lengths, self.solve(size)?);
        if lengths.iter().all(|own| *own == 0.0) {
            return Ok(membrane);
        }
        let fixings: Vec<Vec3> = self.anchors().iter().map(|anchor| anchor.point).collect();
        for (edge, (a, b)) in polygon::sides(&Vec::from_iter(0..fixings.len())).enumerate() {
            if lengths[a] + lengths[b] > (1.0 - LEAST_LEFT) * (fixings[b] - fixings[a]).norm() {
                return Err(MembraneError::SetbackFillsEdge(edge));
            }
        }
        for round in 0..MOST_ROUNDS {
            let pulls = membrane.forces.reactions.iter().map(|own| own.pull.normalize());
            let wanted = fixings
                .iter()
                .zip(pulls)
                .zip(lengths)
                .map(|((fixing, pull), length)| fixing + pull * *length);
            let corners: Vec<Vec3> = wanted.collect();
            let moves = corners
                .iter()
                .zip(membrane.rigging.anchors())
                .map(|(corner, now)| (corner - now.point).norm());
            // Each shape has a mesh of its own, whose noise the later rounds allow for.
            if largest(moves) < SETTLED * largest(lengths.iter().copied()) * f64::from(1 + round as u8 / 6) {
                return Ok(membrane);
            }
            membrane = self.with_corners(&corners, &setbacks.keep_sag, &fixings).solve(size)?;
        }
        Err(MembraneError::SetbackUnsettled)
    }

    fn with_corners(&self, corners: &[Vec3], keep_sag: &[usize], fixings: &[Vec3]) -> Self {
        let mut anchors = self.anchors().to_vec();
        anchors.iter_mut().zip(corners).for_each(|(anchor, corner)| anchor.point = *corner);
        for &edge in keep_sag {
            let chord = |ends: &[Vec3]| (ends[(edge + 1) % ends.len()] - ends[edge]).norm();
            if let Edging::Cable(sag) = &mut anchors[edge].edge {
                *sag *= chord(fixings) / chord(corners);
            }
        }
        Self { outer: Outer::Anchors(anchors), fixings: fixings.into(), ..self.clone() }
    }
}
