use super::*;
use crate::geometry::random::SplitMix64;
use crate::geometry::{Vec2, heading, largest, spaced};
use crate::testing::seeded;
use nalgebra::{DVector, Rotation3};
use proptest::prelude::*;
use std::f64::consts::{PI, TAU};

fn fair(points: &[Vec3], closed: bool) -> Contour {
    Contour::through(points, closed, &[], Rule::Fair).unwrap()
}

fn samples(contour: &Contour) -> impl Iterator<Item = Vec3> {
    contour.arcs.iter().flat_map(|arc| spaced(0.0, 1.0, 40).map(|t| arc.point(t)))
}

/// The largest distance from the contour through `curve` at `ts` to the curve itself.
fn error(curve: impl Fn(f64) -> Vec2, ts: &[f64], closed: bool) -> f64 {
    let contour = fair(&ts.iter().map(|&t| curve(t).push(0.0)).collect::<Vec<_>>(), closed);
    let distance = |point: Vec2, mut t: f64| {
        for _ in 0..40 {
            let velocity = (curve(t + 1e-5) - curve(t - 1e-5)) / 2e-5;
            t += (point - curve(t)).dot(&velocity) / velocity.norm_squared();
        }
        (point - curve(t)).norm()
    };
    largest(samples(&contour).enumerate().map(|(k, point)| distance(point.xy(), ts[k / 41])))
}

fn even(count: usize) -> Vec<f64> {
    spaced(0.0, TAU, count).take(count).collect()
}

#[test]
fn the_fair_rule_keeps_to_its_error_table() {
    let polar = |radius: fn(f64) -> f64| move |t: f64| heading(t) * radius(t);
    let circle = |shifts: [f64; 12]| {
        let ts: Vec<f64> = even(12).iter().zip(shifts).map(|(t, shift)| t + shift * TAU / 12.0).collect();
        error(polar(|_| 5215.0), &ts, true)
    };
    let mut random = SplitMix64::new(1);
    let mut uneven: Vec<f64> =
        (0..51).map(|_| circle(std::array::from_fn(|_| 0.6 * random.uniform() - 0.3))).collect();
    uneven.sort_by(f64::total_cmp);
    // Such moves leave a gap of 48 degrees at most, where no cubic with the circle's tangents is within
    // 0.023.
    let widest = circle(std::array::from_fn(|k| if k % 2 == 0 { -0.3 } else { 0.3 }));
    println!("uneven: median {}, worst drawn {}, widest gaps {widest}", uneven[25], uneven[50]);
    assert!(widest < 0.024 && uneven[25] < 0.012);
    let cases = [
        (circle([0.0; 12]), 0.002),
        (uneven[50], 0.02),
        (error(polar(|t| 5215.0 + 30.0 * (2.0 * t).cos() + 10.0 * (3.0 * t).sin()), &even(24), true), 0.024),
        (error(|t| Vec2::new(2000.0 * t.cos(), 1000.0 * t.sin()), &even(24), true), 0.36),
        (error(polar(|t| 5215.0 - 40.0 * (-((t - 3.0) / 0.25).powi(2)).exp()), &even(48), true), 0.26),
    ];
    println!("measured, allowed: {cases:?}");
    assert!(cases.iter().all(|(measured, allowed)| *measured <= 1.1 * allowed), "{cases:?}");
}

#[test]
fn open_ends_keep_circles_true_and_converge_at_fourth_order() {
    assert!(error(|t| heading(t) * 1000.0, &[0.0, 0.3, 0.8, 1.0, 1.5], false) < 1e-3);
    let parabola =
        |count| error(|t| Vec2::new(t, t * t), &spaced(0.0, 1.0, count).collect::<Vec<_>>(), false);
    assert!(parabola(10) < 1e-4 && parabola(20) < parabola(10) / 12.0, "{} {}", parabola(10), parabola(20));
}

