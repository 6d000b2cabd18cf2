//! A smooth wall through loose survey points, with the stray shots among them set aside.
//!
//! The wall is a deviation over an unrolled cylinder. So it must be upright and roughly round, and more than
//! half of the points must lie on it. The steps are [`find_cylinder`], [`sort_points`], and then [`fit_wall`]
//! with [`judge_residuals`] until they agree.

mod bins;
mod shots;
mod spline;
mod strays;
#[cfg(test)]
mod tests;

use super::cylinder::Cylinder;
use crate::geometry::{Vec2, Vec3, largest, spaced};
use bins::Bins;
use rayon::prelude::*;
use shots::{Shots, chosen, find_cylinder, height_range};
use spline::{Basis, Smoother};
use strays::{Sorting, judge_residuals, sort_points};

/// Four for each of the cylinder's five unknowns, or strays could not be told from the wall.
pub const LEAST_POINTS: usize = 20;
/// The spline has more coefficients than the data could fix, so that the penalty alone sets its smoothness.
const COEFFICIENTS_PER_POINT: usize = 2;
/// Within these bounds. The upper keeps a solve to a few hundredths of a second.
const COEFFICIENTS: (usize, usize) = (200, 6000);
const MOST_PASSES: usize = 5;
/// The gross strays are gone after this pass, so what is still sharply curved is a dent.
const DENT_PASS: usize = 2;
/// The passes end once no more than one point in so many changes sides.
const POINTS_PER_CHANGE: usize = 20_000;
/// Rings have so many points to the shortest wave that the wall keeps, and so follow it to under 1%.
const POINTS_PER_WAVE: f64 = 10.0;
/// However smooth the wall: spans round it, and up it.
const LEAST_SPANS: [usize; 2] = [48, 4];
/// In mean spacings. By chance alone, one such bin in nine million would be empty.
const BARE_BIN: f64 = 4.0;
/// Round the wall. A gap of under 3 degrees is the shadow of a pipe or a ladder, and is bridged safely.
const MOST_BARE_BINS: f64 = 120.0;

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
    pub bare: Option<Bare>,
}

/// The part of the wall that has no points near it.
#[derive(Debug, Clone, Copy)]
pub struct Bare {
    pub share: f64,
    /// In the midst of its largest piece.
    pub at: Vec3,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum ScanError {
    TooFewPoints(usize),
    NoWall,
}

/// The smooth deviation from the first cylinder.
struct Wall {
    basis: Basis,
    coefficients: Vec<f64>,
    smoothing: f64,
    /// The share of that length that is left at the sharpest dent.
    share_at_dents: f64,
    /// For each shot: how far it lies outside the wall, and whether the wall was fitted to it.
    residuals: Vec<f64>,
    kept: Vec<bool>,
}

/// Ripples of the `smoothing` length keep half their height. Without one, it is chosen from the data.
pub fn fit(points: &[Vec3], smoothing: Option<f64>) -> Result<Scan, ScanError> {
    let shots = find_cylinder(points)?;
    let wall = fit_wall(&shots, &sort_points(&shots), smoothing).map_err(|_| ScanError::NoWall)?;
    let kept: Vec<Vec3> = chosen(&wall.kept).map(|index| points[index]).collect();
    let residuals = chosen(&wall.kept).map(|index| wall.residuals[index]);
    Ok(Scan {
        cylinder: shots.cylinder.refit(&kept, |_| 1.0).ok_or(ScanError::NoWall)?,
        rings: wall.rings(&shots, height_range(kept.iter().map(|point| point.z).collect(), false)),
        rejected: points.len() - kept.len(),
        smoothing: wall.smoothing,
        rms_residual: (residuals.clone().map(|residual| residual.powi(2)).sum::<f64>() / kept.len() as f64)
            .sqrt(),
        max_residual: largest(residuals.map(f64::abs)),
        bare: wall.bare_part(&shots),
    })
}

/// Smooths the kept shots, and judges all of them anew by that wall, until few change sides.
fn fit_wall(
    shots: &Shots,
    sorting: &Sorting,
    smoothing: Option<f64>,
) -> crate::geometry::error::Result<Wall> {
    let count = shots.positions.len();
    let basis =
        Basis::new(shots.size, (COEFFICIENTS_PER_POINT * count).clamp(COEFFICIENTS.0, COEFFICIENTS.1));
    let mut smoother = Smoother::new(basis.clone())?;
    let (mut kept, mut length, mut share_at_dents, mut pass) = (sorting.kept.clone(), None, 1.0, 1);
    loop {
        let samples: Vec<(Vec2, f64)> =
            chosen(&kept).map(|index| (shots.positions[index], shots.deviations[index])).collect();
        let (coefficients, found) = smoother.fit(&samples, smoothing, length)?;
        let all = shots.positions.par_iter().zip(&shots.deviations);
        let residuals: Vec<f64> =
            all.map(|(&at, deviation)| deviation - basis.value(&coefficients, at)).collect();
        let judged = judge_residuals(shots, sorting, &residuals, &kept);
        let changes = judged.iter().zip(&kept).filter(|(now, before)| now != before).count();
        if pass == MOST_PASSES || (pass > DENT_PASS && changes <= count / POINTS_PER_CHANGE) {
            return Ok(Wall { basis, coefficients, smoothing: found, share_at_dents, residuals, kept });
        }
        if pass == DENT_PASS && smoothing.is_none() {
            share_at_dents = smoother.spare_dents(&coefficients);
        }
        (kept, length, pass) = (judged, Some(found), pass + 1);
    }
}

impl Wall {
    fn point(&self, shots: &Shots, at: Vec2) -> Vec3 {
        shots.in_space(at, self.basis.value(&self.coefficients, at))
    }

    fn rings(&self, shots: &Shots, (bottom, top): (f64, f64)) -> Vec<Vec<Vec3>> {
        // More than two points to a cell of the spline would add nothing.
        let [round, up] = [0, 1].map(|axis| {
            let wanted =
                (POINTS_PER_WAVE * shots.size[axis] / (self.share_at_dents * self.smoothing)) as usize;
            wanted.min(2 * self.basis.cells[axis]).max(LEAST_SPANS[axis])
        });
        let heights = spaced(bottom - shots.bottom, top - shots.bottom, up);
        heights
            .map(|y| {
                spaced(0.0, shots.size.x, round).skip(1).map(|x| self.point(shots, Vec2::new(x, y))).collect()
            })
            .collect()
    }

    fn bare_part(&self, shots: &Shots) -> Option<Bare> {
        let side = (BARE_BIN * shots.spacing()).max(shots.size.x / MOST_BARE_BINS);
        let bins =
            Bins::new(shots.size, side, chosen(&self.kept).map(|index| (index, shots.positions[index])));
        let empty: Vec<usize> = (0..bins.count()).filter(|&bin| bins.members(bin).is_empty()).collect();
        let midst = empty
            .iter()
            .max_by_key(|&&bin| bins.around(bin).filter(|&near| bins.members(near).is_empty()).count())?;
        Some(Bare {
            share: empty.len() as f64 / bins.count() as f64,
            at: self.point(shots, bins.middle(*midst)),
        })
    }
}
