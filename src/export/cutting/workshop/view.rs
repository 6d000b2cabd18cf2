//! One view of an assembly, with its hidden lines removed and its names where they show.

use super::plan::{Assembly, Post};
use super::tags::{ALONG, Look, Tags, arrow, station};
use super::{Seam, TINT};
use crate::export::drawing::{Colour, Depths, Mark, Style};
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::polyline::{length_of, thinned};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, Vec3, heading, polygon};
use crate::pattern::Panel;
use std::f64::consts::PI;

/// In mm on the paper: the room for names round it, and how true its lines are.
const SURROUND: Vec2 = Vec2::new(24.0, 10.0);
const LINE_TOLERANCE: f64 = 0.03;
/// Of the outline of all that is seen.
const MOST_POINTS: usize = 20_000;
/// To a millimetre, in the depth buffer.
const PIXELS: f64 = 3.0;
/// A panel's name is tried on about so many of its triangles, and only where so much of their outer face shows.
const SAMPLES: usize = 150;
const LEAST_FACING: f64 = 0.3;
/// In mm. A line that is seen shorter, or a panel narrower, is left for another view.
const SHORTEST: f64 = 3.0;
const NARROWEST: f64 = 0.7;

const SEAM: Look = Look { size: 2.4, colour: Colour::BLUE, is_boxed: true };
const EDGE: Look = Look { size: 3.0, colour: Colour::RED, is_boxed: true };
const CORNER: Look = Look::plain(4.6, Colour::RED);

/// One view, whose points are mm on the paper with z towards the eye.
pub struct View {
    axes: [Vec3; 3],
    origin: Vec3,
    scale: f64,
    pub frame: Bounds,
    depths: Depths,
}

impl View {
    /// As large as `room` allows.
    pub fn new([right, up]: [Vec3; 2], bounds: &Bounds, room: Vec2, panels: &[&Panel]) -> Self {
        let axes = [right, up, right.cross(&up)];
        let size =
            Vec2::from([right, up].map(|axis| axis.dot(&bounds.size()).abs().max(1e-3 * bounds.diagonal())));
        let scale = (room - 2.0 * SURROUND).component_div(&size).min();
        let frame = Bounds::of_plan([
            Vec2::zeros(),
            Vec2::new(room.x, (size.y * scale + 2.0 * SURROUND.y).min(room.y)),
        ]);
        let mut view = Self {
            axes,
            origin: bounds.centre(),
            scale,
            frame,
            depths: Depths::new(frame.size().xy() * PIXELS),
        };
        for panel in panels {
            let vertices = panel.mesh.vertices.iter().map(|own| view.seen(own) * PIXELS).collect();
            view.depths.paint(&Mesh { vertices, triangles: panel.mesh.triangles.clone() });
        }
        view
    }

    fn seen(&self, point: &Vec3) -> Vec3 {
        Vec3::from(self.axes.map(|axis| axis.dot(&(point - self.origin)))) * self.scale + self.frame.centre()
    }

    fn line(&self, points: &[Vec3]) -> Vec<Vec3> {
        points.iter().map(|point| self.seen(point)).collect()
    }

    fn shows(&self, seen: &Vec3) -> bool {
        /// In mm on the paper: how much nearer steep cloth may be, just beside a line.
        const SLACK: f64 = 3.0;
        self.depths.shows(&(seen * PIXELS)) && self.depths.is_foremost(&(seen * PIXELS), SLACK * PIXELS)
    }

    /// Whether no cloth is seen under a tag.
    fn is_bare(&self, centre: &Vec2, half: Vec2) -> bool {
        [-1.0, 0.0, 1.0].into_iter().all(|side| {
            self.depths.shows(&((centre + Vec2::x() * side * half.x) * PIXELS).push(f64::from(f32::MIN)))
        })
    }

    fn outlines(&self, panel: &Panel) -> Vec<Vec<Vec2>> {
        let seen = |path: &Vec<usize>| {
            path.iter()
                .chain(&path[..1])
                .map(|&k| self.seen(&panel.mesh.vertices[k]).xy())
                .collect::<Vec<_>>()
        };
        panel.mesh.border_loops().iter().map(|path| thinned(&seen(path), LINE_TOLERANCE)).collect()
    }

    pub fn cloth(&self, Assembly { seams, edges, posts, .. }: &Assembly) -> Vec<Mark> {
        let covered =
            self.depths.shades.bands(&[-1e-3], &|pixel| pixel / PIXELS, 1.0 / PIXELS, MOST_POINTS).remove(0);
        let visible = |lines: &mut dyn Iterator<Item = &Vec<Vec3>>, style| {
            let parts = lines.flat_map(|line| {
                self.depths.visible(&line.iter().map(|own| self.seen(own) * PIXELS).collect::<Vec<_>>())
            });
            let flat = |part: Vec<Vec3>| {
                thinned(&part.iter().map(|own| own.xy() / PIXELS).collect::<Vec<_>>(), LINE_TOLERANCE)
            };
            Mark::Paths { paths: parts.map(flat).collect(), closed: false, style }
        };
        let links =
            posts.iter().map(|post| [post.corner, post.fixing].map(|own| self.seen(&own).xy()).into());
        let mut marks = vec![Mark::Paths { paths: covered, closed: true, style: Style::area(TINT) }];
        marks.push(visible(
            &mut seams.iter().map(|seam| &seam.line.vertices),
            Style::line(Colour::BLUE, 0.25),
        ));
        marks.push(visible(&mut edges.iter().map(|edge| edge.1), Style::line(Colour::INK, 0.45)));
        marks.push(Mark::Paths {
            paths: links.collect(),
            closed: false,
            style: Style::line(Colour::RED, 0.5),
        });
        marks
    }

