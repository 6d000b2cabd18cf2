//! The smooth rule: arcs that share their curvature at every point, and are still true on circles.
//!
//! Handles are the fair rule's, moved towards the flatter end of their arc, as on a parabola. Each tangent is
//! then the one that gives its two arcs the same curvature there, and sweeps settle them all. Where that bends
//! the curve against points that all turn one way, the handles there are shortened, as in a spline under
//! tension (Schweikert, 1966). A straight run is kept wherever the next arc can leave it with no curvature.

use super::fair::{self, Bend};
use super::{Bezier, Coordinates, Run};
use crate::geometry::NEGLIGIBLE;

/// A sweep leaves about a third of the error, so that rounding is reached in about 25.
const MOST_SWEEPS: usize = 80;
const SETTLED: f64 = 1e-12;
/// An arc's two handles differ by the square root of its ends' curvatures, up to this ratio.
const MOST_BIAS: f64 = 3.0;
/// Over the run's length. Slighter curvatures count as this, so that noise on a flat moves no handle.
const LEAST_CURVATURE: f64 = 0.5;
/// What is kept of a handle at each tightening. After more of those the curve would show flats.
const TIGHTENING: f64 = 0.8;
const MOST_TIGHTENINGS: usize = 5;
/// Of the chord: the handles with which an arc may leave a straight run.
const LEAVING_HANDLES: std::ops::Range<f64> = 0.05..0.75;
/// Of the chords beyond them. Two longer ones in line are meant to be straight.
const LONG_STRAIGHT: f64 = 2.0;

struct Spline<'a, V> {
    run: &'a Run<'a, V>,
    bends: Vec<Bend>,
    chords: Vec<V>,
    tangents: Vec<V>,
    /// For each arc, the factors on its two handles.
    factors: Vec<[f64; 2]>,
    /// For each arc, whether it is kept straight.
    straight: Vec<bool>,
}

pub fn arcs<V: Coordinates>(run: &Run<V>) -> Vec<Bezier<V>> {
    let bends = fair::bends(run);
    let start = fair::arcs(run, &bends, false);
    if run.points.len() < 4 {
        return start;
    }
    let mut spline = Spline::new(run, bends, &start);
    spline.settle();
    while spline.release_straights() {
        spline.settle();
    }
    for _ in 0..MOST_TIGHTENINGS {
        if !spline.tighten() {
            break;
        }
        spline.settle();
    }
    (0..spline.chords.len()).map(|arc| spline.arc(arc)).collect()
}

/// Whether a point that is in line with its neighbours is just the middle of an S, and no straight run.
fn inflects<V: Coordinates>(run: &Run<V>, bends: &[Bend], chords: &[V], point: usize) -> bool {
    let turn = |k: usize| {
        let [incoming, outgoing] = [run.before(k)?, run.after(k).map(|_| k)?].map(|arc| &chords[arc]);
        let [inner, outer] =
            if run.after(k) == Some(point) { [outgoing, incoming] } else { [incoming, outgoing] };
        (bends[k].curvature > 0.0 && inner.length() < LONG_STRAIGHT * outer.length())
            .then(|| outgoing.direction().minus(&incoming.direction()))
    };
    run.before(point)
        .and_then(turn)
        .zip(run.after(point).and_then(turn))
        .is_some_and(|(a, b)| a.inner(&b) < 0.0)
}

impl<'a, V: Coordinates> Spline<'a, V> {
    fn new(run: &'a Run<'a, V>, bends: Vec<Bend>, start: &[Bezier<V>]) -> Self {
        let chords: Vec<V> = run.spans().map(|(from, to)| run.points[to].minus(&run.points[from])).collect();
        let floor = LEAST_CURVATURE / chords.iter().map(V::length).sum::<f64>();
        let inner = |k: usize| if run.closed { k } else { k.clamp(1, bends.len() - 2) };
        let factors = |(from, to): (usize, usize)| {
            let [first, second] = [from, to].map(|k| bends[inner(k)].curvature + floor);
            let bias = (second / first).sqrt().clamp(1.0 / MOST_BIAS, MOST_BIAS);
            [2.0 * bias / (1.0 + bias), 2.0 / (1.0 + bias)]
        };
        let is_flat =
            |k: usize| run.is_inner(k) && bends[k].curvature == 0.0 && !inflects(run, &bends, &chords, k);
        let last = start.last().filter(|_| !run.closed).map(|arc| arc.velocity(1.0));
        Self {
            tangents: start
                .iter()
                .map(|arc| arc.velocity(0.0))
                .chain(last)
                .map(|own| own.direction())
                .collect(),
            factors: run.spans().map(factors).collect(),
            straight: run.spans().map(|(from, to)| is_flat(from) || is_flat(to)).collect(),
            run,
            bends,
            chords,
        }
    }

