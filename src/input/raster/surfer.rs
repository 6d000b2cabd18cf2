//! Surfer's ASCII grids.

use super::esri::read_values;
use super::{Frame, Raster};
use crate::error::{Error, Result};
use crate::input::Reading;
use crate::input::number::{self, Cell, Marks};
use crate::input::text::TextFile;

/// Surfer blanks a node with this value or any above it.
const BLANK: f64 = 1.7014e38;

pub fn recognises(head: &str) -> bool {
    head.trim_start().starts_with("DSAA")
}

pub fn read(mut file: TextFile) -> Result<Raster> {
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
    let mut heights = read_values(&mut file, lines, [columns, rows])?;
    heights.iter_mut().filter(|height| **height >= BLANK).for_each(|height| *height = f64::NAN);
    let frame = Frame {
        first: [west, south],
        step: [(east - west) / (columns - 1.0), (north - south) / (rows - 1.0)],
        counted: false,
    };
    let reading =
        Reading { format: "Surfer grid", encoding: Some(file.encoding.name()), ..Reading::default() };
    Ok(Raster::new(columns as usize, heights, frame, reading))
}
