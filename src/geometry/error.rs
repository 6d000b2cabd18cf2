//! Why some points make no curve, surface or mesh. Indices count from 0.

use super::{Vec2, Vec3};
use crate::limits::Exceeded;

pub type Result<T> = std::result::Result<T, GeometryError>;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum GeometryError {
    /// The tolerance asks for more vertices or triangles than are held.
    TooFine(Exceeded),
    /// So does the step of a sampled grid.
    StepTooFine(Exceeded),
    /// So does the vertical error of a thinned grid.
    MaxErrorTooFine(Exceeded),
    TooManySections(Exceeded),

    TooFewPoints {
        closed: bool,
        least: usize,
        found: usize,
    },
    RepeatedPoint {
        point: usize,
    },
    TurnsBack {
        point: usize,
    },

    ProfileOnAxis {
        arc: usize,
    },
    ProfileCrosses {
        arc: usize,
    },
    /// The profile is not a height over the radius.
    ProfileOverhangs,

    TooFewRings {
        found: usize,
    },
    RingEnclosesNothing {
        ring: usize,
    },
    /// This ring is not wholly beyond the one before it.
    RingOutOfOrder {
        ring: usize,
    },

    TooFewStations,
    StationEnclosesNothing {
        station: usize,
    },
    /// This station is the one before it again, or passes through it.
    StationsOutOfOrder {
        station: usize,
    },
    /// A station between the ends is a single point.
    TipWithin {
        station: usize,
    },

    CornersNotConvex {
        corner: usize,
    },
    /// The edge that ends at this corner would loop.
    EdgeLoops {
        corner: usize,
    },
    CornerOffAxis {
        corner: usize,
        axis: usize,
    },
    /// An edge would loop in the patch whose first node is here.
    NetEdgeLoops {
        at: Vec2,
    },
    NoCompletePatch,

    NoCell {
        columns: usize,
        rows: usize,
    },
    StepLostInRounding,
    TooFewCorners,
    EmptyPolygon,
    /// The sides that start at these points cross.
    OutlineCrosses {
        first: usize,
        second: usize,
    },
    TrimmedAway,
    NoCompleteCell,

    PointsInLine,
    /// The outline, the holes and the longest edge leave nothing of scattered points.
    NoTriangleLeft,

    PointTooFar,
    BorderCrosses,
    BordersTooClose,
    /// So many triangles share the edge at this point; two that do so face opposite ways.
    NonManifold {
        triangles: usize,
        at: Vec3,
    },
    /// No B-spline face of a usable size follows the surface.
    TooRough,
    /// So many faces would be too many for CAD.
    TooManyFaces(Exceeded),
    Singular,

    AboveTop {
        highest: f64,
    },
    BelowBase {
        lowest: f64,
    },
    RunsUnderBorder,
    AllOnBase,
    TooThick,
}

impl GeometryError {
    /// The point, ring or corner at fault, for a caller who knows the line that it came from.
    pub fn culprit(&self) -> Option<usize> {
        match *self {
            Self::RepeatedPoint { point } | Self::TurnsBack { point } => Some(point),
            Self::ProfileOnAxis { arc } => Some(arc + 1),
            Self::ProfileCrosses { arc } => Some(arc),
            Self::RingEnclosesNothing { ring } | Self::RingOutOfOrder { ring } => Some(ring),
            Self::StationEnclosesNothing { station }
            | Self::StationsOutOfOrder { station }
            | Self::TipWithin { station } => Some(station),
            Self::CornersNotConvex { corner }
            | Self::EdgeLoops { corner }
            | Self::CornerOffAxis { corner, .. } => Some(corner),
            Self::OutlineCrosses { second, .. } => Some(second),
            _ => None,
        }
    }
}
