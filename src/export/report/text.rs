//! The report as text.

use crate::error::{Result, printable};
use crate::export::{ExportOptions, Exporter};
use crate::geometry::largest;
use crate::model::Model;
use crate::report::{Record, Unit, Value, result_word};
use crate::units::{Units, decimals, percent, significant};
use std::io::{self, Write};

pub struct Text;

/// Longer lists are cut short; the other forms of the report have them whole.
const MOST_ROWS: usize = 30;

impl Exporter for Text {
    fn extension(&self) -> &str {
        "txt"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        for (index, shape) in model.shapes().iter().enumerate() {
            writeln!(
                out,
                "{}{} ({})",
                if index > 0 { "\n" } else { "" },
                printable(shape.name()),
                shape.kind()
            )?;
            write_record(
                out,
                &crate::report::for_people(&shape.results, &shape.report),
                1,
                shape.results.report_units,
            )?;
        }
        Ok(())
    }
}

fn write_record(out: &mut dyn Write, record: &Record, depth: usize, units: Units) -> io::Result<()> {
    let indent = "  ".repeat(depth);
    for (name, value) in
        record.0.iter().filter(|entry| depth > 1 || !matches!(entry.0, "name" | "kind" | "units"))
    {
        match value {
            Value::List(items) if items.is_empty() => {}
            // The parts say the same, with equal panels once.
            Value::List(_) if *name == "panels" && record.get("parts").is_some() => {}
            Value::Record(inner) => {
                writeln!(out, "{indent}{name}")?;
                write_record(out, inner, depth + 1, units)?;
            }
            Value::List(items) if *name == "load_cases" => {
                for (name, case) in cases(items) {
                    writeln!(out, "{indent}load case: {}", printable(name))?;
                    write_record(out, &Record(case.0[1..].into()), depth + 1, units)?;
                }
            }
            Value::List(items) if inline(value, units).is_none() => {
                writeln!(out, "{indent}{name}")?;
                write_table(out, items, &indent, units)?;
            }
            _ => writeln!(
                out,
                "{indent}{name:<0$} {1}",
                24 - indent.len(),
                named(name, value, units).unwrap_or_default()
            )?,
        }
    }
    Ok(())
}

/// Load cases, with their names. Each has tables of its own, so they cannot be rows.
pub fn cases(items: &[Value]) -> impl Iterator<Item = (&str, &Record)> {
    items.iter().filter_map(|item| match item {
        Value::Record(case) if let Some(Value::Text(name)) = case.get("name") => Some((name.as_str(), case)),
        _ => None,
    })
}

fn write_table(out: &mut dyn Write, items: &[Value], indent: &str, units: Units) -> io::Result<()> {
    let mut rows = table(&items[..items.len().min(MOST_ROWS)], units);
    if items.len() > MOST_ROWS {
        rows.push(vec![format!("({} more)", items.len() - MOST_ROWS)]);
    }
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    for row in &rows {
        let cells: String =
            row.iter().enumerate().map(|(column, cell)| format!("  {cell:<0$}", width(column))).collect();
        writeln!(out, "{indent}{}", cells.trim_end())?;
    }
    Ok(())
}

/// A list as rows of cells, with a row of headings first if its items are records.
pub fn table(items: &[Value], units: Units) -> Vec<Vec<String>> {
    let mut headings: Vec<&str> = Vec::new();
    for item in items {
        if let Value::Record(record) = item {
            let fresh = record
                .0
                .iter()
                .filter(|(name, value)| !headings.contains(name) && inline(value, units).is_some());
            headings.extend(fresh.map(|entry| entry.0).collect::<Vec<_>>());
        }
    }
    let cell = |name: &str, value: Option<&Value>| {
        value.and_then(|value| named(name, value, units)).unwrap_or_default()
    };
    let row = |item: &Value| match item {
        Value::Record(record) => headings.iter().map(|name| cell(name, record.get(name))).collect(),
        Value::List(cells) => cells.iter().map(|own| cell("", Some(own))).collect(),
        _ => vec![cell("", Some(item))],
    };
    let first = (!headings.is_empty()).then(|| headings.iter().map(|&name| name.to_owned()).collect());
    first.into_iter().chain(items.iter().map(row)).collect()
}

