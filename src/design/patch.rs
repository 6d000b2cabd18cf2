//! A patch on four corners.

use super::check;
use crate::error::{Place, Result};
use crate::geometry::patch;
use crate::spec::patch::{Method, PatchSpec};
use crate::spec::shape::Geometry;
use crate::units::Units;

/// A point of a [`Patch`], with the surface's slopes there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Corner {
    point: [f64; 3],
    phi: f64,
    theta: f64,
}

impl Corner {
    /// `phi` is the slope towards +x and `theta` that towards +y, in degrees from -90 to 90.
    pub fn new(point: [f64; 3], phi: f64, theta: f64) -> Self {
        Self { point, phi, theta }
    }
}

/// A surface from four corners and its slopes there: `kind: patch`.
///
/// Its edges are exact for lines and circles. Corners do not fix the middle, which is a blend of the edges.
#[derive(Debug, Clone)]
#[must_use]
pub struct Patch {
    corners: [Corner; 4],
    method: Method,
}

impl Patch {
    /// The first corner, the one along x, the one along y, and the opposite one. In plan they must make a
    /// convex figure.
    pub fn new(corners: [Corner; 4]) -> Self {
        Self { corners, method: Method::Blended }
    }

    /// Takes the published method in place of the blended one. It misses a corner if they have twist, and
    /// warns.
    pub fn published(self) -> Self {
        Self { method: Method::Published, ..self }
    }

    pub(super) fn geometry(self, _: Units, _: &mut Vec<String>) -> Result<Geometry> {
        for corner in &self.corners {
            check::numbers("a corner's coordinate", &corner.point)?;
            [corner.phi, corner.theta]
                .into_iter()
                .try_for_each(|slope| check::within("a slope", slope, -90.0..=90.0))?;
        }
        let corners = self.corners.map(|own| patch::Corner {
            point: own.point.into(),
            phi: own.phi.to_radians(),
            theta: own.theta.to_radians(),
        });
        Ok(Geometry::Patch(PatchSpec {
            corners,
            places: [(); 4].map(|()| Place::nowhere()),
            method: self.method,
        }))
    }
}
