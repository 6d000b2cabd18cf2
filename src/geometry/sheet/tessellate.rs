//! Triangles that keep within a tolerance of a sheet.
//!
//! They lie on a lattice, so there are no cracks. Each cell is probed, and its row and column are divided by
//! the square root of its departure, until every cell passes. The sheet must be smooth between its breaks.

use super::{Sheet, subdivide, subdivide_to};
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::{
    NEGLIGIBLE, Vec2, Vec3, cumulative, distance_to_segment, interpolate, largest, spaced,
};
use crate::{limits, parallel};

/// Each way, so that the first probes miss no wave of a smooth sheet.
const FIRST_INTERVALS: usize = 12;
/// Three are usual; only a cusp takes more.
const MOST_ROUNDS: usize = 12;
/// Two, and a quarter more for the rounding up of counts.
const TRIANGLES_PER_CELL: f64 = 2.5;
/// A little too many at first saves halving cells that just fail.
const SPARE_PIECES: f64 = 1.08;
/// Cells are probed at their thirds, where a cubic shows at least this share of its greatest departure.
const PROBED_SHARE: f64 = 0.75;

/// A mesh on the lattice that [`knots_within`] finds, with the parameters of its vertices.
pub fn tessellate(sheet: &dyn Sheet, tolerance: f64) -> Result<(Mesh, Vec<Vec2>)> {
    let [us, vs] = knots_within(sheet, tolerance)?;
    Ok(lattice_mesh(sheet, &us, &vs))
}

/// Values of u and v, the breaks among them, whose cells keep within `tolerance` of the surface.
pub fn knots_within(sheet: &dyn Sheet, tolerance: f64) -> Result<[Vec<f64>; 2]> {
    let breaks = sheet.breaks();
    let mut knots = breaks.each_ref().map(|breaks| subdivide_to(breaks, FIRST_INTERVALS));
    for round in 0..MOST_ROUNDS {
        let pieces = pieces_needed(sheet, &knots, PROBED_SHARE * tolerance);
        if round > 0 && pieces.iter().flatten().all(|&count| count <= 1.0) {
            break;
        }
        let [along_u, along_v] = pieces.each_ref().map(|pieces| pieces.iter().sum::<f64>().max(1.0));
        limits::TRIANGLES.admit(TRIANGLES_PER_CELL * along_u * along_v).map_err(GeometryError::TooFine)?;
        knots = [0, 1].map(|axis| match round {
            0 => respace(&breaks[axis], &knots[axis], &pieces[axis]),
            _ => split(&knots[axis], &pieces[axis]),
        });
        let cells = knots[0].len() as f64 * knots[1].len() as f64;
        limits::TRIANGLES.admit(2.0 * cells).map_err(GeometryError::TooFine)?;
    }
    Ok(knots)
}

/// Into how many pieces each interval of u and of v must go for the departures to fall to `allowed`.
fn pieces_needed(sheet: &dyn Sheet, [us, vs]: &[Vec<f64>; 2], allowed: f64) -> [Vec<f64>; 2] {
    let probes_v = subdivide(vs, 3);
    let strip = |group: &[f64]| -> Vec<Vec<[f64; 2]>> {
        let columns = sheet.lattice(&subdivide(group, 3), &probes_v);
        let cell = |i: usize, j: usize| {
            let exists = sheet.covers((group[i] + group[i + 1]) / 2.0, probes_v[3 * j + 1]);
            if exists { share(departures(&|a, b| columns[3 * i + a][3 * j + b]), allowed) } else { [0.0; 2] }
        };
        (0..group.len() - 1).map(|i| (0..vs.len() - 1).map(|j| cell(i, j)).collect()).collect()
    };
    const GROUP: usize = 16;
    let starts: Vec<usize> = (0..us.len() - 1).step_by(GROUP).collect();
    let cells: Vec<_> = parallel::each(&starts, |&i| strip(&us[i..us.len().min(i + GROUP + 1)]))
        .into_iter()
        .flatten()
        .collect();
    let along_u = cells.iter().map(|column| largest(column.iter().map(|cell| cell[0]))).collect();
    let along_v = (0..vs.len() - 1).map(|j| largest(cells.iter().map(|column| column[j][1]))).collect();
    [along_u, along_v]
}

/// How far a cell's 4 x 4 probes lie from its two triangles, split into what u and what v is to blame for.
fn departures(probe: &impl Fn(usize, usize) -> Vec3) -> [f64; 2] {
    let sides = [(1, 0), (2, 0), (1, 3), (2, 3)];
    let along_u = largest(sides.map(|(a, b)| distance_to_segment(&probe(a, b), &probe(0, b), &probe(3, b))));
    let along_v = largest(sides.map(|(b, a)| distance_to_segment(&probe(a, b), &probe(a, 0), &probe(a, 3))));
    let normals = [probe(3, 0), probe(0, 3)]
        .map(|corner| vector_area([probe(0, 0), corner, probe(3, 3)]).try_normalize(0.0).unwrap_or_default());
    let inner = [(1, 1, 0), (2, 2, 0), (2, 1, 0), (1, 1, 1), (2, 2, 1), (1, 2, 1)];
    let inside = largest(inner.map(|(a, b, side)| (probe(a, b) - probe(0, 0)).dot(&normals[side]).abs()));
    let worst = inside.max(along_u).max(along_v);
    match along_u + along_v {
        both if both > worst => [along_u, along_v].map(|part| part * worst / both),
        both => [along_u, along_v].map(|part| part + (worst - both) / 2.0),
    }
}

