//! What stands round a table of values besides its labels: means, remarks, and a second set of labels.

use super::label::place_in;
use super::{Heading, Options, Table};
use crate::input::matrix::{are_station_numbers, counts, is_monotonic};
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

impl Column {
    fn names_a_place(&self) -> bool {
        let names = [words::Z, words::ANGLE, words::DISTANCE];
        self.heading.as_ref().is_some_and(|heading| names.into_iter().any(|own| heading.mentions(own)))
    }
}

/// The columns that are headed alike, as by `S1`, `S2` or `N`, `NE`; if most are.
fn series_of(columns: &[Column]) -> Vec<usize> {
    const LONGEST_MARK: usize = 3;
    let stem = |column: &Column| {
        let word = words::of(column.heading.as_ref().map_or("", |own| &own.label))
            .into_iter()
            .next()
            .unwrap_or_default();
        let letters = word.trim_end_matches(char::is_numeric);
        let is_mark =
            letters.chars().count() <= LONGEST_MARK || words::X.has(letters) || words::Y.has(letters);
        if is_mark && !words::Z.has(letters) { String::new() } else { letters.into() }
    };
    let stems: Vec<String> = columns.iter().map(stem).collect();
    let usual = &stems[stems.len() / 2];
    // `H` is a height at the table's edge, and a station after `G`.
    let is_alike = |k: usize| stems[k] == *usual || (stems[k] == "h" && k > stems.len() / 2);
    let series: Vec<usize> = (0..stems.len()).filter(|&k| is_alike(k)).map(|k| columns[k].position).collect();
    if series.len() > FEWEST_LABELS && 2 * series.len() > stems.len() { series } else { Vec::new() }
}

impl Table {
    /// Leaves one row of labels, one column of them, and the values, of which `wanted` columns are expected.
    /// Returns whether the first column is known to hold labels.
    pub fn set_sides_aside(&mut self, options: &Options, wanted: Option<usize>) -> bool {
        self.fill_corner_down();
        self.keep_one_row_of_labels();
        let mut rows = (0..self.rows()).filter(|&row| !self.is_empty_row(row));
        let top = if self.headings.is_empty() { rows.next() } else { None };
        if top.is_some_and(|top| self.text_cells().all(|cell| cell.0 != top)) {
            return false;
        }
        let rows: Vec<usize> = rows.collect();
        let is_filled = |&column: &usize| top.iter().chain(&rows).any(|&row| !self.is_empty_at(row, column));
        let columns: Vec<Column> =
            (0..self.width).filter(is_filled).map(|own| self.column(own, top)).collect();
        let Some(first) = columns.first() else { return false };
        // With a number in its corner, the top row holds values, and a word in it is a slip.
        let is_remark = |own: &Heading| own.is(words::SUMMARY) || own.is(words::DESCRIPTION);
        let has_remarks = columns.last().and_then(|last| last.heading.as_ref()).is_some_and(is_remark);
        let is_as_wanted = wanted.is_some_and(|wanted| columns.len() <= wanted + usize::from(!has_remarks));
        if (top.is_some() && first.label.is_some()) || is_as_wanted {
            return false;
        }
        let series = if options.is_laid_out_by_hand { series_of(&columns) } else { Vec::new() };
        let labels: Vec<f64> = columns.iter().filter_map(|column| column.label).collect();
        let is_labelled = labels.len() >= FEWEST_LABELS && is_monotonic(&labels);
        let numbers = |column: &Column| -> Vec<f64> {
            rows.iter().map(|&row| self.value(row, column.position)).filter(|value| !value.is_nan()).collect()
        };
        let is_headed = |column: &Column, test: &dyn Fn(&Heading) -> bool| {
            let is_odd = is_labelled || !(series.is_empty() || series.contains(&column.position));
            column.heading.as_ref().is_some_and(|heading| is_odd || test(heading))
        };
        let after = columns[1..].iter().rev().take_while(|own| is_headed(own, &is_remark)).count();
        let (rest, after) = columns.split_at(columns.len() - after);
        let leads = |own: &&Column| {
            (is_labelled && own.label.is_none())
                || is_headed(own, &|own| {
                    own.labels_rows() || own.is(words::STATION) || own.mentions(words::DISTANCE)
                })
        };
        let before = rest.iter().take_while(leads).count();
        let before = &rest[..if before < rest.len() { before } else { 0 }];
        let is_name = |column: &Column| {
            let is_course = column.heading.as_ref().is_some_and(|own| own.is(words::RING));
            is_course || numbers(column).is_empty() || counts(&numbers(column))
        };
        let index = before.iter().min_by_key(|own| {
            let has_unit = own.heading.as_ref().is_some_and(|heading| heading.units.known().is_some());
            let is_count = (is_name(own) || are_station_numbers(&numbers(own))) && !has_unit;
            (is_count, numbers(own).is_empty(), !own.names_a_place())
        });
        let aside: Vec<&Column> = (before.iter().chain(after))
            .filter(|own| index.is_none_or(|index| index.position != own.position))
            .collect();
        let (names, figures): (Vec<&Column>, _) = aside.iter().partition(|own| is_name(own));
        for (part, left, what) in [(Part::Annotation, names, "names"), (Part::Columns, figures, "numbers")] {
            let name = |own: &&Column| {
                own.heading.as_ref().map_or((own.position + 1).to_string(), |own| own.label.clone())
            };
            let headings = listing(left.iter().map(name));
            if !left.is_empty() {
                self.reading.leave_out(part, format!("{what} were left out: column {headings}"));
            }
        }
        if !aside.is_empty() {
            let is_kept = |&column: &usize| aside.iter().all(|own| own.position != column);
            self.keep_columns(&(0..self.width).filter(is_kept).collect::<Vec<_>>());
        }
        index.is_some_and(|index| index.names_a_place())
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

    /// Under a row of names, the row of places may have no corner of its own: that stands above, or is merged.
    fn fill_corner_down(&mut self) {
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
    fn keep_one_row_of_labels(&mut self) {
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
        self.over = kept.iter().map(|&own| self.over.get(own).cloned().unwrap_or_default()).collect();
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
