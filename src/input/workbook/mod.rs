//! A sheet of an Excel or OpenDocument workbook, as tab-separated text with its rows on their own lines.

mod structure;

use super::number::is_grouped;
use super::table::{Options, UNCOMPUTED, column_name};
use super::unused::{Part, listing};
use super::{Reading, text};
use crate::error::{Error, Place, Result, printable};
use crate::limits;
use calamine::{Data, Ods, Reader, SheetVisible, Xlsx};
use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;
use structure::{Archive, Structure};

pub struct Worksheet {
    pub name: String,
    pub text: String,
    pub reading: Reading,
}

/// By row and column.
type Cells = BTreeMap<(u32, u32), Data>;

fn broken(error: impl std::fmt::Display) -> Error {
    Error::data(
        format!("the workbook cannot be read: {error}"),
        "save it again as .xlsx, .ods or .csv, with no password",
    )
}

/// The sheet that `options` name; without one, the first that holds numbers.
pub fn read(path: &Path, options: &Options) -> Result<Worksheet> {
    let bytes = text::bytes(path, limits::WHOLE_FILE_BYTES, "save the sheet as CSV")?;
    let work = || {
        let (mut archive, mut reading) = (Archive::open(&bytes)?, Reading::default());
        let wanted = options.sheet.as_deref();
        let (index, name, mut cells) = if archive.is_open_document() {
            of_ods(&bytes, wanted, &mut reading)?
        } else {
            of_xlsx(&bytes, wanted, &mut reading)?
        };
        let structure = archive.structure(index)?;
        mark_formulas(&mut cells, &structure, &mut reading);
        fill_merged(&mut cells, &structure)?;
        settle_hidden(&mut cells, &structure, options, &mut reading);
        Ok(Worksheet { name, text: as_text(cells)?, reading })
    };
    // The crate may panic on a damaged file.
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    outcome.unwrap_or_else(|_| Err(broken("it is damaged"))).map_err(|error| error.at(&Place::file(path)))
}

fn of_ods(bytes: &[u8], wanted: Option<&str>, reading: &mut Reading) -> Result<(usize, String, Cells)> {
    let mut book = Ods::new(Cursor::new(bytes)).map_err(broken)?;
    choose(book.sheets_metadata().to_vec(), wanted, reading, |name| {
        let range = book.worksheet_range(name).map_err(broken)?;
        let (top, left) = range.start().unwrap_or_default();
        Ok(range
            .used_cells()
            .map(|(row, column, data)| ((top + row as u32, left + column as u32), data.clone()))
            .collect())
    })
}

fn of_xlsx(bytes: &[u8], wanted: Option<&str>, reading: &mut Reading) -> Result<(usize, String, Cells)> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    choose(book.sheets_metadata().to_vec(), wanted, reading, |name| {
        // Cell by cell, since one stray cell far away would make the whole range enormous.
        let (Ok(mut reader), mut cells) = (book.worksheet_cells_reader(name), Vec::new()) else {
            return Ok(Cells::new());
        };
        while let Some(cell) = reader.next_cell().map_err(broken)? {
            cells.extend(
                Some((cell.get_position(), cell.get_value().clone().into()))
                    .filter(|cell| cell.1 != Data::Empty),
            );
            limits::SHEET_CELLS.check(cells.len() as f64, "save the sheet as CSV")?;
        }
        Ok(cells.into_iter().collect())
    })
}

/// `wanted` is a sheet's name or its position from 1. Returns its index, name and cells.
fn choose(
    sheets: Vec<calamine::Sheet>,
    wanted: Option<&str>,
    reading: &mut Reading,
    mut cells_of: impl FnMut(&str) -> Result<Cells>,
) -> Result<(usize, String, Cells)> {
    if let Some(wanted) = wanted {
        let by_name =
            sheets.iter().position(|sheet| sheet.name.trim().to_lowercase() == wanted.trim().to_lowercase());
        let index = by_name
            .or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < sheets.len()));
        let index = index.ok_or_else(|| {
            let names = listing(sheets.iter().map(|sheet| &sheet.name));
            Error::data(format!("the workbook has no sheet `{wanted}`"), format!("its sheets are {names}"))
        })?;
        return Ok((index, sheets[index].name.clone(), cells_of(&sheets[index].name)?));
    }
    let (shown, hidden): (Vec<_>, Vec<_>) =
        sheets.into_iter().enumerate().partition(|own| own.1.visible == SheetVisible::Visible);
    let (mut found, mut others) = (None, Vec::new());
    for (index, sheet) in shown.into_iter().chain(hidden) {
        let cells = cells_of(&sheet.name)?;
        let is_number = |data: &&Data| {
            data.to_string().trim_start_matches(['-', '\u{2212}']).starts_with(|c: char| c.is_ascii_digit())
        };
        match (&found, cells.values().filter(is_number).take(4).count() == 4) {
            (_, false) => {}
            (Some(_), true) => others.push(sheet.name),
            (None, true) => found = Some((index, sheet.name, cells)),
        }
    }
    let remedy = "if they are formulas, open and save it so that they are computed";
    let found = found.ok_or_else(|| Error::data("no sheet of the workbook holds numbers", remedy))?;
    if !others.is_empty() {
        reading.leave_out(
            Part::Sheets,
            format!("sheet {} was read, and {} also holds numbers", found.1, listing(others)),
        );
    }
    Ok(found)
}

