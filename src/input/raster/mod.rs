//! Height grids from files, whatever their format.

mod esri;
mod frame;
mod raw;
mod sidecars;
mod surfer;
#[cfg(feature = "read-geotiff")]
mod tiff;
mod xyz;

pub use esri::recognises as is_esri_text;
pub use frame::Frame;
pub use raw::hgt_corner;

use super::columns::Columns;
use super::format::{Format, GridFormat};
use super::markers::Span;
use super::matrix::{Matrix, counts, is_even};
use super::points::Points;
use super::system::System;
use super::table::{Options, Table, coordinate_columns};
use super::text::TextFile;
use super::unused::Part;
use super::{Reading, extension};
use crate::error::{Blame, Error, Place, Result};
use crate::geometry::grid::{Heights, Map};
use crate::geometry::{Vec2, largest};
use crate::{limits, memory};
use sidecars::{Auxiliary, Band};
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
    pub heights: Heights,
    /// Whether they are held with the file's last row first.
    pub is_upside_down: bool,
    /// Those of its rows, where the reader has taken them in passing.
    spans: Option<Vec<Span>>,
    /// Where the file says that its nodes lie.
    pub frame: Option<Frame>,
    pub system: System,
    /// What is still to be done to the heights: see [`Raster::rescale`].
    band: Band,
    /// How many tiles a sparse file without a marker leaves out. They hold zeros.
    pub absent_tiles: usize,
    pub reading: Reading,
}

/// Room for so many columns and rows. They come from a file, so they are not trusted.
fn room_for<T: bytemuck::Zeroable>([columns, rows]: [f64; 2]) -> Result<Vec<T>> {
    if columns < 1.0 || rows < 1.0 {
        return Err(Error::data(
            format!("the header makes the grid {columns} x {rows} nodes"),
            "correct it, or export the grid again",
        ));
    }
    memory::zeros(limits::GRID_NODES.check(columns * rows, "check the header, or split the grid")?)
}

/// Both count from 0.
fn chosen_band(asked: Option<usize>, bands: usize) -> Result<usize> {
    let remedy = || format!("name the one that holds heights, from 1 to {bands}: {{file: ..., band: 1}}");
    match asked {
        None if bands == 1 => Ok(0),
        None => Err(Error::data(format!("the raster has {bands} bands"), remedy())),
        Some(band) if band < bands => Ok(band),
        Some(band) => Err(Error::data(format!("the raster has no band {}", band + 1), remedy())),
    }
}

/// What the start of a table of unknown purpose holds.
#[derive(PartialEq)]
pub enum Holding {
    Grid,
    /// Points of an `.xyz` file, which are not in order along a curve.
    Scattered,
    Points,
}

pub fn holding(path: &Path, format: Format) -> Result<Holding> {
    let options = Options::default();
    let table = match format {
        Format::Text => Table::from_text(
            TextFile::from_bytes(path, TextFile::open(path)?.head.text.clone().into())?,
            &options,
        )?,
        _ => Table::read(path, &options)?,
    };
    let is_grid = (table.width > 4
        && coordinate_columns(&table.headings)
            .is_none_or(|columns| columns.len() < 3 && table.text_cells().next().is_none()))
        || node_list(&table, &options, None, FILL_IF_GUESSED).is_ok();
    Ok(match extension(path) == "xyz" {
        true if is_grid || node_list(&table, &options, None, FILL_IF_NAMED).is_ok() => Holding::Grid,
        true => Holding::Scattered,
        false if is_grid => Holding::Grid,
        false => Holding::Points,
    })
}

fn node_list(
    table: &Table,
    options: &Options,
    columns: Option<&Columns>,
    least_share: f64,
) -> Result<Raster> {
    let points = Points::from_table(table, options, columns, &(3..=3), true)?;
    if points.dimension != 3 {
        return Err(
            Error::data("a list of nodes needs x, y and z", "name its `columns`").at(&points.place(0))
        );
    }
    let mut raster = xyz::from_points(&points, least_share)?;
    raster.system = System {
        units: points.units,
        in_degrees: table.names_degrees().then_some(true),
        ..System::default()
    };
    Ok(raster)
}

impl Raster {
    fn new(columns: usize, heights: impl Into<Heights>, frame: Option<Frame>, reading: Reading) -> Self {
        let heights = heights.into();
        let reading = Reading { columns, rows: heights.count() / columns, ..reading };
        let (system, band) = Default::default();
        Self {
            columns,
            heights,
            is_upside_down: false,
            spans: None,
            frame,
            system,
            band,
            absent_tiles: 0,
            reading,
        }
    }

    /// `band` counts from 0.
    pub fn read(
        path: &Path,
        options: &Options,
        columns: Option<&Columns>,
        band: Option<usize>,
    ) -> Result<Self> {
        let mut raster = match Format::of(path)? {
            Format::Grid(format) => Self::of_format(format, path, band).at(&Place::file(path))?,
            Format::Text | Format::Workbook => {
                Self::from_table(Table::read(path, options)?, options, columns, extension(path) == "xyz")?
            }
            other => return Err(other.unfit("a height grid", path)),
        };
        if raster.frame.is_some() || raster.reading.separator.is_none() {
            raster = raster.with_sidecars(path)?;
        }
        if raster.system.stretches {
            let what = "its projection, such as Web Mercator, stretches distances away from the equator, and that was not undone; `gdalwarp -t_srs` takes it to UTM";
            raster.reading.leave_out(Part::Projection, what);
        }
        Ok(raster)
    }

