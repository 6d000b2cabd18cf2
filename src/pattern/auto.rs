//! Chooses the layout with the fewest panels that fit the roll and keep within the strain limit.
//!
//! For gores and for strips in each of four directions, the count is found by a bracketing search on a rough
//! mesh. It takes width to fall with the count, and strain with its square. The best is then settled on the
//! full mesh.

use super::error::{NearestLayout, PatternError, Result};
use super::layout::Layout;
use super::settings::{Seams, Settings};
use crate::geometry::Vec3;
use crate::geometry::sort::SortByValue;
use crate::limits;
use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_4;

/// A seam across a hole or a hollow edge makes more pieces than were asked for, so half the limit is left.
const MOST_PANELS: usize = limits::PANELS.most / 2;
/// One piece has failed by then, and the first guess is better from three than from two.
const FIRST_COUNT: usize = 3;
/// Counts for one family: enough to bisect up to the most panels, after a few poor guesses.
const MOST_TRIALS: usize = 14;
/// The count grows by no more than this at a step, since the square law is poor for wide panels.
const MOST_GROWTH: f64 = 4.0;
/// Beyond so many panels the square law holds. If doubling the count then leaves this share of the shortfall,
/// the strain is at a peak or a hole that these seams do not reach.
const NARROW_FROM: usize = 12;
const STALLED: f64 = 0.9;
/// A family that gives no panels at all at this count is given up.
const LAST_FAILURE: usize = 24;
/// So many of the rough search's best are tried on the full mesh.
const FINALISTS: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Detail {
    Rough,
    Full,
}

/// Works out a choice of seams.
pub type Trial<'a> = &'a dyn Fn(&Seams, Detail) -> Result<Layout>;

/// Layouts that differ only in their count.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Family {
    Gores,
    /// With the direction of their seams.
    Strips(f64),
}

#[derive(Debug, Clone, Copy)]
struct Outcome {
    family: Family,
    asked: usize,
    panels: usize,
    strain: f64,
    strain_at: Vec3,
    width: f64,
}

impl Family {
    fn seams(self, panels: usize) -> Seams {
        match self {
            Self::Gores => Seams::Radial { panels, direction: 0.0, centre: None },
            Self::Strips(direction) => Seams::Parallel { panels, direction },
        }
    }
}

impl Outcome {
    fn of(family: Family, asked: usize, layout: &Layout) -> Self {
        Self {
            family,
            asked,
            panels: layout.panels.len(),
            strain: layout.peak_strain(),
            strain_at: layout.peak_place(),
            width: layout.widest(),
        }
    }

    /// By what factor the count must grow to meet both limits.
    fn shortfall(&self, settings: &Settings) -> f64 {
        let width =
            settings.roll_width.filter(|_| !settings.fits(self.width)).map_or(0.0, |roll| self.width / roll);
        (self.strain / settings.max_strain).sqrt().max(width)
    }

    /// The count that would just meet them, which may be a lower one.
    fn next_guess(&self, settings: &Settings) -> f64 {
        let width = settings.roll_width.map_or(0.0, |roll| self.width / roll);
        self.asked as f64 * self.shortfall(settings).max(width).min(MOST_GROWTH)
    }

    fn passes(&self, settings: &Settings) -> bool {
        self.strain <= settings.max_strain && settings.fits(self.width)
    }
}

/// `lengthwise` is the direction in plan in which the surface is longest. A `round` one is the same in all.
pub fn choose(trial: Trial, round: bool, lengthwise: f64, settings: &Settings) -> Result<Layout> {
    let whole = |detail| {
        trial(&Seams::None, detail)
            .ok()
            .filter(|layout| Outcome::of(Family::Gores, 0, layout).passes(settings))
    };
    if let Some(layout) = whole(Detail::Rough).and_then(|_| whole(Detail::Full)) {
        return Ok(layout);
    }
    let strips = [0.0, 2.0, 1.0, 3.0].map(|eighths| Family::Strips(lengthwise + eighths * FRAC_PI_4));
    let mut seen: Vec<Outcome> = Vec::new();
    for family in [Family::Gores].into_iter().chain(strips.into_iter().take(if round { 1 } else { 4 })) {
        let best = seen.iter().filter(|outcome| outcome.passes(settings)).map(|outcome| outcome.panels).min();
        let mut attempt =
            |asked| Some(Outcome::of(family, asked, &trial(&family.seams(asked), Detail::Rough).ok()?));
        seen.extend(search(&mut attempt, FIRST_COUNT, best.unwrap_or(MOST_PANELS), settings));
    }
    let (mut passed, failed): (Vec<Outcome>, Vec<Outcome>) =
        seen.into_iter().partition(|outcome| outcome.passes(settings));
    // By count, and among equal counts by strain.
    passed.sort_by_value(|outcome| outcome.strain);
    passed.sort_by_value(|outcome| outcome.panels as f64);
    // A rough mesh adds strain of its own, so its nearest miss may yet pass.
    if passed.is_empty() {
        passed.extend(nearest(&failed, settings));
    }
    let mut seen_in_full = Vec::new();
    for found in passed.iter().take(FINALISTS) {
        if let Some(layout) = settle(trial, found, settings, &mut seen_in_full) {
            return Ok(layout);
        }
    }
    Err(unmet(nearest(&seen_in_full, settings).or(nearest(&failed, settings)), settings))
}

