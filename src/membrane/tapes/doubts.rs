//! What the tapes leave in doubt: posts that they fix weakly, and a tape that the others contradict.
//!
//! Slips are found by Baarda's data snooping (1968), and each suspect is then tried by fitting the rest without it.

use super::net::{Fit, Net, unknowns};
use super::{Doubt, EQUAL_MISFIT, Suspect, starts};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, largest, root_between};
use nalgebra::DMatrix;

/// In mm: 2.6 standard deviations of a reading that is rounded to the millimetre.
const ROUNDING: f64 = 0.75;
/// In mm. A post that rounding moves by more is weakly fixed.
const WELL_FIXED: f64 = 3.0;
/// So many of the likeliest plans are fitted again without each tape.
const RETRIED: usize = 3;
/// Of the longest tape: how far a height is tried from its reading, and in how many steps each way.
const HEIGHT_REACH: f64 = 0.25;
const HEIGHT_STEPS: i32 = 10;

/// For each tape, the share of an error in it that shows in its own residual: 0 if nothing checks it.
pub fn redundancies(net: &Net, plan: &[Vec2]) -> Vec<f64> {
    let cofactors = net.cofactors(plan);
    net.gradients(plan).column_iter().map(|own| (1.0 - own.dot(&(&cofactors * own))).max(0.0)).collect()
}

/// For each post, how far the rounding of the tapes and the heights may move it, in mm.
pub fn play(net: &Net, plan: &[Vec2]) -> Vec<f64> {
    let gains = net.cofactors(plan) * net.gradients(plan);
    let mut slopes = DMatrix::zeros(net.tapes.len(), net.count());
    for (row, tape) in net.tapes.iter().enumerate() {
        let rise = net.span(plan, tape.posts).z / tape.length;
        (slopes[(row, tape.posts[0])], slopes[(row, tape.posts[1])]) = (-rise, rise);
    }
    let by_heights = &gains * slopes;
    let variance = |k: usize| gains.row(k).norm_squared() + by_heights.row(k).norm_squared();
    (0..net.count())
        .map(|post| ROUNDING * unknowns(post).into_iter().flatten().map(variance).sum::<f64>().sqrt())
        .collect()
}

/// The loosest post, if it is too loose, with the tape that would help most.
pub fn weakness(net: &Net, plan: &[Vec2], millimetre: f64) -> Option<Doubt> {
    let (post, by) = play(net, plan).into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    if by <= WELL_FIXED {
        return None;
    }
    let cofactors = net.cofactors(plan);
    // The worst variance with one more tape, by Sherman and Morrison's formula (1950).
    let left = |posts: &[usize; 2]| {
        let gradient = net.gradient(plan, *posts);
        let moves = &cofactors * &gradient;
        let variance = |k: usize| cofactors[(k, k)] - moves[k].powi(2) / (1.0 + gradient.dot(&moves));
        largest((0..net.count()).map(|own| unknowns(own).into_iter().flatten().map(variance).sum()))
    };
    let measure = net.unmeasured().min_by(|a, b| left(a).total_cmp(&left(b)));
    Some(Doubt::Weak { post, by: (by * millimetre).min(net.size()), measure })
}

/// The readings that alone would bring the misfit within `allowed`, the likeliest first. `fits` are the best plans.
pub fn suspects(net: &Net, fits: &[Fit], allowed: f64, millimetre: f64) -> Vec<Suspect> {
    let of_tape = |index: usize| {
        let rest = net.without(index);
        let known = fits.iter().take(RETRIED).map(|fit| fit.plan.clone());
        let tried =
            known.chain(starts::by_arcs(&rest).into_iter().take(RETRIED)).map(|start| rest.adjust(&start));
        let is_clearly_better = |a: &Fit, b: &Fit| b.misfit < a.misfit - millimetre;
        let fit =
            tried.filter(Fit::is_simple).reduce(|a, b| if is_clearly_better(&a, &b) { b } else { a })?;
        Some((
            fit.misfit,
            Suspect::Tape { index, likely: net.span(&fit.plan, net.tapes[index].posts).norm() },
        ))
    };
    let mut found: Vec<(f64, Suspect)> =
        (0..net.tapes.len()).filter_map(of_tape).filter(|own| own.0 <= allowed).collect();
    if found.is_empty() {
        found.extend(
            (0..net.count())
                .filter_map(|post| of_height(net, &fits[0].plan, post))
                .filter(|own| own.0 <= allowed),
        );
    }
    found.sort_by_value(|own| own.0);
    let within = found.first().map_or(0.0, |best| best.0.hypot(EQUAL_MISFIT * millimetre));
    found.into_iter().filter(|own| own.0 <= within).map(|own| own.1).collect()
}

/// The least misfit with another height for one post.
fn of_height(net: &Net, plan: &[Vec2], post: usize) -> Option<(f64, Suspect)> {
    let misfit = |height: f64| {
        let mut other = net.clone();
        other.heights[post] = height;
        other.adjust(plan).misfit
    };
    let step = HEIGHT_REACH * net.size() / f64::from(HEIGHT_STEPS);
    let tried = (-HEIGHT_STEPS..=HEIGHT_STEPS)
        .map(|k| net.heights[post] + f64::from(k) * step)
        .map(|own| (misfit(own), own));
    let near = tried.min_by(|a, b| a.0.total_cmp(&b.0))?.1;
    let nudge = 1e-3 * step;
    let likely = root_between(near - step, near + step, |own| {
        misfit(own + nudge).powi(2) - misfit(own - nudge).powi(2)
    });
    Some((misfit(likely), Suspect::Height { post, likely }))
}
