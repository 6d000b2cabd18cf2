//! How wide a flat piece lies on the roll, before its laps and finishes are settled.

use super::allowance::cut_lines;
use super::border::{self, Beyond, Border, sew_line};
use super::seams::Piece;
use super::seams::cloth::line_at;
use super::settings::Settings;
use crate::geometry::{Vec2, polygon};

/// Whether a flat piece has a triangle turned over, or a border that crosses itself.
pub fn lies_on_itself(piece: &Piece, points: &[Vec2], loops: &[Vec<Border>]) -> bool {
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
    /// Each seam has the mean of a lap's two allowances, and each edge the widest of any.
    pub fn of(piece: &Piece, points: &[Vec2], settings: &Settings) -> Self {
        let allowances = [settings.widest_edge(), settings.seam_allowance.mean()];
        let beyond =
            |side| (Beyond::Nothing, allowances[usize::from(line_at(&piece.cloth.seams, side).is_some())]);
        let loops = border::loops(piece, points, settings.units, &beyond);
        let outer: Vec<_> =
            loops.iter().take(1).map(|own| border::stations(own, |own| own.allowance)).collect();
        Self {
            sew: polygon::convex_hull(outer.iter().flatten().map(|station| station.0).collect()),
            cut: polygon::convex_hull(cut_lines(&outer).concat()),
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
