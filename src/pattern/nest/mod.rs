//! Lays panels on the roll by their true outlines, turned 0 or 180 degrees and never mirrored.
//!
//! This is the irregular strip packing problem. Outlines are cut into upright slices, a table for each pair
//! says where they collide, and a search after sparrow's shortens the marker. No panel is put into another's
//! hole, or into a hollow that opens along the roll.

mod profile;
mod search;

use super::panel::Panel;
use crate::geometry::bounds::Bounds;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, largest};
use crate::parallel;
use profile::{NoFit, Profile};
use search::Problem;

/// The search's budget, for each pair of panels and in all. The latter takes up to about a second.
const MOVES_PER_PAIR: usize = 400;
const MOST_MOVES: usize = 20_000;
/// Over the panels of a batch, since each table takes the square of its slices to make.
const SLICES_IN_ALL: usize = 24_000;
/// Along the longest panel, which then wastes from 0.25% to 0.1% of its length.
const LEAST_SLICES: usize = 400;
const MOST_SLICES: usize = 1000;
/// Of a slice, so that rounding does not give the longest panel one more.
const SLICE_SLACK: f64 = 1e-3;
/// In slices. Profiles that differ by less share their tables.
const SAME_PROFILE: f32 = 0.05;
/// The tables grow with the square of the count, so more panels than this are nested a batch at a time.
const BATCH: usize = 48;

/// What panels are laid on.
#[derive(Debug, Clone, Copy)]
pub struct Bed {
    /// Between the selvedges.
    pub width: f64,
    pub selvedge: f64,
    pub gap: f64,
    /// No panel lies across a whole multiple of this length.
    pub table: Option<f64>,
}

/// Moves each panel to its place, and returns the length that they take on each table; or on the roll, as one.
pub fn nest(panels: &mut [&mut Panel], bed: Bed) -> Vec<f64> {
    let length = lay(panels, bed);
    bed.table.map_or(vec![length], |table| close_up(panels, table, bed))
}

/// Returns the length of roll that they take.
fn lay(panels: &mut [&mut Panel], bed: Bed) -> f64 {
    let (Bed { width, selvedge, gap, table }, mut start) = (bed, 0.0);
    let batch = panels.len().div_ceil(panels.len().div_ceil(BATCH));
    for panels in panels.chunks_mut(batch) {
        panels.sort_by_value(|panel| -panel.bounds().size().y);
        let (problem, pitch) = pose(panels, bed);
        let moves = (MOVES_PER_PAIR * panels.len() * panels.len()).min(MOST_MOVES);
        let markers: Vec<_> = parallel::each(&[1, 2], |&seed| problem.solve(seed, moves));
        let best = markers.into_iter().min_by_key(|spots| problem.length_of(spots)).unwrap_or_default();
        let first = best.iter().map(|spot| spot.x).min().unwrap_or(0);
        let first = first - table.map_or(0, |_| first % problem.table);
        for (panel, spot) in panels.iter_mut().zip(best) {
            let y = (f64::from(spot.y) * pitch).min(width - panel.bounds().size().y).max(0.0);
            debug_assert!(spot.x >= first && spot.y >= 0.0);
            panel.place(spot.turned, Vec2::new(start + f64::from(spot.x - first) * pitch, selvedge + y));
        }
        start = largest(panels.iter().map(|panel| panel.bounds().max.x)) + gap;
        start = table.map_or(start, |table| (start / table - SLICE_SLACK.powi(3)).ceil() * table);
    }
    start - gap
}

fn bounds_of(panels: &[&mut Panel]) -> Bounds {
    panels.iter().fold(Bounds::EMPTY, |all, own| all.union(own.bounds()))
}

/// The search only shortens the last table, so the others are nested again, each on its own.
fn tighten(panels: &mut [&mut Panel], bed: Bed) {
    let outline = |panel: &&mut Panel| Panel { cut: panel.cut.clone(), ..Panel::default() };
    let mut trial: Vec<Panel> = panels.iter().map(outline).collect();
    let length = lay(&mut trial.iter_mut().collect::<Vec<_>>(), Bed { table: None, ..bed });
    if length < bounds_of(panels).size().x {
        for (panel, moved) in panels.iter_mut().zip(trial) {
            let step = |own: &Panel| own.cut[0][1] - own.cut[0][0];
            panel.place(step(panel).dot(&step(&moved)) < 0.0, moved.bounds().min.xy());
        }
    }
}

/// Packs what lies on each table against its start, and returns the lengths that they take.
fn close_up(panels: &mut [&mut Panel], table: f64, bed: Bed) -> Vec<f64> {
    let number = |panel: &Panel| (panel.bounds().centre().x / table) as usize;
    panels.sort_by_key(|panel| number(panel));
    let (mut lengths, mut clear) = (Vec::new(), 0.0f64);
    for panels in panels.chunk_by_mut(|a, b| number(a) == number(b)) {
        tighten(panels, bed);
        let (start, bounds) = (lengths.len() as f64 * table, bounds_of(panels));
        let shift = start.max(clear).min(start + table - bounds.size().x) - bounds.min.x;
        panels.iter_mut().for_each(|panel| panel.place(false, panel.bounds().min.xy() + Vec2::x() * shift));
        clear = bounds.max.x + shift + bed.gap;
        lengths.push(bounds.max.x + shift - start);
    }
    lengths
}

