//! A loft's stations as cubic B-splines on one set of knots.
//!
//! Each is the spline through its matching points, so it is continuous in curvature and costs one control
//! point a knot. Knots are added until every station is followed.

use super::rough::Roughness;
use super::strip::Strip;
use super::track::Track;
use crate::geometry::sheet::subdivide_to;
use crate::geometry::spline::{clamped_slopes, control_points};
use crate::geometry::{Vec3, hermite, hermite_slope};
use crate::parallel;

/// In radians, between two knots. A circle is then true to 3e-7 of its radius, and adds no false stress.
const MOST_TURN: f64 = 0.1;
/// Of a strip. A point of a station lies on the spline, so detail finer than this is a kink.
const LEAST_SPAN: f64 = 1e-6;
const MOST_KNOTS: usize = 4000;
/// Between two knots at first, at most, so that the probes miss nothing.
const POINTS_PER_SPAN: usize = 4;
/// How many times the tolerance a point may slide along its station.
const SLIDING: f64 = 30.0;
/// Of a strip, for a slope by differences.
const NUDGE: f64 = 1e-6;

/// The part of all stations that one column of faces has.
pub struct Band {
    /// From 0 to 1 across its strip.
    pub sites: Vec<f64>,
    /// The control points of each station.
    pub rows: Vec<Vec<Vec3>>,
}

/// One station's spline, by its points and slopes at the sites.
pub struct Cubics {
    pub points: Vec<Vec3>,
    slopes: Vec<Vec3>,
}

impl Cubics {
    /// The point at `t` of the way through span `k`, and its velocity by `t`.
    pub fn at(&self, sites: &[f64], k: usize, t: f64) -> (Vec3, Vec3) {
        let (width, chord) = (sites[k + 1] - sites[k], self.points[k + 1] - self.points[k]);
        let blend = |[_, first, end, second]: [f64; 4]| {
            (self.slopes[k] * first + self.slopes[k + 1] * second) * width + chord * end
        };
        (self.points[k] + blend(hermite(t)), blend(hermite_slope(t)))
    }
}

/// One station across one strip.
struct Fit<'a> {
    curve: Box<dyn Fn(f64) -> Vec3 + Sync + 'a>,
    end_slopes: [Vec3; 2],
    tolerance: f64,
}

impl<'a> Fit<'a> {
    fn new(strip: &'a Strip, track: &'a Track, station: usize, tolerance: f64) -> Self {
        let curve = move |t: f64| track.point(strip.share(station, t));
        let slope = |end: f64, step: f64| {
            ((curve(end + step) - curve(end)) * 4.0 - (curve(end + 2.0 * step) - curve(end))) / (2.0 * step)
        };
        // Far from the origin a longer step is needed to outweigh rounding.
        let nudge = (NUDGE * (track.centre.amax() / track.radius).sqrt()).clamp(10.0 * NUDGE, 1e3 * NUDGE);
        let nudge = if nudge.is_nan() { NUDGE } else { nudge };
        let mut end_slopes = [slope(0.0, nudge), slope(1.0, -nudge)];
        if strip.is_endless {
            end_slopes = [(end_slopes[0] + end_slopes[1]) / 2.0; 2];
        }
        Self { curve: Box::new(curve), end_slopes, tolerance }
    }

    fn at(&self, sites: &[f64]) -> Cubics {
        let points: Vec<Vec3> = sites.iter().map(|&site| (self.curve)(site)).collect();
        Cubics { slopes: clamped_slopes(sites, &points, self.end_slopes), points }
    }

    /// For each span, whether it must be halved.
    fn failures(&self, sites: &[f64]) -> Vec<bool> {
        let own = self.at(sites);
        let fails = |k: usize| {
            let width = sites[k + 1] - sites[k];
            let strays = |t: f64| {
                let (point, velocity) = own.at(sites, k, t);
                let miss = point - (self.curve)(sites[k] + t * width);
                let along = velocity.try_normalize(0.0).unwrap_or_default();
                miss.cross(&along).norm() > self.tolerance || miss.norm() > SLIDING * self.tolerance
            };
            let [from, to] = [own.slopes[k], own.slopes[k + 1]];
            let turns = (own.points[k + 1] - own.points[k]).norm() > SLIDING * self.tolerance
                && from.dot(&to) < MOST_TURN.cos() * from.norm() * to.norm();
            width > LEAST_SPAN && (turns || strays(0.3) || strays(0.7))
        };
        (0..sites.len() - 1).map(fails).collect()
    }
}

/// The bands of a strip: one or two, unless it is rough. `tolerances` has an entry for each station.
pub fn bands(strip: &Strip, tracks: &[Track], tolerances: &[f64]) -> Vec<Band> {
    let fits: Vec<Fit> =
        tracks.iter().enumerate().map(|(k, track)| Fit::new(strip, track, k, tolerances[k])).collect();
    let points = |(k, track): (usize, &Track)| {
        (strip.ends(k)[1] - strip.ends(k)[0]) * track.station.contour.arcs.len() as f64
    };
    let most = crate::geometry::largest(tracks.iter().enumerate().map(points)) as usize;
    let ends: Vec<f64> = [0.0].into_iter().chain(strip.cut).chain([1.0]).collect();
    let mut sites = subdivide_to(&ends, (most / POINTS_PER_SPAN).clamp(2, MOST_KNOTS / 2));
    while sites.len() < MOST_KNOTS {
        let failures = parallel::each(&fits, |fit| fit.failures(&sites));
        let halved = (0..sites.len() - 1).filter(|&k| failures.iter().any(|own| own[k]));
        let middles: Vec<f64> = halved.map(|k| (sites[k] + sites[k + 1]) / 2.0).collect();
        if middles.is_empty() {
            break;
        }
        sites.extend(middles);
        sites.sort_by(f64::total_cmp);
    }
    let splines = parallel::each(&fits, |fit| fit.at(&sites));
    let band = |&[first, last]: &[usize; 2]| {
        let row = |Cubics { points, slopes }: &Cubics| {
            control_points(&sites[first..=last], &points[first..=last], &slopes[first..=last])
        };
        Band { rows: splines.iter().map(row).collect(), sites: sites[first..=last].into() }
    };
    let ends: Vec<usize> = ends.iter().map(|&end| sites.partition_point(|&site| site < end)).collect();
    let rough = Roughness { sites: &sites, splines: &splines, tracks };
    ends.windows(2).flat_map(|own| rough.parts([own[0], own[1]])).map(|own| band(&own)).collect()
}
