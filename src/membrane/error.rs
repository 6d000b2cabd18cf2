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
    /// It leaves the fabric, passes through a ring, or has a foot beside the edge.
    NotWithin(Member),
    /// By their indices: they cross in plan, so far apart.
    ArchesMiss {
        arches: [usize; 2],
        gap: f64,
    },
    /// By its index: the hardware at its ends leaves too little of it.
    SetbackFillsEdge(usize),
    SetbackUnsettled,
    /// No shape was found.
    FoldsUp,
    /// The fabric closed up beside a ring. With the ratio of warp to weft that reaches it, if one does.
    NecksOff {
        ratio: Option<f64>,
    },
}

/// Within the fabric, by its index.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Member {
    Arch(usize),
    Cable(usize),
}

impl From<GeometryError> for MembraneError {
    fn from(error: GeometryError) -> Self {
        Self::Geometry(error)
    }
}
