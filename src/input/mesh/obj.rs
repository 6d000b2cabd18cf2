//! Wavefront OBJ.

use super::{EXPORT_AGAIN, TOO_LARGE, account_for_vertices, add_faces, point_of};
use crate::error::{Blame, Error, Result};
use crate::geometry::mesh::{Mesh, Parts};
use crate::input::Reading;
use crate::input::text::TextFile;
use crate::input::unused::{Part, listing};
use crate::limits;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

/// Statements of geometry that is no face.
const OTHER_GEOMETRY: [(&str, &str); 4] =
    [("l", "lines"), ("p", "points"), ("curv", "curves"), ("surf", "free-form surfaces")];

/// What the file says of its faces, beyond their corners.
#[derive(Default)]
struct Labels {
    /// Each object and group that has been named.
    numbers: HashMap<[String; 2], u32>,
    names: [String; 2],
    group: u32,
    uvs: Vec<[f32; 2]>,
    /// For each face, its group; and for each of its corners, the index of its texture coordinates.
    groups: Vec<u32>,
    corner_uvs: Vec<Option<usize>>,
}

impl Labels {
    /// `level` is 0 for an object and 1 for a group.
    fn name(&mut self, level: usize, name: String) {
        self.names[level] = name;
        let next = self.numbers.len() as u32 + 1;
        self.group = *self.numbers.entry(self.names.clone()).or_insert(next);
    }

    fn add_face<'a>(&mut self, words: impl Iterator<Item = &'a str>) {
        let count = self.uvs.len();
        self.groups.push(self.group);
        self.corner_uvs.extend(words.map(|word| index_of(word.split('/').nth(1)?, count)));
    }

    /// `ends` are the counts of the mesh's triangles after each of the `faces`.
    fn pass_on(&self, faces: &[(Vec<usize>, usize)], ends: &[usize], mesh: &Mesh, parts: &mut Parts) {
        let mut first = 0;
        for (((corners, _), &end), &group) in faces.iter().zip(ends).zip(&self.groups) {
            for vertex in
                mesh.triangles[parts.groups.len()..end].as_flattened().iter().filter(|_| !self.uvs.is_empty())
            {
                let index =
                    corners.iter().position(|own| own == vertex).and_then(|k| self.corner_uvs[first + k]);
                parts.uvs.push(index.and_then(|own| self.uvs.get(own)).copied().unwrap_or_default());
            }
            parts.groups.resize(end, group);
            first += corners.len();
        }
    }
}

/// From a number that counts from 1, or back from the last of `count`.
fn index_of(number: &str, count: usize) -> Option<usize> {
    match number.parse::<isize>().ok()? {
        back if back < 0 => count.checked_add_signed(back),
        position => position.unsigned_abs().checked_sub(1),
    }
}

/// The mesh, and the comments that it starts with. Its `parts` are filled in but for the mesh itself.
pub fn read(path: &Path, reading: &mut Reading, parts: &mut Parts) -> Result<(Mesh, String)> {
    let mut labels = Labels::default();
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
            let corner = |word: &str| index_of(word.split('/').next()?, count);
            match words.next().unwrap_or_default() {
                "v" => mesh
                    .vertices
                    .push(point_of(&mut words).ok_or_else(|| fault("a vertex needs three finite numbers"))?),
                "vt" => labels
                    .uvs
                    .push([0; 2].map(|_| words.next().and_then(|word| word.parse().ok()).unwrap_or(0.0))),
                word @ ("o" | "g") => {
                    labels.name(usize::from(word == "g"), words.collect::<Vec<_>>().join(" "))
                }
                "f" => {
                    labels.add_face(words.clone());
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
    let ends = add_faces(&mut mesh, faces.iter().map(|face| &face.0[..]));
    labels.pass_on(&faces, &ends, &mesh, parts);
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
