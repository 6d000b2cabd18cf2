//! One parallel projection of a model, shaded, with nearer things drawn over farther ones: the painter's
//! algorithm.

use super::preview::thinned;
use super::{Colour, Mark, Style, comb};
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::{Mesh, unpaired, vector_area};
use crate::geometry::polyline::{Polyline, simplified};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, Vec3, heading, largest, spaced};
use crate::model::Model;

/// Of the diagonal: a hundredth of a millimetre on the sheet.
const LINE_TOLERANCE: f64 = 5e-5;
/// A face whose normal has less towards the eye shows no area.
const EDGE_ON: f64 = 1e-6;

#[derive(Debug, Clone, Copy)]
pub struct View {
    pub name: &'static str,
    right: Vec3,
    up: Vec3,
}

impl View {
    pub const PLAN: Self =
        Self { name: "Plan (x, y)", right: Vec3::new(1.0, 0.0, 0.0), up: Vec3::new(0.0, 1.0, 0.0) };
    pub const FRONT: Self =
        Self { name: "Front (x, z)", right: Vec3::new(1.0, 0.0, 0.0), up: Vec3::new(0.0, 0.0, 1.0) };
    pub const SIDE: Self =
        Self { name: "Side (y, z)", right: Vec3::new(0.0, 1.0, 0.0), up: Vec3::new(0.0, 0.0, 1.0) };

    /// For a net, whose heights are a hull's half-breadths.
    pub const BODY: Self =
        Self { name: "Body plan (z, y)", right: Vec3::new(0.0, 0.0, 1.0), up: Vec3::new(0.0, 1.0, 0.0) };

    pub fn oblique() -> Self {
        let (right, tilt) = (heading(0.55).push(0.0), heading(0.5));
        Self { name: "Oblique", right, up: Vec3::z() * tilt.x + Vec3::z().cross(&right) * tilt.y }
    }

    /// Rightward, upward, and towards the eye.
    fn project(&self, point: &Vec3) -> Vec3 {
        Vec3::new(point.dot(&self.right), point.dot(&self.up), point.dot(&self.right.cross(&self.up)))
    }
}

/// A model thinned for drawing.
pub struct Scene {
    meshes: Vec<Mesh>,
    lines: Vec<Vec<Vec3>>,
    /// The points that contours were laid through.
    knots: Vec<Vec3>,
    /// The teeth of their curvature combs, arc by arc.
    combs: Vec<Vec<[Vec3; 2]>>,
    bounds: Bounds,
}

fn thinned_line(polyline: &Polyline, bounds: &Bounds) -> Vec<Vec3> {
    let points: Vec<Vec3> = polyline
        .vertices
        .iter()
        .chain(polyline.vertices.first().filter(|_| polyline.closed))
        .copied()
        .collect();
    simplified(&points, LINE_TOLERANCE * bounds.diagonal()).into_iter().map(|k| points[k]).collect()
}

impl Scene {
    /// The sections square to one axis, and nothing else.
    pub fn of_sections(model: &Model, axis: usize) -> Option<Self> {
        let (sections, bounds) =
            (model.shapes().iter().flat_map(|shape| shape.results.all_sections()), model.bounds());
        let lines: Vec<_> = sections
            .filter(|section| section.axis.index() == axis)
            .flat_map(|section| &section.lines)
            .map(|line| thinned_line(line, &bounds))
            .collect();
        (!lines.is_empty()).then(|| Self {
            meshes: Vec::new(),
            lines,
            knots: Vec::new(),
            combs: Vec::new(),
            bounds,
        })
    }

    /// How far the combs stand out from the curves.
    pub fn overhang(&self) -> f64 {
        largest(self.combs.iter().flatten().map(|[root, tip]| (tip - root).norm()))
    }

    pub fn of(model: &Model) -> Self {
        const TRIANGLES: usize = 7000;
        const MOST_KNOTS: usize = 400;
        let bounds = model.bounds();
        let surfaces: Vec<_> = model.shapes().iter().filter_map(|shape| shape.results.facets()).collect();
        let line = |polyline| thinned_line(polyline, &bounds);
        let contours = model.contours().filter(|contour| contour.arcs.len() <= MOST_KNOTS);
        Self {
            meshes: surfaces
                .iter()
                .map(|&facets| thinned(facets, (TRIANGLES / surfaces.len()).max(200)))
                .collect(),
            lines: model.shapes().iter().flat_map(|shape| shape.polylines()).map(line).collect(),
            combs: contours
                .clone()
                .flat_map(|contour| comb::teeth(contour, contour.bounds().diagonal() / 22.0))
                .collect(),
            knots: contours.flat_map(|contour| contour.knots()).copied().collect(),
            bounds,
        }
    }

