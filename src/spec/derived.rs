//! The `sections` and `solid` blocks.

use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Place, Result};
use crate::geometry::Axis;

const EVERY_KEYS: &[Key] = &[key("every", Form::Quantity, "A cut at each multiple of this.")];
const PLANES: Form = Form::Either(&[Form::Quantity, Form::List(&Form::Quantity), Form::Block(EVERY_KEYS)]);

pub const SECTION_KEYS: &[Key] = &[
    key("x", PLANES, "Cuts square to x."),
    key("y", PLANES, "Cuts square to y."),
    key("z", PLANES, "Level cuts: on a grid, contour lines."),
];

pub const SOLID_KEYS: &[Key] = &[
    key("base", Form::Quantity, "The z of a flat bottom."),
    key("top", Form::Quantity, "Or fill the surface up to this z, as water fills a pond."),
    key("thickness", Form::Quantity, "Half of it lies on each side of the surface."),
];

pub enum Levels {
    At(Vec<f64>),
    Every(f64),
}

pub struct Planes {
    pub axis: Axis,
    pub levels: Levels,
    pub place: Place,
}

#[derive(Debug, Clone, Copy)]
pub enum SolidSpec {
    Base(f64),
    Top(f64),
    Thickness(f64),
}

impl SolidSpec {
    /// With its level among heights that have been multiplied.
    pub fn stretched(self, factor: f64) -> Self {
        match self {
            Self::Base(z) => Self::Base(z * factor),
            Self::Top(z) => Self::Top(z * factor),
            Self::Thickness(_) => self,
        }
    }
}

pub fn sections(block: &Node, reader: &Reader) -> Result<Vec<Planes>> {
    block.block(&[SECTION_KEYS])?;
    let planes = |(axis, node): (Axis, &Node)| {
        let levels = match (node.items(), node.scalar()) {
            (Some(_), _) => Levels::At(node.each(|level| reader.length(level))?),
            (_, Some(_)) => Levels::At(vec![reader.length(node)?]),
            _ => Levels::Every(reader.size(node.block(&[EVERY_KEYS])?.need("every")?)?),
        };
        Ok(Planes { axis, levels, place: node.place.clone() })
    };
    Axis::ALL.into_iter().filter_map(|axis| Some((axis, block.get(axis.name())?))).map(planes).collect()
}

pub fn solid(block: &Node, reader: &Reader) -> Result<SolidSpec> {
    match block.block(&[SOLID_KEYS])?.one_of(&["base", "top", "thickness"])? {
        ("top", node) => reader.length(node).map(SolidSpec::Top),
        ("base", node) => reader.length(node).map(SolidSpec::Base),
        (_, node) => reader.size(node).map(SolidSpec::Thickness),
    }
}
