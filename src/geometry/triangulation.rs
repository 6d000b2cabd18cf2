//! Constrained Delaunay triangulation of plane regions.

use super::{Vec2, polygon};
use crate::error::{Error, Result};
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

pub type Delaunay = ConstrainedDelaunayTriangulation<Point2<f64>>;

pub fn to_spade(point: Vec2) -> Point2<f64> {
    spade::mitigate_underflow(Point2::new(point.x, point.y))
}

pub fn from_spade(point: Point2<f64>) -> Vec2 {
    Vec2::new(point.x, point.y)
}

pub fn insert(delaunay: &mut Delaunay, point: Vec2) -> Result<FixedVertexHandle> {
    delaunay.insert(to_spade(point)).map_err(|_| {
        Error::new("a point is too far away to triangulate", "check the coordinates and `units`")
    })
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
            return Err(Error::new("a border crosses itself", "check the order of its points"));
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
