//! B-spline curves and surfaces of degree 1 to 3, on clamped knots (Piegl and Tiller, "The NURBS Book").

use super::contour::Contour;
use super::{Vec3, spaced};

/// Each as often as it counts. The degree is one less than the count of the first.
#[derive(Debug, Clone, PartialEq)]
pub struct Knots(pub Vec<f64>);

#[derive(Debug, Clone)]
pub struct Spline {
    pub knots: Knots,
    pub points: Vec<Vec3>,
}

/// Its normal is the u derivative crossed with the v derivative.
#[derive(Debug, Clone)]
pub struct Patch {
    pub knots: [Knots; 2],
    /// By u, then by v.
    pub net: Vec<Vec<Vec3>>,
}

impl Knots {
    pub fn of_line() -> Self {
        Self(vec![0.0, 0.0, 1.0, 1.0])
    }

    /// Each inner one of the ascending `values` counts so many times.
    pub fn cubic(values: &[f64], repeats: usize) -> Self {
        let count = |k: usize| if k == 0 || k + 1 == values.len() { 4 } else { repeats };
        Self(values.iter().enumerate().flat_map(|(k, &value)| std::iter::repeat_n(value, count(k))).collect())
    }

    /// Cubic, at 0, 1, 2 and so on.
    pub fn even(spans: usize, repeats: usize) -> Self {
        Self::cubic(&spaced(0.0, spans as f64, spans).collect::<Vec<_>>(), repeats)
    }

    pub fn degree(&self) -> usize {
        self.0.partition_point(|&knot| knot <= self.0[0]) - 1
    }

    /// Of the control points that go with them.
    pub fn count(&self) -> usize {
        self.0.len() - self.degree() - 1
    }

    pub fn range(&self) -> [f64; 2] {
        [self.0[0], self.0[self.0.len() - 1]]
    }

    pub fn reversed(&self) -> Self {
        Self(self.0.iter().rev().map(|knot| 0.0 - knot).collect())
    }

    /// For each control point, the parameter that it stands for: its Greville abscissa.
    pub fn sites(&self) -> Vec<f64> {
        let degree = self.degree();
        let mean = |own: &[f64]| own[0] + own.iter().map(|knot| knot - own[0]).sum::<f64>() / degree as f64;
        self.0[1..self.0.len() - 1].windows(degree).map(mean).collect()
    }

