//! What a pattern takes: cloth, welds, cables and keder.

use super::value::{Record, area, fraction, length, list, point};
use crate::build::cutting::Pattern;
use crate::pattern::{Layout, Panel};

pub fn record(pattern: &Pattern, layout: &Layout) -> Record {
    let roll = pattern.roll;
    let mut cloth = Record::default()
        .with("width", length(roll.width))
        .with("length", length(roll.length))
        .with("area", area(roll.width * roll.length))
        .with("cut_area", area(layout.pieces().map(Panel::cut_area).sum()));
    cloth.add_some("tables", roll.table_length.map(|_| list(pattern.tables.iter().copied().map(length))));
    cloth.add_some("pulled_length", roll.table_length.map(|_| length(pattern.tables.iter().sum())));
    let edges = layout.edge_cuts().into_iter().map(|own| {
        let edge = &layout.edges[own.index];
        let mut record = Record::default()
            .with("name", edge.name.as_str())
            .with("finish", edge.finish.finish.name())
            .with("allowance", length(edge.finish.allowance))
            .with("length", length(own.length))
            .with("cut_length", length(own.cut_length));
        record.add_some("ease", edge.finish.finish.is_folded().then(|| fraction(own.ease)));
        record.with("from", point(edge.points[0]))
    });
    let cables = layout.cables.iter().map(|own| {
        let record = Record::default().with("name", own.name.as_str()).with("length", length(own.length));
        record.with("cut_length", length(own.cut_length()))
    });
    Record::default()
        .with("cloth", cloth)
        .with("weld_length", length(layout.weld_length()))
        .with("edges", list(edges))
        .with("cables", list(cables))
}
