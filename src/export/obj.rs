//! Wavefront OBJ.

use super::stream::{Rounding, write_each, write_parts};
use super::{ExportOptions, Exporter, mesh_size, names, not_shown};
use crate::error::Result;
use crate::geometry::Vec3;
use crate::geometry::mesh::Part;
use crate::model::{Model, Shape};
use std::io::Write;

pub struct Obj;

impl Exporter for Obj {
    fn extension(&self) -> &str {
        "obj"
    }

    fn expected_size(&self, model: &Model, _: &ExportOptions) -> Option<u64> {
        let (vertices, triangles) = mesh_size(model);
        Some(26 * vertices + (5 + 3 * u64::from(vertices.max(1).ilog10() + 1)) * triangles)
    }

    fn check(&self, model: &Model, _: &ExportOptions) -> Result<Vec<String>> {
        Ok(not_shown(model))
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        writeln!(out, "# shellform; units {}; z is up", model.units())?;
        let mut first = 1;
        for (shape, name) in model.shapes().iter().zip(object_names(model.shapes().iter().map(Shape::name))) {
            writeln!(out, "o {name}")?;
            let rounding = Rounding::for_size(shape.results.bounds().diagonal());
            if let Some(facets) = shape.results.facets() {
                write_parts(out, facets.part_count(), |index, bytes| {
                    push_part(&facets.part(index), first, rounding, bytes)
                })?;
                first += facets.vertex_count();
                continue;
            }
            for polyline in shape.polylines() {
                let count = polyline.vertices.len();
                write_each(out, &polyline.vertices, |_, vertex, bytes| push_vertex(bytes, vertex, rounding))?;
                write_each(out, &polyline.vertices[usize::from(!polyline.closed)..], |k, _, bytes| {
                    bytes.extend_from_slice(
                        format!("l {} {}\n", first + k, first + (k + 1) % count).as_bytes(),
                    );
                })?;
                first += count;
            }
        }
        Ok(())
    }
}

/// `#` would start a comment, and `\` would join the next line on.
pub fn object_names<'a>(given: impl Iterator<Item = &'a str>) -> Vec<String> {
    names::distinct(given, |name| names::without(name, "#\\", 200))
}

pub fn push_vertex(bytes: &mut Vec<u8>, vertex: &Vec3, rounding: Rounding) {
    bytes.push(b'v');
    rounding.push_point(bytes, vertex);
    bytes.push(b'\n');
}

fn push_part(part: &Part, first: usize, rounding: Rounding, bytes: &mut Vec<u8>) {
    part.mesh.vertices[..part.new_vertices].iter().for_each(|vertex| push_vertex(bytes, vertex, rounding));
    // A vertex is in several faces, so its number is spelt once, and copied in a piece of fixed size.
    let spell = |number: &usize| {
        let (mut word, mut buffer) = ([b' '; 24], itoa::Buffer::new());
        let digits = buffer.format(first + number).as_bytes();
        word[1..=digits.len()].copy_from_slice(digits);
        (word, digits.len() + 1)
    };
    let words: Vec<([u8; 24], usize)> = part.numbers.iter().map(spell).collect();
    for triangle in &part.mesh.triangles {
        bytes.push(b'f');
        for (word, length) in triangle.map(|corner| &words[corner]) {
            bytes.extend_from_slice(word);
            bytes.truncate(bytes.len() - word.len() + length);
        }
        bytes.push(b'\n');
    }
}
