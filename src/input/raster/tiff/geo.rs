//! GeoTIFF's tags and keys, and GDAL's: where the image lies, and what its numbers mean.

use super::directory::{Image, Tiff};
use crate::error::Result;
use crate::geometry::Vec2;
use crate::input::number;
use crate::input::raster::frame::Frame;
use crate::input::raster::sidecars::{Band, frame_of, marker};
use crate::input::system::{self, System};
use crate::input::units::{Stated, Unit};
use std::path::Path;

const PIXEL_SCALE: u16 = 33550;
const TIE_POINTS: u16 = 33922;
const TRANSFORMATION: u16 = 34264;
const KEY_DIRECTORY: u16 = 34735;
const KEY_DOUBLES: u16 = 34736;
const KEY_TEXT: u16 = 34737;
const GDAL_METADATA: u16 = 42112;
const GDAL_NO_DATA: u16 = 42113;

const MODEL_TYPE: u32 = 1024;
const RASTER_TYPE: u32 = 1025;
const GEOGRAPHIC_SYSTEM: u32 = 2048;
const ANGULAR_UNITS: u32 = 2054;
const RADIUS: u32 = 2057;
const PROJECTED_SYSTEM: u32 = 3072;
const PROJECTION_METHOD: u32 = 3075;
const LINEAR_UNITS: u32 = 3076;
const LINEAR_UNIT_SIZE: u32 = 3077;
const VERTICAL_SYSTEM: u32 = 4096;
const VERTICAL_UNITS: u32 = 4099;

const USER_DEFINED: u32 = 32767;
const GEOGRAPHIC: u32 = 2;
const PIXEL_IS_POINT: u32 = 2;
const DEGREES: [u32; 3] = [9102, 9122, USER_DEFINED];
/// Mercator, and equirectangular.
const STRETCHING: [u32; 2] = [7, 17];

pub struct Geo {
    keys: Vec<f64>,
    doubles: Vec<f64>,
    citations: String,
    scale: Vec<f64>,
    ties: Vec<f64>,
    matrix: Vec<f64>,
    metadata: String,
    no_data: String,
}

impl Geo {
    pub fn of(tiff: &mut Tiff, image: &Image) -> Result<Self> {
        Ok(Self {
            keys: tiff.numbers(image, KEY_DIRECTORY)?,
            doubles: tiff.numbers(image, KEY_DOUBLES)?,
            citations: tiff.text(image, KEY_TEXT)?,
            scale: tiff.numbers(image, PIXEL_SCALE)?,
            ties: tiff.numbers(image, TIE_POINTS)?,
            matrix: tiff.numbers(image, TRANSFORMATION)?,
            metadata: tiff.text(image, GDAL_METADATA)?,
            no_data: tiff.text(image, GDAL_NO_DATA)?,
        })
    }

    fn value(&self, key: u32) -> Option<f64> {
        let &[_, place, _, value] =
            self.keys.as_chunks().0.iter().skip(1).find(|entry| entry[0] == f64::from(key))?;
        if place == f64::from(KEY_DOUBLES) {
            self.doubles.get(value as usize).copied()
        } else {
            Some(value).filter(|_| place == 0.0)
        }
    }

    fn code(&self, key: u32) -> Option<u32> {
        self.value(key).map(|value| value as u32).filter(|&code| code > 0)
    }

    fn epsg(&self, key: u32) -> Option<u32> {
        self.code(key).filter(|&code| code != USER_DEFINED)
    }

    /// Whether it is placed only by control points, between which it would have to be warped.
    pub fn has_only_ties(&self) -> bool {
        !self.ties.is_empty() && self.scale.is_empty() && self.matrix.is_empty()
    }

    pub fn frame(&self, path: &Path) -> Result<Option<Frame>> {
        let (corner, across, down) = match (&self.scale[..], &self.ties[..], &self.matrix[..]) {
            (&[dx, dy, ..], &[i, j, _, x, y, ..], _) => ([x - i * dx, y + j * dy], [dx, 0.0], [0.0, -dy]),
            (_, _, &[a, b, _, x, c, d, _, y, ..]) => ([x, y], [a, c], [b, d]),
            (&[dx, dy, ..], ..) => ([0.0; 2], [dx, 0.0], [0.0, -dy]),
            _ => return Ok(None),
        };
        // Unless the file says that its values are points, they belong to the centres of its pixels.
        let inset = if self.code(RASTER_TYPE) == Some(PIXEL_IS_POINT) { 0.0 } else { 0.5 };
        let [corner, across, down] = [corner, across, down].map(Vec2::from);
        frame_of(corner + (across + down) * inset, across, down, path).map(Some)
    }

    pub fn system(&self) -> System {
        let plan = match self.code(LINEAR_UNITS) {
            Some(USER_DEFINED) => self.value(LINEAR_UNIT_SIZE).and_then(Unit::of_metres).into(),
            code => code.map(system::length_unit).unwrap_or_default(),
        };
        let up = self
            .epsg(VERTICAL_UNITS)
            .map(system::length_unit)
            .or(self.epsg(VERTICAL_SYSTEM).map(System::of_heights));
        let in_degrees = match self.epsg(MODEL_TYPE) {
            None if self.epsg(PROJECTED_SYSTEM).is_none() => self.epsg(GEOGRAPHIC_SYSTEM).map(|_| true),
            model => model.map(|model| model == GEOGRAPHIC),
        };
        let has_strange_angles = self.code(ANGULAR_UNITS).is_some_and(|code| !DEGREES.contains(&code))
            || self.value(RADIUS).is_some_and(system::is_off_earth);
        // ESRI writes out a system that has no code.
        let written = self.citations.split_once("ESRI PE String = ").map(|own| System::of_text(own.1));
        let named = self
            .epsg(PROJECTED_SYSTEM)
            .map(System::of_code)
            .into_iter()
            .chain(written)
            .fold(System::default(), System::or);
        let stretches = named.stretches
            || self.code(PROJECTION_METHOD).is_some_and(|method| STRETCHING.contains(&method));
        System { units: [plan, up.unwrap_or_default()], in_degrees, has_strange_angles, stretches }.or(named)
    }

    /// `band` counts from 0.
    pub fn band(&self, band: usize) -> Band {
        let item = |role: &str| {
            let items = self.metadata.split("<Item").filter_map(|item| item.split_once('>'));
            let mut own = items.filter(|item| {
                item.0.contains(&format!("role=\"{role}\"")) && item.0.contains(&format!("sample=\"{band}\""))
            });
            Some(own.next()?.1.split('<').next()?.trim())
        };
        // With a vertical system, the third terms of the scale and the tie point are those of the heights.
        let upright = match (&self.scale[..], &self.ties[..]) {
            (&[_, _, dz], &[_, _, k, _, _, z]) if dz != 0.0 && self.code(VERTICAL_SYSTEM).is_some() => {
                Some((dz, z - k * dz))
            }
            _ => None,
        };
        Band {
            no_data: marker(&self.no_data),
            scale: item("scale").and_then(number::plain).or(upright.map(|own| own.0)),
            offset: item("offset").and_then(number::plain).or(upright.map(|own| own.1)),
            units: item("unittype").map(Stated::by_name).unwrap_or_default(),
        }
    }
}
