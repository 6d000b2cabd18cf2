//! VTK's unstructured grid, for ParaView.

use super::{Body, bodies};
use crate::error::Result;
use crate::export::{ExportOptions, Exporter, require_surfaces};
use crate::fem::Region;
use crate::geometry::Vec3;
use crate::geometry::mesh::vector_area;
use crate::model::Model;
use std::fmt::Display;
use std::io::{self, Write};

pub struct Vtu;

fn array<T: Display>(
    out: &mut dyn Write,
    kind: &str,
    name: &str,
    components: usize,
    values: impl Iterator<Item = T>,
) -> io::Result<()> {
    let width = if components > 1 { format!(r#" NumberOfComponents="{components}""#) } else { String::new() };
    writeln!(out, r#"<DataArray type="{kind}" Name="{name}"{width} format="ascii">"#)?;
    values
        .enumerate()
        .try_for_each(|(index, value)| write!(out, "{value}{}", if index % 6 == 5 { '\n' } else { ' ' }))?;
    writeln!(out, "\n</DataArray>")
}

/// The angle of the surface from the horizontal at each node, in degrees.
fn slopes(body: &Body) -> impl Iterator<Item = f64> {
    let mut normals = vec![Vec3::zeros(); body.elements.nodes.len()];
    for element in body.elements.each() {
        let corners = body.elements.corner_points(element);
        let normal: Vec3 =
            (2..corners.len()).map(|k| vector_area([corners[0], corners[k - 1], corners[k]])).sum();
        element.iter().for_each(|&node| normals[node] += normal);
    }
    normals.into_iter().map(|normal| normal.xy().norm().atan2(normal.z.abs()).to_degrees())
}

impl Exporter for Vtu {
    fn extension(&self) -> &str {
        "vtu"
    }

    fn uses_elements(&self) -> bool {
        true
    }

    fn check(&self, model: &Model, _: &ExportOptions) -> Result<Vec<String>> {
        require_surfaces(model, "VTU")
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let bodies = bodies(model)?;
        let nodes =
            || bodies.iter().flat_map(|body| body.elements.nodes.iter().map(move |node| (body, node)));
        let cells = || bodies.iter().flat_map(|body| body.elements.each().map(move |nodes| (body, nodes)));
        writeln!(out, "<?xml version=\"1.0\"?>\n<!-- shellform; units {} -->", model.units())?;
        writeln!(
            out,
            "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\">\n<UnstructuredGrid>"
        )?;
        writeln!(
            out,
            "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>",
            nodes().count(),
            cells().count()
        )?;
        array(out, "Float64", "points", 3, nodes().flat_map(|(_, node)| node.iter()))?;
        writeln!(out, "</Points>\n<Cells>")?;
        array(
            out,
            "Int64",
            "connectivity",
            1,
            cells().flat_map(|(body, nodes)| nodes.iter().map(|node| body.first_node + node)),
        )?;
        let ends = cells().scan(0, |end, (_, nodes)| Some(*end + nodes.len()).inspect(|next| *end = *next));
        array(out, "Int64", "offsets", 1, ends)?;
        array(
            out,
            "UInt8",
            "types",
            1,
            cells().map(|(body, _)| [5, 22, 9, 23][body.elements.family as usize]),
        )?;
        writeln!(out, "</Cells>\n<PointData>")?;
        if bodies.iter().any(|body| body.shape.inspection.is_some()) {
            // A cap has no radial deviation.
            let deviations = bodies.iter().flat_map(|body| {
                let mut values = vec![0.0; body.elements.nodes.len()];
                let wall = body
                    .elements
                    .each()
                    .zip(&body.elements.regions)
                    .filter(|element| *element.1 == Region::Wall);
                for (&node, inspection) in
                    wall.flat_map(|element| element.0).zip(body.shape.inspection.iter().cycle())
                {
                    values[node] = inspection.cylinder.deviation(&body.elements.nodes[node]);
                }
                values
            });
            array(out, "Float64", "deviation", 1, deviations)?;
        }
        array(out, "Float64", "slope", 1, bodies.iter().flat_map(slopes))?;
        writeln!(out, "</PointData>\n<CellData>")?;
        array(out, "Int32", "course", 1, bodies.iter().flat_map(Body::courses).map(|course| course + 1))?;
        Ok(writeln!(out, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")?)
    }
}
