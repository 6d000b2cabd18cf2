//! Open curves joined end to end, as a drawing's lines and arcs are meant to be.
//!
//! The curves are the edges of a graph. Whatever goes round becomes a loop: where loops share edges, the one
//! round them all. What is left becomes open chains.

use super::curves::Drawn;
use crate::geometry::bounds::Bounds;
use crate::geometry::contour::{Bezier, Contour};
use crate::geometry::rtree::{BoxTree, first_within};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec3, distance_to_segment, polygon};
use std::collections::HashMap;

/// Of the drawing's size. Ends that were snapped together differ by less once written.
const SAME_END: f64 = 1e-6;
/// Of the same: a gap that does not show on a screen. It is closed by moving an end, and a wider one by a line.
const UNSEEN_GAP: f64 = 1e-3;

pub struct Joined {
    /// The closed ones first.
    pub curves: Vec<Drawn>,
    /// Those that were closed: where each is, and its width.
    pub gaps: Vec<(Vec3, f64)>,
    /// How many curves lay on others, and were dropped.
    pub doubles: usize,
}

/// Closes gaps up to `widest`, or those that do not show.
pub fn joined(mut curves: Vec<Drawn>, widest: Option<f64>) -> Joined {
    let size = curves.iter().fold(Bounds::EMPTY, |all, curve| all.union(curve.bounds())).diagonal();
    curves.retain(|curve| curve.closed || curve.bounds().diagonal() > SAME_END * size);
    let doubles = drop_doubles(&mut curves, SAME_END * size);
    let (mut done, open): (Vec<Drawn>, Vec<Drawn>) = curves.into_iter().partition(|curve| curve.closed);
    let ends: Vec<Vec3> = open.iter().flat_map(Drawn::ends).collect();
    let mut graph = Graph { nodes: first_within(&ends, SAME_END * size), edges: open };
    let gaps = graph.close_gaps(&ends, widest.unwrap_or(UNSEEN_GAP * size), UNSEEN_GAP * size);
    let mut is_used = vec![false; graph.edges.len()];
    let loops = graph.loops(UNSEEN_GAP * size);
    loops.iter().flatten().for_each(|end| is_used[end / 2] = true);
    done.extend(loops.into_iter().map(|path| graph.curve(path, true)));
    done.extend(graph.chains(is_used).into_iter().map(|path| graph.curve(path, false)));
    Joined { curves: done, gaps, doubles }
}

fn drop_doubles(curves: &mut Vec<Drawn>, reach: f64) -> usize {
    // Its mean square tells a curve from its mirror image, and neither mean minds where it starts.
    let centre = curves.first().map_or(Vec3::zeros(), |curve| curve.ends()[0]);
    let signature = |curve: &Drawn| {
        let points = || curve.arcs.iter().flat_map(|arc| [0.0, 0.5, 1.0].map(|t| arc.point(t) - centre));
        let skewed = |point: Vec3| {
            Vec3::new(point.x + point.y, point.y + 2.0 * point.z, point.x - 3.0 * point.y).abs()
        };
        let mean = points().sum::<Vec3>() / (3 * curve.arcs.len()) as f64;
        [mean, points().map(|point| skewed(point - mean)).sum::<Vec3>()]
    };
    let signatures: Vec<[Vec3; 2]> = curves.iter().map(signature).collect();
    let firsts = first_within(&signatures.iter().map(|own| own[0] + own[1]).collect::<Vec<_>>(), reach);
    let is_double: Vec<bool> = (firsts.iter().enumerate())
        .map(|(own, &first)| {
            first != own
                && curves[own].closed == curves[first].closed
                && (signatures[own][0] - signatures[first][0]).amax() <= reach
        })
        .collect();
    let mut flags = is_double.iter();
    curves.retain(|_| flags.next() != Some(&true));
    is_double.len() - curves.len()
}

/// End `2 k` is the start of edge `k`, and `2 k + 1` its finish. A path lists the end by which it enters each
/// edge.
struct Graph {
    edges: Vec<Drawn>,
    /// For each end, the first end at the same place.
    nodes: Vec<usize>,
}

impl Graph {
    /// For each node, the ends at it that `counts` accepts.
    fn ends_at(&self, counts: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut all = vec![Vec::new(); self.nodes.len()];
        (0..self.nodes.len()).filter(|&end| counts(end)).for_each(|end| all[self.nodes[end]].push(end));
        all
    }

    /// Cuts a line back to `point`, if this end of it runs on past that. A bridge would double back.
    fn trim(&mut self, end: usize, point: Vec3) -> bool {
        /// Of the overshoot.
        const ASIDE: f64 = 0.1;
        let edge = &mut self.edges[end / 2];
        let (is_straight, last) = (!edge.is_curved, edge.arcs.len() - 1);
        let arc = &mut edge.arcs[end % 2 * last];
        let mut ends = [arc.points[0], arc.points[3]];
        let overshoot = (ends[end % 2] - point).norm();
        let is_past = is_straight
            && distance_to_segment(&point, &ends[0], &ends[1]) < ASIDE * overshoot
            && 2.0 * overshoot < (ends[1] - ends[0]).norm();
        if is_past {
            ends[end % 2] = point;
            *arc = Bezier::line(&ends[0], &ends[1]);
        }
        is_past
    }

