//! SVG, in millimetres so that it prints to scale.

use super::drawing::{Anchor, Drawing, Mark, Style, sheet};
use super::names::markup;
use super::{ExportOptions, Exporter, not_shown};
use crate::error::Result;
use crate::geometry::Vec2;
use crate::model::Model;
use crate::units::decimals;
use std::io::{self, Write};

pub struct Svg;

impl Exporter for Svg {
    fn extension(&self) -> &str {
        "svg"
    }

    fn check(&self, model: &Model, _: &ExportOptions) -> Result<Vec<String>> {
        Ok(not_shown(model))
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        Ok(write_drawing(&Drawing::stacked(sheet::all(model)), out)?)
    }
}

pub fn write_drawing(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    let [width, height] = [drawing.size.x, drawing.size.y].map(|length| decimals(length, 3));
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" "#
    )?;
    writeln!(
        out,
        r#"font-family="Helvetica, Arial, sans-serif" fill="none" fill-rule="evenodd" stroke-linejoin="round" stroke-linecap="round">"#
    )?;
    writeln!(out, "<title>{}</title>", markup(&drawing.title))?;
    write_marks(&drawing.marks, drawing.size.y, out)?;
    writeln!(out, "</svg>")
}

fn write_marks(marks: &[Mark], height: f64, out: &mut dyn Write) -> io::Result<()> {
    let position = |point: &Vec2| format!("{} {}", decimals(point.x, 3), decimals(height - point.y, 3));
    for mark in marks {
        match mark {
            Mark::Group(name, marks) => {
                writeln!(out, r#"<g data-name="{}">"#, markup(name))?;
                write_marks(marks, height, out)?;
                writeln!(out, "</g>")?;
            }
            Mark::Clipped([low, high], marks) => {
                let [x, y, w, h] = [low.x, height - high.y, high.x - low.x, high.y - low.y]
                    .map(|length| decimals(length, 3));
                writeln!(out, r#"<svg x="{x}" y="{y}" width="{w}" height="{h}" viewBox="{x} {y} {w} {h}">"#)?;
                write_marks(marks, height, out)?;
                writeln!(out, "</svg>")?;
            }
            Mark::Paths { paths, closed, style } => {
                let path = |points: &Vec<Vec2>| {
                    format!(
                        "M{}{}",
                        points.iter().map(position).collect::<Vec<_>>().join("L"),
                        if *closed { "Z" } else { "" }
                    )
                };
                writeln!(
                    out,
                    r#"<path d="{}"{}/>"#,
                    paths.iter().map(path).collect::<String>(),
                    attributes(style)
                )?;
            }
            Mark::Text(label) => {
                let anchor = match label.anchor {
                    Anchor::Start => "start",
                    Anchor::Middle => "middle",
                    Anchor::End => "end",
                };
                let (at, turn, size) =
                    (position(&label.at), decimals(-label.angle.to_degrees(), 2), decimals(label.size, 2));
                write!(
                    out,
                    r#"<text transform="translate({at}) rotate({turn})" font-size="{size}" text-anchor="{anchor}" "#
                )?;
                writeln!(out, r#"fill="{}">{}</text>"#, label.colour, markup(&label.text))?;
            }
        }
    }
    Ok(())
}

fn attributes(style: &Style) -> String {
    let fill = style.fill.map(|colour| format!(r#" fill="{colour}""#));
    let stroke = style
        .stroke
        .map(|colour| format!(r#" stroke="{colour}" stroke-width="{}""#, decimals(style.width, 3)));
    let dash = style.dash.map(|length| format!(r#" stroke-dasharray="{}""#, decimals(length, 2)));
    [fill, stroke, dash].into_iter().flatten().collect()
}
