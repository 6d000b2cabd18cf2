//! Airfoil files, in Selig's order or Lednicer's.

use super::points::Points;

/// Of the chord. Published tables miss 0 and 1 by up to this much.
const CHORD_SLACK: f64 = 0.02;
/// Of the chord: a side's last point lies beyond the first of these, and the whole outline's beyond the
/// second.
const NEAR_TAIL: f64 = 0.9;
const AT_TAIL: f64 = 0.97;
/// Of the chord, to each side. A circle has 0.5.
const THICKEST: f64 = 0.4;
/// The nose, and three to a side.
const LEAST_POINTS: usize = 7;

/// If `points` are an airfoil, puts them in order round it from the tail, closed, with the tail's corners.
pub fn recognise(points: &mut Points) {
    if points.dimension != 2 || points.count() < LEAST_POINTS {
        return;
    }
    let x = |index: usize| points.point(index)[0];
    let count = points.count();
    // Lednicer's files start with the two sides' counts, which are often wrong; the points show the split.
    let has_counts =
        points.point(0).iter().all(|&value| value >= 2.0 && value.fract() == 0.0) && x(1).abs() < CHORD_SLACK;
    let restart = (2..count)
        .find(|&index| x(index) < x(index - 1) / 2.0 && x(index - 1) > NEAR_TAIL)
        .filter(|_| has_counts);
    let mut order: Vec<usize> = restart
        .map_or_else(|| (0..count).collect(), |restart| (1..restart).rev().chain(restart..count).collect());
    order.dedup_by(|a, b| restart.is_some() && points.point(*a) == points.point(*b));
    let (chord, nose) = (x(order[0]), order.iter().map(|&index| x(index)).fold(f64::INFINITY, f64::min));
    let is_slim = order.iter().all(|&index| {
        x(index) < (1.0 + CHORD_SLACK) * chord && points.point(index)[1].abs() < THICKEST * chord
    });
    let is_unit = [1.0, 100.0].iter().any(|unit| (chord / unit - 1.0).abs() < CHORD_SLACK);
    if !(is_unit
        && is_slim
        && nose.abs() < CHORD_SLACK * chord
        && x(order[order.len() - 1]) > AT_TAIL * chord)
    {
        return;
    }
    points.lines = order.iter().map(|&index| points.lines[index]).collect();
    points.coordinates = order.iter().flat_map(|&index| points.point(index).to_vec()).collect();
    (points.closed, points.corners) = (Some(true), vec![0, order.len() - 1]);
    points.reading.format = if restart.is_some() { "Lednicer airfoil" } else { "Selig airfoil" };
    points.reading.layout =
        restart.map(|restart| format!("sides of {} and {} points", restart - 1, count - restart));
}