    fn of_format(format: GridFormat, path: &Path, band: Option<usize>) -> Result<Self> {
        let auxiliary = Auxiliary::beside(path, band.unwrap_or(0))?;
        let mut raster = match format {
            #[cfg(feature = "read-geotiff")]
            GridFormat::Tiff => tiff::read(path, band, &auxiliary)?,
            #[cfg(not(feature = "read-geotiff"))]
            GridFormat::Tiff => return Err(Error::left_out("read GeoTIFF", "read-geotiff")),
            GridFormat::EsriText => esri::read(TextFile::open(path)?)?,
            GridFormat::SurferText => surfer::text(TextFile::open(path)?)?,
            GridFormat::SurferBinary => surfer::binary(path)?,
            GridFormat::Raw => raw::with_header(path, band)?,
            GridFormat::Hgt => raw::hgt(path)?,
        };
        raster.frame = auxiliary.frame.or(raster.frame);
        raster.system = auxiliary.system.or(raster.system);
        raster.band = auxiliary.band.or(raster.band);
        // A band's own unit is that of its numbers, whatever its system's.
        raster.system.units[1] = raster.band.units.clone().or(raster.system.units[1].clone());
        raster.band.no_data.into_iter().for_each(|value| raster.blank(value));
        Ok(raster)
    }

    fn from_table(
        table: Table,
        options: &Options,
        columns: Option<&Columns>,
        lists_nodes: bool,
    ) -> Result<Self> {
        if columns.is_some() || lists_nodes || table.names_axes() {
            return node_list(&table, options, columns, FILL_IF_NAMED);
        }
        let may_list_nodes = table.width == 3 && table.rows() >= 4 && options.index.is_none();
        if let Some(mut raster) =
            may_list_nodes.then(|| node_list(&table, options, None, FILL_IF_GUESSED).ok()).flatten()
        {
            raster.reading.left_out.retain(|entry| entry.0 != Part::Headings);
            raster.reading.warnings.push("its three columns were read as x, y and z; set `columns: XYZ`, or `index: false` if all are heights".into());
            return Ok(raster);
        }
        /// Rows. A table of heights that is three wide and longer than this is more likely a list of points.
        const LONGEST_STRIP: usize = 12;
        let mut raster = Self::from_matrix(Matrix::from_table(table, options, (None, None))?)?;
        if may_list_nodes && raster.columns == 3 && raster.rows() > LONGEST_STRIP {
            raster.reading.warnings.push("its three columns were read as heights; confirm with `index: false`, or give scattered x, y and z as the `points` of `kind: mesh`".into());
        }
        Ok(raster)
    }

    /// Takes the stored numbers to heights, and multiplies those by `factor`.
    pub fn rescale(&mut self, factor: f64) {
        self.heights.apply(Map {
            scale: self.band.scale.unwrap_or(1.0),
            offset: self.band.offset.unwrap_or(0.0),
            factor,
        });
    }

    /// The height that one of the stored numbers adds.
    pub fn scale(&self) -> f64 {
        self.band.scale.unwrap_or(1.0).abs()
    }

    /// How many there are each way.
    pub fn cells(&self) -> Vec2 {
        Vec2::new(self.columns as f64 - 1.0, self.rows() as f64 - 1.0)
    }

    /// Whether the frame could be in degrees, and would be absurdly small or steep if it were not.
    pub fn seems_in_degrees(&self) -> bool {
        let Some(Frame { first, step, counted: false, .. }) = self.frame else { return false };
        let ([x, y], [dx, dy]): ([f64; 2], [f64; 2]) = (first.into(), step.into());
        let extent = (dx * self.columns as f64).hypot(dy * self.rows() as f64);
        let relief = || {
            let known = || {
                (0..self.heights.count()).map(|node| self.heights.get(node)).filter(|height| !height.is_nan())
            };
            known().next().map_or(0.0, |first| largest(known().map(|height| (height - first).abs())))
        };
        let off_centre = x.abs().max(y.abs()) / extent;
        x.abs() <= 360.0
            && y.abs() <= 90.0
            && dx.abs() < 1.0
            && ((dx.abs() < FINE_STEP && off_centre > FAR_OFF)
                || (off_centre > 1.0 && relief() > STEEPEST * extent))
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
            frame = Some(Frame {
                counted: counts(across) && counts(down),
                ..Frame::upright([across[0], down[0]], step)
            });
        }
        let system = System { units: matrix.units, ..System::default() };
        Ok(Self { system, ..Self::new(matrix.columns, matrix.values, frame, matrix.reading) })
    }

    pub fn rows(&self) -> usize {
        self.heights.count() / self.columns
    }

    /// What each row holds, as it is now.
    pub fn spans(&mut self) -> Vec<Span> {
        self.spans.take().unwrap_or_else(|| {
            crate::parallel::map(self.rows(), |row| {
                Span::of(&self.heights.stretch(row * self.columns..(row + 1) * self.columns))
            })
        })
    }

    /// Marks the nodes that hold `value` as missing.
    pub fn blank(&mut self, value: f64) {
        self.spans = None;
        // A marker such as -3.4028235e38 is often written with fewer digits in a header than in the data.
        let slack = if value.abs() > limits::LARGEST_NUMBER { MARKER_ROUNDING * value.abs() } else { 0.0 };
        self.heights.blank(value, slack);
    }
}
