//! The way from station to station: the papers' moving simplex.
//!
//! All the control points of a station are taken as one point with very many coordinates, and a contour is
//! laid through those. A station that swings about an axis, or swells as a sphere does, moves on a circle
//! there, so both come out round. Its tangents are then held so that no span passes beyond its two stations.

use super::station::frame_across;
use crate::geometry::contour::{Contour, Rule};
use crate::geometry::error::Result;
use crate::geometry::{Vec3, largest};
use nalgebra::DVector;

/// In radians. Planes that differ by less are parallel.
const PARALLEL: f64 = 0.02;
/// Of a span's length. Two stations that differ by less are alike, and the span between them is a prism.
const ALIKE: f64 = 1e-4;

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

    /// `weights` say how much of a station each column stands for, and `normals` are the stations' planes.
    pub fn smooth(
        rows: &[Row],
        weights: &[f64],
        normals: &[Option<Vec3>],
        rule: Rule,
        corners: &[usize],
    ) -> Result<Self> {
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
                        Neighbour { row: &rows[other], normal: normals[other], reach: reach(side) }
                    })
                    .collect();
                hold_back(&mut steps, &rows[k], normals[k], &neighbours);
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

/// A station beside another, and how many steps from that one the handles towards it lie.
struct Neighbour<'a> {
    row: &'a Row,
    normal: Option<Vec3>,
    reach: f64,
}

/// Shortens the `steps` from a station to its handles, so that they keep within the box round each span.
///
/// The two extremes along an axis are held as in a monotone cubic (Fritsch and Carlson, 1980), and all between
/// follow in proportion. Holding each column by itself would ripple a twisted blade.
fn hold_back(steps: &mut Row, row: &Row, normal: Option<Vec3>, neighbours: &[Neighbour]) {
    for neighbour in neighbours {
        let axes = match (normal.or(neighbour.normal), neighbour.normal.or(normal)) {
            (Some(own), Some(other)) if own.cross(&other).norm() >= PARALLEL => {
                vec![own.cross(&other).normalize()]
            }
            (Some(own), _) => [frame_across(&own).as_slice(), &[own]].concat(),
            _ => vec![Vec3::x(), Vec3::y(), Vec3::z()],
        };
        for axis in axes {
            hold_along(steps, row, &axis, neighbour);
        }
    }
}

fn hold_along(steps: &mut Row, row: &Row, axis: &Vec3, neighbour: &Neighbour) {
    let along = |row: &Row| -> Vec<f64> { row.iter().map(|point| point.dot(axis)).collect() };
    let range = |values: &[f64]| [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
    let (places, reach) = (along(row), neighbour.reach);
    let (own, other) = (range(&places), range(&along(neighbour.row)));
    let mut rates = along(steps);
    let held = |rate: f64, from: f64, [a, b]: [f64; 2]| {
        ((from + rate * reach).clamp(a.min(b), a.max(b)) - from) / reach
    };
    let width = own[1] - own[0];
    if width > ALIKE * (other[1] - own[0]).abs().max((other[0] - own[1]).abs()) {
        let changes = [0, 1].map(|end| {
            // All the columns of a flat side are at its extreme.
            let at_end: Vec<f64> = (0..places.len())
                .filter(|&k| (places[k] - own[end]).abs() <= ALIKE * ALIKE * width)
                .map(|k| rates[k])
                .collect();
            let rate = at_end.iter().sum::<f64>() / at_end.len() as f64;
            held(rate, own[end], [own[end], other[end]]) - rate
        });
        for (rate, place) in rates.iter_mut().zip(&places) {
            *rate += changes[0] + (changes[1] - changes[0]) * (place - own[0]) / width;
        }
    }
    let both = [own[0].min(other[0]), own[1].max(other[1])];
    for ((step, rate), &place) in steps.iter_mut().zip(rates).zip(&places) {
        let change = held(rate, place, both) - step.dot(axis);
        if change.abs() > 8.0 * f64::EPSILON * place.abs() {
            *step += axis * change;
        }
    }
}
