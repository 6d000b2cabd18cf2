//! Why a surface cannot be cut as asked, and what to know of one that was. Seams count from 0.

use crate::geometry::Vec3;
use crate::geometry::error::GeometryError;
use crate::limits::Exceeded;

pub type Result<T> = std::result::Result<T, PatternError>;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum PatternError {
    Geometry(GeometryError),
    TooManyPanels(Exceeded),
    TooManyNotches(Exceeded),
    Seam {
        seam: usize,
        fault: SeamFault,
    },
    SeamsCross {
        first: usize,
        second: usize,
    },
    /// Pulled tight, a seam leaves the surface, so there are fewer strips than were asked for.
    SeamSlidesOff,
    /// By the number in its name.
    Panel {
        number: usize,
        fault: PanelFault,
    },
    WiderThanRoll {
        panel: String,
        widest: f64,
    },
    LongerThanTable {
        panel: String,
        longest: f64,
    },
    /// The finishes are not one for each edge. With the start of each.
    FinishCount(Vec<Vec3>),
    /// The radii are not one for each corner.
    CornerCount {
        listed: usize,
        count: usize,
    },
    /// At the corner of this name.
    PatchTooLarge(String),
    /// The seam allowances alone fill the roll.
    NoRoom,
    /// `groups` were asked for, and the surface has none.
    NoGroups,
    /// No trial of the search gave any panels.
    NoLayout,
    StrainUnmet {
        nearest: NearestLayout,
        advice: Option<Advice>,
    },
    RollUnmet(NearestLayout),
    /// The real cloth finds no balance under the prestress alone.
    NoRest,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SeamFault {
    NoLength,
    IsLoop,
    NoGeodesic,
    MissesSurface,
    CrossesItself,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PanelFault {
    /// It has no border.
    Closed,
    /// It lies flat only with this peak strain, which no cloth takes.
    TooCurved(f64),
    Diverged,
    LiesOnItself,
    /// A corner's cut-back leaves nothing of it, or parts it.
    CutAway,
}

/// The trial that came nearest to meeting the limits.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NearestLayout {
    pub panels: usize,
    /// Infinite if a panel does not lie flat at all.
    pub strain: f64,
    pub strain_at: Vec3,
    pub width: f64,
}

/// A limit that has been tried, and what it gave.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Advice {
    pub max_strain: f64,
    pub panels: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub enum PatternWarning {
    /// These panels, by their numbers, are turned by up to so many radians to fit the roll.
    GrainForced {
        panels: Vec<usize>,
        by: f64,
    },
    /// The grain that was asked for is up to so many radians from the form's warp.
    GrainOffForm {
        by: f64,
    },
    /// A seam ended inside the surface, and was run on by this length.
    SeamExtended {
        seam: usize,
        by: f64,
    },
    Overstrained {
        peak: f64,
        at: Vec3,
    },
    /// The flattening by elastic energy failed, so all the cloth is compensated alike.
    EvenCompensation,
    /// A patch or a cut-back was asked for, and the surface has no corner.
    NoCorners,
    /// The cloth is narrower than its fold: only so wide `at` such a distance from this corner.
    Needle {
        corner: String,
        width: f64,
        at: f64,
    },
    /// The hem of this edge must give by such a share to lie flat.
    TightHem {
        edge: String,
        ease: f64,
    },
    /// The allowance is wider than a hole in this panel.
    HoleClosed {
        panel: String,
    },
}

impl From<GeometryError> for PatternError {
    fn from(error: GeometryError) -> Self {
        Self::Geometry(error)
    }
}
