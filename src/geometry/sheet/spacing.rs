//! Lattices that are even on the surface, not in its parameters.
//!
//! Knots are placed by equidistribution (de Boor, 1973): each interval takes an equal share of what is
//! needed.

use super::creases::{creases, folds_where_it_wraps, probes_across, turn};
use super::tessellate::numbered_lattice;
use super::{Sheet, lines_along, subdivide, subdivide_to};
use crate::geometry::surface::{Fineness, Sampled};
use crate::geometry::{NEGLIGIBLE, Vec3, cumulative, interpolate, largest, spaced};
use std::collections::HashSet;

/// In a gauge. Lengths are then true to about 1e-4, far closer than a size needs.
const LEAST_INTERVALS: usize = 128;
/// A stretch that is this share of a piece too long is not given one more.
const PIECE_SLACK: f64 = 1e-3;
/// In radians at a vertex, however loose the accuracy. More would count as strain.
const MOST_TURN: f64 = 0.05;
/// The turn allowed grows by this factor until the count is within its budget; 200 steps cover any surface.
const COARSENING_STEP: f64 = 1.1;
/// Across a gore, so that its strain has room to vary.
const LEAST_PER_SECTOR: usize = 8;

/// What lies along one parameter, at its most over the other.
pub struct Gauge {
    /// Closely spaced values of the parameter.
    pub knots: Vec<f64>,
    /// For each interval between them.
    pub lengths: Vec<f64>,
    /// In radians, for each interval.
    pub turns: Vec<f64>,
    /// The ends, and where the surface has a fold or a joint.
    pub creases: Vec<f64>,
}

impl Gauge {
    /// For u and for v.
    pub fn of(sheet: &dyn Sheet) -> [Self; 2] {
        let (breaks, mut creases) = (sheet.breaks(), creases(sheet));
        for (creases, joints) in creases.iter_mut().zip(sheet.joints()) {
            creases.extend(joints);
            creases.sort_by(f64::total_cmp);
            creases.dedup();
        }
        let dense = breaks.each_ref().map(|breaks| subdivide_to(&subdivide(breaks, 2), LEAST_INTERVALS));
        let sparse = sheet.domain().map(probes_across);
        let lines = |axis: usize, along: &[f64]| lines_along(sheet, axis, along, &sparse[1 - axis]);

        [0, 1].map(|axis| {
            let knots = dense[axis].clone();
            let (probes, halves) = (subdivide(&knots, 2), lines(axis, &subdivide(&knots, 2)));
            let covers = |along: f64, across: f64| {
                if axis == 0 { sheet.covers(along, across) } else { sheet.covers(across, along) }
            };
            let most = |measure: &dyn Fn(&[Vec3]) -> f64| -> Vec<f64> {
                (0..knots.len() - 1)
                    .map(|k| {
                        largest(
                            halves
                                .iter()
                                .zip(&sparse[1 - axis])
                                .filter(|line| covers(probes[2 * k + 1], *line.1))
                                .map(|line| measure(&line.0[2 * k..2 * k + 3])),
                        )
                    })
                    .collect()
            };

            Self {
                lengths: most(&|p| (p[1] - p[0]).norm() + (p[2] - p[1]).norm()),
                turns: most(&|p| 2.0 * turn(p)),
                creases: creases[axis].clone(),
                knots,
            }
        })
    }

    pub fn length(&self) -> f64 {
        self.lengths.iter().sum()
    }

    /// From the first knot to each. They rise even across a gap in the sheet.
    pub fn distances(&self) -> Vec<f64> {
        /// Of the whole length.
        const LEAST_STEP: f64 = 1e-12;
        let least = LEAST_STEP * self.length();
        cumulative(self.lengths.iter().map(|length| length.max(least)))
    }

