//! Grids given as a list of nodes, in any order and with gaps.

use super::{Frame, Raster, room_for};
use crate::error::{Error, Result};
use crate::input::points::Points;

/// Of their range: the rounding of 32-bit coordinates.
const SAME_VALUE: f64 = 1e-7;
/// Of a step. Rounded coordinates miss their node by less, and scattered points by more.
const OFF_STEP: f64 = 0.02;

/// The first value, the step and the count of the even series that `values` all lie on.
fn axis(values: impl Iterator<Item = f64>) -> Option<(f64, f64, f64)> {
    let mut values: Vec<f64> = values.collect();
    values.sort_unstable_by(f64::total_cmp);
    let (first, span) = (*values.first()?, values.last()? - values.first()?);
    values.dedup_by(|later, earlier| *later - *earlier < SAME_VALUE * span);
    let least = values.windows(2).map(|pair| pair[1] - pair[0]).min_by(f64::total_cmp)?;
    // Counting gap by gap keeps the rounding of typed coordinates from adding up.
    let steps: f64 = values.windows(2).map(|pair| ((pair[1] - pair[0]) / least).round()).sum();
    let step = span / steps;
    let on_step = |value: &f64| ((value - first) / step - ((value - first) / step).round()).abs() < OFF_STEP;
    (span > 0.0 && values.iter().all(on_step)).then_some((first, step, steps + 1.0))
}

/// Fails unless the points fill at least `least_share` of a regular grid.
pub fn from_points(points: &Points, least_share: f64) -> Result<Raster> {
    let irregular = || {
        let remedy = "for a surface through scattered points use `kind: mesh` with `points`; for an uneven wireframe, `kind: net`";
        Error::data("the x and y of these points do not lie on a regular grid", remedy).at(&points.place(0))
    };
    let [Some(x), Some(y)] = [0, 1].map(|k| axis(points.coordinates.iter().skip(k).step_by(3).copied()))
    else {
        return Err(irregular());
    };
    if (points.count() as f64) < least_share * x.2 * y.2 {
        return Err(irregular());
    }
    let mut heights: Vec<f64> = room_for([x.2, y.2]).map_err(|error| error.at(&points.place(0)))?;
    heights.fill(f64::NAN);
    for (index, point) in points.coordinates.chunks(3).enumerate().filter(|(_, point)| !point[2].is_nan()) {
        let node = &mut heights[((point[1] - y.0) / y.1).round() as usize * x.2 as usize
            + ((point[0] - x.0) / x.1).round() as usize];
        if !node.is_nan() && *node != point[2] {
            let message =
                format!("the node ({}, {}) has two heights, {node} and {}", point[0], point[1], point[2]);
            return Err(Error::data(message, "remove one of the two rows").at(&points.place(index)));
        }
        *node = point[2];
    }
    let reading = crate::input::Reading { format: "XYZ list", ..points.reading.clone() };
    Ok(Raster::new(x.2 as usize, heights, Some(Frame::upright([x.0, y.0], [x.1, y.1])), reading))
}
