//! Keeps a wall between the sizes of its rings, unless they curve smoothly.
//!
//! Three rings always lie on a circle, so a smooth rule turns a cone under a cylinder into a balloon. Where
//! the mean profile does that, its span is made straight, with kinks at its ends. Where only single
//! generators swing out, as beside a much shorter span, that span's handles are shortened by its [`tensions`].

use crate::geometry::contour::{Bezier, Contour, Rule, Run, fair, for_each_run};
use crate::geometry::{NEGLIGIBLE, Vec3, largest};

/// Of the radius. A profile that leaves its rings by less is a tank's, and has no kinks.
const SLIGHT_SWELL: f64 = 0.005;
/// And by more than this, it is no tank's however slightly it turns.
const PLAIN_SWELL: f64 = 0.02;
/// Of the change in size next to a span. A parabola through even rings swells by an eighth at most, and a
/// spline through noise by about a quarter.
const KINKED_SWELL: f64 = 0.2;
const MOST_SWELL: f64 = 0.3;
/// Of the swell. Two rings that differ by less are a cylinder's.
const SAME_SIZE: f64 = 0.1;
/// In radians: about 5 degrees. A slighter turn is a deviation; and 12, beside a straight stretch.
const LEAST_KINK: f64 = 0.09;
const LEAST_KINK_AT_STRAIGHT: f64 = 0.2;
/// Curvatures within this ratio are of one curve; and so are spans, where only two curvatures tell.
const ALIKE_CURVATURES: f64 = 1.35;
const ALIKE_SPANS: f64 = 2.0;

/// The mean profile as (r, 0, z), with the rings at which it kinks.
pub struct Profile<'a> {
    points: &'a [Vec3],
    bends: Vec<fair::Bend>,
    pub corners: Vec<usize>,
}

impl<'a> Profile<'a> {
    /// With the `corners` that are known, and those that its sizes show.
    pub fn new(points: &'a [Vec3], corners: Vec<usize>) -> Self {
        let mut profile = Self::with(points, corners);
        while let Some(kinks) = profile.kinks() {
            profile.corners.extend(kinks);
            profile.corners.sort_unstable();
        }
        profile
    }

    fn with(points: &'a [Vec3], corners: Vec<usize>) -> Self {
        Self { points, bends: fair::bends(&Run { points, closed: false }), corners }
    }

    pub fn arcs(&self, rule: Rule) -> Vec<Bezier> {
        let mut arcs = Vec::new();
        for_each_run(self.points, false, &self.corners, |_, run| arcs.extend(rule.arcs(run, false)));
        arcs
    }

    fn is_inner(&self, ring: usize) -> bool {
        ring > 0 && ring + 1 < self.points.len() && !self.corners.contains(&ring)
    }

    fn chord(&self, span: usize) -> Vec3 {
        self.points[span + 1] - self.points[span]
    }

    fn turn(&self, ring: usize) -> f64 {
        self.chord(ring - 1).angle(&self.chord(ring))
    }

    /// Whether a span is part of a curve that turns by more than a tank's deviations do.
    pub fn is_a_belly(&self, span: usize) -> bool {
        self.curves_smoothly(span)
            && [span, span + 1].into_iter().any(|ring| self.is_inner(ring) && self.turn(ring) > LEAST_KINK)
    }

    /// Whether the rings at or beside a span lie on one curve.
    fn curves_smoothly(&self, span: usize) -> bool {
        let alike = |a: f64, b: f64, ratio: f64| a.max(b) < ratio * a.min(b);
        let agrees = |ring: usize| {
            self.is_inner(ring)
                && self.is_inner(ring + 1)
                && self.bends[ring].agreement > 0.0
                && alike(self.bends[ring].curvature, self.bends[ring + 1].curvature, ALIKE_CURVATURES)
        };
        let first = match (self.is_inner(span), self.is_inner(span + 1)) {
            (true, false) => span - 1,
            (false, true) => span + 1,
            _ => span,
        };
        let is_even = |other: usize| alike(self.chord(other).norm(), self.chord(first).norm(), ALIKE_SPANS);
        agrees(first)
            && (agrees(first - 1) || agrees(first + 1) || (is_even(first - 1) && is_even(first + 1)))
    }

    /// The ends of the first span that should be straight, where they are no corners yet.
    fn kinks(&self) -> Option<Vec<usize>> {
        let arcs = self.arcs(Rule::Fair);
        (0..arcs.len()).filter(|&span| !self.curves_smoothly(span)).find_map(|span| {
            let least = match () {
                () if is_swollen_cylinder(&arcs[span]) => 0.0,
                () if self.swells(span, &arcs[span]) => LEAST_KINK,
                () if self.is_lone(span) => LEAST_KINK_AT_STRAIGHT,
                () => return None,
            };
            let ends =
                [span, span + 1].into_iter().filter(|&ring| self.is_inner(ring) && self.turn(ring) > least);
            Some(ends.collect::<Vec<_>>()).filter(|ends| !ends.is_empty())
        })
    }

