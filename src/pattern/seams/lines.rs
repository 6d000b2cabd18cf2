//! Seams that come in sets: gores, strips and levels.

use super::cloth::{Cloth, Line, Path, Role};
use super::trace::{Plane, Tracer};
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::{Vec2, Vec3, cumulative, heading, interpolate, spaced};
use crate::parallel;
use crate::pattern::error::{PatternError, Result, SeamFault};
use std::f64::consts::TAU;

/// A band's true width over its width in plan. An upright one would take all the strips.
const STEEPEST: f64 = 20.0;

/// What is done with each plane of a set.
#[derive(Clone, Copy)]
pub struct Set {
    pub role: Role,
    /// Whether only the half ahead of its own point cuts.
    pub are_rays: bool,
    pub are_tight: bool,
}

impl Set {
    pub fn seam(self, cloth: &mut Cloth, planes: &[Plane]) -> Result<()> {
        let (tracer, first) = (Tracer::new(cloth)?, cloth.next_number());
        let mut paths = Vec::new();
        for (seam, traced) in
            parallel::each(planes, |plane| self.trace(&tracer, plane)).into_iter().enumerate()
        {
            let own = traced.map_err(|fault| PatternError::Seam { seam, fault })?;
            paths.extend(own.into_iter().map(|path| (Line { number: first + seam, role: self.role }, path)));
        }
        cloth.imprint(&paths).map_err(|error| match error {
            PatternError::SeamsCross { first: a, second: b } => {
                PatternError::SeamsCross { first: a.saturating_sub(first), second: b - first }
            }
            other => other,
        })
    }

    /// The seam along each stretch of the plane that cuts the surface.
    fn trace(self, tracer: &Tracer, plane: &Plane) -> std::result::Result<Vec<Path>, SeamFault> {
        let traces = if self.are_rays { tracer.rays(plane) } else { tracer.cut_by(plane, &|_| true) };
        if traces.is_empty() {
            return Err(SeamFault::MissesSurface);
        }
        let path = |mut trace: super::trace::Trace| {
            let [start, end] =
                [0, trace.crossings.len() - 1].map(|k| plane.along(&tracer.point(&trace.crossings[k])));
            if start - end > super::cloth::TYPED_SLIP * tracer.cloth.size() {
                trace.reverse();
            }
            if self.are_tight { tracer.tighten(&trace) } else { Ok(trace.path()) }
        };
        traces.into_iter().map(path).collect()
    }
}

/// Planes round a point in plan. Wherever the surface lies over that, it gains a vertex for them to meet at.
pub fn radial(cloth: &mut Cloth, panels: usize, direction: f64, centre: Vec2) -> Vec<Plane> {
    let pins: Vec<usize> = cloth.over(centre).iter().map(|hit| cloth.pin(hit)).collect();
    let through = pins.first().map_or(centre, |&pin| cloth.mesh.vertices[pin].xy());
    (0..panels)
        .map(|k| Plane::upright(through, heading(direction + TAU * k as f64 / panels as f64)))
        .collect()
}

/// Planes that leave strips about equally wide on the surface.
pub fn parallel(mesh: &Mesh, panels: usize, direction: Vec2) -> Vec<Plane> {
    /// The surface's width is summed over so many, which is fine enough for the strips of any roll.
    const BANDS: usize = 64;
    let range = |across: Vec3| {
        let offsets = mesh.vertices.iter().map(|vertex| vertex.dot(&across));
        (offsets.clone().fold(f64::INFINITY, f64::min), offsets.fold(f64::NEG_INFINITY, f64::max))
    };
    let extent = |across: Vec3| range(across).1 - range(across).0;
    // A wall that stands along the seams has no width in plan, and its strips are level.
    let (direction, beside) = (direction.push(0.0), Vec3::new(-direction.y, direction.x, 0.0));
    let across = if STEEPEST * extent(beside) < extent(Vec3::z()) { Vec3::z() } else { beside };
    let (low, high) = range(across);
    // For each band: its area, and that area times the plan's share of a step across the surface.
    let mut bands = [(0.0, 0.0); BANDS];
    for face in mesh.faces() {
        let (normal, own) = (vector_area(face), Vec3::from(face.map(|corner| corner.dot(&across))));
        let band = |offset: f64| (((offset - low) / (high - low) * BANDS as f64) as usize).min(BANDS - 1);
        let (first, last) = (band(own.min()), band(own.max()));
        let share = 1.0 / (last + 1 - first) as f64;
        let foreshortened = normal.cross(&across).norm();
        bands[first..=last]
            .iter_mut()
            .for_each(|band| *band = (band.0 + share * normal.norm(), band.1 + share * foreshortened));
    }
    let widths = cumulative(
        bands
            .map(|(area, foreshortened)| if area > 0.0 { (area / foreshortened).min(STEEPEST) } else { 1.0 }),
    );
    let edges: Vec<f64> = spaced(low, high, BANDS).collect();
    let line =
        |width: f64| Plane { through: across * interpolate(&widths, &edges, width), direction, across };
    spaced(0.0, widths[BANDS], panels).take(panels).skip(1).map(line).collect()
}
