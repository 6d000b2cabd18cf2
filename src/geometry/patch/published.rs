//! The three-step patch of Borisenko, Ustenko and Druz: curvatures quadratic in the arc lengths u and v.
//!
//! It needs the second and third corners straight along x and y from the first, and cannot meet twisted data.

use super::edge::{Edge, Law};
use super::least_squares::least_squares;
use super::{Corner, Misses, misses, runs_anticlockwise};
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::sheet::Sheet;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, heading, quadrature};
use nalgebra::SVector;

/// The share by which a later start must beat an earlier one, so that rounding does not choose.
const CLEARLY_BETTER: f64 = 1e-6;
/// Starts for a far edge's linear term: straight, or about 30 degrees to either side.
const BOWS: [f64; 3] = [0.0, 2.0, -2.0];

/// The curves of one direction. Their law changes linearly from the near edge to the far one, which
/// is the paper's with b1 = a2 = 0: of all the choices that meet the angles, the least bent across.
#[derive(Debug, Clone, Copy)]
struct Family {
    near: Law,
    far: Law,
    length: f64,
}

impl Family {
    fn new(edge: &Edge, far_start: f64, far_end: f64, added_linear: f64) -> Self {
        let linear = edge.law.linear + added_linear;
        let far = Law { start: far_start, turn: far_end - far_start, linear, ..edge.law };
        Self { near: edge.law, far, length: edge.length }
    }

    fn law(&self, across: f64) -> Law {
        let mix = |near: f64, far: f64| near + across * (far - near);
        let (near, far) = (self.near, self.far);
        Law {
            start: mix(near.start, far.start),
            turn: mix(near.turn, far.turn),
            linear: mix(near.linear, far.linear),
            ..near
        }
    }

    /// The derivatives of the chord to `along` with respect to `along` and to `across`.
    fn derivatives(&self, along: f64, across: f64) -> [Vec2; 2] {
        let law = self.law(across);
        let swing = |(t, weight): (f64, f64)| {
            heading(law.angle(t) + std::f64::consts::FRAC_PI_2)
                * (self.far.angle(t) - self.near.angle(t))
                * weight
        };
        [heading(law.angle(along)), quadrature::nodes(0.0, along, 8).map(swing).sum()]
            .map(|d| d * self.length)
    }

