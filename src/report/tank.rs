//! The figures of a shell and its inspection.

use super::value::{Record, Value, angle, fraction, length, list, point, volume};
use crate::build::kinds::shell::Findings;
use crate::geometry::largest;
use crate::inspection::scan::Scan;
use crate::inspection::{BestFit, Inspection, Verdict};

pub fn add(own: &Findings, inspection: Option<&Inspection>, record: &mut Record) {
    let bottom = own.ends[0];
    record.add("matched_by", if own.matched_by_length { "length" } else { "direction" });
    record.add_some(
        "creases",
        (!own.creases.is_empty()).then(|| list(own.creases.iter().map(|ring| ring + 1))),
    );
    record.add("fit", own.fit.as_ref().map(|best| fit(best, own)));
    record.add_some("scan", own.scan.as_ref().filter(|_| own.fit.is_some()).map(scan));
    let checks = inspection.iter().flat_map(|inspection| {
        inspection.verdicts.iter().map(|verdict| check(verdict, &inspection.fit, bottom))
    });
    record.add("checks", list(checks));
    record.add_some(
        "limits_note",
        inspection.map(|_| "the standards' limits are from secondary sources: confirm them"),
    );
    let rings = own.rings.iter().map(|(z, ring)| {
        Record::default()
            .with("height", length(z - bottom))
            .with("radius", length(ring.radius))
            .with("out_of_roundness", fraction(ring.out_of_roundness))
    });
    record.add("rings", list(rings));
    record.add(
        "capacity",
        list(own.capacity.iter().map(|&(z, held)| list([length(z - bottom), volume(held)]))),
    );
}

pub fn add_headlines(own: &Findings, record: &mut Record) {
    if let Some(fit) = &own.fit {
        record.add("radius", length(fit.cylinder.radius));
        record.add("out_of_roundness", worst_roundness(own));
    }
}

fn worst_roundness(own: &Findings) -> Value {
    fraction(largest(own.rings.iter().map(|ring| ring.1.out_of_roundness)))
}

fn fit(BestFit { cylinder, least, most }: &BestFit, own: &Findings) -> Record {
    let middle = (own.ends[0] + own.ends[1]) / 2.0;
    Record::default()
        .with("radius", length(cylinder.radius))
        .with("centre", point(cylinder.axis_at(middle).push(middle)))
        .with("tilt", angle(cylinder.tilt()))
        .with("tilt_towards", angle(cylinder.tilt_towards()))
        .with("min_deviation", length(least.value))
        .with("min_deviation_at", point(least.at))
        .with("max_deviation", length(most.value))
        .with("max_deviation_at", point(most.at))
        .with("out_of_roundness", worst_roundness(own))
        .with("rejected_points", own.scan.as_ref().map_or(0, |scan| scan.rejected))
}

fn scan(scan: &Scan) -> Record {
    Record::default()
        .with("smoothing", length(scan.smoothing))
        .with("rms_smoothed_away", length(scan.rms_residual))
        .with("max_smoothed_away", length(scan.max_residual))
        .with("bare_share", fraction(scan.bare.map_or(0.0, |bare| bare.share)))
}

fn check(verdict: &Verdict, fit: &BestFit, bottom: f64) -> Record {
    let measure = if verdict.check.is_ratio() { fraction } else { length };
    Record::default()
        .with("name", verdict.check.name())
        .with("value", measure(verdict.worst.value))
        .with("limit", measure(verdict.limit))
        .with("pass", Value::Flag(verdict.passes()))
        .with("angle", angle(fit.cylinder.bearing(&verdict.worst.at)))
        .with("height", length(verdict.worst.at.z - bottom))
        .with("source", verdict.source)
}
