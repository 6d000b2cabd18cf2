//! What stands round a table of values besides its labels: means, remarks, and a second set of labels.

use super::label::place_in;
use super::{Heading, Table};
use crate::input::matrix::{counts, is_monotonic};
use crate::input::number::{self, Marks};
use crate::input::unused::{Part, listing};
use crate::input::words;

/// Fewer numbers in a row do not show that it is one of labels.
const FEWEST_LABELS: usize = 3;

/// A column that is not empty.
struct Column {
    position: usize,
    /// What heads it: a number, or else words.
    label: Option<f64>,
    heading: Option<Heading>,
}

impl Table {
    /// Leaves one row of labels, one column of them, and the values.
    pub fn set_sides_aside(&mut self) {
        self.keep_one_row_of_labels();
        let mut rows = (0..self.rows()).filter(|&row| !self.is_empty_row(row));
        let top = if self.headings.is_empty() { rows.next() } else { None };
        if top.is_some_and(|top| self.text_cells().all(|cell| cell.0 != top)) {
            return;
        }
        let rows: Vec<usize> = rows.collect();
        let is_filled = |&column: &usize| top.iter().chain(&rows).any(|&row| !self.is_empty_at(row, column));
        let columns: Vec<Column> =
            (0..self.width).filter(is_filled).map(|own| self.column(own, top)).collect();
        let Some(first) = columns.first() else { return };
        // With a number in its corner, the top row holds values, and a word in it is a slip.
        if top.is_some() && first.label.is_some() {
            return;
        }
        let labels: Vec<f64> = columns.iter().filter_map(|column| column.label).collect();
        let is_labelled = labels.len() >= FEWEST_LABELS && is_monotonic(&labels);
        let numbers = |column: &Column| -> Vec<f64> {
            rows.iter().map(|&row| self.value(row, column.position)).filter(|value| !value.is_nan()).collect()
        };
        let is_headed = |column: &Column, test: &dyn Fn(&Heading) -> bool| {
            column.heading.as_ref().is_some_and(|heading| is_labelled || test(heading))
        };
        let is_remark = |own: &Heading| own.is(words::SUMMARY) || own.is(words::DESCRIPTION);
        let after = columns[1..].iter().rev().take_while(|own| is_headed(own, &is_remark)).count();
        let (rest, after) = columns.split_at(columns.len() - after);
        let before = rest.iter().take_while(|own| is_headed(own, &Heading::labels_rows)).count();
        let before = &rest[..if before < rest.len() { before } else { 0 }];
        let is_name = |column: &Column| numbers(column).is_empty() || counts(&numbers(column));
        let index = before.iter().min_by_key(|own| {
            let has_unit = own.heading.as_ref().is_some_and(|heading| heading.units.known().is_some());
            (is_name(own) && !has_unit, numbers(own).is_empty())
        });
        let aside: Vec<&Column> = (before.iter().chain(after))
            .filter(|own| index.is_none_or(|index| index.position != own.position))
            .collect();
        let (names, figures): (Vec<&Column>, _) = aside.iter().partition(|own| is_name(own));
        for (part, left, what) in [(Part::Annotation, names, "words"), (Part::Columns, figures, "numbers")] {
            let headings = listing(left.iter().flat_map(|own| &own.heading).map(|heading| &heading.label));
            if !left.is_empty() {
                self.reading.leave_out(part, format!("{what} were left out: column {headings}"));
            }
        }
        if !aside.is_empty() {
            let is_kept = |&column: &usize| aside.iter().all(|own| own.position != column);
            self.keep_columns(&(0..self.width).filter(is_kept).collect::<Vec<_>>());
        }
    }

    /// `top` is the row that heads the columns, if the table has no headings.
    fn column(&self, position: usize, top: Option<usize>) -> Column {
        let text = match top {
            Some(top) => self.word(top, position),
            None => self.headings.get(position).map(|heading| heading.label.as_str()),
        };
        let label = match text {
            Some(text) => number::read(text, Marks::EITHER).value().or_else(|| place_in(text)?.value()),
            None => top.map(|top| self.value(top, position)).filter(|value| !value.is_nan()),
        };
        let is_words =
            |text: &&str| label.is_none() && !text.is_empty() && !text.starts_with(char::is_numeric);
        Column { position, label, heading: text.filter(is_words).map(Heading::new) }
    }

    /// Where one row names or counts the columns and another gives their places, the places stay.
    fn keep_one_row_of_labels(&mut self) {
        let Some((0, corner)) = self.text_cells().next() else { return };
        let is_worded = |row: usize| row < self.rows() && self.word(row, corner).is_some();
        let labels = |row: usize| -> Vec<f64> {
            self.row(row)[corner + 1..].iter().copied().take_while(|value| !value.is_nan()).collect()
        };
        let worded = (0..3).take_while(|&row| is_worded(row)).count();
        let is_labels = |row: usize| labels(row).len() >= FEWEST_LABELS && is_monotonic(&labels(row));
        if worded > 2 || worded == self.rows() || !(0..worded).all(is_labels) {
            return;
        }
        let is_named = self.word(0, corner).is_some_and(|word| Heading::new(word).labels_rows());
        match (0..worded).find(|&row| worded == 2 && counts(&labels(row))) {
            Some(row) => self.remove_row(row),
            None if worded == 1 && is_named => self.headings.clear(),
            None => {}
        }
    }

    fn remove_row(&mut self, row: usize) {
        let (start, width) = (row * self.width, self.width);
        self.values.drain(start..start + width);
        self.lines.remove(row);
        self.reading.rows_skipped += 1;
        self.move_cells(|cell| {
            if cell < start { Some(cell) } else { cell.checked_sub(width).filter(|&own| own >= start) }
        });
    }

    /// Only these, in this order.
    pub fn keep_columns(&mut self, kept: &[usize]) {
        let mut places = vec![None; self.width];
        kept.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let width = std::mem::replace(&mut self.width, kept.len());
        self.values =
            self.values.chunks(width).flat_map(|row| kept.iter().map(|&column| row[column])).collect();
        self.move_cells(|cell| Some(cell / width * kept.len() + places[cell % width]?));
        if !self.headings.is_empty() {
            self.headings =
                kept.iter().map(|&own| self.headings.get(own).cloned().unwrap_or_default()).collect();
        }
        self.notes.retain_mut(|note| {
            let under = || (0..kept.len()).filter(|&place| note.columns.contains(&kept[place]));
            let Some((first, last)) = under().min().zip(under().max()) else { return false };
            note.columns = first..if note.columns.end > width { usize::MAX } else { last + 1 };
            true
        });
        self.shortest.0 = kept.iter().filter(|&&column| column < self.shortest.0).count();
        self.origins = kept.iter().map(|&column| self.origin(column)).collect();
    }

    /// Gives the texts and the typed cells their new indices.
    fn move_cells(&mut self, to: impl Fn(usize) -> Option<usize>) {
        self.texts = self.texts.drain(..).filter_map(|(cell, text)| Some((to(cell)?, text))).collect();
        self.texts.sort_by_key(|text| text.0);
        self.typed = self.typed.iter().filter_map(|&cell| to(cell)).collect();
        self.typed.sort_unstable();
    }
}
