//! Users' names, made safe for each format and still readable.

use crate::error::printable;
use std::collections::HashSet;

/// Each name cleaned, then numbered where it would equal an earlier one in any case.
pub fn distinct<'a>(names: impl IntoIterator<Item = &'a str>, clean: impl Fn(&str) -> String) -> Vec<String> {
    let mut taken = HashSet::new();
    let unique = |name: &str| {
        let base = Some(clean(name)).filter(|base| !base.is_empty()).unwrap_or_else(|| "shape".into());
        let (mut candidate, mut number) = (base.clone(), 1);
        while !taken.insert(candidate.to_uppercase()) {
            number += 1;
            candidate = format!("{base}_{number}");
        }
        candidate
    };
    names.into_iter().map(unique).collect()
}

/// On one line, with `_` for each of `forbidden`, and at most `most` characters long.
pub fn without(name: &str, forbidden: &str, most: usize) -> String {
    let replaced: String = printable(name)
        .trim()
        .chars()
        .map(|c| if forbidden.contains(c) { '_' } else { c })
        .take(most)
        .collect();
    replaced.trim().into()
}

/// For XML and HTML, in text and in attributes.
pub fn markup(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], " ");
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A CSV cell that no spreadsheet takes for a formula.
pub fn csv_cell(text: &str) -> String {
    let text = printable(text);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.contains([',', '"', ';']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// In 7-bit text, for formats that have no other: other scripts are spelt in Latin letters.
pub fn ascii(name: &str, most: usize) -> String {
    without(&deunicode::deunicode(&printable(name)), "\\^", most)
}
