//! The open contours up a wall, through the matching point of every ring.
//!
//! The fair rule cannot be applied to each generator alone: its weights would jump from one to the next,
//! and the wall would crease. So it is applied to the wall's mean profile, which keeps spheres round and
//! cones straight. What each generator has beyond that profile, a dent say, is carried by a cubic spline,
//! whose continuous curvature adds no false bending stress.

use super::Ring;
use super::swell::{Profile, tensions};
use crate::geometry::contour::{Bezier, Contour, Rule, Run, fair, for_each_run, published};
use crate::geometry::{Vec3, heading};
use crate::parallel;
use std::f64::consts::TAU;

pub struct Generators {
    rule: Rule,
    /// The mean profile as (r, 0, z); empty under the published rule.
    profile: Vec<Bezier>,
    /// For each ring, whether every generator runs straight through it.
    straight: Vec<bool>,
    /// For each span, the share of its handles that is kept.
    tensions: Vec<f64>,
    /// Rings at which the wall may kink, ascending.
    pub creases: Vec<usize>,
}

/// The root mean square of the bends of several generators.
fn shared_bends(generators: &[Vec<Vec3>]) -> Vec<fair::Bend> {
    let mut sums = vec![Vec3::zeros(); generators[0].len()];
    for points in generators {
        for (sum, bend) in sums.iter_mut().zip(fair::bends(&Run { points, closed: false })) {
            *sum += Vec3::new(bend.curvature, bend.agreement, 1.0) * bend.curvature;
        }
    }
    let mean = |sum: Vec3| {
        fair::Bend::new(
            (sum.x / generators.len() as f64).sqrt(),
            if sum.z > 0.0 { sum.y / sum.z } else { 0.0 },
        )
    };
    sums.into_iter().map(mean).collect()
}

impl Generators {
    /// Each of `probes` has the rings' points at one position round the wall; those are evenly spaced.
    pub fn new(rings: &[Ring], probes: &[Vec<Vec3>], rule: Rule, mut creases: Vec<usize>) -> Self {
        let bends = if !rule.is_published() { shared_bends(probes) } else { Vec::new() };
        creases.extend(fair::forced_corners(&Run { points: &probes[0], closed: false }, &bends));
        creases.sort_unstable();
        creases.dedup();
        let straight =
            (0..bends.len()).map(|k| k > 0 && k + 1 < bends.len() && bends[k].curvature == 0.0).collect();
        let (mut profile, mut are_curves) = (Vec::new(), vec![false; rings.len() - 1]);
        if !rule.is_published() {
            let radius = |k: usize| {
                probes.iter().map(|points| (points[k] - rings[k].centre).xy().norm()).sum::<f64>()
                    / probes.len() as f64
            };
            let points: Vec<Vec3> =
                (0..rings.len()).map(|k| Vec3::new(radius(k), 0.0, rings[k].centre.z)).collect();
            let mean = Profile::new(&points, creases);
            are_curves = (0..rings.len() - 1).map(|span| mean.is_a_belly(span)).collect();
            (profile, creases) = (mean.arcs(rule), mean.corners);
        }
        let mut all = Self { rule, profile, straight, tensions: Vec::new(), creases };
        if !rule.is_published() {
            let slack = parallel::map(probes.len(), |k| {
                all.through(&probes[k], TAU * (k + 1) as f64 / probes.len() as f64)
            });
            let needed = tensions(&slack, &rings.iter().map(|ring| ring.centre).collect::<Vec<_>>());
            all.tensions = needed
                .into_iter()
                .zip(are_curves)
                .map(|(own, is_curve)| if is_curve { 1.0 } else { own })
                .collect();
        }
        all
    }

    pub fn through(&self, points: &[Vec3], u: f64) -> Contour {
        let (mut arcs, outward) = (Vec::with_capacity(points.len()), heading(u));
        for_each_run(points, false, &self.creases, |start, run| {
            let own = start..start + run.points.len();
            arcs.extend(match self.rule {
                Rule::Published { divisor } => published::arcs(run, Rule::divisor(divisor, false)),
                Rule::Fair | Rule::Smooth => {
                    let turned = self.profile[start..own.end - 1]
                        .iter()
                        .map(|arc| arc.map(|point| (outward * point.x).push(point.z)));
                    carrying(turned.collect(), run.points, &self.straight[own])
                }
            });
        });
        for (arc, &share) in arcs.iter_mut().zip(&self.tensions).filter(|own| *own.1 < 1.0) {
            let [start, first, second, end] = arc.points;
            arc.points = [start, start.lerp(&first, share), end.lerp(&second, share), end];
        }
        Contour::from_arcs(arcs, false)
    }
}

/// `arcs` moved to pass through `points` by a cubic spline with parabolic ends, which stays straight
/// where `straight` says.
fn carrying(mut arcs: Vec<Bezier>, points: &[Vec3], straight: &[bool]) -> Vec<Bezier> {
    let last = arcs.len();
    let offset = |k: usize| points[k] - if k < last { arcs[k].points[0] } else { arcs[last - 1].points[3] };
    let spans: Vec<f64> = arcs.iter().map(|arc| (arc.points[3] - arc.points[0]).norm()).collect();
    let chords: Vec<Vec3> = (0..last).map(|k| (offset(k + 1) - offset(k)) / spans[k]).collect();
    // The tridiagonal equations for the slopes, eliminated downward as they are formed (Thomas's algorithm).
    let mut rows: Vec<(f64, Vec3)> = Vec::with_capacity(last + 1);
    for k in 0..=last {
        let (below, above, right) = match k {
            _ if k < last && (straight[k] || straight[k + 1] || last == 1) => (0.0, 0.0, chords[k]),
            _ if k > 0 && (straight[k - 1] || last == 1) => (0.0, 0.0, chords[k - 1]),
            0 => (0.0, 1.0, chords[0] * 2.0),
            _ if k == last => (1.0, 0.0, chords[k - 1] * 2.0),
            _ => {
                let [below, above] =
                    [spans[k], spans[k - 1]].map(|span| span / (2.0 * (spans[k - 1] + spans[k])));
                (below, above, (chords[k - 1] * below + chords[k] * above) * 3.0)
            }
        };
        let before = rows.last().copied().unwrap_or_default();
        let pivot = 1.0 - below * before.0;
        rows.push((above / pivot, (right - before.1 * below) / pivot));
    }
    for k in (0..last).rev() {
        let slope = rows[k].1 - rows[k + 1].1 * rows[k].0;
        let [start, first, second, end] = arcs[k].points;
        let moved = |point: Vec3, handle: Vec3, slope: Vec3| point + handle + slope * handle.norm();
        arcs[k].points = [
            points[k],
            moved(points[k], first - start, slope),
            moved(points[k + 1], second - end, -rows[k + 1].1),
            points[k + 1],
        ];
        rows[k].1 = slope;
    }
    arcs
}
