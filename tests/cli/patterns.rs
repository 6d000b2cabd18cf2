//! Patterns that must be refused, and never written.

use crate::support::*;

const TENT: &str = "kind: revolved\nparabola: {radius: 2.5, height: 2.5, top_radius: 0.1}\n";
const BALL: &str = "kind: revolved\nprofile: [[0, 1], [0.6, 0.8], [1, 0], [0.6, -0.8], [0, -1]]\n";

#[test]
fn what_cannot_be_cut_gives_an_error_and_no_file() {
    let sheet = "kind: grid\nheights: [[0, 0], [0, 0.3]]\nstep: 4\n";
    let fin = "kind: mesh\nvertices: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1]]\nfaces: [[1, 2, 3], [2, 1, 4], [1, 2, 5]]\n";
    let bowl = "kind: revolved\nprofile: [[0.14, 0.99], [0.6, 0.8], [1, 0], [0.6, -0.8], [0, -1]]\n";
    let cases = [
        (TENT, "{roll_width: 1 m, seams: {radial: 8}}", "wider than the roll"),
        (sheet, "{seams: {level: 9}}", "does not cross the surface"),
        (sheet, "{seams: {between: [[[0, 1, 9], [4, 1, 9]]]}}", "does not cross the surface"),
        (sheet, "{seams: groups}", "no groups"),
        (sheet, "{grain: diagonal}", "radial"),
        (sheet, "{crease_angle: 0}", "above 0"),
        (sheet, "{seams: {between: [[[0, 7], [4, 7]]]}}", "does not cross the surface"),
        (BALL, "{seams: none}", "closed surface"),
        (fin, "{}", "non-manifold"),
        (bowl, "{seams: none}", "does not converge"),
        (TENT, "{roll_width: 50 mm, seam_allowance: 30 mm}", "`roll_width` of 0.05 m cannot be met"),
        (TENT, "{max_strain: 0.0001%}", "`max_strain` of 0.0001% cannot be met"),
        (TENT, "{max_strain: 0.5}", "percentage"),
        ("kind: contour\npoints: [[0, 0], [1, 1]]\n#", "{}", "needs a surface"),
    ];
    for (shape, pattern, phrase) in cases {
        let desk = Desk::with(&format!("{shape}pattern: {pattern}\n"));
        desk.refuse(&["pattern", "spec.yaml"], &["spec.yaml:", phrase]);
        assert!(!desk.path("out").exists());
    }
}

#[test]
fn auto_takes_the_fewest_panels() {
    let desk = Desk::with(&format!("{TENT}pattern: {{max_strain: 2%}}"));
    let count = desk.json(&["pattern", "spec.yaml", "--strict", "-o", "a.csv"])["pattern"]["panels"]
        .as_array()
        .unwrap()
        .len();
    let fewer = format!("pattern.seams={{radial: {}}}", count - 1);
    desk.refuse(&["pattern", "spec.yaml", "--strict", "--set", &fewer], &["above `max_strain`"]);
    assert_eq!(desk.read("a.csv").lines().count(), count + 1);
}

#[test]
fn a_ball_is_cut_from_pole_to_pole_alike_on_any_thread_count() {
    let desk = Desk::with(&format!("{BALL}pattern: {{seams: {{radial: 6}}, roll_width: 1.8}}"));
    let ball = ["1", "2"].map(|threads| {
        desk.json(&["pattern", "spec.yaml", "--threads", threads, "-o", &format!("{threads}.dxf")])
    });
    assert_near(&ball[0]["pattern"]["seams"][5]["length"], std::f64::consts::PI, 2e-4);
    assert!(ball[0] == ball[1] && desk.read("1.dxf") == desk.read("2.dxf"));
}
