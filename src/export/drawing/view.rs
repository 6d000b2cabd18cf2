//! One parallel projection of a model: shaded in a few tones, with its outlines and the lines that show.

use super::depth::Depths;
use super::field::within_budget;
use super::preview::thinned;
use super::unrolled::dot;
use super::{Anchor, Colour, Label, Mark, Style, comb, labels};
use crate::body::{EdgeKind, Role};
use crate::geometry::bounds::Bounds;
use crate::geometry::chain::{self, Chain};
use crate::geometry::mesh::{FOLD_ANGLE, Mesh, vector_area};
use crate::geometry::polyline::{Polyline, length_of};
use crate::geometry::sections::Section;
use crate::geometry::surface::Surface;
use crate::geometry::{Vec2, Vec3, heading, largest};
use crate::model::Model;
use crate::parallel;
use crate::units::significant;

/// In mm on the sheet.
const LINE_TOLERANCE: f64 = 0.02;
/// In tolerances. A shorter line is a speck.
const SHORTEST_LINE: f64 = 10.0;
/// A face whose normal has less towards the eye shows no area.
const EDGE_ON: f64 = 1e-6;
/// To a millimetre: finer than a line is wide.
const PIXELS: f64 = 8.0;
const TONES: u8 = 14;
/// In one view, at 14 bytes each in SVG.
const SHADING_POINTS: usize = 2000;
const LINE_POINTS: usize = 1200;
/// A larger mesh is thinned, to triangles of a few pixels.
const TRIANGLES: usize = 300_000;
const LEAST_TRIANGLES: usize = 2000;
/// A contour with more gets no comb.
const MOST_KNOTS: usize = 400;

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

    pub fn is_along_axes(&self) -> bool {
        self.right.amax() == 1.0 && self.up.amax() == 1.0
    }

    /// Rightward, upward, and towards the eye.
    fn project(&self, point: &Vec3) -> Vec3 {
        Vec3::new(point.dot(&self.right), point.dot(&self.up), point.dot(&self.right.cross(&self.up)))
    }
}

/// A surface, with what its outlines are found from.
struct Hull {
    mesh: Mesh,
    /// Each edge between two triangles: its ends, and those triangles.
    edges: Vec<([usize; 2], [usize; 2])>,
}

/// A model, ready to be seen from any side.
pub struct Scene<'a> {
    model: &'a Model,
    hulls: Vec<Hull>,
    /// Borders, folds, guides and sections.
    lines: Vec<Vec<Vec3>>,
    /// The points that contours were laid through.
    knots: Vec<Vec3>,
    /// The teeth of their curvature combs, arc by arc.
    combs: Vec<Vec<[Vec3; 2]>>,
}

fn points_of(polyline: &Polyline) -> Vec<Vec3> {
    polyline.vertices.iter().chain(polyline.vertices.first().filter(|_| polyline.closed)).copied().collect()
}

impl Hull {
    fn new(mesh: Mesh) -> Self {
        let mut edges = Vec::new();
        mesh.for_each_edge(|sides| {
            if let [a, b] = *sides {
                edges.push((mesh.ends(a).into(), [a / 3, b / 3]));
            }
        });
        Self { mesh, edges }
    }

    /// The edges between two triangles whose normals are `parted`, as whole lines.
    fn lines(&self, parted: impl Fn(Vec3, Vec3) -> bool) -> Vec<Vec<Vec3>> {
        let normals: Vec<Vec3> = self.mesh.faces().map(|face| vector_area(face).normalize()).collect();
        let edges =
            self.edges.iter().filter(|(_, [a, b])| parted(normals[*a], normals[*b])).map(|own| own.0.into());
        let line = |own: Chain<usize>| {
            points_of(&Polyline { closed: own.closed, ..self.mesh.closed_polyline(&own.vertices) })
        };
        chain::undirected(edges, &|_, _| 0).into_iter().map(line).collect()
    }
}

