//! OBJ and STL files.

use super::text::{self, TextFile};
use super::{Reading, number};
use crate::error::{Error, Place, Result};
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::{Vec2, Vec3, triangulation};
use crate::limits;
use crate::units::Units;
use std::io::{BufReader, Read, Seek};
use std::path::Path;

pub struct MeshFile {
    pub mesh: Mesh,
    /// Known only for files that shellform wrote.
    pub units: Option<Units>,
    pub reading: Reading,
}

const REMEDY: &str = "simplify the mesh, or split it";

pub fn read(path: &Path) -> Result<MeshFile> {
    let is_stl = super::extension(path) == "stl";
    let binary = if is_stl { binary_stl(path)? } else { None };
    let (mesh, header, format) = match binary {
        Some((mesh, header)) => (mesh, header, "binary STL"),
        None => {
            let file = TextFile::open(path)?;
            let header = file.head.text.lines().next().unwrap_or_default().to_owned();
            (text_mesh(file, is_stl)?, header, if is_stl { "ASCII STL" } else { "OBJ" })
        }
    };
    if mesh.triangles.is_empty() {
        return Err(Error::data("the file has no faces", "export the surface as a mesh, in OBJ or STL")
            .at(&Place::file(path)));
    }
    if !mesh.vertices.iter().flatten().all(|value| value.abs() <= limits::LARGEST_NUMBER) {
        return Err(Error::data("a vertex is not a finite point within range", "export the mesh again")
            .at(&Place::file(path)));
    }
    let stated = |key: &str| {
        header
            .split_once("shellform; ")?
            .1
            .split("; ")
            .find_map(|field| field.trim_matches([' ', '\0']).strip_prefix(key))
    };
    let mut mesh = mesh;
    if let Some(origin) = stated("origin ")
        .and_then(|text| point_of(&mut text.split(' ')))
        .filter(|origin| origin.amax() < limits::LARGEST_NUMBER)
    {
        mesh.vertices.iter_mut().for_each(|vertex| *vertex += origin);
    }
    let reading = Reading { format, rows: mesh.triangles.len(), columns: 3, ..Reading::default() };
    Ok(MeshFile { mesh, units: stated("units ").and_then(|name| name.parse().ok()), reading })
}

/// The mesh and header of a binary STL; `None` for text. Many binary files start with `solid` too, so the
/// size decides.
fn binary_stl(path: &Path) -> Result<Option<(Mesh, String)>> {
    let failed = |error: std::io::Error| text::unreadable(path, &error);
    let mut file = BufReader::new(text::open(path)?);
    let (size, mut start) = (file.get_ref().metadata().map_err(failed)?.len(), [0; 84]);
    if file.read_exact(&mut start).is_err() {
        return Ok(None);
    }
    let count = u64::from(u32::from_le_bytes([start[80], start[81], start[82], start[83]]));
    let header = String::from_utf8_lossy(&start[..80]).into_owned();
    if size < 84 + 50 * count {
        let message = format!("the header promises {count} triangles, and the file ends before them");
        let is_text = header.replace('\0', "").to_lowercase().contains("solid")
            && start[80..].iter().filter(|&&byte| byte >= 9).count() >= 2
            && count >= 1 << 22;
        return if is_text {
            Ok(None)
        } else {
            Err(Error::data(message, "export the mesh again").at(&Place::file(path)))
        };
    }
    limits::TRIANGLES.check(count as f64, REMEDY).map_err(|error| error.at(&Place::file(path)))?;
    // With a blank header the reader cannot take the file for text.
    file.seek(std::io::SeekFrom::Start(0)).map_err(failed)?;
    let mut bytes = Vec::new();
    file.take(84 + 50 * count).read_to_end(&mut bytes).map_err(failed)?;
    bytes[..80].fill(0);
    let stl = stl_io::read_stl(&mut std::io::Cursor::new(bytes)).map_err(failed)?;
    let vertices = stl.vertices.iter().map(|vertex| Vec3::from_fn(|axis, _| vertex[axis].into())).collect();
    Ok(Some((Mesh { vertices, triangles: stl.faces.iter().map(|face| face.vertices).collect() }, header)))
}

fn point_of<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<Vec3> {
    let mut next = || {
        words.next().and_then(|word| number::plain(word).or_else(|| number::plain(&word.replace(',', "."))))
    };
    Some(Vec3::new(next()?, next()?, next()?))
}

/// Text is read here, not by a crate, so that it keeps all its digits and an error has its line.
fn text_mesh(mut file: TextFile, is_stl: bool) -> Result<Mesh> {
    let (mut mesh, mut faces, mut number, mut carried) = (Mesh::default(), Vec::new(), 0, String::new());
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
            match words.next().unwrap_or_default() {
                word if word == "v" || (is_stl && word.eq_ignore_ascii_case("vertex")) => {
                    mesh.vertices.push(
                        point_of(&mut words).ok_or_else(|| fault("a vertex needs three finite numbers"))?,
                    );
                }
                "f" => {
                    let corner = |word: &str| match word.split('/').next()?.parse::<isize>().ok()? {
                        back if back < 0 => mesh.vertices.len().checked_add_signed(back),
                        position => position.unsigned_abs().checked_sub(1),
                    };
                    let corners =
                        words.map(corner).collect::<Option<Vec<_>>>().filter(|corners| corners.len() >= 3);
                    faces.push((
                        corners.ok_or_else(|| fault("a face needs three or more vertex numbers"))?,
                        number,
                    ));
                }
                _ => {}
            }
        }
        limits::TRIANGLES
            .check(faces.len().max(mesh.vertices.len() / 3) as f64, REMEDY)
            .map_err(|e| e.at(&file.place(0)))?;
    }
    if is_stl {
        if !mesh.vertices.len().is_multiple_of(3) {
            return Err(
                Error::data("the file ends within a facet", "export the mesh again").at(&file.place(number))
            );
        }
        mesh.triangles =
            (0..mesh.vertices.len()).step_by(3).map(|first| [first, first + 1, first + 2]).collect();
    }
    for (corners, line) in faces {
        if corners.iter().any(|&corner| corner >= mesh.vertices.len()) {
            let message =
                format!("a face names a vertex that does not exist; the file has {}", mesh.vertices.len());
            return Err(Error::data(message, "export the mesh again").at(&file.place(line)));
        }
        add_polygon(&mut mesh, &corners);
    }
    Ok(mesh)
}

/// A fan where that is sound; a hollow polygon is triangulated in its own plane.
pub fn add_polygon(mesh: &mut Mesh, corners: &[usize]) {
    let fan = (2..corners.len()).map(|k| [0, k - 1, k]);
    let area_of = |triangle: [usize; 3]| vector_area(triangle.map(|k| mesh.vertices[corners[k]]));
    let normal: Vec3 = fan.clone().map(area_of).sum();
    let hollow = fan.clone().any(|triangle| area_of(triangle).dot(&normal) < 0.0);
    let filled = hollow.then(|| {
        let axis = normal.iamax();
        let flat = |&corner: &usize| {
            Vec2::new(
                mesh.vertices[corner][(axis + 1) % 3] * normal[axis].signum(),
                mesh.vertices[corner][(axis + 2) % 3],
            )
        };
        triangulation::fill(&corners.iter().map(flat).collect::<Vec<_>>()).ok()
    });
    mesh.triangles.extend(
        filled
            .flatten()
            .unwrap_or_else(|| fan.collect())
            .into_iter()
            .map(|triangle| triangle.map(|k| corners[k])),
    );
}
