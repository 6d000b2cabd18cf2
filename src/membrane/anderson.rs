//! Anderson's acceleration of a fixed-point iteration (Anderson, 1965; in the form of Walker and Ni, 2011).
//!
//! Each step is the plain one, less the mix of the last few that best cancels its residual. It settles on an
//! unstable fixed point as readily as on a stable one, so a caller starts it near the one that is wanted.

use nalgebra::{DMatrix, DVector};

/// How many steps are mixed. More make the least squares ill conditioned, and gain little.
const MEMORY: usize = 8;
/// Added to the normal equations' diagonal, as a share of it, for steps that are nearly parallel.
const RIDGE: f64 = 1e-10;

/// What one step changed.
struct Secant {
    /// In the plain iteration's next state.
    image: DVector<f64>,
    residual: DVector<f64>,
}

#[derive(Default)]
pub struct Anderson {
    history: Vec<Secant>,
}

impl Anderson {
    /// The change to make where the plain iteration would add `residual`.
    pub fn step(&self, residual: &DVector<f64>) -> DVector<f64> {
        let (history, count) = (&self.history, self.history.len());
        let normal = DMatrix::from_fn(count, count, |i, j| {
            history[i].residual.dot(&history[j].residual) * if i == j { 1.0 + RIDGE } else { 1.0 }
        });
        let right = DVector::from_fn(count, |i, _| history[i].residual.dot(residual));
        let shares = normal.cholesky().map(|normal| normal.solve(&right));
        let mut change = residual.clone();
        history
            .iter()
            .zip(shares.iter().flatten())
            .for_each(|(secant, &share)| change.axpy(-share, &secant.image, 1.0));
        change
    }

    /// Notes that `change` took the residual from `before` to `after`.
    pub fn record(&mut self, change: DVector<f64>, before: &DVector<f64>, after: &DVector<f64>) {
        self.history.push(Secant { image: change + after - before, residual: after - before });
        self.history.drain(..self.history.len().saturating_sub(MEMORY));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_linear_iteration_ends_in_a_step_for_each_unknown() {
        let (rates, target) =
            (DVector::from_vec(vec![0.01, 0.1, 0.7]), DVector::from_vec(vec![1.0, -2.0, 3.0]));
        let residual = |state: &DVector<f64>| (&target - state).component_mul(&rates);
        let (mut state, mut anderson) = (DVector::zeros(3), Anderson::default());
        for _ in 0..5 {
            let (before, change) = (residual(&state), anderson.step(&residual(&state)));
            state += &change;
            anderson.record(change, &before, &residual(&state));
        }
        assert!((state - &target).norm() < 1e-4);
    }
}