    /// The curvature's coefficients of own length squared, own length, the other length, their product, and
    /// 1.
    fn coefficients(&self, other_length: f64) -> [f64; 5] {
        let (near, far, length) = (self.near, self.far, self.length);
        let added = far.linear - near.linear;
        [
            6.0 * near.quadratic / length.powi(3),
            (2.0 * near.linear - 6.0 * near.quadratic) / length.powi(2),
            (far.turn - near.turn - added) / (length * other_length),
            2.0 * added / (length.powi(2) * other_length),
            (near.turn - near.linear + near.quadratic) / length,
        ]
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Published {
    origin: Vec3,
    along_x: Family,
    along_y: Family,
}

#[derive(Debug, Clone, Copy)]
pub struct Coefficient {
    pub name: &'static str,
    pub value: f64,
    /// The power of length in its unit.
    pub length_power: i32,
}

impl Published {
    /// Fails unless corner 1 lies along +x from corner 0, and corner 2 along +y.
    pub fn new(corners: &[Corner; 4]) -> Result<Self> {
        runs_anticlockwise(corners)?;
        let size = (corners[3].point - corners[0].point).norm();
        let mut corners = *corners;
        for (index, axis) in [(1, 0), (2, 1)] {
            let offset = corners[index].point - corners[0].point;
            if offset[axis] <= 0.0 || offset[1 - axis].abs() > NEGLIGIBLE * size {
                return Err(GeometryError::CornerOffAxis { corner: index, axis });
            }
            corners[index].point[1 - axis] = corners[0].point[1 - axis];
        }
        // Steps 1 and 2.
        let edges = [edge_to(&corners, 1, None)?, edge_to(&corners, 2, None)?];
        let fit = Fit { corners, edges, size };
        let (added, miss) = fit.step_three();
        let closed = if miss < MET { None } else { fit.with_other_edges(added, miss) };
        Ok(closed.unwrap_or_else(|| fit.patch(&fit.edges, added)))
    }

    /// The paper's coefficients by name, for angles in radians, and the lengths u1 and v2.
    pub fn coefficients(&self) -> [Coefficient; 14] {
        let [a1, c1, d1, e1, f1] = self.along_x.coefficients(self.along_y.length);
        let [b2, d2, c2, e2, f2] = self.along_y.coefficients(self.along_x.length);
        let (u1, v2) = (self.along_x.length, self.along_y.length);
        #[rustfmt::skip]
        let named = [
            ("a1", a1, -3), ("b1", 0.0, -3), ("c1", c1, -2), ("d1", d1, -2), ("e1", e1, -3), ("f1", f1, -1),
            ("a2", 0.0, -3), ("b2", b2, -3), ("c2", c2, -2), ("d2", d2, -2), ("e2", e2, -3), ("f2", f2, -1),
            ("u1", u1, 1), ("v2", v2, 1),
        ];
        named.map(|(name, value, length_power)| Coefficient { name, value, length_power })
    }

    pub fn misses(&self, corners: &[Corner; 4]) -> Misses {
        let frame = |k: usize| {
            let (u, v) = ((k % 2) as f64, (k / 2) as f64);
            let ([x_by_u, x_by_v], [y_by_v, y_by_u]) =
                (self.along_x.derivatives(u, v), self.along_y.derivatives(v, u));
            (self.point(u, v), combine(x_by_u, y_by_u).cross(&combine(x_by_v, y_by_v)))
        };
        misses(corners, std::array::from_fn(frame))
    }
}

fn edge_to(corners: &[Corner; 4], to: usize, quadratic: Option<f64>) -> Result<Edge> {
    Edge::between(&corners[0], &corners[to], quadratic).ok_or(GeometryError::EdgeLoops { corner: to })
}

/// The search for the patch that meets the far corner. Its unknowns are what the two far edges add to the
/// linear terms of the near ones.
struct Fit {
    corners: [Corner; 4],
    /// The near ones, along x and along y, of least energy.
    edges: [Edge; 2],
    size: f64,
}

/// Each far edge may bow either way.
fn starts() -> impl Iterator<Item = Vec2> {
    BOWS.into_iter().flat_map(|x| BOWS.map(|y| Vec2::new(x, y)))
}

impl Fit {
    fn patch(&self, [x_edge, y_edge]: &[Edge; 2], added: Vec2) -> Published {
        let corners = &self.corners;
        Published {
            origin: corners[0].point,
            along_x: Family::new(x_edge, corners[2].phi, corners[3].phi, added.x),
            along_y: Family::new(y_edge, corners[1].theta, corners[3].theta, added.y),
        }
    }

    fn miss(&self, patch: &Published) -> Vec3 {
        (patch.point(1.0, 1.0) - self.corners[3].point) / self.size
    }

    /// The best unknowns, and the size of their miss.
    fn step_three(&self) -> (Vec2, f64) {
        let mut best = (Vec2::zeros(), f64::INFINITY);
        for start in starts() {
            let found = least_squares(start, AIM, &|added| Some(self.miss(&self.patch(&self.edges, *added))));
            if found.1 < best.1 * (1.0 - CLEARLY_BETTER) && best.1 > ROUNDING {
                best = found;
            }
        }
        best
    }

    /// The last two of `p` change the near edges' free parameters.
    fn freed(&self, p: &SVector<f64, 4>) -> Option<Published> {
        let [x_edge, y_edge] =
            [0, 1].map(|k| edge_to(&self.corners, k + 1, Some(self.edges[k].law.quadratic + p[k + 2])).ok());
        (p[2].abs().max(p[3].abs()) < MOST_EDGE_CHANGE).then_some(self.patch(&[x_edge?, y_edge?], p.xy()))
    }

    /// Step 3 has two unknowns for three coordinates. If other edges close the gap, this takes the nearest.
    fn with_other_edges(&self, best: Vec2, miss: f64) -> Option<Published> {
        [(0.0, 0.0), (1.0, 1.0), (-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0)].into_iter().find_map(|(x, y)| {
            let starts = [best].into_iter().chain(starts().filter(|_| miss > ROUNDING));
            let mut solutions = starts.map(|added| {
                least_squares([added.x, added.y, x, y].into(), AIM, &|p| Some(self.miss(&self.freed(p)?)))
            });
            self.freed(&solutions.find(|found| found.1 < MET)?.0)
        })
    }
}

/// The miss, as a share of the patch's size, at which corner 3 counts as met.
const MET: f64 = 1e-10;
/// The solver goes on to this, so that what is met is met by a wide margin.
const AIM: f64 = 1e-4 * MET;
/// A miss that rounded input explains, and that is not worth a quite different surface.
const ROUNDING: f64 = 1e-5;
/// How far an edge's free parameter may leave its best value: about 20 degrees of slope.
const MOST_EDGE_CHANGE: f64 = 3.6;

/// The paper's equations 5 to 7.
fn combine(along_x: Vec2, along_y: Vec2) -> Vec3 {
    Vec3::new(along_x.x, along_y.x, along_x.y + along_y.y)
}

impl Sheet for Published {
    fn breaks(&self) -> [Vec<f64>; 2] {
        [vec![0.0, 1.0], vec![0.0, 1.0]]
    }

    fn column(&self, u: f64, vs: &[f64]) -> Vec<Vec3> {
        self.lattice(&[u], vs).swap_remove(0)
    }

    fn lattice(&self, us: &[f64], vs: &[f64]) -> Vec<Vec<Vec3>> {
        let rows: Vec<_> = vs.iter().map(|&v| self.along_x.law(v).chords(us)).collect();
        let column = |(i, &u): (usize, &f64)| {
            let point = |(row, chord): (&Vec<Vec2>, Vec2)| {
                self.origin + combine(row[i] * self.along_x.length, chord * self.along_y.length)
            };
            rows.iter().zip(self.along_y.law(u).chords(vs)).map(point).collect()
        };
        us.iter().enumerate().map(column).collect()
    }
}
