//! Form finding: the shape that tensioned fabric takes between its anchors.
//!
//! The fabric has a given warp and weft stress and no stiffness, and carries no load. A flat chart is meshed,
//! relaxed into the shape in which that stress is in balance, and the forces are then read from it.

mod anderson;
mod chart;
mod error;
mod forces;
mod relax;
mod stress;

pub(crate) use error::MembraneError;
pub use forces::{Cable, Forces, Reaction};

use crate::geometry::mesh::Mesh;
use crate::geometry::{EQUILATERAL_AREA, Vec3};
use error::Result;
use std::sync::Arc;

/// Level and fixed.
#[derive(Debug, Clone, Copy)]
pub struct Circle {
    pub centre: Vec3,
    pub radius: f64,
}

/// A point, and the edge that starts there.
#[derive(Debug, Clone, Copy)]
pub struct Anchor {
    pub point: Vec3,
    /// Of a cable, as a share of its chord; `None` for a rail.
    pub sag: Option<f64>,
}

#[derive(Debug, Clone)]
pub enum Outer {
    Anchors(Vec<Anchor>),
    Base(Circle),
}

#[derive(Debug, Clone)]
pub struct Rigging {
    pub outer: Outer,
    pub rings: Vec<Circle>,
    /// Force per length.
    pub warp: f64,
    pub weft: f64,
}

/// The solved state.
pub struct Membrane {
    pub mesh: Arc<Mesh>,
    /// For each triangle, the unit vector along the warp.
    pub warps: Vec<Vec3>,
    pub forces: Forces,
    pub iterations: usize,
}

/// About how many triangles a membrane gets when no size is given.
const USUAL_TRIANGLES: f64 = 9000.0;

impl Rigging {
    /// A side length at which areas are true to about 0.02%.
    pub fn usual_size(&self) -> f64 {
        (chart::rough_area(self) / (EQUILATERAL_AREA * USUAL_TRIANGLES)).sqrt()
    }

    /// Finds the shape on triangles with sides of about `size`. Fails if there is none, or it does not settle.
    pub fn solve(&self, size: f64) -> Result<Membrane> {
        let chart = chart::Chart::new(self, size)?;
        let shape = relax::relax(self, &chart)?;
        let triangles = stress::StressTriangle::of_each(&chart, &shape.points);
        let forces = forces::balance(self, &chart, &shape, &triangles)?;
        let warps = triangles.iter().map(|triangle| triangle.threads[0]).collect();
        let vertices = shape.points.iter().map(|point| point + chart.origin).collect();
        let mesh = Arc::new(Mesh { vertices, triangles: chart.flat.triangles });
        Ok(Membrane { mesh, warps, forces, iterations: shape.iterations })
    }

    /// None on a round base.
    fn anchors(&self) -> &[Anchor] {
        if let Outer::Anchors(anchors) = &self.outer { anchors } else { &[] }
    }

    fn base(&self) -> Option<&Circle> {
        if let Outer::Base(base) = &self.outer { Some(base) } else { None }
    }

    /// The mean of the two prestresses, which is the unit of stress while solving.
    fn stress_unit(&self) -> f64 {
        (self.warp + self.weft) / 2.0
    }

    /// Of the warp and the weft, in that unit.
    fn stresses(&self) -> [f64; 2] {
        [self.warp, self.weft].map(|stress| stress / self.stress_unit())
    }
}
