//! The cut line of a panel with hems or pockets. Each is the mirror image of the cloth that it is folded onto,
//! as if the panel were folded first and cut afterwards.
//!
//! Pockets and the longer hems are turned last, so a shorter hem takes in their allowances too.

use super::allowance::cut_lines;
use super::border::{self, Beyond, Border, moved_left, turn};
use super::settings::Finish;
use crate::geometry::polyline::thinned_loop;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, distance_to_segment, nearest_on_segment, polygon, spaced};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use std::f64::consts::PI;

/// Of a hem's width. It laps its panel by so much, so that the two unite; and the line is thinned to twice that.
const OVERLAP: f64 = 1e-4;
/// In radians. At a gentler corner two hems meet in a mitre, and a hem ends square beside anything else.
const LEAST_TURN_OF_HEMS: f64 = PI / 3.0;
const LEAST_TURN: f64 = PI / 6.0;
/// In allowances: the farthest that a hem runs on past its corner.
const LONGEST_EAR: f64 = 3.0;
/// A line that crosses a hem is mirrored at so many points to its width, since the fold may be curved.
const STEPS_ACROSS: f64 = 6.0;

type Region = Vec<Vec<Vec2>>;

/// A border that is folded, between its two neighbours.
struct Fold<'a> {
    border: &'a Border,
    neighbours: [&'a Border; 2],
}

/// The outline, anticlockwise, then the cut-outs that are left.
pub fn cut_lines_of(loops: &[Vec<Border>]) -> Region {
    // A hem that goes right round has no ends, and is a plain allowance.
    let flat = |own: &Vec<Border>| {
        border::stations(
            own,
            |border| if border.is_folded() && own.len() > 1 { 0.0 } else { border.allowance },
        )
    };
    let bare = cut_lines(&loops.iter().map(flat).collect::<Vec<_>>());
    let mut folds: Vec<Fold> =
        loops.iter().filter(|own| own.len() > 1).flat_map(|own| Fold::all(own)).collect();
    let Some(narrowest) = folds.iter().map(|fold| fold.border.allowance).reduce(f64::min) else {
        return bare;
    };
    // Lengths are compared roughly, so that panels that are equal are folded alike.
    folds.sort_by_value(
        |fold| if fold.is_hem() { -(fold.border.length() / narrowest).round() } else { f64::MIN },
    );
    let mut region = bare.clone();
    for fold in folds {
        let flap = fold.flap(if fold.is_hem() { &region } else { &bare });
        let mut united = overlay(&region, &flap, OverlayRule::Union);
        united.sort_by_value(|own| -polygon::signed_area(&own[0]));
        region = united.into_iter().next().unwrap_or_default();
    }
    let lines = region.iter().map(|line| thinned_loop(line, 2.0 * OVERLAP * narrowest));
    lines.filter(|line| polygon::signed_area(line).abs() > OVERLAP * narrowest * narrowest).collect()
}

fn overlay(a: &Region, b: &Region, rule: OverlayRule) -> Vec<Region> {
    let [a, b]: [Vec<Vec<[f64; 2]>>; 2] =
        [a, b].map(|own| own.iter().map(|line| line.iter().map(|&point| point.into()).collect()).collect());
    let shapes = a.overlay(&b, rule, FillRule::NonZero).into_iter();
    shapes
        .map(|shape| shape.into_iter().map(|line| line.into_iter().map(Vec2::from).collect()).collect())
        .collect()
}

impl<'a> Fold<'a> {
    fn all(borders: &'a [Border]) -> impl Iterator<Item = Self> {
        let at = |k: usize| &borders[k % borders.len()];
        let folded = (0..borders.len()).filter(move |&k| at(k).is_folded());
        folded.map(move |k| Self { border: at(k), neighbours: [at(k + borders.len() - 1), at(k + 1)] })
    }

    fn is_hem(&self) -> bool {
        matches!(self.border.beyond, Beyond::Edge { finish: Finish::Hem, .. })
    }

    /// How far the fold may run on past its start (0) or its end (1).
    fn ear(&self, end: usize) -> f64 {
        let (width, other) = (self.border.allowance, self.neighbours[end]);
        let angle = turn(self.border.tangents()[end], other.tangents()[1 - end]) * [-1.0, 1.0][end];
        let least = if other.is_folded() { LEAST_TURN_OF_HEMS } else { LEAST_TURN };
        match other.beyond {
            Beyond::CutBack { .. } => 0.0,
            _ if angle >= least && (self.is_hem() || !other.is_folded()) => {
                LONGEST_EAR * (width + other.allowance)
            }
            _ => width * (angle / 2.0).tan().clamp(0.0, LONGEST_EAR),
        }
    }

    /// The mirror image of all the `cloth` that lies within the hem's width of the fold.
    fn flap(&self, cloth: &Region) -> Region {
        let (width, mut line) = (self.border.allowance, self.border.points.clone());
        let (ends, tangents) = ([line[0], line[line.len() - 1]], self.border.tangents());
        let ear = |end: usize| Some(self.ear(end)).filter(|own| *own > OVERLAP * width);
        line.splice(..0, ear(0).map(|own| ends[0] - tangents[0] * own));
        line.extend(ear(1).map(|own| ends[1] + tangents[1] * own));
        let inner = moved_left(&line, width * (1.0 + OVERLAP));
        let band = (1..line.len()).map(|k| vec![line[k - 1], line[k], inner[k], inner[k - 1]]).collect();
        // Past its ends the band may meet other parts of the panel, which the fold does not reach.
        let middles: Vec<Vec2> = self.border.points.windows(2).map(|own| (own[0] + own[1]) / 2.0).collect();
        let touches = |part: &Region| {
            polygon::sides(&part[0])
                .any(|(a, b)| middles.iter().any(|own| distance_to_segment(own, &a, &b) < OVERLAP * width))
        };
        let covered = overlay(cloth, &band, OverlayRule::Intersect).into_iter().filter(touches).flatten();
        covered.map(|outline| mirrored(&outline, &line, &inner, width)).collect()
    }
}

