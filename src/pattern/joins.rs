//! Borders that two shapes share. Each is a seam, and both sides are cut to one length.
//!
//! The two meshes have different vertices along it, so the sides are matched by their distance along the join.

use super::seams::cloth::TYPED_SLIP;
use super::seams::{Cloth, Line, Piece, Role};
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::{Mesh, Topology, next_side};
use crate::geometry::polyline::{distances_along, length_of, point_at};
use crate::geometry::rtree::BoxTree;
use crate::geometry::sort::SortByValue;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, chain, distance_to_segment, nearest_on_segment};

/// In radians. Surfaces that leave a border at less of an angle lie on each other: they are layers, or variants.
const LEAST_OPENING: f64 = 0.26;
/// In radians. A join ends at a corner, since the cloth shrinks differently beyond it.
const CORNER_TURN: f64 = 0.5;
/// In reaches. Borders that run together for less only touch.
const SHORTEST: f64 = 20.0;

pub struct Join {
    pub shapes: [usize; 2],
    /// Which of the two, 0 or 1, has it along a crease and not a border: a tent, as to its porch. Its panels stay
    /// as they are, and those to the crease's left are marked.
    pub host: Option<usize>,
    /// A closed one repeats its first.
    pub points: Vec<Vec3>,
    /// How far each border may lie from those.
    pub reach: f64,
    distances: Vec<f64>,
}

/// A panel's part of a join.
pub struct Run {
    /// Along the join, ascending. On a closed one they may pass its ends.
    distances: Vec<f64>,
    pub flat: Vec<Vec2>,
    /// Whether the panel lies to their left.
    pub left: bool,
    pub true_length: f64,
}

/// Of a point, from the join's nearest.
struct Position {
    off: f64,
    along: f64,
    /// Whether that is an end.
    is_beyond: bool,
}

struct Border {
    loops: Vec<Vec<Vec3>>,
    /// Each side's ends, and the unit vector from it into the surface.
    sides: Vec<([Vec3; 2], Vec3)>,
    tree: BoxTree<3>,
    bounds: Bounds,
    size: f64,
}

impl Border {
    /// Its borders; or its creases, each as the side of the face on its left.
    fn of(cloth: &Cloth, of_creases: bool) -> Self {
        let (mesh, mut sides, mut edges) = (&cloth.mesh, Vec::new(), Vec::new());
        mesh.for_each_edge(|own| {
            let is_wanted = |side: &&usize| {
                if of_creases { cloth.creases.contains_key(&mesh.ends(**side)) } else { own.len() == 1 }
            };
            if let Some(&side) = own.iter().find(is_wanted) {
                let [a, b, c] = [side, next_side(side), next_side(next_side(side))]
                    .map(|k| mesh.vertices[mesh.ends(k).0]);
                sides.push(([a, b], (b - a).cross(&(c - a)).cross(&(b - a)).normalize()));
                edges.push(mesh.ends(side));
            }
        });
        let loops = chain::directed(edges)
            .into_iter()
            .map(|own| mesh.closed_polyline(&own.vertices).vertices)
            .collect();
        let tree = BoxTree::new(sides.iter().map(|side| Bounds::of(side.0)));
        Self { loops, sides, tree, bounds: mesh.bounds(), size: mesh.span() }
    }

    /// The way into the surface, if `point` is within `reach` of the border.
    fn inward_at(&self, point: &Vec3, reach: f64) -> Option<Vec3> {
        let distance =
            |side: usize| distance_to_segment(point, &self.sides[side].0[0], &self.sides[side].0[1]);
        self.tree
            .nearest(point, distance)
            .filter(|&side| distance(side) <= reach)
            .map(|side| self.sides[side].1)
    }

    /// One of its loops, closed, and with a point wherever the `other` has one on it.
    fn divided(path: &[Vec3], other: &Self, reach: f64) -> Vec<Vec3> {
        let mut points = Vec::new();
        for (a, b) in crate::geometry::polygon::sides(path) {
            let near =
                other.tree.overlapping(&Bounds::of([a, b]).grown(reach)).flat_map(|side| other.sides[side].0);
            let on_it = near.filter(|point| distance_to_segment(point, &a, &b) <= reach);
            let mut between: Vec<Vec3> =
                on_it.map(|point| a.lerp(&b, nearest_on_segment(&point, &a, &b))).collect();
            between.retain(|point| (point - a).norm().min((point - b).norm()) > reach);
            between.sort_by_value(|point| (point - a).norm());
            between.dedup();
            points.extend([a].into_iter().chain(between));
        }
        points.push(path[0]);
        points
    }
}

