//! The figures of a cutting pattern.

use super::value::{Record, Unit, Value, area, fraction, length, list};
use crate::build::cutting::{Pattern, Roll};
use crate::pattern::{Layout, Panel, Seams};
use crate::units::decimals;

pub fn record(pattern: &Pattern) -> Option<Record> {
    let layout = pattern.layout.as_ref()?;
    let seams = layout.seams.iter().map(|seam| {
        Record::default()
            .with("panels", list(seam.panels.map(|index| layout.panels[index].name.as_str())))
            .with("length", length(seam.line.length()))
            .with("flat_lengths", Value::Vector(seam.flat_lengths.into(), Unit::Length(1)))
    });
    let mut record = Record::default().with("layout", as_in_a_spec(&layout.choice).as_str());
    add_totals(layout, pattern.roll, &mut record);
    Some(record.with("panels", list(layout.panels.iter().map(panel))).with("seams", list(seams)))
}

pub fn add_totals(layout: &Layout, roll: Roll, record: &mut Record) {
    record.add("max_strain", fraction(layout.peak_strain()));
    record.add("roll_width", length(roll.width));
    record.add("roll_length", length(roll.length));
    record.add("efficiency", fraction(roll.efficiency));
}

fn as_in_a_spec(seams: &Seams) -> String {
    match seams {
        Seams::Radial { panels, .. } => format!("{{radial: {panels}}}"),
        Seams::Parallel { panels, direction } => {
            format!("{{parallel: {panels}, direction: {}}}", decimals(direction.to_degrees(), 6))
        }
        Seams::Between(_) => "between".into(),
        Seams::Auto | Seams::None => "none".into(),
    }
}

fn panel(panel: &Panel) -> Record {
    let size = panel.bounds().size();
    Record::default()
        .with("name", panel.name.as_str())
        .with("area", area(panel.mesh.area()))
        .with("cut_area", area(panel.cut_area()))
        .with("length", length(size.x))
        .with("width", length(size.y))
        .with("max_strain", fraction(panel.strain.peak))
        .with("rms_strain", fraction(panel.strain.rms))
}
