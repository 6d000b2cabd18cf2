//! The closed body that a spec asks for.

use super::precision::float_loss;
use super::results::{Meshes, Solid};
use crate::body::{Body, Skin};
use crate::error::{Blame, Error, Place, Result};
use crate::geometry::surface::Surface;
use crate::geometry::{Vec3, sheet};
use crate::limits;
use crate::spec::derived::SolidSpec;
use std::sync::Arc;

/// Replaces the facets by those of the closed body.
pub fn close(
    body: &Body,
    skin: &Skin,
    meshes: &mut Meshes,
    (asked, place): &(SolidSpec, Place),
) -> Result<Solid> {
    let open = &meshes.facets;
    limits::TRIANGLES
        .check(open.triangle_count() as f64, "thin the grid with `meshing.max_error`")
        .at(place)?;
    let closed = match *asked {
        SolidSpec::Base(_) | SolidSpec::Top(_) if skin.wall().is_some() => {
            return Err(Error::spec(
                "a shell is closed by its caps, not by a base",
                "use `caps: both`, or give a `thickness`",
            )
            .at(place));
        }
        SolidSpec::Base(base) => open.to_mesh().down_to(base, clearance(body)).at(place)?,
        SolidSpec::Top(top) => open.to_mesh().up_to(top, clearance(body)).at(place)?,
        SolidSpec::Thickness(thickness) => open.to_mesh().thickened(thickness, clearance(body)).at(place)?,
    };
    let volume = match (*asked, &skin.surface) {
        (SolidSpec::Base(base), Surface::Sheet(sheet)) => {
            sheet::measure(&**sheet, Vec3::z() * base).volume_below
        }
        (SolidSpec::Base(base), Surface::Grid(grid)) => grid.volume_above(base),
        (SolidSpec::Top(top), Surface::Sheet(sheet)) => {
            -sheet::measure(&**sheet, Vec3::z() * top).volume_below
        }
        (SolidSpec::Top(top), Surface::Grid(grid)) => -grid.volume_above(top),
        _ => closed.volume(),
    };
    let borders = if skin.guides.include_borders { Vec::new() } else { open.borders() };
    let solid = Solid { volume, bounds: closed.bounds(), borders };
    meshes.facets = Arc::new(closed);
    Ok(solid)
}

/// How far apart to keep parts that would touch.
fn clearance(body: &Body) -> f64 {
    /// Of the diagonal. Programs that read STL join vertices that are about a millionth of it apart.
    const WANTED: f64 = 3e-6;
    const LEAST: f64 = 2e-6;
    /// The gap must also survive the rounding of both its sides to 32 bits, with room to spare.
    const ROUNDINGS: f64 = 8.0;
    let (size, loss) = (body.bounds.diagonal(), float_loss(body.bounds.reach()));
    (body.tolerance / 4.0).min(size * WANTED + ROUNDINGS * loss).max(LEAST * size)
}
