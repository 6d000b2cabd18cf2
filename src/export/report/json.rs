//! The report as JSON, indented, but with each point and each row of numbers on one line.

use crate::error::Result;
use crate::export::{ExportOptions, Exporter};
use crate::model::Model;
use crate::report::{Record, Value};
use serde::ser::{Error, Serialize, SerializeMap, Serializer};
use serde_json::ser::Formatter;
use serde_json::value::RawValue;
use std::io::{self, Write};

/// Of the report's layout. It rises only if a key must change its meaning.
const FORMAT: u32 = 1;

pub struct Json;

impl Exporter for Json {
    fn extension(&self) -> &str {
        "json"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let shapes: Vec<&Record> = model.shapes().iter().map(|shape| &shape.report).collect();
        let mut json = serde_json::Serializer::pretty(&mut *out);
        let mut whole = json.serialize_map(None).map_err(io::Error::from)?;
        whole
            .serialize_entry("format", &FORMAT)
            .and_then(|()| whole.serialize_entry("shapes", &shapes))
            .and_then(|()| whole.end())
            .map_err(io::Error::from)?;
        Ok(writeln!(out)?)
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, json: S) -> std::result::Result<S::Ok, S::Error> {
        json.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, json: S) -> std::result::Result<S::Ok, S::Error> {
        let is_number = |item: &Self| matches!(item, Self::Count(_) | Self::Number(..));
        match self {
            Self::Null => json.serialize_unit(),
            Self::Flag(flag) => flag.serialize(json),
            Self::Count(count) => count.serialize(json),
            Self::Number(value, _) => value.serialize(json),
            Self::Text(text) => text.serialize(json),
            Self::Vector(values, _) => on_one_line(values, json),
            Self::Rows(width, values, _) => on_one_line(&values.chunks(*width).collect::<Vec<_>>(), json),
            Self::List(items) if items.iter().all(is_number) => on_one_line(items, json),
            Self::List(items) => items.serialize(json),
            Self::Record(record) => record.serialize(json),
        }
    }
}

/// Compact, but for a space after each comma.
struct Spaced;

impl Formatter for Spaced {
    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }
}

fn on_one_line<S: Serializer>(list: &impl Serialize, json: S) -> std::result::Result<S::Ok, S::Error> {
    let mut line = Vec::new();
    list.serialize(&mut serde_json::Serializer::with_formatter(&mut line, Spaced)).map_err(Error::custom)?;
    serde_json::from_slice::<&RawValue>(&line).map_err(Error::custom)?.serialize(json)
}
