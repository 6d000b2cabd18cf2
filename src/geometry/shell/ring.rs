//! One ring of a shell, and its point in each direction from its centre.

use crate::geometry::cap::Fan;
use crate::geometry::contour::{Contour, cubic_root};
use crate::geometry::{Vec3, cumulative, heading, largest, locate};
use std::f64::consts::TAU;

/// Of its size squared. A ring with less stands on edge, or is a line.
const LEAST_AREA: f64 = 1e-6;
/// Its farthest point from its centre, over its nearest. A ring with more is a blade's, not a tank's.
const MOST_OBLONG: f64 = 2.0;

pub struct Ring {
    /// Anticlockwise as seen from above.
    pub contour: Contour,
    /// The centroid of the area within the ring.
    pub centre: Vec3,
    /// The direction of each point and of the first again: ascending, over one whole turn.
    positions: Vec<f64>,
}

impl Ring {
    /// `None` if, seen from above, the contour crosses itself or encloses nothing.
    pub(super) fn new(mut contour: Contour) -> Option<Self> {
        let area = contour.signed_plan_area();
        if area.abs() < LEAST_AREA * contour.bounds().diagonal().powi(2)
            || contour.crossing_in_plan().is_some()
        {
            return None;
        }
        if area < 0.0 {
            contour = contour.reversed();
        }
        let centre = Fan::new(&contour, Vec3::z()).centre;
        let bearing = |point: &Vec3| (point.y - centre.y).atan2(point.x - centre.x);
        let turns = contour
            .arcs
            .iter()
            .map(|arc| (bearing(&arc.points[3]) - bearing(&arc.points[0])).rem_euclid(TAU));
        let start = bearing(&contour.arcs[0].points[0]);
        let positions = cumulative(turns).into_iter().map(|turn| start + turn).collect();
        Some(Self { contour, centre, positions })
    }

    /// Whether it is smooth and roundish, so that a direction from its centre says which point is meant.
    pub(super) fn is_roundish(&self) -> bool {
        let radii = || self.contour.knots().map(|knot| (knot - self.centre).xy().norm());
        self.contour.corners.is_empty()
            && largest(radii()) < MOST_OBLONG * radii().fold(f64::INFINITY, f64::min)
            && Fan::new(&self.contour, Vec3::z()).is_star_shaped()
    }

    /// Of a roundish one.
    pub fn point(&self, u: f64) -> Vec3 {
        let (index, _) = locate(&self.positions, self.positions[0] + (u - self.positions[0]).rem_euclid(TAU));
        let (arc, ray) = (&self.contour.arcs[index], heading(u));
        arc.point(cubic_root(arc.points.map(|point| ray.perp(&(point - self.centre).xy()))))
    }

    pub(super) fn knot_positions(&self) -> impl Iterator<Item = f64> {
        self.positions.iter().map(|position| position.rem_euclid(TAU))
    }
}
