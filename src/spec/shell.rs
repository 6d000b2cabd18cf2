//! `kind: shell`

use super::choice::{Choice, choice};
use super::curve::{CurvePoints, in_space};
use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use super::{contour, fem, inspection};
use crate::error::{Error, Place, Result};
use crate::geometry::contour::Rule;
use crate::geometry::shell::into_rings;
use crate::geometry::sort::SortByValue;
use crate::geometry::{NEGLIGIBLE, Vec3, heading, spaced};
use crate::input::matrix::{Matrix, counts};
use crate::input::points::Points;
use crate::inspection::Standard;
use crate::units::Units;
use std::f64::consts::TAU;
use std::sync::Arc;

/// In radians. It carries a station that rounding puts just short of a whole turn over to the start.
const SHORT_OF_A_TURN: f64 = 1e-10;

/// Which ends are closed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Caps {
    pub bottom: bool,
    pub top: bool,
}

choice!(Caps:
    "none" => Caps { bottom: false, top: false },
    "bottom" => Caps { bottom: true, top: false },
    "top" => Caps { bottom: false, top: true },
    "both" => Caps { bottom: true, top: true },
);

const SURVEY_KEYS: &[Key] = &[
    key("radius", Form::Quantity, "The nominal radius."),
    key("heights", Form::List(&Form::Quantity), "One for each row. Default: the table's first column."),
    key(
        "stations",
        Form::Either(&[Form::Count, Form::List(&Form::Quantity)]),
        "How many, evenly spaced from +x; or their angles.",
    ),
    key("clockwise", Form::Flag, "Whether the stations run clockwise as seen from above."),
    key("deviations", Form::Data, "A row per height, a column per station, outward positive."),
    key("deviation_units", Form::Word(Units::WORDS), "Default: the shape's units."),
];

const SCAN_KEYS: &[Key] = &[
    key("points", Form::Data, "Loose shots of [x, y, z], stray ones among them."),
    key(
        "smoothing",
        Form::Quantity,
        "Ripples of this length keep half their height. Default: chosen from the data.",
    ),
];

pub const KEYS: &[Key] = &[
    key(
        "rings",
        Form::Either(&[Form::List(&Form::Data), Form::Data]),
        "Closed rings of [x, y, z], bottom to top; or one list or file of all their points.",
    ),
    key("survey", Form::Block(SURVEY_KEYS), "An inspector's table of radial deviations."),
    key("scan", Form::Block(SCAN_KEYS), "Points from a total station or a laser."),
    key("inspection", Form::Block(inspection::KEYS), "The limits that the wall is checked against."),
    contour::RULE,
    contour::DIVISOR,
    key("caps", Form::Word(Caps::WORDS), "Which ends are closed. Default: none."),
];

pub enum Readings {
    Rings(Vec<CurvePoints>),
    Scan { points: Vec<Vec3>, smoothing: Option<f64>, place: Place },
}

