//! Polygons in the plane.

use super::bounds::Bounds;
use super::rtree::BoxTree;
use super::{NEGLIGIBLE, Vec2, distance_to_segment, extremes};

/// Lines that meet at under 1e-12 radians have no crossing worth its digits.
const PARALLEL_SINE_SQUARED: f64 = 1e-24;

/// The sides of a closed polygon.
pub fn sides<T: Copy>(corners: &[T]) -> impl Iterator<Item = (T, T)> + Clone {
    (0..corners.len()).map(|k| (corners[k], corners[(k + 1) % corners.len()]))
}

/// The area by the shoelace formula, positive if the polygon runs anticlockwise.
pub fn signed_area(corners: &[Vec2]) -> f64 {
    sides(corners).map(|(a, b)| (a - corners[0]).perp(&(b - corners[0]))).sum::<f64>() / 2.0
}

pub fn centroid(corners: &[Vec2]) -> Vec2 {
    let relative = sides(corners).map(|(a, b)| (a - corners[0], b - corners[0]));
    corners[0] + relative.map(|(a, b)| (a + b) * a.perp(&b)).sum::<Vec2>() / (6.0 * signed_area(corners))
}

/// Where a side meets the level `y`. An end on the level counts as below it, so that levels through
/// corners see each crossing once.
pub fn crossing_at(a: Vec2, b: Vec2, y: f64) -> Option<f64> {
    ((a.y > y) != (b.y > y)).then(|| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x))
}

/// By the even-odd rule.
pub fn contains(corners: &[Vec2], point: Vec2) -> bool {
    sides(corners).filter_map(|(a, b)| crossing_at(a, b, point.y)).filter(|&x| x < point.x).count() % 2 == 1
}

/// The distance from `point` to the nearest side of an outline or its holes; negative off what they enclose.
pub fn clearance(loops: &[Vec<Vec2>], point: Vec2) -> f64 {
    let all = loops.iter().flat_map(|line| sides(line));
    let distance = all.map(|(a, b)| distance_to_segment(&point, &a, &b)).fold(f64::INFINITY, f64::min);
    if loops.iter().filter(|line| contains(line, point)).count() == 1 { distance } else { -distance }
}

/// How far along each of two segments their lines meet, unless they are parallel.
pub fn line_crossing(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> Option<(f64, f64)> {
    let (first, second) = (b - a, d - c);
    let sine = first.perp(&second);
    (sine * sine > PARALLEL_SINE_SQUARED * first.norm_squared() * second.norm_squared())
        .then(|| ((c - a).perp(&second) / sine, (c - a).perp(&first) / sine))
}

/// As [`line_crossing`], if the segments themselves meet, ends included.
pub fn segment_crossing(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> Option<(f64, f64)> {
    let within = |t: f64| (-NEGLIGIBLE..=1.0 + NEGLIGIBLE).contains(&t);
    line_crossing(a, b, c, d).filter(|&(s, t)| within(s) && within(t))
}

/// Two sides that are not neighbours and yet cross or touch; the earlier one first.
pub fn self_crossing(points: &[Vec2], closed: bool) -> Option<(usize, usize)> {
    /// Sides that follow each other lie together, so one box does for a run of them and keeps the tree small.
    const RUN: usize = 16;
    let count = if closed { points.len() } else { points.len() - 1 };
    let side = |k: usize| [points[k], points[if k + 1 == points.len() { 0 } else { k + 1 }]];
    let run = |index: usize| index * RUN..count.min((index + 1) * RUN);
    let boxes: Vec<Bounds> =
        (0..count.div_ceil(RUN)).map(|index| Bounds::of_plan(run(index).flat_map(side))).collect();
    let tree = BoxTree::<2>::new(boxes.iter().copied());
    let cross = |&(i, j): &(usize, usize)| {
        let (neighbours, [a, b], [c, d]) =
            (j == i + 1 || (closed && i == 0 && j == count - 1), side(i), side(j));
        !neighbours
            && Bounds::of_plan([a, b]).overlaps(&Bounds::of_plan([c, d]))
            && segment_crossing(a, b, c, d).is_some()
    };
    let first_between = |own: usize, other: usize| {
        let near = run(own).filter(|&i| Bounds::of_plan(side(i)).overlaps(&boxes[other]));
        near.flat_map(|i| run(other).filter(move |&j| j > i).map(move |j| (i, j))).find(cross)
    };
    boxes.iter().enumerate().find_map(|(own, region)| {
        tree.overlapping(region)
            .filter(|&other| other >= own)
            .filter_map(|other| first_between(own, other))
            .min()
    })
}

/// The convex hull, anticlockwise, by Andrew's monotone chain (1979).
pub fn convex_hull(mut points: Vec<Vec2>) -> Vec<Vec2> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let half = |points: &mut dyn Iterator<Item = &Vec2>| {
        let mut hull: Vec<Vec2> = Vec::new();
        for &point in points {
            while matches!(hull[..], [.., a, b] if (b - a).perp(&(point - b)) <= 0.0) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        hull
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}

/// Across the unit vector `along`.
pub fn width(corners: &[Vec2], along: Vec2) -> f64 {
    let [low, high] = extremes(corners.iter().map(|own| along.perp(own)));
    (high - low).max(0.0)
}

/// The direction across which a convex polygon is narrowest. It is that of a side, the first of any that tie.
pub fn narrowest(hull: &[Vec2]) -> Vec2 {
    let widths =
        sides(hull).filter_map(|(a, b)| (b - a).try_normalize(0.0)).map(|along| (width(hull, along), along));
    widths.reduce(|a, b| if b.0 < a.0 * (1.0 - NEGLIGIBLE) { b } else { a }).map_or(Vec2::x(), |best| best.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::heading;
    use crate::testing::{near, plan};

    #[test]
    fn an_l_has_its_area_centroid_inside_and_hull() {
        let mut corners = plan([(1.0, 1.0), (4.0, 1.0), (4.0, 2.0), (2.0, 2.0), (2.0, 3.0), (1.0, 3.0)]);
        assert_eq!((signed_area(&corners), centroid(&corners)), (4.0, Vec2::new(2.25, 1.75)));
        assert!(contains(&corners, Vec2::new(1.5, 2.0)) && !contains(&corners, Vec2::new(3.0, 2.5)));
        near(signed_area(&convex_hull(corners.clone())), 5.0, 1e-14);
        corners.reverse();
        assert_eq!(signed_area(&corners), -4.0);
    }

    #[test]
    fn a_crossing_is_found_across_a_long_outline() {
        let mut corners: Vec<Vec2> = (0..200).map(|k| heading(f64::from(k) * 0.031)).collect();
        assert_eq!(self_crossing(&corners, true), None);
        corners[20] *= -1.5;
        assert!(
            self_crossing(&corners, true)
                .is_some_and(|(first, second)| first == 19 && (119..123).contains(&second))
        );
    }
}
