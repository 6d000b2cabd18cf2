//! A patch and its figures.

use super::draft::Draft;
use super::report::{self, Record, Unit, Value};
use crate::error::{Error, Result};
use crate::geometry::patch::{Blended, Published, facing_up};
use crate::geometry::sheet;
use crate::spec::patch::PatchSpec;
use crate::units::significant;

pub fn build(spec: &PatchSpec, draft: &mut Draft) -> Result<()> {
    let corners = &spec.corners;
    let locate = |error: crate::geometry::error::GeometryError| {
        let place = &spec.places[error.culprit().unwrap_or(0)];
        Error::from(error).at(place)
    };
    let mut coefficients = None;
    let ((miss, slope_error), surface) = if spec.published {
        let patch = Published::new(corners).map_err(locate)?;
        let named = patch
            .coefficients()
            .map(|(name, value, power)| (name, Value::Number(value, Unit::Length(power))));
        coefficients = Some(Record(named.into()));
        (patch.misses(corners), facing_up(patch, corners)?)
    } else {
        let patch = Blended::new(corners).map_err(locate)?;
        (patch.misses(corners), facing_up(patch, corners)?)
    };
    draft.set_bounds(sheet::bounds(&*surface))?;
    let measures = sheet::measure(&*surface, corners[0].point);
    draft.add_areas(measures.area, measures.plan_area);
    draft.figures.add("corner_miss", report::length(miss));
    draft.figures.add("slope_error", report::angle(slope_error));
    coefficients.into_iter().for_each(|record| draft.figures.add("coefficients", record));
    if spec.published && (miss > draft.tolerance() || slope_error > 0.1f64.to_radians()) {
        draft.warnings.push(format!(
            "the corners have twist, so the published patch misses corner 4 by {} and a tangent plane by {} degrees; `method: blended` meets both",
            draft.units.show(miss),
            significant(slope_error.to_degrees(), 3)
        ));
    }
    draft.set_sheet(surface)
}
