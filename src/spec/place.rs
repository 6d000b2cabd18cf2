//! The `place` block, and `exaggerate`.

use super::choice::Choice;
use super::keys::{Form, Key, POINT, key};
use super::node::{Content, Node};
use super::reader::Reader;
use crate::error::Result;
use crate::geometry::Axis;
use crate::geometry::placement::Placement;
use crate::input::number;

/// A scale beyond this, or its inverse, is a slip.
const MOST_SCALE: f64 = 1e9;

const ROTATE_KEYS: &[Key] = &[
    key("x", Form::Quantity, "Degrees about x, which take y towards z."),
    key("y", Form::Quantity, "Degrees about y, which take z towards x."),
    key("z", Form::Quantity, "Degrees about z, which take x towards y."),
];

pub const KEYS: &[Key] = &[
    key(
        "mirror",
        Form::Either(&[Form::Word(Axis::WORDS), Form::List(&Form::Word(Axis::WORDS))]),
        "The coordinate that changes its sign.",
    ),
    key("scale", Form::Quantity, "A factor, or a ratio such as 1/20000."),
    key("rotate", Form::Block(ROTATE_KEYS), "Turns about the axes, in the order written."),
    key("move", POINT, "[x, y, z]"),
];

pub const EXAGGERATE: Key =
    key("exaggerate", Form::Number, "Multiplies its heights, and the levels of its `solid`.");

pub fn read(block: &Node, reader: &Reader) -> Result<Placement> {
    let mirrors = block.block(&[KEYS])?.one_or_more("mirror", Node::choice)?;
    let mut placement = mirrors.into_iter().fold(Placement::default(), Placement::mirrored);
    placement = placement.scaled(block.optional("scale", factor)?.unwrap_or(1.0));
    if let Some(Content::Map(turns)) =
        block.optional("rotate", |own| Ok(&own.block(&[ROTATE_KEYS])?.content))?
    {
        for (axis, angle) in turns.iter() {
            placement = placement.rotated(axis.choice()?, angle.angle()?);
        }
    }
    Ok(placement.moved(block.optional("move", |by| reader.point(by))?.unwrap_or_default()))
}

/// 1 if the shape has none.
pub fn exaggeration(shape: &Node) -> Result<f64> {
    Ok(shape.optional("exaggerate", factor)?.unwrap_or(1.0))
}

fn factor(node: &Node) -> Result<f64> {
    let parts = node.scalar().and_then(|text| text.split_once([':', '/']));
    let ratio =
        parts.and_then(|(over, under)| Some(number::plain(over.trim())? / number::plain(under.trim())?));
    match ratio.map_or_else(|| node.number(), Ok)? {
        value if (1.0 / MOST_SCALE..=MOST_SCALE).contains(&value) => Ok(value),
        _ => {
            Err(node
                .expected("a factor from 1e-9 to 1e9", "give one above zero; `mirror` turns a shape over"))
        }
    }
}
