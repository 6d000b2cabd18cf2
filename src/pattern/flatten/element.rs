//! The strain of one triangle. Points of the plane are complex numbers here: the map from a triangle to
//! the cloth is `a z + b conj(z)`, and its singular values are `|a| + |b|` and `|a| - |b|`.

use crate::geometry::{Vec2, Vec3};
use nalgebra::Complex;

pub type Point = Complex<f64>;

pub fn size(point: Point) -> f64 {
    point.norm_sqr().sqrt()
}

pub fn dot(a: Point, b: Point) -> f64 {
    a.re * b.re + a.im * b.im
}

pub fn parts(point: Point) -> Vec2 {
    Vec2::new(point.re, point.im)
}

pub struct Element {
    pub corners: [usize; 3],
    /// `a` is the sum of these times the corners, and `b` the same with their conjugates.
    pub weights: [Point; 3],
    pub area: f64,
}

impl Element {
    /// `rest` is the triangle's shape when it has no strain.
    pub fn new(corners: [usize; 3], rest: [Vec3; 3]) -> Self {
        let (base, arm) = (rest[1] - rest[0], rest[2] - rest[0]);
        let (length, twice_area) = (base.norm(), base.cross(&arm).norm());
        let flat =
            [Point::new(0.0, 0.0), Point::new(length, 0.0), Point::new(base.dot(&arm), twice_area) / length];
        let weights = [0, 1, 2]
            .map(|k| (Point::i() * (flat[(k + 2) % 3] - flat[(k + 1) % 3])).conj() / (2.0 * twice_area));
        Self { corners, weights, area: twice_area / 2.0 }
    }

    /// `a` and `b`.
    pub fn map(&self, points: &[Point]) -> (Point, Point) {
        let [first, second] = [1, 2].map(|k| points[self.corners[k]] - points[self.corners[0]]);
        let [_, u, v] = self.weights;
        (u * first + v * second, u.conj() * first + v.conj() * second)
    }

    /// The two principal strains. A triangle that is turned over has one below -1.
    pub fn strains(&self, points: &[Point]) -> [f64; 2] {
        let (a, b) = self.map(points);
        [size(a) + size(b) - 1.0, size(a) - size(b) - 1.0]
    }
}
