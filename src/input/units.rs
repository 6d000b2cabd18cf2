//! The units that files state, and the one rule that settles them against the spec's.

use super::Reading;
use crate::error::{Error, Result};
use crate::units::{MICROMETRE, Units};
use std::fmt;

/// Any unit of length. Files know more of them than specs do.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    ticks: f64,
}

const METRE: f64 = 1e6 * MICROMETRE;
const INCH: f64 = 25_400.0 * MICROMETRE;
const SURVEY_FOOT: f64 = 1200e6;
/// Files round a unit's size to eight digits or more. The two feet differ by ten times this.
const SAME_SIZE: f64 = 2e-7;

/// Each unit's size and spellings, its symbol first. The rest are as [`squeezed`] leaves them.
#[rustfmt::skip]
const NAMED: [(f64, &str); 19] = [
    (METRE / 1e3, "mm мм millimetre millimeter milimetro миллиметр миллиметрах миллиметры"),
    (METRE / 1e2, "cm см centimetre centimeter zentimeter centimetro сантиметр сантиметрах сантиметры"),
    (METRE, "m м metre meter metern metro метр метрах метры masl mamsl mahd maod mod msnm mum mngf mnn mnhn"),
    (METRE * 1e3, "km км kilometre kilometer kilometro километр километрах"),
    (INCH, "in inch inches zoll pouce pulgada дюйм дюймы дюймах \" \u{2033}"),
    (12.0 * INCH, "ft foot feet ift intft intlft ftintl internationalfoot internationalfeet footinternational fuss pied pie фут футы футах ' \u{2032}"),
    (36.0 * INCH, "yd yard"),
    (SURVEY_FOOT, "ftUS usft sft ussft usfeet usfoot footus feetus surveyfoot surveyfeet surveyft ussurveyfoot ussurveyfeet ussurveyft ftussurvey"),
    (METRE / 10.0, "dm дм decimetre decimeter dezimeter"),
    (MICROMETRE, "um \u{b5}m \u{3bc}m мкм micron micrometre micrometer"),
    (MICROMETRE / 1e3, "nm nanometre nanometer"),
    (INCH / 1e3, "mil thou"),
    (63_360.0 * INCH, "mi mile"),
    (1852.0 * METRE, "nmi nauticalmile"),
    (72.0 * INCH, "fathom fath"),
    (792.0 * INCH, "chain"),
    (7.92 * INCH, "link"),
    (3.0 * SURVEY_FOOT, "ydUS usyd ussurveyyard"),
    (5280.0 * SURVEY_FOOT, "miUS usmi ussurveymile"),
];
/// The first so many are written without brackets too. The others' names are also ordinary words.
const EVERYDAY: usize = 10;

/// In lower case, with no accents on Latin letters.
pub fn folded(text: &str) -> String {
    let mut plain = String::new();
    for c in text.to_lowercase().chars() {
        match deunicode::deunicode_char(c).filter(|_| ('\u{c0}'..'\u{250}').contains(&c)) {
            Some(latin) => plain.push_str(latin),
            None => plain.push(c),
        }
    }
    plain
}

/// Folded, and without what stands between words.
pub fn squeezed(text: &str) -> String {
    folded(text).replace([' ', '_', '-', '.', ':', '(', ')', '[', ']'], "")
}

impl Unit {
    /// `None` unless the size is a sound one.
    pub fn of_metres(size: f64) -> Option<Self> {
        let known =
            NAMED.iter().map(|own| own.0).find(|ticks| (size * METRE / ticks - 1.0).abs() < SAME_SIZE);
        (1e-12..1e18).contains(&size).then(|| Self { ticks: known.unwrap_or(size * METRE) })
    }

    pub fn named(text: &str) -> Option<Self> {
        Self::among(&NAMED, text)
    }

    /// As [`Unit::named`], for a word that may as well be no unit.
    pub fn everyday(text: &str) -> Option<Self> {
        Self::among(&NAMED[..EVERYDAY], text)
    }

