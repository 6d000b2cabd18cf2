//! The AAMA/ASTM D6673 form of DXF, which cutting tables read: R12, a block a part, numbered layers.

use super::Marker;
use crate::export::dxf::{Entity, Slot, Tags};
use crate::export::names;
use crate::geometry::{Vec2, Vec3};
use crate::model::Model;
use crate::pattern::{Label, Layout, Panel};
use crate::units::Units;
use chrono::{DateTime, Datelike, Timelike, Utc};
use std::io::{self, Write};

/// A point at which the outline turns more than this many radians is one at which the knife lifts.
const TURN: f64 = 0.35;
/// In characters: what a string of R12 holds.
const LONGEST_NOTE: usize = 250;
/// Each line's layer, and that of its quality validation curve: a reader lays its own curve through the
/// line's points, and checks it against that.
const BOUNDARY: [&str; 2] = ["1", "84"];
const INTERNAL_LINE: [&str; 2] = ["8", "85"];
const CUT_OUT: [&str; 2] = ["11", "86"];
const SEW_LINE: [&str; 2] = ["14", "87"];

pub fn write(marker: &Marker, model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let parts: Vec<_> =
        model.results().filter_map(|shape| shape.layout()).flat_map(Layout::equal_pieces).collect();
    let mut bytes = Vec::new();
    Tags(&mut bytes).words(&[(0, "SECTION"), (2, "HEADER"), (0, "ENDSEC"), (0, "SECTION"), (2, "BLOCKS")]);
    for equal in &parts {
        Tags(&mut bytes)
            .words(&[(0, "BLOCK"), (8, "1"), (2, &equal[0].name), (70, "64")])
            .point(10, Vec3::zeros());
        entities(equal, marker)
            .iter()
            .try_for_each(|(layer, entity)| entity.write(Slot { layer, handles: None }, &mut bytes))?;
        Tags(&mut bytes).words(&[(0, "ENDBLK"), (8, "1")]);
    }
    Tags(&mut bytes).words(&[(0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")]);
    for equal in &parts {
        Tags(&mut bytes).words(&[(0, "INSERT"), (8, "1"), (2, &equal[0].name)]).point(10, Vec3::zeros());
    }
    let now = now();
    let lines = [
        format!("Style Name: {}", names::ascii(model.shapes()[0].name(), 60)),
        format!("Creation Date: {:02}-{:02}-{}", now.day(), now.month(), now.year()),
        format!("Creation Time: {:02}:{:02}", now.hour(), now.minute()),
        format!("Author: shellform;shellform;{}", env!("CARGO_PKG_VERSION")),
        "Sample Size: 1".into(),
        format!("Units: {}", if marker.units == Units::Inches { "ENGLISH" } else { "METRIC" }),
    ];
    let height = marker.units.of_mm(20.0);
    for (row, text) in lines.into_iter().enumerate() {
        let at = Vec2::new(0.0, -1.6 * height * (row + 1) as f64);
        Entity::Text { text, at, height, centred_along: None }
            .write(Slot { layer: "1", handles: None }, &mut bytes)?;
    }
    Tags(&mut bytes).words(&[(0, "ENDSEC"), (0, "EOF")]);
    out.write_all(&bytes)
}

/// `SOURCE_DATE_EPOCH` fixes it, for files that are the same on every run.
fn now() -> DateTime<Utc> {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|text| text.trim().parse::<u32>().ok());
    fixed.and_then(|seconds| DateTime::from_timestamp(seconds.into(), 0)).unwrap_or_else(Utc::now)
}

fn entities(equal: &[&Panel], marker: &Marker) -> Vec<(&'static str, Entity<'static>)> {
    let (panel, mut entities) = (equal[0], Vec::new());
    let cut =
        panel.cut.iter().enumerate().map(|(index, line)| (if index == 0 { BOUNDARY } else { CUT_OUT }, line));
    for ([layer, validation], line) in cut.chain(panel.sew.iter().map(|line| (SEW_LINE, line))) {
        let points = marker.scaled(line);
        entities.push((layer, Entity::outline(&points)));
        for (k, &at) in points.iter().enumerate() {
            let (before, after) =
                (points[(k + points.len() - 1) % points.len()], points[(k + 1) % points.len()]);
            entities
                .push((if (at - before).angle(&(after - at)) > TURN { "2" } else { "3" }, Entity::Point(at)));
        }
        entities.push((validation, Entity::outline(&points)));
    }
    for line in &panel.marks.guides {
        entities.extend(INTERNAL_LINE.map(|layer| (layer, Entity::flat(&marker.scaled(line), false))));
    }
    for notch in &panel.marks.notches {
        // A notch starts on the cut line and runs into the cloth; it must stop well short of the seam.
        let [on_seam, other] = notch.map(|end| end * marker.scale);
        let outside = !crate::geometry::polygon::contains(&panel.sew[0], notch[0].lerp(&notch[1], 0.5));
        let (at, inward) =
            if outside { (other, (on_seam - other) / 2.0) } else { (on_seam, other - on_seam) };
        entities.push(("4", Entity::Notch { at, inward: inward.cap_magnitude(marker.units.of_mm(5.0)) }));
    }
    entities.push(("7", Entity::Line(panel.marks.grain.map(|end| end * marker.scale))));
    let own = &panel.marks.labels[0];
    let height = own.height * marker.scale / 4.0;
    for (row, text) in
        [format!("Piece Name: {}", panel.name), format!("Quantity: {}", equal.len()), "Size: 1".into()]
            .into_iter()
            .enumerate()
    {
        let at = own.centre * marker.scale + Vec2::new(-5.0, 1.5 * (1.0 - row as f64)) * height;
        entities.push(("1", Entity::Text { text, at, height, centred_along: None }));
    }
    let note = |label: &Label| Entity::Text {
        text: names::ascii(&label.text, LONGEST_NOTE),
        at: label.centre * marker.scale,
        height: label.height * marker.scale,
        centred_along: Some(label.along),
    };
    if equal.len() == 1 {
        entities.extend(panel.marks.texts().skip(1).map(|label| ("15", note(label))));
    } else {
        // Each copy has neighbours and corners of its own, so the part says only which panels it makes.
        let text = equal.iter().map(|own| own.name.as_str()).collect::<Vec<_>>().join(" ");
        let (centre, height) =
            (own.centre - Vec2::y() * 1.5 * own.height, own.height / (text.len() as f64 / 4.0).max(4.0));
        entities.push(("15", note(&Label { text, centre, along: Vec2::x(), height })));
    }
    entities
}
