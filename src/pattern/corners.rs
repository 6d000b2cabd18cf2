//! A corner on the flat cloth: where it lies on each panel near it, its cut-back and its patch.
//!
//! Both are arcs about the corner, so they run on across any seam. The panels are laid together along their
//! seams to find them.

use super::border::{self, Beyond, Border, turn, turned};
use super::fit::Flat;
use super::rim::{Rim, Step};
use super::seams::Cut;
use crate::geometry::{Vec2, distance_to_segment, spaced};
use std::f64::consts::TAU;

/// In radians. The chords of an arc of 400 mm then keep within 0.05 mm of it.
const ARC_STEP: f64 = 0.03;
/// Of the reach. Laid together by two ways round, a panel's corners fall within this, and count as one.
const SAME_SEAT: f64 = 0.5;
/// More panels than this never meet at one corner.
const MOST_SEATS: usize = 200;

/// A corner as one panel has it.
#[derive(Clone, Copy)]
pub struct Seat {
    pub piece: usize,
    pub at: Vec2,
    /// In radians: what lays the panel against the first.
    angle: f64,
}

impl Seat {
    /// A point of its panel as it lies against the first, from the corner.
    fn laid(&self, point: Vec2) -> Vec2 {
        turned(point - self.at, self.angle)
    }
}

/// On each panel that comes within `reach` of the corner at which `first` starts.
pub fn seats(cut: &Cut, flats: &[Flat], first: &Step, reach: f64) -> Vec<Seat> {
    let mut seats =
        vec![Seat { piece: first.piece, at: flats[first.piece].points[first.side.0], angle: 0.0 }];
    for next in 0..MOST_SEATS {
        let Some(&seat) = seats.get(next) else { break };
        for side in &cut.pieces[seat.piece].sides {
            let own: Vec<Vec2> =
                side.vertices.iter().map(|&vertex| flats[seat.piece].points[vertex]).collect();
            let near =
                (1..own.len()).filter(|&k| distance_to_segment(&seat.at, &own[k - 1], &own[k]) <= reach);
            let near: Vec<usize> = near.flat_map(|k| [k - 1, k]).collect();
            let by_distance = |from: Vec2| {
                let own = &own;
                move |a: &&usize, b: &&usize| (own[**a] - from).norm().total_cmp(&(own[**b] - from).norm())
            };
            let Some(&base) = near.iter().min_by(by_distance(seat.at)) else { continue };
            let far = *near.iter().max_by(by_distance(own[base])).unwrap_or(&base);
            let mut sides = cut
                .pieces
                .iter()
                .enumerate()
                .flat_map(|(index, own)| own.sides.iter().map(move |own| (index, own)));
            let Some((piece, twin)) = sides.find(|own| own.1.seam == side.seam && own.1.left != side.left)
            else {
                continue;
            };
            let [from, to] = [base, far].map(|k| flats[piece].points[twin.vertices[k]]);
            let angle = turn(to - from, own[far] - own[base]);
            let at = from + turned(seat.at - own[base], -angle);
            if seats.iter().all(|known| known.piece != piece || (known.at - at).norm() > SAME_SEAT * reach) {
                seats.push(Seat { piece, at, angle: seat.angle + angle });
            }
        }
    }
    seats
}

/// From a point about a centre, through `sweep` radians anticlockwise.
pub fn arc(centre: Vec2, from: Vec2, sweep: f64) -> Vec<Vec2> {
    let count = (sweep.abs() / ARC_STEP).ceil().max(1.0) as usize;
    spaced(0.0, sweep, count).map(|angle| centre + turned(from - centre, angle)).collect()
}

/// The stretches of a line that lie outside a circle, or else inside it.
fn clipped(line: &[Vec2], centre: Vec2, radius: f64, outside: bool) -> Vec<Vec<Vec2>> {
    let crossings = |a: Vec2, b: Vec2| {
        let (along, from) = (b - a, a - centre);
        let middle = -from.dot(&along) / along.norm_squared();
        let half = ((radius * radius - (from + along * middle).norm_squared()) / along.norm_squared()).sqrt();
        vec![middle - half, middle + half]
    };
    border::stretches(line, crossings, |point| ((point - centre).norm() > radius) == outside)
}