    fn among(units: &[(f64, &str)], text: &str) -> Option<Self> {
        /// In bytes: no name is longer.
        const LONGEST: usize = 40;
        let name = squeezed(Some(text).filter(|text| text.len() < LONGEST)?);
        // `ms` is no plural of `m`.
        let singular = name.strip_suffix('s').filter(|stem| stem.len() > 2);
        let spells = |own: &str| own.eq_ignore_ascii_case(&name) || Some(own) == singular;
        units.iter().find(|own| own.1.split(' ').any(spells)).map(|own| Self { ticks: own.0 })
    }

    /// Whether one is the international foot, and the other the US survey foot.
    pub fn is_other_foot(self, other: Self) -> bool {
        (self.ticks.min(other.ticks), self.ticks.max(other.ticks)) == (12.0 * INCH, SURVEY_FOOT)
    }

    pub fn factor_to(self, other: impl Into<Self>) -> f64 {
        self.ticks / other.into().ticks
    }
}

impl From<Units> for Unit {
    fn from(units: Units) -> Self {
        Self { ticks: units.ticks() }
    }
}

impl Default for Unit {
    fn default() -> Self {
        Units::default().into()
    }
}

/// As the `units` of a file block takes it.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMED.iter().find(|own| own.0 == self.ticks).and_then(|own| own.1.split(' ').next()) {
            Some(symbol) => f.write_str(symbol),
            None => write!(f, "{} m", crate::units::significant(self.ticks / METRE, 12)),
        }
    }
}

/// What a file says of the units of some of its numbers.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Stated {
    #[default]
    Nothing,
    Known(Unit),
    /// A unit that a title names, perhaps of something else.
    Mentioned(Unit),
    /// A unit, which is no length that we know.
    Unknown(String),
    /// A coordinate system, whose units we do not know.
    System(String),
}

impl Stated {
    /// From a field that is meant for a unit's name.
    pub fn by_name(text: &str) -> Self {
        match Unit::named(text) {
            Some(unit) => Self::Known(unit),
            None if matches!(
                &*squeezed(text),
                "" | "none" | "no" | "unknown" | "unspecified" | "unitless"
            ) =>
            {
                Self::Nothing
            }
            None => Self::Unknown(text.trim().into()),
        }
    }

    pub fn known(&self) -> Option<Unit> {
        if let Self::Known(unit) = self { Some(*unit) } else { None }
    }

    pub fn is_firm(&self) -> bool {
        !matches!(self, Self::Nothing | Self::Mentioned(_))
    }

    pub fn or(self, other: Self) -> Self {
        if self == Self::Nothing || (other.is_firm() && !self.is_firm()) { other } else { self }
    }
}

impl From<Option<Unit>> for Stated {
    fn from(unit: Option<Unit>) -> Self {
        unit.map_or(Self::Nothing, Self::Known)
    }
}

/// What a spec says of a file's units. In each pair the first is across, and the second is up.
#[derive(Debug, Clone, Copy, Default)]
pub struct Convention {
    /// `units` and `height_units`.
    pub given: [Option<Unit>; 2],
    /// Of bare numbers, where neither the file nor its block says.
    pub usual: [Unit; 2],
    /// Whether the two have nothing to do with each other, as a wall's deviations and its heights.
    pub apart: bool,
}

impl Convention {
    /// The spec's word goes first, then the file's. One of the two that has neither goes with the other.
    pub fn units(&self, stated: &[Stated; 2]) -> [Unit; 2] {
        let ([across, up], [given_across, given_up]) = (stated.each_ref().map(Stated::known), self.given);
        if self.apart {
            return [
                given_across.or(across).unwrap_or(self.usual[0]),
                given_up.or(up).unwrap_or(self.usual[1]),
            ];
        }
        let plan = given_across.or(across).or(up.filter(|_| given_up.is_none())).unwrap_or(self.usual[0]);
        [plan, given_up.or(up.filter(|_| up != across)).unwrap_or(plan)]
    }

