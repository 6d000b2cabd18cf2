//! Lays a piece of surface flat with the least strain.
//!
//! A conformal map gives the start. The sum of the squared principal strains is then minimised by
//! L-BFGS, with the Cholesky factor of the Gauss-Newton matrix as its first guess, which takes a few steps
//! where alternating methods take hundreds. Lengths are held by an augmented Lagrangian.

mod minimise;

use crate::geometry::Vec2;
use crate::geometry::mesh::Mesh;
use crate::geometry::mesh::conformal::ConformalMap;
use crate::geometry::mesh::jacobian::{Jacobian, Point, as_vector, dot, modulus};
use crate::geometry::sparse::{Factor, SparseSystem};
use crate::pattern::error::PanelFault;

/// An edge that must come out at a given length.
#[derive(Debug, Clone, Copy)]
pub struct Hold {
    pub ends: (usize, usize),
    pub length: f64,
}

/// A hold as a stiff spring. It pulls in a fixed direction until the next factoring, which keeps the
/// energy nearly quadratic; the offset, adjusted between solves, makes the true length come out.
#[derive(Debug, Clone, Copy)]
struct Spring {
    hold: Hold,
    along: Point,
    offset: f64,
}

impl Spring {
    fn edge(&self, points: &[Point]) -> Point {
        points[self.hold.ends.1] - points[self.hold.ends.0]
    }

    fn stretch(&self, points: &[Point]) -> f64 {
        dot(self.along, self.edge(points)) / self.hold.length - 1.0 + self.offset
    }

