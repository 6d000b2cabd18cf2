//! Plane cuts through a surface, chained into whole polylines.
//!
//! The facets are cut first, as in marching triangles. On a sheet each point is then moved to the true cut by a
//! search in the parameters, and the stretches between are halved until they keep within the tolerance.
//!
//! A vertex on the plane is a point of the cut, and an edge on the plane is part of it. Where the plane
//! lies in a flat, the cut is the flat's outline.

use super::bounds::Bounds;
use super::chain::{self, Chain};
use super::mesh::{Facets, Part};
use super::polyline::{Polyline, simplified};
use super::sheet::Sheet;
use super::{Axis, Vec2, Vec3, distance_to_segment, polygon, root_between};
use crate::geometry::error::{GeometryError, Result};
use crate::{limits, parallel};
use rayon::prelude::*;
use std::collections::HashMap;

/// So many parts of a mesh are cut together, and so each may take that share of the limit.
const PARTS_AT_ONCE: usize = 8;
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

pub struct Section {
    pub axis: Axis,
    pub level: f64,
    pub lines: Vec<Polyline>,
    pub length: f64,
    /// Within the closed lines, less the holes that they leave in each other.
    pub area: Option<f64>,
}

/// The true surface behind a mesh, and the parameters of the mesh's first vertices on it.
pub struct ExactSurface<'a> {
    pub sheet: &'a dyn Sheet,
    pub parameters: &'a [Vec2],
    pub tolerance: f64,
}

/// The edge that a point of the cut lies on, by its vertices; a vertex is itself twice.
type Key = (usize, usize);

#[derive(Clone, Copy)]
struct Segment {
    ends: [(Key, Vec3); 2],
    in_flat: bool,
}

/// A section at each of the ascending `levels`. Vertices within `rounding` of a plane lie on it.
pub fn cut(
    facets: &dyn Facets,
    exact: Option<&ExactSurface>,
    axis: Axis,
    levels: &[f64],
    rounding: f64,
) -> Result<Vec<Section>> {
    let (mut segments, mut count) = (vec![Vec::new(); levels.len()], 0);
    for batch in (0..facets.part_count()).collect::<Vec<_>>().chunks(PARTS_AT_ONCE) {
        let found =
            parallel::each(batch, |&index| segments_in(&facets.part(index), axis.index(), levels, rounding));
        let found = found.into_iter().collect::<Result<Vec<_>>>()?;
        count += found.iter().map(Vec::len).sum::<usize>();
        limits::SECTION_SEGMENTS.admit(count as f64).map_err(GeometryError::TooManySections)?;
        found.into_iter().flatten().for_each(|(level, segment)| segments[level].push(segment));
    }
    let section = |(segments, &level): (Vec<Segment>, &f64)| {
        let plane = Plane { axis: axis.index(), level, exact };
        let traced: Vec<(Polyline, f64, f64)> =
            chained(segments).into_iter().map(|chain| plane.trace(&chain, rounding)).collect();
        let rings: Vec<(Vec<Vec2>, Bounds, f64)> = traced
            .iter()
            .filter(|line| line.0.closed)
            .map(|line| {
                (
                    line.0.vertices.iter().map(|point| plane.flat(point)).collect(),
                    Bounds::of(line.0.vertices.iter().copied()),
                    line.2.abs(),
                )
            })
            .collect();
        let signed = |(ring, bounds, area): &(Vec<Vec2>, Bounds, f64)| {
            let around = rings.iter().filter(|other| {
                other.2 > *area
                    && other.1.overlaps(bounds)
                    && polygon::contains(&other.0, (ring[0] + ring[1]) / 2.0)
            });
            if around.count() % 2 == 0 { *area } else { -area }
        };
        let area = (!rings.is_empty()).then(|| rings.iter().map(signed).sum());
        Section {
            axis,
            level,
            length: traced.iter().map(|line| line.1).sum(),
            area,
            lines: traced.into_iter().map(|line| line.0).collect(),
        }
    };
    Ok(segments.into_par_iter().zip(levels).map(section).collect())
}

fn segments_in(part: &Part, axis: usize, levels: &[f64], rounding: f64) -> Result<Vec<(usize, Segment)>> {
    let mut segments = Vec::new();
    for (corners, face) in part.mesh.triangles.iter().zip(part.mesh.faces()) {
        let (numbers, along) =
            (corners.map(|corner| part.numbers[corner]), Vec3::from(face.map(|corner| corner[axis])));
        let first = levels.partition_point(|&level| level < along.min() - rounding);
        for (index, level) in
            levels.iter().enumerate().skip(first).take_while(|(_, level)| **level <= along.max() + rounding)
        {
            limits::SECTION_SEGMENTS
                .admit(PARTS_AT_ONCE as f64 * segments.len() as f64)
                .map_err(GeometryError::TooManySections)?;
            let heights =
                along.map(|value| if (value - level).abs() <= rounding { 0.0 } else { value - level });
            let on_plane = (0..3).filter(|&k| heights[k] == 0.0).map(|k| ((numbers[k], numbers[k]), face[k]));
            let crossings =
                polygon::sides(&[0, 1, 2]).filter(|&(a, b)| heights[a] * heights[b] < 0.0).map(|(a, b)| {
                    let (a, b) = if numbers[a] < numbers[b] { (a, b) } else { (b, a) };
                    ((numbers[a], numbers[b]), face[a].lerp(&face[b], heights[a] / (heights[a] - heights[b])))
                });
            let points: Vec<(Key, Vec3)> = on_plane.chain(crossings).collect();
            let sides = polygon::sides(&points).take(if points.len() == 3 { 3 } else { points.len() / 2 });
            segments.extend(sides.map(|(a, b)| {
                (index, Segment { ends: if a.0 < b.0 { [a, b] } else { [b, a] }, in_flat: points.len() == 3 })
            }));
        }
    }
    Ok(segments)
}