    /// As [`Convention::units`]. A unit that is not known is an error, and one that is not the spec's warns.
    pub fn settle(&self, stated: &[Stated; 2], reading: &mut Reading) -> Result<[Unit; 2]> {
        let units = self.units(stated);
        let is_one = !self.apart && (stated[0] == stated[1] || stated[1] == Stated::Nothing);
        let mut keys = Vec::new();
        for (k, key) in ["units", "height_units"].into_iter().enumerate().take(if is_one { 1 } else { 2 }) {
            // `units` alone confirms heights that are in the same.
            let is_confirmed = !self.apart
                && self.given[0].is_some_and(|own| stated[k].known().is_none_or(|unit| unit == own));
            match &stated[k] {
                _ if self.given[k].is_some() || is_confirmed => {}
                Stated::Unknown(name) => {
                    let remedy = format!("say what the numbers are in: {{file: ..., {key}: ft}}, or a size such as `{key}: 0.2 m`");
                    return Err(Error::data(format!("the file gives `{name}` as its unit, which is no known length"), remedy));
                }
                Stated::Mentioned(unit) if *unit != units[k] => reading.warnings.push(format!(
                    "its text mentions {unit}, and its numbers were taken as {}; say which with {{file: ..., {key}: {unit}}}",
                    units[k]
                )),
                Stated::System(name) => reading.warnings.push(format!(
                    "the units of {name} are not known, and were taken as {0}; confirm with {{file: ..., {key}: {0}}}",
                    units[k]
                )),
                _ if units[k] != self.usual[k] && (k == 0 || self.apart || units[1] != units[0]) => {
                    keys.push((k, format!("{key}: {}", units[k])));
                }
                _ => {}
            }
        }
        if let Some(&(first, _)) = keys.first() {
            let said = match (first, keys.len()) {
                (0, 1) if stated[0] == Stated::Nothing => {
                    format!("{} of its heights, which the plan was taken to share,", units[0])
                }
                (0, 1) => units[0].to_string(),
                (0, _) => format!("{}, with heights in {},", units[0], units[1]),
                _ => format!("{} of its heights", units[1]),
            };
            let keys: Vec<String> = keys.into_iter().map(|key| key.1).collect();
            let caution = if units[first].is_other_foot(self.usual[first]) {
                ", but on a map the two feet move a point, so give the spec and all its files the same one"
            } else {
                ""
            };
            reading.warnings.push(format!(
                "the file says {said} and the spec {}, so it was converted; confirm with {{file: ..., {}}}{caution}",
                self.usual[first],
                keys.join(", ")
            ));
        }
        reading.units = Some(units);
        Ok(units)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settled(given: [&str; 2], stated: [&str; 2]) -> Result<(String, usize)> {
        let (convention, mut reading) =
            (Convention { given: given.map(Unit::named), ..Convention::default() }, Reading::default());
        let [plan, height] = convention.settle(&stated.map(Stated::by_name), &mut reading)?;
        Ok((format!("{plan} {height}"), reading.warnings.len()))
    }

    #[test]
    fn the_spec_goes_before_the_file_and_only_a_conversion_warns() {
        let cases = [
            (["", ""], ["metre", "m"], "m m", 0),
            (["", ""], ["US survey feet", ""], "ftUS ftUS", 1),
            (["", ""], ["m", "ft"], "m ft", 1),
            (["", ""], ["", "ft"], "ft ft", 1),
            (["ft", ""], ["", "ft"], "ft ft", 0),
            (["m", ""], ["", "ft"], "m ft", 1),
            (["", "ft"], ["", "ft"], "m ft", 0),
            (["mm", ""], ["in", "in"], "mm mm", 0),
            (["yd", ""], ["cubit", "cubit"], "yd yd", 0),
        ];
        for (given, stated, units, warnings) in cases {
            assert_eq!(settled(given, stated).unwrap(), (units.into(), warnings), "{given:?} {stated:?}");
        }
        assert!(settled(["", ""], ["m", "cubit"]).unwrap_err().remedy().contains("height_units"));
    }

    #[test]
    fn a_size_finds_its_unit_and_each_spec_unit_its_name() {
        let names =
            [0.3048, 0.304_800_61, 0.304_797_265_4].map(|size| Unit::of_metres(size).unwrap().to_string());
        assert_eq!(names, ["ft", "ftUS", "0.3047972654 m"]);
        assert!(Units::ALL.iter().all(|&units| Unit::named(units.symbol()) == Some(units.into())));
    }
}
