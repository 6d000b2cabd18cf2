//! The chart's outer border: a circle, or an arc for each cable and a line for each rail.

use super::{LEAST_ON_CIRCLE, Plane, circle, pieces};
use crate::geometry::{Vec2, polygon, spaced};
use crate::membrane::Outer;
use crate::membrane::error::{MembraneError, Result};
use std::f64::consts::TAU;

/// So many links follow a cable of the usual sag to 2% of that sag.
const LEAST_ON_EDGE: usize = 8;
/// Of the perimeter, or of its square. A shorter side or a smaller area is a repeat, or anchors in line.
const DEGENERATE: f64 = 1e-4;

pub(super) struct Border {
    pub points: Vec<Vec2>,
    /// The anchors, which are among the points.
    pub corners: Vec<Vec2>,
    pub is_anticlockwise: bool,
}

impl Border {
    pub fn of(outer: &Outer, size: f64, plane: &Plane) -> Result<Self> {
        let anchors = match outer {
            Outer::Anchors(anchors) => anchors,
            Outer::Base(base) => {
                let count = pieces(TAU * base.radius, size).max(LEAST_ON_CIRCLE);
                let points = circle(Vec2::zeros(), base.radius, count, 0.0).collect();
                return Ok(Self { points, corners: Vec::new(), is_anticlockwise: true });
            }
        };
        let corners: Vec<Vec2> = anchors.iter().map(|anchor| plane.flatten(&anchor.point)).collect();
        if !is_sound(&corners) {
            return Err(MembraneError::DegenerateAnchors);
        }
        let (area, mut points) = (polygon::signed_area(&corners), Vec::new());
        for ((from, to), (a, b)) in polygon::sides(&corners).zip(polygon::sides(anchors)) {
            // Even, so that a vertex lies where the sag is measured.
            let count = pieces((b.point - a.point).norm(), size).max(LEAST_ON_EDGE).next_multiple_of(2);
            let inward_sag = a.sag.unwrap_or(0.0) * area.signum();
            points.push(from);
            points.extend(
                spaced(0.0, 1.0, count).take(count).skip(1).map(|share| on_arc(from, to, inward_sag, share)),
            );
        }
        if polygon::self_crossing(&points, true).is_some() || polygon::signed_area(&points) * area <= 0.0 {
            return Err(MembraneError::CablesCross);
        }
        Ok(Self { points, corners, is_anticlockwise: area > 0.0 })
    }
}

fn is_sound(corners: &[Vec2]) -> bool {
    let lengths = polygon::sides(corners).map(|(a, b)| (b - a).norm());
    let (perimeter, shortest) = (lengths.clone().sum::<f64>(), lengths.fold(f64::INFINITY, f64::min));
    polygon::signed_area(corners).abs() > DEGENERATE * perimeter * perimeter
        && shortest > DEGENERATE * perimeter
        && polygon::self_crossing(corners, true).is_none()
}

/// The point `share` of the way along a circular arc that bows by `sag` of its chord to the left.
fn on_arc(from: Vec2, to: Vec2, sag: f64, share: f64) -> Vec2 {
    let (chord, half) = (to - from, 2.0 * (2.0 * sag).atan());
    let angle = half * (2.0 * share - 1.0);
    let (along, aside) = if sag == 0.0 {
        (share, 0.0)
    } else {
        (0.5 + angle.sin() / half.sin() / 2.0, (angle.cos() - half.cos()) / half.sin() / 2.0)
    };
    from + chord * along + Vec2::new(-chord.y, chord.x) * aside
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn an_edge_is_a_circular_arc_with_its_sag() {
        let at = |share| on_arc(Vec2::zeros(), Vec2::x() * 4.0, 0.1, share);
        assert!((at(0.5) - Vec2::new(2.0, 0.4)).norm() < 1e-14);
        near((at(0.2) - Vec2::new(2.0, -4.8)).norm(), 5.2, 1e-14);
    }
}
