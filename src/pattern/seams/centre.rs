//! Where radial seams meet.

use crate::geometry::mesh::Mesh;
use crate::geometry::sort::SortByValue;
use crate::geometry::{NEGLIGIBLE, Vec2, polygon};

/// Of the height. An opening this near to the top or the bottom is a mast head or a drain.
const NEAR_EXTREME: f64 = 0.1;
/// Of the same. A peak must clear every border by this much, or it is a ridge's end.
const STANDS_OUT: f64 = 0.02;

/// An opening at the top or the bottom; else a peak or a low point; else the middle.
pub fn of(mesh: &Mesh) -> Vec2 {
    let (bounds, loops, middle) = (mesh.bounds(), mesh.border_loops(), mesh.centroid().xy());
    let plan_of = |path: &[usize]| path.iter().map(|&vertex| mesh.vertices[vertex].xy()).collect::<Vec<_>>();
    let mut rings: Vec<(Vec<Vec2>, f64)> = loops
        .iter()
        .map(|path| {
            (
                plan_of(path),
                path.iter().map(|&vertex| mesh.vertices[vertex].z).sum::<f64>() / path.len() as f64,
            )
        })
        .collect();
    rings.sort_by_value(|(ring, _)| -polygon::signed_area(ring).abs());
    let extreme = |z: f64| (bounds.max.z - z).min(z - bounds.min.z) < NEAR_EXTREME * bounds.size().z;
    if let Some((ring, _)) =
        rings.iter().skip(1).find(|(ring, z)| extreme(*z) || polygon::contains(ring, middle))
    {
        return Some(polygon::centroid(ring)).filter(|centre| centre.sum().is_finite()).unwrap_or(middle);
    }
    let rim: Vec<f64> = loops.concat().into_iter().map(|vertex| mesh.vertices[vertex].z).collect();
    let stands_out = |z: f64| rim.iter().all(|edge| (edge - z).abs() > STANDS_OUT * bounds.size().z);
    let summit = [bounds.max.z, bounds.min.z].into_iter().find(|&z| stands_out(z)).map(|z| {
        let top: Vec<Vec2> = mesh
            .vertices
            .iter()
            .filter(|vertex| (vertex.z - z).abs() <= NEGLIGIBLE * bounds.size().z)
            .map(|vertex| vertex.xy())
            .collect();
        top.iter().sum::<Vec2>() / top.len() as f64
    });
    summit.unwrap_or(middle)
}
