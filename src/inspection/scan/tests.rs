use super::*;
use crate::geometry::heading;
use crate::geometry::random::SplitMix64;
use crate::testing::near;
use std::f64::consts::TAU;

/// Shots on a wall of radius 5 and height 6 round (3, -2), each up to 1 mm off `deviation(angle, z)`.
fn shots_on(count: usize, deviation: impl Fn(f64, f64) -> f64) -> Vec<Vec3> {
    let mut random = SplitMix64::new(3);
    let shot = |_| {
        let (angle, z, noise) =
            (TAU * random.uniform(), 6.0 * random.uniform(), 0.002 * (random.uniform() - 0.5));
        (Vec2::new(3.0, -2.0) + heading(angle) * (5.0 + deviation(angle, z) + noise)).push(z)
    };
    (0..count).map(shot).collect()
}

fn push_out(point: &mut Vec3, by: f64) {
    *point += (point.xy() - Vec2::new(3.0, -2.0)).normalize().push(0.0) * by;
}

#[test]
fn the_cylinder_is_found_among_a_third_of_strays() {
    let mut points = shots_on(900, |_, _| 0.0);
    points.iter_mut().step_by(3).for_each(|point| push_out(point, -0.3 - point.z / 2.0));
    points[1].z = 40.0;
    let shots = find_cylinder(&points).unwrap();
    near(shots.cylinder.radius, 5.0, 2e-4);
    near(shots.size.y, 6.0, 0.05);
    assert!(!shots.is_between_ends(1));
    assert!((shots.in_space(shots.positions[2], shots.deviations[2]) - points[2]).norm() < 1e-12);
}

#[test]
fn one_ring_or_a_handful_is_no_wall() {
    let ring: Vec<Vec3> =
        shots_on(100, |_, _| 0.0).iter().map(|point| point.xy().push(point.z * 1e-4)).collect();
    assert_eq!(find_cylinder(&ring).err(), Some(ScanError::NoWall));
    assert_eq!(find_cylinder(&ring[..19]).err(), Some(ScanError::TooFewPoints(19)));
}

#[test]
fn a_lone_shot_is_set_aside_and_a_dent_as_deep_is_kept() {
    let mut points = shots_on(2000, |angle, _| if (1.0..1.5).contains(&angle) { -0.03 } else { 0.0 });
    let lone = points.iter().position(|point| point.y < -5.0).unwrap();
    push_out(&mut points[lone], -0.03);
    let sorting = sort_points(&find_cylinder(&points).unwrap());
    assert!(!sorting.kept[lone]);
    assert_eq!(chosen(&sorting.kept).count(), 1999);
}

#[test]
fn a_large_residual_belongs_only_if_its_neighbours_share_it() {
    let shots = find_cylinder(&shots_on(2000, |_, _| 0.0)).unwrap();
    let (sorting, mut residuals) = (sort_points(&shots), shots.deviations.clone());
    let find = |x: f64| shots.positions.iter().position(|at| (at.x - x).abs() < 0.5).unwrap();
    let (in_dent, alone) = (find(5.0), find(20.0));
    (0..2000)
        .filter(|&k| k == alone || (2.0..8.0).contains(&shots.positions[k].x))
        .for_each(|k| residuals[k] += 0.02);
    let judged = judge_residuals(&shots, &sorting, &residuals, &sorting.kept);
    assert!(judged[in_dent] && !judged[alone]);
}

#[test]
fn the_wall_follows_its_shape_and_leaves_the_noise() {
    let shape = |angle: f64, z: f64| 0.01 * (3.0 * angle).cos() * z / 6.0;
    let shots = find_cylinder(&shots_on(1000, shape)).unwrap();
    let wall = fit_wall(&shots, &sort_points(&shots), None).unwrap();
    for point in wall.rings(&shots, (1.0, 5.0)).concat() {
        let spoke = point.xy() - Vec2::new(3.0, -2.0);
        near(spoke.norm(), 5.0 + shape(spoke.y.atan2(spoke.x), point.z), 5e-4);
    }
}

#[test]
fn a_gap_in_the_shots_is_measured_and_placed() {
    let mut points = shots_on(1500, |_, _| 0.0);
    points.retain(|point| point.x > 3.0 - 5.0 * 0.5f64.sqrt());
    let scan = fit(&points, Some(4.0)).unwrap();
    let bare = scan.bare.unwrap();
    // A quarter is bare. Only whole bins count, and the gap cuts through one of the 19 at each side.
    assert!((0.25 - 2.0 / 19.0..=0.25).contains(&bare.share));
    assert!(bare.at.x < -0.5 && scan.rejected == 0);
    // Even noise over 2 mm has an rms of 2 / sqrt(12).
    near(scan.rms_residual, 0.002 / 12f64.sqrt(), 5e-5);
}
