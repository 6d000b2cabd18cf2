//! Smooth curves through points: chains of cubic Bezier arcs with a common tangent at each point.

mod bezier;
pub mod fair;
mod hints;
mod measure;
pub mod published;
mod smooth;
#[cfg(test)]
mod tests;

pub use bezier::{Bezier, Coordinates, cubic_root};
pub use hints::plain_corners;
pub use measure::Figure;

use super::polyline::Polyline;
use super::{Vec3, placement::sin_cos};
use crate::geometry::error::{GeometryError, Result};
use crate::limits;

/// In radians. Chords that are nearer than this to doubling back leave the tangent to rounding.
const REVERSAL: f64 = 1e-7;
/// Of their coordinates: a few hundred units in the last place.
const SAME_POINT: f64 = 1e-13;
/// Of the smallest size, for points at the origin.
const SAME_NEAR_ZERO: f64 = 1e-6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rule {
    Fair,
    Smooth,
    /// Without a divisor: pi on a closed contour and 2 on an open one.
    Published {
        divisor: Option<f64>,
    },
}

impl Rule {
    /// Of one run of a contour, which may itself be `closed`.
    pub fn arcs<V: Coordinates>(self, run: &Run<V>, closed: bool) -> Vec<Bezier<V>> {
        match self {
            Self::Fair => fair::arcs(run, &fair::bends(run), true),
            Self::Smooth => smooth::arcs(run),
            Self::Published { divisor } => published::arcs(run, Self::divisor(divisor, closed)),
        }
    }

    pub fn is_published(self) -> bool {
        matches!(self, Self::Published { .. })
    }

    pub fn divisor(given: Option<f64>, closed: bool) -> f64 {
        given.unwrap_or(if closed { std::f64::consts::PI } else { 2.0 })
    }
}

/// How far from smooth some points may be, for all that they were meant to be so.
#[derive(Debug, Clone, Copy, Default)]
pub struct Noise {
    /// The coordinates are multiples of this.
    pub rounding: f64,
    /// In radians.
    pub turn: f64,
}

/// Points that one smooth curve runs through, with no corner among them.
pub struct Run<'a, V> {
    pub points: &'a [V],
    pub closed: bool,
}

impl<V> Run<'_, V> {
    fn before(&self, index: usize) -> Option<usize> {
        index.checked_sub(1).or(self.closed.then(|| self.points.len() - 1))
    }

    fn after(&self, index: usize) -> Option<usize> {
        if index + 1 < self.points.len() { Some(index + 1) } else { self.closed.then_some(0) }
    }

    fn is_inner(&self, index: usize) -> bool {
        self.before(index).is_some() && self.after(index).is_some()
    }

    /// Whether an inner point is no farther from the line through its neighbours than noise can put it.
    fn is_noise(&self, index: usize, noise: Noise) -> bool
    where
        V: Coordinates,
    {
        let Some((before, after)) = self.before(index).zip(self.after(index)) else { return false };
        let [incoming, outgoing] =
            [(before, index), (index, after)].map(|(from, to)| self.points[to].minus(&self.points[from]));
        let offset = incoming.across(&incoming.plus(&outgoing, 1.0).direction()).length();
        offset < std::f64::consts::SQRT_2 * noise.rounding
            || outgoing.direction().minus(&incoming.direction()).length() < noise.turn
    }

    fn spans(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.points.len()).filter_map(|index| Some((index, self.after(index)?)))
    }
}

#[derive(Debug, Clone)]
pub struct Contour<V = Vec3> {
    /// Arc `k` starts at point `k`.
    pub arcs: Vec<Bezier<V>>,
    pub closed: bool,
    /// Where the curve may kink: the marked points and the forced ones, ascending.
    pub corners: Vec<usize>,
    /// Points that became corners because two straight runs meet there.
    pub forced_corners: Vec<usize>,
}

impl<V: Coordinates> Contour<V> {
    /// The curve through `points`, which may kink at the indices in `corners`.
    /// Fails on too few points, on a point that repeats its neighbour, and where the points turn right back.
    pub fn through(points: &[V], closed: bool, corners: &[usize], rule: Rule) -> Result<Self> {
        Self::through_noisy(points, closed, corners, rule, Noise::default())
    }

