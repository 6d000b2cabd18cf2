//! Which edges of a faceted surface are its creases.
//!
//! A fold that is sharper than the angle is one. It is followed on while it fades, as a dome tent's ridges do
//! towards the top. A corner at which a few flat faces meet cannot lie flat however slight their folds, so
//! those are creases too. Short ones that lead nowhere are noise.

use super::cloth::{Line, Lines, Role, steps};
use crate::geometry::bounds::Bounds;
use crate::geometry::chain::{self, Chain};
use crate::geometry::mesh::{Mesh, Topology, vector_area};
use crate::geometry::polygon;
use std::collections::BTreeSet;
use std::f64::consts::TAU;

/// In radians. Below this an edge is flat but for the rounding of typed corners.
pub const FAINTEST_FOLD: f64 = 3e-3;
/// In radians, at a vertex: a pole that is drawn in five lengths still makes one line.
pub const MOST_TURN: f64 = 0.65;
/// Of another: a lesser fold is only a quadrilateral's diagonal.
const LIKE_FOLD: f64 = 0.25;
/// At a vertex of a lattice, three edges lead on. With more of a like fold, it is the tip of a cone.
const MOST_ONWARD: usize = 3;
/// Of the surface's size.
const SHORTEST_LOOSE: f64 = 0.08;
/// Of the same: the width of a needle.
const NEEDLE: f64 = 1e-3;
/// In radians: an angle defect that strains the cloth by about 0.002%.
const FLAT_DEFECT: f64 = 2e-4;
/// With more curved vertices than this between its creases, a mesh stands for a smooth surface.
const MOST_CORNERS: usize = 12;
/// In radians, at such a corner. Narrower facets stand for a cone.
const WIDE_FACET: f64 = 0.17;

type Edge = (usize, usize);

pub struct Folds<'a> {
    mesh: &'a Mesh,
    on_border: &'a [bool],
    /// For each vertex, where its inner edges lead, and their folds.
    leads: Vec<Vec<(usize, f64)>>,
    /// The same for its creases.
    creases: Vec<BTreeSet<usize>>,
}

/// Edges as numbered lines. One goes straight on through a junction.
pub fn as_lines(mesh: &Mesh, edges: impl IntoIterator<Item = Edge>, role: Role) -> Lines {
    let straightest = |path: &[usize], onward: &[usize]| match *path {
        [.., a, b] => (0..onward.len())
            .min_by(|&i, &j| turn(mesh, [a, b, onward[i]]).total_cmp(&turn(mesh, [a, b, onward[j]])))
            .unwrap_or(0),
        _ => 0,
    };
    let edges: BTreeSet<Edge> = edges.into_iter().map(|(a, b)| (a.min(b), a.max(b))).collect();
    let mut lines = Lines::new();
    for (number, Chain { mut vertices, closed }) in
        chain::undirected(edges, &straightest).into_iter().enumerate()
    {
        vertices.extend(closed.then_some(vertices[0]));
        lines.extend(steps(&vertices).map(|step| (step, Line { number, role })));
    }
    lines
}

pub fn turn(mesh: &Mesh, corners: [usize; 3]) -> f64 {
    let [a, b, c] = corners.map(|vertex| mesh.vertices[vertex]);
    (b - a).angle(&(c - b))
}

/// `angle` is in radians. A mesh that `is_sampled` from a curved surface has no small faces of its own.
pub fn find(mesh: &Mesh, topology: &Topology, angle: f64, is_sampled: bool) -> Vec<Edge> {
    let (count, mut folds) = (mesh.vertices.len(), Folds::of(mesh, topology));
    for (creases, leads) in folds.creases.iter_mut().zip(&folds.leads) {
        creases.extend(leads.iter().filter(|lead| lead.1 > angle).map(|lead| lead.0));
    }
    if is_sampled {
        folds.drop_knots();
    }
    folds.open_needles();
    folds.follow_fading();
    folds.drop_short();
    folds.open_corners();
    (0..count).flat_map(|a| folds.creases[a].iter().filter(move |&&b| a < b).map(move |&b| (a, b))).collect()
}

