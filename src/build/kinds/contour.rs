//! A curve through points.

use crate::body::{Body, Curve, Form, Wire};
use crate::build::context::Context;
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::contour::{Contour, Coordinates, Figure};
use crate::geometry::nesting::{Tangle, nest};
use crate::parallel;
use crate::spec::contour::ContourSpec;
use crate::spec::curve::{CurvePoints, in_space};
use crate::units::significant;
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
    let [points] = &spec.curves[..] else { return part(spec, context) };
    let (body, in_full) = if points.dimension() <= 3 {
        (wire(&points.contour(spec.rule, in_space)?, points, context)?, None)
    } else {
        let contour = points.contour(spec.rule, DVector::from_column_slice)?;
        (wire(&contour, points, context)?, Some(contour))
    };
    let corners = body.curves()[0].exact.corners.iter().map(|&corner| points.position(corner)).collect();
    Ok((body, super::Findings::Contour(Findings { points: points.points().len(), corners, in_full })))
}

/// Several loops: parts, and their holes.
fn part(spec: &ContourSpec, context: &mut Context) -> Result<(Body, super::Findings)> {
    let loops =
        spec.curves.iter().map(|points| points.contour(spec.rule, in_space)).collect::<Result<Vec<_>>>()?;
    let bounds = loops.iter().fold(Bounds::EMPTY, |all, own| all.union(own.bounds()));
    let (tolerance, nesting) = (context.tolerance_of_body(&bounds)?, nest(&loops));
    let place = |index: usize| {
        let [x, y] = [0, 1].map(|axis| significant(loops[index].arcs[0].points[0][axis], 7));
        format!("({x}, {y})")
    };
    let fault = match nesting {
        Err(Tangle::Crossing(own, other)) if own == other => {
            Some(format!("the loop through {} crosses itself", place(own)))
        }
        Err(Tangle::Crossing(own, other)) => {
            Some(format!("the loops through {} and {} overlap", place(own), place(other)))
        }
        Err(Tangle::TooIntricate) => Some("too many loops lie within each other".into()),
        Err(Tangle::NotPlanar) | Ok(_) => None,
    };
    context.warnings.extend(fault.map(|fault| {
        format!("{fault}, so there is no area; move what is no edge of the part to another `layer`")
    }));
    let mut findings = Findings { points: 0, corners: Vec::new(), in_full: None };
    for own in &loops {
        findings.corners.extend(own.corners.iter().map(|corner| findings.points + corner + 1));
        findings.points += own.arcs.len();
    }
    let length = loops.iter().map(Contour::length).sum();
    let curves = loops
        .into_iter()
        .map(|own| Curve::within(own, tolerance).map_err(|error| context.explain(error)))
        .collect::<Result<_>>()?;
    let wire = Wire {
        curves,
        length,
        area: nesting.ok().map(|own| own.area),
        dimension: spec.curves[0].dimension(),
    };
    Ok((Body { bounds, tolerance, form: Form::Wire(wire) }, super::Findings::Contour(findings)))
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
    context.warnings.extend(gap_warning(contour, points));
    let area = if let Figure::Encloses(area) = figure { Some(area) } else { None };
    let curves = vec![curve.map_err(|error| context.explain(error))?];
    Ok(Body {
        bounds,
        tolerance,
        form: Form::Wire(Wire { curves, length, area, dimension: points.dimension() }),
    })
}

/// For points that are so far apart round a bend that no rule can tell the curve between them.
pub(super) fn gap_warning<V: Coordinates>(contour: &Contour<V>, points: &CurvePoints) -> Option<String> {
    let (arc, turn) = contour.widest_gap().filter(|_| !points.is_from_a_drawing())?;
    let [from, to] = [arc, arc + 1].map(|index| points.position(index));
    Some(format!(
        "the curve turns by {:.0} degrees between points {from} and {to}, which is too far for any rule to follow; add a point between them, or list them under `corners`",
        turn.to_degrees()
    ))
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
