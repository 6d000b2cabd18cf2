//! Point lists that a curve is laid through, freed of repeats and tied to their lines for errors.

use super::reader::Reader;
use crate::error::{Error, Place, Result};
use crate::geometry::contour::{Contour, Coordinates, Rule, coincide, plain_corners};
use crate::geometry::error::GeometryError;
use crate::geometry::{Vec3, largest, polygon};
use crate::input::points::Points;
use nalgebra::DVector;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct CurvePoints {
    all: Arc<Points>,
    /// The indices in `all` of the points that the curve goes through.
    kept: Vec<usize>,
    pub closed: bool,
    /// Indices in `kept`.
    corners: Vec<usize>,
}

pub fn in_space(coordinates: &[f64]) -> Vec3 {
    Vec3::from_fn(|axis, _| coordinates.get(axis).copied().unwrap_or(0.0))
}

/// A closing point that was computed, not copied, misses the first by this share of a chord at most.
const CLOSING_GAP: f64 = 1e-9;

impl Reader<'_> {
    /// As [`CurvePoints::new`], with the warnings logged.
    pub fn curve(&mut self, points: Points, closed: Option<bool>, corners: &[usize]) -> CurvePoints {
        CurvePoints::new(points, closed, corners, &mut self.warnings)
    }
}

fn are_same(a: &[f64], b: &[f64]) -> bool {
    a.chunks(3).zip(b.chunks(3)).all(|(a, b)| coincide(&in_space(a), &in_space(b)))
}

fn gap(a: &[f64], b: &[f64]) -> f64 {
    largest(a.iter().zip(b).map(|(a, b)| (a - b).abs()))
}

fn repeat_warning(all: &Points, repeats: &[usize]) -> Option<String> {
    let first = *repeats.first()?;
    let others =
        if repeats.len() > 1 { format!(", as were {} more", repeats.len() - 1) } else { String::new() };
    let line = if all.lines[first] > 0 { format!(" (line {})", all.lines[first]) } else { String::new() };
    Some(format!(
        "point {}{line} repeats the point before it and was left out{others}; remove the repeat",
        first + 1
    ))
}

impl CurvePoints {
    /// The curve through all of `points`. `corners` are indices in them.
    pub fn new(points: Points, closed: Option<bool>, corners: &[usize], warnings: &mut Vec<String>) -> Self {
        let order = (0..points.count()).collect();
        Self::through(&Arc::new(points), order, closed, corners, warnings)
    }

    /// The curve through the points at the indices in `order`. It closes if the last repeats the first,
    /// unless `closed` says not.
    pub fn through(
        all: &Arc<Points>,
        order: Vec<usize>,
        closed: Option<bool>,
        corners: &[usize],
        warnings: &mut Vec<String>,
    ) -> Self {
        let (mut kept, mut repeats, mut stands_at): (Vec<usize>, Vec<usize>, Vec<usize>) = Default::default();
        for index in order {
            let is_repeat = kept.last().is_some_and(|&last| are_same(all.point(last), all.point(index)));
            if is_repeat {
                repeats.push(index)
            } else {
                kept.push(index)
            }
            stands_at.push(kept.len() - 1);
        }
        warnings.extend(repeat_warning(all, &repeats));
        let returns = kept.len() > 2 && {
            let [first, second, last] = [0, 1, kept.len() - 1].map(|k| all.point(kept[k]));
            are_same(first, last) || gap(first, last) < CLOSING_GAP * gap(first, second)
        };
        let closed = closed.or(all.closed).unwrap_or(returns);
        if closed && returns {
            kept.pop();
        }
        let corners = corners
            .iter()
            .chain(&all.corners)
            .filter_map(|&corner| Some(stands_at.get(corner)? % kept.len()))
            .collect();
        Self { all: all.clone(), kept, closed, corners }
    }

