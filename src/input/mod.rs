//! Data files, read as people save them. Numbers leave here in the file's own units.

pub mod airfoil;
mod decimal;
#[cfg(feature = "read-dxf")]
pub mod dxf;
pub mod matrix;
pub mod mesh;
pub mod number;
pub mod points;
pub mod raster;
pub mod table;
pub mod text;
#[cfg(feature = "read-workbooks")]
mod workbook;

use crate::error::{Error, Result};
use std::path::Path;

#[cfg(not(feature = "read-dxf"))]
pub mod dxf {
    pub fn read(_: &super::Path, _layer: Option<&str>) -> super::Result<Vec<super::points::Points>> {
        Err(super::Error::left_out("read DXF", "read-dxf"))
    }
}

/// How a file was understood, for the report.
#[derive(Debug, Clone, Default)]
pub struct Reading {
    pub format: &'static str,
    pub encoding: Option<&'static str>,
    pub separator: Option<&'static str>,
    pub decimal: Option<&'static str>,
    pub sheet: Option<String>,
    pub rows: usize,
    pub columns: usize,
    pub rows_skipped: usize,
    pub missing: usize,
    /// Which columns and rows were taken for what.
    pub layout: Option<String>,
    /// Choices that could have gone another way, each with the key that settles it.
    pub warnings: Vec<String>,
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Runs another crate's parser, which may panic on a damaged file.
#[cfg(any(feature = "read-dxf", feature = "read-geotiff", feature = "read-workbooks"))]
fn guarded<T>(format: &str, parse: impl FnOnce() -> Result<T>) -> Result<T> {
    let damaged = |_| {
        Err(Error::data(format!("the {format} is damaged"), "save it again from the program that made it"))
    };
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(parse)).unwrap_or_else(damaged)
}
