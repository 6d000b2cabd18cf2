//! Lists of points, and a table taken as one.

use super::columns::{Columns, by_letters, listed, names, unasked};
use super::notes::Note;
use super::table::{Options, Table};
use super::units::Stated;
use super::unused::{Part, listing};
use super::{Reading, notes, words};
use crate::error::{Error, Place, Result, Source};
use crate::geometry::contour::{Bezier, Contour, Noise};
use crate::geometry::{Vec3, largest};

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct Points {
    pub dimension: usize,
    pub coordinates: Vec<f64>,
    /// For each point, which of the ring column's labels it has; empty if there is no such column.
    pub rings: Vec<usize>,
    /// What the file says of the units across, and of the height.
    pub units: [Stated; 2],
    /// Whether its headings say that x and y are longitude and latitude.
    pub in_degrees: bool,
    /// Whether they call z a depth.
    pub has_depths: bool,
    /// Whether they say that the first coordinate is a diameter.
    pub has_diameters: bool,
    pub noise: Noise,
    /// What the file itself says of the curve: whether it closes, and where it kinks.
    pub closed: Option<bool>,
    pub corners: Vec<usize>,
    /// The curve itself, where the file has more than points on it.
    pub exact: Option<Contour>,
    /// What else a drawing tells of it.
    pub drawn: Option<Drawn>,
    pub lines: Vec<usize>,
    pub source: Arc<Source>,
    pub reading: Reading,
}

/// A curve of a drawing, as opposed to loose points.
#[derive(Debug, Clone, Copy)]
pub struct Drawn {
    pub is_in_block: bool,
}

/// Of the points' range. Coarser numbers were chosen, not rounded.
const COARSEST_ROUNDING: f64 = 1.1e-3;

impl Points {
    pub fn new(dimension: usize, coordinates: Vec<f64>, lines: Vec<usize>, source: Arc<Source>) -> Self {
        let reading = Reading { rows: lines.len(), columns: dimension, ..Reading::default() };
        let (rings, corners, units) = Default::default();
        Self {
            in_degrees: false,
            has_diameters: false,
            has_depths: false,
            noise: Noise::default(),
            drawn: None,
            dimension,
            coordinates,
            rings,
            units,
            closed: None,
            corners,
            exact: None,
            lines,
            source,
            reading,
        }
    }

    /// Points that came from no file.
    pub fn unplaced(dimension: usize, coordinates: Vec<f64>) -> Self {
        let lines = vec![0; coordinates.len() / dimension];
        Self::new(dimension, coordinates, lines, Place::nowhere().source)
    }

