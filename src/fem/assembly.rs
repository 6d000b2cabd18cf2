//! Elements while they are being laid, before neighbours share their nodes.

use super::elements::{Elements, Family, Region};
use crate::geometry::mesh::coincident;
use crate::geometry::{Vec3, polygon};
use std::collections::HashMap;

/// Copies of one node differ by rounding alone, and distinct nodes by far more than this share of the whole.
const WELD_SHARE: f64 = 1e-9;
/// A cell is split along its second diagonal only if that is clearly the shorter, so that rounding does not
/// decide it for a square.
const SHORTER_DIAGONAL: f64 = 0.98;

pub struct Assembly {
    pub family: Family,
    /// In the order of their first use.
    nodes: Vec<Vec3>,
    /// The nodes that others may be copies of, ascending.
    exposed: Vec<usize>,
    connectivity: Vec<usize>,
    regions: Vec<Region>,
}

/// A column and a row of a lattice.
type Site = (usize, usize);

impl Assembly {
    pub fn new(family: Family) -> Self {
        let (nodes, exposed, connectivity, regions) = Default::default();
        Self { family, nodes, exposed, connectivity, regions }
    }

    fn add_node(&mut self, point: Vec3, is_exposed: bool) -> usize {
        self.exposed.extend(is_exposed.then_some(self.nodes.len()));
        self.nodes.push(point);
        self.nodes.len() - 1
    }

    /// Adds an element by the positions of its corners and mid-sides; a linear one ignores the latter.
    pub fn push(&mut self, corners: &[Vec3], middles: &[Vec3], region: Region) {
        for &point in corners.iter().chain(middles).take(self.family.nodes()) {
            let node = self.add_node(point, true);
            self.connectivity.push(node);
        }
        self.regions.push(region);
    }

    pub fn append(&mut self, other: Self) {
        let first = self.nodes.len();
        self.nodes.extend(other.nodes);
        self.exposed.extend(other.exposed.iter().map(|node| first + node));
        self.connectivity.extend(other.connectivity.iter().map(|node| first + node));
        self.regions.extend(other.regions);
    }

    /// Adds the cells of a lattice that has a point at each corner, mid-side and centre, if they `exist`
    /// at the indices of their centre.
    pub fn push_lattice(
        &mut self,
        columns: &[Vec<Vec3>],
        region: Region,
        exist: &dyn Fn(usize, usize) -> bool,
    ) {
        let (last_column, last_row) = (columns.len() - 1, columns[0].len() - 1);
        debug_assert!(last_column % 2 == 0 && last_row % 2 == 0, "a cell takes two steps each way");
        let mut numbers = vec![vec![None; last_row + 1]; last_column + 1];
        let cells = (0..last_row).step_by(2).flat_map(|j| (0..last_column).step_by(2).map(move |i| (i, j)));
        for (i, j) in cells.filter(|&(i, j)| exist(i + 1, j + 1)) {
            for corners in self.split(columns, [(i, j), (i + 2, j), (i + 2, j + 2), (i, j + 2)]) {
                let middles = polygon::sides(&corners).map(|(p, q)| ((p.0 + q.0) / 2, (p.1 + q.1) / 2));
                for (i, j) in corners.iter().copied().chain(middles).take(self.family.nodes()) {
                    let on_rim = i == 0 || j == 0 || i == last_column || j == last_row;
                    let node = *numbers[i][j].get_or_insert_with(|| self.add_node(columns[i][j], on_rim));
                    self.connectivity.push(node);
                }
                self.regions.push(region);
            }
        }
    }

    /// The corners of the one or two elements of a cell.
    fn split(&self, columns: &[Vec<Vec3>], cell: [Site; 4]) -> Vec<Vec<Site>> {
        if self.family.corners() == 4 {
            return vec![cell.into()];
        }
        let [a, b, c, d] = cell.map(|(i, j)| columns[i][j]);
        let first = usize::from((b - d).norm() < SHORTER_DIAGONAL * (a - c).norm());
        [first, first + 2].map(|k| (k..k + 3).map(|corner| cell[corner % 4]).collect()).into()
    }

    /// Makes one node of the copies that neighbouring elements were laid with.
    pub fn welded(self) -> Elements {
        // Most copies are exact, and a hash table finds those faster than a tree.
        let (mut originals, mut seen) = ((0..self.nodes.len()).collect::<Vec<_>>(), HashMap::new());
        for &node in &self.exposed {
            originals[node] = *seen.entry(self.nodes[node].map(f64::to_bits)).or_insert(node);
        }
        let distinct: Vec<usize> =
            self.exposed.iter().copied().filter(|&node| originals[node] == node).collect();
        let points: Vec<Vec3> = distinct.iter().map(|&node| self.nodes[node]).collect();
        for (&node, first) in distinct.iter().zip(coincident(&points, WELD_SHARE)) {
            originals[node] = distinct[first];
        }
        let (mut numbers, mut nodes) = (Vec::with_capacity(originals.len()), Vec::new());
        for (node, &original) in originals.iter().enumerate() {
            numbers.push(if original == node { nodes.len() } else { numbers[original] });
            nodes.extend((original == node).then_some(self.nodes[node]));
        }
        let connectivity = self.connectivity.iter().map(|&node| numbers[node]).collect();
        Elements { family: self.family, nodes, connectivity, regions: self.regions }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_lattices_share_the_nodes_of_their_common_side() {
        for (family, nodes, count) in
            [(Family::Quad4, 6, 2), (Family::Quad8, 13, 2), (Family::Tri3, 6, 4), (Family::Tri6, 15, 4)]
        {
            let mut assembly = Assembly::new(family);
            for start in [0.0, 2.0 + 1e-12] {
                let columns: Vec<Vec<Vec3>> = (0..3)
                    .map(|i| (0..3).map(|j| Vec3::new(start + f64::from(i), f64::from(j), 0.0)).collect())
                    .collect();
                assembly.push_lattice(&columns, Region::Wall, &|_, _| true);
            }
            let elements = assembly.welded();
            assert_eq!(
                (elements.nodes.len(), elements.each().len(), elements.borders().free.len()),
                (nodes, count, 6)
            );
            for element in elements.each().filter(|_| family.is_quadratic()) {
                let (corners, middles) = element.split_at(family.corners());
                let sides =
                    polygon::sides(corners).map(|(a, b)| (elements.nodes[a] + elements.nodes[b]) / 2.0);
                assert!(
                    sides.zip(middles).all(|(middle, &node)| (middle - elements.nodes[node]).norm() < 1e-9)
                );
            }
        }
    }
}
