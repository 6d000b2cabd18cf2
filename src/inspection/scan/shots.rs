//! The shots of a scan, unrolled from the cylinder that most of them lie near.

use super::{LEAST_POINTS, ScanError};
use crate::geometry::{Vec2, Vec3, heading};
use crate::inspection::cylinder::Cylinder;
use crate::inspection::robust::robust_deviation;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// A shot farther from the cylinder than so many robust standard deviations is not on the wall at all;
const GATE_DEVIATIONS: f64 = 8.0;
/// unless it is within this share of the radius, as a deep dent in a good wall is.
const LEAST_GATE: f64 = 0.01;
/// Of the radius. A gate so wide takes in the axis, and the points are a cloud.
const WIDEST_GATE: f64 = 0.8;
/// Of the radius. Points that span less height are one ring, or a floor.
const LEAST_HEIGHT: f64 = 1e-3;
/// Up to one point in so many may be cut off each end of the wall,
const POINTS_PER_OUTLIER: usize = 100;
/// if a gap of this share of the height parts it from the rest.
const END_GAP: f64 = 0.1;

pub struct Shots {
    pub cylinder: Cylinder,
    /// For each shot: its distance round the cylinder from +x, and its height above `bottom`.
    pub positions: Vec<Vec2>,
    /// For each, how far it lies outside the cylinder.
    pub deviations: Vec<f64>,
    /// Their robust standard deviation.
    pub unevenness: f64,
    /// The deviation beyond which a shot is not on the wall.
    pub gate: f64,
    /// The z of the wall's lower end.
    pub bottom: f64,
    /// The wall's girth and height.
    pub size: Vec2,
}

pub fn find_cylinder(points: &[Vec3]) -> Result<Shots, ScanError> {
    if points.len() < LEAST_POINTS {
        return Err(ScanError::TooFewPoints(points.len()));
    }
    let cylinder = Cylinder::among(points).ok_or(ScanError::NoWall)?;
    let (radius, spoke) = (cylinder.radius, |point: &Vec3| point.xy() - cylinder.axis_at(point.z));
    let deviations: Vec<f64> = points.par_iter().map(|point| spoke(point).norm() - radius).collect();
    let unevenness = robust_deviation(deviations.iter().copied());
    let gate = (GATE_DEVIATIONS * unevenness).max(LEAST_GATE * radius);
    let near = points.iter().zip(&deviations).filter(|(_, deviation)| deviation.abs() < gate);
    let (bottom, top) = height_range(near.map(|(point, _)| point.z).collect(), true);
    if gate > WIDEST_GATE * radius || top - bottom < LEAST_HEIGHT * radius {
        return Err(ScanError::NoWall);
    }
    let positions = points.par_iter().map(|point| {
        Vec2::new(spoke(point).y.atan2(spoke(point).x).rem_euclid(TAU) * radius, point.z - bottom)
    });
    Ok(Shots {
        cylinder,
        positions: positions.collect(),
        deviations,
        unevenness,
        gate,
        bottom,
        size: Vec2::new(TAU * radius, top - bottom),
    })
}

impl Shots {
    pub fn is_between_ends(&self, index: usize) -> bool {
        (0.0..=self.size.y).contains(&self.positions[index].y)
    }

    /// Between neighbours, if the shots were spread evenly.
    pub fn spacing(&self) -> f64 {
        (self.size.product() / self.positions.len() as f64).sqrt()
    }

    pub fn in_space(&self, at: Vec2, deviation: f64) -> Vec3 {
        let (z, radius) = (self.bottom + at.y, self.cylinder.radius);
        (self.cylinder.axis_at(z) + heading(at.x / radius) * (radius + deviation)).push(z)
    }
}

/// The indices that are flagged.
pub fn chosen(flags: &[bool]) -> impl Iterator<Item = usize> + Clone {
    (0..flags.len()).filter(|&index| flags[index])
}

/// The lowest and the highest. With `trimmed`, a few far beyond the rest do not count.
pub fn height_range(mut heights: Vec<f64>, trimmed: bool) -> (f64, f64) {
    heights.par_sort_unstable_by(f64::total_cmp);
    let Some(last) = heights.len().checked_sub(1) else { return (0.0, 0.0) };
    let few = if trimmed { last / POINTS_PER_OUTLIER } else { 0 };
    let gap = END_GAP * (heights[last - few] - heights[few]);
    let low = (0..few).rev().find(|&k| heights[k + 1] - heights[k] > gap).map_or(0, |k| k + 1);
    let high = (last - few..last).find(|&k| heights[k + 1] - heights[k] > gap).unwrap_or(last);
    (heights[low], heights[high])
}
