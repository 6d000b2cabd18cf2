//! The data rows of a table, parsed a piece of text at a time.

use super::dialect::Layout;
use super::separator::{Separator, comment};
use crate::input::decimal;
use crate::input::number::{self, Cell, Meaning};

/// The NaN of a cell with a word for a missing value. It tells such a cell from an empty one at no cost in
/// memory.
pub const MARKED_MISSING: f64 = f64::from_bits(f64::NAN.to_bits() | 1);

/// Cell indices and lines count from the start of the piece until it is appended.
pub struct Rows {
    pub values: Vec<f64>,
    pub texts: Vec<(usize, Box<str>)>,
    /// The cells that were typed with their own unit.
    pub typed: Vec<usize>,
    pub lines: Vec<usize>,
    pub next_line: usize,
    /// The fewest cells in a row, and its line.
    pub shortest: (usize, usize),
    /// The first line with too many numbers, and how many cells it has.
    pub too_long: Option<(usize, usize)>,
    /// Rows of text alone, which only a footer may have.
    pub worded_lines: Vec<usize>,
    /// The last few comments and rows of text, by line.
    pub remarks: Vec<(usize, Box<str>)>,
    pub last_data_line: usize,
}

impl Rows {
    pub fn starting_at(next_line: usize) -> Self {
        let (values, texts, typed, lines, worded_lines, remarks) = Default::default();
        Self {
            typed,
            remarks,
            values,
            texts,
            lines,
            next_line,
            shortest: (usize::MAX, 0),
            too_long: None,
            worded_lines,
            last_data_line: 0,
        }
    }

    pub fn parse(piece: &str, layout: &Layout) -> Self {
        let mut rows = Self::starting_at(1);
        rows.values.reserve(piece.len() / 4);
        let points_are_plain = layout.marks.point == Some(Meaning::Decimal);
        let mut rest = piece;
        while !rest.is_empty() {
            let start = rows.values.len();
            let plain = points_are_plain
                .then(|| push_plain(rest.as_bytes(), layout.separator, &mut rows.values))
                .flatten();
            if let Some(length) = plain.filter(|_| rows.values.len() == start + layout.width) {
                rows.lines.push(rows.next_line);
                (rows.last_data_line, rest) = (rows.next_line, &rest[length + 1..]);
            } else {
                let (line, tail) = rest.split_once('\n').unwrap_or((rest, ""));
                rows.values.truncate(start);
                rows.push_any(line, layout);
                rest = tail;
            }
            rows.next_line += 1;
        }
        rows
    }

    fn push_any(&mut self, line: &str, layout: &Layout) {
        let cells = layout.separator.split(line);
        if let Some(said) = comment(line) {
            return self.remark(self.next_line, said.into());
        }
        if cells.len() == 1 && cells[0].is_empty() {
            return;
        }
        let kinds: Vec<Cell> = cells.iter().map(|cell| number::read(cell, layout.marks)).collect();
        let is_value = |k: usize| match kinds[k] {
            Cell::Text => number::read(&cells[k], number::Marks::EITHER) != Cell::Text,
            kind => kind != Cell::Empty,
        };
        let has_value = (0..cells.len()).any(is_value);
        if !has_value && kinds.contains(&Cell::Text) {
            let labels = layout.headings.iter().map(|heading| heading.label.as_str());
            if !labels.eq(cells.iter().map(|cell| &**cell)) {
                self.worded_lines.push(self.next_line);
                self.remark(self.next_line, cells.join(";").into());
            }
            return;
        }
        // Between spaces, a description runs on over any number of cells.
        let described = layout.separator == Separator::Spaces
            && kinds.iter().take(layout.width + 1).skip(1).any(|&kind| kind == Cell::Text);
        if (layout.width..cells.len()).any(is_value) && !described {
            self.too_long.get_or_insert((self.next_line, cells.len()));
        }
        if has_value {
            self.shortest = self.shortest.min((cells.len(), self.next_line));
            self.last_data_line = self.next_line;
        }
        self.lines.push(self.next_line);
        let padded = cells.iter().map(|cell| &**cell).zip(kinds).chain(std::iter::repeat(("", Cell::Empty)));
        for (cell, kind) in padded.take(layout.width) {
            match kind {
                Cell::Text => self.texts.push((self.values.len(), cell.into())),
                Cell::Length(_) => self.typed.push(self.values.len()),
                _ => {}
            }
            self.values.push(match kind {
                Cell::Number(value) | Cell::Length(value) => value,
                Cell::Missing => MARKED_MISSING,
                Cell::Empty | Cell::Text => f64::NAN,
            });
        }
    }

    fn remark(&mut self, line: usize, text: Box<str>) {
        const KEPT: usize = 20;
        self.remarks.push((line, text));
        self.remarks.drain(..self.remarks.len().saturating_sub(KEPT));
    }

    pub fn append(&mut self, other: Self) {
        let (cells, lines) = (self.values.len(), self.next_line - 1);
        self.values.extend_from_slice(&other.values);
        self.texts.extend(other.texts.into_iter().map(|(cell, text)| (cells + cell, text)));
        self.typed.extend(other.typed.iter().map(|cell| cells + cell));
        other.remarks.into_iter().for_each(|(line, text)| self.remark(lines + line, text));
        self.lines.extend(other.lines.iter().map(|line| lines + line));
        self.worded_lines.extend(other.worded_lines.iter().map(|line| lines + line));
        self.shortest = self.shortest.min((other.shortest.0, lines + other.shortest.1));
        self.too_long = self.too_long.or(other.too_long.map(|(line, count)| (lines + line, count)));
        if other.last_data_line > 0 {
            self.last_data_line = lines + other.last_data_line;
        }
        self.next_line = lines + other.next_line;
    }
}

/// The fast way through a line of nothing but plain numbers and empty cells, with which `text` starts. Returns
/// its length; `None` if it is anything else.
fn push_plain(text: &[u8], separator: Separator, values: &mut Vec<f64>) -> Option<usize> {
    let (mark, spaced, before, mut at) = (separator.byte(), separator == Separator::Spaces, values.len(), 0);
    let has_any = |values: &[f64]| values[before..].iter().any(|value| value.to_bits() != f64::NAN.to_bits());
    loop {
        at += decimal::read_run(&text[at..], mark, values);
        while text.get(at).is_some_and(|&byte| byte == b' ' || (spaced && byte == b'\t')) {
            at += 1;
        }
        let (value, length) = match decimal::leading(&text[at..]) {
            None if text[at..].first_chunk::<3>().is_some_and(|word| word.eq_ignore_ascii_case(b"nan")) => {
                (MARKED_MISSING, 3)
            }
            None if spaced => return (text.get(at) == Some(&b'\n') && has_any(values)).then_some(at),
            found => found.unwrap_or((f64::NAN, 0)),
        };
        values.push(value);
        match *text.get(at + length)? {
            b'\n' => return has_any(values).then_some(at + length),
            byte if byte == mark || (spaced && byte == b'\t') => at += length + 1,
            _ => return None,
        }
    }
}
