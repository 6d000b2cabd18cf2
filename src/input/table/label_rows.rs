//! Two rows of labels over a table of values, made one.

use super::{Heading, Table, place_in};
use crate::input::matrix::{are_station_numbers, counts, is_monotonic};
use crate::input::words;

/// Fewer numbers in a row do not show that it is one of labels.
pub const FEWEST_LABELS: usize = 3;

impl Table {
    /// Under a row of names, the row of places may have no corner of its own: that stands above, or is merged.
    pub(super) fn fill_corner_down(&mut self) {
        let repeats = |word: &str| self.over.first().is_some_and(|above| above == word);
        let is_under_names = self.over.len() > 1
            && self.rows() > 0
            && (self.is_empty_at(0, 0) || self.word(0, 0).is_some_and(repeats));
        let row = usize::from(self.headings.is_empty() && !is_under_names);
        if self.rows() < row + 2 {
            return;
        }
        let above = |column: usize| match row {
            0 if self.headings.is_empty() => self.over.get(column).map(String::as_str),
            0 => self.headings.get(column).map(|own| own.label.as_str()),
            _ => self.word(0, column),
        };
        let is_merged = |column: usize| self.word(row, column).is_some_and(|own| Some(own) == above(column));
        let blanks =
            (0..self.width).take_while(|&column| self.is_empty_at(row, column) || is_merged(column)).count();
        let labels: Vec<f64> =
            self.row(row)[blanks..].iter().copied().take_while(|value| !value.is_nan()).collect();
        let is_named = |text: &str| {
            !text.is_empty()
                && [words::Z, words::ANGLE, words::STATION]
                    .iter()
                    .any(|&own| Heading::new(text).mentions(own))
        };
        if labels.len() >= FEWEST_LABELS
            && is_monotonic(&labels)
            && (0..blanks).filter_map(above).any(is_named)
        {
            let moved: Vec<_> = (0..self.width)
                .filter(|&column| self.is_empty_at(row, column))
                .filter_map(|column| {
                    Some((row * self.width + column, above(column).filter(|own| !own.is_empty())?.into()))
                })
                .collect();
            self.texts.extend(moved);
            self.texts.sort_by_key(|text| text.0);
            self.headings.clear();
            if row == 1 {
                self.remove_row(0);
            }
        }
    }

    /// Where one row names or counts the columns and another gives their places, the places stay.
    pub(super) fn keep_one_row_of_labels(&mut self) {
        let Some((0, corner)) = self.text_cells().next() else { return };
        let is_worded = |row: usize| row < self.rows() && self.word(row, corner).is_some();
        let labels = |row: usize| -> Vec<f64> {
            self.row(row)[corner + 1..].iter().copied().take_while(|value| !value.is_nan()).collect()
        };
        let is_labels =
            |row: usize| is_worded(row) && labels(row).len() >= FEWEST_LABELS && is_monotonic(&labels(row));
        // Among rows that all have names, such as `Sheer`, it takes a word for places to mark them.
        let gives_places = |row: usize| {
            let word = self.word(row, corner).unwrap_or_default();
            let heading = Heading::new(word);
            let is_named = [words::X, words::DISTANCE, words::ANGLE].iter().any(|&own| heading.mentions(own));
            let is_last_named = row + 1 < self.rows() && !is_worded(row + 1);
            is_labels(row)
                && place_in(word).is_none()
                && (is_named || (is_last_named && (heading.labels_rows() || heading.mentions(words::Z))))
        };
        match () {
            () if is_labels(0) && are_station_numbers(&labels(0)) && gives_places(1) => self.remove_row(0),
            () if gives_places(0) && is_labels(1) && counts(&labels(1)) && !is_worded(2) => {
                self.remove_row(1)
            }
            () if gives_places(0) => {}
            () => return,
        }
        self.headings.clear();
    }
}
