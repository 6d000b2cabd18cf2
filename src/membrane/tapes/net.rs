//! Posts joined by tapes, and the plan that fits those best: a trilateration network.
//!
//! The heights are taken as given. The plan is adjusted by the Levenberg-Marquardt method (Marquardt, 1963),
//! with the first post held at the origin and the second on the x axis.

use super::Tape;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, largest, polygon};
use nalgebra::{DMatrix, DVector};

const MOST_STEPS: usize = 60;
const FIRST_DAMPING: f64 = 1e-4;
/// It keeps the normal equations solvable where the tapes leave a post loose, whose variance is then vast.
const LEAST_DAMPING: f64 = 1e-10;
/// No step helps any more.
const MOST_DAMPING: f64 = 1e6;

#[derive(Clone)]
pub struct Net {
    pub tapes: Vec<Tape>,
    pub heights: Vec<f64>,
}

/// A plan that no small move improves. It runs anticlockwise.
#[derive(Clone)]
pub struct Fit {
    pub plan: Vec<Vec2>,
    /// The root of the summed squares of the residuals.
    pub misfit: f64,
}

/// Each post's x and y among the unknowns, unless it is held.
pub fn unknowns(post: usize) -> [Option<usize>; 2] {
    match post {
        0 => [None, None],
        1 => [Some(0), None],
        _ => [Some(2 * post - 3), Some(2 * post - 2)],
    }
}

/// Moved and turned so that the first post is at the origin and the second towards +x; and mirrored if it runs
/// clockwise, which no tape can tell.
fn in_datum(plan: &[Vec2]) -> Vec<Vec2> {
    let along = (plan[1] - plan[0]).try_normalize(0.0).unwrap_or(Vec2::x());
    let sense = polygon::signed_area(plan).signum();
    let moved = plan.iter().map(|post| post - plan[0]);
    let mut plan: Vec<Vec2> = moved.map(|own| Vec2::new(along.dot(&own), sense * along.perp(&own))).collect();
    plan[1].y = 0.0;
    plan
}

impl Net {
    pub fn count(&self) -> usize {
        self.heights.len()
    }

    pub fn size(&self) -> f64 {
        largest(self.tapes.iter().map(|tape| tape.length))
    }

    pub fn in_plan(&self, tape: &Tape) -> f64 {
        let rise = self.heights[tape.posts[1]] - self.heights[tape.posts[0]];
        (tape.length.powi(2) - rise * rise).max(0.0).sqrt()
    }

    pub fn span(&self, plan: &[Vec2], [a, b]: [usize; 2]) -> Vec3 {
        (plan[b] - plan[a]).push(self.heights[b] - self.heights[a])
    }

    /// Each tape, less the distance between its posts.
    pub fn residuals(&self, plan: &[Vec2]) -> DVector<f64> {
        self.tapes
            .iter()
            .map(|tape| tape.length - self.span(plan, tape.posts).norm())
            .collect::<Vec<_>>()
            .into()
    }

    /// How the distance between two posts changes with each unknown.
    pub fn gradient(&self, plan: &[Vec2], posts: [usize; 2]) -> DVector<f64> {
        let along = self.span(plan, posts).try_normalize(0.0).unwrap_or_default();
        let mut gradient = DVector::zeros(2 * self.count() - 3);
        for (post, sign) in posts.into_iter().zip([-1.0, 1.0]) {
            for (axis, unknown) in unknowns(post).into_iter().enumerate() {
                unknown.into_iter().for_each(|own| gradient[own] = sign * along[axis]);
            }
        }
        gradient
    }

    /// A column for each tape.
    pub fn gradients(&self, plan: &[Vec2]) -> DMatrix<f64> {
        DMatrix::from_columns(
            &self.tapes.iter().map(|tape| self.gradient(plan, tape.posts)).collect::<Vec<_>>(),
        )
    }

    /// The covariance of the unknowns, for tapes of unit variance.
    pub fn cofactors(&self, plan: &[Vec2]) -> DMatrix<f64> {
        let gradients = self.gradients(plan);
        let unit = DMatrix::identity(gradients.nrows(), gradients.nrows());
        let normal = &gradients * gradients.transpose() + &unit * LEAST_DAMPING;
        normal.cholesky().map_or(unit / LEAST_DAMPING, |own| own.inverse())
    }

    /// The best plan near `start`.
    pub fn adjust(&self, start: &[Vec2]) -> Fit {
        let mut plan = in_datum(start);
        let (mut residuals, mut damping) = (self.residuals(&plan), FIRST_DAMPING);
        for _ in 0..MOST_STEPS {
            let Some(step) = self.step(&plan, &residuals, damping).filter(|_| damping < MOST_DAMPING) else {
                break;
            };
            let moved = |(post, at): (usize, &Vec2)| {
                at + Vec2::from(unknowns(post).map(|k| k.map_or(0.0, |k| step[k])))
            };
            let next: Vec<Vec2> = plan.iter().enumerate().map(moved).collect();
            let left = self.residuals(&next);
            if left.norm() < residuals.norm() {
                (plan, residuals, damping) = (next, left, (damping / 10.0).max(LEAST_DAMPING));
            } else {
                damping *= 10.0;
            }
            if step.amax() < NEGLIGIBLE * self.size() {
                break;
            }
        }
        Fit { plan: in_datum(&plan), misfit: residuals.norm() }
    }

    fn step(&self, plan: &[Vec2], residuals: &DVector<f64>, damping: f64) -> Option<DVector<f64>> {
        let gradients = self.gradients(plan);
        let damped = DMatrix::identity(gradients.nrows(), gradients.nrows()) * damping;
        Some((&gradients * gradients.transpose() + damped).cholesky()?.solve(&(&gradients * residuals)))
    }

    pub fn without(&self, index: usize) -> Self {
        let mut net = self.clone();
        net.tapes.remove(index);
        net
    }

    /// The pairs of posts that have no tape.
    pub fn unmeasured(&self) -> impl Iterator<Item = [usize; 2]> {
        let pairs = (0..self.count()).flat_map(|a| (a + 1..self.count()).map(move |b| [a, b]));
        pairs.filter(|&[a, b]| self.between(a, b).is_none())
    }

    pub fn between(&self, a: usize, b: usize) -> Option<&Tape> {
        self.tapes.iter().find(|tape| tape.posts == [a, b] || tape.posts == [b, a])
    }
}
