//! Area, volume and extent of a sheet.
//!
//! Integrals are by Gauss's rule on panels between the sheet's breaks, and volumes by the divergence theorem.

use super::{Sheet, subdivide, subdivide_to};
use crate::geometry::bounds::Bounds;
use crate::geometry::quadrature::{GAUSS, ORDER, nodes};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec3, slope_weights};
use crate::parallel;

/// Between two rounds, as a share of the area. Each round gains about five digits.
const SETTLED: f64 = 1e-10;
/// Along each parameter at least, so that the highest sample is on the highest hill.
const EXTENT_SAMPLES: usize = 48;
/// They find a summit to a millionth of a sample's spacing, and so its height to rounding.
const HALVINGS: usize = 20;
/// Are climbed for each side of the box, since the highest sample may stand on the second highest.
const HILLS: usize = 4;

#[derive(Debug, Clone, Copy, Default)]
pub struct Measures {
    pub area: f64,
    /// The area as seen from above; parts that face down count as negative.
    pub plan_area: f64,
    /// The signed volume of the cone from the apex to the sheet.
    pub cone_volume: f64,
    /// The signed volume between the sheet and the level of the apex.
    pub volume_below: f64,
}

impl std::ops::Add for Measures {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            plan_area: self.plan_area + other.plan_area,
            cone_volume: self.cone_volume + other.cone_volume,
            volume_below: self.volume_below + other.volume_below,
        }
    }
}

/// Integrates over ever finer panels until the area settles to ten digits.
pub fn measure(sheet: &dyn Sheet, apex: Vec3) -> Measures {
    /// A sheet with more breaks than a quarter of this is resolved by those alone.
    const MOST_PANELS: usize = 1024;
    let mut knots = sheet.breaks();
    let mut best = integrate(sheet, &knots, apex);
    while 4 * (knots[0].len() - 1) * (knots[1].len() - 1) <= MOST_PANELS {
        knots = knots.map(|knots| subdivide(&knots, 2));
        let coarse = std::mem::replace(&mut best, integrate(sheet, &knots, apex));
        if (best.area - coarse.area).abs() <= SETTLED * best.area {
            break;
        }
    }
    best
}

/// Derivatives come from the polynomial through each panel's Gauss points, so a sheet need not give any.
fn integrate(sheet: &dyn Sheet, [us, vs]: &[Vec<f64>; 2], apex: Vec3) -> Measures {
    let slopes: Vec<Vec<f64>> = (0..ORDER).map(|at| slope_weights(&GAUSS.map(|node| node.0), at)).collect();
    let gauss_points = |knots: &[f64]| -> Vec<f64> {
        knots.windows(2).flat_map(|pair| nodes(pair[0], pair[1], 1)).map(|node| node.0).collect()
    };
    let vs = gauss_points(vs);
    let strip = |pair: &[f64]| {
        let us = gauss_points(pair);
        let columns = sheet.lattice(&us, &vs);
        let mut total = Measures::default();
        for (i, column) in columns.iter().enumerate() {
            for (j, point) in column.iter().enumerate().filter(|&(j, _)| sheet.covers(us[i], vs[j])) {
                let (panel, row) = (j - j % ORDER, j % ORDER);
                let along_u: Vec3 = (0..ORDER).map(|k| (columns[k][j] - point) * slopes[i][k]).sum();
                let along_v: Vec3 = (0..ORDER).map(|k| (column[panel + k] - point) * slopes[row][k]).sum();
                let (normal, offset) = (along_u.cross(&along_v) * GAUSS[i].1 * GAUSS[row].1, point - apex);
                let (cone_volume, volume_below) = (offset.dot(&normal) / 3.0, offset.z * normal.z);
                total =
                    total + Measures { area: normal.norm(), plan_area: normal.z, cone_volume, volume_below };
            }
        }
        total
    };
    parallel::map(us.len() - 1, |k| strip(&us[k..=k + 1])).into_iter().fold(Measures::default(), |a, b| a + b)
}

