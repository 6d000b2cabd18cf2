//! Four curvature-law edges with a bicubically blended Coons patch between them.
//!
//! See Coons (1967), or Farin's "Curves and Surfaces for CAGD" for that and for Adini's twists. The corners
//! must make a convex figure in plan.

use super::edge::Edge;
use super::{Corner, Misses, misses, runs_anticlockwise};
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::sheet::Sheet;
use crate::geometry::{Vec3, hermite};

/// An edge, with the surface's derivative across it.
#[derive(Debug, Clone, Copy)]
pub struct Side {
    pub edge: Edge,
    /// A cubic along the edge in Hermite form, shared with the patch on the other side.
    pub across: [Vec3; 4],
    /// What this patch multiplies `across` by at each end. Scaling leaves the tangent planes alone.
    pub stretch: [f64; 2],
}

impl Side {
    /// The point and the derivative across at each of the ascending `ts`.
    fn samples(&self, ts: &[f64]) -> Vec<[Vec3; 2]> {
        let sample = |(&t, point): (&f64, Vec3)| {
            let weights = hermite(t);
            let across: Vec3 = (0..4).map(|k| self.across[k] * weights[k]).sum();
            [point, across * (weights[0] * self.stretch[0] + weights[2] * self.stretch[1])]
        };
        ts.iter().zip(self.edge.points(ts)).map(sample).collect()
    }

    /// Point, velocity, point, velocity at the two ends; then the same for the derivative across.
    fn end_data(&self) -> [[Vec3; 4]; 2] {
        let ends = self.edge.points(&[0.0, 1.0]);
        let along = [ends[0], self.edge.velocity(0.0), ends[1], self.edge.velocity(1.0)];
        [along, std::array::from_fn(|k| self.across[k] * self.stretch[k / 2])]
    }
}

pub struct Blended {
    /// The sides at v = 0 and v = 1.
    along_u: [Side; 2],
    /// The sides at u = 0 and u = 1.
    along_v: [Side; 2],
    /// The corner values that both pairs of sides account for, in Hermite order along v, then along u.
    shared: [[Vec3; 4]; 4],
}

impl Blended {
    pub fn new(corners: &[Corner; 4]) -> Result<Self> {
        runs_anticlockwise(corners)?;
        let edge = |from: usize, to: usize| {
            Edge::between(&corners[from], &corners[to], None).ok_or(GeometryError::EdgeLoops { corner: to })
        };
        let (along_u, along_v) = ([edge(0, 1)?, edge(2, 3)?], [edge(0, 2)?, edge(1, 3)?]);
        // Adini's twists, those of the bilinear blend: exact for ruled and for translational surfaces.
        let warp = corners[3].point - corners[2].point - corners[1].point + corners[0].point;
        let change = |edges: &[Edge; 2], t: f64| edges[1].velocity(t) - edges[0].velocity(t);
        let twist = |u: f64, v: f64| change(&along_u, u) + change(&along_v, v) - warp;
        let side = |edge: Edge, others: &[Edge; 2], t: f64, twists: [Vec3; 2]| Side {
            edge,
            across: [others[0].velocity(t), twists[0], others[1].velocity(t), twists[1]],
            stretch: [1.0; 2],
        };
        Ok(Self::from_sides(
            [(0, 0.0), (1, 1.0)].map(|(k, v)| side(along_u[k], &along_v, v, [twist(0.0, v), twist(1.0, v)])),
            [(0, 0.0), (1, 1.0)].map(|(k, u)| side(along_v[k], &along_u, u, [twist(u, 0.0), twist(u, 1.0)])),
        ))
    }

    /// The sides must agree at the corners in point, derivatives and twist.
    pub fn from_sides(along_u: [Side; 2], along_v: [Side; 2]) -> Self {
        let [[bottom, bottom_across], [top, top_across]] = along_u.each_ref().map(Side::end_data);
        Self { along_u, along_v, shared: [bottom, bottom_across, top, top_across] }
    }

    pub fn misses(&self, corners: &[Corner; 4]) -> Misses {
        let frame = |k: usize| {
            let (u, v) = ((k % 2) as f64, (k / 2) as f64);
            (
                self.point(u, v),
                self.along_u[k / 2].edge.velocity(u).cross(&self.along_v[k % 2].edge.velocity(v)),
            )
        };
        misses(corners, std::array::from_fn(frame))
    }
}

impl Sheet for Blended {
    fn breaks(&self) -> [Vec<f64>; 2] {
        [vec![0.0, 1.0], vec![0.0, 1.0]]
    }

    fn column(&self, u: f64, vs: &[f64]) -> Vec<Vec3> {
        self.lattice(&[u], vs).swap_remove(0)
    }

    fn lattice(&self, us: &[f64], vs: &[f64]) -> Vec<Vec<Vec3>> {
        let [bottom, top] = self.along_u.each_ref().map(|side| side.samples(us));
        let [left, right] = self.along_v.each_ref().map(|side| side.samples(vs));
        let blend = |data: [Vec3; 4], weights: [f64; 4]| -> Vec3 {
            // Taken from the first point, so that equal heights stay exactly equal.
            data[0] + data[1] * weights[1] + (data[2] - data[0]) * weights[2] + data[3] * weights[3]
        };
        let column = |(i, &u): (usize, &f64)| {
            let weights = hermite(u);
            let own = [bottom[i][0], bottom[i][1], top[i][0], top[i][1]];
            let surplus: [Vec3; 4] = std::array::from_fn(|k| own[k] - blend(self.shared[k], weights));
            let point = |(j, &v): (usize, &f64)| {
                blend([left[j][0], left[j][1], right[j][0], right[j][1]], weights)
                    + blend(surplus, hermite(v))
            };
            vs.iter().enumerate().map(point).collect()
        };
        us.iter().enumerate().map(column).collect()
    }
}
