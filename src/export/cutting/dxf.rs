//! The nested panels as DXF for CAD.

use super::{Marker, cutter};
use crate::error::Result;
use crate::export::dxf::{Document, Entity, Layer};
use crate::export::{ExportOptions, Exporter};
use crate::geometry::bounds::Bounds;
use crate::model::Model;
use std::io::Write;

pub struct Dxf;

impl Exporter for Dxf {
    fn extension(&self) -> &str {
        "dxf"
    }

    fn write(&self, model: &Model, options: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let marker = Marker::of(model)?;
        if options.cutter {
            return Ok(cutter::write(&marker, model, out)?);
        }
        let (panels, scale) = (|| marker.panels.iter(), marker.scale);
        let outline = |line: &Vec<_>| Entity::outline(&marker.scaled(line));
        let line = |ends: &[_; 2]| Entity::Line(ends.map(|end: crate::geometry::Vec2| end * scale));
        let labels = panels().flat_map(|panel| panel.marks.texts()).map(|label| Entity::Text {
            text: label.text.clone(),
            at: label.centre * scale,
            height: label.height * scale,
            centred_along: Some(label.along),
        });
        let layer = |name: &str, colour, entities| Layer { name: name.into(), colour, entities };
        let mut layers = vec![
            layer("CUT", 7, panels().flat_map(|panel| &panel.cut).map(outline).collect()),
            layer("SEW", 5, panels().flat_map(|panel| &panel.sew).map(outline).collect()),
            layer("NOTCH", 1, panels().flat_map(|panel| &panel.marks.notches).map(line).collect()),
            layer("GRAIN", 3, panels().map(|panel| line(&panel.marks.grain)).collect()),
            layer("LABEL", 7, labels.collect()),
            layer("ROLL", 8, vec![Entity::outline(&marker.roll_outline())]),
        ];
        let open = |line: &Vec<_>| Entity::flat(&marker.scaled(line), false);
        let guides = layer("GUIDE", 9, panels().flat_map(|panel| &panel.marks.guides).map(open).collect());
        let limits = layer("LIMIT", 8, marker.limits().iter().map(open).collect());
        layers.extend([guides, limits].into_iter().filter(|own| !own.entities.is_empty()));
        let bounds = Bounds::of_plan(marker.roll_outline());
        Ok(Document { version: options.dxf_version, units: marker.units, bounds, layers }.write(out)?)
    }
}
