//! The smooth surface of a trimmed grid, meshed with no regard to its cells.

use super::{Outline, TrimmedGrid};
use crate::geometry::error::Result;
use crate::geometry::mesh::{Facets, Mesh};
use crate::geometry::resample::Resampling;
use crate::geometry::sheet::Sheet;
use crate::geometry::sort::SortByValue;
use crate::geometry::triangulation::{self, Region, WELL_SHAPED_DEGREES};
use crate::geometry::{Vec2, Vec3, polyline, spaced};
use std::f64::consts::TAU;
use std::sync::Arc;

/// In tolerances of the cut: over less than this, a border's direction is that of its steps.
const BLUR: f64 = 4.0;
/// The step over this. A grid says nothing of finer detail.
const SHORTEST_EDGE: f64 = 16.0;
/// Along each side of a whole grid, as a sheet.
const MOST_BREAKS: usize = 256;
/// In cells: beyond the snapping of a cut, and short of the cell after the next.
const NEAR_CELL: f64 = 0.3;
/// In cells: rounding puts a point of a grid line no farther to either side of it.
const ON_A_LINE: f64 = 1e-6;

impl TrimmedGrid {
    /// Whether the region has this point of the plan, within it or on its edge.
    pub fn keeps(&self, plan: Vec2) -> bool {
        let (at, extent) = (self.grid.in_cells(plan), self.grid.extent());
        let is_on_grid = at.min() >= -ON_A_LINE && (at - extent).max() <= ON_A_LINE;
        let is_cut_off = |(outline, keeps_inside): (&Outline, bool)| {
            outline.contains(plan) != keeps_inside
                && outline.nearest_within(plan, ON_A_LINE * self.grid.step.min()).is_none()
        };
        let mut figures =
            self.outlines.iter().enumerate().map(|(index, own)| (own, index == 0 && self.is_bounded));
        is_on_grid && self.complete_cell_near(at, &[0.0, ON_A_LINE]).is_some() && !figures.any(is_cut_off)
    }

    /// The first cell with all its corners that lies diagonally at one of `distances` from `at`.
    pub(super) fn complete_cell_near(&self, at: Vec2, distances: &[f64]) -> Option<(usize, usize)> {
        let nudges = distances.iter().flat_map(|&d| [(-d, -d), (d, -d), (-d, d), (d, d)]);
        let cells = nudges.map(|(x, y)| (at + Vec2::new(x, y)).inf(&self.grid.extent().add_scalar(-1.0)));
        cells
            .map(|cell| (cell.x as usize, cell.y as usize))
            .find(|&(i, j)| !self.grid.centre_height(i, j).is_nan())
    }

    /// The point of the smooth surface over `plan`, which lies within the region or at its edge.
    pub fn smooth_point(&self, plan: Vec2) -> Vec3 {
        let (grid, at) = (&self.grid, self.grid.in_cells(plan));
        // A point of the true outline may lie just beyond the last complete cell.
        let height = self
            .complete_cell_near(at, &[0.0, ON_A_LINE, NEAR_CELL, 1.0])
            .map(|(i, j)| grid.smooth_cell(i, j).height(at - Vec2::new(i as f64, j as f64)));
        plan.push(height.unwrap_or(f64::NAN))
    }

    /// The point of the true outline that `plan`, on the cut edge of the mesh, stands for.
    pub fn onto_outline(&self, plan: Vec2) -> Vec2 {
        let near =
            self.outlines.iter().filter_map(|outline| outline.nearest_within(plan, self.cut_tolerance));
        near.min_by(|a, b| (a - plan).norm().total_cmp(&(b - plan).norm())).unwrap_or(plan)
    }

