//! `kind: contour`

use super::choice::{Choice, choice};
use super::curve::CurvePoints;
use super::drawing::Wanted;
use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::Result;
use crate::geometry::contour::Rule;
use crate::geometry::{NEGLIGIBLE, largest};
use crate::input::points::Points;

choice!(Rule: "fair" => Rule::Fair, "smooth" => Rule::Smooth, "published" => Rule::Published { divisor: None });

/// With handles of half their chord, an arc's two handles can just meet.
const LEAST_DIVISOR: f64 = 2.0;
pub const RULE: Key =
    key("rule", Form::Word(Rule::WORDS), "How tangents and handles are chosen. Default: fair.");
pub const DIVISOR: Key = key(
    "divisor",
    Form::Either(&[Form::Word(&["pi"]), Form::Number]),
    "Published rule: a handle is its chord over this. Default: pi if closed, 2 if open.",
);
const ABOVE_KEYS: &[Key] = &[key("above", Form::Quantity, "Points that turn by more than so many degrees.")];
pub const CORNERS: Key = key(
    "corners",
    Form::Either(&[Form::List(&Form::Count), Form::Word(&["all"]), Form::Block(ABOVE_KEYS)]),
    "Points at which the curve may kink: counted from 1, or all, or those above a turn.",
);
/// In radians. A drawing's straight sides that meet at more than the first were not meant to be smoothed.
/// Nor were those that meet at more than the second, and at so many times what their neighbours do.
const SHARP: f64 = 0.53;
const SHARP_ALONE: f64 = 0.17;
const ALONE: f64 = 4.0;

pub const KEYS: &[Key] = &[
    key("points", Form::Data, "Points of 2, 3 or more coordinates."),
    key("closed", Form::Flag, "Default: true if the last point repeats the first."),
    RULE,
    DIVISOR,
    CORNERS,
];

pub struct ContourSpec {
    /// One, or the loops of a part.
    pub curves: Vec<CurvePoints>,
    pub rule: Rule,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<ContourSpec> {
    let rule = rule(shape)?;
    let closed = shape.optional("closed", Node::flag)?;
    let lists = reader.point_lists(
        shape.need("points")?,
        2..=usize::MAX,
        Wanted::Part { closed: closed == Some(true) },
    )?;
    let lists_corners =
        shape.get("corners").filter(|node| node.items().is_some_and(|items| !items.is_empty()));
    let reshaping = [
        lists_corners,
        shape.get("rule").filter(|_| rule.is_published()),
        shape.get("closed").filter(|_| closed == Some(false)),
    ];
    if let Some(key) = reshaping.into_iter().flatten().next().filter(|_| lists.len() > 1) {
        return Err(key.error(
            "this key shapes one curve, and the layer has several",
            "remove it: a part's loops are taken as they are drawn",
        ));
    }
    Ok(ContourSpec {
        curves: lists
            .into_iter()
            .map(|points| cornered(shape, points, closed, reader))
            .collect::<Result<_>>()?,
        rule,
    })
}

/// The curve through `points`, with the shape's `corners`.
pub fn cornered(
    shape: &Node,
    points: Points,
    closed: Option<bool>,
    reader: &mut Reader,
) -> Result<CurvePoints> {
    let least_turn = match shape.get("corners") {
        Some(list) if list.items().is_some() => {
            let corners = list.each(|node| node.position(points.count(), "point"))?;
            return Ok(reader.curve(points, closed, &corners));
        }
        Some(word) if word.scalar().is_some() => word.position_among(&["all"]).map(|_| Some(-1.0))?,
        Some(block) => {
            let above = block.block(&[ABOVE_KEYS])?.need("above")?;
            Some(above.not_negative(above.angle()?)? + NEGLIGIBLE)
        }
        None => None,
    };
    let is_straight_sided = points.drawn.is_some() && points.exact.is_none();
    let mut curve = reader.curve(points, closed, &[]);
    match least_turn {
        Some(least) => curve.add_corners(least),
        None if is_straight_sided => reader.warnings.extend(sharp_turns(&curve.turns())),
        None => {}
    }
    Ok(curve)
}

fn sharp_turns(turns: &[Option<f64>]) -> Option<String> {
    let beside =
        |index: usize| [turns.len() - 1, 1].map(|step| turns[(index + step) % turns.len()].unwrap_or(0.0));
    let is_sharp = |&(index, turn): &(usize, f64)| {
        turn > SHARP || (turn > SHARP_ALONE && turn > ALONE * largest(beside(index)))
    };
    let sharp: Vec<f64> = turns
        .iter()
        .enumerate()
        .filter_map(|(index, turn)| Some((index, (*turn)?)))
        .filter(is_sharp)
        .map(|own| own.1)
        .collect();
    (!sharp.is_empty()).then(|| {
        format!(
            "the drawing's straight sides were smoothed, though they turn sharply at {} points, by up to {:.0} degrees; keep them with `corners: all` or `corners: {{above: 30}}`, or confirm with `corners: []`",
            sharp.len(),
            largest(sharp).to_degrees()
        )
    })
}

pub fn rule(shape: &Node) -> Result<Rule> {
    let rule = shape.optional("rule", Node::choice)?.unwrap_or(Rule::Fair);
    if !rule.is_published() {
        return match shape.get("divisor") {
            Some(node) => Err(node.error(
                "`divisor` belongs to the published rule",
                "add `rule: published`, or remove `divisor`",
            )),
            None => Ok(rule),
        };
    }
    let divisor = shape.optional("divisor", |node| match (node.scalar(), node.number()) {
        (Some("pi" | "Pi" | "PI" | "π"), _) => Ok(std::f64::consts::PI),
        (_, Ok(value)) if value >= LEAST_DIVISOR => Ok(value),
        _ => Err(node.expected("pi or a number of 2 or more", "a smaller divisor lets an arc loop")),
    })?;
    Ok(Rule::Published { divisor })
}
