//! The files in `tests/cases/cad`, each of which says at its top what is right. `tests/interop/test_solids.py`
//! opens their STEP files. The table in feet, inches and eighths is among the cases of input.

use crate::support::*;
use serde_json::Value;
use std::f64::consts::PI;

fn text(name: &str) -> String {
    std::fs::read_to_string(root().join("tests/cases/cad").join(format!("{name}.yaml"))).unwrap()
}

/// The same rings as the stations of a loft, with `more` keys.
fn as_loft(name: &str, more: &str) -> String {
    let spec = text(name).replace("kind: shell", "kind: loft").replace("rings:", "stations:");
    spec.replace("  - [[", "  - points: [[") + more
}

/// The report, and the text of one file.
fn built(name: &str, file: &str) -> (Value, String) {
    let desk = Desk::with(&text(name));
    (desk.json(&["build", "spec.yaml", "--strict", "-o", file]), desk.read(file))
}

#[test]
fn capped_shells_are_solids() {
    for (name, volume) in [("blunt_wing_step_refused", 0.1644), ("capped_shell_step_is_no_solid", 2.0 * PI)] {
        let (shape, step) = built(name, "a.step");
        assert_near(&shape["volume"], volume, 1e-3 * volume);
        assert_eq!(step.matches("MANIFOLD_SOLID_BREP").count(), 1);
    }
}

#[test]
fn a_chine_hull_has_five_straight_sides_between_its_stations() {
    let hull = report(&text("chine_hull_corners_not_joined"));
    // The means of the two rings' keel, chine and sheer.
    let [keel, chine, sheer]: [[f64; 2]; 3] = [[0.0, 0.07], [0.215, 0.23], [0.31, 0.575]];
    let side = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
    let length = 2.0 * (side(keel, chine) + side(chine, sheer) + sheer[0]);
    assert_near(&hull["sections"][0]["length"], length, 1e-6);
    assert_near(&hull["sections"][0]["area"], 0.215 * 0.16 + (0.215 + 0.31) * 0.345, 1e-6);
    let plates = Desk::with(&text("chine_hull_corners_not_joined")).json(&["pattern", "spec.yaml"]);
    assert_eq!(plates["pattern"]["panels"].as_array().unwrap().len(), 7);
}

#[test]
fn half_a_circle_between_two_points_warns() {
    assert_warns(&report(&text("circle_not_true_at_any_spacing")), &["degrees between"]);
}

#[test]
fn a_vase_is_dimensioned_as_it_is_reported() {
    let (vase, drawing) = built("drawing_dimensions_wrong", "a.svg");
    assert_near(&vase["bounds"][1][0], 57.01, 0.01);
    assert!(drawing.contains(">114 mm<") && !drawing.contains("110.9"));
}

#[test]
fn an_elbow_is_sent_to_a_loft_and_has_the_volume_of_pappus() {
    refuse(&text("elbow_90_refused"), &["kind: loft"]);
    let elbow = report(&as_loft("elbow_90_refused", ""));
    assert_warns(&elbow, &[]);
    assert_near(&elbow["volume"], 0.02 * PI * PI, 2e-6);
}

#[test]
fn rising_offsets_give_one_waterline() {
    let net = report(&text("net_station_folds_back"));
    assert!(net["sections"].as_array().unwrap().iter().all(|section| section["polylines"] == 1));
    let desk = Desk::with(&text("net_station_folds_back"));
    desk.succeed(&["build", "spec.yaml", "-o", "a.obj"]);
    let mesh = desk.read("a.obj");
    let mut station: Vec<Vec<f64>> = obj_rows(&mesh, "v ").into_iter().filter(|own| own[0] == 0.0).collect();
    station.sort_by(|a, b| a[1].total_cmp(&b[1]));
    assert!(station.len() > 20 && station.is_sorted_by(|a, b| a[2] <= b[2]));
}

#[test]
fn bounds_hold_the_mesh() {
    let desk = Desk::with(&text("shell_bounds_miss_ring"));
    let shell = desk.json(&["build", "spec.yaml", "-o", "a.obj"]);
    let least = obj_rows(&desk.read("a.obj"), "v ").iter().map(|own| own[1]).fold(f64::INFINITY, f64::min);
    let reported = number(&shell["bounds"][0][1]);
    assert!((reported..reported + number(&shell["tolerance"])).contains(&least), "{least} {reported}");
}

#[test]
fn a_square_to_round_has_its_volume_and_unrolls() {
    let name = "square_ring_becomes_circle";
    refuse(&(text(name) + "corners: all"), &["kind: loft"]);
    let spec = as_loft(name, "between: developable").replacen("]]\n", "]]\n    corners: all\n", 1);
    let duct = Desk::with(&spec).json(&["pattern", "spec.yaml"]);
    assert_near(&duct["volume"], (1.0 + 0.16 * PI) / 3.0 + 1.6 / 6.0, 1e-5);
    assert!(number(&duct["pattern"]["max_strain"]) < 1e-6);
}

#[test]
fn a_terrain_prints_at_100_mm() {
    let print = report(&text("terrain_no_scale"));
    for axis in [0, 1] {
        assert_near(&print["bounds"][1][axis], number(&print["bounds"][0][axis]) + 0.1, 1e-12);
    }
    assert_near(&print["bounds"][0][2], 0.02, 1e-12);
}

#[test]
fn a_twisted_wing_has_one_tail_and_no_tank_figures() {
    let (wing, page) = built("wing_twist_gives_forked_tail", "a.html");
    assert_near(&wing["sections"][0]["length"], 2.038, 0.002);
    assert_eq!(wing["sections"][0]["polylines"], 1);
    assert!(["deviation", "out of round", "capacity"].iter().all(|word| !page.to_lowercase().contains(word)));
}
