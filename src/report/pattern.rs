//! The figures of a cutting pattern.

use super::value::{Record, Unit, Value, area, fraction, length, list};
use super::{fabric, materials};
use crate::build::cutting::{Pattern, Roll};
use crate::geometry::polyline::Polyline;
use crate::geometry::{NEGLIGIBLE, largest};
use crate::pattern::{Choice, Compensation, Lap, Layout, Panel, Seams};
use crate::units::{Units, decimals};

pub fn record(pattern: &Pattern, units: Units) -> Option<Record> {
    let layout = pattern.layout.as_ref()?;
    let own = layout.seams.iter().map(|own| {
        seam(own.panels.map(|index| layout.panels[index].name.as_str()), &own.line, own.flat_lengths, own.lap)
    });
    let seams = own.chain(
        layout
            .joins
            .iter()
            .map(|own| seam(own.names.each_ref().map(String::as_str), &own.line, own.flat_lengths, own.lap)),
    );
    let mut record = Record::default().with("layout", in_words(&layout.choice).as_str());
    add_totals(layout, pattern.roll, &mut record);
    let Compensation { warp, weft, is_auto, .. } = pattern.settings.compensation;
    record.add_some(
        "compensation",
        is_auto.then(|| Record::default().with("warp", fraction(warp)).with("weft", fraction(weft))),
    );
    record.add_some("sewn", layout.sewn().map(|own| fabric::sewn(own, units)));
    record.add("parts", list(layout.equal_pieces().iter().map(|equal| part(equal))));
    record.add("materials", materials::record(pattern, layout));
    Some(record.with("panels", list(layout.panels.iter().map(panel))).with("seams", list(seams)))
}

pub fn add_totals(layout: &Layout, roll: Roll, record: &mut Record) {
    record.add("max_strain", fraction(layout.peak_strain()));
    record.add("roll_width", length(roll.width));
    record.add("roll_length", length(roll.length));
    record.add("efficiency", fraction(roll.efficiency));
}

fn seam(panels: [&str; 2], line: &Polyline, flat_lengths: [f64; 2], lap: Lap) -> Record {
    Record::default()
        .with("panels", list(panels))
        .with("length", length(line.length()))
        .with("flat_lengths", Value::Vector(flat_lengths.into(), Unit::Length(1)))
        .with("upper", panels[lap.upper])
        .with("lap", length(lap.width))
}

fn part(equal: &[&Panel]) -> Record {
    let size = equal[0].bounds().size();
    Record::default()
        .with("name", equal[0].name.as_str())
        .with("quantity", equal.len())
        .with("length", length(size.x))
        .with("width", length(size.y))
        .with("cut_area", area(equal[0].cut_area()))
        .with("max_strain", fraction(largest(equal.iter().map(|own| own.strain.peak))))
        .with("panels", list(equal.iter().map(|own| own.name.as_str())))
}

fn in_words(choice: &Choice) -> String {
    match *choice {
        Choice::Named(ref seams) => as_in_a_spec(seams),
        Choice::Found { has_creases, gores, strips, others } => {
            let counts = [
                (gores, "gore"),
                (strips, "strip"),
                (others, if gores + strips > 0 { "other" } else { "panel" }),
            ];
            let counts = counts
                .iter()
                .filter(|own| own.0 > 0)
                .map(|&(count, what)| format!("{count} {what}{}", if count > 1 { "s" } else { "" }));
            has_creases.then(|| "creases".into()).into_iter().chain(counts).collect::<Vec<_>>().join(", ")
        }
    }
}

fn as_in_a_spec(seams: &Seams) -> String {
    match seams {
        Seams::Radial { panels, .. } => format!("{{radial: {panels}}}"),
        Seams::Parallel { panels, direction } => {
            format!("{{parallel: {panels}, direction: {}}}", decimals(direction.to_degrees(), 6))
        }
        Seams::Between(_) => "between".into(),
        Seams::Along(_) => "along".into(),
        Seams::Level(_) => "level".into(),
        Seams::Several(all) => format!("[{}]", all.iter().map(as_in_a_spec).collect::<Vec<_>>().join(", ")),
        Seams::Creases => "creases".into(),
        Seams::Groups => "groups".into(),
        Seams::Islands => "islands".into(),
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
        .with(
            "grain",
            Value::Vector(
                panel.grain.iter().map(|own| if own.abs() < NEGLIGIBLE { 0.0 } else { *own }).collect(),
                Unit::Length(0),
            ),
        )
}
