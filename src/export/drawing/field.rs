//! Values on a lattice, and the outlines of where they pass a level, by marching squares.

use crate::geometry::polyline::simplified;
use crate::geometry::{Vec2, Vec3, chain, polygon};

pub struct Field {
    pub columns: usize,
    /// Row by row from the bottom.
    pub values: Vec<f32>,
}

/// A side of a cell, by its node that is over the level and its node that is not.
type Crossing = [(i32, i32); 2];

impl Field {
    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// Beyond the lattice it is lower than any level.
    pub fn at(&self, (i, j): (i32, i32)) -> f32 {
        let is_within = (0..self.columns as i32).contains(&i) && (0..self.rows() as i32).contains(&j);
        if is_within { self.values[j as usize * self.columns + i as usize] } else { f32::NEG_INFINITY }
    }

    /// For each of the ascending `levels`, closed paths round the nodes that reach it, in nodes from the first.
    fn outlines(&self, levels: &[f32]) -> Vec<Vec<Vec<Vec3>>> {
        let mut sides: Vec<Vec<(Crossing, Crossing)>> = vec![Vec::new(); levels.len()];
        let bands_of = |j: i32| -> Vec<usize> {
            (-1..=self.columns as i32)
                .map(|i| self.at((i, j)))
                .map(|own| levels.partition_point(|&level| level <= own))
                .collect()
        };
        let mut below = bands_of(-1);
        for j in -1..self.rows() as i32 {
            let above = bands_of(j + 1);
            for (k, i) in (-1..self.columns as i32).enumerate() {
                let (nodes, bands) = (
                    [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)],
                    [below[k], below[k + 1], above[k + 1], above[k]],
                );
                let [low, high] = [usize::min, usize::max].map(|pick| bands.into_iter().fold(bands[0], pick));
                for (level, sides) in sides.iter_mut().enumerate().take(high).skip(low) {
                    let is_over = |corner: usize| bands[corner % 4] > level;
                    for leaves in (0..4).filter(|&own| is_over(own) && !is_over(own + 1)) {
                        let enters = (leaves + 2..leaves + 5).find(|&own| is_over(own)).unwrap_or(leaves + 4);
                        sides.push((
                            [nodes[leaves], nodes[(leaves + 1) % 4]],
                            [nodes[enters % 4], nodes[(enters - 1) % 4]],
                        ));
                    }
                }
            }
            below = above;
        }
        let paths = |level: usize| {
            let point = |&[over, under]: &Crossing| {
                let share = (self.at(over) - levels[level]) / (self.at(over) - self.at(under));
                let [from, to] = [over, under].map(|(i, j)| Vec3::new(i.into(), j.into(), 0.0));
                from.lerp(&to, if self.at(under).is_finite() { share.into() } else { 0.5 })
            };
            let chains = chain::directed(sides[level].iter().copied()).into_iter();
            chains.map(|own| own.vertices.iter().chain(&own.vertices[..1]).map(point).collect()).collect()
        };
        crate::parallel::map(levels.len(), paths)
    }

    /// The outlines on paper, within `tolerance` there, or as much more as keeps them to so many points in all.
    pub fn bands(
        &self,
        levels: &[f32],
        on_paper: &dyn Fn(Vec2) -> Vec2,
        tolerance: f64,
        most_points: usize,
    ) -> Vec<Vec<Vec<Vec2>>> {
        let mut bands = self.outlines(levels);
        bands.iter_mut().flatten().flatten().for_each(|point| *point = on_paper(point.xy()).push(0.0));
        let is_seen =
            |path: &[Vec2], tolerance: f64| polygon::signed_area(path).abs() > 8.0 * tolerance * tolerance;
        within_budget(&bands, &is_seen, tolerance, most_points)
    }
}

/// Groups of paths on paper, thinned and rounded. The tolerance grows until those that are still seen fit.
pub fn within_budget(
    groups: &[Vec<Vec<Vec3>>],
    is_seen: &(dyn Fn(&[Vec2], f64) -> bool + Sync),
    mut tolerance: f64,
    most_points: usize,
) -> Vec<Vec<Vec<Vec2>>> {
    /// Steps to a millimetre.
    const STEPS: f64 = 100.0;
    loop {
        let thinned = |path: &Vec<Vec3>| -> Vec<Vec2> {
            simplified(path, tolerance)
                .into_iter()
                .map(|k| path[k].xy().map(|own| (own * STEPS).round() / STEPS))
                .collect()
        };
        let kept: Vec<Vec<Vec<Vec2>>> = crate::parallel::each(groups, |paths| {
            paths.iter().map(thinned).filter(|own| is_seen(own, tolerance)).collect()
        });
        if kept.iter().flatten().map(Vec::len).sum::<usize>() <= most_points {
            return kept;
        }
        tolerance *= 1.4;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_crater_has_a_ring_between_two_circles() {
        let values = (0..101 * 101)
            .map(|k| -((k % 101 - 50) as f32).hypot((k / 101 - 50) as f32))
            .map(|own| -(own + 30.0).abs());
        let bands = Field { columns: 101, values: values.collect() }.bands(&[-10.0], &|own| own, 0.01, 9999);
        let area: f64 = bands[0].iter().map(|path| polygon::signed_area(path)).sum();
        assert_eq!(bands[0].len(), 2);
        near(area / std::f64::consts::PI, 40.0 * 40.0 - 20.0 * 20.0, 1.0);
    }
}
