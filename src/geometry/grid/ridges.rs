//! The surface of a grid that has ridges, which the smooth one would round off.
//!
//! Where its faces are flat they are found exactly. Otherwise it is triangles on the nodes, with a point added
//! where a ridge passes between two: that is where the curves on its two sides meet, as in Harten's subcell
//! resolution (1989).

use super::{CORNERS, Grid, TrimmedGrid};
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::{Mesh, unpaired};
use crate::geometry::polyline::simplified;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, polygon, tin};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

/// A larger grid is a terrain.
const MOST_NODES: usize = 300_000;
/// A kink turns by so many times what the line does beside it.
const STANDS_OUT: f64 = 4.0;
/// Of the crease angle: a grid line crosses a hip aslant, and turns by less there.
const ASLANT: f64 = 0.7;
/// Of a step. A kink nearer than this to a node is at it.
const AT_NODE: f64 = 0.03;
/// Of the same. One nearer than this draws the node to it.
const NEAR_NODE: f64 = 0.25;
/// Of the same: what rounding leaves in a cell's twist.
const FAINT_TWIST: f64 = 0.003;
/// In cells to each side of a cone's tip: the part that is drawn as a fan.
const TIP_BLOCK: usize = 3;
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
            let all = self.kinks(ASLANT * angle);
            let kinks = on_ridges(&self.grid, all.clone())?;
            let mut mesh = self.grid.mesh_through(&kinks);
            self.grid.tips(&all, &kinks).into_iter().for_each(|tip| self.grid.fan_out(&mut mesh, tip));
            mesh.compact();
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
        // At the grid's edge, the curve beyond is not known, and would pass for part of a kink at the next node.
        let is_at_node = |by: isize| is_kink(turn(k, by), [turn(k, by - 1), turn(k, by + 1)]);
        let is_doubtful = (bend(k, -1).is_nan() && is_at_node(1)) || (bend(k, 2).is_nan() && is_at_node(0));
        if (AT_NODE..1.0 - AT_NODE).contains(&share)
            && !is_doubtful
            && is_kink(turn(k, 0) + turn(k, 1), [turn(k, -1), turn(k, 2)])
        {
            return Some((
                k,
                (share, z(k, 0) + share * (z(k, 0) - z(k, -1)) + before * share * (share + 1.0) / 2.0),
            ));
        }
        is_at_node(0).then_some((k, (0.0, z(k, 0))))
    })
}

/// Those that lie in long chains, if any do. The others are round a peak, or noise.
fn on_ridges(grid: &Grid, mut kinks: Kinks) -> Option<Kinks> {
    let mut left: HashSet<Node> = kinks.keys().map(|key| key.0).collect();
    let shortest = ((SHORTEST.0 * grid.columns.min(grid.rows) as f64) as usize)
        .max(SHORTEST.1.min(grid.columns.min(grid.rows)));
    let is_rough = left.len() as f64 > MOST_KINKED * (grid.columns * grid.rows) as f64;
    let mut kept = HashSet::new();
    while let Some(&first) = left.iter().next() {
        let (mut pending, mut chain) = (vec![first], Vec::new());
        while let Some((i, j)) = pending.pop() {
            if left.remove(&(i, j)) {
                chain.push((i, j));
                pending.extend((0..9).map(|k| ((i + k % 3).wrapping_sub(1), (j + k / 3).wrapping_sub(1))));
            }
        }
        let reach = Bounds::of_plan(chain.iter().map(|&(i, j)| Vec2::new(i as f64, j as f64))).size().max();
        kept.extend(chain.into_iter().filter(|_| reach as usize + 1 >= shortest));
    }
    kinks.retain(|key, _| kept.contains(&key.0));
    (!is_rough && !kinks.is_empty()).then_some(kinks)
}

impl Grid {
    fn mesh_through(&self, kinks: &Kinks) -> Mesh {
        let nodes = (0..self.rows).flat_map(|j| (0..self.columns).map(move |i| self.node(i, j)));
        let (mut mesh, mut added) =
            (Mesh { vertices: nodes.collect(), triangles: Vec::new() }, HashMap::new());
        let between = self.draw_nodes(&mut mesh, kinks);
        let cells = (0..self.rows - 1).flat_map(|j| (0..self.columns - 1).map(move |i| (i, j)));
        for (i, j) in cells.filter(|&(i, j)| !self.centre_height(i, j).is_nan()) {
            // Its corners and the kinks on its sides.
            let mut ring = Vec::new();
            let sides = [((i, j), 0), ((i + 1, j), 1), ((i, j + 1), 0), ((i, j), 1)];
            for (node, side) in CORNERS.map(|(di, dj)| (i + di, j + dj)).into_iter().zip(sides) {
                ring.push(node.1 * self.columns + node.0);
                if let Some(&point) = between.get(&side) {
                    ring.push(*added.entry(side).or_insert_with(|| mesh.add_vertex(point)));
                }
            }
            let is_added = |k: &usize| ring[*k] >= self.columns * self.rows;
            // A fan from a kink has the ridge among its sides, wherever that leaves the cell.
            let start =
                (0..ring.len()).find(is_added).unwrap_or_else(|| usize::from(self.has_ridge_across(i, j)));
            let corner = |k: usize| ring[(start + k) % ring.len()];
            mesh.triangles.extend((2..ring.len()).map(|k| [corner(0), corner(k - 1), corner(k)]));
        }
        mesh
    }

