//! Surfaces that go round the z axis.

use super::{Contour, check};

use crate::error::{Error, Result};
use crate::geometry::contour::Rule;

use crate::inspection::Standard;
use crate::spec::revolved::{self, Profile, RevolvedSpec};
use crate::spec::shape::Geometry;
use crate::spec::shell::{Caps, Readings, ShellSpec};
use crate::units::Units;

/// A wall through closed rings: `kind: shell`.
///
/// The wall is smooth from ring to ring, and stays between their sizes unless they lie on one curve. So it
/// kinks where a cone meets a cylinder.
///
/// A wall that is near to a cylinder is [inspected](crate::Shape::inspection) as a new tank, to API 650 and
/// to class B of EN 1993-1-6.
#[derive(Debug, Clone)]
#[must_use]
pub struct Shell {
    rings: Vec<Contour>,
    rule: Rule,
    caps: Caps,
    nominal_radius: Option<f64>,
}

impl Shell {
    /// The rings are in order of height, and each goes round the z axis. They may differ in their count of
    /// points, their start and their sense.
    pub fn through(rings: impl IntoIterator<Item = impl IntoIterator<Item = [f64; 3]>>) -> Self {
        Self::through_contours(rings.into_iter().map(Contour::closed))
    }

    /// The same through closed contours of x, y and z, whose [corners](Contour::corners) the wall keeps: a
    /// transom, or a blade's trailing edge. Points match by their direction from each ring's centre, so the
    /// corners must lie in the same directions, and it warns if they do not. If a ring hides part of itself
    /// from there, they match by their share of its length, from its corner if each has just one.
    pub fn through_contours(rings: impl IntoIterator<Item = Contour>) -> Self {
        Self {
            rings: rings.into_iter().collect(),
            rule: Rule::Fair,
            caps: Caps::default(),
            nominal_radius: None,
        }
    }

    /// Closes the bottom.
    pub fn floor(mut self) -> Self {
        self.caps.bottom = true;
        self
    }

    /// Closes the top.
    pub fn roof(mut self) -> Self {
        self.caps.top = true;
        self
    }

    /// The radius that the wall is checked against. Default: that of its foot.
    pub fn nominal_radius(self, radius: f64) -> Self {
        Self { nominal_radius: Some(radius), ..self }
    }

    /// Takes the published rule in place of the fair one.
    pub fn published(self) -> Self {
        Self { rule: Rule::Published { divisor: None }, ..self }
    }

    pub(super) fn geometry(self, _: Units, warnings: &mut Vec<String>) -> Result<Geometry> {
        self.nominal_radius.into_iter().try_for_each(|radius| check::size("the nominal radius", radius))?;
        let ring = |(index, ring): (usize, Contour)| {
            let (name, mut own) = (format!("ring {}", index + 1), Vec::new());
            if !ring.closed || ring.dimension != 3 || ring.rule != Rule::Fair {
                let remedy =
                    "use `Contour::closed` with x, y and z; for the published rule, `Shell::published`";
                return Err(Error::spec(format!("{name} is not a closed, fair contour in space"), remedy));
            }
            let points = ring.points(&mut own).map_err(|error| error.within(&name));
            warnings.extend(own.into_iter().map(|warning| format!("{name}: {warning}")));
            points
        };
        Ok(Geometry::Shell(ShellSpec {
            readings: Readings::Rings(self.rings.into_iter().enumerate().map(ring).collect::<Result<_>>()?),
            rule: self.rule,
            caps: self.caps,
            standard: Standard { nominal_radius: self.nominal_radius, ..Standard::default() },
            capacity_step: None,
            survey: None,
            floor: None,
            corners: Vec::new(),
            settlement: None,
        }))
    }
}

/// A round tent, or any other surface of revolution about the z axis: `kind: revolved`.
#[derive(Debug, Clone)]
#[must_use]
pub struct Tent(Meridian);

#[derive(Debug, Clone)]
enum Meridian {
    Parabola { radius: f64, height: f64, top_radius: f64 },
    Profile(Contour),
}

impl Tent {
    /// z = `height` (1 - r/`radius`)^2, with an opening of `top_radius` at the mast, which may be 0.
    pub fn parabola(radius: f64, height: f64, top_radius: f64) -> Self {
        Self(Meridian::Parabola { radius, height, top_radius })
    }

    /// An open contour of (r, z) points, turned round the axis. A corner makes a crease, unless the
    /// curve is tangent there: marking where an arc meets a line or another arc keeps both exact.
    pub fn profile(contour: Contour) -> Self {
        Self(Meridian::Profile(contour))
    }

    pub(super) fn geometry(self, _: Units, warnings: &mut Vec<String>) -> Result<Geometry> {
        let profile = match self.0 {
            Meridian::Parabola { radius, height, top_radius } => {
                check::size("the radius", radius)?;
                check::numbers("the height", &[height])?;
                if !revolved::is_an_opening(top_radius, radius) {
                    return Err(Error::spec(
                        format!("the top radius is {top_radius}"),
                        "give one from 0 up to below the radius",
                    ));
                }
                Profile::Parabola { radius, height, top_radius }
            }
            Meridian::Profile(contour) if contour.closed || contour.dimension != 2 => {
                return Err(Error::spec(
                    "a profile is an open contour of (r, z) points",
                    "use `Contour::open`, with two coordinates a point",
                ));
            }
            Meridian::Profile(contour) => {
                contour
                    .coordinates
                    .iter()
                    .step_by(2)
                    .try_for_each(|&radius| check::not_negative("a radius of the profile", radius))?;
                let rule = contour.rule;
                Profile::Points(contour.points(warnings)?, rule)
            }
        };
        Ok(Geometry::Revolved(RevolvedSpec { profile, step: None }))
    }
}
