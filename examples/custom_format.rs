//! Adds a file format from outside the crate: OFF, a plain list of vertices and faces.
//!
//! `cargo run --example custom_format -- fixtures/round_tent.yaml out/round_tent.off`

use shellform::{Error, ExportOptions, Exporter, Model, Registry, Result, Shape, Spec};
use std::io::Write;

struct Off;

impl Exporter for Off {
    fn extension(&self) -> &str {
        "off"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let triangles: Vec<_> = model.shapes().iter().flat_map(Shape::triangles).collect();
        writeln!(out, "OFF\n{} {} 0", 3 * triangles.len(), triangles.len())?;
        for [x, y, z] in triangles.as_flattened() {
            writeln!(out, "{x} {y} {z}")?;
        }
        for first in (0..3 * triangles.len()).step_by(3) {
            writeln!(out, "3 {first} {} {}", first + 1, first + 2)?;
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
