//! Iterates to the shape in which the stated stress is in balance.
//!
//! Each step solves a system of the force density method (Schek, 1974), with densities from the triangles'
//! stress (Maurin and Motro, 1998). Only the forces across the surface and across the cables decide the
//! shape. Along them a vertex may lie anywhere, so there it is drawn to a harmonic map of the chart, which
//! keeps the mesh well shaped and the shape free of it. A cable's tension is an unknown, found from its sag.

use super::Rigging;
use super::anderson::Anderson;
use super::chart::{Chart, Edge, Tension};
use super::error::{MembraneError, Result};
use super::funnel::Funnel;
use super::stress::StressTriangle;
use crate::geometry::mesh::{Facets, Mesh};
use crate::geometry::sparse::{Factor, SparseSystem};
use crate::geometry::{Vec3, distance_to_segment, largest, locate};
use crate::parallel;
use nalgebra::DVector;
use std::collections::BTreeMap;

/// The largest last step, as a share of the span, at which the shape has settled.
const SETTLED: f64 = 1e-8;
/// A round factors the matrix anew. A shape that has not settled after so many is taken to have no balance.
const MOST_ROUNDS: usize = 16;
/// In the first round; later ones take up to [`MOST_BATCHES`] times as many.
const PLAIN_STEPS: usize = 8;
const MOST_BATCHES: usize = 5;
const ACCELERATED_STEPS: usize = 40;
/// Of the span. A longer accelerated step can fold the mesh.
const LONGEST_STEP: f64 = 0.05;
/// Accelerated steps are undone unless they cut the residual to this share.
const LEAST_HEADWAY: f64 = 0.05;
/// A triangle that shrinks to this share of its first area is in a neck that is closing.
const COLLAPSED_AREA: f64 = 4e-3;
/// So is one whose least angle has fallen to this share of the chart's.
const COLLAPSED_ANGLE: f64 = 0.1;

/// The matrix is this times the fabric's densities plus the chart's. Above a half, no step overshoots twofold
/// in either's direction, so the iteration stays stable.
const DAMPING: f64 = 0.7;
/// The share of a cable's error in sag that one step takes out of its tension; the fabric follows with a lag.
const TENSION_GAIN: f64 = 0.4;

/// Positions and tensions, in balance once [`relax`] returns them.
pub struct State {
    pub points: Vec<Vec3>,
    /// For each edge, over the unit of stress; 0 for a rail.
    pub tensions: Vec<f64>,
    pub iterations: usize,
}

struct Relaxation<'a> {
    chart: &'a Chart,
    stresses: [f64; 2],
    /// For each triangle, the chart's own force densities on the sides opposite its corners: cotangent
    /// weights.
    springs: Vec<[f64; 3]>,
    system: SparseSystem,
    span: f64,
}

pub fn relax(rigging: &Rigging, chart: &Chart) -> Result<State> {
    let flat = StressTriangle::of_each(chart, &chart.flat.vertices);
    let mut work = Relaxation {
        chart,
        stresses: rigging.stresses(),
        springs: flat.iter().map(|triangle| [0, 1, 2].map(|k| triangle.force_density([1.0; 2], k))).collect(),
        system: SparseSystem::new(chart.places.len(), 1, chart.flat.directed_edges())?,
        span: chart.flat.bounds().diagonal(),
    };
    let (mut state, funnels) = (work.harmonic_start(rigging.stress_unit())?, Funnel::each(rigging, chart));

    let first_areas: Vec<f64> = work.triangles(&state).iter().map(|triangle| triangle.area).collect();
    funnels.iter().for_each(|funnel| funnel.fill_out(&mut state.points));
    for round in 0..MOST_ROUNDS {
        let Ok(factor) = work.factor(Some(&state)) else { break };
        if round > 0 && work.accelerate(&factor, &mut state) {
            if work.has_collapsed(&state, &first_areas) || work.has_slivers(&state) {
                break;
            }
            return Ok(state);
        }
        // Plain steps only ever go downhill, so they lead away from an unstable shape and into a collapse.
        for _ in 0..PLAIN_STEPS * (1 + round).min(MOST_BATCHES) {
            work.unpack(&(work.pack(&state) + work.step(&factor, &state)), &mut state);
        }
        if work.has_collapsed(&state, &first_areas) || work.has_necked(&state, &funnels) {
            break;
        }
    }
    Err(if work.has_necked(&state, &funnels) {
        MembraneError::NecksOff { ratio: None }
    } else {
        MembraneError::FoldsUp
    })
}

