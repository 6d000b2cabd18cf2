//! STEP (AP214): contours as exact B-spline curves, surfaces as sewn faces, and closed ones as solids.

mod file;
mod shell;

use super::{ExportOptions, Exporter, not_shown};
use crate::build::Results;
use crate::build::cad::{ACCURACY, Cad, Caveat};
use crate::error::Result;
use crate::geometry::spline::Spline;
use crate::model::Model;
use file::{File, list};
use std::io::Write;

/// By its extension, which is `step` or `stp`.
pub struct Step(pub &'static str);

/// What the file will lack of a skin.
fn lacks(results: &Results, cad: &Cad, options: &ExportOptions) -> impl Iterator<Item = &'static str> {
    let caveat = cad.caveat.map(|caveat| match caveat {
        Caveat::Faceted => "is written as the flat faces of its mesh, since no smooth ones that follow it could be joined; with its `base` or `top` a little clear of it, or without `solid` or `caps`, it may be smooth",
        Caveat::Coarse => "is written as thousands of flat faces, since a smooth surface through so rough a grid would not have its area or volume; .stl holds the same solid in less",
        Caveat::Smoothed => "is written as the smooth surface through its nodes, whose area differs by about `area_error`",
    });
    let loses_sections = !results.all_sections().is_empty() && !options.contours_elsewhere;
    caveat.into_iter().chain(loses_sections.then_some("is written without its sections; .dxf has them"))
}

impl Exporter for Step {
    fn extension(&self) -> &str {
        self.0
    }

    fn check(&self, model: &Model, options: &ExportOptions) -> Result<Vec<String>> {
        let mut warnings = not_shown(model);
        for shape in model.results() {
            let lacks = shape.cad()?.into_iter().flat_map(|cad| lacks(shape, cad, options));
            warnings.extend(lacks.map(|lack| format!("`{}` {lack}", shape.name)));
        }
        Ok(warnings)
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let mut file = File::new(model.units());
        for shape in model.results() {
            if let Some(cad) = shape.cad()? {
                let (representation, items) = shell::add(&mut file, &cad.faces);
                file.product(&shape.name, representation, &items, cad.accuracy);
                continue;
            }
            let curves: Vec<_> =
                shape.body.curves().iter().map(|own| file.curve(&Spline::of_contour(&own.exact))).collect();
            let set = file.add(format!("GEOMETRIC_CURVE_SET('',{})", list(curves)));
            let accuracy = ACCURACY * shape.bounds().diagonal();
            file.product(
                &shape.name,
                "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION",
                &[set],
                accuracy,
            );
        }
        Ok(file.write(model.shapes()[0].name(), out)?)
    }
}
