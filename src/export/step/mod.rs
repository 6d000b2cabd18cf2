//! STEP (AP214): contours as exact B-spline curves, and surfaces as sewn B-spline faces.

mod file;
mod shell;

use super::{ExportOptions, Exporter, hidden_dimensions};
use crate::error::{Error, Result};
use crate::geometry::sheet::{self, Sheet};
use crate::model::{Model, Shape};
use file::{File, list};
use std::io::Write;
use std::sync::Arc;

/// By its extension, which is `step` or `stp`.
pub struct Step(pub &'static str);

fn sheet_of(shape: &Shape) -> Option<Arc<dyn Sheet>> {
    shape.surface.as_ref()?.as_sheet()
}

impl Exporter for Step {
    fn extension(&self) -> &str {
        self.0
    }

    fn check(&self, model: &Model, _: &ExportOptions) -> Result<Vec<String>> {
        let mut warnings = hidden_dimensions(model);
        for shape in model.shapes().iter().filter(|shape| shape.surface.is_some()) {
            let name = shape.name();
            if sheet_of(shape).is_none() {
                let message = format!("`{name}` is a mesh or a trimmed grid, which has no B-spline form");
                return Err(Error::format(message, "write it as .obj or .stl"));
            }
            let lacks = [
                (shape.is_solid, "is written as its surface; .stl and .obj have the solid"),
                (!shape.sections.is_empty(), "is written without its sections; .dxf has them"),
                (
                    shape.caps.iter().flatten().any(|cap| cap.1.is_none()),
                    "has a cap that is not flat, which is left out; .stl and .obj have it",
                ),
                (
                    shape.kind() == "grid",
                    "is written as the smooth surface through its nodes, whose area differs by about `area_error`",
                ),
            ];
            warnings
                .extend(lacks.into_iter().filter(|lack| lack.0).map(|lack| format!("`{name}` {}", lack.1)));
        }
        Ok(warnings)
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let mut file = File::new(model.units());
        for shape in model.shapes() {
            let size = shape.bounds.diagonal();
            if let Some(sheet) = sheet_of(shape) {
                // Faces cost little, so they are made closer than a mesh need be, where the surface allows.
                let faces = sheet::faces(&*sheet, shape.tolerance() / 10.0)
                    .or_else(|_| sheet::faces(&*sheet, shape.tolerance()))?;
                let model = shell::add(&mut file, &faces, &shape.caps);
                file.product(shape.name(), "MANIFOLD_SURFACE_SHAPE_REPRESENTATION", model, 1e-7 * size);
                continue;
            }
            let mut curves = Vec::new();
            for contour in shape.curves.iter().filter_map(|curve| curve.exact.as_ref()) {
                let points: Vec<_> = contour.control_points().map(|point| file.point(point)).collect();
                curves.push(file.curve(&points, 3));
            }
            let set = file.add(format!("GEOMETRIC_CURVE_SET('',{})", list(curves)));
            file.product(
                shape.name(),
                "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION",
                set,
                1e-7 * size,
            );
        }
        Ok(file.write(model.shapes()[0].name(), out)?)
    }
}
