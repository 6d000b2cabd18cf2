//! Posts from an installer's tapes: the sides, some diagonals and the heights, by least squares.

mod doubts;
mod net;
mod starts;
#[cfg(test)]
mod tests;

use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, Vec3, largest, polygon};
use net::{Fit, Net};

/// In mm, and as a share of the longest tape if that is more. Tapes that are read to 3 mm, or rounded to the
/// centimetre, leave less once each spare tape has had its share.
const SLIP: f64 = 10.0;
const SLIP_SHARE: f64 = 5e-4;
/// In mm: the standard deviation of a reading, and the misfit by which one plan is no better than another.
const READING: f64 = 3.0;
const EQUAL_MISFIT: f64 = 2.0 * READING;
/// A tape with less redundancy can be 100 mm off unnoticed.
const LEAST_REDUNDANCY: f64 = 0.02;
/// Where no order of arcs fixes the posts, so many plans are guessed.
const GUESSES: usize = 120;
/// A distance whose variance is so many times a tape's is not fixed at all.
const LOOSE: f64 = 1e6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tape {
    pub posts: [usize; 2],
    /// Straight, between the fixing points.
    pub length: f64,
}

/// What the tapes give.
#[derive(Debug, Clone)]
pub struct Survey {
    /// The first at the origin in plan, the second towards +x, and the rest anticlockwise.
    pub posts: Vec<Vec3>,
    pub tapes: Vec<Tape>,
    /// Each tape, less the distance between its posts.
    pub residuals: Vec<f64>,
    /// For each tape, whether the others would show a slip in it.
    pub are_checked: Vec<bool>,
    /// How far rounding to the millimetre may move a post.
    pub play: f64,
    /// A plan that fits as well, and was passed over since it is less likely.
    pub passed_over: Option<Rival>,
    pub doubts: Vec<Doubt>,
}

/// Another plan that fits the tapes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rival {
    /// The two posts whose distance differs most.
    pub measure: [usize; 2],
    /// That distance in the plan that was taken, and in this one.
    pub lengths: [f64; 2],
}

#[derive(Debug, Clone, PartialEq)]
pub enum Doubt {
    Disagree(Vec<Suspect>),
    Weak { post: usize, by: f64, measure: Option<[usize; 2]> },
    Ambiguous(Rival),
}

/// With the reading that the others give it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Suspect {
    Tape { index: usize, likely: f64 },
    Height { post: usize, likely: f64 },
}

#[derive(Debug, Clone, PartialEq)]
pub enum TapeError {
    /// By index: it is no longer than its posts differ in height.
    TooSteep(usize),
    /// These would fix the posts.
    TooFew(Vec<[usize; 2]>),
    /// With three posts whose tapes make no triangle, if there are such.
    NoPlan(Option<[usize; 3]>),
}

impl Survey {
    /// `tapes` start with the sides, in order. `millimetre` is that length in their units.
    pub fn of(tapes: Vec<Tape>, heights: Vec<f64>, millimetre: f64) -> Result<Self, TapeError> {
        let net = Net { tapes, heights };
        if let Some(index) = net.tapes.iter().position(|tape| net.in_plan(tape) <= 0.0) {
            return Err(TapeError::TooSteep(index));
        }
        let missing = missing(&net);
        if !missing.is_empty() {
            return Err(TapeError::TooFew(missing));
        }
        let spare = net.tapes.len() + 3 - 2 * net.count();
        let allowed = (SLIP * millimetre)
            .max(SLIP_SHARE * net.size())
            .hypot(READING * millimetre * (spare.saturating_sub(1) as f64).sqrt());
        let fits = fits(&net, millimetre);
        let no_plan = || TapeError::NoPlan(open_triangle(&net));
        let Fit { plan, misfit } =
            fits.first().filter(|fit| spare > 0 || fit.misfit <= allowed).ok_or_else(no_plan)?;
        let (rival, is_unlikely) = rival(&net, &fits, millimetre).unzip();
        let doubts = if *misfit > allowed {
            vec![Doubt::Disagree(doubts::suspects(&net, &fits, allowed, millimetre))]
        } else {
            let ambiguous = rival.filter(|_| is_unlikely == Some(false)).map(Doubt::Ambiguous);
            Vec::from_iter(ambiguous.or_else(|| doubts::weakness(&net, plan, millimetre)))
        };
        Ok(Self {
            posts: plan.iter().zip(&net.heights).map(|(post, height)| post.push(*height)).collect(),
            residuals: net.residuals(plan).iter().copied().collect(),
            are_checked: doubts::redundancies(&net, plan)
                .iter()
                .map(|own| spare > 0 && *own > LEAST_REDUNDANCY)
                .collect(),
            play: (largest(doubts::play(&net, plan)) * millimetre).min(net.size()),
            passed_over: rival.filter(|_| is_unlikely == Some(true)),
            doubts,
            tapes: net.tapes,
        })
    }

    pub fn misclosure(&self) -> f64 {
        largest(self.residuals.iter().map(|own| own.abs()))
    }

