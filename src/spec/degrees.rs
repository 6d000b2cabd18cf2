//! Longitude and latitude, as metres at the middle latitude.

use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::{Vec2, Vec3};
use crate::input::points::Points;
use crate::input::raster::Frame;
use crate::input::units::{Convention, Stated};
use crate::units::{Units, percent};

/// The most that a degree may vary in length over a site that is given one scale.
pub const MOST_SPREAD: f64 = 0.02;

/// For a conversion that the spec has not confirmed.
pub fn warning(subject: &str, spread: f64) -> String {
    // Rounded up, so that what is said is true.
    let error = percent((spread * 1.005).max(1e-6));
    format!(
        "its {subject} in degrees was converted to metres at its middle latitude, true to {error}; confirm with {{file: ..., degrees: true}}"
    )
}

/// The plan is in metres now, so whatever the spec says is of the heights.
pub fn plan_is_in_metres(stated: &mut [Stated; 2], convention: &mut Convention) {
    let metres = Stated::Known(Units::Metres.into());
    if matches!(stated[0], Stated::Unknown(_)) && stated[0] == stated[1] {
        stated[1] = metres.clone();
    }
    stated[0] = metres;
    if convention.given != [None; 2] {
        convention.given = [Some(Units::Metres.into()), convention.given[1].or(convention.given[0])];
    }
}

fn plan(point: &[f64]) -> Vec2 {
    Vec2::new(point[0], point[1])
}

fn plan_bounds(points: &Points) -> Bounds {
    Bounds::of(points.coordinates.chunks(points.dimension).map(|point| plan(point).push(0.0)))
}

/// Whether they are a speck far from the origin, and yet within the range of degrees.
pub fn seem_so(points: &Points) -> bool {
    /// In degrees: some tens of kilometres, or as metres less than any survey.
    const WIDEST: f64 = 0.3;
    let first = points.coordinates.get(..2).filter(|_| points.dimension == 3).map(|point| plan(point).abs());
    first.is_some_and(|first| first.max() <= 360.0 && first.min() <= 90.0 && first.max() > 10.0 * WIDEST)
        && plan_bounds(points).diagonal() < WIDEST
}

/// Puts their south-west corner at zero. Returns the greatest share by which a distance is off.
pub fn project(points: &mut Points) -> Result<f64> {
    let bounds = plan_bounds(points);
    let mut frame = Frame::upright([bounds.min.x, bounds.min.y], [1.0; 2]);
    let spread = frame.project(bounds.size().xy());
    let is_on_earth = |corner: Vec3| corner.x.abs() <= 360.0 && corner.y.abs() <= 90.0;
    if !(is_on_earth(bounds.min) && is_on_earth(bounds.max)) {
        return Err(Error::data(
            "the points are out of range for longitude and latitude",
            "check their `columns`, or say `degrees: false`",
        ));
    }
    if spread > MOST_SPREAD || bounds.size().x > 180.0 {
        return Err(Error::data(
            "the points are in degrees, and span too much for one scale",
            "project them first, to UTM say, with `ogr2ogr -t_srs`",
        ));
    }
    for point in points.coordinates.chunks_mut(points.dimension) {
        let metres = (plan(point) - bounds.min.xy()).component_mul(&frame.step);
        point[..2].copy_from_slice(metres.as_slice());
    }
    Ok(spread)
}
