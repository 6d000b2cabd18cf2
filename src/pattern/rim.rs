//! A surface's free edges and the corners between them, as they run through its pieces.

use super::error::{PatternError, Result};
use super::seams::Cut;
use super::settings::{EdgeFinish, Settings};
use crate::geometry::bounds::Bounds;
use crate::geometry::polyline::length_of;
use crate::geometry::rtree::BoxTree;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec3, chain, distance_to_segment, largest};
use crate::membrane::Membrane;
use std::collections::HashMap;
use std::f64::consts::PI;

/// In radians: 35 degrees. A twelve-sided tent has one edge round its foot, and an eight-sided one has eight.
const CORNER_TURN: f64 = 0.61;
/// The most that the cloth spans at a corner. A wall's does so in two right angles, and one round a doorway in three.
const WIDEST_CORNER: f64 = 1.01 * PI;

/// In widths of a fold. Cloth that is still narrower than its fold so far from a corner spans under 10 degrees.
const NEEDLE: f64 = 6.0;

pub struct Edge {
    pub name: String,
    /// On the surface.
    pub points: Vec<Vec3>,
    pub finish: EdgeFinish,
    /// By its index among the membrane's.
    pub cable: Option<usize>,
}

pub struct Corner {
    pub name: String,
    pub point: Vec3,
    /// Whether the user gave that name.
    pub is_named: bool,
    /// Radii about it; 0 for none.
    pub patch: f64,
    pub cutback: f64,
}

/// A side of a piece's mesh that lies on an edge.
#[derive(Clone, Copy)]
pub struct Step {
    pub piece: usize,
    pub side: (usize, usize),
    pub edge: usize,
    ends: [Vec3; 2],
}

/// Steps that follow each other, with the cloth on their left.
pub struct Trail {
    pub steps: Vec<Step>,
    pub is_closed: bool,
}

#[derive(Default)]
pub struct Rim {
    pub edges: Vec<Edge>,
    /// Each with its trail, and the step of that which leaves it.
    pub corners: Vec<(Corner, usize, usize)>,
    pub trails: Vec<Trail>,
}

impl Corner {
    fn new(name: String, point: Vec3, [patch, cutback]: [f64; 2]) -> Self {
        Self { name, point, is_named: false, patch, cutback }
    }
}

impl Trail {
    fn points(steps: &[Step]) -> Vec<Vec3> {
        [steps[0].ends[0]].into_iter().chain(steps.iter().map(|step| step.ends[1])).collect()
    }

    /// Each step that follows another, by its index, with that other.
    fn joints(&self) -> impl Iterator<Item = (usize, &Step, &Step)> {
        let count = self.steps.len();
        (usize::from(!self.is_closed)..count)
            .map(move |k| (k, &self.steps[(k + count - 1) % count], &self.steps[k]))
    }
}

fn is_corner(before: &Step, after: &Step) -> bool {
    (before.ends[1] - before.ends[0]).angle(&(after.ends[1] - after.ends[0])) > CORNER_TURN
}

impl Rim {
    pub fn of(cut: &Cut, membrane: Option<&Membrane>, settings: &Settings) -> Result<Self> {
        let mut rim = Self { trails: trails(cut), ..Self::default() };
        match membrane {
            Some(membrane) => rim.name_by_anchors(membrane, settings),
            None => rim.name_by_turns(cut, settings),
        }
        let count = membrane.map_or(rim.corners.len(), |own| own.rigging.anchors().len());
        let lists =
            [&settings.corner_patch, &settings.corner_cutback].into_iter().filter(|_| settings.has_corners());
        if let Some(listed) = lists.map(Vec::len).find(|own| *own > 1 && *own != count) {
            return Err(PatternError::CornerCount { listed, count });
        }
        // A list may leave out the rings and the holes.
        let outer = rim.trails.first().map_or(0, |trail| trail.steps[trail.steps.len() - 1].edge + 1);
        let outer = membrane.map_or(outer, |own| own.rigging.anchors().len().max(1));
        let finishes = settings.finishes_of(outer, rim.edges.len());
        let finishes = finishes.ok_or_else(|| {
            PatternError::FinishCount(rim.edges.iter().map(|edge| edge.points[0]).collect())
        })?;
        rim.edges.iter_mut().zip(finishes).for_each(|(edge, finish)| edge.finish = finish);
        Ok(rim)
    }

    /// The corners at which the cloth stays narrower than its folds for too long: each by its index, with how wide
    /// the cloth is at some distance from it.
    pub fn needles(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        let needle = |(index, (corner, trail, start)): (usize, &(Corner, usize, usize))| {
            let (before, after) = self.trails[*trail].steps.split_at(*start);
            let (onward, back) = (after.iter().chain(before), before.iter().rev().chain(after.iter().rev()));
            let finishes =
                [onward.clone().next()?, back.clone().next()?].map(|step| self.edges[step.edge].finish);
            let fold = largest(finishes.iter().filter(|own| own.finish.is_folded()).map(|own| own.allowance));
            let reach = corner.cutback + NEEDLE * fold;
            let at_reach = |[near, far]: [Vec3; 2]| {
                let [from, to] = [near, far].map(|end| (end - corner.point).norm());
                (to >= reach).then(|| near.lerp(&far, (reach - from) / (to - from)))
            };
            let ahead = onward.clone().find_map(|step| at_reach(step.ends))?;
            let width =
                (ahead - back.clone().find_map(|step| at_reach([step.ends[1], step.ends[0]]))?).norm();
            (width < fold).then_some((index, width, reach))
        };
        self.corners.iter().enumerate().filter_map(needle)
    }

