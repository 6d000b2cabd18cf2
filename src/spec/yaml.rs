//! YAML text to a tree in which every value knows its place.

use super::node::{Content, Node};
use crate::error::{Error, Place, Result, Source};
use crate::limits;
use saphyr_parser::{Event, Marker, Parser, ScalarStyle, ScanError};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// A list or map whose end has not come yet.
struct Open {
    items: Vec<Node>,
    place: Place,
    anchor: usize,
    values_before: usize,
}

/// The documents that are not empty.
pub fn parse(source: &Arc<Source>) -> Result<Vec<Node>> {
    let place = |mark: &Marker| Place { source: source.clone(), line: mark.line(), column: mark.col() + 1 };
    let (mut documents, mut open): (Vec<Node>, Vec<Open>) = Default::default();
    let (mut anchors, mut values): (HashMap<usize, (Node, usize)>, usize) = Default::default();
    for event in Parser::new_from_str(&source.text) {
        let (event, span) = event.map_err(|error| malformed(&error, source).at(&place(error.marker())))?;
        let here = place(&span.start);
        let (node, anchor, values_before) = match event {
            Event::Scalar(text, style, anchor, _) => {
                let is_null =
                    style == ScalarStyle::Plain && matches!(&*text, "" | "~" | "null" | "Null" | "NULL");
                let content = if is_null { Content::Null } else { Content::Scalar(text.as_ref().into()) };
                values += 1;
                (Node { content, place: here }, anchor, values - 1)
            }
            Event::Alias(anchor) => {
                let inside =
                    || Error::spec("an alias stands inside its own anchor", "write the value out").at(&here);
                let (node, size) = anchors.get(&anchor).ok_or_else(inside)?;
                values += size;
                let depth =
                    limits::SPEC_DEPTH.check((open.len() + node.depth()) as f64, "write the value out");
                depth.map_err(|error| error.at(&here))?;
                (Node { place: here, ..node.clone() }, 0, 0)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                limits::SPEC_DEPTH
                    .check(open.len() as f64 + 1.0, "check the brackets")
                    .map_err(|e| e.at(&here))?;
                open.push(Open { items: Vec::new(), place: here, anchor, values_before: values });
                values += 1;
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { items, place, anchor, values_before }) = open.pop() else { continue };
                let content =
                    if event == Event::SequenceEnd { Content::List(items.into()) } else { map_of(items)? };
                (Node { content, place }, anchor, values_before)
            }
            _ => continue,
        };
        limits::SPEC_VALUES
            .check(values as f64, "move large tables to a CSV file")
            .map_err(|e| e.at(&node.place))?;
        if anchor > 0 {
            anchors.insert(anchor, (node.clone(), values - values_before));
        }
        match open.last_mut() {
            Some(parent) => parent.items.push(node),
            None if matches!(node.content, Content::Null) => {}
            None => documents.push(node),
        }
    }
    Ok(documents)
}

/// Pairs keys with values, and takes in the maps that `<<` merges.
fn map_of(items: Vec<Node>) -> Result<Content> {
    let (mut entries, mut merged, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    for [key, value] in items.as_chunks().0 {
        match (key.text()?, &value.content) {
            ("<<", Content::Map(others)) => merged.extend(others.iter()),
            ("<<", Content::List(maps)) => {
                for map in maps.iter() {
                    let Content::Map(others) = &map.content else {
                        return Err(map.expected("a block of keys", "`<<` merges blocks, or a list of them"));
                    };
                    merged.extend(others.iter());
                }
            }
            (name, _) if seen.insert(name) => entries.push((key.clone(), value.clone())),
            (name, _) => {
                let remedy = "remove one of the two; a line of --- starts another shape";
                return Err(key.error(format!("the key `{name}` is given twice"), remedy));
            }
        }
    }
    entries.extend(
        merged.into_iter().filter(|(key, _)| key.text().is_ok_and(|name| seen.insert(name))).cloned(),
    );
    Ok(Content::Map(entries.into()))
}

fn malformed(error: &ScanError, source: &Source) -> Error {
    let line = source.text.lines().nth(error.marker().line().saturating_sub(1)).unwrap_or_default();
    let remedy = if line.starts_with('\t') || error.info().contains("tab") {
        "indent with spaces, not tabs"
    } else if error.info().contains("escape") {
        "write a path with forward slashes, or in single quotes"
    } else {
        "check the indentation, brackets and quotes on this line and the one before"
    };
    Error::spec(format!("this is not valid YAML: {}", error.info()), remedy)
}
