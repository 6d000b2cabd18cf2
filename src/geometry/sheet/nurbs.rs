//! Cubic B-spline faces that follow a sheet, for CAD.
//!
//! The sheet is split at its creases, and each face is a tensor-product interpolant whose spans grow in
//! number until it is within the tolerance (Piegl and Tiller, "The NURBS Book", section 9.2). Faces in one row
//! or column are interpolated at the same sites, so neighbours have the very same curve as their common edge.

use super::{Gauge, Sheet, lines_along, subdivide};
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::spline::{Knots, Patch};
use crate::geometry::{Vec3, cumulative, interpolate, largest, spaced};
use crate::parallel;
use nalgebra::DMatrix;
use std::cell::LazyCell;

/// Along a whole ruler, which leaves the faces' speed even to about 1e-7.
const RULER_STEPS: usize = 8192;
/// In spans, for a forward difference, and its reciprocal.
const SLOPE_STEP: f64 = 1e-5;
const PER_SLOPE_STEP: f64 = 1e5;
/// Gauss-Newton steps to the face's point nearest to a sample, which starts within a fraction of a span.
const PROJECTION_STEPS: usize = 3;
/// Along one face. Its dense solve grows with the cube of this.
const MOST_SPANS: usize = 600;

/// Distance along the sheet, for a parameter whose speed jumps. It is finely divided, since any error in
/// it makes the faces' own speed uneven, which costs spans and misleads a reader's measure of their area.
struct Ruler {
    knots: Vec<f64>,
    distances: Vec<f64>,
}

impl Ruler {
    fn new(sheet: &dyn Sheet, gauge: &Gauge, axis: usize) -> Self {
        let knots = subdivide(&gauge.knots, (RULER_STEPS / gauge.knots.len()).max(1));
        let [first, last] = sheet.domain()[1 - axis];
        let across: Vec<f64> = spaced(first, last, 8).collect();
        let lines = lines_along(sheet, axis, &knots, &across);
        let step = |k: usize| lines.iter().map(|line| (line[k] - line[k - 1]).norm()).sum();
        Self { distances: cumulative((1..knots.len()).map(step)), knots }
    }
}

/// One column or row of faces.
struct Band {
    knots: Knots,
    /// Where the spline meets the sheet, in the spline's parameter and in the sheet's.
    sites: Vec<f64>,
    parameters: Vec<f64>,
    solver: nalgebra::LU<f64, nalgebra::Dyn, nalgebra::Dyn>,
}

impl Band {
    /// Sites are even along `ruler`, or without one in the sheet's own parameter.
    fn new(ruler: Option<&Ruler>, ends: &[f64], spans: usize) -> Self {
        let mut sites: Vec<f64> =
            spaced(0.0, spans as f64, spans).chain([1.0 / 3.0, spans as f64 - 1.0 / 3.0]).collect();
        sites.sort_by(f64::total_cmp);
        let (knots, distances) = ruler.map_or((ends, ends), |ruler| (&ruler.knots[..], &ruler.distances[..]));
        let [from, to] = [ends[0], ends[1]].map(|end| interpolate(knots, distances, end));
        let mut parameters: Vec<f64> = sites
            .iter()
            .map(|site| interpolate(distances, knots, from + (to - from) * site / spans as f64))
            .collect();
        (parameters[0], parameters[spans + 2]) = (ends[0], ends[1]);
        let (knots, mut matrix) = (Knots::even(spans, 1), DMatrix::zeros(spans + 3, spans + 3));
        for (row, basis) in sites.iter().map(|&site| knots.basis(site)).enumerate() {
            (0..4).for_each(|k| matrix[(row, basis.first + k)] = basis.weights[k]);
        }
        Self { knots, sites, parameters, solver: matrix.lu() }
    }

    /// The control points of the spline through `points`.
    fn controls(&self, points: &[Vec3]) -> Vec<Vec3> {
        let mut values = DMatrix::from_fn(points.len(), 3, |row, axis| points[row][axis] - points[0][axis]);
        self.solver.solve_mut(&mut values);
        values.row_iter().map(|row| points[0] + Vec3::new(row[0], row[1], row[2])).collect()
    }
}

/// The face, and how far the sheet lies from it between its sites: along u, along v, and in the middle.
fn fit(sheet: &dyn Sheet, across: &Band, up: &Band) -> (Patch, [f64; 3]) {
    let samples = sheet.lattice(&subdivide(&across.parameters, 2), &subdivide(&up.parameters, 2));
    let columns = parallel::map(across.sites.len(), |i| {
        up.controls(&samples[2 * i].iter().copied().step_by(2).collect::<Vec<_>>())
    });
    let rows = parallel::map(up.sites.len(), |j| {
        across.controls(&columns.iter().map(|column| column[j]).collect::<Vec<_>>())
    });
    let net = (0..across.sites.len()).map(|i| rows.iter().map(|row| row[i]).collect()).collect();
    let face = Patch { knots: [across.knots.clone(), up.knots.clone()], net };
    let (us, vs) = (subdivide(&across.sites, 2), subdivide(&up.sites, 2));
    let ends = nalgebra::Vector2::new(us[us.len() - 1], vs[vs.len() - 1]);
    let distance = |i: usize, j: usize| {
        let mut at = nalgebra::Vector2::new(us[i], vs[j]);
        for _ in 0..PROJECTION_STEPS {
            let point = face.point(at.x, at.y);
            let slope = nalgebra::Matrix3x2::from_columns(&[
                face.point(at.x + SLOPE_STEP, at.y) - point,
                face.point(at.x, at.y + SLOPE_STEP) - point,
            ]) * PER_SLOPE_STEP;
            let step = (slope.transpose() * slope)
                .try_inverse()
                .map(|inverse| inverse * slope.transpose() * (samples[i][j] - point));
            at = (at + step.unwrap_or_default().cap_magnitude(0.5)).inf(&ends).map(|value| value.max(0.0));
        }
        (face.point(at.x, at.y) - samples[i][j]).norm()
    };
    let worst = |(first_i, first_j): (usize, usize)| {
        let columns: Vec<usize> = (first_i..us.len()).step_by(2).collect();
        largest(parallel::each(&columns, |&i| {
            largest((first_j..vs.len()).step_by(2).map(|j| distance(i, j)))
        }))
    };
    let errors = [(1, 0), (0, 1), (1, 1)].map(worst);
    (face, errors)
}