    /// How many more tapes there are than it takes to fix the posts.
    pub fn spare(&self) -> usize {
        self.tapes.len() + 3 - 2 * self.posts.len()
    }
}

/// The tapes that would make the net rigid. That is the same for nearly every plan, so any will do.
fn missing(net: &Net) -> Vec<[usize; 2]> {
    let (mut level, mut missing) = (Net { heights: vec![0.0; net.count()], ..net.clone() }, Vec::new());
    let plan = starts::scattered(net, 1).remove(0);
    loop {
        let cofactors = level.cofactors(&plan);
        let variance = |posts: [usize; 2]| {
            let gradient = level.gradient(&plan, posts);
            (posts, gradient.dot(&(&cofactors * &gradient)))
        };
        // Those that close a triangle are the firmest, and of them those across the middle.
        let closes = |[a, b]: [usize; 2]| {
            (0..net.count()).any(|c| level.between(a, c).and(level.between(c, b)).is_some())
        };
        let apart = |[a, b]: [usize; 2]| (b - a).min(net.count() + a - b);
        let loose = level.unmeasured().map(variance).filter(|own| own.1 > LOOSE);
        let Some((posts, _)) = loose.min_by_key(|own| std::cmp::Reverse((closes(own.0), apart(own.0))))
        else {
            return missing;
        };
        missing.push(posts);
        level.tapes.push(Tape { posts, length: net.size() });
    }
}

/// The distinct plans whose edges do not cross. The first is the likeliest of those that fit best.
fn fits(net: &Net, millimetre: f64) -> Vec<Fit> {
    let starts = Some(starts::by_arcs(net))
        .filter(|own| !own.is_empty())
        .unwrap_or_else(|| starts::scattered(net, GUESSES));
    let mut all: Vec<Fit> = starts.iter().map(|start| net.adjust(start)).filter(Fit::is_simple).collect();
    all.sort_by_value(|fit| fit.misfit);
    let mut fits: Vec<Fit> = Vec::new();
    for fit in all {
        let is_same = |other: &Fit| {
            fit.plan.iter().zip(&other.plan).all(|(a, b)| (a - b).norm() < READING * millimetre)
        };
        if !fits.iter().any(is_same) {
            fits.push(fit);
        }
    }
    let equal = fits.partition_point(|fit| fit.misfit <= fits[0].misfit.hypot(EQUAL_MISFIT * millimetre));
    fits[..equal].sort_by_value(|fit| -polygon::signed_area(&fit.plan));
    fits[..equal].sort_by_key(|fit| fit.oddness(net));
    fits
}

/// The likeliest other plan that fits as well as the first, and whether it is clearly less likely.
fn rival(net: &Net, fits: &[Fit], millimetre: f64) -> Option<(Rival, bool)> {
    let (taken, others) = fits.split_first()?;
    let other = others.first().filter(|own| own.misfit <= taken.misfit.hypot(EQUAL_MISFIT * millimetre))?;
    let rival = |measure: [usize; 2]| Rival {
        measure,
        lengths: [taken, other].map(|fit| net.span(&fit.plan, measure).norm()),
    };
    let gap = |own: &Rival| (own.lengths[0] - own.lengths[1]).abs();
    let is_best = others.iter().all(|own| own.misfit > taken.misfit - millimetre);
    let telling = net.unmeasured().map(rival).max_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    Some((telling, is_best && taken.oddness(net) < other.oddness(net)))
}

impl Fit {
    fn is_simple(&self) -> bool {
        polygon::self_crossing(&self.plan, true).is_none() && polygon::signed_area(&self.plan) > 0.0
    }

    /// Whether some diagonal passes outside it, and whether it is concave. Most plans are neither.
    fn oddness(&self, net: &Net) -> (bool, bool) {
        let plan = &self.plan;
        let is_outside = |tape: &Tape| {
            let [from, to] = tape.posts.map(|post| plan[post]);
            let others =
                polygon::sides(plan).filter(|(a, b)| [a, b].iter().all(|end| **end != from && **end != to));
            !polygon::contains(plan, (from + to) / 2.0)
                || others.into_iter().any(|(a, b)| polygon::segment_crossing(from, to, a, b).is_some())
        };
        let sides: Vec<Vec2> = polygon::sides(plan).map(|(a, b)| b - a).collect();
        (
            net.tapes[net.count()..].iter().any(is_outside),
            polygon::sides(&sides).any(|(a, b)| a.perp(&b) < 0.0),
        )
    }
}

fn open_triangle(net: &Net) -> Option<[usize; 3]> {
    let between = |a: usize, b: usize| net.between(a, b).map(|tape| net.in_plan(tape));
    net.tapes.iter().find_map(|tape| {
        let [a, b] = tape.posts;
        let is_short = |c: &usize| {
            between(a, *c).zip(between(*c, b)).is_some_and(|own| own.0 + own.1 <= net.in_plan(tape))
        };
        Some([a, (0..net.count()).find(is_short)?, b])
    })
}
