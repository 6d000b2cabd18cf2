//! Plates, material, supports and loads. Lengths are in the shape's units; all else is SI.

use super::elements::Elements;
use super::supports::{Support, Supports};
use crate::units::Units;

/// The pressure on a short cylinder is 0.92 E (r/h) (t/r)^2.5, at Poisson's ratio 0.3; here rounded down.
const SOUTHWELL: f64 = 0.9;
/// That on an endless one is Bresse's 0.27 E (t/r)^3, also rounded down.
const RING: f64 = 0.25;
/// In m/s2, as design codes round it.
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
        self.young
            * (SOUTHWELL * held * radius / height * slenderness.powf(2.5)).max(RING * slenderness.powi(3))
    }
}

#[cfg(test)]
mod tests {
    use crate::geometry::Vec3;
    use crate::geometry::mesh::vector_area;
    use crate::testing::{near, tank};
    use std::f64::consts::PI;

    #[test]
    fn a_liquid_presses_outward_and_its_weight_lies_on_the_floor() {
        let model = tank(
            "caps: bottom, fem: {thickness: 5 mm, liquid: {level: 6, density: 800}, supports: {bottom: clamped}}",
        );
        let results = &model.shapes()[0].results;
        let (setup, elements) = (results.deck.as_ref().unwrap(), results.elements().unwrap().unwrap());
        let (mut outward, mut total) = (0.0, Vec3::zeros());
        for element in elements.each() {
            let [a, b, c, d] = elements.corner_points(element)[..] else { panic!("quadrilaterals") };
            let force =
                (vector_area([a, b, c]) + vector_area([a, c, d])) * setup.liquid_pressure(elements, element);
            (outward, total) = (outward + force.xy().dot(&(a + c).xy().normalize()), total + force);
        }
        let at_floor = 800.0 * 9.81 * 6.0;
        near(outward / (at_floor / 2.0 * 6.0 * 10.0 * PI), 1.0, 1e-3);
        near(total.z / (at_floor * 25.0 * PI), -1.0, 1e-3);
    }

    #[test]
    fn the_buckling_estimate_lies_just_below_southwells() {
        let model = tank("fem: {thickness: 5 mm, supports: {bottom: pinned, top: round}}");
        let southwell = 0.855 / 0.91f64.powf(0.75) * 210e9 * 5.0 / 8.0 * 1e-3f64.powf(2.5);
        near(
            model.shapes()[0].results.deck.as_ref().unwrap().low_buckling_pressure(5.0, 8.0) / southwell,
            0.98,
            0.019,
        );
    }
}
