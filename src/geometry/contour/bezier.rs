//! Bezier arcs in any number of coordinates.

use crate::geometry::{Vec3, quadrature, root_between, spaced};
use nalgebra::DVector;

/// An arc of a contour turns by under half a circle, so among so many samples the nearest is beside the true
/// one.
const NEAREST_SAMPLES: usize = 16;
/// Beyond so many, a bracketing search takes over.
const NEWTON_STEPS: usize = 5;
/// Each step squares the error, so after one this short the root has all its digits.
const LAST_STEP: f64 = 1e-8;

/// A point or direction. Three coordinates or fewer stay on the stack; more go on the heap.
pub trait Coordinates: Clone + Send + Sync {
    fn values(&self) -> &[f64];
    fn scaled(&self, factor: f64) -> Self;
    /// `self + other * factor`
    fn plus(&self, other: &Self, factor: f64) -> Self;

    fn inner(&self, other: &Self) -> f64 {
        self.values().iter().zip(other.values()).map(|(a, b)| a * b).sum()
    }

    fn length(&self) -> f64 {
        self.inner(self).sqrt()
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(other, -1.0)
    }

    fn direction(&self) -> Self {
        self.scaled(1.0 / self.length())
    }

    /// The part of `self` at right angles to the unit vector `axis`.
    fn across(&self, axis: &Self) -> Self {
        self.plus(axis, -self.inner(axis))
    }

    /// The first three coordinates.
    fn in_space(&self) -> Vec3 {
        Vec3::from_fn(|axis, _| self.values().get(axis).copied().unwrap_or(0.0))
    }
}

macro_rules! coordinates {
    ($vector:ty) => {
        impl Coordinates for $vector {
            fn values(&self) -> &[f64] {
                self.as_slice()
            }

            fn scaled(&self, factor: f64) -> Self {
                self * factor
            }

            fn plus(&self, other: &Self, factor: f64) -> Self {
                self.zip_map(other, |a, b| a + b * factor)
            }
        }
    };
}

coordinates!(Vec3);
coordinates!(DVector<f64>);

/// A cubic arc. The published rule's quadratic end arcs are stored as the cubics that they equal.
#[derive(Debug, Clone)]
pub struct Bezier<V = Vec3> {
    pub points: [V; 4],
    quadratic_handle: Option<V>,
}

impl<V: Coordinates> Bezier<V> {
    pub fn cubic(points: [V; 4]) -> Self {
        Self { points, quadratic_handle: None }
    }

    pub fn quadratic(start: &V, handle: V, end: &V) -> Self {
        let towards_handle = |point: &V| point.plus(&handle.minus(point), 2.0 / 3.0);
        let points = [start.clone(), towards_handle(start), towards_handle(end), end.clone()];
        Self { points, quadratic_handle: Some(handle) }
    }

    pub fn line(start: &V, end: &V) -> Self {
        let chord = end.minus(start);
        Self::cubic([start.clone(), start.plus(&chord, 1.0 / 3.0), end.plus(&chord, -1.0 / 3.0), end.clone()])
    }

    /// The control points in the arc's own degree.
    pub fn control_points(&self) -> Vec<&V> {
        match &self.quadratic_handle {
            Some(handle) => vec![&self.points[0], handle, &self.points[3]],
            None => self.points.iter().collect(),
        }
    }

    pub fn reversed(&self) -> Self {
        Self::cubic([3, 2, 1, 0].map(|k| self.points[k].clone()))
    }

    pub fn map<W>(&self, f: impl Fn(&V) -> W) -> Bezier<W> {
        Bezier {
            points: self.points.each_ref().map(&f),
            quadratic_handle: self.quadratic_handle.as_ref().map(f),
        }
    }

    /// Summed from the start, so that a coordinate that all control points share comes out exactly.
    pub fn point(&self, t: f64) -> V {
        let ([a, b, c, d], s) = (&self.points, 1.0 - t);
        if t == 1.0 {
            return d.clone();
        }
        a.plus(
            &b.minus(a)
                .scaled(3.0 * s * s * t)
                .plus(&c.minus(a), 3.0 * s * t * t)
                .plus(&d.minus(a), t * t * t),
            1.0,
        )
    }

    pub fn velocity(&self, t: f64) -> V {
        let ([a, b, c, d], s) = (&self.points, 1.0 - t);
        b.minus(a).scaled(3.0 * s * s).plus(&c.minus(b), 6.0 * s * t).plus(&d.minus(c), 3.0 * t * t)
    }

    pub fn acceleration(&self, t: f64) -> V {
        let [a, b, c, d] = &self.points;
        c.minus(b).minus(&b.minus(a)).scaled(6.0 * (1.0 - t)).plus(&d.minus(c).minus(&c.minus(b)), 6.0 * t)
    }

    /// Towards the centre of curvature, and one over the radius long.
    pub fn curvature(&self, t: f64) -> V {
        let velocity = self.velocity(t);
        self.acceleration(t).across(&velocity.direction()).scaled(1.0 / velocity.inner(&velocity))
    }

    pub fn length(&self) -> f64 {
        self.length_to(1.0)
    }

