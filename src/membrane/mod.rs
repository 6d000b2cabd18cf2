//! Form finding: the shape that tensioned fabric takes between its anchors.
//!
//! The fabric has a given warp and weft stress and no stiffness, and carries no load. A flat chart is meshed,
//! relaxed into the shape in which that stress is in balance, and the forces are then read from it. Where its
//! real cloth is known, the found membrane is then loaded, or sewn up from its panels.

mod anderson;
mod chart;
mod error;
mod forces;
mod funnel;
mod loaded;
mod names;
mod reach;
mod relax;
mod rig;
mod setback;
mod sewing;
mod stress;
pub mod tapes;
mod tensioned;

pub(crate) use error::{Member, MembraneError};
pub use forces::{Cable, Forces, Reaction};
pub use loaded::Loaded;
pub use names::{pair_name, post_name};
pub use rig::Rig;
pub use setback::Setbacks;
pub use sewing::{Prestressed, Sewn};
pub use tensioned::{LoadCase, Tensioned};

use crate::fabric::Fabric;
use crate::geometry::mesh::Mesh;
use crate::geometry::placement::Placement;
use crate::geometry::{EQUILATERAL_AREA, NEGLIGIBLE, Vec2, Vec3};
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
    pub edge: Edging,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Edging {
    /// With its sag as a share of its chord.
    Cable(f64),
    /// With its rise; a straight rail has none.
    Fixed(f64),
}

/// A fixed arc of a circle in an upright plane.
#[derive(Debug, Clone, Copy)]
pub struct Arch {
    pub ends: [Vec3; 2],
    /// Of its middle, square to its chord.
    pub rise: f64,
}

/// A ridge or valley cable.
#[derive(Debug, Clone, Copy)]
pub struct InnerCable {
    /// By index.
    pub anchors: [usize; 2],
    pub force: f64,
}

impl Arch {
    /// At a share of its length.
    pub fn point(&self, share: f64) -> Vec3 {
        let chord = self.ends[1] - self.ends[0];
        let up = chord.cross(&Vec3::z()).cross(&chord).try_normalize(0.0).unwrap_or_default();
        let at = chart::on_arc(Vec2::zeros(), Vec2::x(), self.rise / chord.norm(), share);
        self.ends[0].lerp(&self.ends[1], at.x) + up * at.y * chord.norm()
    }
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
    pub arches: Vec<Arch>,
    pub cables: Vec<InnerCable>,
    /// In radians from +x, in plan.
    pub warp_direction: Option<f64>,
    /// Force per length.
    pub warp: f64,
    pub weft: f64,
    /// The shape does not depend on it.
    pub fabric: Option<Fabric>,
    /// EA, for each of the edge cables and then the inner ones; empty if it is not known.
    pub cable_stiffness: Vec<f64>,
    /// Whether panels follow its warp even if the two prestresses are alike.
    pub sets_grain: bool,
    /// For each anchor; or empty, and they go by their numbers.
    pub names: Vec<String>,
    /// For each anchor, the point on its post; or empty, if no corner stands back from that.
    pub fixings: Vec<Vec3>,
}

/// The solved state.
pub struct Membrane {
    /// As it was drawn, before any placing.
    pub rigging: Rigging,
    pub mesh: Arc<Mesh>,
    pub rig: Rig,
    /// For each triangle, the unit vector along the warp.
    pub warps: Vec<Vec3>,
    /// The mesh's edges along inner arches and cables.
    pub creases: Vec<(usize, usize)>,
    /// The arches, by index, that end within the fabric. No even prestress carries such a point.
    pub free_arches: Vec<usize>,
    pub forces: Forces,
    pub iterations: usize,
}

impl Membrane {
    /// Where its `mesh` has been placed. The prestress stays, so forces grow with the scale.
    pub fn placed(&self, placement: &Placement, mesh: Arc<Mesh>) -> Self {
        let (forces, scale) = (&self.forces, placement.scale);
        let cable = |own: &Cable| Cable {
            anchors: own.anchors,
            length: own.length * scale,
            force: own.force * scale,
        };
        let reaction = |own: &Reaction| Reaction {
            name: own.name.clone(),
            point: placement.point(&own.point),
            corner: own.corner.map(|corner| placement.point(&corner)),
            pull: placement.direction(&own.pull) * scale,
        };
        let mut rig = self.rig.clone();
        rig.cables.iter_mut().for_each(|own| own.0 *= scale);
        rig.supports.iter_mut().for_each(|own| own.1 = placement.point(&own.1));
        Self {
            rigging: self.rigging.clone(),
            mesh,
            rig,
            warps: self.warps.iter().map(|warp| placement.direction(warp)).collect(),
            creases: self.creases.clone(),
            free_arches: self.free_arches.clone(),
            forces: Forces {
                cables: forces.cables.iter().map(cable).collect(),
                reactions: forces.reactions.iter().map(reaction).collect(),
                stress_ranges: forces.stress_ranges,
            },
            ..*self
        }
    }
}

/// Rings hold the fabric up for each other, so their funnels may be only this share as deep as they are high.
const SHALLOW: f64 = 0.3;
/// About how many triangles a membrane gets when no size is given.
const USUAL_TRIANGLES: f64 = 9000.0;

impl Rigging {
    /// A side length at which areas are true to about 0.02%.
    pub fn usual_size(&self) -> f64 {
        (chart::rough_area(self) / (EQUILATERAL_AREA * USUAL_TRIANGLES)).sqrt()
    }

