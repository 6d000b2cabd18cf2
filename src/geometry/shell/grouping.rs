//! Sorts a flat list of points into rings: by single-linkage clustering of their heights, else by their
//! turns.

use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, Vec3, polygon};
use std::f64::consts::TAU;

/// The narrowest gap between rings must be so many times the widest within one.
const CLEAR_STEP: f64 = 2.5;
/// In points. A smaller group is a few stray shots, not a ring.
const LARGEST_OVER_SMALLEST: usize = 6;
/// A ring's range of heights, over the gap to the next. More is a spiral or a cloud.
const THICKEST: f64 = 2.0;
/// A list that goes round in order steps back no more often than this.
const POINTS_PER_BACKSTEP: usize = 50;
/// In radians. A turn is complete within half a step, counting no step as longer than this.
const LONGEST_STEP: f64 = 0.5;

/// The indices of each ring's points, from the lowest ring up and each in order round the wall.
/// `labels` has a ring for each point, or is empty.
pub fn into_rings(points: &[Vec3], labels: &[usize]) -> Option<Vec<Vec<usize>>> {
    let mut rings = if labels.is_empty() {
        by_height(points).or_else(|| by_turns(points))?
    } else {
        let mut order: Vec<usize> = (0..points.len()).collect();
        order.sort_by_value(|&index| labels[index] as f64);
        order.chunk_by(|&a, &b| labels[a] == labels[b]).map(<[usize]>::to_vec).collect()
    };
    let mean = |ring: &[usize]| ring.iter().map(|&index| points[index]).sum::<Vec3>() / ring.len() as f64;
    rings.sort_by_value(|ring| mean(ring).z);
    for ring in &mut rings {
        let (mut plan, centre) =
            (ring.iter().map(|&index| points[index].xy()).collect::<Vec<Vec2>>(), mean(ring));
        plan.dedup();
        plan.truncate(plan.len() - usize::from(plan.len() > 1 && plan.first() == plan.last()));
        if polygon::self_crossing(&plan, true).is_some() {
            ring.sort_by_value(|&index| (points[index].y - centre.y).atan2(points[index].x - centre.x));
        }
    }
    Some(rings)
}

/// Splits at the gaps in height that are clearly wider than any within a ring.
fn by_height(points: &[Vec3]) -> Option<Vec<Vec<usize>>> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by_value(|&index| points[index].z);
    let mut gaps: Vec<f64> = order.windows(2).map(|pair| points[pair[1]].z - points[pair[0]].z).collect();
    gaps.sort_by_value(|gap| -gap);
    let mut clear_steps: Vec<&[f64]> =
        gaps.windows(2).take(points.len() / 3).filter(|pair| pair[0] > CLEAR_STEP * pair[1]).collect();
    clear_steps.sort_by_value(|pair| pair[1] / pair[0]);
    clear_steps.into_iter().find_map(|pair| {
        let mut rings: Vec<Vec<usize>> =
            order.chunk_by(|&a, &b| points[b].z - points[a].z < pair[0]).map(<[usize]>::to_vec).collect();
        let thickness = |ring: &Vec<usize>| points[ring[ring.len() - 1]].z - points[ring[0]].z;
        let most = rings.iter().map(Vec::len).max()?;
        let sound = rings.iter().all(|ring| {
            ring.len() >= (most / LARGEST_OVER_SMALLEST).max(3) && thickness(ring) < THICKEST * pair[0]
        });
        rings.iter_mut().for_each(|ring| ring.sort_unstable());
        sound.then_some(rings)
    })
}

/// For rings whose heights overlap: a new one starts each time the list has gone once round.
fn by_turns(points: &[Vec3]) -> Option<Vec<Vec<usize>>> {
    let centre = points.iter().sum::<Vec3>().xy() / points.len() as f64;
    let turn = |pair: &[Vec3]| {
        let [a, b] = [pair[0], pair[1]].map(|point| point.xy() - centre);
        a.perp(&b).atan2(a.dot(&b))
    };
    let sense = points.windows(2).map(turn).sum::<f64>().signum();
    if points.windows(2).filter(|pair| sense * turn(pair) < 0.0).count() > points.len() / POINTS_PER_BACKSTEP
    {
        return None;
    }
    let (mut rings, mut swept) = (vec![vec![0]], 0.0);
    for (index, pair) in points.windows(2).enumerate() {
        let step = (sense * turn(pair)).rem_euclid(TAU);
        swept += step;
        if swept > TAU - step.min(LONGEST_STEP) / 2.0 {
            rings.push(Vec::new());
            swept = 0.0;
        }
        rings.last_mut()?.push(index + 1);
    }
    (rings.len() > 1 && rings.iter().all(|ring| ring.len() >= 3)).then_some(rings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::heading;

    fn point(station: usize, z: f64) -> Vec3 {
        heading(TAU * station as f64 / 8.0).push(z)
    }

    #[test]
    fn points_listed_station_by_station_fall_into_rings_by_height() {
        let points: Vec<Vec3> =
            (0..24).map(|k| point(k / 3, [5.0, 0.0, 2.0][k % 3] + 0.001 * k as f64)).collect();
        assert_eq!(
            into_rings(&points, &[]),
            Some([1, 2, 0].map(|first| (first..24).step_by(3).collect()).into())
        );
    }

    #[test]
    fn tilted_rings_that_overlap_in_height_are_told_apart_by_their_turns() {
        let points: Vec<Vec3> = (0..24)
            .map(|k| point(k, (k / 8) as f64 * 0.37 + heading(TAU * k as f64 / 8.0 + 0.3).x))
            .collect();
        assert_eq!(by_turns(&points), Some([0, 8, 16].map(|first| (first..first + 8).collect()).into()));
    }
}
