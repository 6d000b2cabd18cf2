//! Grids of bare binary numbers: ESRI's `.bil` and `.flt` with their `.hdr`, and SRTM's `.hgt`.

use super::frame::Frame;
use super::sidecars::marker;
use super::{Raster, chosen_band, room_for};
use crate::error::{Error, Place, Result};
use crate::input::binary::{Kind, Sample, cut_off};
use crate::input::system::System;
use crate::input::text::{self, TextFile};
use crate::input::units::Stated;
use crate::input::unused::Part;
use crate::input::{Reading, beside, extension, format};
use crate::units::Units;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;

const HGT_VOID: f64 = -32768.0;

/// Where a grid's numbers lie in a file. Sizes are floats, so that a damaged header cannot overflow them.
pub struct Packing {
    pub sample: Sample,
    /// Columns and rows.
    pub size: [f64; 2],
    /// In bytes: to the first number, and from one row to the next.
    pub start: f64,
    pub pitch: f64,
    /// In numbers, from one column to the next.
    pub stride: f64,
    /// Where all the file's data end.
    pub end: f64,
}

impl Packing {
    /// Row after row, with nothing between.
    pub fn plain(sample: Sample, size: [f64; 2], start: f64) -> Self {
        let pitch = size[0] * sample.bytes as f64;
        Self { sample, size, start, pitch, stride: 1.0, end: start + pitch * size[1] }
    }

    pub fn read(&self, path: &Path, format: &'static str, frame: Option<Frame>) -> Result<Raster> {
        let failed = |error: std::io::Error| text::unreadable(path, &error);
        let mut file = BufReader::new(text::open(path)?);
        let mut heights = room_for(self.size)?;
        let length = file.get_ref().metadata().map_err(failed)?.len() as f64;
        let row_bytes = ((self.size[0] - 1.0) * self.stride + 1.0) * self.sample.bytes as f64;
        if length < self.end.max(self.start + self.pitch * (self.size[1] - 1.0) + row_bytes) {
            return Err(cut_off());
        }
        if self.pitch < row_bytes {
            return Err(Error::data("the header makes the rows overlap", "correct its sizes"));
        }
        let mut bytes = vec![0; row_bytes as usize];
        file.seek(SeekFrom::Start(self.start as u64)).map_err(failed)?;
        for row in heights.chunks_mut(self.size[0] as usize) {
            file.read_exact(&mut bytes)
                .and_then(|()| file.seek_relative((self.pitch - row_bytes) as i64))
                .map_err(failed)?;
            self.sample.widen(&bytes, self.stride as usize, row);
        }
        let mut raster =
            Raster::new(self.size[0] as usize, heights, frame, Reading { format, ..Reading::default() });
        if length > self.end {
            raster.reading.leave_out(
                Part::Trailing,
                format!("{} bytes after the grid were left out", length - self.end),
            );
        }
        Ok(raster)
    }
}

/// The longitude and latitude of the lower left node, from a name such as `N46E007.hgt`.
pub fn hgt_corner(path: &Path) -> Option<[f64; 2]> {
    let name = path.file_name()?.to_str()?.to_uppercase();
    let signed = |at: usize, digits: usize, [plus, minus]: [&str; 2]| {
        let sign = [(plus, 1.0), (minus, -1.0)].into_iter().find(|own| name.get(at..=at) == Some(own.0))?.1;
        Some(sign * f64::from(name.get(at + 1..=at + digits)?.parse::<u8>().ok()?))
    };
    Some([signed(3, 3, ["E", "W"])?, signed(0, 2, ["N", "S"])?])
}

/// A tile of one degree. North of 50 degrees, some have every other column.
pub fn hgt(path: &Path) -> Result<Raster> {
    let nodes = text::open(path)?.metadata().map_or(0, |metadata| metadata.len()) as f64 / 2.0;
    let size = if nodes == 1801.0 * 3601.0 { [1801.0, 3601.0] } else { [nodes.sqrt(); 2] };
    if size[0].fract() != 0.0 || size[0] < 2.0 {
        return Err(Error::data(
            "the size of the file is not that of a square tile",
            "it is cut off or packed: download or unzip it again",
        ));
    }
    let remedy = "give it back its name, such as N46E007.hgt";
    let [west, south] =
        hgt_corner(path).ok_or_else(|| Error::data("only its name tells where a .hgt tile lies", remedy))?;
    let frame = Frame::upright([west, south + 1.0], [1.0 / (size[0] - 1.0), -1.0 / (size[1] - 1.0)]);
    let mut sample = Sample::little(Kind::Signed, 2);
    sample.is_big_endian = true;
    let mut raster = Packing::plain(sample, size, 0.0).read(path, "SRTM tile", Some(frame))?;
    raster.blank(HGT_VOID);
    raster.system = System {
        units: [Stated::Nothing, Stated::Known(Units::Metres.into())],
        in_degrees: Some(true),
        ..System::default()
    };
    Ok(raster)
}

struct Header(std::sync::Arc<crate::error::Source>);

impl Header {
    fn entry(&self, key: &str) -> Option<(usize, String)> {
        let value = |line: &str| {
            Some(
                line.trim()
                    .split_once(char::is_whitespace)
                    .filter(|own| own.0.eq_ignore_ascii_case(key))?
                    .1
                    .trim()
                    .to_uppercase(),
            )
        };
        self.0.text.lines().enumerate().find_map(|(index, line)| Some((index + 1, value(line)?)))
    }