    /// Turns the spring to its edge, with the same pull.
    fn realign(&mut self, points: &[Point]) {
        let before = self.stretch(points);
        self.along = direction(self.edge(points));
        self.offset += before - self.stretch(points);
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Strain {
    pub peak: f64,
    /// Over both principal strains, weighted by area.
    pub rms: f64,
}

/// How much harder strain beyond the cap counts.
const EXCESS_WEIGHT: f64 = 6.0;
/// The most that the rms strain may grow for a lower peak.
const RMS_SLACK: f64 = 1.004;

pub struct Flattener {
    elements: Vec<Jacobian>,
    points: Vec<Point>,
    springs: Vec<Spring>,
    /// The strain beyond which the excess is punished.
    cap: f64,
    area: f64,
    /// Of a hold, per unit length: well above that of the whole piece, whose width it grows with.
    stiffness: f64,
    /// Two vertices far apart, which stop the piece from sliding and turning.
    pins: [usize; 2],
    system: SparseSystem,
    factor: Option<Factor>,
}

type Result<T> = std::result::Result<T, PanelFault>;

impl Flattener {
    /// Starts from the conformal map of a connected mesh that has a border.
    pub fn new(mesh: &Mesh) -> Result<Self> {
        let ConformalMap { points, jacobians, pins, system } =
            ConformalMap::of(mesh).map_err(|_| PanelFault::Diverged)?;
        let (area, span) = (mesh.area(), (mesh.vertices[pins[0]] - mesh.vertices[pins[1]]).norm());
        Ok(Self {
            elements: jacobians,
            points,
            springs: Vec::new(),
            cap: f64::INFINITY,
            area,
            stiffness: 300.0 * (area / span).min(area.sqrt()),
            pins,
            system,
            factor: None,
        })
    }

    /// Takes `points` as the shape that has no strain, and as the present one.
    pub fn rest_at(&mut self, points: &[Vec2]) {
        let triangles = self.elements.iter().map(|element| element.corners).collect();
        self.elements = Jacobian::of_each(&Mesh {
            vertices: points.iter().map(|point| point.push(0.0)).collect(),
            triangles,
        });
        self.points = points.iter().map(|point| Point::new(point.x, point.y)).collect();
        (self.cap, self.factor, self.springs) = (f64::INFINITY, None, Vec::new());
    }

    pub fn points(&self) -> Vec<Vec2> {
        self.points.iter().map(|&point| as_vector(point)).collect()
    }

    pub fn length(&self, (a, b): (usize, usize)) -> f64 {
        modulus(self.points[b] - self.points[a])
    }

    pub fn strain(&self) -> Strain {
        let (peak, squares) = self.elements.iter().fold((0.0f64, 0.0), |(peak, squares), element| {
            let [a, b] = element.strains(&self.points);
            (peak.max(a.abs()).max(b.abs()), squares + element.area * (a * a + b * b))
        });
        Strain { peak, rms: (squares / (2.0 * self.area)).sqrt() }
    }

    /// For each triangle, the larger of its two strains, whatever their signs.
    pub fn strains(&self) -> Vec<f64> {
        self.elements
            .iter()
            .map(|element| element.strains(&self.points))
            .map(|[a, b]| a.abs().max(b.abs()))
            .collect()
    }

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

    fn refactor(&mut self) -> Result<Factor> {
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
            let (swell, shear) = (modulus(a).max(1e-300), modulus(b).max(1e-300));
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
    fn energy(&self, points: &[Point]) -> (f64, Vec<Point>) {
        let (first, second) = self.elements.split_at(self.elements.len() / 2);
        let ((mut energy, mut gradient), rest) =
            rayon::join(|| self.cloth_energy(first, points), || self.cloth_energy(second, points));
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

    /// Finds the least strain that meets `holds`. Holds that start the list as they did last time keep
    /// what was learned about them.
    pub fn relax(&mut self, holds: &[Hold]) -> Result<()> {
        if holds.len() != self.springs.len() {
            self.factor = None;
        }
        let spring = |(k, &hold): (usize, &Hold)| match self.springs.get(k) {
            Some(known) => Spring { hold, ..*known },
            None => Spring {
                hold,
                along: direction(self.points[hold.ends.1] - self.points[hold.ends.0]),
                offset: 0.0,
            },
        };
        self.springs = holds.iter().enumerate().map(spring).collect();
        let total: f64 = holds.iter().map(|hold| hold.length).sum();
        let mut misfits = Vec::new();
        for round in 0..60 {
            self.minimise()?;
            let (mut misfit, mut askew) = (0.0, 0.0f64);
            for spring in &mut self.springs {
                let edge = spring.edge(&self.points);
                spring.offset += modulus(edge) / spring.hold.length - 1.0;
                misfit += (modulus(edge) - spring.hold.length).abs();
                askew = askew.max(modulus(direction(edge) - spring.along));
            }
            // A border that the cloth pulls straight gives up its last microns very slowly.
            let allowed = total * if round < 4 { 1e-7 } else { 2e-6 };
            misfits.push(misfit);
            if askew > 0.05 {
                self.factor = None;
            } else if misfit <= allowed {
                return Ok(());
            }
            if round >= 20 && misfit > misfits[round - 15] / 2.0 {
                break;
            }
        }
        Err(PanelFault::Diverged)
    }

    /// Trades a little rms strain for a lower peak. The rms is flat about its least, so the trade is good.
    pub fn lower_peak(&mut self) -> Result<()> {
        let (least, holds) =
            (self.strain(), self.springs.iter().map(|spring| spring.hold).collect::<Vec<_>>());
        let before = (self.points.clone(), self.springs.clone());
        let strains: Vec<(f64, f64)> = self
            .elements
            .iter()
            .flat_map(|element| element.strains(&self.points).map(|strain| (strain.abs(), element.area)))
            .collect();
        // The energy rises by at most a quarter of the excess that it starts with.
        let affordable =
            4.0 * (RMS_SLACK * RMS_SLACK - 1.0) * 2.0 * self.area * least.rms * least.rms / EXCESS_WEIGHT;
        let excess = |cap: f64| {
            strains.iter().map(|(strain, area)| area * (strain - cap).max(0.0).powi(2)).sum::<f64>()
        };
        let caps = [0.6, 0.7, 0.75, 0.8, 0.85, 0.9]
            .map(|share| share * least.peak)
            .into_iter()
            .filter(|&cap| least.peak > 1e-4 && excess(cap) <= affordable);
        for cap in caps.take(2) {
            self.cap = cap;
            let strain = self.relax(&holds).ok().map(|()| self.strain());
            if strain.is_some_and(|strain| strain.rms <= RMS_SLACK * least.rms && strain.peak < least.peak) {
                return Ok(());
            }
        }
        ((self.points, self.springs), self.cap, self.factor) = (before, f64::INFINITY, None);
        Ok(())
    }
}

fn direction(point: Point) -> Point {
    point * (1.0 / modulus(point).max(1e-300))
}

fn inner(a: &[Point], b: &[Point]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| dot(a, b)).sum()
}
