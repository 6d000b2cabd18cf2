//! The flattening's energy, its gradient, and the Gauss-Newton matrix that stands for its Hessian.

use super::{EXCESS_WEIGHT, Flattener, Hold, Result, TINY, direction};
use crate::geometry::mesh::jacobian::{Jacobian, Point, as_vector, modulus};
use crate::geometry::sparse::Factor;
use crate::parallel;
use crate::pattern::error::PanelFault;

impl Flattener {
    /// The Gauss-Newton matrix.
    fn assemble(&mut self) {
        self.system.clear();
        for element in &self.elements {
            let (a, b) = element.at(&self.points);
            let turn = direction(a);
            let weight = 4.0
                * element.area
                * if (modulus(a) - 1.0).abs() + modulus(b) > self.cap {
                    1.0 + EXCESS_WEIGHT / 2.0
                } else {
                    1.0
                };
            let swell = element.weights.map(|own| as_vector(own.conj() * turn));
            for (k, l) in (0..3).flat_map(|k| (0..3).map(move |l| (k, l))) {
                let shear = element.shear_stiffness(k, l);
                self.system.add(element.corners[k], element.corners[l], |i, j| {
                    weight * (shear[i][j] + swell[k][i] * swell[l][j])
                });
            }
        }
        for spring in &mut self.springs {
            spring.realign(&self.points);
            let (Hold { ends: (a, b), length }, along) = (spring.hold, as_vector(spring.along));
            for (row, column, sign) in [(a, a, 1.0), (b, b, 1.0), (a, b, -1.0), (b, a, -1.0)] {
                self.system
                    .add(row, column, |i, j| sign * 2.0 * self.stiffness / length * along[i] * along[j]);
            }
        }
    }

    pub(super) fn refactor(&mut self) -> Result<Factor> {
        self.assemble();
        let across = as_vector(Point::i() * direction(self.points[self.pins[1]] - self.points[self.pins[0]]));
        self.system.add_to_diagonal(self.pins[0], 1.0);
        self.system.add(self.pins[1], self.pins[1], |i, j| across[i] * across[j]);
        self.system.factor().map_err(|_| PanelFault::Diverged)
    }

    fn cloth_energy(&self, elements: &[Jacobian], points: &[Point]) -> (f64, Vec<Point>) {
        let (mut energy, mut gradient) = (0.0, vec![Point::default(); points.len()]);
        for element in elements {
            let (a, b) = element.at(points);
            let (swell, shear) = (modulus(a).max(TINY), modulus(b).max(TINY));
            let mut stress = |strain: f64| {
                let excess = (strain.abs() - self.cap).max(0.0);
                energy += element.area * (strain * strain + EXCESS_WEIGHT * excess * excess);
                2.0 * element.area * (strain + EXCESS_WEIGHT * excess.copysign(strain))
            };
            let (larger, smaller) = (stress(swell + shear - 1.0), stress(swell - shear - 1.0));
            let (by_a, by_b) = (a * ((larger + smaller) / swell), b * ((larger - smaller) / shear));
            for (&corner, weight) in element.corners.iter().zip(element.weights) {
                gradient[corner] += weight.conj() * by_a + weight * by_b;
            }
        }
        (energy, gradient)
    }

    /// The energy at `points`, with its gradient.
    pub(super) fn energy(&self, points: &[Point]) -> (f64, Vec<Point>) {
        let (first, second) = self.elements.split_at(self.elements.len() / 2);
        let ((mut energy, mut gradient), rest) =
            parallel::join(|| self.cloth_energy(first, points), || self.cloth_energy(second, points));
        energy += rest.0;
        gradient.iter_mut().zip(rest.1).for_each(|(sum, part)| *sum += part);
        for spring in &self.springs {
            let (Hold { ends: (a, b), length }, stretch) = (spring.hold, spring.stretch(points));
            energy += self.stiffness * length * stretch * stretch;
            gradient[b] += spring.along * (2.0 * self.stiffness * stretch);
            gradient[a] -= spring.along * (2.0 * self.stiffness * stretch);
        }
        (energy, gradient)
    }
}