/// The unit normal to the left of the nearest side of a line, and the way from its nearest point to `point`.
fn foot(line: &[Vec2], point: Vec2) -> (Vec2, Vec2) {
    let off = |own: &[Vec2]| {
        (own[1] - own[0], point - own[0].lerp(&own[1], nearest_on_segment(&point, &own[0], &own[1])))
    };
    let nearest = line.windows(2).map(off).min_by(|a, b| a.1.norm_squared().total_cmp(&b.1.norm_squared()));
    nearest.map(|(along, off)| (Vec2::new(-along.y, along.x).normalize(), off)).unwrap_or_default()
}

/// With its sense kept. `inner` is the fold moved in by the hem's width: its mitres go to those of the raw edge.
fn mirrored(outline: &[Vec2], fold: &[Vec2], inner: &[Vec2], width: f64) -> Vec<Vec2> {
    let depths: Vec<(Vec2, f64)> =
        outline.iter().map(|&point| (point, foot(fold, point).1.norm() / width)).collect();
    let divided = polygon::sides(&depths).flat_map(|((a, from), (b, to))| {
        let runs_along = from.max(to) < OVERLAP || from.min(to) > 1.0;
        let count = if runs_along {
            1.0
        } else {
            (STEPS_ACROSS * (b - a).norm() / width).clamp(1.0, STEPS_ACROSS.powi(3))
        };
        spaced(0.0, 1.0, count as usize).skip(1).map(move |share| a.lerp(&b, share))
    });
    let mirror = |point: Vec2| {
        let (normal, off) = foot(fold, point);
        let mitre = inner.iter().position(|own| (own - point).norm() < OVERLAP * width);
        point - 2.0 * mitre.map_or(off, |k| point - fold[k]) + normal * OVERLAP * width
    };
    let mut image: Vec<Vec2> = divided.map(mirror).collect();
    image.reverse();
    image
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{extremes, heading};
    use crate::testing::{near, plan};

    fn finished(corners: &[Vec2], edges: [(Finish, f64); 4]) -> Vec<Vec2> {
        let border = |(index, ((a, b), (finish, allowance))): (usize, ((Vec2, Vec2), _))| Border {
            points: vec![a, b],
            beyond: Beyond::Edge { index, finish },
            allowance,
        };
        cut_lines_of(&[polygon::sides(corners).zip(edges).enumerate().map(border).collect()]).remove(0)
    }

    fn width_at(line: &[Vec2], y: f64) -> f64 {
        let [low, high] = extremes(line.iter().filter(|own| (own.y - y).abs() < 0.02).map(|own| own.x));
        high - low
    }

    #[test]
    fn the_raw_edge_of_a_hem_is_as_wide_as_the_cloth_that_it_lands_on() {
        let taper = plan([(200.0, 0.0), (600.0, 0.0), (800.0, 1000.0), (0.0, 1000.0)]);
        let sides = 100.0 * 1.04f64.sqrt();
        for side in [Finish::Raw, Finish::Hem] {
            let line = finished(&taper, [Finish::Hem, side, Finish::Hem, side].map(|own| (own, 50.0)));
            near(width_at(&line, -50.0), 420.0 + sides, 0.03);
            near(width_at(&line, 1050.0), 780.0 + sides, 0.03);
        }
    }

    #[test]
    fn a_hem_keeps_its_width_past_a_bend_in_its_edge() {
        let points = plan([(0.0, 0.0), (3000.0, 0.0), (6000.0, 900.0)]);
        let rest = Border {
            points: plan([(6000.0, 900.0), (0.0, 3000.0), (0.0, 0.0)]),
            beyond: Beyond::Nothing,
            allowance: 0.0,
        };
        let hem = Border { points, beyond: Beyond::Edge { index: 0, finish: Finish::Hem }, allowance: 50.0 };
        let line = cut_lines_of(&[vec![hem, rest]]).remove(0);
        let mitre = Vec2::new(3000.0 + 50.0 * (0.3f64.atan() / 2.0).tan(), -50.0);
        assert!(line.iter().any(|point| (point - mitre).norm() < 0.02), "{line:?}");
    }

    #[test]
    fn pockets_stop_at_each_other_so_that_both_stay_open() {
        let square = plan([(0.0, 0.0), (900.0, 0.0), (900.0, 600.0), (0.0, 600.0)]);
        near(
            polygon::signed_area(&finished(&square, [(Finish::Pocket, 50.0); 4])),
            900.0 * 600.0 + 3000.0 * 50.0,
            20.0,
        );
    }

    #[test]
    fn hems_meet_in_a_mitre_at_a_gentle_corner() {
        let corners: Vec<Vec2> = (0..8).map(|k| heading(f64::from(k) * PI / 4.0) * 1000.0).collect();
        let border = |(index, (a, b))| Border {
            points: vec![a, b],
            beyond: Beyond::Edge { index, finish: Finish::Hem },
            allowance: 50.0,
        };
        let line = cut_lines_of(&[polygon::sides(&corners).enumerate().map(border).collect()]).remove(0);
        near(
            polygon::signed_area(&line),
            8.0 * (PI / 8.0).tan() * (1000.0 * (PI / 8.0).cos() + 50.0).powi(2),
            60.0,
        );
    }
}
