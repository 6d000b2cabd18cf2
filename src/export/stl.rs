//! STL, binary and ASCII.

use super::stream::write_parts;
use super::{ExportOptions, Exporter, mesh_size, names, require_surfaces};
use crate::build::precision::float_loss;
use crate::error::{Error, Result};
use crate::geometry::Vec3;
use crate::geometry::mesh::Mesh;
use crate::model::Model;
use std::io::Write;

pub struct Stl;

impl Exporter for Stl {
    fn extension(&self) -> &str {
        "stl"
    }

    fn expected_size(&self, model: &Model, options: &ExportOptions) -> Option<u64> {
        Some(84 + mesh_size(model).1 * if options.ascii { 170 } else { 50 })
    }

    fn check(&self, model: &Model, options: &ExportOptions) -> Result<Vec<String>> {
        let mut warnings = require_surfaces(model, options, "STL")?;
        triangle_count(model)?;
        for shape in model.shapes().iter().filter(|shape| shape.is_surface()) {
            let loss = float_loss(
                (shape.results.bounds().min - model.float_origin())
                    .amax()
                    .max((shape.results.bounds().max - model.float_origin()).amax()),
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
        let origin = model.float_origin();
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
        for facets in model.shapes().iter().filter_map(|shape| shape.results.facets()) {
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
        Error::format(format!("STL cannot count {count} triangles"), "write the shapes to separate files")
    })
}

type Single = [f32; 3];

fn rounded(mesh: &Mesh, origin: Vec3) -> Vec<Single> {
    mesh.vertices.iter().map(|vertex| [0, 1, 2].map(|axis| (vertex[axis] - origin[axis]) as f32)).collect()
}

/// The normal and the three corners of a triangle. The normal is that of the rounded corners,
/// which is what readers check it against.
#[inline(always)]
fn facet(vertices: &[Single], corners: &[usize; 3]) -> [Single; 4] {
    let (a, b, c) = (vertices[corners[0]], vertices[corners[1]], vertices[corners[2]]);
    let side = |end: Single| [f64::from(end[0] - a[0]), f64::from(end[1] - a[1]), f64::from(end[2] - a[2])];
    let (p, q) = (side(b), side(c));
    let (x, y, z) = (p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]);
    let scale = 1.0 / ((x * x + y * y + z * z).sqrt() + f64::MIN_POSITIVE);
    [[(x * scale) as f32, (y * scale) as f32, (z * scale) as f32], a, b, c]
}

fn push_binary(mesh: &Mesh, origin: Vec3, bytes: &mut Vec<u8>) {
    let (vertices, start) = (rounded(mesh, origin), bytes.len());
    bytes.resize(start + 50 * mesh.triangles.len(), 0);
    for (record, corners) in bytes[start..].as_chunks_mut::<50>().0.iter_mut().zip(&mesh.triangles) {
        let values = facet(&vertices, corners);
        for index in 0..12 {
            record[4 * index..4 * index + 4].copy_from_slice(&values[index / 3][index % 3].to_le_bytes());
        }
    }
}

fn push_ascii(mesh: &Mesh, origin: Vec3, bytes: &mut Vec<u8>) {
    const LEADS: [&str; 4] = ["facet normal", "\n outer loop\n  vertex", "\n  vertex", "\n  vertex"];
    let vertices = rounded(mesh, origin);
    for corners in &mesh.triangles {
        for (lead, vector) in LEADS.into_iter().zip(facet(&vertices, corners)) {
            bytes.extend_from_slice(lead.as_bytes());
            for &value in &vector {
                bytes.push(b' ');
                bytes.extend_from_slice(zmij::Buffer::new().format(value + 0.0).as_bytes());
            }
        }
        bytes.extend_from_slice(b"\n endloop\nendfacet\n");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_facet_is_shifted_and_its_normal_follows_its_corners() {
        let mesh = Mesh {
            vertices: vec![
                Vec3::new(1e6, 0.0, 0.0),
                Vec3::new(1e6 + 4.0, 0.0, 3.0),
                Vec3::new(1e6, 2.0, 0.0),
            ],
            triangles: vec![[0, 1, 2]],
        };
        let mut bytes = Vec::new();
        push_binary(&mesh, Vec3::x() * 1e6, &mut bytes);
        let values: Vec<f32> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        assert_eq!(values, [-0.6, 0.0, 0.8, 0.0, 0.0, 0.0, 4.0, 0.0, 3.0, 0.0, 2.0, 0.0]);
    }
}
