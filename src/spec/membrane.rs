//! `kind: membrane`

use super::curve::in_space;
use super::keys::{Form, Key, POINT, key};
use super::node::Node;
use super::quantities::{force, line_force};
use super::reader::Reader;
use super::{fabric, tapes};
use crate::error::{Blame, Error, Place, Result};
use crate::geometry::{NEGLIGIBLE, Vec3, polygon};
use crate::limits;
use crate::membrane::tapes::Survey;
use crate::membrane::{Anchor, Arch, Circle, Edging, InnerCable, Outer, Rigging, Setbacks};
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
const EDGE_KEYS: &[Key] = &[
    key("sag", Form::Quantity, "How far a cable bows in: in % of its chord, or a length with its unit."),
    key("rise", Form::Quantity, "Or how far an upright circular arch stands over its chord."),
];
const EDGE: Form = Form::Either(&[Form::Word(&["fixed"]), Form::Block(EDGE_KEYS)]);
const FOOT: Form = Form::Either(&[POINT, Form::Text]);
const ARCH_KEYS: &[Key] = &[
    key("from", FOOT, "[x, y, z], or an anchor's number or name."),
    key("to", FOOT, "The same."),
    key("rise", Form::Quantity, "Over its chord. Default: 0, a straight ridge pole."),
];
const CABLE_KEYS: &[Key] = &[
    key("from", Form::Text, "An anchor's number or name."),
    key("to", Form::Text, "Another's."),
    key("force", Form::Quantity, "With its unit."),
];
const PRESTRESS_KEYS: &[Key] = &[
    key("warp", Form::Quantity, "With its unit. Default: 1 kN/m."),
    key("weft", Form::Quantity, "With its unit. Default: 1 kN/m."),
];

pub const KEYS: &[Key] = &[
    key("anchors", Form::Data, "Points of [x, y, z], in order round the edge."),
    key("tapes", Form::Block(tapes::KEYS), "Straight distances between the fixings, in place of anchors."),
    key("names", Form::List(&Form::Text), "Of the anchors, in order. Default: their numbers."),
    key(
        "setback",
        Form::Either(&[Form::Quantity, Form::List(&Form::Quantity)]),
        "From each fixing to the cloth's corner, along its pull; or a list, one for each anchor.",
    ),
    key("base", Form::Block(CIRCLE_KEYS), "A level, fixed circle, in place of anchors."),
    key(
        "edges",
        Form::Either(&[EDGE, Form::List(&EDGE)]),
        "Cables, arches or straight rails; in a list, the first starts at anchor 1. Default: a sag of 10%.",
    ),
    key("rings", Form::List(&Form::Block(CIRCLE_KEYS)), "Mast heads."),
    key("arches", Form::List(&Form::Block(ARCH_KEYS)), "Fixed and upright, within the fabric."),
    key("cables", Form::List(&Form::Block(CABLE_KEYS)), "Ridge and valley cables between anchors."),
    key("prestress", Form::Block(PRESTRESS_KEYS), "Along the warp and the weft."),
    key(
        "warp_direction",
        Form::Quantity,
        "In degrees from +x. Default: from the ring, else from anchor 1 to anchor 3.",
    ),
    key(
        "fabric",
        Form::Block(fabric::KEYS),
        "The cloth's own test data. With it, `pattern` sews the panels up.",
    ),
    key(
        "cable_stiffness",
        Form::Either(&[Form::Quantity, Form::List(&Form::Quantity)]),
        "EA, such as 5 MN; or a list, for the edge cables and then the inner ones.",
    ),
    key(
        "loads",
        Form::Either(&[Form::List(&Form::Block(fabric::LOAD_KEYS)), Form::Block(fabric::LOAD_KEYS)]),
        "Load cases, each on top of the prestress and the cloth's weight.",
    ),
];

