//! `kind: mesh`

use super::choice::{Choice, choice};
use super::drawing::Wanted;
use super::figures;
use super::file::{FILE_KEYS, FileSource};
use super::heights::{self, NoData};
use super::keys::{Form, Key, key};
use super::node::Node;
use super::place;
use super::reader::Reader;
use crate::error::{Blame, Error, Place, Result};
use crate::geometry::Vec3;
use crate::geometry::grid::Outline;
use crate::geometry::mesh::{Mesh, Parts};
use crate::input::format::Format;
use crate::input::mesh::{self, MeshFile};
use crate::input::unused::Part;
use crate::limits;

#[derive(Clone, Copy, PartialEq)]
enum Up {
    Z,
    Y,
}

choice!(Up: "z" => Up::Z, "y" => Up::Y);

/// Those that only scattered points take.
const SURVEY_KEYS: [&str; 4] = ["outline", "holes", "max_edge", "no_data"];

pub const KEYS: &[Key] = &[
    key(
        "file",
        Form::Either(&[Form::Text, Form::Block(FILE_KEYS)]),
        "An OBJ, STL or PLY file, or a DXF with faces.",
    ),
    key("vertices", Form::Data, "In place of a file: points of [x, y, z]."),
    key(
        "faces",
        Form::List(&Form::List(&Form::Count)),
        "With `vertices`: the corners of each face, counted from 1.",
    ),
    key("points", Form::Data, "Or scattered points of [x, y, z], for the Delaunay surface through them."),
    figures::OUTLINE,
    figures::HOLES,
    key("max_edge", Form::Quantity, "Of `points`: leave out triangles with a longer side in plan."),
    heights::NO_DATA,
    place::EXAGGERATE,
    key("up", Form::Word(Up::WORDS), "The file's upward axis. Default: z."),
];

pub struct MeshSpec {
    pub source: Source,
    /// What may be left out without a warning.
    pub ignored: Vec<Part>,
}

pub enum Source {
    /// With how its file parts it.
    Faces(Mesh, Option<Box<Parts>>),
    Scattered(Box<Scattered>),
}

