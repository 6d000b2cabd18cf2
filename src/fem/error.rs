//! Why a surface gets no elements.

use crate::geometry::error::GeometryError;
use crate::limits::Exceeded;

pub type Result<T> = std::result::Result<T, MeshingError>;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum MeshingError {
    Geometry(GeometryError),
    TooFine(Exceeded),
    /// A cap hides part of itself from its centre.
    HollowCap,
}

impl From<GeometryError> for MeshingError {
    fn from(error: GeometryError) -> Self {
        Self::Geometry(error)
    }
}
