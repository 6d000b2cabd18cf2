//! The formats of cutting patterns. Flat files are in mm, or in inches for a spec in imperial units.

mod cutter;
mod drawing;
mod dxf;
mod hpgl;
mod list;
mod obj;
mod tiles;

pub use drawing::{Pdf, Svg, marker_rows};
pub use dxf::Dxf;
pub use hpgl::Hpgl;
pub use list::CutList;
pub use obj::Obj;

use crate::build::cutting::Roll;
use crate::error::{Error, Result};
use crate::geometry::Vec2;
use crate::model::Model;
use crate::pattern::Panel;
use crate::units::Units;

/// The nested panels of a model.
struct Marker<'a> {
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
        let panels = model
            .shapes()
            .iter()
            .flat_map(|shape| shape.results.layout())
            .flat_map(|layout| &layout.panels)
            .collect();
        Ok(Self { panels, roll, units, scale: model.units().factor_to(units) })
    }

    fn size(&self) -> Vec2 {
        Vec2::new(self.roll.length, self.roll.width) * self.scale
    }

    fn scaled(&self, points: &[Vec2]) -> Vec<Vec2> {
        points.iter().map(|point| point * self.scale).collect()
    }

    fn roll_outline(&self) -> Vec<Vec2> {
        [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
            .map(|(x, y)| self.size().component_mul(&Vec2::new(x, y)))
            .into()
    }
}