    fn word(&self, key: &str) -> String {
        self.entry(key).map(|own| own.1).unwrap_or_default()
    }

    fn fault(&self, key: &str, remedy: &str) -> Error {
        let (line, message) = match self.entry(key) {
            Some((line, value)) => (line, format!("`{value}` is no value for {key}")),
            None => (0, format!("the header has no {key}")),
        };
        Error::data(message, remedy).at(&Place::line(&self.0, line))
    }

    fn number(&self, key: &str) -> Result<Option<f64>> {
        let read = |own: (usize, String)| {
            marker(&own.1).filter(|value| value.is_finite() || key.starts_with("NODATA"))
        };
        self.entry(key).map(|own| read(own).ok_or_else(|| self.fault(key, "write a number"))).transpose()
    }

    fn count(&self, key: &str, usual: Option<f64>) -> Result<f64> {
        self.number(key)?
            .or(usual)
            .filter(|count| *count >= 0.0 && count.fract() == 0.0)
            .ok_or_else(|| self.fault(key, "give it a whole number"))
    }

    fn sample(&self, is_flt: bool, no_data: Option<f64>) -> Result<Sample> {
        let bits = self.count("NBITS", Some(if is_flt { 32.0 } else { 8.0 }))?;
        let kind = match &*self.word("PIXELTYPE") {
            "FLOAT" => Kind::Float,
            "SIGNEDINT" => Kind::Signed,
            "" if is_flt => Kind::Float,
            "" if no_data.is_some_and(|marker| marker < 0.0) => Kind::Signed,
            "" | "UNSIGNEDINT" => Kind::Unsigned,
            _ => return Err(self.fault("PIXELTYPE", "write SIGNEDINT, UNSIGNEDINT or FLOAT")),
        };
        let is_big_endian = match self.word("BYTEORDER").chars().next() {
            Some('M') => true,
            Some('I' | 'L') => false,
            None if bits == 8.0 => false,
            _ => {
                return Err(
                    self.fault("BYTEORDER", "write I if the low byte comes first, as on a PC, and else M")
                );
            }
        };
        Sample::new(kind, bits as usize, is_big_endian)
            .ok_or_else(|| self.fault("NBITS", "8, 16, 32 and 64 are read"))
    }

    fn frame(&self, rows: f64) -> Result<Option<Frame>> {
        let step = |key| Ok::<_, Error>(self.number(key)?.or(self.number("CELLSIZE")?));
        let (Some(dx), Some(dy)) = (step("XDIM")?, step("YDIM")?) else { return Ok(None) };
        let lowest = |corner, centre, step: f64| {
            Ok::<_, Error>(
                self.number(centre)?.or(self.number(corner)?.map(|edge| edge + step / 2.0)).unwrap_or(0.0),
            )
        };
        let x = self.number("ULXMAP")?.unwrap_or(lowest("XLLCORNER", "XLLCENTER", dx)?);
        let y = self.number("ULYMAP")?.unwrap_or(lowest("YLLCORNER", "YLLCENTER", dy)? + (rows - 1.0) * dy);
        Ok(Some(Frame::upright([x, y], [dx, -dy])))
    }
}

/// `band` counts from 0.
pub fn with_header(path: &Path, band: Option<usize>) -> Result<Raster> {
    let missing = || {
        Error::data(
            "the grid has no `.hdr` file beside it",
            "copy that too: it gives the grid's size and place",
        )
    };
    let header = Header(TextFile::open(&beside(path, "hdr").ok_or_else(missing)?)?.head);
    if header.0.text.starts_with("ENVI") {
        return Err(format::foreign("this is an ENVI raster", format::TO_GEOTIFF, path));
    }
    let no_data = header.number("NODATA")?.or(header.number("NODATA_VALUE")?);
    let is_flt =
        extension(path) == "flt" || (header.entry("NBITS").is_none() && header.entry("CELLSIZE").is_some());
    let (sample, bands) = (header.sample(is_flt, no_data)?, header.count("NBANDS", Some(1.0))?);
    let [columns, rows] = [header.count("NCOLS", None)?, header.count("NROWS", None)?];
    let (band, bytes) = (chosen_band(band, bands as usize)? as f64, sample.bytes as f64);
    let (skip, band_row) =
        (header.count("SKIPBYTES", Some(0.0))?, header.count("BANDROWBYTES", Some(columns * bytes))?);
    let whole_row = header.count("TOTALROWBYTES", Some(bands * band_row))?;
    let plane = rows * band_row + header.count("BANDGAPBYTES", Some(0.0))?;
    let (start, pitch, stride, length) = match &*header.word("LAYOUT") {
        "BIL" | "" => (band * band_row, whole_row, 1.0, rows * whole_row),
        "BIP" => (band * bytes, whole_row, bands, rows * whole_row),
        "BSQ" => (band * plane, band_row, 1.0, (bands - 1.0) * plane + rows * band_row),
        _ => return Err(header.fault("LAYOUT", "write BIL, BIP or BSQ")),
    };
    let packing =
        Packing { sample, size: [columns, rows], start: skip + start, pitch, stride, end: skip + length };
    let mut raster = packing.read(
        path,
        if is_flt { "ESRI float grid" } else { "ESRI binary grid" },
        header.frame(rows)?,
    )?;
    no_data.into_iter().for_each(|value| raster.blank(sample.stored(value)));
    raster.system.units[1] = Stated::by_name(&header.word("ZUNITS"));
    Ok(raster)
}
