//! The fair rule: convex data kept convex, straight runs kept straight, and circles true at uneven spacing.
//!
//! It is local, and shellform's own. A tangent weighs the two chords by the cube roots of the neighbouring
//! curvatures, which is exact for circles. A handle has the classic length for a circular arc (Goldapp,
//! 1991). One arc follows a circle to 0.02% of its radius over 90 degrees, and not at all over 180.

use super::{Bezier, Coordinates, Run};
use crate::geometry::NEGLIGIBLE;

/// Below this sine, plus so much of a coordinate over a chord, three points are in line.
const SINE_ROUNDING: f64 = 1e-10;
const COORDINATE_ROUNDING: f64 = 1e-15;
/// Coordinates typed to six or seven digits leave a straight run this crooked,
const TYPED_SINE: f64 = 1e-5;
/// and it counts as straight if it has under this share of a neighbour's curvature.
const DWARFED: f64 = 1e-4;
/// The cosine between an arc's two leans from its chord, below which it bends to one side even in space.
const OPPOSITE_LEANS: f64 = -0.5;
/// It makes a circle's error about equal on both sides, which is 28% less than all on one.
const TRIM_DIVISOR: f64 = 75.0;
/// Of the chord. Longer handles could pass each other, and the arc would loop.
const LONGEST_HANDLE: f64 = 0.5;
/// The weights fade fully once the lesser is a third of the greater.
const FADE_GAIN: f64 = 9.0;
/// Of the curvature from one point to the next. Beyond it a trend is noise, or a feature that has ended.
const MOST_GROWTH: f64 = 4.0;

/// How the points turn at one of them.
#[derive(Debug, Clone, Copy, Default)]
pub struct Bend {
    /// Of the circle through the point and its neighbours; exactly 0 on a straight run.
    pub curvature: f64,
    /// The cosine between this turn and the next point's: 1 to the same side, -1 to the other.
    pub agreement: f64,
    /// The cube root of the curvature.
    weight: f64,
}

impl Bend {
    pub fn new(curvature: f64, agreement: f64) -> Self {
        Self { curvature, agreement, weight: curvature.cbrt() }
    }
}

struct Chord<V> {
    direction: V,
    length: f64,
}

fn chords<V: Coordinates>(run: &Run<V>) -> Vec<Chord<V>> {
    let chord = |(from, to): (usize, usize)| {
        let chord = run.points[to].minus(&run.points[from]);
        Chord { direction: chord.direction(), length: chord.length() }
    };
    run.spans().map(chord).collect()
}

fn cosine<V: Coordinates>(a: &V, b: &V) -> f64 {
    let lengths = a.length() * b.length();
    if lengths > 0.0 { a.inner(b) / lengths } else { 0.0 }
}

/// The bend at each point. The ends of an open run have none.
pub fn bends<V: Coordinates>(run: &Run<V>) -> Vec<Bend> {
    let chords = chords(run);
    let measure = |index: usize| {
        let (before, after) = (run.before(index)?, run.after(index)?);
        let (incoming, outgoing) = (&chords[before], &chords[index]);
        let behind = incoming.direction.across(&outgoing.direction);
        let ahead = chords.get(after).map(|next| next.direction.across(&outgoing.direction));
        let agreement = ahead.map_or(0.0, |ahead| -cosine(&behind, &ahead));
        let rounding = SINE_ROUNDING
            + COORDINATE_ROUNDING * run.points[index].length() / incoming.length.min(outgoing.length);
        let sine = Some(behind.length()).filter(|&sine| sine > rounding).unwrap_or(0.0);
        let curvature = 2.0 * sine / run.points[after].minus(&run.points[before]).length();
        Some((sine, Bend::new(curvature, agreement)))
    };
    let measured: Vec<(f64, Bend)> = (0..run.points.len()).map(|k| measure(k).unwrap_or_default()).collect();

    let settle = |(index, &(sine, bend)): (usize, &(f64, Bend))| {
        let dwarfs = |other: usize| bend.curvature < DWARFED * measured[other].1.curvature;
        let straight = sine < TYPED_SINE && run.before(index).into_iter().chain(run.after(index)).any(dwarfs);
        if straight { Bend::default() } else { bend }
    };
    measured.iter().enumerate().map(settle).collect()
}

/// The points at which two straight runs meet. No smooth curve can keep both, so these must be corners,
/// unless they turn so little that rounded coordinates explain it.
pub fn forced_corners<V: Coordinates>(run: &Run<V>, bends: &[Bend]) -> Vec<usize> {
    /// In radians: a millimetre in a metre.
    const LEAST_TURN: f64 = 1e-3;
    let straight = |index: &usize| run.is_inner(*index) && bends[*index].curvature == 0.0;
    let is_forced = |&k: &usize| {
        let neighbours = run.before(k).filter(straight).zip(run.after(k).filter(straight));
        neighbours.is_some_and(|(a, b)| {
            bends[k].curvature * run.points[b].minus(&run.points[a]).length() > 2.0 * LEAST_TURN
        })
    };
    (0..bends.len()).filter(is_forced).collect()
}

/// The arcs of a run. With `keep_convex` no handle passes the crossing of its arc's tangents; without it
/// the arcs depend smoothly on the points, as the generators of a surface must.
pub fn arcs<V: Coordinates>(run: &Run<V>, bends: &[Bend], keep_convex: bool) -> Vec<Bezier<V>> {
    let points = run.points;
    if points.len() == 2 {
        return vec![Bezier::line(&points[0], &points[1])];
    }
    let rule = Tangents { run, bends, chords: chords(run) };
    let tangents: Vec<V> = (0..points.len()).map(|index| rule.at(index)).collect();
    run.spans()
        .map(|(from, to)| {
            let [outgoing, incoming] =
                handles(&rule.chords[from], &tangents[from], &tangents[to], keep_convex);
            let (start, end) = (&points[from], &points[to]);
            let inner = [start.plus(&tangents[from], outgoing), end.plus(&tangents[to], -incoming)];
            let [first, second] = inner;
            Bezier::cubic([start.clone(), first, second, end.clone()])
        })
        .collect()
}

