//! The flat faces that a grid's nodes lie on, if they do: a gabled or a hipped roof, or a pyramid.
//!
//! Planes are grown from nodes at which the grid is straight both ways. Ridges are where neighbouring planes
//! meet, so they need not pass through any node. The result is checked against every node.

use super::TrimmedGrid;
use crate::geometry::mesh::{Locator, Mesh, weighted};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, Vec3, distance_to_segment, polygon, triangulation};
use nalgebra::Matrix3;
use std::collections::BTreeSet;
use std::sync::Arc;

/// More than a roof has.
const MOST_PLANES: usize = 32;
/// Of the grid's size: the rounding of 32-bit heights, and the coarsest that typed ones may be rounded to.
const FINEST: f64 = 1e-6;
const COARSEST: f64 = 2e-3;
/// In roundings: how much two planes must part over one step, and how far a node may lie from the result.
const CLEAR_FOLD: f64 = 4.0;
/// The least difference in slope at a ridge: about 3 degrees.
const LEAST_FOLD: f64 = 0.05;
/// In cells: a plane is a candidate this near to one of its nodes.
const NEAR: isize = 1;
/// Of a step: ends of ridges that are nearer together are one.
const SAME_END: f64 = 0.1;

/// z is its product with (x, y, 1), in cells.
type Plane = Vec3;

struct Faces<'a> {
    grid: &'a TrimmedGrid,
    planes: Vec<Plane>,
    /// For each node, a bit for each plane that it lies on.
    owners: Vec<u32>,
}

impl TrimmedGrid {
    /// The borders keep within `sag` of their curves.
    pub(super) fn planar_mesh(self: &Arc<Self>, sag: f64) -> Option<Mesh> {
        let size = self.grid.extent().component_mul(&self.grid.step).norm();
        let heights =
            || (0..self.grid.rows).flat_map(|j| (0..self.grid.columns).map(move |i| self.grid.height(i, j)));
        let is_whole = |step: &f64| {
            heights().filter(|z| ((z / step).round() - z / step).abs() > 0.01).count() <= self.extended_nodes
        };
        let typed = (0..4).map(|k| 10f64.powi((COARSEST * size).log10().floor() as i32 - k)).find(is_whole);
        [FINEST * size]
            .into_iter()
            .chain(typed)
            .find_map(|rounding| Faces::grown(self, rounding)?.mesh(self, rounding, sag))
    }
}

impl<'a> Faces<'a> {
    fn grown(grid: &'a TrimmedGrid, rounding: f64) -> Option<Self> {
        let (columns, rows) = (grid.grid.columns, grid.grid.rows);
        let mut faces = Self { grid, planes: Vec::new(), owners: vec![0; columns * rows] };
        let nodes = || (0..rows as isize).flat_map(|j| (0..columns as isize).map(move |i| (i, j)));
        for (i, j) in nodes() {
            // With only two nodes along a line, or three, nothing more can show that it is straight.
            let arms = |count: usize, at: isize| {
                if count > 3 || (count == 3 && columns.min(rows) > 2) {
                    [-1, 1]
                } else if at > 0 {
                    [-1, 0]
                } else {
                    [0, 1]
                }
            };
            let cross =
                arms(columns, i).map(|by| (i + by, j)).into_iter().chain(arms(rows, j).map(|by| (i, j + by)));
            let seed: Option<Vec<Vec3>> = cross.chain([(i, j)]).map(|(i, j)| faces.node(i, j)).collect();
            let Some(seed) = seed.filter(|_| faces.owners[j as usize * columns + i as usize] == 0) else {
                continue;
            };
            if fitted(&seed).is_some_and(|plane| seed.iter().all(|node| miss(&plane, node) <= rounding)) {
                (faces.planes.len() < MOST_PLANES).then_some(())?;
                faces.grow(seed, rounding)?;
            }
        }
        // Ridges that cross lie in one plane too, which has no node of its own.
        for bit in (0..faces.planes.len()).map(|plane| 1 << plane) {
            if !faces.owners.contains(&bit) {
                faces.owners.iter_mut().for_each(|own| *own &= !bit);
            }
        }
        let is_left = |&(i, j): &(isize, isize)| {
            faces.owners[j as usize * columns + i as usize] == 0 && faces.node(i, j).is_some()
        };
        (faces.planes.len() > 1 && nodes().filter(is_left).count() <= grid.extended_nodes).then_some(faces)
    }

    /// In cells, if it has a height and is not cut off.
    fn node(&self, i: isize, j: isize) -> Option<Vec3> {
        let (grid, (column, row)) = (&self.grid.grid, (usize::try_from(i).ok()?, usize::try_from(j).ok()?));
        let is_kept = column < grid.columns && row < grid.rows && self.grid.has_node(column, row);
        is_kept.then(|| Vec3::new(i as f64, j as f64, grid.height(column, row)))
    }

