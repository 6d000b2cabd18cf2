//! Height grids from files, whatever their format.

mod esri;
#[cfg(feature = "read-geotiff")]
mod geotiff;
mod surfer;
mod xyz;

use super::matrix::{Matrix, counts, is_even};
use super::points::{Columns, Points};
use super::table::{Options, Table};
use super::text::TextFile;
use super::{Reading, extension};
use crate::error::{Error, Result};
use crate::geometry::largest;
use crate::limits;
use crate::units::Units;
use rayon::prelude::*;
use std::path::Path;

/// The share of a grid's nodes that a list must have: many if it is only guessed to be one, and few if it
/// says so.
const FILL_IF_GUESSED: f64 = 0.5;
const FILL_IF_NAMED: f64 = 1e-3;
/// In degrees, about 100 m. In metres, a grid so fine and so many of its own sizes from zero would be absurd.
const FINE_STEP: f64 = 1e-3;
const FAR_OFF: f64 = 50.0;
/// Relief over extent. No ground is so steep, unless its plan is in degrees.
const STEEPEST: f64 = 10.0;
/// Headers write a marker to six digits or so.
const MARKER_ROUNDING: f64 = 1e-5;

pub struct Raster {
    pub columns: usize,
    /// Row by row in the file's order; NaN where missing.
    pub heights: Vec<f64>,
    /// Where the file says that its nodes lie.
    pub frame: Option<Frame>,
    pub units: Option<Units>,
    /// Whether x and y are longitude and latitude, if the file says.
    pub in_degrees: Option<bool>,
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

/// Room for `count` heights, all missing. The count comes from a file, so it is not trusted.
fn blank_nodes(count: f64) -> Result<Vec<f64>> {
    let (count, mut heights) =
        (limits::GRID_NODES.check(count, "check the header, or split the grid")?, Vec::new());
    heights.try_reserve_exact(count).map_err(|_| {
        Error::data(format!("there is not enough memory for {count} nodes"), "split the grid")
    })?;
    heights.resize(count, f64::NAN);
    Ok(heights)
}

/// Whether a table of unknown purpose is a height grid and not a list of points.
pub fn looks_like_one(path: &Path) -> Result<bool> {
    let head = if Table::is_workbook(path) { None } else { Some(TextFile::open(path)?.head) };
    let table = match head {
        Some(head) if esri::recognises(&head.text) || surfer::recognises(&head.text) => return Ok(true),
        Some(head) => Table::from_text(TextFile::from_text(path, head.text.clone())?, &Options::default())?,
        None => Table::read(path, &Options::default())?,
    };
    Ok((table.width > 4 && !table.names_axes()) || node_list(&table, None, FILL_IF_GUESSED).is_ok())
}

fn node_list(table: &Table, columns: Option<&Columns>, least_share: f64) -> Result<Raster> {
    let points = Points::from_table(table, columns, &(3..=3), true)?;
    if points.dimension != 3 {
        return Err(
            Error::data("a list of nodes needs x, y and z", "name its `columns`").at(&points.place(0))
        );
    }
    Ok(Raster {
        in_degrees: table.names_degrees().then_some(true),
        ..xyz::from_points(&points, least_share)?
    })
}

impl Raster {
    fn new(columns: usize, heights: Vec<f64>, frame: Frame, reading: Reading) -> Self {
        let reading = Reading { columns, rows: heights.len() / columns, ..reading };
        Self { columns, heights, frame: Some(frame), units: None, in_degrees: None, reading }
    }

    pub fn read(path: &Path, options: &Options, columns: Option<&Columns>) -> Result<Self> {
        if matches!(extension(path).as_str(), "tif" | "tiff") {
            #[cfg(feature = "read-geotiff")]
            return geotiff::read(path);
            #[cfg(not(feature = "read-geotiff"))]
            return Err(Error::left_out("read GeoTIFF", "read-geotiff"));
        }
        let table = match (!Table::is_workbook(path)).then(|| TextFile::open(path)).transpose()? {
            Some(file) if esri::recognises(&file.head.text) => {
                return Ok(esri::read(file)?.with_projection_file(path));
            }
            Some(file) if surfer::recognises(&file.head.text) => {
                return Ok(surfer::read(file)?.with_projection_file(path));
            }
            Some(file) => Table::from_text(file, options)?,
            None => Table::read(path, options)?,
        };
        if columns.is_some() || extension(path) == "xyz" || table.names_axes() {
            return node_list(&table, columns, FILL_IF_NAMED);
        }
        let may_list_nodes = table.width == 3 && table.rows() >= 4 && options.index.is_none();
        if let Some(mut raster) =
            may_list_nodes.then(|| node_list(&table, None, FILL_IF_GUESSED).ok()).flatten()
        {
            raster.reading.warnings.push("its three columns were read as x, y and z; set `columns: XYZ`, or `index: false` if all are heights".into());
            return Ok(raster);
        }
        Self::from_matrix(Matrix::from_table(table, options, (None, None))?)
    }

