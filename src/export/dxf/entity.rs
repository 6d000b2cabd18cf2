//! The entities of a DXF drawing.

use super::tags::{Tags, encode};
use crate::export::stream::write_each;
use crate::geometry::contour::Contour;
use crate::geometry::polyline::Polyline;
use crate::geometry::{Vec2, Vec3};
use std::borrow::Cow;
use std::io::{self, Write};

pub enum Entity<'a> {
    Polyline(Cow<'a, Polyline>),
    Spline(&'a Contour),
    Line([Vec2; 2]),
    Point(Vec2),
    /// From its lower left at `at`; or centred there, and running along a unit vector.
    Text {
        text: String,
        at: Vec2,
        height: f64,
        centred_along: Option<Vec2>,
    },
    /// A slit, as ASTM D6673 writes it: a point with a depth, no width, and an angle.
    Notch {
        at: Vec2,
        inward: Vec2,
    },
}

/// Where an entity goes. R12 has neither handles nor subclass markers.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    /// Already encoded.
    pub layer: &'a str,
    /// The entity's own handle and its owner's.
    pub handles: Option<(usize, usize)>,
}

impl Slot<'_> {
    fn begin<'a>(self, bytes: &'a mut Vec<u8>, kind: &str, subclasses: &[&str]) -> Tags<'a> {
        let mut tags = Tags(bytes);
        tags.word(0, kind);
        if let Some((own, owner)) = self.handles {
            tags.handle(5, own).handle(330, owner).word(100, "AcDbEntity");
        }
        tags.word(8, self.layer);
        subclasses.iter().filter(|_| self.handles.is_some()).for_each(|name| _ = tags.word(100, name));
        tags
    }

    /// The slot of the entity's part number `index`.
    fn part(self, index: usize) -> Self {
        Self { handles: self.handles.map(|(own, _)| (own + 1 + index, own)), ..self }
    }
}

impl Entity<'_> {
    /// A closed polyline in the plane z = 0.
    pub fn outline(points: &[Vec2]) -> Self {
        Self::flat(points, true)
    }

    pub fn flat(points: &[Vec2], closed: bool) -> Self {
        Self::Polyline(Cow::Owned(Polyline {
            vertices: points.iter().map(|point| point.push(0.0)).collect(),
            closed,
        }))
    }

    /// An upper bound on the handles that it takes.
    pub fn handle_count(&self) -> usize {
        match self {
            Self::Polyline(polyline) => polyline.vertices.len() + 2,
            _ => 1,
        }
    }

    pub fn write(&self, slot: Slot, out: &mut dyn Write) -> io::Result<()> {
        let mut bytes = Vec::new();
        match self {
            Self::Polyline(polyline) => return write_polyline(polyline, slot, out),
            Self::Spline(contour) => push_spline(contour, slot.begin(&mut bytes, "SPLINE", &["AcDbSpline"])),
            Self::Line([from, to]) => {
                _ = slot
                    .begin(&mut bytes, "LINE", &["AcDbLine"])
                    .point(10, from.push(0.0))
                    .point(11, to.push(0.0))
            }
            Self::Point(at) => _ = slot.begin(&mut bytes, "POINT", &["AcDbPoint"]).point(10, at.push(0.0)),
            Self::Notch { at, inward } => {
                slot.begin(&mut bytes, "POINT", &["AcDbPoint"])
                    .point(10, at.push(inward.norm()))
                    .real(39, 0.0)
                    .real(50, degrees(inward));
            }
            Self::Text { text, at, height, centred_along } => {
                let mut tags = slot.begin(&mut bytes, "TEXT", &["AcDbText"]);
                tags.point(10, at.push(0.0)).real(40, *height).word(1, &encode(text));
                if let Some(along) = centred_along {
                    tags.real(50, degrees(along)).integer(72, 4).point(11, at.push(0.0));
                }
                if slot.handles.is_some() {
                    tags.word(100, "AcDbText");
                }
            }
        }
        out.write_all(&bytes)
    }
}

fn degrees(direction: &Vec2) -> f64 {
    direction.y.atan2(direction.x).to_degrees().rem_euclid(360.0)
}

fn write_polyline(polyline: &Polyline, slot: Slot, out: &mut dyn Write) -> io::Result<()> {
    let (vertices, closed, elevation) =
        (&polyline.vertices, usize::from(polyline.closed), polyline.elevation());
    let mut bytes = Vec::new();
    if let (Some(elevation), Some(_)) = (elevation, slot.handles) {
        slot.begin(&mut bytes, "LWPOLYLINE", &["AcDbPolyline"])
            .integer(90, vertices.len())
            .integer(70, closed)
            .real(38, elevation);
        out.write_all(&bytes)?;
        return write_each(out, vertices, |_, vertex, bytes| {
            _ = Tags(bytes).real(10, vertex.x).real(20, vertex.y)
        });
    }
    let (flags, vertex_flags) = if elevation.is_some() { (0, 0) } else { (8, 32) };
    let mut tags = slot.begin(&mut bytes, "POLYLINE", &["AcDb3dPolyline"]);
    tags.integer(66, 1).point(10, Vec3::z() * elevation.unwrap_or(0.0)).integer(70, flags + closed);
    out.write_all(&std::mem::take(&mut bytes))?;
    write_each(out, vertices, |index, vertex, bytes| {
        slot.part(index)
            .begin(bytes, "VERTEX", &["AcDbVertex", "AcDb3dPolylineVertex"])
            .point(10, *vertex)
            .integer(70, vertex_flags);
    })?;
    slot.part(vertices.len()).begin(&mut bytes, "SEQEND", &[]);
    out.write_all(&bytes)
}

/// A cubic B-spline with a triple knot at each point is the chain of Bezier arcs itself. A closed contour
/// returns to its start without the closed flag, which some readers take to mean periodic.
fn push_spline(contour: &Contour, mut tags: Tags) {
    let arcs = contour.arcs.len();
    let level = contour.bounds().size().z == 0.0;
    if level {
        tags.point(210, Vec3::z());
    }
    tags.integer(70, if level { 8 } else { 0 })
        .integer(71, 3)
        .integer(72, 3 * arcs + 5)
        .integer(73, 3 * arcs + 1)
        .integer(74, 0);
    for knot in [0].into_iter().chain((0..=arcs).flat_map(|knot| [knot; 3])).chain([arcs]) {
        tags.real(40, knot as f64);
    }
    contour.control_points().for_each(|&point| _ = tags.point(10, point));
}
