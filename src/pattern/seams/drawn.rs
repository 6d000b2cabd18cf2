//! Seams between two points and along drawn lines, in plan or in space.
//!
//! Each length starts as a plane cut. An end that nothing holds runs on to the next seam or border.

use super::cloth::{Cloth, Line, Path, Role, TYPED_SLIP, steps};
use super::creases::{MOST_TURN, turn};
use super::geodesic::Crossing;
use super::trace::{Plane, Trace, Tracer};
use crate::geometry::mesh::vector_area;
use crate::geometry::polyline::{distances_along, length_of};
use crate::geometry::{NEGLIGIBLE, Vec3, cumulative, distance_to_segment, largest, nearest_on_segment};
use crate::parallel;
use crate::pattern::error::{PatternError, PatternWarning, Result, SeamFault};
use crate::pattern::settings::Spot;
use std::collections::HashMap;
use std::f64::consts::TAU;

/// Of the surface's size: the rounding of typed ends.
const SAME_END: f64 = 1e-6;
/// Of a seam. A stretch of the surface that shares less with it only touches its end.
const TOUCHES: f64 = 1e-3;
/// Of the surface's size. An end that is typed nearer than this to an edge or a seam was meant to be on it.
const NEAR_ENOUGH: f64 = 0.01;
/// In radians: the angle that a cone's tip lacks. A seam may end there, since it opens when laid flat.
const TIP_DEFECT: f64 = 0.15;
/// Of the surface's size. A point in space that is farther from the surface is a mistake.
const FARTHEST: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum End {
    /// The seam stops just there.
    Pinned,
    /// It stops on the seam that is nearest, which may have moved when it was pulled tight.
    OnSeam,
    Loose,
}

pub struct Drawn {
    pub spots: Vec<Spot>,
    pub ends: [End; 2],
    pub is_tight: bool,
    /// Whether a length in space starts from an upright plane, not one square to the surface.
    pub is_upright: bool,
    pub role: Role,
}

/// One straight length of it.
struct Length {
    points: [Vec3; 2],
    in_space: bool,
    ends: [End; 2],
}

/// `lines` are seams by their points. Those that others end on are cut first.
pub fn seam_all(
    cloth: &mut Cloth,
    lines: &[&[Spot]],
    is_tight: bool,
    warnings: &mut Vec<PatternWarning>,
) -> Result<()> {
    let size = cloth.size();
    let ends = |line: &[Spot]| [line[0], line[line.len() - 1]];
    let sums = cloth.mesh.angle_sums();
    let borders = cloth.mesh.border_loops().concat();
    let tips: Vec<Vec3> = (0..sums.len())
        .filter(|own| TAU - sums[*own] > TIP_DEFECT && !borders.contains(own))
        .map(|own| cloth.mesh.vertices[own])
        .collect();
    let end_of = |index: usize, spot: Spot| {
        let others = lines.iter().enumerate().filter(|other| other.0 != index).map(|other| *other.1);
        let is_on = |pair: &[Spot]| {
            distance_to_segment(&spot.beside(pair[0]), &pair[0].beside(spot), &pair[1].beside(spot))
                < NEAR_ENOUGH * size
        };
        let is_shared = lines
            .iter()
            .flat_map(|line| ends(line))
            .filter(|other| other.distance(spot) < SAME_END * size)
            .count()
            > 1;
        if is_shared || tips.iter().any(|&tip| spot.distance(tip.into()) < TYPED_SLIP * size) {
            End::Pinned
        } else if others.flat_map(|line| line.windows(2)).any(is_on) {
            End::OnSeam
        } else {
            End::Loose
        }
    };
    let mut all: Vec<(usize, [End; 2])> = lines
        .iter()
        .enumerate()
        .map(|(index, line)| (index, ends(line).map(|spot| end_of(index, spot))))
        .collect();
    all.sort_by_key(|own| own.1.iter().filter(|&&end| end == End::OnSeam).count());
    for (seam, ends) in all {
        let role = if ends.contains(&End::OnSeam) { Role::Cross } else { Role::Drawn };
        let drawn = Drawn { spots: lines[seam].into(), ends, is_tight, is_upright: false, role };
        let by = drawn.seam(cloth, seam)?;
        warnings.extend((by > NEAR_ENOUGH * size).then_some(PatternWarning::SeamExtended { seam, by }));
    }
    Ok(())
}

