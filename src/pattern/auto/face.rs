//! What a maker sees in one face: its corners, its peaks and mast heads, and whether it unrolls.

use super::need::Brief;
use crate::geometry::mesh::vector_area;
use crate::geometry::{Vec2, Vec3, distance_to_segment, polygon};
use crate::pattern::flatten::Flattener;
use crate::pattern::seams::{Piece, Source};
use std::f64::consts::{PI, TAU};

/// In radians, within the surface: a twelve-sided frame still has corners, and a drawn curve has none.
const CORNER_TURN: f64 = 0.25;
/// Within this share of the face's size, a corner so many times as sharp hides another: that is only the
/// curvature that gathers at a post.
const CORNER_REACH: f64 = 0.08;
const SHARPER: f64 = 1.2;
/// In radians: the angle that a cone lacks of a full turn. With this much, one piece round it strains by 1%.
const SHARP_DEFECT: f64 = 0.15;
/// The strain round a vertex, over its angle defect.
const STRAIN_PER_DEFECT: f64 = 0.1;
/// A chart with less strain than this is the face unrolled.
const UNROLLED: f64 = 2e-4;
/// Of the face's size: a peak is the highest point so far round.
const PEAK_REACH: f64 = 0.15;
/// Of that reach: how far the surface has fallen there, on every side.
const PEAK_DROP: f64 = 0.05;
/// More peaks than this are bumps.
const MOST_PEAKS: usize = 12;

/// In radians: the turning of a tube's rims, and its curvature in all. A tank with dents has less.
const TUBE_TURNING: f64 = 0.1;
const TUBE_CURVATURE: f64 = 1.0;

/// In radians: the curvature in all of a face that is ruled.
const RULED_CURVATURE: f64 = 0.05;
/// Of the face's size. Rims whose middles are nearer lie one within the other.
const LEAST_SPINE: f64 = 0.01;
/// A ring has a throat if it is somewhere so many times as wide, among so many places.
const THROAT: f64 = 1.02;
const THROAT_PROBES: usize = 720;

/// In radians: a round face with this much curvature strains by several per cent in one piece.
const DOME_CURVATURE: f64 = 1.0;

/// What gores fan out from.
#[derive(Debug, Clone, Copy)]
pub struct Hub {
    pub centre: Vec3,
    /// The loop round it, if it is an opening.
    pub rim: Option<usize>,
    /// Whether no strip could pass it.
    pub is_sharp: bool,
}

pub struct Face<'a> {
    pub piece: &'a Piece,
    pub area: f64,
    pub size: f64,
    /// The angle that each vertex lacks of a full turn; on a border, of a half turn.
    pub turns: Vec<f64>,
    pub on_border: Vec<bool>,
    /// The longest loop; empty for a closed face.
    pub outer: &'a [usize],
    /// Their positions in that.
    pub corners: Vec<usize>,
    pub hubs: Vec<Hub>,
    /// Absent if it has a sharp hub or is a round dome, since those get gores.
    pub chart: Option<Chart>,
}

/// The face laid flat in one piece.
pub struct Chart {
    pub points: Vec<Vec2>,
    pub strain: f64,
}

impl<'a> Face<'a> {
    pub fn of(piece: &'a Piece, source: &Source) -> Self {
        let mut face = Self::uncharted(piece, source);
        let is_dome = source.is_round && face.corners.is_empty() && face.curvature() > DOME_CURVATURE;
        if !is_dome && !face.outer.is_empty() && face.hubs.iter().all(|hub| !hub.is_sharp) {
            face.chart = Flattener::new(piece.mesh()).ok().map(|mut flat| {
                // A conformal map leans towards the two vertices that pin it. The least strain is symmetric.
                let conformal = Chart { points: flat.points(), strain: flat.strain().peak };
                let is_relaxed = conformal.strain > UNROLLED && flat.relax(&[]).is_ok();
                if is_relaxed {
                    Chart { points: flat.points(), strain: flat.strain().peak }
                } else {
                    conformal
                }
            });
        }
        face
    }

