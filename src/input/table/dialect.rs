//! Works out from a file's first lines how its table is written.

use super::headings::Heading;
use super::line::Line;
use super::separator::{Separator, comment};
use super::{Options, place_in};
use crate::error::{Error, Result};
use crate::input::conventions::Conventions;
use crate::input::matrix::is_monotonic;
use crate::input::notes::Note;
use crate::input::number::{Cell, Marks};

/// Notes on units are looked for in so many lines above the data.
const MOST_TITLE_LINES: usize = 100;

pub struct Layout {
    pub separator: Separator,
    pub marks: Marks,
    pub width: usize,
    pub headings: Vec<Heading>,
    /// The cells of the row of words that stands right over the data.
    pub over: Vec<String>,
    /// The nearest to the data first.
    pub notes: Vec<Note>,
    pub conventions: Conventions,
    /// Where the data start.
    pub first_line: usize,
    pub first_byte: usize,
    /// A row of units between a row of labels and the values.
    pub units_line: Option<usize>,
    /// Lines of little but numbers that stand above the table.
    pub stray_lines: Vec<usize>,
}

/// What most rows of the data have.
#[derive(Clone, Copy)]
struct Usual {
    width: usize,
    values: usize,
    texts: usize,
}

/// Enough of a long line to tell its separator, ending where a cell does.
fn opening(line: &str) -> &str {
    let first_digit = line.bytes().position(|byte| byte.is_ascii_digit()).unwrap_or(0);
    let end = |marks: &[u8]| {
        line.bytes()
            .enumerate()
            .skip(first_digit + 300)
            .take(60)
            .find(|(_, byte)| marks.contains(byte))
            .map(|found| found.0)
    };
    &line[..end(b"\t;| ").or_else(|| end(b",")).filter(|_| !line.contains('"')).unwrap_or(line.len())]
}

/// The most frequent value, and of several the earliest.
fn mode(values: &[usize]) -> Option<usize> {
    values.iter().rev().max_by_key(|&value| values.iter().filter(|&other| other == value).count()).copied()
}

impl Layout {
    pub fn detect(head: &str, options: &Options) -> Result<Self> {
        let sample = sample_of(head, options.skip_rows);
        let separator = options.separator.unwrap_or_else(|| likeliest_separator(&sample));
        let lines: Vec<Line> = sample.iter().map(|&line| Line::new(line, separator)).collect();
        let usual = Usual::of(&lines).ok_or_else(|| {
            Error::data("no rows of numbers were found", "check the file, or give its `separator`")
        })?;
        let labels = label_row(&lines, usual).or_else(|| label_row_among_words(&lines, usual));
        let mut first = labels.unwrap_or_else(|| first_row(&lines, usual, separator));
        let named = heading_row(&lines[..first], usual, separator).filter(|&k| {
            labels.is_none() || (lines[k].values == 0 && lines[k].texts + 1 >= usual.values + usual.texts)
        });
        let headings = named.map_or(Vec::new(), |k| headings_of(&lines[k], usual.width, separator));
        let width =
            if separator == Separator::Spaces { usual.width } else { usual.width.max(headings.len()) };
        let marks = options.marks.unwrap_or_else(|| {
            let cells = lines[first..].iter().filter(|line| !line.is_comment).flat_map(|line| &line.cells);
            let marked =
                cells.map(|cell| &**cell).filter(|cell| cell.bytes().any(|byte| matches!(byte, b',' | b'.')));
            Marks::infer(marked.take(3000), separator == Separator::Semicolon)
        });
        let units_line = labels.and_then(|k| lines.get(k + 1)).filter(|line| line.is_units());
        let above = (0..first).rev().take(MOST_TITLE_LINES).filter(|&k| Some(k) != named).map(|k| &lines[k]);
        // The unit in `Ring 2 (3 m)` is that of the ring's height.
        let is_place = |own: &Heading| matches!(place_in(&own.label), Some(Cell::Length(_)));
        let are_places = headings.iter().filter(|own| is_place(own)).count() > 1;
        let own = headings
            .iter()
            .enumerate()
            .filter(|own| !(are_places && is_place(own.1)))
            .filter_map(|(column, own)| Note::of_column(own.units.clone(), column));
        let notes = own
            .chain(units_line.into_iter().chain(above).flat_map(|line| line.notes(separator, width)))
            .collect();
        let titles = lines[..=first]
            .iter()
            .rev()
            .take(MOST_TITLE_LINES)
            .chain(lines.get(first + 1).filter(|line| line.values == 0));
        let mut conventions = Conventions::default();
        titles.filter(|line| line.texts > 0).for_each(|line| {
            conventions.hear(&line.cells.join(if separator == Separator::Spaces { " " } else { "; " }))
        });
        let over = lines[..first].last().filter(|line| line.is_words());
        let over = over.iter().flat_map(|line| &line.cells).map(|cell| cell.to_string()).collect();
        let is_stray = |line: &&Line| {
            let is_like_data = line.values > 3 * line.texts.max(1) && 2 * line.values > usual.values;
            !line.is_comment
                && (line.texts == 0 || is_like_data)
                && line.kinds.iter().any(|kind| kind.value().is_some())
        };
        let stray_lines = lines[..first].iter().filter(is_stray).map(|line| line.number).collect();
        // Rows of empty cells just above the data may be missing nodes.
        while first > 0
            && labels.is_none_or(|k| lines[k].texts == 0)
            && !lines[first - 1].is_comment
            && lines[first - 1].values + lines[first - 1].texts == 0
        {
            first -= 1;
        }
        Ok(Self {
            separator,
            marks,
            width,
            headings,
            over,
            conventions,
            notes,
            first_line: lines[first].number,
            first_byte: lines[first].start,
            units_line: units_line.map(|line| line.number),
            stray_lines,
        })
    }
}

