//! The linear map that takes one triangle to the plane, and its strain.
//!
//! Points of the plane are complex numbers here. Any such map is `a z + b conj(z)`: `a` turns and scales,
//! and `b` shears, so a conformal map has `b = 0`. Its singular values are `|a| + |b|` and `|a| - |b|`.

use super::Mesh;
use crate::geometry::{Vec2, Vec3};
use nalgebra::Complex;

pub type Point = Complex<f64>;

pub fn modulus(point: Point) -> f64 {
    point.norm_sqr().sqrt()
}

pub fn dot(a: Point, b: Point) -> f64 {
    a.re * b.re + a.im * b.im
}

pub fn as_vector(point: Point) -> Vec2 {
    Vec2::new(point.re, point.im)
}

#[derive(Clone)]
pub struct Jacobian {
    pub corners: [usize; 3],
    /// `a` is the sum of these times the corners, and `b` the same with their conjugates.
    pub weights: [Point; 3],
    pub area: f64,
}

impl Jacobian {
    /// `rest` is the triangle's shape when it has no strain.
    pub fn new(corners: [usize; 3], rest: [Vec3; 3]) -> Self {
        let (base, arm) = (rest[1] - rest[0], rest[2] - rest[0]);
        let (length, twice_area) = (base.norm(), base.cross(&arm).norm());
        debug_assert!(corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0]);
        let flat =
            [Point::new(0.0, 0.0), Point::new(length, 0.0), Point::new(base.dot(&arm), twice_area) / length];
        let weights = [0, 1, 2]
            .map(|k| (Point::i() * (flat[(k + 2) % 3] - flat[(k + 1) % 3])).conj() / (2.0 * twice_area));
        Self { corners, weights, area: twice_area / 2.0 }
    }

    pub fn of_each(mesh: &Mesh) -> Vec<Self> {
        mesh.triangles.iter().zip(mesh.faces()).map(|(&corners, face)| Self::new(corners, face)).collect()
    }

    /// Half the second derivative of `|b|^2` by the positions of corners `k` and `l`.
    pub fn shear_stiffness(&self, k: usize, l: usize) -> [[f64; 2]; 2] {
        let product = self.weights[k] * self.weights[l].conj();
        [[product.re, -product.im], [product.im, product.re]]
    }

    /// `a` and `b`, with the mesh's vertices at `points`.
    pub fn at(&self, points: &[Point]) -> (Point, Point) {
        let [first, second] = [1, 2].map(|k| points[self.corners[k]] - points[self.corners[0]]);
        let [_, u, v] = self.weights;
        (u * first + v * second, u.conj() * first + v.conj() * second)
    }

    /// The two principal strains. A triangle that is turned over has one below -1.
    pub fn strains(&self, points: &[Point]) -> [f64; 2] {
        let (a, b) = self.at(points);
        [modulus(a) + modulus(b) - 1.0, modulus(a) - modulus(b) - 1.0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn strains_are_the_principal_stretches_however_the_triangle_lies() {
        let (flat, tilt) =
            ([(0.0, 0.0), (2.0, 0.5), (0.3, 1.0)], nalgebra::Rotation3::from_euler_angles(0.4, 1.0, 2.0));
        let jacobian = Jacobian::new([0, 1, 2], flat.map(|(x, y)| tilt * Vec3::new(x, y, 3.0)));
        near(jacobian.area, 0.925, 1e-14);
        let strains = |along: f64, across: f64| {
            jacobian.strains(&flat.map(|(x, y)| Point::new(along * x, across * y) * Point::new(0.6, 0.8)))
        };
        near(strains(0.98, 1.05)[0], 0.05, 1e-14);
        near(strains(0.98, 1.05)[1], -0.02, 1e-14);
        near(strains(1.0, -1.0)[1], -2.0, 1e-14);
    }
}
