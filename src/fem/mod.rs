//! Finite elements on the true surface, with the sets and loads of a solver's deck.

mod assembly;
mod disc;
mod elements;
mod error;
mod loads;
mod structured;
mod unstructured;

pub use elements::{Elements, Family, Region};
pub(crate) use error::MeshingError;
pub use loads::{Analysis, Course, Liquid, Setup, Support};
pub use structured::Tank;

use crate::geometry::surface::Surface;
use crate::limits;
use error::Result;

/// What the user asks of the mesh; the rest is chosen to suit the surface.
#[derive(Debug, Clone, Copy, Default)]
pub struct Meshing {
    pub size: Option<f64>,
    pub family: Option<Family>,
}

/// How many elements a surface gets when no size is given: fine for smooth stress, and solved in seconds.
const USUAL_COUNT: f64 = 2000.0;

/// `tank` is given for a shell, whose rows need more care.
pub fn mesh(surface: &Surface, area: f64, meshing: Meshing, tank: Option<&Tank>) -> Result<Elements> {
    let size = meshing.size.unwrap_or_else(|| tank.map_or((area / USUAL_COUNT).sqrt(), Tank::usual_size));
    limits::ELEMENTS.admit(2.0 * area / (size * size)).map_err(MeshingError::TooFine)?;
    match surface.as_sheet() {
        Some(sheet) => structured::mesh(&*sheet, size, meshing.family.unwrap_or(Family::Quad8), tank),
        None => unstructured::mesh(surface, size, meshing),
    }
}
