//! A tent of revolution.

use super::contour::{gap_warning, warn_of_forced_corners};
use crate::body::{Body, Curve, Measures, Skin};
use crate::build::context::Context;
use crate::error::{Blame, Place, Result};
use crate::geometry::bounds::Bounds;

use crate::geometry::revolved::Revolved;
use crate::geometry::shell::swollen_cylinders;
use crate::geometry::surface::Surface;
use crate::geometry::{Vec3, sheet};
use crate::parallel;
use crate::spec::curve::in_space;
use crate::spec::revolved::{Profile, RevolvedSpec};
use std::sync::Arc;

pub struct Findings {
    /// If a step was given.
    pub sums: Option<UdlerSums>,
}

/// The two approximate areas of Udler's paper.
pub struct UdlerSums {
    pub frustum_area: f64,
    pub grid_area: f64,
}

pub(super) fn build(spec: &RevolvedSpec, context: &mut Context) -> Result<(Body, super::Findings)> {
    let tent = match &spec.profile {
        Profile::Parabola { radius, height, top_radius } => {
            Revolved::parabola(*radius, *height, *top_radius)?
        }
        Profile::Points(points, rule) => {
            let profile = points.contour(*rule, in_space)?;
            warn_of_forced_corners(&profile, points, context);
            context.warnings.extend(gap_warning(&profile, points));
            for span in
                swollen_cylinders(&profile).into_iter().filter(|_| !rule.is_published() && !points.is_drawn())
            {
                let [from, to] = [span, span + 1].map(|index| points.position(index));
                let (low, high) = profile.arcs[span].range(0);
                let by = context.units.show(high - low);
                context.warn(format!("points {from} and {to} are at one radius, and the profile curves between them by {by}; for a straight wall, add them to `corners`, and for a curved one a point between them"));
            }
            Revolved::new(profile).map_err(|error| points.locate(error))?
        }
    };
    let tent = if context.has_deck { tent.facing_out() } else { tent };
    let (radius, (low, high)) = (tent.profile.range(0).1, tent.profile.range(1));
    let bounds = Bounds { min: Vec3::new(-radius, -radius, low), max: Vec3::new(radius, radius, high) };
    let tolerance = context.tolerance_of_body(&bounds)?;
    let meridian = tent.profile.map(|point| Vec3::new(point.x, 0.0, point.y));
    let meridian = Curve::within(meridian, tolerance).map_err(|error| context.explain(error))?;
    let (mesh, sums) = parallel::join(
        || sheet::tessellate(&tent, tolerance),
        || spec.step.as_ref().map(|step| sums(&tent, step)).transpose(),
    );
    let (mesh, parameters) = mesh.map_err(|error| context.explain(error))?;
    let measures = Measures { area: tent.area(), plan_area: tent.plan_area(), volume: Some(tent.volume()) };
    let mut skin = Skin::new(Surface::Sheet(Arc::new(tent)), Arc::new(mesh), parameters, measures);
    skin.guides.curves.push(meridian);
    Ok((Body::of_skin(bounds, tolerance, skin), super::Findings::Revolved(Findings { sums: sums? })))
}

fn sums(tent: &Revolved, (step, place): &(f64, Place)) -> Result<UdlerSums> {
    let roof = tent.roof().at(place)?;
    Ok(UdlerSums {
        frustum_area: roof.frustum_area(*step).at(place)?,
        grid_area: roof.grid_area(*step).at(place)?,
    })
}
