//! Splines: by their control points, or laid through their fit points as CAD programs lay them.

use super::curves::Drawn;
use super::tags::Fields;
use crate::geometry::contour::{Bezier, coincide};
use crate::geometry::{Vec3, spaced};
use nalgebra::Vector4;

/// The group codes of a spline's parts, which differ between an entity and the edge of a hatch.
pub struct Codes {
    pub degree: i32,
    pub weight: i32,
}

pub fn drawn(spline: Fields, codes: Codes, is_closed: bool) -> Option<Drawn> {
    let (knots, weights): (Vec<f64>, Vec<f64>) =
        (spline.numbers(40).collect(), spline.numbers(codes.weight).collect());
    let (controls, degree) = (spline.points(10), spline.number(codes.degree) as usize);
    if (1..=25).contains(&degree)
        && controls.len() > degree
        && knots.len() == controls.len() + degree + 1
        && knots.is_sorted()
    {
        return of_controls(&controls, &weights, &knots, degree);
    }
    through(spline.points(11), [12, 13].map(|code| spline.point(code).try_normalize(0.0)), is_closed)
}

fn of_controls(controls: &[Vec3], weights: &[f64], knots: &[f64], degree: usize) -> Option<Drawn> {
    let count = controls.len();
    let weighted = |k: usize| controls[k].push(1.0) * weights.get(k).copied().unwrap_or(1.0);
    // De Boor's algorithm, in homogeneous coordinates.
    let de_boor = |span: usize, t: f64| {
        let mut points: Vec<Vector4<f64>> = (span - degree..=span).map(weighted).collect();
        for (level, k) in (1..=degree).flat_map(|level| (level..=degree).rev().map(move |k| (level, k))) {
            let (from, to) = (knots[span - degree + k], knots[span + k + 1 - level]);
            points[k] = points[k - 1].lerp(&points[k], (t - from) / (to - from));
        }
        points[degree].xyz() / points[degree].w
    };
    // A plain cubic span is one arc exactly; any other is followed closely by many.
    let pieces = if degree <= 3 && weights.iter().all(|&weight| weight == 1.0) { 1 } else { 32 };
    let arcs = (degree..count).filter(|&span| knots[span] < knots[span + 1]).flat_map(|span| {
        let samples: Vec<Vec3> =
            spaced(knots[span], knots[span + 1], 3 * pieces).map(|t| de_boor(span, t)).collect();
        (0..pieces).map(move |k| {
            let [a, b, c, d] = [0, 1, 2, 3].map(|third| samples[3 * k + third]);
            Bezier::cubic([
                a,
                a + (b - a) * 3.0 - (c - a) * 1.5 + (d - a) / 3.0,
                d + (c - d) * 3.0 - (b - d) * 1.5 + (a - d) / 3.0,
                d,
            ])
        })
    });
    Drawn::of_arcs(arcs.collect(), false, true)
}

/// The cubic spline with chord lengths for its parameter. It is periodic if closed. An end has the unit
/// tangent given, or else no curvature.
fn through(mut points: Vec<Vec3>, tangents: [Option<Vec3>; 2], is_closed: bool) -> Option<Drawn> {
    /// The diagonal is twice the rest of its row, so each sweep at least halves the error.
    const SWEEPS: usize = 56;
    points.dedup_by(|a, b| coincide(a, b));
    let is_closed = is_closed && points.len() > 2;
    if is_closed && !coincide(&points[0], points.last()?) {
        points.push(points[0]);
    }
    let last = points.len().checked_sub(1).filter(|&last| last > 0)?;
    let lengths: Vec<f64> = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).collect();
    let chord = |k: usize| (points[k + 1] - points[k]) / lengths[k];
    let mut slopes = vec![Vec3::zeros(); last + 1];
    for k in (0..SWEEPS).flat_map(|_| 0..=last) {
        slopes[k] = match k {
            0 if !is_closed => tangents[0].unwrap_or((chord(0) * 3.0 - slopes[1]) / 2.0),
            _ if k == last && is_closed => slopes[0],
            _ if k == last => tangents[1].unwrap_or((chord(k - 1) * 3.0 - slopes[k - 1]) / 2.0),
            _ => {
                let before = (k + last - 1) % last;
                let (behind, ahead) = (lengths[before], lengths[k]);
                ((chord(before) * 3.0 - slopes[before]) * ahead + (chord(k) * 3.0 - slopes[k + 1]) * behind)
                    / (2.0 * (behind + ahead))
            }
        };
    }
    let arc = |k: usize| {
        let reach = lengths[k] / 3.0;
        Bezier::cubic([
            points[k],
            points[k] + slopes[k] * reach,
            points[k + 1] - slopes[k + 1] * reach,
            points[k + 1],
        ])
    };
    Drawn::of_arcs((0..last).map(arc).collect(), is_closed, true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near_point;

    #[test]
    fn curvature_runs_on_through_fit_points_and_dies_at_free_ends() {
        let points = [(0.0, 0.0), (10.0, 8.0), (20.0, -3.0), (35.0, 10.0), (40.0, 0.0)]
            .map(|(x, y)| Vec3::new(x, y, 0.0));
        for is_closed in [false, true] {
            let arcs = through(points.into(), [None; 2], is_closed).unwrap().arcs;
            for (k, arc) in arcs.iter().enumerate() {
                let before = if k > 0 || is_closed {
                    arcs[(k + arcs.len() - 1) % arcs.len()].curvature(1.0)
                } else {
                    Vec3::zeros()
                };
                near_point(arc.curvature(0.0), before.into(), 1e-12);
            }
        }
    }
}
