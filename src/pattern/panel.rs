//! A flat panel: its sew line, its cut line and its place on the roll.

use super::allowance::cut_lines;
use super::fit::Flat;
use super::flatten::Strain;
use super::outline::{self, LINE_SHARE};
use super::seams::Piece;
use super::settings::Settings;
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::{Mesh, barycentric, weighted};
use crate::geometry::{Vec2, Vec3, polygon};

/// Flat coordinates are as seen from the outer face, with the warp along x.
pub struct Panel {
    pub name: String,
    /// On the surface.
    pub mesh: Mesh,
    /// Each vertex of `mesh` on the cloth, compensated.
    pub flat: Vec<Vec2>,
    /// The warp's unit vector in space, at the panel's middle.
    pub grain: Vec3,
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
        let loops = outline::stations(piece, &flat.points, settings);
        let cut = cut_lines(&loops);
        if cut.is_empty() || outline::lies_on_itself(piece, &flat.points, &loops) {
            return None;
        }
        let mut panel = Self {
            name,
            mesh: piece.mesh().clone(),
            flat: flat.points,
            grain: Vec3::zeros(),
            strain: flat.strain,
            strains: flat.strains,
            sew: loops.iter().map(|own| outline::sew_line(own)).collect(),
            cut,
            marks: Marks::default(),
        };
        let middle = polygon::centroid(&panel.sew[0]);
        let triangle = panel.triangle_at(middle);
        panel.grain =
            (panel.carried(triangle, middle + Vec2::x()) - panel.carried(triangle, middle)).normalize();
        Some(panel)
    }

    /// The one that holds a point of the cloth, or the nearest.
    fn triangle_at(&self, point: Vec2) -> usize {
        let flat = Mesh {
            vertices: self.flat.iter().map(|own| own.push(0.0)).collect(),
            triangles: self.mesh.triangles.clone(),
        };
        flat.nearest(&point.push(0.0)).0
    }

    /// Where a triangle's own map takes a point of the cloth.
    fn carried(&self, triangle: usize, point: Vec2) -> Vec3 {
        weighted(
            self.mesh.corners(triangle),
            &barycentric(self.mesh.triangles[triangle].map(|own| self.flat[own]), point),
        )
    }

    pub fn on_surface(&self, point: Vec2) -> Vec3 {
        self.carried(self.triangle_at(point), point)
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
