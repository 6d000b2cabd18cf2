//! An imported mesh.

use crate::body::{Body, Measures, Skin};
use crate::build::context::Context;
use crate::error::{Error, Result};
use crate::geometry::mesh::{Mesh, Topology};
use std::sync::Arc;

pub struct Findings {
    pub faces_dropped: usize,
    pub faces_turned: usize,
}

pub(super) fn build(mut mesh: Mesh, context: &mut Context) -> Result<(Body, super::Findings)> {
    // The repair would join all the vertices of a mesh that is too small.
    context.tolerance_of_body(&mesh.bounds())?;
    let repairs = mesh.repair();
    if mesh.triangles.is_empty() {
        return Err(Error::geometry("no face of the mesh has any area", "check the file and its `units`"));
    }
    let bounds = mesh.bounds();
    let tolerance = context.tolerance_of_body(&bounds)?;
    let fault = Topology::of(&mesh).err().map(Error::from);
    if let Some(fault) = &fault {
        context.warn(format!("{}; {}", fault.message(), fault.remedy()));
    }
    let volume = (fault.is_none() && repairs.closed).then(|| mesh.volume());
    let measures = Measures { area: mesh.area(), plan_area: mesh.upward_area(), volume };
    let findings = Findings { faces_dropped: repairs.dropped, faces_turned: repairs.turned };
    Ok((
        Body::of_skin(bounds, tolerance, Skin::of_mesh(Arc::new(mesh), measures)),
        super::Findings::Mesh(findings),
    ))
}
