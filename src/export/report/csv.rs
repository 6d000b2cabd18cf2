//! The report as CSV: a row for each figure, keyed by its path in the JSON report.

use crate::error::Result;
use crate::export::names::csv_cell;
use crate::export::{ExportOptions, Exporter};
use crate::model::Model;
use crate::report::{Unit, Value};
use crate::units::Units;
use std::io::{self, Write};

pub struct Csv;

impl Exporter for Csv {
    fn extension(&self) -> &str {
        "csv"
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        writeln!(out, "shape,figure,value,unit")?;
        for shape in model.shapes() {
            let mut rows = Rows { out, shape: csv_cell(shape.name()), units: shape.results.report_units };
            shape.report.0.iter().skip(1).try_for_each(|(name, value)| rows.write(name, value))?;
        }
        Ok(())
    }
}

struct Rows<'a> {
    out: &'a mut dyn Write,
    shape: String,
    units: Units,
}

impl Rows<'_> {
    fn row(&mut self, path: &str, value: &str, unit: Unit) -> io::Result<()> {
        writeln!(self.out, "{},{path},{value},{}", self.shape, unit.symbol(self.units))
    }

    fn each(
        &mut self,
        path: &str,
        items: impl Iterator<Item = impl std::borrow::Borrow<Value>>,
    ) -> io::Result<()> {
        items
            .enumerate()
            .try_for_each(|(index, item)| self.write(&format!("{path}.{}", index + 1), item.borrow()))
    }

    fn write(&mut self, path: &str, value: &Value) -> io::Result<()> {
        let none = Unit::Length(0);
        match value {
            Value::Null => self.row(path, "", none),
            Value::Flag(flag) => self.row(path, &flag.to_string(), none),
            Value::Count(count) => self.row(path, &count.to_string(), none),
            Value::Text(text) => self.row(path, &csv_cell(text), none),
            Value::Number(value, unit) => self.row(path, zmij::Buffer::new().format(*value), *unit),
            Value::Vector(values, unit) => {
                self.each(path, values.iter().map(|&value| Value::Number(value, *unit)))
            }
            Value::Rows(width, values, unit) => {
                self.each(path, values.chunks(*width).map(|row| Value::Vector(row.to_vec(), *unit)))
            }
            Value::List(items) => self.each(path, items.iter()),
            Value::Record(record) => {
                record.0.iter().try_for_each(|(name, value)| self.write(&format!("{path}.{name}"), value))
            }
        }
    }
}
