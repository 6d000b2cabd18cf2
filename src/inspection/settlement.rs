//! The settlement of a tank's rim, by API 653 Annex B as secondary sources give it.
//!
//! A cosine through the elevations is the rigid tilt, which strains nothing. U is what it leaves at a station,
//! and S is U less the line between the station's two neighbours.

use super::circle::least_squares;
use crate::geometry::sort::SortByValue;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, heading, largest};
use crate::units::Units;
use nalgebra::{DMatrix, DVector};
use std::f64::consts::TAU;

/// The limit on S is so many times L^2 Y / (E H).
const LIMIT_FACTOR: f64 = 5.5;
/// The cosine counts from this R^2 on.
pub const LEAST_R_SQUARED: f64 = 0.9;
pub const LEAST_STATIONS: usize = 8;
/// In mm: 32 ft between stations.
pub const WIDEST_SPACING: f64 = 9754.0;

/// Elevations round the rim, as they were levelled.
#[derive(Debug, Clone)]
pub struct Levels {
    /// An angle in radians from +x, and an elevation, for at least four distinct stations.
    pub stations: Vec<(f64, f64)>,
    /// Both in Pa.
    pub yield_strength: f64,
    pub young: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Station {
    pub angle: f64,
    pub elevation: f64,
    /// U and S, with their signs.
    pub out_of_plane: f64,
    pub deflection: f64,
    pub limit: f64,
}

/// Why the rim cannot be passed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Unjudged {
    TooFewStations,
    TooFarApart(f64),
    NoCosine,
}

pub struct Settlement {
    /// By ascending angle.
    pub stations: Vec<Station>,
    pub mean: f64,
    /// The cosine's amplitude, as a vector towards its highest point.
    pub rise: Vec2,
    pub r_squared: f64,
    pub radius: f64,
    pub yield_strength: f64,
    pub unjudged: Option<Unjudged>,
    pub sinking: Sinking,
}

/// U all round the rim: the periodic quintic spline through the stations', as a Fourier series.
#[derive(Debug, Clone)]
pub struct Sinking {
    /// From where the tank is placed to where it was surveyed.
    pub back: crate::geometry::placement::Placement,
    centre: Vec2,
    radius: f64,
    /// Of the cosine and the sine of each multiple of the angle, from 0.
    harmonics: Vec<Vec2>,
}

impl Settlement {
    /// Of a wall of this `radius` and `height` round `centre`. `None` if the stations fix no plane.
    pub fn new(levels: &Levels, centre: Vec2, radius: f64, height: f64, units: Units) -> Option<Self> {
        let mut read: Vec<(f64, f64)> =
            levels.stations.iter().map(|own| (own.0.rem_euclid(TAU), own.1)).collect();
        read.sort_by_value(|own| own.0);
        let count = read.len();
        let fit =
            least_squares(read.iter().map(|&(angle, elevation)| (heading(angle).push(1.0), elevation, 1.0)))?;
        let left: Vec<f64> =
            read.iter().map(|&(angle, elevation)| elevation - heading(angle).push(1.0).dot(&fit)).collect();
        let arc = |k: usize| (read[(k + 1) % count].0 - read[k % count].0).rem_euclid(TAU) * radius;
        let station = |k: usize| {
            let (before, after) = (arc(k + count - 1), arc(k));
            let line =
                (left[(k + count - 1) % count] * after + left[(k + 1) % count] * before) / (before + after);
            let limit = LIMIT_FACTOR * before * after * levels.yield_strength / (levels.young * height);
            Station {
                angle: read[k].0,
                elevation: read[k].1,
                out_of_plane: left[k],
                deflection: left[k] - line,
                limit,
            }
        };
        let mean = read.iter().map(|own| own.1).sum::<f64>() / count as f64;
        let spread: f64 = read.iter().map(|own| (own.1 - mean).powi(2)).sum();
        let is_level = spread.sqrt() < NEGLIGIBLE * radius;
        let r_squared =
            if is_level { 1.0 } else { 1.0 - left.iter().map(|own| own * own).sum::<f64>() / spread };
        let widest = largest((0..count).map(arc));
        let unjudged = match () {
            () if widest > units.of_mm(WIDEST_SPACING) => Some(Unjudged::TooFarApart(widest)),
            () if count < LEAST_STATIONS => Some(Unjudged::TooFewStations),
            () => (r_squared < LEAST_R_SQUARED).then_some(Unjudged::NoCosine),
        };
        let stations: Vec<Station> = (0..count).map(station).collect();
        let sinking = Sinking::through(&stations, centre, radius)?;
        let (mean, rise, yield_strength) = (fit.z, fit.xy(), levels.yield_strength);
        Some(Self { stations, mean, rise, r_squared, radius, yield_strength, unjudged, sinking })
    }

