//! The surface of a grid that has ridges, which the smooth one would round off.
//!
//! Where its faces are flat they are found exactly. Otherwise it is triangles on the nodes, with a point added
//! where a ridge passes between two: that is where the curves on its two sides meet, as in Harten's subcell
//! resolution (1989).

use super::{CORNERS, Grid, TrimmedGrid};
use crate::geometry::mesh::Mesh;
use crate::geometry::polyline::simplified;
use crate::geometry::{NEGLIGIBLE, Vec2, tin};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// A larger grid is a terrain.
const MOST_NODES: usize = 300_000;
/// A kink turns by so many times what the line does beside it.
const STANDS_OUT: f64 = 4.0;
/// Of the crease angle: a grid line crosses a hip aslant, and turns by less there.
const ASLANT: f64 = 0.7;
/// Of a step. A kink nearer than this to a node is at it.
const AT_NODE: f64 = 0.03;
/// Of the grid's shorter side, and in nodes: the shortest ridge.
const SHORTEST: (f64, usize) = (0.25, 3);
/// Of the nodes. A grid with more kinks is rough.
const MOST_KINKED: f64 = 0.4;

type Node = (usize, usize);

/// Where a grid line kinks: so far from a node towards the next along an axis, at this height.
type Kinks = HashMap<(Node, usize), (f64, f64)>;

impl TrimmedGrid {
    /// `None` if it has no ridge that folds by `angle` radians. The borders keep within `sag` of their curves.
    pub fn ridged_mesh(self: &Arc<Self>, angle: f64, sag: f64) -> Option<Mesh> {
        (self.grid.columns * self.grid.rows <= MOST_NODES).then_some(())?;
        self.planar_mesh(sag).or_else(|| {
            let kinks = Some(self.kinks(ASLANT * angle)).filter(|kinks| make_a_ridge(&self.grid, kinks))?;
            let mesh = self.grid.mesh_through(&kinks);
            let (outline, holes) = self.outlines.split_at(usize::from(self.is_bounded));
            let mut mesh = if self.outlines.is_empty() {
                mesh
            } else {
                tin::trimmed(mesh, outline.first(), holes, sag).ok()?
            };
            mesh.repair();
            Some(mesh)
        })
    }

    pub(super) fn has_node(&self, i: usize, j: usize) -> bool {
        !self.grid.height(i, j).is_nan()
            && (self.outlines.is_empty() || self.keeps(self.grid.node(i, j).xy()))
    }

    /// In plan, with no point on a straight side.
    pub(super) fn plain_borders(self: &Arc<Self>, sag: f64) -> Vec<Vec<Vec2>> {
        let size = self.grid.extent().component_mul(&self.grid.step).norm();
        let thinned = |path: Vec<Vec2>| {
            let closed: Vec<_> = path.iter().chain(path.first()).map(|point| point.push(0.0)).collect();
            simplified(&closed, NEGLIGIBLE * size).into_iter().skip(1).map(|k| closed[k].xy()).collect()
        };
        self.border_points(size, sag).into_iter().map(thinned).collect()
    }

    fn kinks(&self, angle: f64) -> Kinks {
        let (grid, mut kinks) = (&self.grid, Kinks::new());
        for (axis, (count, lines)) in
            [(grid.columns, grid.rows), (grid.rows, grid.columns)].into_iter().enumerate()
        {
            for line in 0..lines {
                let node = |k: usize| if axis == 0 { (k, line) } else { (line, k) };
                let heights: Vec<f64> = (0..count)
                    .map(node)
                    .map(|(i, j)| if self.has_node(i, j) { grid.height(i, j) } else { f64::NAN })
                    .collect();
                kinks.extend(
                    kinks_along(&heights, grid.step[axis], angle).map(|(k, kink)| ((node(k), axis), kink)),
                );
            }
        }
        kinks
    }
}

/// Each with the index of the node at or before it.
fn kinks_along(heights: &[f64], step: f64, angle: f64) -> impl Iterator<Item = (usize, (f64, f64))> {
    let z = move |k: usize, by: isize| {
        k.checked_add_signed(by).and_then(|own| heights.get(own)).copied().unwrap_or(f64::NAN)
    };
    let bend = move |k: usize, by: isize| z(k, by - 1) - 2.0 * z(k, by) + z(k, by + 1);
    let turn = move |k: usize, by: isize| {
        ((z(k, by + 1) - z(k, by)) / step).atan() - ((z(k, by) - z(k, by - 1)) / step).atan()
    };
    (0..heights.len()).filter_map(move |k| {
        let is_kink = |own: f64, beside: [f64; 2]| {
            own.abs() > angle && own.abs() > STANDS_OUT * beside[0].abs().max(beside[1].abs())
        };
        let or_flat = |own: f64| if own.is_nan() { 0.0 } else { own };
        let (before, after) = (or_flat(bend(k, -1)), or_flat(bend(k, 2)));
        let share = (bend(k, 1) - after) / (bend(k, 0) - before + bend(k, 1) - after);
        if (AT_NODE..1.0 - AT_NODE).contains(&share)
            && is_kink(turn(k, 0) + turn(k, 1), [turn(k, -1), turn(k, 2)])
        {
            return Some((
                k,
                (share, z(k, 0) + share * (z(k, 0) - z(k, -1)) + before * share * (share + 1.0) / 2.0),
            ));
        }
        is_kink(turn(k, 0), [turn(k, -1), turn(k, 1)]).then_some((k, (0.0, z(k, 0))))
    })
}

