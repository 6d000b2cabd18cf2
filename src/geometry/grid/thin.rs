//! Few triangles that keep within a vertical error at every node, though not the fewest.
//!
//! Garland and Heckbert's greedy insertion ("Fast polygonal approximation of terrains and height fields",
//! 1995): the node that is farthest off goes into a Delaunay triangulation, by Lawson's flips, until none is.

use super::cut::is_node;
use super::{Grid, TrimmedGrid};
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::mesh::{Facets, Mesh, Topology, next_side};
use crate::geometry::polyline::{Polyline, simplified};
use crate::geometry::triangulation::Region;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3};
use crate::limits;
use std::collections::HashMap;
use std::sync::Arc;

/// Of the heights, so that with no error allowed a plane still takes no nodes.
const HEIGHT_ROUNDING: f64 = 1e-13;
/// Above zero, since errors are binned by their ratio to what is allowed.
const LEAST_ALLOWED: f64 = 1e-30;
/// Steps to a cell, for the points of a border. It is a power of two, so that nodes stay whole numbers.
const LATTICE: f64 = 1048576.0;
/// Keeps scaled heights finite when no error is allowed.
const MOST_FLATTENING: f64 = 1e6;
/// It leaves a double's exponent and seven bits of its mantissa.
const BIN_SHIFT: u32 = 45;
/// In cells: under one step of the lattice.
const ON_SIDE: f64 = 1e-7;
/// Nodes. On shorter rows the extra pass costs more than it saves.
const LONG_ROW: usize = 12;
const NONE: u32 = u32::MAX;

/// Vertices are in cell coordinates, with their heights. Sides are numbered as in [`Topology`].
struct Thinning<'a> {
    grid: &'a Grid,
    allowed: f64,
    vertices: Vec<Vec3>,
    corners: Vec<u32>,
    twins: Vec<u32>,
    /// For each triangle: its worst node, and which entry of the queue is its current one.
    worst: Vec<([u32; 2], u32)>,
    /// Triangles with their entries' numbers, in bins of rising error, each under 1% wide. Taking the last
    /// of the top bin keeps the work in one place, and so in the cache, where a heap would jump about.
    queue: Vec<Vec<(u32, u32)>>,
    changed: Vec<u32>,
    suspects: Vec<usize>,
}

impl TrimmedGrid {
    pub fn thinned(self: &Arc<Self>, max_error: f64) -> Result<Mesh> {
        let grid = &self.grid;
        let start = self.outline_mesh(max_error)?;
        let topology = Topology::of(&start)?;
        let (count, bounds) = (start.triangles.len(), self.bounds());
        let mut work = Thinning {
            grid,
            allowed: max_error + HEIGHT_ROUNDING * (bounds.size().z + bounds.max.z.abs()) + LEAST_ALLOWED,
            corners: start.triangles.as_flattened().iter().map(|&corner| corner as u32).collect(),
            twins: (0..3 * count).map(|side| topology.twin(side).map_or(NONE, |twin| twin as u32)).collect(),
            vertices: start.vertices,
            worst: vec![([0; 2], 0); count],
            queue: Vec::new(),
            changed: (0..count as u32).collect(),
            suspects: Vec::new(),
        };
        work.survey();
        while let Some((triangle, entry)) = work.next() {
            if work.worst[triangle as usize].1 == entry {
                work.insert(triangle as usize);
                work.survey();
                limits::TRIANGLES.admit(work.worst.len() as f64).map_err(GeometryError::MaxErrorTooFine)?;
            }
        }
        let vertices = work.vertices.iter().map(|vertex| grid.in_plan(vertex.xy()).push(vertex.z)).collect();
        Ok(Mesh {
            vertices,
            triangles: work
                .corners
                .as_chunks::<3>()
                .0
                .iter()
                .map(|corners| corners.map(|corner| corner as usize))
                .collect(),
        })
    }

