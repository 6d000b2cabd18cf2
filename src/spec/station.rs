//! One entry of a loft's `stations`.

use super::contour;
use super::curve::{CurvePoints, in_space};
use super::drawing::Wanted;
use super::keys::{Form, Key, POINT, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Place, Result};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Axis, Vec2, Vec3, largest};
use crate::input::points::Points;

/// With so few points, one that turns by so many radians is more likely a corner than part of a curve. A round
/// bilge from five offsets turns by less.
const FEW_AND_SHARP: [(usize, f64); 2] = [(4, 0.5), (6, 0.8)];
/// An airfoil with a longer chord is in percent of it.
const UNIT_CHORD: f64 = 50.0;
const FLAT_KEYS: [&str; 5] = ["at", "scale", "twist", "pivot", "offset"];

pub const KEYS: &[Key] = &[
    key(
        "points",
        Form::Data,
        "Two coordinates each, for a flat station; or three, in space. One point is a tip.",
    ),
    key("circle", Form::Quantity, "Or a circle of this radius."),
    key("at", Form::Quantity, "Where a flat station lies along the axis."),
    key(
        "scale",
        Form::Either(&[Form::Quantity, POINT]),
        "Multiplies its points, so it is an airfoil's chord; or one for each coordinate.",
    ),
    key("twist", Form::Quantity, "In degrees, about its pivot. Positive lifts the nose."),
    key("pivot", Form::Quantity, "A percentage of the way along its chord."),
    key("offset", POINT, "Moves it within its plane."),
    contour::CORNERS,
];

/// What a loft says for all its stations.
pub struct Usual {
    pub axis: Axis,
    pub closed: bool,
    pub pivot: f64,
    pub is_stacked: bool,
}

pub enum Outline {
    Points(CurvePoints),
    Circle(f64),
    Point(Vec3),
}

/// How an outline of two coordinates is laid on its plane.
#[derive(Debug, Clone, Copy)]
pub struct Flat {
    pub at: f64,
    pub scale: Vec2,
    /// In radians.
    pub twist: f64,
    /// A share of the chord.
    pub pivot: f64,
    pub offset: Vec2,
    pub is_stacked: bool,
}

pub struct StationSpec {
    pub outline: Outline,
    /// `None` for one in space.
    pub flat: Option<Flat>,
    pub place: Place,
}

/// The one station of an entry, or the several of its file. An entry that `is_alone` holds them all, and
/// `earlier` stations come before it.
pub fn read(
    node: &Node,
    usual: &Usual,
    is_alone: bool,
    earlier: usize,
    reader: &mut Reader,
) -> Result<Vec<StationSpec>> {
    let (name, source) = match node.scalar() {
        Some(_) if is_alone => ("points", node),
        _ => node.block(&[KEYS])?.one_of(&["points", "circle"])?,
    };
    if name == "circle" {
        if !usual.closed {
            return Err(source.error(
                "a circle is closed, and this loft's stations are open",
                "remove `closed: false`, or give points",
            ));
        }
        let outline = Outline::Circle(source.not_negative(reader.length(source)?)?);
        return Ok(vec![StationSpec {
            outline,
            flat: Some(flat(node, usual, reader)?),
            place: node.place.clone(),
        }]);
    }
    let wanted = if node.get("at").is_some() { Wanted::One } else { Wanted::Rings };
    let mut lists = reader.point_lists(source, 2..=3, wanted)?;
    let flat = (lists[0].dimension == 2).then(|| flat(node, usual, reader)).transpose()?;
    if let Some(extra) = FLAT_KEYS.into_iter().find_map(|name| node.get(name)).filter(|_| flat.is_none()) {
        return Err(extra.error(
            "this key is for a flat station, and these points have three coordinates",
            "remove it; or give two, for a file as in {file: ..., columns: XY}",
        ));
    }
    if let [all] = &lists[..] {
        lists = parted(all, is_alone.then_some(usual.axis.index())).unwrap_or(lists);
    } else {
        lists.sort_by_value(|own| own.point(0)[usual.axis.index()]);
    }
    let station = |(index, points): (usize, Points)| {
        let name = format!("station {}", earlier + index + 1);
        Ok(StationSpec {
            outline: outline(node, points, usual.closed, &name, reader)?,
            flat,
            place: node.place.clone(),
        })
    };
    lists.into_iter().enumerate().map(station).collect()
}

