//! Iterates to the shape in which the stated stress is in balance.
//!
//! Only the forces across the surface and across the cables decide the shape. Along them a vertex may lie
//! anywhere, so there it is drawn to a harmonic map of the chart, which keeps the mesh well shaped and the
//! shape free of it. Each step solves a force density system; Anderson's method speeds the steps up.

use super::Rigging;
use super::chart::Chart;
use super::stress::Patch;
use crate::geometry::mesh::{Facets, Mesh};
use crate::geometry::sparse::{Factor, SparseSystem};
use crate::geometry::{Vec3, distance_to_segment, largest, locate};
use crate::membrane::error::{MembraneError, Result};
use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

pub struct Found {
    pub points: Vec<Vec3>,
    /// For each edge, over the unit of stress; 0 for a rail.
    pub tensions: Vec<f64>,
    pub iterations: usize,
}

/// The largest last step, as a share of the span, at which the shape has settled.
const SETTLED: f64 = 1e-8;
const PLAIN_STEPS: usize = 8;
const MOST_ROUNDS: usize = 16;
const ROUND_STEPS: usize = 40;
const MEMORY: usize = 8;

struct Relaxation<'a> {
    chart: &'a Chart,
    stresses: [f64; 2],
    /// For each triangle, the chart's own force densities on the sides opposite its corners.
    springs: Vec<[f64; 3]>,
    system: SparseSystem,
    span: f64,
}

pub fn relax(rigging: &Rigging, chart: &Chart) -> Result<Found> {
    let springs = (0..chart.flat.triangles.len()).map(|index| Patch::new(chart, &chart.flat.vertices, index));
    let mut work = Relaxation {
        chart,
        stresses: rigging.stresses(),
        springs: springs
            .map(|patch| [0, 1, 2].map(|k| -patch.coupling([1.0; 2], (k + 1) % 3, (k + 2) % 3)))
            .collect(),
        system: SparseSystem::new(chart.places.len(), 1, chart.flat.directed_edges())?,
        span: chart.flat.bounds().diagonal(),
    };
    let mut found = work.harmonic_start()?;
    let first_areas: Vec<f64> = work.patches(&found).iter().map(|patch| patch.area).collect();
    let has_collapsed = |work: &Relaxation, found: &Found| {
        !work.patches(found).iter().zip(&first_areas).all(|(patch, first)| patch.area > 4e-3 * first)
    };
    for round in 0..MOST_ROUNDS {
        let Ok(factor) = work.factor(Some(&found)) else { break };
        if round > 0 && work.accelerate(&factor, &mut found) {
            let mesh = Mesh { vertices: found.points.clone(), triangles: chart.flat.triangles.clone() };
            if has_collapsed(&work, &found)
                || mesh.figures().quality.min_sine < 0.1 * chart.flat.figures().quality.min_sine
            {
                break;
            }
            return Ok(found);
        }
        // Plain steps only ever go downhill, so they lead away from an unstable shape and into a collapse.
        for _ in 0..PLAIN_STEPS * (1 + round.min(4)) {
            let state = work.pack(&found) + work.step(&factor, &found);
            work.unpack(&state, &mut found);
        }
        if has_collapsed(&work, &found) {
            break;
        }
    }
    Err(if rigging.rings.is_empty() { MembraneError::FoldsUp } else { MembraneError::NecksOff })
}

