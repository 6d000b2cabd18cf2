//! A wall sampled at even angles and heights, with its roundness and its capacity.

use crate::geometry::shell::Shell;
use crate::geometry::{Vec2, Vec3, cumulative, interpolate, largest, locate, polygon, spaced};
use crate::parallel;
use std::f64::consts::TAU;

/// Between two readings, so that a peak between them is found.
const SAMPLES_PER_SPAN: usize = 3;
/// Every degree at least, and every half degree at most, which bounds the work for a scan.
const COLUMNS: (usize, usize) = (360, 720);
/// So that the map has opposite columns, and one on each of 8, 12 or 24 even stations.
const COLUMN_MULTIPLE: usize = 24;
const ROWS: (usize, usize) = (48, 240);
/// But as close as the closest readings, up to so many columns and rows, so that a small dent keeps its depth.
const FINEST: [usize; 2] = [1440, 480];
/// A diameter at every two degrees finds an oval's longest to 0.06% of its ovality.
const RING_SAMPLES: usize = 180;

pub struct WallMap {
    /// A column for each angle from +x, anticlockwise.
    pub points: Vec<Vec<Vec3>>,
    pub heights: Vec<f64>,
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
    pub fn of_ring(shell: &Shell, ring: usize) -> Self {
        Self::of(&spaced(0.0, TAU, RING_SAMPLES).skip(1).map(|u| shell.on_ring(ring, u)).collect::<Vec<_>>())
    }

    /// Of an even number of points at even angles.
    pub fn of(ring: &[Vec3]) -> Self {
        debug_assert!(ring.len().is_multiple_of(2), "each point needs its opposite");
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
        let (low, high) = (shell.ends()[0].contour.range(2).1, shell.ends()[1].contour.range(2).0);
        let chords: Vec<f64> =
            shell.rings[0].contour.arcs.iter().map(|arc| (arc.points[3] - arc.points[0]).norm()).collect();
        let rises: Vec<f64> =
            shell.rings.windows(2).map(|pair| pair[1].centre.z - pair[0].centre.z).collect();
        let [columns, rows] = [(chords, FINEST[0]), (rises, FINEST[1])].map(|(steps, most)| {
            (largest(steps.iter().map(|step| steps.iter().sum::<f64>() / step)) as usize).min(most)
        });
        let around = (SAMPLES_PER_SPAN * most)
            .clamp(COLUMNS.0, COLUMNS.1)
            .max(columns)
            .next_multiple_of(COLUMN_MULTIPLE);
        let up = (SAMPLES_PER_SPAN * (shell.rings.len() - 1)).clamp(ROWS.0, ROWS.1).max(rows);
        let heights: Vec<f64> = spaced(low, high, up).collect();
        let column = |k: usize| shell.at_heights(TAU * k as f64 / around as f64, &heights);
        let mut points = (low < high).then(|| parallel::map(around, column))?;
        if shell.loft().is_some() {
            // A loft starts at a corner, and the map at +x.
            let bearing = |k: &usize| (points[*k][0] - shell.rings[0].centre).xy().angle(&Vec2::x());
            let first = (0..around).min_by(|a, b| bearing(a).total_cmp(&bearing(b)))?;
            points.rotate_left(first);
        }
        Some(Self { points, heights })
    }

    /// The volume up to each of `levels`, for a wall that holds `total` between `bottom` and `top`.
    pub fn capacity(&self, levels: &[f64], [bottom, top]: [f64; 2], total: f64) -> Vec<f64> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, wall};
    use std::f64::consts::PI;

    #[test]
    fn an_oval_is_out_of_round_by_twice_its_amplitude() {
        let roundness = Roundness::of_ring(&wall(48, [0.0, 1.0], |t, _| 5.0 + 0.02 * (2.0 * t).cos()), 0);
        near(roundness.radius, 5.0, 1e-6);
        near(roundness.out_of_roundness, 0.008, 1e-7);
        near(roundness.widest.x.abs(), 5.02, 1e-6);
    }

    #[test]
    fn the_capacity_of_a_cone_is_that_of_its_frustums() {
        let up_to = |z: f64| PI * ((3.0 + 0.5 * z).powi(3) - 27.0) / 1.5;
        let levels = [0.0, 0.77, 2.5, 4.0];
        let volumes = WallMap::of(&wall(24, [0.0, 4.0], |_, z| 3.0 + 0.5 * z)).unwrap().capacity(
            &levels,
            [0.0, 4.0],
            up_to(4.0),
        );
        levels.into_iter().zip(volumes).for_each(|(z, volume)| near(volume, up_to(z), 2e-3));
    }
}