    /// The nodes that kink off the `ridges`, and are the highest or the lowest of a whole block round them.
    fn tips(&self, kinks: &Kinks, ridges: &Kinks) -> BTreeSet<Node> {
        let is_tip = |&(i, j): &Node| {
            let block = || {
                (j - TIP_BLOCK..=j + TIP_BLOCK)
                    .flat_map(|row| (i - TIP_BLOCK..=i + TIP_BLOCK).map(move |own| (own, row)))
            };
            let others = || {
                block().filter(|&own| own != (i, j)).map(|own| self.height(own.0, own.1) - self.height(i, j))
            };
            i.min(j) >= TIP_BLOCK
                && i + TIP_BLOCK < self.columns
                && j + TIP_BLOCK < self.rows
                && (others().all(|rise| rise < 0.0) || others().all(|rise| rise > 0.0))
                && block().all(|own| (0..2).all(|axis| !ridges.contains_key(&(own, axis))))
        };
        let mut tips = BTreeSet::<Node>::new();
        for tip in kinks.keys().map(|key| key.0).collect::<BTreeSet<Node>>().into_iter().filter(is_tip) {
            if tips.iter().all(|other| other.0.abs_diff(tip.0).max(other.1.abs_diff(tip.1)) > 2 * TIP_BLOCK) {
                tips.insert(tip);
            }
        }
        tips
    }

    /// Joins a tip straight to the edge of its block. The nodes between would make a cone seem crumpled.
    fn fan_out(&self, mesh: &mut Mesh, (i, j): Node) {
        let is_within = |&own: &usize| {
            (own % self.columns).abs_diff(i).max((own / self.columns).abs_diff(j)) <= TIP_BLOCK
        };
        let block: Vec<[usize; 3]> =
            mesh.triangles.extract_if(.., |corners| corners.iter().all(is_within)).collect();
        let rim = unpaired(block.iter().flat_map(|corners| polygon::sides(corners)));
        mesh.triangles.extend(rim.into_iter().map(|(a, b)| [a, b, j * self.columns + i]));
    }

    /// Moves each node that has a kink near it onto the nearest, which spares a sliver. Returns the other kinks.
    fn draw_nodes(&self, mesh: &mut Mesh, kinks: &Kinks) -> HashMap<(Node, usize), Vec3> {
        let (mut between, mut near) = (HashMap::new(), Vec::new());
        for (&((i, j), axis), &(share, z)) in kinks.iter().filter(|own| own.1.0 > 0.0) {
            let point = self.in_plan(Vec2::new(i as f64, j as f64) + Vec2::ith(axis, share)).push(z);
            let node = j * self.columns + i + if share > 0.5 { [1, self.columns][axis] } else { 0 };
            // A node on the grid's edge may only move along it.
            let at = [node % self.columns, node / self.columns][axis];
            if share.min(1.0 - share) < NEAR_NODE && at > 0 && at + 1 < [self.columns, self.rows][axis] {
                near.push((share.min(1.0 - share), axis, node, point));
            } else {
                between.insert(((i, j), axis), point);
            }
        }
        near.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        near.into_iter().for_each(|(_, _, node, point)| mesh.vertices[node] = point);
        between
    }

    /// Whether a ridge runs along the diagonal that leaves out a cell's first corner. It twists the cells that it
    /// passes, and not those beside them. All other cells are halved the same way, or their vertices would seem
    /// curved.
    fn has_ridge_across(&self, i: usize, j: usize) -> bool {
        let twist = |di: isize, dj: isize| {
            let cell = i.checked_add_signed(di).zip(j.checked_add_signed(dj));
            let [a, b, c, d] = cell
                .filter(|own| own.0 + 1 < self.columns && own.1 + 1 < self.rows)
                .map_or([f64::NAN; 4], |(i, j)| self.corner_heights(i, j));
            (a - b + c - d).abs()
        };
        let beside = twist(-1, 0).min(twist(1, 0)).min(twist(0, -1)).min(twist(0, 1));
        let onward = |slope: isize| twist(-1, -slope).max(twist(1, slope)).max(0.0);
        twist(0, 0) > STANDS_OUT * beside + FAINT_TWIST * self.step.min() && onward(-1) > onward(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_kink_between_two_parabolas_is_found_where_they_meet_and_a_smooth_line_has_none() {
        let line = |z: fn(f64) -> f64| {
            kinks_along(&(0..10).map(|k| z(f64::from(k))).collect::<Vec<_>>(), 1.0, 0.2).collect::<Vec<_>>()
        };
        let [(node, (share, z))] = line(|x| 0.01 * x * x - 0.5 * (x - 4.3).abs())[..] else {
            panic!("one kink")
        };
        near(node as f64 + share, 4.3, 1e-12);
        near(z, 0.1849, 1e-12);
        assert!(line(|x| 0.15 * (x - 4.3) * (x - 4.3)).is_empty());
    }
}
