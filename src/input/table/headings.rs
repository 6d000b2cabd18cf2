//! Column headings, with the unit that some of them carry.

use crate::units::Units;

#[derive(Debug, Clone, Default)]
pub struct Heading {
    /// As written.
    pub label: String,
    /// In lower case, without its unit.
    pub name: String,
    pub units: Option<Units>,
}

pub fn unit_named(text: &str) -> Option<Units> {
    match text.trim().trim_matches(['(', ')', '[', ']', '.']).to_lowercase().as_str() {
        "мм" | "millimetres" | "millimeters" => Some(Units::Millimetres),
        "см" => Some(Units::Centimetres),
        "м" | "metre" | "meter" | "metres" | "meters" => Some(Units::Metres),
        "inch" | "inches" => Some(Units::Inches),
        "foot" | "feet" => Some(Units::Feet),
        symbol => symbol.parse().ok(),
    }
}

impl Heading {
    /// Understands `x (mm)`, `x [mm]`, `x, mm`, `x/mm` and `x_mm`.
    pub fn new(label: &str) -> Self {
        const JOINS: [char; 6] = ['(', '[', ',', '/', '_', ' '];
        let lower = label.trim().to_lowercase();
        let split = lower
            .rsplit_once(JOINS)
            .and_then(|(name, unit)| Some((name.trim_end_matches(JOINS), unit_named(unit)?)));
        let (name, units) = split.map_or((lower.as_str(), None), |(name, units)| (name, Some(units)));
        Self { label: label.trim().into(), name: name.into(), units }
    }

    /// Whether the name is one of `names`, whatever stands between its words.
    pub fn is_one_of(&self, names: &[&str]) -> bool {
        let squeezed = self.name.replace([' ', '_', '-', '.', ':'], "");
        names.contains(&squeezed.as_str())
    }

    /// Whether, at the start of a row, it marks a figure worked out from the rows above.
    pub fn is_summary(&self) -> bool {
        #[rustfmt::skip]
        const NAMES: [&str; 23] = [
            "total", "totals", "grandtotal", "sum", "mean", "average", "avg", "median", "min", "max", "minimum",
            "maximum", "count", "stdev", "итог", "итого", "всего", "сумма", "среднее", "мин", "макс", "summe", "gesamt",
        ];
        self.is_one_of(&NAMES)
    }

    /// Whether the column numbers or names the rows.
    pub fn is_index(&self) -> bool {
        #[rustfmt::skip]
        const NAMES: [&str; 25] = [
            "", "#", "№", "i", "id", "idx", "index", "no", "nr", "num", "number", "row", "p", "pt", "point", "pointid",
            "pointno", "pointnumber", "name", "label", "unnamed0", "номер", "точка", "№п/п", "punkt",
        ];
        self.is_one_of(&NAMES)
    }
}
