//! The `pattern` block.

use super::choice::{Choice, choice};
use super::keys::{Form, Key, POINT, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::Result;
use crate::limits;
use crate::pattern::{Compensation, Seams, Settings};

/// Biaxial tests give a few per cent, and knitted fabric up to about 20%.
pub const MOST_COMPENSATION: f64 = 0.3;

#[derive(Clone, Copy, PartialEq)]
enum Hold {
    Edges,
    Seams,
    Both,
}

choice!(Hold: "edges" => Hold::Edges, "seams" => Hold::Seams, "both" => Hold::Both);
choice!(Seams: "auto" => Seams::Auto, "none" => Seams::None);

const SEAM_KEYS: &[Key] = &[
    key("radial", Form::Count, "So many gores round a centre."),
    key("parallel", Form::Count, "So many strips."),
    key("between", Form::List(&Form::List(&POINT)), "A seam between each two points in plan."),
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
    key("seams", Form::Either(&[Form::Word(Seams::WORDS), Form::Block(SEAM_KEYS)]), "Default: auto."),
    key("max_strain", Form::Quantity, "In %. Default: 0.5%."),
    key(
        "hold",
        Form::Either(&[Form::Word(Hold::WORDS), Form::List(&Form::Word(Hold::WORDS))]),
        "Which borders keep their true length. Default: [edges].",
    ),
    key("compensation", Form::Block(COMPENSATION_KEYS), "How much smaller to cut. Default: none."),
    key("seam_allowance", Form::Quantity, "Default: 0."),
    key("edge_allowance", Form::Quantity, "Default: 0."),
    key("notch_spacing", Form::Quantity, "Default: 500 mm."),
    key("gap", Form::Quantity, "Between panels on the roll. Default: 0."),
];

pub fn read(block: &Node, reader: &Reader) -> Result<Settings> {
    block.block(&[KEYS])?;
    let usual = Settings::default_in(reader.target);
    let margin = |name| {
        block.optional(name, |node| node.not_negative(reader.length(node)?)).map(Option::unwrap_or_default)
    };
    let holds = block.optional("hold", |node| {
        node.items().unwrap_or(std::slice::from_ref(node)).iter().map(Node::choice).collect()
    })?;
    let holds: Vec<Hold> = holds.unwrap_or_else(|| vec![Hold::Edges]);
    Ok(Settings {
        roll_width: block.optional("roll_width", |node| reader.size(node))?,
        seams: block.optional("seams", |node| seams(node, reader))?.unwrap_or(Seams::Auto),
        max_strain: block
            .optional("max_strain", |node| node.above_zero(node.percentage()?))?
            .unwrap_or(usual.max_strain),
        hold_edges: holds.iter().any(|&hold| hold != Hold::Seams),
        hold_seams: holds.iter().any(|&hold| hold != Hold::Edges),
        compensation: block.optional("compensation", compensation)?.unwrap_or_default(),
        seam_allowance: margin("seam_allowance")?,
        edge_allowance: margin("edge_allowance")?,
        notch_spacing: block
            .optional("notch_spacing", |node| reader.size(node))?
            .unwrap_or(usual.notch_spacing),
        gap: margin("gap")?,
        ..usual
    })
}

fn seams(node: &Node, reader: &Reader) -> Result<Seams> {
    if node.scalar().is_some() {
        return node.choice();
    }
    let (kind, value) = node.block(&[SEAM_KEYS])?.one_of(&["radial", "parallel", "between"])?;
    let count = value.items().map_or_else(|| value.count(1), |items| Ok(items.len()))?;
    limits::PANELS.check(count as f64, "use fewer seams").map_err(|error| error.at(&value.place))?;
    let idle = node
        .get("centre")
        .filter(|_| kind != "radial")
        .or(node.get("direction").filter(|_| kind == "between"));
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
        _ => Seams::Between(value.each(|pair| {
            let [from, to] = pair.tuple("[[x, y], [x, y]]")?;
            Ok([reader.plan_point(from)?, reader.plan_point(to)?])
        })?),
    })
}

fn compensation(node: &Node) -> Result<Compensation> {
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
    })
}