    fn ends(&self, arc: usize) -> [usize; 2] {
        [arc, (arc + 1) % self.tangents.len()]
    }

    /// A straight arc that starts or ends at a point.
    fn straight_at(&self, point: usize) -> Option<usize> {
        let arcs = self.run.before(point).into_iter().chain(self.run.after(point).map(|_| point));
        arcs.into_iter().find(|&arc| self.straight[arc])
    }

    /// The handle at the other end that gives an arc no curvature at `end`, which is 0 or 1.
    fn leaving_handle(&self, arc: usize, end: usize) -> Option<f64> {
        let [own, other] = [end, 1 - end].map(|k| &self.tangents[self.ends(arc)[k]]);
        let (offset, lean) = (self.chords[arc].across(own), other.across(own));
        let handle = offset.inner(&lean) / lean.inner(&lean);
        LEAVING_HANDLES.contains(&(handle / self.chords[arc].length())).then_some(handle)
    }

    fn handles(&self, arc: usize) -> [f64; 2] {
        let (ends, length) = (self.ends(arc), self.chords[arc].length());
        [0, 1].map(|end| {
            let far = ends[1 - end];
            let leaving = self.straight_at(far).filter(|_| !self.straight[arc]);
            leaving.and_then(|_| self.leaving_handle(arc, 1 - end)).unwrap_or_else(|| {
                let cosine = self.tangents[far].inner(&self.chords[arc]) / length;
                length * self.factors[arc][end] * fair::circular_handle(cosine)
            })
        })
    }

    fn arc(&self, arc: usize) -> Bezier<V> {
        let ([from, to], [outgoing, incoming]) = (self.ends(arc), self.handles(arc));
        let (start, end) = (&self.run.points[from], &self.run.points[to]);
        let [first, second] =
            [start.plus(&self.tangents[from], outgoing), end.plus(&self.tangents[to], -incoming)];
        Bezier::cubic([start.clone(), first, second, end.clone()])
    }

    /// Along an arc. Its part across the tangent at `end` is one and a half times the curvature there.
    fn pull(&self, arc: usize, end: usize) -> V {
        let handles = self.handles(arc);
        let reach = self.chords[arc].plus(&self.tangents[self.ends(arc)[1 - end]], -handles[1 - end]);
        reach.scaled(handles[end].powi(-2))
    }

    fn tangent(&self, point: usize) -> V {
        if let Some(arc) = self.straight_at(point) {
            return self.chords[arc].direction();
        }
        // An end arc is a circle's: its tangents mirror each other in its chord.
        let mirrored = |arc: usize, inner: usize| {
            self.tangents[inner].plus(&self.tangents[inner].across(&self.chords[arc].direction()), -2.0)
        };
        match (self.run.before(point), self.run.after(point)) {
            (Some(before), Some(_)) => self.pull(point, 0).plus(&self.pull(before, 1), 1.0).direction(),
            (Some(before), None) => mirrored(before, before),
            _ => mirrored(point, point + 1),
        }
    }

    fn settle(&mut self) {
        for _ in 0..MOST_SWEEPS {
            let mut moved = 0.0f64;
            for point in 0..self.tangents.len() {
                let tangent = self.tangent(point);
                if tangent.length().is_finite() {
                    moved = moved.max(tangent.minus(&self.tangents[point]).length());
                    self.tangents[point] = tangent;
                }
            }
            if moved < SETTLED {
                return;
            }
        }
    }

