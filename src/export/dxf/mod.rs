//! DXF: a layer for each shape, with its curves.

mod document;
mod entity;
mod tags;

pub use document::{Document, Layer};
pub use entity::{Entity, Slot};
pub use tags::Tags;

use super::{DxfVersion, ExportOptions, Exporter, names, not_shown};
use crate::build::Results;
use crate::error::{Error, Result};
use crate::model::{Model, Shape};
use std::borrow::Cow;
use std::io::Write;

pub struct Dxf;

impl Exporter for Dxf {
    fn extension(&self) -> &str {
        "dxf"
    }

    fn check(&self, model: &Model, options: &ExportOptions) -> Result<Vec<String>> {
        if options.splines && options.dxf_version == DxfVersion::R12 {
            return Err(Error::format("DXF R12 has no splines", "leave out --splines or --dxf-version r12"));
        }
        Ok(not_shown(model))
    }

    fn write(&self, model: &Model, options: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        const COLOURS: [u8; 6] = [7, 1, 5, 3, 6, 30];
        let names = names::distinct(model.shapes().iter().map(Shape::name), |name| {
            layer_name(name, options.dxf_version)
        });
        let mut layers = Vec::new();
        for ((shape, name), &colour) in model.shapes().iter().zip(names).zip(COLOURS.iter().cycle()) {
            layers.push(Layer { name, colour, entities: entities(&shape.results, options.splines) });
        }
        Ok(Document { version: options.dxf_version, units: model.units(), bounds: model.bounds(), layers }
            .write(out)?)
    }
}

fn entities(results: &Results, splines: bool) -> Vec<Entity<'_>> {
    let polyline = |line| Entity::Polyline(Cow::Borrowed(line));
    let curves = results
        .body
        .curves()
        .iter()
        .map(|curve| if splines { Entity::Spline(&curve.exact) } else { polyline(&curve.polyline) });
    results
        .borders()
        .iter()
        .map(polyline)
        .chain(curves)
        .chain(results.derived_lines().map(polyline))
        .collect()
}

fn layer_name(name: &str, version: DxfVersion) -> String {
    match version {
        // R12 allows 31 characters, from A-Z, 0-9 and `$_-`; a few are kept for a number.
        DxfVersion::R12 => {
            let allowed = |c: char| if c.is_ascii_alphanumeric() || "$-".contains(c) { c } else { '_' };
            names::ascii(name, 26).to_ascii_uppercase().chars().map(allowed).collect()
        }
        DxfVersion::R2000 => names::without(name, "<>/\\\":;?*|=`,^", if name.is_ascii() { 240 } else { 34 }),
    }
}
