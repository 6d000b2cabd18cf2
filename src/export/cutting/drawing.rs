//! The nested panels drawn at full size, as SVG and PDF.

use super::{Marker, tiles};
use crate::error::Result;
use crate::export::drawing::{Anchor, Colour, Drawing, Label, Mark, Style, sheet};
use crate::export::{ExportOptions, Exporter, pdf, svg};
use crate::geometry::sort::SortByValue;
use crate::geometry::{NEGLIGIBLE, Vec2, largest};
use crate::model::Model;
use crate::pattern::Panel;
use crate::units::{Units, decimals};
use std::io::Write;

/// Of the font's size.
const CAPITAL_HEIGHT: f64 = 0.72;

/// On a page, a row is so many of the roll's widths long, or more where there would be too many rows.
const ROW_WIDTHS: f64 = 6.0;
const MOST_ROWS: f64 = 30.0;
/// Of a row's length: 13 pixels on a usual screen. A name grows towards that, by no more than this factor.
const TEXT_SHARE: f64 = 0.0125;
const MOST_GROWTH: f64 = 2.5;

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

/// For a page: the roll in rows that are short enough to read. Each panel is drawn whole, in one of them.
pub fn marker_rows(model: &Model) -> Result<Drawing> {
    let marker = Marker::in_units(model, Units::Millimetres)?;
    let (mut panels, width) = (marker.panels.clone(), marker.size().y);
    let reach = |panel: &Panel| [panel.bounds().min.x, panel.bounds().max.x].map(|x| x * marker.scale);
    panels.sort_by_value(|panel| reach(panel)[0]);
    let longest = largest(panels.iter().map(|panel| reach(panel)[1] - reach(panel)[0]));
    let length = (ROW_WIDTHS * width).max(marker.size().x / MOST_ROWS).max(longest).min(marker.size().x);
    let mut rows: Vec<(f64, Vec<&Panel>)> = Vec::new();
    for panel in panels {
        match rows.iter_mut().find(|row| reach(panel)[1] <= row.0 + length * (1.0 + NEGLIGIBLE)) {
            Some(row) => row.1.push(panel),
            None => rows.push((reach(panel)[0], vec![panel])),
        }
    }
    let (text, large) =
        (length * TEXT_SHARE, if model.units().is_imperial() { Units::Feet } else { Units::Metres });
    let row = |(start, panels): (f64, Vec<&Panel>)| {
        let end = largest(panels.iter().map(|panel| reach(panel)[1]));
        let cloth = Mark::rectangle(
            Vec2::x() * start,
            Vec2::new(end, width),
            Style { fill: Some(Colour::WHITE), ..Style::line(Colour::GREY, 0.5) },
        );
        let [from, to] = [start, end].map(|x| decimals(x * Units::Millimetres.factor_to(large), 2));
        let caption = Mark::text(
            format!("{from} to {to} {large}"),
            Vec2::new(start, width + text / 2.0),
            text,
            Anchor::Start,
        );
        let groups = panels.iter().map(|panel| {
            Mark::Group(panel.name.clone(), marks_of(panel, &marker, Some(Colour::CLOTH), text))
        });
        let mut marks: Vec<Mark> = [cloth, caption].into_iter().chain(groups).collect();
        marks.iter_mut().for_each(|mark| mark.shift(Vec2::new(-start, text)));
        Drawing { title: sheet::title(model), size: Vec2::new(length, width + 2.5 * text), marks }
    };
    Ok(Drawing::stacked(rows.into_iter().map(row).collect()))
}

/// For the screen. Lines fine enough to cut by vanish when a whole roll is in view, so the cloth is tinted.
fn marker_drawing(model: &Model) -> Result<Drawing> {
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
    marks.extend(guides(&marker.limits(), &marker));
    marks.extend(
        marker
            .panels
            .iter()
            .map(|panel| Mark::Group(panel.name.clone(), marks_of(panel, &marker, tint, 0.0))),
    );
    Ok(Drawing { title: sheet::title(model), size: marker.size(), marks })
}

fn guides(lines: &[Vec<Vec2>], marker: &Marker) -> Option<Mark> {
    let paths = lines.iter().map(|line| marker.scaled(line)).collect();
    (!lines.is_empty()).then_some(Mark::Paths { paths, closed: false, style: Style::line(Colour::GREY, 0.4) })
}

/// The panel's own name grows towards the font size `legible`.
fn marks_of(panel: &Panel, marker: &Marker, tint: Option<Colour>, legible: f64) -> Vec<Mark> {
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
    marks.extend(guides(&panel.marks.guides, marker));
    marks.extend(panel.marks.texts().enumerate().map(|(index, name)| {
        let (height, up) = (name.height * marker.scale, Vec2::new(-name.along.y, name.along.x));
        let size = if index == 0 { legible } else { 0.0 }
            .clamp(height / CAPITAL_HEIGHT, MOST_GROWTH * height / CAPITAL_HEIGHT);
        // It grows away from the grain line.
        let growth =
            if name.centre.y < panel.marks.grain[0].y { size * CAPITAL_HEIGHT - height } else { 0.0 };
        let label = Label::new(
            &name.text,
            name.centre * marker.scale - up * (height / 2.0 + growth),
            size,
            Anchor::Middle,
        );
        Mark::Text(Label { angle: name.along.y.atan2(name.along.x), ..label })
    }));
    marks
}
