//! Column headings: the coordinate that each names, and the unit that it carries.

use crate::input::units::{Stated, Unit, squeezed};
use crate::input::words::{self, Words};

/// In bytes. The rest of a longer heading is a sentence, and is not searched.
const LONGEST: usize = 200;
/// Letters. A short word in capitals is the name of a datum, such as AHD.
const LONGEST_ACRONYM: usize = 6;
/// Places in a list of words, by which a name among other words is less sure than any name alone.
const QUALIFIED: usize = 1000;
/// Letters. From this length a coordinate's name counts whatever stands beside it, as `northing` does.
const UNMISTAKABLE: usize = 7;

#[derive(Debug, Clone, Default)]
pub struct Heading {
    /// As written.
    pub label: String,
    /// Squeezed, without its unit or anything in brackets.
    pub name: String,
    pub units: Stated,
    /// Those of the name, and those in brackets.
    words: Vec<String>,
    aside: Vec<String>,
}

impl Heading {
    /// Understands `x (mm)`, `x [mm]`, `x, mm`, `x/mm`, `x_mm`, `x in mm` and `RL (m AHD)`.
    pub fn new(label: &str) -> Self {
        let label = label.trim();
        let text = &label[..label.floor_char_boundary(LONGEST)];
        let (base, brackets) =
            text.split_at(text.find(['(', '[']).filter(|&at| at > 0).unwrap_or(text.len()));
        let (mut own, aside) = (words::of(base), words::of(brackets));
        let mut heading = Self {
            label: label.into(),
            name: squeezed(base),
            units: in_brackets(brackets, &aside),
            aside,
            words: Vec::new(),
        };
        if let Some((run, unit)) = words::unit_among(own.get(1..).unwrap_or_default(), Unit::everyday) {
            own.truncate(run.start + 1);
            own.pop_if(|word| run.start > 0 && words::IN.has(word));
            (heading.name, heading.units) = (own.concat(), Stated::Known(unit));
        }
        Self { words: own, ..heading }
    }

    pub fn is(&self, names: Words) -> bool {
        names.has(&self.name)
    }

    /// Whether one of `names` is among its words.
    pub fn mentions(&self, names: Words) -> bool {
        names.has_any(&self.words) || names.has_any(&self.aside)
    }

    /// Whether the column numbers or names the rows.
    pub fn is_index(&self) -> bool {
        self.name.is_empty() || self.is(words::INDEX)
    }

    /// Whether the column holds the labels of a table of values.
    pub fn labels_rows(&self) -> bool {
        let first = Self::new(self.label.split('\\').next().unwrap_or_default());
        self.is_index()
            || [words::Z, words::RING, words::ANGLE]
                .into_iter()
                .any(|names| first.is(names) && first.name.chars().count() > 1)
            || matches!(&*first.name, "y" | "y/x" | "z" | "waterline" | "wl")
    }

    /// Whether it only counts the columns, as `V1`, `col_2` and `B` do.
    pub fn is_placeholder(&self) -> bool {
        let stem = self.name.trim_end_matches(|c: char| c.is_ascii_digit());
        stem.chars().count() < 2 || stem.len() < self.name.len()
    }

    /// How surely it names this coordinate; the less, the surer.
    fn rank(&self, names: Words) -> Option<usize> {
        // In `X (north)` the word counts: to many surveyors x is north.
        let is_compass = |word: &&String| word.len() > 2 && (words::X.has(word) || words::Y.has(word));
        let is_letter = self.words.first().is_some_and(|word| word.chars().count() == 1);
        if let Some(word) = self
            .words
            .iter()
            .chain(&self.aside)
            .find(is_compass)
            .filter(|_| is_letter && self.words.len() + self.aside.len() > 1)
        {
            let is_alone = self.words.iter().skip(1).all(|own| own == word || words::QUALIFIERS.has(own));
            return names.position(word).filter(|_| is_alone);
        }
        names.position(&self.name).or_else(|| {
            let mut telling = self
                .words
                .iter()
                .filter(|word| !words::QUALIFIERS.has(word) && !word.ends_with(|c: char| c.is_ascii_digit()));
            let only = telling.next().filter(|_| telling.next().is_none());
            let unmistakable =
                || self.words.iter().find(|word| word.len() >= UNMISTAKABLE && is_compass(word));
            let joined = || {
                self.name
                    .strip_prefix("local")
                    .or(self.name.strip_prefix("point"))
                    .or(self.name.strip_prefix("pos"))
            };
            let rank = only
                .map(String::as_str)
                .and_then(|word| names.position(word))
                .or_else(|| names.position(joined()?));
            rank.map(|rank| QUALIFIED + rank)
                .or_else(|| Some(2 * QUALIFIED + names.position(unmistakable()?)?))
        })
    }
}

