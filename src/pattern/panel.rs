//! A flat panel: its sew line, its cut line and its place on the roll.

use super::allowance::{Station, cut_lines};
use super::fit::Flat;
use super::flatten::Strain;
use crate::geometry::sort::SortByValue;

use super::seams::Piece;
use super::settings::Settings;

use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::Mesh;
use crate::geometry::polyline::simplified;
use crate::geometry::{Vec2, polygon};

/// Outlines are thinned to so many mm, far below a cutter's step; for a small model, to this share of its
/// size.
const LINE_TOLERANCE: f64 = 0.002;
const LINE_SHARE: f64 = 1e-6;

/// Flat coordinates are as seen from the outer face, with the warp along x.
pub struct Panel {
    pub name: String,
    /// On the surface.
    pub mesh: Mesh,
    /// Each vertex of `mesh` on the cloth, compensated.
    pub flat: Vec<Vec2>,
    pub strain: Strain,
    /// For each triangle.
    pub strains: Vec<f64>,
    /// The outline first, then the holes.
    pub sew: Vec<Vec<Vec2>>,
    pub cut: Vec<Vec<Vec2>>,
    pub marks: Marks,
}

/// What is drawn on a panel for those who sew it.
#[derive(Default)]
pub struct Marks {
    /// Each from its point on the sew line, square to the seam: out to the cut line, or inward if there
    /// is no allowance.
    pub notches: Vec<[Vec2; 2]>,
    /// Along the warp.
    pub grain: [Vec2; 2],
    /// The panel's own name first, then a neighbour's at each seam.
    pub labels: Vec<Label>,
}

pub struct Label {
    pub text: String,
    pub centre: Vec2,
    /// A unit vector along the text, which reads from left to right however the panel is turned.
    pub along: Vec2,
    pub height: f64,
}

impl Marks {
    fn points_mut(&mut self) -> impl Iterator<Item = &mut Vec2> {
        let labels = self.labels.iter_mut().map(|label| &mut label.centre);
        self.notches.as_flattened_mut().iter_mut().chain(&mut self.grain).chain(labels)
    }
}

impl Panel {
    /// `None` if the flat piece lies on itself.
    pub fn new(name: String, piece: &Piece, flat: Flat, settings: &Settings) -> Option<Self> {
        let points = flat.points;
        let seam_edges = piece.seam_edges();
        let tolerance = settings
            .units
            .of_mm(LINE_TOLERANCE)
            .min(LINE_SHARE * Bounds::of_plan(points.iter().copied()).diagonal());
        let stations = |path: &Vec<usize>| -> Vec<Station> {
            let sides: Vec<(usize, usize)> = polygon::sides(path).collect();
            let runs = sides.chunk_by(|a, b| seam_edges.contains(a) == seam_edges.contains(b));
            let thin = |run: &[(usize, usize)]| {
                let allowance = if seam_edges.contains(&run[0]) {
                    settings.seam_allowance
                } else {
                    settings.edge_allowance
                };
                let line: Vec<_> = [run[0].0]
                    .into_iter()
                    .chain(run.iter().map(|side| side.1))
                    .map(|vertex| points[vertex].push(0.0))
                    .collect();
                let mut kept = simplified(&line, tolerance);
                kept.pop();
                kept.into_iter().map(move |k| (line[k].xy(), allowance))
            };
            runs.flat_map(thin).collect()
        };
        let mut loops: Vec<Vec<Station>> =
            piece.loops.iter().map(stations).filter(|stations| stations.len() >= 3).collect();
        let outline = |stations: &Vec<Station>| stations.iter().map(|station| station.0).collect::<Vec<_>>();
        loops.sort_by_value(|stations| -polygon::signed_area(&outline(stations)));
        let sew: Vec<Vec<Vec2>> = loops.iter().map(outline).collect();
        let turned_over = piece
            .mesh
            .triangles
            .iter()
            .any(|corners| polygon::signed_area(&corners.map(|corner| points[corner])) <= 0.0);
        let cut = cut_lines(&loops);
        if turned_over
            || cut.is_empty()
            || sew.iter().any(|line| polygon::self_crossing(line, true).is_some())
        {
            return None;
        }
        Some(Self {
            name,
            mesh: piece.mesh.clone(),
            flat: points,
            strain: flat.strain,
            strains: flat.strains,
            sew,
            cut,
            marks: Marks::default(),
        })
    }

    /// Round the cut line.
    pub fn bounds(&self) -> Bounds {
        Bounds::of_plan(self.cut[0].iter().copied())
    }

    pub fn cut_area(&self) -> f64 {
        self.cut.iter().map(|line| polygon::signed_area(line)).sum()
    }

    /// Turns the panel through 180 degrees if asked, then puts the lower left of its box at `corner`.
    pub fn place(&mut self, turned: bool, corner: Vec2) {
        let bounds = self.bounds();
        let moved = |point: &mut Vec2| {
            *point = corner + if turned { bounds.max.xy() - *point } else { *point - bounds.min.xy() }
        };
        self.flat
            .iter_mut()
            .chain(self.sew.iter_mut().flatten())
            .chain(self.cut.iter_mut().flatten())
            .for_each(moved);
        self.marks.points_mut().for_each(moved);
        debug_assert!(
            (self.bounds().size() - bounds.size()).amax() <= LINE_SHARE * (bounds.diagonal() + corner.amax())
        );
    }
}
