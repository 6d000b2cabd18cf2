//! A shell and its figures.

use super::draft::Draft;
use super::report;
use crate::error::Result;
use crate::geometry::shell::{Shell, add_cap};
use crate::geometry::surface::Surface;
use crate::geometry::{largest, sheet};
use crate::spec::curve::{CurvePoints, in_space};
use crate::spec::shell::ShellSpec;
use std::sync::Arc;

pub fn build(spec: &ShellSpec, draft: &mut Draft) -> Result<()> {
    let contour = |(index, ring): (usize, &CurvePoints)| {
        ring.contour(spec.rule, in_space).map_err(|error| error.within(&format!("ring {}", index + 1)))
    };
    let contours = spec.rings.iter().enumerate().map(contour).collect::<Result<Vec<_>>>()?;
    let shell = Shell::new(contours, spec.rule).map_err(|error| match error.item() {
        Some(ring) => spec.rings[ring].locate(error.about_item(0)),
        None => error,
    })?;
    draft.set_bounds(sheet::bounds(&shell))?;
    let apex = draft.bounds.centre();
    let wall = sheet::measure(&shell, apex);
    let [bottom, top] = shell.ends().map(|ring| ring.cap(apex));
    let cap_area: f64 =
        [bottom, top].iter().zip(spec.caps).filter(|(_, capped)| *capped).map(|(cap, _)| cap.0).sum();
    draft.add_areas(
        wall.area + cap_area,
        largest(shell.rings.iter().map(|ring| ring.contour.signed_plan_area())),
    );
    draft.figures.add("wall_area", report::area(wall.area));
    draft.figures.add("volume", report::volume(wall.cone_volume + top.1 - bottom.1));
    draft.figures.add("rings", shell.rings.len());
    draft.figures.add("matched_by", if shell.matched_by_length { "length" } else { "direction" });
    if !shell.creases.is_empty() {
        draft.figures.add("creases", report::list(shell.creases.iter().map(|ring| ring + 1)));
    }

    let mut mesh = draft.with_tolerance(|tolerance| sheet::tessellate(&shell, tolerance))?;
    // Vertices are numbered from the bottom up, and so are the two borders.
    for ((path, ring), capped) in mesh.border_loops().iter().zip(shell.ends()).zip(spec.caps) {
        if capped {
            add_cap(&mut mesh, path, (!shell.matched_by_length).then_some(ring.centre))?;
        }
    }
    draft.facets = Some(Arc::new(mesh));
    draft.has_borders = true;
    shell.rings.iter().try_for_each(|ring| draft.add_contour(ring.contour.clone()))?;
    draft.surface = Some(Surface::Sheet(Arc::new(shell)));
    Ok(())
}
