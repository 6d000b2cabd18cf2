//! One station of a loft, with a measure along it that a stretch of its plane does not change.
//!
//! A closed station is measured as if it had been squeezed until it spreads equally every way. So ellipses
//! match circles point by point, and a thick airfoil matches a thin one at equal shares of the chord.

use crate::geometry::contour::{Bezier, Contour};
use crate::geometry::sheet::subdivide_to;
use crate::geometry::{NEGLIGIBLE, Vec3, cumulative, hermite, locate, polygon, quadrature, spaced};
use nalgebra::{Matrix3, UnitQuaternion};

/// Along a station, for its plane, its middle and its spread.
const SAMPLES: usize = 128;
/// A thinner station is stretched by no more, or the noise across it would set its measure.
const MOST_STRETCH: f64 = 12.0;
/// To an arc. The measure's inverse is a cubic on each.
const STEPS: usize = 2;
/// Of its size squared. A station with less area has no plane of its own.
const LEAST_AREA: f64 = 1e-6;

#[derive(Clone)]
pub struct Station {
    /// A tip, where the loft ends in a point, is one arc of no length.
    pub contour: Contour,
    /// The plane that it was given in, if any. Once oriented, any plane that it has, facing along the loft.
    pub normal: Option<Vec3>,
    /// From how it was drawn to how it lies. Stations are matched as they were drawn.
    pub twist: UnitQuaternion<f64>,
}

impl Station {
    pub fn in_space(contour: Contour) -> Self {
        Self { contour, normal: None, twist: UnitQuaternion::identity() }
    }

    pub fn tip(point: Vec3, closed: bool) -> Self {
        Self::in_space(Contour::from_arcs(vec![Bezier::line(&point, &point)], closed))
    }

    pub fn is_tip(&self) -> bool {
        self.contour.control_points().all(|point| *point == self.contour.arcs[0].points[0])
    }

    /// Points along it, its own among them.
    pub fn outline(&self) -> Vec<Vec3> {
        let count = self.contour.arcs.len();
        let parameters = subdivide_to(&spaced(0.0, count as f64, count).collect::<Vec<_>>(), SAMPLES);
        parameters.into_iter().map(|t| self.contour.point(t)).collect()
    }

    pub fn centre(&self) -> Vec3 {
        let outline = self.outline();
        let sides = outline.windows(2).map(|pair| ((pair[0] + pair[1]) / 2.0, (pair[1] - pair[0]).norm()));
        let (moment, length) = sides.fold((Vec3::zeros(), 0.0), |all, (middle, own)| {
            (all.0 + (middle - outline[0]) * own, all.1 + own)
        });
        if length > 0.0 { outline[0] + moment / length } else { outline[0] }
    }

    /// The unit normal about which it runs anticlockwise, with its ends joined.
    pub fn own_normal(&self) -> Option<Vec3> {
        vector_area(&self.outline()).try_normalize(LEAST_AREA * self.contour.bounds().diagonal().powi(2))
    }
}

/// Newell's normal of a polygon, as long as its area.
pub fn vector_area(corners: &[Vec3]) -> Vec3 {
    polygon::sides(corners).map(|(a, b)| (a - corners[0]).cross(&(b - corners[0]))).sum::<Vec3>() / 2.0
}

/// Two unit vectors that make a right-handed frame with a third. They are axes where they can be.
pub fn frame_across(normal: &Vec3) -> [Vec3; 2] {
    let axis = Vec3::ith(normal.iamin(), 1.0);
    let first = (axis - normal * normal.dot(&axis)).normalize();
    [first, normal.cross(&first)]
}

/// A station by its shares: from 0 at its first point to 1 at its end. A closed one goes round again.
pub struct Track<'a> {
    pub station: &'a Station,
    /// At each step of each arc.
    shares: Vec<f64>,
    /// For each step, how fast it goes at its two ends, over its mean.
    paces: Vec<[f64; 2]>,
    pub centre: Vec3,
    /// The root mean square of its distances from there.
    pub radius: f64,
}

impl<'a> Track<'a> {
    pub fn new(station: &'a Station) -> Self {
        let (outline, centre, contour) = (station.outline(), station.centre(), &station.contour);
        let metric = station.normal.filter(|_| contour.closed && !station.is_tip());
        let metric = metric.map_or_else(Matrix3::identity, |normal| squeeze(&outline, &normal));
        let step = |index: usize| {
            let (arc, from) =
                (contour.arcs[index / STEPS].map(|point| metric * (point - centre)), index % STEPS);
            let [from, to] = [from, from + 1].map(|k| k as f64 / STEPS as f64);
            let length = quadrature::gauss(from, to, &|t| arc.velocity(t).norm()).max(f64::MIN_POSITIVE);
            // Three times the mean is the most at which a cubic keeps rising.
            (length, [from, to].map(|t| (length * STEPS as f64 / arc.velocity(t).norm()).min(3.0)))
        };
        let (lengths, paces): (Vec<f64>, _) = (0..STEPS * contour.arcs.len()).map(step).unzip();
        let totals = cumulative(lengths);
        let shares = totals.iter().map(|own| own / totals[totals.len() - 1]).collect();
        let mut track = Self { station, shares, paces, centre, radius: 0.0 };
        let squares =
            spaced(0.0, 1.0, SAMPLES).skip(1).map(|share| (track.point(share) - centre).norm_squared());
        track.radius = (squares.sum::<f64>() / SAMPLES as f64).sqrt();
        track
    }

    /// Of one of its points, by index.
    pub fn share_of(&self, point: usize) -> f64 {
        self.shares[STEPS * point]
    }

    /// The shares of its points.
    pub fn knots(&self) -> impl Iterator<Item = f64> {
        self.shares.iter().copied().step_by(STEPS)
    }

    /// The shares of its corners, ascending. An open one's ends are none.
    pub fn corners(&self) -> Vec<f64> {
        let contour = &self.station.contour;
        let inner = contour.corners.iter().filter(|&&k| contour.closed || (k > 0 && k < contour.arcs.len()));
        let mut shares: Vec<f64> = inner.map(|&k| self.share_of(k)).collect();
        shares.sort_by(f64::total_cmp);
        shares
    }

    pub fn point(&self, share: f64) -> Vec3 {
        let contour = &self.station.contour;
        let (step, t) =
            locate(&self.shares, if contour.closed { share.rem_euclid(1.0) } else { share.clamp(0.0, 1.0) });
        let ([_, first, end, second], [from, to]) = (hermite(t), self.paces[step]);
        // A share that rounding has moved off one of its points still gives that very point.
        let within = if t < NEGLIGIBLE {
            0.0
        } else if t > 1.0 - NEGLIGIBLE {
            1.0
        } else {
            first * from + end + second * to
        };
        contour.arcs[step / STEPS].point(((step % STEPS) as f64 + within) / STEPS as f64)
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
    use crate::geometry::contour::Rule;
    use crate::testing::near_point;
    use std::f64::consts::TAU;

    #[test]
    fn an_ellipse_is_measured_by_the_angle_of_its_circle() {
        let ellipse = |t: f64| Vec3::new(4.0 * t.cos(), 1.0, t.sin());
        let points: Vec<Vec3> = spaced(0.0, TAU, 200).take(200).map(|t| ellipse(t + 0.3 * t.sin())).collect();
        let mut station = Station::in_space(Contour::through(&points, true, &[], Rule::Fair).unwrap());
        station.normal = station.own_normal();
        near_point(Track::new(&station).point(0.1), ellipse(0.1 * TAU).into(), 1e-3);
    }
}
