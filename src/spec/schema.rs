//! The JSON Schema of a spec, from the same key tables that check it.

use super::file::FILE_KEYS;
use super::keys::{Form, Key};
use super::shape::KINDS;
use serde_json::{Map, Value, json};

pub fn json_schema() -> String {
    let of_kind = |kind: &super::shape::Kind| json!({"if": {"properties": {"kind": {"const": kind.name}}, "required": ["kind"]}, "then": block(&kind.key_groups().concat())});
    let cell = json!({"type": ["number", "string", "null"]});
    let schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A shellform spec",
        "type": "object",
        "required": ["kind"],
        "properties": {"kind": {"enum": KINDS.iter().map(|kind| kind.name).collect::<Vec<_>>()}},
        "allOf": KINDS.iter().map(of_kind).collect::<Vec<_>>(),
        "definitions": {"data": {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "array", "items": cell}}, block(FILE_KEYS)]}},
    });
    format!("{schema:#}\n")
}

fn block(keys: &[Key]) -> Value {
    let property = |key: &Key| {
        let mut schema = form(key.form);
        schema["description"] = key.about.into();
        (key.name.to_owned(), schema)
    };
    json!({"type": "object", "properties": keys.iter().map(property).collect::<Map<_, _>>(), "additionalProperties": false})
}

fn form(shape: Form) -> Value {
    match shape {
        Form::Number => json!({"type": "number"}),
        Form::Quantity => json!({"type": ["number", "string"], "pattern": "^\\s*[-+\u{2212}]?[0-9.]"}),
        Form::Count => json!({"type": "integer", "minimum": 0}),
        Form::Flag => json!({"type": "boolean"}),
        Form::Text => json!({"type": ["string", "number"]}),
        Form::Word(words) => json!({"enum": words}),
        Form::Data => json!({"allOf": [{"$ref": "#/definitions/data"}]}),
        Form::List(item) => json!({"type": "array", "items": form(*item)}),
        Form::Map(value) => json!({"type": "object", "additionalProperties": form(*value)}),
        Form::Block(keys) => block(keys),
        Form::Either(forms) => json!({"anyOf": forms.iter().copied().map(form).collect::<Vec<_>>()}),
    }
}
