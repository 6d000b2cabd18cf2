//! A form-found membrane and its figures.

use super::draft::Draft;
use super::report::{self, Record, Unit, Value};
use crate::error::{Blame, Result};
use crate::fem::Meshing;
use crate::geometry::Vec3;
use crate::geometry::mesh::vector_area;
use crate::geometry::polygon;
use crate::geometry::surface::Surface;
use crate::membrane::Outer;
use crate::spec::fem::MeshingSpec;
use crate::spec::membrane::MembraneSpec;
use crate::units::Units;
use std::sync::Arc;

pub fn build(spec: &MembraneSpec, meshing: Option<&MeshingSpec>, draft: &mut Draft) -> Result<()> {
    let (rigging, usual) = (&spec.rigging, spec.rigging.usual_size());
    // The usual mesh keeps within the default tolerance, about a hundredth of its size. A finer size or
    // tolerance refines the solution; a coarser size only thins what is written.
    let for_tolerance =
        draft.asked_tolerance.as_ref().map_or(usual, |asked| (100.0 * asked.0 * usual).sqrt());
    let asked = if let Some(MeshingSpec::Elements(Meshing { size, .. })) = meshing { *size } else { None };
    let membrane = rigging.solve(usual.min(for_tolerance).min(asked.unwrap_or(usual))).at(&spec.place)?;
    let (mesh, forces) = (Arc::new(membrane.mesh), membrane.forces);
    draft.set_bounds(mesh.bounds())?;
    let footprint = |path: &Vec<usize>| {
        polygon::signed_area(&path.iter().map(|&vertex| mesh.vertices[vertex].xy()).collect::<Vec<_>>())
    };
    let (net, upward) = (
        mesh.border_loops().iter().map(footprint).sum::<f64>(),
        mesh.faces().map(|face| vector_area(face).z.max(0.0)).sum::<f64>(),
    );
    draft.add_areas(mesh.area(), upward.max(net.abs()));
    let cable = |&(edge, length, force): &(usize, f64, f64)| {
        let ends = report::list([edge + 1, (edge + 1) % forces.anchors.len() + 1]);
        Record::default()
            .with("anchors", ends)
            .with("length", report::length(length))
            .with("force", Value::Number(force, Unit::Newtons))
    };
    draft.figures.add("cables", report::list(forces.cables.iter().map(cable)));
    let mut supports: Vec<(String, Vec3)> = match &rigging.outer {
        Outer::Anchors(anchors) => anchors
            .iter()
            .enumerate()
            .map(|(index, anchor)| (format!("anchor {}", index + 1), anchor.0))
            .collect(),
        Outer::Base(base) => vec![("base".into(), base.centre)],
    };
    supports.extend(
        rigging.rings.iter().enumerate().map(|(index, ring)| (format!("ring {}", index + 1), ring.centre)),
    );
    let support = |((name, point), force): (&(String, Vec3), &Vec3)| {
        let record = Record::default().with("name", name.as_str()).with("point", report::point(*point));
        record
            .with("force", Value::Vector(force.as_slice().into(), Unit::Newtons))
            .with("size", Value::Number(force.norm(), Unit::Newtons))
    };
    draft.figures.add(
        "anchors",
        report::list(supports.iter().zip(forces.anchors.iter().chain(&forces.circles)).map(support)),
    );
    let per_metre = Units::Metres.factor_to(draft.units);
    for (name, range) in ["warp_stress", "weft_stress"].into_iter().zip(forces.stress_ranges) {
        draft.figures.add(
            name,
            report::list(range.map(|stress| Value::Number(stress * per_metre, Unit::NewtonsPerMetre))),
        );
    }
    draft.figures.add("loads", "prestress alone, with no wind, snow or weight");
    draft.figures.add("iterations", membrane.iterations);
    if forces.stress_ranges.iter().any(|range| range[0] <= 0.0) {
        draft.warnings.push(
            "part of the fabric goes slack, so it will wrinkle there; make warp and weft more alike".into(),
        );
    }
    draft.facets = Some(mesh.clone());
    draft.surface = Some(Surface::Mesh(mesh));
    Ok(())
}
