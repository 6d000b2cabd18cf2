//! Rows and columns of elements on a sheet.

use super::assembly::Assembly;
use super::disc;
use super::elements::{Elements, Family, Region};
use crate::fem::error::{MeshingError, Result};
use crate::geometry::sheet::{Gauge, Sheet, subdivide};
use crate::geometry::{Vec3, cumulative, interpolate, root_between, spaced};
use crate::limits;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// What a shell's mesh must respect.
#[derive(Debug, Clone)]
pub struct Tank {
    pub radius: f64,
    /// Of the lowest course, and of the thinnest.
    pub thicknesses: [f64; 2],
    /// Heights, as z, that need a row of nodes.
    pub levels: Vec<f64>,
    /// The centre of the bottom cap and of the top one, where there are such.
    pub caps: [Option<Vec3>; 2],
    /// Whether each cap can be meshed from its centre.
    pub star_shaped: bool,
}

impl Tank {
    /// Bending dies away over this length.
    fn bending_length(&self, course: usize) -> f64 {
        (self.radius * self.thicknesses[course]).sqrt()
    }

    /// Eight-node elements of this size give the buckling pressure to about 1%.
    pub fn usual_size(&self) -> f64 {
        (2.12 * self.bending_length(1)).clamp(TAU * self.radius / 240.0, TAU * self.radius / 64.0)
    }
}

/// No element's side turns through more than this many radians.
const MOST_TURN: f64 = 0.45;

pub fn mesh(sheet: &dyn Sheet, size: f64, family: Family, tank: Option<&Tank>) -> Result<Elements> {
    let [round, up] = Gauge::of(sheet);
    let pieces = |gauge: &Gauge| -> Vec<f64> {
        gauge
            .lengths
            .iter()
            .zip(&gauge.turns)
            .map(|(length, turn)| (length / size).max(turn / MOST_TURN))
            .collect()
    };
    let mut round_pieces = pieces(&round);
    let mut us = round.spread(&round_pieces, &round.creases);
    if sheet.wraps() {
        // Nodes at the quarters make the mesh symmetric, and let a disc close it.
        let (total, count) = (round_pieces.iter().sum::<f64>(), (us.len() - 1).next_multiple_of(4));
        round_pieces.iter_mut().for_each(|pieces| *pieces *= count as f64 / total);
        us = round.spread(&round_pieces, &round.creases);
        while !(us.len() - 1).is_multiple_of(4) {
            let widest = (1..us.len())
                .max_by(|&a, &b| (us[a] - us[a - 1]).total_cmp(&(us[b] - us[b - 1])))
                .unwrap_or(1);
            us.insert(widest, (us[widest - 1] + us[widest]) / 2.0);
        }
    }
    let us = with_middles(&round, &us);
    let mut elements = Assembly::new(family);
    let ends = [up.knots[0], up.knots[up.knots.len() - 1]];
    let mut span = ends;
    for (end, is_pole) in
        ends.map(|v| sheet.wraps() && sheet.point(us[0], v) == sheet.point(us[2], v)).into_iter().enumerate()
    {
        if is_pole {
            // A disc covers the pole, out to the first crease or as far as its cells keep their shape.
            let distances = cumulative(up.lengths.iter().copied());
            let reach = (round.length() / TAU * 0.6).min(0.45 * up.length());
            let edge = interpolate(&distances, &up.knots, if end == 0 { reach } else { up.length() - reach });
            span[end] =
                if end == 0 { edge.min(up.creases[1]) } else { edge.max(up.creases[up.creases.len() - 2]) };
            let [pole, rim] = [ends[end], span[end]].map(|v| interpolate(&up.knots, &distances, v));
            let place = |out: f64, u: f64| {
                sheet.point(
                    u,
                    if out == 1.0 {
                        span[end]
                    } else {
                        interpolate(&distances, &up.knots, pole + out * (rim - pole))
                    },
                )
            };
            add_disc(&mut elements, &us, end == 0, Region::Wall, &place);
        }
    }
    let vs = match tank {
        Some(tank) => tank_rows(sheet, &up, size, tank),
        None => {
            let fixed: Vec<f64> = [span[0]]
                .into_iter()
                .chain(up.creases.iter().copied().filter(|&v| v > span[0] && v < span[1]))
                .chain([span[1]])
                .collect();
            with_middles(&up, &up.spread(&pieces(&up), &fixed))
        }
    };
    limits::ELEMENTS.admit((us.len() * vs.len()) as f64 / 4.0).map_err(MeshingError::TooFine)?;
    if span[0] < span[1] {
        elements.push_lattice(&sheet.lattice(&us, &vs), Region::Wall, &|i, j| sheet.covers(us[i], vs[j]));
    }
    for (end, centre) in tank.iter().flat_map(|tank| tank.caps.into_iter().enumerate()) {
        let Some(centre) = centre else { continue };
        if tank.is_some_and(|tank| !tank.star_shaped) {
            return Err(MeshingError::HollowCap);
        }
        add_disc(&mut elements, &us, end == 0, [Region::Floor, Region::Roof][end], &|out, u| {
            centre.lerp(&sheet.point(u, ends[end]), out)
        });
    }
    Ok(elements.welded())
}

