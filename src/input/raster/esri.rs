//! ESRI ASCII grids.

use super::{Frame, Raster};
use crate::error::{Error, Result};
use crate::input::number::{self, Cell, Marks};
use crate::input::text::{self, TextFile};
use crate::input::{Reading, decimal};
use crate::{limits, parallel};

const KEYS: [&str; 12] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
    "nodata",
    "byteorder",
];

/// The key and value of a header line.
fn entry(line: &str) -> Option<(&'static str, &str)> {
    let (word, value) = line.trim().split_once(char::is_whitespace)?;
    Some((KEYS.into_iter().find(|key| key.eq_ignore_ascii_case(word))?, value.trim()))
}

pub fn recognises(head: &str) -> bool {
    head.lines().filter(|line| !line.trim().is_empty()).map_while(entry).any(|(key, _)| key == "ncols")
}

pub fn read(mut file: TextFile) -> Result<Raster> {
    let head = file.head.clone();
    let lines: Vec<&str> =
        head.text.lines().take_while(|line| line.trim().is_empty() || entry(line).is_some()).collect();
    let value = |names: &[&str]| {
        let found = lines
            .iter()
            .enumerate()
            .find_map(|(k, line)| Some((k + 1, entry(line).filter(|e| names.contains(&e.0))?)));
        let Some((line, (key, text))) = found else { return Ok(None) };
        match (number::read(text, Marks::EITHER), key) {
            (Cell::Missing, "nodata_value" | "nodata") => Ok(None),
            (Cell::Number(value), "ncols" | "nrows") if value >= 1.0 && value.fract() == 0.0 => {
                Ok(Some(value))
            }
            (Cell::Number(value), "cellsize" | "dx" | "dy") if value > 0.0 => Ok(Some(value)),
            (Cell::Number(value), key)
                if key.contains("ll") && key != "cellsize" || key.starts_with("nodata") =>
            {
                Ok(Some(value))
            }
            _ => Err(Error::data(
                format!("`{text}` is no value for {key}"),
                "correct the header; sizes and steps are above 0",
            )
            .at(&file.place(line))),
        }
    };
    let required = |names: &[&str]| {
        value(names)?.ok_or_else(|| {
            Error::data(format!("the header has no {}", names[0]), "add that line").at(&file.place(1))
        })
    };
    let (columns, rows) = (required(&["ncols"])?, required(&["nrows"])?);
    let step = [required(&["cellsize", "dx"])?, required(&["cellsize", "dy"])?];
    // Values belong to the centres of the cells.
    let lowest = |corner: &str, centre: &str, step: f64| {
        value(&[centre])?.map_or_else(|| Ok::<_, Error>(required(&[corner])? + step / 2.0), Ok)
    };
    let (x, y) = (lowest("xllcorner", "xllcenter", step[0])?, lowest("yllcorner", "yllcenter", step[1])?);
    let no_data = value(&["nodata_value", "nodata"])?;
    let heights = read_values(&mut file, lines.len(), [columns, rows])?;
    let frame = Some(Frame::upright([x, y + (rows - 1.0) * step[1]], [step[0], -step[1]]));
    let reading =
        Reading { format: "ESRI ASCII grid", encoding: Some(file.encoding.name()), ..Reading::default() };
    let mut raster = Raster::new(columns as usize, heights, frame, reading);
    no_data.into_iter().for_each(|value| raster.blank(value));
    Ok(raster)
}

/// The values after a header of `header_lines`, however they are spread over lines.
pub fn read_values(file: &mut TextFile, header_lines: usize, [columns, rows]: [f64; 2]) -> Result<Vec<f64>> {
    let expected = limits::GRID_NODES
        .check(columns * rows, "check the header, or split the grid")
        .map_err(|e| e.at(&file.place(1)))?;
    let mut skip: usize = file.head.text.split_inclusive('\n').take(header_lines).map(str::len).sum();
    let (mut values, mut lines_before) = (Vec::new(), header_lines);
    while let Some(block) = file.next_block()? {
        let pieces = text::pieces(&block[std::mem::take(&mut skip)..]);
        for (piece, parsed) in pieces.iter().zip(parallel::each(&pieces, |piece| values_in(piece))) {
            values.extend(parsed.map_err(|(line, word)| {
                Error::data(format!("`{word}` is not a number"), "correct the value")
                    .at(&file.place(lines_before + line))
            })?);
            lines_before += text::line_count(piece);
        }
        if values.len() > expected {
            break;
        }
    }
    if values.len() != expected {
        let found = if values.len() > expected { "more".into() } else { values.len().to_string() };
        let message =
            format!("the header promises {columns} x {rows} = {expected} values, and the file has {found}");
        return Err(Error::data(message, "correct the header, or export the grid again").at(&file.place(1)));
    }
    Ok(values)
}

/// Fails with the line in the piece, and the word that is no number.
fn values_in(piece: &str) -> std::result::Result<Vec<f64>, (usize, &str)> {
    let mut values = Vec::with_capacity(piece.len() / 6);
    for (index, line) in piece.lines().enumerate() {
        for word in line.split_ascii_whitespace() {
            values.push(match decimal::leading(word.as_bytes()) {
                Some((value, length)) if length == word.len() => value,
                _ => match number::read(word, Marks::EITHER) {
                    Cell::Number(value) => value,
                    Cell::Missing => f64::NAN,
                    Cell::Empty | Cell::Text | Cell::Length(_) => return Err((index + 1, word)),
                },
            });
        }
    }
    Ok(values)
}
