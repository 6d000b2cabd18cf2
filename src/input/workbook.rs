//! A sheet of an Excel or OpenDocument workbook, as tab-separated text with its rows on their own lines.

use super::{guarded, text};
use crate::error::{Error, Place, Result, printable};
use crate::limits;
use calamine::{Data, Ods, Reader, Xlsx};
use std::io::BufReader;
use std::path::Path;

pub struct Worksheet {
    pub name: String,
    pub text: String,
    /// Other sheets that hold numbers, if none was asked for.
    pub others: Vec<String>,
}

/// By row and column.
type Cells = Vec<((u32, u32), Data)>;

fn broken(error: impl std::fmt::Display) -> Error {
    Error::data(
        format!("the workbook cannot be read: {error}"),
        "save it again as .xlsx, .ods or .csv, with no password",
    )
}

/// `wanted` is a sheet's name or its position from 1; without it, the first that holds numbers.
pub fn read(path: &Path, wanted: Option<&str>) -> Result<Worksheet> {
    let file = text::open(path)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    let work = || {
        limits::WHOLE_FILE_BYTES.check(size as f64, "save the sheet as CSV")?;
        if super::extension(path) == "ods" {
            let mut book = Ods::new(BufReader::new(file)).map_err(broken)?;
            return choose(book.sheet_names(), wanted, |name| {
                let range = book.worksheet_range(name).map_err(broken)?;
                let (top, left) = range.start().unwrap_or_default();
                Ok(range
                    .used_cells()
                    .map(|(row, column, data)| ((top + row as u32, left + column as u32), data.clone()))
                    .collect())
            });
        }
        let mut book = Xlsx::new(BufReader::new(file)).map_err(broken)?;
        choose(book.sheet_names(), wanted, |name| {
            // Cell by cell, since one stray cell far away would make the whole range enormous.
            let (Ok(mut reader), mut cells) = (book.worksheet_cells_reader(name), Cells::new()) else {
                return Ok(Vec::new());
            };
            while let Some(cell) = reader.next_cell().map_err(broken)? {
                cells.extend(
                    Some((cell.get_position(), cell.get_value().clone().into()))
                        .filter(|cell| cell.1 != Data::Empty),
                );
                limits::SHEET_CELLS.check(cells.len() as f64, "save the sheet as CSV")?;
            }
            Ok(cells)
        })
    };
    guarded("workbook", work).map_err(|error| error.at(&Place::file(path)))
}

fn choose(
    names: Vec<String>,
    wanted: Option<&str>,
    mut cells_of: impl FnMut(&str) -> Result<Cells>,
) -> Result<Worksheet> {
    if let Some(wanted) = wanted {
        let by_name = names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
        let name = by_name.or_else(|| names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
        let name = name.ok_or_else(|| {
            Error::data(
                format!("the workbook has no sheet `{wanted}`"),
                format!("its sheets are {}", names.join(", ")),
            )
        })?;
        return Ok(Worksheet { name: name.clone(), text: as_text(cells_of(name)?)?, others: Vec::new() });
    }
    let mut found: Option<Worksheet> = None;
    for name in names {
        let cells = cells_of(&name)?;
        let is_number = |cell: &&(_, Data)| {
            cell.1.to_string().trim_start_matches(['-', '\u{2212}']).starts_with(|c: char| c.is_ascii_digit())
        };
        match (&mut found, cells.iter().filter(is_number).take(4).count() == 4) {
            (_, false) => {}
            (Some(first), true) => first.others.push(name),
            (None, true) => found = Some(Worksheet { name, text: as_text(cells)?, others: Vec::new() }),
        }
    }
    found.ok_or_else(|| {
        Error::data(
            "no sheet of the workbook holds numbers",
            "if they are formulas, open and save it so that they are computed",
        )
    })
}

fn as_text(mut cells: Cells) -> Result<String> {
    cells.sort_by_key(|cell| cell.0);
    let (height, width) = cells.iter().fold((0, 0), |size, &((row, column), _)| {
        (size.0.max(row as usize + 1), size.1.max(column as usize + 1))
    });
    limits::SHEET_CELLS.check(height as f64 * width as f64, "clear the stray cells far from the table")?;
    let (mut text, mut cells) = (String::new(), cells.into_iter().peekable());
    for (row, column) in (0..height as u32).flat_map(|row| (0..width as u32).map(move |column| (row, column)))
    {
        match cells.next_if(|cell| cell.0 <= (row, column)).map(|cell| cell.1) {
            // The exponent keeps 1.234 from ever being taken for a thousand and more.
            Some(Data::Float(value)) => text += &format!("{value:e}"),
            Some(Data::DateTime(_)) => text += "(a date)",
            Some(other) => text += &format!("\"{}\"", printable(&other.to_string()).replace('"', "\"\"")),
            None => {}
        }
        text.push(if column as usize + 1 == width { '\n' } else { '\t' });
    }
    Ok(text)
}
