//! A table taken as a list of points: which columns are the coordinates.

use super::Reading;
use super::matrix::counts;
use super::number::{self, Cell, Marks};
use super::table::{Heading, Table, coordinate_columns};
use crate::error::{Error, Place, Result, Source};
use crate::geometry::contour::Contour;
use crate::units::Units;
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct Points {
    pub dimension: usize,
    pub coordinates: Vec<f64>,
    /// For each point, which of the ring column's labels it has; empty if there is no such column.
    pub rings: Vec<usize>,
    /// The unit that the file gives for each coordinate.
    pub units: Vec<Option<Units>>,
    /// What the file itself says of the curve: whether it closes, and where it kinks.
    pub closed: Option<bool>,
    pub corners: Vec<usize>,
    /// The curve itself, where the file has more than points on it.
    pub exact: Option<Contour>,
    pub lines: Vec<usize>,
    pub source: Arc<Source>,
    pub reading: Reading,
}

/// The columns that a spec asks for.
#[derive(Debug, Clone)]
pub enum Columns {
    /// A letter for each column of the file, such as PNEZD.
    Letters(String),
    /// For each coordinate, a heading or a position from 1.
    Listed(Vec<String>),
}

const RING_NAMES: [&str; 7] = ["ring", "ringno", "ringid", "course", "belt", "кольцо", "пояс"];