/// Paths through the segments. At a junction a path keeps the straightest way.
fn chained(mut segments: Vec<Segment>) -> Vec<Chain<(Key, Vec3)>> {
    let keys = |segment: &Segment| (segment.ends[0].0, segment.ends[1].0);
    segments.sort_by_key(keys);
    // An edge between two triangles that both lie in the plane is inside a flat, and no part of its outline.
    let outline = segments
        .chunk_by(|a, b| keys(a) == keys(b))
        .filter(|same| same.len() == 1 || !same.iter().all(|segment| segment.in_flat))
        .map(|same| &same[0]);
    let points: HashMap<Key, Vec3> = outline.clone().flat_map(|segment| segment.ends).collect();
    let straightest = |path: &[Key], onward: &[Key]| {
        let [before, at] = [2, 1].map(|back| points[&path[path.len().saturating_sub(back)]]);
        let straightness = |&k: &usize| (points[&onward[k]] - at).normalize().dot(&(at - before));
        (0..onward.len()).max_by(|a, b| straightness(a).total_cmp(&straightness(b))).unwrap_or(0)
    };
    let placed = |Chain { vertices, closed }: Chain<Key>| Chain {
        vertices: vertices.into_iter().map(|key| (key, points[&key])).collect(),
        closed,
    };
    chain::undirected(outline.map(keys), &straightest).into_iter().map(placed).collect()
}

struct Plane<'a> {
    axis: usize,
    level: f64,
    exact: Option<&'a ExactSurface<'a>>,
}

/// A point of the cut, with its parameters if it lies on the true surface.
type Station = (Vec3, Option<Vec2>);