pub struct Scattered {
    pub points: Vec<Vec3>,
    /// Of each point; 0 if it has none.
    pub lines: Vec<usize>,
    pub outline: Option<Outline>,
    pub holes: Vec<Outline>,
    pub max_edge: Option<f64>,
    pub no_data: NoData,
    /// What a height of 1 in the file comes to.
    pub height_unit: f64,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<MeshSpec> {
    let (key, node) = shape.one_of(&["file", "vertices", "points"])?;
    let stray = if key == "points" {
        shape.get("faces")
    } else {
        SURVEY_KEYS.into_iter().find_map(|name| shape.get(name))
    };
    if let Some(stray) = stray {
        return Err(stray.error(
            format!("this key does not go with `{key}`"),
            "`faces` go with `vertices`; an outline, holes, `max_edge` and `no_data` with `points`",
        ));
    }
    let is_y_up = shape.optional("up", Node::choice)? == Some(Up::Y);
    let upright = |points: &mut [Vec3]| {
        points.iter_mut().filter(|_| is_y_up).for_each(|own| *own = Vec3::new(own.x, -own.z, own.y))
    };
    let file = FileSource::of(node, reader)?;
    let has_depths = file.as_ref().is_some_and(|file| file.has_depths == Some(true));
    let ignored = file.as_ref().map_or(Vec::new(), |file| file.ignored.clone());
    let (mut mesh, parts) = match (key, file) {
        ("points", _) => {
            return Ok(MeshSpec {
                source: Source::Scattered(Box::new(scattered(
                    shape, node, &upright, has_depths, &ignored, reader,
                )?)),
                ignored,
            });
        }
        ("file", Some(file)) => from_file(file, shape.get("units").is_some(), reader).at(&node.place)?,
        ("file", None) => return Err(node.expected("a path", "name an OBJ, STL or PLY file")),
        _ => (inline(node, shape.need("faces")?, reader)?, None),
    };
    upright(&mut mesh.vertices);
    let exaggeration = place::exaggeration(shape)?;
    mesh.vertices.iter_mut().for_each(|vertex| vertex.z *= exaggeration);
    let parts = parts.map(|own| Box::new(Parts { mesh: mesh.clone(), ..own }));
    Ok(MeshSpec { source: Source::Faces(mesh, parts), ignored })
}

fn scattered(
    shape: &Node,
    node: &Node,
    upright: &dyn Fn(&mut [Vec3]),
    has_depths: bool,
    ignored: &[Part],
    reader: &mut Reader,
) -> Result<Scattered> {
    let list = reader.point_lists(node, 3..=3, Wanted::Loose)?.swap_remove(0);
    limits::SCATTERED_POINTS
        .check(list.count() as f64, "thin the points, or resample them to a grid")
        .at(&node.place)?;
    let file = reader.files.last_mut().filter(|_| node.items().is_none());
    let height_unit = file
        .as_ref()
        .and_then(|file| file.reading.units)
        .map_or(reader.written.into(), |units| units[1])
        .factor_to(reader.target);
    let (mut points, mut lines): (Vec<Vec3>, _) =
        (list.coordinates.chunks(3).map(Vec3::from_column_slice).collect(), list.lines);
    upright(&mut points);
    let no_data = NoData::read(shape)?;
    let has_height = |point: &Vec3| {
        !point.z.is_nan() && !no_data.values.iter().any(|marker| marker * height_unit == point.z)
    };
    let mut flags = points.iter().map(has_height);
    lines.retain(|_| flags.next() == Some(true));
    file.into_iter().for_each(|file| file.reading.missing = points.len() - lines.len());
    let blanks = points.iter().filter(|point| point.z.is_nan()).count();
    points.retain(has_height);
    let factor = place::exaggeration(shape)? * if has_depths { -1.0 } else { 1.0 };
    points.iter_mut().for_each(|point| point.z *= factor);
    if blanks > 0 {
        reader.warnings.extend(
            Part::Points.warning(&format!("points without a height were left out: {blanks}"), ignored),
        );
    }
    let (outline, holes) = figures::read(shape, reader)?;
    Ok(Scattered {
        points,
        lines,
        outline,
        holes,
        max_edge: shape.optional("max_edge", |edge| reader.size(edge))?,
        no_data,
        height_unit: factor * height_unit,
    })
}

#[cfg(feature = "read-dxf")]
fn from_drawing(source: &FileSource) -> Result<MeshFile> {
    crate::input::dxf::mesh(&source.path, &source.selection)
}

#[cfg(not(feature = "read-dxf"))]
fn from_drawing(_: &FileSource) -> Result<MeshFile> {
    Err(Error::left_out("read DXF", "read-dxf"))
}

fn from_file(
    mut source: FileSource,
    units_are_given: bool,
    reader: &mut Reader,
) -> Result<(Mesh, Option<Parts>)> {
    let format = Format::of(&source.path)?;
    let MeshFile { mut mesh, units: stated, parts, mut reading } = match format {
        Format::Mesh(own) => mesh::read(&source.path, own)?,
        Format::Dxf => from_drawing(&source)?,
        other => return Err(other.unfit("a mesh", &source.path)),
    };
    if mesh.triangles.is_empty() {
        let remedy = "export the surface as a mesh; or give the file as `points`, for a surface through them";
        return Err(Error::data("the file has no faces", remedy).at(&Place::file(&source.path)));
    }
    // A mesh has its units in a comment at most, so the shape's own go before them.
    let (convention, written) = (&mut source.options.units, reader.written);
    if units_are_given && format != Format::Dxf && convention.given[0].is_none() {
        convention.given[0] = Some(written.into());
        let other = stated.known().filter(|&unit| unit != written.into());
        reading.warnings.extend(other.map(|unit| format!("the file says {unit} and the spec {written}; it was read as {written}, so check `units`, or say {{file: ..., units: ...}}")));
    }
    let [across, up] =
        convention.settle(&[stated.clone(), stated], &mut reading)?.map(|unit| unit.factor_to(reader.target));
    mesh.vertices.iter_mut().for_each(|vertex| vertex.component_mul_assign(&Vec3::new(across, across, up)));
    reading.rows = mesh.triangles.len();
    reader.log(&source, reading);
    Ok((mesh, parts))
}

fn inline(vertices: &Node, faces: &Node, reader: &mut Reader) -> Result<Mesh> {
    let vertices: Vec<Vec3> =
        reader.points(vertices, 3..=3)?.coordinates.chunks(3).map(Vec3::from_column_slice).collect();
    let mut mesh = Mesh { vertices, triangles: Vec::new() };
    for face in faces.list()? {
        let corners = face.each(|corner| corner.position(mesh.vertices.len(), "vertex"))?;
        if corners.len() < 3 {
            return Err(face.expected("three or more corners", "list the face's vertices in order"));
        }
        mesh::add_polygon(&mut mesh, &corners);
    }
    Ok(mesh)
}
