//! A patch that is cut to an outline, with holes.

use super::{Carrier, Face, key, regions};
use crate::geometry::polyline::distances_along;
use crate::geometry::spline::{Knots, Patch, Spline, clamped_slopes, control_points};
use crate::geometry::{Vec2, Vec3, largest, slope_weights};

/// A point of a border.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    /// Its parameters on the patch.
    pub at: Vec2,
    pub point: Vec3,
    /// Whether one edge ends here and the next begins.
    pub is_corner: bool,
}

pub struct Trimmed {
    pub patch: Patch,
    /// Each has the face on its left, and at least two corners.
    pub loops: Vec<Vec<Spot>>,
}

/// The stretches from corner to corner.
fn stretches(spots: &[Spot]) -> Vec<Vec<Spot>> {
    let corners: Vec<usize> = (0..spots.len()).filter(|&k| spots[k].is_corner).collect();
    let stretch = |(from, to): (usize, usize)| {
        (from..=if to > from { to } else { to + spots.len() }).map(|k| spots[k % spots.len()]).collect()
    };
    crate::geometry::polygon::sides(&corners).map(stretch).collect()
}

/// The spline through some spots once they are `moved`. It is the same in either sense, and on the same knots
/// however they are moved.
fn edge(spots: &[Spot], moved: &dyn Fn(&Spot) -> Vec3) -> Spline {
    let last = spots.len() - 1;
    if key(&spots[0].point) > key(&spots[last].point) {
        return edge(&spots.iter().rev().copied().collect::<Vec<_>>(), moved).reversed();
    }
    let points: Vec<Vec3> = spots.iter().map(moved).collect();
    if last == 1 {
        return Spline::line(points[0], points[1]);
    }
    let sites = distances_along(&spots.iter().map(|spot| spot.point).collect::<Vec<_>>());
    let slope = |first: usize, at: usize| -> Vec3 {
        let weights = slope_weights(&sites[first..first + 3], at);
        (0..3).map(|k| (points[first + k] - points[first + at]) * weights[k]).sum()
    };
    let slopes = clamped_slopes(&sites, &points, [slope(0, 0), slope(last - 2, 2)]);
    Spline { knots: Knots::cubic(&sites, 1), points: control_points(&sites, &points, &slopes) }
}

impl Trimmed {
    /// One for each separate part.
    pub fn faces(&self) -> Vec<Face> {
        self.layer(&self.patch, &|spot| spot.point)
    }

    fn layer(&self, patch: &Patch, moved: &dyn Fn(&Spot) -> Vec3) -> Vec<Face> {
        let plans: Vec<Vec<Vec2>> =
            self.loops.iter().map(|own| own.iter().map(|spot| spot.at).collect()).collect();
        let edges = |&k: &usize| stretches(&self.loops[k]).iter().map(|own| edge(own, moved)).collect();
        let face = |own: Vec<usize>| Face {
            carrier: Carrier::Patch(patch.clone()),
            loops: own.iter().map(edges).collect(),
        };
        regions(&plans).into_iter().map(face).collect()
    }

    /// The faces of the solid that reaches half of `thickness` to each side.
    pub fn thickened(&self, thickness: f64) -> Vec<Face> {
        let normals = self.patch.normals();
        let [outer, inner] = [0.5, -0.5].map(|share| {
            let patch = self.patch.moved(&normals, share * thickness);
            self.layer(&patch, &|Spot { at, point, .. }| {
                point + patch.point(at.x, at.y) - self.patch.point(at.x, at.y)
            })
        });
        let pairs = inner.iter().flat_map(Face::edges).zip(outer.iter().flat_map(Face::edges));
        let walls: Vec<Face> = pairs.map(|(from, to)| Face::of_patch(Patch::ruled(from, to))).collect();
        outer.into_iter().chain(inner.into_iter().map(Face::flipped)).chain(walls).collect()
    }

    /// How far its edges lie off the patch.
    pub fn gap(&self) -> f64 {
        let of_stretch = |spots: Vec<Spot>| {
            let edge = edge(&spots, &|spot| spot.point);
            let mut sites = edge.knots.0.clone();
            sites.dedup();
            let middles = spots
                .windows(2)
                .zip(sites.windows(2))
                .map(|(pair, ends)| ((pair[0].at + pair[1].at) / 2.0, edge.point((ends[0] + ends[1]) / 2.0)));
            let all = middles.chain(spots.iter().map(|spot| (spot.at, spot.point)));
            largest(all.map(|(at, point)| {
                (point - self.patch.point(at.x, at.y)).dot(&self.patch.normal(at.x, at.y)).abs()
            }))
        };
        largest(self.loops.iter().flat_map(|own| stretches(own)).map(of_stretch))
    }
}

impl Spot {
    /// Makes corners of the spots at which a loop turns sharply, and of two more if it then has too few.
    /// Those are the same whichever way it runs, and wherever it starts.
    pub fn find_corners(spots: &mut [Self]) {
        /// In radians: 20 degrees.
        const SHARP: f64 = 0.35;
        let count = spots.len();
        for k in 0..count {
            let [before, at, after] = [count - 1, 0, 1].map(|step| spots[(k + step) % count].point);
            spots[k].is_corner |= (at - before).angle(&(after - at)) > SHARP;
        }
        if spots.iter().filter(|spot| spot.is_corner).count() < 2 {
            let by_x = |a: &usize, b: &usize| {
                spots[*a]
                    .point
                    .x
                    .total_cmp(&spots[*b].point.x)
                    .then(spots[*a].point.y.total_cmp(&spots[*b].point.y))
            };
            let ends = [(0..count).min_by(by_x), (0..count).max_by(by_x)];
            ends.into_iter().flatten().for_each(|k| spots[k].is_corner = true);
        }
    }
}
