//! One station of a loft.

use crate::geometry::contour::{Bezier, Contour};
use crate::geometry::sheet::subdivide_to;
use crate::geometry::{Vec3, polygon, spaced};
use nalgebra::UnitQuaternion;

/// Along a station, for its plane and its middle.
const SAMPLES: usize = 128;
/// Of its size squared. A station with less area has no plane of its own.
const LEAST_AREA: f64 = 1e-6;

#[derive(Clone)]
pub struct Station {
    /// A tip, where the loft ends in a point, is one arc of no length.
    pub contour: Contour,
    /// The plane that it was given in, if any. Once oriented, any plane that it has, facing along the loft.
    pub normal: Option<Vec3>,
    /// From how it was drawn to how it lies. Stations are matched as they were drawn.
    pub twist: UnitQuaternion<f64>,
}

impl Station {
    pub fn in_space(contour: Contour) -> Self {
        Self { contour, normal: None, twist: UnitQuaternion::identity() }
    }

    pub fn tip(point: Vec3, closed: bool) -> Self {
        Self::in_space(Contour::from_arcs(vec![Bezier::line(&point, &point)], closed))
    }

    pub fn is_tip(&self) -> bool {
        self.contour.control_points().all(|point| *point == self.contour.arcs[0].points[0])
    }

    /// Points along it, its own among them.
    pub fn outline(&self) -> Vec<Vec3> {
        let count = self.contour.arcs.len();
        let parameters = subdivide_to(&spaced(0.0, count as f64, count).collect::<Vec<_>>(), SAMPLES);
        parameters.into_iter().map(|t| self.contour.point(t)).collect()
    }

    pub fn centre(&self) -> Vec3 {
        let outline = self.outline();
        let sides = outline.windows(2).map(|pair| ((pair[0] + pair[1]) / 2.0, (pair[1] - pair[0]).norm()));
        let (moment, length) = sides.fold((Vec3::zeros(), 0.0), |all, (middle, own)| {
            (all.0 + (middle - outline[0]) * own, all.1 + own)
        });
        if length > 0.0 { outline[0] + moment / length } else { outline[0] }
    }

    /// The unit normal about which it runs anticlockwise, with its ends joined.
    pub fn own_normal(&self) -> Option<Vec3> {
        vector_area(&self.outline()).try_normalize(LEAST_AREA * self.contour.bounds().diagonal().powi(2))
    }
}

/// Newell's normal of a polygon, as long as its area.
pub fn vector_area(corners: &[Vec3]) -> Vec3 {
    polygon::sides(corners).map(|(a, b)| (a - corners[0]).cross(&(b - corners[0]))).sum::<Vec3>() / 2.0
}

/// Two unit vectors that make a right-handed frame with a third. They are axes where they can be.
pub fn frame_across(normal: &Vec3) -> [Vec3; 2] {
    let axis = Vec3::ith(normal.iamin(), 1.0);
    let first = (axis - normal * normal.dot(&axis)).normalize();
    [first, normal.cross(&first)]
}
