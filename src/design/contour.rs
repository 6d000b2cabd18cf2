//! A curve through points.

use super::check;
use crate::error::{Error, Result};
use crate::geometry::contour::Rule;
use crate::input::points::Points;
use crate::spec::contour::ContourSpec;
use crate::spec::curve::CurvePoints;
use crate::spec::shape::Geometry;
use crate::units::Units;

/// A smooth curve through points of 2, 3 or more coordinates: `kind: contour`.
///
/// A point that repeats the one before it is left out, with a warning.
#[derive(Debug, Clone)]
#[must_use]
pub struct Contour {
    pub(super) dimension: usize,
    pub(super) coordinates: Vec<f64>,
    pub(super) closed: bool,
    corners: Vec<usize>,
    pub(super) rule: Rule,
}

impl Contour {
    /// From the first point to the last.
    pub fn open<const N: usize>(points: impl IntoIterator<Item = [f64; N]>) -> Self {
        const { assert!(N >= 2, "a point needs at least two coordinates") };
        Self {
            dimension: N,
            coordinates: points.into_iter().flatten().collect(),
            closed: false,
            corners: Vec::new(),
            rule: Rule::Fair,
        }
    }

    /// And back to the first, whether or not the last point repeats it.
    pub fn closed<const N: usize>(points: impl IntoIterator<Item = [f64; N]>) -> Self {
        Self { closed: true, ..Self::open(points) }
    }

    /// Adds points at which the curve may kink, by their indices.
    pub fn corners(mut self, indices: impl IntoIterator<Item = usize>) -> Self {
        self.corners.extend(indices);
        self
    }

    /// Takes the smooth rule, whose curvature is continuous, in place of the fair one.
    pub fn smooth(self) -> Self {
        Self { rule: Rule::Smooth, ..self }
    }

    /// Takes the published rule in place of the fair one.
    pub fn published(self) -> Self {
        Self { rule: Rule::Published { divisor: None }, ..self }
    }

    pub(super) fn geometry(self, _: Units, warnings: &mut Vec<String>) -> Result<Geometry> {
        Ok(Geometry::Contour(ContourSpec { rule: self.rule, curves: vec![self.points(warnings)?] }))
    }

    pub(super) fn points(self, warnings: &mut Vec<String>) -> Result<CurvePoints> {
        let count = self.coordinates.len() / self.dimension;
        if count == 0 {
            return Err(Error::geometry(
                "too few points: there is none",
                "add points that differ from each other",
            ));
        }
        for (index, point) in self.coordinates.chunks(self.dimension).enumerate() {
            check::numbers("a coordinate", point)
                .map_err(|error| error.within(&format!("point {}", index + 1)))?;
        }
        self.corners.iter().try_for_each(|&corner| check::index("point", corner, count))?;
        let points = Points::unplaced(self.dimension, self.coordinates);
        Ok(CurvePoints::new(points, Some(self.closed), &self.corners, warnings))
    }
}