    /// Takes what a `.prj` file beside the grid says of its coordinates.
    fn with_projection_file(mut self, path: &Path) -> Self {
        if let Ok(file) = TextFile::open(&path.with_extension("prj")) {
            let text = file.head.text.trim_start().to_uppercase();
            self.in_degrees = Some(
                text.starts_with("GEOG") || text.split_whitespace().take(2).eq(["PROJECTION", "GEOGRAPHIC"]),
            );
            let unit =
                text.rsplit_once("UNIT[").filter(|_| text.starts_with("PROJ")).map_or("", |parts| parts.1);
            self.units = [("FOOT", Units::Feet), ("MET", Units::Metres)]
                .into_iter()
                .find(|known| unit.contains(known.0))
                .map(|known| known.1);
        }
        self
    }

    /// Whether the frame could be in degrees, and would be absurdly small or steep if it were not.
    pub fn seems_in_degrees(&self) -> bool {
        let Some(Frame { first: [x, y], step: [dx, dy], counted: false }) = self.frame else { return false };
        let extent = (dx * self.columns as f64).hypot(dy * self.rows() as f64);
        let relief = || {
            let known = || self.heights.iter().filter(|height| !height.is_nan());
            known().next().map_or(0.0, |first| largest(known().map(|height| (height - first).abs())))
        };
        let off_centre = x.abs().max(y.abs()) / extent;
        x.abs() <= 360.0
            && y.abs() <= 90.0
            && dx.abs() < 1.0
            && ((dx.abs() < FINE_STEP && off_centre > FAR_OFF)
                || (off_centre > 1.0 && relief() > STEEPEST * extent))
    }

    /// Takes steps in degrees to metres on the WGS 84 ellipsoid at the grid's middle latitude, with the
    /// lower left node at zero. Returns the share by which the true step differs at the grid's edge.
    pub fn project(&mut self) -> Option<f64> {
        const RADIUS: f64 = 6_378_137.0;
        const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;
        let counts = [self.columns, self.rows()].map(|count| count as f64 - 1.0);
        let frame = self.frame.as_mut()?;
        let reach = (frame.step[1] * counts[1] / 2.0).to_radians();
        let latitude = frame.first[1].to_radians() + reach;
        let flattening = 1.0 - ECCENTRICITY_SQUARED * latitude.sin().powi(2);
        let radii = [
            RADIUS / flattening.sqrt() * latitude.cos(),
            RADIUS * (1.0 - ECCENTRICITY_SQUARED) / flattening.powf(1.5),
        ];
        frame.step = [0, 1].map(|k| frame.step[k].to_radians() * radii[k]);
        frame.first = [0, 1].map(|k| (-frame.step[k] * counts[k]).max(0.0));
        self.units = Some(Units::Metres);
        Some((latitude.tan() * reach).abs())
    }

    pub fn from_matrix(matrix: Matrix) -> Result<Self> {
        let mut frame = None;
        if let (Some(across), Some(down)) = (&matrix.across, &matrix.down) {
            if !is_even(across) || !is_even(down) {
                let remedy = "correct the axis values, or use `kind: net` for an uneven wireframe; if they are heights, set `header: false` and `index: false`";
                return Err(
                    Error::data("the axis values of a grid must step evenly", remedy).at(&matrix.place(0))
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
            in_degrees: None,
            reading: matrix.reading,
        })
    }

    pub fn rows(&self) -> usize {
        self.heights.len() / self.columns
    }

    /// Marks the nodes that hold `value` as missing.
    pub fn blank(&mut self, value: f64) {
        // A marker such as -3.4028235e38 is often written with fewer digits in a header than in the data.
        let slack = if value.abs() > limits::LARGEST_NUMBER { MARKER_ROUNDING * value.abs() } else { 0.0 };
        self.heights
            .iter_mut()
            .filter(|height| (**height - value).abs() <= slack)
            .for_each(|height| *height = f64::NAN);
    }

    pub fn reverse_rows(&mut self) {
        let (rows, columns) = (self.rows(), self.columns);
        let (upper, lower) = self.heights.split_at_mut(rows / 2 * columns);
        upper
            .par_chunks_mut(columns)
            .zip(lower.par_rchunks_mut(columns))
            .with_min_len(16)
            .for_each(|(a, b)| a.swap_with_slice(b));
    }

    pub fn reverse_columns(&mut self) {
        self.heights.chunks_mut(self.columns).for_each(<[f64]>::reverse);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_degree_at_45_north_has_its_tabulated_lengths() {
        let frame = Some(Frame { first: [7.0, 45.005], step: [0.01, -0.01], counted: false });
        let mut raster = Raster {
            columns: 2,
            heights: vec![0.0; 4],
            frame,
            units: None,
            in_degrees: None,
            reading: Reading::default(),
        };
        raster.project().unwrap();
        near(raster.frame.unwrap().step[0], 788.47, 0.01);
        near(raster.frame.unwrap().step[1], -1111.32, 0.01);
    }
}