impl Relaxation<'_> {
    fn triangles(&self, state: &State) -> Vec<StressTriangle> {
        StressTriangle::of_each(self.chart, &state.points)
    }

    fn has_collapsed(&self, state: &State, first_areas: &[f64]) -> bool {
        !self
            .triangles(state)
            .iter()
            .zip(first_areas)
            .all(|(triangle, first)| triangle.area > COLLAPSED_AREA * first)
    }

    fn has_necked(&self, state: &State, funnels: &[Funnel]) -> bool {
        funnels.iter().any(|funnel| funnel.has_closed(&state.points, || self.has_slivers(state)))
    }

    fn has_slivers(&self, state: &State) -> bool {
        let mesh = Mesh { vertices: state.points.clone(), triangles: self.chart.flat.triangles.clone() };
        mesh.figures().quality.min_sine < COLLAPSED_ANGLE * self.chart.flat.figures().quality.min_sine
    }

    /// The chart's force densities; with a `state`, those and the fabric's, and the cables'.
    /// Without one, the whole border is held.
    fn factor(&mut self, state: Option<&State>) -> Result<Factor> {
        let (chart, triangles) = (self.chart, state.map(|state| self.triangles(state)));
        let held: Vec<bool> = if state.is_some() {
            chart.is_fixed.clone()
        } else {
            chart.places.iter().map(Option::is_some).collect()
        };
        self.system.clear();
        for (index, (corners, springs)) in chart.flat.triangles.iter().zip(&self.springs).enumerate() {
            for (k, &spring) in springs.iter().enumerate() {
                let density = triangles
                    .as_ref()
                    .map_or(spring, |own| DAMPING * (own[index].force_density(self.stresses, k) + spring));
                add_link(&mut self.system, &held, [corners[(k + 1) % 3], corners[(k + 2) % 3]], density);
            }
        }
        if let Some(State { points, tensions, .. }) = state {
            for (edge, tension) in chart.edges.iter().zip(tensions) {
                for (a, b) in edge.links() {
                    add_link(&mut self.system, &held, [a, b], tension / (points[b] - points[a]).norm());
                }
            }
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

    /// The harmonic map of the chart that has its border in place.
    fn harmonic_start(&mut self, stress_unit: f64) -> Result<State> {
        let places = &self.chart.places;
        let mut points: Vec<Vec3> = places.iter().map(|place| place.unwrap_or_default()).collect();
        let forces = self.spring_forces(&points).into_iter().zip(places);
        let forces: Vec<Vec3> = forces.map(|(force, place)| place.map_or(force, |_| Vec3::zeros())).collect();
        points.iter_mut().zip(solved(&self.factor(None)?, &forces)).for_each(|(point, step)| *point += step);
        // A cable's force is the stress times its radius.
        let tensions = self.chart.edges.iter().map(|edge| {
            let [from, to] = edge.ends(&points);
            match edge.tension {
                Tension::None => 0.0,
                Tension::Sag(sag) => (from - to).norm() * (1.0 + 4.0 * sag * sag) / (8.0 * sag),
                Tension::Given(force) => force / stress_unit,
            }
        });
        Ok(State { tensions: tensions.collect(), points, iterations: 0 })
    }

    /// The points and the tensions as one vector, all in lengths. Logarithms keep the tensions positive.
    fn pack(&self, state: &State) -> DVector<f64> {
        let tensions =
            state.tensions.iter().map(|tension| if *tension > 0.0 { self.span * tension.ln() } else { 0.0 });
        DVector::from_vec(state.points.iter().flatten().copied().chain(tensions).collect())
    }

    fn unpack(&self, packed: &DVector<f64>, state: &mut State) {
        let (points, tensions) = packed.as_slice().split_at(3 * state.points.len());
        state.points = points.chunks(3).map(Vec3::from_column_slice).collect();
        let tensions = tensions.iter().zip(&self.chart.edges);
        state.tensions = tensions
            .map(|(value, edge)| if edge.tension == Tension::None { 0.0 } else { (value / self.span).exp() })
            .collect();
        state.iterations += 1;
    }

    /// The change to the packed state that one plain step makes.
    fn step(&self, factor: &Factor, state: &State) -> DVector<f64> {
        let (chart, points) = (self.chart, &state.points);
        let (triangles, mut forces) = parallel::join(|| self.triangles(state), || self.spring_forces(points));
        let (mut pulls, mut normals) = (vec![Vec3::zeros(); points.len()], vec![Vec3::zeros(); points.len()]);
        for triangle in &triangles {
            for (k, &corner) in triangle.corners.iter().enumerate() {
                pulls[corner] += triangle.pull(self.stresses, k);
                normals[corner] += triangle.normal;
            }
        }
        // Across the surface the fabric's force counts, and along it the chart's.
        for (vertex, (force, normal)) in forces.iter_mut().zip(&normals).enumerate() {
            let across = normal * normal.dot(&(pulls[vertex] - *force)) / normal.norm_squared();
            *force = if chart.is_fixed[vertex] { Vec3::zeros() } else { *force + across };
        }
        let mut carried = BTreeMap::new();
        for (edge, &tension) in
            chart.edges.iter().zip(&state.tensions).filter(|own| own.0.tension != Tension::None)
        {
            for (k, &vertex) in edge.vertices.iter().enumerate().filter(|own| !chart.is_fixed[*own.1]) {
                let links =
                    [k - 1, k + 1].map(|other| (points[edge.vertices[other]] - points[vertex]).normalize());
                let own = (links[0] + links[1]) * tension;
                // Where two cables cross, each keeps the other's vertex in place.
                forces[vertex] = match carried.insert(vertex, own) {
                    Some(other) => pulls[vertex] + own + other,
                    None => cable_force(edge, k, tension, points, pulls[vertex]),
                };
            }
        }
        // One step changes a tension by a bounded factor, however wrong the sag.
        let tension_steps = chart.edges.iter().map(|edge| {
            let Tension::Sag(wanted) = edge.tension else { return 0.0 };
            TENSION_GAIN * self.span * (sag_of(edge, points) / wanted).ln().clamp(-1.0, 1.0)
        });
        DVector::from_vec(solved(factor, &forces).iter().flatten().copied().chain(tension_steps).collect())
    }

    /// Whether accelerated steps settle. If they make no headway, `state` is left as it was.
    fn accelerate(&self, factor: &Factor, state: &mut State) -> bool {
        let (start, mut anderson) = (self.pack(state), Anderson::default());
        let (mut packed, mut residual) = (start.clone(), self.step(factor, state));
        let first = residual.norm();
        for _ in 0..ACCELERATED_STEPS {
            if largest(residual.iter().map(|value| value.abs())) < SETTLED * self.span
                && residual.sum().is_finite()
            {
                return true;
            }
            let mut change = anderson.step(&residual);
            change *= (LONGEST_STEP * self.span / change.rows(0, 3 * state.points.len()).amax()).min(1.0);
            packed += &change;
            self.unpack(&packed, state);
            let next = self.step(factor, state);
            anderson.record(change, &residual, &next);
            residual = next;
        }
        let made_headway = residual.norm() < LEAST_HEADWAY * first;
        if !made_headway {
            self.unpack(&start, state);
        }
        false
    }
}

/// A held vertex keeps a row of its own, which gives it no step.
fn add_link(system: &mut SparseSystem, held: &[bool], [a, b]: [usize; 2], density: f64) {
    for vertex in [a, b] {
        system.add_to_diagonal(vertex, if held[vertex] { 1.0 } else { density });
    }
    if !held[a] && !held[b] {
        system.add(a.max(b), a.min(b), |_, _| -density);
    }
}

/// On a cable's vertex `k`: across the cable the true force, and along it what keeps the chart's spacing.
fn cable_force(edge: &Edge, k: usize, tension: f64, points: &[Vec3], fabric: Vec3) -> Vec3 {
    let [back, onward] = [k - 1, k + 1].map(|other| points[edge.vertices[other]] - points[edge.vertices[k]]);
    let along = (onward.normalize() - back.normalize()).normalize();
    let force = fabric + (back.normalize() + onward.normalize()) * tension;
    let shares = &edge.shares[k - 1..];
    let crowding = (onward.norm() / (shares[2] - shares[1]) / (back.norm() / (shares[1] - shares[0]))).ln();
    force + along * (tension * crowding - along.dot(&force))
}

/// At its middle, as a share of its chord.
fn sag_of(edge: &Edge, points: &[Vec3]) -> f64 {
    let ((k, t), [from, to]) = (locate(&edge.shares, 0.5), edge.ends(points));
    distance_to_segment(&points[edge.vertices[k]].lerp(&points[edge.vertices[k + 1]], t), &from, &to)
        / (to - from).norm()
}

/// The one matrix serves all three axes.
fn solved(factor: &Factor, forces: &[Vec3]) -> Vec<Vec3> {
    let axes = parallel::map(3, |axis| {
        let mut values: Vec<f64> = forces.iter().map(|force| force[axis]).collect();
        factor.solve(&mut values);
        values
    });
    (0..forces.len()).map(|vertex| Vec3::from_fn(|axis, _| axes[axis][vertex])).collect()
}
