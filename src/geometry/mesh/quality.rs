//! How well shaped a mesh's elements are.

use crate::geometry::Vec3;

#[derive(Debug, Clone, Copy)]
pub struct MeshFigures {
    pub vertices: usize,
    pub elements: usize,
    pub area: f64,
    pub quality: Quality,
}

/// The worst values over some elements.
#[derive(Debug, Clone, Copy)]
pub struct Quality {
    /// The sine of the smallest corner angle.
    pub min_sine: f64,
    /// The longest side over the shortest.
    pub max_aspect: f64,
    /// The least sine of a corner angle over that of the ideal element: 60 degrees or 90.
    pub min_scaled_jacobian: f64,
}

impl Quality {
    pub const PERFECT: Self = Self { min_sine: 1.0, max_aspect: 1.0, min_scaled_jacobian: 1.0 };

    pub fn of_triangles(min_sine: f64, max_aspect: f64) -> Self {
        Self { min_sine, max_aspect, min_scaled_jacobian: min_sine / 0.75f64.sqrt() }
    }

    pub fn of_triangle([a, b, c]: [Vec3; 3]) -> Self {
        let [p, q, r] = [b - a, c - b, a - c].map(|side| side.norm());
        let (shortest, longest) = (p.min(q).min(r), p.max(q).max(r));
        let sine = (b - a).cross(&(c - a)).norm() * shortest / (p * q * r);
        if shortest > 0.0 {
            Self::of_triangles(sine, longest / shortest)
        } else {
            Self::of_triangles(0.0, 1.0)
        }
    }

    pub fn of_quadrilateral(corners: [Vec3; 4]) -> Self {
        let normal = (corners[2] - corners[0]).cross(&(corners[3] - corners[1])).normalize();
        let sides: [Vec3; 4] = std::array::from_fn(|k| corners[(k + 1) % 4] - corners[k]);
        let corner = |k: usize| {
            let (back, onward) = (-sides[(k + 3) % 4].normalize(), sides[k].normalize());
            let sine = onward.cross(&back);
            let min_sine = if back.dot(&onward) > 0.0 { sine.norm() } else { 1.0 };
            let max_aspect = sides[k].norm() / sides.iter().map(Vec3::norm).fold(f64::INFINITY, f64::min);
            Self { min_sine, max_aspect, min_scaled_jacobian: sine.dot(&normal) }
        };
        (0..4).map(corner).fold(Self::PERFECT, Self::worst)
    }

    pub fn worst(self, other: Self) -> Self {
        Self {
            min_sine: self.min_sine.min(other.min_sine),
            max_aspect: self.max_aspect.max(other.max_aspect),
            min_scaled_jacobian: self.min_scaled_jacobian.min(other.min_scaled_jacobian),
        }
    }

    pub fn min_angle(&self) -> f64 {
        self.min_sine.asin()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_right_triangle_and_a_rhomboid_have_their_textbook_figures() {
        let triangle = Quality::of_triangle([Vec3::zeros(), Vec3::x() * 4.0, Vec3::z() * 3.0]);
        near(triangle.min_sine, 0.6, 1e-15);
        near(triangle.max_aspect, 5.0 / 3.0, 1e-15);
        near(triangle.min_scaled_jacobian, 1.2 / 3f64.sqrt(), 1e-15);
        let quad =
            |corners: [(f64, f64); 4]| Quality::of_quadrilateral(corners.map(|(x, y)| Vec3::new(x, y, 0.0)));
        let rhomboid = quad([(0.0, 0.0), (10.0, 0.0), (13.0, 4.0), (3.0, 4.0)]);
        near(rhomboid.min_scaled_jacobian, 0.8, 1e-15);
        near(rhomboid.max_aspect, 2.0, 1e-15);
        assert!(quad([(0.0, 0.0), (4.0, 0.0), (1.0, 1.0), (0.0, 4.0)]).min_scaled_jacobian < 0.0);
    }
}
