//! A net of patches and its figures.

use super::draft::Draft;
use crate::error::Result;
use crate::geometry::patch::{Net, Wireframe};
use crate::geometry::sheet;
use std::sync::Arc;

pub fn build(wireframe: Wireframe, draft: &mut Draft) -> Result<()> {
    let missing = wireframe.heights.iter().filter(|height| height.is_nan()).count();
    crate::limits::NET_NODES.check(wireframe.heights.len() as f64, "use `kind: grid` for so many heights")?;
    let net = Net::new(wireframe)?;
    draft.set_bounds(sheet::bounds(&net))?;
    let measures = sheet::measure(&net, draft.bounds.min);
    draft.add_areas(measures.area, measures.plan_area);
    draft.figures.add("patches", net.patches());
    draft.figures.add("missing_nodes", missing);
    draft.set_sheet(Arc::new(net))
}
