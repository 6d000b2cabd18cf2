//! The report as JSON.

use crate::error::Result;
use crate::export::stream::{push_exact, push_integer};
use crate::export::{ExportOptions, Exporter};
use crate::model::Model;
use crate::model::report::{Record, Value};
use std::io::Write;

pub struct Json;

impl Exporter for Json {
    fn extension(&self) -> &str {
        "json"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let mut bytes = b"{\n  \"format\": 1,\n  \"shapes\": ".to_vec();
        push_all(&mut bytes, *b"[]", model.shapes(), Some(1), |bytes, shape| {
            push_record(bytes, &shape.report, 2)
        });
        bytes.extend_from_slice(b"\n}\n");
        Ok(out.write_all(&bytes)?)
    }
}

/// Items between brackets: each on its own line if there is a `depth`, else all on one.
fn push_all<T>(
    bytes: &mut Vec<u8>,
    brackets: [u8; 2],
    items: impl IntoIterator<Item = T>,
    depth: Option<usize>,
    push: impl Fn(&mut Vec<u8>, T),
) {
    let new_line = |bytes: &mut Vec<u8>, depth: usize| {
        bytes.extend([b'\n'].into_iter().chain(std::iter::repeat_n(b' ', 2 * depth)))
    };
    bytes.push(brackets[0]);
    let mut any = false;
    for item in items {
        bytes.extend_from_slice(&b", "[..usize::from(any) * if depth.is_some() { 1 } else { 2 }]);
        depth.into_iter().for_each(|depth| new_line(bytes, depth + 1));
        push(bytes, item);
        any = true;
    }
    depth.filter(|_| any).into_iter().for_each(|depth| new_line(bytes, depth));
    bytes.push(brackets[1]);
}

fn push_record(bytes: &mut Vec<u8>, record: &Record, depth: usize) {
    push_all(bytes, *b"{}", &record.0, Some(depth), |bytes, (name, value)| {
        bytes.extend_from_slice(format!("\"{name}\": ").as_bytes());
        push_value(bytes, value, depth + 1);
    });
}

fn push_value(bytes: &mut Vec<u8>, value: &Value, depth: usize) {
    let numbers = |bytes: &mut Vec<u8>, values: &[f64]| {
        push_all(bytes, *b"[]", values, None, |bytes, &value| push_exact(bytes, value))
    };
    match value {
        Value::Null => bytes.extend_from_slice(b"null"),
        Value::Flag(flag) => bytes.extend_from_slice(flag.to_string().as_bytes()),
        Value::Count(count) => push_integer(bytes, *count),
        Value::Number(value, _) => push_exact(bytes, *value),
        Value::Text(text) => {
            bytes.extend_from_slice(serde_json::Value::from(text.as_str()).to_string().as_bytes())
        }
        Value::Vector(values, _) => numbers(bytes, values),
        Value::Rows(width, values, _) => push_all(bytes, *b"[]", values.chunks(*width), None, numbers),
        Value::List(items) => {
            let short = items.iter().all(|item| matches!(item, Value::Count(_) | Value::Number(..)));
            push_all(bytes, *b"[]", items, Some(depth).filter(|_| !short), |bytes, item| {
                push_value(bytes, item, depth + 1)
            });
        }
        Value::Record(record) => push_record(bytes, record, depth),
    }
}