pub fn find(cloths: &[&Cloth]) -> Vec<Join> {
    let of_each = |of_creases| {
        cloths.iter().filter(|_| cloths.len() > 1).map(|own| Border::of(own, of_creases)).collect::<Vec<_>>()
    };
    let (borders, creases, mut joins) = (of_each(false), of_each(true), Vec::<Join>::new());
    let pairs = (0..borders.len()).flat_map(|a| (a + 1..borders.len()).map(move |b| (a, b)));
    for (host, (first, second)) in
        [None, Some(0), Some(1)].into_iter().flat_map(|host| pairs.clone().map(move |pair| (host, pair)))
    {
        let (own, other) = match host {
            None => (&borders[first], &borders[second]),
            Some(0) => (&borders[second], &creases[first]),
            Some(_) => (&borders[first], &creases[second]),
        };
        let reach = TYPED_SLIP * own.size.max(other.size);
        for path in own.loops.iter().filter(|_| own.bounds.grown(reach).overlaps(&other.bounds)) {
            let is_shared = |a: Vec3, b: Vec3| {
                let middle = (a + b) / 2.0;
                let inward = own.inward_at(&middle, reach).zip(other.inward_at(&middle, reach));
                // Where three meet, the first two are sewn together.
                let earlier = joins
                    .iter()
                    .filter(|join| join.shapes.iter().any(|shape| [first, second].contains(shape)));
                inward.is_some_and(|(own, other)| own.angle(&other) > LEAST_OPENING)
                    && [a, b].iter().all(|end| other.inward_at(end, 2.0 * reach).is_some())
                    && earlier.map(|join| join.position(&middle)).all(|at| at.off > reach || at.is_beyond)
            };
            let found =
                shared_runs(&Border::divided(path, other, reach), &is_shared).into_iter().map(|points| {
                    let distances = distances_along(&points);
                    Join { shapes: [first, second], host, points, reach, distances }
                });
            let found: Vec<Join> = found.filter(|join| join.length() > SHORTEST * reach).collect();
            joins.extend(found);
        }
    }
    joins
}

/// The stretches of a closed line whose every step is shared, from corner to corner.
fn shared_runs(points: &[Vec3], is_shared: &dyn Fn(Vec3, Vec3) -> bool) -> Vec<Vec<Vec3>> {
    let mut steps: Vec<(Vec3, Vec3, bool)> =
        points.windows(2).map(|pair| (pair[0], pair[1], is_shared(pair[0], pair[1]))).collect();
    let goes_on = |a: &(Vec3, Vec3, bool), b: &(Vec3, Vec3, bool)| {
        a.2 && b.2 && (a.1 - a.0).angle(&(b.1 - b.0)) < CORNER_TURN
    };
    let start = (0..steps.len()).find(|&k| !goes_on(&steps[(k + steps.len() - 1) % steps.len()], &steps[k]));
    steps.rotate_left(start.unwrap_or(0));
    let runs = steps.chunk_by(goes_on).filter(|run| run[0].2);
    runs.map(|run| [run[0].0].into_iter().chain(run.iter().map(|step| step.1)).collect()).collect()
}

impl Join {
    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    fn is_closed(&self) -> bool {
        self.points[0] == self.points[self.points.len() - 1]
    }

    fn position(&self, point: &Vec3) -> Position {
        let on_step = |(pair, start): (&[Vec3], &f64)| {
            let nearest = pair[0].lerp(&pair[1], nearest_on_segment(point, &pair[0], &pair[1]));
            ((nearest - point).norm(), start + (nearest - pair[0]).norm())
        };
        let (off, along) = self
            .points
            .windows(2)
            .zip(&self.distances)
            .map(on_step)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        Position {
            off,
            along,
            is_beyond: !self.is_closed() && (along <= 0.0 || along >= self.length() * (1.0 - NEGLIGIBLE)),
        }
    }

