//! A flat panel's sew line, in stretches that each have one thing beyond them and one allowance.

use super::allowance::Station;
use super::seams::Piece;
use super::settings::Finish;
use crate::geometry::bounds::Bounds;
use crate::geometry::polyline::{length_of, thinned};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, distance_to_segment, heading, polygon};
use crate::units::Units;

/// Outlines are thinned to so many mm, far below a cutter's step; for a small model, to this share of its
/// size.
const LINE_TOLERANCE: f64 = 0.002;
pub const LINE_SHARE: f64 = 1e-6;
/// In those tolerances: a step of under 1 mm that stands under 0.1 mm off the line is a jog.
const JOG_LENGTH: f64 = 500.0;
const JOG_DEPTH: f64 = 50.0;
/// In radians. A true curve in such short steps turns by less at each.
const JOG_TURN: f64 = 0.1;

#[derive(Debug, Clone)]
pub struct Border {
    /// With the cloth on their left. The last is the next border's first.
    pub points: Vec<Vec2>,
    pub beyond: Beyond,
    pub allowance: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Beyond {
    /// By its index in the layout.
    Seam { index: usize, is_left: bool, is_over: bool },
    /// Another shape, along the join of this number.
    Join { number: usize, is_over: bool },
    /// By its index among the surface's edges.
    Edge { index: usize, finish: Finish },
    /// A corner that is cut away.
    CutBack { radius: f64 },
    /// A patch's own cut, along the sail's edge or across the cloth.
    Nothing,
}

/// A side of a mesh, with what lies beyond it and its allowance.
type Tagged = ((usize, usize), (Beyond, f64));

impl Border {
    pub fn length(&self) -> f64 {
        length_of(&self.points)
    }

    /// Whether its allowance is turned back onto the panel.
    pub fn is_folded(&self) -> bool {
        self.allowance > 0.0 && matches!(self.beyond, Beyond::Edge { finish, .. } if finish.is_folded())
    }

    /// The unit vectors along it, at its start and its end.
    pub fn tangents(&self) -> [Vec2; 2] {
        [0, self.points.len() - 2].map(|k| (self.points[k + 1] - self.points[k]).normalize())
    }

