//! Heights just beyond the data, for cells that an outline runs through.
//!
//! Moving least squares (Lancaster and Salkauskas, 1981) with a quadratic: exact for quadrics, and fit only
//! for a node or two beyond the data.

use super::Grid;
use nalgebra::{Matrix6, Vector6};

/// Far below any weight, so that they count only where the heights leave a term open.
const SLOPE_RIDGE: f64 = 1e-13;
const CURVATURE_RIDGE: f64 = 1e-8;
/// In nodes each way: beside a straight border that leaves three rows, as a quadratic needs.
const REACH: usize = 3;

impl Grid {
    /// Fills each of the missing `nodes` that has known heights near it; returns how many.
    pub(super) fn extend_to(&mut self, nodes: &[(usize, usize)]) -> usize {
        let found: Vec<_> =
            nodes.iter().filter_map(|&(i, j)| Some((j * self.columns + i, self.continued(i, j)?))).collect();
        found.iter().for_each(|&(node, height)| self.heights.doubles()[node] = height);
        found.len()
    }

    /// The value at a node of the quadratic that best fits the heights round it, the nearest counting most.
    fn continued(&self, i: usize, j: usize) -> Option<f64> {
        let near = |at: usize, count: usize| at.saturating_sub(REACH)..(at + REACH + 1).min(count);
        let nodes = near(j, self.rows).flat_map(|b| near(i, self.columns).map(move |a| (a, b)));
        let known: Vec<_> = nodes
            .map(|(a, b)| (a as f64 - i as f64, b as f64 - j as f64, self.height(a, b)))
            .filter(|known| !known.2.is_nan())
            .collect();
        let nearest = *known.iter().min_by(|a, b| a.0.hypot(a.1).total_cmp(&b.0.hypot(b.1)))?;
        let terms = |x: f64, y: f64| {
            let (x, y) = (x - nearest.0, y - nearest.1);
            Vector6::new(1.0, x, y, x * x, x * y, y * y)
        };
        // The ridge settles what too few heights leave open: first no curvature, then no slope.
        let mut normal = Matrix6::from_diagonal(&Vector6::new(
            0.0,
            SLOPE_RIDGE,
            SLOPE_RIDGE,
            CURVATURE_RIDGE,
            CURVATURE_RIDGE,
            CURVATURE_RIDGE,
        ));
        let mut right = Vector6::zeros();
        for &(x, y, height) in &known {
            let weight = (x * x + y * y).powi(-2);
            normal += terms(x, y) * terms(x, y).transpose() * weight;
            right += terms(x, y) * (height - nearest.2) * weight;
        }
        Some(nearest.2 + normal.cholesky()?.solve(&right).dot(&terms(0.0, 0.0)))
    }
}