    fn grow(&mut self, mut nodes: Vec<Vec3>, rounding: f64) -> Option<()> {
        let (bit, columns) = (1 << self.planes.len(), self.grid.grid.columns);
        let index = |node: &Vec3| node.y as usize * columns + node.x as usize;
        nodes.iter().for_each(|node| self.owners[index(node)] |= bit);
        // A node that a small plane's tilt rejected gets another chance from each better fit.
        loop {
            let (plane, before, mut next) = (fitted(&nodes)?, nodes.len(), 0);
            while next < nodes.len() && nodes.len() < 2 * before {
                let (i, j) = (nodes[next].x as isize, nodes[next].y as isize);
                for k in 0..9 {
                    let found = self
                        .node(i + k % 3 - 1, j + k / 3 - 1)
                        .filter(|own| self.owners[index(own)] & bit == 0);
                    if let Some(node) = found.filter(|own| miss(&plane, own) <= rounding) {
                        self.owners[index(&node)] |= bit;
                        nodes.push(node);
                    }
                }
                next += 1;
            }
            if nodes.len() == before {
                self.planes.push(plane);
                return Some(());
            }
        }
    }

    /// The bits of the planes that have a node near a point in cells.
    fn near(&self, at: Vec2) -> u32 {
        let grid = &self.grid.grid;
        let range = |at: f64, count: usize| {
            (at.floor() as isize - NEAR).max(0) as usize
                ..((at.ceil() as isize + NEAR + 1).max(0) as usize).min(count)
        };
        range(at.y, grid.rows)
            .flat_map(|j| range(at.x, grid.columns).map(move |i| self.owners[j * grid.columns + i]))
            .fold(0, |a, b| a | b)
    }

    /// The cell's own facets cut under a ridge and over a valley, so the plane nearest to them is the true one.
    fn plane_at(&self, at: Vec2) -> Option<usize> {
        let (grid, near) = (&self.grid.grid, self.near(at));
        let (i, j) = self.grid.complete_cell_near(at, &[0.0, 0.3, 1.0])?;
        let point = at.push(grid.facet_height(i, j, at - Vec2::new(i as f64, j as f64)));
        (0..self.planes.len())
            .filter(|own| near >> own & 1 == 1)
            .min_by(|&a, &b| miss(&self.planes[a], &point).total_cmp(&miss(&self.planes[b], &point)))
    }

    fn neighbours(&self) -> BTreeSet<(usize, usize)> {
        let (columns, count) = (self.grid.grid.columns, self.planes.len());
        let cells = (0..self.owners.len() - columns - 1).filter(|index| index % columns + 1 < columns);
        let sets: BTreeSet<u32> = cells
            .map(|own| [0, 1, columns, columns + 1].iter().fold(0, |set, by| set | self.owners[own + by]))
            .collect();
        let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
        pairs.filter(|(a, b)| sets.iter().any(|set| set >> a & set >> b & 1 == 1)).collect()
    }

    /// The stretches of the line where two planes meet that have one of them on each side.
    fn ridges(&self, (a, b): (usize, usize), loops: &[Vec<Vec2>]) -> Vec<[Vec2; 2]> {
        let apart = self.planes[a] - self.planes[b];
        let (across, origin) = (apart.xy().normalize(), -apart.xy() * apart.z / apart.xy().norm_squared());
        let along = Vec2::new(-across.y, across.x);
        let thirds = self
            .planes
            .iter()
            .map(|other| other - self.planes[a])
            .map(|own| -own.dot(&origin.push(1.0)) / own.xy().dot(&along));
        let sides = loops
            .iter()
            .flat_map(|path| polygon::sides(path))
            .filter_map(|(from, to)| polygon::line_crossing(origin, origin + along, from, to));
        let on_borders = sides
            .filter(|own| (-SAME_END * SAME_END..=1.0 + SAME_END * SAME_END).contains(&own.1))
            .map(|own| own.0);
        let mut stops: Vec<f64> = thirds.filter(|own| own.is_finite()).chain(on_borders).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup_by(|a, b| *a - *b < SAME_END);
        let is_ridge = |pair: &[f64]| {
            let middle = origin + along * (pair[0] + pair[1]) / 2.0;
            let beside = [-1.0, 1.0].map(|hand| middle + across * hand * SAME_END * SAME_END);
            beside.iter().all(|&at| is_within(loops, at))
                && [[a, b], [b, a]].map(|own| own.map(Some)).contains(&beside.map(|at| self.plane_at(at)))
        };
        let parts: Vec<(&[f64], bool)> = stops.windows(2).map(|pair| (pair, is_ridge(pair))).collect();
        let runs = parts.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
        runs.map(|run| [run[0].0[0], run[run.len() - 1].0[1]].map(|at| origin + along * at)).collect()
    }

