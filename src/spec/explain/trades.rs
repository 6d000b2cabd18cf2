//! Faults of membranes, scans and finite elements.

use crate::error::{Error, ErrorKind};
use crate::fem::MeshingError;
use crate::inspection::scan::{LEAST_POINTS, ScanError};
use crate::membrane::MembraneError;

impl From<MembraneError> for Error {
    fn from(error: MembraneError) -> Self {
        match error {
            MembraneError::Geometry(error) => error.into(),
            MembraneError::TooFine(exceeded) => {
                exceeded.explain("give a larger `meshing.size` or `tolerance`")
            }
            MembraneError::TooFineAtRings(exceeded) => {
                exceeded.explain("give a larger `meshing.size`, or fewer rings")
            }
            MembraneError::DegenerateAnchors => Self::geometry(
                "the anchors repeat, lie in line, or cross over",
                "list three or more different anchors in order round the edge",
            ),
            MembraneError::CablesCross => Self::geometry(
                "at this sag the edge cables cross each other",
                "give a smaller `sag`, or open up the sharpest corner",
            ),
            MembraneError::RingNotClear(ring) => Self::geometry(
                format!("ring {} is not clear of the edge or of another ring", ring + 1),
                "move it inward, make it smaller, or give the cables less `sag`",
            ),
            MembraneError::FoldsUp => Self::of_kind(
                ErrorKind::NoEquilibrium,
                "the shape does not converge: the fabric folds up or the cables run together",
                "give the cables less `sag`, or make warp and weft more alike",
            ),
            MembraneError::NecksOff => Self::of_kind(
                ErrorKind::NoEquilibrium,
                "the fabric necks off: no shape with this prestress reaches the ring",
                "lower the ring or make it wider, or raise the warp prestress against the weft",
            ),
        }
    }
}

impl From<ScanError> for Error {
    fn from(error: ScanError) -> Self {
        match error {
            ScanError::TooFewPoints(found) => Self::geometry(
                format!("too few points: a scan needs at least {LEAST_POINTS}, and this has {found}"),
                "add shots, or give `rings`",
            ),
            ScanError::NoWall => Self::geometry(
                "no upright cylinder was found among the points",
                "check that z is up, and that most points lie on the wall",
            ),
        }
    }
}

impl From<MeshingError> for Error {
    fn from(error: MeshingError) -> Self {
        match error {
            MeshingError::Geometry(error) => error.into(),
            MeshingError::TooFine(exceeded) => exceeded.explain("give a larger `meshing.size`"),
            MeshingError::HollowCap => {
                Self::geometry("elements cannot fill the cap of a ring that is hollow", "set `caps: none`")
            }
        }
    }
}
