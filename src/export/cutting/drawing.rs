//! The nested panels drawn at full size, as SVG and PDF.

use super::{Marker, tiles};
use crate::error::Result;
use crate::export::drawing::{Anchor, Colour, Drawing, Label, Mark, Style, sheet};
use crate::export::{ExportOptions, Exporter, pdf, svg};
use crate::geometry::Vec2;
use crate::model::Model;
use crate::pattern::Panel;
use crate::units::Units;
use std::io::Write;

/// Of the font's size.
const CAPITAL_HEIGHT: f64 = 0.72;

pub struct Svg;
pub struct Pdf;

impl Exporter for Svg {
    fn extension(&self) -> &str {
        "svg"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        Ok(svg::write_drawing(&marker_drawing(model)?, out)?)
    }
}

impl Exporter for Pdf {
    fn extension(&self) -> &str {
        "pdf"
    }

    fn check(&self, model: &Model, options: &ExportOptions) -> Result<Vec<String>> {
        let length = Marker::in_units(model, Units::Millimetres)?.size().max();
        let unit = if options.paper.is_some() { 1.0 } else { pdf::user_unit(length) };
        let warning = format!(
            "a page of {} needs `UserUnit`, and a reader that ignores that prints it {unit} times too small; check its length, or tile it with --paper",
            Units::Metres.show(length / 1000.0)
        );
        Ok(Vec::from_iter((unit > 1.0).then_some(warning)))
    }

    fn write(&self, model: &Model, options: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let drawing = draw(model, None)?;
        match options.paper {
            Some(paper) => pdf::write_pages(&tiles::tile(&drawing, paper)?, out),
            None => pdf::write_pages(&[drawing], out),
        }
    }
}

/// For the screen. Lines fine enough to cut by vanish when a whole roll is in view, so the cloth is tinted.
pub fn marker_drawing(model: &Model) -> Result<Drawing> {
    draw(model, Some(Colour::CLOTH))
}

fn draw(model: &Model, tint: Option<Colour>) -> Result<Drawing> {
    let marker = Marker::in_units(model, Units::Millimetres)?;
    let mut marks = vec![Mark::Group(
        "ROLL".into(),
        vec![Mark::path(
            marker.roll_outline(),
            true,
            Style { fill: tint.and(Some(Colour::WHITE)), ..Style::line(Colour::GREY, 0.5) },
        )],
    )];
    marks.extend(
        marker.panels.iter().map(|panel| Mark::Group(panel.name.clone(), marks_of(panel, &marker, tint))),
    );
    Ok(Drawing { title: sheet::title(model), size: marker.size(), marks })
}

fn marks_of(panel: &Panel, marker: &Marker, tint: Option<Colour>) -> Vec<Mark> {
    let lines = |lines: &[Vec<Vec2>], style| Mark::Paths {
        paths: lines.iter().map(|line| marker.scaled(line)).collect(),
        closed: true,
        style,
    };
    let [tail, tip] = panel.marks.grain.map(|end| end * marker.scale);
    let barb = |side: f64| tip + (tail - tip) * 0.08 + Vec2::y() * side * (tail - tip).norm() * 0.025;
    let notches = panel.marks.notches.iter().map(|ends| marker.scaled(ends)).collect();
    let mut marks = vec![
        lines(&panel.cut, Style { fill: tint.map(|tint| tint.shaded(0.7)), ..Style::line(Colour::INK, 0.6) }),
        lines(&panel.sew, Style { dash: Some(6.0), fill: tint, ..Style::line(Colour::BLUE, 0.4) }),
        Mark::Paths { paths: notches, closed: false, style: Style::line(Colour::RED, 0.6) },
        Mark::Paths {
            paths: vec![vec![tail, tip], vec![barb(1.0), tip, barb(-1.0)]],
            closed: false,
            style: Style::line(Colour::GREEN, 0.6),
        },
    ];
    marks.extend(panel.marks.labels.iter().map(|name| {
        let (height, up) = (name.height * marker.scale, Vec2::new(-name.along.y, name.along.x));
        let label = Label::new(
            &name.text,
            name.centre * marker.scale - up * height / 2.0,
            height / CAPITAL_HEIGHT,
            Anchor::Middle,
        );
        Mark::Text(Label { angle: name.along.y.atan2(name.along.x), ..label })
    }));
    marks
}