    fn swells(&self, span: usize, arc: &Bezier) -> bool {
        let swell = overshoot(arc, 0).max(overshoot(arc, 2));
        let beside = span.saturating_sub(1)..(span + 2).min(self.points.len() - 1);
        let step = largest(beside.map(|other| self.chord(other).x.abs()));
        swell > SLIGHT_SWELL * self.points[span].x
            && (self.chord(span).x.abs() < SAME_SIZE * swell || swell > KINKED_SWELL * step)
    }

    /// Whether nothing but straight stretches and ends lie on both sides of it, so that no ring shows a curve.
    fn is_lone(&self, span: usize) -> bool {
        let is_straight = |ring: usize| self.is_inner(ring) && self.turn(ring) < LEAST_KINK / 10.0;
        (!self.is_inner(span) || is_straight(span - 1)) && (!self.is_inner(span + 1) || is_straight(span + 2))
    }
}

/// Whether an arc of a profile, as (r, _, _), runs between two rings of one size and plainly leaves them.
fn is_swollen_cylinder(arc: &Bezier) -> bool {
    let ([start, end], swell) = ([0, 3].map(|k| arc.points[k].x), overshoot(arc, 0));
    swell > PLAIN_SWELL * start && (end - start).abs() < SAME_SIZE * swell
}

/// The spans of a profile, as (r, z, 0), that are such arcs and lie on no curve with their neighbours.
pub fn swollen_cylinders(profile: &Contour) -> Vec<usize> {
    let points: Vec<Vec3> = profile.knots().map(|knot| Vec3::new(knot.x, 0.0, knot.y)).collect();
    let mean = Profile::with(&points, profile.corners.clone());
    (0..profile.arcs.len())
        .filter(|&span| is_swollen_cylinder(&profile.arcs[span]) && !mean.curves_smoothly(span))
        .collect()
}

/// How far an arc goes beyond its ends along an axis.
fn overshoot(arc: &Bezier, axis: usize) -> f64 {
    let ((low, high), [start, end]) = (arc.range(axis), [0, 3].map(|k| arc.points[k][axis]));
    (high - start.max(end)).max(start.min(end) - low)
}

/// For each span, the share of its handles that keeps all `generators` near their rings. One share for all
/// keeps the wall smooth from one generator to the next.
pub fn tensions(generators: &[Contour], centres: &[Vec3]) -> Vec<f64> {
    let spans = centres.len() - 1;
    let tension = |span: usize| {
        let (mut swell, mut step, mut reach) = (0.0f64, 0.0f64, 0.0f64);
        for arcs in generators.iter().map(|generator| &generator.arcs) {
            let spoke = (arcs[span].points[0] - centres[span]).xy();
            let outward = |point: &Vec3| Vec3::x() * point.xy().dot(&spoke.normalize());
            let beside = &arcs[span.saturating_sub(1)..(span + 2).min(spans)];
            step =
                step.max(largest(beside.iter().map(|arc| outward(&(arc.points[3] - arc.points[0])).norm())));
            swell = swell.max(overshoot(&arcs[span].map(|point| outward(&(point - centres[span]))), 0));
            reach = reach.max(spoke.norm());
        }
        if swell > NEGLIGIBLE.sqrt() * reach { (MOST_SWELL * step / swell).min(1.0) } else { 1.0 }
    };
    crate::parallel::map(spans, tension)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corners(points: &[(f64, f64)]) -> Vec<usize> {
        Profile::new(&points.iter().map(|&(r, z)| Vec3::new(r, 0.0, z)).collect::<Vec<_>>(), Vec::new())
            .corners
    }

    #[test]
    fn cones_and_cylinders_meet_at_kinks() {
        assert_eq!(corners(&[(0.3, 0.0), (3.0, 4.0), (3.0, 14.0)]), [1]);
        assert_eq!(corners(&[(0.5, 0.0), (3.0, 3.0), (3.0, 13.0), (0.5, 16.0)]), [1, 2]);
        assert_eq!(corners(&[(0.3, 0.0), (3.0, 4.0), (3.0, 9.0), (3.0, 14.0)]), [1]);
        assert_eq!(
            corners(&[(2.0, 0.0), (2.0, 1.0), (2.0, 2.0), (1.0, 4.0), (1.0, 5.0), (1.0, 6.0)]),
            [2, 3]
        );
    }

    #[test]
    fn a_barrel_a_cooling_tower_and_a_dented_tank_have_none() {
        let tower = [0.0, 30.0, 60.0, 80.0, 100.0].map(|z: f64| (25.0 * ((z - 75.0) / 60.0).hypot(1.0), z));
        let walls: [&[(f64, f64)]; 4] = [
            &[(2.0, 0.0), (2.3, 1.0), (2.3, 2.0), (2.0, 3.0)],
            &[(2.0, 0.0), (2.4, 1.5), (2.1, 3.0)],
            &tower,
            &[(5.0, 0.0), (5.01, 0.3), (5.0, 6.0)],
        ];
        walls.into_iter().for_each(|wall| assert_eq!(corners(wall), [0; 0]));
    }
}
