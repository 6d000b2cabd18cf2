//! One line of a cut, moved from the facets to the true surface and measured there.

use super::Key;
use crate::geometry::chain::Chain;
use crate::geometry::polyline::{Polyline, simplified};
use crate::geometry::sheet::Sheet;
use crate::geometry::{Vec2, Vec3, distance_to_segment, polygon, root_between};
use std::f64::consts::TAU;

/// The tolerance is divided by these for dropping points, and for halving a stretch. The rest of it is left
/// for the true curve between the points that were tested.
const THINNING_SHARE: f64 = 8.0;
const HALVING_SHARE: f64 = 4.0;
/// The facets are within the tolerance already, so only a cut that grazes the surface needs more than two.
const MOST_HALVINGS: u32 = 8;
/// Of the tolerance. So near to the plane, a point needs no search, which in a flat would find nothing.
const ON_PLANE: f64 = 1e-7;
/// In lengths of the stretch: near first, so as not to land on another branch of the cut.
const SEARCH_REACHES: [f64; 2] = [0.6, 4.0];
/// Of the stretch, along a parameter that it hardly changes.
const LEAST_REACH: f64 = 0.1;
/// Of its chord. A middle that is farther from the chord's own belongs to another branch.
const FARTHEST_MIDDLE: f64 = 0.35;

/// The true surface behind a mesh, and the parameters of the mesh's first vertices on it.
pub struct ExactSurface<'a> {
    pub sheet: &'a dyn Sheet,
    pub parameters: &'a [Vec2],
    pub tolerance: f64,
}

pub(super) struct Plane<'a> {
    pub axis: usize,
    pub level: f64,
    pub exact: Option<&'a ExactSurface<'a>>,
}

/// With the measures of the true curve.
pub(super) struct Traced {
    pub line: Polyline,
    pub length: f64,
    /// Positive if it runs anticlockwise in the plane.
    pub area: f64,
}

/// A point of the cut.
#[derive(Clone, Copy)]
struct Station {
    point: Vec3,
    /// Its parameters, if it lies on the true surface.
    at: Option<Vec2>,
}

/// The points so far, and what the true curve has beyond their chords.
#[derive(Default)]
struct Path {
    points: Vec<Vec3>,
    more_length: f64,
    more_area: f64,
}

impl ExactSurface<'_> {
    fn station(&self, at: Vec2) -> Station {
        // A pole has no u, and any will do.
        Station { point: self.sheet.point(if at.x.is_nan() { 0.0 } else { at.x }, at.y), at: Some(at) }
    }

    /// `b` written so that the short way from `a` leads to it: across the seam, or straight from a pole.
    fn beside(&self, mut a: Vec2, mut b: Vec2) -> [Vec2; 2] {
        let known = |own: f64, other: f64| if own.is_nan() { other } else { own };
        (a, b) = (a.zip_map(&b, known), b.zip_map(&a, known));
        if self.sheet.wraps() {
            b.x -= ((b.x - a.x) / TAU).round() * TAU;
        }
        [a, b]
    }
}

