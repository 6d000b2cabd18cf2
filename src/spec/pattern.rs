//! The `pattern` block.

use super::choice::{Choice, choice};
use super::curve::in_space;
use super::drawing::Wanted;
use super::finish;
use super::keys::{Form, Key, POINT, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Blame, Result};
use crate::limits;
use crate::pattern::{Compensation, Grain, Seams, Settings, Spot};
use std::f64::consts::PI;

/// Biaxial tests give a few per cent, and knitted fabric up to about 20%.
pub const MOST_COMPENSATION: f64 = 0.3;

/// In mm: how closely a seam follows a drawing's curve.
const DRAWN_TOLERANCE: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
enum Hold {
    Edges,
    Seams,
    Both,
}

choice!(Hold: "edges" => Hold::Edges, "seams" => Hold::Seams, "both" => Hold::Both);
choice!(Seams: "auto" => Seams::Auto, "none" => Seams::None, "creases" => Seams::Creases, "groups" => Seams::Groups, "islands" => Seams::Islands);
choice!(Grain: "auto" => Grain::Auto, "radial" => Grain::Radial);

const SEAMS: Form = Form::Either(&[Form::Word(Seams::WORDS), Form::Block(SEAM_KEYS)]);

const SEAM_KEYS: &[Key] = &[
    key("radial", Form::Count, "So many gores round a centre."),
    key("parallel", Form::Count, "So many strips."),
    key("between", Form::List(&Form::List(&POINT)), "A seam between each two points, in plan or in space."),
    key(
        "along",
        Form::Either(&[Form::List(&Form::Data), Form::Data]),
        "A seam through each list of points, or along each curve of a drawing.",
    ),
    key("level", Form::Either(&[Form::Quantity, POINT]), "A seam at each of these heights."),
    key("direction", Form::Quantity, "Of parallel seams, or of the first radial one, in degrees from +x."),
    key("centre", POINT, "Of radial seams. Default: the opening or peak."),
];

const COMPENSATION_KEYS: &[Key] = &[
    key("warp", Form::Quantity, "How much shorter to cut along the roll, in %."),
    key("weft", Form::Quantity, "How much shorter to cut across it, in %."),
    key("edges", Form::Quantity, "Along outer edges, in %. Default: what warp and weft make it."),
];

pub const KEYS: &[Key] = &[
    key("roll_width", Form::Quantity, "Default: as wide as the widest panel."),
    key(
        "seams",
        Form::Either(&[SEAMS, Form::List(&SEAMS)]),
        "One sort, or a list of several. Default: auto.",
    ),
    key("crease_angle", Form::Quantity, "Folds sharper than this are creases. Default: 20 degrees."),
    key(
        "grain",
        Form::Either(&[Form::Word(Grain::WORDS), Form::Quantity]),
        "The warp: auto, radial, or degrees from +x. Default: auto.",
    ),
    key("max_strain", Form::Quantity, "In %. Default: 0.5%."),
    key(
        "hold",
        Form::Either(&[Form::Word(Hold::WORDS), Form::List(&Form::Word(Hold::WORDS))]),
        "Which borders keep their true length. Default: [edges]; none with `compensation: auto`.",
    ),
    key(
        "compensation",
        Form::Either(&[Form::Word(&["auto"]), Form::Block(COMPENSATION_KEYS)]),
        "How much smaller to cut; `auto` takes it from a membrane's `fabric`. Default: none.",
    ),
    key("seam_allowance", finish::SEAM_ALLOWANCE, "On each side; or {over, under} for a lap. Default: 0."),
    key("edge_allowance", Form::Quantity, "Of edges whose finish gives none. Default: 0."),
    key("edges", finish::EDGES, "How they are finished; or a list, one for each edge. Default: raw."),
    key(
        "corner_patch",
        finish::RADII,
        "Reinforces the cloth within this distance of each corner; or a list.",
    ),
    key(
        "corner_cutback",
        finish::RADII,
        "Cuts away the cloth within this distance of each corner; or a list.",
    ),
    key("selvedge", Form::Quantity, "Left uncut along each side of the roll. Default: 0."),
    key("table_length", Form::Quantity, "No panel lies across a multiple of this along the roll."),
    key("notch_spacing", Form::Quantity, "Default: 500 mm."),
    key("gap", Form::Quantity, "Between panels on the roll. Default: 0."),
];

pub fn read(block: &Node, reader: &mut Reader) -> Result<Settings> {
    block.block(&[KEYS])?;
    let usual = Settings::default_in(reader.target);
    let seams = block.one_or_more("seams", |node| seams(node, reader))?;
    let margin =
        |name| block.optional(name, |node| finish::margin(node, reader)).map(Option::unwrap_or_default);
    let holds = block.optional("hold", |node| {
        node.items().unwrap_or(std::slice::from_ref(node)).iter().map(Node::choice).collect()
    })?;
    let compensation = block.optional("compensation", compensation)?.unwrap_or_default();
    let holds: Vec<Hold> =
        holds.unwrap_or_else(|| Vec::from_iter((!compensation.is_auto).then_some(Hold::Edges)));
    let (edges, finishes) = finish::edges(block.get("edges"), margin("edge_allowance")?, reader)?;
    let settings = Settings {
        roll_width: block.optional("roll_width", |node| reader.size(node))?,
        seams: if block.get("seams").is_some() { Seams::of(seams) } else { Seams::Auto },
        crease_angle: block.optional("crease_angle", |node| match node.angle()? {
            angle if angle > 0.0 && angle <= PI => Ok(angle),
            _ => Err(node
                .expected("an angle above 0, up to 180 degrees", "give the least fold that is to be a seam")),
        })?,
        grain: block.optional("grain", grain)?.unwrap_or(Grain::Auto),
        max_strain: block
            .optional("max_strain", |node| node.above_zero(node.percentage()?))?
            .unwrap_or(usual.max_strain),
        hold_edges: holds.iter().any(|&hold| hold != Hold::Seams),
        hold_seams: holds.iter().any(|&hold| hold != Hold::Edges),
        compensation,
        seam_allowance: block
            .optional("seam_allowance", |node| finish::seam_allowance(node, reader))?
            .unwrap_or_default(),
        edges,
        finishes,
        corner_patch: block.one_or_more("corner_patch", |node| finish::margin(node, reader))?,
        corner_cutback: block.one_or_more("corner_cutback", |node| finish::margin(node, reader))?,
        selvedge: margin("selvedge")?,
        table_length: block.optional("table_length", |node| reader.size(node))?,
        notch_spacing: block
            .optional("notch_spacing", |node| reader.size(node))?
            .unwrap_or(usual.notch_spacing),
        gap: margin("gap")?,
        ..usual
    };
    finish::check_corners(&settings).at(&block.get("corner_cutback").unwrap_or(block).place)?;
    finish::within_selvedges(settings).at(&block.get("selvedge").unwrap_or(block).place)
}

