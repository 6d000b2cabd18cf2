//! The rows at a table's foot that have numbers, and would pass for data.

use super::{Heading, Table, place_in};
use crate::input::unused::Part;
use crate::input::words;

impl Table {
    /// The word that a row starts with.
    fn lead(&self, row: usize) -> Option<&str> {
        self.word(row, (0..self.width).find(|&column| !self.is_empty_at(row, column))?)
    }

    /// The first of the last rows, if all of those pass the test.
    fn foot(&self, test: impl Fn(usize, &str) -> bool) -> Option<usize> {
        let filled = (1..self.rows()).rev().filter(|&row| !self.is_empty_row(row));
        filled.take_while(|&row| self.lead(row).is_some_and(|word| test(row, word))).last()
    }

    /// Entries such as `Tolerance, 19` under a wide table of values. Returns the line of the first.
    pub(super) fn drop_footer(&mut self) -> Option<usize> {
        const MOST_VALUES: usize = 2;
        let values = |row: usize| self.row(row).iter().filter(|value| !value.is_nan()).count();
        let is_entry = |row: usize, word: &str| {
            values(row) <= MOST_VALUES && !word.contains(char::is_numeric) && place_in(word).is_none()
        };
        // Where the table's own rows have names, a short one is one of them.
        let first = self.foot(is_entry).filter(|&first| {
            let above = (0..first).rev().find(|&row| !self.is_empty_row(row));
            above.is_some_and(|row| {
                let is_apart = self.lines[first] > self.lines[row] + 1 || self.lead(row).is_none();
                values(row) > MOST_VALUES + 1 && is_apart
            })
        })?;
        let line = self.lines[first];
        self.reading.leave_out(Part::Annotation, format!("a footer was left out: from line {line}"));
        self.cut_at(first);
        Some(line)
    }

    /// Totals and means.
    pub(super) fn drop_summary_rows(&mut self) {
        let is_summary = |_, word: &str| {
            let starts_so = words::of(word).first().is_some_and(|own| words::SUMMARY.has(own));
            Heading::new(word).is(words::SUMMARY) || (starts_so && !word.contains(char::is_numeric))
        };
        let Some(first) = self.foot(is_summary) else { return };
        self.reading.leave_out(Part::Trailing, format!(
            "the rows from line {}, `{}`, look like a summary and were left out; rename them if they are data",
            self.lines[first],
            self.lead(first).unwrap_or_default()
        ));
        self.cut_at(first);
    }

    fn cut_at(&mut self, first: usize) {
        if self.shortest.1 >= self.lines[first] {
            self.shortest = (self.width, 0);
        }
        self.reading.rows_skipped += self.rows() - first;
        self.lines.truncate(first);
        self.values.truncate(first * self.width);
        self.texts.retain(|text| text.0 < first * self.width);
    }
}
