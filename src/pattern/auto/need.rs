//! How far a piece is from what the roll and the cloth allow.

use super::face::Face;
use crate::geometry::mesh::Mesh;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, polygon};
use crate::pattern::fit;
use crate::pattern::grain::{Field, Laid};
use crate::pattern::seams::{Piece, Source};
use crate::pattern::settings::Settings;

/// A trial with more than this, and more than twice the limit, is not finished: holding only adds strain.
const HOPELESS_STRAIN: f64 = 0.02;
/// A piece that does not lie flat at all is taken to need dividing by so many.
const FAILED_PARTS: f64 = 3.0;
/// A panel's peak strain is at best this share of its chart's.
const BEST_OF_CHART: f64 = 0.3;

#[derive(Clone, Copy)]
pub struct Brief<'a> {
    pub settings: &'a Settings,
    pub source: &'a Source,
    pub field: &'a Field,
    /// The faces that would get gores, were it not for typed seams, each with its hub.
    pub fans: &'a [(Mesh, Vec3)],
}

/// The worst of one or more pieces.
#[derive(Debug, Clone, Copy, Default)]
pub struct Need {
    pub strain: f64,
    /// With its allowances.
    pub width: f64,
    /// The same along the warp, in a trial. Cross seams will mend it, so it only tells one way from another.
    pub length: f64,
}

impl Need {
    pub fn max(self, other: Self) -> Self {
        Self {
            strain: self.strain.max(other.strain),
            width: self.width.max(other.width),
            length: self.length.max(other.length),
        }
    }

    pub fn passes(&self, settings: &Settings) -> bool {
        self.strain <= settings.max_strain && settings.fits(self.width)
    }

    /// Into how many parts the strain and the width each ask that the piece be divided. Strain goes with the
    /// square of the width.
    pub fn parts(&self, settings: &Settings) -> [f64; 2] {
        [
            (self.strain / settings.max_strain).sqrt(),
            ((self.width - 2.0 * settings.seam_allowance.mean()) / settings.room()).max(0.0),
        ]
    }

    pub fn shortfall(&self, settings: &Settings) -> f64 {
        let [strain, width] = self.parts(settings);
        strain.max(width)
    }
}

impl Brief<'_> {
    pub fn need(&self, piece: &Piece) -> Need {
        let settings = self.settings;
        let failed = FAILED_PARTS * FAILED_PARTS * settings.max_strain;
        let Ok(flat) = fit::alone(piece, settings, (2.0 * settings.max_strain).max(HOPELESS_STRAIN)) else {
            return Need { strain: failed, ..Need::default() };
        };
        let laid = Laid::new(piece, flat.points(), settings);
        let strain = if laid.outline.is_sound { flat.strain().peak } else { flat.strain().peak.max(failed) };
        let along = laid.wanted(self.field, settings);
        Need {
            strain,
            width: laid.outline.width(along),
            length: polygon::width(&laid.outline.cut, Vec2::new(along.y, -along.x)),
        }
    }

    /// The hub of the fan that a face was cut from.
    pub fn hub_beside(&self, face: &Face) -> Option<Vec3> {
        let point = face.piece.mesh().corners(0).iter().sum::<Vec3>() / 3.0;
        let holds =
            |mesh: &Mesh| mesh.distance_to(mesh.nearest(&point).0, &point) < NEGLIGIBLE.sqrt() * face.size;
        self.fans.iter().find(|fan| holds(&fan.0)).map(|fan| fan.1)
    }

    /// Of the face as one panel, if that will do.
    pub fn whole(&self, face: &Face) -> Option<Need> {
        let chart =
            face.chart.as_ref().filter(|chart| BEST_OF_CHART * chart.strain < self.settings.max_strain)?;
        let hull = polygon::convex_hull(face.outer.iter().map(|&vertex| chart.points[vertex]).collect());
        let least = polygon::width(&hull, polygon::narrowest(&hull))
            * (1.0 - chart.strain - self.settings.compensation.weft);
        self.settings.fits(least).then(|| self.need(face.piece)).filter(|need| need.passes(self.settings))
    }
}
