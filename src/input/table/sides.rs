//! What stands round a table of values besides its labels: means, remarks, and a second set of labels.

use super::label::place_in;
use super::label_rows::FEWEST_LABELS;
use super::{Heading, Options, Table};
use crate::input::matrix::{are_station_numbers, counts, is_monotonic};
use crate::input::number::{self, Marks};
use crate::input::unused::{Part, listing};
use crate::input::words;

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
        let is_remark = |own: &Heading| own.is(words::SUMMARY) || own.is(words::DESCRIPTION);
        let has_remarks = columns.last().and_then(|last| last.heading.as_ref()).is_some_and(is_remark);
        let is_as_wanted = wanted.is_some_and(|wanted| columns.len() <= wanted + usize::from(!has_remarks));
        // With a number in its corner, the top row holds values, and a word in it is a slip.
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
}
