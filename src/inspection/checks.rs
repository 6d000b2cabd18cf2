//! The wall against the tolerances of API 650, API 653 and EN 1993-1-6, as secondary sources give them.

use super::Reading;
use super::evidence::mean_height;
use super::measures::Survey;
use crate::units::Units;

/// API 650's radius tolerance in mm, for diameters under so many mm.
const RADIUS_LIMITS: [(f64, f64); 3] = [(12e3, 13.0), (45e3, 19.0), (75e3, 25.0)];
const WIDEST_RADIUS_LIMIT: f64 = 32.0;
/// API 653 allows so many times as much higher up.
const HIGHER_UP: f64 = 3.0;
/// The gap allowed under the sweep board, in mm; and under an upright one on a tank in service.
const BOARD_GAP: f64 = 13.0;
const IN_SERVICE_BANDING: f64 = 25.0;
/// The height over the lean that is allowed of a new tank, and of one in service; the latter's cap in mm.
const NEW_PLUMBNESS: f64 = 200.0;
const IN_SERVICE_PLUMBNESS: f64 = 100.0;
const MOST_LEAN: f64 = 127.0;
/// In mm. EN 1993-1-6 allows twice the out-of-roundness up to the first diameter, and less up to the second.
const SMALL_DIAMETERS: [f64; 2] = [500.0, 1250.0];

/// Of a limit, so that a reading which is typed just at it is within it.
const ROUNDING: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Check {
    Plumbness,
    Radius,
    RadialDeviation,
    Peaking,
    Banding,
    OutOfRoundness,
    Dimple,
}

/// Whose limits hold.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Api {
    #[default]
    New650,
    InService653,
}

/// The fabrication class of EN 1993-1-6.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Class {
    A,
    #[default]
    B,
    C,
}

#[derive(Debug, Clone, Default)]
pub struct Standard {
    pub api: Api,
    pub class: Class,
    /// The user's own, in place of the standards'.
    pub limits: Vec<(Check, f64)>,
    pub nominal_radius: Option<f64>,
    /// Of the thinnest plate.
    pub thickness: Option<f64>,
}

pub struct Verdict {
    pub check: Check,
    pub worst: Reading,
    pub limit: f64,
    pub source: &'static str,
    pub note: Option<Note>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Note {
    /// Readings are so far apart, and the board is so long.
    TooFarApart { spacing: f64, board: f64 },
    /// Much of the wall has no readings.
    Gap,
    /// The lowest readings are so far above the floor.
    NoFoot { height: f64 },
    /// Some shots may be a dent that would exceed the limit.
    Cluster,
    /// So much of an excess is the whole ring's distance from the nominal axis. There is a verdict all the same.
    OffAxis { by: f64 },
}

impl Verdict {
    /// `None` where the readings cannot tell.
    pub fn passes(&self) -> Option<bool> {
        matches!(self.note, None | Some(Note::OffAxis { .. }))
            .then_some(self.worst.value <= self.limit * (1.0 + ROUNDING))
    }
}

impl Class {
    /// Its limits of out-of-roundness, for large diameters, and of dimples; and its name.
    fn tolerances(self) -> (f64, f64, &'static str) {
        match self {
            Self::A => (0.007, 0.006, "EN 1993-1-6 class A"),
            Self::B => (0.010, 0.010, "EN 1993-1-6 class B"),
            Self::C => (0.015, 0.016, "EN 1993-1-6 class C"),
        }
    }
}

impl Check {
    pub const ALL: [Self; 7] = [
        Self::Plumbness,
        Self::Radius,
        Self::RadialDeviation,
        Self::Peaking,
        Self::Banding,
        Self::OutOfRoundness,
        Self::Dimple,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Plumbness => "plumbness",
            Self::Radius => "radius",
            Self::RadialDeviation => "radial_deviation",
            Self::Peaking => "peaking",
            Self::Banding => "banding",
            Self::OutOfRoundness => "out_of_roundness",
            Self::Dimple => "dimple",
        }
    }

    /// Whether its value and limit are fractions, not lengths.
    pub fn is_ratio(self) -> bool {
        matches!(self, Self::OutOfRoundness | Self::Dimple)
    }

    /// `None` if the wall is too small for it, or its plate is not known.
    pub(super) fn judge(self, survey: &Survey, standard: &Standard) -> Option<Verdict> {
        let rings = &survey.evidence.rings;
        let height = mean_height(rings.last()?) - mean_height(&rings[0]);
        let own = standard.limits.iter().find(|own| own.0 == self).map(|own| (own.1, "the spec"));
        let (limit, source) =
            own.unwrap_or_else(|| self.limit(standard, survey.wall.nominal.radius, height, survey.units));
        let mut verdict = Verdict { check: self, worst: survey.measure(self)?, limit, source, note: None };
        verdict.note = match survey.doubt(self, limit) {
            Some(note @ Note::NoFoot { .. }) => Some(note),
            // What the readings show to be out is out, however few they are.
            _ if verdict.passes() == Some(false) => survey.shift(self, &verdict.worst),
            note => note,
        };
        Some(verdict)
    }

