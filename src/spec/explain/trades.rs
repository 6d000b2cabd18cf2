//! Faults of membranes, scans and finite elements.

use crate::error::{Error, ErrorKind};
use crate::fem::MeshingError;
use crate::inspection::scan::{LEAST_POINTS, ScanError};
use crate::membrane::{Member, MembraneError};
use crate::units::significant;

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
            MembraneError::NotWithin(Member::Arch(index)) => Self::geometry(
                format!("arch {} is not within the fabric", index + 1),
                "stand each foot on an anchor, on a fixed edge at that edge's height, or well inside; keep it clear of rings, and give an arch along the edge in `edges`",
            ),
            MembraneError::NotWithin(Member::Cable(index)) => Self::geometry(
                format!("cable {} is not within the fabric", index + 1),
                "join two anchors that face each other across it, clear of rings and of the edge cables",
            ),
            MembraneError::ArchesMiss { arches: [a, b], gap } => Self::geometry(
                format!(
                    "arches {} and {} cross in plan, and are {} apart there",
                    a + 1,
                    b + 1,
                    significant(gap, 3)
                ),
                "give them rises at which they meet",
            ),
            MembraneError::SetbackFillsEdge(edge) => Self::geometry(
                format!("the setbacks take up most of edge {}", edge + 1),
                "check `setback` and its unit, as in 300 mm",
            ),
            MembraneError::SetbackUnsettled => Self::of_kind(
                ErrorKind::NoEquilibrium,
                "the corners find no place in line with their pulls",
                "give a smaller `setback`",
            ),
            MembraneError::FoldsUp => Self::of_kind(
                ErrorKind::NoEquilibrium,
                "the shape does not converge: the fabric folds up or the cables run together",
                "give edge cables less `sag` and inner ones more `force`, or make warp and weft more alike",
            ),
            MembraneError::NecksOff { ratio } => Self::of_kind(
                ErrorKind::NoEquilibrium,
                "the fabric necks off: no shape with this prestress reaches the ring",
                match ratio {
                    Some(ratio) => format!(
                        "a warp prestress of {ratio} times the weft's reaches it; or lower the ring, or make it wider"
                    ),
                    None => "lower the ring or make it wider; more warp prestress does not reach it".into(),
                },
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
                "check that z is up; if y is, say {file: ..., columns: XZY}",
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
