//! Points and tables: written inline, or taken from a file.

use super::choice::{Choice, choice};
use super::keys::{Form, Key, key};
use super::node::{Content, Node};
use super::reader::Reader;
use crate::error::{Error, Result};
use crate::input::matrix::Matrix;
use crate::input::number::{self, Cell, Marks};
use crate::input::points::{Columns, Points};
use crate::input::table::{self, Options, Separator, Table};
use crate::input::{self, Reading};
use crate::limits;
use crate::units::Units;
use std::ops::RangeInclusive;

/// What rows and columns of empty cells are.
#[derive(Clone, Copy, PartialEq)]
enum Empty {
    Skip,
    Missing,
}

choice!(Empty: "skip" => Empty::Skip, "missing" => Empty::Missing);
choice!(Marks: "point" => Marks::POINT, "comma" => Marks::COMMA);
choice!(Separator:
    "tab" => Separator::Tab,
    "semicolon" => Separator::Semicolon,
    "bar" => Separator::Bar,
    "comma" => Separator::Comma,
    "spaces" => Separator::Spaces,
);

pub const FILE_KEYS: &[Key] = &[
    key("file", Form::Text, "The path, from the spec's folder."),
    key(
        "columns",
        Form::Either(&[Form::Text, Form::List(&Form::Either(&[Form::Text, Form::Count]))]),
        "A letter a column, such as PNEZD, or a heading or position for each coordinate.",
    ),
    key("sheet", Form::Text, "Of a workbook: a name, or a position from 1."),
    key("layer", Form::Text, "Of a DXF drawing."),
    key("degrees", Form::Flag, "Whether a grid's x and y are longitude and latitude."),
    key("units", Form::Word(Units::WORDS), "The units of the file's numbers."),
    key("separator", Form::Word(Separator::WORDS), "What stands between cells."),
    key("decimal", Form::Word(Marks::WORDS), "The decimal mark."),
    key("header", Form::Flag, "Whether the first row of a table holds labels."),
    key("index", Form::Flag, "Whether the first column of a table holds labels."),
    key("empty", Form::Word(Empty::WORDS), "What rows and columns of empty cells are."),
    key("skip_rows", Form::Count, "Lines to pass over at the top."),
];

/// A file that a spec names, with what the spec says about it.
pub struct FileSource<'a> {
    pub file: &'a Node,
    pub options: Options,
    pub columns: Option<Columns>,
    pub in_degrees: Option<bool>,
    layer: Option<&'a str>,
    units: Option<Units>,
}

impl<'a> FileSource<'a> {
    /// `None` for data written inline.
    pub fn of(node: &'a Node) -> Result<Option<Self>> {
        match node.content {
            Content::List(_) => return Ok(None),
            Content::Map(_) => _ = node.block(&[FILE_KEYS])?,
            _ => {
                return Ok(Some(Self {
                    file: node,
                    options: Options::default(),
                    columns: None,
                    in_degrees: None,
                    layer: None,
                    units: None,
                }));
            }
        }
        let options = Options {
            separator: node.optional("separator", Node::choice)?,
            marks: node.optional("decimal", Node::choice)?,
            header: node.optional("header", Node::flag)?,
            index: node.optional("index", Node::flag)?,
            keep_empty: node.optional("empty", Node::choice::<Empty>)?.map(|empty| empty == Empty::Missing),
            sheet: node.optional("sheet", Node::text)?.map(String::from),
            skip_rows: node.optional("skip_rows", |node| node.count(0))?.unwrap_or(0),
        };
        let columns = node.optional("columns", |node| match node.scalar() {
            Some(letters) => Ok(Columns::Letters(letters.into())),
            None => node.each(|name| Ok(name.text()?.to_owned())).map(Columns::Listed),
        })?;
        Ok(Some(Self {
            file: node.need("file")?,
            options,
            columns,
            in_degrees: node.optional("degrees", Node::flag)?,
            layer: node.optional("layer", Node::text)?,
            units: node.optional("units", Node::choice)?,
        }))
    }

    /// The units of the file's numbers: those that the spec gives for it, else its own, else `usual`.
    pub fn units(&self, stated: Option<Units>, usual: Units, warnings: &mut Vec<String>) -> Units {
        if let (None, Some(stated)) = (self.units, stated.filter(|&stated| stated != usual)) {
            let warning = format!(
                "the file says {stated} and the spec {usual}, so it was converted; confirm with {{file: ..., units: {stated}}}"
            );
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        self.units.or(stated).unwrap_or(usual)
    }
}

/// The first of `values` that is too large to compute with.
pub fn oversized(values: &[f64]) -> Option<(usize, Error)> {
    let index = values.iter().position(|value| value.abs() > limits::LARGEST_NUMBER)?;
    let remedy = "correct it; if it marks a missing height, give it as `no_data`";
    Some((index, Error::data(format!("the value {:e} is too large", values[index]), remedy)))
}

impl Reader<'_> {
    /// One list of points, whose number of coordinates is within `dimensions`.
    pub fn points(&mut self, node: &Node, dimensions: RangeInclusive<usize>) -> Result<Points> {
        let mut lists = self.point_lists(node, dimensions)?;
        if lists.len() > 1 {
            let message = format!("the layer has {} separate curves, and one is needed here", lists.len());
            return Err(
                node.error(message, "join them, or move the one that you mean to a `layer` of its own")
            );
        }
        Ok(lists.swap_remove(0))
    }

