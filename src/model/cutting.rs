//! The cutting patterns of a model's surfaces, nested on one roll, and their figures.

use super::report::{self, Record, Unit, Value};
use super::shape::Shape;
use crate::error::{Error, Place, Result};
use crate::geometry::largest;
use crate::pattern::{self, Layout, Panel, Seams, Settings};
use crate::spec::explain;

#[derive(Debug, Clone, Copy)]
pub struct Roll {
    pub width: f64,
    pub length: f64,
}

/// Gives each surface its layout. `settings` has an entry for each shape, with its place in the spec.
pub fn cut(shapes: &mut [Shape], settings: &[(Settings, Place)]) -> Result<Roll> {
    let (mut first_number, mut roll): (usize, Option<&Settings>) = (1, None);
    for (shape, (own, place)) in shapes.iter_mut().zip(settings) {
        let Some(surface) = &shape.surface else {
            shape.warn("a contour has no surface, so it gives no panel".into());
            continue;
        };
        let first = *roll.get_or_insert(own);
        if (own.roll_width, own.gap) != (first.roll_width, first.gap) {
            let remedy = "give every shape the same `roll_width` and `gap`, or a spec of its own";
            return Err(
                Error::new("the shapes of a spec are cut from one roll, and these differ", remedy).at(place)
            );
        }
        let layout = pattern::cut(surface, own, first_number)
            .map_err(|error| explain::pattern::error(error, own).at(place))?;
        first_number += layout.panels.len();
        layout.warnings.iter().for_each(|warning| shape.warn(explain::pattern::warning(warning, own)));
        if shape.report.get("wall_area").is_some_and(|wall| Some(wall) != shape.report.get("area")) {
            shape.warn("only the wall is cut into panels; its caps are flat already, and `build` writes their outlines".into());
        }
        shape.layout = Some(layout);
    }
    let no_surface = || {
        Error::new(
            "a pattern needs a surface, and this spec has only contours",
            "use `shellform build` for contours",
        )
    };
    let settings = roll.ok_or_else(|| no_surface().at(&settings[0].1))?;
    let mut panels: Vec<&mut Panel> =
        shapes.iter_mut().flat_map(|shape| &mut shape.layout).flat_map(|layout| &mut layout.panels).collect();
    let width =
        settings.roll_width.unwrap_or_else(|| largest(panels.iter().map(|panel| panel.bounds().size().y)));
    let roll = Roll { width, length: pattern::nest(&mut panels, width, settings.gap) };
    let efficiency = panels.iter().map(|panel| panel.cut_area()).sum::<f64>() / (roll.width * roll.length);
    for shape in shapes {
        if let Some(figures) = shape.layout.as_ref().map(|layout| record(layout, roll, efficiency)) {
            shape.add_figure("pattern", figures.into(), settings.units);
        }
    }
    Ok(roll)
}

fn record(layout: &Layout, roll: Roll, efficiency: f64) -> Record {
    let fraction = |value| Value::Number(value, Unit::Fraction);
    let panel = |panel: &Panel| {
        let size = panel.bounds().size();
        Record::default()
            .with("name", panel.name.as_str())
            .with("area", report::area(panel.mesh.area()))
            .with("cut_area", report::area(panel.cut_area()))
            .with("length", report::length(size.x))
            .with("width", report::length(size.y))
            .with("max_strain", fraction(panel.strain.peak))
            .with("rms_strain", fraction(panel.strain.rms))
    };
    let seams = layout.seams.iter().map(|seam| {
        Record::default()
            .with("panels", report::list(seam.panels.map(|index| layout.panels[index].name.as_str())))
            .with("length", report::length(seam.line.length()))
            .with("flat_lengths", Value::Vector(seam.flat_lengths.into(), Unit::Length(1)))
    });
    let choice = match layout.choice {
        Seams::Radial { panels, .. } => format!("{{radial: {panels}}}"),
        Seams::Parallel { panels, direction } => format!(
            "{{parallel: {panels}, direction: {}}}",
            crate::units::decimals(direction.to_degrees(), 6)
        ),
        Seams::Between(_) => "between".into(),
        Seams::Auto | Seams::None => "none".into(),
    };
    Record::default()
        .with("layout", choice.as_str())
        .with("max_strain", fraction(layout.peak_strain()))
        .with("roll_width", report::length(roll.width))
        .with("roll_length", report::length(roll.length))
        .with("efficiency", fraction(efficiency))
        .with("panels", report::list(layout.panels.iter().map(panel)))
        .with("seams", report::list(seams))
}
