//! Boundary representations for CAD: faces on planes and B-spline patches, bounded by B-spline edges.
//!
//! Two faces share an edge when they have the very same control points for it. So faces are made one by one,
//! and [`sew`] finds the shells and solids that they are.

mod extrude;
mod faceted;
mod fit;
mod offset;
mod refine;
mod sew;
mod trimmed;

pub use extrude::down_to;
pub use faceted::of_mesh;
pub use fit::through_mesh;
pub use offset::thickened;
pub use sew::{Key, borders, key, loops, sew};
pub use trimmed::{Spot, Trimmed};

use super::loft::{frame_across, vector_area};
use super::placement::Placement;
use super::spline::{Patch, Spline};
use super::{Vec2, Vec3, polygon};

#[derive(Debug, Clone)]
pub enum Carrier {
    /// By its outward normal. It passes through the face's first corner.
    Plane(Vec3),
    Patch(Patch),
}

#[derive(Debug, Clone)]
pub struct Face {
    pub carrier: Carrier,
    /// The outer one first. Each has the face on its left, as seen from outside.
    pub loops: Vec<Vec<Spline>>,
}

impl Face {
    pub fn of_patch(patch: Patch) -> Self {
        Self {
            loops: vec![patch.sides().into_iter().filter(|side| !side.is_a_point()).collect()],
            carrier: Carrier::Patch(patch),
        }
    }

    /// The faces that some loops in one plane bound.
    pub fn flats(normal: Vec3, loops: &[Vec<Spline>]) -> Vec<Self> {
        let ([first, second], origin) = (frame_across(&normal), loops[0][0].points[0]);
        let flat = |point: &Vec3| Vec2::new((point - origin).dot(&first), (point - origin).dot(&second));
        let plans: Vec<Vec<Vec2>> = loops.iter().map(|own| outline(own).iter().map(flat).collect()).collect();
        let face = |own: Vec<usize>| Self {
            carrier: Carrier::Plane(normal),
            loops: own.iter().map(|&k| loops[k].clone()).collect(),
        };
        regions(&plans).into_iter().map(face).collect()
    }

    pub fn edges(&self) -> impl Iterator<Item = &Spline> {
        self.loops.iter().flatten()
    }

    pub fn flipped(self) -> Self {
        let carrier = match self.carrier {
            Carrier::Plane(normal) => Carrier::Plane(-normal),
            Carrier::Patch(patch) => Carrier::Patch(patch.flipped()),
        };
        Self { carrier, loops: self.loops.iter().map(|own| reversed(own)).collect() }
    }

    /// With each control point moved. A plane keeps its normal.
    pub fn map(&self, f: &impl Fn(&Vec3) -> Vec3) -> Self {
        let carrier = match &self.carrier {
            Carrier::Plane(normal) => Carrier::Plane(*normal),
            Carrier::Patch(patch) => Carrier::Patch(patch.map(f)),
        };
        Self {
            carrier,
            loops: self.loops.iter().map(|own| own.iter().map(|edge| edge.map(f)).collect()).collect(),
        }
    }

    /// What faced out still does.
    pub fn placed(&self, placement: &Placement) -> Self {
        let mut face = self.map(&|point| placement.point(point));
        if let Carrier::Plane(normal) = &mut face.carrier {
            *normal = placement.direction(normal) * if placement.mirrors() { -1.0 } else { 1.0 };
        }
        if placement.mirrors() { face.flipped() } else { face }
    }
}

pub fn reversed(edges: &[Spline]) -> Vec<Spline> {
    edges.iter().rev().map(Spline::reversed).collect()
}

/// A polygon near to a loop.
pub fn outline(edges: &[Spline]) -> Vec<Vec3> {
    edges
        .iter()
        .flat_map(|edge| edge.knots.sites().into_iter().skip(1).map(|site| edge.point(site)))
        .collect()
}

/// The face that closes a border: flat if it lies within `slack` of a plane, with how far it does; else a fan.
pub fn lid(border: &[Spline], centre: Vec3, slack: f64) -> (Vec<Face>, f64) {
    let (edges, normal) = (reversed(border), -vector_area(&outline(border)).normalize());
    let heights = edges
        .iter()
        .flat_map(|edge| &edge.points)
        .map(|point| (point - edges[0].points[0]).dot(&normal).abs());
    match super::largest(heights) {
        gap if gap <= slack => (vec![Face { carrier: Carrier::Plane(normal), loops: vec![edges] }], gap),
        _ => (
            edges.iter().map(|edge| Face::of_patch(Patch::ruled(edge, &edge.map(|_| centre)))).collect(),
            0.0,
        ),
    }
}

/// Each anticlockwise polygon with the clockwise ones that are its holes, by index.
fn regions(polygons: &[Vec<Vec2>]) -> Vec<Vec<usize>> {
    let areas: Vec<f64> = polygons.iter().map(|own| polygon::signed_area(own)).collect();
    let mut regions: Vec<Vec<usize>> =
        (0..areas.len()).filter(|&k| areas[k] > 0.0).map(|k| vec![k]).collect();
    for hole in (0..areas.len()).filter(|&k| areas[k] < 0.0) {
        let around = regions.iter_mut().filter(|own| {
            areas[own[0]] > -areas[hole] && polygon::contains(&polygons[own[0]], polygons[hole][0])
        });
        around.min_by(|a, b| areas[a[0]].total_cmp(&areas[b[0]])).into_iter().for_each(|own| own.push(hole));
    }
    regions
}
