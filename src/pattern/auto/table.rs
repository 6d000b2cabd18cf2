//! Cross seams, which part each panel that is longer than the cutting table into about equal lengths.

use super::on_whole;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, extremes, largest, spaced};
use crate::limits;
use crate::pattern::error::{PatternError, Result};
use crate::pattern::fit::Flat;
use crate::pattern::outline::Outline;
use crate::pattern::seams::trace::{Trace, Tracer};
use crate::pattern::seams::{Cut, Line, Path, Piece, Role};
use crate::pattern::settings::Settings;
use std::collections::HashSet;

/// Of the table. A cross seam moves by up to so much to meet the end of another, which spares a stub between
/// them; and by the lesser share even if the table has no room to spare.
const MOST_SNAP: f64 = 0.02;
const LEAST_SNAP: f64 = 5e-4;
/// Of the table: a vertex so near to a cross seam lies on it.
const ON_SEAM: f64 = 1e-6;
/// Of the table. Two ends that are nearer across the panel are on the same side of it.
const OPPOSITE: f64 = 0.04;

/// On the whole cloth, numbered from `first`. A neighbour of a piece that gets one waits for the next call, so that
/// its own can meet that.
pub fn cross_seams(
    cut: &Cut,
    flats: &[Flat],
    first: usize,
    settings: &Settings,
) -> Result<Vec<(Line, Path)>> {
    let (mut paths, mut met) = (Vec::new(), HashSet::new());
    for (piece, flat) in cut.pieces.iter().zip(flats) {
        if piece.sides.iter().any(|side| met.contains(&side.seam)) {
            continue;
        }
        for seam in across(piece, &flat.points, settings)? {
            let line = Line { number: first + paths.len(), role: Role::Plain };
            paths.extend(seam.iter().map(|path| (line, on_whole(piece, path))));
            met.extend(piece.sides.iter().map(|side| side.seam));
        }
        limits::PANELS.admit(paths.len() as f64).map_err(PatternError::TooManyPanels)?;
    }
    Ok(paths)
}

/// Each on the piece's own vertices, as it lies at `points`.
fn across(piece: &Piece, points: &[Vec2], settings: &Settings) -> Result<Vec<Vec<Path>>> {
    let Some(table) = settings.table_length else { return Ok(Vec::new()) };
    let (outline, allowance) = (Outline::of(piece, points, settings), settings.seam_allowance);
    let [low, high] = extremes(outline.cut.iter().map(|point| point.x));
    // A lap's upper side, and the ear of a hem, may stand out beyond that outline.
    let ears = settings.finishes.iter().chain([&settings.edges]).filter(|own| own.finish.is_folded());
    let spare = (allowance.over - allowance.under).abs() + largest(ears.map(|own| own.allowance));
    let room = table - spare - 2.0 * allowance.mean();
    if settings.fits_table(high - low + spare) || room <= 0.0 {
        return Ok(Vec::new());
    }
    let count = limits::PANELS.admit(((high - low) / room).ceil()).map_err(PatternError::TooManyPanels)?;
    let ([first, last], tracer) = (extremes(points.iter().map(|point| point.x)), Tracer::new(&piece.cloth)?);
    let longest = (last - first) / count as f64 + (first - low).max(high - last);
    let play = ((room - longest) / 2.0).clamp(LEAST_SNAP * table, MOST_SNAP * table);
    let ends =
        piece.sides.iter().flat_map(|side| [0, side.vertices.len() - 1].map(|k| points[side.vertices[k]]));
    let seam = |even: f64| {
        let (through, lean) =
            snapped(ends.clone().filter(|end| (end.x - even).abs() <= play).collect(), even, table);
        let height = |point: &Vec2| point.x - through.x - lean * (point.y - through.y);
        let heights =
            points.iter().map(height).map(|own| if own.abs() > ON_SEAM * table { own } else { 0.0 });
        tracer.zeros(&heights.collect::<Vec<_>>(), &|_| true).iter().map(Trace::path).collect()
    };
    Ok(spaced(first, last, count).take(count).skip(1).map(seam).collect())
}

/// A point of a seam near x = `even`, and its x for each y: through the nearest of some `ends` on each side.
fn snapped(mut ends: Vec<Vec2>, even: f64, table: f64) -> (Vec2, f64) {
    ends.sort_by_value(|end| (end.x - even).abs());
    let through = ends.first().copied().unwrap_or(Vec2::x() * even);
    let onward = ends.iter().map(|end| end - through).find(|own| own.y.abs() > OPPOSITE * table);
    (through, onward.map_or(0.0, |own| own.x / own.y))
}
