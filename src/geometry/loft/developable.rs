//! Rulings that make the surface between two curves developable.
//!
//! A ruling is one of those if it lies in a plane with the tangents at both its ends. The walk goes along both
//! curves at once and keeps it so. Where it cannot, one end waits while the other goes on: that is a cone from
//! a corner, or a flat triangle on a straight side, as a sheet-metal worker lays out a square-to-round.

use super::strip::Strip;
use super::track::Track;
use crate::geometry::{NEGLIGIBLE, Vec3, cumulative, interpolate, root_between};

/// Of the two curves together, at each step of the walk.
const STEP: f64 = 1.0 / 128.0;
/// Of a curve, for its tangent by differences.
const NUDGE: f64 = 1e-6;
/// In radians. Less twist than this is rounding.
const UNTWISTED: f64 = 1e-6;
/// An end that waits for fewer steps, between the ends of the walk, only hesitates at noise.
const LEAST_WAIT: usize = 6;
/// In a walk: each step goes a good part of its length.
const MOST_STEPS: usize = 2000;

/// How far along each of the two curves a ruling ends, from 0 to 1.
type Ruling = [f64; 2];

/// The two curves of a strip between neighbouring stations.
struct Rails<'a> {
    tracks: [&'a Track<'a>; 2],
    ends: [[f64; 2]; 2],
}

impl Rails<'_> {
    /// The point and the unit tangent.
    fn at(&self, rail: usize, t: f64) -> (Vec3, Vec3) {
        let [from, to] = self.ends[rail];
        let point = |t: f64| self.tracks[rail].point(from + t.clamp(0.0, 1.0) * (to - from));
        // Of a parabola through three points, since a chord at an end leans enough to pass for a twist.
        let middle = t.clamp(NUDGE, 1.0 - NUDGE);
        let [before, after] = [-NUDGE, NUDGE].map(|step| point(middle + step) - point(middle));
        let tangent = (after - before) / 2.0 + (after + before) * ((t.clamp(0.0, 1.0) - middle) / NUDGE);
        (point(t), tangent.try_normalize(0.0).unwrap_or_default())
    }

    /// Zero where the tangent plane is the same all along a ruling.
    fn twist(&self, [s, t]: Ruling) -> f64 {
        let ((start, first), (end, second)) = (self.at(0, s), self.at(1, t));
        first.cross(&second).dot(&(end - start).try_normalize(0.0).unwrap_or_default())
    }

    /// The untwisted ruling on the way from one to another, if there is one.
    fn between(&self, from: Ruling, to: Ruling) -> Option<Ruling> {
        let at = |share: f64| [0, 1].map(|k| from[k] + share * (to[k] - from[k]));
        let ends = [from, to].map(|own| self.twist(own));
        (ends[0] * ends[1] < 0.0 && ends.iter().all(|twist| twist.abs() > UNTWISTED))
            .then(|| at(root_between(0.0, 1.0, |share| self.twist(at(share)))))
    }

    fn next(&self, [s, t]: Ruling) -> Ruling {
        let onward = |own: f64, step: f64| if own + 1.5 * step >= 1.0 { 1.0 } else { own + step };
        let share = (1.0 - s) / (2.0 - s - t);
        let [first, second] = [[onward(s, STEP), t], [s, onward(t, STEP)]];
        if s == 1.0 || t == 1.0 {
            return if s == 1.0 { second } else { first };
        }
        let even = [onward(s, STEP * share), onward(t, STEP * (1.0 - share))];
        let is_flat = |own: Ruling| self.twist(own).abs() <= UNTWISTED;
        let better =
            if self.twist(second).abs() < self.twist(first).abs() - UNTWISTED { second } else { first };
        if !is_flat([s, t]) {
            // One end alone goes on, until the ruling is untwisted.
            let found = [first, second].into_iter().find_map(|own| self.between([s, t], own));
            return found.unwrap_or(better);
        }
        let at_an_end = || {
            let corner = [first[0], second[1]];
            (corner.contains(&1.0)).then(|| self.between(first, corner).or(self.between(second, corner)))?
        };
        let flat = [even, first, second].into_iter().find(|&own| is_flat(own));
        flat.or_else(at_an_end).or_else(|| self.between(first, second)).unwrap_or(better)
    }

    /// The rulings from start to end, and the indices of those at which an end starts or stops waiting.
    fn walk(&self) -> (Vec<Ruling>, Vec<usize>) {
        let mut path = vec![[0.0; 2]];
        while path[path.len() - 1] != [1.0; 2] {
            let next = self.next(path[path.len() - 1]);
            path.push(if path.len() < MOST_STEPS { next } else { [1.0; 2] });
        }
        let waits: Vec<[bool; 2]> =
            path.windows(2).map(|pair| [0, 1].map(|k| pair[0][k] == pair[1][k])).collect();
        let (mut joints, mut start) = (Vec::new(), 0);
        for alike in waits.chunk_by(|a, b| a == b) {
            let end = start + alike.len();
            if alike[0] != [false; 2] && (alike.len() >= LEAST_WAIT || start == 0 || end == waits.len()) {
                joints.extend([start, end]);
            }
            start = end;
        }
        (path, joints)
    }
}

