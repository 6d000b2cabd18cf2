//! The first lines of a table, cut into cells and sorted by what they hold.

use super::separator::{Separator, comment};
use crate::input::notes::{self, Note};
use crate::input::number::{self, Cell, Marks};
use crate::input::units::Unit;
use crate::input::words;
use std::borrow::Cow;

pub struct Line<'a> {
    pub number: usize,
    pub start: usize,
    text: &'a str,
    pub cells: Vec<Cow<'a, str>>,
    pub kinds: Vec<Cell>,
    pub is_comment: bool,
    /// Cells with a number or a word for a missing one.
    pub values: usize,
    pub texts: usize,
}

fn is_dashes(cell: &str) -> bool {
    !cell.is_empty() && cell.chars().all(|c| "-=_:+()[]\u{2013}\u{2014}".contains(c))
}

impl<'a> Line<'a> {
    pub fn new((number, start, text): (usize, usize, &'a str), separator: Separator) -> Self {
        let (is_comment, text) = comment(text).map_or((false, text), |said| (true, said));
        let cells = separator.split(text);
        let kinds: Vec<Cell> = cells.iter().map(|cell| number::read(cell, Marks::EITHER)).collect();
        let texts = kinds.iter().filter(|&&kind| kind == Cell::Text).count();
        let values = kinds.iter().filter(|&&kind| kind != Cell::Empty).count() - texts;
        let mut line = Self { number, start, text, cells, kinds, is_comment, values, texts };
        // Among units, a dash is a column without one, not a missing value.
        if line.is_units() || line.is_rule() {
            (line.values, line.texts) = (0, values + texts);
        }
        line
    }

    fn has_numbers(&self) -> bool {
        self.kinds.iter().any(|kind| kind.value().is_some())
    }

    /// Whether it gives the columns' units.
    pub fn is_units(&self) -> bool {
        let worded = || self.cells.iter().filter(|cell| !cell.is_empty() && !is_dashes(cell));
        let units =
            || worded().filter(|cell| Unit::named(cell).is_some() || cell.starts_with(['(', '['])).count();
        !self.has_numbers()
            && self.cells.len() > 1
            && 2 * units() >= worded().count().max(2)
            && !self.is_about_units()
    }

    /// Whether it is a key and its value, such as `Units, mm`.
    fn is_about_units(&self) -> bool {
        let mut filled = self.cells.iter().filter(|cell| !cell.is_empty());
        filled.next().is_some_and(|key| words::UNITS.has_any(&words::of(key))) && filled.count() < 2
    }

    /// Whether it only underlines the headings.
    pub fn is_rule(&self) -> bool {
        self.kinds.contains(&Cell::Text) && self.cells.iter().all(|cell| cell.is_empty() || is_dashes(cell))
    }

    pub fn is_words(&self) -> bool {
        !self.is_comment && self.values == 0 && self.texts > 0
    }

    /// Whether it has a corner, and then numbers that rise or fall as the labels of columns do.
    pub fn labels_columns(&self, next: &Self) -> bool {
        let Some(corner) = next.kinds.iter().position(|&kind| kind != Cell::Empty) else { return false };
        let is_corner = match self.kinds.get(corner) {
            Some(Cell::Text) => self.cells[corner].chars().filter(|c| c.is_alphabetic()).count() > 1,
            kind => kind == Some(&Cell::Empty),
        };
        let labels: Vec<f64> = self.kinds.iter().skip(corner + 1).map_while(|kind| kind.value()).collect();
        is_corner
            && labels.len() == self.values
            && labels.len() + 1 >= next.values
            && crate::input::matrix::is_monotonic(&labels)
    }

    /// The letters of its first cell, which the names of a table's rows tend to share.
    pub fn stem(&self) -> String {
        self.cells[0].chars().filter(|c| c.is_alphabetic()).collect()
    }

    /// Whether the separator has cut the line into numbers, and left none stuck together.
    pub fn is_well_cut(&self, separator: Separator) -> bool {
        let stuck = |(cell, kind): (&Cow<str>, &Cell)| {
            let numeric = cell.chars().all(|c| c.is_ascii_digit() || ".,;|+-\u{2212}eE \t".contains(c));
            let unread = cell.contains([',', ';', '|', ' ', '\t']) && *kind == Cell::Text;
            let spaced_between_commas =
                separator == Separator::Comma && cell.contains(' ') && matches!(cell, Cow::Borrowed(_));
            numeric && (unread || spaced_between_commas)
        };
        !self.is_comment
            && self.cells.len() >= 2
            && self.values >= self.texts.clamp(1, 2)
            && !self.cells.iter().zip(&self.kinds).any(stuck)
    }

    /// What it says of units, in a table of `width` columns. A cell stands over the empty ones after it, as
    /// it did when they were merged.
    pub fn notes(&self, separator: Separator, width: usize) -> Vec<Note> {
        if self.is_units() && self.cells.len().abs_diff(width) <= usize::from(separator != Separator::Spaces)
        {
            let own = |(column, cell): (usize, &Cow<str>)| {
                let units =
                    super::Heading::new(&format!("_ ({})", cell.trim_matches(['(', ')', '[', ']']))).units;
                Note::of_column(units, column).filter(|_| !words::UNITS.has_any(&words::of(cell)))
            };
            return self.cells.iter().enumerate().filter_map(own).collect();
        }
        if self.is_comment
            || separator == Separator::Spaces
            || self.cells.len() < width
            || self.is_about_units()
        {
            return notes::read(self.text, 0..usize::MAX);
        }
        let filled: Vec<usize> = (0..self.cells.len()).filter(|&k| self.kinds[k] != Cell::Empty).collect();
        let over = |(k, &column): (usize, &usize)| match filled.get(k + 1) {
            // A number after it makes it an entry of a title block.
            Some(&next) if self.kinds[next] != Cell::Text => Vec::new(),
            Some(&next)
                if words::UNITS.has_any(&words::of(&self.cells[column]))
                    && Unit::named(&self.cells[next]).is_some() =>
            {
                notes::read(&format!("{}: {}", self.cells[column], self.cells[next]), 0..usize::MAX)
            }
            _ if Unit::named(&self.cells[column]).is_some() && k > 0 => Vec::new(),
            next => notes::read(&self.cells[column], column..next.copied().unwrap_or(usize::MAX)),
        };
        filled.iter().enumerate().flat_map(over).collect()
    }
}