    /// With `may_lack_heights`, one that is missing is NaN.
    pub fn from_table(
        table: &Table,
        options: &Options,
        asked: Option<&Columns>,
        dimensions: &RangeInclusive<usize>,
        may_lack_heights: bool,
    ) -> Result<Self> {
        let mut rows: Vec<usize> = (0..table.rows()).filter(|&row| !table.is_empty_row(row)).collect();
        // Dashes under the headings are a row of units that says nothing.
        let is_dashes = |&row: &usize| (0..table.width).all(|column| table.is_missing_at(row, column));
        rows.drain(..usize::from(!table.headings.is_empty() && rows.first().is_some_and(is_dashes)));
        let mut reading = table.reading.clone();

        let named_ring = table.headings.iter().position(|heading| heading.is(words::RING));
        let (columns, ring) = match asked {
            Some(Columns::Letters(letters)) => {
                by_letters(letters).map(|(columns, ring)| (columns, ring.or(named_ring)))?
            }
            Some(Columns::Listed(names)) => {
                (names.iter().map(|name| listed(table, name)).collect::<Result<_>>()?, named_ring)
            }
            None => (
                unasked(table, &rows, named_ring, dimensions, options.are_scattered, &mut reading)?,
                named_ring,
            ),
        };
        let needed = columns.iter().chain(&ring).max().map_or(0, |last| last + 1);
        if needed > table.width {
            let message = format!("column {needed} is asked for, and the table has {}", table.width);
            return Err(Error::data(message, "check `columns` against the file").at(&table.place(0)));
        }
        table.require_cells(needed)?;
        if columns.is_empty() {
            return Err(Error::data(
                "no column holds numbers throughout",
                "check the file, or name its `columns`",
            )
            .at(&table.place(0)));
        }
        // A height alone may be missing from a surface.
        let placing = &columns[..if may_lack_heights { columns.len().min(2) } else { columns.len() }];
        let is_incomplete = |row: usize| placing.iter().any(|&column| table.is_missing_at(row, column));
        if options.skips_points {
            let lines: Vec<usize> =
                rows.extract_if(.., |row| is_incomplete(*row)).map(|row| table.lines[row]).collect();
            if !lines.is_empty() {
                reading.leave_out(
                    Part::Points,
                    format!("points without a place were left out: line {}", listing(lines)),
                );
            }
        }
        let up = height_axis(columns.len());
        let notes = [table.notes.clone(), notes_in_columns(table)?].concat();
        let stated: Vec<Stated> = columns
            .iter()
            .enumerate()
            .map(|(axis, &column)| notes::stated_for(&notes, column, axis == up))
            .collect();
        let across = stated.iter().take(up.max(1)).fold(Stated::Nothing, |all, own| all.or(own.clone()));
        let unknown = stated.iter().take(up).find(|own| matches!(own, Stated::Unknown(_)));
        let units = [unknown.unwrap_or(&across).clone(), stated.get(up).cloned().unwrap_or_default()];
        let [plan, height] = options.units.units(&units);
        // A column across whose unit is not the first one's is brought to that.
        let scale = |(axis, own): (usize, &Stated)| match own.known().zip(across.known()) {
            _ if axis == up => (1.0, height),
            both => (both.map_or(1.0, |(own, first)| own.factor_to(first)), plan),
        };
        let scales: Vec<_> = stated.iter().enumerate().map(scale).collect();
        let mut coordinates = Vec::with_capacity(rows.len() * columns.len());
        for &row in &rows {
            for (axis, (&column, &(bare, unit))) in columns.iter().zip(&scales).enumerate() {
                let value = table.length(row, column, bare, unit);
                if value.is_nan() && !(may_lack_heights && axis == 2 && table.is_missing_at(row, column)) {
                    let error = table.not_a_number(row, column);
                    let remedy = "fill in the number, or remove the row; leave out all such points with {file: ..., ignore: points}";
                    return Err(if table.is_missing_at(row, column) {
                        Error::data(error.message(), remedy).at(&table.place(row))
                    } else {
                        error
                    });
                }
                coordinates.push(value);
            }
        }
        let mut labels = HashMap::new();
        let mut label = |row: usize, column: usize| {
            let next = labels.len();
            *labels.entry((table.word(row, column), table.value(row, column).to_bits())).or_insert(next)
        };
        let rings = ring.into_iter().flat_map(|column| rows.iter().map(move |&row| (row, column)));
        let reading = Reading {
            rows: rows.len(),
            columns: table.width,
            rows_skipped: table.reading.rows_skipped + table.rows() - rows.len(),
            layout: Some(format!("coordinates from columns {}", names(table, &columns))),
            ..reading
        };
        Ok(Self {
            rings: rings.map(|(row, column)| label(row, column)).collect(),
            units,
            in_degrees: table.are_degrees(&columns),
            has_depths: columns
                .get(2)
                .and_then(|&column| table.headings.get(column))
                .is_some_and(|own| own.mentions(words::DEPTH)),
            has_diameters: table.headings.get(columns[0]).is_some_and(|own| own.mentions(words::DIAMETER)),
            noise: noise_of(&coordinates, columns.len()),
            reading,
            ..Self::new(
                columns.len(),
                coordinates,
                rows.iter().map(|&row| table.lines[row]).collect(),
                table.source.clone(),
            )
        })
    }