pub struct MembraneSpec {
    /// Its stresses are in N for each of the target units.
    pub rigging: Rigging,
    pub setbacks: Setbacks,
    /// If its anchors were found from tapes.
    pub survey: Option<Survey>,
    /// What to blame if there is no shape.
    pub place: Place,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<Box<MembraneSpec>> {
    let ((kind, node), names) = (shape.one_of(&["anchors", "tapes", "base"])?, tapes::names(shape)?);
    let survey = shape.optional("tapes", |block| tapes::read(shape, block, &names, reader))?;
    let outer = match (kind, shape.get("edges")) {
        ("base", Some(edges)) if edges.scalar() != Some("fixed") => {
            return Err(edges.error("a round base has no cables", "remove `edges`, or give `anchors`"));
        }
        ("base", _) => Outer::Base(circle(node, reader)?),
        (_, edges) => {
            let points =
                survey.as_ref().map_or_else(|| anchor_points(node, reader), |own| Ok(own.posts.clone()))?;
            Outer::Anchors(anchors(points, edges, reader)?)
        }
    };
    let rings = shape.optional("rings", |list| list.each(|ring| circle(ring, reader)))?.unwrap_or_default();
    limits::ANCHORS.check(rings.len() as f64, "use fewer")?;
    let prestress = shape.optional("prestress", |block| block.block(&[PRESTRESS_KEYS]))?;
    let stress = |name: &str| {
        let given = prestress.and_then(|block| block.get(name)).map(line_force);
        given
            .unwrap_or(Ok(USUAL_PRESTRESS))
            .map(|per_metre| per_metre * reader.target.factor_to(Units::Metres))
    };
    let (warp, weft) = (stress("warp")?, stress("weft")?);
    if let Some(block) = prestress.filter(|_| warp.max(weft) > MOST_PRESTRESS_RATIO * warp.min(weft)) {
        return Err(block.error("warp and weft differ by more than 50 times", "check their units"));
    }
    let mut rigging = Rigging::new(outer, rings, [warp, weft]);
    tapes::check_name_count(&names, rigging.anchors().len()).at(&shape.get("names").unwrap_or(node).place)?;
    rigging.names = names;
    rigging.arches = shape.one_or_more("arches", |own| arch(own, &rigging, reader))?;
    rigging.cables = shape.one_or_more("cables", |own| cable(own, &rigging))?;
    limits::ANCHORS
        .check((rigging.arches.len() + rigging.cables.len()) as f64, "use fewer arches and cables")?;
    rigging.warp_direction = shape.optional("warp_direction", Node::angle)?;
    fabric::add(shape, &mut rigging, reader)?;
    let blamed = ["rings", "arches", "cables"].into_iter().find_map(|name| shape.get(name));
    let lengths =
        shape.optional("setback", |own| tapes::setbacks(own, &rigging, reader))?.unwrap_or_default();
    let sags = each_edge(shape.get("edges")).take(lengths.len()).map(|own| own.get("sag"));
    let keep_sag = sags.enumerate().filter(|own| own.1.is_some_and(has_unit)).map(|own| own.0).collect();
    let place = blamed.or(shape.get("setback")).unwrap_or(node).place.clone();
    Ok(Box::new(MembraneSpec { place, rigging, setbacks: Setbacks { lengths, keep_sag }, survey }))
}

fn anchor_points(node: &Node, reader: &mut Reader) -> Result<Vec<Vec3>> {
    let points = reader.points(node, 3..=3)?;
    let points: Vec<_> = reader.curve(points, Some(true), &[]).points().map(in_space).collect();
    check_anchor_count(points.len()).at(&node.place).map(|()| points)
}

/// Without end, so that one value does for all.
fn each_edge(edges: Option<&Node>) -> impl Iterator<Item = &Node> {
    edges.map_or(&[][..], |list| list.items().unwrap_or(std::slice::from_ref(list))).iter().cycle()
}

fn anchors(points: Vec<Vec3>, edges: Option<&Node>, reader: &Reader) -> Result<Vec<Anchor>> {
    if let Some(list) = edges.filter(|own| own.items().is_some_and(|items| items.len() != points.len())) {
        return Err(list
            .expected(&format!("{} edges, one for each anchor", points.len()), "or give one value for all"));
    }
    let mut given = each_edge(edges);
    let anchor = |(point, next)| {
        let edge =
            given.next().map_or(Ok(Edging::Cable(USUAL_SAG)), |own| edge(own, [point, next], reader))?;
        Ok(Anchor { point, edge })
    };
    polygon::sides(&points).map(anchor).collect()
}

fn arch(node: &Node, rigging: &Rigging, reader: &Reader) -> Result<Arch> {
    let anchors = rigging.anchors();
    let foot = |name: &str| match node.block(&[ARCH_KEYS])?.need(name)? {
        own if own.scalar().is_some() => {
            Ok(anchors[tapes::anchor(own, &rigging.names, anchors.len())?].point)
        }
        own => reader.point(own),
    };
    let arch = Arch {
        ends: [foot("from")?, foot("to")?],
        rise: node.optional("rise", |own| reader.length(own))?.unwrap_or(0.0),
    };
    check_arch(&arch).at(&node.place).map(|()| arch)
}

pub fn check_arch(arch: &Arch) -> Result<()> {
    let chord = arch.ends[1] - arch.ends[0];
    if chord.xy().norm() <= NEGLIGIBLE * chord.norm() {
        return Err(Error::spec("an arch's feet are at one place in plan", "give it two different feet"));
    }
    if arch.rise.abs() > chord.norm() {
        return Err(Error::spec(
            "an arch's rise is more than its chord",
            "check `rise` and its unit; a half circle rises by half its chord",
        ));
    }
    Ok(())
}

fn cable(node: &Node, rigging: &Rigging) -> Result<InnerCable> {
    let end = |name: &str| {
        tapes::anchor(node.block(&[CABLE_KEYS])?.need(name)?, &rigging.names, rigging.anchors().len())
    };
    Ok(InnerCable { anchors: [end("from")?, end("to")?], force: force(node.need("force")?)? })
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

fn edge(node: &Node, ends: [Vec3; 2], reader: &Reader) -> Result<Edging> {
    if node.scalar().is_some() {
        return node
            .position_among(&["fixed"])
            .map(|_| Edging::Fixed(0.0))
            .map_err(|_| node.expected("`fixed`, or a cable", "write a cable as {sag: 10%}"));
    }
    let (kind, sag) = node.block(&[EDGE_KEYS])?.one_of(&["sag", "rise"])?;
    if kind == "rise" {
        let rise = reader.length(sag)?;
        return check_arch(&Arch { ends, rise }).at(&sag.place).map(|()| Edging::Fixed(rise));
    }
    match if has_unit(sag) { reader.length(sag)? / (ends[1] - ends[0]).norm() } else { sag.percentage()? } {
        share if SAGS.contains(&share) => Ok(Edging::Cable(share)),
        _ => Err(sag.expected(
            "a sag from 0.2% to 40% of the chord",
            "a straight cable would need endless force; use `fixed` for a rail",
        )),
    }
}

fn has_unit(sag: &Node) -> bool {
    sag.scalar().is_some_and(|text| text.ends_with(|last: char| last.is_alphabetic() || "'\"".contains(last)))
}