    /// The region, triangulated on as few points of its borders as keep their shape.
    fn outline_mesh(self: &Arc<Self>, max_error: f64) -> Result<Mesh> {
        let grid = &self.grid;
        let in_cells = |point: &Vec3| {
            grid.in_cells(point.xy()).map(|value| (value * LATTICE).round() / LATTICE).push(point.z)
        };
        let corners = |border: &Polyline| -> Vec<Vec3> {
            let ring: Vec<Vec3> = border.vertices.iter().map(in_cells).collect();
            if ring.iter().all(|point| is_node(point.xy())) {
                // Along a grid line, nodes are put in later as they are needed.
                let turns = |k: &usize| {
                    (ring[*k] - ring[(k + ring.len() - 1) % ring.len()])
                        .xy()
                        .perp(&(ring[(k + 1) % ring.len()] - ring[*k]).xy())
                        != 0.0
                };
                return (0..ring.len()).filter(turns).map(|k| ring[k]).collect();
            }
            // Heights are scaled so that one tolerance serves for the plan and for them.
            let (tolerance, points) =
                (self.cut_tolerance / 2.0, border.vertices.iter().chain(border.vertices.first()));
            let flattening = (2.0 * tolerance / max_error).min(MOST_FLATTENING);
            let kept = simplified(
                &points.map(|point| point.xy().push(point.z * flattening)).collect::<Vec<_>>(),
                tolerance,
            );
            if kept.len() > 3 { kept[..kept.len() - 1].iter().map(|&k| ring[k]).collect() } else { ring }
        };
        let loops: Vec<Vec<Vec3>> = self.facets().borders().iter().map(corners).collect();
        let key = |point: &Vec3| [point.x, point.y].map(|value| (value + 0.0).to_bits());
        let heights: HashMap<_, f64> = loops.iter().flatten().map(|point| (key(point), point.z)).collect();
        let mut mesh = Region::new(
            &loops.iter().map(|ring| ring.iter().map(Vec3::xy).collect()).collect::<Vec<_>>(),
            [],
        )?
        .mesh();
        mesh.vertices.iter_mut().for_each(|vertex| vertex.z = heights[&key(vertex)]);
        Ok(mesh)
    }
}

impl Thinning<'_> {
    fn point(&self, side: usize) -> Vec3 {
        self.vertices[self.corners[side] as usize]
    }

    fn next(&mut self) -> Option<(u32, u32)> {
        while self.queue.last()?.is_empty() {
            self.queue.pop();
        }
        self.queue.last_mut()?.pop()
    }

    /// Finds the worst node of each triangle that has changed.
    fn survey(&mut self) {
        self.changed.sort_unstable();
        self.changed.dedup();
        while let Some(triangle) = self.changed.pop() {
            let (error, node) =
                worst_node(self.grid, [0, 1, 2].map(|k| self.point(3 * triangle as usize + k)), self.allowed);
            let entry = self.worst[triangle as usize].1 + 1;
            self.worst[triangle as usize] = (node, entry);
            if error > self.allowed {
                let bin = ((error.to_bits() - self.allowed.to_bits()) >> BIN_SHIFT) as usize;
                self.queue.resize_with(self.queue.len().max(bin + 1), Vec::new);
                self.queue[bin].push((triangle, entry));
            }
        }
    }

    /// Makes `triangle`, or a new one if that is the next number, of three corners with the sides beyond
    /// them.
    fn set(&mut self, triangle: usize, corners: [u32; 3], twins: [u32; 3]) {
        if triangle == self.worst.len() {
            self.corners.extend(corners);
            self.twins.extend(twins);
            self.worst.push(([0; 2], 0));
        }
        for k in 0..3 {
            (self.corners[3 * triangle + k], self.twins[3 * triangle + k]) = (corners[k], twins[k]);
            if twins[k] != NONE {
                self.twins[twins[k] as usize] = (3 * triangle + k) as u32;
            }
        }
        self.changed.push(triangle as u32);
    }

    fn insert(&mut self, triangle: usize) {
        let [i, j] = self.worst[triangle].0;
        let (point, vertex) = (Vec2::new(i.into(), j.into()), self.vertices.len() as u32);
        self.vertices.push(point.push(self.grid.height(i as usize, j as usize)));
        let is_on = |&side: &usize| {
            let (a, b) = (self.point(side).xy(), self.point(next_side(side)).xy());
            (b - a).perp(&(point - a)) <= ON_SIDE * (b - a).amax()
        };
        // The sides round the hole that the point opens, anticlockwise, and the triangles that it frees.
        let (mut rim, mut freed, mut closed) =
            ([3 * triangle, 3 * triangle + 1, 3 * triangle + 2, 0], [Some(triangle), None], true);
        let mut count = 3;
        if let Some(side) = (3 * triangle..3 * triangle + 3).find(is_on) {
            (rim[0], rim[1], count, closed) = (next_side(side), next_side(next_side(side)), 2, false);
            if let Some(twin) = Some(self.twins[side]).filter(|&twin| twin != NONE).map(|twin| twin as usize)
            {
                (rim[2], rim[3], count, closed, freed[1]) =
                    (next_side(twin), next_side(next_side(twin)), 4, true, Some(twin / 3));
            }
        }
        let sides = rim.map(|side| (self.corners[side], self.corners[next_side(side)], self.twins[side]));
        let (mut first, mut previous) = (NONE, NONE);
        for (k, &(from, to, beyond)) in sides[..count].iter().enumerate() {
            let own = freed.get(k).copied().flatten().unwrap_or(self.worst.len());
            self.set(
                own,
                [from, to, vertex],
                [beyond, if closed && k + 1 == count { first } else { NONE }, previous],
            );
            (first, previous) = (if k == 0 { 3 * own as u32 + 2 } else { first }, 3 * own as u32 + 1);
            self.suspects.push(3 * own);
        }
        while let Some(side) = self.suspects.pop() {
            self.flip_if_needed(side);
        }
    }

    /// `side` is the first of a triangle whose third corner is the new vertex.
    fn flip_if_needed(&mut self, side: usize) {
        let Some(twin) = Some(self.twins[side]).filter(|&twin| twin != NONE).map(|twin| twin as usize) else {
            return;
        };
        let (onward, back) = (next_side(twin), next_side(next_side(twin)));
        let [a, b, c] = [side, side + 1, side + 2].map(|corner| (self.point(corner) - self.point(back)).xy());
        let in_circle =
            a.norm_squared() * b.perp(&c) + b.norm_squared() * c.perp(&a) + c.norm_squared() * a.perp(&b);
        if in_circle <= NEGLIGIBLE || c.perp(&a) <= 0.0 || b.perp(&c) <= 0.0 {
            return;
        }
        let [from, to, new, far] = [side, side + 1, side + 2, back].map(|corner| self.corners[corner]);
        let beyond = [onward, side + 2, back, side + 1].map(|side| self.twins[side]);
        self.set(side / 3, [from, far, new], [beyond[0], NONE, beyond[1]]);
        self.set(twin / 3, [far, to, new], [beyond[2], beyond[3], side as u32 + 1]);
        self.suspects.extend([side, twin - twin % 3]);
    }
}

