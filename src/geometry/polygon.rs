//! Polygons in the plane.

use super::Vec2;
use super::bounds::Bounds;
use super::rtree::BoxTree;

/// The sides of a closed polygon.
pub fn sides<T: Copy>(corners: &[T]) -> impl Iterator<Item = (T, T)> + Clone {
    (0..corners.len()).map(|k| (corners[k], corners[(k + 1) % corners.len()]))
}

/// The area, positive if the polygon runs anticlockwise.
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

pub fn contains(corners: &[Vec2], point: Vec2) -> bool {
    sides(corners).filter_map(|(a, b)| crossing_at(a, b, point.y)).filter(|&x| x < point.x).count() % 2 == 1
}

/// How far along each of two segments their lines meet, unless they are parallel.
pub fn line_crossing(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> Option<(f64, f64)> {
    let (first, second) = (b - a, d - c);
    let sine = first.perp(&second);
    (sine * sine > 1e-24 * first.norm_squared() * second.norm_squared())
        .then(|| ((c - a).perp(&second) / sine, (c - a).perp(&first) / sine))
}

/// As [`line_crossing`], if the segments themselves meet, ends included.
pub fn segment_crossing(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> Option<(f64, f64)> {
    let within = |t: f64| (-1e-9..=1.0 + 1e-9).contains(&t);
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

/// The convex hull, anticlockwise.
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