    /// Pairs loose ends, the nearest first.
    fn close_gaps(&mut self, ends: &[Vec3], widest: f64, unseen: f64) -> Vec<(Vec3, f64)> {
        /// So that a heap of loose ends does not take long.
        const MOST_CANDIDATES: usize = 64;
        let loose: Vec<usize> =
            self.ends_at(|_| true).into_iter().filter(|own| own.len() == 1).flatten().collect();
        let tree = BoxTree::<3>::new(loose.iter().map(|&end| Bounds::of([ends[end]])));
        let mut pairs = Vec::new();
        for &end in &loose {
            let near = tree
                .overlapping(&Bounds::of([ends[end]]).grown(widest))
                .take(MOST_CANDIDATES)
                .map(|other| loose[other]);
            pairs.extend(
                near.filter(|&other| other > end).map(|other| (end, other, (ends[other] - ends[end]).norm())),
            );
        }
        // A gap is far shorter than the curves that it parts. Else it is a dash, or a line alone.
        let is_gap = |&(a, b, width): &(usize, usize, f64)| {
            let [first, second] = [a, b].map(|end| &self.edges[end / 2]);
            let is_long = |own: &Drawn| width > unseen || own.bounds().diagonal() > 4.0 * width;
            width <= widest && is_long(first) && is_long(second) && (a / 2 != b / 2 || first.arcs.len() > 1)
        };
        pairs.retain(is_gap);
        pairs.sort_by_value(|pair| pair.2);
        let (mut is_taken, mut gaps) = (vec![false; ends.len()], Vec::new());
        for (a, b, width) in pairs {
            if !is_taken[a] && !is_taken[b] {
                (is_taken[a], is_taken[b]) = (true, true);
                gaps.push((ends[a], width));
                let is_trimmed = self.trim(a, ends[b]) || self.trim(b, ends[a]);
                match Drawn::line(ends[a], ends[b]).filter(|_| width > unseen && !is_trimmed) {
                    Some(bridge) => {
                        self.nodes.extend([a, b]);
                        self.edges.push(bridge);
                    }
                    None => self.nodes[b] = a,
                }
            }
        }
        gaps
    }

    /// Whether each edge is left once those that dangle are pruned away.
    fn core(&self) -> Vec<bool> {
        let (at, mut is_kept) = (self.ends_at(|_| true), vec![true; self.edges.len()]);
        let mut degrees: Vec<usize> = at.iter().map(Vec::len).collect();
        let mut leaves: Vec<usize> = (0..at.len()).filter(|&node| degrees[node] == 1).collect();
        while let Some(leaf) = leaves.pop() {
            if let Some(&end) = at[leaf].iter().find(|&&end| is_kept[end / 2]) {
                let other = self.nodes[end ^ 1];
                (is_kept[end / 2], degrees[other]) = (false, degrees[other] - 1);
                leaves.extend((degrees[other] == 1).then_some(other));
            }
        }
        is_kept
    }

    /// The loops round the outside of each part. Edges leave a node in the order that they have `probe` along.
    fn loops(&self, probe: f64) -> Vec<Vec<usize>> {
        let core = self.core();
        let mut next = vec![usize::MAX; self.nodes.len()];
        for mut ends in self.ends_at(|end| core[end / 2]) {
            ends.sort_by_value(|&end| {
                let arcs = &self.edges[end / 2].arcs;
                let arc = if end % 2 == 0 { arcs[0].clone() } else { arcs[arcs.len() - 1].reversed() };
                let way =
                    arc.point((probe / (arc.points[3] - arc.points[0]).norm()).min(1.0)) - arc.points[0];
                way.y.atan2(way.x)
            });
            polygon::sides(&ends).for_each(|(before, end)| next[end ^ 1] = before);
        }
        let (mut is_seen, mut loops) = (vec![false; next.len()], Vec::new());
        for first in (0..next.len()).filter(|&end| core[end / 2]) {
            // Each face of the part leads to those beyond its edges. The outer one runs the other way round.
            let (mut pending, mut outer) = (vec![first], (f64::INFINITY, Vec::new()));
            while let Some(start) = pending.pop() {
                let unseen = |end: &usize| !std::mem::replace(&mut is_seen[*end], true);
                let face: Vec<usize> =
                    std::iter::successors(Some(start), |&end| Some(next[end])).take_while(unseen).collect();
                pending.extend(face.iter().map(|end| end ^ 1));
                if let Some(area) =
                    (!face.is_empty()).then(|| self.area(&face)).filter(|&area| area < outer.0)
                {
                    outer = (area, face);
                }
            }
            loops.extend(self.simple_loops(outer.1));
        }
        loops
    }

    fn directed(&self, end: usize) -> Drawn {
        if end.is_multiple_of(2) { self.edges[end / 2].clone() } else { self.edges[end / 2].reversed() }
    }

