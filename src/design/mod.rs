//! Shapes from numbers, with no YAML.
//!
//! A [`Contour`], [`Shell`], [`Patch`], [`Grid`], [`Tent`] or [`Membrane`] goes into a [`Design`], which
//! builds the same [`Shape`] that a spec of those numbers would. [`Cutting`] then cuts a model into panels.
//!
//! Lengths are in the design's units, angles are degrees, and ratios are fractions. Indices count from 0,
//! though messages speak of "point 1", as they do for a spec. Nothing is checked until it is built.

mod check;
mod contour;
mod cutting;
mod fabric;
mod grid;
mod membrane;
mod patch;
mod round;
#[cfg(test)]
mod tests;

pub use crate::pattern::Finish;
pub use contour::Contour;
pub use cutting::Cutting;
pub use fabric::Fabric;
pub use grid::{Grid, Outline};
pub use membrane::Membrane;
pub use patch::{Corner, Patch};
pub use round::{Shell, Tent};

use crate::error::{Error, Place, Result};
use crate::fem::{Family, Meshing};
use crate::geometry::Axis;
use crate::membrane::LoadCase;
use crate::model::Shape;
use crate::pattern::Settings;
use crate::spec::derived::{Levels, Planes, SolidSpec};
use crate::spec::fabric::settled_cases;
use crate::spec::fem::MeshingSpec;
use crate::spec::shape::{Geometry, ShapeSpec};
use crate::units::Units;
use crate::{build, limits};

/// Any of the things that a [`Design`] is made of. They all convert into it.
#[derive(Debug, Clone)]
pub struct Form(Kind);

macro_rules! kinds {
    ($($kind:ident is $name:literal),*) => {
        #[derive(Debug, Clone)]
        enum Kind {
            $($kind($kind)),*
        }

        impl Kind {
            /// With the kind's name in a spec.
            fn geometry(self, units: Units, warnings: &mut Vec<String>) -> Result<(Geometry, &'static str)> {
                match self {
                    $(Self::$kind(own) => Ok((own.geometry(units, warnings)?, $name))),*
                }
            }
        }

        $(impl From<$kind> for Form {
            fn from(own: $kind) -> Self {
                Self(Kind::$kind(own))
            }
        })*
    };
}

kinds!(Contour is "contour", Shell is "shell", Patch is "patch", Grid is "grid", Tent is "revolved", Membrane is "membrane");

/// One shape to build: its name, its units, its form, and what else to make of it.
///
/// ```
/// use shellform::Units;
/// use shellform::design::{Contour, Design, Tent};
/// use shellform::view::Axis;
///
/// let cone = Tent::profile(Contour::open([[0.0, 4.0], [3.0, 0.0]]));
/// let cone = Design::new("cone", Units::Metres, cone).sections(Axis::Z, [2.0]).build()?;
/// assert!((cone.area().unwrap() - 15.0 * std::f64::consts::PI).abs() < 1e-10);
/// assert!((cone.height_at(0.0, 1.5).unwrap() - 2.0).abs() < 1e-8);
/// assert_eq!(cone.sections().len(), 1);
/// # Ok::<(), shellform::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Design {
    name: String,
    units: Units,
    form: Form,
    tolerance: Option<f64>,
    meshing: Option<MeshingSpec>,
    sections: Vec<(Axis, Vec<f64>)>,
    solid: Option<SolidSpec>,
    /// In Pa.
    loads: Vec<LoadCase>,
}

impl Design {
    /// `name` is that of its layer or object in files.
    pub fn new(name: impl Into<String>, units: Units, form: impl Into<Form>) -> Self {
        Self {
            name: name.into(),
            units,
            form: form.into(),
            tolerance: None,
            meshing: None,
            sections: Vec::new(),
            solid: None,
            loads: Vec::new(),
        }
    }

    /// The largest distance from a polyline or mesh to the true geometry. Default: 1e-4 of the diagonal of
    /// its bounding box.
    pub fn tolerance(self, distance: f64) -> Self {
        Self { tolerance: Some(distance), ..self }
    }

    /// Finite elements with sides of about `size`. The shape's mesh is then on their corners, whatever the
    /// tolerance. Without this, [`Shape::elements`] are chosen to suit the surface.
    pub fn elements(self, family: Family, size: f64) -> Self {
        Self {
            meshing: Some(MeshingSpec::Elements(Meshing { size: Some(size), family: Some(family) })),
            ..self
        }
    }

