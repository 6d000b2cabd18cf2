//! A patch on four corners.

use crate::body::Body;
use crate::build::context::Context;
use crate::error::{Error, Result};
use crate::geometry::error::GeometryError;
use crate::geometry::patch::{Blended, Coefficient, Misses, Published, facing_up};
use crate::geometry::sheet::{self, Sheet};
use crate::spec::patch::{Method, PatchSpec};
use crate::units::significant;
use std::sync::Arc;

/// In degrees. Slopes are typed to about a tenth of a degree, so less than that is their rounding.
const HARMLESS_SLOPE_ERROR: f64 = 0.1;

pub struct Findings {
    pub misses: Misses,
    /// Of the published method.
    pub coefficients: Option<[Coefficient; 14]>,
}

pub(super) fn build(spec: &PatchSpec, context: &mut Context) -> Result<(Body, super::Findings)> {
    let (surface, findings) = solve(spec).map_err(|error| {
        let place = &spec.places[error.culprit().unwrap_or(0)];
        Error::from(error).at(place)
    })?;
    let (bounds, Misses { corner, slope }) = (sheet::bounds(&*surface), findings.misses);
    let tolerance = context.tolerance_of_body(&bounds)?;
    if spec.method == Method::Published && (corner > tolerance || slope > HARMLESS_SLOPE_ERROR.to_radians()) {
        let (corner, slope) = (context.units.show(corner), significant(slope.to_degrees(), 3));
        context.warn(format!("the corners have twist, so the published patch misses corner 4 by {corner} and a tangent plane by {slope} degrees; `method: blended` meets both"));
    }
    let skin = super::roof(surface, spec.corners[0].point, tolerance, context)?;
    Ok((Body::of_skin(bounds, tolerance, skin), super::Findings::Patch(Box::new(findings))))
}

fn solve(
    PatchSpec { corners, method, .. }: &PatchSpec,
) -> std::result::Result<(Arc<dyn Sheet>, Findings), GeometryError> {
    match method {
        Method::Blended => {
            let patch = Blended::new(corners)?;
            let findings = Findings { misses: patch.misses(corners), coefficients: None };
            Ok((facing_up(patch, corners)?, findings))
        }
        Method::Published => {
            let patch = Published::new(corners)?;
            let findings =
                Findings { misses: patch.misses(corners), coefficients: Some(patch.coefficients()) };
            Ok((facing_up(patch, corners)?, findings))
        }
    }
}
