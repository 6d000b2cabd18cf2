//! Rings of readings as they were taken: their gaps, their noise, and the smooth wall within their accuracy.

use super::circle::Circle;
use super::cylinder::Cylinder;
use super::relief::{Shots, fit_wall};
use super::robust::{median, robust_deviation};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec3, heading, largest, polygon, spaced};
use std::f64::consts::{PI, TAU};

/// In radians. A gap is wide from just over a quarter turn; or from a sixth, if it is so many usual steps.
const WIDE_GAP: f64 = 1.66;
const ODD_GAP: f64 = 1.06;
const ODD_STEPS: f64 = 3.0;
/// In radians, between the points that bridge a gap.
const BRIDGE_STEP: f64 = 0.25;
/// Of the radius. A ring of at least so many points that keeps this near to its circle is a round wall's.
const ROUND_WITHIN: f64 = 0.02;
const LEAST_ROUND_POINTS: usize = 5;
/// Noise is as large in fourth differences as in second ones, and a wave over five stations two thirds so.
const NOISE_LIKE: f64 = 0.75;
/// Of the wall's own curvature: noise times the radius, over the spacing squared. On a tank 0.0014 added 1%
/// to the peak stress, and 0.0063 added 31%.
const HARMFUL_NOISE: f64 = 0.0025;
/// In accuracies. A reading so far from the smooth wall is no noise, and stays as it was read.
const NO_NOISE: f64 = 4.5;
/// In accuracies, as a root mean square. Less would stop short of noise that happens to be large.
const MOST_SMOOTHED: f64 = 1.15;

/// A stretch of a ring that has no reading.
#[derive(Debug, Clone, Copy)]
pub struct Gap {
    /// Anticlockwise, in radians from +x.
    pub from: f64,
    pub width: f64,
}

/// What smoothing took from the readings.
#[derive(Debug, Clone, Copy)]
pub struct Smoothed {
    pub accuracy: f64,
    pub rms: f64,
    pub most: f64,
}

/// The circle of a ring whose points all lie near to one.
pub fn round_ring(ring: &[Vec3]) -> Option<Circle> {
    let circle = Circle::of_ring(ring).filter(|_| ring.len() >= LEAST_ROUND_POINTS)?;
    // A thin, curved section lies near a circle too, but goes along it and back.
    let onward =
        polygon::sides(ring).filter(|(a, b)| (circle.bearing(b) - circle.bearing(a)).sin() > 0.0).count();
    let goes_round = 4 * onward.min(ring.len() - onward) <= ring.len();
    (goes_round && ring.iter().all(|point| circle.deviation(point).abs() < ROUND_WITHIN * circle.radius))
        .then_some(circle)
}

/// The ring anticlockwise, with its wide gaps bridged by deviations that change evenly; and those gaps.
pub fn bridged(ring: &[Vec3], circle: &Circle) -> (Vec<Vec3>, Vec<Gap>) {
    let mut ring = ring.to_vec();
    ring.sort_by_value(|point| circle.bearing(point));
    let step = |(a, b): (Vec3, Vec3)| (circle.bearing(&b) - circle.bearing(&a)).rem_euclid(TAU);
    let usual = median(&mut polygon::sides(&ring).map(step).collect::<Vec<_>>());
    let (mut points, mut gaps) = (Vec::new(), Vec::new());
    for (a, b) in polygon::sides(&ring) {
        let gap = Gap { from: circle.bearing(&a).rem_euclid(TAU), width: step((a, b)) };
        points.push(a);
        if gap.width > WIDE_GAP.min(ODD_GAP.max(ODD_STEPS * usual)) {
            let count = (gap.width / BRIDGE_STEP).ceil() as usize;
            points.extend(spaced(0.0, 1.0, count).take(count).skip(1).map(|share| {
                let radius =
                    circle.radius + circle.deviation(&a) * (1.0 - share) + circle.deviation(&b) * share;
                (circle.centre + heading(gap.from + share * gap.width) * radius)
                    .push(a.z + share * (b.z - a.z))
            }));
            gaps.push(gap);
        }
    }
    (points, gaps)
}

/// The standard deviation of the noise in some rings, if they look like noise that will show as stress.
pub fn harmful_noise(rings: &[Vec<Vec3>], cylinder: &Cylinder) -> Option<f64> {
    let (mut misses, mut steps) = ([Vec::new(), Vec::new()], Vec::new());
    for ring in rings.iter().filter(|ring| ring.len() > LEAST_ROUND_POINTS) {
        for (k, own) in ring.iter().enumerate() {
            let neighbour = |step: usize| {
                let point = &ring[(k + step) % ring.len()];
                (
                    (cylinder.bearing(point) - cylinder.bearing(own) + PI).rem_euclid(TAU) - PI,
                    cylinder.deviation(point),
                )
            };
            let near = [1, ring.len() - 1, 2, ring.len() - 2].map(neighbour);
            steps.push(near[0].0.abs() * cylinder.radius);
            misses[0].push(miss(cylinder.deviation(own), &near[..2]));
            misses[1].push(miss(cylinder.deviation(own), &near));
        }
    }
    let [second, fourth] =
        misses.map(|own| robust_deviation(own.into_iter().filter(|miss| miss.is_finite())));
    let is_harmful = fourth * cylinder.radius > HARMFUL_NOISE * median(&mut steps).powi(2);
    (fourth > NOISE_LIKE * second && is_harmful).then_some(fourth)
}

