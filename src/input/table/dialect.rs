//! Works out from a file's first lines how its table is written.

use super::Options;
use super::headings::{Heading, unit_named};
use crate::error::{Error, Result};
use crate::input::number::{self, Cell, Marks};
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

pub struct Layout {
    pub separator: Separator,
    pub marks: Marks,
    pub width: usize,
    pub headings: Vec<Heading>,
    /// Where the data start.
    pub first_line: usize,
    pub first_byte: usize,
}

/// One of the first lines, cut into cells.
struct Line<'a> {
    number: usize,
    start: usize,
    cells: Vec<Cow<'a, str>>,
    is_comment: bool,
    /// Cells with a number or a word for a missing one.
    values: usize,
    texts: usize,
}

impl<'a> Line<'a> {
    fn new((number, start, text): (usize, usize, &'a str), separator: Separator) -> Self {
        let cells = separator.split(comment(text).unwrap_or(text));
        let kinds: Vec<Cell> = cells.iter().map(|cell| number::read(cell, Marks::EITHER)).collect();
        let texts = kinds.iter().filter(|&&kind| kind == Cell::Text).count();
        let values = kinds.iter().filter(|&&kind| kind != Cell::Empty).count() - texts;
        Self { number, start, cells, is_comment: comment(text).is_some(), values, texts }
    }

    /// Whether it gives the columns' units.
    fn is_units(&self) -> bool {
        2 * self.cells.iter().filter(|cell| unit_named(cell).is_some()).count() >= self.texts.max(2)
    }

    /// The letters of its first cell, which the names of a table's rows tend to share.
    fn stem(&self) -> String {
        self.cells[0].chars().filter(|c| c.is_alphabetic()).collect()
    }

    /// Whether the separator has cut the line into numbers, and left none stuck together.
    fn is_well_cut(&self, separator: Separator) -> bool {
        let stuck = |cell: &Cow<str>| {
            let numeric = cell.chars().all(|c| c.is_ascii_digit() || ".,;|+-\u{2212}eE \t".contains(c));
            let unread =
                cell.contains([',', ';', '|', ' ', '\t']) && number::read(cell, Marks::EITHER) == Cell::Text;
            let spaced_between_commas =
                separator == Separator::Comma && cell.contains(' ') && matches!(cell, Cow::Borrowed(_));
            numeric && (unread || spaced_between_commas)
        };
        !self.is_comment
            && self.cells.len() >= 2
            && self.values >= self.texts.clamp(1, 2)
            && !self.cells.iter().any(stuck)
    }
}

/// Enough of a long line to tell its separator, ending where a cell does.
fn opening(line: &str) -> &str {
    let first_digit = line.bytes().position(|byte| byte.is_ascii_digit()).unwrap_or(0);
    let end = |marks: &[u8]| {
        line.bytes()
            .enumerate()
            .skip(first_digit + 300)
            .take(60)
            .find(|(_, byte)| marks.contains(byte))
            .map(|found| found.0)
    };
    &line[..end(b"\t;| ").or_else(|| end(b",")).filter(|_| !line.contains('"')).unwrap_or(line.len())]
}

/// The most frequent value, and of several the earliest.
fn mode(values: &[usize]) -> Option<usize> {
    values.iter().rev().max_by_key(|&value| values.iter().filter(|&other| other == value).count()).copied()
}

impl Layout {
    pub fn detect(head: &str, options: &Options) -> Result<Self> {
        let sample = sample_of(head, options.skip_rows);
        let cut = |separator| sample.iter().map(move |&line| Line::new(line, separator));
        let score = |&separator: &Separator| {
            let present = sample
                .iter()
                .any(|line| line.2.as_bytes().contains(&separator.byte()) || separator == Separator::Spaces);
            if present {
                sample
                    .iter()
                    .map(|&(number, start, text)| Line::new((number, start, opening(text)), separator))
                    .filter(|line| line.is_well_cut(separator))
                    .count()
            } else {
                0
            }
        };
        let separator = options
            .separator
            .or(Separator::ALL.into_iter().rev().max_by_key(score))
            .unwrap_or(Separator::Comma);
        let lines: Vec<Line> = cut(separator).collect();
        let data: Vec<&Line> =
            lines.iter().filter(|line| !line.is_comment && line.values >= line.texts.clamp(1, 2)).collect();
        let usual =
            |count: fn(&Line) -> usize| mode(&data.iter().map(|line| count(line)).collect::<Vec<_>>());
        let (Some(width), Some(values), Some(texts)) =
            (usual(|l| l.cells.len()), usual(|l| l.values), usual(|l| l.texts))
        else {
            return Err(Error::data(
                "no rows of numbers were found",
                "check the file, or give its `separator`",
            ));
        };
        // A row as full as the data is data even with a typo in it: an error is better than a lost point.
        let starts_data = |line: &Line| {
            let titled = line.values == 1 && values > 1 && line.stem().chars().count() > 2;
            let full = line.values + line.texts == values + texts && line.cells.len() == width && !titled;
            !line.is_comment
                && line.values > 0
                && (line.texts == 0
                    || line.values >= values.max(line.texts)
                    || (full && (line.values + 1 >= values || line.values >= line.texts.max(2))))
        };
        // Whatever stands above a line of words is a title, unless it is as complete as the data.
        let complete = lines
            .iter()
            .position(|line| {
                !line.is_comment && line.values > 0 && line.texts <= texts && line.cells.len() == width
            })
            .unwrap_or(0);
        let below_words = lines[..complete]
            .iter()
            .rposition(|line| !line.is_comment && line.values == 0 && line.texts > 0)
            .map_or(0, |k| k + 1);
        let mut first = (below_words..lines.len()).find(|&k| starts_data(&lines[k])).unwrap_or(complete);
        // So is a row with a gap in it, if it is named like the next or stands between the headings and the
        // data.
        while let Some(above) = first.checked_sub(1).filter(|&above| {
            let line = &lines[above];
            let shaped = line.values > 0 && line.texts <= texts && line.cells.len() == width;
            let headed =
                || !headings_of(&lines[above.saturating_sub(2)..above], width, values, separator).is_empty();
            shaped && !line.is_comment && !line.is_units() && (line.stem() == lines[first].stem() || headed())
        }) {
            first = above;
        }
        let headings = headings_of(&lines[..first], width, values, separator);
        let marks = options.marks.unwrap_or_else(|| {
            let cells = lines[first..].iter().filter(|line| !line.is_comment).flat_map(|line| &line.cells);
            Marks::infer(
                cells
                    .map(|cell| &**cell)
                    .filter(|cell| cell.bytes().any(|byte| matches!(byte, b',' | b'.')))
                    .take(3000),
                separator == Separator::Semicolon,
            )
        });
        // Rows of empty cells just above the data may be missing nodes.
        while first > 0
            && !lines[first - 1].is_comment
            && lines[first - 1].values + lines[first - 1].texts == 0
        {
            first -= 1;
        }
        let width = if separator == Separator::Spaces { width } else { width.max(headings.len()) };
        Ok(Self {
            separator,
            marks,
            width,
            headings,
            first_line: lines[first].number,
            first_byte: lines[first].start,
        })
    }
}

/// The first lines that are not blank, each with its number and where it starts.
fn sample_of(head: &str, skip_rows: usize) -> Vec<(usize, usize, &str)> {
    let (mut sample, mut start, mut with_digits, mut digit_bytes) = (Vec::new(), 0, 0, 0);
    for (index, line) in head.split_terminator('\n').enumerate() {
        if index >= skip_rows && !line.trim_matches(' ').is_empty() {
            sample.push((index + 1, start, line));
            if comment(line).is_none() && line.contains(|c: char| c.is_ascii_digit()) {
                (with_digits, digit_bytes) = (with_digits + 1, digit_bytes + line.len());
            }
        }
        start += line.len() + 1;
        if with_digits >= 500 || (with_digits >= 5 && digit_bytes > 40_000) || sample.len() > 20_000 {
            break;
        }
    }
    sample
}

/// The last row above the data that names its columns, with the units from a row of units.
fn headings_of(above: &[Line], width: usize, values: usize, separator: Separator) -> Vec<Heading> {
    let headings = |line: &Line| {
        let mut headings: Vec<Heading> = Vec::new();
        for cell in &line.cells {
            match (headings.last_mut(), unit_named(cell)) {
                (Some(last), Some(units))
                    if separator == Separator::Spaces && cell.starts_with(['(', '[']) =>
                {
                    last.units = Some(units)
                }
                _ => headings.push(Heading::new(cell)),
            }
        }
        headings
    };
    let names_columns = |line: &&Line| {
        let count = headings(line).len();
        let fits = count == width
            || (!line.is_comment
                && ((count + 1 == width && count > 1) || (count > width && separator != Separator::Spaces)));
        fits && line.texts >= values.clamp(2, 3).min(width - 1).max(1) && !line.is_units()
    };
    let Some(mut found) = above.iter().rev().find(names_columns).map(headings) else { return Vec::new() };
    if found.len() + 1 == width {
        // R leaves out the heading of its row names.
        found.insert(0, Heading::default());
    }
    if let Some(units) = above.iter().rev().find(|line| {
        line.is_units()
            && line.cells.len() == found.len()
            && line.cells.iter().all(|cell| cell.len() < 14 && Heading::new(cell).units.is_none())
    }) {
        found.iter_mut().zip(&units.cells).for_each(|(heading, cell)| heading.units = unit_named(cell));
    }
    found
}