    /// Finds the shape on triangles with sides of about `size`. Fails if there is none, or it does not
    /// settle.
    pub fn solve(&self, size: f64) -> Result<Membrane> {
        let (chart, shape) = match self.shape(size, 1.0) {
            Err(MembraneError::FoldsUp) if self.rings.len() > 1 => self.shape(size, SHALLOW)?,
            found => found?,
        };
        let creases = chart.edges[self.anchors().len()..].iter().flat_map(chart::Edge::links).collect();
        let triangles = stress::StressTriangle::of_each(&chart, &shape.points);
        let rig = Rig::of(self, &chart, &shape);
        let forces = forces::balance(self, &chart, &shape, &triangles, &rig)?;
        let warps = triangles.iter().map(|triangle| triangle.threads[0]).collect();
        let vertices = shape.points.iter().map(|point| point + chart.origin).collect();
        let mesh = Arc::new(Mesh { vertices, triangles: chart.flat.triangles });
        Ok(Membrane {
            rigging: self.clone(),
            mesh,
            rig,
            warps,
            creases,
            free_arches: chart.free_arches,
            forces,
            iterations: shape.iterations,
        })
    }

    fn shape(&self, size: f64, depth: f64) -> Result<(chart::Chart, relax::State)> {
        let chart = chart::Chart::new(self, size, depth)?;
        match relax::relax(self, &chart) {
            Err(MembraneError::NecksOff { .. }) => {
                Err(MembraneError::NecksOff { ratio: self.ratio_that_reaches(&chart) })
            }
            found => Ok((chart, found?)),
        }
    }

    /// With no arches, inner cables or fabric, and the usual warp.
    pub fn new(outer: Outer, rings: Vec<Circle>, [warp, weft]: [f64; 2]) -> Self {
        let (arches, cables, warp_direction, fabric, cable_stiffness, sets_grain) = Default::default();
        let (names, fixings) = Default::default();
        Self {
            outer,
            rings,
            arches,
            cables,
            warp_direction,
            warp,
            weft,
            fabric,
            cable_stiffness,
            sets_grain,
            names,
            fixings,
        }
    }

    /// Along the warp, along the weft, and in shear.
    pub fn prestress(&self) -> Vec3 {
        Vec3::new(self.warp, self.weft, 0.0)
    }

    /// Whether warp and weft differ, so that the shape depends on their directions.
    pub fn is_orthotropic(&self) -> bool {
        (self.warp - self.weft).abs() > NEGLIGIBLE * self.warp
    }

    /// Along its edges and within it.
    pub fn cable_count(&self) -> usize {
        self.anchors().iter().filter(|own| matches!(own.edge, Edging::Cable(_))).count() + self.cables.len()
    }

    /// None on a round base.
    pub fn anchors(&self) -> &[Anchor] {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::root_between;
    use crate::testing::{near, near_point};
    use std::f64::consts::{PI, TAU};

    fn between_rings(height: f64) -> Result<Membrane> {
        let [base, ring] = [0.0, height].map(|z| Circle { centre: Vec3::z() * z, radius: 1.0 });
        Rigging::new(Outer::Base(base), vec![ring], [500.0; 2]).solve(0.06)
    }

    fn square(sag: Option<f64>, [warp, weft]: [f64; 2]) -> Membrane {
        let anchors = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)].map(|(x, y)| Anchor {
            point: Vec3::new(x, y, 1.0),
            edge: sag.map_or(Edging::Fixed(0.0), Edging::Cable),
        });
        Rigging::new(Outer::Anchors(anchors.into()), Vec::new(), [warp, weft]).solve(0.1).unwrap()
    }

    #[test]
    fn two_rings_hold_a_catenoid_with_the_pull_of_its_waist() {
        let waist = root_between(0.6, 1.0, |c| c * (0.5 / c).cosh() - 1.0);
        let membrane = between_rings(1.0).unwrap();
        near(membrane.mesh.area() / (PI * waist * (1.0 + waist * (1.0 / waist).sinh())), 1.0, 3e-4);
        let pull = TAU * waist * 500.0;
        near_point(membrane.forces.reactions[0].pull, [0.0, 0.0, pull], 0.002 * pull);
        near_point(membrane.forces.reactions[1].pull, [0.0, 0.0, -pull], 0.002 * pull);
        assert!(membrane.warps.iter().all(|warp| warp.z < -0.8));
    }

    #[test]
    fn rings_too_far_apart_neck_off() {
        // A catenoid reaches to 1.3255 times the radius.
        assert_eq!(between_rings(1.4).err(), Some(MembraneError::NecksOff { ratio: Some(1.25) }));
    }

    #[test]
    fn a_cable_of_a_flat_sail_is_an_arc_with_the_stress_times_its_radius() {
        let (forces, radius) = (square(Some(0.1), [800.0; 2]).forces, 5.2);
        let half_angle = (2.0f64 / radius).asin();
        for cable in &forces.cables {
            near(cable.length, 2.0 * half_angle * radius, 1e-3);
            near(cable.force, 800.0 * radius, 1.0);
        }
        let pull = 800.0 * radius * (half_angle.cos() + half_angle.sin());
        near_point(forces.reactions[0].pull, [pull, pull, 0.0], 3.0);
    }

    #[test]
    fn rails_pass_warp_and_weft_to_their_anchors() {
        // The warp runs from the first anchor to the third, so the first is pulled by it alone.
        let forces = square(None, [900.0, 300.0]).forces;
        near_point(forces.reactions[0].pull, [1800.0, 1800.0, 0.0], 1e-6);
        near_point(forces.reactions[1].pull, [-600.0, 600.0, 0.0], 1e-6);
        forces
            .stress_ranges
            .concat()
            .into_iter()
            .zip([900.0, 900.0, 300.0, 300.0])
            .for_each(|(found, given)| near(found, given, 1e-6));
    }
}
