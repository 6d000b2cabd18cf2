//! The formats of cutting patterns. Flat files are in mm, or in inches for a spec in imperial units.

mod cutter;
mod drawing;
mod dxf;
mod hpgl;
mod list;
mod obj;
mod tiles;
mod workshop;

pub use drawing::{Pdf, Svg, marker_rows};
pub use dxf::Dxf;
pub use hpgl::Hpgl;
pub use list::CutList;
pub use obj::Obj;
pub use workshop::Workshop;

use crate::build::cutting::Roll;
use crate::error::{Error, Result};
use crate::geometry::Vec2;
use crate::model::Model;
use crate::pattern::{Layout, Panel};
use crate::units::Units;

/// The nested panels of a model.
struct Marker<'a> {
    /// Each shape's panels, and then its patches.
    panels: Vec<&'a Panel>,
    roll: Roll,
    /// Of flat files.
    units: Units,
    /// From the model's units to those.
    scale: f64,
}

impl<'a> Marker<'a> {
    fn of(model: &'a Model) -> Result<Self> {
        Self::in_units(model, if model.units().is_imperial() { Units::Inches } else { Units::Millimetres })
    }

    fn in_units(model: &'a Model, units: Units) -> Result<Self> {
        let roll = model.roll().ok_or_else(|| {
            Error::format("this model has no cutting patterns", "make it with `Model::pattern`")
        })?;
        let panels =
            model.shapes().iter().flat_map(|shape| shape.results.layout()).flat_map(Layout::pieces).collect();
        Ok(Self { panels, roll, units, scale: model.units().factor_to(units) })
    }

    fn size(&self) -> Vec2 {
        Vec2::new(self.roll.length, self.roll.width) * self.scale
    }

    fn scaled(&self, points: &[Vec2]) -> Vec<Vec2> {
        points.iter().map(|point| point * self.scale).collect()
    }

    /// Lines across the roll, in the model's units.
    fn table_ends(&self) -> Vec<Vec<Vec2>> {
        let Roll { length, width, table_length, .. } = self.roll;
        let ends = table_length.into_iter().flat_map(|table| (1..).map(move |k| f64::from(k) * table));
        ends.take_while(|x| *x < length).map(|x| vec![Vec2::new(x, 0.0), Vec2::new(x, width)]).collect()
    }

    /// Those, and the inner edges of the selvedges.
    fn limits(&self) -> Vec<Vec<Vec2>> {
        let Roll { length, width, selvedge, .. } = self.roll;
        let sides = [selvedge, width - selvedge].into_iter().filter(|_| selvedge > 0.0);
        sides.map(|y| vec![Vec2::new(0.0, y), Vec2::new(length, y)]).chain(self.table_ends()).collect()
    }

    fn roll_outline(&self) -> Vec<Vec2> {
        [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
            .map(|(x, y)| self.size().component_mul(&Vec2::new(x, y)))
            .into()
    }
}
