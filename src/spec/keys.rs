//! Descriptions of the keys that a spec may have. They drive the check for unknown keys.

#[derive(Debug, Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub form: Form,
    pub about: &'static str,
}

pub const fn key(name: &'static str, form: Form, about: &'static str) -> Key {
    Key { name, form, about }
}

/// What a key's value looks like.
#[derive(Debug, Clone, Copy)]
pub enum Form {
    Number,
    /// A number, or one with its unit.
    Quantity,
    Count,
    Flag,
    Text,
    Word(&'static [&'static str]),
    /// Points or a table: inline, a path, or a block that names a file.
    Data,
    List(&'static Form),
    /// Values under keys that the user makes up.
    Map(&'static Form),
    Block(&'static [Key]),
    Either(&'static [Form]),
}

pub const POINT: Form = Form::List(&Form::Quantity);

/// The one of `known` that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(40).collect();
    let distance = |name: &str| match strsim::damerau_levenshtein(&word, name) {
        far if far > 2
            && word.len() > 2
            && (name.contains(&word) || (name.len() > 2 && word.contains(name))) =>
        {
            2
        }
        edits => edits,
    };
    known
        .min_by_key(|name| distance(name))
        .filter(|name| distance(name) <= (word.len() / 3).max(2).min(word.len()))
}
