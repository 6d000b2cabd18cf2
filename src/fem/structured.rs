//! Rows and columns of elements on a sheet: a mapped mesh, evenly spaced on the surface.

use super::assembly::Assembly;
use super::disc;
use super::elements::{Elements, Family, Region};
use super::error::{MeshingError, Result};
use super::wall_rows::WallRows;
use crate::body::{Cap, End};
use crate::geometry::sheet::{Gauge, Sheet, subdivide};
use crate::geometry::{Vec3, cumulative, interpolate, spaced};
use crate::{limits, parallel};
use std::f64::consts::TAU;

/// No element's side turns through more than this many radians: a parabola then follows a circle to 1e-4.
const MOST_TURN: f64 = 0.45;
/// A disc over a pole reaches at most this share of the widest radius, or its cells lose their shape.
const DISC_RADIUS: f64 = 0.6;
/// And at most this share of the meridian, so that two discs leave a band between them.
const DISC_MERIDIAN: f64 = 0.45;

pub fn mesh(
    sheet: &dyn Sheet,
    caps: &[Cap],
    size: f64,
    family: Family,
    rows: Option<&WallRows>,
) -> Result<Elements> {
    let [round, up] = Gauge::of(sheet);
    let us = with_middles(&round, &columns(sheet, &round, size));
    let (mut elements, ends) = (Assembly::new(family), sheet.domain()[1]);
    let span = End::BOTH.map(|end| {
        let is_pole = sheet.wraps() && sheet.point(us[0], end.of(ends)) == sheet.point(us[2], end.of(ends));
        if is_pole { cover_pole(&mut elements, sheet, [&round, &up], &us, end) } else { end.of(ends) }
    });
    let vs = match rows {
        Some(rows) => rows.parameters(sheet, &up, size),
        None => {
            let inner = up.creases.iter().copied().filter(|&v| v > span[0] && v < span[1]);
            let fixed: Vec<f64> = [span[0]].into_iter().chain(inner).chain([span[1]]).collect();
            with_middles(&up, &up.spread(&pieces(&up, size), &fixed))
        }
    };
    limits::ELEMENTS.admit((us.len() * vs.len()) as f64 / 4.0).map_err(MeshingError::TooFine)?;
    if span[0] < span[1] {
        elements.push_lattice(&sheet.lattice(&us, &vs), Region::Wall, &|i, j| sheet.covers(us[i], vs[j]));
    }
    for cap in caps {
        if !cap.is_star_shaped {
            return Err(MeshingError::HollowCap);
        }
        add_disc(&mut elements, &us, cap.end, Region::of_cap(cap.end), &|out, u| {
            cap.centre.lerp(&sheet.point(u, cap.end.of(ends)), out)
        });
    }
    Ok(elements.welded())
}

/// How many elements each interval of a gauge needs.
fn pieces(gauge: &Gauge, size: f64) -> Vec<f64> {
    gauge
        .lengths
        .iter()
        .zip(&gauge.turns)
        .map(|(length, turn)| (length / size).max(turn / MOST_TURN))
        .collect()
}

/// The u of each column of corners.
fn columns(sheet: &dyn Sheet, round: &Gauge, size: f64) -> Vec<f64> {
    let mut pieces = pieces(round, size);
    let mut us = round.spread(&pieces, &round.creases);
    if sheet.wraps() {
        // Nodes at the quarters make the mesh symmetric, and let a disc close it.
        let (total, count) = (pieces.iter().sum::<f64>(), (us.len() - 1).next_multiple_of(4));
        pieces.iter_mut().for_each(|pieces| *pieces *= count as f64 / total);
        us = round.spread(&pieces, &round.creases);
        while !(us.len() - 1).is_multiple_of(4) {
            let widest = (1..us.len())
                .max_by(|&a, &b| (us[a] - us[a - 1]).total_cmp(&(us[b] - us[b - 1])))
                .unwrap_or(1);
            us.insert(widest, (us[widest - 1] + us[widest]) / 2.0);
        }
    }
    us
}

/// Adds a disc out to the first crease, or as far as its cells keep their shape. Returns the v of its rim.
fn cover_pole(
    elements: &mut Assembly,
    sheet: &dyn Sheet,
    [round, up]: [&Gauge; 2],
    us: &[f64],
    end: End,
) -> f64 {
    let distances = cumulative(up.lengths.iter().copied());
    let reach = (round.length() / TAU * DISC_RADIUS).min(DISC_MERIDIAN * up.length());
    let edge = interpolate(&distances, &up.knots, end.of([reach, up.length() - reach]));
    let edge = end.of([edge.min(up.creases[1]), edge.max(up.creases[up.creases.len() - 2])]);
    let [pole, rim] = [end.of(sheet.domain()[1]), edge].map(|v| interpolate(&up.knots, &distances, v));
    add_disc(elements, us, end, Region::Wall, &|out, u| {
        sheet.point(
            u,
            if out == 1.0 { edge } else { interpolate(&distances, &up.knots, pole + out * (rim - pole)) },
        )
    });
    edge
}

/// `knots` with the point halfway along the surface between each two.
fn with_middles(gauge: &Gauge, knots: &[f64]) -> Vec<f64> {
    /// Of the whole length. It keeps the distances rising across a gap in the sheet.
    const LEAST_STEP: f64 = 1e-12;
    let least = LEAST_STEP * gauge.length();
    let distances = cumulative(gauge.lengths.iter().map(|length| length.max(least)));
    let along: Vec<f64> = knots.iter().map(|&knot| interpolate(&gauge.knots, &distances, knot)).collect();
    let halves = subdivide(&along, 2).into_iter().enumerate();
    halves
        .map(
            |(k, distance)| {
                if k % 2 == 0 { knots[k / 2] } else { interpolate(&distances, &gauge.knots, distance) }
            },
        )
        .collect()
}

/// `place` gives the point at a share of the way out, and at a value of u. At the bottom the disc faces down.
fn add_disc(
    elements: &mut Assembly,
    us: &[f64],
    end: End,
    region: Region,
    place: &(dyn Fn(f64, f64) -> Vec3 + Sync),
) {
    let (quarter, shares) = ((us.len() - 1) / 8, spaced(0.0, 1.0, us.len() - 1).collect::<Vec<_>>());
    // Two rows for five cells of a quarter make the ring's cells about square.
    for lattice in disc::lattices(quarter, (quarter * 2).div_ceil(5)) {
        let mut columns: Vec<Vec<Vec3>> = parallel::each(&lattice, |column| {
            column.iter().map(|&(out, turn)| place(out, interpolate(&shares, us, turn))).collect()
        });
        if end == End::Bottom {
            columns.reverse();
        }
        elements.push_lattice(&columns, region, &|_, _| true);
    }
}
