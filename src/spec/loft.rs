//! `kind: loft`

use super::choice::{Choice, choice};
use super::contour;
use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use super::shell::Caps;
use super::station::{self, StationSpec, Usual};
use crate::error::{Blame, Place, Result};
use crate::geometry::Axis;
use crate::geometry::contour::Rule;
use crate::geometry::loft::Between;
use crate::limits;

choice!(Axis: "x" => Axis::X, "y" => Axis::Y, "z" => Axis::Z);
choice!(Between: "smooth" => Between::Smooth, "straight" => Between::Straight, "developable" => Between::Developable);

/// A wing's sections turn about their quarter chord.
const USUAL_PIVOT: f64 = 0.25;

pub const KEYS: &[Key] = &[
    key(
        "stations",
        Form::Either(&[Form::List(&Form::Block(station::KEYS)), Form::Block(station::KEYS), Form::Text]),
        "The curves that the skin passes through, in order; or one file of them all.",
    ),
    key("axis", Form::Word(Axis::WORDS), "What flat stations lie square to. Default: z."),
    key("closed", Form::Flag, "Whether the stations are. Default: true."),
    key("between", Form::Word(Between::WORDS), "How the skin runs from station to station. Default: smooth."),
    key("corners", Form::List(&Form::Count), "The stations at which the skin may kink."),
    key("caps", Form::Word(Caps::WORDS), "Which ends are closed: bottom is the first. Default: none."),
    key("pivot", Form::Quantity, "For stations that give none. Default: 25%."),
    key("stacked", Form::Flag, "Whether each station's pivot, not its origin, lies at its offset."),
    contour::RULE,
    contour::DIVISOR,
];

pub struct LoftSpec {
    pub stations: Vec<StationSpec>,
    pub axis: Axis,
    pub closed: bool,
    pub between: Between,
    /// Indices of stations.
    pub corners: Vec<usize>,
    pub caps: Caps,
    pub rule: Rule,
    pub place: Place,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<LoftSpec> {
    let usual = Usual {
        axis: shape.optional("axis", Node::choice)?.unwrap_or(Axis::Z),
        closed: shape.optional("closed", Node::flag)?.unwrap_or(true),
        pivot: shape.optional("pivot", Node::percentage)?.unwrap_or(USUAL_PIVOT),
        is_stacked: shape.optional("stacked", Node::flag)?.unwrap_or(false),
    };
    let (node, mut stations) = (shape.need("stations")?, Vec::new());
    for item in node.items().unwrap_or(std::slice::from_ref(node)) {
        stations.extend(station::read(item, &usual, node.items().is_none(), stations.len(), reader)?);
        limits::LOFT_STATIONS.check(stations.len() as f64, "leave some out").at(&node.place)?;
    }
    // Many stations may share one file.
    let mut seen = std::collections::HashSet::new();
    reader
        .files
        .retain(|file| seen.insert((file.path.clone(), file.reading.layout.clone(), file.reading.rows)));
    let mut seen = std::collections::HashSet::new();
    reader.warnings.retain(|warning| seen.insert(warning.clone()));

    let caps: Caps = shape.optional("caps", Node::choice)?.unwrap_or_default();
    if let Some(node) = shape.get("caps").filter(|_| !usual.closed && (caps.bottom || caps.top)) {
        return Err(node.error("open stations have no caps", "close the stations, or give a `solid`"));
    }
    let corner = |node: &Node| {
        match node.scalar() {
        Some("all") => Err(node.error(
            "a loft's own `corners` are the stations at which it may kink",
            "put `corners: all` on a station for its points; for a kink at every station, use `between: straight`",
        )),
        _ => node.position(stations.len(), "station"),
    }
    };
    Ok(LoftSpec {
        corners: shape.one_or_more("corners", corner)?,
        between: shape.optional("between", Node::choice)?.unwrap_or(Between::Smooth),
        rule: contour::rule(shape)?,
        place: node.place.clone(),
        axis: usual.axis,
        closed: usual.closed,
        stations,
        caps,
    })
}
