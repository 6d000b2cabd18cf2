//! A survey that lists one reading a row, laid out as a table of heights and stations.

use super::{Heading, Table};
use crate::error::{Error, Result};
use crate::geometry::sort::SortByValue;
use crate::input::unused::{Part, listing};
use crate::input::words;

impl Table {
    /// Does nothing unless its headings name one column of deviations, beside heights and angles.
    pub fn pivot_readings(&mut self) -> Result<()> {
        let named = |test: &dyn Fn(&Heading) -> bool| -> Vec<usize> {
            (0..self.headings.len()).filter(|&column| test(&self.headings[column])).collect()
        };
        let [reading] = named(&|own| own.mentions(words::DEVIATION))[..] else { return Ok(()) };
        // A column of angles goes before one of stations, which may only number them.
        let surest = |names| {
            let columns = named(&|own| own.mentions(names)).into_iter().filter(|&column| column != reading);
            columns.min_by_key(|&column| self.headings[column].mentions(words::STATION))
        };
        let (Some(height), Some(angle)) = (surest(words::Z), surest(words::ANGLE)) else { return Ok(()) };
        let kept = [height, angle, reading];
        let rows: Vec<usize> = (0..self.rows()).filter(|&row| !self.is_empty_row(row)).collect();
        let labels = |column: usize| {
            let mut values: Vec<f64> = rows.iter().map(|&row| self.value(row, column)).collect();
            values.sort_by_value(|&value| value);
            values.dedup();
            values
        };
        let (heights, angles) = (labels(height), labels(angle));
        if height == angle || heights.len() == rows.len() || self.has_typed() {
            return Ok(());
        }
        for (row, column) in rows.iter().flat_map(|&row| kept.map(|column| (row, column))) {
            if self.value(row, column).is_nan() && (column != reading || !self.is_missing_at(row, column)) {
                return Err(self.not_a_number(row, column));
            }
        }
        if heights.len() * angles.len() > 2 * rows.len() {
            let remedy = "give their x, y and z as the shell's `rings`, or as the `points` of a `scan`";
            return Err(
                Error::data("the readings do not share their heights and angles", remedy).at(&self.place(0))
            );
        }
        let width = angles.len() + 1;
        let (mut values, mut lines) =
            (vec![f64::NAN; width * (heights.len() + 1)], vec![0; heights.len() + 1]);
        values[1..width].copy_from_slice(&angles);
        for &row in &rows {
            let place = |all: &[f64], column| 1 + all.partition_point(|&own| own < self.value(row, column));
            let (down, across) = (place(&heights, height), place(&angles, angle));
            if !values[down * width + across].is_nan() {
                let message = "this height and angle have a reading already";
                return Err(Error::data(message, "remove one of the two rows").at(&self.place(row)));
            }
            (values[down * width], lines[down]) = (heights[down - 1], self.lines[row]);
            values[down * width + across] = self.value(row, reading);
        }
        let is_left = |&column: &usize| {
            let heading = &self.headings[column];
            let is_name = heading.labels_rows() || heading.is(words::DESCRIPTION);
            !kept.contains(&column) && !is_name && rows.iter().any(|&row| !self.value(row, column).is_nan())
        };
        let left =
            listing((0..self.headings.len()).filter(is_left).map(|column| &self.headings[column].label));
        if !left.is_empty() {
            self.reading.leave_out(Part::Columns, format!("numbers were left out: column {left}"));
        }
        self.keep_columns(&[height, reading]);
        self.notes.iter_mut().filter(|note| note.columns.end == 2).for_each(|note| note.columns.end = width);
        self.texts = vec![(0, self.headings[0].label.as_str().into())];
        (self.width, self.values, self.lines, self.shortest) = (width, values, lines, (width, 0));
        (self.headings, self.origins) = Default::default();
        Ok(())
    }
}
