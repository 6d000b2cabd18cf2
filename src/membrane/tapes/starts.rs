//! First guesses at a plan. Two tapes leave a post a choice of two places, so there are several.

use super::net::Net;
use crate::geometry::random::SplitMix64;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, heading};
use std::f64::consts::TAU;

/// The partial plans that are kept at each post: enough for every way to fold a plan of eight.
const BEAM: usize = 40;
/// Of the longest tape: the misfit that a folded triangle is worth, so that it only parts equal fits.
const FOLD_COST: f64 = 1e-3;

/// A post, and two earlier ones that it has tapes to, with their lengths in plan.
struct Step {
    post: usize,
    from: [(usize, f64); 2],
}

#[derive(Clone)]
struct Partial {
    places: Vec<Option<Vec2>>,
    cost: f64,
}

/// Built up post by post where two arcs cross, the likeliest first. Empty if the tapes allow no such order.
pub fn by_arcs(net: &Net) -> Vec<Vec<Vec2>> {
    let found = net.tapes.iter().find_map(|tape| Some((tape, order(net, tape.posts)?)));
    let Some((first, steps)) = found else { return Vec::new() };
    let mut places = vec![None; net.count()];
    (places[first.posts[0]], places[first.posts[1]]) =
        (Some(Vec2::zeros()), Some(Vec2::x() * net.in_plan(first)));
    let mut beam = vec![Partial { places, cost: 0.0 }];
    for step in &steps {
        beam = beam.iter().flat_map(|own| [1.0, -1.0].map(|side| own.extended(net, step, side))).collect();
        beam.sort_by_value(|own| own.cost);
        beam.truncate(BEAM);
    }
    beam.into_iter().map(|own| own.places.into_iter().flatten().collect()).collect()
}

/// Posts round a centre, at seeded distances from it.
pub fn scattered(net: &Net, count: usize) -> Vec<Vec<Vec2>> {
    let (mut random, turn) = (SplitMix64::new(1), TAU / net.count() as f64);
    let mut post = |k: usize| {
        heading((k as f64 + 0.8 * random.uniform()) * turn) * net.size() * (0.15 + 0.45 * random.uniform())
    };
    (0..count).map(|_| (0..net.count()).map(&mut post).collect()).collect()
}

/// The tapes from `post`, each as its other post and its length in plan.
fn reaches(net: &Net, post: usize) -> impl Iterator<Item = (usize, f64)> {
    let own = net.tapes.iter().filter(move |tape| tape.posts.contains(&post));
    own.map(move |tape| (tape.posts[0] + tape.posts[1] - post, net.in_plan(tape)))
}

/// Each time the post with the most tapes to those before it.
fn order(net: &Net, first: [usize; 2]) -> Option<Vec<Step>> {
    let (mut placed, mut steps) = (Vec::from(first), Vec::new());
    while placed.len() < net.count() {
        let known = |post: usize| {
            let mut own: Vec<(usize, f64)> =
                reaches(net, post).filter(|own| placed.contains(&own.0)).collect();
            own.sort_by_key(|own| own.0);
            own.dedup_by_key(|own| own.0);
            own.sort_by_value(|own| own.1);
            (post, own)
        };
        let (post, from) = (0..net.count())
            .filter(|post| !placed.contains(post))
            .map(known)
            .max_by_key(|own| own.1.len())?;
        steps.push(Step { post, from: *from.first_chunk()? });
        placed.push(post);
    }
    Some(steps)
}

impl Partial {
    /// With the next post to the left of the two that it is measured from, or for a `side` of -1 to their right.
    fn extended(&self, net: &Net, step: &Step, side: f64) -> Self {
        let [(a, to_a), (b, to_b)] = step.from;
        let [from, to] = [a, b].map(|post| self.places[post].unwrap_or_default());
        let (base, along) = ((to - from).norm(), (to - from).try_normalize(0.0).unwrap_or(Vec2::x()));
        let x = ((to_a * to_a - to_b * to_b + base * base) / (2.0 * base)).max(-to_a).min(to_a);
        // Arcs that do not cross would leave the post on the line, from which no adjustment moves it.
        let y = (to_a * to_a - x * x).sqrt().max(FOLD_COST * to_a);
        let at = from + along * x + Vec2::new(-along.y, along.x) * side * y;
        let misses = reaches(net, step.post)
            .filter_map(|(other, length)| Some((self.places[other]? - at).norm() - length));
        let onward = |post: usize| (post + net.count() - a) % net.count();
        let is_folded = (onward(b) < onward(step.post)) != (side > 0.0);
        let mut next = self.clone();
        next.places[step.post] = Some(at);
        next.cost += misses.map(|own| own * own).sum::<f64>()
            + f64::from(is_folded) * (FOLD_COST * net.size()).powi(2);
        next
    }
}
