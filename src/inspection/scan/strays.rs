//! Which shots are stray. A dent moves a shot's neighbours alike, and a stray shot stands alone.

use super::bins::Bins;
use super::shots::{Shots, chosen};
use crate::inspection::robust::{median, robust_deviation};
use rayon::prelude::*;

/// In robust standard deviations of the residuals. Normal noise goes beyond it seven times in a million.
const STRAY: f64 = 4.5;
/// In those of the wall's own unevenness. Farther from the cylinder, a shot needs neighbours that agree.
const FAR: f64 = 4.0;
/// So many of them, since two strays may well fall together.
const WITNESSES: usize = 2;
/// However well the wall fits, a shot within so many of those deviations is not stray.
const SLIGHT: f64 = 2.0;
/// That allowance lies between these shares of the radius: 0.25 mm and 7.5 mm on a tank 10 m across.
const SLIGHT_SHARES: (f64, f64) = (5e-5, 1.5e-3);
/// In mean spacings. The nine bins round a shot then hold about a dozen others.
const BIN_SIDE: f64 = 1.2;
/// Of a bin's shots. Near the scanner there are thousands, and these are enough for a median.
const MOST_ASKED: usize = 20;

/// What is known of the shots before any wall is fitted.
pub struct Sorting {
    /// For each shot, whether the first fit takes it.
    pub kept: Vec<bool>,
    /// Whether any fit may: it lies between the wall's ends, and is not far out on its own.
    is_eligible: Vec<bool>,
    bins: Bins,
    /// A residual that never makes a shot stray.
    slight: f64,
}

/// Where shots are few the wall would bend to meet a stray one, so the lone ones are set aside first.
pub fn sort_points(shots: &Shots) -> Sorting {
    let (count, radius) = (shots.positions.len(), shots.cylinder.radius);
    let slight = (SLIGHT * shots.unevenness).clamp(SLIGHT_SHARES.0 * radius, SLIGHT_SHARES.1 * radius);
    let on_wall =
        shots.positions.iter().copied().enumerate().filter(|&(index, _)| shots.is_between_ends(index));
    let bins = Bins::new(shots.size, BIN_SIDE * shots.spacing(), on_wall);
    let margin = (FAR * shots.unevenness).max(slight);
    let is_eligible: Vec<bool> = (0..count)
        .into_par_iter()
        .map(|index| shots.is_between_ends(index) && !is_lone(shots, &bins, index, margin))
        .collect();
    let kept =
        (0..count).map(|index| is_eligible[index] && shots.deviations[index].abs() < shots.gate).collect();
    Sorting { kept, is_eligible, bins, slight }
}

/// A neighbour agrees if it is within `margin` of the shot, or at least half as far out to the same side.
fn is_lone(shots: &Shots, bins: &Bins, index: usize, margin: f64) -> bool {
    let own = shots.deviations[index];
    if own.abs() <= margin {
        return false;
    }
    let others = bins.near(shots.positions[index]).flatten().filter(|&&other| other != index);
    let witnesses =
        others.filter(|&&other| own.signum() * (own - shots.deviations[other]) < margin.max(own.abs() / 2.0));
    witnesses.take(WITNESSES).count() < WITNESSES
}

/// For each shot, whether it belongs to a wall that was fitted to the `kept` ones and left these `residuals`.
pub fn judge_residuals(shots: &Shots, sorting: &Sorting, residuals: &[f64], kept: &[bool]) -> Vec<bool> {
    let allowed = (STRAY * robust_deviation(chosen(kept).map(|index| residuals[index]))).max(sorting.slight);
    let belongs = residuals.par_iter().enumerate().map(|(index, residual)| {
        let is_in_a_dent = || {
            let local = local_residual(shots, &sorting.bins, residuals, index);
            residual.abs() < shots.gate && (residual - local).abs() < allowed + local.abs()
        };
        sorting.is_eligible[index] && (residual.abs() < allowed || is_in_a_dent())
    });
    belongs.collect()
}

/// The median of a shot's neighbours'.
fn local_residual(shots: &Shots, bins: &Bins, residuals: &[f64], index: usize) -> f64 {
    let near = bins.near(shots.positions[index]).flat_map(|members| members.iter().take(MOST_ASKED));
    median(&mut near.filter(|&&other| other != index).map(|&other| residuals[other]).collect::<Vec<_>>())
}
