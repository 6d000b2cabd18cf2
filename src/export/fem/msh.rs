//! Gmsh's format, version 2.2, with physical groups.

use super::parts;
use crate::error::Result;
use crate::export::stream::{push_exact, push_integer, write_each};
use crate::export::{ExportOptions, Exporter, require_surfaces};
use crate::geometry::Vec3;
use crate::model::Model;
use std::io::Write;

pub struct Msh;

struct Cell {
    /// Gmsh's number for the kind of element.
    kind: usize,
    group: usize,
    nodes: Vec<usize>,
}

impl Exporter for Msh {
    fn extension(&self) -> &str {
        "msh"
    }

    fn uses_elements(&self) -> bool {
        true
    }

    fn check(&self, model: &Model, options: &ExportOptions) -> Result<Vec<String>> {
        require_surfaces(model, options, "MSH")
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let (parts, mut groups, mut cells) = (parts(model)?, Vec::<(u8, String)>::new(), Vec::new());
        for part in &parts {
            let mut add = |dimension: u8, name: &str, kind: usize, nodes: &[usize]| {
                let group = groups.iter().position(|known| known.1 == name).unwrap_or_else(|| {
                    groups.push((dimension, name.into()));
                    groups.len() - 1
                });
                cells.push(Cell {
                    kind,
                    group: group + 1,
                    nodes: nodes.iter().map(|node| part.first_node + node + 1).collect(),
                });
            };
            let family = part.elements.family;
            for (name, sides) in part.elements.borders().by_name() {
                sides.iter().for_each(|side| add(1, name, if family.is_quadratic() { 8 } else { 1 }, side));
            }
            part.elements
                .each()
                .zip(part.set_names())
                .for_each(|(nodes, set)| add(2, &set, [2, 9, 3, 16][family as usize], nodes));
        }
        writeln!(out, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{}", groups.len())?;
        groups.iter().enumerate().try_for_each(|(index, (dimension, name))| {
            writeln!(out, "{dimension} {} \"{name}\"", index + 1)
        })?;
        let nodes: Vec<Vec3> = parts.iter().flat_map(|part| part.elements.nodes.iter().copied()).collect();
        writeln!(out, "$EndPhysicalNames\n$Nodes\n{}", nodes.len())?;
        write_each(out, &nodes, |index, node, bytes| {
            push_integer(bytes, index + 1);
            for &value in node {
                bytes.push(b' ');
                push_exact(bytes, value);
            }
            bytes.push(b'\n');
        })?;
        writeln!(out, "$EndNodes\n$Elements\n{}", cells.len())?;
        write_each(out, &cells, |index, cell, bytes| {
            push_integer(bytes, index + 1);
            for &value in [cell.kind, 2, cell.group, cell.group].iter().chain(&cell.nodes) {
                bytes.push(b' ');
                push_integer(bytes, value);
            }
            bytes.push(b'\n');
        })?;
        Ok(writeln!(out, "$EndElements")?)
    }
}
