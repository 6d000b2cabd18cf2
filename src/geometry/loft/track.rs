//! A measure along a station that a stretch of its plane does not change.
//!
//! A closed station is measured as if it had been squeezed until it spreads equally every way. So ellipses
//! match circles point by point, and a thick airfoil matches a thin one at equal shares of the chord. The pace
//! of that measure is smoothed, since CAD programs take a face's area and volume from a few samples of it.

use super::station::{Station, vector_area};
use crate::geometry::{NEGLIGIBLE, Vec3, cumulative, hermite, interpolate, locate, polygon, spaced};
use nalgebra::Matrix3;

/// Along a station, for its radius and its pace.
const SAMPLES: usize = 96;
/// Passes of the mean of neighbours over those, which then reach about a fiftieth of the way round.
const SMOOTHINGS: usize = 6;
/// A thinner station is stretched by no more, or the noise across it would set its measure.
const MOST_STRETCH: f64 = 12.0;
/// Along a station, at least: the steps on which its parameter is a cubic of its length.
const LEAST_STEPS: usize = 600;

/// A rising function: cubics between some values.
#[derive(Default)]
struct Rising {
    from: Vec<f64>,
    to: Vec<f64>,
    /// For each step, its slopes at its two ends, over its mean.
    paces: Vec<[f64; 2]>,
}

impl Rising {
    /// The step, and how far through it.
    fn step_at(&self, value: f64) -> (usize, f64) {
        let (step, t) = locate(&self.from, value);
        // Three times the mean is the most at which a cubic keeps rising.
        let ([_, first, end, second], [from, to]) = (hermite(t), self.paces[step].map(|pace| pace.min(3.0)));
        match t {
            // A value that rounding has moved off a corner still gives that very point.
            _ if t < NEGLIGIBLE => (step, 0.0),
            _ if t > 1.0 - NEGLIGIBLE => (step, 1.0),
            _ => (step, first * from + end + second * to),
        }
    }

    fn at(&self, value: f64) -> f64 {
        let (step, within) = self.step_at(value);
        self.to[step] + within * (self.to[step + 1] - self.to[step])
    }

    /// Goes on over one stretch between corners, with these even `steps` smoothed.
    fn extend(&mut self, mut steps: Vec<f64>, is_endless: bool, [from, to]: [f64; 2]) {
        let count = steps.len();
        let beside = |k: usize| {
            if is_endless {
                [(k + count - 1) % count, (k + 1) % count]
            } else {
                [k.max(1) - 1, (k + 1).min(count - 1)]
            }
        };
        for _ in 0..SMOOTHINGS {
            steps = (0..count)
                .map(|k| steps[k] / 2.0 + beside(k).iter().map(|&m| steps[m] / 4.0).sum::<f64>())
                .collect();
        }
        let start = [&self.from, &self.to].map(|own| own[own.len() - 1]);
        self.paces.extend((0..count).map(|k| beside(k).map(|other| (1.0 + steps[other] / steps[k]) / 2.0)));
        self.from.extend(spaced(start[0], from, count).skip(1));
        self.to.extend(cumulative(steps)[1..count].iter().map(|total| start[1] + total).chain([to]));
    }
}

/// A station by its shares: from 0 at its first point to 1 at its end. A closed one goes round again.
pub struct Track<'a> {
    pub station: &'a Station,
    /// To an arc.
    steps: usize,
    /// The squeezed measure at each step. Corners keep theirs.
    shares: Vec<f64>,
    /// From a share of its true length to a step; its `to` is not used.
    parameters: Rising,
    /// From a share to that of its true length, where they differ.
    lengths: Option<Rising>,
    pub centre: Vec3,
    /// The root mean square of its distances from there.
    pub radius: f64,
    /// With its ends joined.
    pub area: f64,
}

impl<'a> Track<'a> {
    pub fn new(station: &'a Station) -> Self {
        let (centre, contour, outline) = (station.centre(), &station.contour, station.outline());
        let metric = station.normal.filter(|_| contour.closed && !station.is_tip());
        let metric = metric.map(|normal| squeeze(&outline, &normal));
        let steps = LEAST_STEPS.div_ceil(contour.arcs.len());
        let (mut lengths, mut squeezed, mut paces) = (Vec::new(), Vec::new(), Vec::new());
        for (arc, k) in contour.arcs.iter().flat_map(|arc| (0..steps).map(move |k| (arc, k as f64))) {
            let velocities = [0.0, 0.5, 1.0].map(|t| arc.velocity((k + t) / steps as f64));
            let simpson = |[a, b, c]: [f64; 3]| ((a + 4.0 * b + c) / 6.0).max(f64::MIN_POSITIVE);
            let speeds = velocities.map(|own| own.norm());
            lengths.push(simpson(speeds));
            squeezed
                .push(simpson(metric.map_or(speeds, |metric| velocities.map(|own| (metric * own).norm()))));
            paces.push([speeds[0], speeds[2]].map(|speed| simpson(speeds) / speed));
        }
        let [from, shares] = [lengths, squeezed]
            .map(cumulative)
            .map(|own| own.iter().map(|total| total / own[own.len() - 1]).collect());
        let parameters = Rising { from, to: Vec::new(), paces };
        let area = vector_area(&outline).norm();
        let mut track = Self { station, steps, shares, parameters, lengths: None, centre, radius: 0.0, area };
        track.lengths = metric.map(|_| track.smoothed());
        let squares =
            spaced(0.0, 1.0, SAMPLES).skip(1).map(|share| (track.point(share) - centre).norm_squared());
        track.radius = (squares.sum::<f64>() / SAMPLES as f64).sqrt();
        track
    }

