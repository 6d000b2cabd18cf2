//! Lays panels on the roll by their true outlines, turned 0 or 180 degrees and never mirrored.

mod profile;
mod search;

use super::panel::Panel;
use crate::geometry::{Vec2, largest};
use profile::{NoFit, Profile};
use rayon::prelude::*;
use search::Problem;

/// The tables grow with the square of the count, so more panels than this are nested a batch at a time.
const BATCH: usize = 48;

/// Moves each panel to its place, and returns the length of roll that they take.
pub fn nest(panels: &mut [&mut Panel], width: f64, gap: f64) -> f64 {
    let mut start = 0.0;
    let batch = panels.len().div_ceil(panels.len().div_ceil(BATCH));
    for panels in panels.chunks_mut(batch) {
        panels.sort_by(|a, b| b.bounds().size().y.total_cmp(&a.bounds().size().y));
        let (problem, pitch) = pose(panels, width, gap);
        let moves = (400 * panels.len() * panels.len()).min(40_000);
        let markers: Vec<_> = [1, 2].into_par_iter().map(|seed| problem.solve(seed, moves)).collect();
        let best = markers.into_iter().min_by_key(|spots| problem.length_of(spots)).unwrap_or_default();
        let first = best.iter().map(|spot| spot.x).min().unwrap_or(0);
        for (panel, spot) in panels.iter_mut().zip(best) {
            let y = (f64::from(spot.y) * pitch).min(width - panel.bounds().size().y).max(0.0);
            panel.place(spot.turned, Vec2::new(start + f64::from(spot.x - first) * pitch, y));
        }
        start = largest(panels.iter().map(|panel| panel.bounds().max.x)) + gap;
    }
    start - gap
}

/// The problem in slices, and the width of a slice.
fn pose(panels: &[&mut Panel], width: f64, gap: f64) -> (Problem, f64) {
    let slices = (24_000 / panels.len()).clamp(400, 1000) as f64;
    let pitch = (largest(panels.iter().map(|panel| panel.bounds().size().x)) + gap) / (slices - 1e-3);
    let mut profiles: Vec<Profile> = Vec::new();
    let mut number = |panel: &Panel, turned: bool| {
        let own = Profile::new(&panel.cut[0], turned, pitch, gap / 2.0);
        profiles.iter_mut().position(|known| known.absorbs(&own, 0.05)).unwrap_or_else(|| {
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
        no_fit: profiles
            .par_iter()
            .map(|fixed| profiles.iter().map(|moving| NoFit::new(fixed, moving)).collect())
            .collect(),
        shapes,
    };
    (problem, pitch)
}
