//! Lengths as the trades type them: `25 mm`, `19 ft 6 in`, `19'-6 1/2"`, `3/4 in`, `2-6-4+`.

use super::units::Unit;
use crate::units::Units;

/// An inch is halved at most down to this. Any other fraction is more likely a date or a name.
const FINEST_FRACTION: u32 = 128;
const PRINTED_FRACTIONS: [(char, &str); 7] =
    [('½', " 1/2"), ('¼', " 1/4"), ('¾', " 3/4"), ('⅛', " 1/8"), ('⅜', " 3/8"), ('⅝', " 5/8"), ('⅞', " 7/8")];
/// Word processors curl the marks for feet and inches.
const MARKS: [(&str, &str); 4] = [("\u{2019}", "'"), ("\u{2032}", "'"), ("\u{201d}", "\""), ("''", "\"")];

/// The value and its unit; a bare fraction has none. `decimal` reads a number without a sign.
pub fn typed(text: &str, decimal: &dyn Fn(&str) -> Option<f64>) -> Option<(f64, Option<Unit>)> {
    let unsigned = text.strip_prefix(['-', '\u{2212}']);
    let sign = if unsigned.is_some() { -1.0 } else { 1.0 };
    let rest = unsigned.or(text.strip_prefix('+')).unwrap_or(text);
    if !rest.starts_with(|c: char| c.is_numeric() || c == '.') {
        return None;
    }
    if let Some(inches) = feet_inches_eighths(rest) {
        return Some((sign * inches, Some(Units::Inches.into())));
    }
    let mut plain = PRINTED_FRACTIONS
        .iter()
        .fold(rest.to_owned(), |text, (printed, typed)| text.replace(*printed, typed));
    plain = MARKS.iter().fold(plain, |text, (curled, straight)| text.replace(curled, straight));
    let (value, unit, tail) = term(&plain, decimal)?;
    if tail.is_empty() {
        return Some((sign * value, unit));
    }
    let (inch, (inches, lesser, tail)) = (Unit::from(Units::Inches), term(tail, decimal)?);
    let is_sound = unit == Some(Units::Feet.into()) && lesser.is_none_or(|own| own == inch) && inches < 12.0;
    (is_sound && tail.is_empty()).then_some((sign * (12.0 * value + inches), Some(inch)))
}

/// A number, its unit, and what follows them.
fn term<'a>(text: &'a str, decimal: &dyn Fn(&str) -> Option<f64>) -> Option<(f64, Option<Unit>, &'a str)> {
    let (number, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !".,/- ".contains(c)).unwrap_or(text.len()));
    let (name, tail) = rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(rest.len()));
    let unit = if name.is_empty() { None } else { Some(Unit::everyday(name)?) };
    Some((mixed(number.trim(), decimal)?, unit, tail))
}

/// A decimal, or a fraction with any whole number before it.
fn mixed(text: &str, decimal: &dyn Fn(&str) -> Option<f64>) -> Option<f64> {
    let Some((above, denominator)) = text.split_once('/') else { return decimal(text) };
    let (whole, numerator) = above.rsplit_once([' ', '-']).unwrap_or(("0", above));
    let [whole, numerator, denominator] =
        [whole, numerator, denominator].map(|part| part.trim().parse::<u32>().ok());
    let denominator = denominator.filter(|own| own.is_power_of_two() && *own <= FINEST_FRACTION)?;
    Some(f64::from(whole?) + f64::from(numerator.filter(|&own| own < denominator)?) / f64::from(denominator))
}

/// In inches. A lofting table's sign adds or takes a sixteenth.
fn feet_inches_eighths(text: &str) -> Option<f64> {
    let mut parts = text.splitn(3, '-');
    let mut whole = |digits: usize| parts.next().filter(|part| part.len() <= digits)?.parse::<u32>().ok();
    let (feet, inches) = (whole(3)?, whole(2).filter(|&inches| inches < 12)?);
    let sixteenths = match parts.next()?.as_bytes() {
        [eighths @ b'0'..=b'7', sign @ ..] => {
            let nudge = [(&b""[..], 0.0), (b"+", 1.0), (b"-", -1.0)].into_iter().find(|own| own.0 == sign)?.1;
            2.0 * f64::from(eighths - b'0') + nudge
        }
        _ => return None,
    };
    Some(f64::from(12 * feet + inches) + sixteenths / 16.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inches(text: &str) -> Option<f64> {
        let (value, unit) = typed(text, &crate::input::number::plain)?;
        Some(value * unit.map_or(1.0, |unit| unit.factor_to(Units::Inches)))
    }

    #[test]
    fn each_way_of_typing_a_length_gives_its_inches() {
        let cases = [
            ("19 ft 6 in", 234.0),
            ("19' 6\"", 234.0),
            ("19'-6 1/2\"", 234.5),
            ("19\u{2019}6\u{201d}", 234.0),
            ("-1' 6''", -18.0),
            ("0' 3/4\"", 0.75),
            ("3/4 in", 0.75),
            ("5 1/4 in", 5.25),
            ("5-1/4\"", 5.25),
            ("5¼ in", 5.25),
            ("2 yd", 72.0),
            ("2-6-4", 30.5),
            ("2-6-4+", 30.5625),
            ("2-06-4-", 30.4375),
        ];
        cases.into_iter().for_each(|(text, value)| assert_eq!(inches(text), Some(value), "{text}"));
    }

    #[test]
    fn dates_names_and_slips_are_no_lengths() {
        for text in [
            "2024-03-01",
            "24-03-01",
            "2-12-0",
            "2-6-8",
            "3/5",
            "5/4",
            "1 m 6 in",
            "5 ft 13 in",
            "12\" oak",
            "4 kg",
        ] {
            assert_eq!(inches(text), None, "{text}");
        }
    }
}
