//! What a sheet has besides its values: hidden rows and columns, merged cells and formulas. calamine gives
//! only some of that, and only for Excel.

use super::broken;
use crate::error::Result;
use crate::limits;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor, Read};
use std::ops::Range;

/// Rows and columns count from 0.
#[derive(Default)]
pub struct Structure {
    /// Ascending.
    pub hidden_rows: Vec<Range<u32>>,
    pub hidden_columns: Vec<Range<u32>>,
    /// The first and last cell of each.
    pub merged: Vec<[(u32, u32); 2]>,
    /// Each with whether it has a value.
    pub formulas: Vec<((u32, u32), bool)>,
    pub computes_on_loading: bool,
}

pub struct Archive<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

struct Element<'a>(&'a BytesStart<'a>);

impl Element<'_> {
    fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    fn get(&self, name: &str) -> Option<String> {
        Some(
            self.0.attributes().flatten().find(|own| own.key.local_name().into_inner() == name)?.value.into(),
        )
    }

    fn number(&self, name: &str) -> Option<u32> {
        self.get(name)?.parse().ok()
    }

    fn is_on(&self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

impl<'a> Archive<'a> {
    /// Fails if it would unpack to more than we hold.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
        limits::UNPACKED_BYTES
            .check(archive.decompressed_size().unwrap_or(0) as f64, "save the sheet as CSV")?;
        Ok(Self(archive))
    }

    pub fn is_open_document(&self) -> bool {
        self.0.index_for_name("content.xml").is_some()
    }

    pub fn structure(&mut self, sheet: usize) -> Result<Structure> {
        if self.is_open_document() { self.of_ods(sheet) } else { self.of_xlsx(sheet) }
    }

    /// Calls `visit` with each element of a part, and with `None` for each text. A part may be absent.
    fn walk(&mut self, part: &str, visit: &mut dyn FnMut(Option<Element>)) -> Result<()> {
        let Ok(file) = self.0.by_name(part) else { return Ok(()) };
        let mut reader =
            quick_xml::Reader::from_reader(BufReader::new(file.take(limits::UNPACKED_BYTES.most as u64)));
        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer).map_err(broken)? {
                Event::Start(element) | Event::Empty(element) => visit(Some(Element(&element))),
                Event::Text(text) if !text.trim().is_empty() => visit(None),
                Event::Eof => return Ok(()),
                _ => {}
            }
            buffer.clear();
        }
    }

    fn of_xlsx(&mut self, sheet: usize) -> Result<Structure> {
        let (mut found, mut links, mut part) = (Structure::default(), Vec::new(), String::new());
        self.walk("xl/workbook.xml", &mut |element| match element {
            Some(own) if own.name() == "sheet" => links.push(own.get("id")),
            Some(own) if own.name() == "calcPr" => found.computes_on_loading = own.is_on("fullCalcOnLoad"),
            _ => {}
        })?;
        self.walk("xl/_rels/workbook.xml.rels", &mut |element| {
            if let Some(target) = element
                .filter(|own| links.get(sheet) == Some(&own.get("Id")))
                .and_then(|own| own.get("Target"))
            {
                part = target.strip_prefix('/').map_or(format!("xl/{target}"), String::from);
            }
        })?;
        // The row and the column are those after the last, so they count from 1.
        let (mut row, mut column, mut is_text, mut in_value) = (0u32, 0u32, false, false);
        self.walk(&part, &mut |element| {
            let here = (row.saturating_sub(1), column.saturating_sub(1));
            let Some(own) = element else {
                return found
                    .formulas
                    .last_mut()
                    .filter(|last| in_value && last.0 == here)
                    .into_iter()
                    .for_each(|last| last.1 = true);
            };
            in_value = own.name() == "v";
            match own.name() {
                "col" if own.is_on("hidden") => {
                    found.hidden_columns.extend(
                        own.number("min").zip(own.number("max")).map(|(min, max)| min.saturating_sub(1)..max),
                    );
                }
                "row" => {
                    (row, column) = (own.number("r").unwrap_or(row.saturating_add(1)), 0);
                    found.hidden_rows.extend(own.is_on("hidden").then_some(row.saturating_sub(1)..row));
                }
                "c" => {
                    column = own
                        .get("r")
                        .and_then(|name| cell_named(&name))
                        .map_or(column, |cell| cell.1)
                        .saturating_add(1);
                    // A formula may well come to an empty text.
                    is_text = own.get("t").as_deref() == Some("str");
                }
                "f" => found.formulas.push((here, is_text)),
                "mergeCell" => found.merged.extend(own.get("ref").and_then(|range| {
                    let (first, last) = range.split_once(':')?;
                    Some([cell_named(first)?, cell_named(last)?])
                })),
                _ => {}
            }
        })?;
        Ok(found)
    }

    fn of_ods(&mut self, sheet: usize) -> Result<Structure> {
        let (mut found, mut tables) = (Structure::default(), 0);
        let (mut rows, mut columns, mut cells) = (0..0, 0..0, 0..0);
        self.walk("content.xml", &mut |element| {
            let Some(own) = element else { return };
            tables += usize::from(own.name() == "table");
            let after = |last: &Range<u32>, repeats: &str| {
                last.end..last.end.saturating_add(own.number(repeats).unwrap_or(1))
            };
            let is_hidden = || own.get("visibility").is_some_and(|state| state != "visible");
            match own.name() {
                _ if tables != sheet + 1 => {}
                "table-column" => {
                    columns = after(&columns, "number-columns-repeated");
                    found.hidden_columns.extend(is_hidden().then(|| columns.clone()));
                }
                "table-row" => {
                    (rows, cells) = (after(&rows, "number-rows-repeated"), 0..0);
                    found.hidden_rows.extend(is_hidden().then(|| rows.clone()));
                }
                "table-cell" | "covered-table-cell" => {
                    cells = after(&cells, "number-columns-repeated");
                    let here = (rows.start, cells.start);
                    let last = |first: u32, span: &str| {
                        first.saturating_add(own.number(span).unwrap_or(1).saturating_sub(1))
                    };
                    let corner =
                        (last(here.0, "number-rows-spanned"), last(here.1, "number-columns-spanned"));
                    found.merged.extend((corner != here).then_some([here, corner]));
                    let has_value = own.get("value-type").is_some() || own.get("string-value").is_some();
                    found.formulas.extend(own.get("formula").map(|_| (here, has_value)));
                }
                // LibreOffice gives an empty result no type, but a paragraph.
                "p" => found
                    .formulas
                    .last_mut()
                    .filter(|last| last.0 == (rows.start, cells.start))
                    .into_iter()
                    .for_each(|last| last.1 = true),
                _ => {}
            }
        })?;
        Ok(found)
    }
}

/// The row and column of a cell such as `AB12`.
fn cell_named(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) =
        name.split_at(name.find(|c: char| c.is_ascii_digit()).filter(|at| (1..=3).contains(at))?);
    let column = letters.bytes().fold(0, |all, letter| 26 * all + u32::from(letter & 31));
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}