    /// As [`Contour::through`], with no corner forced where `noise` explains the kink.
    pub fn through_noisy(
        points: &[V],
        closed: bool,
        corners: &[usize],
        rule: Rule,
        noise: Noise,
    ) -> Result<Self> {
        let mut corners = corners.to_vec();
        corners.sort_unstable();
        corners.dedup();
        check_points(&Run { points, closed }, &corners, rule)?;
        let mut forced_corners = Vec::new();
        if !rule.is_published() {
            for_each_run(points, closed, &corners, |start, run| {
                let mut forced = fair::forced_corners(run, &fair::bends(run));
                forced.retain(|&index| !run.is_noise(index, noise));
                forced_corners.extend(forced.into_iter().map(|index| (start + index) % points.len()));
            });
            forced_corners.sort_unstable();
            corners.extend(&forced_corners);
            corners.sort_unstable();
        }
        let mut arcs = Vec::with_capacity(points.len());
        for_each_run(points, closed, &corners, |_, run| {
            arcs.extend(rule.arcs(run, closed));
        });
        if let (true, Some(&first)) = (closed, corners.first()) {
            arcs.rotate_right(first);
        }
        debug_assert_eq!(arcs.len(), points.len() - usize::from(!closed));
        Ok(Self { arcs, closed, corners, forced_corners })
    }

    pub fn from_arcs(arcs: Vec<Bezier<V>>, closed: bool) -> Self {
        Self { arcs, closed, corners: Vec::new(), forced_corners: Vec::new() }
    }

    /// A chain of given arcs, with a corner wherever they kink.
    pub fn with_corners(arcs: Vec<Bezier<V>>, closed: bool) -> Self {
        /// In radians. Arcs from a drawing meet at less than this where they are meant to be tangent.
        const LEAST_KINK: f64 = 1e-3;
        let kinks = |&k: &usize| {
            arcs[(k + arcs.len() - 1) % arcs.len()]
                .velocity(1.0)
                .direction()
                .minus(&arcs[k].velocity(0.0).direction())
                .length()
                > LEAST_KINK
        };
        Self {
            corners: (usize::from(!closed)..arcs.len()).filter(kinks).collect(),
            arcs,
            closed,
            forced_corners: Vec::new(),
        }
    }

    /// Of the one cubic B-spline, with a triple knot at each point, that the chain is.
    pub fn control_points(&self) -> impl Iterator<Item = &V> {
        self.arcs[0].points[..1].iter().chain(self.arcs.iter().flat_map(|arc| &arc.points[1..]))
    }

    pub fn map<W>(&self, f: impl Fn(&V) -> W) -> Contour<W> {
        let arcs = self.arcs.iter().map(|arc| arc.map(&f)).collect();
        Contour {
            arcs,
            closed: self.closed,
            corners: self.corners.clone(),
            forced_corners: self.forced_corners.clone(),
        }
    }

    /// From the same first point, if it is closed.
    pub fn reversed(&self) -> Self {
        let count = self.arcs.len();
        let turned = |points: &[usize]| {
            let places = count + usize::from(!self.closed);
            points
                .iter()
                .map(|point| (count - point) % places)
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .collect()
        };
        Self {
            arcs: self.arcs.iter().rev().map(Bezier::reversed).collect(),
            closed: self.closed,
            corners: turned(&self.corners),
            forced_corners: turned(&self.forced_corners),
        }
    }

    /// The points that the curve was laid through.
    pub fn knots(&self) -> impl Iterator<Item = &V> {
        let end = self.arcs.last().filter(|_| !self.closed).map(|arc| &arc.points[3]);
        self.arcs.iter().map(|arc| &arc.points[0]).chain(end)
    }

    /// A parameter brought within the curve: round again if it is closed, else to its end.
    pub fn confined(&self, parameter: f64) -> f64 {
        let end = self.arcs.len() as f64;
        if self.closed { parameter.rem_euclid(end) } else { parameter.clamp(0.0, end) }
    }

    /// The arc that a parameter falls on, and its own parameter there. Point `k` is at parameter `k`.
    pub fn arc_at(&self, parameter: f64) -> (&Bezier<V>, f64) {
        let index = (parameter.max(0.0) as usize).min(self.arcs.len() - 1);
        (&self.arcs[index], parameter - index as f64)
    }

