//! The panels in space, with their flat coordinates as texture coordinates.

use super::Marker;
use crate::error::Result;
use crate::export::stream::{push_exact, push_integer, write_each};
use crate::export::{ExportOptions, Exporter};
use crate::model::Model;
use std::io::Write;

pub struct Obj;

impl Exporter for Obj {
    fn extension(&self) -> &str {
        "obj"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        writeln!(
            out,
            "# shellform; units {}; z is up; vt is the place on the roll, at true size",
            model.units()
        )?;
        // Every digit is kept: strain is a small difference, and a seam leaves some very small triangles.
        let push_row = |bytes: &mut Vec<u8>, lead: &str, values: &[f64]| {
            bytes.extend_from_slice(lead.as_bytes());
            for &value in values {
                bytes.push(b' ');
                push_exact(bytes, value);
            }
            bytes.push(b'\n');
        };
        let mut first = 1;
        for panel in Marker::of(model)?.panels.into_iter().filter(|panel| !panel.is_patch()) {
            writeln!(out, "g {}", panel.name)?;
            write_each(out, &panel.mesh.vertices, |_, vertex, bytes| {
                push_row(bytes, "v", vertex.as_slice())
            })?;
            write_each(out, &panel.flat, |_, point, bytes| push_row(bytes, "vt", point.as_slice()))?;
            write_each(out, &panel.mesh.triangles, |_, corners, bytes| {
                bytes.push(b'f');
                for (corner, lead) in corners.iter().flat_map(|corner| [(corner, b' '), (corner, b'/')]) {
                    bytes.push(lead);
                    push_integer(bytes, first + corner);
                }
                bytes.push(b'\n');
            })?;
            first += panel.flat.len();
        }
        Ok(())
    }
}
