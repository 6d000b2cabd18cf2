//! `kind: patch`

use super::choice::{Choice, choice};
use super::keys::{Form, Key, POINT, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Place, Result};
use crate::geometry::patch::Corner;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Method {
    Blended,
    Published,
}

choice!(Method: "blended" => Method::Blended, "published" => Method::Published);

const CORNER_KEYS: &[Key] = &[
    key("point", POINT, "[x, y, z]"),
    key("phi", Form::Quantity, "The slope towards +x, in degrees."),
    key("theta", Form::Quantity, "The slope towards +y, in degrees."),
];

pub const KEYS: &[Key] = &[
    key(
        "corners",
        Form::List(&Form::Block(CORNER_KEYS)),
        "Four corners: the first, along x, along y, opposite.",
    ),
    key("method", Form::Word(Method::WORDS), "Default: blended."),
];

pub struct PatchSpec {
    pub corners: [Corner; 4],
    pub places: [Place; 4],
    pub method: Method,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<PatchSpec> {
    let nodes =
        shape.need("corners")?.tuple::<4>("four lines of `- {point: [x, y, z], phi: 10, theta: 0}`")?;
    let corner = |node: &Node| -> Result<Corner> {
        node.block(&[CORNER_KEYS])?;
        Ok(Corner {
            point: reader.point(node.need("point")?)?,
            phi: slope(node.need("phi")?)?,
            theta: slope(node.need("theta")?)?,
        })
    };
    Ok(PatchSpec {
        corners: [corner(&nodes[0])?, corner(&nodes[1])?, corner(&nodes[2])?, corner(&nodes[3])?],
        places: nodes.each_ref().map(|node| node.place.clone()),
        method: shape.optional("method", Node::choice)?.unwrap_or(Method::Blended),
    })
}

pub fn slope(node: &Node) -> Result<f64> {
    let angle = node.angle()?;
    if angle.abs() <= 90f64.to_radians() {
        Ok(angle)
    } else {
        Err(node.expected("a slope from -90 to 90 degrees", "measure it from the horizontal"))
    }
}