impl<'a> Folds<'a> {
    /// With no creases yet.
    pub fn of(mesh: &'a Mesh, topology: &'a Topology) -> Self {
        let mut leads = vec![Vec::new(); mesh.vertices.len()];
        for (side, (a, b)) in mesh.directed_edges().enumerate().filter(|own| topology.twin(own.0).is_some()) {
            leads[a].push((
                b,
                Some(topology.fold(mesh, side)).filter(|&fold| fold > FAINTEST_FOLD).unwrap_or(0.0),
            ));
        }
        Self { mesh, on_border: &topology.on_border, creases: vec![BTreeSet::new(); leads.len()], leads }
    }

    pub fn folded_edges(&self, vertex: usize) -> impl Iterator<Item = Edge> {
        self.leads[vertex].iter().filter(|lead| lead.1 > 0.0).map(move |lead| (vertex, lead.0))
    }

    pub fn mean_fold(&self, path: &[usize]) -> f64 {
        steps(path).map(|(a, b)| self.fold((a, b)) * self.length(&[a, b])).sum::<f64>() / self.length(path)
    }

    /// The edges that go straight on from one, if they come to a vertex that `ends` them.
    fn line_from(&self, mut last: Edge, ends: &dyn Fn(usize) -> bool) -> Option<Vec<usize>> {
        let mut path = vec![last.0, last.1];
        while !ends(last.1) {
            last = (last.1, self.onward(last).filter(|own| !path.contains(&own.0))?.0);
            path.push(last.1);
        }
        Some(path)
    }

    /// The same both ways.
    pub fn line_through(&self, (a, b): Edge, ends: &dyn Fn(usize) -> bool) -> Option<Vec<usize>> {
        let (back, onward) = (self.line_from((b, a), ends)?, self.line_from((a, b), ends)?);
        Some(back.into_iter().rev().chain(onward.into_iter().skip(2)).collect())
    }

    fn set(&mut self, path: &[usize], is_crease: bool) {
        for (a, b) in steps(path).flat_map(|(a, b)| [(a, b), (b, a)]) {
            _ = if is_crease { self.creases[a].insert(b) } else { self.creases[a].remove(&b) };
        }
    }

    fn is_loose(&self, vertex: usize) -> bool {
        self.creases[vertex].len() == 1 && !self.on_border[vertex]
    }

    fn length(&self, path: &[usize]) -> f64 {
        steps(path).map(|(a, b)| (self.mesh.vertices[a] - self.mesh.vertices[b]).norm()).sum()
    }

    fn fold(&self, (a, b): Edge) -> f64 {
        self.leads[a].iter().find(|lead| lead.0 == b).map_or(0.0, |lead| lead.1)
    }

    /// Each crease that has a loose end, from there back to where it meets something.
    fn loose_creases(&self) -> Vec<Vec<usize>> {
        let back = |end: usize| {
            let mut path = vec![end];
            while let Some(&next) =
                self.creases[path[path.len() - 1]].iter().find(|&next| path.iter().rev().nth(1) != Some(next))
            {
                path.push(next);
                if self.creases[next].len() != 2 || self.on_border[next] {
                    break;
                }
            }
            path
        };
        (0..self.creases.len()).filter(|&vertex| self.is_loose(vertex)).map(back).collect()
    }

    /// The edge that goes straight on from another, with its fold. One with no fold must turn by half as much.
    fn onward(&self, (from, at): Edge) -> Option<(usize, f64)> {
        let turns = self.leads[at].iter().map(|&lead| (turn(self.mesh, [from, at, lead.0]), lead));
        let turns = turns.map(|(turn, lead)| (if lead.1 > 0.0 { turn } else { 2.0 * turn }, lead));
        turns.filter(|own| own.0 < MOST_TURN).min_by(|a, b| a.0.total_cmp(&b.0)).map(|own| own.1)
    }

    /// A fading part is kept if it leads to something, and is no longer than the crease itself.
    fn follow_fading(&mut self) {
        let mut added = Vec::new();
        for crease in self.loose_creases() {
            let (mut path, mut last) = (vec![crease[0]], (crease[1], crease[0]));
            while self.is_loose(last.1) && self.length(&path) < self.length(&crease) {
                let Some((next, fold)) = self.onward(last) else {
                    break;
                };
                let alike = self.leads[last.1].iter().filter(|lead| {
                    lead.0 != last.0 && lead.1 > LIKE_FOLD * fold.max(LIKE_FOLD * self.fold(last))
                });
                if path.len() == 1 && alike.count() > MOST_ONWARD {
                    break;
                }
                self.set(&[last.1, next], true);
                path.push(next);
                last = (last.1, next);
            }
            added.push(path);
        }
        for path in added.iter().rev() {
            if self.is_loose(path[path.len() - 1]) {
                self.set(path, false);
            }
        }
    }

