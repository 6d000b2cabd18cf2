//! New points along a closed loop, for the border of a mesh.
//!
//! The loop is split at its corners, and each side is divided by equidistribution: every piece takes an equal
//! share of what the size, the sag and the turn ask for.

use super::{Vec3, cumulative, distance_to_segment, interpolate, locate, spaced};

/// In radians: 20 degrees. A curve's own chords turn by less, so more is a corner.
const CORNER_TURN: f64 = 0.35;
/// In radians, along one piece, so that a small hole stays round.
const MOST_TURN: f64 = 0.4;
/// A side's curvature is measured at no fewer places.
const LEAST_PROBES: f64 = 8.0;
/// A side that is this share of a piece too long is not given one more.
const PIECE_SLACK: f64 = 1e-6;

pub struct Resampling<'a> {
    /// The longest piece.
    pub size: f64,
    /// How far a piece may lie from the curve.
    pub sag: f64,
    /// Corners are judged over at least this length.
    pub blur: f64,
    /// Projects a point of the loop to the true curve.
    pub onto: &'a dyn Fn(Vec3) -> Vec3,
}

impl Resampling<'_> {
    /// The `marked` points stay, and so do corners.
    pub fn of_loop(&self, points: &[Vec3], marked: &[bool]) -> Vec<Vec3> {
        let (count, mut corners) = (points.len(), self.corners(points, marked));
        // With under three corners, the sides themselves must make it a polygon.
        let least_pieces = if corners.len() >= 3 { 1.0 } else { 3.0 };
        if corners.is_empty() {
            corners.push(0);
        }
        corners.push(corners[0] + count);
        let sides =
            corners.windows(2).map(|pair| (pair[0]..=pair[1]).map(|k| points[k % count]).collect::<Vec<_>>());
        sides.flat_map(|side| self.of_side(&side, least_pieces)).collect()
    }

    /// Of several sharp points within the blur of each other, only the sharpest is a corner.
    fn corners(&self, points: &[Vec3], marked: &[bool]) -> Vec<usize> {
        let count = points.len();
        let walk = |k: usize, step: usize| (1..count).map(move |d| (k + d * step) % count);
        let arm = |k: usize, step: usize| {
            walk(k, step)
                .map(|j| points[j] - points[k])
                .find(|arm| arm.norm() > self.blur)
                .unwrap_or_default()
        };
        let turns: Vec<f64> = (0..count).map(|k| (-arm(k, count - 1)).angle(&arm(k, 1))).collect();
        let is_sharpest = |k: usize| {
            let near = [1, count - 1]
                .map(|step| walk(k, step).take_while(move |&j| (points[j] - points[k]).norm() <= self.blur));
            near.into_iter().flatten().all(|j| !marked[j] && (turns[j], j) < (turns[k], k))
        };
        (0..count).filter(|&k| marked[k] || (turns[k] > CORNER_TURN && is_sharpest(k))).collect()
    }

    /// Without its last point.
    fn of_side(&self, side: &[Vec3], least_pieces: f64) -> Vec<Vec3> {
        let along = cumulative(side.windows(2).map(|pair| (pair[1] - pair[0]).norm()));
        let length = along[along.len() - 1];
        let at = |distance: f64| {
            let (k, t) = locate(&along, distance);
            let point = side[k].lerp(&side[k + 1], t);
            if distance == 0.0 || distance == length { point } else { (self.onto)(point) }
        };
        let probes: Vec<f64> =
            spaced(0.0, length, (length / self.size).ceil().max(LEAST_PROBES) as usize).collect();
        let totals = cumulative(probes.windows(2).map(|pair| {
            let (step, bow) = (
                pair[1] - pair[0],
                distance_to_segment(&at((pair[0] + pair[1]) / 2.0), &at(pair[0]), &at(pair[1])),
            );
            // A chord's sag is an eighth of its length times its turn.
            (step / self.size).max((bow / self.sag).sqrt()).max(8.0 * bow / step / MOST_TURN)
        }));
        let total = totals[totals.len() - 1];
        let pieces = (total - PIECE_SLACK).ceil().max(least_pieces) as usize;
        spaced(0.0, total, pieces)
            .take(pieces)
            .map(|share| at(interpolate(&totals, &probes, share)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{heading, polygon};
    use crate::testing::near;

    #[test]
    fn a_half_disc_keeps_its_corners_its_size_and_its_sag() {
        let points: Vec<Vec3> =
            spaced(0.0, std::f64::consts::PI, 2000).map(|t| heading(t).push(0.0)).collect();
        let resampled = Resampling { size: 0.25, sag: 1e-3, blur: 0.0, onto: &|point| point }
            .of_loop(&points, &[false; 2001]);
        assert!(resampled.contains(&points[0]) && resampled.contains(&points[2000]));
        // The diameter takes 2 / 0.25 pieces, and the arc pi / sqrt(8 sag).
        near(resampled.len() as f64, 8.0 + 36.0, 0.0);
        for (a, b) in polygon::sides(&resampled) {
            assert!(
                (b - a).norm() <= 0.25 + 1e-9 && (a.y + b.y < 1e-9 || ((a + b) / 2.0).norm() > 1.0 - 1e-3)
            );
        }
    }
}