    fn is_host(&self, shape: usize) -> bool {
        self.host.is_some_and(|host| self.shapes[host] == shape)
    }

    fn runs_along(&self, mesh: &Mesh, (a, b): (usize, usize)) -> bool {
        let Position { off, is_beyond, .. } = self.position(&((mesh.vertices[a] + mesh.vertices[b]) / 2.0));
        off <= self.reach
            && !is_beyond
            && [a, b].iter().all(|&end| self.position(&mesh.vertices[end]).off <= 2.0 * self.reach)
    }

    /// Makes it a seam along the border of one of its two shapes.
    pub fn mark(&self, cloth: &mut Cloth, shape: usize, number: usize) {
        for end in [self.points[0], self.points[self.points.len() - 1]].iter().filter(|_| !self.is_closed()) {
            cloth.pin(end);
        }
        let Some(topology) = Topology::of(&cloth.mesh).ok().filter(|_| !self.is_host(shape)) else { return };
        let open: Vec<_> =
            cloth.mesh.directed_edges().enumerate().filter(|own| topology.twin(own.0).is_none()).collect();
        for (_, (a, b)) in open {
            if self.runs_along(&cloth.mesh, (a, b)) {
                cloth.mark(&[a, b], Line { number, role: Role::Join });
            }
        }
    }

    /// A piece's parts of join `number`, where its vertices lie at `flat`.
    pub fn runs(&self, number: usize, shape: usize, piece: &Piece, flat: &[Vec2]) -> Vec<Run> {
        let own = piece.border().filter(|&(edge, line)| {
            let is_on_crease =
                || piece.cloth.seams.contains_key(&edge) && self.runs_along(piece.mesh(), edge);
            if self.is_host(shape) { is_on_crease() } else { line == Some(Line { number, role: Role::Join }) }
        });
        let run = |chain::Chain { mut vertices, closed }: chain::Chain<usize>| {
            vertices.extend(closed.then_some(vertices[0]));
            let points: Vec<Vec3> = vertices.iter().map(|&vertex| piece.mesh().vertices[vertex]).collect();
            let mut distances: Vec<f64> = points.iter().map(|point| self.position(point).along).collect();
            for k in (1..distances.len()).filter(|_| self.is_closed()) {
                distances[k] -= self.length() * ((distances[k] - distances[k - 1]) / self.length()).round();
            }
            let left = distances[0] < distances[distances.len() - 1];
            if !left {
                distances.reverse();
                vertices.reverse();
            }
            let true_length = length_of(&points);
            Run { distances, flat: vertices.iter().map(|&vertex| flat[vertex]).collect(), left, true_length }
        };
        chain::directed(own.map(|own| own.0)).into_iter().map(run).collect()
    }

    /// Where two runs lie along each other: on the surface, and on each of them.
    pub fn overlaps(&self, a: &Run, b: &Run) -> Vec<(Vec<Vec3>, [Vec<Vec2>; 2])> {
        let turns = if self.is_closed() { -2..=2 } else { 0..=0 };
        let overlap = |turn: i32| {
            let shift = f64::from(turn) * self.length();
            let from = a.distances[0].max(b.distances[0] + shift);
            let to = a.distances[a.distances.len() - 1].min(b.distances[b.distances.len() - 1] + shift);
            (to - from > self.reach).then(|| {
                let within = |at: f64| if self.is_closed() { at.rem_euclid(self.length()) } else { at };
                let line = stretch(&a.distances, from, to)
                    .map(|at| point_at(&self.distances, &self.points, within(at)))
                    .collect();
                let flat = |run: &Run, shift: f64| {
                    stretch(&run.distances, from - shift, to - shift)
                        .map(|at| point_at(&run.distances, &run.flat, at))
                        .collect()
                };
                (line, [flat(a, 0.0), flat(b, shift)])
            })
        };
        turns.filter_map(overlap).collect()
    }
}

fn stretch(knots: &[f64], from: f64, to: f64) -> impl Iterator<Item = f64> {
    [from].into_iter().chain(knots.iter().copied().filter(move |&at| at > from && at < to)).chain([to])
}
