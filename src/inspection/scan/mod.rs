//! A smooth wall through loose survey points, with the stray shots among them set aside.

mod spline;

use super::cylinder::{Cylinder, median, robust_spread};
use crate::geometry::{Vec2, Vec3, heading, largest, spaced};
use rayon::prelude::*;
use spline::{Basis, Smoother};
use std::f64::consts::TAU;

pub struct Scan {
    /// Of the points that were kept.
    pub cylinder: Cylinder,
    /// Level rings on the smooth wall, close enough to stand for it.
    pub rings: Vec<Vec<Vec3>>,
    pub rejected: usize,
    pub smoothing: f64,
    /// Of the kept points from the wall.
    pub rms_residual: f64,
    pub max_residual: f64,
    /// The share of the wall that has no points near it, and a point in the midst of the largest such part.
    pub bare: Option<(f64, Vec3)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum ScanError {
    TooFewPoints(usize),
    NoWall,
}

/// Four for each of the cylinder's five unknowns, or strays could not be told from the wall.
pub const LEAST_POINTS: usize = 20;

/// How many spreads from the wall a shot must lie to be stray.
const STRAY: f64 = 4.5;

/// The points' unrolled positions, sorted into square bins.
struct Bins {
    counts: [usize; 2],
    size: Vec2,
    members: Vec<Vec<usize>>,
}

impl Bins {
    fn new(size: Vec2, side: f64, positions: impl Iterator<Item = (usize, Vec2)>) -> Self {
        let counts = [0, 1].map(|axis| ((size[axis] / side) as usize).clamp(3 - 2 * axis, 2000));
        let mut bins = Self { counts, size, members: vec![Vec::new(); counts[0] * counts[1]] };
        for (index, at) in positions {
            let bin = bins.of(at);
            bins.members[bin].push(index);
        }
        bins
    }

    fn of(&self, at: Vec2) -> usize {
        let [i, j] = [0, 1].map(|axis| {
            ((at[axis] / self.size[axis] * self.counts[axis] as f64) as usize).min(self.counts[axis] - 1)
        });
        j * self.counts[0] + i
    }

    fn around(&self, bin: usize) -> impl Iterator<Item = usize> {
        let ([columns, rows], (i, j)) = (self.counts, (bin % self.counts[0], bin / self.counts[0]));
        (j.saturating_sub(1)..rows.min(j + 2))
            .flat_map(move |row| [columns - 1, 0, 1].map(|step| row * columns + (i + step) % columns))
    }

