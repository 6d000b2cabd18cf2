//! `kind: contour`

use super::choice::{Choice, choice};
use super::curve::CurvePoints;
use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::Result;
use crate::geometry::contour::Rule;

choice!(Rule: "fair" => Rule::Fair, "published" => Rule::Published { divisor: None });

/// With handles of half their chord, an arc's two handles can just meet.
const LEAST_DIVISOR: f64 = 2.0;
pub const RULE: Key =
    key("rule", Form::Word(Rule::WORDS), "How tangents and handles are chosen. Default: fair.");
pub const DIVISOR: Key = key(
    "divisor",
    Form::Either(&[Form::Word(&["pi"]), Form::Number]),
    "Published rule: a handle is its chord over this. Default: pi if closed, 2 if open.",
);
pub const CORNERS: Key =
    key("corners", Form::List(&Form::Count), "Points at which the curve may kink, counted from 1.");

pub const KEYS: &[Key] = &[
    key("points", Form::Data, "Points of 2, 3 or more coordinates."),
    key("closed", Form::Flag, "Default: true if the last point repeats the first."),
    RULE,
    DIVISOR,
    CORNERS,
];

pub struct ContourSpec {
    pub curve: CurvePoints,
    pub rule: Rule,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<ContourSpec> {
    let rule = rule(shape)?;
    let points = reader.points(shape.need("points")?, 2..=usize::MAX)?;
    let corners = corners(shape, points.count())?;
    Ok(ContourSpec { curve: reader.curve(points, shape.optional("closed", Node::flag)?, &corners), rule })
}

/// The indices of the marked corners among `count` points.
pub fn corners(shape: &Node, count: usize) -> Result<Vec<usize>> {
    Ok(shape.optional("corners", |list| list.each(|node| node.position(count, "point")))?.unwrap_or_default())
}

pub fn rule(shape: &Node) -> Result<Rule> {
    if shape.optional("rule", Node::choice)?.unwrap_or(Rule::Fair) == Rule::Fair {
        return match shape.get("divisor") {
            Some(node) => Err(node.error(
                "`divisor` belongs to the published rule",
                "add `rule: published`, or remove `divisor`",
            )),
            None => Ok(Rule::Fair),
        };
    }
    let divisor = shape.optional("divisor", |node| match (node.scalar(), node.number()) {
        (Some("pi" | "Pi" | "PI" | "π"), _) => Ok(std::f64::consts::PI),
        (_, Ok(value)) if value >= LEAST_DIVISOR => Ok(value),
        _ => Err(node.expected("pi or a number of 2 or more", "a smaller divisor lets an arc loop")),
    })?;
    Ok(Rule::Published { divisor })
}