/// The box round the surface itself: the extremes of a sample, each climbed to its summit.
pub fn bounds(sheet: &dyn Sheet) -> Bounds {
    let [us, vs] = sheet.breaks().map(|breaks| subdivide_to(&subdivide(&breaks, 2), EXTENT_SAMPLES));
    let columns = sheet.lattice(&us, &vs);
    let summit = |(axis, sign): (usize, f64)| {
        let height = |&(i, j): &(usize, usize)| sign * columns[i][j][axis];
        let samples = (0..us.len())
            .flat_map(|i| (0..vs.len()).map(move |j| (i, j)))
            .filter(|&(i, j)| sheet.covers(us[i], vs[j]));
        let is_summit = |&(i, j): &(usize, usize)| {
            let beside = [
                (i.max(1) - 1, j),
                ((i + 1).min(us.len() - 1), j),
                (i, j.max(1) - 1),
                (i, (j + 1).min(vs.len() - 1)),
            ];
            beside
                .iter()
                .all(|other| height(other) <= height(&(i, j)) || !sheet.covers(us[other.0], vs[other.1]))
        };
        let mut summits: Vec<(usize, usize)> = samples.filter(is_summit).collect();
        summits.sort_by_value(|own| -height(own));
        summits.dedup_by(|a, b| height(a) == height(b));
        let gap = |knots: &[f64], k: usize| knots[(k + 1).min(knots.len() - 1)] - knots[k.saturating_sub(1)];
        let top = |&(i, j): &(usize, usize)| {
            climb(sheet, [us[i], vs[j]], [gap(&us, i), gap(&vs, j)], &|point| sign * point[axis]).1
        };
        Bounds::of(summits.iter().take(HILLS).map(top))
    };
    let directions: Vec<_> = (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]).collect();
    parallel::each(&directions, |&direction| summit(direction)).into_iter().fold(Bounds::EMPTY, Bounds::union)
}

/// The parameters and point of the local maximum of `height` near `start`, by a compass search.
fn climb(
    sheet: &dyn Sheet,
    start: [f64; 2],
    mut steps: [f64; 2],
    height: &dyn Fn(Vec3) -> f64,
) -> ([f64; 2], Vec3) {
    let [[u0, u1], [v0, v1]] = sheet.domain();
    let mut best = (start, sheet.point(start[0], start[1]));
    for _ in 0..HALVINGS {
        let [u, v] = best.0;
        let vs = [v - steps[1], v, v + steps[1]].map(|v| v.clamp(v0, v1));
        for u in [u - steps[0], u, u + steps[0]] {
            let u = if sheet.wraps() { u0 + (u - u0).rem_euclid(u1 - u0) } else { u.clamp(u0, u1) };
            for (v, point) in vs.into_iter().zip(sheet.column(u, &vs)) {
                if height(point) > height(best.1) && sheet.covers(u, v) {
                    best = ([u, v], point);
                }
            }
        }
        steps = steps.map(|step| step * 0.5);
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, near_point, vault};

    #[test]
    fn a_vault_has_its_areas_and_volumes() {
        let measures = measure(&vault(), Vec3::zeros());
        near(measures.area, 6.0, 1e-9);
        near(measures.plan_area, 6.0 * 1f64.sin(), 1e-9);
        near(measures.cone_volume, 2.0, 1e-9);
        near(measures.volume_below, 3.0 * (1.0 + 2f64.sin() / 2.0), 1e-9);
    }

    #[test]
    fn bounds_reach_a_summit_between_the_samples() {
        let hill =
            crate::testing::Formula(|u: f64, v: f64| [u, v, -(u - 0.3137).powi(2) - (v - 0.777).powi(2)]);
        near_point(bounds(&hill).max, [1.0, 1.0, 0.0], 1e-13);
    }
}
