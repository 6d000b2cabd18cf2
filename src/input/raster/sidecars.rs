//! The small files beside a raster that place it: `.prj`, world files, and GDAL's `.aux.xml`.

use super::Raster;
use super::frame::Frame;
use crate::error::{Error, Place, Result};
use crate::geometry::Vec2;
use crate::input::system::System;
use crate::input::text::{TextFile, text_beside};
use crate::input::units::Stated;
use crate::input::{beside, extension, format, number};
use std::path::Path;

/// As [`Frame::of_moves`], with the remedy for a grid that is not square.
pub fn frame_of(first: Vec2, across: Vec2, down: Vec2, path: &Path) -> Result<Frame> {
    Frame::of_moves(first, across, down)
        .ok_or_else(|| format::foreign("this is a sheared grid", "gdalwarp -r bilinear FILE out.tif", path))
}

/// What a band's numbers need before they are heights.
#[derive(Debug, Clone, Default)]
pub struct Band {
    pub no_data: Option<f64>,
    pub scale: Option<f64>,
    pub offset: Option<f64>,
    pub units: Stated,
}

impl Band {
    pub fn or(self, other: Self) -> Self {
        Self {
            no_data: self.no_data.or(other.no_data),
            scale: self.scale.or(other.scale),
            offset: self.offset.or(other.offset),
            units: self.units.or(other.units),
        }
    }
}

/// A number that may be infinite, or NaN.
pub fn marker(text: &str) -> Option<f64> {
    let text = text.trim_matches(['\0', ' ']).replace(',', ".");
    text.parse().ok().or(text.contains('#').then_some(f64::NAN))
}

/// What GDAL keeps beside a file that it cannot change. It goes before what the file says itself.
#[derive(Default)]
pub struct Auxiliary {
    pub band: Band,
    pub frame: Option<Frame>,
    pub system: System,
}

impl Auxiliary {
    /// `band` counts from 0.
    pub fn beside(path: &Path, band: usize) -> Result<Self> {
        let name = format!("{}.aux.xml", path.extension().unwrap_or_default().to_string_lossy());
        let Some(text) = text_beside(path, &name)? else { return Ok(Self::default()) };
        let own = text
            .split("<PAMRasterBand")
            .find(|part| part.trim_start().starts_with(&format!("band=\"{}\"", band + 1)))
            .unwrap_or_default();
        let number = |name| number::plain(element(own, name)?);
        let units = element(own, "UnitType").map_or(Stated::Nothing, Stated::by_name);
        let band = Band {
            no_data: element(own, "NoDataValue").and_then(marker),
            scale: number("Scale"),
            offset: number("Offset"),
            units,
        };
        let terms: Vec<f64> = element(&text, "GeoTransform")
            .unwrap_or_default()
            .split(',')
            .filter_map(|term| number::plain(term.trim()))
            .collect();
        let frame = match terms[..] {
            [x, a, b, y, c, d] => Some(frame_of(
                Vec2::new(x + (a + b) / 2.0, y + (c + d) / 2.0),
                Vec2::new(a, c),
                Vec2::new(b, d),
                path,
            )?),
            _ => None,
        };
        let system = element(&text, "SRS")
            .map(|wkt| System::of_text(&wkt.replace("&quot;", "\"")))
            .unwrap_or_default();
        Ok(Self { band, frame, system })
    }
}

/// The text of the first XML element with this name.
fn element<'a>(xml: &'a str, name: &str) -> Option<&'a str> {
    Some(xml.split_once(&format!("<{name}"))?.1.split(['>', '<']).nth(1)?.trim())
}

/// The frame in a world file: six numbers, which end with the centre of the first pixel.
fn world_file(path: &Path) -> Result<Option<Frame>> {
    let own = extension(path);
    let short: String = own.chars().take(1).chain(own.chars().last()).chain(['w']).collect();
    let names = [short, format!("{own}w"), "wld".into(), "tfw".into()];
    let Some(file) = names.iter().find_map(|name| beside(path, name)) else { return Ok(None) };
    let text = TextFile::open(&file)?.head;
    let terms: Option<Vec<f64>> =
        text.text.split_whitespace().map(|term| number::plain(&term.replace(',', "."))).collect();
    let Some(&[a, c, b, d, x, y]) = terms.as_deref() else {
        return Err(
            Error::data("a world file needs six numbers", "correct it, or remove it").at(&Place::file(&file))
        );
    };
    frame_of(Vec2::new(x, y), Vec2::new(a, c), Vec2::new(b, d), path).map(Some)
}

impl Raster {
    /// Takes whatever the files beside it say, and it does not.
    pub(super) fn with_sidecars(mut self, path: &Path) -> Result<Self> {
        if self.frame.is_none() {
            self.frame = world_file(path)?;
        }
        self.system = self.system.or(System::beside(path)?);
        Ok(self)
    }
}
