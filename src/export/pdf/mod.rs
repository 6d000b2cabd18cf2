//! PDF, with its font embedded so that names in any European script stay text.

#[cfg(feature = "write-pdf")]
mod document;
#[cfg(feature = "write-pdf")]
mod font;

#[cfg(feature = "write-pdf")]
pub use {document::write_pages, font::text_width};

use super::drawing::sheet;
use super::{ExportOptions, Exporter, not_shown};
use crate::error::Result;
use crate::model::Model;
use std::io::Write;

const POINTS_PER_MM: f64 = 72.0 / 25.4;
/// The longest side that readers accept, in page units.
const LONGEST_SIDE: f64 = 14_400.0;

/// How many points make a unit of a page that is so many millimetres long.
pub fn user_unit(length: f64) -> f64 {
    (length * POINTS_PER_MM / LONGEST_SIDE).ceil().max(1.0)
}

pub struct Pdf;

impl Exporter for Pdf {
    fn extension(&self) -> &str {
        "pdf"
    }

    fn check(&self, model: &Model, _: &ExportOptions) -> Result<Vec<String>> {
        Ok(not_shown(model))
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        write_pages(&sheet::all(model), out)
    }
}

#[cfg(not(feature = "write-pdf"))]
pub fn write_pages(_: &[super::drawing::Drawing], _: &mut dyn Write) -> Result<()> {
    Err(crate::error::Error::left_out("write PDF", "write-pdf"))
}

#[cfg(not(feature = "write-pdf"))]
pub fn text_width(_: &str) -> f64 {
    0.0
}
