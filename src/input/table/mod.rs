//! Rows and columns of cells, from delimited text.

mod blocks;
mod dialect;
mod foot;
mod headings;
mod label;
mod label_rows;
mod line;
mod pivot;
mod quoted;
mod reshape;
mod rows;
mod separator;
mod sides;

pub use headings::{Heading, coordinate_columns};
pub use label::place_in;
pub use separator::Separator;

use super::conventions::Conventions;
use super::format::Format;
use super::notes::{self, Note};
use super::number::{self, Marks, Meaning};
use super::text::TextFile;
use super::units::{Convention, Unit};
use super::unused::{Part, listing};
use super::{Reading, words};
use crate::error::{Error, Place, Result, Source};
use crate::units::Units;
use blocks::{Blocks, read_rows};
use rows::{MARKED_MISSING, Rows};
use std::path::Path;
use std::sync::Arc;

/// What a spec says about a table file. Whatever it leaves out is worked out from the file.
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub separator: Option<Separator>,
    pub marks: Option<Marks>,
    /// Whether the first row holds labels.
    pub header: Option<bool>,
    /// Whether the first column holds labels.
    pub index: Option<bool>,
    /// Whether rows and columns of empty cells are missing nodes, not margins.
    pub keep_empty: Option<bool>,
    pub skip_rows: usize,
    /// Of a workbook: a name, or a position from 1.
    #[cfg_attr(not(feature = "read-workbooks"), expect(dead_code))]
    pub sheet: Option<String>,
    /// Whether a workbook's hidden rows and columns are read.
    #[cfg_attr(not(feature = "read-workbooks"), expect(dead_code))]
    pub read_hidden: Option<bool>,
    /// Whether a row can go without moving the others, as in a list of points.
    pub rows_are_loose: bool,
    /// Whether they are the points of a surface.
    pub are_scattered: bool,
    /// Whether rows of text may stand among the numbers.
    pub skips_text: bool,
    /// Whether a point that lacks a coordinate is left out.
    pub skips_points: bool,
    /// Whether it is a tank's table or a net's, whose labels may be words such as `WL 6"`.
    pub is_laid_out_by_hand: bool,
    pub units: Convention,
}

/// What stands in a workbook's cell whose formula was never worked out.
pub const UNCOMPUTED: &str = "(a formula)";

pub struct Table {
    pub width: usize,
    /// Row by row; NaN where a cell holds no number.
    pub values: Vec<f64>,
    /// The cells that hold text, by ascending index.
    texts: Vec<(usize, Box<str>)>,
    /// The cells that were typed with their own unit, by ascending index. Their values are in millimetres.
    typed: Vec<usize>,
    /// What the file says of units, the surest first.
    pub notes: Vec<Note>,
    pub conventions: Conventions,
    pub lines: Vec<usize>,
    /// Empty if the table has no header.
    pub headings: Vec<Heading>,
    /// The row of words right over the data, whether or not it heads every column.
    over: Vec<String>,
    /// The fewest cells in any row, and that row's line.
    shortest: (usize, usize),
    /// Where each column stands in the file. Empty if all are in their places.
    origins: Vec<usize>,
    pub source: Arc<Source>,
    pub reading: Reading,
}

impl Table {
    pub fn read(path: &Path, options: &Options) -> Result<Self> {
        match Format::of(path)? {
            Format::Workbook => Self::from_workbook(path, options),
            Format::Text => Self::from_text(TextFile::open(path)?, options),
            other => Err(other.unfit("a table", path)),
        }
    }

    #[cfg(not(feature = "read-workbooks"))]
    fn from_workbook(_: &Path, _: &Options) -> Result<Self> {
        Err(Error::left_out("read workbooks", "read-workbooks"))
    }

    #[cfg(feature = "read-workbooks")]
    fn from_workbook(path: &Path, options: &Options) -> Result<Self> {
        let sheet = super::workbook::read(path, options)?;
        let text = TextFile::from_bytes(
            Path::new(&format!("{} [{}]", path.display(), sheet.name)),
            sheet.text.into(),
        )?;
        let mut table =
            Self::from_text(text, &Options { separator: Some(Separator::Tab), ..options.clone() })?;
        let reading = &mut table.reading;
        (reading.format, reading.sheet) = ("workbook", Some(sheet.name));
        (reading.encoding, reading.separator, reading.decimal) = (None, None, None);
        reading.left_out.extend(sheet.reading.left_out);
        Ok(table)
    }