fn grain(node: &Node) -> Result<Grain> {
    let is_word = node.scalar().is_some_and(|text| text.starts_with(char::is_alphabetic));
    if is_word { node.choice() } else { node.angle().map(Grain::Heading) }
}

fn spot(node: &Node, reader: &Reader) -> Result<Spot> {
    if node.items().is_some_and(|items| items.len() == 3) {
        reader.point(node).map(Spot::from)
    } else {
        reader.plan_point(node).map(Spot::from)
    }
}

/// Lists of points, or files of them. One list may stand alone.
fn lines(node: &Node, reader: &mut Reader) -> Result<Vec<Vec<Spot>>> {
    let is_point = |item: &Node| {
        item.items().is_some_and(|own| own.first().is_some_and(|first| first.scalar().is_some()))
    };
    let each = node
        .items()
        .filter(|items| !items.first().is_some_and(is_point))
        .unwrap_or(std::slice::from_ref(node));
    let mut lines = Vec::new();
    for item in each {
        for points in reader.point_lists(item, 2..=3, Wanted::Lines)? {
            let exact = points
                .exact
                .as_ref()
                .map(|curve| curve.polyline(reader.target.of_mm(DRAWN_TOLERANCE)))
                .transpose()?;
            let is_closed = exact.as_ref().map_or(points.closed == Some(true), |line| line.closed);
            let mut all = exact.map_or_else(
                || points.coordinates.chunks(points.dimension).map(in_space).collect(),
                |line| line.vertices,
            );
            all.extend(all.first().copied().filter(|_| is_closed));
            if all.len() < 2 {
                return Err(
                    item.expected("two or more points", "list the points that the seam passes through")
                );
            }
            lines.push(
                all.into_iter()
                    .map(|point| if points.dimension == 2 { point.xy().into() } else { point.into() })
                    .collect(),
            );
        }
    }
    Ok(lines)
}

fn seams(node: &Node, reader: &mut Reader) -> Result<Seams> {
    if node.scalar().is_some() {
        return node.choice();
    }
    let (kind, value) =
        node.block(&[SEAM_KEYS])?.one_of(&["radial", "parallel", "between", "along", "level"])?;
    let is_counted = matches!(kind, "radial" | "parallel");
    let count = if is_counted { value.count(1)? } else { value.items().map_or(1, <[Node]>::len) };
    limits::PANELS.check(count as f64, "use fewer seams").map_err(|error| error.at(&value.place))?;
    let idle =
        node.get("centre").filter(|_| kind != "radial").or(node.get("direction").filter(|_| !is_counted));
    if let Some(idle) = idle {
        return Err(idle.error(format!("this key has no meaning for `{kind}` seams"), "remove it"));
    }
    let direction = node.optional("direction", Node::angle)?.unwrap_or(0.0);
    Ok(match kind {
        "radial" => Seams::Radial {
            panels: value.count(1)?,
            direction,
            centre: node.optional("centre", |centre| reader.plan_point(centre))?,
        },
        "parallel" => Seams::Parallel { panels: value.count(1)?, direction },
        "along" => Seams::Along(lines(value, reader)?),
        "level" => Seams::Level(node.one_or_more("level", |height| reader.length(height))?),
        _ => Seams::Between(value.each(|pair| {
            let [from, to] = pair.tuple("[[x, y], [x, y]]")?;
            Ok([spot(from, reader)?, spot(to, reader)?])
        })?),
    })
}

fn compensation(node: &Node) -> Result<Compensation> {
    if node.scalar().is_some() {
        let auto = Compensation { is_auto: true, ..Compensation::default() };
        let remedy = "write `auto`, or as in {warp: 0.5%, weft: 1%}";
        return node
            .position_among(&["auto"])
            .map(|_| auto)
            .map_err(|_| node.expected("`auto`, or a block", remedy));
    }
    node.block(&[COMPENSATION_KEYS])?;
    let share =
        |name| {
            node.optional(name, |node| match node.percentage()? {
                share if share.abs() <= MOST_COMPENSATION => Ok(share),
                _ => Err(node
                    .expected("a compensation from -30% to 30%", "take it from the fabric's biaxial test")),
            })
        };
    Ok(Compensation {
        warp: share("warp")?.unwrap_or(0.0),
        weft: share("weft")?.unwrap_or(0.0),
        edges: share("edges")?,
        is_auto: false,
    })
}