impl Drawn {
    /// Returns how far a loose end was run on. `seam` is what to call it in an error.
    pub fn seam(&self, cloth: &mut Cloth, seam: usize) -> Result<f64> {
        let named = |fault| PatternError::Seam { seam, fault };
        let (lengths, pins) = self.lengths(cloth).map_err(named)?;
        let number = cloth.next_number();
        if let Some(vertices) = self.along_crease(cloth, &lengths) {
            cloth.mark(&vertices, Line { number, role: Role::Crease });
            return Ok(0.0);
        }
        let tracer = Tracer::new(cloth)?;
        let stops =
            |at: &Crossing| tracer.is_on_seam(at) || at.vertex().is_some_and(|vertex| pins.contains(&vertex));
        let found = parallel::each(&lengths, |length| length.parts(&tracer, self.is_upright, &stops));
        let (mut paths, mut extension) = (Vec::<Path>::new(), 0.0f64);
        for (part, beyond) in found.into_iter().flatten() {
            paths.push(if self.is_tight { tracer.tighten(&part).map_err(named)? } else { part.path() });
            extension = extension.max(beyond);
        }
        if paths.is_empty() {
            return Err(named(SeamFault::MissesSurface));
        }
        let is_drawn_seam = |at: &Crossing| {
            let is_at = |(a, b): (usize, usize)| {
                at.vertex().map_or((a.min(b), a.max(b)) == (at.from, at.to), |own| own == a || own == b)
            };
            cloth.seams.iter().any(|(&edge, line)| line.role <= Role::Drawn && is_at(edge))
        };
        let crosses =
            paths.windows(2).any(|pair| pair[0].last() == pair[1].first() && is_drawn_seam(&pair[1][0]));
        let line = Line { number, role: if crosses { self.role.max(Role::Cross) } else { self.role } };
        let paths: Vec<_> = paths.into_iter().map(|path| (line, path)).collect();
        cloth.imprint(&paths).map_err(|_| named(SeamFault::CrossesItself))?;
        Ok(extension)
    }

    /// With the vertices that were put where they meet.
    fn lengths(&self, cloth: &mut Cloth) -> std::result::Result<(Vec<Length>, Vec<usize>), SeamFault> {
        let (size, in_space) = (cloth.size(), self.spots.iter().any(|spot| spot.z.is_some()));
        let (mut points, mut pins) = (Vec::<(Vec3, End)>::new(), Vec::new());
        for (index, spot) in self.spots.iter().enumerate() {
            let end = [0, self.spots.len() - 1]
                .iter()
                .position(|&own| own == index)
                .map_or(End::Pinned, |k| self.ends[k]);
            let mut hits = match spot.z {
                Some(z) => vec![cloth.nearest(&spot.plan.push(z)).1],
                None if in_space || end == End::Pinned => cloth.over(spot.plan),
                None => Vec::new(),
            };
            if in_space {
                hits.truncate(1);
                if hits.first().is_none_or(|hit| Spot::from(*hit).distance(*spot) > FARTHEST * size) {
                    return Err(SeamFault::MissesSurface);
                }
            }
            for hit in hits.iter_mut().filter(|_| end == End::Pinned) {
                pins.push(cloth.pin(hit));
                *hit = cloth.mesh.vertices[pins[pins.len() - 1]];
            }
            let point = if in_space { hits[0] } else { hits.first().map_or(spot.plan, Vec3::xy).push(0.0) };
            if points.last().is_none_or(|last| (last.0 - point).norm() > SAME_END * size) {
                points.push((point, end));
            }
        }
        let length = |pair: &[(Vec3, End)]| Length {
            points: [pair[0].0, pair[1].0],
            in_space,
            ends: [pair[0].1, pair[1].1],
        };
        Some((points.windows(2).map(length).collect(), pins))
            .filter(|_| points.len() > 1)
            .ok_or(SeamFault::NoLength)
    }

