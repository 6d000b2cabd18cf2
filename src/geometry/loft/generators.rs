//! The way from station to station: the papers' moving simplex.
//!
//! All the control points of a station are taken as one point with very many coordinates, and a contour is
//! laid through those. A station that swings about an axis, or swells as a sphere does, moves on a circle
//! there, so both come out round. Its tangents are then held so that no span passes beyond its two stations.

use super::hold::{Held, Neighbour};
use super::station::Station;
use crate::geometry::contour::{Contour, Rule};
use crate::geometry::error::Result;
use crate::geometry::{Vec3, largest};
use nalgebra::DVector;

/// In radians. Planes that differ by less are parallel.
pub const PARALLEL: f64 = 0.02;
/// Of a span's length. Two stations that differ by less are alike, and the span between them is a prism.
pub const ALIKE: f64 = 1e-4;

/// All the control points of a station, or a step for each.
pub type Row = Vec<Vec3>;

pub struct Generators {
    /// For each span, its stations with two rows of handles between them: a Bezier arc for each column.
    pub spans: Vec<[Row; 4]>,
    /// For each station, how many times as long the handles after it are as those before. `None` where the
    /// two are not in line, and at the ends.
    pub ratios: Vec<Option<f64>>,
    /// The stations at which the skin may kink, ascending.
    pub creases: Vec<usize>,
}

fn blend(from: &Row, to: &Row, share: f64) -> Row {
    from.iter().zip(to).map(|(a, b)| a + (b - a) * share).collect()
}

fn straight(from: &Row, to: &Row) -> [Row; 4] {
    [from.clone(), blend(from, to, 1.0 / 3.0), blend(to, from, 1.0 / 3.0), to.clone()]
}

impl Generators {
    pub fn straight(rows: &[Row]) -> Self {
        Self {
            spans: rows.windows(2).map(|pair| straight(&pair[0], &pair[1])).collect(),
            ratios: vec![None; rows.len()],
            creases: Vec::new(),
        }
    }

    /// `weights` say how much of a station each column stands for, in the `rows` of the `stations`.
    pub fn smooth(
        rows: &[Row],
        weights: &[f64],
        stations: &[Station],
        rule: Rule,
        corners: &[usize],
    ) -> Result<Self> {
        let normals: Vec<Option<Vec3>> = stations.iter().map(|station| station.normal).collect();
        let roots: Vec<f64> = weights.iter().map(|weight| weight.sqrt()).collect();
        let point = |row: &Row| {
            let scaled =
                row.iter().zip(&rows[0]).zip(&roots).map(|((point, origin), root)| (point - origin) * *root);
            DVector::from_iterator(3 * row.len(), scaled.flat_map(<[f64; 3]>::from))
        };
        let points: Vec<DVector<f64>> = rows.iter().map(point).collect();
        let creases = Contour::through(&points, false, corners, Rule::Fair)?.corners;
        let prisms: Vec<Option<Vec3>> = rows.windows(2).map(|pair| prism(&pair[0], &pair[1])).collect();
        // A prism is straight whatever follows it, so it has no say in the curve beyond.
        let is_square = |span: usize| {
            prisms[span].zip(normals[span]).is_some_and(|(way, normal)| way.cross(&normal).norm() < PARALLEL)
        };
        let mut parted: Vec<usize> =
            (1..rows.len() - 1).filter(|&k| is_square(k - 1) != is_square(k)).collect();
        parted.extend(&creases);
        let contour = Contour::through(&points, false, &parted, rule)?;
        let handle = |span: usize, end: usize| -> Row {
            let points = &contour.arcs[span].points;
            let step = &points[1 + end] - &points[3 * end];
            step.as_slice()
                .chunks(3)
                .zip(&roots)
                .map(|(own, root)| Vec3::from_column_slice(own) / *root)
                .collect()
        };
        let mut all = Self::straight(rows);
        let last = rows.len() - 1;
        for k in 0..=last {
            let sides: Vec<(usize, usize)> =
                [(k > 0).then(|| (k - 1, 1)), (k < last).then_some((k, 0))].into_iter().flatten().collect();
            let is_whole = sides.len() == 2 && !contour.corners.contains(&k);
            for together in sides.chunks(if is_whole { 2 } else { 1 }) {
                let length = |&(span, end): &(usize, usize)| {
                    (&contour.arcs[span].points[1 + end] - &contour.arcs[span].points[3 * end]).norm()
                };
                let (span, end) = together[together.len() - 1];
                let mut steps = handle(span, end);
                let prism = sides.iter().filter(|side| is_square(side.0)).find_map(|side| prisms[side.0]);
                if let Some(way) = prism.filter(|_| !creases.contains(&k)) {
                    steps.iter_mut().for_each(|step| *step = way * way.dot(step));
                }
                let reach = |side: &(usize, usize)| {
                    if *side == (span, end) { 1.0 } else { -length(side) / length(&(span, end)) }
                };
                let neighbours: Vec<Neighbour> = together
                    .iter()
                    .map(|side| {
                        let other = side.0 + 1 - side.1;
                        let is_twisted = stations[other].twist != stations[k].twist;
                        Neighbour {
                            row: &rows[other],
                            normal: normals[other],
                            reach: reach(side),
                            is_twisted,
                        }
                    })
                    .collect();
                Held { row: &rows[k], normal: normals[k], weights }.hold_back(&mut steps, &neighbours);
                for side in together.iter().filter(|side| !is_square(side.0)) {
                    all.spans[side.0][1 + side.1] =
                        rows[k].iter().zip(&steps).map(|(point, step)| point + step * reach(side)).collect();
                }
                let is_in_line = is_whole && !together.iter().any(|side| is_square(side.0));
                all.ratios[k] = is_in_line.then(|| -1.0 / reach(&together[0]));
            }
        }
        all.creases = creases;
        Ok(all)
    }
}

/// The direction in which one station is just moved to the next, if it is.
fn prism(from: &Row, to: &Row) -> Option<Vec3> {
    let way = to.iter().zip(from).map(|(b, a)| b - a).sum::<Vec3>() / from.len() as f64;
    let size = largest(from.iter().map(|point| (point - from[0]).norm())).min(way.norm());
    to.iter().zip(from).all(|(b, a)| (b - a - way).norm() < ALIKE * size).then(|| way.normalize())
}