/// The stations of one list in space: by its `ring` column, or else by their place along an `axis`.
fn parted(all: &Points, axis: Option<usize>) -> Option<Vec<Points>> {
    let label = |index: usize| match all.rings.get(index) {
        Some(&ring) => Some(ring as f64),
        None => all.point(index).get(axis?).copied(),
    };
    label(0).filter(|_| all.dimension == 3 && all.exact.is_none())?;
    let mut order: Vec<usize> = (0..all.count()).collect();
    order.sort_by_value(|&index| label(index).unwrap_or(0.0));
    let part = |own: &[usize]| {
        let coordinates = own.iter().flat_map(|&index| all.point(index)).copied().collect();
        Points {
            noise: all.noise,
            ..Points::new(
                3,
                coordinates,
                own.iter().map(|&index| all.lines[index]).collect(),
                all.source.clone(),
            )
        }
    };
    Some(order.chunk_by(|&a, &b| label(a) == label(b)).map(part).collect())
}

fn outline(
    node: &Node,
    mut points: Points,
    closed: bool,
    name: &str,
    reader: &mut Reader,
) -> Result<Outline> {
    if points.exact.is_none() && (1..points.count()).all(|index| points.point(index) == points.point(0)) {
        return Ok(Outline::Point(in_space(points.point(0))));
    }
    if closed && points.exact.as_ref().is_some_and(|exact| !exact.closed) {
        points.close_straight();
    }
    let (is_airfoil, known) = (points.noise.turn > 0.0, reader.warnings.len());
    if is_airfoil
        && node.get("scale").is_some()
        && points.point(0)[0] > UNIT_CHORD * reader.written.factor_to(reader.target)
    {
        reader.warnings.push("its airfoil has a chord of about 100, which `scale` multiplies; give a hundredth of the chord, or say {file: ..., units: ...}".into());
    }
    let mut curve = contour::cornered(node, points, Some(closed), reader)?;
    if node.get("corners").is_none() {
        curve.find_corners();
        let sharpest = largest(curve.smooth_turns());
        let is_doubtful =
            FEW_AND_SHARP.iter().any(|&(few, sharp)| curve.points().len() <= few && sharpest > sharp);
        if is_doubtful && reader.warnings.len() == known {
            reader.warnings.push(format!(
                "its {} points were joined by a curve, though they turn by up to {:.0} degrees; for straight sides say `corners: all`, or confirm with `corners: []`",
                curve.points().len(),
                sharpest.to_degrees()
            ));
        }
    }
    reader.warnings[known..].iter_mut().for_each(|warning| *warning = format!("{name}: {warning}"));
    Ok(Outline::Points(curve))
}

fn flat(node: &Node, usual: &Usual, reader: &Reader) -> Result<Flat> {
    let at = node.get("at").ok_or_else(|| {
        node.error(
            "`at` is missing",
            "say where along the axis this flat station lies, or give its points three coordinates",
        )
    })?;
    // The points have their units already, so a chord of 250 mm is so many of the spec's own.
    let factor =
        |value: &Node| reader.length(value).map(|length| length / reader.written.factor_to(reader.target));
    let scale = node.optional("scale", |scale| match scale.items() {
        None => Ok(Vec2::repeat(scale.not_negative(factor(scale)?)?)),
        Some(_) => scale
            .tuple("[along, across]")
            .and_then(|[along, across]| Ok(Vec2::new(factor(along)?, factor(across)?))),
    })?;
    Ok(Flat {
        at: reader.length(at)?,
        scale: scale.unwrap_or(Vec2::repeat(1.0)),
        twist: node.optional("twist", Node::angle)?.unwrap_or(0.0),
        pivot: node.optional("pivot", Node::percentage)?.unwrap_or(usual.pivot),
        offset: node.optional("offset", |offset| reader.plan_point(offset))?.unwrap_or_default(),
        is_stacked: usual.is_stacked,
    })
}