/// The full mesh has the last word, and may need a panel more or fewer.
fn settle(trial: Trial, found: &Outcome, settings: &Settings, seen: &mut Vec<Outcome>) -> Option<Layout> {
    let mut best: Option<Layout> = None;
    let mut attempt = |asked| {
        let layout = trial(&found.family.seams(asked), Detail::Full).ok()?;
        let outcome = Outcome::of(found.family, asked, &layout);
        if outcome.passes(settings) && best.as_ref().is_none_or(|best| outcome.panels < best.panels.len()) {
            best = Some(layout);
        }
        Some(outcome)
    };
    seen.extend(search(&mut attempt, found.asked, MOST_PANELS, settings));
    best
}

fn nearest(seen: &[Outcome], settings: &Settings) -> Option<Outcome> {
    seen.iter().copied().min_by(|a, b| a.shortfall(settings).total_cmp(&b.shortfall(settings)))
}

/// Tries counts from `start` until the least that passes is found, or none up to `most` is likely to.
fn search(
    attempt: &mut dyn FnMut(usize) -> Option<Outcome>,
    start: usize,
    most: usize,
    settings: &Settings,
) -> Vec<Outcome> {
    let mut tried: BTreeMap<usize, Option<Outcome>> = BTreeMap::new();
    let mut next = start.min(most);
    while tried.len() < MOST_TRIALS && next > 0 && !tried.contains_key(&next) {
        let outcome = attempt(next);
        tried.insert(next, outcome);
        let passing = tried
            .iter()
            .find(|entry| entry.1.is_some_and(|outcome| outcome.passes(settings)))
            .map(|entry| *entry.0);
        let failing = tried.range(..passing.unwrap_or(usize::MAX)).next_back().map_or(0, |entry| *entry.0);
        let guess = outcome.map_or(2.0 * next as f64, |outcome| outcome.next_guess(settings));
        let is_out_of_reach =
            failing >= most || guess > 2.0 * most as f64 || (outcome.is_none() && next >= LAST_FAILURE);
        next = match passing {
            Some(passing) if passing == failing + 1 => break,
            Some(passing) => (guess.ceil() as usize).clamp(failing + 1, passing - 1),
            None if is_out_of_reach || has_stalled(&tried, settings) => break,
            None => (guess.ceil() as usize).clamp(failing + 1, most),
        };
    }
    tried.into_values().flatten().collect()
}

fn has_stalled(tried: &BTreeMap<usize, Option<Outcome>>, settings: &Settings) -> bool {
    let mut from_most = tried.values().flatten().rev();
    from_most.next().zip(from_most.next()).is_some_and(|(last, before)| {
        last.asked >= 2 * before.asked
            && last.asked > NARROW_FROM
            && last.shortfall(settings) > STALLED * before.shortfall(settings)
    })
}

/// Says which limit stands in the way, from the layout that came nearest.
fn unmet(nearest: Option<Outcome>, settings: &Settings) -> PatternError {
    let Some(best) = nearest else { return PatternError::NoLayout };
    let Outcome { panels, strain, strain_at, width, .. } = best;
    let layout = NearestLayout { panels, is_radial: best.family == Family::Gores, strain, strain_at, width };
    let strain_governs =
        settings.fits(width) || (strain / settings.max_strain).sqrt() >= best.shortfall(settings);
    if strain > settings.max_strain && strain_governs {
        PatternError::StrainUnmet(layout)
    } else {
        PatternError::RollUnmet(layout)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The least passing count that the search finds, and how many it tried.
    fn searched(strain: fn(f64) -> f64, roll_width: Option<f64>) -> (Option<usize>, usize) {
        let settings = Settings { roll_width, ..Settings::default_in(crate::Units::Metres) };
        let outcome = |asked: usize| Outcome {
            family: Family::Gores,
            asked,
            panels: asked,
            strain: strain(asked as f64),
            strain_at: Vec3::zeros(),
            width: 30.0 / asked as f64,
        };
        let seen = search(&mut |asked| Some(outcome(asked)), FIRST_COUNT, MOST_PANELS, &settings);
        (seen.iter().find(|own| own.passes(&settings)).map(|own| own.asked), seen.len())
    }

    #[test]
    fn the_search_finds_the_least_count_in_a_few_trials() {
        // 1.4 / n^2 falls to 0.5% at n = 16.7, and 30 / n to 1.3 at n = 23.1.
        assert!(matches!(searched(|n| 1.4 / (n * n), None), (Some(17), ..=5)));
        assert!(matches!(searched(|n| 1.4 / (n * n), Some(1.3)), (Some(24), ..=5)));
    }

    #[test]
    fn it_gives_up_on_strain_that_more_panels_do_not_lower() {
        assert!(matches!(searched(|_| 0.03, None), (None, ..=4)));
    }
}
