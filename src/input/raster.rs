//! Height grids from files, whatever their format.

use super::matrix::{Matrix, counts, is_even};
use super::table::{Options, Table};
use super::text::TextFile;
use super::{Reading, esri};
use crate::error::{Error, Result};
use crate::units::Units;
use std::path::Path;

pub struct Raster {
    pub columns: usize,
    /// Row by row in the file's order; NaN where missing.
    pub heights: Vec<f64>,
    /// Where the file says that its nodes lie.
    pub frame: Option<Frame>,
    pub units: Option<Units>,
    pub reading: Reading,
}

#[derive(Debug, Clone, Copy)]
pub struct Frame {
    /// The position of the file's first node.
    pub first: [f64; 2],
    /// From one column and from one row to the next; negative where the file runs against the axis.
    pub step: [f64; 2],
    /// The labels were 0, 1, 2..., which may be no more than a count.
    pub counted: bool,
}

impl Raster {
    pub fn read(path: &Path, options: &Options) -> Result<Self> {
        let file = TextFile::open(path)?;
        if esri::recognises(&file.head.text) {
            return esri::read(file);
        }
        Self::from_matrix(Matrix::from_table(Table::from_text(file, options)?, options, (None, None))?)
    }

    pub fn from_matrix(matrix: Matrix) -> Result<Self> {
        let mut frame = None;
        if let (Some(across), Some(down)) = (&matrix.across, &matrix.down) {
            if !is_even(across) || !is_even(down) {
                let remedy = "use `kind: net` for an uneven wireframe, or correct the axis values";
                return Err(
                    Error::new("the axis values of a grid must step evenly", remedy).at(&matrix.place(0))
                );
            }
            let step = [across, down].map(|axis| (axis[axis.len() - 1] - axis[0]) / (axis.len() - 1) as f64);
            frame =
                Some(Frame { first: [across[0], down[0]], step, counted: counts(across) && counts(down) });
        }
        Ok(Self {
            columns: matrix.columns,
            heights: matrix.values,
            frame,
            units: matrix.units,
            reading: matrix.reading,
        })
    }

    pub fn rows(&self) -> usize {
        self.heights.len() / self.columns
    }

    /// Marks the nodes that hold `value` as missing.
    pub fn blank(&mut self, value: f64) {
        // A marker such as -3.4028235e38 is often written with fewer digits in a header than in the data.
        let slack = if value.abs() > 1e15 { 1e-5 * value.abs() } else { 0.0 };
        self.heights
            .iter_mut()
            .filter(|height| (**height - value).abs() <= slack)
            .for_each(|height| *height = f64::NAN);
    }

    pub fn reverse_rows(&mut self) {
        let (rows, columns) = (self.rows(), self.columns);
        let (upper, lower) = self.heights.split_at_mut(rows / 2 * columns);
        upper.chunks_mut(columns).zip(lower.rchunks_mut(columns)).for_each(|(a, b)| a.swap_with_slice(b));
    }

    pub fn reverse_columns(&mut self) {
        self.heights.chunks_mut(self.columns).for_each(<[f64]>::reverse);
    }
}
