//! A membrane's posts: their `tapes`, `names` and `setback`.

use super::keys::{Form, Key, key};
use super::node::{Content, Node};
use super::reader::Reader;
use super::{explain, finish};
use crate::error::{Blame, Error, Result, printable};
use crate::limits;
use crate::membrane::Rigging;
use crate::membrane::tapes::{Survey, Tape};
use crate::units::Units;

/// It fits in a sail's corner, and in a table's cell.
const LONGEST_NAME: usize = 24;

pub const KEYS: &[Key] = &[
    key("sides", Form::List(&Form::Quantity), "From post 1 to 2, 2 to 3, and so on back to 1."),
    key("diagonals", Form::Map(&Form::Quantity), "By their posts' numbers or names: {1-3: 7.7}."),
    key(
        "heights",
        Form::Either(&[Form::Quantity, Form::List(&Form::Quantity)]),
        "Of each fixing, above one level. Default: all 0.",
    ),
];

/// Empty if none are given.
pub fn names(shape: &Node) -> Result<Vec<String>> {
    let Some(list) = shape.get("names") else { return Ok(Vec::new()) };
    let names = list.each(|own| Ok(printable(own.text()?).trim().to_owned()))?;
    check_names(&names).at(&list.place).map(|()| names)
}

pub fn check_names(names: &[String]) -> Result<()> {
    limits::ANCHORS.check(names.len() as f64, "use fewer")?;
    for (index, name) in names.iter().enumerate() {
        if !(1..=LONGEST_NAME).contains(&name.chars().count()) {
            let message = format!("name {} is empty, or over {LONGEST_NAME} letters long", index + 1);
            return Err(Error::spec(message, "give each post a short name, such as A"));
        }
        if names[..index].contains(name) {
            return Err(Error::spec(format!("two posts are named `{name}`"), "give each a name of its own"));
        }
    }
    Ok(())
}

pub fn check_name_count(names: &[String], anchors: usize) -> Result<()> {
    if names.is_empty() || names.len() == anchors {
        return Ok(());
    }
    Err(Error::spec(
        format!("there are {} names for {anchors} anchors", names.len()),
        "give one for each anchor, in their order",
    ))
}

/// By its name, or else its number.
fn post(text: &str, names: &[String], count: usize) -> Option<usize> {
    let numbered = text.trim().parse::<usize>().ok().filter(|own| (1..=count).contains(own));
    names.iter().position(|name| name == text.trim()).or(numbered.map(|own| own - 1))
}

/// The index of the anchor that `node` names or counts.
pub fn anchor(node: &Node, names: &[String], count: usize) -> Result<usize> {
    match post(node.scalar().unwrap_or_default(), names, count) {
        Some(index) => Ok(index),
        None if names.is_empty() || node.number().is_ok() => node.position(count, "anchor"),
        None => Err(node.expected("an anchor's name or number", format!("use one of {}", names.join(", ")))),
    }
}

pub fn read(shape: &Node, block: &Node, names: &[String], reader: &mut Reader) -> Result<Survey> {
    let sides = block.block(&[KEYS])?.need("sides")?;
    let (mut nodes, count): (Vec<&Node>, _) = (sides.list()?.iter().collect(), sides.list()?.len());
    check_post_count(count).at(&sides.place)?;
    check_name_count(names, count).at(&shape.get("names").unwrap_or(sides).place)?;
    let mut pairs: Vec<[usize; 2]> = (0..count).map(|k| [k, (k + 1) % count]).collect();
    if let Some(diagonals) = block.get("diagonals") {
        let Content::Map(entries) = &diagonals.content else {
            return Err(
                diagonals.expected("each diagonal with its posts", "write them as {1-3: 7.7, 2-4: 7.9}")
            );
        };
        for (key, length) in entries.iter() {
            pairs.push(diagonal(key, names, count)?);
            nodes.push(length);
        }
    }
    let tapes =
        pairs.into_iter().zip(&nodes).map(|(posts, node)| Ok(Tape { posts, length: reader.size(node)? }));
    let tapes = tapes.collect::<Result<Vec<_>>>()?;
    let heights =
        block.optional("heights", |node| for_each(node, count, "heights", |own| reader.length(own)))?;
    let found = Survey::of(tapes.clone(), heights.unwrap_or(vec![0.0; count]), reader.target.of_mm(1.0));
    let words = explain::tapes::Words { names, tapes: &tapes, units: reader.target, shown: reader.written };
    let survey = found.map_err(|error| {
        let blamed = explain::tapes::blamed(&error)
            .map_or(block.get("diagonals").unwrap_or(sides), |index| nodes[index]);
        words.error(error).at(&blamed.place)
    })?;
    reader.warnings.extend(words.warnings(&survey));
    Ok(survey)
}

