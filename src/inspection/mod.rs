//! What an inspector measures on a tank's wall.

mod checks;
mod cylinder;
mod robust;
pub mod scan;
mod wall_map;

pub use checks::{Api, Check, Class, Standard, Verdict};
pub use wall_map::{Roundness, WallMap};

use crate::geometry::Vec3;
use crate::geometry::shell::Shell;
use crate::units::Units;
use cylinder::Cylinder;

/// The cylinder is fitted to about so many of the map's columns: more change it by less than rounding of
/// readings.
const FITTED_COLUMNS: usize = 120;
/// Of the radius. A wall whose deviations span more is a cone, a dome or a duct, not a dented tank.
const WIDEST_TANK_DEVIATION: f64 = 0.15;

/// The wall against its best cylinder.
pub struct Inspection {
    pub map: WallMap,
    pub fit: BestFit,
    /// Laid out as the map's points.
    pub deviations: Vec<Vec<f64>>,
    /// Empty unless the wall is a tank's.
    pub verdicts: Vec<Verdict>,
}

#[derive(Debug, Clone, Copy)]
pub struct BestFit {
    pub cylinder: Cylinder,
    /// The extreme deviations from it.
    pub least: Reading,
    pub most: Reading,
}

/// A value, and where on the wall it is.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    pub value: f64,
    pub at: Vec3,
}

impl BestFit {
    /// Whether the wall is near enough to a cylinder for a tank's checks to mean anything.
    pub fn is_a_tank(&self) -> bool {
        self.most.value - self.least.value < WIDEST_TANK_DEVIATION * self.cylinder.radius
    }
}

impl Inspection {
    /// Without a `cylinder`, takes the one that fits the wall best. `None` if no upright one fits at all.
    pub fn new(shell: &Shell, cylinder: Option<Cylinder>, standard: &Standard, units: Units) -> Option<Self> {
        let map = WallMap::of(shell)?;
        let cylinder = cylinder.or_else(|| best_cylinder(&map))?;
        let deviations: Vec<Vec<f64>> = map
            .points
            .iter()
            .map(|column| column.iter().map(|point| cylinder.deviation(point)).collect())
            .collect();
        // The map may pass between the surveyed points, at which the extremes often lie.
        let surveyed = shell
            .rings
            .iter()
            .flat_map(|ring| ring.contour.knots())
            .map(|point| (cylinder.deviation(point), *point));
        let mapped = deviations.iter().flatten().copied().zip(map.points.iter().flatten().copied());
        let [mut least, mut most] =
            [f64::INFINITY, f64::NEG_INFINITY].map(|value| Reading { value, at: Vec3::zeros() });
        for (value, at) in surveyed.chain(mapped) {
            if value < least.value {
                least = Reading { value, at };
            }
            if value > most.value {
                most = Reading { value, at };
            }
        }
        let mut inspection =
            Self { map, fit: BestFit { cylinder, least, most }, deviations, verdicts: Vec::new() };
        if inspection.fit.is_a_tank() {
            inspection.verdicts = Check::ALL
                .into_iter()
                .filter_map(|check| check.judge(&inspection, standard, units))
                .collect();
        }
        Some(inspection)
    }
}

/// Through the middles between the map's rows, so that each stands for as much wall as any other.
fn best_cylinder(map: &WallMap) -> Option<Cylinder> {
    let columns = map.points.iter().step_by(map.points.len() / FITTED_COLUMNS);
    let middles = columns.flat_map(|column| column.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0));
    Cylinder::through(&middles.collect::<Vec<_>>())
}
