//! What the tent maker asks for. Lengths are in the surface's units.

use crate::geometry::Vec2;
use crate::units::Units;

/// About what coated fabric takes up without wrinkles.
const USUAL_MAX_STRAIN: f64 = 0.005;
/// In mm: what two hands hold together at a machine.
const USUAL_NOTCH_SPACING: f64 = 500.0;
/// Of the roll's width: far below a cutter's accuracy.
const ROLL_SLACK: f64 = 1e-8;

#[derive(Debug, Clone, PartialEq)]
pub enum Seams {
    Auto,
    None,
    /// So many gores round a centre, the first seam at `direction` radians from +x.
    Radial {
        panels: usize,
        direction: f64,
        centre: Option<Vec2>,
    },
    /// So many strips, whose seams run at `direction` radians from +x.
    Parallel {
        panels: usize,
        direction: f64,
    },
    /// A seam between each two points in plan.
    Between(Vec<[Vec2; 2]>),
}

/// How much smaller to cut, as fractions.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Compensation {
    pub warp: f64,
    pub weft: f64,
    /// Along outer edges, in place of what warp and weft would make it.
    pub edges: Option<f64>,
}

#[derive(Debug, Clone)]
pub struct Settings {
    pub units: Units,
    pub roll_width: Option<f64>,
    pub seams: Seams,
    pub max_strain: f64,
    pub hold_edges: bool,
    pub hold_seams: bool,
    pub compensation: Compensation,
    pub seam_allowance: f64,
    pub edge_allowance: f64,
    pub notch_spacing: f64,
    pub gap: f64,
}

impl Settings {
    pub fn default_in(units: Units) -> Self {
        Self {
            units,
            roll_width: None,
            seams: Seams::Auto,
            max_strain: USUAL_MAX_STRAIN,
            hold_edges: true,
            hold_seams: false,
            compensation: Compensation::default(),
            seam_allowance: 0.0,
            edge_allowance: 0.0,
            notch_spacing: units.of_mm(USUAL_NOTCH_SPACING),
            gap: 0.0,
        }
    }

    /// Whether something this wide lies on the roll.
    pub fn fits(&self, width: f64) -> bool {
        self.roll_width.is_none_or(|roll| width <= roll * (1.0 + ROLL_SLACK))
    }
}