pub struct ShellSpec {
    pub readings: Readings,
    pub rule: Rule,
    pub caps: Caps,
    pub standard: Standard,
    pub capacity_step: Option<f64>,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<ShellSpec> {
    let closed = |rings: Vec<Points>, reader: &mut Reader| {
        Readings::Rings(rings.into_iter().map(|ring| reader.curve(ring, Some(true), &[])).collect())
    };
    let is_point =
        |item: &Node| item.items().is_some_and(|values| values.iter().all(|value| value.scalar().is_some()));
    let readings = match shape.one_of(&["rings", "survey", "scan"])? {
        ("rings", list) if list.items().is_some_and(|items| !items.iter().any(is_point)) => {
            closed(list.each(|ring| reader.points(ring, 3..=3))?, reader)
        }
        ("rings", flat) => grouped(flat, reader)?,
        ("survey", node) => closed(survey(node, reader)?, reader),
        (_, node) => {
            let shots = node.block(&[SCAN_KEYS])?.need("points")?;
            if shape.get("rule").is_some_and(|rule| rule.scalar() != Some("fair")) {
                return Err(node.error(
                    "a scan is smoothed, not laid through its points, so it has no `rule`",
                    "remove `rule`",
                ));
            }
            let points = reader.points(shots, 3..=3)?.coordinates.chunks(3).map(in_space).collect();
            Readings::Scan {
                points,
                smoothing: node.optional("smoothing", |length| reader.size(length))?,
                place: shots.place.clone(),
            }
        }
    };
    let caps = shape.optional("caps", Node::choice)?.unwrap_or_default();
    let (mut standard, capacity_step) = inspection::read(shape, reader)?;
    standard.thickness = shape.optional("fem", |block| Ok(fem::read(block, reader)?.setup.thinnest()))?;
    Ok(ShellSpec { readings, rule: contour::rule(shape)?, caps, standard, capacity_step })
}

fn grouped(node: &Node, reader: &mut Reader) -> Result<Readings> {
    let mut lists = reader.point_lists(node, 3..=3)?;
    if lists.len() > 1 {
        lists.sort_by_value(|ring| ring.point(0)[2]);
        return Ok(Readings::Rings(
            lists.into_iter().map(|ring| reader.curve(ring, Some(true), &[])).collect(),
        ));
    }
    let all = Arc::new(lists.swap_remove(0));
    let rings = into_rings(&all.coordinates.chunks(3).map(in_space).collect::<Vec<_>>(), &all.rings)
        .ok_or_else(|| {
            node.error(
                "the points do not fall into rings by their heights",
                "add a column headed `ring`, or give them as `scan: {points: ...}`",
            )
        })?;
    Ok(Readings::Rings(
        rings
            .into_iter()
            .map(|ring| CurvePoints::through(&all, ring, Some(true), &[], &mut reader.warnings))
            .collect(),
    ))
}

fn survey(node: &Node, reader: &mut Reader) -> Result<Vec<Points>> {
    node.block(&[SURVEY_KEYS])?;
    let radius = reader.size(node.need("radius")?)?;
    let heights = node.optional("heights", |list| list.each(|height| reader.length(height)))?;
    let listed = node
        .get("stations")
        .filter(|stations| stations.items().is_some())
        .map(|list| list.each(Node::angle))
        .transpose()?;
    let count = match &listed {
        Some(angles) => Some(angles.len()),
        None => node.optional("stations", |count| count.count(3))?,
    };
    let units = node.optional("deviation_units", Node::choice)?.unwrap_or(reader.written);
    let table = reader.lengths(
        node.need("deviations")?,
        units,
        (count, heights.as_ref().map(Vec::len)),
        [false; 2],
    )?;
    let heights = match (heights, &table.down) {
        (Some(heights), _) => heights,
        (None, Some(labels)) if !counts(labels) => {
            labels.iter().map(|height| height * reader.written.factor_to(reader.target)).collect()
        }
        (None, _) => return node.need("heights").map(|_| Vec::new()),
    };
    for (key, wanted, found, what) in [
        ("heights", heights.len(), table.rows(), "rows"),
        ("stations", count.unwrap_or(table.columns), table.columns, "columns"),
    ] {
        if wanted != found {
            let message = format!("there are {wanted} {key}, and `deviations` has {found} {what}");
            return Err(node
                .need(key)?
                .error(message, "give a row for each height and a column for each station"));
        }
    }
    let labelled = table.across.as_ref().filter(|labels| count.is_none() && !counts(labels));
    let angles = listed
        .or(labelled.map(|labels| labels.iter().map(|angle| angle.to_radians()).collect()))
        .unwrap_or_else(|| spaced(0.0, TAU, table.columns).take(table.columns).collect());
    let sense = if node.optional("clockwise", Node::flag)?.unwrap_or(false) { -1.0 } else { 1.0 };
    let order = station_order(&angles, &table)
        .map_err(|error| error.at(&node.get("stations").unwrap_or(node).place))?;
    let ring = |(row, &height): (usize, &f64)| {
        let mut coordinates = Vec::new();
        for &station in &order {
            let deviation = table.values[row * table.columns + station];
            if deviation.abs() >= radius / 2.0 {
                let message =
                    format!("a deviation of {} is half the radius or more", reader.target.show(deviation));
                return Err(Error::spec(message, "check `deviation_units`, and give deviations, not radii")
                    .at(&table.place(row)));
            }
            if !deviation.is_nan() {
                coordinates
                    .extend((heading(sense * angles[station]) * (radius + deviation)).push(height).iter());
            }
        }
        let place = table.place(row);
        if coordinates.len() < 9 {
            return Err(Error::spec(
                "too few readings: a ring needs at least 3",
                "fill them in, or remove the row and its height",
            )
            .at(&place));
        }
        let lines = vec![place.line; coordinates.len() / 3];
        Ok(Points::new(3, coordinates, lines, place.source))
    };
    let rings = heights.iter().enumerate().map(ring).collect();
    let blanks = table.values.iter().filter(|value| value.is_nan()).count();
    if blanks > 0 {
        reader.warnings.push(format!(
            "readings missing from `deviations`: {blanks}; their rings pass through the others"
        ));
    }
    rings
}

/// The stations in order round the wall. One that closes the circle with the same readings is dropped.
fn station_order(angles: &[f64], table: &Matrix) -> Result<Vec<usize>> {
    let turned = |station: usize| (angles[station] - angles[0] + SHORT_OF_A_TURN).rem_euclid(TAU);
    let mut order: Vec<usize> = (0..angles.len()).collect();
    order.sort_by_value(|&station| turned(station));
    let together = |a: usize, b: usize| (turned(a) - turned(b)).abs() < NEGLIGIBLE;
    let agree = |a: usize, b: usize| {
        table.values.chunks(table.columns).all(|row| row[a].to_bits() == row[b].to_bits())
    };
    order.dedup_by(|later, earlier| {
        together(*later, *earlier) && angles[*later] != angles[*earlier] && agree(*later, *earlier)
    });
    match order.windows(2).find(|pair| together(pair[0], pair[1])) {
        Some(pair) => Err(Error::spec(
            format!("stations {} and {} are at the same angle", pair[0] + 1, pair[1] + 1),
            "remove one of the two",
        )),
        None => Ok(order),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{built, near_point};

    #[test]
    fn a_reading_lies_at_its_station_outward_and_in_its_own_units() {
        let table = "heights: [0, 2], deviations: [[0, 30, 0, 0], [0, 0, 0, 0]], deviation_units: mm";
        for (clockwise, y) in [(false, 5.03), (true, -5.03)] {
            let model =
                built(&format!("{{kind: shell, survey: {{radius: 5, {table}, clockwise: {clockwise}}}}}"));
            let ring = &model.shapes()[0].results.body.curves()[0].exact;
            near_point(
                *ring.knots().max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap(),
                [0.0, y, 0.0],
                1e-12,
            );
        }
    }
}
