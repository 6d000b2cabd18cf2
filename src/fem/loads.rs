//! Plates, material, supports and loads. Lengths are in the shape's units; all else is SI.

use super::elements::Elements;
use super::supports::{Support, Supports};
use crate::units::Units;

pub const GRAVITY: f64 = 9.81;

/// What a solver is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Analysis {
    /// Stresses, with small displacements.
    Static,
    /// Stresses, with large displacements.
    Nonlinear,
    /// The factors on the load at which the shell buckles.
    Buckling,
}

#[derive(Debug, Clone, Copy)]
pub struct Course {
    /// Its upper edge, above the bottom.
    pub top: f64,
    pub thickness: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Liquid {
    pub density: f64,
    /// Above the bottom.
    pub level: f64,
}

#[derive(Debug, Clone)]
pub struct Setup {
    pub units: Units,
    /// The z that heights count from.
    pub bottom: f64,
    pub courses: Vec<Course>,
    pub young: f64,
    pub poisson: f64,
    pub density: f64,
    pub supports: Supports,
    pub liquid: Option<Liquid>,
    /// Outward.
    pub pressure: f64,
    pub analysis: Analysis,
    /// The share of the pressure that a buckling step applies.
    pub reference_share: f64,
}

impl Setup {
    pub fn thinnest(&self) -> f64 {
        self.courses.iter().map(|course| course.thickness).fold(f64::INFINITY, f64::min)
    }

    /// The uniform pressure that the deck applies, in Pa.
    pub fn reference_pressure(&self) -> f64 {
        self.pressure * self.reference_share
    }

    pub fn course_of(&self, elements: &Elements, element: &[usize]) -> usize {
        let height = elements.middle(element).z - self.bottom;
        self.courses.partition_point(|course| course.top < height).min(self.courses.len() - 1)
    }

    /// The liquid's mean pressure on an element, in Pa.
    pub fn liquid_pressure(&self, elements: &Elements, element: &[usize]) -> f64 {
        self.liquid.map_or(0.0, |liquid| {
            let depths: Vec<f64> = elements
                .corner_points(element)
                .iter()
                .map(|corner| self.bottom + liquid.level - corner.z)
                .collect();
            let mean = depths.iter().map(|depth| depth.max(0.0)).sum::<f64>() / depths.len() as f64;
            liquid.density * GRAVITY * mean * self.units.factor_to(Units::Metres)
        })
    }

    /// An estimate on the low side of the outside pressure that buckles a cylinder, in Pa:
    /// Southwell's formula for simply supported ends, halved for a free top, and no less than a ring's.
    pub fn low_buckling_pressure(&self, radius: f64, height: f64) -> f64 {
        let slenderness = self.thinnest() / radius;
        let held = if self.supports.top == Support::Free && self.supports.boundary == Support::Free {
            0.5
        } else {
            1.0
        };
        self.young * (0.9 * held * radius / height * slenderness.powf(2.5)).max(0.25 * slenderness.powi(3))
    }
}