    /// Whether the headings name coordinates, so that each row is a point.
    pub fn names_axes(&self) -> bool {
        coordinate_columns(&self.headings).is_some_and(|columns| columns.len() >= 3)
    }

    pub fn names_degrees(&self) -> bool {
        self.are_degrees(&coordinate_columns(&self.headings).unwrap_or_default())
    }

    /// Whether these columns are headed as longitude and latitude. So are map coordinates at times, which
    /// are far larger.
    pub fn are_degrees(&self, columns: &[usize]) -> bool {
        let is_latitude = |own: &Heading| {
            own.mentions(words::LATITUDE) || (own.is(words::SIZES) && own.mentions(words::ANGLE))
        };
        columns.iter().filter_map(|&column| self.headings.get(column)).any(is_latitude)
            && columns.iter().take(2).all(|&column| {
                (0..self.rows())
                    .all(|row| self.value(row, column).abs() <= 360.0 || self.value(row, column).is_nan())
            })
    }

    pub fn from_text(mut file: TextFile, options: &Options) -> Result<Self> {
        let mut blocks = Blocks { file: &mut file, carried: String::new() };
        let head = blocks.next()?.unwrap_or_default();
        let mut layout =
            dialect::Layout::detect(&head, options).map_err(|error| error.at(&blocks.file.place(0)))?;
        let all = read_rows(head, blocks, &layout)?;
        let mut reading = Reading {
            format: "table",
            encoding: Some(file.encoding.name()),
            separator: Some(layout.separator.name()),
            decimal: Some(if layout.marks.comma == Some(Meaning::Decimal) { "comma" } else { "point" }),
            ..Reading::default()
        };
        let last_data_line = all.last_data_line;
        if !layout.stray_lines.is_empty() {
            let lines = listing(&layout.stray_lines);
            reading.leave_out(Part::Rows, format!("numbers above the table were left out: line {lines}"));
        }
        let footer = all.remarks.iter().filter(|remark| remark.0 > last_data_line);
        for (_, remark) in footer {
            layout.notes.extend(notes::read(remark, 0..usize::MAX));
            layout.conventions.hear(remark);
        }
        let Rows { values, texts, typed, lines, shortest, next_line, worded_lines, .. } = all;
        let reading = Reading { rows_skipped: next_line - 1 - lines.len(), ..reading };
        let mut table = Self {
            width: layout.width,
            values,
            texts,
            lines,
            headings: layout.headings,
            over: layout.over,
            typed,
            notes: layout.notes,
            conventions: layout.conventions,
            origins: Vec::new(),
            shortest,
            source: file.head,
            reading,
        };
        let end = options.is_laid_out_by_hand.then(|| table.drop_footer()).flatten();
        let last_data_line = end.and(table.lines.last().copied()).unwrap_or(last_data_line);
        let is_among_data = |&&line: &&usize| line < last_data_line && Some(line) != layout.units_line;
        if let Some(&line) = worded_lines.iter().find(is_among_data).filter(|_| !options.skips_text) {
            let remedy = format!(
                "remove the row, or start it with # to make it a comment; leave out all such rows with {{file: ..., ignore: text}}; if the table starts here, set `skip_rows: {}`",
                line - 1
            );
            return Err(Error::data("a row of text stands among the numbers", remedy)
                .at(&Place::line(&table.source, line)));
        }
        table.drop_summary_rows();
        Ok(table)
    }

