//! Inspection figures against closed forms, and decks that must be refused.

use crate::support::*;
use serde_json::Value;
use std::f64::consts::{PI, TAU};

/// Rows of `x,y,z` on a wall of radius 5 plus `deviation(angle, z)`, round (30, 20).
fn shots(places: impl Iterator<Item = (f64, f64)>, deviation: impl Fn(f64, f64) -> f64) -> String {
    let row = |(angle, z): (f64, f64)| {
        let radius = 5.0 + deviation(angle, z);
        format!("{},{},{z}\n", 30.0 + radius * angle.cos(), 20.0 + radius * angle.sin())
    };
    places.map(row).collect()
}

fn check<'a>(shell: &'a Value, name: &str) -> &'a Value {
    shell["checks"].as_array().unwrap().iter().find(|check| check["name"] == name).unwrap()
}

#[test]
fn a_leaning_oval_tank_from_a_shuffled_point_file() {
    let desk = Desk::with("{kind: shell, rings: shots.csv, inspection: {peaking: 0.1 mm}}");
    let places =
        (0..240).map(|k| k * 77 % 240).map(|k| (TAU * f64::from(k % 48) / 48.0, f64::from(k / 48) * 2.0));
    desk.write("shots.csv", shots(places, |angle, z| 0.02 * (2.0 * angle).cos() + 0.004 * z * angle.sin()));
    let shell = desk.report();
    assert_near(&shell["fit"]["radius"], 5.0, 1e-4);
    assert_near(&shell["fit"]["tilt"], 0.004f64.to_degrees(), 4e-3);
    assert_near(&shell["fit"]["out_of_roundness"], 0.008, 5e-5);
    assert_near(&shell["fit"]["max_deviation"], 0.02, 3e-4);
    assert_near(&check(&shell, "plumbness")["value"], 0.032, 2e-4);
    assert_near(&check(&shell, "plumbness")["limit"], 0.04, 1e-12);
    assert_near(&check(&shell, "peaking")["value"], 0.02 * (1.0 - 0.18f64.cos()), 2e-5);
    assert_eq!(check(&shell, "peaking")["pass"], false);
    assert_near(&shell["capacity"][4][1], 25.0 * PI * number(&shell["capacity"][4][0]), 0.01);
}

#[test]
fn a_ring_column_groups_rings_whose_heights_overlap() {
    let rows = (0..36).map(|k| {
        let angle = TAU * f64::from(k / 3) / 12.0;
        format!("{},{},{},R{}\n", angle.cos(), angle.sin(), f64::from(k % 3) + 0.7 * angle.cos(), k % 3)
    });
    let desk = Desk::with("{kind: shell, rings: shots.csv}");
    desk.write("shots.csv", format!("x,y,z,ring\n{}", rows.collect::<String>()));
    assert_near(&desk.report()["area"], 2.0 * TAU, 0.01);
}

#[test]
fn a_scan_keeps_its_dent_drops_its_strays_and_warns_of_its_gap() {
    let places = (1..20_000)
        .map(f64::from)
        .map(|k| ((k * 0.754_877_666).fract() * TAU, (k * 0.569_840_291).fract() * 8.0));
    let dent =
        |angle: f64, z: f64| -0.06 * (-(25.0 * (angle - 2.0).powi(2) + (z - 3.0).powi(2)) / 0.32).exp();
    let noise = |angle: f64, z: f64| 0.002 * (1e4 * angle * z).sin();
    let wall = shots(places.clone().filter(|&(angle, z)| angle < 5.5 || z < 6.0), |angle, z| {
        dent(angle, z) + noise(angle, z)
    });
    let strays = shots(places.skip(7).step_by(100).map(|(angle, z)| (angle + 0.01, z)), |angle, _| {
        -0.03 - angle * angle / 10.0
    });
    let desk = Desk::with("{kind: shell, scan: {points: shots.csv}}");
    let shell = desk.write("shots.csv", wall + &strays).report();
    assert_near(&shell["fit"]["rejected_points"], 200.0, 5.0);
    assert_near(&shell["fit"]["min_deviation"], -0.06, 0.003);
    assert_near(&shell["scan"]["rms_smoothed_away"], 0.002 / 2f64.sqrt(), 2e-4);
    assert!(shell["warnings"][0].as_str().unwrap().contains("no points"));
}

#[test]
fn decks_that_would_mislead_are_refused() {
    let tank =
        "kind: shell\nsurvey: {radius: 5, heights: [0, 6], deviations: [[0, 0, 0, 0], [0, 0, 0, 0]]}\nfem:\n";
    let cases = [
        ("  thickness: 5 mm\n  pressure: 1 kPa\n", "no supports"),
        ("  courses: [{height: 2, thickness: 8 mm}, {height: 2, thickness: 6 mm}]\n", "add up to 4 m"),
        ("  liquid: {level: 7}\n  thickness: 5 mm\n  supports: {bottom: pinned}\n", "above the top"),
        ("  pressure: 1000\n  thickness: 5 mm\n", "with its unit"),
    ];
    cases.into_iter().for_each(|(fem, phrase)| refuse(&format!("{tank}{fem}"), &["spec.yaml:4", phrase]));
    let crossing = "kind: shell\nrings:\n- [[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]]\n- [[1, 0, 1], [0, 1, 1], [-1, 0, -0.2], [0, -1, 1]]\n";
    refuse(crossing, &["spec.yaml:4", "rings 1 and 2 cross"]);
}
