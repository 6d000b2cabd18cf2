//! The constant-stress triangle of membrane finite elements, under its prestress alone.

use super::chart::Chart;
use crate::geometry::Vec3;
use crate::geometry::mesh::{barycentric, vector_area};
use rayon::prelude::*;

/// Fewer triangles than this are not worth another thread.
const LEAST_PER_THREAD: usize = 2048;

pub struct StressTriangle {
    pub corners: [usize; 3],
    /// As long as the area.
    pub normal: Vec3,
    pub area: f64,
    /// Unit vectors along the warp and the weft.
    pub threads: [Vec3; 2],
    /// The gradient of each corner's shape function, along those two.
    pub gradients: [[f64; 2]; 3],
}

impl StressTriangle {
    /// The chart's triangles, with their corners at `points`.
    pub fn of_each(chart: &Chart, points: &[Vec3]) -> Vec<Self> {
        let indices = (0..chart.warps.len()).into_par_iter().with_min_len(LEAST_PER_THREAD);
        indices.map(|index| Self::in_chart(chart, points, index)).collect()
    }

    /// The warp is carried over from the chart by the triangle's own linear map.
    fn in_chart(chart: &Chart, points: &[Vec3], index: usize) -> Self {
        let corners = chart.flat.triangles[index];
        let (face, flat) =
            (corners.map(|corner| points[corner]), chart.flat.corners(index).map(|corner| corner.xy()));
        let ahead = barycentric(flat, flat[0] + chart.warps[index].normalize() * (flat[1] - flat[0]).norm());
        Self::new(corners, face, ((face[1] - face[0]) * ahead.y + (face[2] - face[0]) * ahead.z).normalize())
    }

    /// `warp` is a unit vector in the plane of `face`.
    fn new(corners: [usize; 3], face: [Vec3; 3], warp: Vec3) -> Self {
        let normal = vector_area(face);
        let area = normal.norm();
        let weft = normal.cross(&warp) / area;
        let opposite_sides = [0, 1, 2].map(|k| face[(k + 2) % 3] - face[(k + 1) % 3]);
        let gradients =
            opposite_sides.map(|side| [-side.dot(&weft) / (2.0 * area), side.dot(&warp) / (2.0 * area)]);
        Self { corners, normal, area, threads: [warp, weft], gradients }
    }

    /// What the stresses along the threads couple two corners with. Negated, it is their side's force
    /// density.
    pub fn geometric_stiffness(&self, stresses: [f64; 2], k: usize, l: usize) -> f64 {
        let (own, other) = (self.gradients[k], self.gradients[l]);
        self.area * (stresses[0] * own[0] * other[0] + stresses[1] * own[1] * other[1])
    }

    /// Of the side opposite a corner: its force over its length.
    pub fn force_density(&self, stresses: [f64; 2], k: usize) -> f64 {
        -self.geometric_stiffness(stresses, (k + 1) % 3, (k + 2) % 3)
    }

    /// What the fabric pulls a corner with.
    pub fn pull(&self, stresses: [f64; 2], k: usize) -> Vec3 {
        -(self.threads[0] * stresses[0] * self.gradients[k][0]
            + self.threads[1] * stresses[1] * self.gradients[k][1])
            * self.area
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, near_point};

    #[test]
    fn a_corner_takes_half_the_force_across_its_opposite_side() {
        let face = [Vec3::zeros(), Vec3::x() * 4.0, Vec3::z() * 3.0];
        let (triangle, stresses) = (StressTriangle::new([0, 1, 2], face, Vec3::x()), [2.0, 5.0]);
        near_point(triangle.pull(stresses, 1), [-3.0, 0.0, 0.0], 1e-14);
        near_point(triangle.pull(stresses, 2), [0.0, 0.0, -10.0], 1e-14);
        // Bars of those densities pull alike, and the hypotenuse carries nothing.
        [0.0, 10.0 / 3.0, 0.75]
            .into_iter()
            .enumerate()
            .for_each(|(k, density)| near(triangle.force_density(stresses, k), density, 1e-14));
    }
}