    /// The crease that leads from one end to the other without a corner, however it curves.
    fn along_crease(&self, cloth: &mut Cloth, lengths: &[Length]) -> Option<Vec<usize>> {
        let [Length { points, in_space: true, .. }] = lengths else { return None };
        let slip = TYPED_SLIP * cloth.size();
        let is_on_crease = |point: &Vec3| {
            let vertices = &cloth.mesh.vertices;
            cloth.creases.keys().any(|&(a, b)| distance_to_segment(point, &vertices[a], &vertices[b]) < slip)
        };
        points.iter().all(is_on_crease).then_some(())?;
        let [start, goal] = points.map(|point| cloth.pin(&point));
        let mut leads: HashMap<usize, Vec<usize>> = HashMap::new();
        cloth
            .creases
            .keys()
            .flat_map(|&(a, b)| [(a, b), (b, a)])
            .for_each(|(a, b)| leads.entry(a).or_default().push(b));
        let walk = |&first: &usize| {
            let mut path = vec![start, first];
            while let [.., from, at] = path[..]
                && at != goal
            {
                let turns = leads[&at].iter().map(|&next| (turn(&cloth.mesh, [from, at, next]), next));
                let (_, next) = turns.filter(|own| own.0 < MOST_TURN).min_by(|a, b| a.0.total_cmp(&b.0))?;
                path.push((!path.contains(&next)).then_some(next)?);
            }
            Some(path)
        };
        let length = |path: &[usize]| {
            steps(path).map(|(a, b)| (cloth.mesh.vertices[a] - cloth.mesh.vertices[b]).norm()).sum::<f64>()
        };
        leads.get(&start)?.iter().filter_map(walk).min_by(|a, b| length(a).total_cmp(&length(b)))
    }
}

impl Length {
    fn plane(&self, cloth: &Cloth, is_upright: bool) -> Plane {
        let [from, to] = self.points;
        let direction = (to - from).normalize();
        let normal = (self.in_space && !is_upright)
            .then(|| vector_area(cloth.mesh.corners(cloth.nearest(&((from + to) / 2.0)).0)).normalize());
        let mut normals = normal.into_iter().chain([Vec3::z(), Vec3::x()]);
        let across = normals.find_map(|normal| normal.cross(&direction).try_normalize(TOUCHES));
        Plane { through: from, direction, across: across.unwrap_or(Vec3::y()) }
    }

    /// The parts of its cut that are seam, each with how far it runs beyond a loose end.
    fn parts(
        &self,
        tracer: &Tracer,
        is_upright: bool,
        stops: &dyn Fn(&Crossing) -> bool,
    ) -> Vec<(Trace, f64)> {
        let (plane, size) = (self.plane(tracer.cloth, is_upright), tracer.cloth.size());
        let mut traces = tracer.cut_by(&plane, &|_| true);
        let passes =
            |trace: &Trace, point: &Vec3| position_on(tracer, trace, point).0 < 2.0 * TYPED_SLIP * size;
        if self.in_space {
            traces.retain(|trace| self.points.iter().any(|point| passes(trace, point)));
        }
        let mut kept = Vec::new();
        for mut trace in traces {
            // A cut through both ends is measured along itself, since it may wrap round the surface.
            let is_whole = self.in_space && self.points.iter().all(|point| passes(&trace, point));
            let along = |trace: &Trace, k: usize| plane.along(&tracer.point(&trace.crossings[k]));
            if is_whole {
                self.orient(tracer, &mut trace);
            } else if along(&trace, 0) > along(&trace, trace.crossings.len() - 1) {
                trace.reverse();
            }
            let [start, end] = if is_whole {
                self.points.map(|point| position_on(tracer, &trace, &point).1)
            } else {
                [0.0, plane.along(&self.points[1])]
            };
            let mut reached = 0.0;
            for part in tracer.parts(trace, stops) {
                let points: Vec<Vec3> = part.crossings.iter().map(|at| tracer.point(at)).collect();
                let alongs = points.iter().map(|point| plane.along(point));
                let range = if is_whole {
                    [reached, reached + length_of(&points)]
                } else {
                    [alongs.clone().fold(f64::INFINITY, f64::min), alongs.fold(f64::NEG_INFINITY, f64::max)]
                };
                reached = range[1];
                if self.has(range, [start, end], size) {
                    let positions = if is_whole {
                        distances_along(&points).iter().map(|own| own + range[0]).collect()
                    } else {
                        points.iter().map(|own| plane.along(own)).collect::<Vec<_>>()
                    };
                    kept.push((part, self.overrun(&points, &positions, [start, end])));
                }
            }
        }
        kept
    }

