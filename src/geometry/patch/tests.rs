use super::*;
use crate::geometry::{quadrature, sheet, spaced};
use crate::testing::seeded;
use proptest::prelude::*;
use std::f64::consts::{FRAC_PI_2, PI};

fn corners_of(z: impl Fn(f64, f64) -> f64, plan: [(f64, f64); 4]) -> [Corner; 4] {
    let h = 1e-5;
    plan.map(|(x, y)| Corner {
        point: Vec3::new(x, y, z(x, y)),
        phi: ((z(x + h, y) - z(x - h, y)) / (2.0 * h)).atan(),
        theta: ((z(x, y + h) - z(x, y - h)) / (2.0 * h)).atan(),
    })
}

const RECTANGLE: [(f64, f64); 4] = [(0.0, 0.0), (4.0, 0.0), (0.0, 3.0), (4.0, 3.0)];

fn samples(patch: &dyn Sheet) -> Vec<Vec3> {
    let ts: Vec<f64> = spaced(0.0, 1.0, 12).collect();
    patch.lattice(&ts, &ts).concat()
}

/// The paper's equations, straight from its coefficients: the point and angles at (u, v).
fn by_formula(k: &[f64; 14], angles: [f64; 4], u: f64, v: f64) -> Corner {
    let [a1, b1, c1, d1, e1, f1, a2, b2, c2, d2, e2, f2, u1, v2] = *k;
    let [phi0, phi2, theta0, theta1] = angles;
    let phi = |u: f64| {
        phi0 + a1 * u.powi(3) / 3.0
            + b1 * u * v * v
            + c1 * u * u / 2.0
            + d1 * u * v
            + e1 * u * u * v / 2.0
            + f1 * u
            + (phi2 - phi0) * v / v2
    };
    let theta = |v: f64| {
        theta0
            + a2 * u * u * v
            + b2 * v.powi(3) / 3.0
            + c2 * u * v
            + d2 * v * v / 2.0
            + e2 * u * v * v / 2.0
            + f2 * v
            + (theta1 - theta0) * u / u1
    };
    let sum =
        |to: f64, f: &dyn Fn(f64) -> f64| quadrature::nodes(0.0, to, 8).map(|(t, w)| w * f(t)).sum::<f64>();
    let z = sum(u, &|u| phi(u).sin()) + sum(v, &|v| theta(v).sin());
    Corner {
        point: Vec3::new(sum(u, &|u| phi(u).cos()), sum(v, &|v| theta(v).cos()), z),
        phi: phi(u),
        theta: theta(v),
    }
}

#[test]
fn blended_gives_a_plane_a_cylinder_and_a_saddle() {
    let skew = [(0.0, 0.0), (4.0, -0.5), (0.7, 3.0), (5.0, 4.0)];
    type Case = (fn(f64, f64) -> f64, [(f64, f64); 4]);
    let cases: [Case; 3] = [
        (|x, y| 0.3 * x - 0.8 * y, skew),
        (|x, _| (9.0 - (x - 1.5).powi(2)).sqrt(), RECTANGLE),
        (|x, y| 0.1 * x * y, RECTANGLE),
    ];
    for (z, plan) in cases {
        let patch = Blended::new(&corners_of(z, plan)).unwrap();
        assert!(samples(&patch).iter().all(|p| (p.z - z(p.x, p.y)).abs() < 1e-8));
    }
    let saddle = Blended::new(&corners_of(cases[2].0, RECTANGLE)).unwrap();
    assert!((sheet::measure(&saddle, Vec3::zeros()).area - 12.486054).abs() < 1e-6);
}

#[test]
fn vertical_slopes_give_a_half_cylinder() {
    let corners = RECTANGLE.map(|(x, y)| Corner {
        point: Vec3::new(x, y, 0.0),
        phi: FRAC_PI_2 * (1.0 - x / 2.0),
        theta: 0.0,
    });
    for patch in [&Blended::new(&corners).unwrap() as &dyn Sheet, &Published::new(&corners).unwrap()] {
        assert!((sheet::measure(patch, Vec3::zeros()).area - 6.0 * PI).abs() < 1e-9);
    }
}