#[test]
fn the_published_rule_equals_its_formulas_in_any_dimension() {
    for (dimension, closed) in [2, 3, 4].into_iter().flat_map(|d| [(d, true), (d, false)]) {
        let a: Vec<_> = (0..6)
            .map(|i| DVector::from_fn(dimension, |k, _| ((i * i + 3 * k * i + k) as f64).sin() * 5.0))
            .collect();
        let contour = Contour::through(&a, closed, &[], Rule::Published { divisor: None }).unwrap();
        let n = if closed { PI } else { 2.0 };
        let at = |i: usize| &a[i % 6];
        let b = |i: usize| {
            (at(i + 1) - at(i + 5)) * (at(i + 1) - at(i)).norm() / (n * (at(i + 1) - at(i + 5)).norm())
                + at(i)
        };
        let c = |i: usize| {
            (at(i + 5) - at(i + 1)) * (at(i + 5) - at(i)).norm() / (n * (at(i + 1) - at(i + 5)).norm())
                + at(i)
        };
        assert_eq!(contour.arcs.len(), if closed { 6 } else { 5 });
        for (i, arc) in contour.arcs.iter().enumerate() {
            let expected = match (closed, i) {
                (false, 0) => vec![at(0).clone(), c(1), at(1).clone()],
                (false, 4) => vec![at(4).clone(), b(4), at(5).clone()],
                _ => vec![at(i).clone(), b(i), c(i + 1), at(i + 1).clone()],
            };
            assert_eq!(arc.control_points().len(), expected.len());
            assert!(
                arc.control_points()
                    .iter()
                    .zip(&expected)
                    .all(|(own, formula)| (*own - formula).amax() < 1e-12)
            );
        }
    }
}

#[test]
fn straight_runs_that_meet_make_corners_even_when_rounded() {
    let square = [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)];
    let turn = Rotation3::from_euler_angles(0.0, 0.0, 0.4);
    let points =
        square.map(|(x, y)| (turn * Vec3::new(x.into(), y.into(), 0.0)).map(|v| (v * 1e6).round() / 1e6));
    let contour = fair(&points, true);
    assert_eq!(contour.forced_corners, [0, 2, 4, 6]);
    assert!((contour.length() - 8.0).abs() < 1e-5);
}

#[test]
fn length_and_area_of_a_tilted_circle() {
    let tilt = Rotation3::from_euler_angles(0.7, 0.2, 0.0);
    let points: Vec<_> = even(60).iter().map(|&t| tilt * (heading(t) * 3.0).push(1.0)).collect();
    let contour = fair(&points, true);
    assert!((contour.length() - 6.0 * PI).abs() < 1e-8);
    assert!(matches!(contour.figure(), Figure::Encloses(area) if (area - 9.0 * PI).abs() < 1e-8));
}

#[test]
fn a_figure_of_eight_has_no_area() {
    let points: Vec<_> =
        even(14).iter().map(|t| Vec3::new((t + 0.1).sin(), (2.0 * t + 0.2).sin(), 0.0)).collect();
    assert!(matches!(fair(&points, true).figure(), Figure::Crosses(..)));
}

#[test]
fn a_circle_is_walked_by_distance_and_knows_its_inside() {
    let circle = fair(
        &[0.0, 0.3, 0.8, 1.2, 1.7, 2.1, 2.6, 3.0, 3.5, 4.0, 4.5, 5.0, 5.4, 5.9]
            .map(|t| (heading(t) * 2.0).push(0.0)),
        true,
    );
    assert!((circle.parameter_at(circle.length()) - 14.0).abs() < 1e-12);
    for angle in [0.0, 1.0, 4.4, 7.0] {
        assert!((circle.point(circle.parameter_at(2.0 * angle)).xy() - heading(angle) * 2.0).norm() < 1e-5);
        assert!(circle.encloses(heading(angle) * 1.9999) && !circle.encloses(heading(angle) * 2.0001));
    }
}

#[test]
fn a_circle_is_true_across_a_quarter_and_not_across_a_half() {
    let through = |degrees: &[f64]| {
        fair(&degrees.iter().map(|t| (heading(t.to_radians()) * 5.0).push(0.0)).collect::<Vec<_>>(), true)
    };
    let off = |contour: Contour| largest(samples(&contour).map(|point| (point.norm() / 5.0 - 1.0).abs()));
    let [quarter, third, half] =
        [90.0, 120.0, 180.0].map(|gap| off(through(&spaced(gap, 360.0, 6).collect::<Vec<_>>())));
    println!("across 90, 120 and 180 degrees: {quarter}, {third}, {half}");
    assert!(quarter < 0.00021 && third < 0.0013 && (0.24..0.26).contains(&half));
}

