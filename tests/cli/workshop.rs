//! Tapes, setbacks, finishes and parts, as a sail maker meets them.

use crate::support::*;
use crate::tents::case;
use serde_json::Value;

const SQUARE: &str = "kind: membrane\nanchors: [[0, 0, 2], [4, 0, 2], [4, 4, 2], [0, 4, 2]]\n";
const SHEET: &str =
    "kind: mesh\nvertices: [[0, 0, 0], [9, 0, 0], [9, 2, 0], [0, 2, 0]]\nfaces: [[1, 2, 3, 4]]\n";

fn taped(diagonals: &str) -> String {
    format!(
        "kind: membrane\nnames: [A, B, C, D, E]\ntapes:\n  sides: [6, 5, 5, 5, 5]\n  diagonals: {{{diagonals}}}\n  heights: 3\n"
    )
}

fn cut(spec: &str) -> Value {
    Desk::with(spec).json(&["pattern", "spec.yaml", "-o", "a.csv"])
}

fn refuse_to_cut(spec: &str, phrases: &[&str]) {
    Desk::with(spec).refuse(&["pattern", "spec.yaml"], phrases);
}

#[test]
fn three_tapes_give_a_triangles_posts() {
    let sail = Desk::new().json(&["report", &case("sail_from_tape_measurements"), "--strict"]);
    assert_near(&sail["anchors"][1]["point"][0], 35.51f64.sqrt(), 1e-9);
    assert_near(&sail["tapes"]["misclosure"], 0.0, 1e-9);
}

/// The posts are at (0, 0), (6, 0), (6, 5), (3, 9) and (0, 5).
#[test]
fn a_slip_is_named_and_a_missing_tape_is_asked_for() {
    assert_warns(&report(&taped("A-C: 7.81, AD: 9.487, 2-4: 9.487, B-E: 7.81, E-C: 6")), &[]);
    let slipped = report(&taped("A-C: 7.91, AD: 9.487, 2-4: 9.487, B-E: 7.81, E-C: 6"));
    assert_warns(&slipped, &["the suspect is tape A-C, which the others make 7.81"]);
    assert_warns(&report(&taped("A-C: 7.91, B-E: 7.81, E-C: 6")), &["any one of these"]);
    refuse(&taped("A-C: 7.81"), &["too few tapes", "measure A-D", "spec.yaml:5"]);
    refuse(&taped("A-B: 6"), &["no diagonal between them"]);
    refuse(&taped("A-X: 6"), &["the two posts of a diagonal"]);
    refuse(&taped("A-C: 12, A-D: 9.487"), &["A-B and B-C together are no longer than A-C"]);
    refuse(
        "kind: membrane\ntapes: {sides: [6, 5, 4], heights: [0, 2400, 3]}",
        &["tape 1-2", "differ in height"],
    );
    refuse(&format!("{SQUARE}names: [A, B, C]"), &["3 names for 4 anchors"]);
    refuse(&format!("{SQUARE}names: [A, B, C, A]"), &["two posts are named `A`"]);
}

#[test]
fn a_square_sail_stands_back_along_its_diagonals_and_keeps_a_sag_that_is_a_length() {
    let sail = report(&format!("{SQUARE}setback: 500 mm\nedges: {{sag: 300 mm}}"));
    let chord = 4.0 - 0.5f64.sqrt();
    let radius = (chord * chord / 4.0 + 0.09) / 0.6;
    assert_near(&sail["anchors"][2]["corner"][1], 4.0 - 0.125f64.sqrt(), 1e-3);
    assert_near(&sail["cables"][0]["force"], 1000.0 * radius, 5.0);
    let on_wall = format!("{SQUARE}edges: [fixed, {{sag: 8%}}, {{sag: 8%}}, {{sag: 8%}}]\nsetback: ");
    assert_eq!(report(&format!("{on_wall}0.3"))["anchors"][1]["corner"], serde_json::json!([4.0, 0.0, 2.0]));
    refuse(&format!("{on_wall}[0.3, 0, 0.3, 0.3]"), &["corner 1 is on a rail"]);
    refuse(&format!("{SQUARE}setback: 300"), &["take up most of edge 1", "spec.yaml:3"]);
}

