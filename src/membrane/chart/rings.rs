//! The rings in the chart, and the mesh round them.
//!
//! A high ring is drawn smaller than it is, so that the annulus round it has about the conformal modulus of
//! the funnel that it stands for. Then the map into space keeps the triangles' shapes. The modulus is that of
//! a cone's frustum: its slant over its width, times the logarithm of its two radii's ratio.

use super::{LEAST_ON_CIRCLE, Plane, circle, pieces};
use crate::geometry::mesh::Mesh;
use crate::geometry::triangulation::{self, CLEARANCE};
use crate::geometry::{EQUILATERAL_HEIGHT, Vec2, distance_to_segment, polygon};
use crate::limits;
use crate::membrane::Rigging;
use crate::membrane::error::{MembraneError, Result};
use std::f64::consts::TAU;

/// A funnel is narrower than the cone on its two rims, so its height counts for this much more. It is an
/// estimate, on which only the shape of the triangles depends.
const WAIST_FACTOR: f64 = 1.15;
/// A ring drawn e^-9 of the border's size has about 120 rows round it. No stable funnel is that deep.
const MOST_MODULUS: f64 = 9.0;
/// On the usual mesh: 5 degrees a side, which is short of the circle by 0.03%.
const USUAL_ON_RING: f64 = 72.0;
/// Of the distance to the border. Less fabric than this beside a ring, or below it, is too thin to mesh.
const LEAST_GAP: f64 = 0.02;
/// Of the same. Within it a funnel is taken for a tube, whose formula does not divide by zero.
const TUBE_SPREAD: f64 = 1e-6;
/// Of the room round its centre, so that some rows of triangles fit between a ring and its neighbours.
const MOST_OF_ROOM: f64 = 0.8;
/// In sides of a triangle: the last circle of points stops this far short of the border.
const BORDER_CLEARANCE: f64 = 0.7;

pub(super) struct ChartRing {
    pub centre: Vec2,
    pub radius: f64,
    count: usize,
    /// How far out the mesh is in circles round it.
    reach: f64,
}

impl ChartRing {
    pub fn new(
        rigging: &Rigging,
        index: usize,
        border: &[Vec2],
        size: f64,
        depth: f64,
        plane: &Plane,
    ) -> Result<Self> {
        let ring = &rigging.rings[index];
        let centre = plane.flatten(&ring.centre);
        let to_border = polygon::sides(border)
            .map(|(a, b)| distance_to_segment(&centre, &a, &b))
            .fold(f64::INFINITY, f64::min);
        let others = rigging.rings.iter().enumerate().filter(|other| other.0 != index);
        let mut others =
            others.map(|(_, other)| ((plane.flatten(&other.centre) - centre).norm(), other.radius));
        let room = others.clone().map(|(distance, _)| distance / 2.0).fold(to_border, f64::min);
        let (height, least_gap) = (ring.centre.z - plane.origin.z, LEAST_GAP * to_border);

        // One ring over a round base may be as wide as the base, or wider.
        let is_sleeve = rigging.base().is_some() && rigging.rings.len() == 1 && height.abs() > least_gap;
        let overlaps = others.any(|(distance, radius)| distance <= radius + ring.radius);
        if !polygon::contains(border, centre)
            || overlaps
            || (to_border - ring.radius < least_gap && !is_sleeve)
        {
            return Err(MembraneError::RingNotClear(index));
        }
        let radius = (to_border * (-funnel_modulus(ring.radius, to_border, depth * height)).exp())
            .min(MOST_OF_ROOM * room);
        let count = pieces(TAU * ring.radius, size)
            .max((USUAL_ON_RING * rigging.usual_size() / size) as usize)
            .max(LEAST_ON_CIRCLE);
        let reach = (size * count as f64 / TAU).min(room - BORDER_CLEARANCE * size).max(radius);
        Ok(Self { centre, radius, count, reach })
    }
}

fn funnel_modulus(inner: f64, outer: f64, height: f64) -> f64 {
    let spread = outer - inner;
    let per_width =
        if spread.abs() < TUBE_SPREAD * outer { 1.0 / outer } else { (outer / inner).ln() / spread };
    (spread * per_width).hypot(WAIST_FACTOR * height * per_width).min(MOST_MODULUS)
}

/// Near a ring the points lie on circles that grow geometrically, and elsewhere on a lattice.
pub(super) fn mesh_within(border: &[Vec2], rings: &[ChartRing], size: f64) -> Result<Mesh> {
    let (mut loops, mut seeds, mut clearings) = (vec![border.to_vec()], Vec::new(), Vec::new());
    for ring in rings {
        loops.push(circle(ring.centre, ring.radius, ring.count, 0.0).collect());
        let span = (ring.reach / ring.radius).ln();
        let rows = (span / (EQUILATERAL_HEIGHT * TAU / ring.count as f64)).round() as usize;
        limits::MEMBRANE_TRIANGLES
            .admit((2 * rows * ring.count + 2 * seeds.len()) as f64)
            .map_err(MembraneError::TooFineAtRings)?;
        for row in 1..=rows {
            let radius = ring.radius * (span * row as f64 / rows as f64).exp();
            seeds.extend(circle(ring.centre, radius, ring.count, (row % 2) as f64 / 2.0));
        }
        clearings.push((ring.centre, ring.reach * (1.0 + CLEARANCE * TAU / ring.count as f64)));
    }
    let lattice = triangulation::lattice_within(&loops, size).into_iter();
    seeds.extend(
        lattice.filter(|point| clearings.iter().all(|(centre, reach)| (point - centre).norm() > *reach)),
    );
    Ok(triangulation::refined(&loops, seeds)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn the_modulus_is_an_annulus_s_when_flat_and_a_tube_s_when_straight() {
        near(funnel_modulus(0.5, 4.0, 0.0), 8f64.ln(), 1e-14);
        near(funnel_modulus(2.0, 2.0, 3.0), WAIST_FACTOR * 1.5, 1e-14);
        near(funnel_modulus(1.9999, 2.0, 3.0), funnel_modulus(2.0, 2.0, 3.0), 1e-4);
    }
}