    /// The box round the scene as `view` sees it.
    pub fn extent(&self, view: &View) -> Bounds {
        let points = self.meshes.iter().flat_map(|mesh| &mesh.vertices).chain(self.lines.iter().flatten());
        Bounds::of(points.map(|point| view.project(point)))
    }

    /// The scene with its middle at `centre`, at `scale` millimetres to its unit.
    pub fn draw(&self, view: &View, centre: Vec2, scale: f64) -> Vec<Mark> {
        let middle = self.extent(view).centre().xy();
        let on_paper = |point: &Vec3| centre + (view.project(point).xy() - middle) * scale;
        let depth = |points: &[Vec3]| {
            points.iter().map(|point| view.project(point).z).sum::<f64>() / points.len() as f64
        };
        let light = Vec3::new(-0.45, 0.55, 0.7).normalize();
        let mut marks: Vec<(f64, Mark)> = Vec::new();
        // A solid's far side never shows, and its long triangles would be drawn over the near one.
        let shown = self.meshes.iter().flat_map(|mesh| {
            let is_solid = unpaired(mesh.directed_edges()).is_empty() && mesh.volume() > 0.0;
            mesh.faces().filter(move |&face| !is_solid || view.project(&vector_area(face)).z > 0.0)
        });
        for face in shown {
            let normal = view.project(&vector_area(face)).try_normalize(0.0).unwrap_or_default();
            let height = (face.iter().map(|corner| corner.z).sum::<f64>() / 3.0 - self.bounds.min.z)
                / self.bounds.size().z.max(f64::MIN_POSITIVE);
            let brightness = if normal.z < 0.0 {
                0.55 - 0.3 * normal.dot(&light)
            } else {
                0.68 + 0.36 * normal.dot(&light)
            };
            if normal.z.abs() > EDGE_ON {
                let style = Style::area(Colour::on_scale(&Colour::RISING, height).shaded(brightness));
                marks.push((depth(&face), Mark::path(face.iter().map(on_paper), true, style)));
            }
        }
        // Lines are cut short and brought a little nearer, to lie over their own surface and under others.
        let reach = self.bounds.diagonal() / 25.0;
        for line in &self.lines {
            let style = Style::line(Colour::INK, if self.meshes.is_empty() { 0.35 } else { 0.2 });
            if self.meshes.is_empty() {
                marks.push((0.0, Mark::path(line.iter().map(on_paper), false, style)));
                continue;
            }
            for pair in line.windows(2) {
                let pieces = ((pair[1] - pair[0]).norm() / reach).ceil().max(1.0) as usize;
                let points: Vec<Vec3> = spaced(0.0, 1.0, pieces).map(|t| pair[0].lerp(&pair[1], t)).collect();
                marks.extend(points.windows(2).map(|piece| {
                    (depth(piece) + 1.5 * reach, Mark::path(piece.iter().map(on_paper), false, style))
                }));
            }
        }
        marks.sort_by_value(|(depth, _)| *depth);
        let dot = |knot: &Vec3| {
            let ring = spaced(0.0, std::f64::consts::TAU, 12)
                .skip(1)
                .map(|angle| on_paper(knot) + heading(angle) * 0.6);
            Mark::path(ring, true, Style::area(Colour::RED))
        };
        let teeth = self.combs.iter().flatten().map(|tooth| tooth.iter().map(on_paper).collect());
        let rims = self.combs.iter().map(|arc| arc.iter().map(|tooth| on_paper(&tooth[1])).collect());
        let combs = (!self.combs.is_empty()).then(|| Mark::Paths {
            paths: teeth.chain(rims).collect(),
            closed: false,
            style: Style::line(Colour::COMB, 0.13),
        });
        combs
            .into_iter()
            .chain(marks.into_iter().map(|mark| mark.1))
            .chain(self.knots.iter().map(dot))
            .collect()
    }
}
