//! Builds a shape where it is drawn, and takes it to where it is placed.

use super::context::Context;
use super::kinds::{self, Built, Findings};
use crate::body::{Form, Skin};
use crate::error::Place;
use crate::error::{Blame, Result};
use crate::geometry::placement::Placement;
use crate::geometry::surface::Surface;
use crate::spec::fem::MeshingSpec;
use crate::spec::grid::GridSpec;
use crate::spec::shape::Geometry;
use std::sync::Arc;

/// A grid that is tipped over is a mesh from then on, so it is thinned here, and `meshing` is then spent.
pub(super) fn build(
    geometry: Geometry,
    placement: &Placement,
    meshing: &mut Option<(MeshingSpec, Place)>,
    context: &mut Context,
) -> Result<Built> {
    let geometry = match geometry {
        own if placement.is_none() => return kinds::build(own, context),
        Geometry::Grid(GridSpec { grid, outline, holes }) if placement.is_upright() => {
            let (outline, holes) = (
                outline.map(|own| own.placed(placement)),
                holes.iter().map(|own| own.placed(placement)).collect(),
            );
            return kinds::build(
                Geometry::Grid(GridSpec { grid: grid.placed(placement), outline, holes }),
                context,
            );
        }
        own => own,
    };
    let mut built = context.at_scale(placement.scale, |context| kinds::build(geometry, context))?;
    if let Form::Skin(skin) = &mut built.body.form
        && let Surface::Grid(grid) = &skin.surface
    {
        let mesh = match meshing.take_if(|own| matches!(own.0, MeshingSpec::MaxError(_))) {
            Some((MeshingSpec::MaxError(error), place)) => {
                grid.thinned(error / placement.scale).at(&place)?
            }
            _ => {
                crate::limits::TRIANGLES
                    .check(skin.facets.triangle_count() as f64, "thin the grid with `meshing.max_error`")?;
                skin.facets.to_mesh()
            }
        };

        **skin = Skin::of_mesh(Arc::new(mesh), skin.measures);
    }
    let body = built.body.placed(placement);
    context.tolerance_of_body(&body.bounds)?;
    let mut built = Built { body, ..built };
    place_findings(&mut built, placement, context);
    Ok(built)
}

fn place_findings(built: &mut Built, placement: &Placement, context: &mut Context) {
    let (scale, square) = (placement.scale, placement.scale.powi(2));
    match &mut built.findings {
        Findings::Contour(own) => {
            own.in_full = own.in_full.as_ref().map(|contour| {
                contour.map(|point| {
                    let mut placed = point * scale;
                    placed
                        .fixed_rows_mut::<3>(0)
                        .copy_from(&placement.point(&point.fixed_rows::<3>(0).into()));
                    placed
                })
            })
        }
        Findings::Grid(own) => own.area_error *= square,
        Findings::Patch(own) => own.misses.corner *= scale,
        Findings::Loft(own) => own.scale(scale),
        Findings::Revolved(own) => own.sums.iter_mut().for_each(|sums| {
            (sums.frustum_area, sums.grid_area) = (sums.frustum_area * square, sums.grid_area * square)
        }),
        // A tank that is only moved and turned is still the one that was inspected.
        Findings::Shell(_) if placement.is_upright() && scale == 1.0 => {
            built.settlement.iter_mut().for_each(|own| own.sinking.back = placement.inverse())
        }
        Findings::Shell(own) => {
            if own.is_surveyed || built.settlement.is_some() {
                context.warn("a tank that is scaled or tipped over gets no checks, settlement or capacity; leave out `place` for those");
            }
            own.forget_tank(scale);
            (built.inspection, built.settlement) = (None, None);
        }
        Findings::Net(_) | Findings::Membrane(_) | Findings::Mesh(_) => {}
    }
}