    /// As [`Reader::points`], but a drawing gives a list for each of its curves.
    pub fn point_lists(&mut self, node: &Node, dimensions: RangeInclusive<usize>) -> Result<Vec<Points>> {
        let lists = match FileSource::of(node)? {
            Some(source) => {
                self.points_from_file(&source, &dimensions).map_err(|error| error.at(&node.place))?
            }
            None => {
                let table = inline_table(node, |cell| self.length(cell))?;
                vec![Points::new(table.width, table.values, table.lines, table.source)]
            }
        };
        let points = &lists[0];
        if !dimensions.contains(&points.dimension) {
            let (least, most) = dimensions.into_inner();
            let wanted = match most - least {
                0 => least.to_string(),
                1 => format!("{least} or {most}"),
                _ => format!("{least} or more"),
            };
            let message =
                format!("these points need {wanted} coordinates each, and have {}", points.dimension);
            return Err(Error::spec(
                message,
                "use a point as the decimal mark; for a file, pick the `columns`",
            )
            .at(&points.place(0)));
        }
        Ok(lists)
    }

    fn points_from_file(
        &mut self,
        source: &FileSource,
        dimensions: &RangeInclusive<usize>,
    ) -> Result<Vec<Points>> {
        let path = self.path(source.file)?;
        let mut lists = if input::extension(&path) == "dxf" {
            let mut lists = input::dxf::read(&path, source.layer)?;
            let is_flat =
                lists.iter().all(|points| points.coordinates.chunks(3).all(|point| point[2] == 0.0));
            for points in lists.iter_mut().filter(|_| is_flat && dimensions.contains(&2)) {
                points.coordinates =
                    points.coordinates.chunks(3).flat_map(|point| [point[0], point[1]]).collect();
                (points.dimension, points.units) = (2, points.units[..2].to_vec());
            }
            lists
        } else {
            let mut points = Points::from_table(
                &Table::read(&path, &source.options)?,
                source.columns.as_ref(),
                dimensions,
                false,
            )?;
            if input::extension(&path) == "dat" || points.reading.separator == Some("spaces") {
                input::airfoil::recognise(&mut points);
            }
            vec![points]
        };
        let mut reading = Reading {
            rows: lists.iter().map(|points| points.reading.rows).sum(),
            ..lists[0].reading.clone()
        };
        for points in &mut lists {
            if let Some((index, error)) = oversized(&points.coordinates) {
                return Err(error.at(&points.place(index / points.dimension)));
            }
            // A column with no unit of its own goes with those that have one.
            let usual = points.units.iter().flatten().next().copied();
            let factor = |stated: &Option<Units>| {
                source.units(stated.or(usual), self.written, &mut reading.warnings).factor_to(self.target)
            };
            let factors: Vec<f64> = points.units.iter().map(factor).collect();
            points
                .coordinates
                .iter_mut()
                .zip(factors.iter().cycle())
                .for_each(|(value, factor)| *value *= factor);
            points.exact = points.exact.as_ref().map(|contour| contour.map(|point| point * factors[0]));
        }
        self.log(source.file, reading)?;
        Ok(lists)
    }

    /// A table of lengths whose bare numbers are in `bare`. `size` is its columns and rows, where known, and
    /// `labels` says whether its first row and its first column must be labels; those become lengths too.
    pub fn lengths(
        &mut self,
        node: &Node,
        bare: Units,
        size: (Option<usize>, Option<usize>),
        labels: [bool; 2],
    ) -> Result<Matrix> {
        let Some(mut source) = FileSource::of(node)? else {
            return inline_matrix(node, labels, |cell| self.length_in(cell, bare));
        };
        let options = &mut source.options;
        (options.header, options.index) =
            (options.header.or(labels[0].then_some(true)), options.index.or(labels[1].then_some(true)));
        let table =
            Table::read(&self.path(source.file)?, &source.options).map_err(|error| error.at(&node.place))?;
        let mut matrix = Matrix::from_table(table, &source.options, size)?;
        if let Some((index, error)) = oversized(&matrix.values) {
            return Err(error.at(&matrix.place(index / matrix.columns)));
        }
        let factor = source.units(matrix.units, bare, &mut matrix.reading.warnings).factor_to(self.target);
        let axes = [&mut matrix.across, &mut matrix.down]
            .into_iter()
            .zip(labels)
            .filter(|axis| axis.1)
            .flat_map(|axis| axis.0)
            .flatten();
        matrix.values.iter_mut().chain(axes).for_each(|value| *value *= factor);
        matrix.reading.missing = matrix.values.iter().filter(|value| value.is_nan()).count();
        self.log(source.file, matrix.reading.clone())?;
        Ok(matrix)
    }
}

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

fn inline_table(node: &Node, read: impl Fn(&Node) -> Result<f64>) -> Result<Table> {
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
