//! The files in `tests/cases/tents`, each of which says at its top what is right.

use crate::support::*;
use serde_json::Value;
use std::f64::consts::PI;

pub fn case(name: &str) -> String {
    root().join(format!("tests/cases/tents/{name}.yaml")).display().to_string()
}

/// The report's `pattern`. With `--strict`, any warning would fail.
fn cut(name: &str, settings: &[&str]) -> Value {
    let path = case(name);
    let sets = settings.iter().flat_map(|setting| ["--set", setting]);
    let arguments: Vec<&str> =
        ["pattern", &path, "--strict", "-o", "a.csv"].into_iter().chain(sets).collect();
    Desk::new().json(&arguments)["pattern"].take()
}

pub fn each(pattern: &Value, key: &str) -> Vec<f64> {
    pattern["panels"].as_array().unwrap().iter().map(|panel| number(&panel[key])).collect()
}

pub fn grains(pattern: &Value) -> Vec<[f64; 3]> {
    pattern["panels"]
        .as_array()
        .unwrap()
        .iter()
        .map(|panel| [0, 1, 2].map(|k| number(&panel["grain"][k])))
        .collect()
}

/// In degrees, between a grain and a heading in plan.
pub fn off_heading([x, y, _]: [f64; 3], degrees: f64) -> f64 {
    ((y.atan2(x).to_degrees() - degrees + 90.0).rem_euclid(180.0) - 90.0).abs()
}

#[track_caller]
pub fn assert_all(found: &[f64], expected: &[f64], within: f64) {
    let agree =
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= within);
    assert!(agree, "{found:?} are not within {within} of {expected:?}");
}

#[test]
fn flat_faces_and_cones_are_cut_on_their_creases_with_no_strain() {
    let gable = 18.0 * 10.21f64.sqrt() + 41.4 + 34.2;
    let cases: [(&str, &[&str], usize, f64); 8] = [
        ("gable_tent_with_walls", &[], 10, gable),
        ("hip_roof_auto_ignores_creases", &[], 4, 27.98857),
        ("obj_groups_not_panels", &["pattern.seams=groups"], 4, 27.98857),
        ("bell_tent_105_gores", &[], 13, PI * (2.55 * 2.45f64.hypot(2.4) + 3.0)),
        ("bell_tent_105_gores", &["pattern.seams=[creases, {radial: 12}]"], 24, 36.9),
        ("dome_tent_following_help_hangs", &[], 4, 4.0 * 2.712),
        ("dome_tent_seam_slides_off_pole", &["pattern.seams={radial: 4, direction: 45}"], 4, 4.0 * 2.712),
        ("wall_level_seams_refused", &[], 3, 17.1),
    ];
    for (name, settings, count, area) in cases {
        let pattern = cut(name, settings);
        assert_eq!(each(&pattern, "area").len(), count, "{name}");
        assert_all(&[each(&pattern, "area").iter().sum()], &[area], 1e-3);
        assert_near(&pattern["max_strain"], 0.0, 5e-5);
    }
}

#[test]
fn a_walls_strips_are_level_and_a_cross_seam_stops_on_another() {
    let wall = cut("wall_level_seams_refused", &["pattern.seam_allowance=0"]);
    assert_all(&each(&wall, "width"), &[3.4 / 3.0; 3], 1e-6);
    let tee = cut("cross_seam_t_junction", &[]);
    let mut areas = each(&tee, "area");
    areas.sort_by(f64::total_cmp);
    assert_all(&areas, &[3.0, 3.0, 6.0], 1e-9);
    assert!(grains(&tee).into_iter().all(|grain| off_heading(grain, 90.0) < 1e-6));
}

#[test]
fn neighbours_share_a_grain_and_are_compensated_along_it() {
    let strips = cut("grain_turns_between_strips", &[]);
    assert_all(&each(&strips, "length"), &[1.99; 2], 1e-6);
    assert_all(&each(&strips, "width"), &[2.7 * 0.97, 1.5 * 0.97], 1e-6);
    let sail = grains(&cut("grain_triangle_sail_on_bias", &[]));
    assert!(sail.len() == 2 && off_heading(sail[0], sail[1][1].atan2(sail[1][0]).to_degrees()) < 0.1);
}

