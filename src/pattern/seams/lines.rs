//! The straight lines in plan that seams start from.

use super::centre;
use crate::geometry::mesh::{Mesh, barycentric, section, vector_area, weighted};
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, cumulative, heading, interpolate, spaced};
use crate::pattern::error::{PatternError, PatternWarning, Result, SeamFault};
use crate::pattern::settings::Seams;
use std::collections::HashMap;
use std::f64::consts::TAU;

/// A point with this weight on one corner becomes that corner, since splitting there would leave slivers.
const AT_VERTEX: f64 = 0.99;
/// A band's true width over its width in plan. An upright one would take all the strips.
const STEEPEST: f64 = 20.0;
/// Of the surface's size: the rounding of typed ends.
const SAME_END: f64 = 1e-6;
/// Of a seam. A stretch of the surface that shares less with it only touches its end.
const TOUCHES: f64 = 1e-3;
/// Of the surface's size. An end that is typed nearer than this to the edge was meant to be on it.
const NOTED_EXTENSION: f64 = 0.01;
/// Of the coordinates: the rounding of a vertex's distance from a line.
const ON_LINE: f64 = 1e-12;

const ENDLESS: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

pub struct Line {
    pub through: Vec2,
    /// Of unit length.
    pub direction: Vec2,
    /// The distances along it between which the seam lies.
    pub reach: (f64, f64),
}

impl Line {
    pub fn along(&self, point: Vec3) -> f64 {
        (point.xy() - self.through).dot(&self.direction)
    }

    /// How far each vertex lies to its left. One on it, to within rounding, is exactly on it.
    pub fn heights(&self, mesh: &Mesh) -> Vec<f64> {
        let rounding = ON_LINE * mesh.bounds().reach();
        let heights = mesh.vertices.iter().map(|vertex| self.direction.perp(&(vertex.xy() - self.through)));
        heights.map(|height| if height.abs() > rounding { height } else { 0.0 }).collect()
    }

    /// From its start to `length`, and on to the ends of each stretch of the surface that this runs over.
    fn reach_over(&self, mesh: &Mesh, length: f64) -> (f64, f64) {
        let (heights, mut reach) = (self.heights(mesh), (0.0f64, length));
        for path in section::paths(mesh.cuts(&heights)) {
            let distances = path.vertices.iter().map(|&edge| self.along(mesh.cut_point(&heights, edge)));
            let (from, to) = (
                distances.clone().fold(f64::INFINITY, f64::min),
                distances.fold(f64::NEG_INFINITY, f64::max),
            );
            if to > TOUCHES * length && from < (1.0 - TOUCHES) * length {
                reach = (reach.0.min(from), reach.1.max(to));
            }
        }
        reach
    }
}

/// A line for each seam. Where seams meet, `mesh` gains a vertex.
pub fn of(
    mesh: &mut Mesh,
    round: bool,
    seams: &Seams,
    warnings: &mut Vec<PatternWarning>,
) -> Result<Vec<Line>> {
    Ok(match *seams {
        Seams::Auto | Seams::None => Vec::new(),
        Seams::Radial { panels, direction, centre } => {
            let centre = centre.unwrap_or_else(|| if round { Vec2::zeros() } else { centre::of(mesh) });
            let through = anchor(mesh, centre);
            let directions = (0..panels).map(|k| heading(direction + TAU * k as f64 / panels as f64));
            directions.map(|direction| Line { through, direction, reach: (0.0, f64::INFINITY) }).collect()
        }
        Seams::Parallel { panels, direction } => parallel(mesh, panels, heading(direction)),
        Seams::Between(ref pairs) => between(mesh, pairs, warnings)?,
    })
}