/// How far a value at 0 is from the polynomial through its neighbours, scaled to the size that noise keeps.
fn miss(value: f64, neighbours: &[(f64, f64)]) -> f64 {
    let weight = |k: usize| -> f64 {
        let others = neighbours.iter().enumerate().filter(|own| own.0 != k);
        others.map(|(_, other)| other.0 / (other.0 - neighbours[k].0)).product()
    };
    let all = || (0..neighbours.len()).map(weight);
    (value - all().zip(neighbours).map(|(weight, own)| weight * own.1).sum::<f64>())
        / (1.0 + all().map(|weight| weight * weight).sum::<f64>()).sqrt()
}

/// Moves each reading onto the smoothest wall that their `accuracy` allows. `None` if they fix no wall.
pub fn smooth(rings: &mut [Vec<Vec3>], nominal: &Circle, accuracy: f64) -> Option<Smoothed> {
    let points = rings.concat();
    // A lean would count as a ripple, and be smoothed.
    let upright = Cylinder::upright(nominal, points[0].z);
    let cylinder = upright
        .refit(&points, |_| 1.0)
        .filter(|own| (own.radius / nominal.radius - 1.0).abs() < ROUND_WITHIN);
    let shots = Shots::of_readings(&points, cylinder.unwrap_or(upright))?;
    let mut moves = fit_wall(&shots, None, Some(accuracy)).ok()?.residuals;
    moves.iter_mut().filter(|own| own.abs() > NO_NOISE * accuracy).for_each(|own| *own = 0.0);
    let rms = (moves.iter().map(|own| own * own).sum::<f64>() / moves.len() as f64).sqrt();
    let share = (MOST_SMOOTHED * accuracy / rms).min(1.0);
    for (point, by) in rings.iter_mut().flatten().zip(&moves) {
        *point -= (point.xy() - nominal.centre).normalize().push(0.0) * (by * share);
    }
    Some(Smoothed { accuracy, rms: rms * share, most: share * largest(moves.iter().map(|own| own.abs())) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Vec2;
    use crate::geometry::random::SplitMix64;
    use crate::testing::{near, normal};

    const NOMINAL: Circle = Circle { centre: Vec2::new(0.0, 0.0), radius: 5.0 };

    fn read(stations: usize, rows: usize, mut deviation: impl FnMut(f64, f64) -> f64) -> Vec<Vec<Vec3>> {
        let ring = |z: f64| {
            spaced(0.0, TAU, stations)
                .skip(1)
                .map(|t| (heading(t) * (5.0 + deviation(t, z))).push(z))
                .collect()
        };
        spaced(0.0, 9.0, rows - 1).map(ring).collect()
    }

    #[test]
    fn noise_is_told_from_lobes_and_is_harmless_between_far_stations() {
        let (mut random, cylinder) = (SplitMix64::new(2), Cylinder::upright(&NOMINAL, 0.0));
        near(
            harmful_noise(&read(36, 13, |_, _| 0.002 * normal(&mut random)), &cylinder).unwrap(),
            0.002,
            3e-4,
        );
        assert_eq!(harmful_noise(&read(12, 7, |_, _| 0.002 * normal(&mut random)), &cylinder), None);
        assert_eq!(harmful_noise(&read(36, 13, |t, _| 0.03 * (5.0 * t).cos()), &cylinder), None);
    }

    #[test]
    fn smoothing_takes_the_noise_and_leaves_an_oval_and_one_deep_reading() {
        let mut random = SplitMix64::new(4);
        let shape =
            |t: f64, z: f64| 0.01 * (2.0 * t).cos() - if (t - PI).hypot(z - 4.5) < 0.01 { 0.03 } else { 0.0 };
        let mut rings = read(36, 13, |t, z| shape(t, z) + 0.002 * normal(&mut random));
        near(smooth(&mut rings, &NOMINAL, 0.002).unwrap().rms, 0.002, 2e-4);
        for point in rings.concat() {
            let expected = shape(NOMINAL.bearing(&point).rem_euclid(TAU), point.z);
            near(NOMINAL.deviation(&point), expected, if expected < -0.015 { 0.005 } else { 0.0025 });
        }
    }
}
