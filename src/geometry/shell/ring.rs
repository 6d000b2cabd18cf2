//! One ring of a shell, and which of its points matches those of the others.

use crate::geometry::contour::{Bezier, Contour, cubic_root};
use crate::geometry::{Vec3, cumulative, heading, locate, quadrature, root_between, spaced};
use std::f64::consts::TAU;

/// Of its size squared. A ring with less stands on edge, or is a line.
const LEAST_AREA: f64 = 1e-6;
/// The sine of about 2 degrees. Where a ray meets a ring at less, the matching point races along it.
const GRAZE: f64 = 0.03;
/// In radians. It is a tenth of what a STEP file declares as its accuracy.
const FLAT: f64 = 1e-8;

pub struct Ring {
    /// Anticlockwise as seen from above.
    pub contour: Contour,
    /// The centroid of the area within the ring.
    pub centre: Vec3,
    /// The position u of each point and of the first again: ascending, over one whole turn.
    positions: Vec<f64>,
    by_length: bool,
}

pub struct Fan {
    pub area: f64,
    /// Of the cone from an apex to the fan, with the fan's upper face as the outside.
    pub cone_volume: f64,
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
            let count = contour.arcs.len();
            contour.arcs = contour.arcs.iter().rev().map(Bezier::reversed).collect();
            contour.corners.iter_mut().for_each(|corner| *corner = (count - *corner) % count);
        }
        let centre = centroid(&contour, area.abs());
        let bearing = |point: &Vec3| (point.y - centre.y).atan2(point.x - centre.x);
        let turns = contour
            .arcs
            .iter()
            .map(|arc| (bearing(&arc.points[3]) - bearing(&arc.points[0])).rem_euclid(TAU));
        let start = bearing(&contour.arcs[0].points[0]);
        let positions = cumulative(turns).into_iter().map(|turn| start + turn).collect();
        Some(Self { contour, centre, positions, by_length: false })
    }

    /// Whether every ray from the centre meets the ring once, and not at a graze.
    pub fn is_star_shaped(&self) -> bool {
        self.contour.arcs.iter().all(|arc| {
            spaced(0.0, 1.0, 8).all(|t| {
                let (ray, velocity) = ((arc.point(t) - self.centre).xy(), arc.velocity(t).xy());
                ray.perp(&velocity) > GRAZE * ray.norm() * velocity.norm()
            })
        })
    }

    /// Matches points by their share of the way round. Rings with one corner each, such as blade sections,
    /// start there; others start where they lie best on the ring below.
    pub(super) fn match_by_length(rings: &mut [Self]) {
        /// The best of so many starts is refined by a parabola through its neighbours.
        const SAMPLES: usize = 360;
        let cornered = rings.iter().all(|ring| ring.contour.corners.len() == 1);
        let mut below: Vec<Vec3> = Vec::new();
        for ring in rings {
            let lengths = cumulative(ring.contour.arcs.iter().map(Bezier::length));
            ring.positions = lengths.iter().map(|length| TAU * length / lengths[lengths.len() - 1]).collect();
            ring.by_length = true;
            let outline = |ring: &Self| -> Vec<Vec3> {
                spaced(0.0, TAU, SAMPLES).take(SAMPLES).map(|u| ring.point(u) - ring.centre).collect()
            };
            let start = if cornered {
                ring.positions[ring.contour.corners[0]]
            } else {
                let own = outline(ring);
                let misfit = |shift: usize| -> f64 {
                    below
                        .iter()
                        .enumerate()
                        .map(|(k, point)| (own[(k + shift) % SAMPLES] - point).norm_squared())
                        .sum()
                };
                let best = (0..SAMPLES).min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).unwrap_or(0);
                let [before, at, after] = [SAMPLES - 1, 0, 1].map(|step| misfit(best + step));
                let bowl = before - 2.0 * at + after;
                TAU * (best as f64 + if bowl > 0.0 { (before - after) / (2.0 * bowl) } else { 0.0 })
                    / SAMPLES as f64
            };
            ring.positions.iter_mut().for_each(|position| *position -= start);
            below = outline(ring);
        }
    }

    pub fn point(&self, u: f64) -> Vec3 {
        let (index, share) =
            locate(&self.positions, self.positions[0] + (u - self.positions[0]).rem_euclid(TAU));
        let arc = &self.contour.arcs[index];
        let t = if self.by_length {
            let length_to = |t: f64| quadrature::gauss(0.0, t, &|t| arc.velocity(t).norm());
            let wanted = share * length_to(1.0);
            root_between(0.0, 1.0, |t| length_to(t) - wanted)
        } else {
            let ray = heading(u);
            cubic_root(arc.points.map(|point| ray.perp(&(point - self.centre).xy())))
        };
        arc.point(t)
    }

    pub(super) fn knot_positions(&self) -> impl Iterator<Item = f64> {
        self.positions.iter().map(|position| position.rem_euclid(TAU))
    }

    pub(super) fn corner_positions(&self) -> impl Iterator<Item = f64> {
        self.contour.corners.iter().map(|&corner| self.positions[corner].rem_euclid(TAU))
    }

    /// The upward normal of the plane that the ring lies in, if it does.
    pub fn plane(&self) -> Option<Vec3> {
        let spokes: Vec<Vec3> = self.contour.knots().map(|knot| knot - self.centre).collect();
        let normal =
            crate::geometry::polygon::sides(&spokes).map(|(a, b)| a.cross(&b)).sum::<Vec3>().normalize();
        spokes.iter().all(|spoke| spoke.dot(&normal).abs() < FLAT * spoke.norm()).then_some(normal)
    }

    /// The fan from the centre to the ring.
    pub fn cap(&self, apex: Vec3) -> Fan {
        let (mut area, mut normal) = (0.0, Vec3::zeros());
        for arc in &self.contour.arcs {
            for (t, weight) in quadrature::nodes(0.0, 1.0, 2) {
                let sector = (arc.point(t) - self.centre).cross(&arc.velocity(t)) * weight / 2.0;
                area += sector.norm().copysign(sector.z);
                normal += sector;
            }
        }
        Fan { area, cone_volume: normal.dot(&(self.centre - apex)) / 3.0 }
    }
}