/// A generator through the stations so far.
#[derive(Clone)]
struct Generator {
    /// How far along its own curve, for each station.
    places: Vec<f64>,
    is_joint: bool,
}

/// The `generators` carried on to one more station along a walk, with one added for each of its rulings.
fn carried(generators: &[Generator], (path, joints): &(Vec<Ruling>, Vec<usize>)) -> Vec<Generator> {
    let last = |k: usize| generators[k].places[generators[k].places.len() - 1];
    let (mut i, mut j, mut all) = (0, 0, Vec::new());
    while i < generators.len() || j < path.len() {
        let (own, ruling) = (i.min(generators.len() - 1), j.min(path.len() - 1));
        let lead = last(own) - path[ruling][0];
        let takes = [
            i < generators.len() && (lead < NEGLIGIBLE || j == path.len()),
            j < path.len() && (lead > -NEGLIGIBLE || i == generators.len()),
        ];
        // Each side that gives no generator here is met between its last one and its next.
        let share = |from: f64, to: f64, at: f64| {
            if to > from { ((at - from) / (to - from)).clamp(0.0, 1.0) } else { 0.0 }
        };
        let (before, earlier) = (i.max(1) - 1, j.max(1) - 1);
        let mut places = generators[own].places.clone();
        if !takes[0] {
            let t = share(last(before), last(own), path[ruling][0]);
            places = generators[before].places.iter().zip(places).map(|(a, b)| a + t * (b - a)).collect();
        }
        let t = share(path[earlier][0], path[ruling][0], last(own));
        places.push(if takes[1] {
            path[ruling][1]
        } else {
            path[earlier][1] + t * (path[ruling][1] - path[earlier][1])
        });
        all.push(Generator {
            places,
            is_joint: (takes[0] && generators[own].is_joint) || (takes[1] && joints.contains(&j)),
        });
        (i, j) = (i + usize::from(takes[0]), j + usize::from(takes[1]));
    }
    all
}

/// An endless strip starts on a ruling, or it would have a fold there.
fn start_on_a_ruling(strip: &mut Strip, tracks: &[Track]) {
    for k in 1..tracks.len() {
        let [from, _] = strip.ends(k);
        let rails = Rails {
            tracks: [&tracks[k - 1], &tracks[k]],
            ends: [strip.ends(k - 1), [from - 0.5, from + 0.5]],
        };
        let reaches = (0..6).map(|doublings| STEP * f64::from(1 << doublings));
        let found = reaches.filter_map(|reach| rails.between([0.0, 0.5 - reach], [0.0, 0.5 + reach])).next();
        strip.shares[k].iter_mut().for_each(|share| *share += found.map_or(0.0, |ruling| ruling[1] - 0.5));
    }
}

/// The strips that take the place of one, so that each span of each is developable where it can be.
pub fn strips(mut strip: Strip, tracks: &[Track]) -> Vec<Strip> {
    if strip.is_endless {
        start_on_a_ruling(&mut strip, tracks);
    }
    let mut generators: Vec<Generator> =
        [0.0, 1.0].map(|place| Generator { places: vec![place], is_joint: true }).into();
    for k in 1..tracks.len() {
        let rails = Rails { tracks: [&tracks[k - 1], &tracks[k]], ends: [strip.ends(k - 1), strip.ends(k)] };
        generators = carried(&generators, &rails.walk());
    }
    let step =
        |pair: &[Generator]| pair[0].places.iter().zip(&pair[1].places).map(|(a, b)| b - a).sum::<f64>();
    generators.dedup_by(|later, earlier| {
        let is_same = step(&[earlier.clone(), later.clone()]) < NUDGE;
        earlier.is_joint |= is_same && later.is_joint;
        is_same
    });
    let last = generators.len() - 1;
    generators[last] = Generator { places: vec![1.0; tracks.len()], is_joint: true };
    let joints: Vec<usize> = (0..=last).filter(|&k| generators[k].is_joint).collect();
    let piece = |ends: &[usize]| {
        let own = &generators[ends[0]..=ends[1]];
        let totals = cumulative(own.windows(2).map(step));
        let shares = |k: usize| {
            let [first, last] = [0, own.len() - 1].map(|end| own[end].places[k]);
            let place = |own: &Generator| if last - first < NUDGE { first } else { own.places[k] };
            own.iter().map(|own| interpolate(&[0.0, 1.0], &strip.ends(k), place(own))).collect()
        };
        let is_whole = joints.len() == 2;
        Strip {
            anchors: totals.iter().map(|total| total / totals[totals.len() - 1]).collect(),
            shares: (0..tracks.len()).map(shares).collect(),
            cut: strip.cut.filter(|_| is_whole),
            is_endless: strip.is_endless && is_whole,
        }
    };
    joints.windows(2).map(piece).collect()
}