    fn drop_short(&mut self) {
        let shortest = SHORTEST_LOOSE * self.mesh.span();
        loop {
            let mut short = self.loose_creases();
            short.retain(|path| self.length(path) < shortest);
            if short.is_empty() {
                return;
            }
            short.iter().for_each(|path| self.set(path, false));
        }
    }

    /// A needle of a triangle along a crease has a normal that means little, and is no face of its own.
    fn open_needles(&mut self) {
        let thinnest = NEEDLE * self.mesh.span();
        for (corners, face) in self.mesh.triangles.iter().zip(self.mesh.faces()) {
            let sides = polygon::sides(corners);
            if sides.clone().all(|(a, b)| self.creases[a].contains(&b))
                && 4.0 * vector_area(face).norm()
                    < thinnest * self.length(&[corners[0], corners[1], corners[2], corners[0]])
            {
                let flattest = sides.min_by(|&a, &b| self.fold(a).total_cmp(&self.fold(b)));
                flattest.into_iter().for_each(|(a, b)| self.set(&[a, b], false));
            }
        }
    }

    /// Drops creases that hang together within a short reach, as round a peak.
    fn drop_knots(&mut self) {
        let (shortest, mut seen) = (SHORTEST_LOOSE * self.mesh.span(), vec![false; self.creases.len()]);
        for first in 0..seen.len() {
            let (mut pending, mut knot) = (vec![first], Vec::new());
            while let Some(vertex) = pending.pop() {
                if !std::mem::replace(&mut seen[vertex], true) {
                    knot.push(vertex);
                    pending.extend(&self.creases[vertex]);
                }
            }
            if Bounds::of(knot.iter().map(|&own| self.mesh.vertices[own])).diagonal() < shortest {
                knot.into_iter().for_each(|own| self.creases[own].clear());
            }
        }
    }

    fn open_corners(&mut self) {
        let sums = self.mesh.angle_sums();
        let is_corner = |&vertex: &usize| {
            !self.on_border[vertex]
                && self.creases[vertex].len() < 2
                && (sums[vertex] - TAU).abs() > FLAT_DEFECT
        };
        let corners: Vec<usize> = (0..sums.len()).filter(is_corner).collect();
        if corners.len() > MOST_CORNERS {
            return;
        }
        let mut paths = Vec::new();
        for (corner, lead) in
            corners.iter().flat_map(|&own| self.wide_folds(own).into_iter().map(move |lead| (own, lead)))
        {
            let has_arrived =
                |at: usize| self.on_border[at] || !self.creases[at].is_empty() || corners.contains(&at);
            paths.extend(self.line_from((corner, lead), &has_arrived));
        }
        paths.iter().for_each(|path| self.set(path, true));
    }

    /// Where those of a corner's folds lead that have a wide facet beside them.
    fn wide_folds(&self, corner: usize) -> Vec<usize> {
        let wedges = self.mesh.triangles.iter().filter_map(|own| {
            own.iter().position(|&vertex| vertex == corner).map(|k| (own[(k + 1) % 3], own[(k + 2) % 3]))
        });
        let mut round = chain::directed(wedges).swap_remove(0).vertices;
        round.retain(|&lead| self.fold((corner, lead)) > 0.0);
        let is_wide = |&(a, b): &Edge| TAU / 2.0 - turn(self.mesh, [a, corner, b]) > WIDE_FACET;
        polygon::sides(&round).filter(is_wide).flat_map(|(a, b)| [a, b]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Formula, mesh_of};

    fn count(z: fn(f64, f64) -> f64) -> usize {
        let mesh = mesh_of(&Formula(move |u, v| [u, v, z(u, v)]), [30, 30]);
        find(&mesh, &Topology::of(&mesh).unwrap(), 0.35, false).len()
    }

    #[test]
    fn a_ridge_is_followed_to_where_it_fades_out_and_a_spike_is_none() {
        assert_eq!(count(|u, v| -0.6 * v * (u - 0.5).abs()), 30);
        assert_eq!(count(|u, v| -(u - 0.5).hypot(v - 0.5) * 0.4), 0);
    }
}