fn scattered() -> impl Strategy<Value = Vec<Vec3>> {
    prop::collection::vec([-9.0..9.0, -9.0..9.0, -9.0..9.0].prop_map(Vec3::from), 3..12)
}

fn assert_same(a: impl Iterator<Item = Vec3>, b: impl Iterator<Item = Vec3>, size: f64) {
    a.zip(b).for_each(|(a, b)| assert!((a - b).norm() < 1e-8 * size, "{a} {b}"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn passes_through_its_points_with_no_kink(points in scattered(), closed: bool, corner in 0..3usize) {
        let contour = Contour::through(&points, closed, &[corner], Rule::Fair).unwrap();
        prop_assert!(contour.knots().eq(&points));
        for k in (usize::from(!closed)..contour.arcs.len()).filter(|&k| k != corner) {
            let before = &contour.arcs[(k + contour.arcs.len() - 1) % contour.arcs.len()];
            prop_assert!((before.velocity(1.0).normalize() - contour.arcs[k].velocity(0.0).normalize()).norm() < 1e-8);
        }
    }

    #[test]
    fn ignores_placement_scale_direction_and_start(points in scattered(), closed: bool, angle in 0.0..6.0, scale in 1e-3..1e3) {
        let contour = fair(&points, closed);
        let place = |p: Vec3| Rotation3::from_euler_angles(angle, 1.0, -angle) * p * scale + Vec3::new(40.0, -7.0, 3.0) * scale;
        let moved = fair(&points.iter().copied().map(place).collect::<Vec<_>>(), closed);
        assert_same(samples(&contour).map(place), samples(&moved), scale);

        let mut backwards = points.clone();
        backwards.reverse();
        backwards.rotate_right(usize::from(closed));
        assert_same(samples(&contour), samples(&fair(&backwards, closed)).collect::<Vec<_>>().into_iter().rev(), 1.0);

        let mut later = points.clone();
        later.rotate_left(2);
        assert_same(samples(&fair(&points, true)).skip(2 * 41), samples(&fair(&later, true)), 1.0);
    }

    #[test]
    fn keeps_convex_data_convex(turns in prop::collection::vec((0.02..1.0f64, 0.05..5.0f64), 3..12), closed: bool, flat in 0.02..1.0) {
        let total: f64 = turns.iter().map(|turn| turn.0).sum();
        let mut walk = (0.0, Vec2::zeros());
        let points: Vec<Vec3> = turns.iter().map(|&(turn, step)| {
            walk.0 += turn / total * if closed { TAU } else { 3.0 };
            walk.1 += heading(walk.0) * step;
            if closed { Vec3::new(walk.0.cos(), flat * walk.0.sin(), 0.0) } else { walk.1.push(0.0) }
        }).collect();
        for arc in &fair(&points, closed).arcs {
            prop_assert!(spaced(0.0, 1.0, 30).all(|t| arc.velocity(t).cross(&arc.acceleration(t)).z > -1e-10));
        }
    }

    #[test]
    fn keeps_straight_runs_straight(mut points in scattered(), closed: bool, at in 0..2usize, share in 0.1..0.9) {
        let (a, b) = (points[at], points[at + 1]);
        points.insert(at + 1, a + (b - a) * share);
        let contour = fair(&points, closed);
        for point in contour.arcs[at..at + 2].iter().flat_map(|arc| arc.points) {
            prop_assert!(crate::geometry::distance_to_segment(&point, &a, &b) < 1e-9);
        }
    }

    #[test]
    fn polylines_keep_within_tolerance(points in scattered(), closed: bool, published: bool, tolerance in 1e-3..0.3) {
        let rule = if published { Rule::Published { divisor: None } } else { Rule::Fair };
        let contour = Contour::through(&points, closed, &[], rule).unwrap();
        for pair in contour.parameters_within(tolerance).unwrap().windows(2) {
            let (a, b) = (contour.point(pair[0]), contour.point(pair[1]));
            for t in spaced(pair[0], pair[1], 6) {
                prop_assert!(crate::geometry::distance_to_segment(&contour.point(t), &a, &b) <= tolerance);
            }
        }
    }
}