impl Plane<'_> {
    pub fn flat(&self, point: &Vec3) -> Vec2 {
        Vec2::new(point[(self.axis + 1) % 3], point[(self.axis + 2) % 3])
    }

    pub fn trace(&self, chain: &Chain<(Key, Vec3)>, rounding: f64) -> Traced {
        let on_facets = chain.vertices.iter().chain(chain.vertices.first().filter(|_| chain.closed));
        let stations: Vec<Station> = on_facets
            .map(|&(key, point)| self.on_surface(key).unwrap_or(Station { point, at: None }))
            .collect();
        let mut path = Path { points: vec![stations[0].point], ..Path::default() };
        stations.windows(2).for_each(|pair| self.follow(pair[0], pair[1], 0, &mut path));
        let Path { mut points, more_length, more_area } = path;
        points.iter_mut().for_each(|point| point[self.axis] = self.level);
        let length = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum::<f64>() + more_length;
        let area = polygon::signed_area(&points.iter().map(|point| self.flat(point)).collect::<Vec<_>>())
            + more_area;
        let kept = simplified(&points, self.exact.map_or(rounding, |exact| exact.tolerance / THINNING_SHARE));
        let closed = chain.closed && kept.len() > 3;
        let vertices = kept[..kept.len() - usize::from(closed)].iter().map(|&k| points[k]).collect();
        Traced { line: Polyline { vertices, closed }, length, area }
    }

    /// Where the true surface meets the plane between two pairs of parameters, if it does.
    fn meet(&self, exact: &ExactSurface, from: Vec2, to: Vec2) -> Option<Station> {
        let height = |t: f64| exact.station(from.lerp(&to, t)).point[self.axis] - self.level;
        let at = from.lerp(&to, (height(0.0) * height(1.0) <= 0.0).then(|| root_between(0.0, 1.0, height))?);
        exact.sheet.covers(at.x, at.y).then(|| exact.station(at))
    }

    fn on_surface(&self, (a, b): Key) -> Option<Station> {
        let exact = self.exact?;
        let [from, to] = exact.beside(*exact.parameters.get(a)?, *exact.parameters.get(b)?);
        if from.y.is_nan() || (from.x.is_nan() && exact.sheet.is_pinched()) {
            // Only a whole pole is the same point at any u.
            None
        } else if a == b {
            Some(exact.station(from))
        } else {
            self.meet(exact, from, to)
        }
    }

    /// A point of the true cut about halfway between two.
    fn middle(&self, exact: &ExactSurface, from: Station, to: Station) -> Option<Station> {
        let [a, b] = exact.beside(from.at?, to.at?);
        let centre = (a + b) / 2.0;
        let at_centre = exact.station(centre);
        if (at_centre.point[self.axis] - self.level).abs() < ON_PLANE * exact.tolerance {
            return Some(at_centre);
        }
        // The parameters' own scales are arbitrary, so the search goes along each in turn.
        let [us, vs] = exact.sheet.domain();
        let ways = SEARCH_REACHES.into_iter().flat_map(|reach| {
            [0, 1].map(|k| Vec2::ith(k, reach * ((b - a)[k].abs() + LEAST_REACH * (b - a).amax())))
        });
        let mut found = ways.filter_map(|way| {
            let [start, end] = [centre - way, centre + way].map(|at| {
                Vec2::new(
                    if exact.sheet.wraps() { at.x } else { at.x.clamp(us[0], us[1]) },
                    at.y.clamp(vs[0], vs[1]),
                )
            });
            self.meet(exact, start, end)
        });
        found.find(|own| {
            (own.point - (from.point + to.point) / 2.0).norm()
                < FARTHEST_MIDDLE * (to.point - from.point).norm()
        })
    }

    /// Adds points up to `to`.
    fn follow(&self, from: Station, to: Station, depth: u32, path: &mut Path) {
        if let Some(exact) = self.exact
            && let Some(middle) = self.middle(exact, from, to)
        {
            if depth < MOST_HALVINGS
                && distance_to_segment(&middle.point, &from.point, &to.point)
                    > exact.tolerance / HALVING_SHARE
            {
                self.follow(from, middle, depth + 1, path);
                return self.follow(middle, to, depth + 1, path);
            }
            // A short stretch is a parabola, here through a point `share` of the way along its chord.
            let (chord, arm) = (self.flat(&(to.point - from.point)), self.flat(&(middle.point - from.point)));
            let share = arm.dot(&chord) / chord.norm_squared();
            let sag = arm.perp(&chord) / chord.norm() / (4.0 * share * (1.0 - share));
            if sag.is_finite() {
                path.more_length += 8.0 / 3.0 * sag * sag / chord.norm();
                path.more_area += 2.0 / 3.0 * sag * chord.norm();
            }
        }
        path.points.push(to.point);
    }
}