    /// A table of numbers that needs no further looking into.
    pub fn of_numbers(width: usize, values: Vec<f64>, lines: Vec<usize>, source: Arc<Source>) -> Self {
        let (texts, typed, notes, headings, origins, reading) = Default::default();
        Self {
            conventions: Conventions::default(),
            over: Vec::new(),
            origins,
            width,
            values,
            texts,
            typed,
            notes,
            lines,
            headings,
            shortest: (width, 0),
            source,
            reading,
        }
    }

    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    pub fn value(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.width + column]
    }

    /// Whether any cell was typed with its own unit.
    pub fn has_typed(&self) -> bool {
        !self.typed.is_empty()
    }

    pub fn is_typed(&self, row: usize, column: usize) -> bool {
        self.typed.binary_search(&(row * self.width + column)).is_ok()
    }

    /// A cell's value in `wanted`. It is multiplied by `bare` unless it was typed with its own unit.
    pub fn length(&self, row: usize, column: usize, bare: f64, wanted: Unit) -> f64 {
        match self.is_typed(row, column) {
            true => self.value(row, column) / wanted.factor_to(Units::Millimetres),
            false => self.value(row, column) * bare,
        }
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.width..(row + 1) * self.width]
    }

    /// A cell that holds text, as it is written.
    pub fn word(&self, row: usize, column: usize) -> Option<&str> {
        let found = self.texts.binary_search_by_key(&(row * self.width + column), |text| text.0);
        found.ok().map(|index| &*self.texts[index].1)
    }

    pub fn is_empty_at(&self, row: usize, column: usize) -> bool {
        self.is_missing_at(row, column) && self.value(row, column).to_bits() != MARKED_MISSING.to_bits()
    }

    pub fn is_empty_row(&self, row: usize) -> bool {
        (0..self.width).all(|column| self.is_empty_at(row, column))
    }

    /// Whether a cell is empty, or has a word for a missing value.
    pub fn is_missing_at(&self, row: usize, column: usize) -> bool {
        self.value(row, column).is_nan() && self.word(row, column).is_none()
    }

    /// The cells that hold text, as (row, column).
    pub fn text_cells(&self) -> impl Iterator<Item = (usize, usize)> {
        self.texts.iter().map(|text| (text.0 / self.width, text.0 % self.width))
    }

    pub fn place(&self, row: usize) -> Place {
        Place::line(&self.source, self.lines.get(row).copied().unwrap_or(0))
    }

    /// Fails if some row ends before `needed` cells.
    pub fn require_cells(&self, needed: usize) -> Result<()> {
        let (cells, line) = self.shortest;
        if cells < needed { Err(ragged(cells, needed).at(&Place::line(&self.source, line))) } else { Ok(()) }
    }

    fn origin(&self, column: usize) -> usize {
        self.origins.get(column).copied().unwrap_or(column)
    }

    /// The error for a cell that should hold a number.
    pub fn not_a_number(&self, row: usize, column: usize) -> Error {
        let position = self.origin(column) + 1;
        let error = match self.word(row, column) {
            Some(word) if number::is_grouped(word, ',') || number::is_grouped(word, '.') => Error::data(
                format!("`{word}` in column {position} could have a decimal mark or a thousands mark"),
                "say which: {file: ..., decimal: comma} or {file: ..., decimal: point}",
            ),
            Some(UNCOMPUTED) => Error::data(
                format!(
                    "cell {}{} holds a formula without a value",
                    column_name(self.origin(column) as u32),
                    self.lines[row]
                ),
                "open the workbook and save it, so that its formulas are computed",
            ),
            Some(word) => Error::data(
                format!("`{word}` in column {position} is not a number"),
                "correct the cell, or remove the row; `columns` picks the columns to read, and `skip_rows` passes over a title block",
            ),
            None => {
                let fault = if self.is_empty_at(row, column) {
                    "is empty"
                } else {
                    "holds a dash, `NaN` or another mark of a missing value"
                };
                Error::data(format!("column {position} {fault}"), "fill in the number, or remove the row")
            }
        };
        error.at(&self.place(row))
    }
}

/// As a spreadsheet names it.
pub fn column_name(column: u32) -> String {
    let lead = if column >= 26 { column_name(column / 26 - 1) } else { String::new() };
    format!("{lead}{}", char::from(b'A' + (column % 26) as u8))
}

pub fn ragged(cells: usize, expected: usize) -> Error {
    let message = format!("ragged rows: this one has {cells} values where the others have {expected}");
    Error::data(
        message,
        "give every row as many values as the others, with a point as the decimal mark between commas",
    )
}
