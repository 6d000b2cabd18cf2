//! A file for each kind, which makes its body and says what only that kind has to report.

pub mod contour;
pub mod grid;
pub mod loft;
mod membrane;
pub mod mesh;
pub mod net;
pub mod patch;
pub mod revolved;
mod scattered;
pub mod shell;
mod tube;

use super::context::Context;
use crate::body::{Body, Measures, Skin};
use crate::error::Result;
use crate::geometry::Vec3;
use crate::geometry::sheet::{self, Sheet};
use crate::geometry::surface::Surface;
use crate::inspection::Inspection;
use crate::inspection::settlement::Settlement;
use crate::membrane::tapes::Survey;
use crate::parallel;
use crate::spec::mesh::{MeshSpec, Source};
use crate::spec::shape::Geometry;
use std::sync::Arc;

/// For the report alone. Whatever a later step needs belongs in the body.
pub enum Findings {
    Contour(contour::Findings),
    Shell(Box<shell::Findings>),
    Loft(loft::Findings),
    Patch(Box<patch::Findings>),
    Net(net::Findings),
    Grid(grid::Findings),
    Revolved(revolved::Findings),
    /// Of its tapes, if it has any. Its solved state is in its body.
    Membrane(Option<Survey>),
    Mesh(mesh::Findings),
}

pub struct Built {
    pub body: Body,
    pub findings: Findings,
    pub inspection: Option<Inspection>,
    pub settlement: Option<Settlement>,
}

pub(super) fn build(geometry: Geometry, context: &mut Context) -> Result<Built> {
    let (body, findings) = match geometry {
        Geometry::Shell(spec) => return shell::build(&spec, context),
        Geometry::Contour(spec) => contour::build(&spec, context)?,
        Geometry::Loft(spec) => loft::build(&spec, context)?,
        Geometry::Patch(spec) => patch::build(&spec, context)?,
        Geometry::Net(wireframe) => net::build(wireframe, context)?,
        Geometry::Grid(spec) => grid::build(spec, context)?,
        Geometry::Revolved(spec) => revolved::build(&spec, context)?,
        Geometry::Membrane(spec) => membrane::build(&spec, context)?,
        Geometry::Mesh(MeshSpec { source: Source::Faces(mesh, parts), ignored }) => {
            mesh::build(mesh, parts, &ignored, context)?
        }
        Geometry::Mesh(MeshSpec { source: Source::Scattered(spec), ignored }) => {
            scattered::build(&spec, &ignored, context)?
        }
    };
    Ok(Built { body, findings, inspection: None, settlement: None })
}

/// The skin of a sheet that is a height over the plan, meshed within `tolerance` while it is measured.
fn roof(sheet: Arc<dyn Sheet>, apex: Vec3, tolerance: f64, context: &Context) -> Result<Skin> {
    let (mesh, measured) =
        parallel::join(|| sheet::tessellate(&*sheet, tolerance), || sheet::measure(&*sheet, apex));
    let (mesh, parameters) = mesh.map_err(|error| context.explain(error))?;
    let measures = Measures { area: measured.area, plan_area: measured.plan_area, volume: None };
    Ok(Skin::new(Surface::Sheet(sheet), Arc::new(mesh), parameters, measures))
}