#[test]
fn the_grain_is_the_warp_that_the_form_was_found_with() {
    let sail = cut("grain_ignores_prestress_warp", &[]);
    assert!(grains(&sail).into_iter().all(|grain| off_heading(grain, 45.0) < 5.0));
    let pagoda = cut("grain_pagoda_warp_weft_swapped", &["pattern.max_strain=9%"]);
    for (grain, heading) in grains(&pagoda).into_iter().zip([90.0, 0.0, 90.0, 0.0]) {
        assert!(off_heading(grain, heading) < 2.0 && grain[2].abs() > 0.3, "{grain:?}");
    }
}

#[test]
fn a_grain_that_is_forced_or_departs_from_the_form_warns() {
    let refuse = |name: &str, settings: [&str; 2], phrase: &str| {
        let arguments =
            ["pattern", &case(name), "--strict", "-o", "a.csv", "--set", settings[0], "--set", settings[1]];
        Desk::new().refuse(&arguments, &[phrase]);
    };
    refuse(
        "grain_ignores_prestress_warp",
        ["pattern.seams={parallel: 5}", "pattern.max_strain=2%"],
        "force another grain",
    );
    refuse("grain_ignores_prestress_warp", ["pattern.grain=0", "pattern.max_strain=2%"], "`warp_direction`");
    refuse("grain_turns_between_strips", ["pattern.roll_width=2.1", "pattern.gap=0"], "90 degrees in P1, P2");
    let turned = cut("grain_ignores_prestress_warp", &["pattern.grain=135", "warp_direction=135"]);
    assert!(grains(&turned).into_iter().all(|grain| off_heading(grain, 135.0) < 5.0));
}

#[test]
fn two_shapes_are_sewn_along_their_eave() {
    let roof = cut("bell_two_shapes_eave_mismatch", &[]);
    let is_eave = |seam: &&Value| seam["panels"][1].as_str().unwrap()[1..].parse::<usize>().unwrap() > 12;
    let eave: Vec<&Value> = roof["seams"].as_array().unwrap().iter().filter(is_eave).collect();
    assert_eq!(eave.len(), 12);
    for seam in eave {
        assert_near(&seam["length"], 5.0 * PI / 12.0, 1e-4);
        // The wall lies along the roll, so it shrinks by the warp's share, and the roof follows it.
        (0..2).for_each(|side| assert_near(&seam["flat_lengths"][side], 0.995 * 5.0 * PI / 12.0, 3e-4));
        assert_near(&seam["flat_lengths"][0], number(&seam["flat_lengths"][1]), 1e-5);
    }
}

#[test]
fn a_vault_gets_symmetric_strips_along_its_arches_or_across() {
    let vault = cut("barrel_vault_diagonal_seams", &[]);
    let areas = each(&vault, "area");
    assert_all(&areas, &areas.iter().rev().copied().collect::<Vec<_>>(), 0.05);
    let runs_at = |degrees| grains(&vault).into_iter().all(|grain| off_heading(grain, degrees) < 3.0);
    assert!(areas.len() <= 11 && (runs_at(0.0) || runs_at(90.0)));
}

#[test]
fn peaks_get_fans_of_few_gores() {
    let count = |name, settings| each(&cut(name, settings), "area").len();
    assert!(count("twin_peak_marquee_auto", &["pattern.max_strain=1%"]) <= 32);
    assert!(count("twin_peak_marquee_auto", &[]) <= 48);
    let areas = each(&cut("pagoda_60_gores", &[]), "area");
    assert!(areas.len() <= 16 && areas.len().is_multiple_of(4));
    assert_all(&areas, &areas[..areas.len() / 4].repeat(4), 0.02);
}

#[test]
fn the_ratio_that_is_advised_reaches_the_ring() {
    let (desk, path) = (Desk::new(), case("pagoda_necks_off"));
    desk.refuse(&["report", &path], &["necks off", "6 times the weft's"]);
    desk.succeed(&["report", &path, "--set", "prestress.warp=6 kN/m"]);
}

#[test]
fn a_wave_is_seamed_on_its_cables() {
    let cables = "cables=[{from: 2, to: 9, force: 20 kN}, {from: 3, to: 8, force: 20 kN}, {from: 4, to: 7, force: 20 kN}]";
    let wave = cut("wave_no_ridge_cables", &[cables]);
    assert_eq!(wave["layout"], "creases, 8 strips");
    assert!(grains(&wave).into_iter().all(|grain| off_heading(grain, 90.0) < 3.0));
}
