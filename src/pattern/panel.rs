//! A flat panel: its sew line, its cut line and its place on the roll.

use super::border::{Border, LINE_SHARE, sew_line};
use super::fit::Flat;
use super::flatten::Strain;
use super::hem::cut_lines_of;
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::{Mesh, barycentric, weighted};
use crate::geometry::{Vec2, Vec3, polygon};

/// Flat coordinates are as seen from the outer face, with the warp along x.
#[derive(Default)]
pub struct Panel {
    pub name: String,
    /// On the surface. A patch has none.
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
    /// The same loops as `sew`.
    pub borders: Vec<Vec<Border>>,
    /// Those of the surface that are on it or near it: each by its index, and where it lies.
    pub corners: Vec<(usize, Vec2)>,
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
    /// The names of its corners.
    pub notes: Vec<Label>,
    /// Open lines to lay other cloth to: a lap's edge, and a patch's.
    pub guides: Vec<Vec<Vec2>>,
}

pub struct Label {
    pub text: String,
    pub centre: Vec2,
    /// A unit vector along the text, which reads from left to right however the panel is turned.
    pub along: Vec2,
    pub height: f64,
}

impl Marks {
    pub fn texts(&self) -> impl Iterator<Item = &Label> {
        self.labels.iter().chain(&self.notes)
    }

    fn points_mut(&mut self) -> impl Iterator<Item = &mut Vec2> {
        let labels = self.labels.iter_mut().chain(&mut self.notes).map(|label| &mut label.centre);
        let labels = labels.chain(self.guides.iter_mut().flatten());
        self.notches.as_flattened_mut().iter_mut().chain(&mut self.grain).chain(labels)
    }
}

impl Panel {
    /// `None` if the borders enclose nothing.
    pub fn new(name: String, borders: Vec<Vec<Border>>, corners: Vec<(usize, Vec2)>) -> Option<Self> {
        let (cut, sew) = (cut_lines_of(&borders), borders.iter().map(|own| sew_line(own)).collect());
        (!cut.is_empty()).then(|| Self { name, sew, cut, borders, corners, ..Self::default() })
    }

    /// With the part of the surface that it is cut for.
    pub fn on(self, mesh: &Mesh, flat: &Flat) -> Self {
        let (strain, strains) = (flat.strain, flat.strains.clone());
        let mut panel = Self { mesh: mesh.clone(), flat: flat.points.clone(), strain, strains, ..self };
        let middle = polygon::centroid(&panel.sew[0]);
        let triangle = panel.triangle_at(middle);
        panel.grain =
            (panel.carried(triangle, middle + Vec2::x()) - panel.carried(triangle, middle)).normalize();
        panel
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

    pub fn is_patch(&self) -> bool {
        self.mesh.triangles.is_empty()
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
            .chain(self.borders.iter_mut().flatten().flat_map(|border| &mut border.points))
            .chain(self.corners.iter_mut().map(|corner| &mut corner.1))
            .for_each(moved);
        self.marks.points_mut().for_each(moved);
        debug_assert!(
            (self.bounds().size() - bounds.size()).amax() <= LINE_SHARE * (bounds.diagonal() + corner.amax())
        );
    }
}
