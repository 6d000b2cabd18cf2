//! VTK's unstructured grid, for ParaView.

use super::{Part, parts};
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
fn slopes(part: &Part) -> impl Iterator<Item = f64> {
    let mut normals = vec![Vec3::zeros(); part.elements.nodes.len()];
    for element in part.elements.each() {
        let corners = part.elements.corner_points(element);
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

    fn check(&self, model: &Model, options: &ExportOptions) -> Result<Vec<String>> {
        require_surfaces(model, options, "VTU")
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let parts = parts(model)?;
        let nodes = || parts.iter().flat_map(|part| part.elements.nodes.iter().map(move |node| (part, node)));
        let cells = || parts.iter().flat_map(|part| part.elements.each().map(move |nodes| (part, nodes)));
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
            cells().flat_map(|(part, nodes)| nodes.iter().map(|node| part.first_node + node)),
        )?;
        let ends = cells().scan(0, |end, (_, nodes)| Some(*end + nodes.len()).inspect(|next| *end = *next));
        array(out, "Int64", "offsets", 1, ends)?;
        array(
            out,
            "UInt8",
            "types",
            1,
            cells().map(|(part, _)| [5, 22, 9, 23][part.elements.family as usize]),
        )?;
        writeln!(out, "</Cells>\n<PointData>")?;
        if parts.iter().any(|part| part.shape.results.inspection.is_some()) {
            // A cap has no radial deviation.
            let deviations = parts.iter().flat_map(|part| {
                let mut values = vec![0.0; part.elements.nodes.len()];
                let wall = part
                    .elements
                    .each()
                    .zip(&part.elements.regions)
                    .filter(|element| *element.1 == Region::Wall);
                for (&node, inspection) in
                    wall.flat_map(|element| element.0).zip(part.shape.results.inspection.iter().cycle())
                {
                    values[node] = inspection.fit.cylinder.deviation(&part.elements.nodes[node]);
                }
                values
            });
            array(out, "Float64", "deviation", 1, deviations)?;
        }
        array(out, "Float64", "slope", 1, parts.iter().flat_map(slopes))?;
        writeln!(out, "</PointData>\n<CellData>")?;
        array(out, "Int32", "course", 1, parts.iter().flat_map(Part::courses).map(|course| course + 1))?;
        Ok(writeln!(out, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")?)
    }
}
