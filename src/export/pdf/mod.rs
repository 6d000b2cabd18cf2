//! PDF, with its font embedded so that names in any European script stay text.

#[cfg(feature = "write-pdf")]
mod document;
#[cfg(feature = "write-pdf")]
mod font;

#[cfg(feature = "write-pdf")]
pub use document::write_pages;

use super::drawing::sheet;
use super::{ExportOptions, Exporter, not_shown};
use crate::error::Result;
use crate::model::Model;
use std::io::Write;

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
