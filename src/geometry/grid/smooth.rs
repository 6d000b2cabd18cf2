//! The smooth surface through a grid's nodes: a bicubic Hermite patch in each cell.
//!
//! Slopes are finite differences over five nodes, which are of fourth order. The surface has no folds, so it
//! rounds off a ridge in the data, and overshoots beside it.

use super::Grid;
use crate::geometry::{Vec2, hermite, hermite_slope, slope_weights};
use nalgebra::{Matrix4, Vector4};
use std::sync::LazyLock;

const STENCIL: usize = 5;

/// By stencil length, then by the position of the node within it.
static SLOPE_WEIGHTS: LazyLock<Vec<Vec<Vec<f64>>>> = LazyLock::new(|| {
    let nodes = [0.0, 1.0, 2.0, 3.0, 4.0];
    (0..=STENCIL).map(|count| (0..count).map(|at| slope_weights(&nodes[..count], at)).collect()).collect()
});

/// The slope at `at` of a line of `count` values, from the nearest ones that are not missing.
fn slope(count: usize, at: usize, present: impl Fn(usize) -> bool, value: impl Fn(usize) -> f64) -> f64 {
    let behind = (0..at).rev().take(STENCIL - 1).take_while(|&k| present(k)).count();
    let ahead = (at + 1..count).take(STENCIL - 1).take_while(|&k| present(k)).count();
    let behind = behind.min((STENCIL / 2).max(STENCIL - 1 - ahead));
    let ahead = ahead.min(STENCIL - 1 - behind);
    let (weights, own) = (&SLOPE_WEIGHTS[behind + ahead + 1][behind], value(at));
    weights.iter().enumerate().map(|(k, weight)| weight * (value(at - behind + k) - own)).sum()
}

/// The surface over one cell.
pub struct SmoothCell {
    /// In Hermite order along x down the rows, and along y across the columns.
    data: Matrix4<f64>,
    step: Vec2,
}

impl Grid {
    /// The cell must have all four corners.
    pub fn smooth_cell(&self, i: usize, j: usize) -> SmoothCell {
        if i >= 2 && j >= 2 && i + 3 < self.columns && j + 3 < self.rows {
            // Away from edges and gaps every stencil is the centred one.
            let centred = |values: [f64; 6]| {
                let slope = |k: usize| {
                    ((values[k + 1] - values[k - 1]) * 8.0 - (values[k + 2] - values[k - 2])) / 12.0
                };
                [values[2], slope(2), values[3], slope(3)]
            };
            let rows: [[f64; 4]; 6] =
                std::array::from_fn(|b| centred(std::array::from_fn(|a| self.height(i + a - 2, j + b - 2))));
            let data =
                Matrix4::from([0, 1, 2, 3].map(|along_x| centred(rows.map(|row| row[along_x])))).transpose();
            if !data.sum().is_nan() {
                return SmoothCell { data, step: self.step };
            }
        }
        let present = |i: usize, j: usize| !self.height(i, j).is_nan();
        let by_x = |i: usize, j: usize| slope(self.columns, i, |k| present(k, j), |k| self.height(k, j));
        let data = Matrix4::from_fn(|along_x, along_y| {
            let (i, j) = (i + along_x / 2, j + along_y / 2);
            let value = |j: usize| if along_x % 2 == 1 { by_x(i, j) } else { self.height(i, j) };
            if along_y % 2 == 1 { slope(self.rows, j, |k| present(i, k), value) } else { value(j) }
        });
        SmoothCell { data, step: self.step }
    }
}

impl SmoothCell {
    fn combine(&self, along_x: [f64; 4], along_y: [f64; 4]) -> f64 {
        Vector4::from(along_x).dot(&(self.data * Vector4::from(along_y)))
    }

    /// At a corner: the height and its slope by j, over their slopes by i.
    pub fn at_corner(&self, i: usize, j: usize) -> nalgebra::Matrix2<f64> {
        self.data.fixed_view::<2, 2>(2 * i, 2 * j).into()
    }

    pub fn height(&self, within: Vec2) -> f64 {
        self.combine(hermite(within.x), hermite(within.y))
    }

    /// The surface's area over its plan area, at `within` from (0, 0) to (1, 1).
    pub fn stretch(&self, within: Vec2) -> f64 {
        let by_x = self.combine(hermite_slope(within.x), hermite(within.y)) / self.step.x;
        let by_y = self.combine(hermite(within.x), hermite_slope(within.y)) / self.step.y;
        (1.0 + by_x * by_x + by_y * by_y).sqrt()
    }
}
