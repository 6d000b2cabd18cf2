//! The flattening's energy, its gradient, and the Gauss-Newton matrix that stands for its Hessian.

use super::{Flattener, Hold, Result, TINY, direction};
use crate::geometry::mesh::jacobian::{Point, as_vector, modulus};
use crate::geometry::sparse::Factor;
use crate::parallel;
use crate::pattern::error::PanelFault;
use std::ops::Range;

impl Flattener {
    /// The Gauss-Newton matrix.
    fn assemble(&mut self) {
        self.system.clear();
        for (element, area) in self.elements.iter().zip(&self.weights) {
            let (a, b) = element.at(&self.points);
            let turn = direction(a);
            let weight = 4.0
                * area
                * if (modulus(a) - 1.0).abs() + modulus(b) > self.cap {
                    1.0 + self.excess_weight / 2.0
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

    fn cloth_energy(&self, elements: Range<usize>, points: &[Point]) -> (f64, Vec<Point>) {
        let (mut energy, mut gradient) = (0.0, vec![Point::default(); points.len()]);
        for (element, area) in self.elements[elements.clone()].iter().zip(&self.weights[elements]) {
            let (a, b) = element.at(points);
            let (swell, shear) = (modulus(a).max(TINY), modulus(b).max(TINY));
            let mut stress = |strain: f64| {
                let excess = (strain.abs() - self.cap).max(0.0);
                energy += area * (strain * strain + self.excess_weight * excess * excess);
                2.0 * area * (strain + self.excess_weight * excess.copysign(strain))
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
        let (first, second) = (0..self.elements.len() / 2, self.elements.len() / 2..self.elements.len());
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