    fn area(&self, path: &[usize]) -> f64 {
        Contour::from_arcs(path.iter().flat_map(|&end| self.directed(end).arcs).collect(), true)
            .signed_plan_area()
    }

    /// Parts a walk wherever it comes back to a node. An edge that it goes along and back is no loop.
    fn simple_loops(&self, walk: Vec<usize>) -> Vec<Vec<usize>> {
        let (mut path, mut entered, mut loops) = (Vec::new(), HashMap::new(), Vec::new());
        for end in walk {
            entered.insert(self.nodes[end], path.len());
            path.push(end);
            let node = self.nodes[end ^ 1];
            if let Some(&start) = entered
                .get(&node)
                .filter(|&&start| path.get(start).is_some_and(|&own| self.nodes[own] == node))
            {
                loops.push(path.split_off(start));
            }
        }
        loops.retain(|own| !matches!(own[..], [a, b] if a / 2 == b / 2));
        loops
    }

    /// The edges that are not used yet, joined wherever just two meet.
    fn chains(&self, mut is_used: Vec<bool>) -> Vec<Vec<usize>> {
        let at = self.ends_at(|end| !is_used[end / 2]);
        let mut chains = Vec::new();
        for edge in 0..is_used.len() {
            if std::mem::replace(&mut is_used[edge], true) {
                continue;
            }
            let [onward, back] = [2 * edge, 2 * edge + 1].map(|start| {
                let step = |&end: &usize| match at[self.nodes[end ^ 1]][..] {
                    [a, b] => Some(a + b - (end ^ 1))
                        .filter(|other| !std::mem::replace(&mut is_used[other / 2], true)),
                    _ => None,
                };
                std::iter::successors(Some(start), step).collect::<Vec<_>>()
            });
            chains.push(back[1..].iter().rev().map(|end| end ^ 1).chain(onward).collect());
        }
        chains
    }

    /// A loop starts with its earliest edge, and runs its way. Each arc then ends exactly where the next starts.
    fn curve(&self, mut path: Vec<usize>, closed: bool) -> Drawn {
        if closed {
            if path.iter().min().is_some_and(|end| end % 2 == 1) {
                path = path.iter().rev().map(|end| end ^ 1).collect();
            }
            let earliest = (0..path.len()).min_by_key(|&k| path[k]).unwrap_or(0);
            path.rotate_left(earliest);
        }
        let mut whole = Drawn { closed, ..self.directed(path[0]) };
        for part in path[1..].iter().map(|&end| self.directed(end)) {
            (whole.is_curved, whole.is_in_block) =
                (whole.is_curved || part.is_curved, whole.is_in_block && part.is_in_block);
            whole.arcs.extend(part.arcs);
        }
        let count = whole.arcs.len();
        for k in usize::from(!closed)..count {
            let (start, before) = (whole.arcs[k].points[0], &mut whole.arcs[(k + count - 1) % count].points);
            let shift = start - before[3];
            *before = [before[0], before[1] + shift / 3.0, before[2] + shift * (2.0 / 3.0), start];
        }
        whole
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    fn lines(ends: &[[f64; 4]]) -> Vec<Drawn> {
        ends.iter()
            .filter_map(|&[a, b, c, d]| Drawn::line(Vec3::new(a, b, 0.0), Vec3::new(c, d, 0.0)))
            .collect()
    }

    #[test]
    fn the_loop_round_a_figure_is_found_among_its_diagonals_tails_and_doubles() {
        let sides = [[0., 0., 4., 0.], [0., 3., 4., 3.], [4., 0., 4., 3.001], [0., 0., 0., 3.]];
        let others =
            [[0., 0., 4., 3.], [4., 0., 0., 3.], [0., 3., -1., 5.], [-1., 5., -2., 5.], [4., 0., 0., 0.]];
        let all = joined(lines(&[&sides[..], &others[1..]].concat()), None);
        let closed: Vec<bool> = all.curves.iter().map(|curve| curve.closed).collect();
        assert_eq!((closed, all.doubles, all.gaps.len()), (vec![true, false], 1, 1));
        near(Contour::from_arcs(all.curves[0].arcs.clone(), true).signed_plan_area(), 12.0, 0.003);
        assert_eq!(joined(lines(&others[..2]), None).doubles, 0);
    }

    #[test]
    fn a_line_that_overshoots_is_cut_back() {
        let all = joined(lines(&[[0., 0., 4.2, 0.], [4., 0., 4., 3.], [4., 3., 0., 0.]]), Some(0.5));
        assert!(all.curves[0].closed && all.curves[0].bounds().max.x == 4.0);
    }

    #[test]
    fn a_wide_gap_is_bridged_only_when_asked() {
        let open = lines(&[[0., 0., 4., 0.], [4., 0., 4., 3.], [4., 3., 0., 3.]]);
        assert!(!joined(open.clone(), None).curves[0].closed);
        assert_eq!(joined(open, Some(3.0)).curves[0].vertices().count(), 4);
    }
}
