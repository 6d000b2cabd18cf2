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

const X_NAMES: [&str; 13] = [
    "x",
    "х",
    "e",
    "east",
    "easting",
    "eastings",
    "xcoord",
    "xcoordinate",
    "x/c",
    "lon",
    "lng",
    "long",
    "longitude",
];
const Y_NAMES: [&str; 11] =
    ["y", "у", "n", "north", "northing", "northings", "ycoord", "ycoordinate", "y/c", "lat", "latitude"];
const Z_NAMES: [&str; 12] = [
    "z",
    "h",
    "elevation",
    "elev",
    "el",
    "height",
    "level",
    "alt",
    "altitude",
    "zcoord",
    "высота",
    "отметка",
];

/// The columns whose headings name coordinates, in the order x, y, z.
pub fn coordinate_columns(headings: &[Heading]) -> Option<Vec<usize>> {
    let find = |names: &[&str]| {
        names.iter().find_map(|name| headings.iter().position(|heading| heading.is_one_of(&[name])))
    };
    let (x, y, z) = (find(&X_NAMES), find(&Y_NAMES), find(&Z_NAMES));
    match (x, y, z, find(&["r", "radius", "радиус"])) {
        (Some(x), Some(y), Some(z), _) => Some([x, y, z].into_iter().chain(find(&["w"])).collect()),
        (Some(x), Some(y), None, _) => Some(vec![x, y]),
        (Some(x), None, Some(z), _) | (None, _, Some(z), Some(x)) => Some(vec![x, z]),
        _ => None,
    }
}
