//! The account of what a file says and a reader did not use.
//!
//! Readers only enter things here. [`Reading::all_warnings`] is the one place that decides what is said of
//! them, and every entry has a key that settles it.

use super::Reading;

/// What sort of thing was left out.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(not(all(feature = "read-workbooks", feature = "read-dxf")), expect(dead_code))]
pub enum Part {
    /// Columns of numbers that are no coordinates, or that stand beside a table of values.
    Columns,
    /// Headings that name nothing that we know.
    Headings,
    /// Rows of numbers above a table.
    Rows,
    /// Rows of text among the numbers.
    Text,
    HiddenRows,
    Sheets,
    Layers,
    /// Cells whose formulas have no value.
    Formulas,
    /// Of a drawing or a mesh: geometry that is not of the kind being read.
    Entities,
    /// Faces that repeat others.
    Doubles,
    /// Points that no face has, or that stand over one another.
    Points,
    /// Whatever follows the data.
    Trailing,
    /// How a map is stretched, or tied to the ground.
    Projection,
    /// Texts, dimensions, thumbnails: they say nothing of the shape. These are listed and never warn.
    Annotation,
}

impl Part {
    /// Those that no key of their own settles, by their words under `ignore`.
    pub const IGNORABLE: [(&str, Self); 8] = [
        ("columns", Self::Columns),
        ("text", Self::Text),
        ("entities", Self::Entities),
        ("doubles", Self::Doubles),
        ("points", Self::Points),
        ("formulas", Self::Formulas),
        ("trailing", Self::Trailing),
        ("projection", Self::Projection),
    ];

    fn remedy(self) -> Option<String> {
        let own = match self {
            Self::Annotation => return None,
            Self::Headings => "say which are the coordinates with `columns`",
            Self::Rows => "confirm with `skip_rows`",
            Self::HiddenRows => "settle it with `hidden: skip` or `hidden: read`",
            Self::Sheets => "set `sheet`",
            Self::Layers => "set `layer`",
            _ => {
                let word = Self::IGNORABLE.iter().find(|own| own.1 == self)?.0;
                return Some(format!("confirm with {{file: ..., ignore: {word}}}"));
            }
        };
        Some(own.into())
    }

    /// What is said of `what`, unless its part is among the `ignored`.
    pub fn warning(self, what: &str, ignored: &[Self]) -> Option<String> {
        Some(format!("{what}; {}", self.remedy().filter(|_| !ignored.contains(&self))?))
    }
}

impl Reading {
    /// `what` is a clause that says what was left out, and where it is.
    pub fn leave_out(&mut self, part: Part, what: impl Into<String>) {
        self.left_out.push((part, what.into()));
    }

    pub fn all_warnings(&self, ignored: &[Part]) -> impl Iterator<Item = String> {
        let unused = self.left_out.iter().filter_map(|(part, what)| part.warning(what, ignored));
        self.warnings.iter().cloned().chain(unused)
    }
}

/// The first few, for a message.
pub fn listing<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 12;
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(MOST).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_warns_with_its_key_until_it_is_ignored() {
        for (word, part) in Part::IGNORABLE {
            assert!(part.warning("it", &[]).unwrap().contains(&format!("ignore: {word}")));
            assert_eq!(part.warning("it", &[part]), None);
        }
        assert_eq!(Part::Annotation.warning("it", &[]), None);
    }
}
