//! Plane curves whose curvature is quadratic in their length: the edges of Borisenko, Ustenko and Druz.
//!
//! The law that meets two points and two angles is found by Newton's method on one constraint, with the
//! bending energy as the objective.

use super::Corner;

use crate::geometry::contour::Bezier;
use crate::geometry::{Vec2, Vec3, heading, quadrature, spaced};

/// In radians. Three Gauss points integrate such a turn to all its digits.
const SHORT_SWING: f64 = 0.02;
/// It keeps a step short on a nearly straight curve too, whose angle is still a cubic.
const LEAST_SWING: f64 = 0.2;
/// At about one to a radian. A curve that needs more loops, and is refused.
const MOST_PANELS: f64 = 64.0;
/// Sound edges take under ten; steps are capped, so steep ones take more.
const NEWTON_STEPS: usize = 200;
/// In radians: the rounding of the integrals.
const SETTLED: f64 = 1e-13;
/// The chord over the length. A curve with less goes round a loop.
const LEAST_ADVANCE: f64 = 0.05;
/// Along an edge, whose angle is a cubic.
const ANGLE_PROBES: usize = 32;
/// In radians. An edge that runs back by no more loses a millionth of its length.
const SLIGHT_RETREAT: f64 = 1e-4;
/// Of its rise or its run: what the two handles of a cubic take together. Beyond 1.5 it would turn back.
const MOST_REACH: f64 = 1.0;

/// The tangent's angle along a curve, over t from 0 to 1. Its derivative is
/// `turn + linear P1(t) + quadratic P2(t)` in Legendre polynomials, so the last two leave the ends alone,
/// and length times the integral of curvature squared is `turn^2 + linear^2/3 + quadratic^2/5`.
#[derive(Debug, Clone, Copy)]
pub struct Law {
    pub start: f64,
    pub turn: f64,
    pub linear: f64,
    pub quadratic: f64,
}

/// What a unit of `linear` and of `quadratic` adds to the angle.
fn modes(t: f64) -> Vec2 {
    Vec2::new(t * (t - 1.0), t * (t - 1.0) * (2.0 * t - 1.0))
}

impl Law {
    pub fn angle(&self, t: f64) -> f64 {
        self.start + self.turn * t + modes(t).dot(&Vec2::new(self.linear, self.quadratic))
    }

    /// The chord between two parameters of a curve of unit length.
    pub fn chord(&self, from: f64, to: f64) -> Vec2 {
        let swing = self.turn.abs() + self.linear.abs() + self.quadratic.abs();
        if (to - from).abs() * (swing + LEAST_SWING) < SHORT_SWING {
            // So short a step needs only three points for all its digits.
            let at = |share: f64| heading(self.angle(from + (to - from) * share));
            let offset = 0.15f64.sqrt();
            return (at(0.5) * 8.0 + (at(0.5 - offset) + at(0.5 + offset)) * 5.0) * ((to - from) / 18.0);
        }
        let panels = ((to - from).abs() * (1.0 + swing)).ceil().clamp(1.0, MOST_PANELS) as usize;
        quadrature::nodes(from, to, panels).map(|(t, weight)| heading(self.angle(t)) * weight).sum()
    }

    /// The chords from the start to each of the ascending `ts`.
    pub fn chords(&self, ts: &[f64]) -> Vec<Vec2> {
        let advance = |(reached, sum): &mut (f64, Vec2), &t: &f64| {
            (*sum, *reached) = (*sum + self.chord(*reached, t), t);
            Some(*sum)
        };
        ts.iter().scan((0.0, Vec2::zeros()), advance).collect()
    }

    /// How far the far end lies to the left of the line at `bearing`, and how the two modes change that.
    fn drift(&self, bearing: f64) -> (f64, Vec2) {
        quadrature::nodes(0.0, 1.0, 4).fold((0.0, Vec2::zeros()), |(drift, slope), (t, weight)| {
            let (sin, cos) = (self.angle(t) - bearing).sin_cos();
            (drift + weight * sin, slope + modes(t) * weight * cos)
        })
    }

    /// The law between two angles that heads for `target`, with the curve's length. `quadratic` is the
    /// one free parameter; without it the least energy decides, which gives lines and circles exactly.
    pub fn reaching(target: Vec2, start: f64, end: f64, quadratic: Option<f64>) -> Option<(Self, f64)> {
        let bearing = target.y.atan2(target.x);
        let turn = end - start;
        let linear = 6.0 * (start + turn / 2.0 - bearing);
        let mut law = Self { start, turn, linear, quadratic: quadratic.unwrap_or(0.0) };
        for _ in 0..NEWTON_STEPS {
            let (drift, slope) = law.drift(bearing);
            let now = Vec2::new(law.linear, law.quadratic);
            let next = if quadratic.is_some() {
                now - Vec2::x() * drift / slope.x
            } else {
                let cheapest = Vec2::new(3.0 * slope.x, 5.0 * slope.y);
                cheapest * (slope.dot(&now) - drift) / slope.dot(&cheapest)
            };
            let step = (next - now).cap_magnitude(1.0);
            (law.linear, law.quadratic) = (now.x + step.x, now.y + step.y);
            if step.norm() < SETTLED {
                let advance = law.chord(0.0, 1.0).dot(&heading(bearing));
                return (advance > LEAST_ADVANCE).then(|| (law, target.norm() / advance));
            }
        }
        None
    }
}