    fn mesh(&self, trimmed: &Arc<TrimmedGrid>, rounding: f64, sag: f64) -> Option<Mesh> {
        let (grid, pairs) = (&trimmed.grid, self.neighbours());
        let fold = |&(a, b): &(usize, usize)| (self.planes[a] - self.planes[b]).xy();
        pairs
            .iter()
            .map(fold)
            .all(|own| {
                own.norm() > CLEAR_FOLD * rounding && own.component_div(&grid.step).norm() > LEAST_FOLD
            })
            .then_some(())?;
        let in_cells = |path: Vec<Vec2>| path.into_iter().map(|point| grid.in_cells(point)).collect();
        let loops: Vec<Vec<Vec2>> = trimmed.plain_borders(sag).into_iter().map(in_cells).collect();
        let ridges: Vec<[Vec2; 2]> = pairs.iter().flat_map(|&pair| self.ridges(pair, &loops)).collect();
        let (points, mut triangles) = triangulated(&loops, &ridges)?;
        triangles
            .retain(|own| is_within(&loops, own.iter().map(|&corner| points[corner]).sum::<Vec2>() / 3.0));
        let height = |at: &Vec2| Some(self.planes[self.plane_at(*at)?].dot(&at.push(1.0)));
        let vertices =
            points.iter().map(|at| Some(grid.in_plan(*at).push(height(at)?))).collect::<Option<_>>()?;
        let mut mesh = Mesh { vertices, triangles };
        let plan = Mesh {
            vertices: points.iter().map(|at| at.push(0.0)).collect(),
            triangles: mesh.triangles.clone(),
        };
        let locator = Locator::<2>::new(&plan);
        let nodes = self
            .owners
            .iter()
            .enumerate()
            .filter(|own| *own.1 != 0)
            .map(|own| (own.0 % grid.columns, own.0 / grid.columns));
        let is_true = |(i, j): (usize, usize)| {
            let (triangle, weights) = locator.nearest(&Vec3::new(i as f64, j as f64, 0.0));
            (weighted(mesh.corners(triangle), &weights).z - grid.height(i, j)).abs()
                <= CLEAR_FOLD * rounding + sag
        };
        (!mesh.triangles.is_empty() && { nodes }.all(is_true)).then_some(())?;
        mesh.compact();
        Some(mesh)
    }
}

/// By least squares.
fn fitted(nodes: &[Vec3]) -> Option<Plane> {
    let rows = || nodes.iter().map(|node| ((node.xy() - nodes[0].xy()).push(1.0), node.z));
    let normal: Matrix3<f64> = rows().map(|(row, _)| row * row.transpose()).sum();
    let local = normal.cholesky()?.solve(&rows().map(|(row, z)| row * z).sum::<Vec3>());
    Some(local.xy().push(local.z - local.xy().dot(&nodes[0].xy())))
}

fn miss(plane: &Plane, node: &Vec3) -> f64 {
    (plane.dot(&node.xy().push(1.0)) - node.z).abs()
}

fn is_within(loops: &[Vec<Vec2>], point: Vec2) -> bool {
    loops.iter().filter(|path| polygon::contains(path, point)).count() % 2 == 1
}

/// Triangles that have the loops and the ridges among their sides.
fn triangulated(loops: &[Vec<Vec2>], ridges: &[[Vec2; 2]]) -> Option<(Vec<Vec2>, Vec<[usize; 3]>)> {
    let mut points = loops.concat();
    let corners = points.len();
    let mut number = |end: Vec2| {
        let nearest =
            (0..points.len()).min_by(|&a, &b| (points[a] - end).norm().total_cmp(&(points[b] - end).norm()));
        nearest.filter(|&known| (points[known] - end).norm() < SAME_END).unwrap_or_else(|| {
            points.push(end);
            points.len() - 1
        })
    };
    let ridges: Vec<(usize, usize)> = ridges.iter().map(|ends| ends.map(&mut number).into()).collect();
    let mut first = 0;
    let sides = loops.iter().flat_map(|path| {
        first += path.len();
        polygon::sides(&(first - path.len()..first).collect::<Vec<_>>()).collect::<Vec<_>>()
    });
    let mut edges = Vec::new();
    for (a, b) in sides.chain(ridges) {
        let is_on = |&own: &usize| {
            own != a && own != b && distance_to_segment(&points[own], &points[a], &points[b]) < SAME_END / 2.0
        };
        let mut line: Vec<usize> = [a, b].into_iter().chain((corners..points.len()).filter(is_on)).collect();
        line.sort_by_value(|&own| (points[own] - points[a]).norm());
        edges.extend(line.windows(2).map(|pair| (pair[0], pair[1])));
    }
    let mut triangles = triangulation::constrained(&points, edges).ok()?;
    // An end that rounding leaves just inside a border has a needle beyond it.
    triangles.retain(|own| polygon::signed_area(&own.map(|corner| points[corner])) > FINEST * FINEST.sqrt());
    Some((points, triangles))
}
