//! Form-finding against closed forms.

use crate::support::*;
use serde_json::Value;

const SAIL: &str = "kind: membrane\nanchors: [[0, 0, 0], [4, 0, 1.5], [4, 4, 0], [0, 4, 1.5]]\n";

fn sleeve(height: f64) -> String {
    format!(
        "kind: membrane\nbase: {{centre: [0, 0, 0], radius: 10}}\nrings: [{{centre: [0, 0, {height}], radius: 10}}]\n"
    )
}

/// The report and the vertices, once the forces are known to balance.
fn found(spec: &str) -> (Value, Vec<Vec<f64>>) {
    let desk = Desk::with(spec);
    let shape = desk.json(&["build", "spec.yaml", "-o", "a.obj", "--strict"]);
    let anchors = shape["anchors"].as_array().unwrap();
    let size = anchors.iter().map(|anchor| number(&anchor["size"])).fold(0.0, f64::max);
    let sums =
        [0, 1, 2].map(|axis| anchors.iter().map(|anchor| number(&anchor["force"][axis])).sum::<f64>() / size);
    println!(
        "area {}, unbalanced {sums:?}, least angle {}, {} steps",
        shape["area"], shape["mesh"]["min_angle"], shape["iterations"]
    );
    assert!(sums.iter().all(|sum| sum.abs() < 1e-9) && number(&shape["mesh"]["min_angle"]) > 10.0);
    (shape, obj_rows(&desk.read("a.obj"), "v "))
}

#[test]
fn rails_give_the_minimal_surface() {
    let (shape, _) =
        found("{kind: membrane, edges: fixed, anchors: [[0, 0, 0], [1, 0, 1], [1, 1, 0], [0, 1, 1]]}");
    assert_near(&shape["area"], 1.279_262, 1e-4 * 1.28);
}

#[test]
fn two_rings_give_a_catenoid() {
    let (shape, vertices) = found(&sleeve(12.0));
    let waist = vertices.iter().map(|vertex| vertex[0].hypot(vertex[1])).fold(f64::INFINITY, f64::min);
    println!("waist {waist}");
    assert_near(&shape["area"], 699.9643, 1e-4 * 700.0);
    assert_near(&waist.into(), 7.45071, 5e-4 * 7.45);
    assert_near(&shape["anchors"][1]["force"][2], -std::f64::consts::TAU * 7450.71, 100.0);
    found(&sleeve(13.1));
}

#[test]
fn rings_too_far_apart_neck_off() {
    [13.4, 20.0]
        .into_iter()
        .for_each(|height| refuse(&sleeve(height), &["spec.yaml:3", "necks off", "warp"]));
}

#[test]
fn cables_on_a_flat_square_are_circular() {
    let (shape, _) =
        found("{kind: membrane, units: mm, anchors: [[0, 0, 0], [0, 4 m, 0], [4 m, 4 m, 0], [4 m, 0, 0]]}");
    assert_near(&shape["area"], 11.699_392e6, 1.5e-4 * 11.7e6);
    assert_near(&shape["cables"][2]["force"], 5200.0, 5.0);
    assert_near(&shape["cables"][2]["length"], 10_400.0 * (2.0f64 / 5.2).asin(), 0.5);
}

#[test]
fn unequal_prestress_holds_a_tall_cone() {
    let cone =
        "kind: membrane\nbase: {centre: [0, 0, 0], radius: 5}\nrings: [{centre: [0, 0, 4], radius: 0.5}]\n";
    refuse(cone, &["necks off"]);
    // With the warp three times the weft, balance across the surface makes r^(1/3) sin(slope) constant.
    let (_, vertices) = found(&format!("{cone}prestress: {{warp: 3 kN/m, weft: 1 kN/m}}\n"));
    let height = |constant: f64, radius: f64| {
        let steps = (0..400).map(|k| radius + (5.0 - radius) * (f64::from(k) + 0.5) / 400.0);
        steps.map(|r| (constant / r.cbrt()).asin().tan() * (5.0 - radius) / 400.0).sum::<f64>()
    };
    let constant = (0..40).fold((0.0, 0.5f64.cbrt()), |(low, high): (f64, f64), _| {
        let middle = (low + high) / 2.0;
        if height(middle, 0.5) < 4.0 { (middle, high) } else { (low, middle) }
    });
    for vertex in vertices.iter().step_by(50) {
        assert_near(&vertex[2].into(), height(constant.0, vertex[0].hypot(vertex[1])), 0.01);
    }
}

#[test]
fn mixed_edges_masts_and_unequal_prestress_settle() {
    found(&format!(
        "{SAIL}edges: [fixed, {{sag: 8%}}, {{sag: 15%}}, {{sag: 5%}}]\nprestress: {{warp: 2 kN/m}}\n"
    ));
    found(&format!("{SAIL}rings: [{{centre: [2, 2, 1.2], radius: 0.4}}]\n"));
    found(
        "{kind: membrane, anchors: [[0, 0, 0], [9, 0, 0], [9, 5, 0], [0, 5, 0]], edges: {sag: 6%}, rings: [{centre: [2.8, 2.5, 0.9], radius: 0.4}, {centre: [6.2, 2.5, 0.7], radius: 0.4}]}",
    );
    found("{kind: membrane, anchors: [[0, 0, 0], [4, 0.5, 0], [4, 0, 3], [0, 0.5, 3]]}");
}

#[test]
fn cables_that_cross_are_refused() {
    refuse(
        "{kind: membrane, anchors: [[0, 0, 0], [8, 0, 0], [0, 2, 1]], edges: {sag: 15%}}",
        &["cables cross", "sag"],
    );
}

#[test]
fn a_size_that_cannot_thin_a_tube_warns() {
    let tube = "base: {centre: [0, 0, 0], radius: 10}, rings: [{centre: [0, 0, 12], radius: 10}]";
    let warnings = |shape: &str| {
        Desk::with(&format!("{{kind: membrane, {shape}, meshing: {{size: 2}}}}")).report()["warnings"]
            .to_string()
    };
    assert!(warnings(tube).contains("did not make the mesh coarser"));
    assert_eq!(warnings("anchors: [[0, 0, 0], [9, 0, 3], [9, 9, 0], [0, 9, 3]]"), "[]");
}
