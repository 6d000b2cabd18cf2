//! The Levenberg-Marquardt method (Marquardt, 1963) for a residual of three coordinates.
//!
//! It finds the least near its start. The unknowns and the residual must be scaled to about 1. With more
//! unknowns than equations each step is the shortest one.

use crate::geometry::Vec3;
use nalgebra::{Matrix3, SMatrix, SVector};

const MOST_STEPS: usize = 80;
/// For forward differences: about the square root of the residual's rounding.
const DIFFERENCE_STEP: f64 = 1e-6;
/// Nearly Gauss-Newton from the start, since most residuals here are nearly linear.
const FIRST_DAMPING: f64 = 1e-4;
/// It keeps the normal equations solvable where they lose rank.
const LEAST_DAMPING: f64 = 1e-15;
/// After a good step the damping falls a little faster than it rises after a bad one, so that it cannot
/// cycle.
const EASING: f64 = 8.0;
const STIFFENING: f64 = 6.0;
/// By then the damping has grown a billionfold, and no step helps.
const MOST_RETRIES: usize = 12;
/// A step that gains less than this share has reached a least that is not zero.
const STALLED: f64 = 1e-7;

/// The best parameters, and the size of their residual; it stops once that is below `aim`. `residual` refuses
/// parameters that are out of range.
pub fn least_squares<const N: usize>(
    start: SVector<f64, N>,
    aim: f64,
    residual: &dyn Fn(&SVector<f64, N>) -> Option<Vec3>,
) -> (SVector<f64, N>, f64) {
    let Some(mut now) = residual(&start) else { return (start, f64::INFINITY) };
    let (mut at, mut damping) = (start, FIRST_DAMPING);
    for _ in 0..MOST_STEPS {
        if now.norm() < aim {
            break;
        }
        let mut jacobian = SMatrix::<f64, 3, N>::zeros();
        for k in 0..N {
            let mut nudged = at;
            nudged[k] += DIFFERENCE_STEP;
            jacobian.set_column(k, &((residual(&nudged).unwrap_or(now) - now) / DIFFERENCE_STEP));
        }
        let better = (0..MOST_RETRIES).find_map(|_| {
            let normal = jacobian * jacobian.transpose() + Matrix3::identity() * damping;
            let step = -(jacobian.transpose() * normal.lu().solve(&now)?);
            let next = at + step.cap_magnitude(1.0);
            let value = residual(&next).filter(|value| value.norm() < now.norm());
            damping =
                if value.is_some() { (damping / EASING).max(LEAST_DAMPING) } else { damping * STIFFENING };
            Some((next, value?))
        });
        let Some((next, value)) = better else { break };
        let has_stalled = value.norm() > (1.0 - STALLED) * now.norm();
        (at, now) = (next, value);
        if has_stalled {
            break;
        }
    }
    (at, now.norm())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_bottom_of_rosenbrocks_valley() {
        let (at, miss) = least_squares([-1.2, 1.0].into(), 1e-13, &|p| {
            Some(Vec3::new(10.0 * (p[1] - p[0] * p[0]), 1.0 - p[0], 0.0))
        });
        assert!(miss < 1e-12 && at.add_scalar(-1.0).norm() < 1e-10, "{at} {miss}");
    }
}
