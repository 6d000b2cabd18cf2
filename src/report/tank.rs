//! The figures of a shell and its inspection.

use super::value::{Record, Value, angle, fine, fraction, length, list, place, point, volume};
use crate::build::kinds::shell::Findings;
use crate::geometry::largest;
use crate::geometry::placement::Placement;
use crate::inspection::BestFit;
use crate::inspection::scan::Scan;

/// The keys that only a vessel has a use for.
pub const VESSEL_KEYS: [&str; 7] =
    ["matched_by", "fit", "scan", "checks", "rings", "capacity", "capacity_note"];

pub fn add(own: &Findings, placement: &Placement, record: &mut Record) {
    let bottom = own.ends[0];
    record.add("matched_by", if own.matched_by_length { "length" } else { "direction" });
    record.add_some(
        "creases",
        (!own.creases.is_empty()).then(|| list(own.creases.iter().map(|ring| ring + 1))),
    );
    record.add("fit", own.fit.as_ref().map(|best| fit(best, own, placement)));
    record.add_some(
        "scan",
        own.scan.as_ref().zip(own.fit.as_ref()).map(|(own_scan, fit)| scan(own_scan, fit, bottom)),
    );
    record.add_some(
        "survey",
        own.smoothed.map(|own| {
            smoothed_away(Record::default().with("accuracy", fine(own.accuracy)), own.rms, own.most)
        }),
    );
    if record.get("checks").is_none() {
        record.add("checks", Value::List(Vec::new()));
    }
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
    let note = match own.scan.as_ref().and_then(|scan| scan.floor_volume) {
        Some(_) => {
            "the capacity is of the wall alone, with no deadwood; add the scan's floor_volume for its floor or hopper"
        }
        None => "the capacity is of the wall alone, on a flat floor and with no deadwood",
    };
    record.add("capacity_note", note);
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

fn fit(BestFit { cylinder, least, most }: &BestFit, own: &Findings, placement: &Placement) -> Record {
    let middle = (own.ends[0] + own.ends[1]) / 2.0;
    Record::default()
        .with("radius", length(cylinder.radius))
        .with("centre", point(placement.point(&cylinder.axis_at(middle).push(middle))))
        .with("tilt", angle(cylinder.tilt()))
        .with("tilt_towards", angle(cylinder.tilt_towards()))
        .with("min_deviation", fine(least.value))
        .with("min_deviation_at", point(placement.point(&least.at)))
        .with("max_deviation", fine(most.value))
        .with("max_deviation_at", point(placement.point(&most.at)))
        .with("out_of_roundness", worst_roundness(own))
        .with(
            "rejected_points",
            own.scan.as_ref().map_or(0, |scan| scan.counts.floor + scan.counts.roof + scan.counts.fittings),
        )
}

fn smoothed_away(record: Record, rms: f64, most: f64) -> Record {
    record.with("rms_smoothed_away", fine(rms)).with("max_smoothed_away", fine(most))
}

fn scan(scan: &Scan, fit: &BestFit, bottom: f64) -> Record {
    let clusters = scan.set_aside.doubts.iter().map(|own| {
        Record::default()
            .with("depth", fine(own.depth.value))
            .with("angle", angle(fit.cylinder.bearing(&own.depth.at)))
            .with("height", place(own.depth.at.z - bottom))
            .with("shots", own.shots)
    });
    let counts = Record::default()
        .with("wall", scan.counts.wall)
        .with("floor", scan.counts.floor)
        .with("roof", scan.counts.roof)
        .with("fittings", scan.counts.fittings)
        .with("spacing", length(scan.spacing))
        .with("smoothing", length(scan.smoothing));
    smoothed_away(counts, scan.rms_residual, scan.max_residual)
        .with("bare_share", fraction(scan.bare.map_or(0.0, |bare| bare.share)))
        .with("floor_volume", scan.floor_volume.map(volume))
        .with("clusters", list(clusters))
}
