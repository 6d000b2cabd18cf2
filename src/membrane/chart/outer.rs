//! The chart's outer border: a circle, or an arc for each cable and a line for each rail.

use super::{LEAST_ON_CIRCLE, Plane, circle, pieces};
use crate::geometry::{Vec2, Vec3, distance_to_segment, polygon, spaced};
use crate::membrane::error::{MembraneError, Result};
use crate::membrane::{Arch, Edging, Outer, Rigging};
use std::f64::consts::TAU;

/// So many links follow a cable of the usual sag to 2% of that sag.
const LEAST_ON_EDGE: usize = 8;
/// Of the perimeter, or of its square. A shorter side or a smaller area is a repeat, or anchors in line.
const DEGENERATE: f64 = 1e-4;

/// An edge is searched at so many points for where a foot stands on it.
const FOOT_PROBES: usize = 2000;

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
            let inward_sag = if let Edging::Cable(sag) = a.edge { sag * area.signum() } else { 0.0 };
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

    /// Where an arch's foot is in the chart and in space. One within `reach` of an anchor or a fixed edge is
    /// put on it, and the border gets a point there. `None` if it is neither on those nor within the fabric.
    pub fn foot(
        &mut self,
        rigging: &Rigging,
        foot: &Vec3,
        reach: f64,
        plane: &Plane,
    ) -> Option<(Vec2, Vec3)> {
        let (anchors, flat) = (rigging.anchors(), plane.flatten(foot));
        if let Some(index) = anchors.iter().position(|anchor| (anchor.point - foot).norm() <= reach) {
            return Some((self.corners[index], anchors[index].point));
        }
        let mut near: Vec<(Vec2, Vec3)> = Vec::new();
        for ((a, b), (from, to)) in polygon::sides(anchors).zip(polygon::sides(&self.corners)) {
            let Edging::Fixed(rise) = a.edge else { continue };
            let arch = Arch { ends: [a.point, b.point], rise };
            let on_chord = crate::geometry::nearest_on_segment(foot, &a.point, &b.point);
            let shares = spaced(0.0, 1.0, FOOT_PROBES).chain([on_chord]);
            near.extend(shares.map(|share| (from.lerp(&to, share), arch.point(share))));
        }
        near.extend(rigging.base().map(|base| {
            (flat.normalize() * base.radius, base.centre + plane.lifted(flat.normalize()) * base.radius)
        }));
        let nearest = near.into_iter().min_by(|a, b| (a.1 - foot).norm().total_cmp(&(b.1 - foot).norm()));
        let Some(found) = nearest.filter(|own| (own.1 - foot).norm() <= reach) else {
            let is_clear =
                polygon::sides(&self.points).all(|(a, b)| distance_to_segment(&flat, &a, &b) > reach);
            return (is_clear && polygon::contains(&self.points, flat)).then_some((flat, *foot));
        };
        let movable = self.points.iter_mut().filter(|own| !self.corners.contains(own));
        *movable.min_by(|a, b| (**a - found.0).norm().total_cmp(&(**b - found.0).norm()))? = found.0;
        Some(found)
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
pub fn on_arc(from: Vec2, to: Vec2, sag: f64, share: f64) -> Vec2 {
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
