//! Names on a figure, each at the first of its places that no other has taken. Lengths are mm on the paper.

use crate::export::drawing::{Anchor, Colour, Label, Mark, Style};
use crate::export::pdf::text_width;
use crate::geometry::Vec2;
use crate::geometry::bounds::Bounds;
use crate::geometry::polyline::{distances_along, point_at};
use nalgebra::SVector;

/// Of the font's size: half a tag's height, the room beside its text, and how far its baseline is below its middle.
const HALF_HEIGHT: f64 = 0.62;
const SIDE: f64 = 0.22;
const DROP: f64 = 0.36;

#[derive(Clone, Copy)]
pub struct Look {
    pub size: f64,
    pub colour: Colour,
    /// In a white box, to stand on a line.
    pub is_boxed: bool,
}

pub struct Tags {
    frame: Bounds,
    taken: Vec<Bounds>,
    pub marks: Vec<Mark>,
}

impl Look {
    pub const fn plain(size: f64, colour: Colour) -> Self {
        Self { size, colour, is_boxed: false }
    }

    pub fn half(&self, text: &str) -> Vec2 {
        Vec2::new(text_width(text) / 2.0 + SIDE, HALF_HEIGHT) * self.size
    }

    /// Where the middle of a tag is, if it stands `gap` clear of a line through `point`, towards the unit `normal`.
    pub fn beside(&self, text: &str, point: Vec2, normal: Vec2, gap: f64) -> Vec2 {
        point + normal * (gap + self.half(text).dot(&normal.abs()))
    }
}

impl Tags {
    pub fn within(frame: Bounds) -> Self {
        Self { frame, taken: Vec::new(), marks: Vec::new() }
    }

    /// Keeps a box clear of later tags, if it is free.
    pub fn claim(&mut self, centre: Vec2, half: Vec2) -> bool {
        let own = Bounds::of_plan([centre - half, centre + half]);
        let is_free = (own.min - self.frame.min).min() >= 0.0
            && (self.frame.max - own.max).min() >= 0.0
            && !self.taken.iter().any(|other| other.overlaps(&own));
        self.taken.extend(is_free.then_some(own));
        is_free
    }

    /// Whether it found a place.
    pub fn put(&mut self, text: &str, look: Look, places: impl IntoIterator<Item = Vec2>) -> bool {
        let half = look.half(text);
        let Some(centre) = places.into_iter().find(|place| self.claim(*place, half)) else { return false };
        let frame = Style { fill: Some(Colour::WHITE), ..Style::line(look.colour, 0.15) };
        self.marks.extend(look.is_boxed.then(|| Mark::rectangle(centre - half, centre + half, frame)));
        let label = Label::new(text, centre - Vec2::y() * DROP * look.size, look.size, Anchor::Middle);
        self.marks.push(Mark::Text(Label { colour: look.colour, ..label }));
        true
    }
}

pub fn arrow(tail: Vec2, tip: Vec2, colour: Colour) -> Mark {
    let back = (tail - tip).normalize() * 1.3;
    let barb = |side: f64| tip + back + Vec2::new(-back.y, back.x) * 0.45 * side;
    let paths = vec![vec![tail, tip], vec![barb(1.0), tip, barb(-1.0)]];
    Mark::Paths { paths, closed: false, style: Style::line(colour, 0.25) }
}

/// Shares of a line at which its tag is tried, from the middle outward.
pub const ALONG: [f64; 13] = [0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2, 0.55, 0.45, 0.88, 0.12, 0.94, 0.06];

/// The point at a share of a line's length, and the unit normal to its left as it is seen on the paper.
pub fn station<const D: usize>(line: &[SVector<f64, D>], share: f64) -> (SVector<f64, D>, Vec2) {
    let distances = distances_along(line);
    let at = |share: f64| point_at(&distances, line, share * distances[distances.len() - 1]);
    let along = at(share + 0.01) - at(share - 0.01);
    (at(share), Vec2::new(-along[1], along[0]).try_normalize(0.0).unwrap_or(Vec2::y()))
}
