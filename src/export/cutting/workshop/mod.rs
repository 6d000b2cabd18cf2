//! The workshop's papers in one PDF: a plan, the order of work with its check sheet, the materials, and a sheet
//! for each part.

mod checks;
mod materials;
mod pages;
mod part;
mod plan;
mod tags;
mod view;

use super::Marker;
use crate::error::Result;
use crate::export::drawing::{Colour, sheet};
use crate::export::{ExportOptions, Exporter, Paper, pdf};
use crate::geometry::Vec2;
use crate::geometry::polyline::Polyline;
use crate::membrane::Membrane;
use crate::model::{Model, Shape};
use crate::pattern::{Lap, Layout, Panel, Settings};
use crate::units::{Units, decimals};
use pages::Pages;
use std::collections::HashMap;
use std::io::Write;

/// Of the cloth, light enough to read names on.
const TINT: Colour = Colour([236, 243, 250]);

pub struct Workshop;

impl Exporter for Workshop {
    fn extension(&self) -> &str {
        "workshop.pdf"
    }

    fn write(&self, model: &Model, options: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let job = Job::of(model)?;
        let is_letter = options.paper.map_or(model.units().is_imperial(), |paper| paper == Paper::Letter);
        let [short, long] = if is_letter { Paper::Letter } else { Paper::A4 }.millimetres();
        let units = if job.marker.units == Units::Inches { "inches" } else { "millimetres" };
        let footer = format!(
            "Lengths are in {units}. Parts are seen from the outer face. Solid: cut. Dashed: sew line or fold. Red: notch. Grey: where a lap or a patch ends."
        );
        let mut pages = Pages::new(sheet::title(model), footer, Vec2::new(long, short));
        plan::add(&job, &mut pages);
        checks::add(&job, &mut pages);
        materials::add(&job, &mut pages);
        for (index, shape) in job.shapes.iter().enumerate() {
            shape.layout.equal_pieces().iter().for_each(|equal| part::add(&job, index, equal, &mut pages));
        }
        pdf::write_pages(&pages.finish(), out)
    }
}

/// All that the papers are about.
struct Job<'a> {
    model: &'a Model,
    marker: Marker<'a>,
    shapes: Vec<Cut<'a>>,
    /// In the order in which they are made.
    seams: Vec<Seam<'a>>,
}

/// One shape's part of it.
struct Cut<'a> {
    /// What its edges and corners are named with: its own name and a space, where there are several shapes.
    prefix: String,
    layout: &'a Layout,
    settings: &'a Settings,
    tables: &'a [f64],
    membrane: Option<&'a Membrane>,
}

struct Seam<'a> {
    name: String,
    source: Source,
    /// The upper, then the lower.
    panels: [&'a Panel; 2],
    lengths: [f64; 2],
    lap: f64,
    line: &'a Polyline,
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Own { shape: usize, index: usize },
    Join { number: usize },
}

impl<'a> Seam<'a> {
    fn new(source: Source, panels: [&'a Panel; 2], lengths: [f64; 2], lap: Lap, line: &'a Polyline) -> Self {
        let order = [lap.upper, 1 - lap.upper];
        let (panels, lengths) = (order.map(|k| panels[k]), order.map(|k| lengths[k]));
        Self { name: String::new(), source, panels, lengths, lap: lap.width, line }
    }
}

impl<'a> Job<'a> {
    fn of(model: &'a Model) -> Result<Self> {
        /// Of a shape's name.
        const LONGEST_PREFIX: usize = 20;
        let cut = |shape: &'a Shape| {
            let (pattern, name) =
                (shape.results.pattern.as_ref()?, shape.name().chars().take(LONGEST_PREFIX));
            Some(Cut {
                prefix: name.chain([' ']).filter(|_| model.shapes().len() > 1).collect(),
                layout: pattern.layout.as_ref()?,
                settings: &pattern.settings,
                tables: &pattern.tables,
                membrane: shape.results.body.skin()?.fabric().map(|form| &**form),
            })
        };
        let (marker, shapes): (_, Vec<Cut>) =
            (Marker::of(model)?, model.shapes().iter().filter_map(cut).collect());
        Ok(Self { seams: in_order(&shapes, &marker), model, marker, shapes })
    }

