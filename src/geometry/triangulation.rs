//! Constrained Delaunay triangulation of plane regions, on spade.
//!
//! Refinement is Ruppert's (1995): a thin triangle gets a point at its circumcentre, and a side that such a
//! point encroaches on is halved. It ends for angles up to about 30 degrees, and cannot mend a sharper corner
//! of a border.

use super::bounds::Bounds;
use super::mesh::Mesh;
use super::rtree::BoxTree;
use super::{Vec2, distance_to_segment, polygon};
use crate::geometry::error::{GeometryError, Result};
use spade::handles::FixedVertexHandle;
use spade::{AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation};
use std::collections::HashSet;

/// Refinement stops at so many added points, and so many for each given one. Only sharp corners reach that.
const SPARE_VERTICES: usize = 1000;
const ADDED_PER_VERTEX: usize = 4;

pub type Delaunay = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// A least angle that refinement reaches with few added points.
pub const WELL_SHAPED_DEGREES: f64 = 24.0;

/// In sides of a triangle. An inner point nearer than this to a border would make a thin triangle with it.
pub const CLEARANCE: f64 = 0.6;

pub fn to_spade(point: Vec2) -> Point2<f64> {
    spade::mitigate_underflow(Point2::new(point.x, point.y))
}

pub fn from_spade(point: Point2<f64>) -> Vec2 {
    Vec2::new(point.x, point.y)
}

pub fn insert(delaunay: &mut Delaunay, point: Vec2) -> Result<FixedVertexHandle> {
    delaunay.insert(to_spade(point)).map_err(|_| GeometryError::PointTooFar)
}

