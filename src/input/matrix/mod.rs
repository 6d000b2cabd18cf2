//! A table taken as a block of numbers, with its margins and labels set aside.

mod frame;

use super::conventions::Conventions;
use super::notes::{self, Note, Subject};
use super::number::{self, Cell, Marks};
use super::table::{Heading, Options, Table, place_in};
use super::units::{Convention, Stated, squeezed};
use super::{Reading, words};
use crate::error::{Error, Place, Result, Source};
use crate::geometry::largest;
use crate::units::Units;
use frame::Frame;
use std::ops::Range;
use std::sync::Arc;

/// Of a step: labels such as 0.33, 0.67 are written to two or three digits.
const TYPED_ROUNDING: f64 = 5e-3;

pub struct Matrix {
    pub columns: usize,
    /// Row by row, as in the file; NaN where missing.
    pub values: Vec<f64>,
    /// The numbers that head the columns, where there are such.
    pub across: Option<Vec<f64>>,
    /// The numbers that start the rows.
    pub down: Option<Vec<f64>>,
    /// Whether the labels across, and those down, carry their own units of length.
    pub are_lengths: [bool; 2],
    /// What the file says of the units across, and up. The values are heights and the labels lie across,
    /// unless the table's [`Convention`] has the two apart: then it is the other way round.
    pub units: [Stated; 2],
    /// What stands over the rows' labels.
    pub corner: Heading,
    /// Its `station_spacing` is in the units of its labels.
    pub conventions: Conventions,
    /// A label in words that gives no place, where others do.
    pub unplaced: Option<String>,
    /// The first of the columns' headings, if they are words with numbers that do not just count.
    pub unread_label: Option<String>,
    lines: Vec<usize>,
    source: Arc<Source>,
    pub reading: Reading,
}