impl<'a> Scene<'a> {
    pub fn of(model: &'a Model) -> Self {
        let surfaces: Vec<_> =
            model.results().filter_map(|shape| Some((shape, shape.body.skin()?, shape.facets()?))).collect();
        let budget = (TRIANGLES / surfaces.len().max(1)).max(LEAST_TRIANGLES);
        let hulls = parallel::each(&surfaces, |own| Hull::new(thinned(own.2, budget)));
        let mut lines: Vec<Vec<Vec3>> =
            model.shapes().iter().flat_map(|shape| shape.polylines()).map(points_of).collect();
        for (&(shape, skin, _), hull) in surfaces.iter().zip(&hulls) {
            match (&skin.surface, &skin.role, &shape.solid) {
                (Surface::Sheet(_), _, None) | (_, Role::Fabric(_), None) => lines.extend(
                    skin.edges()
                        .iter()
                        .filter(|edge| edge.kind == EdgeKind::Crease)
                        .map(|edge| points_of(&edge.line)),
                ),
                // The folds of rough ground would black it out.
                (Surface::Grid(_), _, None) | (_, Role::Ground, None) => {}
                (Surface::Grid(_), ..) | (_, Role::Ground, _) => lines.extend(hull.lines(|a, b| {
                    a.dot(&b) < 0.0
                        || [a, b].iter().any(|own| own.z.abs() < EDGE_ON) && a.angle(&b) > FOLD_ANGLE
                })),
                _ => lines.extend(hull.lines(|a, b| a.angle(&b) > FOLD_ANGLE)),
            }
        }
        let contours = model.contours().filter(|contour| contour.arcs.len() <= MOST_KNOTS);
        Self {
            combs: contours
                .clone()
                .flat_map(|own| comb::teeth(own, own.bounds().diagonal() / 22.0))
                .collect(),
            knots: contours.flat_map(|contour| contour.knots()).copied().collect(),
            model,
            hulls,
            lines,
        }
    }

    /// How far the combs stand out from the curves.
    pub fn overhang(&self) -> f64 {
        largest(self.combs.iter().flatten().map(|[root, tip]| (tip - root).norm()))
    }

    /// The box round the scene as `view` sees it. Along the axes that is the report's `bounds`.
    pub fn extent(&self, view: &View) -> Bounds {
        let bounds = self.model.bounds();
        if view.is_along_axes() {
            return Bounds::of([bounds.min, bounds.max].map(|corner| view.project(&corner)));
        }
        let points =
            self.hulls.iter().flat_map(|hull| &hull.mesh.vertices).chain(self.lines.iter().flatten());
        Bounds::of(points.map(|point| view.project(point)))
    }

    /// The scene with its middle at `centre`, at `scale` millimetres to its unit. With `sections`, those along
    /// that axis are drawn whole, over its outlines in grey.
    pub fn draw(&self, view: &View, centre: Vec2, scale: f64, sections: Option<usize>) -> Vec<Mark> {
        let extent = self.extent(view);
        let in_pixels = |point: &Vec3| (view.project(point) - extent.min) * scale * PIXELS;
        let corner = centre - extent.size().xy() * scale / 2.0;
        let on_paper = |pixel: Vec2| corner + pixel / PIXELS;
        let place = |point: &Vec3| on_paper(in_pixels(point).xy());
        let mut depths = Depths::new(extent.size().xy() * scale * PIXELS);
        let mut outlines = Vec::new();
        for hull in &self.hulls {
            depths.paint(&Mesh {
                vertices: hull.mesh.vertices.iter().map(in_pixels).collect(),
                triangles: hull.mesh.triangles.clone(),
            });
            // Facets that are seen edge on lie between front and back, and have an outline against each.
            let side = |normal: Vec3| {
                Some(view.project(&normal).z).filter(|z| z.abs() > EDGE_ON).map(f64::is_sign_positive)
            };
            outlines.extend(hull.lines(|a, b| side(a) != side(b)));
        }
        let visible = |lines: &[Vec<Vec3>]| -> Vec<Vec<Vec3>> {
            let parts =
                parallel::each(lines, |line| depths.visible(&line.iter().map(in_pixels).collect::<Vec<_>>()));
            parts
                .iter()
                .flatten()
                .map(|part| part.iter().map(|own| on_paper(own.xy()).push(0.0)).collect())
                .collect()
        };
        let (mut marks, width) = (self.comb_marks(&place), if self.hulls.is_empty() { 0.35 } else { 0.2 });
        let mut names = Vec::new();
        let layers = match sections {
            None => {
                marks.extend(shading(&depths, &on_paper));
                [
                    (visible(&outlines), Style::line(Colour::INK, 0.3)),
                    (visible(&self.lines), Style::line(Colour::INK, width)),
                ]
            }
            Some(axis) => {
                let cuts = self.cuts(axis, &place);
                names = labels::on_curves(&cuts);
                let cuts = cuts
                    .iter()
                    .flat_map(|own| &own.1)
                    .map(|line| line.iter().map(|own| own.push(0.0)).collect());
                outlines.extend(self.model.results().flat_map(|shape| shape.borders()).map(points_of));
                [
                    (visible(&outlines), Style::line(Colour::GREY, 0.13)),
                    (cuts.collect(), Style::line(Colour::INK, 0.35)),
                ]
            }
        };
        for (paths, style) in layers {
            let is_seen = |path: &[Vec2], tolerance: f64| length_of(path) > SHORTEST_LINE * tolerance;
            let most =
                if sections.is_some() || self.hulls.is_empty() { 4 * LINE_POINTS } else { LINE_POINTS };
            let paths = within_budget(&[paths], &is_seen, LINE_TOLERANCE, most).remove(0);
            marks.extend((!paths.is_empty()).then_some(Mark::Paths { paths, closed: false, style }));
        }
        marks.extend(self.knots.iter().map(|knot| dot(place(knot), 0.6, Style::area(Colour::RED))));
        marks.extend(names);
        marks.extend(self.post_names(&place, centre));
        marks
    }