impl Plane<'_> {
    fn flat(&self, point: &Vec3) -> Vec2 {
        Vec2::new(point[(self.axis + 1) % 3], point[(self.axis + 2) % 3])
    }

    /// The polyline, its true length and its signed area.
    fn trace(&self, chain: &Chain<(Key, Vec3)>, rounding: f64) -> (Polyline, f64, f64) {
        let (path, closed) = (&chain.vertices, chain.closed);
        let stations: Vec<Station> = path
            .iter()
            .chain(path.first().filter(|_| closed))
            .map(|&(key, point)| self.on_surface(key).unwrap_or((point, None)))
            .collect();
        let (mut points, mut surplus) = (vec![stations[0].0], (0.0, 0.0));
        stations.windows(2).for_each(|pair| self.follow(pair[0], pair[1], 0, &mut points, &mut surplus));
        points.iter_mut().for_each(|point| point[self.axis] = self.level);
        let length = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum::<f64>() + surplus.0;
        let area = polygon::signed_area(&points.iter().map(|point| self.flat(point)).collect::<Vec<_>>())
            + surplus.1;
        let mut vertices: Vec<Vec3> =
            simplified(&points, self.exact.map_or(rounding, |exact| exact.tolerance / THINNING_SHARE))
                .into_iter()
                .map(|k| points[k])
                .collect();
        let closed = closed && vertices.len() > 3;
        vertices.truncate(vertices.len() - usize::from(closed));
        (Polyline { vertices, closed }, length, area)
    }

    /// Where the true surface meets the plane between two pairs of parameters, if it does.
    fn meet(&self, from: Vec2, to: Vec2) -> Option<Station> {
        let sheet = self.exact?.sheet;
        let point = |t: f64| sheet.point(from.lerp(&to, t).x, from.lerp(&to, t).y);
        let height = |t: f64| point(t)[self.axis] - self.level;
        let t = (height(0.0) * height(1.0) <= 0.0).then(|| root_between(0.0, 1.0, height))?;
        sheet.covers(from.lerp(&to, t).x, from.lerp(&to, t).y).then(|| (point(t), Some(from.lerp(&to, t))))
    }

    /// `b` written so that the short way from `a` leads to it: across the seam, or straight from a pole.
    fn beside(&self, mut a: Vec2, mut b: Vec2) -> [Vec2; 2] {
        if self.exact.is_some_and(|exact| exact.sheet.wraps()) {
            (a.x, b.x) = (if a.x.is_nan() { b.x } else { a.x }, if b.x.is_nan() { a.x } else { b.x });
            b.x -= ((b.x - a.x) / std::f64::consts::TAU).round() * std::f64::consts::TAU;
        }
        [a, b]
    }

    fn on_surface(&self, (a, b): Key) -> Option<Station> {
        let exact = self.exact?;
        let [from, to] = self.beside(*exact.parameters.get(a)?, *exact.parameters.get(b)?);
        if a == b {
            Some((exact.sheet.point(if from.x.is_nan() { 0.0 } else { from.x }, from.y), Some(from)))
        } else {
            self.meet(from, to)
        }
    }

    /// Adds points up to `to`, and what the true curve has in length and area beyond their chords.
    fn follow(
        &self,
        from: Station,
        to: Station,
        depth: u32,
        points: &mut Vec<Vec3>,
        surplus: &mut (f64, f64),
    ) {
        let middle = self.exact.zip(from.1.zip(to.1)).and_then(|(exact, (a, b))| {
            let [a, b] = self.beside(a, b);
            let centre = (a + b) / 2.0;
            let at_centre = exact.sheet.point(centre.x, centre.y);
            if (at_centre[self.axis] - self.level).abs() < ON_PLANE * exact.tolerance {
                return Some((at_centre, Some(centre)));
            }
            // The parameters' own scales are arbitrary, so the search goes along each in turn.
            let [us, vs] = exact.sheet.domain();
            let inside = |at: Vec2| {
                Vec2::new(
                    if exact.sheet.wraps() { at.x } else { at.x.clamp(us[0], us[1]) },
                    at.y.clamp(vs[0], vs[1]),
                )
            };
            let ways = SEARCH_REACHES.into_iter().flat_map(|reach| {
                [0, 1].map(|k| Vec2::ith(k, reach * ((b - a)[k].abs() + LEAST_REACH * (b - a).amax())))
            });
            let found = ways.filter_map(|way| self.meet(inside(centre - way), inside(centre + way)));
            found.into_iter().find(|station| {
                (station.0 - (from.0 + to.0) / 2.0).norm() < FARTHEST_MIDDLE * (to.0 - from.0).norm()
            })
        });
        match (middle, self.exact) {
            (Some(middle), Some(exact))
                if depth < MOST_HALVINGS
                    && distance_to_segment(&middle.0, &from.0, &to.0) > exact.tolerance / HALVING_SHARE =>
            {
                self.follow(from, middle, depth + 1, points, surplus);
                self.follow(middle, to, depth + 1, points, surplus);
            }
            (Some(middle), _) => {
                // A short stretch is a parabola, here through a point `share` of the way along its chord.
                let (chord, arm) = (self.flat(&(to.0 - from.0)), self.flat(&(middle.0 - from.0)));
                let share = arm.dot(&chord) / chord.norm_squared();
                let sag = arm.perp(&chord) / chord.norm() / (4.0 * share * (1.0 - share));
                if sag.is_finite() {
                    *surplus = (
                        surplus.0 + 8.0 / 3.0 * sag * sag / chord.norm(),
                        surplus.1 + 2.0 / 3.0 * sag * chord.norm(),
                    );
                }
                points.push(to.0);
            }
            (None, _) => points.push(to.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::sheet::tessellate;
    use crate::testing::{dome, near, rectangle, revolved};
    use std::f64::consts::{PI, TAU};

    fn cut_sheet(sheet: &dyn Sheet, axis: Axis, level: f64) -> Section {
        let (mesh, parameters) = tessellate(sheet, 1e-3).unwrap();
        cut(
            &mesh,
            Some(&ExactSurface { sheet, parameters: &parameters, tolerance: 1e-3 }),
            axis,
            &[level],
            1e-11,
        )
        .unwrap()
        .remove(0)
    }

    #[test]
    fn cuts_through_a_dome_have_the_true_length_and_area() {
        let level = cut_sheet(&dome(PI / 2.0), Axis::Z, 0.6);
        near(level.length, TAU * 0.8, 2e-6);
        near(level.area.unwrap(), PI * 0.64, 2e-6);
        let upright = cut_sheet(&dome(PI / 2.0), Axis::X, 0.6);
        near(upright.length, PI * 0.8, 2e-5);
        assert!(
            upright.area.is_none()
                && upright.lines[0].vertices.iter().all(|point| (point.norm() - 1.0).abs() < 1e-7)
        );
    }

    #[test]
    fn a_ring_within_another_is_a_hole() {
        let ridge = cut_sheet(&revolved(&[(1.0, 0.0), (2.0, 1.0), (3.0, 0.0)], &[1]), Axis::Z, 0.5);
        near(ridge.area.unwrap(), PI * (2.5 * 2.5 - 1.5 * 1.5), 1e-5);
    }

    #[test]
    fn a_cut_in_a_flat_is_its_outline() {
        let flat = cut(&rectangle(3.0, 2.0, [4, 4]), None, Axis::Z, &[0.0], 1e-11).unwrap().remove(0);
        assert_eq!((flat.length, flat.area, flat.lines[0].vertices.len()), (10.0, Some(6.0), 4));
    }
}