#[test]
fn with_twist_the_published_patch_reports_the_miss_of_its_own_coefficients() {
    let corners = corners_of(|x, y| 0.1 * x * y, RECTANGLE);
    let patch = Published::new(&corners).unwrap();
    let k = patch.coefficients().map(|named| named.value);
    let far =
        by_formula(&k, [corners[0].phi, corners[2].phi, corners[0].theta, corners[1].theta], k[12], k[13]);
    let Misses { corner: miss, slope: slope_error } = patch.misses(&corners);
    println!("miss {miss}, slope error {}", slope_error.to_degrees());
    assert!((0.085..0.087).contains(&miss) && (11.5..12.5).contains(&slope_error.to_degrees()));
    assert!(((far.point - corners[3].point).norm() - miss).abs() < 1e-10);
    assert!((far.phi - corners[3].phi).abs() < 1e-12 && (far.theta - corners[3].theta).abs() < 1e-12);
}

#[test]
fn a_net_has_no_gap_and_no_kink_across_its_edges() {
    let (x, y) = (vec![0.0, 2.0, 3.0, 7.0, 8.0], vec![0.0, 0.5, 2.0, 2.6]);
    let heights: Vec<f64> = (0..20).map(|k| f64::from(k * k % 7) / 3.0).collect();
    let mut upright = vec![f64::NAN; 20];
    upright[1..4].fill(FRAC_PI_2);
    for theta in [vec![f64::NAN; 20], upright] {
        let given = if theta[1].is_nan() { f64::NAN } else { 0.2 };
        let wireframe =
            Wireframe { x: x.clone(), y: y.clone(), heights: heights.clone(), phi: vec![given; 20], theta };
        let (net, h, mut worst) = (Net::new(wireframe).unwrap(), 1e-7, 0.0f64);
        let normal = |u: f64, v: f64| {
            (net.point(u + h, v) - net.point(u - h, v)).cross(&(net.point(u, v + h) - net.point(u, v - h)))
        };
        for (line, along) in
            [1.0, 2.0].into_iter().flat_map(|line| spaced(0.05, 2.95, 28).map(move |along| (line, along)))
        {
            for [(a, b), (c, d)] in [
                [(line - 2.0 * h, along), (line + 2.0 * h, along)],
                [(along, line - 2.0 * h), (along, line + 2.0 * h)],
            ] {
                assert!((net.point(a, b) - net.point(c, d)).norm() < 1e-5);
                worst = worst.max(normal(a, b).angle(&normal(c, d)).to_degrees());
            }
        }
        println!("normals differ by {worst} degrees");
        assert!(worst < 0.01);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn without_twist_both_methods_agree(c in prop::array::uniform6(-0.5..0.5f64)) {
        let corners = corners_of(|x, y| c[0] * x + c[1] * x * x / 2.0 + c[2] * x.sin() + c[3] * y + c[4] * y * y + c[5] * y.cos(), RECTANGLE);
        let (published, blended) = (Published::new(&corners).unwrap(), Blended::new(&corners).unwrap());
        prop_assert!(published.misses(&corners).corner < 1e-9);
        prop_assert!(samples(&published).iter().zip(samples(&blended)).all(|(a, b)| (a - b).norm() < 1e-7));
    }

    #[test]
    fn published_meets_data_made_from_its_own_formulas(c in prop::array::uniform12(-1.0..1.0f64), angles in prop::array::uniform4(-0.4..0.4f64)) {
        let scales = [0.015, 0.01, 0.04, 0.02, 0.01, 0.12, 0.01, 0.02, 0.02, 0.05, 0.01, 0.12];
        let k: [f64; 14] = std::array::from_fn(|i| if i < 12 { c[i] * scales[i] } else { [4.0, 3.0][i - 12] });
        let corners = RECTANGLE.map(|(u, v)| by_formula(&k, angles, u, v));
        prop_assume!(corners.iter().all(|corner| corner.phi.abs().max(corner.theta.abs()) < 1.4));
        let miss = Published::new(&corners).unwrap().misses(&corners).corner;
        prop_assert!(miss < 1e-9, "{miss}");
    }

    #[test]
    fn blended_meets_corners_and_tangent_planes(data in prop::array::uniform4(prop::array::uniform5(-0.7..0.7f64))) {
        let corners: [Corner; 4] = std::array::from_fn(|k| {
            let [dx, dy, z, phi, theta] = data[k];
            Corner { point: Vec3::new(RECTANGLE[k].0 + dx, RECTANGLE[k].1 + dy, z), phi, theta }
        });
        let patch = Blended::new(&corners).unwrap();
        for (k, corner) in corners.iter().enumerate() {
            let (u, v) = ((k % 2) as f64, (k / 2) as f64);
            prop_assert!((patch.point(u, v) - corner.point).norm() < 1e-11);
            let inward = (patch.point((u - 1e-6).abs(), (v - 2e-6).abs()) - corner.point).normalize();
            prop_assert!(inward.dot(&corner.normal()).abs() < 1e-4);
        }
    }
}
