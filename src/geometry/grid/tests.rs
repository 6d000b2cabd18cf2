use super::*;
use crate::geometry::mesh::{Facets, Locator, Mesh, vector_area, weighted};
use crate::geometry::{heading, polygon, quadrature};
use crate::testing::seeded;
use proptest::prelude::*;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// Over the square from -2.5 to 2.5.
fn sampled(cells: [usize; 2], z: impl Fn(f64, f64) -> f64) -> Grid {
    let step = Vec2::new(5.0 / cells[0] as f64, 5.0 / cells[1] as f64);
    let nodes = (0..=cells[1])
        .flat_map(|j| (0..=cells[0]).map(move |i| (i as f64 * step.x - 2.5, j as f64 * step.y - 2.5)));
    Grid::new(cells[0] + 1, nodes.map(|(x, y)| z(x, y)).collect::<Vec<f64>>(), Vec2::repeat(-2.5), step)
        .unwrap()
}

#[test]
fn the_smooth_surface_is_exact_for_a_cubic_up_to_its_edges() {
    let z = |x: f64, y: f64| x * x * x - 2.0 * x * y * y + y;
    let trimmed = TrimmedGrid::new(sampled([10, 8], z), None, vec![], 1e-3).unwrap();
    for (x, y) in [(-2.4, -2.45), (0.13, 0.2), (2.5, 1.0), (1.1, 2.3)] {
        assert!((trimmed.smooth_point(Vec2::new(x, y)).z - z(x, y)).abs() < 1e-12);
    }
}

#[test]
fn heights_beyond_an_outline_continue_a_quadric() {
    let z = |x: f64, y: f64| 1.0 + x - 0.3 * x * y + 0.2 * y * y;
    let grid = sampled([20, 20], |x, y| if x.hypot(y) < 2.1 { z(x, y) } else { f64::NAN });
    let trimmed = TrimmedGrid::new(grid, Some(circle(0.0, 0.0, 2.1)), vec![], 1e-3).unwrap();
    let nodes = (0..21 * 21).map(|k| trimmed.grid.node(k % 21, k / 21)).filter(|node| !node.z.is_nan());
    assert!(
        trimmed.extended_nodes > 50
            && nodes.into_iter().all(|node| (node.z - z(node.x, node.y)).abs() < 1e-5)
    );
}

#[test]
fn a_disc_of_a_plane_has_its_volume_its_inside_and_a_mesh_on_its_rim() {
    let holes = vec![circle(1.0, 0.0, 0.5)];
    let trimmed = Arc::new(
        TrimmedGrid::new(sampled([20, 20], plane), Some(circle(0.0, 0.0, 2.0)), holes, 1e-4).unwrap(),
    );
    // The hole takes its area times the height at its centre.
    assert!((trimmed.volume_above(-3.0) - PI * (4.0 * 3.0 - 0.25 * 4.0)).abs() < 1e-5);
    let kept = [(0.0, 0.0), (0.0, 2.0), (0.0, 2.001), (1.0, 0.49), (9.0, 0.0)]
        .map(|(x, y)| trimmed.keeps(Vec2::new(x, y)));
    assert_eq!(kept, [true, true, false, false, false]);
    let mesh = trimmed.smooth_mesh(0.2, 1e-3).unwrap();
    let off =
        |point: Vec3| (point.xy().norm() - 2.0).abs().min(((point.xy() - Vec2::x()).norm() - 0.5).abs());
    assert!(mesh.border_loops().concat().into_iter().all(|vertex| off(mesh.vertices[vertex]) < 1e-12));
    assert!((mesh.area() / PLANE_STRETCH - 3.75 * PI).abs() < 0.01);
}

#[test]
fn a_thinned_grid_keeps_every_node_within_its_error() {
    let trimmed = Arc::new(
        TrimmedGrid::new(sampled([60, 50], |x, y| (2.0 * x).sin() * y.cos()), None, vec![], 1e-3).unwrap(),
    );
    let mesh = trimmed.thinned(0.02).unwrap();
    assert!(mesh.triangles.len() < 1500 && (mesh.upward_area() - 25.0).abs() < 1e-9);
    let flat =
        Mesh { vertices: mesh.vertices.iter().map(|vertex| vertex.xy().push(0.0)).collect(), ..mesh.clone() };
    let locator = Locator::<2>::new(&flat);
    for node in (0..61 * 51).map(|k| trimmed.grid.node(k % 61, k / 61)) {
        let (triangle, weights) = locator.nearest(&node.xy().push(0.0));
        assert!((weighted(mesh.corners(triangle), &weights).z - node.z).abs() <= 0.02 + 1e-9);
    }
}

fn circle(x: f64, y: f64, radius: f64) -> Outline {
    Outline::Circle { centre: Vec2::new(x, y), radius }
}

const PLANE_STRETCH: f64 = 1.5;

fn plane(x: f64, y: f64) -> f64 {
    x - 0.5 * y
}

#[test]
fn a_round_tent_needs_no_heights_outside_its_outline() {
    let exact = [21.738236, 23.141956, 24.762866, 26.548041, 28.459573, 30.470102, 32.559564, 34.712975];
    for (tenths, exact) in (3..=10).zip(exact) {
        let tent = |x: f64, y: f64| {
            if x.hypot(y) < 2.5 {
                0.5 * f64::from(tenths) * (1.0 - x.hypot(y) / 2.5).powi(2)
            } else {
                f64::NAN
            }
        };
        let trimmed =
            TrimmedGrid::new(sampled([100, 100], tent), Some(circle(0.0, 0.0, 2.5)), vec![], 7e-4).unwrap();
        println!("{tenths}: {:+.4}%", 100.0 * (trimmed.area() / exact - 1.0));
        assert!((trimmed.area() / exact - 1.0).abs() < 3e-4);
        assert!((trimmed.plan_area() / (PI * 6.25) - 1.0).abs() < 1e-10);
        assert_eq!(trimmed.gaps, 0);
    }
}