    /// Lets go of each straight run that an arc cannot leave; says whether there was one.
    fn release_straights(&mut self) -> bool {
        let (count, mut released) = (self.chords.len(), false);
        for (arc, end) in (0..count).flat_map(|arc| [(arc, 0), (arc, 1)]) {
            let held = self.straight_at(self.ends(arc)[end]).filter(|_| !self.straight[arc]);
            if let Some(mut next) = held.filter(|_| self.leaving_handle(arc, end).is_none()) {
                while std::mem::take(&mut self.straight[next]) {
                    next = (next + [count - 1, 1][end]) % count;
                }
                released = true;
            }
        }
        released
    }

    /// Shortens the handles beside each point at which the curve bends the wrong way; says whether it did.
    fn tighten(&mut self) -> bool {
        let bends_back = |point: usize| {
            let Some(before) = self.run.before(point).filter(|_| self.run.is_inner(point)) else {
                return false;
            };
            let turn = self.chords[point].direction().minus(&self.chords[before].direction());
            let bend = self.pull(point, 0).across(&self.tangents[point]);
            self.bends[before].agreement >= 0.0
                && self.bends[point].agreement >= 0.0
                && bend.inner(&turn) * self.chords[point].length() < -NEGLIGIBLE * turn.length()
                && self.straight_at(point).is_none()
        };
        let arcs: Vec<usize> =
            (0..self.chords.len()).filter(|&arc| self.ends(arc).into_iter().any(bends_back)).collect();
        arcs.iter().for_each(|&arc| self.factors[arc] = self.factors[arc].map(|own| own * TIGHTENING));
        !arcs.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use crate::geometry::contour::{Contour, Rule};
    use crate::geometry::{Vec3, heading, largest, spaced};
    use crate::testing::near;
    use std::f64::consts::TAU;

    fn through(points: impl IntoIterator<Item = Vec3>, closed: bool) -> Contour {
        Contour::through(&points.into_iter().collect::<Vec<_>>(), closed, &[], Rule::Smooth).unwrap()
    }

    fn largest_jump(contour: &Contour) -> f64 {
        largest(contour.arcs.windows(2).map(|pair| (pair[0].curvature(1.0) - pair[1].curvature(0.0)).norm()))
    }

    #[test]
    fn a_circle_is_true_at_uneven_spacing() {
        let angles = spaced(0.0, TAU, 12).skip(1).map(|t| t + 0.15 * (7.3 * t).sin());
        let circle = through(angles.map(|t| (heading(t) * 5215.0).push(0.0)), true);
        let off = largest(spaced(0.0, 12.0, 600).map(|t| (circle.point(t).norm() - 5215.0).abs()));
        // No cubic has a circle's curvature at both its ends, so sharing one costs a little.
        near(off / 5215.0, 0.0, 3e-5);
    }

    #[test]
    fn curvature_is_continuous_in_the_plane_and_in_space() {
        let wave = |t: f64| Vec3::new(t + 0.2 * (3.0 * t).sin(), t.sin(), 0.0);
        let coil = |t: f64| (heading(t) * (1.0 + t / 5.0)).push(t * t / 20.0);
        for curve in [wave, coil] {
            near(largest_jump(&through(spaced(0.0, 9.0, 17).map(curve), false)), 0.0, 1e-9);
        }
    }

    #[test]
    fn the_middle_of_an_s_is_no_straight_run() {
        let ogee = through(spaced(0.0, TAU / 2.0, 6).map(|t| Vec3::new(2.0 * t, t.cos(), 0.0)), false);
        let points = spaced(0.0, 6.0, 120).map(|t| ogee.point(t));
        near(largest(points.map(|own| (own.y - (own.x / 2.0).cos()).abs())), 0.0, 0.007);
    }

    #[test]
    fn a_flat_of_bottom_stays_flat_and_runs_into_its_bilge() {
        let offsets =
            [(0, 0), (450, 0), (900, 0), (1260, 120), (1380, 240), (1500, 600), (1500, 900), (1500, 1200)];
        let frame = through(offsets.map(|(y, z)| Vec3::new(y.into(), z.into(), 0.0)), false);
        near(frame.range(1).0, 0.0, 1e-12);
        near(frame.range(0).1, 1500.0, 1e-12);
        near(largest_jump(&frame), 0.0, 1e-12);
    }
}