    pub fn point(&self, parameter: f64) -> V {
        let (arc, t) = self.arc_at(parameter);
        arc.point(t)
    }

    /// Parameters, from the start to the end, whose chords keep within `tolerance`.
    pub fn parameters_within(&self, tolerance: f64) -> Result<Vec<f64>> {
        let steps: Vec<f64> = self.arcs.iter().map(|arc| arc.steps_within(tolerance)).collect();
        let count = limits::POLYLINE_VERTICES.admit(steps.iter().sum()).map_err(GeometryError::TooFine)?;
        let mut parameters = Vec::with_capacity(count + 1);
        for (index, &steps) in steps.iter().enumerate() {
            parameters.extend((0..steps as usize).map(|k| index as f64 + k as f64 / steps));
        }
        parameters.push(self.arcs.len() as f64);
        Ok(parameters)
    }

    /// A polyline through all the contour's points that keeps within `tolerance` of it.
    pub fn polyline(&self, tolerance: f64) -> Result<Polyline> {
        let parameters = self.parameters_within(tolerance)?;
        let kept = &parameters[..parameters.len() - usize::from(self.closed)];
        Ok(Polyline {
            vertices: kept.iter().map(|&t| self.point(t).in_space()).collect(),
            closed: self.closed,
        })
    }
}

impl Contour {
    /// About the origin in plan, anticlockwise from +x, and true to 1e-9 of its radius.
    pub fn circle(radius: f64) -> Self {
        const ARCS: usize = 48;
        let step = std::f64::consts::TAU / ARCS as f64;
        let handle = radius * 4.0 / 3.0 * (step / 4.0).tan();
        let arc = |k: usize| {
            let [start, end] = [k, (k + 1) % ARCS]
                .map(|k| sin_cos(step * k as f64))
                .map(|(sin, cos)| Vec3::new(cos, sin, 0.0));
            let onward = |spoke: Vec3| Vec3::z().cross(&spoke) * handle;
            Bezier::cubic([
                start * radius,
                start * radius + onward(start),
                end * radius - onward(end),
                end * radius,
            ])
        };
        Self::from_arcs((0..ARCS).map(arc).collect(), true)
    }
}

/// Splits the points at the ascending `corners`, and visits each run with the index of its first point.
pub fn for_each_run<V: Clone>(
    points: &[V],
    closed: bool,
    corners: &[usize],
    mut visit: impl FnMut(usize, &Run<V>),
) {
    let count = points.len();
    if corners.is_empty() {
        return visit(0, &Run { points, closed });
    }
    let mut ends = corners.to_vec();
    if closed {
        ends.push(corners[0] + count);
    } else {
        ends.insert(0, 0);
        ends.push(count - 1);
        ends.dedup();
    }
    for pair in ends.windows(2) {
        let run: Vec<V> = (pair[0]..=pair[1]).map(|index| points[index % count].clone()).collect();
        visit(pair[0], &Run { points: &run, closed: false });
    }
}

fn check_points<V: Coordinates>(run: &Run<V>, corners: &[usize], rule: Rule) -> Result<()> {
    let points = run.points;
    let least = if run.closed { 3 } else { 2 };
    if points.len() < least {
        return Err(GeometryError::TooFewPoints { closed: run.closed, least, found: points.len() });
    }
    if let Some((_, to)) = run.spans().find(|&(from, to)| coincide(&points[from], &points[to])) {
        return Err(GeometryError::RepeatedPoint { point: to });
    }
    for index in (0..points.len()).filter(|index| corners.binary_search(index).is_err()) {
        let (Some(before), Some(after)) = (run.before(index), run.after(index)) else { continue };
        let [back, onward] = [before, after].map(|other| points[other].minus(&points[index]).direction());
        let reverses = match rule {
            Rule::Fair | Rule::Smooth => back.minus(&onward).length() < REVERSAL,
            Rule::Published { .. } => coincide(&points[before], &points[after]),
        };
        if reverses {
            return Err(GeometryError::TurnsBack { point: index });
        }
    }
    Ok(())
}

/// Whether two points differ by no more than rounding.
pub fn coincide<V: Coordinates>(a: &V, b: &V) -> bool {
    a.minus(b).length() <= SAME_POINT * a.length().max(b.length()) + SAME_NEAR_ZERO * limits::SMALLEST_SIZE
}
