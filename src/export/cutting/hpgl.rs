//! HP-GL for plotters. Pen 1 cuts, pen 2 draws the sew line, pen 3 the marks.

use super::Marker;
use crate::error::Result;
use crate::export::{ExportOptions, Exporter, names};
use crate::geometry::Vec2;
use crate::geometry::sort::SortByValue;
use crate::model::Model;
use crate::units::Units;
use std::io::{self, Write};

pub struct Hpgl;

const STEPS_PER_MM: f64 = 40.0;

impl Exporter for Hpgl {
    fn extension(&self) -> &str {
        "plt"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let marker = Marker::in_units(model, Units::Millimetres)?;
        let position = |point: &Vec2| {
            let steps = (point * marker.scale * STEPS_PER_MM).map(|value| value.round() as i64);
            format!("{},{}", steps.x, steps.y)
        };
        let draw = |out: &mut dyn Write, points: &[Vec2], closed: bool| -> io::Result<()> {
            writeln!(out, "PU{};", position(&points[0]))?;
            points[1..]
                .iter()
                .chain(points.first().filter(|_| closed))
                .try_for_each(|point| writeln!(out, "PD{};", position(point)))
        };
        writeln!(out, "IN;\nPA;")?;
        let mut panels = marker.panels.clone();
        panels.sort_by_value(|panel| panel.bounds().min.x);
        // A panel is marked while the cloth still holds it, and its holes are cut before its outline.
        for panel in panels {
            writeln!(out, "SP3;")?;
            panel
                .marks
                .notches
                .iter()
                .chain([&panel.marks.grain])
                .try_for_each(|ends| draw(out, ends, false))?;
            panel.marks.guides.iter().try_for_each(|line| draw(out, line, false))?;
            for label in panel.marks.texts() {
                let (along, height, text) =
                    (label.along, label.height, names::ascii(&label.text, usize::MAX));
                // A character takes one and a half times its width.
                let start = label.centre
                    - along * (0.45 * height * text.len() as f64)
                    - Vec2::new(-along.y, along.x) * height / 2.0;
                let centimetres = height * marker.scale / 10.0;
                write!(
                    out,
                    "PU{};SI{:.3},{centimetres:.3};DI{:.4},{:.4};",
                    position(&start),
                    0.6 * centimetres,
                    along.x,
                    along.y
                )?;
                writeln!(out, "LB{text}\u{3};")?;
            }
            writeln!(out, "SP2;")?;
            panel
                .sew
                .iter()
                .filter(|line| !panel.cut.contains(line))
                .try_for_each(|line| draw(out, line, true))?;
            writeln!(out, "SP1;")?;
            panel.cut.iter().rev().try_for_each(|line| draw(out, line, true))?;
        }
        Ok(writeln!(out, "PU;\nSP0;")?)
    }
}
