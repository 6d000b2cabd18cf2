//! Why a rigging holds no membrane.

use crate::geometry::error::GeometryError;
use crate::limits::Exceeded;

pub type Result<T> = std::result::Result<T, MembraneError>;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum MembraneError {
    Geometry(GeometryError),
    TooFine(Exceeded),
    TooFineAtRings(Exceeded),
    /// They repeat, lie in line, or cross over.
    DegenerateAnchors,
    CablesCross,
    /// By its index.
    RingNotClear(usize),
    /// No shape was found for a membrane without rings.
    FoldsUp,
    /// Nor for one with rings.
    NecksOff,
}

impl From<GeometryError> for MembraneError {
    fn from(error: GeometryError) -> Self {
        Self::Geometry(error)
    }
}