    pub fn length_to(&self, end: f64) -> f64 {
        quadrature::adaptive(0.0, end, &|t| self.velocity(t).length())
    }

    /// The parameter of the point nearest to `target`, which lies close to the arc.
    pub fn nearest(&self, target: &V) -> f64 {
        let distance = |t: &f64| self.point(*t).minus(target).length();
        let start = spaced(0.0, 1.0, NEAREST_SAMPLES)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(0.5);
        root_between(
            (start - 1.0 / NEAREST_SAMPLES as f64).max(0.0),
            (start + 1.0 / NEAREST_SAMPLES as f64).min(1.0),
            |t| self.point(t).minus(target).inner(&self.velocity(t)),
        )
    }

    /// The parameters at which one coordinate stops rising or falling, ascending.
    pub fn turning_points(&self, axis: usize) -> impl Iterator<Item = f64> + use<V> {
        let [a, b, c, d] = self.points.each_ref().map(|point| point.values()[axis]);
        let (square, linear, constant) = (d - a - 3.0 * (c - b), 2.0 * (a - 2.0 * b + c), b - a);
        // The form of the quadratic's roots that cancels no digits.
        let q = -0.5 * (linear + (linear * linear - 4.0 * square * constant).sqrt().copysign(linear));
        let (first, second) = (q / square, constant / q);
        if first > second { [second, first] } else { [first, second] }
            .into_iter()
            .filter(|t| (0.0..1.0).contains(t))
    }

    /// The least and greatest value of one coordinate.
    pub fn range(&self, axis: usize) -> (f64, f64) {
        let [start, end] = [0, 3].map(|k| self.points[k].values()[axis]);
        let inner = self.turning_points(axis).map(|t| self.point(t).values()[axis]);
        inner.fold((start.min(end), start.max(end)), |(low, high), value| (low.min(value), high.max(value)))
    }

    /// How many equal parameter steps keep the chords within `tolerance` of the arc. A chord strays by at
    /// most an eighth of the acceleration times the step squared (Filip, Magedson and Markot, 1986).
    pub fn steps_within(&self, tolerance: f64) -> f64 {
        let [a, b, c, d] = &self.points;
        let chord = d.minus(a);
        let axis = chord.direction();
        // While the arc keeps advancing along its chord, acceleration along the chord cannot leave the
        // polyline.
        let advances = [b.minus(a), c.minus(b), d.minus(c)].iter().all(|leg| leg.inner(&axis) >= 0.0);
        let pull = |t: f64| {
            let acceleration = self.acceleration(t);
            let lean = b.minus(a).across(&axis).length().max(d.minus(c).across(&axis).length());
            let lean = (6.0 * lean / chord.length()).min(1.0);
            if advances {
                (acceleration.across(&axis).length() + lean * acceleration.inner(&axis).abs())
                    .min(acceleration.length())
            } else {
                acceleration.length()
            }
        };
        (pull(0.0).max(pull(1.0)) / (8.0 * tolerance)).sqrt().ceil().max(1.0)
    }
}

/// Where, from 0 to 1, the cubic with these control values passes through zero.
pub fn cubic_root([a, b, c, d]: [f64; 4]) -> f64 {
    let (linear, square, cube) = (3.0 * (b - a), 3.0 * (a - 2.0 * b + c), d - a - 3.0 * (c - b));
    let value = |t: f64| a + t * (linear + t * (square + t * cube));
    // Arcs are nearly straight as a rule, so Newton's method from the chord is done in two or three steps.
    let mut t = a / (a - d);
    for _ in 0..NEWTON_STEPS {
        let step = value(t) / (linear + t * (2.0 * square + 3.0 * t * cube));
        t -= step;
        if step.abs() < LAST_STEP && (0.0..=1.0).contains(&t) {
            return t;
        }
    }
    root_between(0.0, 1.0, value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, near_point};

    /// y = x^2 from x = -1 to 2.
    fn parabola() -> Bezier {
        Bezier::quadratic(&Vec3::new(-1.0, 1.0, 0.0), Vec3::new(0.5, -2.0, 0.0), &Vec3::new(2.0, 4.0, 0.0))
    }

    #[test]
    fn a_parabola_has_its_length_range_and_curvature() {
        let to = |x: f64| (2.0 * x * (2.0 * x).hypot(1.0) + (2.0 * x).asinh()) / 4.0;
        near(parabola().length(), to(2.0) - to(-1.0), 1e-12);
        near(parabola().range(1).0, 0.0, 1e-15);
        near_point(parabola().curvature(1.0 / 3.0), [0.0, 2.0, 0.0], 1e-13);
        near(parabola().curvature(2.0 / 3.0).norm(), 2.0 / 5f64.powf(1.5), 1e-13);
    }

    #[test]
    fn nearest_points_and_roots_are_exact() {
        near(parabola().nearest(&Vec3::new(1.2, 0.9, 0.0)), 2.0 / 3.0, 1e-12);
        near(cubic_root([-0.001, -0.001, -0.001, 0.999]), 0.1, 1e-12);
    }
}
