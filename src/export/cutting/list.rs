//! The cut list, as CSV.

use super::Marker;
use crate::error::Result;
use crate::export::names::csv_cell;
use crate::export::{ExportOptions, Exporter};
use crate::model::Model;
use crate::units::{Units, decimals};
use std::io::Write;

pub struct CutList;

impl Exporter for CutList {
    fn extension(&self) -> &str {
        "csv"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let Marker { units, scale, .. } = Marker::of(model)?;
        let large = if units == Units::Inches { Units::Feet } else { Units::Metres };
        let to_large = model.units().factor_to(large).powi(2);
        write!(out, "panel,shape,length ({units}),width ({units}),area ({large}2),cut area ({large}2),")?;
        writeln!(
            out,
            "max strain (%),rms strain (%),x on roll ({units}),y on roll ({units}),joins,part,quantity"
        )?;
        for (shape, layout) in
            model.shapes().iter().filter_map(|shape| Some((shape, shape.results.layout()?)))
        {
            let pieces: Vec<_> = layout.pieces().collect();
            for (index, panel) in pieces.iter().enumerate() {
                // A part's quantity stands once, so that the column adds up.
                let part =
                    layout.parts.iter().find(|part| part.contains(&index)).map_or(&[][..], Vec::as_slice);
                let (first, quantity) = (part.first().map_or(index, |own| *own), part.len().to_string());
                let part = format!("{},{}", pieces[first].name, if first == index { &quantity } else { "" });
                let (size, corner) = (panel.bounds().size() * scale, panel.bounds().min * scale);
                let figures = [
                    (size.x, 2),
                    (size.y, 2),
                    (panel.mesh.area() * to_large, 6),
                    (panel.cut_area() * to_large, 6),
                    (panel.strain.peak * 100.0, 3),
                    (panel.strain.rms * 100.0, 3),
                    (corner.x, 2),
                    (corner.y, 2),
                ];
                let figures = figures.map(|(value, places)| decimals(value, places)).join(",");
                let joins: Vec<&str> =
                    panel.marks.labels[1..].iter().map(|label| label.text.as_str()).collect();
                writeln!(
                    out,
                    "{},{},{figures},{},{part}",
                    panel.name,
                    csv_cell(shape.name()),
                    joins.join(" ")
                )?;
            }
        }
        Ok(())
    }
}
