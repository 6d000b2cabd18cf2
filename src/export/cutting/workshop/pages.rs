//! Text, tables and figures that flow down numbered pages. Lengths are mm on the paper.

use crate::error::printable;
use crate::export::drawing::{Anchor, Colour, Drawing, Label, Mark, Style};
use crate::export::pdf::text_width;
use crate::geometry::bounds::Bounds;
use crate::geometry::{Vec2, largest};

const MARGIN: f64 = 12.0;
/// What the heading of a page takes, and its footer.
const HEAD: f64 = 11.0;
const FOOT: f64 = 3.0;
const TEXT: f64 = 3.1;
/// Of that, for a long table of figures.
const SMALL: f64 = 0.78;
const LINE: f64 = 4.4;
/// To each side of a cell's text, and between tables that stand side by side.
const PADDING: f64 = 1.6;
const GUTTER: f64 = 5.0;
/// A cell with more is cut short, so that a row fits on any page.
const MOST_LINES: usize = 20;
/// A table is set in several blocks side by side only where each gets so many rows.
const LEAST_ROWS: usize = 4;
const RULE: Style = Style::line(Colour::GREY, 0.1);

pub struct Pages {
    title: String,
    footer: String,
    size: Vec2,
    /// Each with the name of its section.
    pages: Vec<(String, Vec<Mark>)>,
    /// Of the top of what comes next.
    y: f64,
    /// Of the table that is being set.
    scale: f64,
}

/// The lines of each cell.
type Row = Vec<Vec<String>>;

/// Broken between words, and within one that is too long for any line.
fn wrapped(text: &str, width: f64) -> Vec<String> {
    let (fits, mut lines) = (|line: &str| text_width(line) * TEXT <= width + 1e-6, vec![String::new()]);
    for word in printable(text).split(' ') {
        let last = lines.len() - 1;
        let joined = format!("{} {word}", lines[last]);
        if !lines[last].is_empty() && fits(&joined) {
            lines[last] = joined;
            continue;
        }
        lines.extend((!lines[last].is_empty()).then(String::new));
        for letter in word.chars() {
            match lines.last_mut() {
                Some(line) if line.is_empty() || fits(&format!("{line}{letter}")) => line.push(letter),
                _ => lines.push(letter.into()),
            }
        }
    }
    lines
}

impl Pages {
    pub fn new(title: String, footer: String, size: Vec2) -> Self {
        Self { title, footer, size, pages: Vec::new(), y: 0.0, scale: 1.0 }
    }

    pub fn width(&self) -> f64 {
        self.size.x - 2.0 * MARGIN
    }

    /// The height that is left on this page.
    pub fn room(&self) -> f64 {
        self.y - MARGIN - FOOT
    }

    /// Starts on a new page.
    pub fn section(&mut self, name: impl Into<String>) {
        self.pages.push((name.into(), Vec::new()));
        self.y = self.size.y - MARGIN - HEAD;
    }

    /// Turns the page unless there is so much room.
    pub fn need(&mut self, height: f64) {
        if let Some((name, _)) = self.pages.last().filter(|_| self.room() < height) {
            self.section(name.clone());
        }
    }

    pub fn draw(&mut self, marks: impl IntoIterator<Item = Mark>) {
        if let Some(page) = self.pages.last_mut() {
            page.1.extend(marks);
        }
    }

    /// Sets aside the whole width, to draw in.
    pub fn figure(&mut self, height: f64) -> Bounds {
        self.need(height);
        self.y -= height;
        Bounds::of_plan([Vec2::new(MARGIN, self.y), Vec2::new(self.size.x - MARGIN, self.y + height)])
    }

    /// It stays with the first lines under it.
    pub fn heading(&mut self, text: &str) {
        self.need(7.0 * LINE);
        let at = self.figure(1.9 * LINE).min.xy() + Vec2::y() * 1.8;
        self.draw([Mark::Text(Label {
            colour: Colour::BLUE,
            ..Label::new(text, at, 1.25 * TEXT, Anchor::Start)
        })]);
    }

    pub fn paragraph(&mut self, text: &str) {
        for line in wrapped(text, self.width()) {
            let at = self.figure(LINE).min.xy() + Vec2::y();
            self.draw([Mark::text(line, at, TEXT, Anchor::Start)]);
        }
        self.y -= 0.8;
    }

    fn height(&self, row: &Row) -> f64 {
        self.scale * (LINE * row.iter().map(Vec::len).max().unwrap_or(1) as f64 + 0.4)
    }

    pub fn small_table(&mut self, headings: &[&str], rows: &[Vec<String>]) {
        self.scale = SMALL;
        self.table(headings, rows);
        self.scale = 1.0;
    }