/// Anticlockwise triangles over the convex hull of `points` that have all `edges` among their sides.
pub fn constrained(
    points: &[Vec2],
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Result<Vec<[usize; 3]>> {
    let mut delaunay = Delaunay::new();
    let handles = points.iter().map(|&point| insert(&mut delaunay, point)).collect::<Result<Vec<_>>>()?;
    let mut given = vec![0; delaunay.num_vertices()];
    for (index, handle) in handles.iter().enumerate().rev() {
        given[handle.index()] = index;
    }
    for (a, b) in edges {
        if handles[a] != handles[b] && delaunay.try_add_constraint(handles[a], handles[b]).is_empty() {
            return Err(GeometryError::BorderCrosses);
        }
    }
    Ok(delaunay.inner_faces().map(|face| face.vertices().map(|vertex| given[vertex.index()])).collect())
}

/// Anticlockwise triangles that fill a simple polygon.
pub fn fill(corners: &[Vec2]) -> Result<Vec<[usize; 3]>> {
    let mut triangles = constrained(corners, (0..corners.len()).map(|k| (k, (k + 1) % corners.len())))?;
    // Inside a simple polygon, a triangle's corners come in the polygon's own order; outside, against it.
    let anticlockwise = polygon::signed_area(corners) > 0.0;
    triangles
        .retain(|&[a, b, c]| (u8::from(a < b) + u8::from(b < c) + u8::from(c < a) == 2) == anticlockwise);
    Ok(triangles)
}

/// The region within some loops, with their sides as constraints. Loops inside loops are holes.
pub struct Region {
    delaunay: Delaunay,
    outside: HashSet<usize>,
}

impl Region {
    pub fn new(loops: &[Vec<Vec2>], inner_points: impl IntoIterator<Item = Vec2>) -> Result<Self> {
        let mut delaunay = Delaunay::new();
        for corners in loops {
            let handles =
                corners.iter().map(|&point| insert(&mut delaunay, point)).collect::<Result<Vec<_>>>()?;
            for (a, b) in polygon::sides(&handles).filter(|(a, b)| a != b) {
                if delaunay.try_add_constraint(a, b).is_empty() {
                    return Err(GeometryError::BordersTooClose);
                }
            }
        }
        let mut region = Self { delaunay, outside: HashSet::new() };
        region.add(inner_points, 0.0)?;
        Ok(region)
    }

    /// Inserts `points`, then more until no angle is under `least_degrees` that the loops do not force.
    pub fn add(&mut self, points: impl IntoIterator<Item = Vec2>, least_degrees: f64) -> Result<()> {
        points.into_iter().try_for_each(|point| insert(&mut self.delaunay, point).map(|_| ()))?;
        let parameters = RefinementParameters::new()
            .with_angle_limit(AngleLimit::from_deg(least_degrees))
            .with_max_additional_vertices(if least_degrees > 0.0 {
                SPARE_VERTICES + ADDED_PER_VERTEX * self.delaunay.num_vertices()
            } else {
                0
            })
            .exclude_outer_faces(true);
        self.outside =
            self.delaunay.refine(parameters).excluded_faces.iter().map(|face| face.index()).collect();
        Ok(())
    }

    /// In the plane z = 0. Vertices keep their numbers as points are added, so some may be unused.
    pub fn mesh(&self) -> Mesh {
        let inside = self.delaunay.inner_faces().filter(|face| !self.outside.contains(&face.fix().index()));
        Mesh {
            vertices: self
                .delaunay
                .vertices()
                .map(|vertex| from_spade(vertex.position()).push(0.0))
                .collect(),
            triangles: inside.map(|face| face.vertices().map(|vertex| vertex.index())).collect(),
        }
    }
}

/// The corners of equilateral triangles with sides of `size`, within `loops` and clear of them.
pub fn lattice_within(loops: &[Vec<Vec2>], size: f64) -> Vec<Vec2> {
    let sides: Vec<(Vec2, Vec2)> = loops.iter().flat_map(|corners| polygon::sides(corners)).collect();
    let tree = BoxTree::<2>::new(sides.iter().map(|&(a, b)| Bounds::of_plan([a, b])));
    let (bounds, pitch) = (Bounds::of_plan(loops.concat()), size * 0.75f64.sqrt());
    let mut points = Vec::new();
    for row in 1..(bounds.size().y / pitch).ceil() as usize {
        let (y, stagger) = (bounds.min.y + row as f64 * pitch, bounds.min.x + (row % 2) as f64 * size / 2.0);
        let mut crossings: Vec<f64> =
            sides.iter().filter_map(|&(a, b)| polygon::crossing_at(a, b, y)).collect();
        crossings.sort_by(f64::total_cmp);
        for &[from, to] in crossings.as_chunks().0 {
            let steps = ((from - stagger) / size).ceil() as i64..=((to - stagger) / size).floor() as i64;
            points.extend(steps.map(|step| Vec2::new(stagger + step as f64 * size, y)).filter(|point| {
                tree.overlapping(&Bounds::of_plan([*point]).grown(size))
                    .all(|k| distance_to_segment(point, &sides[k].0, &sides[k].1) > CLEARANCE * size)
            }));
        }
    }
    points
}

/// Well-shaped triangles within `loops`, on `points` and as many more as it takes to meet the loops' sides.
pub fn refined(loops: &[Vec<Vec2>], points: Vec<Vec2>) -> Result<Mesh> {
    let mut region = Region::new(loops, points)?;
    region.add([], WELL_SHAPED_DEGREES)?;
    let mut mesh = region.mesh();
    mesh.compact();
    Ok(mesh)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::mesh::Facets;
    use crate::testing::{near, plan};

    #[test]
    fn a_hollow_polygon_is_filled_in_either_sense() {
        let mut corners = plan([(0.0, 0.0), (3.0, 0.0), (3.0, 3.0), (1.5, 1.0), (0.0, 3.0)]);
        for _ in 0..2 {
            near(
                fill(&corners)
                    .unwrap()
                    .iter()
                    .map(|own| polygon::signed_area(&own.map(|k| corners[k])))
                    .sum(),
                6.0,
                1e-14,
            );
            corners.reverse();
        }
    }

    #[test]
    fn refinement_keeps_the_hole_and_the_least_angle() {
        let loops = [
            plan([(0.0, 0.0), (4.0, 0.0), (4.0, 3.0), (0.0, 3.0)]),
            plan([(1.0, 1.0), (1.0, 1.1), (2.0, 1.1), (2.0, 1.0)]),
        ];
        let lattice = lattice_within(&loops, 0.1);
        // A point stands for two triangles, and none lies in the clearance along 16.2 of border.
        near(lattice.len() as f64, (11.9 - 16.2 * 0.06) / (0.433 * 0.02), 40.0);
        let figures = refined(&loops, lattice).unwrap().figures();
        near(figures.area, 11.9, 1e-11);
        assert!(figures.quality.min_angle().to_degrees() >= WELL_SHAPED_DEGREES);
    }
}
