//! A B-spline patch through the vertices of a smooth mesh, trimmed at its borders.
//!
//! The mesh's conformal map gives the parameters. The control points are a least-squares fit with a slight
//! penalty on their second differences (Eilers and Marx, 1996), which carries the patch on beyond the mesh.

use super::{Spot, Trimmed};
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::Mesh;
use crate::geometry::mesh::conformal::ConformalMap;
use crate::geometry::sparse::SparseSystem;
use crate::geometry::spline::{Knots, Patch};
use crate::geometry::{Vec2, Vec3, largest, polygon};

/// The vertices that a span has across it, in each attempt.
const SPAN_WIDTHS: [f64; 5] = [5.0, 3.0, 1.8, 1.1, 0.6];
const MOST_CONTROL_POINTS: f64 = 40_000.0;
/// Against 1 for a vertex. A border's must lie on the patch, for its edge to.
const BORDER_WEIGHT: f64 = 100.0;
const PENALTY: f64 = 1e-5;
/// In spans, round the mesh.
const MARGIN: f64 = 0.25;

/// The first fit that keeps within `tolerance` of every vertex, or else the finest, with how far it keeps.
/// `is_corner` marks vertices at which a border's edges must part. `None` if the mesh cannot be laid flat.
pub fn through_mesh(
    mesh: &Mesh,
    is_corner: &dyn Fn(usize) -> bool,
    tolerance: f64,
) -> Option<(Trimmed, f64)> {
    let flat: Vec<Vec2> =
        ConformalMap::of(mesh).ok()?.points.iter().map(|own| Vec2::new(own.re, own.im)).collect();
    let areas: Vec<f64> =
        mesh.triangles.iter().map(|own| polygon::signed_area(&own.map(|k| flat[k]))).collect();
    areas.iter().all(|&area| area > 0.0).then_some(())?;
    let (bounds, borders) = (Bounds::of_plan(flat.iter().copied()), mesh.border_loops());
    let spacing = (areas.iter().sum::<f64>() / flat.len() as f64).sqrt();
    let mut weights = vec![1.0; flat.len()];
    borders.iter().flatten().for_each(|&vertex| weights[vertex] = BORDER_WEIGHT);
    let mut best = None;
    for width in SPAN_WIDTHS
        .map(|own| (own * spacing).max((bounds.size().xy().product() / MOST_CONTROL_POINTS).sqrt()))
    {
        let sites: Vec<Vec2> =
            flat.iter().map(|own| ((own - bounds.min.xy()) / width).add_scalar(MARGIN)).collect();
        let knots =
            [0, 1].map(|axis| Knots::even((bounds.size()[axis] / width + 2.0 * MARGIN).ceil() as usize, 1));
        let patch = least_squares(knots, &sites, &mesh.vertices, &weights)?;
        let misses = sites
            .iter()
            .zip(&mesh.vertices)
            .map(|(at, point)| (patch.point(at.x, at.y) - point).dot(&patch.normal(at.x, at.y)).abs());
        let miss = largest(misses);
        let spots = |path: &Vec<usize>| {
            let mut spots: Vec<Spot> = path
                .iter()
                .map(|&k| Spot { at: sites[k], point: mesh.vertices[k], is_corner: is_corner(k) })
                .collect();
            Spot::find_corners(&mut spots);
            spots
        };
        best = Some((Trimmed { loops: borders.iter().map(spots).collect(), patch }, miss));
        if miss < tolerance {
            break;
        }
    }
    best
}

fn least_squares(knots: [Knots; 2], sites: &[Vec2], points: &[Vec3], weights: &[f64]) -> Option<Patch> {
    let [columns, rows] = knots.each_ref().map(Knots::count);
    let near = |k: usize, count: usize| k.saturating_sub(3)..(k + 4).min(count);
    let links = (0..columns * rows).flat_map(|node| {
        near(node / rows, columns)
            .flat_map(move |i| near(node % rows, rows).map(move |j| (node, i * rows + j)))
    });
    let mut system = SparseSystem::new(columns * rows, 1, links).ok()?;
    let mut add = |terms: &[(usize, f64)], weight: f64| {
        for (&(a, first), &(b, second)) in terms.iter().flat_map(|a| terms.iter().map(move |b| (a, b))) {
            system.add(a, b, |_, _| weight * first * second);
        }
    };
    let mut sums = vec![Vec3::zeros(); columns * rows];
    for ((at, point), &weight) in sites.iter().zip(points).zip(weights) {
        let (across, up) = (knots[0].basis(at.x), knots[1].basis(at.y));
        let terms: [(usize, f64); 16] = std::array::from_fn(|k| {
            ((across.first + k / 4) * rows + up.first + k % 4, across.weights[k / 4] * up.weights[k % 4])
        });
        add(&terms, weight);
        terms.iter().for_each(|&(node, share)| sums[node] += (point - points[0]) * (weight * share));
    }
    let [us, vs] = knots.each_ref().map(Knots::sites);
    // Divided differences, since the sites crowd at the ends.
    let bend = |sites: &[f64], k: usize, node: usize, stride: usize| {
        let [before, after] = [k, k + 1].map(|k| 1.0 / (sites[k] - sites[k - 1]));
        [(node - stride, before), (node, -before - after), (node + stride, after)]
    };
    for (node, i, j) in (0..columns * rows).map(|node| (node, node / rows, node % rows)) {
        (i > 0 && i + 1 < columns).then(|| add(&bend(&us, i, node, rows), PENALTY));
        (j > 0 && j + 1 < rows).then(|| add(&bend(&vs, j, node, 1), PENALTY));
        (i > 0 && j > 0).then(|| {
            add(&[(node, 1.0), (node - 1, -1.0), (node - rows, -1.0), (node - rows - 1, 1.0)], PENALTY)
        });
    }
    let factor = system.factor().ok()?;
    let solved = [0, 1, 2].map(|axis| {
        let mut values: Vec<f64> = sums.iter().map(|sum| sum[axis]).collect();
        factor.solve(&mut values);
        values
    });
    let point = |node: usize| points[0] + Vec3::from_fn(|axis, _| solved[axis][node]);
    Some(Patch {
        net: (0..columns).map(|i| (i * rows..(i + 1) * rows).map(point).collect()).collect(),
        knots,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dome, mesh_of, near};

    #[test]
    fn a_patch_through_a_dome_lies_on_its_sphere_between_the_vertices() {
        let (trimmed, miss) = through_mesh(&mesh_of(&dome(1.0), [60, 20]), &|_| false, 1e-5).unwrap();
        let [u, v] = trimmed.patch.knots.each_ref().map(|own| own.range()[1]);
        near(trimmed.patch.point(0.4 * u, 0.63 * v).norm(), 1.0, 2e-5);
        assert!(miss < 1e-5 && trimmed.gap() < 1e-4 && trimmed.faces()[0].edges().count() == 2);
    }
}
