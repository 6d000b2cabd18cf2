//! Surfer's grids: as text, and in the binary forms of versions 6 and 7.

use super::esri::read_values;
use super::raw::Packing;
use super::{Frame, Raster};
use crate::error::{Error, Result};
use crate::input::binary::{Cursor, Kind, Sample};
use crate::input::number::{self, Cell, Marks};
use crate::input::text::TextFile;
use crate::input::{Reading, text};
use std::io::Read;
use std::path::Path;

/// Surfer blanks a node with this value or any above it.
const BLANK: f64 = 1.7014e38;

/// The sections before the heights of version 7 take a hundred.
const HEADER_BYTES: u64 = 4096;

fn frame([columns, rows]: [f64; 2], [west, east, south, north]: [f64; 4]) -> Option<Frame> {
    Some(Frame::upright([west, south], [(east - west) / (columns - 1.0), (north - south) / (rows - 1.0)]))
}

fn blanked(mut raster: Raster) -> Raster {
    raster
        .heights
        .doubles()
        .iter_mut()
        .filter(|height| **height >= BLANK)
        .for_each(|height| *height = f64::NAN);
    raster
}

pub fn binary(path: &Path) -> Result<Raster> {
    let (whole, double, mut head) =
        (Sample::little(Kind::Signed, 4), Sample::little(Kind::Float, 8), Vec::new());
    text::open(path)?
        .take(HEADER_BYTES)
        .read_to_end(&mut head)
        .map_err(|error| text::unreadable(path, &error))?;
    let mut cursor = Cursor(&head);
    if let Some(rest) = head.strip_prefix(b"DSBB") {
        cursor.0 = rest;
        let (size, [west, east, south, north, _, _]) =
            (cursor.numbers(Sample::little(Kind::Signed, 2))?, cursor.numbers(double)?);
        let packing =
            Packing::plain(Sample::little(Kind::Float, 4), size, (head.len() - cursor.0.len()) as f64);
        return packing.read(path, "Surfer 6 grid", frame(size, [west, east, south, north])).map(blanked);
    }
    let mut grid: Option<([f64; 2], [f64; 8])> = None;
    loop {
        let (tag, length) = (cursor.take(4)?, cursor.number(whole)?);
        match (tag, grid) {
            (b"DATA", Some(([rows, columns], [x, y, dx, dy, _, _, _, blank]))) => {
                let packing = Packing::plain(double, [columns, rows], (head.len() - cursor.0.len()) as f64);
                let mut raster =
                    packing.read(path, "Surfer 7 grid", Some(Frame::upright([x, y], [dx, dy])))?;
                raster.blank(blank);
                return Ok(blanked(raster));
            }
            (b"GRID", _) => {
                let mut section = Cursor(cursor.take(length as usize)?);
                grid = Some((section.numbers(whole)?, section.numbers(double)?));
            }
            _ => _ = cursor.take(length as usize)?,
        }
    }
}

pub fn text(mut file: TextFile) -> Result<Raster> {
    let (mut header, mut lines) = (Vec::new(), 0);
    for line in file.head.text.lines() {
        lines += 1;
        for word in line.split_whitespace().filter(|&word| word != "DSAA") {
            let Cell::Number(value) = number::read(word, Marks::EITHER) else {
                return Err(Error::data(format!("`{word}` in the header is not a number"), "correct it")
                    .at(&file.place(lines)));
            };
            header.push(value);
        }
        if header.len() >= 8 {
            break;
        }
    }
    let is_size = |count: f64| count >= 2.0 && count.fract() == 0.0;
    let (&[columns, rows, west, east, south, north, _, _], true) =
        (&header[..], header.iter().take(2).all(|&count| is_size(count)))
    else {
        let remedy =
            "after DSAA come four lines of two numbers: the node counts, then the ranges of x, y and z";
        return Err(Error::data("the header of the Surfer grid is not sound", remedy).at(&file.place(2)));
    };
    let heights = read_values(&mut file, lines, [columns, rows])?;
    let reading =
        Reading { format: "Surfer grid", encoding: Some(file.encoding.name()), ..Reading::default() };
    Ok(blanked(Raster::new(
        columns as usize,
        heights,
        frame([columns, rows], [west, east, south, north]),
        reading,
    )))
}