    /// In the units of the cut files, as a tape reads it.
    fn length(&self, length: f64) -> String {
        /// In mm. A smaller model is measured with callipers.
        const SMALL: f64 = 1000.0;
        let is_small = self.marker.roll.length < self.model.units().of_mm(SMALL);
        match (self.marker.units, is_small) {
            (Units::Inches, false) => in_sixteenths(length * self.marker.scale),
            (Units::Inches, true) => decimals(length * self.marker.scale, 3),
            _ => decimals(length * self.marker.scale, usize::from(is_small)),
        }
    }

    /// With its unit, as cloth is bought: in metres or yards, to a `power`.
    fn bulk(&self, value: f64, power: i32) -> String {
        let large = if self.marker.units == Units::Inches { Units::Yards } else { Units::Metres };
        // It is rounded up, so that what is ordered is never short.
        let figure = decimals(
            (100.0 * value * self.model.units().factor_to(large).powi(power) - 1e-3).ceil() / 100.0,
            2,
        );
        format!("{figure} {large}{}", if power == 2 { "²" } else { "" })
    }
}

/// Each shape's seams by their stage and then panel by panel, and last those between shapes.
fn in_order<'a>(shapes: &[Cut<'a>], marker: &Marker<'a>) -> Vec<Seam<'a>> {
    let mut seams = Vec::new();
    for (shape, layout) in shapes.iter().map(|own| own.layout).enumerate() {
        let mut own: Vec<_> = layout.seams.iter().enumerate().collect();
        own.sort_by_key(|(_, seam)| {
            let [a, b] = seam.panels;
            (seam.stage, a.max(b), a.abs_diff(b))
        });
        seams.extend(own.into_iter().map(|(index, own)| {
            let panels = own.panels.map(|panel| &layout.panels[panel]);
            Seam::new(Source::Own { shape, index }, panels, own.cut_lengths, own.lap, &own.line)
        }));
    }
    let named: HashMap<&str, &Panel> =
        marker.panels.iter().map(|panel| (panel.name.as_str(), *panel)).collect();
    seams.extend(shapes.iter().flat_map(|own| &own.layout.joins).map(|own| {
        let panels = own.names.each_ref().map(|name| named[name.as_str()]);
        Seam::new(Source::Join { number: own.number }, panels, own.flat_lengths, own.lap, &own.line)
    }));
    seams.retain(|seam| !is_stub(seam.lengths[0], marker));
    seams.iter_mut().zip(1..).for_each(|(seam, number)| seam.name = format!("S{number}"));
    seams
}

/// Whether a seam is only the gap between two others that just miss each other.
fn is_stub(length: f64, marker: &Marker) -> bool {
    /// In mm, and as a share of a small model's roll.
    const SHORTEST: f64 = 1.0;
    const SHORTEST_SHARE: f64 = 1e-3;
    length * marker.scale < marker.units.of_mm(SHORTEST) && length < SHORTEST_SHARE * marker.roll.length
}

/// To the nearest sixteenth: `186 1/4`.
fn in_sixteenths(inches: f64) -> String {
    let count = (inches.abs() * 16.0).round() as u64;
    let (whole, part, sign) = (count / 16, count % 16, if inches < 0.0 && count > 0 { "-" } else { "" });
    let fraction = || format!("{}/{}", part >> part.trailing_zeros(), 16 >> part.trailing_zeros());
    match (whole, part) {
        (_, 0) => format!("{sign}{whole}"),
        (0, _) => format!("{sign}{}", fraction()),
        _ => format!("{sign}{whole} {}", fraction()),
    }
}

fn names(panels: &[&Panel]) -> String {
    panels.iter().map(|panel| panel.name.as_str()).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    #[test]
    fn inches_read_as_on_a_tape() {
        assert_eq!(
            [186.23, 0.19, 11.99, -2.5].map(super::in_sixteenths),
            ["186 1/4", "3/16", "12", "-2 1/2"]
        );
    }
}
