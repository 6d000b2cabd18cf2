//! Numbers as they are written in different countries and programs.

use super::decimal::leading;
use super::length;
use crate::units::Units;

/// What one cell of a table holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cell {
    Number(f64),
    /// Typed with its own unit; in millimetres.
    Length(f64),
    Empty,
    /// `NaN`, `NA` and the like.
    Missing,
    Text,
}

impl Cell {
    pub fn value(self) -> Option<f64> {
        if let Self::Number(value) | Self::Length(value) = self { Some(value) } else { None }
    }
}

/// What `1,234` and `1.234` mean in a file. Every other spelling speaks for itself.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Marks {
    pub comma: Option<Meaning>,
    pub point: Option<Meaning>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Meaning {
    Decimal,
    Thousands,
}

impl Marks {
    pub const POINT: Self = Self { comma: Some(Meaning::Thousands), point: Some(Meaning::Decimal) };
    pub const COMMA: Self = Self { comma: Some(Meaning::Decimal), point: Some(Meaning::Thousands) };
    /// For formats that never group digits.
    pub const EITHER: Self = Self { comma: Some(Meaning::Decimal), point: Some(Meaning::Decimal) };

    /// What the plain spellings among `cells` show. `comma_expected` breaks a tie, as semicolons between
    /// cells do. A mark that the file leaves in doubt has no meaning.
    pub fn infer<'a>(cells: impl Iterator<Item = &'a str>, comma_expected: bool) -> Self {
        let (mut plain_comma, mut plain_point, mut any_point) = (false, false, false);
        for cell in cells.filter(|cell| read(cell, Self::EITHER).value().is_some()) {
            let cell = cell.trim_end_matches(|c: char| !c.is_ascii_digit());
            match (cell.rfind(','), cell.rfind('.')) {
                (Some(comma), Some(point)) => return if comma > point { Self::COMMA } else { Self::POINT },
                (Some(_), None) => plain_comma |= !is_grouped(cell, ','),
                (None, Some(_)) => (plain_point, any_point) = (plain_point || !is_grouped(cell, '.'), true),
                (None, None) => {}
            }
        }
        let comma = !plain_point && (plain_comma || (comma_expected && !any_point));
        Self {
            comma: comma.then_some(Meaning::Decimal),
            point: (plain_point || !plain_comma).then_some(Meaning::Decimal),
        }
    }
}

const MINUS_SIGNS: [char; 5] = ['-', '\u{2212}', '\u{2013}', '\u{2012}', '\u{2011}'];

/// Whether `text` could be a whole number with `mark` between its thousands.
pub fn is_grouped(text: &str, mark: char) -> bool {
    let mut groups = text.trim_start_matches(MINUS_SIGNS).trim_start_matches('+').split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = groups
        .next()
        .is_some_and(|lead| (1..=3).contains(&lead.len()) && digits(lead) && !lead.starts_with('0'));
    leads && text.contains(mark) && groups.all(|group| group.len() == 3 && digits(group))
}

/// A finite number with a decimal point and any minus sign.
pub fn plain(text: &str) -> Option<f64> {
    let parse = |text: &str| fast_float2::parse::<f64, _>(text).ok().filter(|value| value.is_finite());
    parse(text).or_else(|| parse(&text.replace(MINUS_SIGNS, "-")))
}

pub fn read(text: &str, marks: Marks) -> Cell {
    // Grids mark a missing height with an infinity too, which old Windows programs print with a `#`.
    const MISSING: [&str; 24] = [
        "nan",
        "-nan",
        "na",
        "n/a",
        "#n/a",
        "#н/д",
        "#nv",
        "null",
        "none",
        "nodata",
        "-",
        "--",
        "\u{2013}",
        "\u{2014}",
        "inf",
        "-inf",
        "+inf",
        "infinity",
        "-infinity",
        "1.#inf",
        "-1.#inf",
        "1.#qnan",
        "-1.#ind",
        "-nan(ind)",
    ];
    let text = text.trim();
    if text.is_empty() {
        Cell::Empty
    } else if let Some(value) = number(text, marks) {
        Cell::Number(value)
    } else if text.len() < 10 && MISSING.contains(&text.to_lowercase().as_str()) {
        Cell::Missing
    } else if text.strip_prefix('±').and_then(|text| number(text.trim_start(), marks)) == Some(0.0) {
        // Builders write their datum so.
        Cell::Number(0.0)
    } else if let Some(angle) = text.strip_suffix('°').and_then(|text| number(text.trim_end(), marks)) {
        Cell::Number(angle)
    } else {
        match length::typed(text, &|part| number(part, marks)) {
            Some((value, Some(unit))) => Cell::Length(value * unit.factor_to(Units::Millimetres)),
            Some((value, None)) => Cell::Number(value),
            None => Cell::Text,
        }
    }
}

fn number(text: &str, marks: Marks) -> Option<f64> {
    if !text.ends_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    if let Some((value, _)) = leading(text.as_bytes())
        .filter(|found| found.1 == text.len() && marks.point == Some(Meaning::Decimal))
    {
        return Some(value);
    }
    for (mark, meaning) in [(',', marks.comma), ('.', marks.point)] {
        if is_grouped(text, mark) {
            let decimal = text.matches(mark).count() == 1 && meaning? == Meaning::Decimal;
            return plain(&text.replace(mark, if decimal { "." } else { "" }));
        }
    }
    plain(text).or_else(|| {
        let (whole, fraction) = text.rsplit_once([',', '.']).unwrap_or((text, ""));
        let grouping = [',', '.', ' ', '\'', '\u{2019}'].into_iter().find(|&mark| is_grouped(whole, mark));
        let whole = grouping.map_or(whole.into(), |mark| whole.replace(mark, ""));
        // Fortran writes its exponents with a D.
        plain(&format!("{whole}.{}", fraction.replace(['D', 'd'], "e")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_decide_only_what_a_number_leaves_open() {
        let both = |text: &str| [Marks::POINT, Marks::COMMA].map(|marks| read(text, marks));
        assert_eq!(both("1,234"), [Cell::Number(1234.0), Cell::Number(1.234)]);
        assert_eq!(both("\u{2212}2.5e1"), [Cell::Number(-25.0); 2]);
    }
}