/// Of the chord, for an arc of a circle whose tangents make an angle of this cosine with the chord.
pub(super) fn circular_handle(cosine: f64) -> f64 {
    let cosine = cosine.max(0.0);
    // The classic length puts the whole arc outside its circle; a little less spreads the error to both sides.
    let trim = 1.0 - (1.0 - cosine).powi(2) / (TRIM_DIVISOR * (1.0 + cosine));
    (2.0 * trim / (3.0 * (1.0 + cosine))).min(LONGEST_HANDLE)
}

fn handles<V: Coordinates>(chord: &Chord<V>, start: &V, end: &V, keep_convex: bool) -> [f64; 2] {
    let cosines = [start, end].map(|tangent| tangent.inner(&chord.direction));
    let leans = [start, end].map(|tangent| tangent.across(&chord.direction));
    let sines = leans.each_ref().map(Coordinates::length);
    let total_sine = sines[0] * cosines[1] + cosines[0] * sines[1];
    let convex =
        keep_convex && sines[0].min(sines[1]) > NEGLIGIBLE && cosine(&leans[0], &leans[1]) < OPPOSITE_LEANS;
    [1, 0].map(|far| {
        let circular = circular_handle(cosines[far]);
        let crossing = if convex && total_sine > 0.0 { sines[far] / total_sine } else { f64::INFINITY };
        chord.length * circular.min(crossing)
    })
}

struct Tangents<'a, V> {
    run: &'a Run<'a, V>,
    bends: &'a [Bend],
    chords: Vec<Chord<V>>,
}

impl<V: Coordinates> Tangents<'_, V> {
    fn at(&self, index: usize) -> V {
        match (self.run.before(index), self.run.after(index)) {
            (Some(before), Some(after)) => {
                let (incoming, outgoing) = (&self.chords[before], &self.chords[index]);
                let [behind, ahead] = self.weights(before, index, after);
                let lean = incoming.direction.scaled(outgoing.length * ahead);
                lean.plus(&outgoing.direction, incoming.length * behind).direction()
            }
            (None, _) => self.at_end(index, index + 1),
            (_, None) => self.at_end(index, index - 1),
        }
    }

    /// The cube roots of the curvatures behind and ahead of a point, up to a common factor.
    fn weights(&self, before: usize, index: usize, after: usize) -> [f64; 2] {
        let (behind, ahead) = (self.bends[before], self.bends[after]);
        if !self.run.is_inner(before) || !self.run.is_inner(after) {
            let end_is_behind = !self.run.is_inner(before);
            let (end, far) = if end_is_behind { (before, after) } else { (after, before) };
            let outer =
                self.trend(end, index).map_or(1.0, |(ratio, [a, b, c])| ratio.powf((a + b) / (a + b + c)));
            let far_is_straight = self.run.is_inner(far) && self.bends[far].curvature == 0.0;
            let inner = if far_is_straight { 0.0 } else { 1.0 };
            return if end_is_behind { [outer, inner] } else { [inner, outer] };
        }
        let roots = [behind.weight, ahead.weight];
        let (least, most) = (roots[0].min(roots[1]), roots[0].max(roots[1]));
        if most == 0.0 {
            return [1.0, 1.0];
        }
        // Where the turning changes side the weights say nothing. They fade out, not switch off, so that
        // a nearly straight run to one side still wins.
        let opposition = (-behind.agreement.min(self.bends[index].agreement)).max(0.0);
        let fade = opposition * (FADE_GAIN * (least / most).powi(2)).min(1.0);
        roots.map(|root| root + fade * (most - root))
    }

    /// How the curvature grows towards an end, with the lengths of the three chords from that end.
    fn trend(&self, end: usize, next: usize) -> Option<(f64, [f64; 3])> {
        let far =
            (2 * next).checked_sub(end).filter(|&far| far < self.bends.len() && self.run.is_inner(far))?;
        let (near_bend, far_bend) = (self.bends[next], self.bends[far]);
        if far_bend.curvature == 0.0 || near_bend.curvature == 0.0 {
            return None;
        }
        let ratio = (near_bend.curvature / far_bend.curvature).clamp(1.0 / MOST_GROWTH, MOST_GROWTH);
        let lengths = [0, 1, 2].map(|k| self.chords[if end == 0 { k } else { end - 1 - k }].length);
        Some((ratio.powf(self.bends[next.min(far)].agreement.max(0.0)), lengths))
    }

    /// Mirrors the neighbour's tangent in the chord, as on a circle, and follows the curvature's trend.
    fn at_end(&self, end: usize, next: usize) -> V {
        let (chord, inner) = (&self.chords[end.min(next)].direction, self.at(next));
        let lean = inner.across(chord);
        if lean.length() == 0.0 {
            return chord.clone();
        }
        let angle = lean.length().atan2(inner.inner(chord));
        let growth = self.trend(end, next).map_or(1.0, |(ratio, [a, b, c])| ratio.powf(a / (a + b + c)));
        let (sin, cos) = (angle * growth).min(angle.max(std::f64::consts::FRAC_PI_2)).sin_cos();
        chord.scaled(cos).plus(&lean.direction(), -sin)
    }
}
