//! Drawings as lists of marks on paper, which each vector format then writes in its own way.

mod colour;
mod comb;
mod depth;
mod field;
mod labels;
pub mod preview;
mod settlement;
pub mod sheet;
mod unrolled;
mod view;
pub mod wall_map;

pub use colour::Colour;
pub use depth::Depths;

use crate::geometry::Vec2;

/// In millimetres, from the lower left corner of the page.
pub struct Drawing {
    pub title: String,
    pub size: Vec2,
    pub marks: Vec<Mark>,
}

#[derive(Clone)]
pub enum Mark {
    /// Several closed paths fill by the even-odd rule.
    Paths {
        paths: Vec<Vec<Vec2>>,
        closed: bool,
        style: Style,
    },
    Text(Label),
    Group(String, Vec<Mark>),
    /// Shown only within the box between two corners.
    Clipped([Vec2; 2], Vec<Mark>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Style {
    pub stroke: Option<Colour>,
    pub width: f64,
    pub fill: Option<Colour>,
    /// The length of dashes and gaps.
    pub dash: Option<f64>,
}

impl Style {
    pub const fn line(colour: Colour, width: f64) -> Self {
        Self { stroke: Some(colour), width, fill: None, dash: None }
    }

    /// The hairline hides the gaps that anti-aliasing leaves between neighbours.
    pub const fn area(colour: Colour) -> Self {
        Self { stroke: Some(colour), width: 0.08, fill: Some(colour), dash: None }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Debug, Clone)]
pub struct Label {
    pub text: String,
    /// On the baseline.
    pub at: Vec2,
    /// The font size.
    pub size: f64,
    /// In radians, anticlockwise.
    pub angle: f64,
    pub anchor: Anchor,
    pub colour: Colour,
}

impl Label {
    pub fn new(text: impl Into<String>, at: Vec2, size: f64, anchor: Anchor) -> Self {
        Self { text: text.into(), at, size, angle: 0.0, anchor, colour: Colour::INK }
    }
}

impl Drawing {
    /// The pages on one, the first at the top, for formats that have no pages.
    pub fn stacked(pages: Vec<Self>) -> Self {
        let mut whole = Self { title: String::new(), size: Vec2::zeros(), marks: Vec::new() };
        for mut page in pages.into_iter().rev() {
            page.marks.iter_mut().for_each(|mark| mark.shift(Vec2::y() * whole.size.y));
            whole.marks.splice(..0, page.marks);
            (whole.title, whole.size) =
                (page.title, Vec2::new(whole.size.x.max(page.size.x), whole.size.y + page.size.y));
        }
        whole
    }
}

impl Mark {
    pub fn shift(&mut self, by: Vec2) {
        match self {
            Self::Paths { paths, .. } => paths.iter_mut().flatten().for_each(|point| *point += by),
            Self::Text(label) => label.at += by,
            Self::Group(_, marks) => marks.iter_mut().for_each(|mark| mark.shift(by)),
            Self::Clipped(corners, marks) => {
                corners.iter_mut().for_each(|corner| *corner += by);
                marks.iter_mut().for_each(|mark| mark.shift(by));
            }
        }
    }

    pub fn path(points: impl IntoIterator<Item = Vec2>, closed: bool, style: Style) -> Self {
        Self::Paths { paths: vec![points.into_iter().collect()], closed, style }
    }

    pub fn rectangle(low: Vec2, high: Vec2, style: Style) -> Self {
        Self::path([low, Vec2::new(high.x, low.y), high, Vec2::new(low.x, high.y)], true, style)
    }

    pub fn text(text: impl Into<String>, at: Vec2, size: f64, anchor: Anchor) -> Self {
        Self::Text(Label::new(text, at, size, anchor))
    }
}