impl Matrix {
    /// `size`, as (columns, rows), settles doubts about labels where the caller knows it.
    pub fn from_table(
        mut table: Table,
        options: &Options,
        size: (Option<usize>, Option<usize>),
    ) -> Result<Self> {
        let has_index = options.header != Some(false) && table.set_sides_aside(options, size.0);
        let options = &Options { index: options.index.or(has_index.then_some(true)), ..options.clone() };
        let mut warnings = table.reading.warnings.clone();
        let mut frame = Frame::without_margins(&table, options.keep_empty, &mut warnings)?;
        table.require_cells(frame.columns.end)?;
        let (header, index) = frame.labels(options, size, &mut warnings)?;
        let (top, left) = (frame.rows[0], frame.columns.start);
        frame.rows.drain(..usize::from(header));
        frame.columns.start += usize::from(index);
        if frame.rows.is_empty() || frame.columns.is_empty() {
            return Err(Error::data("the table has labels and no values", "check `header` and `index`")
                .at(&table.place(top)));
        }
        let Frame { rows, columns, .. } = frame;
        let corner = corner_of(&mut table, (top, left), [header, index]);
        let units =
            stated_units(&table, left, &columns, &options.units, size.1.is_none() && (header || index));
        let [mut of_labels, mut of_values] = options.units.units(&units);
        if options.units.apart {
            std::mem::swap(&mut of_labels, &mut of_values);
        }
        let of_station = |text: &str| {
            let (name, count) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
            let count =
                number::read(count, Marks::EITHER).value().filter(|_| words::STATION.has(&squeezed(name)))?;
            // A tank's stations are evenly spaced, whatever the spacing.
            Some(Cell::Length(count * table.conventions.station_spacing.filter(|_| !options.units.apart)?))
        };
        let place =
            |text: &str| place_in(text).or_else(|| of_station(text)).filter(|_| options.is_laid_out_by_hand);
        let worded = |text: &str| match place(text)? {
            Cell::Length(value) => Some(value / of_labels.factor_to(Units::Millimetres)),
            cell => cell.value(),
        };
        let label = |row: usize, column: usize| match table.word(row, column) {
            Some(text) => worded(text),
            None => Some(table.length(row, column, 1.0, of_labels)).filter(|value| !value.is_nan()),
        };
        let heading =
            |column| if header { label(top, column) } else { worded(&table.headings.get(column)?.label) };
        let across = columns.clone().map(heading).collect();
        let down = rows.iter().map(|&row| label(row, left).filter(|_| index)).collect();
        let worded_heading = |column: usize| {
            if header { table.word(top, column) } else { table.headings.get(column).map(|own| &*own.label) }
        };
        let mut conventions = table.conventions;
        conventions
            .station_spacing
            .iter_mut()
            .for_each(|own| *own /= of_labels.factor_to(Units::Millimetres));
        let sides: [Vec<&str>; 2] = [
            columns.clone().filter_map(worded_heading).collect(),
            rows.iter().filter_map(|&row| table.word(row, left)).collect(),
        ];
        let unread_label = unread_label(&sides[0]);
        let is_typed = [
            header && table.is_typed(top, columns.end - 1),
            index && table.is_typed(rows[rows.len() - 1], left),
        ];
        let are_lengths = [0, 1].map(|k| {
            is_typed[k] || matches!(sides[k].last().and_then(|own| place(own)), Some(Cell::Length(_)))
        });
        let placed = sides.iter().filter(|side| side.iter().any(|label| worded(label).is_some()));
        let unplaced = placed.flatten().find(|label| worded(label).is_none()).map(|label| label.to_string());
        // Text in the corner may be a title, so any other is the likelier fault.
        let words = table.text_cells().filter(|(row, column)| *row >= rows[0] && columns.contains(column));
        if let Some((row, column)) = words.take(2).min_by_key(|&cell| cell == (top, left)) {
            return Err(table.not_a_number(row, column));
        }
        // Columns whose headings differ in their units are brought to the first one's.
        let own = |column: usize| notes::stated_for(&table.notes, column, false).known();
        let factor =
            |column| own(column).zip(own(columns.start)).map_or(1.0, |(own, first)| own.factor_to(first));
        let factors: Vec<f64> = columns.clone().map(factor).collect();
        if table.has_typed() || factors.iter().any(|&factor| factor != 1.0) {
            for (&row, (column, &factor)) in
                rows.iter().flat_map(|row| columns.clone().zip(&factors).map(move |own| (row, own)))
            {
                table.values[row * table.width + column] = table.length(row, column, factor, of_values);
            }
        }
        for (kept, &row) in rows
            .iter()
            .enumerate()
            .filter(|_| (rows.len(), columns.len()) != (table.lines.len(), table.width))
        {
            let start = row * table.width;
            table.values.copy_within(start + columns.start..start + columns.end, kept * columns.len());
        }
        table.values.truncate(rows.len() * columns.len());
        let layout = match (header || !table.headings.is_empty(), index) {
            (true, true) => Some("labels in the first row and column"),
            (true, false) => Some("labels in the first row"),
            (false, true) => Some("labels in the first column"),
            (false, false) => None,
        };
        let reading = Reading {
            rows: rows.len(),
            columns: columns.len(),
            rows_skipped: table.reading.rows_skipped + table.rows() - rows.len(),
            layout: layout.map(String::from),
            warnings,
            ..table.reading
        };
        let lines = rows.iter().map(|&row| table.lines[row]).collect();
        Ok(Self {
            columns: columns.len(),
            values: table.values,
            across,
            down,
            units,
            conventions,
            unplaced,
            are_lengths,
            unread_label,
            corner,
            lines,
            source: table.source,
            reading,
        })
    }

    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    pub fn place(&self, row: usize) -> Place {
        Place::line(&self.source, self.lines[row])
    }

    /// With its rows as columns.
    pub fn transposed(self) -> Self {
        let (rows, columns) = (self.rows(), self.columns);
        let values = (0..rows * columns).map(|k| self.values[k % rows * columns + k / rows]).collect();
        let are_lengths = [self.are_lengths[1], self.are_lengths[0]];
        Self {
            are_lengths,
            columns: rows,
            values,
            across: self.down,
            down: self.across,
            lines: vec![0; columns],
            ..self
        }
    }
}