    /// The borders in plan, with their corners kept, sides of at most `size`, and chords within `sag`.
    pub fn border_points(self: &Arc<Self>, size: f64, sag: f64) -> Vec<Vec<Vec2>> {
        let corners: Vec<Vec2> = self.outlines.iter().flat_map(Outline::corners).collect();
        let resample = |border: &polyline::Polyline| {
            // The cut leaves steps far finer than its tolerance, whose directions mean nothing.
            let mut points: Vec<Vec3> = border.vertices.iter().map(|vertex| vertex.xy().push(0.0)).collect();
            let mut marked = vec![false; points.len()];
            for corner in &corners {
                let distance = |k: &usize| (points[*k].xy() - corner).norm();
                if let Some(k) = (0..points.len())
                    .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                    .filter(|k| distance(k) <= self.cut_tolerance)
                {
                    (points[k], marked[k]) = (corner.push(0.0), true);
                }
            }
            let onto = |point: Vec3| self.onto_outline(point.xy()).push(0.0);
            Resampling { size, sag, blur: BLUR * self.cut_tolerance, onto: &onto }
                .of_loop(&points, &marked)
                .iter()
                .map(|point| point.xy())
                .collect()
        };
        self.facets().borders().iter().map(resample).collect()
    }

    /// Triangles with sides of about `size` in plan, their vertices on the smooth surface. They are smaller,
    /// and up to twice as many, where one vertex would gather so much curvature that it counts as strain.
    pub fn smooth_mesh(self: &Arc<Self>, size: f64, sag: f64) -> Result<Mesh> {
        /// Each halves the edges at a peak, so these take them down to the shortest.
        const ROUNDS: usize = 6;
        let loops = self.border_points(size, sag);
        let mut region = Region::new(&loops, triangulation::lattice_within(&loops, size))?;
        region.add([], WELL_SHAPED_DEGREES)?;
        let mut mesh = self.lifted(&region);
        let allowed = mesh.vertices.len() / ROUNDS;
        for _ in 0..ROUNDS {
            let points = round_sharp_vertices(&mesh, allowed, self.grid.step.min() / SHORTEST_EDGE);
            if points.is_empty() {
                break;
            }
            region.add(points, WELL_SHAPED_DEGREES)?;
            mesh = self.lifted(&region);
        }
        Ok(mesh)
    }

    fn lifted(&self, region: &Region) -> Mesh {
        let mut mesh = region.mesh();
        mesh.compact();
        for vertex in mesh.border_loops().concat() {
            mesh.vertices[vertex] = self.onto_outline(mesh.vertices[vertex].xy()).push(0.0);
        }
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = self.smooth_point(vertex.xy()));
        mesh
    }
}

/// The middles, in plan, of at most `count` edges over `shortest` at the vertices that are furthest from
/// flat.
fn round_sharp_vertices(mesh: &Mesh, count: usize, shortest: f64) -> Vec<Vec2> {
    /// The angle defect, which is a vertex's Gaussian curvature, in radians. This much strains the cloth
    /// round the vertex by about 0.1%.
    const HARMLESS_DEFECT: f64 = 0.01;
    let mut defects: Vec<f64> = mesh.angle_sums().iter().map(|sum| (sum - TAU).abs()).collect();
    mesh.border_loops().concat().into_iter().for_each(|vertex| defects[vertex] = 0.0);
    let mut edges: Vec<(f64, Vec2)> = mesh
        .directed_edges()
        .filter(|&(a, b)| a < b && (mesh.vertices[a] - mesh.vertices[b]).xy().norm() > shortest)
        .map(|(a, b)| (defects[a].max(defects[b]), (mesh.vertices[a] + mesh.vertices[b]).xy() / 2.0))
        .filter(|edge| edge.0 > HARMLESS_DEFECT)
        .collect();
    edges.sort_by_value(|edge| -edge.0);
    edges.into_iter().take(count).map(|edge| edge.1).collect()
}

/// Only for a grid that [`TrimmedGrid::is_whole`]. The parameters are cell coordinates.
impl Sheet for TrimmedGrid {
    fn breaks(&self) -> [Vec<f64>; 2] {
        // The surface has no folds, so a large grid can do with fewer breaks than it has cells.
        [self.grid.columns, self.grid.rows]
            .map(|nodes| spaced(0.0, (nodes - 1) as f64, (nodes - 1).min(MOST_BREAKS)).collect())
    }

    fn column(&self, u: f64, vs: &[f64]) -> Vec<Vec3> {
        vs.iter().map(|&v| self.smooth_point(self.grid.in_plan(Vec2::new(u, v)))).collect()
    }
}
