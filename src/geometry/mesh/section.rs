//! Where a plane cuts a mesh.

use super::Mesh;
use crate::geometry::Vec3;
use crate::geometry::chain::{self, Chain};

/// An edge, as its vertex on or above the plane and its vertex below.
pub type CutEdge = (usize, usize);

/// How far from its first vertex to its second the plane cuts an edge.
pub fn cut_share(heights: &[f64], (above, below): CutEdge) -> f64 {
    heights[above] / (heights[above] - heights[below])
}

impl Mesh {
    pub fn cut_point(&self, heights: &[f64], edge: CutEdge) -> Vec3 {
        self.vertices[edge.0].lerp(&self.vertices[edge.1], cut_share(heights, edge))
    }

    /// For each triangle that the plane cuts, the edges by which it enters and leaves with the upper side
    /// on its left. `heights` are the vertices' above the plane; one on the plane counts as above, so every
    /// cut is a clean one.
    pub fn cuts<'a>(&'a self, heights: &'a [f64]) -> impl Iterator<Item = (usize, CutEdge, CutEdge)> {
        self.triangles.iter().enumerate().filter_map(|(index, &[a, b, c])| {
            let falls = |&(from, to): &(usize, usize)| heights[from] >= 0.0 && heights[to] < 0.0;
            Some((
                index,
                [(a, b), (b, c), (c, a)].into_iter().find(falls)?,
                [(b, a), (c, b), (a, c)].into_iter().find(falls)?,
            ))
        })
    }
}

/// Cuts joined into whole paths.
pub fn paths(cuts: impl Iterator<Item = (usize, CutEdge, CutEdge)>) -> Vec<Chain<CutEdge>> {
    chain::directed(cuts.map(|(_, enters, leaves)| (enters, leaves)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, rectangle};

    #[test]
    fn a_cut_runs_with_the_upper_side_on_its_left() {
        let mesh = rectangle(3.0, 2.0, [3, 4]);
        let heights: Vec<f64> = mesh.vertices.iter().map(|vertex| vertex.y - 0.6).collect();
        let [path] = &paths(mesh.cuts(&heights))[..] else { panic!("one path") };
        let points: Vec<Vec3> = path.vertices.iter().map(|&edge| mesh.cut_point(&heights, edge)).collect();
        points.iter().for_each(|point| near(point.y, 0.6, 1e-15));
        assert_eq!((points[0].x, points[points.len() - 1].x), (0.0, 3.0));
    }
}
