//! Data files, read as people save them. Numbers leave here in the file's own units.

mod esri;
pub mod matrix;
pub mod mesh;
pub mod number;
pub mod points;
pub mod raster;
pub mod table;
pub mod text;

/// How a file was understood, for the report.
#[derive(Debug, Clone, Default)]
pub struct Reading {
    pub format: &'static str,
    pub encoding: Option<&'static str>,
    pub separator: Option<&'static str>,
    pub decimal: Option<&'static str>,
    pub rows: usize,
    pub columns: usize,
    pub rows_skipped: usize,
    pub missing: usize,
    /// Which columns and rows were taken for what.
    pub layout: Option<String>,
    /// Choices that could have gone another way, each with the key that settles it.
    pub warnings: Vec<String>,
}
