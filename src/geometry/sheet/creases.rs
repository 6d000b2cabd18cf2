//! Where a sheet folds, and the smooth windows between its folds.
//!
//! A sheet can fold only at its breaks. Each is tested by the turn of short steps across it, on a few lines.

use super::{Sheet, lines_along};
use crate::geometry::{Vec3, spaced};

/// In radians: about a degree. A smooth sheet turns by far less over the short steps.
const LEAST_FOLD: f64 = 0.02;
/// Those steps, as a share of the distance to the next break.
const STEP: f64 = 1e-4;
/// A fold that none of so many lines crosses is too short to matter to a mesh.
const PROBES: usize = 24;

/// Values of the other parameter, at which lines are tested.
pub(super) fn probes_across([first, last]: [f64; 2]) -> Vec<f64> {
    spaced(first, last, PROBES).collect()
}

/// At the second of three points, in radians.
pub(super) fn turn(points: &[Vec3]) -> f64 {
    (points[1] - points[0]).angle(&(points[2] - points[1]))
}

/// For u and for v, the ends and the breaks at which the sheet folds. In a patchwork that is every break.
pub fn creases(sheet: &dyn Sheet) -> [Vec<f64>; 2] {
    let breaks = sheet.breaks();
    if sheet.is_patchwork() {
        return breaks;
    }
    [0, 1].map(|axis| {
        let breaks = &breaks[axis];
        let steps =
            breaks.windows(3).map(|w| [w[1] - STEP * (w[1] - w[0]), w[1], w[1] + STEP * (w[2] - w[1])]);
        let folds = folds_at(sheet, axis, &steps.collect::<Vec<_>>());
        let inner = (1..breaks.len() - 1).filter(|k| folds[k - 1]);
        [0].into_iter().chain(inner).chain([breaks.len() - 1]).map(|k| breaks[k]).collect()
    })
}

/// For each three ascending values of a parameter, whether the sheet folds at the second.
fn folds_at(sheet: &dyn Sheet, axis: usize, steps: &[[f64; 3]]) -> Vec<bool> {
    let [first, last] = sheet.domain()[1 - axis];
    let probes = probes_across([first, last]);
    let nudge = STEP * (probes[1] - first);
    let beside: Vec<f64> =
        probes.iter().map(|&own| if own < last { own + nudge } else { own - nudge }).collect();
    let [lines, others] = [&probes, &beside].map(|own| lines_along(sheet, axis, steps.as_flattened(), own));
    // A line may kink within the tangent plane, so only its turn about the break counts.
    let folds = |k: usize| {
        lines.iter().zip(&others).any(|(line, other)| {
            let along = other[3 * k + 1] - line[3 * k + 1];
            let [before, after] =
                [0, 1].map(|step| (line[3 * k + step + 1] - line[3 * k + step]).cross(&along));
            turn(&line[3 * k..]) > LEAST_FOLD && before.angle(&after) > LEAST_FOLD
        })
    };
    (0..steps.len()).map(folds).collect()
}

/// Whether a sheet that wraps has a fold where its last u meets its first.
pub fn folds_where_it_wraps(sheet: &dyn Sheet) -> bool {
    let [us, _] = sheet.breaks();
    let [first, last] = [us[0], us[us.len() - 1]];
    folds_at(sheet, 0, &[[last - STEP * (last - us[us.len() - 2]), last, last + STEP * (us[1] - first)]])[0]
}

/// The part of a sheet between two values of u and two of v. Where the sheet wraps, u may run on past its
/// end.
pub struct Window<'a> {
    pub sheet: &'a dyn Sheet,
    pub ranges: [[f64; 2]; 2],
}

impl Sheet for Window<'_> {
    fn breaks(&self) -> [Vec<f64>; 2] {
        let [mut us, vs] = self.sheet.breaks();
        if self.sheet.wraps() {
            let period = us[us.len() - 1] - us[0];
            us.extend(us.clone().iter().skip(1).map(|u| u + period));
        }
        [(us, self.ranges[0]), (vs, self.ranges[1])].map(|(all, [low, high])| {
            [low]
                .into_iter()
                .chain(all.into_iter().filter(|&at| at > low && at < high))
                .chain([high])
                .collect()
        })
    }

    fn column(&self, u: f64, vs: &[f64]) -> Vec<Vec3> {
        self.sheet.column(u, vs)
    }

    fn lattice(&self, us: &[f64], vs: &[f64]) -> Vec<Vec<Vec3>> {
        self.sheet.lattice(us, vs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::sheet::measure;
    use crate::testing::{near, revolved};
    use std::f64::consts::PI;

    #[test]
    fn a_bell_tent_folds_at_its_eave_alone() {
        let tent = revolved(&[(3.0, 0.0), (3.0, 1.0), (1.5, 3.0), (0.0, 5.0)], &[1]);
        assert_eq!(creases(&tent), [vec![0.0, 2.0 * PI], vec![0.0, 1.0, 3.0]]);
        assert!(!folds_where_it_wraps(&tent));
        let half_roof = Window { sheet: &tent, ranges: [[1.5 * PI, 2.5 * PI], [1.0, 3.0]] };
        near(measure(&half_roof, Vec3::zeros()).area, 7.5 * PI, 1e-8);
    }
}
