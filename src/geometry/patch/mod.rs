//! Surface patches from four corners and the slopes there, after Borisenko, Ustenko and Druz.

mod blended;
mod edge;
mod least_squares;
mod net;
mod published;
mod slopes;
#[cfg(test)]
mod tests;

pub use blended::Blended;
pub use net::{Net, Wireframe};
pub use published::{Coefficient, Published};

use super::sheet::Sheet;
use super::{NEGLIGIBLE, Vec2, Vec3, largest, polygon};
use crate::geometry::error::{GeometryError, Result};

/// In radians: the rounding of a direction that was typed to lie along an axis.
const ALONG_AXIS: f64 = 1e-12;

/// A point of the surface, with its slopes towards +x and +y in radians.
#[derive(Debug, Clone, Copy)]
pub struct Corner {
    pub point: Vec3,
    pub phi: f64,
    pub theta: f64,
}

impl Corner {
    /// The slope of the tangent plane towards the unit vector `plan`.
    fn slope_towards(&self, plan: Vec2) -> f64 {
        // Along an axis the other angle must play no part, even when it is 90 degrees.
        if plan.y.abs() < ALONG_AXIS {
            self.phi * plan.x.signum()
        } else if plan.x.abs() < ALONG_AXIS {
            self.theta * plan.y.signum()
        } else {
            let normal = self.normal();
            (-normal.xy().dot(&plan)).atan2(normal.z)
        }
    }

    /// Upward, and not of unit length.
    fn normal(&self) -> Vec3 {
        let ((sin_phi, cos_phi), (sin_theta, cos_theta)) = (self.phi.sin_cos(), self.theta.sin_cos());
        Vec3::new(-sin_phi * cos_theta, -cos_phi * sin_theta, cos_phi * cos_theta)
    }
}

/// Corners 0, 1, 3, 2 must make a convex figure in plan; says whether they go round it anticlockwise.
fn runs_anticlockwise(corners: &[Corner; 4]) -> Result<bool> {
    let round = [0, 1, 3, 2].map(|k| corners[k].point.xy());
    let area = polygon::signed_area(&round);
    let turn = |k: usize| (round[k] - round[(k + 3) % 4]).perp(&(round[(k + 1) % 4] - round[k]));
    match (0..4).find(|&k| turn(k) * area <= NEGLIGIBLE * area * area) {
        None => Ok(area > 0.0),
        Some(k) => Err(GeometryError::CornersNotConvex { corner: [0, 1, 3, 2][k] }),
    }
}

/// How far a patch is from its corners, at the worst of them.
#[derive(Debug, Clone, Copy)]
pub struct Misses {
    /// From a given point to the patch's own.
    pub corner: f64,
    /// Between their tangent planes, in radians.
    pub slope: f64,
}

/// `frames` are the patch's own point and normal at each corner.
fn misses(corners: &[Corner; 4], frames: [(Vec3, Vec3); 4]) -> Misses {
    let distances = (0..4).map(|k| (frames[k].0 - corners[k].point).norm());
    // Two upright slopes fix no plane.
    let angles = (0..4).filter(|&k| corners[k].normal().norm() > NEGLIGIBLE).map(|k| {
        let (own, given) = (frames[k].1, corners[k].normal());
        own.cross(&given).norm().atan2(own.dot(&given).abs())
    });
    Misses { corner: largest(distances), slope: largest(angles) }
}

/// The same surface facing the other way.
pub struct Flipped<S>(pub S);

impl<S: Sheet> Sheet for Flipped<S> {
    fn breaks(&self) -> [Vec<f64>; 2] {
        let [us, vs] = self.0.breaks();
        [us.iter().rev().map(|u| -u).collect(), vs]
    }

    fn column(&self, u: f64, vs: &[f64]) -> Vec<Vec3> {
        self.0.column(-u, vs)
    }

    fn lattice(&self, us: &[f64], vs: &[f64]) -> Vec<Vec<Vec3>> {
        let mut columns = self.0.lattice(&us.iter().rev().map(|u| -u).collect::<Vec<_>>(), vs);
        columns.reverse();
        columns
    }
}

/// `patch` as a sheet that faces up, whichever way its `corners` go round.
pub fn facing_up<S: Sheet + 'static>(patch: S, corners: &[Corner; 4]) -> Result<std::sync::Arc<dyn Sheet>> {
    Ok(if runs_anticlockwise(corners)? {
        std::sync::Arc::new(patch)
    } else {
        std::sync::Arc::new(Flipped(patch))
    })
}
