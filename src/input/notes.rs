//! Units that a file states in prose: in a title, a comment, a footer, or a heading over several columns.

use super::system::System;
use super::table::Heading;
use super::units::{Stated, Unit};
use super::words;
use std::ops::Range;

/// In bytes. A longer text is no note on units.
const LONGEST: usize = 300;

/// Which numbers a note speaks of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Subject {
    Heights,
    Everything,
    /// The table's own values, whatever they are.
    Values,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Note {
    pub units: Stated,
    pub subject: Subject,
    /// Those that it stands over.
    pub columns: Range<usize>,
}

impl Note {
    pub fn of_column(units: Stated, column: usize) -> Option<Self> {
        (units != Stated::Nothing).then_some(Self {
            units,
            subject: Subject::Values,
            columns: column..column + 1,
        })
    }
}

/// A note for each clause of `text` that gives a unit, as in `x and y in feet, heights in m`.
pub fn read(text: &str, columns: Range<usize>) -> Vec<Note> {
    if text.len() >= LONGEST {
        return Vec::new();
    }
    let without_asides = || text.split(['(', ')', '[', ']']).step_by(2).collect::<String>();
    let mut notes = by_clause(text, &columns, stated_in);
    if notes.is_empty() {
        notes = by_clause(&without_asides(), &columns, stated_in);
    }
    notes.extend(of_system(text, &columns));
    if notes.is_empty() { by_clause(text, &columns, mentioned_in) } else { notes }
}

fn by_clause(text: &str, columns: &Range<usize>, find: fn(&str, &[String]) -> Option<Stated>) -> Vec<Note> {
    let mut clauses: Vec<String> = Vec::new();
    for piece in with_clauses_ended(text).split([',', ';', '\t']).filter(|piece| !piece.trim().is_empty()) {
        let carries_on =
            Unit::named(piece).is_some() || piece.trim().starts_with(|c: char| c.is_ascii_digit());
        match clauses.last_mut().filter(|_| carries_on) {
            Some(clause) => *clause = format!("{clause}:{piece}"),
            None => clauses.push(piece.into()),
        }
    }
    let note = |clause: &String| {
        let all = words::of(clause);
        let subject = match () {
            () if words::Z.has_any(&all) && !words::X.has_any(&all) && !words::DEVIATION.has_any(&all) => {
                Subject::Heights
            }
            () if words::DEVIATION.has_any(&all) => Subject::Values,
            () if words::ALL.has_any(&all) || words::UNITS.has_any(&all) => Subject::Everything,
            () => Subject::Values,
        };
        let units = find(clause, &all).filter(|_| !words::PARTICULARS.has_any(&all))?;
        Some(Note { units, subject, columns: columns.clone() })
    };
    clauses.iter().filter_map(note).collect()
}

/// A unit in brackets ends its clause if more words follow, as in `Deviation (in) at elevation (ft)`.
fn with_clauses_ended(text: &str) -> String {
    let mut ended = String::new();
    for piece in text.split_inclusive([')', ']']) {
        let last = ended.rsplit_once(['(', '[']).and_then(|own| Unit::named(own.1));
        if last.is_some() && piece.trim_start_matches([' ', '+', '/', '\\']).starts_with(char::is_alphabetic)
        {
            ended.push(';');
        }
        ended += piece;
    }
    ended
}

/// What an EPSG code in `text` says, as `EPSG:2263` and `EPSG 26916+6360` do.
fn of_system(text: &str, columns: &Range<usize>) -> Vec<Note> {
    let upper = text.to_uppercase();
    let after = upper.split_once("EPSG").map_or("", |own| own.1).trim_start_matches([':', ' ', '=', ',']);
    let codes = after.split(|c: char| !c.is_ascii_digit() && c != '+').next().unwrap_or_default();
    let system =
        Some(codes).filter(|codes| !codes.is_empty()).map(|codes| System::of_text(&format!("EPSG:{codes}")));
    let units = system.filter(|own| own.in_degrees != Some(true)).unwrap_or_default().units;
    let stated =
        units.into_iter().zip([Subject::Values, Subject::Heights]).filter(|own| own.0 != Stated::Nothing);
    stated.map(|(units, subject)| Note { units, subject, columns: columns.clone() }).collect()
}

/// Whether a column is for units, or for the name of a coordinate system.
pub fn has_entries(heading: &Heading) -> bool {
    (heading.mentions(words::UNITS) || heading.mentions(words::SYSTEM) || heading.is(words::SYSTEM))
        && !heading.mentions(words::PARTICULARS)
}

/// What a cell of such a column says. A unit that is no length is something else's, as a rock's is.
pub fn of_entry(heading: &Heading, text: &str) -> Vec<Note> {
    let lead = if heading.mentions(words::UNITS) { format!("{}: ", heading.label) } else { String::new() };
    let mut notes = read(&(lead + text), 0..usize::MAX);
    notes.retain(|note| !matches!(note.units, Stated::Unknown(_)));
    notes
}

