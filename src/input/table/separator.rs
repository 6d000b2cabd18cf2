//! How a line is cut into cells.

use std::borrow::Cow;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    Spaces,
}

impl Separator {
    /// Those that are seldom part of a cell come first, and win a tie.
    pub const ALL: [Self; 5] = [Self::Tab, Self::Semicolon, Self::Bar, Self::Comma, Self::Spaces];

    pub fn name(self) -> &'static str {
        ["tab", "semicolon", "bar", "comma", "spaces"][self as usize]
    }

    pub fn byte(self) -> u8 {
        b"\t;|, "[self as usize]
    }

    /// The cells of a line, trimmed and without their quotes or a trailing comment.
    pub fn split(self, line: &str) -> Vec<Cow<'_, str>> {
        let ends_cell = |c: char| c == char::from(self.byte()) || (self == Self::Spaces && c == '\t');
        let is_padding = |c: char| c.is_whitespace() && (self == Self::Spaces || !ends_cell(c));
        let mut rest = line
            .split_once(" # ")
            .filter(|_| !line.contains('"'))
            .map_or(line, |parts| parts.0)
            .trim_matches(is_padding);
        let mut cells = Vec::new();
        loop {
            let quoted = rest.strip_prefix('"').and_then(unquote);
            let tail = quoted.as_ref().map_or(rest, |quoted| quoted.1);
            let end = tail.find(ends_cell);
            let bare = tail[..end.unwrap_or(tail.len())].trim();
            cells.push(
                quoted.map_or(Cow::Borrowed(bare), |quoted| Cow::Owned(quoted.0.trim().to_owned() + bare)),
            );
            let Some(end) = end else { return cells };
            rest = tail[end + 1..].trim_start_matches(is_padding);
        }
    }
}

/// The text up to the closing quote, and what follows it.
fn unquote(mut rest: &str) -> Option<(String, &str)> {
    let mut text = String::new();
    loop {
        let (part, tail) = rest.split_once('"')?;
        text.push_str(part);
        let Some(tail) = tail.strip_prefix('"') else { return Some((text, tail)) };
        text.push('"');
        rest = tail;
    }
}

/// The text of a comment line.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start().trim_start_matches('"');
    let is_missing_value =
        ["#N/A", "#Н/Д", "#DIV", "#VALUE", "#REF", "#NUM", "#NAME"].iter().any(|word| line.starts_with(word));
    ["#", "//", "%", "!"].iter().find_map(|mark| line.strip_prefix(mark)).filter(|_| !is_missing_value)
}