#[test]
fn a_hem_on_a_taper_is_as_wide_as_the_cloth_that_it_lands_on() {
    let desk = Desk::new();
    desk.succeed(&[
        "pattern",
        &case("hem_not_mirrored"),
        "--set",
        "pattern.edges={finish: hem}",
        "--set",
        "pattern.grain=0",
        "-o",
        "a.plt",
    ]);
    let plot = desk.read("a.plt");
    let words =
        plot.split("SP1;").nth(1).unwrap().split(|c: char| !c.is_ascii_digit()).filter(|own| !own.is_empty());
    let numbers: Vec<f64> = words.map(|own| own.parse::<f64>().unwrap() / 40.0).collect();
    let width = |y: f64| {
        let xs = numbers.chunks_exact(2).filter(|point| (point[1] - y).abs() < 0.1).map(|point| point[0]);
        xs.clone().fold(0.0, f64::max) - xs.fold(f64::MAX, f64::min)
    };
    assert!((width(0.0).min(width(1100.0)) - 522.0).abs() < 0.1, "{} {}", width(0.0), width(1100.0));
}

#[test]
fn each_edge_has_its_own_finish_and_cut_length() {
    let edges = "[keder, {finish: pocket, allowance: 0.1}, hem, raw]";
    let spec = format!(
        "{SQUARE}edges: [fixed, {{sag: 10%}}, fixed, fixed]\nfabric: {{stiffness: {{warp: 800 kN/m, weft: 600 kN/m, shear: 30 kN/m}}}}\ncable_stiffness: 1 MN\n"
    );
    let sail = cut(&format!("{spec}pattern: {{edges: {edges}, edge_allowance: 0.03, corner_cutback: 0.1}}"));
    let edges = &sail["pattern"]["materials"]["edges"];
    assert_eq!([0, 1, 2, 3].map(|k| edges[k]["finish"].as_str().unwrap()), ["keder", "pocket", "hem", "raw"]);
    assert_near(&edges[0]["cut_length"], 3.8, 1e-4);
    // An arc of radius 5.2 m, which pulls with 5.2 kN.
    assert_near(&edges[1]["cut_length"], 10.4 * (2.0f64 / 5.2).asin() / 1.0052, 1e-3);
    refuse_to_cut(
        &format!("{SHEET}pattern: {{edges: [raw, raw]}}"),
        &["lists 2 finishes", "has 4 edges", "edge 2 starts near x = 9 m"],
    );
    refuse_to_cut(&format!("{SHEET}pattern: {{edges: hem}}"), &["a hem needs an allowance"]);
    refuse_to_cut(&format!("{SHEET}pattern: {{corner_patch: 400}}"), &["patch at corner C1"]);
    refuse_to_cut(&format!("{SHEET}pattern: {{corner_cutback: 80}}"), &["is cut away"]);
}

#[test]
fn a_tight_hem_and_a_patch_with_no_corner_warn() {
    let cone =
        "kind: revolved\nprofile: [[0.1, 3], [3, 0]]\npattern: {seams: {radial: 6}, edge_allowance: 0.05, ";
    assert_warns(&cut(&format!("{cone}edges: hem}}")), &["edge E2 is too curved"]);
    assert_warns(&cut(&format!("{cone}edges: [hem], corner_patch: 0.3}}")), &["no corner"]);
}

#[test]
fn a_long_panel_gets_cross_seams_and_selvedges_narrow_the_roll() {
    let sheet = cut(&format!(
        "{SHEET}pattern: {{table_length: 4, roll_width: 2.1, selvedge: 0.04, seam_allowance: {{over: 0.04}}}}"
    ));
    assert_eq!(sheet["pattern"]["panels"].as_array().unwrap().len(), 3);
    assert_near(&sheet["pattern"]["materials"]["weld_length"], 4.0, 1e-6);
    assert_near(&sheet["pattern"]["materials"]["cloth"]["pulled_length"], 9.08, 1e-6);
    refuse_to_cut(
        &format!("{SHEET}pattern: {{table_length: 4, seams: none}}"),
        &["longer than the table", "add `auto`"],
    );
    refuse_to_cut(
        &format!("{SHEET}pattern: {{roll_width: 2.1, selvedge: 0.06, seams: none}}"),
        &["m with the selvedges"],
    );
}

#[test]
fn a_roof_laps_its_wall_and_equal_gores_are_one_part() {
    let lap = "pattern.seam_allowance={over: 0.04, under: 0}";
    let roof =
        Desk::new().json(&["pattern", &case("bell_two_shapes_eave_mismatch"), "--set", lap, "-o", "a.csv"]);
    let (parts, seams) =
        (roof["pattern"]["parts"].as_array().unwrap(), roof["pattern"]["seams"].as_array().unwrap());
    assert_eq!((parts.len(), number(&parts[0]["quantity"]), seams.len()), (1, 12.0, 24));
    assert!(seams[12..].iter().all(|seam| seam["upper"] == seam["panels"][0] && seam["lap"] == 0.04));
}

