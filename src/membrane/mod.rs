//! The shape that tensioned fabric takes between its anchors.

mod chart;
mod error;
mod forces;
mod relax;
mod stress;

pub use forces::Forces;

pub(crate) use error::MembraneError;

use crate::geometry::Vec3;
use crate::geometry::mesh::Mesh;
use error::Result;

#[derive(Debug, Clone, Copy)]
pub struct Circle {
    pub centre: Vec3,
    pub radius: f64,
}

/// A point, and the edge that starts there: a cable with this sag, as a share of its chord, or else a rail.
pub type Anchor = (Vec3, Option<f64>);

#[derive(Debug, Clone)]
pub enum Outer {
    Anchors(Vec<Anchor>),
    Base(Circle),
}

#[derive(Debug, Clone)]
pub struct Rigging {
    pub outer: Outer,
    /// Level and fixed.
    pub rings: Vec<Circle>,
    /// Force per length.
    pub warp: f64,
    pub weft: f64,
}

pub struct Membrane {
    pub mesh: Mesh,
    pub forces: Forces,
    pub iterations: usize,
}

/// About how many triangles a membrane gets when no size is given.
const USUAL_TRIANGLES: f64 = 9000.0;

impl Rigging {
    /// A side length at which areas are true to about 0.02%.
    pub fn usual_size(&self) -> f64 {
        (chart::rough_area(self) / (0.433 * USUAL_TRIANGLES)).sqrt()
    }

    /// Finds the shape on triangles with sides of about `size`. Fails if there is none, or it does not settle.
    pub fn solve(&self, size: f64) -> Result<Membrane> {
        let chart = chart::Chart::new(self, size)?;
        let found = relax::relax(self, &chart)?;
        let forces = forces::balance(self, &chart, &found)?;
        let mut mesh = Mesh { vertices: found.points, triangles: chart.flat.triangles };
        mesh.vertices.iter_mut().for_each(|vertex| *vertex += chart.origin);
        Ok(Membrane { mesh, forces, iterations: found.iterations })
    }
}
