//! A file that a spec names, with what the spec says about it.

use super::choice::{Choice, choice};
use super::keys::{Form, Key, key};
use super::node::{Content, Node};
use super::reader::Reader;
use crate::error::Result;
use crate::input::Selection;
use crate::input::columns::Columns;
use crate::input::number::Marks;
use crate::input::table::{Options, Separator};
use crate::input::units::{Convention, Unit};
use crate::input::unused::Part;
use crate::units::Units;
use std::path::PathBuf;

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

/// What becomes of a workbook's hidden rows and columns.
#[derive(Clone, Copy, PartialEq)]
enum Hidden {
    Skip,
    Read,
}

choice!(Hidden: "skip" => Hidden::Skip, "read" => Hidden::Read);
choice!(Part:
    "columns" => Part::Columns,
    "text" => Part::Text,
    "entities" => Part::Entities,
    "doubles" => Part::Doubles,
    "points" => Part::Points,
    "formulas" => Part::Formulas,
    "trailing" => Part::Trailing,
    "projection" => Part::Projection,
);

const IGNORED: Form = Form::Word(Part::WORDS);

pub const FILE_KEYS: &[Key] = &[
    key("file", Form::Text, "The path, from the spec's folder."),
    key(
        "columns",
        Form::Either(&[Form::Text, Form::List(&Form::Either(&[Form::Text, Form::Count]))]),
        "A letter a column, such as PNEZD, or a heading or position for each coordinate.",
    ),
    key("sheet", Form::Text, "Of a workbook: a name, or a position from 1."),
    key("hidden", Form::Word(Hidden::WORDS), "What becomes of a workbook's hidden rows and columns."),
    key(
        "layer",
        Form::Either(&[Form::Text, Form::List(&Form::Text)]),
        "Of a DXF drawing: a name, a list of them, or * for all.",
    ),
    key(
        "colour",
        Form::Either(&[Form::Count, Form::List(&Form::Count)]),
        "Of a DXF drawing: only curves of this colour number, or of these.",
    ),
    key("gap", Form::Quantity, "The widest gap that is closed between the ends of drawn curves."),
    key("band", Form::Count, "Of a raster that has several: the one with the heights, from 1."),
    key(
        "degrees",
        Form::Flag,
        "Whether x and y of a grid, or of scattered points, are longitude and latitude.",
    ),
    key("depths", Form::Flag, "Whether the z of a grid, or of scattered points, counts downward."),
    key("units", Form::Text, "The units of the file's numbers: a name, or a size such as 0.2 m."),
    key("height_units", Form::Text, "Those of z, where it differs from x and y."),
    key("separator", Form::Word(Separator::WORDS), "What stands between cells."),
    key("decimal", Form::Word(Marks::WORDS), "The decimal mark."),
    key("header", Form::Flag, "Whether the first row of a table holds labels."),
    key("index", Form::Flag, "Whether the first column of a table holds labels."),
    key("empty", Form::Word(Empty::WORDS), "What rows and columns of empty cells are."),
    key("skip_rows", Form::Count, "Lines to pass over at the top."),
    key("transposed", Form::Flag, "Whether a survey's table has a row for each station."),
    key("ignore", Form::Either(&[IGNORED, Form::List(&IGNORED)]), "What may be left out without a warning."),
];

pub struct FileSource {
    /// As the spec gives it.
    pub name: String,
    pub path: PathBuf,
    pub options: Options,
    pub columns: Option<Columns>,
    pub selection: Selection,
    pub in_degrees: Option<bool>,
    pub has_depths: Option<bool>,
    /// From 0.
    pub band: Option<usize>,
    pub transposed: Option<bool>,
    pub ignored: Vec<Part>,
}

impl FileSource {
    /// `None` for data written inline.
    pub fn of(node: &Node, reader: &Reader) -> Result<Option<Self>> {
        let file = match node.content {
            Content::List(_) => return Ok(None),
            Content::Map(_) => node.block(&[FILE_KEYS])?.need("file")?,
            _ => node,
        };
        let unit = |key| node.optional(key, |value| unit(value, reader));
        let units = Convention {
            given: [unit("units")?, unit("height_units")?],
            usual: [reader.written.into(); 2],
            apart: false,
        };
        let ignored: Vec<Part> = node.one_or_more("ignore", Node::choice)?;
        let options = Options {
            separator: node.optional("separator", Node::choice)?,
            marks: node.optional("decimal", Node::choice)?,
            header: node.optional("header", Node::flag)?,
            index: node.optional("index", Node::flag)?,
            keep_empty: node.optional("empty", Node::choice::<Empty>)?.map(|empty| empty == Empty::Missing),
            sheet: node.optional("sheet", Node::text)?.map(String::from),
            skip_rows: node.optional("skip_rows", |node| node.count(0))?.unwrap_or(0),
            read_hidden: node
                .optional("hidden", Node::choice::<Hidden>)?
                .map(|hidden| hidden == Hidden::Read),
            rows_are_loose: false,
            are_scattered: false,
            skips_text: ignored.contains(&Part::Text),
            skips_points: ignored.contains(&Part::Points),
            is_laid_out_by_hand: false,
            units,
        };
        let columns = node.optional("columns", |node| match node.scalar() {
            Some(letters) => Ok(Columns::Letters(letters.into())),
            None => node.each(|name| Ok(name.text()?.to_owned())).map(Columns::Listed),
        })?;
        let selection = Selection {
            layers: node.one_or_more("layer", |name| Ok(name.text()?.to_owned()))?,
            colours: node.one_or_more("colour", |colour| colour.count(0))?,
            gap: node.optional("gap", |gap| {
                gap.not_negative(reader.length(gap)? * reader.target.factor_to(Units::Metres))
            })?,
            units,
            as_points: false,
            in_plan: matches!(&columns, Some(Columns::Letters(letters)) if letters.eq_ignore_ascii_case("xy")),
        };
        Ok(Some(Self {
            name: file.text()?.into(),
            path: reader.path(file)?,
            options,
            columns,
            selection,
            has_depths: node.optional("depths", Node::flag)?,
            in_degrees: node.optional("degrees", Node::flag)?,
            band: node.optional("band", |band| Ok(band.count(1)? - 1))?,
            transposed: node.optional("transposed", Node::flag)?,
            ignored,
        }))
    }
}

/// By its name, or by its size.
fn unit(node: &Node, reader: &Reader) -> Result<Unit> {
    let has_unit = node.scalar().is_some_and(|text| text.ends_with(char::is_alphabetic));
    let by_size = || {
        Unit::of_metres(
            reader.length(node).ok().filter(|_| has_unit)? * reader.target.factor_to(Units::Metres),
        )
    };
    node.scalar()
        .and_then(Unit::named)
        .or_else(by_size)
        .map_or_else(|| node.choice::<Units>().map(Unit::from), Ok)
}