    /// The cosine's elevation.
    pub fn plane_at(&self, angle: f64) -> f64 {
        self.mean + self.rise.dot(&heading(angle))
    }

    pub fn tilt(&self) -> f64 {
        (self.rise.norm() / self.radius).atan()
    }

    /// The direction of the lowest point, to which the tank leans.
    pub fn tilt_towards(&self) -> f64 {
        (-self.rise.y).atan2(-self.rise.x).rem_euclid(TAU)
    }

    /// The station whose S takes most of its limit.
    pub fn worst(&self) -> &Station {
        let share = |station: &Station| station.deflection.abs() / station.limit;
        self.stations
            .iter()
            .fold(&self.stations[0], |worst, own| if share(own) > share(worst) { own } else { worst })
    }

    /// A limit that is exceeded is so whatever the cosine's worth, since a tilt hardly changes S.
    pub fn passes(&self) -> Option<bool> {
        let is_within = self.worst().deflection.abs() <= self.worst().limit;
        (!is_within || self.unjudged.is_none()).then_some(is_within)
    }
}

impl Sinking {
    fn through(stations: &[Station], centre: Vec2, radius: f64) -> Option<Self> {
        /// For each station. The series' last term is then a 4,000th of its first alias.
        const HARMONICS: usize = 2;
        /// It keeps the equations of close stations solvable.
        const RIDGE: f64 = 1e-13;
        let orders = 0..=HARMONICS * stations.len();
        let weight = |order: usize| (order.max(1) as f64).powi(-6);
        let kernel = |i: usize, j: usize| {
            let terms = orders
                .clone()
                .map(|n| weight(n) * (n as f64 * (stations[i].angle - stations[j].angle)).cos());
            terms.sum::<f64>() + if i == j { RIDGE } else { 0.0 }
        };
        let values = DVector::from_iterator(stations.len(), stations.iter().map(|own| own.out_of_plane));
        let factors = DMatrix::from_fn(stations.len(), stations.len(), kernel).lu().solve(&values)?;
        let harmonic = |n: usize| {
            stations
                .iter()
                .zip(&factors)
                .map(|(own, factor)| heading(n as f64 * own.angle) * *factor)
                .sum::<Vec2>()
                * weight(n)
        };
        Some(Self {
            back: Default::default(),
            centre,
            radius,
            harmonics: orders.clone().map(harmonic).collect(),
        })
    }

    pub fn at_angle(&self, angle: f64) -> f64 {
        self.harmonics.iter().enumerate().map(|(n, own)| own.dot(&heading(n as f64 * angle))).sum()
    }

    /// How far a point of the rim rises.
    pub fn at_rim(&self, point: &Vec3) -> f64 {
        let point = self.back.point(point);
        self.at_angle((point.y - self.centre.y).atan2(point.x - self.centre.x))
    }

    /// The same for the floor, which follows the rim less and less towards its middle.
    pub fn at_floor(&self, point: &Vec3) -> f64 {
        self.at_rim(point)
            * ((self.back.point(point).xy() - self.centre).norm() / self.radius).powi(2).min(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    fn settled(elevation: impl Fn(f64) -> f64) -> Settlement {
        let stations =
            (0..8).map(|k| TAU * f64::from(k) / 8.0).map(|angle| (angle, elevation(angle))).collect();
        let levels = Levels { stations, yield_strength: 235e6, young: 200e9 };
        Settlement::new(&levels, Vec2::zeros(), 10.0, 12.0, Units::Metres).unwrap()
    }

    #[test]
    fn a_tilt_and_a_saddle_are_told_apart() {
        let rim = settled(|angle| 100.0 + 0.05 * (angle - 1.0).cos() + 0.01 * (2.0 * angle).cos());
        near(rim.tilt(), 0.005f64.atan(), 1e-12);
        near(rim.tilt_towards(), 1.0 + TAU / 2.0, 1e-9);
        near(rim.r_squared, 25.0 / 26.0, 1e-9);
        near(rim.worst().deflection.abs(), 0.01, 1e-9);
        near(rim.worst().limit, 11.0 * (TAU * 10.0 / 8.0).powi(2) * 235.0 / (2.0 * 200e3 * 12.0), 1e-12);
        near(rim.sinking.at_angle(0.3), 0.01 * 0.6f64.cos(), 3e-5);
        assert_eq!(rim.passes(), Some(true));
    }

    #[test]
    fn a_poor_cosine_passes_nothing_and_still_fails_a_deep_dip() {
        let verdicts = [0.0, 0.005, 0.05].map(|depth| settled(|angle| depth * (2.0 * angle).cos()).passes());
        assert_eq!(verdicts, [Some(true), None, Some(false)]);
    }
}
