//! Which columns of a table are the coordinates.

use super::matrix::counts;
use super::number::{self, Cell, Marks};
use super::table::{Heading, Table, coordinate_columns};
use super::unused::{Part, listing};
use super::{Reading, words};
use crate::error::{Error, Result};
use std::ops::RangeInclusive;

/// The columns that a spec asks for.
#[derive(Debug, Clone)]
pub enum Columns {
    /// A letter for each column of the file, such as PNEZD.
    Letters(String),
    /// For each coordinate, a heading or a position from 1.
    Listed(Vec<String>),
}

/// The columns of the coordinates, and of the ring.
pub fn by_letters(letters: &str) -> Result<(Vec<usize>, Option<usize>)> {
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

pub fn listed(table: &Table, name: &str) -> Result<usize> {
    let wanted = Heading::new(name);
    let by_heading =
        table.headings.iter().position(|heading| heading.label.eq_ignore_ascii_case(&wanted.label));
    let by_heading =
        by_heading.or_else(|| table.headings.iter().position(|heading| heading.name == wanted.name));
    by_heading.or_else(|| name.parse::<usize>().ok()?.checked_sub(1)).ok_or_else(|| {
        let known: Vec<&str> = table.headings.iter().map(|heading| heading.label.as_str()).take(12).collect();
        Error::data(
            format!("the table has no column `{name}`"),
            format!("give a position from 1, or one of its headings: {}", known.join(", ")),
        )
    })
}

/// The columns of a table of values that a spec asks for. Its headings may stand in its row of labels.
pub fn picked(table: &Table, names: &[String]) -> Result<Vec<usize>> {
    let in_top_row = |name: &str| (0..table.width).find(|&column| table.word(0, column) == Some(name));
    let mut columns = Vec::new();
    for name in names {
        let by_position = name.parse::<usize>().ok().and_then(|position| position.checked_sub(1));
        let column = by_position.or_else(|| in_top_row(name)).map_or_else(|| listed(table, name), Ok)?;
        if column >= table.width || columns.contains(&column) {
            let message = format!("column {name} is asked for twice, or the table has only {}", table.width);
            return Err(Error::data(message, "check `columns` against the file"));
        }
        columns.push(column);
    }
    Some(columns)
        .filter(|all| !all.is_empty())
        .ok_or_else(|| Error::data("`columns` is empty", "list some, or remove the key"))
}

/// By their headings, or else their positions.
pub fn names(table: &Table, columns: &[usize]) -> String {
    let label =
        |column: usize| table.headings.get(column).map(|own| own.label.clone()).filter(|own| !own.is_empty());
    listing(columns.iter().map(|&column| label(column).unwrap_or_else(|| (column + 1).to_string())))
}

/// The coordinates' columns where the spec does not say. Whatever else holds numbers is accounted for.
pub fn unasked(
    table: &Table,
    rows: &[usize],
    ring: Option<usize>,
    dimensions: &RangeInclusive<usize>,
    are_scattered: bool,
    reading: &mut Reading,
) -> Result<Vec<usize>> {
    /// They tell what a column holds as well as all would.
    const SAMPLE: usize = 1000;
    let sample: Vec<usize> = rows.iter().copied().step_by(rows.len() / SAMPLE + 1).collect();
    let filled = |column: usize| {
        let is_spelt_number = |word: &str| number::read(word, Marks::EITHER) != Cell::Text;
        sample
            .iter()
            .filter(|&&row| table.word(row, column).map_or(!table.is_empty_at(row, column), is_spelt_number))
            .count()
    };
    let is_label =
        |column: usize| Some(column) == ring || table.headings.get(column).is_some_and(Heading::is_index);
    let is_code = |column: usize| table.headings.get(column).is_some_and(|own| own.is(words::DESCRIPTION));
    let numeric: Vec<usize> = (0..table.width)
        .filter(|&column| 2 * filled(column) >= sample.len() && !is_label(column) && !is_code(column))
        .collect();
    let Some(mut columns) = coordinate_columns(&table.headings) else {
        let columns = by_contents(table, rows, numeric, dimensions, &mut reading.warnings)?;
        let is_telling =
            |column: &usize| table.headings.get(*column).is_some_and(|own| !own.is_placeholder());
        if columns.iter().any(is_telling) {
            let what = format!(
                "the headings {} are not all known, so the columns were taken in their order",
                names(table, &columns)
            );
            reading.leave_out(Part::Headings, what);
        }
        return Ok(columns);
    };
    let is_letter = |column: usize| {
        matches!(&*table.headings[column].name, "x" | "х") && !table.headings[column].mentions(words::Y)
    };
    if table.conventions.has_x_north && columns.len() == 3 && is_letter(columns[0]) {
        columns.swap(0, 1);
        let listed = listing(columns.iter().map(|column| column + 1));
        reading.warnings.push(format!("in the system that it names, X is north, and was read so; confirm with {{file: ..., columns: [{listed}]}}"));
    }
    let counts_rows = |column: usize| {
        column < columns.iter().copied().min().unwrap_or(0) && is_numbered(table, rows, column)
    };
    let has_numbers = |column: usize| {
        numeric.contains(&column)
            || (!is_label(column)
                && !is_code(column)
                && sample.iter().any(|&row| table.value(row, column).is_finite())
                && sample.iter().all(|&row| table.word(row, column).is_none()))
    };
    let mut others: Vec<usize> = (0..table.width)
        .filter(|&column| !columns.contains(&column) && has_numbers(column) && !counts_rows(column))
        .collect();
    match others[..] {
        [] => {}
        // Scattered points have a key of their own for depths.
        [only]
            if are_scattered
                && columns.len() == 2
                && table.headings.get(only).is_some_and(|own| own.mentions(words::DEPTH)) =>
        {
            columns.push(only)
        }
        [only] if columns.len() + 1 == *dimensions.start() => {
            reading.leave_out(Part::Headings, format!("column {} was taken as z", names(table, &others)));
            columns.push(only);
        }
        _ if columns.len() + 1 == *dimensions.start() => {
            others.sort_by_key(|&own| {
                !table
                    .headings
                    .get(own)
                    .is_some_and(|own| own.mentions(words::DEPTH) || own.mentions(words::Z))
            });
            let remedy = format!(
                "add one of {} to {{file: ..., columns: [{}]}}",
                names(table, &others),
                names(table, &columns)
            );
            return Err(Error::data("no heading names the height", remedy).at(&table.place(0)));
        }
        _ => reading.leave_out(
            Part::Columns,
            format!(
                "numbers were left out: column {}; `columns` picks other coordinates",
                names(table, &others)
            ),
        ),
    }
    Ok(columns)
}

/// Whether a column counts up by one from row to row.
fn is_numbered(table: &Table, rows: &[usize], column: usize) -> bool {
    let first = rows.first().map_or(f64::NAN, |&row| table.value(row, column));
    rows.len() >= 3
        && first.fract() == 0.0
        && rows.iter().enumerate().all(|(k, &row)| table.value(row, column) == first + k as f64)
}

/// The `columns` of numbers, less one that numbers the points.
fn by_contents(
    table: &Table,
    rows: &[usize],
    mut columns: Vec<usize>,
    dimensions: &RangeInclusive<usize>,
    warnings: &mut Vec<String>,
) -> Result<Vec<usize>> {
    // Points that are mostly numbered may have a few names among them.
    if columns.len() > 3 && table.text_cells().any(|cell| cell.1 == columns[0]) {
        columns.remove(0);
    }
    let numbered = columns.first().is_some_and(|&column| is_numbered(table, rows, column));
    let described = columns.last().is_some_and(|&last| table.text_cells().any(|cell| cell.1 > last));
    if columns.len() >= 4 && (described || (numbered && columns.len() <= *dimensions.end())) {
        let remedy = "give the order, such as {file: ..., columns: PNEZD}, PENZD or PXYZ, or list the coordinates' columns, such as [2, 3, 4]";
        let is_whole = rows.iter().all(|&row| table.value(row, columns[0]).fract() == 0.0);
        let message = match is_whole {
            true => "the first column may number the points, and north may come before east",
            false => "no headings say which columns are the coordinates",
        };
        return Err(Error::data(message, remedy).at(&table.place(0)));
    }
    if numbered && columns.len() == dimensions.end().saturating_add(1) {
        columns.remove(0);
    } else if numbered && columns.len() > *dimensions.start() && counts(&[table.value(rows[0], columns[0])]) {
        warnings.push("the first column counts the rows and was read as x; set `columns: XYZ`, or `columns: PXY` if it numbers the points".into());
    }
    Ok(columns)
}
