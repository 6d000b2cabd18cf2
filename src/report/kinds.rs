//! The figures of a body, and those that only its kind has.

use super::value::{Record, Unit, Value, angle, area, length, list, volume};
use super::{fabric, tank, tapes};
use crate::body::{Form, Wire};
use crate::build::Results;
use crate::build::kinds::{Findings, contour, loft, patch};
use crate::geometry::contour::{Bezier, Contour, Coordinates};

pub fn add(results: &Results, record: &mut Record) {
    if let Form::Skin(skin) = &results.body.form {
        record.add("area", area(skin.measures.area));
        record.add("plan_area", area(skin.measures.plan_area));
        match &results.findings {
            Findings::Shell(own) => record.add("wall_area", area(own.wall_area)),
            Findings::Loft(own) => record.add("wall_area", area(own.wall_area)),
            _ => {}
        }
        record.add_some("volume", skin.measures.volume.map(volume));
        skin.fabric()
            .into_iter()
            .for_each(|membrane| fabric::add(membrane, results.loading.as_ref(), results.units, record));
    }
    match &results.findings {
        Findings::Contour(own) => {
            results.body.wire().into_iter().for_each(|wire| add_contour(wire, own, record))
        }
        Findings::Shell(own) => tank::add(own, &results.placement, record),
        Findings::Loft(own) => add_loft(own, record),
        Findings::Patch(own) => add_patch(own, record),
        Findings::Net(own) => {
            record.add("patches", own.patches);
            record.add("missing_nodes", own.missing_nodes);
        }
        Findings::Grid(own) => {
            record.add("area_error", area(own.area_error));
            record.add("cells", own.cells);
            record.add("missing_nodes", own.missing_nodes);
            record.add_some("extended_nodes", if_any(own.extended_nodes));
        }
        Findings::Revolved(own) => {
            record.add_some("frustum_area", own.sums.as_ref().map(|sums| area(sums.frustum_area)));
            record.add_some("grid_area", own.sums.as_ref().map(|sums| area(sums.grid_area)));
        }
        Findings::Membrane(survey) => {
            let both = survey.as_ref().zip(results.body.skin().and_then(|skin| skin.fabric()));
            record.add_some("tapes", both.map(|(survey, form)| tapes::record(survey, &form.rigging.names)));
        }
        Findings::Mesh(own) => {
            record.add_some("points", own.points);
            record.add_some("voids", if_any(own.voids));
            record.add_some("faces_dropped", if_any(own.faces_dropped));
            record.add_some("faces_turned", if_any(own.faces_turned));
        }
    }
}

pub fn add_headlines(findings: &Findings, record: &mut Record) {
    if let Findings::Shell(own) = findings
        && own.is_vessel
    {
        tank::add_headlines(own, record);
    }
}

fn if_any(count: usize) -> Option<usize> {
    (count > 0).then_some(count)
}

fn add_contour(wire: &Wire, own: &contour::Findings, record: &mut Record) {
    let curve = &wire.curves[0].exact;
    let (bounds, arcs) = match &own.in_full {
        Some(in_full) => bounds_and_arcs(in_full, wire.dimension),
        None => {
            let arcs = wire.curves.iter().flat_map(|own| own.exact.arcs.clone()).collect();
            bounds_and_arcs(&Contour::from_arcs(arcs, curve.closed), wire.dimension)
        }
    };
    record.add("bounds", bounds);
    record.add("length", length(wire.length));
    record.add("area", wire.area.map(area));
    record.add("closed", Value::Flag(curve.closed));
    record.add_some("loops", curve.closed.then_some(wire.curves.len()));
    record.add("points", own.points);
    record.add("corners", list(own.corners.iter().copied()));
    record.add("arcs", arcs);
}

/// With just as many coordinates as the points were given with.
fn bounds_and_arcs<V: Coordinates>(contour: &Contour<V>, dimension: usize) -> (Value, Value) {
    let (lows, highs): (Vec<f64>, Vec<f64>) = (0..dimension).map(|axis| contour.range(axis)).unzip();
    let arc = |arc: &Bezier<V>| {
        let values = arc.control_points().into_iter().flat_map(|point| &point.values()[..dimension]);
        Value::Rows(dimension, values.copied().collect(), Unit::Length(1))
    };
    (Value::Rows(dimension, [lows, highs].concat(), Unit::Length(1)), list(contour.arcs.iter().map(arc)))
}

fn add_loft(own: &loft::Findings, record: &mut Record) {
    record.add_some(
        "creases",
        (!own.creases.is_empty()).then(|| list(own.creases.iter().map(|station| station + 1))),
    );
    let stations = own.stations.iter().map(|station| {
        Record::default()
            .with("length", length(station.length))
            .with("area", station.area.map(area))
            .with("corners", list(station.corners.iter().copied()))
    });
    record.add("stations", list(stations));
}

fn add_patch(own: &patch::Findings, record: &mut Record) {
    record.add("corner_miss", length(own.misses.corner));
    record.add("slope_error", angle(own.misses.slope));
    let named = own
        .coefficients
        .map(|all| all.map(|own| (own.name, Value::Number(own.value, Unit::Length(own.length_power)))));
    record.add_some("coefficients", named.map(|named| Record(named.into())));
}