impl Usual {
    fn of(lines: &[Line]) -> Option<Self> {
        let mut data: Vec<&Line> =
            lines.iter().filter(|line| !line.is_comment && line.values >= line.texts.clamp(1, 2)).collect();
        // A title block may have more rows than a short table has, but not under the last row of words.
        let last_words = lines.iter().rposition(|line| {
            line.is_words() && data.iter().filter(|own| own.number > line.number).count() > 1
        });
        if let Some(words) = last_words.map(|k| lines[k].number) {
            let most = |below: bool| {
                data.iter().filter(|own| (own.number > words) == below).map(|own| own.values).max()
            };
            let all = |below: bool| {
                data.iter().filter(|own| (own.number > words) == below).map(|own| own.values).sum::<usize>()
            };
            if most(true) > most(false) && all(true) > all(false) {
                data.retain(|own| own.number > words);
            }
        }
        let usual =
            |count: fn(&Line) -> usize| mode(&data.iter().map(|line| count(line)).collect::<Vec<_>>());
        Some(Self {
            width: usual(|l| l.cells.len())?,
            values: usual(|l| l.values)?,
            texts: usual(|l| l.texts)?,
        })
    }
}

fn likeliest_separator(sample: &[(usize, usize, &str)]) -> Separator {
    let score = |&separator: &Separator| {
        let present = separator == Separator::Spaces
            || sample.iter().any(|line| line.2.as_bytes().contains(&separator.byte()));
        let lines = sample
            .iter()
            .filter(|_| present)
            .map(|&(number, start, text)| Line::new((number, start, opening(text)), separator));
        lines.filter(|line| line.is_well_cut(separator)).count()
    };
    Separator::ALL.into_iter().rev().max_by_key(score).unwrap_or(Separator::Comma)
}

/// The row of numbers that labels the columns of a table of values. All above it is a title block, whatever
/// that holds.
fn label_row(lines: &[Line], usual: Usual) -> Option<usize> {
    let full = lines
        .iter()
        .position(|line| !line.is_comment && line.values + 1 >= usual.values.max(3) && line.texts <= 1)?;
    let next = lines[full + 1..].iter().find(|line| !line.is_comment && !line.is_units())?;
    let is_under_data = lines[..full]
        .last()
        .is_some_and(|line| !line.is_comment && line.values > 0 && line.texts == 0 && lines[full].texts == 0);
    (usual.texts == 0 && next.texts == 0 && !is_under_data && lines[full].labels_columns(next))
        .then_some(full)
}