    pub fn uncharted(piece: &'a Piece, source: &Source) -> Self {
        let (mesh, mut on_border) = (piece.mesh(), vec![false; piece.origins.len()]);
        piece.loops.iter().flatten().for_each(|&vertex| on_border[vertex] = true);
        let turns: Vec<f64> = mesh
            .angle_sums()
            .iter()
            .zip(&on_border)
            .map(|(sum, &own)| if own { PI } else { TAU } - sum)
            .collect();
        let length = |path: &[usize]| mesh.closed_polyline(path).length();
        let outer =
            piece.loops.iter().max_by(|a, b| length(a).total_cmp(&length(b))).map_or(&[][..], Vec::as_slice);
        let (size, turn) = (mesh.span(), |position: usize| turns[outer[position]].abs());
        let sharp: Vec<usize> = (0..outer.len()).filter(|&position| turn(position) > CORNER_TURN).collect();
        let hides = |other: usize, own: usize| {
            turn(other) > SHARPER * turn(own)
                && (mesh.vertices[outer[other]] - mesh.vertices[outer[own]]).norm() < CORNER_REACH * size
        };
        let corners =
            sharp.iter().copied().filter(|&own| !sharp.iter().any(|&other| hides(other, own))).collect();
        let mut face = Self {
            piece,
            area: mesh.area(),
            size,
            turns,
            on_border,
            outer,
            corners,
            hubs: Vec::new(),
            chart: None,
        };
        face.hubs = face.find_hubs(source);
        face
    }

    pub fn point(&self, vertex: usize) -> Vec3 {
        self.piece.mesh().vertices[vertex]
    }

    pub fn corner_points(&self) -> Vec<Vec3> {
        self.corners.iter().map(|&position| self.point(self.outer[position])).collect()
    }

    /// Its Gaussian curvature, gathered at each vertex within it.
    pub fn defects(&self) -> impl Iterator<Item = f64> {
        self.turns.iter().zip(&self.on_border).map(|(&turn, &own)| if own { 0.0 } else { turn })
    }

    /// That of both signs, in all.
    pub fn curvature(&self) -> f64 {
        self.defects().map(f64::abs).sum()
    }

    /// Ascending: those of a faceted surface, other than its hubs, that alone take half the strain limit.
    pub fn rough_vertices(&self, brief: &Brief) -> Vec<usize> {
        let least = if brief.source.is_faceted {
            brief.settings.max_strain / 2.0 / STRAIN_PER_DEFECT
        } else {
            f64::INFINITY
        };
        let rough = self.defects().enumerate().filter(|own| own.1.abs() > least).map(|own| own.0);
        rough.filter(|&own| self.hubs.iter().all(|hub| hub.centre != self.point(own))).collect()
    }

    pub fn unrolls(&self) -> bool {
        self.chart.as_ref().is_some_and(|chart| chart.strain < UNROLLED)
    }

    /// How far a loop turns within the surface: a full turn round a flat piece, and none round a tube.
    pub fn turning(&self, path: &[usize]) -> f64 {
        path.iter().map(|&vertex| self.turns[vertex]).sum()
    }

    /// Whether it is a wall that goes right round, and unrolls with straight rims once it is opened.
    pub fn is_tube(&self) -> bool {
        let [Hub { rim: Some(rim), .. }] = self.hubs[..] else { return false };
        [&self.piece.loops[rim], self.outer].iter().all(|path| self.turning(path).abs() < TUBE_TURNING)
            && self.curvature() < TUBE_CURVATURE
    }

    pub fn length_of(&self, path: &[usize]) -> f64 {
        self.piece.mesh().closed_polyline(path).length()
    }

    /// The normal of its outer loop, on the side that it faces; or up.
    pub fn axis(&self) -> Vec3 {
        let triangles =
            polygon::sides(self.outer).map(|(a, b)| [self.outer[0], a, b].map(|vertex| self.point(vertex)));
        triangles.map(vector_area).sum::<Vec3>().try_normalize(0.0).unwrap_or(Vec3::z())
    }

    /// Where a loop turns back at the end of a seam that divides nothing: that vertex, and the one before it.
    pub fn loose_ends(&self, path: &[usize]) -> impl Iterator<Item = [usize; 2]> {
        let triples = (0..path.len()).map(|k| [0, 1, 2].map(|step| path[(k + step) % path.len()]));
        triples
            .filter(|own| self.piece.origins[own[0]] == self.piece.origins[own[2]])
            .map(|own| [own[1], own[0]])
    }

