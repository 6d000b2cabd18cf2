//! Holds a smooth loft's tangents, so that no span passes beyond its two stations.
//!
//! Each span keeps within the box round them. Where one is the other turned in its plane, the box turns too.

use super::generators::{ALIKE, PARALLEL, Row};
use super::station::frame_across;
use crate::geometry::{Vec3, extremes, largest};
use nalgebra::{Unit, UnitQuaternion};

/// Of the change in a station's shape, by squares. A turn that leaves more unexplained is no twist, and
/// taking it for one would tip a flat bottom.
const UNEXPLAINED: f64 = 0.2;
/// Of a station's size. A turn that leaves less unexplained, with no change of scale, is a twist for certain.
const RIGID: f64 = 1e-3;

/// A station beside another, and how many steps from that one the handles towards it lie.
pub struct Neighbour<'a> {
    pub row: &'a Row,
    pub normal: Option<Vec3>,
    pub reach: f64,
    /// Whether it was given another twist.
    pub is_twisted: bool,
}

/// A station whose steps to its handles are to be held.
pub struct Held<'a> {
    pub row: &'a Row,
    pub normal: Option<Vec3>,
    /// How much of a station each column stands for. They add up to 1.
    pub weights: &'a [f64],
}

impl Held<'_> {
    pub fn hold_back(&self, steps: &mut Row, neighbours: &[Neighbour]) {
        for neighbour in neighbours {
            match self.twist_to(neighbour) {
                Some((normal, angle)) => self.hold_turning(steps, neighbour, &normal, angle),
                None => self.hold_in_box(steps, neighbour, 0.0),
            }
        }
        // Stations that end in one point, as a plate's edges do at the stem, have only that point between them.
        for end in [0, steps.len() - 1] {
            if neighbours.iter().any(|neighbour| neighbour.row[end] == self.row[end]) {
                steps[end] = Vec3::zeros();
            }
        }
    }

    fn centre(&self, row: &Row) -> Vec3 {
        row[0] + row.iter().zip(self.weights).map(|(point, weight)| (point - row[0]) * *weight).sum::<Vec3>()
    }

    fn spokes(&self, row: &Row) -> Row {
        let centre = self.centre(row);
        row.iter().map(|point| point - centre).collect()
    }

    fn inner(&self, first: &Row, second: &Row) -> f64 {
        first.iter().zip(second).zip(self.weights).map(|((a, b), weight)| a.dot(b) * weight).sum()
    }

    /// The normal, and the angle about it, of a turn that nearly gives a neighbour's shape (Procrustes' fit).
    fn twist_to(&self, neighbour: &Neighbour) -> Option<(Vec3, f64)> {
        let normal = self.normal?;
        let level = UnitQuaternion::rotation_between(&neighbour.normal?, &normal).unwrap_or_default();
        let (own, other) = (self.spokes(self.row), self.spokes(neighbour.row));
        let other: Row = other.iter().map(|spoke| level * spoke).collect();
        let across: Row = own.iter().map(|spoke| normal.cross(spoke)).collect();
        let (cos, sin) = (self.inner(&own, &other), self.inner(&across, &other));
        let [squares, others] = [&own, &other].map(|spokes| self.inner(spokes, spokes));
        let change = squares * others - cos * cos;
        let is_rigid = squares + others - 2.0 * cos.hypot(sin) < RIGID * RIGID * squares;
        let is_meant =
            neighbour.is_twisted || is_rigid || !self.keeps_a_level(neighbour, &normal, squares.sqrt());
        (is_meant && sin.abs() > ALIKE * cos.abs() && sin * sin > (1.0 - UNEXPLAINED) * change)
            .then(|| (normal, sin.atan2(cos)))
    }

    /// Whether an edge or an extreme has the same height or breadth in both, as a hull's keel or waterline does
    /// while its frames lean ever more.
    fn keeps_a_level(&self, neighbour: &Neighbour, normal: &Vec3, size: f64) -> bool {
        frame_across(normal).iter().any(|axis| {
            let [own, other] = [self.row, neighbour.row].map(|row| {
                let places = along(row, axis);
                let is_open = row[0] != row[row.len() - 1];
                let ends = [places[0], places[row.len() - 1]];
                let range = extremes(places);
                [range, if is_open { ends } else { range }]
            });
            own.as_flattened()
                .iter()
                .zip(other.as_flattened())
                .any(|(a, b)| (a - b).abs() < ALIKE * ALIKE * size)
        })
    }

    /// Holds the steps' turn within the `angle`, and the rest of them within the box of the untwisted span.
    fn hold_turning(&self, steps: &mut Row, neighbour: &Neighbour, normal: &Vec3, angle: f64) {
        let across: Row = self.spokes(self.row).iter().map(|spoke| normal.cross(spoke)).collect();
        let rate = self.inner(steps, &across) / self.inner(&across, &across);
        let turn = |steps: &mut Row, rate: f64| {
            steps.iter_mut().zip(&across).for_each(|(step, own)| *step += own * rate);
        };
        let (centre, axis) = (self.centre(neighbour.row), neighbour.normal.unwrap_or(*normal));
        let back = UnitQuaternion::from_axis_angle(&Unit::new_normalize(axis), -angle);
        let untwisted: Row = neighbour.row.iter().map(|point| centre + back * (point - centre)).collect();
        // About a pivot elsewhere the centre swings on an arc, whose handles lie up to so far beyond its ends.
        let swing = (centre - self.centre(self.row)).cross(normal).norm();
        let slack = swing.min(largest(across.iter().map(Vec3::norm)) * angle.abs()) * angle.abs() / 4.0;
        turn(steps, -rate);
        self.hold_in_box(steps, &Neighbour { row: &untwisted, ..*neighbour }, slack);
        turn(steps, (rate * neighbour.reach).clamp(angle.min(0.0), angle.max(0.0)) / neighbour.reach);
    }

    fn hold_in_box(&self, steps: &mut Row, neighbour: &Neighbour, slack: f64) {
        let axes = match (self.normal.or(neighbour.normal), neighbour.normal.or(self.normal)) {
            (Some(own), Some(other)) if own.cross(&other).norm() >= PARALLEL => {
                vec![(own.cross(&other).normalize(), slack)]
            }
            (Some(own), _) => {
                frame_across(&own).map(|axis| (axis, slack)).into_iter().chain([(own, 0.0)]).collect()
            }
            _ => [Vec3::x(), Vec3::y(), Vec3::z()].map(|axis| (axis, 0.0)).into(),
        };
        for (axis, slack) in axes {
            hold_along(steps, self.row, &axis, neighbour, slack);
        }
    }
}

fn along(row: &Row, axis: &Vec3) -> Vec<f64> {
    row.iter().map(|point| point.dot(axis)).collect()
}

/// The two extremes along an axis are held as in a monotone cubic (Fritsch and Carlson, 1980), and all between
/// follow in proportion. Holding each column by itself would ripple a blade.
fn hold_along(steps: &mut Row, row: &Row, axis: &Vec3, neighbour: &Neighbour, slack: f64) {
    let (places, reach) = (along(row, axis), neighbour.reach);
    let (own, other) = (extremes(places.iter().copied()), extremes(along(neighbour.row, axis)));
    let mut rates = along(steps, axis);
    let held = |rate: f64, from: f64, [a, b]: [f64; 2]| {
        ((from + rate * reach).clamp(a.min(b) - slack, a.max(b) + slack) - from) / reach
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
