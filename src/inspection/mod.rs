//! What an inspector measures on a tank's wall.

mod checks;
mod cylinder;
pub mod scan;

pub use checks::{CHECK_NAMES, Check, Standard};

use crate::geometry::shell::Shell;
use crate::geometry::{Vec2, Vec3, cumulative, interpolate, locate, polygon, spaced};
use cylinder::Cylinder;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// The wall sampled at even angles and heights.
pub struct WallMap {
    /// A column for each angle from +x, anticlockwise.
    pub points: Vec<Vec<Vec3>>,
    pub heights: Vec<f64>,
}

/// The wall against its best cylinder.
pub struct Inspection {
    pub map: WallMap,
    pub cylinder: Cylinder,
    /// Laid out as the map's points.
    pub deviations: Vec<Vec<f64>>,
    /// The least and the greatest deviation, each with its place.
    pub extremes: [(f64, Vec3); 2],
    pub checks: Vec<Check>,
}

/// A level section of the wall.
pub struct Roundness {
    pub radius: f64,
    /// The longest diameter less the shortest, over the mean.
    pub out_of_roundness: f64,
    /// The end of the longest diameter.
    pub widest: Vec3,
}

impl Roundness {
    /// Of an even number of points at even angles.
    pub fn of(ring: &[Vec3]) -> Self {
        let half = ring.len() / 2;
        let diameter = |k: &usize| (ring[*k] - ring[k + half]).xy().norm();
        let widest = (0..half).max_by(|a, b| diameter(a).total_cmp(&diameter(b))).unwrap_or(0);
        let (least, mean) = (0..half).fold((f64::INFINITY, 0.0), |(least, mean), k| {
            (least.min(diameter(&k)), mean + diameter(&k) / half as f64)
        });
        Self {
            radius: mean / 2.0,
            out_of_roundness: (diameter(&widest) - least) / mean,
            widest: ring[widest],
        }
    }
}

impl WallMap {
    /// Covers the heights at which the wall goes all the way round, if there are any.
    pub fn of(shell: &Shell) -> Option<Self> {
        let most = shell.rings.iter().map(|ring| ring.contour.arcs.len()).max()?;
        let (around, up) =
            ((3 * most).clamp(360, 720).next_multiple_of(24), (3 * (shell.rings.len() - 1)).clamp(48, 240));
        let (low, high) = (shell.ends()[0].contour.range(2).1, shell.ends()[1].contour.range(2).0);
        let heights: Vec<f64> = spaced(low, high, up).collect();
        let column = |k: usize| shell.at_heights(TAU * k as f64 / around as f64, &heights);
        (low < high).then(|| Self {
            points: (0..around).into_par_iter().map(column).collect(),
            heights: heights.clone(),
        })
    }

    pub fn level(&self, row: usize) -> Vec<Vec3> {
        self.points.iter().map(|column| column[row]).collect()
    }

    /// The volume up to each of `levels`, for a wall that holds `total` between `bottom` and `top`.
    pub fn capacity(&self, levels: &[f64], (bottom, top): (f64, f64), total: f64) -> Vec<f64> {
        let area = |row: usize| {
            polygon::signed_area(&self.points.iter().map(|column| column[row].xy()).collect::<Vec<Vec2>>())
        };
        let rows = self.heights.len() - 1;
        let heights: Vec<f64> =
            [bottom].into_iter().chain(self.heights.iter().copied()).chain([top]).collect();
        let areas: Vec<f64> = [0].into_iter().chain(0..=rows).chain([rows]).map(area).collect();
        let volumes = cumulative(
            (1..heights.len()).map(|k| (areas[k - 1] + areas[k]) / 2.0 * (heights[k] - heights[k - 1])),
        );
        // Scaling to the exact total takes out what the polygons fall short of the curves.
        let volume = |&level: &f64| {
            let (k, _) = locate(&heights, level);
            (volumes[k] + (areas[k] + interpolate(&heights, &areas, level)) / 2.0 * (level - heights[k]))
                * total
                / volumes[rows + 2]
        };
        levels.iter().map(volume).collect()
    }
}

impl Inspection {
    /// Without a `cylinder`, takes the one that fits the wall best.
    pub fn new(shell: &Shell, map: WallMap, cylinder: Option<Cylinder>) -> Option<Self> {
        let middles =
            |column: &Vec<Vec3>| column.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect::<Vec<_>>();
        let stride = map.points.len() / 120;
        let cylinder = cylinder.or_else(|| {
            Cylinder::through(&map.points.iter().step_by(stride).flat_map(middles).collect::<Vec<_>>())
        })?;
        let deviations: Vec<Vec<f64>> = map
            .points
            .iter()
            .map(|column| column.iter().map(|point| cylinder.deviation(point)).collect())
            .collect();
        let surveyed = shell
            .rings
            .iter()
            .flat_map(|ring| ring.contour.knots())
            .map(|point| (cylinder.deviation(point), *point));
        let all =
            surveyed.chain(deviations.iter().flatten().copied().zip(map.points.iter().flatten().copied()));
        let start = [(f64::INFINITY, Vec3::zeros()), (f64::NEG_INFINITY, Vec3::zeros())];
        let extremes = all.fold(start, |[least, most], one| {
            [if one.0 < least.0 { one } else { least }, if one.0 > most.0 { one } else { most }]
        });
        Some(Self { map, cylinder, deviations, extremes, checks: Vec::new() })
    }

    /// Whether the wall is near enough to a cylinder for a tank's checks to mean anything.
    pub fn is_a_tank(&self) -> bool {
        self.extremes[1].0 - self.extremes[0].0 < 0.15 * self.cylinder.radius
    }

    /// The angle of a point round the axis, from +x.
    pub fn bearing(&self, point: &Vec3) -> f64 {
        let spoke = point.xy() - self.cylinder.axis_at(point.z);
        Some(spoke.y.atan2(spoke.x).rem_euclid(TAU)).filter(|angle| TAU - angle > 1e-6).unwrap_or(0.0)
    }
}
