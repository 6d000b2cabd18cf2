//! What every step of one shape needs: its units and tolerance, and a place for warnings.

use crate::error::{Error, Place, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::error::GeometryError;
use crate::limits;
use crate::spec::fem::MeshingSpec;
use crate::spec::shape::ShapeSpec;
use crate::units::Units;

/// Of the bounding box's diagonal: a tenth of a millimetre in a metre, which no eye or cutter resolves.
const USUAL_TOLERANCE: f64 = 1e-4;
/// A shape smaller than this share of its coordinates has under five digits left to describe it.
const LEAST_RELATIVE_SIZE: f64 = 1e-11;

pub struct Context {
    pub units: Units,
    pub warnings: Vec<String>,
    /// Of `meshing`, for a kind whose surface is no finer than its mesh.
    pub element_size: Option<f64>,
    pub has_deck: bool,
    tolerance: Option<(f64, Place)>,
}

impl Context {
    pub fn new(spec: &ShapeSpec) -> Self {
        let element_size = match &spec.meshing {
            Some((MeshingSpec::Elements(meshing), _)) => meshing.size,
            _ => None,
        };
        Self {
            units: spec.units,
            warnings: spec.warnings.clone(),
            element_size,
            has_deck: spec.fem.is_some(),
            tolerance: spec.tolerance.clone(),
        }
    }

    /// Runs a step on a shape that will then be scaled, with the lengths that it needs for that.
    pub fn at_scale<T>(&mut self, scale: f64, step: impl FnOnce(&mut Self) -> T) -> T {
        let asked = (self.tolerance.clone(), self.element_size);
        self.tolerance
            .iter_mut()
            .map(|own| &mut own.0)
            .chain(&mut self.element_size)
            .for_each(|length| *length /= scale);
        let done = step(self);
        (self.tolerance, self.element_size) = asked;
        done
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    pub fn asked_tolerance(&self) -> Option<f64> {
        self.tolerance.as_ref().map(|asked| asked.0)
    }

    /// The one asked for, or the usual one for a shape within `bounds`.
    pub fn tolerance_within(&self, bounds: &Bounds) -> f64 {
        self.asked_tolerance().unwrap_or(USUAL_TOLERANCE * bounds.diagonal())
    }

    /// The same for a body's own bounds, which must be large enough to compute with.
    pub fn tolerance_of_body(&self, bounds: &Bounds) -> Result<f64> {
        if bounds.diagonal() >= limits::SMALLEST_SIZE.max(LEAST_RELATIVE_SIZE * bounds.reach()) {
            return Ok(self.tolerance_within(bounds));
        }
        Err(Error::geometry(
            "the shape is too small to tell from rounding",
            "check its coordinates and `units`",
        ))
    }

    /// Points an error at the tolerance's line, if that is its cause.
    pub fn explain(&self, error: GeometryError) -> Error {
        match &self.tolerance {
            Some((_, place)) if matches!(error, GeometryError::TooFine(_)) => Error::from(error).at(place),
            _ => error.into(),
        }
    }
}
