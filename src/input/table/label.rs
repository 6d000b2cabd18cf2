//! The place that a label in words gives its row or column, as `WL 6"` and `Sta 2 (30°)` do.

use crate::input::number::{self, Cell, Marks};
use crate::input::units::squeezed;
use crate::input::{conventions, words};

/// In bytes. A longer text is no label.
const LONGEST: usize = 60;

/// A hull has no more, so a higher number is a height.
const MOST_WATERLINES: f64 = 24.0;

/// A length, or an angle in its own unit. A bare number among words only names a row, unless it can be no
/// count.
pub fn place_in(text: &str) -> Option<Cell> {
    if words::BASELINE.has(&squeezed(text)) {
        return Some(Cell::Number(0.0));
    }
    let pieces = Some(text).filter(|text| text.len() < LONGEST)?.split(['(', ')', '[', ']', '=', '@', ':']);
    let tails = pieces.map(str::trim).flat_map(|piece| {
        let starts = std::iter::once(0).chain(piece.match_indices(' ').map(|found| found.0 + 1));
        let ends = move || std::iter::once(piece.len()).chain(piece.rmatch_indices(' ').map(|found| found.0));
        starts.flat_map(move |start| ends().filter_map(move |end| piece.get(start..end)))
    });
    let is_waterline = words::of(text).first().is_some_and(|word| word == "wl" || word == "waterline");
    let read = |tail: &str| {
        let figure = tail.trim_end_matches(|c: char| c.is_alphabetic() || " .°".contains(c));
        let is_angle = words::DEGREES.has_any(&words::of(&tail[figure.len()..]))
            || conventions::angle_unit(&tail[figure.len()..]).is_some();
        match number::read(if is_angle { figure } else { tail }, Marks::EITHER) {
            cell @ Cell::Length(_) => Some((false, cell)),
            cell @ Cell::Number(value) if is_angle || value == 0.0 => Some((!is_angle, cell)),
            cell @ Cell::Number(value)
                if is_waterline && (value > MOST_WATERLINES || value.fract() != 0.0) =>
            {
                Some((true, cell))
            }
            _ => None,
        }
    };
    tails.filter_map(read).min_by_key(|&(is_bare, _)| is_bare).map(|found| found.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_number_with_its_unit_is_a_place() {
        for (text, place) in [
            ("WL 10\"", Some(Cell::Length(254.0))),
            ("Ring 0 (H=1,5 m)", Some(Cell::Length(1500.0))),
            ("z = -20 mm", Some(Cell::Length(-20.0))),
            ("Sta 2 - 30°", Some(Cell::Number(30.0))),
            ("22.5 deg", Some(Cell::Number(22.5))),
            ("WL 0", Some(Cell::Number(0.0))),
            ("WL 2", None),
            ("WL 250", Some(Cell::Number(250.0))),
            ("Base line", Some(Cell::Number(0.0))),
            ("0.5 m WL", Some(Cell::Length(500.0))),
            ("Mean (mm)", None),
        ] {
            assert_eq!(place_in(text), place, "{text}");
        }
    }
}