/// The curve between two corners, in the vertical plane through them.
#[derive(Debug, Clone, Copy)]
pub struct Edge {
    start: Vec3,
    plan: Vec2,
    pub law: Law,
    pub length: f64,
    /// In its plane. Where there is one, it stands in for the law.
    arc: Option<[Vec2; 3]>,
}

impl Edge {
    /// As [`Edge::between`], but it never runs back in plan, nor falls if its ends and its chord all rise. Where
    /// the law would, the edge is a cubic whose control points keep their order.
    pub fn following(from: &Corner, to: &Corner) -> Option<Self> {
        let chord = to.point - from.point;
        let (plan, target) = (chord.xy().normalize(), Vec2::new(chord.xy().norm(), chord.z));
        let [start, end] = [from, to].map(|corner| corner.slope_towards(plan));
        let keeps_sense = start * chord.z >= 0.0 && end * chord.z >= 0.0 && chord.z != 0.0;
        let follows = |edge: &Self| {
            spaced(0.0, 1.0, ANGLE_PROBES).map(|t| heading(edge.law.angle(t))).all(|way| {
                way.x > -SLIGHT_RETREAT && (!keeps_sense || way.y * chord.z.signum() > -SLIGHT_RETREAT)
            })
        };
        let edge = Self::between(from, to, None)?;
        if follows(&edge) {
            return Some(edge);
        }
        let mut handles = [start, end].map(|angle| heading(angle) * target.norm() / 3.0);
        for axis in 0..1 + usize::from(keeps_sense) {
            let shares = handles.map(|handle| handle[axis] / target[axis]);
            // The greater gives way first, so that a level end keeps its reach.
            let most = (MOST_REACH - shares[0].min(shares[1])).max(MOST_REACH / 2.0);
            handles = [0, 1].map(|k| handles[k] * (most / shares[k].abs()).min(1.0));
        }
        Some(Self { arc: Some([handles[0], target - handles[1], target]), ..edge })
    }

    /// `None` if no curve without a loop has the corners' slopes.
    pub fn between(from: &Corner, to: &Corner, quadratic: Option<f64>) -> Option<Self> {
        let chord = to.point - from.point;
        let plan = chord.xy().normalize();
        let target = Vec2::new(chord.xy().norm(), chord.z);
        let (law, length) =
            Law::reaching(target, from.slope_towards(plan), to.slope_towards(plan), quadratic)?;
        Some(Self { start: from.point, plan, law, length, arc: None })
    }

    fn lift(&self, in_plane: Vec2) -> Vec3 {
        (self.plan * in_plane.x).push(in_plane.y)
    }

    /// The points at the ascending shares `ts` of the length.
    pub fn points(&self, ts: &[f64]) -> Vec<Vec3> {
        if let Some(arc) = self.cubic() {
            return ts.iter().map(|&t| self.start + arc.point(t)).collect();
        }
        self.law.chords(ts).into_iter().map(|chord| self.start + self.lift(chord) * self.length).collect()
    }

    pub fn velocity(&self, t: f64) -> Vec3 {
        self.cubic()
            .map_or_else(|| self.lift(heading(self.law.angle(t))) * self.length, |arc| arc.velocity(t))
    }

    /// From its start.
    fn cubic(&self) -> Option<Bezier> {
        self.arc.map(|[first, second, end]| {
            Bezier::cubic([Vec2::zeros(), first, second, end].map(|own| self.lift(own)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn equal_and_opposite_angles_give_a_circular_arc() {
        let (law, length) = Law::reaching(Vec2::new(2.0, 0.0), 0.7, -0.7, None).unwrap();
        near(length, 1.4 / 0.7f64.sin(), 1e-12);
        near(law.chord(0.0, 0.5).y * length, (1.0 - 0.7f64.cos()) / 0.7f64.sin(), 1e-12);
    }

    #[test]
    fn the_free_parameter_is_the_one_of_least_energy() {
        let target = Vec2::new(3.0, 1.0);
        let energy = |law: Law| law.linear.powi(2) / 3.0 + law.quadratic.powi(2) / 5.0;
        let (best, length) = Law::reaching(target, 1.2, 0.4, None).unwrap();
        assert!((best.chords(&[0.001, 0.4, 1.0])[2] * length - target).norm() < 1e-12);
        for change in [-0.05, 0.05] {
            assert!(
                energy(Law::reaching(target, 1.2, 0.4, Some(best.quadratic + change)).unwrap().0)
                    > energy(best)
            );
        }
    }
}
