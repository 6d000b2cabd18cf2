//! A height grid.

use crate::body::{Body, Measures, Skin};
use crate::build::context::Context;
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::grid::{Outline, TrimmedGrid};
use crate::geometry::surface::Surface;
use crate::spec::grid::GridSpec;
use std::sync::Arc;

pub struct Findings {
    pub area_error: f64,
    pub cells: usize,
    pub missing_nodes: usize,
    pub extended_nodes: usize,
}

pub(super) fn build(spec: GridSpec, context: &mut Context) -> Result<(Body, super::Findings)> {
    let GridSpec { grid, outline, holes } = spec;
    // The true bounds come only with the cut. These lie within them, so their default tolerance is safe.
    let plan = Bounds::of_plan(grid.corners());
    let plan =
        outline.as_ref().map(Outline::bounds).filter(|own| own.diagonal() < plan.diagonal()).unwrap_or(plan);
    let has_outline = outline.is_some();
    let trimmed = TrimmedGrid::new(grid, outline, holes, context.tolerance_within(&plan));
    let trimmed = Arc::new(trimmed.map_err(|error| context.explain(error))?);
    let bounds = trimmed.bounds();
    let tolerance = context.tolerance_of_body(&bounds)?;
    if trimmed.overhangs {
        context.warn("the outline reaches beyond the grid, and only the part over the grid counts; check `origin` and `step`");
    }
    if has_outline && trimmed.gaps > 0 {
        let gaps = trimmed.gaps;
        context.warn(format!("cells left out within the outline for a missing height: {gaps}; fill the heights in, or add `holes`"));
    }
    let findings = Findings {
        area_error: trimmed.area_error(),
        cells: trimmed.cells(),
        missing_nodes: trimmed.missing_nodes,
        extended_nodes: trimmed.extended_nodes,
    };
    let measures = Measures { area: trimmed.area(), plan_area: trimmed.plan_area(), volume: None };
    let facets = Arc::new(trimmed.facets());
    let skin = Skin::new(Surface::Grid(trimmed), facets, Vec::new(), measures);
    Ok((Body::of_skin(bounds, tolerance, skin), super::Findings::Grid(findings)))
}