/// Shares the allowance between the two directions. A departure falls with the square of the piece count.
fn share([u, v]: [f64; 2], allowed: f64) -> [f64; 2] {
    let pieces = |own: f64, other: f64| (own / (allowed - other.min(allowed / 2.0))).sqrt();
    [pieces(u, v), pieces(v, u)]
}

/// New knots between each two breaks that share the needed pieces equally.
fn respace(breaks: &[f64], knots: &[f64], pieces: &[f64]) -> Vec<f64> {
    let per_break = pieces.len() / (breaks.len() - 1);
    // The floor keeps a loop from collapsing under a huge tolerance, and flat stretches from vanishing.
    let floor = 3.0 / pieces.len() as f64;
    let mut spread = vec![breaks[0]];
    for (index, pieces) in pieces.chunks(per_break).enumerate() {
        let totals = cumulative(pieces.iter().map(|&count| (SPARE_PIECES * count).max(floor)));
        let (total, knots) = (totals[per_break], &knots[index * per_break..=(index + 1) * per_break]);
        let count = (total - NEGLIGIBLE).ceil().max(1.0) as usize;
        spread
            .extend(spaced(0.0, total, count).take(count).skip(1).map(|at| interpolate(&totals, knots, at)));
        spread.push(breaks[index + 1]);
    }
    spread
}

fn split(knots: &[f64], pieces: &[f64]) -> Vec<f64> {
    let interval =
        |(pair, count): (&[f64], &f64)| spaced(pair[0], pair[1], count.ceil().max(1.0) as usize).skip(1);
    [knots[0]].into_iter().chain(knots.windows(2).zip(pieces).flat_map(interval)).collect()
}

/// Two triangles for each cell of a lattice, and the parameters of each vertex. Where the sheet wraps, the
/// last column is the first. Points of a row that are one, as at a pole, are one vertex, whose u is NaN.
/// So are those of a pinched side, whose v is NaN.
pub fn lattice_mesh(sheet: &dyn Sheet, us: &[f64], vs: &[f64]) -> (Mesh, Vec<Vec2>) {
    let (mut mesh, mut parameters, _) = numbered_lattice(sheet, us, vs);
    if sheet.is_patchwork() {
        parameters = mesh.compact().into_iter().map(|old| parameters[old]).collect();
    }
    debug_assert_eq!(mesh.vertices.len(), parameters.len());
    (mesh, parameters)
}

/// The same with any unused vertices, and with the vertex at each u of each row.
pub(super) fn numbered_lattice(
    sheet: &dyn Sheet,
    us: &[f64],
    vs: &[f64],
) -> (Mesh, Vec<Vec2>, Vec<Vec<usize>>) {
    let (columns, wraps) = (sheet.lattice(us, vs), sheet.wraps());
    let (mut mesh, mut parameters, mut rows) =
        (Mesh::default(), Vec::<Vec2>::new(), Vec::<Vec<usize>>::new());
    for (j, &v) in vs.iter().enumerate() {
        let is_start = |column: &&Vec<Vec3>| wraps && column[j] == columns[0][j];
        let own = us.len() - usize::from(wraps);
        let kept = (own - columns[..own].iter().rev().take_while(is_start).count()).max(1);
        let mut row: Vec<usize> = Vec::with_capacity(us.len());
        for i in 0..kept {
            let point = columns[i][j];
            let is_a_tip = j > 0 && !wraps && sheet.is_pinched() && point == columns[i][j - 1];
            if i > 0 && point == columns[i - 1][j] {
                parameters[row[i - 1]].x = f64::NAN;
                row.push(row[i - 1]);
            } else if is_a_tip {
                parameters[rows[j - 1][i]].y = f64::NAN;
                row.push(rows[j - 1][i]);
            } else {
                row.push(mesh.vertices.len());
                mesh.vertices.push(point);
                parameters.push(Vec2::new(us[i], v));
            }
        }
        if kept < own {
            parameters[row[0]].x = f64::NAN;
        }
        row.resize(us.len(), row[0]);
        if let Some(below) = rows.last() {
            for i in (1..us.len()).filter(|&i| sheet.covers((us[i - 1] + us[i]) / 2.0, (vs[j - 1] + v) / 2.0))
            {
                let pair = [[below[i - 1], below[i], row[i]], [below[i - 1], row[i], row[i - 1]]];
                mesh.triangles.extend(pair.into_iter().filter(|&[a, b, c]| a != b && b != c && c != a));
            }
        }
        rows.push(row);
    }
    (mesh, parameters, rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Formula, dome};

    #[test]
    fn triangles_keep_within_the_tolerance_and_are_not_far_finer() {
        let z = |x: f64, y: f64| 0.2 * (4.0 * x).sin() * y * y;
        let (mesh, _) = tessellate(&Formula(|u, v| [u, v, z(u, v)]), 1e-4).unwrap();
        let off = |face: [Vec3; 3]| {
            let points =
                [face.iter().sum::<Vec3>() / 3.0, (face[0] + face[1]) / 2.0, (face[0] + face[2]) / 2.0];
            largest(
                points.map(|point| (point.z - z(point.x, point.y)).abs() * vector_area(face).normalize().z),
            )
        };
        assert!((4e-5..1e-4).contains(&largest(mesh.faces().map(off))));
    }

    #[test]
    fn a_dome_has_one_vertex_at_its_pole_and_no_slit() {
        let (mesh, parameters) = tessellate(&dome(1.0), 1e-3).unwrap();
        assert_eq!((mesh.border_loops().len(), parameters.iter().filter(|at| at.x.is_nan()).count()), (1, 1));
        assert!(mesh.faces().all(|face| vector_area(face).dot(&face[0]) > 0.0));
    }
}
