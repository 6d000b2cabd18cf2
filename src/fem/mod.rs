//! Finite elements on the true surface, with the sets and loads of a solver's deck.

mod assembly;
mod disc;
mod elements;
mod error;
mod loads;
mod structured;
mod supports;
mod unstructured;
mod wall_rows;

pub use elements::{Elements, Family, Region, nodes_of};
pub(crate) use error::MeshingError;
pub use loads::{Analysis, Course, Liquid, Setup};
pub use supports::{HeldEdge, Support, Supports};

use crate::body::Skin;
use crate::limits;
use error::Result;
use wall_rows::WallRows;

/// What the user asks of the mesh; the rest is chosen to suit the surface.
#[derive(Debug, Clone, Copy, Default)]
pub struct Meshing {
    pub size: Option<f64>,
    pub family: Option<Family>,
}

/// How many elements a surface gets when no size is given: fine for smooth stress, and solved in seconds.
const USUAL_COUNT: f64 = 2000.0;

/// A wall's rows follow the plates and the liquid of its `deck`.
pub fn mesh(skin: &Skin, meshing: Meshing, deck: Option<&Setup>) -> Result<Elements> {
    let (area, rows) = (skin.measures.area, skin.wall().map(|wall| WallRows::new(wall, deck)));
    let size = meshing
        .size
        .unwrap_or_else(|| rows.as_ref().map_or((area / USUAL_COUNT).sqrt(), WallRows::usual_size));
    limits::ELEMENTS.admit(2.0 * area / (size * size)).map_err(MeshingError::TooFine)?;
    let elements = match skin.surface.as_sheet() {
        Some(sheet) => structured::mesh(
            &*sheet,
            &skin.caps,
            size,
            meshing.family.unwrap_or(Family::Quad8),
            rows.as_ref(),
        )?,
        None => unstructured::mesh(&skin.surface, size, meshing)?,
    };
    debug_assert_eq!(elements.each().len(), elements.regions.len());
    Ok(elements)
}
