//! The closed body that a spec asks for.

use super::precision::float_loss;
use super::results::{Meshes, Solid};
use crate::body::{Body, Skin};
use crate::error::{Blame, Error, Place, Result};
use crate::geometry::Vec3;
use crate::geometry::error::GeometryError;
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::placement::Placement;
use crate::geometry::sheet::{self, Placed};
use crate::geometry::surface::Surface;
use crate::limits;
use crate::spec::derived::SolidSpec;
use std::sync::Arc;

/// How a placed skin is closed. A `frame` stands it upright again, and a `level` is a z in that frame.
#[derive(Debug, Clone, Copy)]
pub enum Closure {
    Base { level: f64, frame: Placement },
    Top { level: f64, frame: Placement },
    Thickness(f64),
}

impl Closure {
    /// What was `asked` is of the shape before it was placed.
    fn new(asked: SolidSpec, placement: &Placement) -> Self {
        let frame =
            if placement.is_upright() { Placement::default() } else { placement.attitude().inverse() };
        let level = |z: f64| frame.point(&placement.point(&(Vec3::z() * z))).z;
        match asked {
            SolidSpec::Base(z) => Self::Base { level: level(z), frame },
            SolidSpec::Top(z) => Self::Top { level: level(z), frame },
            SolidSpec::Thickness(thickness) => Self::Thickness(thickness * placement.scale),
        }
    }
}

/// Replaces the facets by those of the closed body.
pub fn close(
    body: &Body,
    skin: &Skin,
    meshes: &mut Meshes,
    (asked, place): &(SolidSpec, Place),
    (placement, exaggeration): (&Placement, f64),
) -> Result<Solid> {
    let (open, closure) = (&meshes.facets, Closure::new(asked.stretched(exaggeration), placement));
    limits::TRIANGLES
        .check(open.triangle_count() as f64, "thin the grid with `meshing.max_error`")
        .at(place)?;
    let (closed, volume) = match closure {
        Closure::Thickness(thickness) => {
            (open.to_mesh().thickened(thickness, clearance(body)).at(place)?, None)
        }
        _ if skin.wall().is_some() || !skin.caps.is_empty() => {
            let message = "a shell or a closed loft is closed by its caps, not by a base";
            return Err(Error::spec(message, "use `caps: both`, or give a `thickness`").at(place));
        }
        Closure::Base { level, frame } | Closure::Top { level, frame } => {
            let mesh = facing_up(frame.mesh(open.to_mesh()));
            let closed = match closure {
                Closure::Top { .. } => mesh.up_to(level, clearance(body)),
                _ => mesh.down_to(level, clearance(body)),
            };
            let as_asked =
                |z: f64| placement.inverse().point(&frame.inverse().point(&(Vec3::z() * z))).z / exaggeration;
            let closed = closed.map_err(|error| match error {
                GeometryError::BelowBase { lowest } => GeometryError::BelowBase { lowest: as_asked(lowest) },
                GeometryError::AboveTop { highest } => GeometryError::AboveTop { highest: as_asked(highest) },
                other => other,
            });
            (frame.inverse().mesh(closed.at(place)?), true_volume(&skin.surface, level, frame))
        }
    };
    let borders = if skin.guides.include_borders { Vec::new() } else { open.borders() };
    let solid = Solid {
        volume: volume.unwrap_or_else(|| closed.volume()),
        bounds: closed.bounds(),
        borders,
        closure,
    };
    meshes.facets = Arc::new(closed);
    Ok(solid)
}

/// A hull faces down, and is filled all the same.
fn facing_up(mut mesh: Mesh) -> Mesh {
    if mesh.faces().map(|face| vector_area(face).z).sum::<f64>() < 0.0 {
        mesh.flip();
    }
    mesh
}

/// Between a surface and a plane to one side of it; `None` where the triangles are the surface.
fn true_volume(surface: &Surface, level: f64, frame: Placement) -> Option<f64> {
    match surface {
        Surface::Sheet(own) => {
            Some(sheet::measure(&Placed::new(own.clone(), frame), Vec3::z() * level).volume_below.abs())
        }
        Surface::Grid(grid) => Some(grid.volume_above(level).abs()),
        Surface::Mesh(_) => None,
    }
}

/// How far apart to keep parts that would touch.
pub(super) fn clearance(body: &Body) -> f64 {
    /// Of the diagonal. Programs that read STL join vertices that are about a millionth of it apart.
    const WANTED: f64 = 3e-6;
    const LEAST: f64 = 2e-6;
    /// The gap must also survive the rounding of both its sides to 32 bits, with room to spare.
    const ROUNDINGS: f64 = 8.0;
    let (size, loss) = (body.bounds.diagonal(), float_loss(body.bounds.reach()));
    (body.tolerance / 4.0).min(size * WANTED + ROUNDINGS * loss).max(LEAST * size)
}
