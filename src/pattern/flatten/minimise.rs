//! L-BFGS on the flattening's energy.

use super::{Flattener, Result, inner};
use crate::geometry::mesh::jacobian::Point;
use crate::geometry::sparse::Factor;
use crate::pattern::error::PanelFault;

/// A step taken, the change in the gradient that it made, and their inner product.
type Lesson = (Vec<Point>, Vec<Point>, f64);

const STEPS_PER_FACTOR: usize = 12;
const MOST_FACTORS: usize = 25;

fn plus(a: &[Point], b: &[Point], factor: f64) -> Vec<Point> {
    a.iter().zip(b).map(|(a, b)| a + b * factor).collect()
}

/// The gradient through the inverse of the factored matrix, corrected by what the last steps showed.
fn newton_step(factor: &Factor, lessons: &[Lesson], gradient: &[Point]) -> Vec<Point> {
    let (mut step, mut shares) = (gradient.to_vec(), Vec::new());
    for (moved, changed, product) in lessons.iter().rev() {
        shares.push(inner(moved, &step) / product);
        step = plus(&step, changed, -shares[shares.len() - 1]);
    }
    let mut values: Vec<f64> = step.iter().flat_map(|point| [point.re, point.im]).collect();
    factor.solve(&mut values);
    step = values.as_chunks().0.iter().map(|&[x, y]| Point::new(x, y)).collect();
    for ((moved, changed, product), share) in lessons.iter().zip(shares.into_iter().rev()) {
        step = plus(&step, moved, share - inner(changed, &step) / product);
    }
    step
}

impl Flattener {
    pub(super) fn minimise(&mut self) -> Result<()> {
        for _ in 0..MOST_FACTORS {
            let fresh = self.factor.is_none();
            let factor = self.factor.take().map_or_else(|| self.refactor(), Ok)?;
            match self.descend(&factor) {
                Progress::Done => {
                    self.factor = Some(factor);
                    return Ok(());
                }
                Progress::Stuck if fresh => break,
                Progress::Stuck | Progress::Slow => {}
            }
        }
        Err(PanelFault::Diverged)
    }

    fn descend(&mut self, factor: &Factor) -> Progress {
        let (mut energy, mut gradient) = self.energy(&self.points);
        let mut lessons = Vec::new();
        for _ in 0..STEPS_PER_FACTOR {
            let step = newton_step(factor, &lessons, &gradient);
            let promise = inner(&gradient, &step);
            if promise.abs() < 2e-4 * energy + 1e-15 * self.area {
                self.points = plus(&self.points, &step, -1.0);
                return Progress::Done;
            }
            let taken = (0..20).map(|halvings| 0.5f64.powi(halvings)).find_map(|share| {
                let points = plus(&self.points, &step, -share);
                Some((self.energy(&points), points))
                    .filter(|((lower, _), _)| *lower <= energy - 1e-4 * share * promise)
            });
            let Some(((lower, new_gradient), points)) = taken else {
                return if lessons.is_empty() { Progress::Stuck } else { Progress::Slow };
            };
            let (moved, changed) = (plus(&points, &self.points, -1.0), plus(&new_gradient, &gradient, -1.0));
            let product = inner(&moved, &changed);
            lessons.extend(Some((moved, changed, product)).filter(|_| product > 0.0));
            (self.points, energy, gradient) = (points, lower, new_gradient);
        }
        Progress::Slow
    }
}

enum Progress {
    Done,
    Slow,
    Stuck,
}