    pub fn name_posts(&self, posts: &[Post], tags: &mut Tags) {
        let is_plan = self.axes[2].z > 0.0;
        for (post, seen) in posts
            .iter()
            .map(|post| (post, self.seen(&post.fixing)))
            .filter(|own| is_plan || self.shows(&own.1))
        {
            let away = seen.xy() - self.frame.centre().xy();
            let turns = [0.0, 0.25, -0.25, 0.5, -0.5, 0.75, -0.75, 1.0]
                .map(|share| heading(away.y.atan2(away.x) + share * PI));
            tags.put(
                &post.name,
                CORNER,
                turns.map(|normal| CORNER.beside(&post.name, seen.xy(), normal, 0.8)),
            );
        }
    }

    /// Where it is widest.
    pub fn name_panel(&self, panel: &Panel, tags: &mut Tags) -> bool {
        let (outlines, count) = (self.outlines(panel), panel.mesh.triangles.len());
        let faces = (0..count)
            .step_by(count.div_ceil(SAMPLES))
            .map(|own| panel.mesh.corners(own).map(|corner| self.seen(&corner)));
        let facing = faces.filter(|face| vector_area(*face).normalize().z > LEAST_FACING);
        let middles: Vec<Vec3> =
            facing.map(|face| face.iter().sum::<Vec3>() / 3.0).filter(|own| self.shows(own)).collect();
        let centre = middles.iter().map(Vec3::xy).sum::<Vec2>() / middles.len() as f64;
        let room = |place: Vec2| (place, polygon::clearance(&outlines, place).abs());
        // A flat side may be just two triangles.
        let between = Some(centre).filter(|own| polygon::clearance(&outlines, *own) > 0.0);
        let mut places: Vec<(Vec2, f64)> = middles
            .iter()
            .map(Vec3::xy)
            .chain(between.filter(|_| middles.len() == count))
            .map(room)
            .filter(|own| own.1 > NARROWEST)
            .collect();
        places.sort_by_value(|own| 0.03 * (own.0 - centre).norm() - own.1);
        let size = places.first().map_or(0.0, |best| (0.8 * best.1).clamp(2.2, 4.2));
        tags.put(&panel.name, Look::plain(size, Colour::INK), places.into_iter().map(|own| own.0))
    }

    /// Places along a line that show, each with the normal to its left.
    fn stations(&self, points: &[Vec3]) -> Vec<(Vec3, Vec2)> {
        let line = self.line(points);
        let seen = length_of(&line.iter().map(Vec3::xy).collect::<Vec<_>>());
        let is_long = seen > SHORTEST.max(LEAST_FACING * length_of(&line));
        ALONG
            .iter()
            .filter(|_| is_long)
            .map(|share| station(&line, *share))
            .filter(|own| self.shows(&own.0))
            .collect()
    }

    pub fn name_seam(&self, seam: &Seam, tags: &mut Tags) -> bool {
        tags.put(&seam.name, SEAM, self.stations(&seam.line.vertices).into_iter().map(|own| own.0.xy()))
    }

    /// A seam that joins a panel to itself has its upper side on that panel's sheet.
    pub fn show_lap(&self, seam: &Seam, tags: &mut Tags) {
        const REACH: f64 = 2.2;
        let mut stations = self
            .stations(&seam.line.vertices)
            .into_iter()
            .filter(|_| seam.panels[0].name != seam.panels[1].name);
        let Some((at, normal)) =
            stations.find(|own| tags.claim(own.0.xy(), own.1.abs().add_scalar(0.3) * REACH))
        else {
            return;
        };
        let from_centre = (at - self.frame.centre()) / self.scale;
        let point = self.origin + (0..3).map(|k| self.axes[k] * from_centre[k]).sum::<Vec3>();
        let leftward = |panel: &Panel| {
            let face = panel.mesh.corners(panel.mesh.nearest(&point).0).map(|corner| self.seen(&corner) - at);
            let lean = vector_area(face).normalize().z.abs();
            lean * face.iter().map(|corner| corner.xy().dot(&normal)).sum::<f64>().signum()
        };
        let down = normal * REACH * (leftward(seam.panels[1]) - leftward(seam.panels[0])).signum();
        tags.marks.push(arrow(at.xy() - down, at.xy() + down, Colour::GREEN));
    }

    /// Off the cloth, where there is room.
    pub fn name_edge(&self, text: &str, points: &[Vec3], tags: &mut Tags) -> bool {
        let beside =
            |(at, normal): (Vec3, Vec2)| [normal, -normal].map(|own| EDGE.beside(text, at.xy(), own, 1.2));
        let mut places: Vec<Vec2> = self.stations(points).into_iter().flat_map(beside).collect();
        places.sort_by_key(|place| !self.is_bare(place, EDGE.half(text)));
        tags.put(text, EDGE, places)
    }
}
