//! `kind: membrane`

use super::curve::in_space;
use super::keys::{Form, Key, POINT, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Blame, Error, Place, Result};
use crate::limits;
use crate::membrane::{Anchor, Circle, Outer, Rigging};
use crate::units::Units;
use std::ops::RangeInclusive;

/// Of a cable's chord. Its force grows without bound as it straightens, and at 0.5 it is a half circle.
pub const SAGS: RangeInclusive<f64> = 0.002..=0.4;
/// The middle of the 8% to 12% that sail makers use.
pub const USUAL_SAG: f64 = 0.1;
/// In N/m: typical of coated polyester.
pub const USUAL_PRESTRESS: f64 = 1e3;
/// No fabric is stressed so unevenly, and a slip between N and kN lands beyond it.
pub const MOST_PRESTRESS_RATIO: f64 = 50.0;

const CIRCLE_KEYS: &[Key] =
    &[key("centre", POINT, "[x, y, z]"), key("radius", Form::Quantity, "Above zero.")];
const CABLE_KEYS: &[Key] = &[key("sag", Form::Quantity, "How far the cable bows in, in % of its chord.")];
const EDGE: Form = Form::Either(&[Form::Word(&["fixed"]), Form::Block(CABLE_KEYS)]);
const PRESTRESS_KEYS: &[Key] = &[
    key("warp", Form::Quantity, "With its unit. Default: 1 kN/m."),
    key("weft", Form::Quantity, "With its unit. Default: 1 kN/m."),
];

pub const KEYS: &[Key] = &[
    key("anchors", Form::Data, "Points of [x, y, z], in order round the edge."),
    key("base", Form::Block(CIRCLE_KEYS), "A level, fixed circle, in place of anchors."),
    key(
        "edges",
        Form::Either(&[EDGE, Form::List(&EDGE)]),
        "Cables or straight rails; in a list, the first starts at anchor 1. Default: a sag of 10%.",
    ),
    key("rings", Form::List(&Form::Block(CIRCLE_KEYS)), "Mast heads."),
    key("prestress", Form::Block(PRESTRESS_KEYS), "Warp runs from the ring, else from anchor 1 to anchor 3."),
];

pub struct MembraneSpec {
    /// Its stresses are in N for each of the target units.
    pub rigging: Rigging,
    /// What to blame if there is no shape.
    pub place: Place,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<MembraneSpec> {
    let (kind, node) = shape.one_of(&["anchors", "base"])?;
    let outer = match (kind, shape.get("edges")) {
        ("base", Some(edges)) if edge(edges)?.is_some() => {
            return Err(edges.error("a round base has no cables", "remove `edges`, or give `anchors`"));
        }
        ("base", _) => Outer::Base(circle(node, reader)?),
        (_, edges) => {
            let points = reader.points(node, 3..=3)?;
            let anchors: Vec<_> = reader.curve(points, Some(true), &[]).points().map(in_space).collect();
            check_anchor_count(anchors.len()).at(&node.place)?;
            let sags = match edges {
                Some(list) if list.items().is_some_and(|items| items.len() != anchors.len()) => {
                    return Err(list.expected(
                        &format!("{} edges, one for each anchor", anchors.len()),
                        "or give one value for all",
                    ));
                }
                Some(list) if list.items().is_some() => list.each(edge)?,
                _ => vec![edges.map_or(Ok(Some(USUAL_SAG)), edge)?; anchors.len()],
            };
            Outer::Anchors(anchors.into_iter().zip(sags).map(|(point, sag)| Anchor { point, sag }).collect())
        }
    };
    let rings = shape.optional("rings", |list| list.each(|ring| circle(ring, reader)))?.unwrap_or_default();
    limits::ANCHORS.check(rings.len() as f64, "use fewer")?;
    let prestress = shape.optional("prestress", |block| block.block(&[PRESTRESS_KEYS]))?;
    let stress = |name: &str| {
        let units = [
            ("N/m", 1.0),
            ("kN/m", 1e3),
            ("N/mm", 1e3),
            ("N/5cm", 20.0),
            ("lbf/in", 175.126_835),
            ("lbf/ft", 14.593_903),
        ];
        let given = prestress
            .and_then(|block| block.get(name))
            .map(|node| node.above_zero(node.quantity("a force per length", &units)?));
        given
            .unwrap_or(Ok(USUAL_PRESTRESS))
            .map(|per_metre| per_metre * reader.target.factor_to(Units::Metres))
    };
    let (warp, weft) = (stress("warp")?, stress("weft")?);
    if let Some(block) = prestress.filter(|_| warp.max(weft) > MOST_PRESTRESS_RATIO * warp.min(weft)) {
        return Err(block.error("warp and weft differ by more than 50 times", "check their units"));
    }
    Ok(MembraneSpec {
        place: shape.get("rings").unwrap_or(node).place.clone(),
        rigging: Rigging { outer, rings, warp, weft },
    })
}

pub fn check_anchor_count(count: usize) -> Result<()> {
    if count < 3 {
        return Err(Error::spec(
            "too few anchors: a membrane needs at least 3",
            "add anchors that differ from each other",
        ));
    }
    limits::ANCHORS.check(count as f64, "use fewer").map(|_| ())
}

fn circle(node: &Node, reader: &Reader) -> Result<Circle> {
    Ok(Circle {
        centre: reader.point(node.block(&[CIRCLE_KEYS])?.need("centre")?)?,
        radius: reader.size(node.need("radius")?)?,
    })
}

/// The sag of a cable; `None` for a rail.
fn edge(node: &Node) -> Result<Option<f64>> {
    if node.scalar().is_some() {
        return node
            .position_among(&["fixed"])
            .map(|_| None)
            .map_err(|_| node.expected("`fixed`, or a cable", "write a cable as {sag: 10%}"));
    }
    let sag = node.block(&[CABLE_KEYS])?.need("sag")?;
    match sag.percentage()? {
        share if SAGS.contains(&share) => Ok(Some(share)),
        _ => Err(sag.expected(
            "a sag from 0.2% to 40%",
            "a straight cable would need endless force; use `fixed` for a rail",
        )),
    }
}
