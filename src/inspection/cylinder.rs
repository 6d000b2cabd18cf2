//! The cylinder that best fits points round an upright axis.

use crate::geometry::dice::Dice;
use crate::geometry::{Vec2, Vec3};
use nalgebra::{Matrix5, Vector5};
use std::f64::consts::TAU;

#[derive(Debug, Clone, Copy)]
pub struct Cylinder {
    /// A point of the axis.
    pub centre: Vec3,
    /// How far the axis moves in x and y for each unit of height.
    pub lean: Vec2,
    pub radius: f64,
}

/// The median of `values`, which it reorders.
pub fn median(values: &mut [f64]) -> f64 {
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1 }
}

/// The standard deviation of the normal part of some residuals, whatever else is among them.
pub fn robust_spread(residuals: impl Iterator<Item = f64>) -> f64 {
    1.4826 * median(&mut residuals.map(f64::abs).collect::<Vec<_>>())
}

impl Cylinder {
    pub fn axis_at(&self, z: f64) -> Vec2 {
        self.centre.xy() + self.lean * (z - self.centre.z)
    }

    pub fn tilt(&self) -> f64 {
        self.lean.norm().atan()
    }

    /// The direction in which the top leans, in radians from +x.
    pub fn tilt_towards(&self) -> f64 {
        self.lean.y.atan2(self.lean.x).rem_euclid(TAU)
    }

    /// The angle of a point round the axis, in radians from +x.
    pub fn bearing(&self, point: &Vec3) -> f64 {
        /// A point that rounding puts this little short of a whole turn is at 0.
        const SHORT_OF_A_TURN: f64 = 1e-6;
        let spoke = point.xy() - self.axis_at(point.z);
        Some(spoke.y.atan2(spoke.x).rem_euclid(TAU))
            .filter(|angle| *angle < TAU - SHORT_OF_A_TURN)
            .unwrap_or(0.0)
    }

    /// From the axis, square to it, to `point`; and how far up the axis that is.
    fn spoke(&self, point: &Vec3) -> (Vec3, f64) {
        let (axis, offset) = (self.lean.push(1.0), point - self.centre);
        let height = offset.dot(&axis) / axis.norm_squared();
        (offset - axis * height, height)
    }

    /// Outward is positive.
    pub fn deviation(&self, point: &Vec3) -> f64 {
        self.spoke(point).0.norm() - self.radius
    }

    /// Least squares by Gauss-Newton from here, with a weight for each deviation.
    pub fn refit(mut self, points: &[Vec3], weight: impl Fn(f64) -> f64) -> Option<Self> {
        for _ in 0..30 {
            let (mut normal, mut right) = (Matrix5::zeros(), Vector5::zeros());
            for point in points {
                let (spoke, height) = self.spoke(point);
                let (outward, deviation) =
                    (spoke.try_normalize(0.0).unwrap_or_default(), spoke.norm() - self.radius);
                let share = height / self.radius;
                let row = Vector5::new(outward.x, outward.y, outward.x * share, outward.y * share, 1.0);
                normal += row * row.transpose() * weight(deviation);
                right += row * deviation * weight(deviation);
            }
            let step = normal.cholesky()?.solve(&right);
            self.centre += Vec3::new(step[0], step[1], 0.0);
            self.lean += Vec2::new(step[2], step[3]) / self.radius;
            self.radius += step[4];
            if step.norm() < 1e-8 * self.radius {
                break;
            }
        }
        (self.radius > 0.0 && self.lean.norm() < 1.0).then_some(self)
    }

    /// The least-squares cylinder of points that all belong to it.
    pub fn through(points: &[Vec3]) -> Option<Self> {
        let centre = points.iter().sum::<Vec3>() / points.len() as f64;
        let radius =
            points.iter().map(|point| (point - centre).xy().norm()).sum::<f64>() / points.len() as f64;
        Self { centre, lean: Vec2::zeros(), radius }.refit(points, |_| 1.0)
    }

    /// The cylinder of most of the points, however far the rest lie: the circle through three of them
    /// with the least median deviation, refined with Tukey's weights.
    pub fn among(points: &[Vec3]) -> Option<Self> {
        let mut dice = Dice::new(7585);
        let mut draw =
            |count: usize| (0..count).map(|_| points[dice.below(points.len())]).collect::<Vec<_>>();
        let (jury, sample) = (draw(600), if points.len() > 30_000 { draw(30_000) } else { points.to_vec() });
        let middle = median(&mut jury.iter().map(|point| point.z).collect::<Vec<_>>());
        let circle = |three: Vec<Vec3>| {
            let (b, c) = ((three[1] - three[0]).xy(), (three[2] - three[0]).xy());
            let turned = c * b.norm_squared() - b * c.norm_squared();
            let offset = Vec2::new(turned.y, -turned.x) / (2.0 * b.perp(&c));
            offset.sum().is_finite().then(|| Self {
                centre: (three[0].xy() + offset).push(middle),
                lean: Vec2::zeros(),
                radius: offset.norm(),
            })
        };
        let spread = |cylinder: &Self, points: &[Vec3]| {
            robust_spread(points.iter().map(|point| cylinder.deviation(point)))
        };
        let trials =
            (0..400).filter_map(|_| circle(draw(3))).map(|cylinder| (spread(&cylinder, &jury), cylinder));
        let mut best = trials.min_by(|a, b| a.0.total_cmp(&b.0))?.1;
        for _ in 0..4 {
            let reach = 4.685 * spread(&best, &sample).max(1e-6 * best.radius);
            best = best.refit(&sample, |deviation| (1.0 - (deviation / reach).powi(2)).max(0.0).powi(2))?;
        }
        Some(best)
    }
}
