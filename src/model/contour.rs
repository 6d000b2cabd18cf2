//! A contour and its figures.

use super::draft::Draft;
use super::report::{self, Unit, Value};
use crate::error::Result;
use crate::geometry::contour::{Bezier, Contour, Coordinates, Figure};
use crate::spec::contour::ContourSpec;
use crate::spec::curve::{CurvePoints, in_space};
use nalgebra::DVector;

pub fn build(spec: &ContourSpec, draft: &mut Draft) -> Result<()> {
    match spec.curve.dimension() {
        2 | 3 => describe(&spec.curve.contour(spec.rule, in_space)?, &spec.curve, draft),
        _ => describe(&spec.curve.contour(spec.rule, DVector::from_column_slice)?, &spec.curve, draft),
    }
}

fn describe<V: Coordinates>(contour: &Contour<V>, curve: &CurvePoints, draft: &mut Draft) -> Result<()> {
    let dimension = curve.dimension();
    let visible = contour.map(Coordinates::in_space);
    let ranges: Vec<(f64, f64)> = (0..dimension).map(|axis| contour.range(axis)).collect();
    draft.dimension = dimension;
    draft.set_bounds(visible.bounds())?;
    let (figure, length) = rayon::join(|| contour.figure(), || contour.length());
    if let Figure::Crosses(first, second) = figure {
        let [first, second] = [first, second].map(|arc| curve.position(arc));
        let consequence = if contour.closed { ", so it has no area" } else { "" };
        draft.warnings.push(format!("the contour crosses itself after point {first} and after point {second}{consequence}; check the order of the points"));
    }
    let positions = |indices: &[usize]| report::list(indices.iter().map(|&index| curve.position(index)));
    let arc = |arc: &Bezier<V>| {
        let values = arc.control_points().into_iter().flat_map(|point| &point.values()[..dimension]);
        Value::Rows(dimension, values.copied().collect(), Unit::Length(1))
    };
    let corners = ranges.iter().map(|range| range.0).chain(ranges.iter().map(|range| range.1));
    let figures = &mut draft.figures;
    figures.add("bounds", Value::Rows(dimension, corners.collect(), Unit::Length(1)));
    figures.add("length", report::length(length));
    figures.add("area", if let Figure::Encloses(area) = figure { report::area(area) } else { Value::Null });
    figures.add("closed", Value::Flag(contour.closed));
    figures.add("points", curve.points().len());
    figures.add("corners", positions(&contour.corners));
    figures.add("arcs", report::list(contour.arcs.iter().map(arc)));
    draft.warnings.extend(forced_corners(contour, curve));
    draft.add_contour(visible)
}

/// A warning for the corners that the fair rule had to add.
pub fn forced_corners<V>(contour: &Contour<V>, curve: &CurvePoints) -> Option<String> {
    let positions: Vec<String> =
        contour.forced_corners.iter().take(20).map(|&index| curve.position(index).to_string()).collect();
    let more = if contour.forced_corners.len() > positions.len() { ", ..." } else { "" };
    (!positions.is_empty()).then(|| {
        format!(
            "straight runs meet, so the curve has a corner there; confirm with `corners: [{}{more}]`",
            positions.join(", ")
        )
    })
}