    /// With the standard that it is from.
    fn limit(self, standard: &Standard, radius: f64, height: f64, units: Units) -> (f64, &'static str) {
        let band = RADIUS_LIMITS.into_iter().find(|band| 2.0 * radius < units.of_mm(band.0));
        let at_foot = units.of_mm(band.map_or(WIDEST_RADIUS_LIMIT, |band| band.1));
        let (roundness, dimple, class) = standard.class.tolerances();
        let api = if standard.api == Api::New650 { "API 650" } else { "API 653" };
        match (self, standard.api) {
            (Self::Plumbness, Api::New650) => (height / NEW_PLUMBNESS, "API 650"),
            (Self::Plumbness, Api::InService653) => {
                ((height / IN_SERVICE_PLUMBNESS).min(units.of_mm(MOST_LEAN)), "API 653")
            }
            (Self::Radius, _) => (at_foot, api),
            (Self::RadialDeviation, _) => (HIGHER_UP * at_foot, "API 653"),
            (Self::Banding, Api::InService653) => (units.of_mm(IN_SERVICE_BANDING), api),
            (Self::Peaking | Self::Banding, _) => (units.of_mm(BOARD_GAP), api),
            (Self::OutOfRoundness, _) => {
                let [small, large] = SMALL_DIAMETERS.map(|own| units.of_mm(own));
                (roundness * (1.0 + ((large - 2.0 * radius) / (large - small)).clamp(0.0, 1.0)), class)
            }
            (Self::Dimple, _) => (dimple, class),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::spaced;
    use crate::inspection::{Evidence, Inspection, Roundness};
    use crate::testing::{near, wall};
    use std::f64::consts::TAU;

    /// The value and the limit of a check on a tank of radius 5 and height 8.
    fn judged(check: Check, standard: &Standard, deviation: impl Fn(f64, f64) -> f64) -> (f64, f64) {
        let shell = wall(120, spaced(0.0, 8.0, 64), |t, z| 5.0 + deviation(t, z));
        let rings = shell.rings.iter().map(|ring| ring.contour.knots().copied().collect()).collect();
        let evidence = Evidence::of_rings(rings, None, 0.0, false);
        let mut wall = Inspection::new(&shell, None, &evidence, standard, Units::Metres).unwrap();
        let roundness: Vec<Roundness> =
            (0..shell.rings.len()).map(|k| Roundness::of_ring(&shell, k)).collect();
        wall.judge(&shell, &roundness, &evidence, standard, Units::Metres);
        wall.verdicts.iter().find(|own| own.check == check).map(|own| (own.worst.value, own.limit)).unwrap()
    }

    #[test]
    fn plumbness_and_radius_have_their_closed_forms_and_limits() {
        let standard = Standard { nominal_radius: Some(4.99), ..Standard::default() };
        let flared = |_, z: f64| 0.002 * z;
        for (check, value, limit) in [
            (Check::Plumbness, 0.016, 0.04),
            (Check::Radius, 0.0105, 0.013),
            (Check::RadialDeviation, 0.026, 0.039),
        ] {
            let found = judged(check, &standard, flared);
            near(found.0, value, 1e-7);
            near(found.1, limit, 1e-12);
        }
        near(
            judged(Check::Plumbness, &Standard { api: Api::InService653, ..standard }, flared).1,
            0.08,
            1e-12,
        );
    }

    #[test]
    fn a_board_finds_the_sag_of_a_wave() {
        let standard = Standard { thickness: Some(0.008), class: Class::C, ..Standard::default() };
        let (lobes, bands) = (|t: f64, _| 0.01 * (10.0 * t).cos(), |_, z: f64| 0.01 * (TAU * z / 4.0).cos());
        near(judged(Check::Peaking, &standard, lobes).0, 0.01 * (1.0 - 0.9f64.cos()), 5e-5);
        near(judged(Check::Banding, &standard, bands).0, 0.01 * (1.0 - (TAU * 0.45 / 4.0).cos()), 5e-5);
        // The gauge is 4 sqrt(5 x 0.008) = 0.8 long.
        let (dimple, limit) = judged(Check::Dimple, &standard, lobes);
        near(dimple, 0.01 * (1.0 - 0.8f64.cos()) / 0.8, 5e-5);
        assert_eq!(limit, 0.016);
    }
}
