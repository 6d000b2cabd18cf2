//! STEP (AP214): contours as exact B-spline curves, and surfaces as sewn B-spline faces.

mod file;
mod shell;

use super::{ExportOptions, Exporter, not_shown};
use crate::body::Skin;
use crate::build::Results;
use crate::error::{Error, Result};
use crate::geometry::sheet;
use crate::geometry::surface::Surface;
use crate::model::Model;
use file::{File, list};
use std::io::Write;

/// Of a shape's size: the distance within which a reader is told to take points as one.
const ACCURACY: f64 = 1e-7;

/// By its extension, which is `step` or `stp`.
pub struct Step(pub &'static str);

/// What the file will lack of a skin.
fn lacks(results: &Results, skin: &Skin) -> impl Iterator<Item = &'static str> {
    let lacks = [
        (results.solid.is_some(), "is written as its surface; .stl and .obj have the solid"),
        (!results.all_sections().is_empty(), "is written without its sections; .dxf has them"),
        (
            skin.caps.iter().any(|cap| cap.plane.is_none()),
            "has a cap that is not flat, which is left out; .stl and .obj have it",
        ),
        (
            matches!(skin.surface, Surface::Grid(_)),
            "is written as the smooth surface through its nodes, whose area differs by about `area_error`",
        ),
    ];
    lacks.into_iter().filter_map(|(applies, lack)| applies.then_some(lack))
}

impl Exporter for Step {
    fn extension(&self) -> &str {
        self.0
    }

    fn check(&self, model: &Model, _: &ExportOptions) -> Result<Vec<String>> {
        let mut warnings = not_shown(model);
        for (shape, skin) in model.results().filter_map(|shape| Some((shape, shape.body.skin()?))) {
            let name = &shape.name;
            if skin.surface.as_sheet().is_none() {
                let message = format!("`{name}` is a mesh or a trimmed grid, which has no B-spline form");
                return Err(Error::format(message, "write it as .obj or .stl"));
            }
            warnings.extend(lacks(shape, skin).map(|lack| format!("`{name}` {lack}")));
        }
        Ok(warnings)
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let mut file = File::new(model.units());
        for shape in model.shapes() {
            let size = shape.results.bounds().diagonal();
            if let Some(skin) = shape.results.body.skin()
                && let Some(sheet) = skin.surface.as_sheet()
            {
                // Faces cost little, so they are made closer than a mesh need be, where the surface allows.
                let faces = sheet::faces(&*sheet, shape.tolerance() / 10.0)
                    .or_else(|_| sheet::faces(&*sheet, shape.tolerance()))?;
                let model = shell::add(&mut file, &faces, &skin.caps);
                file.product(shape.name(), "MANIFOLD_SURFACE_SHAPE_REPRESENTATION", model, ACCURACY * size);
                continue;
            }
            let mut curves = Vec::new();
            for curve in shape.results.body.curves() {
                let points: Vec<_> = curve.exact.control_points().map(|point| file.point(point)).collect();
                curves.push(file.curve(&points, 3));
            }
            let set = file.add(format!("GEOMETRIC_CURVE_SET('',{})", list(curves)));
            file.product(
                shape.name(),
                "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION",
                set,
                ACCURACY * size,
            );
        }
        Ok(file.write(model.shapes()[0].name(), out)?)
    }
}