impl Points {
    pub fn new(dimension: usize, coordinates: Vec<f64>, lines: Vec<usize>, source: Arc<Source>) -> Self {
        let reading = Reading { rows: lines.len(), columns: dimension, ..Reading::default() };
        let (rings, corners, units) = (Vec::new(), Vec::new(), vec![None; dimension]);
        Self {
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

    /// `for_grid` lets a height be missing, and x and y be in degrees.
    pub fn from_table(
        table: &Table,
        asked: Option<&Columns>,
        dimensions: &RangeInclusive<usize>,
        for_grid: bool,
    ) -> Result<Self> {
        let rows: Vec<usize> = (0..table.rows()).filter(|&row| !table.is_empty_row(row)).collect();
        let mut warnings = table.reading.warnings.clone();
        if table.names_degrees() && !for_grid && asked.is_none() {
            let remedy = "project the points to metres first, or name other `columns`";
            return Err(Error::data("the points are in degrees of latitude and longitude", remedy)
                .at(&table.place(0)));
        }
        let named_ring = table.headings.iter().position(|heading| heading.is_one_of(&RING_NAMES));
        let (columns, ring) = match asked {
            Some(Columns::Letters(letters)) => {
                by_letters(letters).map(|(columns, ring)| (columns, ring.or(named_ring)))?
            }
            Some(Columns::Listed(names)) => {
                (names.iter().map(|name| listed(table, name)).collect::<Result<_>>()?, named_ring)
            }
            None => match coordinate_columns(&table.headings) {
                Some(columns) => (columns, named_ring),
                None => (by_contents(table, &rows, named_ring, dimensions, &mut warnings)?, named_ring),
            },
        };
        let needed = columns.iter().chain(&ring).max().map_or(0, |last| last + 1);
        if needed > table.width {
            let message = format!("column {needed} is asked for, and the table has {}", table.width);
            return Err(Error::data(message, "check `columns` against the file").at(&table.place(0)));
        }
        table.require_cells(needed)?;
        let mut coordinates = Vec::with_capacity(rows.len() * columns.len());
        for (row, column) in rows.iter().flat_map(|&row| columns.iter().map(move |&column| (row, column))) {
            match table.value(row, column) {
                value
                    if value.is_nan()
                        && !(for_grid
                            && columns.get(2) == Some(&column)
                            && table.is_missing_at(row, column)) =>
                {
                    return Err(table.not_a_number(row, column));
                }
                value => coordinates.push(value),
            }
        }
        let mut labels = HashMap::new();
        let mut label = |row: usize, column: usize| {
            let next = labels.len();
            *labels.entry((table.word(row, column), table.value(row, column).to_bits())).or_insert(next)
        };
        let rings = ring.into_iter().flat_map(|column| rows.iter().map(move |&row| (row, column)));
        let name = |&column: &usize| {
            table.headings.get(column).map_or((column + 1).to_string(), |h| h.label.clone())
        };
        let reading = Reading {
            rows: rows.len(),
            columns: table.width,
            rows_skipped: table.reading.rows_skipped + table.rows() - rows.len(),
            layout: Some(format!(
                "coordinates from columns {}",
                columns.iter().map(name).collect::<Vec<_>>().join(", ")
            )),
            warnings,
            ..table.reading.clone()
        };
        Ok(Self {
            rings: rings.map(|(row, column)| label(row, column)).collect(),
            units: columns.iter().map(|&column| table.headings.get(column)?.units).collect(),
            reading,
            ..Self::new(
                columns.len(),
                coordinates,
                rows.iter().map(|&row| table.lines[row]).collect(),
                table.source.clone(),
            )
        })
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

/// The columns of the coordinates, and of the ring.
fn by_letters(letters: &str) -> Result<(Vec<usize>, Option<usize>)> {
    let letters = letters.to_uppercase().replace([' ', ','], "");
    let find = |names: &str| letters.chars().position(|letter| names.contains(letter));
    let columns: Vec<usize> = ["XE", "YN", "ZH"].into_iter().filter_map(find).collect();
    let coordinates = letters.chars().filter(|&letter| "XEYNZH".contains(letter)).count();
    if columns.len() < 2
        || coordinates != columns.len()
        || !letters.chars().all(|letter| "XEYNZHPDR_-".contains(letter))
    {
        let remedy = "give a letter a column: X or E, Y or N, Z, R for the ring, and P, D or _ to skip; or a list of headings";
        return Err(Error::data(format!("`{letters}` is not a column order"), remedy));
    }
    Ok((columns, find("R")))
}

fn listed(table: &Table, name: &str) -> Result<usize> {
    let by_heading = table.headings.iter().position(|heading| heading.name == Heading::new(name).name);
    by_heading.or_else(|| name.parse::<usize>().ok()?.checked_sub(1)).ok_or_else(|| {
        let known: Vec<&str> = table.headings.iter().map(|heading| heading.label.as_str()).take(12).collect();
        Error::data(
            format!("the table has no column `{name}`"),
            format!("give a position from 1, or one of its headings: {}", known.join(", ")),
        )
    })
}

/// The columns of numbers, less one that numbers the points.
fn by_contents(
    table: &Table,
    rows: &[usize],
    ring: Option<usize>,
    dimensions: &RangeInclusive<usize>,
    warnings: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let numeric = |column: usize| {
        let is_spelt_number = |word: &str| number::read(word, Marks::EITHER) != Cell::Text;
        let reads =
            |&&row: &&usize| table.word(row, column).map_or(!table.is_empty_at(row, column), is_spelt_number);
        2 * rows.iter().filter(reads).count() >= rows.len()
    };
    let is_label =
        |column: usize| Some(column) == ring || table.headings.get(column).is_some_and(Heading::is_index);
    let mut columns: Vec<usize> =
        (0..table.width).filter(|&column| numeric(column) && !is_label(column)).collect();
    // Points that are mostly numbered may have a few names among them.
    if columns.len() > 3 && table.text_cells().any(|cell| cell.1 == columns[0]) {
        columns.remove(0);
    }
    let first: Vec<f64> = columns
        .first()
        .map_or(Vec::new(), |&column| rows.iter().map(|&row| table.value(row, column)).collect());
    let numbered = rows.len() >= 3
        && first.iter().all(|value| value.fract() == 0.0)
        && first.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    let described = columns.last().is_some_and(|&last| table.text_cells().any(|cell| cell.1 > last));
    if columns.len() >= 4 && (described || (numbered && columns.len() <= *dimensions.end())) {
        let remedy = "give the order, such as {file: ..., columns: PNEZD}, PENZD or PXYZ, or list the columns: [1, 2, 3, 4]";
        return Err(Error::data(
            "the first column may number the points, and north may come before east",
            remedy,
        )
        .at(&table.place(0)));
    }
    if numbered && columns.len() == dimensions.end().saturating_add(1) {
        columns.remove(0);
    } else if numbered && columns.len() > *dimensions.start() && counts(&first) {
        warnings.push("the first column counts the rows and was read as x; set `columns: XYZ`, or `columns: PXY` if it numbers the points".into());
    }
    Ok(columns)
}
