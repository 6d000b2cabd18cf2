//! Bad input gets its line and a remedy.

use crate::support::*;

#[test]
fn each_fault_names_its_line() {
    let cases: [(&str, &[&str]); 13] = [
        ("kind: contour\npoints: [[0, 0]]\n", &["spec.yaml:2", "too few points"]),
        (
            "kind: contour\nclosed: true\npoints: [[0, 0], [1, 1], [1, 1]]\n",
            &["spec.yaml:3", "too few points"],
        ),
        ("kind: contour\npoints:\n - [0, 0]\n - [1,5, 2,5]\n - [3, 0]\n", &["spec.yaml:4", "ragged"]),
        ("kind: contour\npoints:\n - [0, 0]\n - [.nan, 1]\n", &["spec.yaml:4:5", "finite"]),
        ("kind: contour\npoints:\n - [0, 0]\n - [2, 0]\n - [1, 0]\n", &["spec.yaml:4", "corners"]),
        (
            "kind: contour\npoints: [[0, 0], [1, 1]]\nclosde: true\n",
            &["spec.yaml:3", "did you mean `closed`"],
        ),
        ("kind: contuor\n", &["spec.yaml:1", "did you mean `contour`"]),
        ("kind: grid\nheights:\n - [0, 0]\n - [0, 0, 1]\nstep: 1\n", &["spec.yaml:4", "ragged"]),
        ("kind: grid\nheights: [[0, 0], [0, 0]]\nstep: 0\n", &["spec.yaml:3", "above zero"]),
        ("kind: grid\nheights: [[0, 0], [0, 0]]\nstep: 1\nstep: 2\n", &["spec.yaml:4", "twice"]),
        ("kind: grid\nheights: nowhere.csv\nstep: 1\n", &["spec.yaml:2", "nowhere.csv"]),
        ("kind: grid\nheights: [[0, 0], [0, 0]\nstep: 1\n", &["spec.yaml:", "not valid YAML"]),
        ("kind: revolved\nparabola: {radius: 2 cubits, height: 1}\n", &["spec.yaml:2", "`cubits`"]),
    ];
    cases.into_iter().for_each(|(spec, phrases)| refuse(spec, phrases));
}

#[test]
fn faults_in_a_data_file_name_its_line() {
    let desk = Desk::with("{kind: contour, points: p.csv}");
    for (table, phrase) in [
        ("x,y\n0,0\n1,NaN\n2,0\n", "`NaN`"),
        ("x,y\n0,0\n1,1,7\n2,0\n", "ragged"),
        ("x,y\n0,0\n1\n2,0\n", "ragged"),
        ("x,y\n0,0\n1,O\n2,0\n", "`O`"),
    ] {
        desk.write("p.csv", table).refuse(&["report", "spec.yaml"], &["p.csv:3", phrase]);
    }
}

#[test]
fn a_faulty_first_row_is_not_taken_for_a_title() {
    let desk = Desk::with("{kind: contour, points: p.csv}");
    for table in ["name,x,y\nGate,,5\nS2,1,7\nS3,4,6\n", "# posts\nPost 1,3,\nPost 2,1,7\nPost 3,4,6\n"] {
        desk.write("p.csv", table).refuse(&["report", "spec.yaml"], &["p.csv:2", "is empty"]);
    }
    let desk = Desk::with("{kind: grid, step: 1, heights: h.csv}");
    desk.write("h.csv", "1.5x,2,3\n2,3,4\n3,4,5\n").refuse(&["report", "spec.yaml"], &["h.csv:1", "`1.5x`"]);
    desk.write("h.csv", "y/x,0,l,2\n0,3,4,5\n1,4,5,6\n")
        .refuse(&["report", "spec.yaml"], &["h.csv:1", "`l`"]);
}

#[test]
fn a_repeated_point_warns_and_strict_fails() {
    let desk = Desk::with("{kind: contour, points: [[0, 0], [1, 1], [1, 1], [2, 0]]}");
    assert!(desk.report()["warnings"][0].as_str().unwrap().contains("point 3"));
    desk.refuse(&["build", "spec.yaml", "--strict"], &["repeats"]);
    assert!(!desk.path("out").exists());
}

#[test]
fn a_self_crossing_contour_warns_and_has_no_area() {
    let bow = report("{kind: contour, closed: true, points: [[0, 0], [2, 2], [2, 0], [0, 2]]}");
    assert!(bow["area"].is_null() && bow["warnings"][0].as_str().unwrap().contains("crosses itself"));
}

#[test]
fn the_published_patch_needs_its_edges_along_the_axes() {
    let desk = Desk::new();
    let arguments = [
        "report",
        &fixture("hull_patch.yaml"),
        "--set",
        "method=published",
        "--set",
        "corners.2.point.2=0.2",
    ];
    desk.refuse(&arguments, &["hull_patch.yaml:5", "blended"]);
}

#[test]
fn a_wall_may_not_pass_through_the_surface() {
    let curl = "[[0, 1], [1, 0.5], [2, 1], [2.2, 2], [1.5, 2.5]]";
    refuse(&format!("{{kind: revolved, profile: {curl}, solid: {{base: 0}}}}"), &["thickness"]);
}

#[test]
fn wrong_usage_exits_with_2() {
    for arguments in [
        &["build"][..],
        &["new", "cube"],
        &["report", "a.yaml", "--units", "yd"],
        &["report", "a.yaml", "--set", "x"],
    ] {
        assert_eq!(Desk::new().run(arguments).status.code(), Some(2));
    }
}
