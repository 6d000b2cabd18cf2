//! The `inspection` block of a shell.

use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::Result;
use crate::inspection::{CHECK_NAMES, Standard};

const STANDARDS: [&str; 2] = ["api650", "api653"];
const CLASSES: [&str; 3] = ["A", "B", "C"];

pub const KEYS: &[Key] = &[
    key("standard", Form::Word(&STANDARDS), "For plumbness: a new tank, or one in service. Default: api650."),
    key("class", Form::Word(&CLASSES), "The fabrication class of EN 1993-1-6. Default: B."),
    key("nominal_radius", Form::Quantity, "Default: the survey's radius, else that of the best cylinder."),
    key("capacity_step", Form::Quantity, "Between rows of the capacity table."),
    key(CHECK_NAMES[0], Form::Quantity, "A limit of your own, as a length."),
    key(CHECK_NAMES[1], Form::Quantity, "A limit of your own at 0.3 m height, as a length."),
    key(CHECK_NAMES[2], Form::Quantity, "A limit of your own above that, as a length."),
    key(CHECK_NAMES[3], Form::Quantity, "A limit of your own, as a length."),
    key(CHECK_NAMES[4], Form::Quantity, "A limit of your own, as a length."),
    key(CHECK_NAMES[5], Form::Quantity, "A limit of your own, in %."),
    key(CHECK_NAMES[6], Form::Quantity, "A limit of your own, in % of the gauge."),
];

/// The standard, and the step of the capacity table.
pub fn read(shape: &Node, reader: &Reader) -> Result<(Standard, Option<f64>)> {
    let size = |node: &Node| reader.size(node);
    let surveyed = shape.get("survey").and_then(|survey| survey.get("radius")).map(size).transpose()?;
    let mut standard = Standard { class: 1, nominal_radius: surveyed, ..Standard::default() };
    let Some(block) = shape.optional("inspection", |node| node.block(&[KEYS]))? else {
        return Ok((standard, None));
    };
    standard.in_service = block.optional("standard", |node| node.word(&STANDARDS))? == Some(1);
    standard.class = block.optional("class", |node| node.word(&CLASSES))?.unwrap_or(standard.class);
    standard.nominal_radius = block.optional("nominal_radius", size)?.or(surveyed);
    for (index, name) in CHECK_NAMES.into_iter().enumerate() {
        standard.limits[index] = block.optional(name, |node| {
            if index >= 5 { node.above_zero(node.percentage()?) } else { size(node) }
        })?;
    }
    Ok((standard, block.optional("capacity_step", size)?))
}
