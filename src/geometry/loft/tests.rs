use super::*;
use crate::geometry::placement::Placement;
use crate::geometry::sheet;
use crate::geometry::{Axis, heading, largest, spaced};
use crate::testing::{near, near_point, seeded};
use proptest::prelude::*;
use std::f64::consts::PI;

fn loft(stations: Vec<Station>, between: Between) -> Loft {
    Loft::new(stations, &Lofting { between, rule: Rule::Fair, corners: &[], tolerance: None }).unwrap()
}

fn circle(radius: f64, z: f64) -> Station {
    Station::in_space(Contour::circle(radius).map(|point| point + Vec3::z() * z))
}

fn polygon(corners: &[[f64; 2]], z: f64) -> Station {
    let points: Vec<Vec3> = corners.iter().map(|&[x, y]| Vec3::new(x, y, z)).collect();
    let all: Vec<usize> = (0..points.len()).collect();
    Station::in_space(Contour::through(&points, true, &all, Rule::Fair).unwrap())
}

/// Points all round it, at one v.
fn ring(loft: &Loft, v: f64) -> Vec<Vec3> {
    spaced(0.0, TAU, 720).map(|u| loft.point(u, v)).collect()
}

#[test]
fn three_stations_make_a_round_bend_that_faces_out() {
    let turned = |angle: f64| {
        let placement = Placement::default().moved(Vec3::x() * 3.0).rotated(Axis::Y, angle);
        Station::in_space(Contour::circle(1.0).map(|point| placement.point(point)))
    };
    let bend = loft([0.0, 0.6, 1.5].map(turned).into(), Between::Smooth);
    let off = |point: &Vec3| ((point.xz().norm() - 3.0).hypot(point.y) - 1.0).abs();
    near(largest(spaced(0.0, 2.0, 9).flat_map(|v| ring(&bend, v)).map(|point| off(&point))), 0.0, 1e-4);
    // The planes of both ends pass through the origin, so they add nothing to the volume.
    near(sheet::measure(&bend, Vec3::zeros()).cone_volume, PI * 3.0 * 1.5, 1e-3);
}

#[test]
fn a_pipe_stays_straight_up_to_its_reducer() {
    let stations = [(2.0, 0.0), (2.0, 3.0), (1.0, 4.0), (1.0, 9.0)].map(|(radius, z)| circle(radius, z));
    let pipe = loft(stations.into(), Between::Smooth);
    for (v, radius) in [(0.7, 2.0), (1.5, 1.5), (2.2, 1.0)] {
        near(largest(ring(&pipe, v).iter().map(|point| (point.xy().norm() - radius).abs())), 0.0, 1e-4);
    }
}

#[test]
fn corners_join_corners_whatever_their_start_and_sense() {
    let base = polygon(&[[2.0, 1.0], [-2.0, 1.0], [-2.0, -1.0], [2.0, -1.0]], 0.0);
    let top = polygon(&[[-1.0, -3.0], [-1.0, 3.0], [1.0, 3.0], [1.0, -3.0]], 2.0);
    let duct = loft(vec![base, top], Between::Straight);
    assert_eq!(duct.patches().unwrap().len(), 4);
    for &joint in &duct.joints {
        near_point(duct.point(joint, 0.5).abs(), [1.5, 2.0, 1.0], 1e-12);
    }
}

#[test]
fn a_developable_loft_has_no_twist_though_its_ends_are_offset() {
    let base = polygon(&[[2.0, 1.0], [-2.0, 1.0], [-2.0, -1.0], [2.0, -1.0]], 0.0);
    let top =
        Station::in_space(Contour::circle(0.7).map(|own| Vec3::new(own.x + 1.0, own.y, 2.0 + 0.3 * own.x)));
    let stations = vec![base, top];
    assert!(loft(stations.clone(), Between::Straight).twist().1 > 0.1);
    near(loft(stations, Between::Developable).twist().1, 0.0, 1e-3);
}

#[test]
fn its_patches_are_the_surface_itself() {
    let vase =
        loft(vec![circle(1.0, 0.0), circle(2.0, 1.0), circle(1.5, 4.0), circle(0.5, 5.0)], Between::Smooth);
    let profile = vase.generator(0.0).map(|point| Vec3::new(point.xy().norm(), 0.0, point.z));
    let dense: Vec<Vec3> = spaced(0.0, 3.0, 30_000).map(|t| profile.point(t)).collect();
    for patch in vase.patches().unwrap() {
        let [us, vs] = patch.knots.each_ref().map(|own| own.range());
        for (u, v) in spaced(us[0], us[1], 23).zip(spaced(vs[0], vs[1], 23)) {
            let point = patch.point(u, v);
            let own = Vec3::new(point.xy().norm(), 0.0, point.z);
            assert!(dense.iter().any(|other| (other - own).norm() < 3e-4), "{own:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_smooth_loft_meets_its_stations_and_never_overshoots(
        steps in prop::collection::vec((0.2..3.0f64, 0.1..4.0f64, 0.0..TAU), 3..7),
    ) {
        let heights = cumulative(steps.iter().map(|step| step.1));
        let station = |(&(radius, _, start), &z): (&(f64, f64, f64), &f64)| {
            let points: Vec<Vec3> = spaced(start, start + TAU, 16).skip(1).map(|t| (heading(t) * radius).push(z)).collect();
            Station::in_space(Contour::through(&points, true, &[], Rule::Fair).unwrap())
        };
        let vase = loft(steps.iter().zip(&heights).map(station).collect(), Between::Smooth);
        for span in 0..steps.len() - 1 {
            let [from, to] = [steps[span].0, steps[span + 1].0];
            for point in ring(&vase, span as f64) {
                near(point.xy().norm(), from, 3e-5 * from);
            }
            for point in spaced(0.1, 0.9, 4).flat_map(|t| ring(&vase, span as f64 + t)) {
                prop_assert!((from.min(to) - 0.01..from.max(to) + 0.01).contains(&point.xy().norm()));
                prop_assert!((heights[span]..=heights[span + 1]).contains(&point.z));
            }
        }
    }
}
