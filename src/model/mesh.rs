//! An imported mesh and its figures.

use super::draft::Draft;
use super::report;
use crate::error::{Error, Result};
use crate::geometry::mesh::{Mesh, Topology, vector_area};
use crate::geometry::surface::Surface;
use std::sync::Arc;

pub fn build(mut mesh: Mesh, draft: &mut Draft) -> Result<()> {
    draft.set_bounds(mesh.bounds())?;
    let repairs = mesh.repair();
    if mesh.triangles.is_empty() {
        return Err(Error::new("no face of the mesh has any area", "check the file and its `units`"));
    }
    draft.set_bounds(mesh.bounds())?;
    draft.add_areas(mesh.area(), mesh.faces().map(|face| vector_area(face).z.max(0.0)).sum());
    match Topology::of(&mesh).map_err(Error::from) {
        Err(fault) => draft.warnings.push(format!("{}; {}", fault.message(), fault.remedy())),
        Ok(_) if repairs.closed => draft.figures.add("volume", report::volume(mesh.volume())),
        Ok(_) => {}
    }
    for (name, count) in [("faces_dropped", repairs.dropped), ("faces_turned", repairs.turned)]
        .into_iter()
        .filter(|repair| repair.1 > 0)
    {
        draft.figures.add(name, count);
    }
    let mesh = Arc::new(mesh);
    draft.facets = Some(mesh.clone());
    draft.surface = Some(Surface::Mesh(mesh));
    Ok(())
}
