//! Plane cuts through a surface, chained into whole polylines.
//!
//! The facets are cut first, as in marching triangles. On a sheet each point is then moved to the true cut by
//! a search in the parameters, and the stretches between are halved until they keep within the tolerance.
//!
//! A vertex on the plane is a point of the cut, and an edge on the plane is part of it. Where the plane
//! lies in a flat, the cut is the flat's outline.

mod trace;

pub use trace::ExactSurface;

use super::bounds::Bounds;
use super::chain::{self, Chain};
use super::mesh::{Facets, Part};
use super::polyline::Polyline;
use super::{Axis, Vec2, Vec3, polygon};
use crate::geometry::error::{GeometryError, Result};
use crate::{limits, parallel};
use rayon::prelude::*;
use std::collections::HashMap;
use trace::{Plane, Traced};

/// So many parts of a mesh are cut together, and so each may take that share of the limit.
const PARTS_AT_ONCE: usize = 8;

pub struct Section {
    pub axis: Axis,
    pub level: f64,
    pub lines: Vec<Polyline>,
    pub length: f64,
    /// Within the closed lines, less the holes that they leave in each other.
    pub area: Option<f64>,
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
        let traced: Vec<Traced> =
            chained(segments).iter().map(|chain| plane.trace(chain, rounding)).collect();
        let area = enclosed_area(&traced, &plane);
        Section {
            axis,
            level,
            length: traced.iter().map(|own| own.length).sum(),
            area,
            lines: traced.into_iter().map(|own| own.line).collect(),
        }
    };
    Ok(segments.into_par_iter().zip(levels).map(section).collect())
}

/// By the even-odd rule: a ring within an odd number of others is a hole.
fn enclosed_area(traced: &[Traced], plane: &Plane) -> Option<f64> {
    struct Ring {
        corners: Vec<Vec2>,
        bounds: Bounds,
        area: f64,
    }
    let rings = traced.iter().filter(|own| own.line.closed).map(|own| Ring {
        corners: own.line.vertices.iter().map(|point| plane.flat(point)).collect(),
        bounds: Bounds::of(own.line.vertices.iter().copied()),
        area: own.area.abs(),
    });
    let rings: Vec<Ring> = rings.collect();
    let signed = rings.iter().map(|ring| {
        let larger =
            rings.iter().filter(|other| other.area > ring.area && other.bounds.overlaps(&ring.bounds));
        let around = larger
            .filter(|other| polygon::contains(&other.corners, (ring.corners[0] + ring.corners[1]) / 2.0));
        if around.count() % 2 == 0 { ring.area } else { -ring.area }
    });
    (!rings.is_empty()).then(|| signed.sum())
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::sheet::{Sheet, tessellate};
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