fn make_a_ridge(grid: &Grid, kinks: &Kinks) -> bool {
    let mut left: HashSet<Node> = kinks.keys().map(|key| key.0).collect();
    let shortest = ((SHORTEST.0 * grid.columns.min(grid.rows) as f64) as usize)
        .max(SHORTEST.1.min(grid.columns.min(grid.rows)));
    let is_rough = left.len() as f64 > MOST_KINKED * (grid.columns * grid.rows) as f64;
    let mut longest = 0;
    while let Some(&first) = left.iter().next() {
        let (mut pending, mut low, mut high) = (vec![first], first, first);
        while let Some((i, j)) = pending.pop() {
            if left.remove(&(i, j)) {
                (low, high) = ((low.0.min(i), low.1.min(j)), (high.0.max(i), high.1.max(j)));
                pending.extend((0..9).map(|k| ((i + k % 3).wrapping_sub(1), (j + k / 3).wrapping_sub(1))));
            }
        }
        longest = longest.max(1 + (high.0 - low.0).max(high.1 - low.1));
    }
    !is_rough && longest >= shortest
}

impl Grid {
    fn mesh_through(&self, kinks: &Kinks) -> Mesh {
        let nodes = (0..self.rows).flat_map(|j| (0..self.columns).map(move |i| self.node(i, j)));
        let (mut mesh, mut added) =
            (Mesh { vertices: nodes.collect(), triangles: Vec::new() }, HashMap::new());
        let cells = (0..self.rows - 1).flat_map(|j| (0..self.columns - 1).map(move |i| (i, j)));
        for (i, j) in cells.filter(|&(i, j)| !self.centre_height(i, j).is_nan()) {
            // Its corners and the kinks on its sides.
            let mut ring = Vec::new();
            let sides = [((i, j), 0), ((i + 1, j), 1), ((i, j + 1), 0), ((i, j), 1)];
            for (node, side) in CORNERS.map(|(di, dj)| (i + di, j + dj)).into_iter().zip(sides) {
                ring.push(node.1 * self.columns + node.0);
                if let Some(&(share, z)) = kinks.get(&side).filter(|own| own.0 > 0.0) {
                    let at = Vec2::new(side.0.0 as f64, side.0.1 as f64) + Vec2::ith(side.1, share);
                    ring.push(
                        *added.entry(side).or_insert_with(|| mesh.add_vertex(self.in_plan(at).push(z))),
                    );
                }
            }
            let is_added = |k: &usize| ring[*k] >= self.columns * self.rows;
            // A fan from a kink has the ridge among its sides, wherever that leaves the cell.
            let start =
                (0..ring.len()).find(is_added).unwrap_or_else(|| usize::from(self.bends_more_across(i, j)));
            let corner = |k: usize| ring[(start + k) % ring.len()];
            mesh.triangles.extend((2..ring.len()).map(|k| [corner(0), corner(k - 1), corner(k)]));
        }
        mesh.compact();
        mesh
    }

    /// Whether the grid bends more along the diagonal from a cell's first corner than along the other.
    fn bends_more_across(&self, i: usize, j: usize) -> bool {
        let z = |di: isize, dj: isize| {
            let node = i
                .checked_add_signed(di)
                .zip(j.checked_add_signed(dj))
                .filter(|node| node.0 < self.columns && node.1 < self.rows);
            node.map_or(f64::NAN, |(i, j)| self.height(i, j))
        };
        // A ridge crosses the other diagonal between its ends, so that bends at both.
        let bend = |line: [f64; 4]| {
            (line[0] - 2.0 * line[1] + line[2]).abs().min((line[1] - 2.0 * line[2] + line[3]).abs())
        };
        let [first, second] =
            [bend([-1, 0, 1, 2].map(|k| z(k, k))), bend([-1, 0, 1, 2].map(|k| z(1 - k, k)))];
        first > second || (first.is_nan() && !second.is_nan())
    }
}
