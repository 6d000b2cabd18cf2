//! `kind: mesh`

use super::choice::{Choice, choice};
use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::Result;
use crate::geometry::Vec3;
use crate::geometry::mesh::Mesh;
use crate::input;

#[derive(Clone, Copy, PartialEq)]
enum Up {
    Z,
    Y,
}

choice!(Up: "z" => Up::Z, "y" => Up::Y);

pub const KEYS: &[Key] = &[
    key("file", Form::Text, "An OBJ or STL file, in the shape's units."),
    key("vertices", Form::Data, "In place of a file: points of [x, y, z]."),
    key(
        "faces",
        Form::List(&Form::List(&Form::Count)),
        "With `vertices`: the corners of each face, counted from 1.",
    ),
    key("up", Form::Word(Up::WORDS), "The file's upward axis. Default: z."),
];

pub fn read(shape: &Node, reader: &mut Reader) -> Result<Mesh> {
    let mut mesh = match shape.one_of(&["file", "vertices"])? {
        ("file", node) => from_file(node, shape.get("units").is_some(), reader)?,
        (_, node) => inline(node, shape.need("faces")?, reader)?,
    };
    if shape.optional("up", Node::choice)? == Some(Up::Y) {
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = Vec3::new(vertex.x, -vertex.z, vertex.y));
    }
    Ok(mesh)
}

fn from_file(node: &Node, units_are_given: bool, reader: &mut Reader) -> Result<Mesh> {
    let mut file = input::mesh::read(&reader.path(node)?).map_err(|error| error.at(&node.place))?;
    let mut units = reader.written;
    if let Some(stated) = file.units.filter(|&stated| stated != units) {
        let taken = if units_are_given { units } else { stated };
        file.reading.warnings.push(format!(
            "the file says {stated} and the spec {units}; it was read as {taken}, so check `units`"
        ));
        units = taken;
    }
    file.mesh.vertices.iter_mut().for_each(|vertex| *vertex *= units.factor_to(reader.target));
    reader.log(node, file.reading)?;
    Ok(file.mesh)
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
        input::mesh::add_polygon(&mut mesh, &corners);
    }
    Ok(mesh)
}
