//! Chains of straight segments in space.

use super::bounds::Bounds;
use super::{Vec2, Vec3, cumulative, distance_to_segment, locate};
use nalgebra::SVector;

/// What rounding leaves between equal heights: so much of a line's size, and so much of the height itself.
const LEVEL_IN_SIZE: f64 = 1e-12;
const LEVEL_IN_HEIGHT: f64 = 1e-14;
/// Points. Below this, quadratic time costs less than a millisecond or so.
const LONG_STRETCH: usize = 4096;

/// A chain of straight segments. A closed one does not repeat its first point.
#[derive(Debug, Clone, PartialEq)]
pub struct Polyline {
    pub(crate) vertices: Vec<Vec3>,
    pub(crate) closed: bool,
}

impl Polyline {
    /// The vertices in order, as x, y, z.
    pub fn points(&self) -> impl ExactSizeIterator<Item = [f64; 3]> {
        self.vertices.iter().map(|&vertex| vertex.into())
    }

    /// Whether the last point joins the first.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The sum of the segments' lengths.
    pub fn length(&self) -> f64 {
        self.segments().map(|(a, b)| (b - a).norm()).sum()
    }

    pub(crate) fn segments(&self) -> impl Iterator<Item = (Vec3, Vec3)> {
        let count = self.vertices.len();
        let segments = if self.closed { count } else { count.saturating_sub(1) };
        (0..segments).map(move |k| (self.vertices[k], self.vertices[(k + 1) % count]))
    }

    /// The height of a polyline that is level to within rounding.
    pub(crate) fn elevation(&self) -> Option<f64> {
        let bounds = Bounds::of(self.vertices.iter().copied());
        (bounds.size().z <= LEVEL_IN_SIZE * bounds.diagonal() + LEVEL_IN_HEIGHT * bounds.max.z.abs())
            .then(|| self.vertices[0].z)
    }
}

pub fn length_of<const D: usize>(points: &[SVector<f64, D>]) -> f64 {
    points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
}

/// Of each point from the first.
pub fn distances_along<const D: usize>(points: &[SVector<f64, D>]) -> Vec<f64> {
    cumulative(points.windows(2).map(|pair| (pair[1] - pair[0]).norm()))
}

/// The point at a distance along a line whose own points are at `distances`.
pub fn point_at<const D: usize>(distances: &[f64], points: &[SVector<f64, D>], at: f64) -> SVector<f64, D> {
    let (k, t) = locate(distances, at);
    points[k].lerp(&points[k + 1], t)
}

/// Some of `points`, the ends among them, whose polyline keeps within `tolerance` of all; by index.
///
/// Douglas and Peucker's method (1973): split at the farthest point until none is too far. It does not give
/// the fewest points, and may make a line cross itself where that comes within `tolerance` of itself.
pub fn simplified(points: &[Vec3], tolerance: f64) -> Vec<usize> {
    let (mut kept, mut pending) = (vec![0; points.len().min(1)], vec![(0, points.len().saturating_sub(1))]);
    while let Some((first, last)) = pending.pop().filter(|span| span.1 > span.0) {
        let strays =
            (first + 1..last).map(|k| (distance_to_segment(&points[k], &points[first], &points[last]), k));
        match strays.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|worst| worst.0 > tolerance) {
            // Splitting a long stretch near its end again and again would take quadratic time.
            Some((_, worst)) => {
                let margin = if last - first > LONG_STRETCH { (last - first) / 8 } else { 0 };
                let split = worst.clamp(first + margin, last - margin);
                pending.extend([(split, last), (first, split)]);
            }
            None => kept.push(last),
        }
    }
    kept
}

/// The points of a flat line that [`simplified`] keeps.
pub fn thinned(line: &[Vec2], tolerance: f64) -> Vec<Vec2> {
    let in_space: Vec<_> = line.iter().map(|point| point.push(0.0)).collect();
    simplified(&in_space, tolerance).into_iter().map(|k| line[k]).collect()
}

/// The same for a closed line, which does not repeat its first point.
pub fn thinned_loop(line: &[Vec2], tolerance: f64) -> Vec<Vec2> {
    let mut kept = thinned(&[line, &line[..1]].concat(), tolerance);
    kept.pop();
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::spaced;

    #[test]
    fn thinning_keeps_every_point_within_the_tolerance() {
        let points: Vec<Vec3> = spaced(0.0, 6.0, 9000).map(|t| Vec3::new(t.cos(), t.sin(), t)).collect();
        let kept = simplified(&points, 1e-3);
        assert!(kept[0] == 0 && kept[kept.len() - 1] == 9000 && kept.len() < 140);
        for pair in kept.windows(2) {
            assert!(points[pair[0]..pair[1]].iter().all(|point| distance_to_segment(
                point,
                &points[pair[0]],
                &points[pair[1]]
            ) <= 1e-3));
        }
    }

    #[test]
    fn a_closed_polyline_counts_its_last_side() {
        let vertices = vec![Vec3::new(0.0, 0.0, 2.0), Vec3::new(3.0, 0.0, 2.0), Vec3::new(3.0, 4.0, 2.0)];
        let [open, closed] = [false, true].map(|closed| Polyline { vertices: vertices.clone(), closed });
        assert_eq!((open.length(), closed.length(), open.elevation()), (7.0, 12.0, Some(2.0)));
    }
}