    /// The length on the cloth by which a part passes a loose end. Its `points` have these `positions`.
    fn overrun(&self, points: &[Vec3], positions: &[f64], [start, end]: [f64; 2]) -> f64 {
        let past = |outside: &dyn Fn(f64) -> f64| {
            let steps = points.windows(2).zip(positions.windows(2)).map(|(ends, at)| {
                let [a, b] = [outside(at[0]), outside(at[1])];
                (ends[1] - ends[0]).norm()
                    * if a.min(b) > 0.0 { 1.0 } else { (a.max(b) / (a - b).abs()).max(0.0) }
            });
            steps.filter(|own| own.is_finite()).sum()
        };
        let lengths = [past(&|at| start - at), past(&|at| at - end)];
        largest((0..2).filter(|&k| self.ends[k] == End::Loose).map(|k| lengths[k]))
    }

    /// Whether a part that covers `low` to `high` is of the seam.
    fn has(&self, [low, high]: [f64; 2], [start, end]: [f64; 2], size: f64) -> bool {
        let (within, beyond) = (high.min(end) - low.max(start), [start - low, high - end]);
        let is_upright =
            high - low < NEGLIGIBLE * size && low > start + TOUCHES * size && high < end - TOUCHES * size;
        let overshoots = |k: usize| {
            beyond[k] > within
                && (self.ends[k] != End::Loose
                    || (within < NEAR_ENOUGH * size && within < (end - start) / 2.0))
        };
        is_upright || (within > TOUCHES * (end - start).min(high - low) && !overshoots(0) && !overshoots(1))
    }

    /// Turns a trace to run from the first point to the second; a closed one by the shorter way, and opened on
    /// its far side.
    fn orient(&self, tracer: &Tracer, trace: &mut Trace) {
        let [first, second] = self.points.map(|point| position_on(tracer, trace, &point).1);
        if trace.closed {
            let distances = cumulative(
                trace
                    .crossings
                    .windows(2)
                    .map(|pair| (tracer.point(&pair[1]) - tracer.point(&pair[0])).norm()),
            );
            let round = distances[distances.len() - 1];
            let far = ((first + second) / 2.0
                + if (first - second).abs() < round / 2.0 { round / 2.0 } else { 0.0 })
                % round;
            trace.start_at(distances.partition_point(|&distance| distance < far));
            trace.closed = false;
            return self.orient(tracer, trace);
        }
        if first > second {
            trace.reverse();
        }
    }
}

/// How far a point lies from a trace, and how far along it.
fn position_on(tracer: &Tracer, trace: &Trace, point: &Vec3) -> (f64, f64) {
    let (mut best, mut reached) = ((f64::INFINITY, 0.0), 0.0);
    for [a, b] in trace.crossings.windows(2).map(|pair| [0, 1].map(|k| tracer.point(&pair[k]))) {
        let (share, length) = (nearest_on_segment(point, &a, &b), (b - a).norm());
        let distance = (a.lerp(&b, share) - point).norm();
        if distance < best.0 {
            best = (distance, reached + share * length);
        }
        reached += length;
    }
    best
}