    /// Of a closed one, from its first corner round to that again.
    fn smoothed(&self) -> Rising {
        let corners = self.corners();
        let first = corners.first().copied().unwrap_or(0.0);
        let length =
            |share: f64| share.floor() + interpolate(&self.shares, &self.parameters.from, share.fract());
        let mut rising = Rising { from: vec![first], to: vec![length(first)], ..Rising::default() };
        for end in corners.iter().skip(1).copied().chain([first + 1.0]) {
            let start = rising.from[rising.from.len() - 1];
            let count = (((end - start) * SAMPLES as f64).ceil() as usize).max(1);
            let marks: Vec<f64> = spaced(start, end, count).map(length).collect();
            rising.extend(
                marks.windows(2).map(|pair| pair[1] - pair[0]).collect(),
                corners.is_empty(),
                [end, length(end)],
            );
        }
        rising
    }

    /// The shares of an open one's points.
    pub fn knots(&self) -> impl Iterator<Item = f64> {
        self.shares.iter().copied().step_by(self.steps)
    }

    /// The shares of its corners, ascending. An open one's ends are none.
    pub fn corners(&self) -> Vec<f64> {
        let contour = &self.station.contour;
        let inner = contour.corners.iter().filter(|&&k| contour.closed || (k > 0 && k < contour.arcs.len()));
        let mut shares: Vec<f64> = inner.map(|&k| self.shares[self.steps * k]).collect();
        shares.sort_by(f64::total_cmp);
        shares
    }

    pub fn point(&self, share: f64) -> Vec3 {
        let along = match &self.lengths {
            Some(own) => own.at(own.from[0] + (share - own.from[0]).rem_euclid(1.0)).rem_euclid(1.0),
            None => share.clamp(0.0, 1.0),
        };
        let (step, within) = self.parameters.step_at(along);
        self.station.contour.arcs[step / self.steps]
            .point(((step % self.steps) as f64 + within) / self.steps as f64)
    }

    /// A point from the centre, in radii, and untwisted.
    pub fn drawn(&self, share: f64) -> Vec3 {
        self.station.twist.inverse() * (self.point(share) - self.centre) / self.radius
    }

    pub fn length(&self, from: f64, to: f64) -> f64 {
        let points: Vec<Vec3> = spaced(from, to, SAMPLES / 4).map(|share| self.point(share)).collect();
        crate::geometry::polyline::length_of(&points)
    }
}

/// The map that gives the area within an outline the same second moment about every axis in its plane.
fn squeeze(outline: &[Vec3], normal: &Vec3) -> Matrix3<f64> {
    let (mut area, mut first, mut second) = (0.0, Vec3::zeros(), Matrix3::zeros());
    let flat = |point: Vec3| (point - outline[0]) - normal * normal.dot(&(point - outline[0]));
    for (a, b) in polygon::sides(outline).map(|(a, b)| (flat(a), flat(b))) {
        let own = a.cross(&b).dot(normal) / 2.0;
        (area, first) = (area + own, first + (a + b) * own / 3.0);
        second += (a * a.transpose() + b * b.transpose() + (a + b) * (a + b).transpose()) * own / 12.0;
    }
    let spread = (second / area - first * first.transpose() / (area * area)).symmetric_eigen();
    let (widest, mut metric) = (spread.eigenvalues.max(), Matrix3::identity());
    for (axis, own) in spread.eigenvectors.column_iter().zip(&spread.eigenvalues) {
        if axis.dot(normal).abs() < 0.5 {
            metric += axis * axis.transpose() * ((widest / own).abs().sqrt().min(MOST_STRETCH) - 1.0);
        }
    }
    metric
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::contour::{Contour, Rule};
    use crate::testing::near_point;
    use std::f64::consts::TAU;

    #[test]
    fn an_ellipse_is_measured_by_the_angle_of_its_circle() {
        let ellipse = |t: f64| Vec3::new(4.0 * t.cos(), 1.0, t.sin());
        let points: Vec<Vec3> = spaced(0.0, TAU, 200).take(200).map(|t| ellipse(t + 0.3 * t.sin())).collect();
        let mut station = Station::in_space(Contour::through(&points, true, &[], Rule::Fair).unwrap());
        station.normal = station.own_normal();
        // By length it would lie 0.7 away. Smoothing the pace moves it a little.
        near_point(Track::new(&station).point(0.1), ellipse(0.1 * TAU).into(), 0.03);
    }
}