/// The faces, which are by column and then by row, with each edge and corner made one to the last digit.
fn sewn(mut faces: Vec<Vec<Option<Patch>>>, wraps: bool) -> Vec<Patch> {
    let (columns, mut shared) = (faces.len(), std::collections::HashMap::new());
    for (i, column) in faces.iter_mut().enumerate() {
        for (j, face) in
            column.iter_mut().enumerate().filter_map(|(j, own)| Some((j, &mut own.as_mut()?.net)))
        {
            let last = [face.len() - 1, face[0].len() - 1];
            // A place on the lattice of all faces: a line, and how far beyond it.
            let place =
                |band: usize, k: usize, last: usize| if k == last { (band + 1, 0) } else { (band, k) };
            for (a, b) in (0..=last[0]).flat_map(|a| (0..=last[1]).map(move |b| (a, b))) {
                let (across, up) = (place(i, a, last[0]), place(j, b, last[1]));
                if across.1 == 0 || up.1 == 0 {
                    let line = if wraps { across.0 % columns } else { across.0 };
                    face[a][b] = *shared.entry((line, across.1, up)).or_insert(face[a][b]);
                }
            }
        }
    }
    faces.into_iter().flatten().flatten().collect()
}

/// Fails beyond `most_cells`, which are spans by spans over all faces.
pub fn fitted(sheet: &dyn Sheet, tolerance: f64, most_cells: usize) -> Result<Vec<Patch>> {
    let (gauges, breaks) = (Gauge::of(sheet), sheet.breaks());
    let mut splits = gauges.each_ref().map(|gauge| gauge.creases.clone());
    if sheet.wraps() && splits[0].len() == 2 {
        // A face that met itself would need a seam edge, which readers treat in different ways.
        splits[0] = subdivide(&splits[0], 2);
    }
    let mut spans = splits.each_ref().map(|splits| vec![2usize; splits.len() - 1]);
    let rulers = [0, 1].map(|axis| {
        LazyCell::new({
            let gauge = &gauges[axis];
            move || Ruler::new(sheet, gauge, axis)
        })
    });
    loop {
        let [across, up] = [0, 1].map(|axis| {
            let is_smooth = |ends: &[f64]| {
                (axis == 0 && sheet.wraps())
                    || !breaks[axis].iter().any(|&inner| inner > ends[0] && inner < ends[1])
            };
            splits[axis]
                .windows(2)
                .zip(&spans[axis])
                .map(|(ends, &spans)| Band::new((!is_smooth(ends)).then(|| &*rulers[axis]), ends, spans))
                .collect::<Vec<_>>()
        });
        let face =
            |a: &Band, b: &Band| sheet.covers(a.parameters[1], b.parameters[1]).then(|| fit(sheet, a, b));
        let fitted: Vec<Vec<_>> = parallel::each(&across, |a| up.iter().map(|b| face(a, b)).collect());
        let before = spans.clone();
        for (i, j, [by_u, by_v, middle]) in fitted.iter().enumerate().flat_map(|(i, column)| {
            column.iter().enumerate().filter_map(move |(j, found)| Some((i, j, found.as_ref()?.1)))
        }) {
            for (axis, band, own, other) in [(0, i, by_u, by_v), (1, j, by_v, by_u)] {
                if own > tolerance / 2.0 || (middle > tolerance && own.max(tolerance / 2.0) >= other) {
                    spans[axis][band] = (before[axis][band] * 3).div_ceil(2);
                }
            }
        }
        if spans == before {
            let faces = fitted
                .into_iter()
                .map(|column| column.into_iter().map(|found| Some(found?.0)).collect())
                .collect();
            return Ok(sewn(faces, sheet.wraps()));
        }
        if spans.iter().flatten().any(|&count| count > MOST_SPANS)
            || spans.iter().map(|bands| bands.iter().sum::<usize>()).product::<usize>() > most_cells
        {
            return Err(GeometryError::TooRough);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, vault};

    #[test]
    fn a_face_keeps_within_its_tolerance_of_a_cylinder() {
        let face = fitted(&vault(), 1e-6, 1000).unwrap().remove(0);
        for u in spaced(0.0, face.knots[0].range()[1], 211) {
            near(face.point(u, 0.7).xz().norm(), 1.0, 1e-6);
        }
    }
}
