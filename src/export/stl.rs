//! STL, binary and ASCII.

use super::stream::write_parts;
use super::{ExportOptions, Exporter, mesh_size, names, require_surfaces};
use crate::error::{Error, Result};
use crate::geometry::Vec3;
use crate::geometry::mesh::Mesh;
use crate::model::{Model, float_loss};
use nalgebra::Vector3;
use std::io::Write;

pub struct Stl;

impl Exporter for Stl {
    fn extension(&self) -> &str {
        "stl"
    }

    fn expected_size(&self, model: &Model, options: &ExportOptions) -> Option<u64> {
        Some(84 + mesh_size(model).1 * if options.ascii { 170 } else { 50 })
    }

    fn check(&self, model: &Model, _: &ExportOptions) -> Result<Vec<String>> {
        let mut warnings = require_surfaces(model, "STL")?;
        triangle_count(model)?;
        for shape in model.shapes().iter().filter(|shape| shape.facets.is_some()) {
            let loss = float_loss(
                (shape.bounds.min - model.float_origin)
                    .amax()
                    .max((shape.bounds.max - model.float_origin).amax()),
            );
            if loss > shape.tolerance() {
                let loss = model.units().show(loss);
                warnings.push(format!(
                    "32-bit numbers move `{}` by up to {loss}, more than its tolerance; .obj keeps it",
                    shape.name()
                ));
            }
        }
        Ok(warnings)
    }

    fn write(&self, model: &Model, options: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let origin = model.float_origin;
        // Many readers stop at the first `endsolid`, so all shapes share one, and some search for the
        // format's words without regard to lines, so the name has none of them.
        let name = names::without(model.shapes()[0].name(), " ", 60);
        let plain = name.is_ascii()
            && !["solid", "vertex", "normal", "facet"].iter().any(|word| name.to_lowercase().contains(word));
        let name = if plain { name.as_str() } else { "shellform" };
        if options.ascii {
            writeln!(out, "solid {name}")?;
        } else {
            let header =
                format!("shellform; units {}; origin {} {} {}", model.units(), origin.x, origin.y, origin.z);
            // Some readers print the header as a C string.
            write!(out, "{header:\0<80.79}")?;
            out.write_all(&triangle_count(model)?.to_le_bytes())?;
        }
        let format = if options.ascii { push_ascii } else { push_binary };
        for facets in model.shapes().iter().filter_map(|shape| shape.facets.as_ref()) {
            write_parts(out, facets.part_count(), |index, bytes| {
                format(&facets.part(index).mesh, origin, bytes)
            })?;
        }
        if options.ascii {
            writeln!(out, "endsolid {name}")?;
        }
        Ok(())
    }
}

fn triangle_count(model: &Model) -> Result<u32> {
    let count = mesh_size(model).1;
    count.try_into().map_err(|_| {
        Error::new(format!("STL cannot count {count} triangles"), "write the shapes to separate files")
    })
}

/// The normal and the three corners of each triangle. The normal is that of the rounded corners,
/// which is what readers check it against.
fn facets(mesh: &Mesh, origin: Vec3) -> impl Iterator<Item = [Vector3<f32>; 4]> {
    let vertices: Vec<Vector3<f32>> =
        mesh.vertices.iter().map(|vertex| (vertex - origin).map(|value| value as f32)).collect();
    mesh.triangles.iter().map(move |corners| {
        let [a, b, c] = corners.map(|corner| vertices[corner]);
        let side =
            |end: Vector3<f32>| [f64::from(end.x - a.x), f64::from(end.y - a.y), f64::from(end.z - a.z)];
        let (p, q) = (side(b), side(c));
        let (x, y, z) = (p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]);
        let scale = 1.0 / ((x * x + y * y + z * z).sqrt() + f64::MIN_POSITIVE);
        [Vector3::new((x * scale) as f32, (y * scale) as f32, (z * scale) as f32), a, b, c]
    })
}

fn push_binary(mesh: &Mesh, origin: Vec3, bytes: &mut Vec<u8>) {
    bytes.reserve(50 * mesh.triangles.len());
    for facet in facets(mesh, origin) {
        let mut record = [0; 50];
        for (index, field) in record.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            *field = facet[index / 3][index % 3].to_le_bytes();
        }
        bytes.extend_from_slice(&record);
    }
}

fn push_ascii(mesh: &Mesh, origin: Vec3, bytes: &mut Vec<u8>) {
    for facet in facets(mesh, origin) {
        for (lead, vector) in
            ["facet normal", "\n outer loop\n  vertex", "\n  vertex", "\n  vertex"].into_iter().zip(facet)
        {
            bytes.extend_from_slice(lead.as_bytes());
            for &value in &vector {
                bytes.push(b' ');
                bytes.extend_from_slice(zmij::Buffer::new().format(value + 0.0).as_bytes());
            }
        }
        bytes.extend_from_slice(b"\n endloop\nendfacet\n");
    }
}