    /// Knots, the `fixed` ones among them, that give each interval about one of the `pieces` asked for.
    pub fn spread(&self, pieces: &[f64], fixed: &[f64]) -> Vec<f64> {
        let totals = cumulative(pieces.iter().map(|count| count.max(NEGLIGIBLE)));
        let mut knots = vec![fixed[0]];
        for pair in fixed.windows(2) {
            let [from, to] = [pair[0], pair[1]].map(|knot| interpolate(&self.knots, &totals, knot));
            let count = (to - from - PIECE_SLACK).ceil().max(1.0) as usize;
            knots.extend(
                spaced(from, to, count).take(count).skip(1).map(|at| interpolate(&totals, &self.knots, at)),
            );
            knots.push(pair[1]);
        }
        knots
    }
}

pub fn sampled(sheet: &dyn Sheet, fineness: Fineness) -> Sampled {
    let gauges = Gauge::of(sheet);
    let size = (2.0 * gauges[0].length() * gauges[1].length() / fineness.triangles as f64).sqrt();
    let pieces = |gauge: &Gauge, coarsening: f64| -> Vec<f64> {
        // A chord that turns through an angle is short by a 24th of its square.
        let turn = (24.0 * fineness.accuracy / gauge.length()).sqrt().min(MOST_TURN) * coarsening;
        gauge.lengths.iter().zip(&gauge.turns).map(|(length, own)| (length / size).max(own / turn)).collect()
    };
    let triangles = |coarsening: f64| {
        gauges.iter().map(|gauge| pieces(gauge, coarsening).iter().sum::<f64>()).product::<f64>() * 2.0
    };
    let coarsening = (0..200)
        .map(|k| COARSENING_STEP.powi(k))
        .find(|&factor| triangles(factor) <= 2.0 * fineness.triangles as f64)
        .unwrap_or(1e9);
    let [mut us, vs] =
        gauges.each_ref().map(|gauge| gauge.spread(&pieces(gauge, coarsening), &gauge.creases));
    if sheet.is_round() {
        let across = ((us.len() - 1).div_ceil(fineness.sectors)).max(LEAST_PER_SECTOR);
        us = spaced(us[0], us[us.len() - 1], across * fineness.sectors).collect();
    }
    let (mut mesh, _, rows) = numbered_lattice(sheet, &us, &vs);
    if sheet.is_patchwork() {
        mesh.compact();
        return Sampled { creases: Some(Vec::new()), mesh };
    }
    let mut folds = creases(sheet).map(|own| own[1..own.len() - 1].to_vec());
    folds[0].extend((sheet.wraps() && folds_where_it_wraps(sheet)).then_some(us[0]));
    let columns =
        (0..us.len()).filter(|&i| folds[0].contains(&us[i])).map(|i| rows.iter().map(|row| row[i]).collect());
    let lines: Vec<Vec<usize>> = columns
        .chain((0..vs.len()).filter(|&j| folds[1].contains(&vs[j])).map(|j| rows[j].clone()))
        .collect();
    let steps = lines.iter().flat_map(|line| line.windows(2));
    let edges: HashSet<(usize, usize)> =
        steps.map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1]))).collect();
    Sampled { creases: Some(mesh.directed_edges().filter(|edge| edges.contains(edge)).collect()), mesh }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Formula, near, vault};

    #[test]
    fn knots_are_even_on_the_surface() {
        let [gauge, _] = Gauge::of(&Formula(|u, v| [2.0 * u + 3.0 * u * u, v, 0.0]));
        near(gauge.length(), 5.0, 1e-12);
        let knots = gauge.spread(&gauge.lengths, &[0.0, 1.0]);
        assert_eq!(knots.len(), 6);
        (0..6).for_each(|k| near(2.0 * knots[k] + 3.0 * knots[k] * knots[k], k as f64, 1e-4));
    }

    #[test]
    fn a_sampled_vault_is_short_by_no_more_than_the_accuracy() {
        near(Gauge::of(&vault())[0].turns.iter().sum(), 2.0, 1e-9);
        let mesh = sampled(&vault(), Fineness { triangles: 8000, accuracy: 5e-5, sectors: 1 }).mesh;
        near(mesh.area() / 3.0, 2.0 - 4e-5, 1e-5);
    }
}