/// The largest error above `allowed` at a node of the triangle, its sides included, and that node.
fn worst_node(grid: &Grid, mut face: [Vec3; 3], allowed: f64) -> (f64, [u32; 2]) {
    let normal = (face[1] - face[0]).cross(&(face[2] - face[0]));
    let (by_x, by_y) = (-normal.x / normal.z, -normal.y / normal.z);
    for (a, b) in [(0, 1), (1, 2), (0, 1)] {
        if face[a].y > face[b].y {
            face.swap(a, b);
        }
    }
    let [low, middle, high] = face;
    let run = |a: Vec3, b: Vec3| if b.y > a.y { (b.x - a.x) / (b.y - a.y) } else { 0.0 };
    let runs = [run(low, high), run(low, middle), run(middle, high)];
    // Casts round towards zero, which is much cheaper than `ceil` and `floor`.
    let whole = |from: f64, to: f64| {
        (from + 1.0 - NEGLIGIBLE) as u32 as usize..(to + 1.0 + NEGLIGIBLE) as u32 as usize
    };
    let mut worst = (allowed, [0; 2]);
    for j in whole(low.y, high.y) {
        let y = f64::from(j as u32);
        let (long, short) = (
            low.x + runs[0] * (y - low.y),
            middle.x + runs[if y < middle.y { 1 } else { 2 }] * (y - middle.y),
        );
        let columns = if long < short { whole(long, short) } else { whole(short, long) };
        let start = low.z + by_y * (y - low.y) + by_x * (f64::from(columns.start as u32) - low.x);
        let (heights, mut plane) = (grid.part_of_row(j, columns.clone()), start);
        // Most long rows hold nothing worse, and a pass with no branches finds that out fastest.
        if heights.len() >= LONG_ROW {
            let off = |(k, height): (i32, &f64)| (height - start - by_x * f64::from(k)).abs() > worst.0;
            if !(0..heights.len() as i32).zip(&*heights).map(off).fold(false, |any, own| any | own) {
                continue;
            }
        }
        for (i, height) in (columns.start as u32..).zip(&*heights) {
            let error = (height - plane).abs();
            if error > worst.0 && face.iter().all(|corner| corner.y != y || corner.x != f64::from(i)) {
                worst = (error, [i, j as u32]);
            }
            plane = start + by_x * f64::from(i + 1 - columns.start as u32);
        }
    }
    worst
}
