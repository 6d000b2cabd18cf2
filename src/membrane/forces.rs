//! The forces in a found membrane.
//!
//! Unequal warp and weft stress cannot both be uniform on a curved surface, and on any mesh a little force
//! is left over along it. Real fabric takes that up by stretching, and so does one linear elastic step
//! here, with elastic and geometric stiffness. What it gives is in exact balance.

use super::chart::{Chart, Tension};
use super::error::Result;
use super::relax::State;
use super::stress::StressTriangle;
use super::{Rig, Rigging};
use crate::fabric::quantiles;
use crate::geometry::Vec3;
use crate::geometry::sparse::SparseSystem;
use nalgebra::Matrix3;
use std::fmt;

/// Of the fabric, over its prestress: typical of coated polyester. The forces barely depend on it.
const STIFFNESS: f64 = 600.0;
/// The shares of the area between which a stress range runs. The 1% at each end lies at corners and rings,
/// where single triangles give peaks that depend on the mesh.
const STRESS_QUANTILES: [f64; 2] = [0.01, 0.99];

/// In the units of the prestress times those of length.
pub struct Forces {
    pub cables: Vec<Cable>,
    /// The anchors in order or the base, then the rings, then the inner arches.
    pub reactions: Vec<Reaction>,
    /// Of the warp and of the weft, without the lowest and the highest 1% of the area.
    pub stress_ranges: [[f64; 2]; 2],
}

pub struct Cable {
    /// By index.
    pub anchors: [usize; 2],
    pub length: f64,
    /// Its greatest tension.
    pub force: f64,
}

pub struct Reaction {
    /// Its post's own, or as in `anchor 1`.
    pub name: String,
    pub point: Vec3,
    /// Of the cloth, where that stands back from the `point`.
    pub corner: Option<Vec3>,
    /// What the membrane pulls the support with. A rail passes its load to its two anchors.
    pub pull: Vec3,
}

impl Reaction {
    fn new(rigging: &Rigging, support: Support, on_cloth: Vec3, pull: Vec3) -> Self {
        let anchor = if let Support::Anchor(index) = support { Some(index) } else { None };
        let name =
            anchor.and_then(|index| rigging.names.get(index)).cloned().unwrap_or_else(|| support.to_string());
        let fixing = anchor.and_then(|index| rigging.fixings.get(index)).copied();
        Self { name, point: fixing.unwrap_or(on_cloth), corner: fixing.and(Some(on_cloth)), pull }
    }
}

/// With its index.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Support {
    Anchor(usize),
    Base,
    Ring(usize),
    Arch(usize),
}

impl fmt::Display for Support {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Anchor(index) => write!(f, "anchor {}", index + 1),
            Self::Arch(index) => write!(f, "arch {}", index + 1),
            Self::Base => f.write_str("base"),
            Self::Ring(index) => write!(f, "ring {}", index + 1),
        }
    }
}

struct Structure<'a> {
    rigging: &'a Rigging,
    chart: &'a Chart,
    state: &'a State,
    triangles: &'a [StressTriangle],
}

pub fn balance(
    rigging: &Rigging,
    chart: &Chart,
    state: &State,
    triangles: &[StressTriangle],
    rig: &Rig,
) -> Result<Forces> {
    let structure = Structure { rigging, chart, state, triangles };
    let mut pulls = structure.pulls();
    let moves = structure.displacements(&pulls)?;
    structure.for_each_stiffness(&mut |a, b, block| pulls[a] -= block * moves[b]);
    let stress_ranges = [0, 1].map(|thread| structure.stress_range(thread, &moves));
    let reactions = rig.supports.iter().zip(rig.gathered(&pulls));
    let reactions = reactions
        .map(|(&(support, point), pull)| Reaction::new(rigging, support, point, pull * rigging.stress_unit()))
        .collect();
    Ok(Forces { cables: structure.cables(&moves), reactions, stress_ranges })
}