/// As [`label_row`], where other columns stand beside the values. Its corner must name the rows.
fn label_row_among_words(lines: &[Line], usual: Usual) -> Option<usize> {
    let is_full = |line: &Line| {
        !line.is_comment && line.values >= 3 && 3 * (line.values + line.texts) >= 2 * usual.values
    };
    let full = lines.iter().position(is_full)?;
    let corner = lines[full].cells.iter().find(|cell| !cell.is_empty())?;
    let labels: Vec<f64> = lines[full].kinds.iter().filter_map(|kind| kind.value()).collect();
    let is_heading = !corner.contains(char::is_numeric) && Heading::new(corner).labels_rows();
    (lines[full].texts > 0 && is_heading && is_monotonic(&labels)).then_some(full)
}

fn first_row(lines: &[Line], usual: Usual, separator: Separator) -> usize {
    let Usual { width, values, texts } = usual;
    // A row as full as the data is data even with a typo in it: an error is better than a lost point.
    let starts_data = |line: &Line| {
        let titled = line.values == 1 && values > 1 && line.stem().chars().count() > 2;
        let full = line.values + line.texts == values + texts && line.cells.len() == width && !titled;
        !line.is_comment
            && line.values > 0
            && (line.texts == 0
                || line.values >= values.max(line.texts)
                || (full && (line.values + 1 >= values || line.values >= line.texts.max(2))))
    };
    let is_shaped =
        |line: &Line| !line.is_comment && line.values > 0 && line.texts <= texts && line.cells.len() == width;
    // Whatever stands above a line of words is a title, unless it is about as complete as the data.
    let complete = lines.iter().position(|line| is_shaped(line) && 2 * line.values > values).unwrap_or(0);
    let below_words = lines[..complete].iter().rposition(Line::is_words).map_or(0, |k| k + 1);
    let mut first = (below_words..lines.len()).find(|&k| starts_data(&lines[k])).unwrap_or(complete);
    // A row with a gap in it is data too, if it is named like the next or stands between the headings and the
    // data.
    while let Some(above) = first.checked_sub(1).filter(|&above| {
        let headed = || heading_row(&lines[above.saturating_sub(2)..above], usual, separator).is_some();
        is_shaped(&lines[above]) && (lines[above].stem() == lines[first].stem() || headed())
    }) {
        first = above;
    }
    first
}

/// The first lines that are not blank, each with its number and where it starts.
fn sample_of(head: &str, skip_rows: usize) -> Vec<(usize, usize, &str)> {
    let (mut sample, mut start, mut with_digits, mut digit_bytes) = (Vec::new(), 0, 0, 0);
    for (index, line) in head.split_terminator('\n').enumerate() {
        if index >= skip_rows && !line.trim_matches(' ').is_empty() {
            sample.push((index + 1, start, line));
            if comment(line).is_none() && line.contains(|c: char| c.is_ascii_digit()) {
                (with_digits, digit_bytes) = (with_digits + 1, digit_bytes + line.len());
            }
        }
        start += line.len() + 1;
        if with_digits >= 500 || (with_digits >= 5 && digit_bytes > 40_000) || sample.len() > 20_000 {
            break;
        }
    }
    sample
}

/// The last of the rows `above` the data that names its columns.
fn heading_row(above: &[Line], Usual { width, values, .. }: Usual, separator: Separator) -> Option<usize> {
    above.iter().rposition(|line| {
        let fits = |count: usize| {
            count == width
                || (!line.is_comment
                    && ((count + 1 == width && count > 1)
                        || (count > width && separator != Separator::Spaces)))
        };
        line.texts >= values.clamp(2, 3).min(width - 1).max(1)
            && 2 * (line.texts + line.values) >= values
            && !line.is_units()
            && !line.is_rule()
            && fits(named_cells(line, separator).len())
    })
}

/// Between spaces, a unit in brackets belongs to the word before it.
fn named_cells(line: &Line, separator: Separator) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for cell in &line.cells {
        let is_aside =
            separator == Separator::Spaces && cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
        match cells.last_mut().filter(|_| is_aside) {
            Some(last) => *last = format!("{last} {cell}"),
            None => cells.push(cell.to_string()),
        }
    }
    cells
}

fn headings_of(line: &Line, width: usize, separator: Separator) -> Vec<Heading> {
    let mut headings: Vec<Heading> =
        named_cells(line, separator).iter().map(|cell| Heading::new(cell)).collect();
    if headings.len() + 1 == width {
        // R leaves out the heading of its row names.
        headings.insert(0, Heading::default());
    }
    headings
}
