//! Adds a file format from outside the crate: OFF, a plain list of vertices and faces.
//!
//! `cargo run --example custom_format -- fixtures/round_tent.yaml out/round_tent.off`

use shellform::view::Mesh;
use shellform::{Error, ExportOptions, Exporter, Model, Registry, Result, Shape, Spec};
use std::io::Write;

struct Off;

impl Exporter for Off {
    fn extension(&self) -> &str {
        "off"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let meshes: Vec<_> = model.shapes().iter().filter_map(Shape::mesh).collect();
        let vertices: Vec<_> = meshes.iter().flat_map(Mesh::vertices).collect();
        writeln!(out, "OFF\n{} {} 0", vertices.len(), meshes.iter().flat_map(Mesh::triangles).count())?;
        for [x, y, z] in vertices {
            writeln!(out, "{x} {y} {z}")?;
        }
        let mut first = 0;
        for mesh in &meshes {
            for [a, b, c] in mesh.triangles() {
                writeln!(out, "3 {} {} {}", first + a, first + b, first + c)?;
            }
            first += mesh.vertices().len();
        }
        Ok(())
    }
}

fn main() -> Result<()> {
    let [_, spec, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err(Error::new("wrong arguments", "give a spec and an output file"));
    };
    let mut registry = Registry::standard();
    registry.register(Off);
    registry.save(&Model::build(&Spec::load(spec)?)?, &[output], &ExportOptions::default())?;
    Ok(())
}
