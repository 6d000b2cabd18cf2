//! Seams in space, on creases, on a grid's ridges and between shapes, against closed forms.

use crate::support::*;
use crate::tents::{assert_all, each, grains, off_heading};
use serde_json::Value;
use std::f64::consts::PI;

const SHEET: &str =
    "kind: mesh\nvertices: [[0, 0, 0], [4, 0, 0], [4, 3, 0], [0, 3, 0]]\nfaces: [[1, 2, 3, 4]]\n";
const WALL: &str =
    "kind: mesh\nvertices: [[0, 0, 0], [4, 0, 0], [4, 0, 3], [0, 0, 3]]\nfaces: [[1, 2, 3, 4]]\n";
const TUBE: &str = "kind: revolved\nprofile: [[1, 0], [1, 3]]\n";

fn cut_on(desk: &Desk) -> Value {
    desk.json(&["pattern", "spec.yaml", "--strict", "-o", "a.csv"])["pattern"].take()
}

fn cut(shape: &str, pattern: &str) -> Value {
    cut_on(&Desk::with(&format!("{shape}pattern: {pattern}")))
}

fn areas(pattern: &Value) -> Vec<f64> {
    let mut areas = each(pattern, "area");
    areas.sort_by(f64::total_cmp);
    areas
}

fn grid(size: [f64; 2], cells: [usize; 2], z: impl Fn(f64, f64) -> f64) -> String {
    let at = |axis: usize, k: usize| size[axis] * (k as f64 / cells[axis] as f64 - 0.5);
    let rows: Vec<Vec<f64>> =
        (0..=cells[1]).map(|j| (0..=cells[0]).map(|i| z(at(0, i), at(1, j))).collect()).collect();
    format!(
        "kind: grid\nheights: {rows:?}\nstep: [{}, {}]\n",
        size[0] / cells[0] as f64,
        size[1] / cells[1] as f64
    )
}

#[test]
fn seams_by_level_in_space_and_along_lines() {
    let cases: [(&str, &str, &[f64]); 8] = [
        (WALL, "{level: [0.5, 2]}", &[2.0, 4.0, 6.0]),
        (WALL, "{between: [[[1, 0, 0], [1, 0, 3]], [[1, 0, 1], [4, 0, 1]]]}", &[3.0, 3.0, 6.0]),
        (WALL, "[{level: 1}, {between: [[[1, 0, 1], [3, 0, 3]]]}]", &[4.0, 4.0, 4.0]),
        (WALL, "{along: [[[1, 0, 0], [1, 0, 2], [2, 0, 2.5], [3, 0, 2], [3, 0, 0]]]}", &[4.5, 7.5]),
        (SHEET, "{along: [[-1, 1], [2, 1], [2, 4]]}", &[4.0, 8.0]),
        (SHEET, "{along: [[[1, 1], [2, 1], [2, 2], [1, 2], [1, 1]]]}", &[1.0, 11.0]),
        (SHEET, "{between: [[[0, 0], [4, 3]], [[0, 3], [4, 0]]]}", &[3.0; 4]),
        (TUBE, "[{level: 1}, {radial: 2}]", &[PI, PI, 2.0 * PI, 2.0 * PI]),
    ];
    for (shape, seams, expected) in cases {
        assert_all(&areas(&cut(shape, &format!("{{seams: {seams}}}"))), expected, 1e-4);
    }
}

#[test]
fn a_seam_in_space_round_a_tube_is_a_helix() {
    let pattern = cut(TUBE, "{seams: {between: [[[1, 0, 0], [0, 1, 3]]]}}");
    assert_near(&pattern["seams"][0]["length"], 3f64.hypot(PI / 2.0), 1e-4);
}

#[test]
fn a_grain_that_is_asked_for_holds_in_every_panel() {
    let turned = cut(SHEET, "{grain: 30, roll_width: 1.5}");
    assert!(grains(&turned).into_iter().all(|grain| off_heading(grain, 30.0) < 1e-6));
    let fan = cut(SHEET, "{grain: radial, seams: {between: [[[0, 0], [4, 3]], [[0, 3], [4, 0]]]}}");
    assert_eq!(grains(&fan).into_iter().filter(|&grain| off_heading(grain, 0.0) < 5.0).count(), 2);
}