fn unread_label(labels: &[&str]) -> Option<String> {
    let first_number = |label: &&str| {
        label.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty())?.parse::<f64>().ok()
    };
    let numbers: Vec<f64> = labels.iter().filter_map(first_number).collect();
    (is_monotonic(&numbers) && !is_even(&numbers)).then(|| labels[0].into())
}

/// The heading of the rows' labels. Its units join the table's notes.
fn corner_of(table: &mut Table, (top, left): (usize, usize), [header, index]: [bool; 2]) -> Heading {
    let typed = table.word(top, left).filter(|_| header && index);
    let text = typed
        .or(table.headings.get(left).filter(|_| index).map(|own| own.label.as_str()))
        .unwrap_or_default()
        .to_owned();
    // As in `Height (ft) \ Angle`, which names the rows and then the columns.
    let parts: Vec<Heading> = text.split('\\').flat_map(|part| part.split(" / ")).map(Heading::new).collect();
    table
        .notes
        .retain(|note| text.is_empty() || note.columns != (left..left + 1) || note.units.known().is_some());
    for part in parts.iter().rev().filter(|part| !part.mentions(words::ANGLE)) {
        let is_of_values = part.mentions(words::DEVIATION) || part.units == Stated::Nothing;
        let own = if is_of_values {
            notes::read(&part.label, left + 1..usize::MAX)
        } else {
            Vec::from_iter(Note::of_column(part.units.clone(), left))
        };
        table.notes.splice(..0, own);
    }
    parts.into_iter().next().unwrap_or_default()
}

/// What is said of the values in `columns` and, if they are `used`, of the labels in column `left`.
fn stated_units(
    table: &Table,
    left: usize,
    columns: &Range<usize>,
    convention: &Convention,
    used: bool,
) -> [Stated; 2] {
    let of_column = |column| notes::stated_for(&table.notes, column, !convention.apart);
    // What differs from one heading to the next, and is no length, is a name.
    let values = match of_column(columns.start) {
        Stated::Unknown(_) if columns.clone().any(|column| of_column(column) != of_column(columns.start)) => {
            Stated::Nothing
        }
        stated => stated,
    };
    let said = |test: &dyn Fn(&Note) -> bool| {
        table.notes.iter().find(|note| used && test(note)).map(|note| note.units.clone())
    };
    let own = said(&|note| left < columns.start && note.columns == (left..left + 1));
    if convention.apart {
        let of_heights = || said(&|note| note.subject == Subject::Heights);
        [
            values,
            own.or_else(of_heights)
                .or_else(|| said(&|note| note.subject == Subject::Everything))
                .unwrap_or_default(),
        ]
    } else {
        let of_all = || said(&|note| note.subject != Subject::Heights && note.columns.contains(&left));
        [own.or_else(of_all).unwrap_or(values.clone()), values]
    }
}

pub fn is_monotonic(values: &[f64]) -> bool {
    values.len() >= 2 && (values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b))
}

/// Whether the values step evenly, to within the rounding of typed ones.
pub fn is_even(values: &[f64]) -> bool {
    is_monotonic(values) && {
        let step = (values[values.len() - 1] - values[0]) / (values.len() - 1) as f64;
        values
            .iter()
            .enumerate()
            .all(|(k, value)| (value - values[0] - k as f64 * step).abs() <= TYPED_ROUNDING * step.abs())
    }
}

/// Whole stations are one apart, with halves and quarters between some.
pub fn are_station_numbers(labels: &[f64]) -> bool {
    largest(labels.windows(2).map(|pair| (pair[1] - pair[0]).abs())) == 1.0
}

/// Whether the values are 0, 1, 2... or 1, 2, 3...
pub fn counts(values: &[f64]) -> bool {
    values.first().is_some_and(|&first| {
        (first == 0.0 || first == 1.0)
            && values.iter().enumerate().all(|(k, &value)| value == first + k as f64)
    })
}
