//! The wall against the tolerances of API 650, API 653 and EN 1993-1-6, as secondary sources give them.
//!
//! Each is measured on the wall's map, from the cylinder that fits the whole wall.

use super::{Inspection, Reading, Roundness};
use crate::geometry::{Vec3, locate};
use crate::units::Units;
use std::f64::consts::TAU;

/// API 650 takes the radius this many mm above the bottom.
const FOOT_HEIGHT: f64 = 300.0;
/// API 650's radius tolerance in mm, for diameters under so many mm.
const RADIUS_LIMITS: [(f64, f64); 3] = [(12e3, 13.0), (45e3, 19.0), (75e3, 25.0)];
const WIDEST_RADIUS_LIMIT: f64 = 32.0;
/// API 653 allows so many times as much higher up.
const HIGHER_UP: f64 = 3.0;
/// API 650's sweep board and the gap allowed under it, in mm.
const BOARD_LENGTH: f64 = 900.0;
const BOARD_GAP: f64 = 13.0;
/// The height over the lean that is allowed of a new tank, and of one in service; the latter's cap in mm.
const NEW_PLUMBNESS: f64 = 200.0;
const IN_SERVICE_PLUMBNESS: f64 = 100.0;
const MOST_LEAN: f64 = 127.0;
/// EN 1993-1-6's gauge for dimples is so many times sqrt(r t).
const GAUGE_BENDING_LENGTHS: f64 = 4.0;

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

/// The standard for plumbness.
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
}

/// How a board is laid on the wall.
#[derive(Clone, Copy, PartialEq)]
enum Lay {
    /// Level, and shaped to the wall's radius.
    Round,
    Upright,
}

