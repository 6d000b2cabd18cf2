//! What the tent maker asks for. Lengths are in the surface's units.

use crate::geometry::{Vec2, Vec3};
use crate::units::Units;

/// About what coated fabric takes up without wrinkles.
const USUAL_MAX_STRAIN: f64 = 0.005;
/// No woven cloth takes more, so no higher limit is advised.
pub const MOST_STRAIN: f64 = 0.03;
/// In radians: 20 degrees. A pole that is drawn in ten lengths turns by less, and a shallow roof's hip by more.
pub const USUAL_CREASE_ANGLE: f64 = 20.0 * std::f64::consts::PI / 180.0;
/// In mm: what two hands hold together at a machine.
const USUAL_NOTCH_SPACING: f64 = 500.0;
/// Of the roll's width: far below a cutter's accuracy.
const ROLL_SLACK: f64 = 1e-8;

#[derive(Debug, Clone, PartialEq)]
pub enum Seams {
    Auto,
    None,
    Creases,
    /// Between the groups of a mesh's file, or else its UV islands.
    Groups,
    Islands,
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
    /// A geodesic between each two points.
    Between(Vec<[Spot; 2]>),
    /// A seam through each list of points.
    Along(Vec<Vec<Spot>>),
    /// At these heights.
    Level(Vec<f64>),
    /// None of them is itself several.
    Several(Vec<Seams>),
}

/// A point in space, or a place in plan.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spot {
    pub plan: Vec2,
    pub z: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Grain {
    /// The form's warp if warp and weft differ, else along the seams.
    Auto,
    /// In radians from +x, in plan.
    Heading(f64),
    Radial,
}

impl Seams {
    pub fn of(mut all: Vec<Self>) -> Self {
        if all.len() > 1 { Self::Several(all) } else { all.pop().unwrap_or(Self::None) }
    }

    pub fn each(&self) -> &[Self] {
        if let Self::Several(all) = self { all } else { std::slice::from_ref(self) }
    }

    pub fn has_auto(&self) -> bool {
        self.each().contains(&Self::Auto)
    }
}

impl Spot {
    /// As a point to compare with `other`: in plan unless both are in space.
    pub fn beside(self, other: Self) -> Vec3 {
        self.plan.push(other.z.and(self.z).unwrap_or(0.0))
    }

    pub fn distance(self, other: Self) -> f64 {
        (self.beside(other) - other.beside(self)).norm()
    }
}

impl From<Vec2> for Spot {
    fn from(plan: Vec2) -> Self {
        Self { plan, z: None }
    }
}

impl From<Vec3> for Spot {
    fn from(point: Vec3) -> Self {
        Self { plan: point.xy(), z: Some(point.z) }
    }
}

/// How much smaller to cut, as fractions.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Compensation {
    pub warp: f64,
    pub weft: f64,
    /// Along outer edges, in place of what warp and weft would make it.
    pub edges: Option<f64>,
    /// Whether the fabric settles it. `warp` and `weft` are then those at the stated prestress, from which
    /// each place departs a little.
    pub is_auto: bool,
}

/// The cloth beyond the sew line on a seam's upper side, and on its lower.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SeamAllowance {
    pub over: f64,
    pub under: f64,
}

impl SeamAllowance {
    pub fn even(each: f64) -> Self {
        Self { over: each, under: each }
    }

    pub fn of(self, is_over: bool) -> f64 {
        if is_over { self.over } else { self.under }
    }

    pub fn mean(self) -> f64 {
        (self.over + self.under) / 2.0
    }
}

/// How an edge of the cloth is made up.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finish {
    /// Left as it is cut, or bound.
    #[default]
    Raw,
    /// Turned back, with its ends mirrored so that it lies flat.
    Hem,
    /// Turned back over a cable or a pole, and open at both ends.
    Pocket,
    /// Left flat, to be welded to a keder's flap.
    Keder,
}

