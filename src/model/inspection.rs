//! The inspection figures of a shell.

use super::draft::Draft;
use super::report::{self, Record, Unit, Value};
use crate::error::Result;
use crate::geometry::shell::{Ring, Shell};
use crate::geometry::{Vec3, largest, spaced};
use crate::inspection::scan::Scan;
use crate::inspection::{Check, Inspection, Roundness, WallMap};
use crate::limits;
use crate::spec::shell::ShellSpec;
use crate::units::{Units, percent, round_up_nicely};
use rayon::prelude::*;
use std::f64::consts::TAU;

/// `None` for a wall that no upright cylinder fits at all.
pub fn inspect(shell: &Shell, spec: &ShellSpec, scan: Option<&Scan>, units: Units) -> Option<Inspection> {
    let mut inspection = Inspection::new(shell, WallMap::of(shell)?, scan.map(|scan| scan.cylinder))?;
    if inspection.is_a_tank() {
        inspection.check(&spec.standard, units);
    }
    Some(inspection)
}

pub fn add(
    mut inspection: Option<Inspection>,
    shell: &Shell,
    spec: &ShellSpec,
    scan: Option<&Scan>,
    volume: f64,
    draft: &mut Draft,
) -> Result<()> {
    let [bottom, top] = shell.ends().map(|ring| ring.centre.z);
    let round = |ring: &Ring| {
        (
            ring.centre.z,
            Roundness::of(&spaced(0.0, TAU, 180).skip(1).map(|u| ring.point(u)).collect::<Vec<_>>()),
        )
    };
    let rings: Vec<(f64, Roundness)> = shell.rings.par_iter().map(round).collect();
    let step = spec.capacity_step.unwrap_or_else(|| round_up_nicely((top - bottom) / 20.0));
    let rows =
        limits::TABLE_ROWS.check(((top - bottom) / step - 1e-6).ceil(), "give a larger `capacity_step`")?;
    let levels: Vec<f64> = (0..rows).map(|row| bottom + row as f64 * step).chain([top]).collect();
    let volumes = inspection
        .as_ref()
        .map_or(Vec::new(), |inspection| inspection.map.capacity(&levels, (bottom, top), volume));

    let fit = inspection.as_ref().map(|inspection| {
        let (cylinder, [least, most]) = (inspection.cylinder, inspection.extremes);
        let middle = (bottom + top) / 2.0;
        Record::default()
            .with("radius", report::length(cylinder.radius))
            .with("centre", report::point(cylinder.axis_at(middle).push(middle)))
            .with("tilt", report::angle(cylinder.tilt()))
            .with("tilt_towards", report::angle(cylinder.lean.y.atan2(cylinder.lean.x).rem_euclid(TAU)))
            .with("min_deviation", report::length(least.0))
            .with("min_deviation_at", report::point(least.1))
            .with("max_deviation", report::length(most.0))
            .with("max_deviation_at", report::point(most.1))
            .with(
                "out_of_roundness",
                Value::Number(largest(rings.iter().map(|ring| ring.1.out_of_roundness)), Unit::Fraction),
            )
            .with("rejected_points", scan.map_or(0, |scan| scan.rejected))
    });
    draft.figures.add("fit", fit);
    if let (Some(scan), Some(inspection)) = (scan, &inspection) {
        describe_scan(scan, inspection, draft);
    }
    inspection = inspection.filter(Inspection::is_a_tank);

    let checks = inspection.iter().flat_map(|inspection| {
        inspection.checks.iter().map(|check| check_record(check, inspection.bearing(&check.worst_at), bottom))
    });
    draft.figures.add("checks", report::list(checks));
    if inspection.is_some() {
        draft.figures.add("limits_note", "the standards' limits are from secondary sources: confirm them");
    }
    let ring = |(z, ring): &(f64, Roundness)| {
        let record = Record::default()
            .with("height", report::length(z - bottom))
            .with("radius", report::length(ring.radius));
        record.with("out_of_roundness", Value::Number(ring.out_of_roundness, Unit::Fraction))
    };
    draft.figures.add("rings", report::list(rings.iter().map(ring)));
    let row =
        |(level, volume): (&f64, f64)| report::list([report::length(level - bottom), report::volume(volume)]);
    draft.figures.add("capacity", report::list(levels.iter().zip(volumes).map(row)));
    draft.inspection = inspection;
    Ok(())
}

fn check_record(check: &Check, bearing: f64, bottom: f64) -> Record {
    let unit = if check.is_ratio { Unit::Fraction } else { Unit::Length(1) };
    Record::default()
        .with("name", check.name)
        .with("value", Value::Number(check.value, unit))
        .with("limit", Value::Number(check.limit, unit))
        .with("pass", Value::Flag(check.value <= check.limit))
        .with("angle", report::angle(bearing))
        .with("height", report::length(check.worst_at.z - bottom))
        .with("source", check.source.as_str())
}

fn describe_scan(scan: &Scan, inspection: &Inspection, draft: &mut Draft) {
    let record = Record::default()
        .with("smoothing", report::length(scan.smoothing))
        .with("rms_smoothed_away", report::length(scan.rms_residual))
        .with("max_smoothed_away", report::length(scan.max_residual))
        .with("bare_share", Value::Number(scan.bare.map_or(0.0, |bare| bare.0), Unit::Fraction));
    draft.figures.add("scan", record);
    let place = |at: &Vec3| {
        format!("{:.0} degrees and z = {}", inspection.bearing(at).to_degrees(), draft.units.show(at.z))
    };
    if let Some((share, at)) = scan.bare {
        let warning = format!(
            "{} of the wall has no points, most of it near {}; the wall there is a guess, so add shots",
            percent(share),
            place(&at)
        );
        draft.warnings.push(warning);
    }
}
