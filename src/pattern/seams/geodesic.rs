//! Pulls a path across a mesh tight, into a geodesic with the same ends.
//!
//! The strip of triangles that the path crosses is unfolded, and the shortest line within it is found by the
//! funnel algorithm (Lee and Preparata, 1984). Where that line bends round a vertex, the strip is led past
//! the vertex's other side if that is shorter (Xin and Wang, 2007). The result is the shortest path near the
//! first one, which need not be the shortest of all.

use crate::geometry::mesh::{Mesh, Topology, next_side};
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, polygon};
use std::f64::consts::PI;

/// A round moves the path by a triangle, so this is far more than any mesh is wide.
const MOST_ROUNDS: usize = 20_000;

/// Of an edge. Moving a seam sideways by so little changes its length only in the second order.
const VERTEX_SNAP: f64 = 5e-4;

/// The point `share` of the way from one vertex to another. A vertex is itself twice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Crossing {
    pub from: usize,
    pub to: usize,
    pub share: f64,
}

impl Crossing {
    /// A point close to a vertex becomes that vertex, which spares the cut its thinnest slivers.
    pub fn new(from: usize, to: usize, share: f64) -> Self {
        match share {
            _ if share < VERTEX_SNAP => Self::at(from),
            _ if share > 1.0 - VERTEX_SNAP => Self::at(to),
            _ if from < to => Self { from, to, share },
            _ => Self { from: to, to: from, share: 1.0 - share },
        }
    }

    pub fn at(vertex: usize) -> Self {
        Self { from: vertex, to: vertex, share: 0.0 }
    }

    pub fn point(&self, mesh: &Mesh) -> Vec3 {
        mesh.vertices[self.from].lerp(&mesh.vertices[self.to], self.share)
    }

    pub fn vertex(&self) -> Option<usize> {
        (self.from == self.to).then_some(self.from)
    }

    fn lies_on(&self, corners: &[usize; 3]) -> bool {
        corners.contains(&self.from) && corners.contains(&self.to)
    }
}

/// An unfolded edge that the path passes: its left end and its right, each with its vertex.
type Gate = [(Vec2, usize); 2];

pub struct Geodesics<'a> {
    mesh: &'a Mesh,
    pub topology: Topology,
    /// The sum of the angles round each vertex.
    full_turns: Vec<f64>,
}

impl<'a> Geodesics<'a> {
    pub fn new(mesh: &'a Mesh, topology: Topology) -> Self {
        Self { mesh, topology, full_turns: mesh.angle_sums() }
    }

    /// `strip` is a chain of neighbouring triangles with `start` on its first and `end` on its last.
    pub fn pull_tight(&self, start: Crossing, end: Crossing, mut strip: Vec<usize>) -> Option<Vec<Crossing>> {
        for _ in 0..MOST_ROUNDS {
            let holds = |point: &Crossing, triangle: usize| point.lies_on(&self.mesh.triangles[triangle]);
            strip.drain(..strip.iter().rposition(|&triangle| holds(&start, triangle))?);
            strip.truncate(strip.iter().position(|&triangle| holds(&end, triangle))? + 1);
            let gates = self.unfold(start, end, &strip)?;
            let bends = funnel(&gates);
            let mut moved = false;
            for triple in bends.windows(3) {
                let [before, (at, vertex), after] = [0, 1, 2].map(|k| gates[triple[k].0][triple[k].1]);
                let (incoming, outgoing) = (at - before.0, after.0 - at);
                let bend = incoming.perp(&outgoing).abs().atan2(incoming.dot(&outgoing));
                if vertex != usize::MAX
                    && !self.topology.on_border[vertex]
                    && self.full_turns[vertex] - PI - bend < PI - NEGLIGIBLE
                {
                    moved |= self.pass_other_side(&mut strip, vertex).is_some();
                }
            }
            if !moved {
                return Some([start].into_iter().chain(crossings(&gates, &bends)).chain([end]).collect());
            }
        }
        None
    }

