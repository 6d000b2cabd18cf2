//! A net of patches and its figures.

use super::draft::Draft;
use crate::error::Result;
use crate::geometry::patch::{Net, Wireframe};
use crate::geometry::sheet;
use std::sync::Arc;

pub fn build(wireframe: Wireframe, draft: &mut Draft) -> Result<()> {
    let missing = wireframe.heights.iter().filter(|height| height.is_nan()).count();
    crate::limits::NET_NODES.check(wireframe.heights.len() as f64, "use `kind: grid` for so many heights")?;
    let net = Arc::new(Net::new(wireframe)?);
    draft.set_bounds(sheet::bounds(&*net))?;
    let apex = draft.bounds.min;
    let measures = draft.set_sheet_beside(net.clone(), || sheet::measure(&*net, apex))?;
    draft.add_areas(measures.area, measures.plan_area);
    draft.figures.add("patches", net.patches());
    draft.figures.add("missing_nodes", missing);
    Ok(())
}