    /// For a grid, in place of [`Design::elements`]: few triangles, within this vertical error at every node.
    pub fn max_error(self, height: f64) -> Self {
        Self { meshing: Some(MeshingSpec::MaxError(height)), ..self }
    }

    /// Adds plane cuts square to an axis. They come out in ascending order.
    pub fn sections(mut self, axis: Axis, at: impl IntoIterator<Item = f64>) -> Self {
        self.sections.push((axis, at.into_iter().collect()));
        self
    }

    /// Makes the mesh a closed body, down to the plane at this z.
    pub fn solid_down_to(self, z: f64) -> Self {
        Self { solid: Some(SolidSpec::Base(z)), ..self }
    }

    /// Makes the mesh a closed body, up to the plane at this z: the water over a bed.
    pub fn solid_up_to(self, z: f64) -> Self {
        Self { solid: Some(SolidSpec::Top(z)), ..self }
    }

    /// Makes the mesh a closed body, with half of this thickness on each side of the surface.
    pub fn solid_of_thickness(self, thickness: f64) -> Self {
        Self { solid: Some(SolidSpec::Thickness(thickness)), ..self }
    }

    /// Adds a load case to a membrane that has a [`Fabric`]. Both loads are in Pa: `snow` on plan, and `pressure`
    /// outward on the surface.
    pub fn load_case(mut self, name: impl Into<String>, snow: f64, pressure: f64) -> Self {
        self.loads.push(LoadCase { name: name.into(), snow, pressure });
        self
    }

    /// Checks the numbers, and builds and measures the shape. Read its [`warnings`](Shape::warnings).
    pub fn build(self) -> Result<Shape> {
        self.check_options()?;
        let (units, mut warnings) = (self.units, Vec::new());
        let (geometry, kind) = self.form.0.geometry(units, &mut warnings)?;
        let planes = |(axis, levels)| Planes { axis, levels: Levels::At(levels), place: Place::nowhere() };
        let spec = ShapeSpec {
            name: None,
            kind,
            written_units: units,
            units,
            tolerance: self.tolerance.map(unplaced),
            geometry,
            pattern: unplaced(Settings::default_in(units)),
            meshing: self.meshing.map(unplaced),
            sections: self.sections.into_iter().map(planes).collect(),
            solid: self.solid.map(unplaced),
            fem: None,
            loads: settled_cases(self.loads.into_iter().map(unplaced).collect(), units)?,
            placement: Default::default(),
            exaggeration: 1.0,
            files: Vec::new(),
            warnings,
            place: Place::nowhere(),
        };
        Shape::new(build::shape(spec, self.name, units)?)
    }

    fn check_options(&self) -> Result<()> {
        if matches!(self.form.0, Kind::Contour(_))
            && (self.meshing.is_some() || self.solid.is_some() || !self.sections.is_empty())
        {
            return Err(Error::spec(
                "a contour has no surface for elements, sections or a solid",
                "leave them out",
            ));
        }
        self.tolerance.into_iter().try_for_each(|tolerance| check::size("the tolerance", tolerance))?;
        match self.meshing {
            Some(MeshingSpec::Elements(Meshing { size: Some(size), .. })) => {
                check::size("the elements' size", size)?
            }
            Some(MeshingSpec::MaxError(height)) => check::not_negative("the largest error", height)?,
            _ => {}
        }
        for (_, levels) in &self.sections {
            limits::SECTIONS.check(levels.len() as f64, "ask for fewer sections")?;
            check::numbers("a section's position", levels)?;
        }
        for case in &self.loads {
            check::not_negative("the snow", case.snow)?;
            check::numbers("a pressure", &[case.pressure])?;
        }
        match self.solid {
            Some(SolidSpec::Base(z)) => check::numbers("the solid's base", &[z]),
            Some(SolidSpec::Top(z)) => check::numbers("the solid's top", &[z]),
            Some(SolidSpec::Thickness(thickness)) => check::size("the solid's thickness", thickness),
            None => Ok(()),
        }
    }
}

/// A design has no lines for an error to point at.
fn unplaced<T>(value: T) -> (T, Place) {
    (value, Place::nowhere())
}