/// The problem in slices, and the width of a slice.
fn pose(panels: &[&mut Panel], Bed { width, gap, table, .. }: Bed) -> (Problem, f64) {
    let slices = (SLICES_IN_ALL / panels.len()).clamp(LEAST_SLICES, MOST_SLICES) as f64;
    let pitch = (largest(panels.iter().map(|panel| panel.bounds().size().x)) + gap) / (slices - SLICE_SLACK);
    // A table is a whole number of slices long.
    let (pitch, table) =
        table.map_or((pitch, i32::MAX), |own| (own / (own / pitch).ceil(), (own / pitch).ceil() as i32));
    let span = |panel: &&mut Panel| ((panel.bounds().size().x / pitch).ceil() as i32).min(table);
    let mut profiles: Vec<Profile> = Vec::new();
    let mut number = |panel: &Panel, turned: bool| {
        let own = Profile::new(&panel.cut[0], turned, pitch, gap / 2.0);
        profiles.iter_mut().position(|known| known.absorbs(&own, SAME_PROFILE)).unwrap_or_else(|| {
            profiles.push(own);
            profiles.len() - 1
        })
    };
    let shapes: Vec<[usize; 2]> =
        panels.iter().map(|panel| [false, true].map(|turned| number(panel, turned))).collect();
    let problem = Problem {
        lengths: shapes.iter().map(|shape| profiles[shape[0]].low.len() as i32).collect(),
        headroom: panels
            .iter()
            .map(|panel| ((width - panel.bounds().size().y) / pitch).max(0.0) as f32)
            .collect(),
        no_fit: parallel::each(&profiles, |fixed| {
            profiles.iter().map(|moving| NoFit::new(fixed, moving)).collect()
        }),
        shapes,
        spans: panels.iter().map(span).collect(),
        table,
    };
    (problem, pitch)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::random::SplitMix64;
    use crate::geometry::{distance_to_segment, heading, polygon};
    use crate::testing::{near, plan};

    fn nested(outlines: Vec<Vec<Vec2>>, width: f64, gap: f64) -> (Vec<Vec<Vec2>>, f64) {
        on_bed(outlines, Bed { width, selvedge: 0.0, gap, table: None })
    }

    fn on_bed(outlines: Vec<Vec<Vec2>>, bed: Bed) -> (Vec<Vec<Vec2>>, f64) {
        let panel = |outline: Vec<Vec2>| Panel { cut: vec![outline], ..Panel::default() };
        let mut panels: Vec<Panel> = outlines.into_iter().map(panel).collect();
        let length = nest(&mut panels.iter_mut().collect::<Vec<_>>(), bed).iter().sum();
        (panels.into_iter().map(|mut panel| panel.cut.remove(0)).collect(), length)
    }

    /// Negative if they overlap.
    fn distance(a: &[Vec2], b: &[Vec2]) -> f64 {
        let crosses = polygon::sides(a).any(|(p, q)| {
            polygon::sides(b).any(|(r, s)| {
                polygon::line_crossing(p, q, r, s)
                    .is_some_and(|(t, u)| t.min(u) > 1e-6 && t.max(u) < 1.0 - 1e-6)
            })
        });
        if crosses || polygon::contains(a, polygon::centroid(b)) || polygon::contains(b, polygon::centroid(a))
        {
            return -1.0;
        }
        let one_way = |a: &[Vec2], b: &[Vec2]| {
            a.iter()
                .flat_map(|point| polygon::sides(b).map(|(p, q)| distance_to_segment(point, &p, &q)))
                .fold(f64::INFINITY, f64::min)
        };
        one_way(a, b).min(one_way(b, a))
    }

    #[test]
    fn panels_keep_their_gap_their_shape_and_the_roll() {
        for (seed, gap) in [(1, 0.0), (2, 0.03), (3, 0.1)] {
            let mut random = SplitMix64::new(seed);
            let star = |_| {
                (0..7)
                    .map(|k| {
                        heading(f64::from(k) * 0.9).component_mul(&Vec2::new(1.2, 0.5))
                            * (0.4 + 0.6 * random.uniform())
                    })
                    .collect()
            };
            let given: Vec<Vec<Vec2>> = (0..7).map(star).collect();
            let (placed, length) = nested(given.clone(), 1.7, gap);
            for (index, outline) in placed.iter().enumerate() {
                near(polygon::signed_area(outline), polygon::signed_area(&given[index]), 1e-12);
                near((outline[1] - outline[0]).perp(&(given[index][1] - given[index][0])), 0.0, 1e-12);
                assert!(
                    outline.iter().all(|point| point.min() >= 0.0
                        && point.x <= length + 1e-12
                        && point.y <= 1.7 + 1e-12)
                );
                assert!(
                    placed[..index].iter().all(|other| distance(outline, other) >= gap - 1e-6),
                    "seed {seed}"
                );
            }
        }
    }

    #[test]
    fn nothing_lies_across_a_selvedge_or_the_end_of_a_table() {
        let strip = |length: f64| plan([(0.0, 0.0), (length, 0.0), (length, 0.9), (0.0, 0.9)]);
        let bed = Bed { width: 1.0, selvedge: 0.05, gap: 0.02, table: Some(5.0) };
        let (placed, length) = on_bed([3.0, 3.0, 5.0, 1.9, 1.9].map(strip).into(), bed);
        for (index, outline) in placed.iter().enumerate() {
            let bounds = Bounds::of_plan(outline.iter().copied()).grown(-1e-9);
            assert!(bounds.min.y > 0.05 && bounds.max.y < 1.05);
            assert_eq!((bounds.min.x / 5.0).floor(), (bounds.max.x / 5.0).floor());
            assert!(placed[..index].iter().all(|other| distance(outline, other) >= 0.0));
        }
        near(length, 14.84, 0.17);
    }

    #[test]
    fn wedges_are_turned_to_fill_the_roll() {
        let wedge = plan([(0.0, 0.0), (3.0, 0.0), (0.0, 1.0)]);
        near(nested(vec![wedge; 4], 1.0, 0.0).1, 6.01, 0.02);
    }
}
