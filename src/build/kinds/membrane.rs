//! A form-found membrane.

use super::Findings;
use crate::body::{Body, Measures, Role, Skin};
use crate::build::context::Context;
use crate::error::{Blame, Result};
use crate::geometry::mesh::Mesh;
use crate::geometry::{Vec3, polygon};
use crate::membrane::{Membrane, Reaction};
use crate::spec::fabric;
use crate::spec::membrane::MembraneSpec;
use std::sync::Arc;

/// The usual mesh keeps within the default tolerance, which is about a hundredth of a triangle's side.
const SIDES_PER_TOLERANCE: f64 = 100.0;

pub(super) fn build(spec: &MembraneSpec, context: &mut Context) -> Result<(Body, Findings)> {
    // A finer size or tolerance refines the solution; a coarser size only thins what is written.
    let usual = spec.rigging.usual_size();
    let for_tolerance = context.asked_tolerance().map(|asked| (SIDES_PER_TOLERANCE * asked * usual).sqrt());
    let size = for_tolerance.into_iter().chain(context.element_size).fold(usual, f64::min);
    let membrane = Arc::new(spec.rigging.solve_set_back(&spec.setbacks, size).at(&spec.place)?);
    let forces = membrane.forces.cables.iter().map(|cable| cable.force);
    fabric::check_cables(forces, &spec.rigging.cable_stiffness)?;
    let (mesh, bounds) = (membrane.mesh.clone(), membrane.mesh.bounds());
    let tolerance = context.tolerance_of_body(&bounds)?;
    if membrane.forces.stress_ranges.iter().any(|range| range[0] <= 0.0) {
        context
            .warn("part of the fabric goes slack, so it will wrinkle there; make warp and weft more alike");
    }
    for arch in &membrane.free_arches {
        context.warn(format!("arch {} ends within the fabric, which cannot hang from a point, so the shape there is not true; run it to an edge, or add arches from that end to the corners", arch + 1));
    }
    for index in covered_fixings(&membrane) {
        context.warn(format!("the pull at corner {} leads away from the cloth, so its post stands under or over the cloth in plan, where it may touch; check its clearance, or give it a setback of 0", membrane.rigging.name_of(index)));
    }
    let measures = Measures {
        area: mesh.area(),
        plan_area: mesh.upward_area().max(within_borders(&mesh)),
        volume: None,
    };
    let mut skin = Skin::of_mesh(mesh, measures);
    skin.role = Role::Fabric(membrane);
    Ok((Body::of_skin(bounds, tolerance, skin), Findings::Membrane(spec.survey.clone())))
}

/// The anchors whose corner stands back so that the cloth covers their post, as at the inside corner of an L.
fn covered_fixings(membrane: &Membrane) -> Vec<usize> {
    let is_covered = |own: &Reaction| {
        let holds = |face: [Vec3; 3]| polygon::contains(&face.map(|corner| corner.xy()), own.point.xy());
        own.corner.is_some_and(|corner| corner != own.point) && membrane.mesh.faces().any(holds)
    };
    membrane.forces.reactions.iter().enumerate().filter(|own| is_covered(own.1)).map(|own| own.0).collect()
}

/// The area in plan between the borders.
fn within_borders(mesh: &Mesh) -> f64 {
    let plan = |path: &Vec<usize>| path.iter().map(|&vertex| mesh.vertices[vertex].xy()).collect::<Vec<_>>();
    mesh.border_loops().iter().map(|path| polygon::signed_area(&plan(path))).sum::<f64>().abs()
}
