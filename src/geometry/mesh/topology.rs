//! Which triangle lies beyond which edge.

use super::{Mesh, vector_area};
use crate::geometry::error::{GeometryError, Result};

/// In radians. It is just under the 30 degrees at which meshers commonly keep a feature edge.
pub const FOLD_ANGLE: f64 = 0.5;

/// Side `3 t + k` runs from corner `k` of triangle `t` to its next corner.
#[derive(Clone)]
pub struct Topology {
    twins: Vec<Option<usize>>,
    pub on_border: Vec<bool>,
}

pub fn next_side(side: usize) -> usize {
    side - side % 3 + (side + 1) % 3
}

impl Mesh {
    pub fn ends(&self, side: usize) -> (usize, usize) {
        let corners = self.triangles.as_flattened();
        (corners[side], corners[next_side(side)])
    }

    /// Calls `visit` with the sides that lie along each edge.
    pub fn for_each_edge(&self, mut visit: impl FnMut(&[usize])) {
        // A counting sort by the lower vertex leaves only a handful of sides to sort at each.
        let mut starts = vec![0; self.vertices.len() + 1];
        self.directed_edges().for_each(|(a, b)| starts[a.min(b)] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut sorted = vec![(0, 0); 3 * self.triangles.len()];
        for (side, (a, b)) in self.directed_edges().enumerate() {
            starts[a.min(b)] -= 1;
            sorted[starts[a.min(b)]] = (a.max(b), side);
        }
        let mut sides = Vec::new();
        for range in starts.windows(2) {
            sorted[range[0]..range[1]].sort_unstable();
            for same in sorted[range[0]..range[1]].chunk_by(|a, b| a.0 == b.0) {
                sides.clear();
                sides.extend(same.iter().map(|entry| entry.1));
                visit(&sides);
            }
        }
    }
}

impl Topology {
    /// Fails unless every edge has one triangle, or two that face the same way.
    pub fn of(mesh: &Mesh) -> Result<Self> {
        let mut topology =
            Self { twins: vec![None; 3 * mesh.triangles.len()], on_border: vec![false; mesh.vertices.len()] };
        let mut fault = None;
        mesh.for_each_edge(|sides| match *sides {
            [side] => <[usize; 2]>::from(mesh.ends(side))
                .into_iter()
                .for_each(|vertex| topology.on_border[vertex] = true),
            [a, b] if mesh.ends(a) != mesh.ends(b) => {
                (topology.twins[a], topology.twins[b]) = (Some(b), Some(a))
            }
            _ => _ = fault.get_or_insert((sides[0], sides.len())),
        });
        debug_assert!(
            topology
                .twins
                .iter()
                .enumerate()
                .all(|(side, twin)| twin.is_none_or(|twin| topology.twins[twin] == Some(side)))
        );
        let Some((side, triangles)) = fault else { return Ok(topology) };
        let (a, b) = mesh.ends(side);
        Err(GeometryError::NonManifold { triangles, at: (mesh.vertices[a] + mesh.vertices[b]) / 2.0 })
    }

    /// The same edge in the triangle beyond.
    pub fn twin(&self, side: usize) -> Option<usize> {
        self.twins[side]
    }

    /// Makes a border of the edge along a side.
    pub fn part(&mut self, mesh: &Mesh, side: usize) {
        if let Some(twin) = self.twins[side].take() {
            let (a, b) = mesh.ends(side);
            (self.twins[twin], self.on_border[a], self.on_border[b]) = (None, true, true);
        }
    }

    /// In radians, between the triangles on the two sides of an edge; 0 at a border.
    pub fn fold(&self, mesh: &Mesh, side: usize) -> f64 {
        let normal = |side: usize| vector_area(mesh.corners(side / 3));
        self.twins[side].map_or(0.0, |twin| normal(side).angle(&normal(twin)))
    }

    /// The sides at which two neighbours meet at a fold, ascending. Both sides of each such edge are listed.
    pub fn folds(&self, mesh: &Mesh) -> Vec<usize> {
        (0..self.twins.len()).filter(|&side| self.fold(mesh, side) > FOLD_ANGLE).collect()
    }

    /// The side of triangle `from` that leads into triangle `to`.
    pub fn side_between(&self, from: usize, to: usize) -> Option<usize> {
        (3 * from..3 * from + 3).find(|&side| self.twins[side].is_some_and(|twin| twin / 3 == to))
    }

    /// The sets of triangles that hang together across the sides that `joins` lets through.
    pub fn pieces(&self, joins: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let (mut seen, mut pieces) = (vec![false; self.twins.len() / 3], Vec::new());
        for first in 0..seen.len() {
            let (mut piece, mut pending) = (Vec::new(), vec![first]);
            while let Some(triangle) = pending.pop() {
                if !std::mem::replace(&mut seen[triangle], true) {
                    piece.push(triangle);
                    pending.extend(
                        (3 * triangle..3 * triangle + 3)
                            .filter(|&side| joins(side))
                            .filter_map(|side| Some(self.twins[side]? / 3)),
                    );
                }
            }
            piece.sort_unstable();
            pieces.extend(Some(piece).filter(|piece| !piece.is_empty()));
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Formula, mesh_of, rectangle};

    #[test]
    fn a_gable_falls_into_two_pieces_at_its_fold() {
        let mesh = mesh_of(&Formula(|u: f64, v| [u, v, -(u - 0.5).abs()]), [4, 3]);
        let topology = Topology::of(&mesh).unwrap();
        let folds = topology.folds(&mesh);
        assert_eq!((folds.len(), topology.on_border.iter().filter(|&&own| own).count()), (6, 14));
        assert_eq!(
            topology.pieces(|side| !folds.contains(&side)).iter().map(Vec::len).collect::<Vec<_>>(),
            [12, 12]
        );
    }

    #[test]
    fn a_fin_is_refused() {
        let mut mesh = rectangle(1.0, 1.0, [1, 1]);
        let tip = mesh.add_vertex(crate::geometry::Vec3::z());
        mesh.triangles.push([0, 3, tip]);
        assert!(matches!(Topology::of(&mesh), Err(GeometryError::NonManifold { triangles: 3, .. })));
    }
}