    /// Multiplies its coordinates across by one factor, and its heights by the other.
    pub fn scale(&mut self, [across, up]: [f64; 2]) {
        let factors: Vec<f64> = (0..self.dimension)
            .map(|axis| if axis == height_axis(self.dimension) { up } else { across })
            .collect();
        self.coordinates.iter_mut().zip(factors.iter().cycle()).for_each(|(value, factor)| *value *= factor);
        self.exact = self
            .exact
            .as_ref()
            .map(|contour| contour.map(|point| point.component_mul(&Vec3::new(across, across, up))));
        self.noise.rounding *= across.min(up);
    }

    fn straight_arc(&self, from: usize) -> Bezier {
        let [start, end] = [from, (from + 1) % self.count()]
            .map(|index| Vec3::from_fn(|axis, _| self.point(index).get(axis).copied().unwrap_or(0.0)));
        Bezier::line(&start, &end)
    }

    /// Makes the straight sides of a closed curve the curve itself.
    pub fn take_as_drawn(&mut self) {
        if self.exact.is_none() {
            self.exact = Some(Contour::with_corners(
                (0..self.count()).map(|from| self.straight_arc(from)).collect(),
                true,
            ));
        }
    }

    /// Joins its last point to its first.
    pub fn close_straight(&mut self) {
        let side = self.straight_arc(self.count() - 1);
        self.exact =
            self.exact.take().map(|open| Contour::with_corners([open.arcs, vec![side]].concat(), true));
        self.closed = Some(true);
    }

    pub fn count(&self) -> usize {
        self.lines.len()
    }

    pub fn point(&self, index: usize) -> &[f64] {
        &self.coordinates[index * self.dimension..(index + 1) * self.dimension]
    }

    pub fn place(&self, index: usize) -> Place {
        Place::line(&self.source, self.lines.get(index).copied().unwrap_or(0))
    }
}

/// What columns of units, and of coordinate systems, say. Each must say the same in every row.
fn notes_in_columns(table: &Table) -> Result<Vec<Note>> {
    /// No export has more, and each takes a pass over the table.
    const MOST_COLUMNS: usize = 8;
    let mut all = Vec::new();
    let columns = table.headings.iter().enumerate().filter(|own| notes::has_entries(own.1));
    for (column, heading) in columns.take(MOST_COLUMNS) {
        let mut cells = table.text_cells().filter(|cell| cell.1 == column).map(|cell| cell.0);
        let text = |row: usize| table.word(row, column).unwrap_or_default();
        let Some(first) = cells.next().map(text) else { continue };
        let said = notes::of_entry(heading, first);
        if let Some(row) = cells
            .take_while(|_| !said.is_empty())
            .find(|&row| text(row) != first && notes::of_entry(heading, text(row)) != said)
        {
            let message = format!("`{}` is `{}` here, and `{first}` above", heading.label, text(row));
            return Err(
                Error::data(message, "export all the points in one system and unit").at(&table.place(row))
            );
        }
        all.extend(said);
    }
    Ok(all)
}

/// The third coordinate, or the second of two.
fn height_axis(dimension: usize) -> usize {
    dimension.clamp(2, 3) - 1
}

/// That of rounding to the coarsest decimal place that the coordinates keep to.
pub fn noise_of(coordinates: &[f64], dimension: usize) -> Noise {
    /// Points. They show the place as well as all would.
    const SAMPLE: usize = 2000;
    let sample =
        || coordinates.chunks(dimension).step_by(coordinates.len() / dimension / SAMPLE + 1).flatten();
    let range = largest(
        sample().zip(coordinates.iter().take(dimension).cycle()).map(|(value, first)| (value - first).abs()),
    );
    let keeps_to =
        |place: &f64| sample().map(|value| value / place).all(|count| (count - count.round()).abs() < 1e-4);
    let place = (0..7)
        .map(|digits| 0.1f64.powi(digits))
        .find(keeps_to)
        .filter(|&place| place <= COARSEST_ROUNDING * range);
    Noise { rounding: place.unwrap_or(0.0), turn: 0.0 }
}
