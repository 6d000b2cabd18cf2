//! A net of patches.

use crate::body::{Body, Role};
use crate::build::context::Context;
use crate::error::Result;
use crate::geometry::patch::{Net, Wireframe};
use crate::geometry::sheet;
use crate::limits;
use std::sync::Arc;

pub struct Findings {
    pub patches: usize,
    pub missing_nodes: usize,
}

pub(super) fn build(wireframe: Wireframe, context: &Context) -> Result<(Body, super::Findings)> {
    limits::NET_NODES.check(wireframe.heights.len() as f64, "use `kind: grid` for so many heights")?;
    let missing_nodes = wireframe.heights.iter().filter(|height| height.is_nan()).count();
    let net = Net::new(wireframe)?;
    let (bounds, findings) = (sheet::bounds(&net), Findings { patches: net.patches(), missing_nodes });
    let tolerance = context.tolerance_of_body(&bounds)?;
    let mut skin = super::roof(Arc::new(net), bounds.min, tolerance, context)?;
    skin.role = Role::HullSide;
    Ok((Body::of_skin(bounds, tolerance, skin), super::Findings::Net(findings)))
}