/// A loop without what lies within `radius` of a corner; empty if nothing is left.
pub fn cut_back(borders: &[Border], corner: Vec2, radius: f64) -> Vec<Border> {
    let parts = |own: &Border| {
        clipped(&own.points, corner, radius, true)
            .into_iter()
            .map(|points| Border { points, ..*own })
            .collect::<Vec<_>>()
    };
    let (kept, mut all): (Vec<Border>, Vec<Border>) = (borders.iter().flat_map(parts).collect(), Vec::new());
    for (border, next) in kept.iter().zip(kept.iter().cycle().skip(1)) {
        let (from, to) = (border.points[border.points.len() - 1], next.points[0]);
        all.push(border.clone());
        if from != to {
            let mut points = arc(corner, from, -turn(to - corner, from - corner).rem_euclid(TAU));
            points.pop();
            points.push(to);
            points[0] = from;
            all.push(Border { points, beyond: Beyond::CutBack { radius }, allowance: 0.0 });
        }
    }
    all
}

/// The cloth within `radius` of corner number `index`, which lies at the origin. `None` if that reaches across
/// to another edge, or to another shape.
pub fn patch(rim: &Rim, index: usize, seats: &[Seat], flats: &[Flat], radius: f64) -> Option<Vec<Border>> {
    let (trail, start) = (&rim.trails[rim.corners[index].1], rim.corners[index].2);
    let count = trail.steps.len();
    let laid = |step: &Step, vertex: usize| {
        let (piece, point) = (step.piece, flats[step.piece].points[vertex]);
        let own = seats.iter().filter(move |seat| seat.piece == piece).map(move |seat| seat.laid(point));
        own.min_by(|a, b| a.norm().total_cmp(&b.norm()))
    };
    let mut inside = 0;
    let mut walk = |is_onward: bool| {
        let mut line = vec![Vec2::zeros()];
        for k in 0..if trail.is_closed {
            count
        } else if is_onward {
            count - start
        } else {
            start
        } {
            let step = &trail.steps[if is_onward { start + k } else { start + count - 1 - k } % count];
            line.push(laid(step, if is_onward { step.side.1 } else { step.side.0 })?);
            if line[k + 1].norm() >= radius {
                inside += k;
                return clipped(&line, Vec2::zeros(), radius, false).into_iter().next();
            }
        }
        None
    };
    let (onward, mut back) = (walk(true)?, walk(false)?);
    let all = rim.trails.iter().flat_map(|trail| &trail.steps).filter_map(|step| laid(step, step.side.0));
    if all.filter(|point| point.norm() < radius).count() > inside + 1 {
        return None;
    }
    back.reverse();
    let from = onward[onward.len() - 1];
    let mut across = arc(Vec2::zeros(), from, turn(from, back[0]).rem_euclid(TAU));
    across.pop();
    across.push(back[0]);
    Some(
        [onward, across, back]
            .map(|points| Border { points, beyond: Beyond::Nothing, allowance: 0.0 })
            .into(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::polygon;
    use crate::testing::{near, plan};

    #[test]
    fn a_cut_back_takes_a_sector_off_a_corner_and_a_bite_out_of_a_side_near_one() {
        let corners = plan([(0.0, 0.0), (4.0, 0.0), (4.0, 3.0), (0.0, 3.0)]);
        let side = |(a, b)| Border { points: vec![a, b], beyond: Beyond::Nothing, allowance: 0.0 };
        let borders: Vec<Border> = polygon::sides(&corners).map(side).collect();
        let left =
            |at: Vec2, radius| polygon::signed_area(&border::sew_line(&cut_back(&borders, at, radius)));
        near(left(Vec2::zeros(), 1.0), 12.0 - TAU / 8.0, 2e-4);
        near(left(Vec2::new(2.0, -0.5), 1.0), 12.0 - (TAU / 6.0 - 0.75f64.sqrt() / 2.0), 2e-4);
        assert!(cut_back(&borders, Vec2::zeros(), 6.0).is_empty());
    }
}