/// Puts a vertex wherever the surface lies over `plan`, for seams to end at. Returns where it stands.
fn anchor(mesh: &mut Mesh, plan: Vec2) -> Vec2 {
    let weights_in =
        |mesh: &Mesh, triangle: usize| barycentric(mesh.corners(triangle).map(|corner| corner.xy()), plan);
    let hits: Vec<usize> = (0..mesh.triangles.len())
        .filter(|&t| weights_in(mesh, t).iter().all(|w| *w >= -NEGLIGIBLE && w.is_finite()))
        .collect();
    if let Some(&triangle) = hits.iter().find(|&&triangle| weights_in(mesh, triangle).max() > AT_VERTEX) {
        return mesh.corners(triangle)[weights_in(mesh, triangle).imax()].xy();
    }
    let mut on_edges: HashMap<(usize, usize), usize> = HashMap::new();
    for triangle in hits {
        let (weights, corners) = (weights_in(mesh, triangle), mesh.triangles[triangle]);
        let point = weighted(mesh.corners(triangle), &weights);
        let (far, mut fan) = (weights.imin(), vec![0, 1, 2]);
        let vertex = if weights[far] < NEGLIGIBLE {
            let (a, b) = (corners[(far + 1) % 3], corners[(far + 2) % 3]);
            fan.remove((far + 1) % 3);
            *on_edges.entry((a.min(b), a.max(b))).or_insert_with(|| mesh.add_vertex(point))
        } else {
            mesh.add_vertex(point)
        };
        let mut parts = fan.into_iter().map(|k| [corners[k], corners[(k + 1) % 3], vertex]);
        mesh.triangles[triangle] = parts.next().unwrap_or(corners);
        mesh.triangles.extend(parts);
    }
    plan
}

/// Lines that leave strips about equally wide on the surface.
fn parallel(mesh: &Mesh, panels: usize, direction: Vec2) -> Vec<Line> {
    /// The surface's width is summed over so many, which is fine enough for the strips of any roll.
    const BANDS: usize = 64;
    let across = Vec2::new(-direction.y, direction.x);
    let offsets = || mesh.vertices.iter().map(|vertex| vertex.xy().dot(&across));
    let (low, high) = (offsets().fold(f64::INFINITY, f64::min), offsets().fold(f64::NEG_INFINITY, f64::max));
    // For each band: its area, and that area times the plan's share of a step across the surface.
    let mut bands = [(0.0, 0.0); BANDS];
    for face in mesh.faces() {
        let (normal, own) = (vector_area(face), Vec3::from(face.map(|corner| corner.xy().dot(&across))));
        let band = |offset: f64| (((offset - low) / (high - low) * BANDS as f64) as usize).min(BANDS - 1);
        let (first, last) = (band(own.min()), band(own.max()));
        let share = 1.0 / (last + 1 - first) as f64;
        let foreshortened = normal.cross(&across.push(0.0)).norm();
        bands[first..=last]
            .iter_mut()
            .for_each(|band| *band = (band.0 + share * normal.norm(), band.1 + share * foreshortened));
    }
    let widths = cumulative(
        bands
            .map(|(area, foreshortened)| if area > 0.0 { (area / foreshortened).min(STEEPEST) } else { 1.0 }),
    );
    let edges: Vec<f64> = spaced(low, high, BANDS).collect();
    let line = |width: f64| Line {
        through: across * interpolate(&widths, &edges, width),
        direction,
        reach: ENDLESS,
    };
    spaced(0.0, widths[BANDS], panels).take(panels).skip(1).map(line).collect()
}

/// Ends that seams share stay where they are; any other runs on to the edge of the surface.
fn between(mesh: &mut Mesh, pairs: &[[Vec2; 2]], warnings: &mut Vec<PatternWarning>) -> Result<Vec<Line>> {
    let size = mesh.bounds().diagonal();
    let mut lines = Vec::new();
    for (index, pair) in pairs.iter().enumerate() {
        let shared = pair.map(|end| {
            pairs.as_flattened().iter().filter(|other| (*other - end).norm() < SAME_END * size).count() > 1
        });
        let [from, to] = [0, 1].map(|k| if shared[k] { anchor(mesh, pair[k]) } else { pair[k] });
        let length = (to - from).norm();
        if length < SAME_END * size {
            return Err(PatternError::Seam { seam: index, fault: SeamFault::NoLength });
        }
        let mut line = Line { through: from, direction: (to - from) / length, reach: ENDLESS };
        let (start, end) = line.reach_over(mesh, length);
        line.reach = (
            if shared[0] { 0.0 } else { start - NEGLIGIBLE * size },
            if shared[1] { length } else { end + NEGLIGIBLE * size },
        );
        let added = (-line.reach.0).max(line.reach.1 - length);
        if added > NOTED_EXTENSION * size {
            warnings.push(PatternWarning::SeamExtended { seam: index, by: added });
        }
        lines.push(line);
    }
    Ok(lines)
}