/// `knots` with the point halfway along the surface between each two.
fn with_middles(gauge: &Gauge, knots: &[f64]) -> Vec<f64> {
    let distances = cumulative(gauge.lengths.iter().map(|length| length.max(1e-12 * gauge.length())));
    let along: Vec<f64> = knots.iter().map(|&knot| interpolate(&gauge.knots, &distances, knot)).collect();
    let place = |(k, distance): (usize, f64)| {
        if k % 2 == 0 { knots[k / 2] } else { interpolate(&distances, &gauge.knots, distance) }
    };
    subdivide(&along, 2).into_iter().enumerate().map(place).collect()
}

/// Rows on the tank's levels and creases, fine at the base and growing away from it; with their middles.
fn tank_rows(sheet: &dyn Sheet, up: &Gauge, size: f64, tank: &Tank) -> Vec<f64> {
    const GROWTH: f64 = 0.3;
    let dense = subdivide(&up.knots, 8);
    let columns = sheet.lattice(&spaced(0.0, TAU, 4).skip(1).collect::<Vec<_>>(), &dense);
    let heights: Vec<f64> =
        (0..dense.len()).map(|k| columns.iter().map(|column| column[k].z).sum::<f64>() / 4.0).collect();
    let (height, at_height) =
        (|v: f64| interpolate(&dense, &heights, v), |z: f64| interpolate(&heights, &dense, z));
    let mut fixed = up.creases.clone();
    for &level in &tank.levels {
        if (heights[0]..heights[heights.len() - 1]).contains(&level)
            && fixed.iter().all(|&other| (height(other) - level).abs() > size / 20.0)
        {
            fixed.push(at_height(level));
        }
    }
    fixed.sort_by(f64::total_cmp);
    let finest = (0.1 * tank.bending_length(0)).min(size);
    // How many rows lie within a distance of the base, when a row is as tall as `finest + GROWTH distance`.
    let graded = (size - finest) / GROWTH;
    let rows_to = |distance: f64| {
        (1.0 + GROWTH * distance.min(graded) / finest).ln() / GROWTH + (distance - graded).max(0.0) / size
    };
    let distances = cumulative(up.lengths.iter().copied());
    let mut along = vec![0.0];
    for pair in fixed.windows(2) {
        let [from, to] = [pair[0], pair[1]].map(|v| interpolate(&up.knots, &distances, v));
        let count = (rows_to(to) - rows_to(from) - 0.05).ceil().max(1.0) as usize;
        along.extend(
            spaced(rows_to(from), rows_to(to), count)
                .skip(1)
                .map(|rows| root_between(from, to, |distance| rows_to(distance) - rows)),
        );
    }
    // The gauge is straight between its knots, and the wall's parameter is not: settle each row on its height.
    let knot_heights: Vec<f64> = up.knots.iter().map(|&v| height(v)).collect();
    let settle = |distance: f64| {
        let (v, level) =
            (interpolate(&distances, &up.knots, distance), interpolate(&distances, &knot_heights, distance));
        fixed.iter().copied().find(|other| (other - v).abs() < 1e-9).unwrap_or_else(|| at_height(level))
    };
    subdivide(&along, 2).into_iter().map(settle).collect()
}

/// `place` gives the point at a share of the way out, and at a value of u.
fn add_disc(
    elements: &mut Assembly,
    us: &[f64],
    faces_down: bool,
    region: Region,
    place: &(dyn Fn(f64, f64) -> Vec3 + Sync),
) {
    let (quarter, shares) = ((us.len() - 1) / 8, spaced(0.0, 1.0, us.len() - 1).collect::<Vec<_>>());
    for lattice in disc::lattices(quarter, (quarter * 2).div_ceil(5)) {
        let column = |column: &Vec<disc::Polar>| {
            column.iter().map(|&(out, turn)| place(out, interpolate(&shares, us, turn))).collect()
        };
        let mut columns: Vec<Vec<Vec3>> = lattice.par_iter().map(column).collect();
        if faces_down {
            columns.reverse();
        }
        elements.push_lattice(&columns, region, &|_, _| true);
    }
}