    /// Each column as wide as its text, but for the widest if they are too many for the page.
    fn widths(&self, headings: &[&str], rows: &[Vec<String>]) -> Vec<f64> {
        let texts =
            |column: usize| rows.iter().map(move |row| row[column].as_str()).chain([headings[column]]);
        let natural = (0..headings.len())
            .map(|column| self.scale * (largest(texts(column).map(text_width)) * TEXT + 2.0 * PADDING));
        let (natural, mut most): (Vec<f64>, _) = (natural.collect(), self.width());
        while natural.iter().map(|own| own.min(most)).sum::<f64>() > self.width() {
            most *= 0.97;
        }
        natural.into_iter().map(|own| own.min(most)).collect()
    }

    /// A narrow one is set in several blocks side by side. Its headings are repeated on each.
    pub fn table(&mut self, headings: &[&str], rows: &[Vec<String>]) {
        let widths = self.widths(headings, rows);
        let set = |cells: &mut dyn Iterator<Item = &str>| -> Row {
            let mut row: Row = cells
                .zip(&widths)
                .map(|(text, width)| wrapped(text, width / self.scale - 2.0 * PADDING))
                .collect();
            row.iter_mut()
                .filter(|cell| cell.len() > MOST_LINES)
                .for_each(|cell| drop(cell.splice(MOST_LINES.., ["...".into()])));
            row
        };
        let (head, pitch) =
            (set(&mut headings.iter().copied()), widths.iter().sum::<f64>() + self.scale * GUTTER);
        let rows: Vec<Row> = rows.iter().map(|row| set(&mut row.iter().map(String::as_str))).collect();
        let (blocks, mut left) = ((((self.width() + GUTTER) / pitch) as usize).max(1), &rows[..]);
        while let Some(first) = left.first() {
            self.need(self.height(&head) + self.height(first));
            let (top, even, mut bottom) = (self.y, left.len().div_ceil(blocks).max(LEAST_ROWS), self.y);
            for x in (0..blocks).map(|block| MARGIN + block as f64 * pitch) {
                self.y = top;
                let ends = left.iter().scan(self.height(&head), |sum, row| {
                    Some(*sum + self.height(row)).inspect(|own| *sum = *own)
                });
                let (own, rest) =
                    left.split_at(ends.take(even).take_while(|end| *end <= self.room() + 1e-6).count());
                own.first().into_iter().for_each(|_| self.row(&head, x, &widths, Some(Colour::CLOTH)));
                own.iter().for_each(|row| self.row(row, x, &widths, None));
                (left, bottom) = (rest, bottom.min(self.y));
            }
            self.y = bottom - 2.0;
        }
    }

    fn row(&mut self, row: &Row, mut x: f64, widths: &[f64], fill: Option<Colour>) {
        let (top, scale) = (self.y, self.scale);
        self.y -= self.height(row);
        for (lines, width) in row.iter().zip(widths) {
            let line = |(k, text): (usize, &String)| {
                Mark::text(
                    text,
                    Vec2::new(x, top) + Vec2::new(PADDING, 0.9 - LINE * (k + 1) as f64) * scale,
                    TEXT * scale,
                    Anchor::Start,
                )
            };
            self.draw([Mark::rectangle(
                Vec2::new(x, self.y),
                Vec2::new(x + width, top),
                Style { fill, ..RULE },
            )]);
            self.draw(lines.iter().enumerate().filter(|own| !own.1.is_empty()).map(line));
            x += width;
        }
    }

    pub fn finish(self) -> Vec<Drawing> {
        let (count, size) = (self.pages.len(), self.size);
        let (top, right) = (size.y - MARGIN, size.x - MARGIN);
        let title = wrapped(&self.title, self.width() / 2.5).remove(0);
        let page = |((section, mut marks), number): ((String, Vec<Mark>), usize)| {
            marks.extend([
                Mark::text(section, Vec2::new(MARGIN, top - 5.0), 5.5, Anchor::Start),
                Mark::text(&title, Vec2::new(right, top - 5.0), 1.25 * TEXT, Anchor::End),
                Mark::path(
                    [MARGIN, right].map(|x| Vec2::new(x, top - 7.5)),
                    false,
                    Style::line(Colour::INK, 0.3),
                ),
                Mark::text(&self.footer, Vec2::new(MARGIN, MARGIN - 2.0), 2.6, Anchor::Start),
                Mark::text(
                    format!("Page {number} of {count}"),
                    Vec2::new(right, MARGIN - 2.0),
                    2.6,
                    Anchor::End,
                ),
            ]);
            Drawing { title: self.title.clone(), size, marks }
        };
        self.pages.into_iter().zip(1..).map(page).collect()
    }
}
