//! Wavefront OBJ.

use super::{EXPORT_AGAIN, TOO_LARGE, account_for_vertices, add_faces, point_of};
use crate::error::{Blame, Error, Result};
use crate::geometry::mesh::Mesh;
use crate::input::Reading;
use crate::input::text::TextFile;
use crate::input::unused::{Part, listing};
use crate::limits;
use std::collections::BTreeMap;
use std::path::Path;

/// Statements of geometry that is no face.
const OTHER_GEOMETRY: [(&str, &str); 4] =
    [("l", "lines"), ("p", "points"), ("curv", "curves"), ("surf", "free-form surfaces")];

/// The mesh, and the comments that it starts with.
pub fn read(path: &Path, reading: &mut Reading) -> Result<(Mesh, String)> {
    let (mut file, mut mesh, mut faces) = (TextFile::open(path)?, Mesh::default(), Vec::new());
    let (mut number, mut carried, mut others, mut used_elsewhere) =
        (0, String::new(), BTreeMap::new(), Vec::new());
    while let Some(block) = file.next_block()? {
        for line in block.lines() {
            number += 1;
            if let Some(start) = line.strip_suffix('\\').filter(|_| !line.starts_with('#')) {
                carried = carried + start + " ";
                continue;
            }
            let joined = (!carried.is_empty()).then(|| std::mem::take(&mut carried) + line);
            let line = joined.as_deref().unwrap_or(line);
            let mut words = line.split('#').next().unwrap_or_default().split_ascii_whitespace();
            let fault = |message: &str| {
                Error::data(message, "correct the line, or export the mesh again").at(&file.place(number))
            };
            let count = mesh.vertices.len();
            let corner = |word: &str| match word.split('/').next()?.parse::<isize>().ok()? {
                back if back < 0 => count.checked_add_signed(back),
                position => position.unsigned_abs().checked_sub(1),
            };
            match words.next().unwrap_or_default() {
                "v" => mesh
                    .vertices
                    .push(point_of(&mut words).ok_or_else(|| fault("a vertex needs three finite numbers"))?),
                "f" => {
                    let corners =
                        words.map(corner).collect::<Option<Vec<_>>>().filter(|corners| corners.len() >= 3);
                    faces.push((
                        corners.ok_or_else(|| fault("a face needs three or more vertex numbers"))?,
                        number,
                    ));
                }
                word => {
                    if let Some(&(_, name)) = OTHER_GEOMETRY.iter().find(|own| own.0 == word) {
                        *others.entry(name).or_insert(0) += 1;
                        used_elsewhere.extend(words.filter_map(corner));
                    }
                }
            }
        }
        limits::TRIANGLES
            .check(faces.len().max(mesh.vertices.len() / 3) as f64, TOO_LARGE)
            .at(&file.place(0))?;
    }
    if let Some((_, line)) =
        faces.iter().find(|face| face.0.iter().any(|&corner| corner >= mesh.vertices.len()))
    {
        let message =
            format!("a face names a vertex that does not exist; the file has {}", mesh.vertices.len());
        return Err(Error::data(message, EXPORT_AGAIN).at(&file.place(*line)));
    }
    add_faces(&mut mesh, faces.iter().map(|face| &face.0[..]));
    account_for_vertices(
        &mesh,
        faces.iter().flat_map(|face| &face.0).copied().chain(used_elsewhere),
        reading,
    );
    if !others.is_empty() && !faces.is_empty() {
        reading.leave_out(
            Part::Entities,
            format!(
                "entities were left out: {}",
                listing(others.iter().map(|(name, count)| format!("{count} {name}")))
            ),
        );
    }
    reading.format = "OBJ";
    let comments =
        file.head.text.lines().take_while(|line| !line.starts_with('v')).filter(|line| line.starts_with('#'));
    Ok((mesh, comments.collect::<Vec<_>>().join("\n")))
}