impl Structure<'_> {
    /// On each vertex, from the prestress and the cables.
    fn pulls(&self) -> Vec<Vec3> {
        let (points, stresses) = (&self.state.points, self.rigging.stresses());
        let mut pulls = vec![Vec3::zeros(); points.len()];
        for triangle in self.triangles {
            (0..3).for_each(|k| pulls[triangle.corners[k]] += triangle.pull(stresses, k));
        }
        for (edge, &tension) in self.chart.edges.iter().zip(&self.state.tensions) {
            for (a, b) in edge.links() {
                let pull = (points[b] - points[a]).normalize() * tension;
                pulls[a] += pull;
                pulls[b] -= pull;
            }
        }
        pulls
    }

    /// Calls `visit` with each pair of vertices and a part of the stiffness that couples them.
    fn for_each_stiffness(&self, visit: &mut dyn FnMut(usize, usize, Matrix3<f64>)) {
        let stresses = self.rigging.stresses();
        for triangle in self.triangles {
            let strains = triangle.gradients.map(|gradient| strain_gradients(triangle, gradient));
            for (k, l) in (0..9).map(|pair| (pair / 3, pair % 3)) {
                let elastic: Matrix3<f64> =
                    strains[k].iter().zip(strains[l]).map(|(a, b)| a * b.transpose()).sum();
                let geometric = Matrix3::identity() * triangle.geometric_stiffness(stresses, k, l);
                visit(
                    triangle.corners[k],
                    triangle.corners[l],
                    elastic * STIFFNESS * triangle.area + geometric,
                );
            }
        }
        for (edge, tension) in self.chart.edges.iter().zip(&self.state.tensions) {
            for (a, b) in edge.links() {
                let link = self.state.points[b] - self.state.points[a];
                let block = (link * link.transpose() * (STIFFNESS / link.norm_squared())
                    + Matrix3::identity())
                    * (tension / link.norm());
                [(a, a, 1.0), (b, b, 1.0), (a, b, -1.0), (b, a, -1.0)]
                    .into_iter()
                    .for_each(|(k, l, sign)| visit(k, l, block * sign));
            }
        }
    }

    /// Those that take up the `pulls` on the free vertices.
    fn displacements(&self, pulls: &[Vec3]) -> Result<Vec<Vec3>> {
        let is_fixed = &self.chart.is_fixed;
        let mut system = SparseSystem::new(pulls.len(), 3, self.chart.flat.directed_edges())?;
        self.for_each_stiffness(&mut |a, b, block| {
            if !is_fixed[a] && !is_fixed[b] {
                system.add(a, b, |i, j| block[(i, j)]);
            }
        });
        (0..pulls.len())
            .filter(|&vertex| is_fixed[vertex])
            .for_each(|vertex| system.add_to_diagonal(vertex, 1.0));
        let loads = pulls
            .iter()
            .zip(is_fixed)
            .flat_map(|(pull, &fixed)| if fixed { [0.0; 3] } else { (*pull).into() });
        let mut values: Vec<f64> = loads.collect();
        system.factor()?.solve(&mut values);
        Ok(values.chunks(3).map(Vec3::from_column_slice).collect())
    }

    fn cables(&self, moves: &[Vec3]) -> Vec<Cable> {
        let (edges, points) = (&self.chart.edges, &self.state.points);
        let cables = edges.iter().zip(&self.state.tensions).filter(|(edge, _)| edge.tension != Tension::None);
        cables
            .map(|(edge, tension)| {
                let strains = edge.links().map(|(a, b)| {
                    (points[b] - points[a]).dot(&(moves[b] - moves[a]))
                        / (points[b] - points[a]).norm_squared()
                });
                Cable {
                    anchors: edge.anchors,
                    length: edge.links().map(|(a, b)| (points[b] - points[a]).norm()).sum(),
                    force: self.rigging.stress_unit()
                        * tension
                        * (1.0 + STIFFNESS * strains.fold(f64::NEG_INFINITY, f64::max)),
                }
            })
            .collect()
    }

    /// `thread` is 0 for the warp and 1 for the weft.
    fn stress_range(&self, thread: usize, moves: &[Vec3]) -> [f64; 2] {
        let (unit, prestress) = (self.rigging.stress_unit(), self.rigging.stresses()[thread]);
        let stresses = self.triangles.iter().map(|own| {
            let strain: f64 = (0..3)
                .map(|k| moves[own.corners[k]].dot(&own.threads[thread]) * own.gradients[k][thread])
                .sum();
            (unit * (prestress + STIFFNESS * strain), own.area)
        });
        quantiles(stresses, STRESS_QUANTILES)
    }
}

/// How a corner's move changes the strain along the warp, along the weft, and in shear (Mandel's form).
fn strain_gradients(triangle: &StressTriangle, [along, across]: [f64; 2]) -> [Vec3; 3] {
    let [warp, weft] = triangle.threads;
    [warp * along, weft * across, (warp * across + weft * along) * 0.5f64.sqrt()]
}
