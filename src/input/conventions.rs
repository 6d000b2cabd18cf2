//! What the words round a table say of how it was measured, besides its units of length.

use super::number::{self, Cell, Marks};
use super::words::{self, Words};

/// In bytes. A longer line is data.
const LONGEST: usize = 500;

const GON: Words = Words("gon gons gradians neugrad");
const CLOCKWISE: Words = Words("clockwise uhrzeigersinn часовой");
/// Unless they follow a word for sense or station, these are initials or a timetable.
const MAYBE_CLOCKWISE: Words = Words("cw horaire horario");
const SENSE: Words = Words("sens sentido numbered");
const AGAINST: Words = Words("counter anti gegen entgegen contrario inverse против");
const POSITIVE: Words =
    Words("+ positive positiv positif positifs positivo positivos plus плюс положительные");
const NEGATIVE: Words =
    Words("- negative negativ negatif negatifs negativo negativos minus минус отрицательные");
const INWARD: Words = Words("inward inwards innen interieur interior adentro внутрь");
const OUTWARD: Words = Words("out outward outwards aussen exterieur exterior afuera наружу");
const SPACING: Words = Words("spaced spacing interval apart");
const STATION_SPACING: Words = Words("spantabstand шпация");
/// Systems whose x is north.
const X_IS_NORTH: Words = Words("мск гск ск msk");

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Conventions {
    /// The size of its angles in degrees, if they are not in degrees.
    pub angle_unit: Option<f64>,
    pub is_clockwise: bool,
    /// Whether a positive deviation is inward.
    pub is_inward: bool,
    /// Between whole stations, in millimetres.
    pub station_spacing: Option<f64>,
    pub has_x_north: bool,
    pub speaks_of_stations: bool,
}

impl Conventions {
    /// Takes in one more line. What was said first stands.
    pub fn hear(&mut self, line: &str) {
        if line.len() > LONGEST {
            return;
        }
        let all = words::of(line);
        self.angle_unit = self.angle_unit.or_else(|| angle_unit(line));
        let is_meant = MAYBE_CLOCKWISE.has_any(&all) && (SENSE.has_any(&all) || words::ANGLE.has_any(&all));
        self.is_clockwise |= (is_meant || CLOCKWISE.has_any(&all)) && !AGAINST.has_any(&all);
        self.is_inward |= line.split([',', ';', '/', '(', ')', '\t']).any(is_inward);
        self.speaks_of_stations |= all.iter().any(|word| word == "stations" || word == "spanten");
        self.has_x_north |= X_IS_NORTH.has_any(&all);
        if (words::STATION.has_any(&all) && SPACING.has_any(&all)) || STATION_SPACING.has_any(&all) {
            self.station_spacing = self.station_spacing.or_else(|| spacing_in(line));
        }
    }
}

/// The size in degrees of a unit of angle that `text` names, other than the degree.
pub fn angle_unit(text: &str) -> Option<f64> {
    let text = text.to_lowercase();
    let is_bracketed = |name: &str| text.split(['(', ')', '[', ']']).skip(1).any(|part| part == name);
    let plain = || text.split(|c: char| !c.is_alphabetic());
    match () {
        () if plain().any(|word| GON.has(word)) || is_bracketed("gr") || is_bracketed("grades") => Some(0.9),
        () if plain().any(|word| word.starts_with("radian")) || is_bracketed("rad") => {
            Some(1f64.to_degrees())
        }
        () => None,
    }
}

fn is_inward(clause: &str) -> bool {
    let mut all = words::of(clause);
    all.extend(clause.contains('+').then(|| "+".into()));
    // Elsewhere than at the start, a dash is no sign.
    all.extend(clause.trim_start_matches([' ', '"']).starts_with('-').then(|| "-".into()));
    let is_in = INWARD.has_any(&all) || clause.replace([' ', '='], "").trim_end_matches('"').ends_with("+in");
    let [plus, minus, out] = [POSITIVE, NEGATIVE, OUTWARD].map(|own| own.has_any(&all));
    matches!([plus, minus, is_in, out], [true, false, true, false] | [false, true, false, true])
}

/// The first length after the word for spacing, or else the one before `apart`.
fn spacing_in(line: &str) -> Option<f64> {
    let parts: Vec<&str> =
        line.split([' ', ':', '=', ';', '\t', '(', ')']).filter(|own| !own.is_empty()).collect();
    let is_key = |part: &&str| [SPACING, STATION_SPACING].iter().any(|own| own.has_any(&words::of(part)));
    let key = parts.iter().position(is_key)?;
    let length = |run: &[&str]| match number::read(run.join(" ").trim_matches([',', '.']), Marks::EITHER) {
        Cell::Length(value) => Some(value),
        _ => None,
    };
    let (before, after) = parts.split_at(key);
    // The longest run that is a length: `2 ft 6 in`, not `2 ft`.
    let from = |start: usize| {
        (start + 1..=after.len().min(start + 5)).rev().find_map(|end| length(&after[start..end]))
    };
    let is_last = words::of(parts[key]).first().is_some_and(|word| word == "apart");
    if is_last {
        (0..key).find_map(|start| length(&before[start..]))
    } else {
        (1..after.len()).find_map(from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heard(line: &str) -> Conventions {
        let mut all = Conventions::default();
        all.hear(line);
        all
    }

    #[test]
    fn only_the_unusual_sense_and_sign_are_heard() {
        for line in
            ["positive = inward", "mm (+ in / - out)", "- nach außen, + nach innen", "Outward is negative"]
        {
            assert!(heard(line).is_inward, "{line}");
        }
        assert!(heard("Stations run clockwise from north").is_clockwise);
        for line in [
            "(+ out / - in)",
            "- inward, + outward",
            "+/- in mm",
            "counter-clockwise",
            "gegen den Uhrzeigersinn",
        ] {
            assert_eq!(heard(line), Conventions::default(), "{line}");
        }
    }

    #[test]
    fn a_spacing_needs_its_unit() {
        for (line, spacing) in [
            ("20 ft launch, stations spaced 2'-0\"", Some(609.6)),
            ("Station spacing: 0.5 m", Some(500.0)),
            ("A 5 m boat with stations 500 mm apart", Some(500.0)),
            ("Station spacing 2", None),
        ] {
            assert_eq!(heard(line).station_spacing.map(|own| (own * 10.0).round() / 10.0), spacing, "{line}");
        }
    }
}