    /// Outside the corners. Of two that are seen at one place, the first is named.
    fn post_names(&self, place: &dyn Fn(&Vec3) -> Vec2, centre: Vec2) -> Vec<Mark> {
        /// In mm on the sheet: the font's size, and how far a name stands from its post.
        const SIZE: f64 = 3.0;
        let forms = self.model.results().filter_map(|shape| shape.body.skin()?.fabric());
        let posts = forms.flat_map(|form| form.rigging.names.iter().zip(&form.forces.reactions));
        let (mut marks, mut taken) = (Vec::new(), Vec::<(Vec2, f64)>::new());
        for (name, post) in posts {
            let (at, width) = (place(&post.point), 0.7 * SIZE * name.chars().count() as f64);
            if taken
                .iter()
                .all(|(other, own)| (other.y - at.y).abs() > SIZE || (other.x - at.x).abs() > width.max(*own))
            {
                let (anchor, side) = if at.x < centre.x { (Anchor::End, -0.4) } else { (Anchor::Start, 0.4) };
                let label = Label::new(name, at + Vec2::new(side, -0.35) * SIZE, SIZE, anchor);
                marks.extend([
                    dot(at, 0.5, Style::area(Colour::RED)),
                    Mark::Text(Label { colour: Colour::RED, ..label }),
                ]);
                taken.push((at, width));
            }
        }
        marks
    }

    /// Each section along an axis: where it is cut, and its lines on the sheet.
    fn cuts(&self, axis: usize, place: &dyn Fn(&Vec3) -> Vec2) -> Vec<(String, Vec<Vec<Vec2>>)> {
        let all = self.model.results().flat_map(|shape| shape.all_sections());
        let cut = |own: &Section| {
            let lines = own.lines.iter().map(|line| points_of(line).iter().map(place).collect());
            (format!("{}={}", ["x", "y", "z"][axis], significant(own.level, 6)), lines.collect())
        };
        all.filter(|own| own.axis.index() == axis).map(cut).collect()
    }

    fn comb_marks(&self, place: &dyn Fn(&Vec3) -> Vec2) -> Vec<Mark> {
        let teeth = self.combs.iter().flatten().map(|tooth| tooth.iter().map(place).collect());
        let rims = self.combs.iter().map(|arc| arc.iter().map(|tooth| place(&tooth[1])).collect());
        let style = Style::line(Colour::COMB, 0.13);
        Vec::from_iter((!self.combs.is_empty()).then(|| Mark::Paths {
            paths: teeth.chain(rims).collect(),
            closed: false,
            style,
        }))
    }
}

/// Each tone is laid over the darker ones, so that no gap opens between two.
fn shading(depths: &Depths, on_paper: &dyn Fn(Vec2) -> Vec2) -> Vec<Mark> {
    let levels: Vec<f32> = (0..TONES).map(|tone| f32::from(tone) / f32::from(TONES) - 1e-3).collect();
    let bands = depths.shades.bands(&levels, on_paper, 1.0 / PIXELS, SHADING_POINTS);
    let mark = |(paths, level): (Vec<Vec<Vec2>>, f32)| {
        let style = Style { stroke: None, ..Style::area(Colour::on_scale(&Colour::LIT, level.into())) };
        Mark::Paths { paths, closed: true, style }
    };
    bands.into_iter().zip(levels).filter(|own| !own.0.is_empty()).map(mark).collect()
}
