//! L-BFGS on the flattening's energy (Nocedal and Wright, "Numerical Optimization", algorithms 7.4 and 3.1).
//!
//! Its first guess at the Hessian is the factored Gauss-Newton matrix, which is made anew when progress
//! slows. It finds the least near its start, so that must be a map with no triangle turned over.

use super::{Flattener, Result, inner};
use crate::geometry::mesh::jacobian::Point;
use crate::geometry::sparse::Factor;
use crate::pattern::error::PanelFault;

/// So many steps cost about as much as factoring again.
const STEPS_PER_FACTOR: usize = 12;
/// A panel that needs more is too curved to cut.
const MOST_FACTORS: usize = 25;
/// It stops when a step promises less than this share of the energy, which is 0.005% of the rms strain;
const SETTLED: f64 = 2e-4;
/// or less than this for each unit of area, which is a strain of 3e-8, on a surface that unrolls.
const NO_STRAIN: f64 = 1e-15;
/// Armijo's rule takes a step that gains this share of what its slope promises.
const ARMIJO: f64 = 1e-4;
/// A millionth of a step that still gains nothing does not lead downhill.
const MOST_HALVINGS: i32 = 20;

/// A step `s`, and the change `y` that it made in the gradient.
struct CurvaturePair {
    s: Vec<Point>,
    y: Vec<Point>,
    /// Positive, or the pair would make the Hessian indefinite.
    s_dot_y: f64,
}

enum Progress {
    Done,
    Slow,
    Stuck,
}

fn plus(a: &[Point], b: &[Point], factor: f64) -> Vec<Point> {
    a.iter().zip(b).map(|(a, b)| a + b * factor).collect()
}

/// The gradient times the inverse Hessian.
fn two_loop_recursion(factor: &Factor, pairs: &[CurvaturePair], gradient: &[Point]) -> Vec<Point> {
    let (mut step, mut alphas) = (gradient.to_vec(), Vec::new());
    for pair in pairs.iter().rev() {
        let alpha = inner(&pair.s, &step) / pair.s_dot_y;
        step = plus(&step, &pair.y, -alpha);
        alphas.push(alpha);
    }
    let mut values: Vec<f64> = step.iter().flat_map(|point| [point.re, point.im]).collect();
    factor.solve(&mut values);
    step = values.as_chunks().0.iter().map(|&[x, y]| Point::new(x, y)).collect();
    for (pair, alpha) in pairs.iter().zip(alphas.into_iter().rev()) {
        let beta = inner(&pair.y, &step) / pair.s_dot_y;
        step = plus(&step, &pair.s, alpha - beta);
    }
    step
}

impl Flattener {
    pub(super) fn minimise(&mut self) -> Result<()> {
        for _ in 0..MOST_FACTORS {
            let is_fresh = self.factor.is_none();
            let factor = self.factor.take().map_or_else(|| self.refactor(), Ok)?;
            match self.descend(&factor) {
                Progress::Done => {
                    self.factor = Some(factor);
                    return Ok(());
                }
                Progress::Stuck if is_fresh => break,
                Progress::Stuck | Progress::Slow => {}
            }
        }
        Err(PanelFault::Diverged)
    }

    fn descend(&mut self, factor: &Factor) -> Progress {
        let (mut energy, mut gradient) = self.energy(&self.points);
        let mut pairs = Vec::new();
        for _ in 0..STEPS_PER_FACTOR {
            let step = two_loop_recursion(factor, &pairs, &gradient);
            let decrement = inner(&gradient, &step);
            if decrement.abs() < SETTLED * energy + NO_STRAIN * self.area {
                self.points = plus(&self.points, &step, -1.0);
                return Progress::Done;
            }
            let taken = (0..MOST_HALVINGS).map(|halvings| 0.5f64.powi(halvings)).find_map(|share| {
                let points = plus(&self.points, &step, -share);
                let (lower, gradient) = self.energy(&points);
                (lower <= energy - ARMIJO * share * decrement).then_some((points, lower, gradient))
            });
            let Some(next) = taken else {
                return if pairs.is_empty() { Progress::Stuck } else { Progress::Slow };
            };
            let (s, y) = (plus(&next.0, &self.points, -1.0), plus(&next.2, &gradient, -1.0));
            let s_dot_y = inner(&s, &y);
            pairs.extend((s_dot_y > 0.0).then_some(CurvaturePair { s, y, s_dot_y }));
            (self.points, energy, gradient) = next;
        }
        Progress::Slow
    }
}