    /// The sum of its turns to either side, in radians.
    pub fn bend(&self) -> f64 {
        self.points.windows(3).map(|own| turn(own[1] - own[0], own[2] - own[1]).abs()).sum()
    }
}

/// In radians, anticlockwise.
pub fn turn(from: Vec2, to: Vec2) -> f64 {
    from.perp(&to).atan2(from.dot(&to))
}

/// About the origin, anticlockwise.
pub fn turned(point: Vec2, angle: f64) -> Vec2 {
    let along = heading(angle);
    along * point.x + Vec2::new(-along.y, along.x) * point.y
}

/// The outline first, then the holes. `beyond` tells of each side of the piece's mesh, with its allowance.
pub fn loops(
    piece: &Piece,
    points: &[Vec2],
    units: Units,
    beyond: &dyn Fn((usize, usize)) -> (Beyond, f64),
) -> Vec<Vec<Border>> {
    let size = Bounds::of_plan(points.iter().copied()).diagonal();
    let tolerance = units.of_mm(LINE_TOLERANCE).min(LINE_SHARE * size);
    let of_loop = |path: &Vec<usize>| {
        let sides: Vec<_> = polygon::sides(path).map(|side| (side, beyond(side))).collect();
        let border = |run: &[Tagged]| {
            let (((first, _), (beyond, allowance)), ends) = (run[0], run.iter().map(|own| own.0.1));
            let line: Vec<Vec2> = [first].into_iter().chain(ends).map(|vertex| points[vertex]).collect();
            Border { points: without_jogs(thinned(&line, tolerance), tolerance), beyond, allowance }
        };
        sides.chunk_by(|a, b| a.1 == b.1).map(border).collect::<Vec<_>>()
    };
    let mut loops: Vec<_> = piece.loops.iter().map(of_loop).filter(|own| sew_line(own).len() >= 3).collect();
    loops.sort_by_value(|own| -polygon::signed_area(&sew_line(own)));
    loops
}

/// A sliver of the mesh may leave a tiny step at a sharp angle, whose mitre would be a tooth on the cut line.
fn without_jogs(line: Vec<Vec2>, tolerance: f64) -> Vec<Vec2> {
    let mut kept: Vec<Vec2> = Vec::with_capacity(line.len());
    for next in line {
        while let [.., before, point] = kept[..]
            && (point - before).norm().min((next - point).norm()) < JOG_LENGTH * tolerance
            && turn(point - before, next - point).abs() > JOG_TURN
            && distance_to_segment(&point, &before, &next) < JOG_DEPTH * tolerance
        {
            kept.pop();
        }
        kept.push(next);
    }
    kept
}

/// Makes one of a loop's first and last borders, if it starts in the middle of one.
pub fn rejoin(borders: &mut Vec<Border>) {
    if let [first, .., last] = &mut borders[..]
        && first.beyond == last.beyond
    {
        last.points.extend(&first.points[1..]);
        borders.remove(0);
    }
}

pub fn stations(borders: &[Border], allowance: impl Fn(&Border) -> f64) -> Vec<Station> {
    let of_border = |own: &Border| {
        let width = allowance(own);
        own.points[..own.points.len() - 1].iter().map(|point| (*point, width)).collect::<Vec<_>>()
    };
    borders.iter().flat_map(of_border).collect()
}

pub fn sew_line(borders: &[Border]) -> Vec<Vec2> {
    borders.iter().flat_map(|own| &own.points[..own.points.len() - 1]).copied().collect()
}

/// An open line moved to its left, with mitred corners.
pub fn moved_left(line: &[Vec2], by: f64) -> Vec<Vec2> {
    let normal = |k: usize| {
        let along = (line[k + 1] - line[k]).normalize();
        Vec2::new(-along.y, along.x)
    };
    let moved = |k: usize| {
        let (before, after) = (normal(k.max(1) - 1), normal(k.min(line.len() - 2)));
        line[k] + (before + after) * by / (1.0 + before.dot(&after).max(0.0))
    };
    (0..line.len()).map(moved).collect()
}

/// The stretches of an open line that `keeps` lets through. `crossings` gives the shares of a side at which
/// that may change.
pub fn stretches(
    line: &[Vec2],
    crossings: impl Fn(Vec2, Vec2) -> Vec<f64>,
    keeps: impl Fn(Vec2) -> bool,
) -> Vec<Vec<Vec2>> {
    let mut points = vec![line[0]];
    for pair in line.windows(2) {
        let mut shares = crossings(pair[0], pair[1]);
        shares.retain(|share| (LINE_SHARE..1.0 - LINE_SHARE).contains(share));
        shares.sort_by_value(|share| *share);
        points.extend(shares.into_iter().map(|share| pair[0].lerp(&pair[1], share)).chain([pair[1]]));
    }
    let steps: Vec<_> =
        points.windows(2).map(|own| (own[0], own[1], keeps((own[0] + own[1]) / 2.0))).collect();
    let runs = steps.chunk_by(|a, b| a.2 == b.2).filter(|run| run[0].2);
    runs.map(|run| [run[0].0].into_iter().chain(run.iter().map(|step| step.1)).collect()).collect()
}

/// The stretches of an open line that lie within a polygon.
pub fn within(line: &[Vec2], outline: &[Vec2]) -> Vec<Vec<Vec2>> {
    let crossings = |a, b| {
        polygon::sides(outline)
            .filter_map(|(c, d)| polygon::segment_crossing(a, b, c, d))
            .map(|own| own.0)
            .collect()
    };
    stretches(line, crossings, |point| polygon::contains(outline, point))
}

/// Whether a loop encloses something, and does not cross itself.
pub fn is_simple(borders: &[Border]) -> bool {
    let line = sew_line(borders);
    line.len() >= 3 && polygon::self_crossing(&line, true).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::plan;

    #[test]
    fn a_jog_goes_and_a_corner_beside_a_short_step_stays() {
        let line = plan([(0.0, 0.0), (50.0, 0.0), (50.02, 0.03), (99.5, 0.0), (100.0, 0.0), (100.0, 80.0)]);
        let kept = without_jogs(line, 0.002);
        assert_eq!(kept, plan([(0.0, 0.0), (50.02, 0.03), (99.5, 0.0), (100.0, 0.0), (100.0, 80.0)]));
    }
}