fn centroid(contour: &Contour, plan_area: f64) -> Vec3 {
    let origin = contour.arcs[0].points[0];
    let (mut moment, mut sweep) = (Vec3::zeros(), Vec3::zeros());
    let nodes =
        || contour.arcs.iter().flat_map(|arc| quadrature::nodes(0.0, 1.0, 1).map(move |node| (arc, node)));
    for (arc, (t, weight)) in nodes() {
        let offset = arc.point(t) - origin;
        moment += offset * offset.xy().perp(&arc.velocity(t).xy()) * weight / 3.0;
    }
    // A second pass from the true centre frees the height of a wavy ring from the choice of first point.
    let centre = origin + moment / plan_area;
    for (arc, (t, weight)) in nodes() {
        let offset = arc.point(t) - centre;
        sweep += offset * offset.xy().perp(&arc.velocity(t).xy()) * weight / 2.0;
    }
    centre + Vec3::z() * sweep.z / plan_area
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::contour::Rule;
    use crate::testing::{near, near_point};
    use std::f64::consts::PI;

    #[test]
    fn a_tilted_ring_has_its_centre_plane_and_cap() {
        // Clockwise and crowded to one side, on a circle of radius 2 in plan and the plane z = 3 + 0.75 (x -
        // 1).
        let point = |t: f64| heading(-t - 0.5 * t.sin()) * 2.0;
        let points: Vec<Vec3> = spaced(0.0, TAU, 120)
            .skip(1)
            .map(point)
            .map(|p| Vec3::new(1.0 + p.x, p.y - 4.0, 3.0 + 0.75 * p.x))
            .collect();
        let ring = Ring::new(Contour::through(&points, true, &[], Rule::Fair).unwrap()).unwrap();
        near_point(ring.centre, [1.0, -4.0, 3.0], 1e-6);
        near_point(ring.plane().unwrap(), [-0.6, 0.0, 0.8], 1e-12);
        near_point(ring.point(PI / 2.0), [1.0, -2.0, 3.0], 1e-6);
        let cap = ring.cap(Vec3::new(1.0, -4.0, 0.0));
        near(cap.area, 5.0 * PI, 1e-5);
        near(cap.cone_volume, 4.0 * PI, 1e-5);
    }
}
