//! A height grid and its figures.

use super::draft::Draft;
use super::report;
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::grid::TrimmedGrid;
use crate::geometry::surface::Surface;
use crate::spec::grid::GridSpec;
use std::sync::Arc;

pub fn build(spec: GridSpec, draft: &mut Draft) -> Result<()> {
    let GridSpec { grid, outline, holes } = spec;
    // The true bounds come only with the cut. These lie within them, so their default tolerance is safe.
    draft.bounds = Bounds::of_plan([grid.origin, grid.in_plan(grid.extent())]);
    if let Some(outline) = outline
        .as_ref()
        .map(|outline| outline.bounds())
        .filter(|own| own.diagonal() < draft.bounds.diagonal())
    {
        draft.bounds = outline;
    }
    let has_outline = outline.is_some();
    let surface =
        Arc::new(draft.with_tolerance(|tolerance| TrimmedGrid::new(grid, outline, holes, tolerance))?);
    draft.set_bounds(surface.bounds())?;
    draft.add_areas(surface.area(), surface.plan_area());
    draft.figures.add("area_error", report::area(surface.area_error()));
    draft.figures.add("cells", surface.cells());
    draft.figures.add("missing_nodes", surface.missing_nodes);
    if surface.extended_nodes > 0 {
        draft.figures.add("extended_nodes", surface.extended_nodes);
    }
    if surface.overhangs {
        draft.warnings.push("the outline reaches beyond the grid, and only the part over the grid counts; check `origin` and `step`".into());
    }
    if has_outline && surface.gaps > 0 {
        let gaps = surface.gaps;
        draft.warnings.push(format!("cells left out within the outline for a missing height: {gaps}; fill the heights in, or add `holes`"));
    }
    draft.facets = Some(Arc::new(surface.facets()));
    draft.surface = Some(Surface::Grid(surface));
    Ok(())
}
