//! Chooses the layout with the fewest panels that fit the roll and keep within the strain limit.

use super::layout::Layout;
use super::settings::{Seams, Settings};
use crate::geometry::Vec3;
use crate::limits;
use crate::pattern::error::{NearestLayout, PatternError, Result};

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_4;

/// Works out a choice of seams: roughly, for the search, or in full.
pub type Trial<'a> = &'a dyn Fn(&Seams, bool) -> Result<Layout>;

/// `None` is radial; otherwise the direction of parallel seams.
type Family = Option<f64>;

const MOST_PANELS: usize = limits::PANELS.most / 2;

fn member(family: Family, panels: usize) -> Seams {
    match family {
        None => Seams::Radial { panels, direction: 0.0, centre: None },
        Some(direction) => Seams::Parallel { panels, direction },
    }
}

#[derive(Debug, Clone, Copy)]
struct Outcome {
    family: Family,
    asked: usize,
    panels: usize,
    strain: f64,
    place: Vec3,
    width: f64,
}

impl Outcome {
    fn of(family: Family, asked: usize, layout: &Layout) -> Self {
        Self {
            family,
            asked,
            panels: layout.panels.len(),
            strain: layout.peak_strain(),
            place: layout.peak_place(),
            width: layout.widest(),
        }
    }

    /// By what factor the count must grow to meet both limits: width falls with it, strain with its square.
    fn shortfall(&self, settings: &Settings) -> f64 {
        let width =
            settings.roll_width.filter(|_| !settings.fits(self.width)).map_or(0.0, |roll| self.width / roll);
        (self.strain / settings.max_strain).sqrt().max(width)
    }

    fn passes(&self, settings: &Settings) -> bool {
        self.strain <= settings.max_strain && settings.fits(self.width)
    }
}

/// `lengthwise` is the direction in plan in which the surface is longest.
pub fn choose(trial: Trial, round: bool, lengthwise: f64, settings: &Settings) -> Result<Layout> {
    let passes = |layout: &Layout| Outcome::of(None, 0, layout).passes(settings);
    if let Some(whole) = trial(&Seams::None, false)
        .ok()
        .filter(passes)
        .and_then(|_| trial(&Seams::None, true).ok())
        .filter(passes)
    {
        return Ok(whole);
    }
    let strips = [0.0, 2.0, 1.0, 3.0].map(|eighths| Some(lengthwise + eighths * FRAC_PI_4));
    let mut seen: Vec<Outcome> = Vec::new();
    for family in [None].into_iter().chain(strips.into_iter().take(if round { 1 } else { 4 })) {
        let best = seen.iter().filter(|outcome| outcome.passes(settings)).map(|outcome| outcome.panels).min();
        let rough = |asked| {
            trial(&member(family, asked), false).ok().map(|layout| Outcome::of(family, asked, &layout))
        };
        seen.extend(search(rough, 3, best.unwrap_or(MOST_PANELS), settings));
    }
    let mut passed: Vec<Outcome> = seen.iter().copied().filter(|outcome| outcome.passes(settings)).collect();
    passed.sort_by(|a, b| a.panels.cmp(&b.panels).then(a.strain.total_cmp(&b.strain)));
    // A rough mesh adds strain of its own, so its nearest miss may yet pass.
    if passed.is_empty() {
        passed.extend(nearest(&seen, settings));
    }
    // The full mesh has the last word, and may need a panel more or fewer.
    let mut seen_in_full = Vec::new();
    for found in passed.into_iter().take(2) {
        let mut best: Option<Layout> = None;
        let full = |asked| {
            let layout = trial(&member(found.family, asked), true).ok()?;
            let outcome = Outcome::of(found.family, asked, &layout);
            if outcome.passes(settings) && best.as_ref().is_none_or(|best| outcome.panels < best.panels.len())
            {
                best = Some(layout);
            }
            Some(outcome)
        };
        seen_in_full.extend(search(full, found.asked, MOST_PANELS, settings));
        if let Some(layout) = best {
            return Ok(layout);
        }
    }
    seen.retain(|outcome| !outcome.passes(settings));
    Err(unmet(nearest(&seen_in_full, settings).or(nearest(&seen, settings)), settings))
}

fn nearest(seen: &[Outcome], settings: &Settings) -> Option<Outcome> {
    seen.iter().copied().min_by(|a, b| a.shortfall(settings).total_cmp(&b.shortfall(settings)))
}

/// Tries counts from `start` until the least that passes is found, or none up to `most` is likely to.
fn search(
    mut attempt: impl FnMut(usize) -> Option<Outcome>,
    start: usize,
    most: usize,
    settings: &Settings,
) -> Vec<Outcome> {
    let mut tried: BTreeMap<usize, Option<Outcome>> = BTreeMap::new();
    let mut next = start.min(most);
    while tried.len() < 14 && next > 0 && !tried.contains_key(&next) {
        let outcome = attempt(next);
        tried.insert(next, outcome);
        let passing = tried
            .iter()
            .find(|entry| entry.1.is_some_and(|outcome| outcome.passes(settings)))
            .map(|entry| *entry.0);
        let failing = tried.range(..passing.unwrap_or(usize::MAX)).next_back().map_or(0, |entry| *entry.0);
        let guess = outcome.map_or(2.0 * next as f64, |outcome| {
            let width = settings.roll_width.map_or(0.0, |roll| outcome.width / roll);
            next as f64 * outcome.shortfall(settings).max(width).min(4.0)
        });
        let hopeless = tried.values().flatten().rev().take(2).collect::<Vec<_>>();
        let stalled = matches!(hopeless[..], [last, before] if last.asked >= 2 * before.asked && last.asked > 12 && last.shortfall(settings) > 0.9 * before.shortfall(settings));
        next = match passing {
            Some(passing) if passing == failing + 1 => break,
            Some(passing) => (guess.ceil() as usize).clamp(failing + 1, passing - 1),
            None if stalled
                || failing >= most
                || guess > 2.0 * most as f64
                || (outcome.is_none() && next >= 24) =>
            {
                break;
            }
            None => (guess.ceil() as usize).clamp(failing + 1, most),
        };
    }
    tried.into_values().flatten().collect()
}

/// Says which limit stands in the way, from the layout that came nearest.
fn unmet(nearest: Option<Outcome>, settings: &Settings) -> PatternError {
    let Some(best) = nearest else { return PatternError::NoLayout };
    let Outcome { panels, strain, place, width, .. } = best;
    let layout = NearestLayout { panels, is_radial: best.family.is_none(), strain, strain_at: place, width };
    let strain_governs =
        settings.fits(width) || (strain / settings.max_strain).sqrt() >= best.shortfall(settings);
    if strain > settings.max_strain && strain_governs {
        PatternError::StrainUnmet(layout)
    } else {
        PatternError::RollUnmet(layout)
    }
}