impl Verdict {
    pub fn passes(&self) -> bool {
        self.worst.value <= self.limit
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
    pub(super) fn judge(self, wall: &Inspection, standard: &Standard, units: Units) -> Option<Verdict> {
        let radius = standard.nominal_radius.unwrap_or(wall.fit.cylinder.radius);
        let height = wall.map.heights[wall.map.heights.len() - 1] - wall.map.heights[0];
        let own = standard.limits.iter().find(|own| own.0 == self).map(|own| (own.1, "the spec"));
        let (limit, source) = own.unwrap_or_else(|| self.limit(standard, radius, height, units));
        Some(Verdict {
            check: self,
            worst: self.measure(wall, radius, standard.thickness, units)?,
            limit,
            source,
        })
    }

    /// With the standard that it is from.
    fn limit(self, standard: &Standard, radius: f64, height: f64, units: Units) -> (f64, &'static str) {
        let band = RADIUS_LIMITS.into_iter().find(|band| 2.0 * radius < units.of_mm(band.0));
        let at_foot = units.of_mm(band.map_or(WIDEST_RADIUS_LIMIT, |band| band.1));
        let (roundness, dimple, class) = standard.class.tolerances();
        match (self, standard.api) {
            (Self::Plumbness, Api::New650) => (height / NEW_PLUMBNESS, "API 650"),
            (Self::Plumbness, Api::InService653) => {
                ((height / IN_SERVICE_PLUMBNESS).min(units.of_mm(MOST_LEAN)), "API 653")
            }
            (Self::Radius, _) => (at_foot, "API 650"),
            (Self::RadialDeviation, _) => (HIGHER_UP * at_foot, "API 653"),
            (Self::Peaking | Self::Banding, _) => (units.of_mm(BOARD_GAP), "API 650"),
            (Self::OutOfRoundness, _) => (roundness, class),
            (Self::Dimple, _) => (dimple, class),
        }
    }

    /// `radius` is the nominal one.
    fn measure(
        self,
        wall: &Inspection,
        radius: f64,
        thickness: Option<f64>,
        units: Units,
    ) -> Option<Reading> {
        let (heights, last) = (&wall.map.heights, wall.map.heights.len() - 1);
        let (foot, share) = locate(heights, (heights[0] + units.of_mm(FOOT_HEIGHT)).min(heights[last]));
        match self {
            Self::Plumbness => worst(wall.map.points.iter().map(|column| {
                let outward = (column[0].xy() - wall.fit.cylinder.axis_at(column[0].z)).normalize();
                ((column[last] - column[0]).xy().dot(&outward), column[last])
            })),
            Self::Radius => {
                let rows = off_radius(wall, foot, radius).zip(off_radius(wall, foot + 1, radius));
                worst(rows.map(|(a, b)| (a.0 + share * (b.0 - a.0), a.1.lerp(&b.1, share))))
            }
            Self::RadialDeviation => worst((foot + 1..=last).flat_map(|row| off_radius(wall, row, radius))),
            Self::Peaking => under_board(wall, units.of_mm(BOARD_LENGTH), Lay::Round),
            Self::Banding => under_board(wall, units.of_mm(BOARD_LENGTH), Lay::Upright),
            Self::OutOfRoundness => worst(
                (0..=last)
                    .map(|row| Roundness::of(&wall.map.level(row)))
                    .map(|ring| (ring.out_of_roundness, ring.widest)),
            ),
            Self::Dimple => {
                let gauge = GAUGE_BENDING_LENGTHS * (radius * thickness?).sqrt();
                let gaps =
                    [Lay::Round, Lay::Upright].into_iter().filter_map(|lay| under_board(wall, gauge, lay));
                worst(gaps.map(|gap| (gap.value / gauge, gap.at)))
            }
        }
    }
}

/// The largest, whatever its sign.
fn worst(readings: impl Iterator<Item = (f64, Vec3)>) -> Option<Reading> {
    readings.map(|(value, at)| Reading { value: value.abs(), at }).max_by(|a, b| a.value.total_cmp(&b.value))
}

/// How far each point of a row of the map lies beyond `radius`.
fn off_radius(wall: &Inspection, row: usize, radius: f64) -> impl Iterator<Item = (f64, Vec3)> {
    let surplus = wall.fit.cylinder.radius - radius;
    wall.map
        .points
        .iter()
        .zip(&wall.deviations)
        .map(move |(column, deviations)| (deviations[row] + surplus, column[row]))
}

/// The largest gap at the middle of a board of this length; `None` if the wall is too small for it.
fn under_board(wall: &Inspection, length: f64, lay: Lay) -> Option<Reading> {
    let (map, deviations) = (&wall.map, &wall.deviations);
    let (columns, rows) = (deviations.len(), map.heights.len());
    let pitch = match lay {
        Lay::Round => TAU * wall.fit.cylinder.radius / columns as f64,
        Lay::Upright => map.heights[1] - map.heights[0],
    };
    let (whole, part) = ((length / 2.0 / pitch) as usize, (length / 2.0 / pitch).fract());
    if lay == Lay::Round && 4 * whole >= columns {
        return None;
    }
    let margin = if lay == Lay::Upright { whole + 1 } else { 0 };
    let wrapped = |column: usize| if column >= columns { column - columns } else { column };
    let both_ends = |i: usize, j: usize, steps: usize| match lay {
        Lay::Round => deviations[wrapped(i + steps)][j] + deviations[wrapped(i + columns - steps)][j],
        Lay::Upright => deviations[i][j + steps] + deviations[i][j - steps],
    };
    let middles = (0..columns).flat_map(|i| (margin..rows.saturating_sub(margin)).map(move |j| (i, j)));
    worst(middles.map(|(i, j)| {
        let board = ((1.0 - part) * both_ends(i, j, whole) + part * both_ends(i, j, whole + 1)) / 2.0;
        (deviations[i][j] - board, map.points[i][j])
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::spaced;
    use crate::testing::{near, wall};

    /// The value and the limit of a check on a tank of radius 5 and height 8.
    fn judged(check: Check, standard: &Standard, deviation: impl Fn(f64, f64) -> f64) -> (f64, f64) {
        let shell = wall(120, spaced(0.0, 8.0, 64), |t, z| 5.0 + deviation(t, z));
        let verdicts = Inspection::new(&shell, None, standard, Units::Metres).unwrap().verdicts;
        verdicts.iter().find(|own| own.check == check).map(|own| (own.worst.value, own.limit)).unwrap()
    }

    #[test]
    fn plumbness_and_radius_have_their_closed_forms_and_limits() {
        let standard = Standard { nominal_radius: Some(4.99), ..Standard::default() };
        let flared = |_, z: f64| 0.002 * z;
        for (check, value, limit) in [
            (Check::Plumbness, 0.016, 0.04),
            (Check::Radius, 0.0106, 0.013),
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
