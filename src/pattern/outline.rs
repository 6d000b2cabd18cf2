//! A flat piece's sew lines with their allowances, and how wide it lies on the roll.

use super::allowance::{Station, cut_lines};
use super::seams::Piece;
use super::seams::cloth::line_at;
use super::settings::Settings;
use crate::geometry::bounds::Bounds;
use crate::geometry::polyline::simplified;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, polygon};

/// Outlines are thinned to so many mm, far below a cutter's step; for a small model, to this share of its
/// size.
const LINE_TOLERANCE: f64 = 0.002;
pub const LINE_SHARE: f64 = 1e-6;

/// The outline first, then the holes.
pub fn stations(piece: &Piece, points: &[Vec2], settings: &Settings) -> Vec<Vec<Station>> {
    let size = Bounds::of_plan(points.iter().copied()).diagonal();
    let tolerance = settings.units.of_mm(LINE_TOLERANCE).min(LINE_SHARE * size);
    let is_seam = |edge: &(usize, usize)| line_at(&piece.cloth.seams, *edge).is_some();
    let thin = |run: &[(usize, usize)]| {
        let allowance = if is_seam(&run[0]) { settings.seam_allowance } else { settings.edge_allowance };
        let vertices = [run[0].0].into_iter().chain(run.iter().map(|side| side.1));
        let line: Vec<_> = vertices.map(|vertex| points[vertex].push(0.0)).collect();
        let mut kept = simplified(&line, tolerance);
        kept.pop();
        kept.into_iter().map(move |k| (line[k].xy(), allowance))
    };
    let of_loop = |path: &Vec<usize>| -> Vec<Station> {
        let sides: Vec<(usize, usize)> = polygon::sides(path).collect();
        sides.chunk_by(|a, b| is_seam(a) == is_seam(b)).flat_map(thin).collect()
    };
    let mut loops: Vec<_> = piece.loops.iter().map(of_loop).filter(|own| own.len() >= 3).collect();
    loops.sort_by_value(|own| -polygon::signed_area(&sew_line(own)));
    loops
}

pub fn sew_line(stations: &[Station]) -> Vec<Vec2> {
    stations.iter().map(|station| station.0).collect()
}

/// Whether a flat piece has a triangle turned over, or a border that crosses itself.
pub fn lies_on_itself(piece: &Piece, points: &[Vec2], loops: &[Vec<Station>]) -> bool {
    loops.is_empty()
        || piece
            .mesh()
            .triangles
            .iter()
            .any(|own| polygon::signed_area(&own.map(|corner| points[corner])) <= 0.0)
        || loops.iter().any(|own| polygon::self_crossing(&sew_line(own), true).is_some())
}

/// The convex hulls of a flat piece.
pub struct Outline {
    pub sew: Vec<Vec2>,
    pub cut: Vec<Vec2>,
    weft: f64,
    pub is_sound: bool,
}

impl Outline {
    pub fn of(piece: &Piece, points: &[Vec2], settings: &Settings) -> Self {
        let loops = stations(piece, points, settings);
        let outer = &loops[..loops.len().min(1)];
        Self {
            sew: polygon::convex_hull(outer.iter().flat_map(|own| sew_line(own)).collect()),
            cut: polygon::convex_hull(cut_lines(outer).concat()),
            weft: settings.compensation.weft,
            is_sound: !lies_on_itself(piece, points, &loops),
        }
    }

    /// Across the roll, once it is compensated, if the warp runs `along` it.
    pub fn width(&self, along: Vec2) -> f64 {
        polygon::width(&self.cut, along) - self.weft * polygon::width(&self.sew, along)
    }

    /// The warp with which it is narrowest.
    pub fn narrowest(&self) -> Vec2 {
        polygon::narrowest(&self.sew)
    }
}