#[test]
fn area_error_is_near_the_true_error() {
    let surfaces: [fn(f64, f64) -> f64; 5] = [
        |x, y| 0.3 * (x * x + y * y),
        |x, y| 0.4 * x * y,
        |x, y| 0.2 * (x * x - y * y),
        |x, y| (1.3 * x).sin() * y.cos(),
        |x, y| 2.0 * (-x * x - 0.5 * y * y).exp(),
    ];
    for (z, cells) in
        surfaces.into_iter().flat_map(|z| [[11, 14], [40, 40], [301, 250]].map(|cells| (z, cells)))
    {
        let stretch = |p: Vec2| {
            let slope = |d: Vec2| (z(p.x + d.x, p.y + d.y) - z(p.x - d.x, p.y - d.y)) / 2e-5;
            (1.0 + slope(Vec2::x() * 1e-5).powi(2) + slope(Vec2::y() * 1e-5).powi(2)).sqrt()
        };
        let integral = |[a, b]: [(f64, f64); 2], f: &dyn Fn(f64, f64) -> f64| -> f64 {
            quadrature::nodes(a.0, a.1, 16)
                .map(|(s, w)| w * quadrature::nodes(b.0, b.1, 16).map(|(t, w)| w * f(s, t)).sum::<f64>())
                .sum()
        };
        let square = integral([(-2.5, 2.5); 2], &|x, y| stretch(Vec2::new(x, y)));
        let disc = integral([(0.0, 2.2), (0.0, TAU)], &|r, t| r * stretch(heading(t) * r));
        for (outline, exact) in [(None, square), (Some(circle(0.0, 0.0, 2.2)), disc)] {
            let trimmed = TrimmedGrid::new(sampled(cells, z), outline, vec![], 1e-3).unwrap();
            let ratio = trimmed.area_error() / (trimmed.area() - exact).abs();
            println!("{cells:?}: {ratio:.3}");
            assert!((0.92..1.08).contains(&ratio), "{cells:?}: {ratio}");
        }
    }
}

#[test]
fn a_hole_may_overlap_the_outline() {
    let square = [(-2.0, -2.0), (2.0, -2.0), (2.0, 2.0), (-2.0, 2.0)].map(|(x, y)| Vec2::new(x + 0.013, y));
    let holes = vec![circle(2.013, 0.0, 1.0)];
    let trimmed = TrimmedGrid::new(
        sampled([10, 10], plane),
        Some(Outline::polygon(square.into()).unwrap()),
        holes,
        1e-4,
    )
    .unwrap();
    assert!((trimmed.area() / PLANE_STRETCH - (16.0 - PI / 2.0)).abs() < 1e-5);
}

#[test]
fn cells_with_a_missing_corner_are_left_out() {
    let grid = sampled([5, 5], |x, y| if (x, y) == (0.5, 0.5) { f64::NAN } else { plane(x, y) });
    let trimmed = Arc::new(TrimmedGrid::new(grid, None, vec![], 1e-3).unwrap());
    assert_eq!((trimmed.cells(), trimmed.missing_nodes), (21, 1));
    assert!((trimmed.area() - 21.0 * PLANE_STRETCH).abs() < 1e-12);
    assert_eq!(trimmed.facets().borders().len(), 2);
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Radii in quarters put corners and sides on nodes and grid lines, where cutting is hardest.
    #[test]
    fn outlines_cut_a_plane_exactly(
        cells in prop::array::uniform2(prop::sample::select(vec![1, 2, 5, 10, 20, 23, 90])),
        radii in prop::collection::vec(5..10u8, 5..9),
        on_nodes: bool,
        hole in (-0.2..0.2, -0.2..0.2, 0.01..0.4),
    ) {
        let corner = |(k, &radius): (usize, &u8)| {
            let point = heading(TAU * k as f64 / radii.len() as f64) * f64::from(radius);
            if on_nodes { point.map(f64::round) / 4.0 } else { point / 4.0 }
        };
        let corners: Vec<Vec2> = radii.iter().enumerate().map(corner).collect();
        let exact = PLANE_STRETCH * (polygon::signed_area(&corners) - PI * hole.2 * hole.2);
        let outline = Outline::polygon(corners).unwrap();
        let trimmed = Arc::new(TrimmedGrid::new(sampled(cells, plane), Some(outline), vec![circle(hole.0, hole.1, hole.2)], 1e-3).unwrap());
        prop_assert!((trimmed.area() / exact - 1.0).abs() < 1e-9, "{} {exact}", trimmed.area());

        let facets = trimmed.facets();
        let mut mesh = facets.to_mesh();
        prop_assert_eq!((mesh.vertices.len(), mesh.triangles.len()), (facets.vertex_count(), facets.triangle_count()));
        prop_assert_eq!(mesh.compact().len(), facets.vertex_count());
        prop_assert!(mesh.faces().all(|face| vector_area(face).z > 1e-13));
        prop_assert!((mesh.area() - facets.figures().area).abs() < 1e-9);
        prop_assert!((mesh.figures().quality.min_sine - facets.figures().quality.min_sine).abs() < 1e-9);
        prop_assert_eq!((mesh.border_loops().len(), facets.borders().len()), (2, 2));
    }
}