/// For a caller with no spec. The `tapes` start with the sides.
pub fn solve(
    tapes: &[Tape],
    heights: Vec<f64>,
    names: &[String],
    units: Units,
    warnings: &mut Vec<String>,
) -> Result<Survey> {
    let words = explain::tapes::Words { names, tapes, units, shown: units };
    let survey = Survey::of(tapes.into(), heights, units.of_mm(1.0)).map_err(|error| words.error(error))?;
    warnings.extend(words.warnings(&survey));
    Ok(survey)
}

pub fn check_post_count(count: usize) -> Result<()> {
    if count < 3 {
        return Err(Error::spec(
            "too few sides: a sail has at least 3",
            "list every side, the last back to post 1",
        ));
    }
    limits::TAPED_POSTS.check(count as f64, "give their coordinates as `anchors`").map(|_| ())
}

pub fn check_diagonal([a, b]: [usize; 2], count: usize) -> Result<()> {
    if (2..count - 1).contains(&a.abs_diff(b)) {
        return Ok(());
    }
    Err(Error::spec(
        "these two posts have no diagonal between them",
        "give two that are not neighbours; the rest are `sides`",
    ))
}

/// As in `1-3`, `A-C` or `AC`. A name may have a hyphen of its own.
fn diagonal(key: &Node, names: &[String], count: usize) -> Result<[usize; 2]> {
    let text = key.text()?;
    let ends = |(a, b): (&str, &str)| Some([post(a, names, count)?, post(b, names, count)?]);
    let parted = text.match_indices(['-', '–']).map(|(at, dash)| (&text[..at], &text[at + dash.len()..]));
    let joined = text.char_indices().filter(|_| !names.is_empty()).map(|(at, _)| text.split_at(at));
    let remedy = format!("write it as 1-3, with numbers up to {count}, or with the posts' `names`");
    let posts = parted
        .chain(joined)
        .find_map(ends)
        .ok_or_else(|| key.expected("the two posts of a diagonal", remedy))?;
    check_diagonal(posts, count).at(&key.place).map(|()| posts)
}

/// One value for all, or a list with one for each.
fn for_each(node: &Node, count: usize, what: &str, read: impl Fn(&Node) -> Result<f64>) -> Result<Vec<f64>> {
    match node.items() {
        None => Ok(vec![read(node)?; count]),
        Some(items) if items.len() == count => node.each(read),
        Some(_) => {
            Err(node.expected(&format!("{count} {what}, one for each post"), "or give one value for all"))
        }
    }
}

/// One value is for the corners between two cables.
pub fn setbacks(node: &Node, rigging: &Rigging, reader: &Reader) -> Result<Vec<f64>> {
    let given = for_each(node, rigging.anchors().len(), "setbacks", |own| finish::margin(own, reader))?;
    settle_setbacks(given, node.items().is_none(), rigging).at(&node.place)
}

pub fn settle_setbacks(mut lengths: Vec<f64>, is_for_all: bool, rigging: &Rigging) -> Result<Vec<f64>> {
    let held: Vec<usize> =
        (0..lengths.len()).filter(|&k| !rigging.is_free_corner(k) && lengths[k] > 0.0).collect();
    if lengths.is_empty() || is_for_all && held.len() == lengths.len() {
        let message = "`setback` is for corners between two cables, and there is none";
        return Err(Error::spec(message, "remove it, or give the edges a `sag`"));
    }
    if let (false, Some(&anchor)) = (is_for_all, held.first()) {
        let message =
            format!("corner {} is on a rail or an arch, so it cannot stand back", rigging.name_of(anchor));
        return Err(Error::spec(message, "give it a setback of 0"));
    }
    held.into_iter().for_each(|anchor| lengths[anchor] = 0.0);
    Ok(lengths)
}
