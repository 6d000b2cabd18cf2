//! Length, area and extent of a contour.

use super::{Contour, Coordinates};
use crate::geometry::bounds::Bounds;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, cumulative, locate, polygon, quadrature, root_between};
use crate::parallel;

/// Of a contour's size: the rounding of typed coordinates, which moves the area by about 1e-12.
const PLANAR: f64 = 1e-6;
/// Of the same. Points that are no wider than this fix no plane, and any will do.
const COLLINEAR: f64 = 1e-12;
/// Crossings are looked for on chords within this share of the size, and at most so many to an arc.
const CROSSING_TOLERANCE: f64 = 1e-7;
const MOST_CHORDS: f64 = 64.0;

/// What a contour is as a plane figure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Figure {
    /// Closed, planar and simple, with this area.
    Encloses(f64),
    /// The arcs that start at these two points cross.
    Crosses(usize, usize),
    Open,
    NotPlanar,
}

impl<V: Coordinates> Contour<V> {
    pub fn length(&self) -> f64 {
        parallel::each(&self.arcs, |arc| arc.length()).iter().sum()
    }

    /// The parameter that lies `distance` along the curve. A closed one goes round again, and an open one
    /// stops.
    pub fn parameter_at(&self, distance: f64) -> f64 {
        let lengths = cumulative(self.arcs.iter().map(|arc| arc.length()));
        let total = lengths[self.arcs.len()];
        // The whole length, however it was summed, is the end and not the start again.
        let goes_round = self.closed && !(0.0..=total * (1.0 + NEGLIGIBLE)).contains(&distance);
        let distance = if goes_round { distance.rem_euclid(total) } else { distance.clamp(0.0, total) };
        let (index, _) = locate(&lengths, distance);
        index as f64 + root_between(0.0, 1.0, |t| self.arcs[index].length_to(t) - (distance - lengths[index]))
    }

    /// The least and greatest value of one coordinate along the curve.
    pub fn range(&self, axis: usize) -> (f64, f64) {
        let ranges = self.arcs.iter().map(|arc| arc.range(axis));
        ranges.fold((f64::INFINITY, f64::NEG_INFINITY), |all, one| (all.0.min(one.0), all.1.max(one.1)))
    }

    pub fn figure(&self) -> Figure {
        let Some(flat) = self.in_its_plane() else { return Figure::NotPlanar };
        match flat.crossing_in_plan() {
            Some((first, second)) => Figure::Crosses(first, second),
            None if self.closed => Figure::Encloses(flat.signed_plan_area().abs()),
            None => Figure::Open,
        }
    }

    /// The contour in the coordinates of its own plane, if its points keep to one.
    pub fn in_its_plane(&self) -> Option<Contour<Vec3>> {
        let origin = &self.arcs[0].points[0];
        let offsets = || self.knots().map(|point| point.minus(origin));
        let longest =
            |vectors: &mut dyn Iterator<Item = V>| vectors.max_by(|a, b| a.inner(a).total_cmp(&b.inner(b)));
        let span = longest(&mut offsets())?;
        let first = span.direction();
        let width = longest(&mut offsets().map(|offset| offset.across(&first)))?;
        let second =
            if width.length() > COLLINEAR * span.length() { width.direction() } else { width.scaled(0.0) };
        let planar =
            offsets().all(|offset| offset.across(&first).across(&second).length() <= PLANAR * span.length());
        planar.then(|| {
            self.map(|point| {
                let offset = point.minus(origin);
                Vec3::new(offset.inner(&first), offset.inner(&second), 0.0)
            })
        })
    }
}

impl Contour<Vec3> {
    pub fn bounds(&self) -> Bounds {
        let ranges = [0, 1, 2].map(|axis| self.range(axis));
        Bounds { min: ranges.map(|range| range.0).into(), max: ranges.map(|range| range.1).into() }
    }

    /// The area enclosed as seen from above, by Green's theorem; positive if the contour runs anticlockwise.
    pub fn signed_plan_area(&self) -> f64 {
        let origin = self.arcs[0].points[0];
        self.arcs.iter().map(|arc| swept_plan_area(arc, origin, 0.0, 1.0)).sum()
    }

    /// The area between the curve and its chord from parameter `from` to `to`, both on one arc, as seen
    /// from above. It is positive where the curve lies to the right of the chord.
    pub fn bulge(&self, from: f64, to: f64) -> f64 {
        let (arc, start) = self.arc_at(from);
        swept_plan_area(arc, arc.point(start), start, start + to - from)
    }

    /// Whether the true curve goes round `point` as seen from above, by the even-odd rule.
    pub fn encloses(&self, point: Vec2) -> bool {
        let crossings = |arc: &super::Bezier| {
            let ends: Vec<f64> = [0.0].into_iter().chain(arc.turning_points(1)).chain([1.0]).collect();
            let passes = |pair: &&[f64]| (arc.point(pair[0]).y > point.y) != (arc.point(pair[1]).y > point.y);
            ends.windows(2)
                .filter(passes)
                .filter(|pair| {
                    arc.point(root_between(pair[0], pair[1], |t| arc.point(t).y - point.y)).x < point.x
                })
                .count()
        };
        self.arcs.iter().map(crossings).sum::<usize>() % 2 == 1
    }

    /// Two arcs that cross as seen from above.
    pub fn crossing_in_plan(&self) -> Option<(usize, usize)> {
        let tolerance = CROSSING_TOLERANCE * Bounds::of(self.knots().copied()).diagonal();
        let (mut points, mut owners): (Vec<Vec2>, Vec<usize>) = Default::default();
        for (index, arc) in self.arcs.iter().enumerate() {
            let steps = arc.steps_within(tolerance).min(MOST_CHORDS);
            points.extend((0..steps as usize).map(|k| arc.point(k as f64 / steps).xy()));
            owners.resize(points.len(), index);
        }
        if !self.closed {
            points.push(self.point(self.arcs.len() as f64).xy());
        }
        polygon::self_crossing(&points, self.closed).map(|(a, b)| (owners[a], owners[b]))
    }
}

fn swept_plan_area(arc: &super::Bezier, origin: Vec3, from: f64, to: f64) -> f64 {
    let local = arc.map(|point| point - origin);
    quadrature::gauss(from, to, &|t| local.point(t).xy().perp(&local.velocity(t).xy())) / 2.0
}