    /// The gates between the triangles, with the two ends as gates of no width.
    fn unfold(&self, start: Crossing, end: Crossing, strip: &[usize]) -> Option<Vec<Gate>> {
        let mesh = self.mesh;
        let third = |side: usize, [a, b]: [Vec2; 2]| {
            let ((from, to), apex) = (mesh.ends(side), mesh.ends(next_side(side)).1);
            let (base, arm) =
                (mesh.vertices[to] - mesh.vertices[from], mesh.vertices[apex] - mesh.vertices[from]);
            let along = (b - a) / base.norm_squared();
            a + along * base.dot(&arm) + Vec2::new(-along.y, along.x) * base.cross(&arm).norm()
        };
        let place = |side: usize, ends: [Vec2; 2]| {
            let mut flat = [ends[0], ends[1], third(side, ends)];
            flat.rotate_right(side % 3);
            flat
        };
        let point = |at: Crossing, triangle: usize, flat: &[Vec2; 3]| {
            let of =
                |vertex| Some(flat[mesh.triangles[triangle].iter().position(|&corner| corner == vertex)?]);
            Some([(of(at.from)?.lerp(&of(at.to)?, at.share), usize::MAX); 2])
        };
        let [a, b, _] = mesh.corners(strip[0]);
        let mut flat = place(3 * strip[0], [Vec2::zeros(), Vec2::x() * (b - a).norm()]);
        let mut gates = vec![point(start, strip[0], &flat)?];
        for pair in strip.windows(2) {
            let side = self.topology.side_between(pair[0], pair[1])?;
            let ((right, left), ends) = (mesh.ends(side), [flat[(side + 1) % 3], flat[side % 3]]);
            gates.push([(ends[0], left), (ends[1], right)]);
            flat = place(self.topology.twin(side)?, ends);
        }
        gates.push(point(end, strip[strip.len() - 1], &flat)?);
        Some(gates)
    }

    fn pass_other_side(&self, strip: &mut Vec<usize>, vertex: usize) -> Option<()> {
        let corner_in =
            |triangle: usize| self.mesh.triangles[triangle].iter().position(|&corner| corner == vertex);
        let first = strip.iter().position(|&triangle| corner_in(triangle).is_some())?;
        let last =
            strip.iter().rposition(|&triangle| corner_in(triangle).is_some()).filter(|&last| last > first)?;
        let round = |triangle: usize, way: usize| {
            Some(self.topology.twin(3 * triangle + (corner_in(triangle)? + way) % 3)? / 3)
        };
        let way = if round(strip[first], 0)? == strip[first + 1] { 2 } else { 0 };
        let mut fan = vec![strip[first]];
        while fan[fan.len() - 1] != strip[last] {
            fan.push(round(fan[fan.len() - 1], way).filter(|&next| next != fan[0])?);
        }
        strip.splice(first..=last, fan);
        Some(())
    }
}

/// The shortest line through the gates, as the gate and side of each point at which it bends, ends included.
fn funnel(gates: &[Gate]) -> Vec<(usize, usize)> {
    let (mut bends, mut walls, mut next) = (vec![(0, 0)], [0, 0], 1);
    'gates: while next < gates.len() {
        let (apex_gate, apex_side) = bends[bends.len() - 1];
        let apex = gates[apex_gate][apex_side].0;
        for (side, outward) in [(0, 1.0), (1, -1.0)] {
            let arm = |gate: usize, side: usize| gates[gate][side].0 - apex;
            let (own, other, new) = (arm(walls[side], side), arm(walls[1 - side], 1 - side), arm(next, side));
            if walls[side] > apex_gate && outward * own.perp(&new) > 0.0 {
                continue;
            }
            if walls[1 - side] > apex_gate && outward * other.perp(&new) < 0.0 {
                let bend = walls[1 - side];
                bends.push((bend, 1 - side));
                (walls, next) = ([bend; 2], bend + 1);
                continue 'gates;
            }
            walls[side] = next;
        }
        next += 1;
    }
    bends.push((gates.len() - 1, 0));
    bends
}

fn crossings(gates: &[Gate], bends: &[(usize, usize)]) -> Vec<Crossing> {
    let mut crossings = Vec::new();
    for pair in bends.windows(2) {
        let [from, to] = [0, 1].map(|k| gates[pair[k].0][pair[k].1]);
        for [left, right] in &gates[pair[0].0 + 1..(pair[1].0 + 1).min(gates.len() - 1)] {
            let touches = |vertex: usize| vertex == from.1 || vertex == to.1;
            let share = match (touches(left.1), touches(right.1)) {
                (true, true) => f64::from(right.1 == to.1),
                (true, false) => 0.0,
                (false, true) => 1.0,
                _ => polygon::line_crossing(left.0, right.0, from.0, to.0).map_or(0.5, |shares| shares.0),
            };
            crossings.push(Crossing::new(left.1, right.1, share));
        }
    }
    crossings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_funnel_bends_only_at_the_gate_that_is_in_the_way() {
        let gate = |x: f64, left: f64, right: f64| [(Vec2::new(x, left), 0), (Vec2::new(x, right), 0)];
        let gates = [
            gate(0.0, 0.0, 0.0),
            gate(1.0, 2.0, -2.0),
            gate(2.0, 3.0, 1.0),
            gate(3.0, 2.0, -2.0),
            gate(4.0, 0.0, 0.0),
        ];
        assert_eq!(funnel(&gates), [(0, 0), (2, 1), (4, 0)]);
    }
}