    fn middle(&self, bin: usize) -> Vec2 {
        let share =
            |index: usize, axis: usize| (index as f64 + 0.5) / self.counts[axis] as f64 * self.size[axis];
        Vec2::new(share(bin % self.counts[0], 0), share(bin / self.counts[0], 1))
    }
}

pub fn fit(points: &[Vec3], smoothing: Option<f64>) -> Result<Scan, ScanError> {
    let no_wall = || ScanError::NoWall;
    if points.len() < LEAST_POINTS {
        return Err(ScanError::TooFewPoints(points.len()));
    }
    let guess = Cylinder::among(points).ok_or_else(no_wall)?;
    let deviations: Vec<f64> =
        points.par_iter().map(|point| (point.xy() - guess.axis_at(point.z)).norm() - guess.radius).collect();
    let spread = robust_spread(deviations.iter().copied());
    let gate = (8.0 * spread).max(0.01 * guess.radius);
    // However well the wall fits, a shot within its own unevenness is not stray.
    let slight = (2.0 * spread).min(1.5e-3 * guess.radius).max(5e-5 * guess.radius);
    let mut kept: Vec<bool> = deviations.iter().map(|deviation| deviation.abs() < gate).collect();
    let (low, high) = height_range(points, &kept, true);
    if gate > 0.8 * guess.radius || high - low < 1e-3 * guess.radius {
        return Err(no_wall());
    }
    let size = Vec2::new(TAU * guess.radius, high - low);
    let unroll = |point: &Vec3| {
        let spoke = point.xy() - guess.axis_at(point.z);
        Vec2::new(spoke.y.atan2(spoke.x).rem_euclid(TAU) * guess.radius, point.z - low)
    };
    let positions: Vec<Vec2> = points.par_iter().map(unroll).collect();
    let on_wall = |index: usize| (0.0..=size.y).contains(&positions[index].y);
    kept.iter_mut().enumerate().for_each(|(index, kept)| *kept &= on_wall(index));
    let spacing = (size.product() / points.len() as f64).sqrt();
    let bins = Bins::new(
        size,
        1.2 * spacing,
        positions.iter().copied().enumerate().filter(|&(index, _)| on_wall(index)),
    );

    // Where shots are few the wall would bend to meet a stray one, so each needs two others near it that agree.
    let is_lone = |index: usize| {
        let (own, margin): (f64, f64) = (deviations[index], (4.0 * spread).max(slight));
        let agrees = |&&other: &&usize| {
            other != index && own.signum() * (own - deviations[other]) < margin.max(own.abs() / 2.0)
        };
        own.abs() > margin
            && bins
                .around(bins.of(positions[index]))
                .flat_map(|bin| &bins.members[bin])
                .filter(agrees)
                .take(2)
                .count()
                < 2
    };
    let lone: Vec<bool> =
        (0..points.len()).into_par_iter().map(|index| on_wall(index) && is_lone(index)).collect();
    kept.iter_mut().zip(&lone).for_each(|(kept, lone)| *kept &= !lone);

    let basis = Basis::new(size, (2 * points.len()).clamp(200, 6000));
    let mut smoother = Smoother::new(basis.clone()).map_err(|_| no_wall())?;
    let (mut wall, mut length, mut residuals) = (Vec::new(), None, Vec::new());
    let mut share_at_dents = 1.0;
    for pass in 1..=5 {
        let samples: Vec<(Vec2, f64)> =
            chosen(&kept).map(|index| (positions[index], deviations[index])).collect();
        let found = smoother.fit(&samples, smoothing, length).map_err(|_| no_wall())?;
        (wall, length) = (found.0, Some(found.1));
        residuals = positions
            .par_iter()
            .zip(&deviations)
            .map(|(&at, deviation)| deviation - basis.value(&wall, at))
            .collect();
        let allowed = (STRAY * robust_spread(chosen(&kept).map(|index| residuals[index]))).max(slight);
        // A dent too sharp for the fit moves its neighbours alike; a stray shot stands alone.
        let belongs = |index: usize| {
            let residual: f64 = residuals[index];
            let has_company = || {
                let near =
                    bins.around(bins.of(positions[index])).flat_map(|bin| bins.members[bin].iter().take(20));
                let local = median(
                    &mut near
                        .filter(|&&other| other != index)
                        .map(|&other| residuals[other])
                        .collect::<Vec<_>>(),
                );
                (residual - local).abs() < allowed + local.abs()
            };
            on_wall(index)
                && !lone[index]
                && (residual.abs() < allowed || (residual.abs() < gate && has_company()))
        };
        let judged: Vec<bool> = (0..points.len()).into_par_iter().map(belongs).collect();
        if pass == 5
            || (pass > 2 && judged.iter().zip(&kept).filter(|(a, b)| a != b).count() <= points.len() / 20_000)
        {
            break;
        }
        kept = judged;
        if pass == 2 && smoothing.is_none() {
            share_at_dents = smoother.spare_dents(&wall);
        }
    }

    let count = chosen(&kept).count();
    let (smoothing, (bottom, top)) = (length.unwrap_or(size.x), height_range(points, &kept, false));
    let lift = |at: Vec2| {
        let z = low + at.y;
        (guess.axis_at(z) + heading(at.x / guess.radius) * (guess.radius + basis.value(&wall, at))).push(z)
    };
    let steps = |axis: usize, least: usize| {
        ((10.0 * size[axis] / (share_at_dents * smoothing)) as usize).min(2 * basis.cells[axis]).max(least)
    };
    let ring = |y: f64| spaced(0.0, size.x, steps(0, 48)).skip(1).map(|x| lift(Vec2::new(x, y))).collect();
    let coarse = Bins::new(
        size,
        (4.0 * spacing).max(size.x / 120.0),
        chosen(&kept).map(|index| (index, positions[index])),
    );
    let empty: Vec<usize> = (0..coarse.members.len()).filter(|&bin| coarse.members[bin].is_empty()).collect();
    let midst = empty
        .iter()
        .max_by_key(|&&bin| coarse.around(bin).filter(|&near| coarse.members[near].is_empty()).count());
    Ok(Scan {
        cylinder: guess
            .refit(&chosen(&kept).map(|index| points[index]).collect::<Vec<_>>(), |_| 1.0)
            .ok_or_else(no_wall)?,
        rings: spaced(bottom - low, top - low, steps(1, 4)).map(ring).collect(),
        rejected: points.len() - count,
        smoothing,
        rms_residual: (chosen(&kept).map(|index| residuals[index].powi(2)).sum::<f64>() / count as f64)
            .sqrt(),
        max_residual: largest(chosen(&kept).map(|index| residuals[index].abs())),
        bare: midst.map(|&bin| (empty.len() as f64 / coarse.members.len() as f64, lift(coarse.middle(bin)))),
    })
}

fn chosen(kept: &[bool]) -> impl Iterator<Item = usize> {
    (0..kept.len()).filter(|&index| kept[index])
}

/// The heights between which the kept points lie. With `trimmed`, a few far beyond the rest do not count.
fn height_range(points: &[Vec3], kept: &[bool], trimmed: bool) -> (f64, f64) {
    let mut heights: Vec<f64> = chosen(kept).map(|index| points[index].z).collect();
    heights.par_sort_unstable_by(f64::total_cmp);
    let Some(last) = heights.len().checked_sub(1) else { return (0.0, 0.0) };
    let few = if trimmed { last / 100 } else { 0 };
    let leap = 0.1 * (heights[last - few] - heights[few]);
    let low = (0..few).rev().find(|&k| heights[k + 1] - heights[k] > leap).map_or(0, |k| k + 1);
    let high = (last - few..last).find(|&k| heights[k + 1] - heights[k] > leap).unwrap_or(last);
    (heights[low], heights[high])
}
