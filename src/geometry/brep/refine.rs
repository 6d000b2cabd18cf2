//! More knots in faces that keep their shape and their common edges (Boehm, 1980).

use super::{Carrier, Face};
use crate::geometry::spline::{Knots, Patch, Spline};
use std::collections::HashMap;

/// For each set of knots, those to add. Neighbours have the same set along their edge, so they gain the same.
#[derive(Default)]
pub struct Refinement(HashMap<Vec<u64>, Vec<f64>>);

impl Knots {
    /// Reversing negates them, so of the two senses one is named as the way back.
    fn run_back(&self) -> bool {
        self.range().iter().sum::<f64>() < 0.0
    }

    fn name(&self) -> Vec<u64> {
        let forward = if self.run_back() { &self.reversed() } else { self };
        forward.0.iter().map(|knot| knot.to_bits()).collect()
    }
}

impl Spline {
    fn insert(&mut self, knot: f64) {
        let (knots, degree) = (&self.knots.0, self.knots.degree());
        let after = knots.partition_point(|&own| own <= knot);
        let between = |k: usize| {
            let share = (knot - knots[k]) / (knots[k + degree] - knots[k]);
            self.points[k - 1] + (self.points[k] - self.points[k - 1]) * share
        };
        let points: Vec<_> = (after - degree..after).map(between).collect();
        self.points.splice(after - degree..after - 1, points);
        self.knots.0.insert(after, knot);
    }
}

impl Refinement {
    pub fn add(&mut self, knots: &Knots, knot: f64) {
        let (own, knot) =
            (self.0.entry(knots.name()).or_default(), if knots.run_back() { -knot } else { knot });
        own.extend((!own.contains(&knot)).then_some(knot));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Always worked in one sense, so that both faces of an edge get the same points to the last digit.
    fn spline(&self, spline: &Spline) -> Spline {
        if spline.knots.run_back() {
            return self.spline(&spline.reversed()).reversed();
        }
        let mut finer = spline.clone();
        self.0.get(&spline.knots.name()).into_iter().flatten().for_each(|&knot| finer.insert(knot));
        finer
    }

    /// Refined along v, and with u and v changed over.
    fn columns(&self, patch: &Patch) -> Patch {
        let column =
            |own: &Vec<_>| self.spline(&Spline { knots: patch.knots[1].clone(), points: own.clone() });
        let columns: Vec<Spline> = patch.net.iter().map(column).collect();
        let row = |j: usize| columns.iter().map(|column| column.points[j]).collect();
        Patch {
            knots: [columns[0].knots.clone(), patch.knots[0].clone()],
            net: (0..columns[0].points.len()).map(row).collect(),
        }
    }

    /// Of a whole patch or a plane.
    pub fn face(&self, face: &Face) -> Face {
        match &face.carrier {
            Carrier::Patch(patch) => Face::of_patch(self.columns(&self.columns(patch))),
            Carrier::Plane(normal) => Face {
                carrier: Carrier::Plane(*normal),
                loops: face
                    .loops
                    .iter()
                    .map(|own| own.iter().map(|edge| self.spline(edge)).collect())
                    .collect(),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Vec3, spaced};
    use crate::testing::near_point;

    #[test]
    fn a_curve_keeps_its_shape_and_is_the_same_in_both_senses() {
        let points = spaced(0.0, 5.0, 5).map(|t| Vec3::new(t, t.sin(), t * t)).collect();
        let curve = Spline { knots: Knots::cubic(&[0.0, 0.7, 2.0], 2), points };
        let mut more = Refinement::default();
        more.add(&curve.knots, 0.2);
        more.add(&curve.knots.reversed(), -1.1);
        let finer = more.spline(&curve);
        assert_eq!(finer.points.len(), 8);
        spaced(0.0, 2.0, 20).for_each(|t| near_point(finer.point(t), curve.point(t).into(), 1e-13));
        assert_eq!(more.spline(&curve.reversed()).reversed().points, finer.points);
    }
}
