//! Gauss-Legendre integration, for functions that are smooth within each panel.
//!
//! The nodes are the roots of a Legendre polynomial, by Newton's method from their asymptotic positions.

use std::sync::LazyLock;

/// Between a panel and its halves, as a share of the whole integral: just above the rounding of the sums.
const AGREEMENT: f64 = 1e-13;
/// Only a cusp needs so many, and what is left of it is then under 1e-10.
const MOST_HALVINGS: u32 = 12;
pub const ORDER: usize = 8;

/// Exact for polynomials up to degree 15.
pub static GAUSS: LazyLock<[(f64, f64); ORDER]> = LazyLock::new(rule);

/// Nodes on [0, 1], ascending, with their weights.
pub fn rule<const N: usize>() -> [(f64, f64); N] {
    std::array::from_fn(|k| {
        let mut x = -(std::f64::consts::PI * (k as f64 + 0.75) / (N as f64 + 0.5)).cos();
        for _ in 0..8 {
            let (value, slope) = legendre(N, x);
            x -= value / slope;
        }
        ((x + 1.0) / 2.0, 1.0 / ((1.0 - x * x) * legendre(N, x).1.powi(2)))
    })
}

/// The Legendre polynomial of a degree, and its slope.
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    let (mut lower, mut value) = (1.0, x);
    for n in (2..=degree).map(|n| n as f64) {
        (lower, value) = (value, ((2.0 * n - 1.0) * x * value - (n - 1.0) * lower) / n);
    }
    (value, degree as f64 * (x * value - lower) / (x * x - 1.0))
}

/// Nodes and weights for `panels` equal panels between `from` and `to`.
pub fn nodes(from: f64, to: f64, panels: usize) -> impl Iterator<Item = (f64, f64)> {
    let width = (to - from) / panels as f64;
    (0..panels)
        .flat_map(move |panel| GAUSS.map(|(x, weight)| (from + width * (panel as f64 + x), width * weight)))
}

/// The integral of `f` by one panel.
pub fn gauss(from: f64, to: f64, f: &impl Fn(f64) -> f64) -> f64 {
    (to - from) * GAUSS.iter().map(|&(x, weight)| weight * f(from + (to - from) * x)).sum::<f64>()
}

/// The integral of a positive `f`, halving the panels until 13 digits agree.
pub fn adaptive(from: f64, to: f64, f: &impl Fn(f64) -> f64) -> f64 {
    fn refine(from: f64, to: f64, whole: f64, allowed: f64, depth: u32, f: &impl Fn(f64) -> f64) -> f64 {
        let middle = (from + to) / 2.0;
        let (left, right) = (gauss(from, middle, f), gauss(middle, to, f));
        if depth > 0 && (left + right - whole).abs() > allowed {
            refine(from, middle, left, allowed, depth - 1, f)
                + refine(middle, to, right, allowed, depth - 1, f)
        } else {
            left + right
        }
    }
    let whole = gauss(from, to, f);
    refine(from, to, whole, AGREEMENT * whole.abs(), MOST_HALVINGS, f)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_panel_is_exact_to_degree_fifteen() {
        near(gauss(1.0, 2.0, &|x| x.powi(15)), 65535.0 / 16.0, 1e-10);
        near(nodes(0.0, 3.0, 4).map(|(x, weight)| weight * x.exp()).sum(), 3f64.exp() - 1.0, 1e-13);
    }

    #[test]
    fn halving_finds_a_narrow_peak() {
        near(adaptive(-1.0, 1.0, &|x| 1.0 / (1e-4 + x * x)), 200.0 * 100f64.atan(), 1e-9);
    }
}
