//! Heights at the nodes of a regular grid, as Udler's four triangles a cell.

mod area_error;
mod cells;
mod cut;
mod extend;
mod face;
mod facets;
mod heights;
mod outline;
mod planes;
mod region;
mod ridges;
mod rim;
mod smooth;
#[cfg(test)]
mod tests;
mod thin;
mod trimmed;

pub use heights::{Heights, Map};
pub use outline::Outline;
pub use trimmed::TrimmedGrid;

use super::placement::Placement;
use super::{Vec2, Vec3};
use crate::geometry::error::{GeometryError, Result};
use nalgebra::Rotation2;
use std::borrow::Cow;
use std::ops::Range;

/// Of the origin's coordinates. A smaller step has under five digits left.
const LEAST_STEP: f64 = 1e-11;

/// Node (i, j) lies `i` steps along +x and `j` steps along +y from the origin, unless the grid is turned about
/// that. Positions in those terms
/// are called cell coordinates, and cell (i, j) has that node at its lower left.
#[derive(Debug, Clone)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// Row by row from the lowest y; NaN where a height is missing.
    heights: Heights,
    pub origin: Vec2,
    pub step: Vec2,
    /// From the grid's own axes to the plan's.
    turn: Rotation2<f64>,
    /// How many heights were missing, where its maker has counted them.
    pub missing: Option<usize>,
}

/// A cell's corners, anticlockwise from its lower left.
const CORNERS: [(usize, usize); 4] = [(0, 0), (1, 0), (1, 1), (0, 1)];

impl Grid {
    pub fn new(columns: usize, heights: impl Into<Heights>, origin: Vec2, step: Vec2) -> Result<Self> {
        let heights = heights.into();
        let rows = heights.count().checked_div(columns).unwrap_or(0);
        if columns < 2 || rows < 2 {
            return Err(GeometryError::NoCell { columns, rows });
        }
        debug_assert_eq!(heights.count(), columns * rows);
        if step.min() < LEAST_STEP * origin.amax() {
            return Err(GeometryError::StepLostInRounding);
        }
        Ok(Self { columns, rows, heights, origin, step, turn: Rotation2::identity(), missing: None })
    }

    /// Turned anticlockwise about its origin by so many radians.
    pub fn turned(self, angle: f64) -> Self {
        Self { turn: Rotation2::new(angle), ..self }
    }

    /// With each height multiplied, and then raised.
    pub fn stretched(mut self, factor: f64, rise: f64) -> Self {
        if (factor, rise) != (1.0, 0.0) {
            self.heights.doubles().iter_mut().for_each(|height| *height = *height * factor + rise);
        }
        self
    }

    /// By a placement that is upright. Under a mirror its columns run the other way.
    pub fn placed(mut self, placement: &Placement) -> Self {
        let mut start = self.origin;
        if placement.mirrors() {
            self.heights.reverse_columns(self.columns);
            start = self.in_plan(Vec2::x() * self.extent().x);
        }
        let up = placement.direction(&(self.turn * Vec2::y()).push(0.0));
        let turn = Rotation2::from_matrix_unchecked(nalgebra::Matrix2::new(up.y, up.x, -up.x, up.y));
        let (origin, step) = (placement.point(&start.push(0.0)).xy(), self.step * placement.scale);
        Self { origin, step, turn, ..self }.stretched(placement.scale, placement.level(0.0))
    }

    /// Its four corners in plan.
    pub fn corners(&self) -> [Vec2; 4] {
        CORNERS.map(|(i, j)| self.in_plan(Vec2::new(i as f64, j as f64).component_mul(&self.extent())))
    }

    pub fn height(&self, i: usize, j: usize) -> f64 {
        self.heights.get(j * self.columns + i)
    }

    pub fn row(&self, j: usize) -> Cow<'_, [f64]> {
        self.part_of_row(j, 0..self.columns)
    }

    /// Empty unless the `columns` are a range of the row.
    fn part_of_row(&self, j: usize, columns: Range<usize>) -> Cow<'_, [f64]> {
        let own = if columns.start <= columns.end && columns.end <= self.columns { columns } else { 0..0 };
        self.heights.stretch(j * self.columns + own.start..j * self.columns + own.end)
    }

    pub fn in_plan(&self, cell_coordinates: Vec2) -> Vec2 {
        self.origin + self.turn * cell_coordinates.component_mul(&self.step)
    }

    pub fn in_cells(&self, plan: Vec2) -> Vec2 {
        self.turn.inverse_transform_vector(&(plan - self.origin)).component_div(&self.step)
    }

    /// The far corner in cell coordinates.
    pub fn extent(&self) -> Vec2 {
        Vec2::new((self.columns - 1) as f64, (self.rows - 1) as f64)
    }

    pub fn node(&self, i: usize, j: usize) -> Vec3 {
        self.in_plan(Vec2::new(i as f64, j as f64)).push(self.height(i, j))
    }

    fn corner_heights(&self, i: usize, j: usize) -> [f64; 4] {
        CORNERS.map(|(di, dj)| self.height(i + di, j + dj))
    }

    /// The height of the cell's centre; NaN if a corner is missing.
    fn centre_height(&self, i: usize, j: usize) -> f64 {
        let [a, b, c, d] = self.corner_heights(i, j);
        ((a + c) + (b + d)) / 4.0
    }

    fn centre(&self, i: usize, j: usize) -> Vec3 {
        self.in_plan(Vec2::new(i as f64 + 0.5, j as f64 + 0.5)).push(self.centre_height(i, j))
    }

    /// The height of a cell's four triangles at `within`, from (0, 0) to (1, 1).
    fn facet_height(&self, i: usize, j: usize, within: Vec2) -> f64 {
        let (corners, centre) = (self.corner_heights(i, j), self.centre_height(i, j));
        let (x, y) = (2.0 * within.x - 1.0, 2.0 * within.y - 1.0);
        let leanings = [-x - y, x - y, x + y, y - x];
        centre + (0..4).map(|k| leanings[k].max(0.0) / 2.0 * (corners[k] - centre)).sum::<f64>()
    }
}