    /// For each point, the angle between its two chords; `None` at the end of an open curve.
    pub fn turns(&self) -> Vec<Option<f64>> {
        let count = self.kept.len();
        let point = |index: usize| DVector::from_column_slice(self.all.point(self.kept[index % count]));
        let turn = |index: usize| {
            let [incoming, outgoing] =
                [index + count - 1, index].map(|from| (point(from + 1) - point(from)).normalize());
            2.0 * (&outgoing - &incoming).norm().atan2((outgoing + incoming).norm())
        };
        (0..count)
            .map(|index| (self.closed || (index > 0 && index + 1 < count)).then(|| turn(index)))
            .collect()
    }

    /// Makes a corner of each point that turns by more than `least`. A true curve has its own.
    pub fn add_corners(&mut self, least: f64) {
        if !self.is_drawn() {
            let turns = self.turns();
            self.corners
                .extend((0..turns.len()).filter(|&index| turns[index].is_some_and(|turn| turn > least)));
        }
    }

    /// Makes corners of the points that plainly are. An airfoil's are where its tail truly turns: a flatback's
    /// table often starts in the middle of its base, and a round root's has no tail at all.
    pub fn find_corners(&mut self) {
        /// In radians, at a tail's own points and at those beside it.
        const LEAST_TURNS: [f64; 2] = [0.3, 0.5];
        /// Of the chord.
        const NEAR_TAIL: f64 = 0.03;
        if self.is_drawn() {
            return;
        }
        let turns = self.turns();
        if self.corners.is_empty() {
            let points: Vec<Vec3> = self.points().map(in_space).collect();
            let sides: Vec<f64> = polygon::sides(&points).map(|(a, b)| (b - a).norm()).collect();
            self.corners = plain_corners(&turns, &sides);
            return;
        }
        let xs: Vec<f64> = self.points().map(|point| point[0]).collect();
        let chord = largest(xs.iter().map(|x| xs[0] - x));
        let is_corner = |&k: &usize| {
            let least = LEAST_TURNS[usize::from(!self.corners.contains(&k))];
            xs[0] - xs[k] < NEAR_TAIL * chord && turns[k].is_some_and(|turn| turn > least)
        };
        self.corners = (0..turns.len()).filter(is_corner).collect();
    }

    /// The turns of the points that a curve will be rounded through.
    pub fn smooth_turns(&self) -> impl Iterator<Item = f64> {
        let turns = self.turns().into_iter().enumerate();
        turns.filter(|own| !self.is_drawn() && !self.corners.contains(&own.0)).filter_map(|own| own.1)
    }

    /// Whether the file gave a true curve, not just points.
    pub fn is_drawn(&self) -> bool {
        self.all.exact.is_some()
    }

    /// Whether they are a drawing's, whose sharp turns were asked about as it was read.
    pub fn is_from_a_drawing(&self) -> bool {
        self.is_drawn() || self.all.drawn.is_some()
    }

    pub fn dimension(&self) -> usize {
        self.all.dimension
    }

    pub fn points(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.kept.iter().map(|&index| self.all.point(index))
    }

    /// The position that the user knows a point by.
    pub fn position(&self, index: usize) -> usize {
        self.kept[index % self.kept.len()] + 1
    }

    /// Points an error at the line of the point that it blames.
    pub fn locate(&self, error: GeometryError) -> Error {
        let place = self.place(error.culprit().unwrap_or(usize::MAX));
        Error::from(error).at(&place)
    }

    /// Of a point, or of the last if there are not so many.
    pub fn place(&self, index: usize) -> Place {
        self.all.place(self.kept.get(index).or(self.kept.last()).copied().unwrap_or(0))
    }

    pub fn contour<V: Coordinates>(&self, rule: Rule, vector: impl Fn(&[f64]) -> V) -> Result<Contour<V>> {
        let as_drawn =
            |exact: &&Contour| !rule.is_published() && self.corners.is_empty() && exact.closed == self.closed;
        if let Some(exact) = self.all.exact.as_ref().filter(as_drawn) {
            return Ok(exact.map(|point| vector(&point.as_slice()[..self.dimension()])));
        }
        let points: Vec<V> = self.points().map(vector).collect();
        Contour::through_noisy(&points, self.closed, &self.corners, rule, self.all.noise)
            .map_err(|error| self.locate(error))
    }
}
