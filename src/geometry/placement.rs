//! Motions that keep a shape's form: a mirror, an even scale, a turn and a move.

use super::bounds::Bounds;
use super::mesh::Mesh;
use super::{Axis, NEGLIGIBLE, Vec3};
use nalgebra::Matrix3;
use std::f64::consts::FRAC_PI_2;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Placement {
    /// Orthogonal. It has the mirror too.
    turn: Matrix3<f64>,
    pub scale: f64,
    shift: Vec3,
}

impl Default for Placement {
    fn default() -> Self {
        Self { turn: Matrix3::identity(), scale: 1.0, shift: Vec3::zeros() }
    }
}

/// Exact at whole quarter turns, so that what was level stays so.
pub fn sin_cos(angle: f64) -> (f64, f64) {
    let ((sin, cos), quarters) = (angle.sin_cos(), angle / FRAC_PI_2);
    if (quarters - quarters.round()).abs() < 1e-12 { (sin.round(), cos.round()) } else { (sin, cos) }
}

/// Each step is taken after those so far, about the origin.
impl Placement {
    fn then(self, turn: Matrix3<f64>) -> Self {
        Self { turn: turn * self.turn, shift: turn * self.shift, ..self }
    }

    /// That coordinate changes its sign.
    pub fn mirrored(self, axis: Axis) -> Self {
        self.then(Matrix3::from_diagonal(&(Vec3::repeat(1.0) - Vec3::ith(axis.index(), 2.0))))
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { scale: self.scale * factor, shift: self.shift * factor, ..self }
    }

    /// In radians, anticlockwise as seen from the axis's tip.
    pub fn rotated(self, axis: Axis, angle: f64) -> Self {
        let ((sin, cos), [a, b]) = (sin_cos(angle), [1, 2].map(|step| (axis.index() + step) % 3));
        let mut turn = Matrix3::identity();
        (turn[(a, a)], turn[(a, b)], turn[(b, a)], turn[(b, b)]) = (cos, -sin, sin, cos);
        self.then(turn)
    }

    pub fn moved(self, by: Vec3) -> Self {
        Self { shift: self.shift + by, ..self }
    }

    pub fn inverse(&self) -> Self {
        let turn = self.turn.transpose();
        Self { turn, scale: 1.0 / self.scale, shift: -(turn * self.shift) / self.scale }
    }

    /// Its mirror and its turn alone.
    pub fn attitude(&self) -> Self {
        Self { turn: self.turn, ..Self::default() }
    }

    pub fn point(&self, point: &Vec3) -> Vec3 {
        self.turn * point * self.scale + self.shift
    }

    pub fn direction(&self, direction: &Vec3) -> Vec3 {
        self.turn * direction
    }

    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }

    pub fn mirrors(&self) -> bool {
        self.turn.determinant() < 0.0
    }

    /// Whether up stays up.
    pub fn is_upright(&self) -> bool {
        self.turn[(2, 2)] > 0.0 && self.turn.column(2).xy().norm() < NEGLIGIBLE
    }

    /// Where a level goes, if it is upright.
    pub fn level(&self, z: f64) -> f64 {
        self.point(&(Vec3::z() * z)).z
    }

    /// The box round what these bounds were round; `None` unless the axes go to axes.
    pub fn bounds(&self, bounds: &Bounds) -> Option<Bounds> {
        let keeps_axes = self.turn.iter().all(|entry| entry.fract() == 0.0);
        keeps_axes.then(|| Bounds::of([bounds.min, bounds.max].map(|corner| self.point(&corner))))
    }

    /// What faced out still does.
    pub fn mesh(&self, mut mesh: Mesh) -> Mesh {
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = self.point(vertex));
        if self.mirrors() {
            mesh.flip();
        }
        mesh
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near_point;

    #[test]
    fn the_steps_come_in_order_and_are_undone() {
        let placement =
            Placement::default().mirrored(Axis::Y).scaled(2.0).rotated(Axis::X, FRAC_PI_2).moved(Vec3::z());
        assert_eq!(placement.point(&Vec3::new(1.0, 2.0, 3.0)), Vec3::new(2.0, -6.0, -3.0));
        assert!(placement.mirrors() && !placement.is_upright());
        let skew = placement.rotated(Axis::Z, 0.3);
        near_point(skew.inverse().point(&skew.point(&Vec3::x())), [1.0, 0.0, 0.0], 1e-14);
    }
}