impl Relaxation<'_> {
    fn patches(&self, found: &Found) -> Vec<Patch> {
        (0..self.springs.len())
            .into_par_iter()
            .with_min_len(2048)
            .map(|index| Patch::new(self.chart, &found.points, index))
            .collect()
    }

    /// The chart's force densities; with a `shape`, the mean of those and the fabric's, and the cables'.
    /// Without one, the whole border is held.
    fn factor(&mut self, shape: Option<&Found>) -> Result<Factor> {
        let (chart, patches) = (self.chart, shape.map(|found| self.patches(found)));
        let held = |vertex: usize| {
            if shape.is_some() { chart.is_fixed[vertex] } else { chart.places[vertex].is_some() }
        };
        self.system.clear();
        let mut link = |a: usize, b: usize, density: f64| {
            [a, b].into_iter().for_each(|vertex| {
                self.system.add_to_diagonal(vertex, if held(vertex) { 1.0 } else { density })
            });
            if !held(a) && !held(b) {
                self.system.add(a.max(b), a.min(b), |_, _| -density);
            }
        };
        for (index, (corners, springs)) in chart.flat.triangles.iter().zip(&self.springs).enumerate() {
            for (k, spring) in springs.iter().enumerate() {
                let own = patches
                    .as_ref()
                    .map(|patches| -patches[index].coupling(self.stresses, (k + 1) % 3, (k + 2) % 3));
                link(
                    corners[(k + 1) % 3],
                    corners[(k + 2) % 3],
                    own.map_or(*spring, |own| 0.7 * (own + spring)),
                );
            }
        }
        for (found, (edge, tension)) in shape
            .into_iter()
            .flat_map(|found| chart.edges.iter().zip(&found.tensions).map(move |edge| (found, edge)))
        {
            edge.vertices.windows(2).for_each(|pair| {
                link(pair[0], pair[1], tension / (found.points[pair[1]] - found.points[pair[0]]).norm())
            });
        }
        Ok(self.system.factor()?)
    }

    fn spring_forces(&self, points: &[Vec3]) -> Vec<Vec3> {
        let mut forces = vec![Vec3::zeros(); points.len()];
        for (corners, springs) in self.chart.flat.triangles.iter().zip(&self.springs) {
            for (k, spring) in springs.iter().enumerate() {
                let (a, b) = (corners[(k + 1) % 3], corners[(k + 2) % 3]);
                let pull = (points[b] - points[a]) * *spring;
                forces[a] += pull;
                forces[b] -= pull;
            }
        }
        forces
    }

    fn harmonic_start(&mut self) -> Result<Found> {
        let places = &self.chart.places;
        let mut points: Vec<Vec3> = places.iter().map(|place| place.unwrap_or_default()).collect();
        let forces: Vec<Vec3> = self
            .spring_forces(&points)
            .into_iter()
            .zip(places)
            .map(|(force, place)| place.map_or(force, |_| Vec3::zeros()))
            .collect();
        points.iter_mut().zip(solved(&self.factor(None)?, &forces)).for_each(|(point, step)| *point += step);
        // A cable's force is the stress times its radius.
        let tension = |edge: &super::chart::Edge| {
            let chord = (points[edge.vertices[0]] - points[edge.vertices[edge.vertices.len() - 1]]).norm();
            edge.sag.map_or(0.0, |sag| chord * (1.0 + 4.0 * sag * sag) / (8.0 * sag))
        };
        Ok(Found { tensions: self.chart.edges.iter().map(tension).collect(), points, iterations: 0 })
    }

    /// The points and the tensions as one vector, all in lengths.
    fn pack(&self, found: &Found) -> DVector<f64> {
        let tensions =
            found.tensions.iter().map(|tension| if *tension > 0.0 { self.span * tension.ln() } else { 0.0 });
        DVector::from_vec(found.points.iter().flatten().copied().chain(tensions).collect())
    }

    fn unpack(&self, state: &DVector<f64>, found: &mut Found) {
        let (points, tensions) = state.as_slice().split_at(3 * found.points.len());
        found.points = points.chunks(3).map(Vec3::from_column_slice).collect();
        found.tensions = tensions
            .iter()
            .zip(&self.chart.edges)
            .map(|(value, edge)| edge.sag.map_or(0.0, |_| (value / self.span).exp()))
            .collect();
        found.iterations += 1;
    }

    /// The change to the packed state that one plain step makes.
    fn step(&self, factor: &Factor, found: &Found) -> DVector<f64> {
        let (chart, points) = (self.chart, &found.points);
        let mut sums = vec![(Vec3::zeros(), Vec3::zeros()); points.len()];
        let (patches, mut forces) = rayon::join(|| self.patches(found), || self.spring_forces(points));
        for (patch, k) in patches.iter().flat_map(|patch| (0..3).map(move |k| (patch, k))) {
            let sum = &mut sums[patch.corners[k]];
            *sum = (sum.0 + patch.pull(self.stresses, k), sum.1 + patch.normal);
        }
        for (vertex, (force, (pull, normal))) in forces.iter_mut().zip(&sums).enumerate() {
            *force = if chart.is_fixed[vertex] {
                Vec3::zeros()
            } else {
                *force + normal * normal.dot(&(pull - *force)) / normal.norm_squared()
            };
        }
        let mut tension_steps = Vec::new();
        for (edge, &tension) in chart.edges.iter().zip(&found.tensions) {
            for (vertices, shares) in
                edge.vertices.windows(3).zip(edge.shares.windows(3)).filter(|_| edge.sag.is_some())
            {
                let [back, onward] = [0, 2].map(|k| points[vertices[k]] - points[vertices[1]]);
                let along = (onward.normalize() - back.normalize()).normalize();
                let force = sums[vertices[1]].0 + (back.normalize() + onward.normalize()) * tension;
                let crowding =
                    (onward.norm() / (shares[2] - shares[1]) / (back.norm() / (shares[1] - shares[0]))).ln();
                forces[vertices[1]] = force + along * (tension * crowding - along.dot(&force));
            }
            let ((k, t), ends) = (
                locate(&edge.shares, 0.5),
                [edge.vertices[0], edge.vertices[edge.vertices.len() - 1]].map(|vertex| points[vertex]),
            );
            let sag = distance_to_segment(
                &points[edge.vertices[k]].lerp(&points[edge.vertices[k + 1]], t),
                &ends[0],
                &ends[1],
            ) / (ends[1] - ends[0]).norm();
            tension_steps
                .push(edge.sag.map_or(0.0, |wanted| 0.4 * self.span * (sag / wanted).ln().clamp(-1.0, 1.0)));
        }
        DVector::from_vec(solved(factor, &forces).iter().flatten().copied().chain(tension_steps).collect())
    }

    /// Steps that each combine the last few for the least residual. If they settle, returns true; if they
    /// make no headway, `found` is left as it was.
    fn accelerate(&self, factor: &Factor, found: &mut Found) -> bool {
        let (start, mut history) = (self.pack(found), Vec::<(DVector<f64>, DVector<f64>)>::new());
        let (mut state, mut step) = (start.clone(), self.step(factor, found));
        let first = step.norm();
        for _ in 0..ROUND_STEPS {
            if largest(step.iter().map(|value| value.abs())) < SETTLED * self.span && step.sum().is_finite() {
                return true;
            }
            let normal = DMatrix::from_fn(history.len(), history.len(), |i, j| {
                history[i].1.dot(&history[j].1) * if i == j { 1.0 + 1e-10 } else { 1.0 }
            });
            let shares = normal
                .cholesky()
                .map(|normal| normal.solve(&DVector::from_fn(history.len(), |i, _| history[i].1.dot(&step))));
            let mut change = step.clone();
            history
                .iter()
                .zip(shares.iter().flatten())
                .for_each(|(lesson, &share)| change.axpy(-share, &lesson.0, 1.0));
            change *= (0.05 * self.span / change.rows(0, 3 * found.points.len()).amax()).min(1.0);
            state += &change;
            self.unpack(&state, found);
            let next = self.step(factor, found);
            history.push((change + &next - &step, &next - &step));
            history.drain(..history.len().saturating_sub(MEMORY));
            step = next;
        }
        if step.norm().partial_cmp(&(0.05 * first)) != Some(std::cmp::Ordering::Less) {
            self.unpack(&start, found);
        }
        false
    }
}

fn solved(factor: &Factor, forces: &[Vec3]) -> Vec<Vec3> {
    let axis = |axis: usize| {
        let mut values: Vec<f64> = forces.iter().map(|force| force[axis]).collect();
        factor.solve(&mut values);
        values
    };
    let axes: Vec<Vec<f64>> = (0..3).into_par_iter().map(axis).collect();
    (0..forces.len()).map(|vertex| Vec3::from_fn(|axis, _| axes[axis][vertex])).collect()
}