    /// The first control point that counts at `t`, and the weights from it on, by Cox and de Boor's recursion.
    pub fn basis(&self, t: f64) -> Basis {
        let (knots, degree) = (&self.0, self.degree());
        let span = knots.partition_point(|&knot| knot <= t).clamp(degree + 1, knots.len() - degree - 1) - 1;
        let mut weights = [1.0, 0.0, 0.0, 0.0];
        for order in 1..=degree {
            let mut carried = 0.0;
            for (k, weight) in weights.iter_mut().enumerate().take(order) {
                let (left, right) = (knots[span + k + 1 - order], knots[span + k + 1]);
                let share = (t - left) / (right - left);
                (*weight, carried) = (carried + (1.0 - share) * *weight, share * *weight);
            }
            weights[order] = carried;
        }
        Basis { first: span - degree, weights, degree }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Basis {
    pub first: usize,
    pub weights: [f64; 4],
    degree: usize,
}

impl Basis {
    /// Summed from the heavier end, so that an end, and a coordinate that all share, come out exactly.
    pub fn blend(&self, point: impl Fn(usize) -> Vec3) -> Vec3 {
        let origin =
            point(self.first + if self.weights[self.degree] > self.weights[0] { self.degree } else { 0 });
        origin + (0..=self.degree).map(|k| (point(self.first + k) - origin) * self.weights[k]).sum::<Vec3>()
    }
}

impl Spline {
    pub fn line(from: Vec3, to: Vec3) -> Self {
        Self { knots: Knots::of_line(), points: vec![from, to] }
    }

    pub fn of_contour(contour: &Contour) -> Self {
        Self {
            knots: Knots::even(contour.arcs.len(), 3),
            points: contour.control_points().copied().collect(),
        }
    }

    pub fn point(&self, t: f64) -> Vec3 {
        self.knots.basis(t).blend(|k| self.points[k])
    }

    pub fn ends(&self) -> [Vec3; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    pub fn is_a_point(&self) -> bool {
        self.points.iter().all(|point| *point == self.points[0])
    }

    pub fn reversed(&self) -> Self {
        Self { knots: self.knots.reversed(), points: self.points.iter().rev().copied().collect() }
    }

    pub fn map(&self, f: impl Fn(&Vec3) -> Vec3) -> Self {
        Self { knots: self.knots.clone(), points: self.points.iter().map(f).collect() }
    }
}

impl Patch {
    /// The straight lines from one curve to another that has the same knots.
    pub fn ruled(from: &Spline, to: &Spline) -> Self {
        debug_assert_eq!(from.knots, to.knots);
        let net = from.points.iter().zip(&to.points).map(|(a, b)| vec![*a, *b]).collect();
        Self { knots: [from.knots.clone(), Knots::of_line()], net }
    }

    pub fn point(&self, u: f64, v: f64) -> Vec3 {
        let up = self.knots[1].basis(v);
        self.knots[0].basis(u).blend(|i| up.blend(|j| self.net[i][j]))
    }

    /// Anticlockwise from its first corner. Some may be points.
    pub fn sides(&self) -> [Spline; 4] {
        let row = |j: usize| Spline {
            knots: self.knots[0].clone(),
            points: self.net.iter().map(|column| column[j]).collect(),
        };
        let column = |i: usize| Spline { knots: self.knots[1].clone(), points: self.net[i].clone() };
        [row(0), column(self.net.len() - 1), row(self.net[0].len() - 1).reversed(), column(0).reversed()]
    }

    /// The same surface and the same side of it, with u and v changed over.
    pub fn transposed(&self) -> Self {
        let net = (0..self.net[0].len()).map(|j| self.net.iter().map(|column| column[j]).collect()).collect();
        Self { knots: [self.knots[1].clone(), self.knots[0].clone()], net }.flipped()
    }

    /// The same surface, facing the other way.
    pub fn flipped(mut self) -> Self {
        self.net.reverse();
        self.knots[0] = self.knots[0].reversed();
        self
    }

    pub fn map(&self, f: impl Fn(&Vec3) -> Vec3) -> Self {
        Self {
            knots: self.knots.clone(),
            net: self.net.iter().map(|own| own.iter().map(&f).collect()).collect(),
        }
    }
}

/// The slopes at `sites` of the cubic spline through `points` that has the slopes `ends` at its two ends.
pub fn clamped_slopes(sites: &[f64], points: &[Vec3], ends: [Vec3; 2]) -> Vec<Vec3> {
    let last = sites.len() - 1;
    // The tridiagonal equations, eliminated downward as they are formed (Thomas's algorithm).
    let mut rows = vec![(0.0, ends[0])];
    for k in 1..last {
        let [before, after] = [sites[k] - sites[k - 1], sites[k + 1] - sites[k]];
        let right = ((points[k] - points[k - 1]) * (after / before)
            + (points[k + 1] - points[k]) * (before / after))
            * 3.0;
        let pivot = 2.0 * (before + after) - after * rows[k - 1].0;
        rows.push((before / pivot, (right - rows[k - 1].1 * after) / pivot));
    }
    let mut slopes = vec![ends[1]; last + 1];
    for k in (0..last).rev() {
        slopes[k] = rows[k].1 - slopes[k + 1] * rows[k].0;
    }
    slopes
}

/// The control points, on single knots at the `sites`, of such a spline or of a stretch of it.
pub fn control_points(sites: &[f64], points: &[Vec3], slopes: &[Vec3]) -> Vec<Vec3> {
    let last = sites.len() - 1;
    let handle = |k: usize, other: usize| points[k] + slopes[k] * (sites[other] - sites[k]) / 3.0;
    // Each inner one lies on the middle leg of both its arcs. The longer of them loses fewer digits.
    let inner = (1..last).map(|k| {
        let (near, far) =
            if sites[k + 1] - sites[k] > sites[k] - sites[k - 1] { (k + 1, k - 1) } else { (k - 1, k + 1) };
        let own = handle(k, near);
        own + (own - handle(near, k)) * ((sites[k] - sites[far]) / (sites[near] - sites[k]))
    });
    [points[0], handle(0, 1)].into_iter().chain(inner).chain([handle(last, last - 1), points[last]]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, near_point};

    #[test]
    fn the_basis_is_the_uniform_one_inside_and_clamped_at_the_ends() {
        let [start, middle, end] = [0.0, 4.5, 8.0].map(|t| Knots::even(8, 1).basis(t));
        assert_eq!(
            (middle.first, start.weights, end.weights),
            (4, [1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 1.0])
        );
        for (weight, share) in middle.weights.into_iter().zip([1.0, 23.0, 23.0, 1.0]) {
            near(weight, share / 48.0, 1e-15);
        }
    }

    #[test]
    fn a_spline_through_a_cubic_is_that_cubic_in_either_sense() {
        let (curve, slope) =
            (|t: f64| Vec3::new(t, t * t, t * t * t), |t: f64| Vec3::new(1.0, 2.0 * t, 3.0 * t * t));
        let sites = [-1.0, -0.9, 0.3, 0.5, 2.0];
        let points = sites.map(curve);
        let slopes = clamped_slopes(&sites, &points, [slope(-1.0), slope(2.0)]);
        let spline =
            Spline { knots: Knots::cubic(&sites, 1), points: control_points(&sites, &points, &slopes) };
        for t in spaced(-1.0, 2.0, 17) {
            near_point(spline.point(t), curve(t).into(), 1e-13);
            near_point(spline.reversed().point(-t), curve(t).into(), 1e-13);
        }
        spline
            .points
            .iter()
            .zip(spline.knots.sites())
            .for_each(|(point, site)| assert!((point.x - site).abs() < 1e-13));
    }
}
