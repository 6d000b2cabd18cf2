//! A curve through points.

use crate::body::{Body, Curve, Form, Wire};
use crate::build::context::Context;
use crate::error::Result;
use crate::geometry::contour::{Contour, Coordinates, Figure};
use crate::parallel;
use crate::spec::contour::ContourSpec;
use crate::spec::curve::{CurvePoints, in_space};
use nalgebra::DVector;

/// A warning lists no more corners than this.
const MOST_LISTED: usize = 20;

pub struct Findings {
    /// How many were used.
    pub points: usize,
    /// By the positions that the user knows them by.
    pub corners: Vec<usize>,
    /// The curve itself, where it has more coordinates than the body's three.
    pub in_full: Option<Contour<DVector<f64>>>,
}

pub(super) fn build(spec: &ContourSpec, context: &mut Context) -> Result<(Body, super::Findings)> {
    let points = &spec.curve;
    let (body, in_full) = if points.dimension() <= 3 {
        (wire(&points.contour(spec.rule, in_space)?, points, context)?, None)
    } else {
        let contour = points.contour(spec.rule, DVector::from_column_slice)?;
        (wire(&contour, points, context)?, Some(contour))
    };
    let corners = body.curves()[0].exact.corners.iter().map(|&corner| points.position(corner)).collect();
    Ok((body, super::Findings::Contour(Findings { points: points.points().len(), corners, in_full })))
}

fn wire<V: Coordinates>(contour: &Contour<V>, points: &CurvePoints, context: &mut Context) -> Result<Body> {
    let visible = contour.map(Coordinates::in_space);
    let bounds = visible.bounds();
    let tolerance = context.tolerance_of_body(&bounds)?;
    let (figure, (length, curve)) =
        parallel::join(|| contour.figure(), || (contour.length(), Curve::within(visible, tolerance)));
    if let Figure::Crosses(first, second) = figure {
        let [first, second] = [first, second].map(|arc| points.position(arc));
        let consequence = if contour.closed { ", so it has no area" } else { "" };
        context.warn(format!("the contour crosses itself after point {first} and after point {second}{consequence}; check the order of the points"));
    }
    warn_of_forced_corners(contour, points, context);
    let area = if let Figure::Encloses(area) = figure { Some(area) } else { None };
    let curves = vec![curve.map_err(|error| context.explain(error))?];
    Ok(Body {
        bounds,
        tolerance,
        form: Form::Wire(Wire { curves, length, area, dimension: points.dimension() }),
    })
}

/// For the corners that the fair rule had to add.
pub(super) fn warn_of_forced_corners<V>(contour: &Contour<V>, points: &CurvePoints, context: &mut Context) {
    let forced = &contour.forced_corners;
    if !forced.is_empty() {
        let listed: Vec<String> =
            forced.iter().take(MOST_LISTED).map(|&index| points.position(index).to_string()).collect();
        let (listed, more) = (listed.join(", "), if forced.len() > MOST_LISTED { ", ..." } else { "" });
        context.warn(format!(
            "straight runs meet, so the curve has a corner there; confirm with `corners: [{listed}{more}]`"
        ));
    }
}
