//! Points and tables that are written in the spec itself.

use super::node::{Content, Node};
use crate::error::{Error, Result};
use crate::input::matrix::Matrix;
use crate::input::number::{self, Cell, Marks};
use crate::input::table::{self, Options, Table};

/// An inline table, in which null is a missing value. `labels` are its first row and its first column.
pub fn inline_matrix(node: &Node, labels: [bool; 2], read: impl Fn(&Node) -> Result<f64>) -> Result<Matrix> {
    let corner =
        node.list()?.first().and_then(Node::items).and_then(<[Node]>::first).filter(|_| labels == [true; 2]);
    let is_blank = |cell: &Node| {
        corner.is_some_and(|corner| std::ptr::eq(corner, cell))
            || matches!(cell.content, Content::Null)
            || cell.scalar().is_some_and(|text| number::read(text, Marks::POINT) == Cell::Empty)
    };
    let table = inline_table(node, |cell| {
        if is_blank(cell) { Ok(f64::NAN) } else { read(cell).map_err(|error| missing_as_nan(cell, error)) }
    })?;
    let plain = Options {
        header: Some(labels[0]),
        index: Some(labels[1]),
        keep_empty: Some(true),
        ..Options::default()
    };
    Matrix::from_table(table, &plain, (None, None))
}

fn missing_as_nan(cell: &Node, error: Error) -> Error {
    let is_nan = cell.scalar().is_some_and(|text| text.trim_start_matches('.').eq_ignore_ascii_case("nan"));
    if is_nan { cell.expected("a finite number", "write null for a missing value") } else { error }
}

pub fn inline_table(node: &Node, read: impl Fn(&Node) -> Result<f64>) -> Result<Table> {
    let rows = node.list()?;
    let widths = node.each(|row| {
        row.items()
            .map(<[Node]>::len)
            .ok_or_else(|| row.expected("a row in brackets", "write a list of lists: [[0, 0], [1, 2]]"))
    })?;
    // Where the first row is the odd one, the next two agree against it.
    let width = match widths[..] {
        [_, second, third, ..] if second == third => second,
        _ => widths.first().copied().unwrap_or(0),
    };
    if width == 0 {
        return Err(
            node.error("too few values: the list is empty", "write a list of lists: [[0, 0], [1, 2]]")
        );
    }
    if let Some(odd) = widths.iter().position(|&own| own != width) {
        return Err(table::ragged(widths[odd], width)
            .within(&format!("row {}", odd + 1))
            .at(&rows[odd].place));
    }
    let values =
        rows.iter().flat_map(|row| row.items().unwrap_or_default()).map(read).collect::<Result<_>>()?;
    Ok(Table::of_numbers(
        width,
        values,
        rows.iter().map(|row| row.place.line).collect(),
        node.place.source.clone(),
    ))
}

/// For rows such as `[1,5, 2,5]`: whole numbers in pairs, with a space after every other comma.
pub fn decimal_commas(node: &Node) -> Option<String> {
    let is_suspect = |row: &Node| {
        let cells = row.items().unwrap_or_default();
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let is_whole =
            |cell: &Node| cell.scalar().is_some_and(|text| is_digits(text.trim_start_matches('-')));
        let is_tight = |pair: &[Node]| {
            let end = pair[0].place.column + pair[0].scalar().map_or(0, str::len);
            pair[1].place.line == pair[0].place.line && pair[1].place.column == end + 1
        };
        let gaps: Vec<bool> = cells.windows(2).map(is_tight).collect();
        cells.iter().all(is_whole)
            && gaps.contains(&true)
            && gaps.contains(&false)
            && !gaps.windows(2).any(|pair| pair[0] && pair[1])
    };
    node.items().filter(|rows| !rows.is_empty() && rows.iter().all(is_suspect)).map(|rows| {
        let (line, count) = (rows[0].place.line, rows[0].items().map_or(0, <[Node]>::len));
        format!("the rows from line {line} seem to have decimal commas, and were read as {count} whole numbers each; write decimal points, or a space after every comma")
    })
}