    fn add_edge(&mut self, name: String, points: &[Vec3], cable: Option<usize>) {
        self.edges.push(Edge { name, points: points.into(), finish: EdgeFinish::default(), cable });
    }

    fn name_by_anchors(&mut self, membrane: &Membrane, settings: &Settings) {
        let mut sides = Vec::new();
        for (name, vertices, cable) in membrane.edges() {
            let points: Vec<Vec3> = vertices.iter().map(|&vertex| membrane.mesh.vertices[vertex]).collect();
            sides.extend(points.windows(2).map(|own| ([own[0], own[1]], self.edges.len())));
            self.add_edge(name, &points, cable);
        }
        let tree = BoxTree::<3>::new(sides.iter().map(|side| Bounds::of(side.0)));
        for step in self.trails.iter_mut().flat_map(|trail| &mut trail.steps) {
            let middle = (step.ends[0] + step.ends[1]) / 2.0;
            let nearest =
                tree.nearest(&middle, |k| distance_to_segment(&middle, &sides[k].0[0], &sides[k].0[1]));
            step.edge = nearest.map_or(0, |k| sides[k].1);
        }
        let (rigging, mut found) = (&membrane.rigging, Vec::new());
        for (index, trail) in self.trails.iter().enumerate() {
            for (k, before, after) in trail.joints().filter(|own| own.1.edge != own.2.edge) {
                // An edge has the index of the anchor that it starts at, whichever way the trail runs.
                let is_onward = (before.edge + 1) % rigging.anchors().len().max(1) == after.edge;
                let anchor = if is_onward { after.edge } else { before.edge };
                let corner = Corner {
                    is_named: !rigging.names.is_empty(),
                    ..Corner::new(rigging.name_of(anchor), after.ends[0], settings.radii(anchor))
                };
                found.push((anchor, (corner, index, k)));
            }
        }
        found.sort_by_key(|own| own.0);
        self.corners = found.into_iter().map(|own| own.1).collect();
    }

    /// The longest trail comes first, and each starts at its corner with the least x + y.
    fn name_by_turns(&mut self, cut: &Cut, settings: &Settings) {
        let mut trails = std::mem::take(&mut self.trails);
        trails.sort_by_value(|trail| -length_of(&Trail::points(&trail.steps)));
        let spans = if settings.has_corners() { spans(cut) } else { HashMap::new() };
        for (index, trail) in trails.iter_mut().enumerate() {
            let corners = trail.joints().filter(|own| trail.is_closed && is_corner(own.1, own.2));
            let order = |step: &Step| (step.ends[0].xy().sum(), step.ends[0].y, step.ends[0].z);
            let first =
                corners.reduce(|a, b| if order(b.2) < order(a.2) { b } else { a }).map_or(0, |own| own.0);
            trail.steps.rotate_left(first);
            for run in trail.steps.chunk_by_mut(|a, b| !is_corner(a, b)) {
                run.iter_mut().for_each(|step| step.edge = self.edges.len());
                self.add_edge(format!("E{}", self.edges.len() + 1), &Trail::points(run), None);
            }
            for (k, _, step) in trail.joints().filter(|own| is_corner(own.1, own.2)) {
                if spans
                    .get(&cut.pieces[step.piece].origins[step.side.0])
                    .is_some_and(|span| *span < WIDEST_CORNER)
                {
                    let name = format!("C{}", self.corners.len() + 1);
                    self.corners.push((
                        Corner::new(name, step.ends[0], settings.radii(self.corners.len())),
                        index,
                        k,
                    ));
                }
            }
        }
        self.trails = trails;
    }
}

fn trails(cut: &Cut) -> Vec<Trail> {
    let mut steps = std::collections::BTreeMap::new();
    for (index, piece) in cut.pieces.iter().enumerate() {
        for ((a, b), _) in piece.border().filter(|own| own.1.is_none()) {
            let step = Step {
                piece: index,
                side: (a, b),
                edge: 0,
                ends: [a, b].map(|own| piece.mesh().vertices[own]),
            };
            steps.insert((piece.origins[a], piece.origins[b]), step);
        }
    }
    let trail = |chain::Chain { mut vertices, closed }: chain::Chain<usize>| {
        vertices.extend(closed.then_some(vertices[0]));
        Trail { steps: vertices.windows(2).map(|own| steps[&(own[0], own[1])]).collect(), is_closed: closed }
    };
    chain::directed(steps.keys().copied()).into_iter().map(trail).collect()
}

/// The angle that the cloth spans round each vertex of the whole.
fn spans(cut: &Cut) -> HashMap<usize, f64> {
    let mut spans = HashMap::new();
    for piece in &cut.pieces {
        piece
            .origins
            .iter()
            .zip(piece.mesh().angle_sums())
            .for_each(|(origin, angle)| *spans.entry(*origin).or_default() += angle);
    }
    spans
}