/// A single word in brackets is a unit, unless it is known to be something else.
fn in_brackets(text: &str, inner: &[String]) -> Stated {
    let bare = text.trim_matches(['(', ')', '[', ']', ' ']);
    let is_rate = bare.contains('/') && !bare.contains(' ');
    let first = text.split([')', ']']).next().and_then(Unit::everyday);
    if let Some(unit) = Unit::named(bare)
        .or(first)
        .or_else(|| Some(words::unit_among(inner, Unit::everyday).filter(|_| !is_rate)?.1))
    {
        return Stated::Known(unit);
    }
    let is_acronym = bare.len() <= LONGEST_ACRONYM && !bare.contains(char::is_lowercase) && bare != "°";
    let is_other = |word: &String| {
        word.contains(|c: char| c.is_ascii_digit())
            || word == "%"
            || [words::QUALIFIERS, words::X, words::Y, words::Z].iter().any(|list| list.has(word))
    };
    match inner {
        [word] if !is_acronym && !is_other(word) => Stated::Unknown(bare.into()),
        _ if is_rate && bare != "x/c" && bare != "y/c" => Stated::Unknown(bare.into()),
        _ => Stated::Nothing,
    }
}

/// The columns whose headings name coordinates, in the order x, y, z.
pub fn coordinate_columns(headings: &[Heading]) -> Option<Vec<usize>> {
    let in_degrees = headings.iter().any(|heading| {
        heading.is(words::LATITUDE) || (heading.is(words::SIZES) && heading.mentions(words::ANGLE))
    });
    let find = |names: Words| {
        let candidates = headings.iter().enumerate().filter(|own| in_degrees || !own.1.is(words::SIZES));
        candidates
            .filter_map(|(column, heading)| Some((heading.rank(names)?, column)))
            .min()
            .map(|found| found.1)
    };
    let fourth = headings.iter().position(|heading| heading.name == "w");
    match (
        find(words::X),
        find(words::Y),
        find(words::Z),
        find(words::RADIUS).or_else(|| find(words::DIAMETER)),
    ) {
        (Some(x), Some(y), Some(z), _) => Some([x, y, z].into_iter().chain(fourth).collect()),
        (Some(x), Some(y), None, _) => Some(vec![x, y]),
        (Some(x), None, Some(z), _) | (None, _, Some(z), Some(x)) => Some(vec![x, z]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn north_east_and_height_are_known_in_five_languages() {
        for line in [
            "Pt;Local Northing;Local Easting;RL",
            "Name;Northing (NAD83);Easting (NAD83);Ground Elevation",
            "Nr.;Hochwert [m];Rechtswert [m];Höhe ü. NN (m)",
            "Nr;X (Hochwert);Y (Rechtswert);Höhe",
            "N°;Nord;Est;Altitude NGF",
            "Punto;Coordenada Norte;Coordenada Este;Elevación",
            "№;Север, м;Восток, м;Отметка, м",
            "FID;POINT_Y;POINT_X;POINT_Z",
            "Target height;Y;X;Ortho height",
            "X error;PosY;PosX;PosZ",
        ] {
            let headings: Vec<Heading> = line.split(';').map(Heading::new).collect();
            assert_eq!(coordinate_columns(&headings), Some(vec![2, 1, 3]), "{line}");
        }
    }

    #[test]
    fn a_unit_is_told_from_a_datum() {
        let unit = |label: &str| match Heading::new(label).units {
            Stated::Known(unit) => unit.to_string(),
            Stated::Nothing => "-".into(),
            _ => "?".into(),
        };
        let labels = [
            "E (ft US)",
            "z_mm",
            "Height in feet",
            "RL (m AHD)",
            "x [in]",
            "Z (NAVD88)",
            "X (local)",
            "x (cubits)",
            "v (m/s)",
        ];
        assert_eq!(labels.map(unit), ["ftUS", "mm", "ft", "m", "in", "-", "-", "?", "?"]);
    }
}