/// A unit beside a number belongs to that number. Any other must be set off as a unit.
fn stated_in(clause: &str, all: &[String]) -> Option<Stated> {
    let is_number = |word: &String| word.starts_with(|c: char| c.is_ascii_digit());
    let Some((run, unit)) = words::unit_among(all, Unit::everyday) else {
        let (key, name) = clause.split_once([':', '='])?;
        let is_for_units = words::of(key).last().is_some_and(|word| words::UNITS.has(word));
        let is_a_word =
            name.trim().chars().all(char::is_alphabetic) && name.trim().chars().any(char::is_lowercase);
        return Some(Stated::by_name(name)).filter(|stated| {
            is_for_units
                && is_a_word
                && *stated != Stated::Nothing
                && !matches!(name.trim(), "metric" | "Metric")
        });
    };
    let before = run.start.checked_sub(1).map(|k| &all[k]);
    let set_off = |part: &str| words::of(part).get(..run.len()) == Some(&all[run.clone()]);
    let is_marked = clause.split(['(', '[', ':', '=']).skip(1).any(set_off);
    let is_led_up_to = before.is_none_or(|word| words::IN.has(word) || words::UNITS.has(word));
    let ends_a_title = run.end == all.len()
        && words::DEVIATION.has_any(all)
        && !before.is_some_and(is_number)
        && all[run.start] != "in";
    let is_alone_or_led = ends_a_title || (is_led_up_to && (before.is_some() || run.end == all.len()));
    ((is_marked || is_alone_or_led) && !all.get(run.end).is_some_and(is_number))
        .then_some(Stated::Known(unit))
}

/// A unit that has no number, wherever it stands. `m`, `in`, `foot` and `yard` are too often other words.
fn mentioned_in(_: &str, all: &[String]) -> Option<Stated> {
    let is_plain = |word: &str| {
        word.ends_with('s') || matches!(word, "mm" | "cm" | "ft" | "feet" | "inch" | "zoll" | "мм" | "см")
    };
    let is_bare = |k: usize| {
        let beside = [k.checked_sub(1), Some(k + 1)].into_iter().filter_map(|own| all.get(own?));
        !beside.into_iter().any(|word| word.starts_with(char::is_numeric))
    };
    (0..all.len())
        .filter(|&k| is_plain(&all[k]) && is_bare(k))
        .find_map(|k| Unit::everyday(&all[k]))
        .map(Stated::Mentioned)
}

/// What `notes`, the nearest first, say of the numbers in a column.
pub fn stated_for(notes: &[Note], column: usize, is_height: bool) -> Stated {
    let among = |is_firm: bool| {
        let over =
            || notes.iter().filter(|note| note.columns.contains(&column) && note.units.is_firm() == is_firm);
        let own = over().find(|note| note.columns.len() == 1);
        let of_heights = || over().find(|note| is_height && note.subject == Subject::Heights);
        own.or_else(of_heights).or_else(|| over().find(|note| note.subject != Subject::Heights))
    };
    among(true).or_else(|| among(false)).map_or(Stated::Nothing, |note| note.units.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn said(text: &str) -> String {
        let notes = read(text, 0..9);
        [false, true]
            .map(|is_height| {
                stated_for(&notes, 0, is_height).known().map_or("-".into(), |unit| unit.to_string())
            })
            .join(" ")
    }

    #[test]
    fn a_unit_is_taken_only_where_it_is_said_of_the_table() {
        let cases = [
            ("All dimensions in mm", "mm mm"),
            ("Units: US survey feet", "ftUS ftUS"),
            ("Units,in", "in in"),
            ("Tank 12, deviations [mm]", "mm mm"),
            ("x and y in feet, elevations in metres", "ft m"),
            ("Отметки, м", "- m"),
            ("Alle Maße in cm", "cm cm"),
            ("Surveyed in May by M. Roy", "- -"),
            ("Plate 8 mm", "- -"),
            ("Height (ft): 40", "- -"),
            ("Height (ft),40", "- -"),
            ("Tolerance in mm", "- -"),
            ("Radial deviation (in) at elevation", "in in"),
            ("Deviation [in.] by height (ft)", "in ft"),
            ("NAD83 / Illinois West (ftUS) + NAVD88 height (m)", "ftUS m"),
            ("CRS: EPSG:2263", "ftUS ftUS"),
            ("EPSG 26916+6360", "m ftUS"),
            ("EPSG:4326", "- -"),
            ("Radial deviation from nominal, inches (+ out / - in)", "in in"),
        ];
        cases.into_iter().for_each(|(text, units)| assert_eq!(said(text), units, "{text}"));
        assert_eq!(
            read("Read to the nearest mm by tape", 0..1)[0].units,
            Stated::Mentioned(Unit::named("mm").unwrap())
        );
        assert_eq!(["Foot Lane, M. Roy", "A 60 ft tank"].map(|text| read(text, 0..1)), [[], []]);
        assert_eq!(read("Units: cubits", 0..1)[0].units, Stated::Unknown("cubits".into()));
    }
}
