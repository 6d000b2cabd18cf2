//! GeoTIFF elevation files.

use super::{Frame, Raster, blank_nodes};
use crate::error::{Error, Place, Result};
use crate::input::{Reading, guarded, number, text};
use crate::units::Units;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError};

type Reader = Decoder<BufReader<File>>;

const GDAL_METADATA: Tag = Tag::Unknown(42112);
const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const PROJECTION: u16 = 3072;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_UNITS: u16 = 4099;
const WEB_MERCATOR: u16 = 3857;

fn broken(error: TiffError) -> Error {
    Error::data(
        format!("the TIFF cannot be read: {error}"),
        "save it again as a one-band GeoTIFF, plain or with deflate or LZW",
    )
}

/// By EPSG code. The US survey foot differs from the foot by two parts in a million.
fn units_of(code: u16) -> Option<Units> {
    match code {
        9001 => Some(Units::Metres),
        9002 | 9003 => Some(Units::Feet),
        _ => None,
    }
}

pub fn read(path: &Path) -> Result<Raster> {
    let file = text::open(path)?;
    guarded("TIFF", || decode(&mut Decoder::new(BufReader::new(file)).map_err(broken)?))
        .map_err(|error| error.at(&Place::file(path)))
}

fn decode(tiff: &mut Reader) -> Result<Raster> {
    if !matches!(tiff.colortype().map_err(broken)?, ColorType::Gray(8..)) {
        return Err(Error::data(
            "the TIFF is a picture, or has several bands",
            "export the elevation band alone",
        ));
    }
    let (columns, heights) = samples(tiff)?;
    let keys = tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let key = |id: u16| {
        keys.as_chunks::<4>()
            .0
            .iter()
            .skip(1)
            .find(|entry| entry[0] == id && entry[1] == 0)
            .map(|entry| entry[3])
    };
    let mut doubles = |tag| tiff.get_tag_f64_vec(tag).unwrap_or_default();
    let (scale, tie, matrix) = (
        doubles(Tag::ModelPixelScaleTag),
        doubles(Tag::ModelTiepointTag),
        doubles(Tag::ModelTransformationTag),
    );
    let placed = match (&scale[..], &tie[..], &matrix[..]) {
        (&[dx, dy, ..], &[i, j, _, x, y, ..], _) => Some(([x - i * dx, y + j * dy], [dx, -dy])),
        (_, _, &[dx, 0.0, _, x, 0.0, dy, _, y, ..]) => Some(([x, y], [dx, dy])),
        (_, _, [_, ..]) => {
            return Err(Error::data("the GeoTIFF is rotated against its axes", "resample it with north up"));
        }
        _ => None,
    };
    // Unless the file says that its values are points, they belong to the centres of its pixels.
    let inset = if key(RASTER_TYPE) == Some(2) { 0.0 } else { 0.5 };
    let frame = placed.map(|(corner, step)| Frame {
        first: [0, 1].map(|k| corner[k] + inset * step[k]),
        step,
        counted: false,
    });
    let reading = Reading { format: "GeoTIFF", rows: heights.len() / columns, columns, ..Reading::default() };
    let in_degrees = key(MODEL_TYPE).map(|model| model == 2);
    let mut raster =
        Raster { columns, heights, frame, units: key(LINEAR_UNITS).and_then(units_of), in_degrees, reading };
    if let Some(marker) = tiff
        .get_tag_ascii_string(Tag::GdalNodata)
        .ok()
        .and_then(|text| number::plain(text.trim_matches(['\0', ' '])))
    {
        raster.blank(marker);
        raster.blank(f64::from(marker as f32));
    }
    let metadata = tiff.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();
    let item = |role: &str| {
        number::plain(metadata.split_once(&format!("role=\"{role}\""))?.1.split(['>', '<']).nth(1)?.trim())
    };
    let plan_units = raster.units.unwrap_or(Units::Metres);
    let to_plan =
        key(VERTICAL_UNITS).and_then(units_of).map_or(1.0, |vertical| vertical.factor_to(plan_units));
    let (factor, offset) = (item("scale").unwrap_or(1.0), item("offset").unwrap_or(0.0));
    if (factor, offset, to_plan) != (1.0, 0.0, 1.0) {
        raster.heights.iter_mut().for_each(|height| *height = (*height * factor + offset) * to_plan);
    }
    if key(PROJECTION) == Some(WEB_MERCATOR) {
        raster.reading.warnings.push("Web Mercator stretches distances away from the equator; project it to UTM, or give the true `step`".into());
    }
    Ok(raster)
}

/// The width and all the values, read a strip or tile at a time.
fn samples(tiff: &mut Reader) -> Result<(usize, Vec<f64>)> {
    let ((width, height), chunk) = (tiff.dimensions().map_err(broken)?, tiff.chunk_dimensions());
    let mut heights = blank_nodes(f64::from(width) * f64::from(height))?;
    let across = width.div_ceil(chunk.0.max(1));
    for index in 0..across * height.div_ceil(chunk.1.max(1)) {
        fn widened<T: Into<f64>>(values: Vec<T>) -> Vec<f64> {
            values.into_iter().map(Into::into).collect()
        }
        let values = match tiff.read_chunk(index).map_err(broken)? {
            DecodingResult::U8(values) => widened(values),
            DecodingResult::U16(values) => widened(values),
            DecodingResult::U32(values) => widened(values),
            DecodingResult::I8(values) => widened(values),
            DecodingResult::I16(values) => widened(values),
            DecodingResult::I32(values) => widened(values),
            DecodingResult::F16(values) => widened(values),
            DecodingResult::F32(values) => widened(values),
            DecodingResult::F64(values) => values,
            DecodingResult::U64(values) => values.into_iter().map(|value| value as f64).collect(),
            DecodingResult::I64(values) => values.into_iter().map(|value| value as f64).collect(),
        };
        let (own_width, own_height) = tiff.chunk_data_dimensions(index);
        let start =
            (index / across * chunk.1) as usize * width as usize + (index % across * chunk.0) as usize;
        for (row, values) in values.chunks(own_width as usize).take(own_height as usize).enumerate() {
            heights[start + row * width as usize..][..values.len()].copy_from_slice(values);
        }
    }
    Ok((width as usize, heights))
}