fn mark_formulas(cells: &mut Cells, structure: &Structure, reading: &mut Reading) {
    // Libraries that cannot compute a formula write no value, or zero, and ask Excel to compute it on loading.
    let is_zero = |place| matches!(cells.get(place), Some(Data::Float(0.0) | Data::Int(0)) | None);
    let are_dummies = structure.computes_on_loading && structure.formulas.iter().all(|own| is_zero(&own.0));
    let blank: Vec<(u32, u32)> =
        structure.formulas.iter().filter(|own| are_dummies || !own.1).map(|own| own.0).collect();
    if !blank.is_empty() {
        let names = listing(
            blank.iter().map(|&(row, column)| format!("{}{}", column_name(column), u64::from(row) + 1)),
        );
        reading.leave_out(
            Part::Formulas,
            format!("formulas have no values until the workbook is opened and saved: {names}"),
        );
    }
    cells.extend(blank.into_iter().map(|place| (place, Data::String(UNCOMPUTED.into()))));
}

/// A merged number holds for all its cells. A text goes down its first column, and stands over the others.
fn fill_merged(cells: &mut Cells, structure: &Structure) -> Result<()> {
    let (last_row, mut added) = (cells.last_key_value().map_or(0, |last| last.0.0), 0.0);
    for [first, last] in &structure.merged {
        let Some(data) = cells.get(first).cloned() else { continue };
        let (rows, right) = (
            first.0..=last.0.min(last_row),
            if matches!(data, Data::Float(_) | Data::Int(_)) { last.1 } else { first.1 },
        );
        added += (f64::from(*rows.end()) + 1.0 - f64::from(first.0)).max(0.0)
            * (f64::from(right) + 1.0 - f64::from(first.1)).max(0.0);
        limits::SHEET_CELLS.check(added, "unmerge its cells")?;
        cells.extend(
            rows.flat_map(|row| (first.1..=right).map(move |column| (row, column)))
                .map(|place| (place, data.clone())),
        );
    }
    Ok(())
}

/// Unless the spec says, a hidden row is left out where that moves no other, and all else is read.
fn settle_hidden(cells: &mut Cells, structure: &Structure, options: &Options, reading: &mut Reading) {
    let hidden = |ranges: &[std::ops::Range<u32>], mut filled: Vec<u32>| {
        filled.sort_unstable();
        filled.dedup();
        filled.retain(|own| {
            ranges
                .get(ranges.partition_point(|range| range.end <= *own))
                .is_some_and(|range| range.contains(own))
        });
        filled
    };
    let rows = hidden(&structure.hidden_rows, cells.keys().map(|place| place.0).collect());
    let columns = hidden(&structure.hidden_columns, cells.keys().map(|place| place.1).collect());
    let reads_rows = options.read_hidden.unwrap_or(!options.rows_are_loose);
    if options.read_hidden.is_none() && !rows.is_empty() {
        let (fate, numbers) = (
            if reads_rows { "read" } else { "left out" },
            listing(rows.iter().map(|row| u64::from(*row) + 1)),
        );
        reading.leave_out(Part::HiddenRows, format!("hidden rows were {fate}: row {numbers}"));
    }
    if options.read_hidden.is_none() && !columns.is_empty() {
        reading.leave_out(
            Part::HiddenRows,
            format!("hidden columns were read: column {}", listing(columns.iter().copied().map(column_name))),
        );
    }
    cells.retain(|place, _| reads_rows || rows.binary_search(&place.0).is_err());
    if options.read_hidden == Some(false) {
        let moved = |((row, column), data): ((u32, u32), Data)| {
            Some(((row, column - columns.binary_search(&column).err()? as u32), data))
        };
        *cells = std::mem::take(cells).into_iter().filter_map(moved).collect();
    }
    // A row that is left out becomes a comment, so that it is no row of empty cells either.
    cells.extend(rows.iter().filter(|_| !reads_rows).map(|&row| ((row, 0), Data::String("#".into()))));
}

fn as_text(cells: Cells) -> Result<String> {
    let (height, width) = cells
        .keys()
        .fold((0, 0), |size, &(row, column)| (size.0.max(row as usize + 1), size.1.max(column as usize + 1)));
    limits::SHEET_CELLS.check(height as f64 * width as f64, "clear the stray cells far from the table")?;
    let (mut text, mut cells) = (String::new(), cells.into_iter().peekable());
    for (row, column) in (0..height as u32).flat_map(|row| (0..width as u32).map(move |column| (row, column)))
    {
        match cells.next_if(|cell| cell.0 <= (row, column)).map(|cell| cell.1) {
            Some(Data::Float(value)) => {
                let digits = value.to_string();
                // One more digit keeps 1.234 from ever being taken for a thousand and more.
                text.extend([&*digits, if is_grouped(&digits, '.') { "0" } else { "" }]);
            }
            Some(Data::DateTime(_)) => text += "(a date)",
            Some(other) => text += &format!("\"{}\"", printable(&other.to_string()).replace('"', "\"\"")),
            None => {}
        }
        text.push(if column as usize + 1 == width { '\n' } else { '\t' });
    }
    Ok(text)
}
