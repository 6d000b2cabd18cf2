//! The triangulated irregular network through scattered points: a height over the plan, flat between them.

mod delaunay;
mod trim;

pub use trim::trimmed;

use super::error::{GeometryError, Result};
use super::mesh::{Mesh, vector_area};
use super::{NEGLIGIBLE, Vec2, Vec3};
use crate::memory;
use delaunay::Triangulation;

pub struct Tin {
    /// It faces up, and covers the points' convex hull. A vertex that repeats another is in no triangle.
    pub mesh: Mesh,
    /// Pairs of points at one place in plan, by their indices as given. The earlier of each gives the height.
    pub repeats: Vec<(usize, usize)>,
}

impl Tin {
    pub fn through(points: &[Vec3]) -> Result<Self> {
        let mut order = delaunay::insertion_order(points);
        let mut vertices: Vec<Vec3> = order.iter().map(|&index| points[index as usize]).collect();
        let plan: Vec<Vec2> = vertices.iter().map(Vec3::xy).collect();
        let found = Triangulation::new(&plan).ok_or(GeometryError::PointsInLine)?;
        for &(dropped, kept) in &found.repeats {
            if order[dropped] < order[kept] {
                order.swap(dropped, kept);
                vertices.swap(dropped, kept);
            }
        }
        let repeats = found
            .repeats
            .iter()
            .map(|&(dropped, kept)| (order[kept] as usize, order[dropped] as usize))
            .collect();
        let mut triangles = Vec::with_capacity(2 * points.len());
        memory::prefer_large_pages(&mut triangles);
        // Points in a row along the hull are in line but for rounding, which would stand a fin on them.
        let has_width = |corners: &[usize; 3]| {
            let face = corners.map(|corner| vertices[corner]);
            let side = longest_in_plan(face);
            2.0 * vector_area(face).z
                > side * (NEGLIGIBLE * NEGLIGIBLE.sqrt() * side + f64::EPSILON * 4.0 * face[0].xy().amax())
        };
        triangles.extend(found.triangles().filter(has_width));
        if triangles.is_empty() {
            return Err(GeometryError::PointsInLine);
        }
        Ok(Self { mesh: Mesh { vertices, triangles }, repeats })
    }
}

/// The length of a triangle's longest side, as seen from above.
pub fn longest_in_plan([a, b, c]: [Vec3; 3]) -> f64 {
    [b - a, c - b, a - c].map(|side| side.xy().norm_squared()).into_iter().fold(0.0, f64::max).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_turned_lattice_over_a_hill_has_no_fins_and_the_first_of_two_heights() {
        let turn = nalgebra::Rotation2::new(0.4);
        let node = |k: i32| {
            (turn * Vec2::new(f64::from(k % 21), f64::from(k / 21)) + Vec2::repeat(4e6))
                .push(-f64::from((k % 21 - 10).abs()))
        };
        let mut points: Vec<Vec3> = (0..441).map(node).collect();
        points.push(node(100) + Vec3::z());
        let tin = Tin::through(&points).unwrap();
        near(tin.mesh.area(), 400.0 * 2f64.sqrt(), 1e-5);
        assert_eq!(tin.repeats, [(100, 441)]);
    }
}
