//! STL, binary and as text.

use super::{EXPORT_AGAIN, TOO_LARGE, point_of};
use crate::error::{Blame, Error, Result};
use crate::geometry::Vec3;
use crate::geometry::mesh::Mesh;
use crate::input::Reading;
use crate::input::binary::{Cursor, Kind, Sample};
use crate::input::text::{self, TextFile};
use crate::input::unused::Part;
use crate::limits;
use std::collections::HashMap;
use std::path::Path;

const HEADER_BYTES: usize = 80;
const FACET_BYTES: usize = 50;

/// The mesh, and its header.
pub fn binary(path: &Path, reading: &mut Reading) -> Result<(Mesh, String)> {
    let bytes = text::bytes(path, limits::MESH_BYTES, TOO_LARGE)?;
    let mut cursor = Cursor(&bytes);
    let header = String::from_utf8_lossy(cursor.take(HEADER_BYTES)?).replace('\0', " ");
    let count = cursor.number(Sample::little(Kind::Unsigned, 4))?;
    if count * FACET_BYTES as f64 > cursor.0.len() as f64 {
        return Err(Error::data(
            format!("the header promises {count} triangles, and the file ends before them"),
            EXPORT_AGAIN,
        ));
    }
    let (mut mesh, mut numbers) = (Mesh::default(), HashMap::new());
    for _ in 0..limits::TRIANGLES.check(count, TOO_LARGE)? {
        let values: [f64; 12] = Cursor(cursor.take(FACET_BYTES)?).numbers(Sample::little(Kind::Float, 4))?;
        let corners = [3, 6, 9].map(|at| Vec3::from_column_slice(&values[at..at + 3]));
        let corners = corners.map(|corner| {
            *numbers.entry(corner.map(f64::to_bits)).or_insert_with(|| mesh.add_vertex(corner))
        });
        mesh.triangles.push(corners);
    }
    // Some programs pad the file with zeros.
    if cursor.0.iter().any(|&byte| byte != 0 && !byte.is_ascii_whitespace()) {
        reading.leave_out(
            Part::Trailing,
            format!("{} bytes after the header's {count} triangles were left out", cursor.0.len()),
        );
    }
    reading.format = "binary STL";
    Ok((mesh, header))
}

/// The mesh, and its first line.
pub fn text(path: &Path, reading: &mut Reading) -> Result<(Mesh, String)> {
    let (mut file, mut mesh) = (TextFile::open(path)?, Mesh::default());
    let (mut number, mut is_open, mut trailing) = (0, true, 0);
    while let Some(block) = file.next_block()? {
        for line in block.lines() {
            number += 1;
            let mut words = line.split_ascii_whitespace();
            let fault = |message: &str| {
                Error::data(message, "correct the line, or export the mesh again").at(&file.place(number))
            };
            let Some(word) = words.next() else { continue };
            let is = |name: &str| word.eq_ignore_ascii_case(name);
            if is("vertex") {
                is_open = true;
                mesh.vertices
                    .push(point_of(&mut words).ok_or_else(|| fault("a vertex needs three finite numbers"))?);
            } else if is("endloop") && !mesh.vertices.len().is_multiple_of(3) {
                return Err(fault("a facet needs three vertices"));
            } else if is("solid") || is("endsolid") || (is("end") && words.next() == Some("solid")) {
                is_open = is("solid");
            } else if !is_open {
                trailing += 1;
            }
        }
        limits::TRIANGLES.check((mesh.vertices.len() / 3) as f64, TOO_LARGE).at(&file.place(0))?;
    }
    if is_open || !mesh.vertices.len().is_multiple_of(3) {
        return Err(
            Error::data("the file has no `endsolid`, so it is cut off", EXPORT_AGAIN).at(&file.place(number))
        );
    }
    if trailing > 0 {
        reading.leave_out(Part::Trailing, format!("lines after `endsolid` were left out: {trailing}"));
    }
    mesh.triangles = (0..mesh.vertices.len()).step_by(3).map(|first| [first, first + 1, first + 2]).collect();
    reading.format = "ASCII STL";
    Ok((mesh, file.head.text.lines().next().unwrap_or_default().into()))
}