#[test]
fn a_pyramids_hips_lap_one_way_round_so_its_faces_are_one_part() {
    let faces =
        "faces: [[1, 2, 5], [2, 3, 5], [3, 4, 5], [4, 1, 5]]\npattern: {seam_allowance: {over: 0.03}}";
    let roof = cut(&format!(
        "kind: mesh\nvertices: [[0, 0, 0], [3, 0, 0], [3, 3, 0], [0, 3, 0], [1.5, 1.5, 1]]\n{faces}"
    ));
    assert_eq!(roof["pattern"]["parts"][0]["quantity"], 4);
}

#[test]
fn cross_seams_meet_and_the_weld_that_they_end_on_laps_one_way() {
    let block =
        "{seams: [{parallel: 2}, auto], table_length: 6, max_strain: 3%, seam_allowance: {over: 0.04}}";
    let sail = cut(&format!(
        "kind: membrane\nanchors: [[0, 0, 2.5], [9, 0, 3.5], [9, 4, 2.5], [0, 4, 3.5]]\npattern: {block}"
    ));
    let seams = sail["pattern"]["seams"].as_array().unwrap();
    let long: Vec<bool> = seams
        .iter()
        .filter(|own| number(&own["length"]) > 3.0)
        .map(|own| own["upper"] == own["panels"][0])
        .collect();
    assert!(seams.len() == 4 && long.len() == 2 && long[0] == long[1], "{seams:?}");
}

#[test]
fn each_table_is_packed_tight_and_each_corner_has_its_own_patch() {
    let cover =
        "kind: mesh\nvertices: [[0, 0, 0], [5, 0, 0], [5, 4.6, 0], [0, 4.6, 0]]\nfaces: [[1, 2, 3, 4]]\n";
    let block = "pattern: {roll_width: 2.5, table_length: 8, corner_cutback: [0, 0, 0, 0.1], corner_patch: ";
    let pattern = &cut(&format!("{cover}{block}[0.3, 0.3, 0, 0.4]}}"))["pattern"];
    assert!(number(&pattern["materials"]["cloth"]["pulled_length"]) < 10.75);
    let patched = std::f64::consts::FRAC_PI_4 * (0.09 + 0.09 + 0.16 - 2.0 * 0.01);
    assert_near(&pattern["materials"]["cloth"]["cut_area"], 23.0 + patched, 1e-4);
    refuse_to_cut(&format!("{cover}{block}[0.3, 0.3]}}"), &["lists 2 lengths", "has 4 corners"]);
}

#[test]
fn strips_run_the_way_that_needs_no_cross_seam() {
    let tarpaulin = SHEET.replace(", 2, 0]", ", 6, 0]")
        + "pattern: {roll_width: 2, seam_allowance: 0.02, table_length: 8}";
    assert_eq!(cut(&tarpaulin)["pattern"]["layout"], "{parallel: 5, direction: 90}");
}

#[test]
fn a_needle_of_a_corner_and_a_post_under_the_cloth_warn() {
    let narrow =
        "kind: membrane\ntapes: {sides: [7, 6.8, 3.4]}\npattern: {edges: hem, edge_allowance: 0.05}\nedges: ";
    assert_warns(&cut(&format!("{narrow}{{sag: 6%}}")), &["corner 2 is too sharp"]);
    assert_warns(&cut(&format!("{narrow}{{sag: 3%}}")), &[]);
    let dart =
        "kind: membrane\nanchors: [[0, 0, 2], [8, 0, 2], [3, 3, 2], [0, 8, 2]]\nedges: {sag: 3%}\nsetback: ";
    assert_warns(&report(&format!("{dart}0.3")), &["corner 3"]);
    assert_warns(&report(&format!("{dart}[0.3, 0.3, 0, 0.3]")), &[]);
}

#[test]
fn every_starter_runs_as_its_first_line_says_with_no_warning() {
    for name in shellform::Spec::starters() {
        let desk = Desk::new();
        let spec = desk.succeed(&["new", &name.replace('-', "_")]);
        let command =
            spec.lines().next().unwrap().split("shellform ").nth(1).unwrap().split(';').next().unwrap();
        let command = command.replace("FILE", "job.yaml") + " --strict";
        let output = desk.write("job.yaml", &spec).run(&command.split(' ').collect::<Vec<_>>());
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && said.contains("wrote") && !said.contains("warning"),
            "{name}: {said}"
        );
    }
}