#[test]
fn an_objs_groups_its_islands_and_its_doubled_vertices_are_seams() {
    let vertices = "v 0 0 0\nv 1 0 0\nv 3 0 0\nv 0 1 0\nv 1 1 0\nv 3 1 0\n";
    let uvs = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
    let files = [
        format!("{vertices}o left\nf 1 2 5 4\no right\nf 2 3 6 5\n"),
        format!("{vertices}{uvs}f 1/1 2/2 5/3 4/4\nf 2/1 3/2 6/3 5/4\n"),
        format!("{vertices}v 1 0 0\nv 1 1 0\nf 1 2 5 4\nf 7 3 6 8\n"),
        format!("{vertices}v 1 0 0\ng left\nf 1 2 5 4\ng right\nf 2 7 5\nf 2 3 6 5\n"),
    ];
    let desk = Desk::with("{kind: mesh, file: a.obj, pattern: {seams: groups}}");
    for file in files {
        assert_all(&areas(&cut_on(desk.write("a.obj", file))), &[1.0, 2.0], 1e-12);
    }
    desk.write("a.obj", format!("{vertices}f 1 2 5 4\nf 2 3 6 5\n"))
        .refuse(&["pattern", "spec.yaml"], &["no groups"]);
}

#[test]
fn a_grids_flat_faces_are_found_between_its_nodes() {
    let (side, end) = (1.25f64.sqrt(), 1.64f64.sqrt());
    let gable = cut(&grid([6.0, 4.0], [6, 7], |_, y| -0.5 * y.abs()), "{}");
    assert_all(&areas(&gable), &[12.0 * side; 2], 1e-9);
    let hipped =
        cut(&grid([9.0, 4.0], [23, 11], |x, y| (0.5 * (2.0 - y.abs())).min(0.8 * (4.5 - x.abs()))), "{}");
    assert_all(&areas(&hipped), &[2.5 * end, 2.5 * end, 15.5 * side, 15.5 * side], 1e-9);
    let crossed =
        cut(&grid([4.0, 6.0], [8, 12], |x, y| (1.5 - y.abs() / 2.0).max(1.5 - 0.75 * x.abs())), "{}");
    assert_all(&areas(&crossed), &[[3.0 * side; 4], [3.75; 4]].concat(), 1e-9);
}

#[test]
fn a_grids_curved_faces_meet_at_a_valley_and_a_smooth_grid_has_none() {
    // Two arcs of radius 2, each a sixth of a turn.
    let arc = |x: f64| (4.0 - (x.abs() - 1.0).powi(2)).sqrt();
    let vaults = cut(&grid([4.0, 3.0], [41, 6], |x, _| arc(x)), "{}");
    assert_all(&areas(&vaults), &[2.0 * PI; 2], 2e-3);
    assert_near(&vaults["max_strain"], 0.0, 1e-6);
    let groins = cut(&grid([4.0, 4.0], [32, 32], |x, y| (6.0 - x.abs().min(y.abs()).powi(2)).sqrt()), "{}");
    assert_all(&areas(&groins), &[areas(&groins)[0]; 4], 1e-6);
    assert_eq!(cut(&grid([2.0, 3.0], [4, 3], |x, _| arc(x + 1.0)), "{}")["layout"], "none");
}

#[test]
fn a_shallow_hipped_roof_is_four_flat_panels_and_an_angle_can_spare_a_fold() {
    let roof = "kind: mesh\nvertices: [[0, 0, 0], [6, 0, 0], [6, 4, 0], [0, 4, 0], [2, 2, 0.25], [4, 2, 0.25]]\nfaces: [[1, 2, 6, 5], [2, 3, 6], [3, 4, 5, 6], [4, 1, 5]]\n";
    assert_all(&areas(&cut(roof, "{}")), &[4.0, 4.0, 8.0, 8.0].map(|plan| plan * 0.125f64.hypot(1.0)), 1e-9);
    let ridge = "kind: mesh\nvertices: [[0, 0, 0], [4, 0, 3], [8, 0, 0], [0, 2, 0], [4, 2, 3], [8, 2, 0]]\nfaces: [[1, 2, 5, 4], [2, 3, 6, 5]]\n";
    assert_all(&areas(&cut(ridge, "{}")), &[10.0; 2], 1e-9);
    assert_all(&areas(&cut(ridge, "{crease_angle: 80}")), &[20.0], 1e-9);
}

#[test]
fn a_wall_that_shares_part_of_an_edge_is_sewn_along_that_part() {
    let wall = "---\nkind: mesh\nvertices: [[1, 0, 0], [2.5, 0, 0], [2.5, 0, -2], [1, 0, -2]]\nfaces: [[1, 2, 3, 4]]\n";
    let pattern = "pattern: {seam_allowance: 0.02, compensation: {warp: 1%, weft: 3%}}\n";
    let roof = cut_on(&Desk::with(&format!("{SHEET}{pattern}{wall}{pattern}")));
    let [seam] = &roof["seams"].as_array().unwrap()[..] else { panic!("one seam") };
    assert_near(&seam["length"], 1.5, 1e-9);
    assert_near(&seam["flat_lengths"][0], number(&seam["flat_lengths"][1]), 1e-5);
}

