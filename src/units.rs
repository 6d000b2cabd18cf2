//! Units of length, and numbers written for people.

use crate::error::{Error, Result};
use std::fmt;
use std::str::FromStr;

/// A unit of length.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Units {
    /// `mm`
    Millimetres,
    /// `cm`
    Centimetres,
    /// `m`
    #[default]
    Metres,
    /// `in`
    Inches,
    /// `ft`
    Feet,
    /// `yd`
    Yards,
    /// `km`
    Kilometres,
    /// `ftUS`: the US survey foot of 1200/3937 m.
    SurveyFeet,
}

/// A micrometre is so many ticks. Every usual unit is a whole number of them, so that the ratio of two is
/// correctly rounded.
pub(crate) const MICROMETRE: f64 = 3937.0;

/// In Pa.
pub(crate) const PSI: f64 = 6_894.757_293_168;

impl Units {
    pub(crate) const ALL: [Self; 8] = [
        Self::Millimetres,
        Self::Centimetres,
        Self::Metres,
        Self::Inches,
        Self::Feet,
        Self::Yards,
        Self::Kilometres,
        Self::SurveyFeet,
    ];

    /// The name that specs and reports use.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Millimetres => "mm",
            Self::Centimetres => "cm",
            Self::Metres => "m",
            Self::Inches => "in",
            Self::Feet => "ft",
            Self::Yards => "yd",
            Self::Kilometres => "km",
            Self::SurveyFeet => "ftUS",
        }
    }

    pub(crate) fn ticks(self) -> f64 {
        match self {
            Self::Millimetres => 1e3 * MICROMETRE,
            Self::Centimetres => 1e4 * MICROMETRE,
            Self::Metres => 1e6 * MICROMETRE,
            Self::Inches => 25_400.0 * MICROMETRE,
            Self::Feet => 304_800.0 * MICROMETRE,
            Self::Yards => 914_400.0 * MICROMETRE,
            Self::Kilometres => 1e9 * MICROMETRE,
            Self::SurveyFeet => 1200e6,
        }
    }

    pub(crate) fn is_imperial(self) -> bool {
        matches!(self, Self::Inches | Self::Feet | Self::Yards | Self::SurveyFeet)
    }

    /// How many of `other` make one of `self`.
    pub fn factor_to(self, other: Self) -> f64 {
        self.ticks() / other.ticks()
    }

    /// `millimetres` expressed in these units.
    pub(crate) fn of_mm(self, millimetres: f64) -> f64 {
        millimetres * Self::Millimetres.factor_to(self)
    }

    /// A force on each of these units of length, in N/m.
    pub(crate) fn per_metre(self, force: f64) -> f64 {
        force * Self::Metres.factor_to(self)
    }

    /// The unit in which deviations are spoken of, and the factor to it.
    pub(crate) fn fine(self) -> (Self, f64) {
        let fine = if self.is_imperial() { Self::Inches } else { Self::Millimetres };
        (fine, self.factor_to(fine))
    }

    /// A deviation in these units, as an inspector writes it: `9.2 mm`.
    pub(crate) fn show_fine(self, length: f64) -> String {
        let (fine, factor) = self.fine();
        let places = usize::from(self.is_imperial()) + if length.abs() < self.of_mm(1.0) { 2 } else { 1 };
        format!("{} {fine}", decimals(length * factor, places))
    }

    /// A place in these units, to about a centimetre.
    pub(crate) fn show_roughly(self, length: f64) -> String {
        format!("{} {self}", decimals(length, (-self.of_mm(10.0).log10()).round().max(0.0) as usize))
    }

    /// The unit in which those who measure in these units write such a stress, and its size in Pa.
    pub(crate) fn for_stress(self, pascals: f64) -> (&'static str, f64) {
        match pascals.abs() {
            size if self.is_imperial() => {
                if size < 1e3 * PSI {
                    ("psi", PSI)
                } else {
                    ("ksi", 1e3 * PSI)
                }
            }
            ..1e3 => ("Pa", 1.0),
            ..1e6 => ("kPa", 1e3),
            _ => ("MPa", 1e6),
        }
    }

    pub(crate) fn show_stress(self, pascals: f64) -> String {
        let (symbol, size) = self.for_stress(pascals);
        format!("{} {symbol}", significant(pascals.round() / size, 3))
    }

    /// A force in N, as those who measure in these units write it.
    pub(crate) fn show_force(self, newtons: f64) -> String {
        let (symbol, size) = if self.is_imperial() { ("lbf", PSI * 0.0254 * 0.0254) } else { ("kN", 1e3) };
        format!("{} {symbol}", significant(newtons / size, 3))
    }

    /// A length in these units as it reads in a message.
    pub(crate) fn show(self, length: f64) -> String {
        format!("{} {self}", significant(length, 4))
    }
}

impl fmt::Display for Units {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

impl FromStr for Units {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::ALL.into_iter().find(|units| units.symbol().eq_ignore_ascii_case(text)).ok_or_else(|| {
            Error::spec(format!("`{text}` is not a unit of length"), "use mm, cm, m, km, in, ft, yd or ftUS")
        })
    }
}

/// `value` to about `digits` significant digits, with no trailing zeros.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return value.abs().to_string();
    }
    let magnitude = value.abs().log10().floor() as i32;
    if !(-6..15).contains(&magnitude) {
        return format!("{value:.0$e}", digits.min(3) - 1);
    }
    decimals(value, (digits as i32 - 1 - magnitude).max(0) as usize)
}

/// `value` to at most `places` decimals, with no trailing zeros and no negative zero.
pub(crate) fn decimals(value: f64, places: usize) -> String {
    let text = format!("{value:.places$}");
    let text = if places > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0".into() } else { text.into() }
}

/// A fraction as a percentage.
pub(crate) fn percent(fraction: f64) -> String {
    format!("{}%", significant(fraction * 100.0, 3))
}

/// The least of 1, 2, 5, 10, 20... (and their tenths) that reaches `value`.
pub(crate) fn round_up_nicely(value: f64) -> f64 {
    let decade = 10f64.powf(value.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|k| k * decade).find(|&nice| nice >= value).unwrap_or(10.0 * decade)
}

/// The least number of so many significant `digits` that is not below a positive `value`.
pub(crate) fn round_up(value: f64, digits: i32) -> f64 {
    let scale = 10f64.powi(digits - 1 - value.log10().floor() as i32);
    (value * scale).ceil() / scale
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_are_the_defined_ones() {
        assert_eq!(
            Units::ALL.map(|units| units.factor_to(Units::Millimetres)),
            [1.0, 10.0, 1000.0, 25.4, 304.8, 914.4, 1e6, 1.2e6 / 3937.0]
        );
        assert_eq!((Units::Feet.factor_to(Units::Inches), Units::Metres.of_mm(250.0)), (12.0, 0.25));
    }

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(
            [significant(1234.567, 5), significant(-0.012_04, 3), decimals(-1e-9, 3), percent(0.005)],
            ["1234.6", "-0.012", "0", "0.5%"]
        );
        assert_eq!([0.13, 2.0, 60.0].map(round_up_nicely), [0.2, 2.0, 100.0]);
    }
}