impl Finish {
    pub(crate) fn is_folded(self) -> bool {
        matches!(self, Self::Hem | Self::Pocket)
    }

    /// As in a spec and in the report.
    pub fn name(self) -> &'static str {
        ["raw", "hem", "pocket", "keder"][self as usize]
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct EdgeFinish {
    pub finish: Finish,
    pub allowance: f64,
}

#[derive(Debug, Clone)]
pub struct Settings {
    pub units: Units,
    /// What panels may cover: the roll without its selvedges.
    pub roll_width: Option<f64>,
    pub seams: Seams,
    /// In radians, if it was given.
    pub crease_angle: Option<f64>,
    pub grain: Grain,
    pub max_strain: f64,
    pub hold_edges: bool,
    pub hold_seams: bool,
    pub compensation: Compensation,
    pub seam_allowance: SeamAllowance,
    /// Of the edges that are not among the `finishes`.
    pub edges: EdgeFinish,
    /// For each edge in turn; or empty.
    pub finishes: Vec<EdgeFinish>,
    /// Radii about the corners: none, one for all, or one for each.
    pub corner_patch: Vec<f64>,
    pub corner_cutback: Vec<f64>,
    /// Along each side of the roll.
    pub selvedge: f64,
    pub table_length: Option<f64>,
    pub notch_spacing: f64,
    pub gap: f64,
}

impl Settings {
    pub fn default_in(units: Units) -> Self {
        Self {
            units,
            roll_width: None,
            seams: Seams::Auto,
            crease_angle: None,
            grain: Grain::Auto,
            max_strain: USUAL_MAX_STRAIN,
            hold_edges: true,
            hold_seams: false,
            compensation: Compensation::default(),
            seam_allowance: SeamAllowance::default(),
            edges: EdgeFinish::default(),
            finishes: Vec::new(),
            corner_patch: Vec::new(),
            corner_cutback: Vec::new(),
            selvedge: 0.0,
            table_length: None,
            notch_spacing: units.of_mm(USUAL_NOTCH_SPACING),
            gap: 0.0,
        }
    }

    /// What the roll leaves between two seams.
    pub fn room(&self) -> f64 {
        self.roll_width.map_or(f64::INFINITY, |roll| roll - 2.0 * self.seam_allowance.mean())
    }

    /// A width that panels cover, with the selvedges.
    pub fn whole(&self, width: f64) -> f64 {
        width + 2.0 * self.selvedge
    }

    pub fn widest_edge(&self) -> f64 {
        self.finishes.iter().map(|own| own.allowance).fold(self.edges.allowance, f64::max)
    }

    /// For each of `count` edges; `None` unless the list has one for each, or for each of the `outer` ones.
    pub fn finishes_of(&self, outer: usize, count: usize) -> Option<Vec<EdgeFinish>> {
        let all = self.finishes.iter().copied().chain(std::iter::repeat(self.edges)).take(count);
        [0, outer, count].contains(&self.finishes.len()).then(|| all.collect())
    }

    /// Whether any corner is to be patched or cut back.
    pub fn has_corners(&self) -> bool {
        self.corner_patch.iter().chain(&self.corner_cutback).any(|radius| *radius > 0.0)
    }

    /// Of the patch and of the cut-back, at the corner of this index.
    pub fn radii(&self, corner: usize) -> [f64; 2] {
        [&self.corner_patch, &self.corner_cutback]
            .map(|all| all.get(corner).or(all.first()).copied().unwrap_or(0.0))
    }

    /// Whether something this long lies on the table.
    pub fn fits_table(&self, length: f64) -> bool {
        self.table_length.is_none_or(|table| length <= table * (1.0 + ROLL_SLACK))
    }

    /// Whether something this wide lies on the roll.
    pub fn fits(&self, width: f64) -> bool {
        self.roll_width.is_none_or(|roll| width <= roll * (1.0 + ROLL_SLACK))
    }
}