    /// Whether it has no curvature but that of bending, as a pipe or a cone with no tip.
    pub fn is_ruled(&self) -> bool {
        self.curvature() < RULED_CURVATURE
    }

    /// For a ring that would unroll once it is opened: the line through the middles of its two rims. Planes
    /// through that cut a cone or a pipe along its rulings, however it leans.
    pub fn spine(&self, hub: &Hub) -> Option<Vec3> {
        (hub.rim.is_some() && self.is_ruled()).then_some(())?;
        (hub.centre - self.middle_of(self.outer)).try_normalize(LEAST_SPINE * self.size)
    }

    /// The point of the outer loop that is nearest to a `rim`, as at a bend's throat, unless all are as near.
    pub fn throat(&self, rim: usize) -> Option<Vec3> {
        let gap = |point: Vec3| {
            let sides = polygon::sides(&self.piece.loops[rim]);
            sides
                .map(|(a, b)| distance_to_segment(&point, &self.point(a), &self.point(b)))
                .fold(f64::INFINITY, f64::min)
        };
        let points =
            self.outer.iter().step_by(self.outer.len().div_ceil(THROAT_PROBES)).map(|&own| self.point(own));
        let gaps: Vec<(f64, Vec3)> = points.map(|point| (gap(point), point)).collect();
        let (least, point) = *gaps.iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        gaps.iter().any(|own| own.0 > THROAT * least).then_some(point)
    }

    fn middle_of(&self, path: &[usize]) -> Vec3 {
        let sides = polygon::sides(path).map(|(a, b)| (self.point(a), self.point(b)));
        sides.map(|(a, b)| (a + b) / 2.0 * (b - a).norm()).sum::<Vec3>() / self.length_of(path)
    }

    fn find_hubs(&self, source: &Source) -> Vec<Hub> {
        let mut hubs = Vec::new();
        for (index, path) in self.piece.loops.iter().enumerate().filter(|own| own.1[..] != *self.outer) {
            let is_sharp =
                (self.turning(path) + TAU).abs() > SHARP_DEFECT || !self.piece.cloth.warps.is_empty();
            if (is_sharp || source.is_fabric) && self.loose_ends(path).next().is_none() {
                hubs.push(Hub { centre: self.middle_of(path), rim: Some(index), is_sharp });
            }
        }
        let peaks: Vec<usize> = if source.is_fabric { Vec::new() } else { self.peaks() };
        let tips: Vec<usize> =
            self.defects().enumerate().filter(|own| own.1 > SHARP_DEFECT).map(|own| own.0).collect();
        for vertex in [tips, peaks].into_iter().filter(|all| all.len() <= MOST_PEAKS).flatten() {
            let centre = self.point(vertex);
            if hubs.iter().all(|hub| (hub.centre - centre).xy().norm() > PEAK_REACH * self.size) {
                hubs.push(Hub { centre, rim: None, is_sharp: self.turns[vertex] > SHARP_DEFECT });
            }
        }
        hubs
    }

    /// The summits; or, where it has none, the low points.
    fn peaks(&self) -> Vec<usize> {
        let (mesh, reach) = (self.piece.mesh(), PEAK_REACH * self.size);
        let of_sense = |up: f64| {
            let mut is_top: Vec<bool> = self.on_border.iter().map(|own| !own).collect();
            for (a, b) in mesh.directed_edges() {
                is_top[a] &= (up * mesh.vertices[a].z, a) > (up * mesh.vertices[b].z, b);
            }
            let stands_out = |&vertex: &usize| {
                let top = mesh.vertices[vertex];
                mesh.vertices.iter().zip(&self.on_border).all(|(other, &on_border)| {
                    let (distance, drop) = ((other - top).xy().norm(), up * (top.z - other.z));
                    distance > reach
                        || drop
                            >= if on_border || distance > reach / 2.0 { PEAK_DROP * distance } else { 0.0 }
                })
            };
            (0..is_top.len())
                .filter(|&vertex| is_top[vertex] && self.turns[vertex] > UNROLLED)
                .filter(stands_out)
                .collect::<Vec<_>>()
        };
        Some(of_sense(1.0)).filter(|all| !all.is_empty()).unwrap_or_else(|| of_sense(-1.0))
    }
}
