//! Membranes on arches and inner cables, and tall funnels.

use crate::support::*;
use serde_json::Value;

const SQUARE: &str = "kind: membrane\nanchors: [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0]]\n";

fn vertices(spec: &str) -> Vec<Vec<f64>> {
    let desk = Desk::with(spec);
    desk.succeed(&["build", "spec.yaml", "--strict", "-o", "a.obj"]);
    obj_rows(&desk.read("a.obj"), "v ")
}

fn assert_balanced(report: &Value) {
    let supports = report["anchors"].as_array().unwrap();
    for axis in 0..3 {
        assert!(supports.iter().map(|own| number(&own["force"][axis])).sum::<f64>().abs() < 1e-3);
    }
}

#[test]
fn edge_arches_and_inner_ones_are_arcs_of_circles() {
    let spec = format!(
        "{SQUARE}edges: [fixed, {{rise: 1}}, fixed, {{rise: 1}}]\narches: [{{from: [1.5, 0, 0], to: [1.5, 4, 0], rise: 1}}]"
    );
    let all = vertices(&spec);
    for x in [0.0, 1.5, 4.0] {
        let arch: Vec<_> = all.iter().filter(|own| (own[0] - x).abs() < 1e-9).collect();
        assert!(
            arch.len() > 20 && arch.iter().all(|own| ((own[1] - 2.0).hypot(own[2] + 1.5) - 2.5).abs() < 1e-5)
        );
    }
    let found = report(&spec);
    assert_balanced(&found);
    assert!(found["anchors"][4]["name"] == "arch 1" && number(&found["anchors"][4]["force"][2]) < 0.0);
}

#[test]
fn a_frame_of_ridge_and_hips_holds_flat_faces() {
    let hip = |x: u8, corner: u8| format!("{{from: [{x}, 2, 1.5], to: {corner}}}");
    let arches = [hip(2, 1), hip(4, 2), hip(4, 3), hip(2, 4), "{from: [2, 2, 1.5], to: [4, 2, 1.5]}".into()]
        .join(", ");
    let spec = format!(
        "{{kind: membrane, anchors: [[0, 0, 0], [6, 0, 0], [6, 4, 0], [0, 4, 0]], edges: fixed, arches: [{arches}]}}"
    );
    assert_near(&report(&spec)["area"], 30.0, 1e-6);
}

#[test]
fn a_straight_cable_in_flat_fabric_adds_its_force_to_its_anchors() {
    let plain = report(&format!("{SQUARE}edges: {{sag: 400 mm}}"));
    assert_near(&plain["area"], 11.699392, 2e-3);
    let crossed = report(&format!(
        "{SQUARE}cables: [{{from: 1, to: 3, force: 5 kN}}, {{from: 2, to: 4, force: 2 kN}}]"
    ));
    for (anchor, force) in [(0, 5000.0), (1, 2000.0)] {
        assert_near(
            &crossed["anchors"][anchor]["size"],
            number(&plain["anchors"][anchor]["size"]) + force,
            10.0,
        );
        assert_near(&crossed["cables"][4 + anchor]["force"], force, 10.0);
    }
}

#[test]
fn a_ridge_cable_sags_as_the_fabric_loads_it() {
    // Each side pulls down with the sine of its slope, 0.6, so the cable sags by 1.2 n L^2 / (8 T).
    let anchors = "[[0, 0, 0], [2, 0, 1.5], [4, 0, 0], [4, 4, 0], [2, 4, 1.5], [0, 4, 0]]";
    let all = vertices(&format!(
        "{{kind: membrane, anchors: {anchors}, edges: fixed, cables: [{{from: 2, to: 5, force: 240 kN}}]}}"
    ));
    let lowest =
        all.iter().filter(|own| (own[0] - 2.0).abs() < 1e-3).map(|own| own[2]).fold(f64::INFINITY, f64::min);
    assert!((1.5 - lowest - 0.01).abs() < 2e-4, "{lowest}");
}

#[test]
fn the_warp_runs_as_asked() {
    let found = report(&format!(
        "{SQUARE}edges: fixed\nprestress: {{warp: 3 kN/m, weft: 1 kN/m}}\nwarp_direction: 90"
    ));
    assert_near(&found["anchors"][0]["force"][0], 2000.0, 1e-3);
    assert_near(&found["anchors"][0]["force"][1], 6000.0, 1e-3);
}

#[test]
fn a_tall_funnel_is_found_in_its_stable_shape() {
    // With a ratio k, the slope's sine is (waist / r)^(1 / k). At 6 that reaches 2.77 m, and at 7 has no waist.
    for (ratio, height) in [(6, 2.5), (7, 2.5)] {
        let rings = format!("[{{centre: [0, 0, {height}], radius: 0.1}}]");
        let spec = format!(
            "{{kind: membrane, base: {{centre: [0, 0, 0], radius: 2.8}}, rings: {rings}, prestress: {{warp: {ratio} kN/m, weft: 1 kN/m}}}}"
        );
        assert!(vertices(&spec).iter().all(|own| own[0].hypot(own[1]) > 0.099));
    }
}

#[test]
fn four_rings_share_a_roof_alike() {
    let rings = [(1, 1), (3, 1), (3, 3), (1, 3)]
        .map(|(x, y)| format!("{{centre: [{x}, {y}, 0.64], radius: 0.12}}"))
        .join(", ");
    let found = report(&format!("{SQUARE}edges: fixed\nrings: [{rings}]\nprestress: {{warp: 3 kN/m}}"));
    let pull = number(&found["anchors"][4]["size"]);
    (5..8).for_each(|ring| assert_near(&found["anchors"][ring]["size"], pull, 0.02 * pull));
    assert_balanced(&found);
}

#[test]
fn members_that_cannot_stand_are_refused() {
    let cases = [
        ("arches: [{from: [2, 0, 0], to: [2, 4, 0], rise: 1}]", "arch 1 is not within"),
        ("edges: fixed\narches: [{from: 1, to: 3, rise: 1}, {from: 2, to: 4, rise: 2}]", "are 1 apart"),
        ("cables: [{from: 1, to: 2, force: 1 kN}]", "cable 1 is not within"),
        ("cables: [{from: 1, to: 1, force: 1 kN}]", "cable 1 is not within"),
        ("cables: [{from: 1, to: 3, force: 10}]", "kN"),
        ("edges: {rise: 2000}", "more than its chord"),
    ];
    cases.into_iter().for_each(|(keys, phrase)| refuse(&format!("{SQUARE}{keys}"), &["spec.yaml:", phrase]));
    let free = report(&format!("{SQUARE}edges: fixed\narches: [{{from: [1, 2, 0.2], to: [3, 2, 0.2]}}]"));
    assert!(free["warnings"][0].as_str().unwrap().contains("ends within the fabric"));
}
