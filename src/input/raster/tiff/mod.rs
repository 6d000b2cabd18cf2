//! GeoTIFF elevation files.

mod codec;
mod directory;
mod geo;
mod pixels;

use super::sidecars::Auxiliary;
use super::{Raster, chosen_band, room_for};
use crate::error::{Error, Result};
use crate::geometry::grid::{Heights, Map};
use crate::input::binary::{Float, Sample};
use crate::input::markers::Span;
use crate::input::unused::Part;
use crate::input::{Reading, beside, text};
use directory::{Image, Tiff, damaged};
use geo::Geo;
use pixels::{Pixels, size_of};
use std::path::Path;

const SUBFILE_TYPE: u16 = 254;
const PHOTOMETRIC: u16 = 262;
const EXTRA_SAMPLES: u16 = 338;
/// Bits of the subfile type.
const OVERVIEW: usize = 1;
const MASK: usize = 4;

/// `band` counts from 0.
pub fn read(path: &Path, band: Option<usize>, auxiliary: &Auxiliary) -> Result<Raster> {
    let (mut tiff, images) = Tiff::open(text::open(path)?)?;
    let extras = tiff.numbers(&images[0], EXTRA_SAMPLES)?;
    if band.is_none() && tiff.count(&images[0], PHOTOMETRIC)?.is_some_and(|model| model > 1) {
        let remedy =
            "export the elevation band alone, or name the one that holds heights: {file: ..., band: 1}";
        return Err(Error::data("the TIFF is a picture, with colours and no heights", remedy));
    }
    let (pixels, geo) = (Pixels::of(&mut tiff, &images[0], path)?, Geo::of(&mut tiff, &images[0])?);
    let alpha = extras
        .iter()
        .rposition(|&role| role == 1.0 || role == 2.0)
        .and_then(|extra| (pixels.bands + extra).checked_sub(extras.len()));
    let band = chosen_band(
        band,
        pixels.bands - usize::from(alpha.is_some_and(|alpha| alpha > 0 && alpha + 1 == pixels.bands)),
    )?;
    let own = auxiliary.band.clone().or(geo.band(band));
    let marker = own.no_data.map(|value| pixels.sample.map_or(value, |sample| sample.stored(value)));
    let (heights, spans) = if pixels.sample.is_none_or(Sample::fits_single) {
        unpacked(&pixels, path, band, marker)
            .map(|(values, spans)| (Heights::Single(values, Map::SAME), spans))?
    } else {
        unpacked(&pixels, path, band, marker).map(|(values, spans)| (Heights::Double(values), spans))?
    };
    let reading = Reading { format: "GeoTIFF", ..Reading::default() };
    let mut raster = Raster {
        system: geo.system(),
        is_upside_down: true,
        spans: Some(spans),
        ..Raster::new(pixels.size[0], heights, geo.frame(path)?, reading)
    };
    raster.band = own;
    raster.absent_tiles = if marker.is_none() { pixels.absent_tiles() } else { 0 };
    // A marker near the largest number is often written with too few digits to match exactly.
    raster.band.no_data = marker.filter(|value| value.abs() > crate::limits::LARGEST_NUMBER);
    if let Some(alpha) = alpha.filter(|&alpha| alpha != band) {
        apply_mask(&pixels, path, alpha, &mut raster)?;
    }
    other_images(&mut tiff, &images[1..], path, &mut raster)?;
    if let Some(file) = beside(path, "msk") {
        let (mut tiff, images) = Tiff::open(text::open(&file)?)?;
        let mask = Pixels::of(&mut tiff, &images[0], &file)?;
        apply_mask(&mask, &file, band.min(mask.bands - 1), &mut raster)?;
    }
    if geo.has_only_ties() {
        raster.reading.leave_out(
            Part::Projection,
            "its control points were left out, which `gdalwarp` would place it by",
        );
    }
    Ok(raster)
}

fn unpacked<T: Float>(
    pixels: &Pixels,
    path: &Path,
    band: usize,
    marker: Option<f64>,
) -> Result<(Vec<T>, Vec<Span>)> {
    let mut heights = room_for(pixels.size.map(|count| count as f64))?;
    // GDAL leaves out tiles that hold only the marker, or only zeros if there is none.
    let spans = pixels.unpack(
        path,
        band,
        marker.map_or(0.0, |_| f64::NAN),
        &mut heights,
        &|fill, row: &mut [T]| {
            fill(row);
            let span = Span::of(row);
            let Some(blank) = marker.filter(|marker| (span.lowest..=span.highest).contains(marker)) else {
                return span;
            };
            row.iter_mut().for_each(|height| {
                *height = if (*height).into() == blank { T::of(f64::NAN) } else { *height }
            });
            Span::of(row)
        },
    )?;
    Ok((heights, spans))
}

fn mask_out<T: Float>(fill: &mut dyn FnMut(&mut [T]), row: &mut [T]) -> Span {
    let mut mask = row.to_vec();
    fill(&mut mask);
    row.iter_mut().zip(mask).filter(|own| own.1.into() == 0.0).for_each(|own| *own.0 = T::of(f64::NAN));
    Span::of(row)
}

/// Applies the mask among them, and accounts for any that is no overview.
fn other_images(tiff: &mut Tiff, images: &[Image], path: &Path, raster: &mut Raster) -> Result<()> {
    let mut pages = 0;
    for image in images {
        match tiff.count(image, SUBFILE_TYPE)?.unwrap_or(0) & (OVERVIEW | MASK) {
            MASK if pages == 0 && size_of(tiff, image)? == [raster.columns, raster.rows()] => {
                apply_mask(&Pixels::of(tiff, image, path)?, path, 0, raster)?;
            }
            0 => pages += 1,
            _ => {}
        }
    }
    if pages > 0 {
        raster.reading.leave_out(Part::Trailing, format!("images after the first were left out: {pages}"));
    }
    Ok(())
}

/// A height is missing where the mask is zero.
fn apply_mask(mask: &Pixels, path: &Path, band: usize, raster: &mut Raster) -> Result<()> {
    if mask.size != [raster.columns, raster.rows()] {
        return Err(damaged("its mask has another size"));
    }
    // The mask now says which nodes count, in tiles that are absent too.
    raster.absent_tiles = 0;
    raster.spans = Some(match &mut raster.heights {
        Heights::Single(values, _) => mask.unpack(path, band, 0.0, values, &mask_out)?,
        Heights::Double(values) => mask.unpack(path, band, 0.0, values, &mask_out)?,
    });
    Ok(())
}
