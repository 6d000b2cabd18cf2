//! A tent of revolution and its figures.

use super::contour::forced_corners;
use super::draft::Draft;
use super::report;
use crate::error::{Blame, Place, Result};
use crate::geometry::Vec3;
use crate::geometry::bounds::Bounds;
use crate::geometry::revolved::Revolved;
use crate::spec::curve::in_space;
use crate::spec::revolved::{Profile, RevolvedSpec};
use std::sync::Arc;

pub fn build(spec: &RevolvedSpec, draft: &mut Draft) -> Result<()> {
    let tent = match &spec.profile {
        Profile::Parabola { radius, height, top_radius } => {
            Revolved::parabola(*radius, *height, *top_radius)?
        }
        Profile::Points(curve, rule) => {
            let profile = curve.contour(*rule, in_space)?;
            draft.warnings.extend(forced_corners(&profile, curve));
            Revolved::new(profile).map_err(|error| curve.locate(error))?
        }
    };
    let (radius, (low, high)) = (tent.profile.range(0).1, tent.profile.range(1));
    draft
        .set_bounds(Bounds { min: Vec3::new(-radius, -radius, low), max: Vec3::new(radius, radius, high) })?;
    draft.add_areas(tent.area(), tent.plan_area());
    draft.figures.add("volume", report::volume(tent.volume()));
    draft.add_contour(tent.profile.map(|point| Vec3::new(point.x, 0.0, point.y)))?;
    let tent = Arc::new(tent);
    let papers_areas = |(step, place): &(f64, Place)| {
        let areas = tent.roof().and_then(|roof| Ok((roof.frustum_area(*step)?, roof.grid_area(*step)?)));
        areas.at(place)
    };
    if let Some(areas) = draft.set_sheet_beside(tent.clone(), || spec.step.as_ref().map(papers_areas))? {
        let (frustums, grid) = areas?;
        draft.figures.add("frustum_area", report::area(frustums));
        draft.figures.add("grid_area", report::area(grid));
    }
    Ok(())
}