/// As [`inline`], for the value of this key.
pub fn named(name: &str, value: &Value, units: Units) -> Option<String> {
    match (name, value) {
        ("pass", Value::Flag(passes)) => Some(result_word(Some(*passes)).into()),
        ("pass", Value::Null) => Some(result_word(None).into()),
        _ => inline(value, units),
    }
}

/// The decimals that give a length five digits, and the millimetre however large it is.
fn places(size: f64, units: Units) -> usize {
    (5.0 - size.max(1e-9).log10()).max(0.5 - units.of_mm(1.0).log10()).clamp(0.0, 15.0) as usize
}

fn length(value: f64, units: Units) -> String {
    /// In mm. People write less in mm or in inches, and a millionth of that is rounding.
    const SMALL: f64 = 100.0;
    let (fine, to_fine) = units.fine();
    match value.abs() / units.of_mm(SMALL) {
        ..1e-9 => format!("0 {units}"),
        ..1.0 if fine != units => format!("{} {fine}", significant(value * to_fine, 3)),
        _ => format!("{} {units}", decimals(value, places(value.abs(), units))),
    }
}

/// A value on one line, if it fits on one.
pub fn inline(value: &Value, units: Units) -> Option<String> {
    let with_unit =
        |text: String, unit: &Unit| format!("{text} {}", unit.symbol(units)).trim_end().to_owned();
    // Coordinates share their decimals, so that rounding noise in a zero does not show.
    let most = |all: &[f64]| largest(all.iter().map(|value| value.abs()));
    let places = |all: &[f64]| places(10.0 * most(all), units);
    let tuple = |values: &[f64], places: usize| {
        format!("({})", values.iter().map(|&value| decimals(value, places)).collect::<Vec<_>>().join(", "))
    };
    Some(match value {
        Value::Null => "none".into(),
        Value::Flag(flag) => if *flag { "yes" } else { "no" }.into(),
        Value::Count(count) => count.to_string(),
        Value::Text(text) => printable(text),
        // What lies below these shares of a ratio or a degree is rounding.
        Value::Number(value, Unit::Fraction) => percent((value * 1e5).round() / 1e5),
        Value::Number(value, unit @ Unit::Degrees) => {
            with_unit(significant((value * 1e3).round() / 1e3, 3), unit)
        }
        Value::Vector(values, Unit::Newtons) if most(values) >= 1e4 => {
            format!("{} kN", tuple(&values.iter().map(|own| own / 1e3).collect::<Vec<_>>(), 1))
        }
        Value::Vector(values, unit @ Unit::Newtons) => with_unit(tuple(values, 1), unit),
        Value::Number(value, unit @ Unit::NewtonsPerMetre) => {
            with_unit(significant((value * 1e3).round() / 1e3, 4), unit)
        }
        Value::Number(value, Unit::Pascals) => units.show_stress(*value),
        Value::Number(value, Unit::Fine) => units.show_fine(*value),
        Value::Number(value, Unit::Place) => units.show_roughly(*value),
        Value::Number(value, Unit::Length(1)) => length(*value, units),
        Value::Number(value, unit @ Unit::Length(2..)) => with_unit(significant(*value, 5), unit),
        Value::Number(value, unit) => with_unit(significant(*value, 4), unit),
        Value::Vector(values, unit) => with_unit(tuple(values, places(values)), unit),
        Value::Rows(width, values, unit) => with_unit(
            values.chunks(*width).map(|row| tuple(row, places(values))).collect::<Vec<_>>().join(" to "),
            unit,
        ),
        Value::List(items) => match items.first() {
            Some(Value::Rows(..)) => items.len().to_string(),
            Some(Value::Record(_) | Value::List(_)) => return None,
            Some(Value::Text(text)) if text.len() > 40 => return None,
            _ => {
                let shown: Vec<String> =
                    items.iter().take(MOST_ROWS).filter_map(|item| inline(item, units)).collect();
                shown.join(", ") + if items.len() > MOST_ROWS { ", ..." } else { "" }
            }
        },
        Value::Record(_) => return None,
    })
}
