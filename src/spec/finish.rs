//! What the `pattern` block says of making up: finishes, laps, corners and selvedges.

use super::choice::{Choice, choice};
use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Blame, Error, Result};
use crate::pattern::{EdgeFinish, Finish, SeamAllowance, Settings};

choice!(Finish: "raw" => Finish::Raw, "hem" => Finish::Hem, "pocket" => Finish::Pocket, "keder" => Finish::Keder);

const FINISH_KEYS: &[Key] = &[
    key("finish", Form::Word(Finish::WORDS), "Default: raw."),
    key("allowance", Form::Quantity, "The cloth beyond the finished edge. Default: `edge_allowance`."),
];
const FINISH: Form = Form::Either(&[Form::Word(Finish::WORDS), Form::Block(FINISH_KEYS)]);
pub const EDGES: Form = Form::Either(&[FINISH, Form::List(&FINISH)]);

const LAP_KEYS: &[Key] = &[
    key("over", Form::Quantity, "On the upper panel. Default: 0."),
    key("under", Form::Quantity, "On the lower panel. Default: 0."),
];
pub const SEAM_ALLOWANCE: Form = Form::Either(&[Form::Quantity, Form::Block(LAP_KEYS)]);

pub const RADII: Form = Form::Either(&[Form::Quantity, Form::List(&Form::Quantity)]);

pub fn margin(node: &Node, reader: &Reader) -> Result<f64> {
    node.not_negative(reader.length(node)?)
}

pub fn seam_allowance(node: &Node, reader: &Reader) -> Result<SeamAllowance> {
    if node.scalar().is_some() {
        return margin(node, reader).map(SeamAllowance::even);
    }
    let side = |name| {
        node.block(&[LAP_KEYS])?.optional(name, |own| margin(own, reader)).map(Option::unwrap_or_default)
    };
    Ok(SeamAllowance { over: side("over")?, under: side("under")? })
}

/// The finish of any edge that is not listed, and of those that are.
pub fn edges(node: Option<&Node>, allowance: f64, reader: &Reader) -> Result<(EdgeFinish, Vec<EdgeFinish>)> {
    let plain = EdgeFinish { finish: Finish::Raw, allowance };
    let finish = |node: &Node| {
        let own = match node.scalar() {
            Some(_) => EdgeFinish { finish: node.choice()?, allowance },
            None => EdgeFinish {
                finish: node.block(&[FINISH_KEYS])?.optional("finish", Node::choice)?.unwrap_or_default(),
                allowance: node.optional("allowance", |own| margin(own, reader))?.unwrap_or(allowance),
            },
        };
        check_finish(own).at(&node.place).map(|()| own)
    };
    match node {
        None => Ok((plain, Vec::new())),
        Some(list) if list.items().is_some() => Ok((plain, list.each(finish)?)),
        Some(all) => Ok((finish(all)?, Vec::new())),
    }
}

pub fn check_finish(EdgeFinish { finish, allowance }: EdgeFinish) -> Result<()> {
    if finish.is_folded() && allowance <= 0.0 {
        let remedy = format!("give its width, as in {{finish: {}, allowance: 50 mm}}", finish.name());
        return Err(Error::spec(format!("a {} needs an allowance to fold", finish.name()), remedy));
    }
    Ok(())
}

pub fn check_corners(settings: &Settings) -> Result<()> {
    let mut all = (0..settings.corner_patch.len().max(settings.corner_cutback.len()))
        .map(|corner| settings.radii(corner));
    if all.any(|[patch, cutback]| patch > 0.0 && cutback >= patch) {
        let remedy = "both are measured from the corner, so make `corner_patch` the larger";
        return Err(Error::spec("the cut-back leaves nothing of the patch", remedy));
    }
    Ok(())
}

/// Takes the selvedges off the roll's width.
pub fn within_selvedges(settings: Settings) -> Result<Settings> {
    let roll_width = settings.roll_width.map(|roll| roll - 2.0 * settings.selvedge);
    if roll_width.is_some_and(|left| left <= 0.0) {
        return Err(Error::spec(
            "the two selvedges fill the roll",
            "check `selvedge` and its unit, as in 20 mm",
        ));
    }
    Ok(Settings { roll_width, ..settings })
}
