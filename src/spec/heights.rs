//! A grid's heights: from the spec or a raster, with the missing ones found and the rest in the target units.

use super::data::oversized;
use super::degrees;
use super::file::FileSource;
use super::inline::{decimal_commas, inline_matrix};
use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Blame, Error, Place, Result};
use crate::input::markers::{self, EXTREME, LEAST_CLIFF, Span};
use crate::input::number;
use crate::input::raster::Raster;
use crate::limits;
use crate::units::significant;

pub const NO_DATA: Key = key(
    "no_data",
    Form::Either(&[Form::Number, Form::List(&Form::Number)]),
    "The value that marks a missing height; or a list of all that do, which may be empty.",
);

pub struct NoData {
    pub values: Vec<f64>,
    /// Whether the spec says that there are no others.
    pub is_complete: bool,
}

impl NoData {
    pub fn read(shape: &Node) -> Result<Self> {
        // Not `Node::number`, whose range such markers as -3.4e38 are chosen to leave.
        let values = shape
            .one_or_more("no_data", |node| number::plain(node.text()?).map_or_else(|| node.number(), Ok))?;
        Ok(Self { values, is_complete: shape.get("no_data").is_some_and(|node| node.items().is_some()) })
    }

    /// For heights that lie far from their neighbours.
    pub fn warning(&self, markers: &[f64]) -> Option<String> {
        let listed = |values: &[f64]| values.iter().map(f64::to_string).collect::<Vec<_>>().join(", ");
        let key = match [&self.values[..], markers].concat()[..] {
            [only] => only.to_string(),
            ref all => format!("[{}]", listed(all)),
        };
        (!markers.is_empty()).then(|| {
            format!(
                "{} is taken as a height, though it lies far from its neighbours; if it marks a missing one, add `no_data: {key}`, and if not, `no_data: [{}]`",
                listed(markers),
                listed(&self.values)
            )
        })
    }
}

/// The raster, and the factor that takes its frame to the target units. `step` is the spec's own.
pub fn read(shape: &Node, step: Option<f64>, reader: &mut Reader) -> Result<(Raster, f64)> {
    let (node, no_data) = (shape.need("heights")?, NoData::read(shape)?);
    let Some(source) = FileSource::of(node, reader)? else {
        let as_written =
            Reader { target: reader.written, files: Vec::new(), warnings: Vec::new(), ..*reader };
        let is_marker = |cell: &Node| {
            !no_data.values.is_empty()
                && cell.scalar().and_then(number::plain).is_some_and(|value| no_data.values.contains(&value))
        };
        let matrix = inline_matrix(node, [false; 2], |cell| {
            if is_marker(cell) { Ok(f64::NAN) } else { as_written.length(cell) }
        })?;
        let (mut raster, factor) = (Raster::from_matrix(matrix)?, reader.written.factor_to(reader.target));
        find_missing(&mut raster, &no_data, step.unwrap_or(0.0) / factor)?;
        reader.warnings.extend(decimal_commas(node).into_iter().chain(raster.reading.warnings.drain(..)));
        raster.rescale(factor);
        return Ok((raster, factor));
    };
    let mut raster =
        Raster::read(&source.path, &source.options, source.columns.as_ref(), source.band).at(&node.place)?;
    no_data.values.iter().for_each(|&value| raster.blank(value));
    let (mut convention, place) = (source.options.units, Place::file(&source.path));
    if settle_degrees(&mut raster, source.in_degrees, step.is_some()).at(&place)? {
        degrees::plan_is_in_metres(&mut raster.system.units, &mut convention);
    }

    let [across, up] = convention
        .settle(&raster.system.units, &mut raster.reading)
        .at(&place)?
        .map(|unit| unit.factor_to(reader.target));
    let spacing =
        step.or(raster.frame.map(|frame| frame.step.amax() * across)).unwrap_or(0.0) / (up * raster.scale());
    find_missing(&mut raster, &no_data, spacing).at(&place)?;
    raster.rescale(if source.has_depths == Some(true) { -up } else { up });
    reader.log(&source, raster.reading.clone());
    Ok((raster, across))
}

/// Leaves out values that no height could be, and warns of those that are unlikely. `spacing` is the step,
/// in the heights' own numbers.
fn find_missing(raster: &mut Raster, no_data: &NoData, spacing: f64) -> Result<()> {
    /// A file has one or two. More are damage.
    const MOST_EXTREMES: usize = 6;
    let mut spans = raster.spans();
    let farthest = |spans: &[Span]| {
        Some(Span::of_all(spans.iter().copied()))
            .filter(|all| all.lowest <= all.highest)
            .map_or(0.0, |all| all.ends()[0])
    };
    for _ in 0..MOST_EXTREMES {
        let Some(extreme) = Some(farthest(&spans)).filter(|value| value.abs() >= EXTREME) else { break };
        raster.blank(extreme);
        spans = raster.spans();
        if extreme.is_finite() {
            raster.reading.warnings.push(format!(
                "{} is taken as a missing height; confirm with `no_data: {extreme:.7e}`",
                significant(extreme, 3)
            ));
        }
    }
    if let Some((index, error)) = (farthest(&spans).abs() > limits::LARGEST_NUMBER)
        .then(|| oversized(raster.heights.doubles()))
        .flatten()
    {
        let row = if raster.is_upside_down {
            raster.rows() - index / raster.columns
        } else {
            index / raster.columns + 1
        };
        return Err(error.within(&format!("row {row}, column {}", index % raster.columns + 1)));
    }
    raster.reading.missing = Span::of_all(spans.iter().copied()).missing;
    if raster.absent_tiles > 0 && !no_data.is_complete && !no_data.values.contains(&0.0) {
        let count = raster.absent_tiles;
        raster.reading.warnings.push(format!("tiles that the file leaves out were taken as heights of 0, as GDAL takes them: {count}; if they are missing, add `no_data: 0`, and if not, `no_data: []`"));
    } else if !no_data.is_complete {
        raster.reading.warnings.extend(no_data.warning(&markers::in_grid(
            &|node| raster.heights.get(node),
            raster.columns,
            &spans,
            spacing,
            LEAST_CLIFF,
        )));
    }
    Ok(())
}

/// Converts a frame in degrees to metres, and says whether it did. Fails where degrees are only suspected; a
/// given step settles that.
fn settle_degrees(raster: &mut Raster, declared: Option<bool>, has_step: bool) -> Result<bool> {
    const PROJECT: &str = "project it first, to UTM say: `gdalwarp -t_srs EPSG:32633 -r bilinear IN OUT.tif`";
    match (declared.or(raster.system.in_degrees), raster.cells()) {
        (Some(true), cells) => {
            if raster.system.has_strange_angles || raster.frame.is_some_and(|frame| frame.turn != 0.0) {
                return Err(Error::data(
                    "the grid is in angles, and is turned, or not in degrees, or not of the Earth",
                    PROJECT,
                ));
            }
            let spread = raster.frame.as_mut().map_or(0.0, |frame| frame.project(cells));
            if spread > degrees::MOST_SPREAD {
                return Err(Error::spec(
                    "the grid is in degrees, and spans too much latitude for one step in metres",
                    PROJECT,
                ));
            }
            raster.reading.warnings.extend(declared.is_none().then(|| degrees::warning("step", spread)));
            Ok(true)
        }
        (None, _) if !has_step && raster.seems_in_degrees() => {
            let remedy = "if so, convert it with {file: ..., degrees: true}; if not, say `degrees: false`";
            Err(Error::spec("the grid's step seems to be in degrees of longitude and latitude", remedy))
        }
        _ => Ok(false),
    }
}