#[test]
fn gores_go_on_from_a_door_seam() {
    for top in [0.0, 0.1] {
        let seams = format!("[auto, {{between: [[[0, -2.5], [0, -{top}]]]}}]");
        let tipi = cut(
            &format!("kind: revolved\nprofile: [[2.5, 0], [{top}, 3]]\n"),
            &format!("{{roll_width: 1.5, seams: {seams}}}"),
        );
        assert_all(&areas(&tipi), &[PI * (2.5 + top) * 3f64.hypot(2.5 - top) / 11.0; 11], 2e-3);
    }
}

#[test]
fn a_seam_that_runs_on_says_how_far_on_the_cloth() {
    let desk = Desk::with(
        "{kind: revolved, profile: [[2, 0], [0.5, 2]], pattern: {seams: {between: [[[2, 0], [1.1, 0]]]}}}",
    );
    desk.refuse(&["pattern", "spec.yaml", "--strict", "-o", "a.csv"], &["runs on by 1 m"]);
}

#[test]
fn a_bay_between_unequal_arches_is_seamed_square_to_its_middle_line() {
    let bay = cut(
        "kind: membrane\nanchors: [[0, 0, 0], [4, 0, 0], [4, 8, 0], [0, 8, 0]]\nedges: [fixed, {rise: 3.3}, fixed, {rise: 3}]\n",
        "{roll_width: 2.5}",
    );
    assert!(
        ["direction: 90}", "direction: 0}"].iter().any(|end| bay["layout"].as_str().unwrap().ends_with(end)),
        "{}",
        bay["layout"]
    );
}

#[test]
fn a_porch_is_sewn_into_the_tents_own_seam() {
    let tent = "kind: mesh\nvertices: [[0, 0, 0], [2, 0, 0], [2, 1, 1], [0, 1, 1], [2, 2, 0], [0, 2, 0]]\nfaces: [[1, 2, 3, 4], [4, 3, 5, 6], [2, 5, 3]]\n";
    let porch =
        "---\nkind: mesh\nvertices: [[2, 0, 0], [3, 0, 0], [3, 1, 1], [2, 1, 1]]\nfaces: [[1, 2, 3, 4]]\n";
    let pattern =
        cut_on(&Desk::with(&format!("{tent}pattern: {{compensation: {{warp: 1%, weft: 1%}}}}\n{porch}")));
    let seam = pattern["seams"].as_array().unwrap().iter().find(|seam| seam["panels"][1] == "P4").unwrap();
    (0..2).for_each(|side| assert_near(&seam["flat_lengths"][side], 0.99 * 2f64.sqrt(), 1e-5));
}

#[test]
fn an_umbrella_is_cut_on_its_ribs() {
    let rib = |k: usize, (r, z): (f64, f64)| {
        [r * (PI * k as f64 / 6.0).cos(), r * (PI * k as f64 / 6.0).sin(), z]
            .map(|own| (own * 1e3).round() / 1e3)
    };
    let vertices: Vec<_> = [(1.0, 7.0), (9.0, 6.3), (17.0, 4.3), (24.0, 0.0)]
        .into_iter()
        .flat_map(|ring| (0..12).map(move |k| rib(k, ring)))
        .collect();
    let faces: Vec<_> = (0..36)
        .map(|k| [k, k + 12, k + 12 - k % 12 + (k + 1) % 12, k - k % 12 + (k + 1) % 12].map(|own| own + 1))
        .collect();
    for seams in ["auto", "{radial: 12}"] {
        let pattern = cut(
            &format!("kind: mesh\nvertices: {vertices:?}\nfaces: {faces:?}\n"),
            &format!("{{seams: {seams}}}"),
        );
        assert_all(&areas(&pattern), &[areas(&pattern)[0]; 12], 0.02);
        assert_near(&pattern["max_strain"], 0.0, 1e-5);
    }
}

#[test]
fn a_face_gets_a_seam_rather_than_lie_on_the_bias() {
    let dormer = cut(
        "kind: mesh\nvertices: [[0, 0, 3.6], [0, 2.333, 3.6], [2, 0, 2.2]]\nfaces: [[1, 2, 3]]\n",
        "{roll_width: 2}",
    );
    assert!(
        grains(&dormer).into_iter().all(|grain| off_heading(grain, 0.0).min(off_heading(grain, 90.0)) < 1e-6)
    );
}

#[test]
fn a_strain_that_is_advised_works() {
    let desk = Desk::with(
        "{kind: revolved, parabola: {radius: 2.5, height: 2.5, top_radius: 0.1}, pattern: {max_strain: 0.0005%}}",
    );
    let message = String::from_utf8(desk.run(&["pattern", "spec.yaml"]).stderr).unwrap();
    let (limit, rest) =
        message.split_once("raise `max_strain` to ").unwrap().1.split_once(", which gives ").unwrap();
    let pattern =
        desk.json(&["pattern", "spec.yaml", "-o", "a.csv", "--set", &format!("pattern.max_strain={limit}")]);
    assert!(rest.starts_with(&format!("{} panels", each(&pattern["pattern"], "area").len())));
}
