//! Chains of straight segments in space.

use super::bounds::Bounds;
use super::{Vec3, cumulative, distance_to_segment, interpolate, locate, spaced};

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
        (bounds.size().z <= 1e-12 * bounds.diagonal() + 1e-14 * bounds.max.z.abs())
            .then(|| self.vertices[0].z)
    }
}

/// Some of `points`, the ends among them, whose polyline keeps within `tolerance` of all; by index.
pub fn simplified(points: &[Vec3], tolerance: f64) -> Vec<usize> {
    let (mut kept, mut pending) = (vec![0; points.len().min(1)], vec![(0, points.len().saturating_sub(1))]);
    while let Some((first, last)) = pending.pop().filter(|span| span.1 > span.0) {
        let strays =
            (first + 1..last).map(|k| (distance_to_segment(&points[k], &points[first], &points[last]), k));
        match strays.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|worst| worst.0 > tolerance) {
            // Splitting a long stretch near its end again and again would take quadratic time.
            Some((_, worst)) => {
                let margin = if last - first > 4096 { (last - first) / 8 } else { 0 };
                let split = worst.clamp(first + margin, last - margin);
                pending.extend([(split, last), (first, split)]);
            }
            None => kept.push(last),
        }
    }
    kept
}

/// A closed loop with new points: at most `size` apart, with chords within `sag` of the curve that `onto`
/// projects to. The `marked` points stay, and so do corners; these are judged over at least `blur`.
pub fn resample_loop(
    points: &[Vec3],
    marked: &[bool],
    blur: f64,
    size: f64,
    sag: f64,
    onto: &dyn Fn(Vec3) -> Vec3,
) -> Vec<Vec3> {
    let count = points.len();
    let turn = |k: usize| {
        let away = |step: usize| {
            (1..count)
                .map(|d| points[(k + d * step) % count] - points[k])
                .find(|arm| arm.norm() > blur)
                .unwrap_or_default()
        };
        (-away(count - 1)).angle(&away(1))
    };
    let turns: Vec<f64> = (0..count).map(turn).collect();
    let sharpest_near = |k: usize| {
        let near = |step: usize| {
            (1..count)
                .map(move |d| (k + d * step) % count)
                .take_while(move |&j| (points[j] - points[k]).norm() <= blur)
        };
        near(1).chain(near(count - 1)).all(|j| !marked[j] && (turns[j], j) < (turns[k], k))
    };
    let mut corners: Vec<usize> =
        (0..count).filter(|&k| marked[k] || (turns[k] > 0.35 && sharpest_near(k))).collect();
    if corners.is_empty() {
        corners.push(0);
    }
    corners.push(corners[0] + count);
    let mut resampled = Vec::new();
    for pair in corners.windows(2) {
        let side: Vec<Vec3> = (pair[0]..=pair[1]).map(|k| points[k % count]).collect();
        let along = cumulative(side.windows(2).map(|pair| (pair[1] - pair[0]).norm()));
        let length = along[along.len() - 1];
        let at = |distance: f64| {
            let (k, t) = locate(&along, distance);
            if distance == 0.0 || distance == length {
                side[k].lerp(&side[k + 1], t)
            } else {
                onto(side[k].lerp(&side[k + 1], t))
            }
        };
        let probes: Vec<f64> = spaced(0.0, length, (length / size).ceil().max(8.0) as usize).collect();
        let needs = probes.windows(2).map(|pair| {
            let bow = distance_to_segment(&at((pair[0] + pair[1]) / 2.0), &at(pair[0]), &at(pair[1]));
            // A chord's sag is an eighth of its length times its turn; no chord may turn more than 0.4.
            ((pair[1] - pair[0]) / size).max((bow / sag).sqrt()).max(8.0 * bow / (pair[1] - pair[0]) / 0.4)
        });
        let totals = cumulative(needs);
        let pieces =
            (totals[totals.len() - 1] - 1e-6).ceil().max(if corners.len() > 3 { 1.0 } else { 3.0 }) as usize;
        resampled.extend(
            spaced(0.0, totals[totals.len() - 1], pieces)
                .take(pieces)
                .map(|share| at(interpolate(&totals, &probes, share))),
        );
    }
    resampled
}
