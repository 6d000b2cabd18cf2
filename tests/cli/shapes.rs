//! Each kind against its closed forms.

use crate::support::*;
use std::f64::consts::PI;

#[test]
fn the_round_tent_at_the_papers_eight_ratios() {
    let paper = [21.74, 23.14, 24.76, 26.55, 28.46, 30.47, 32.56, 34.72];
    for (tenths, paper) in (3..=10).zip(paper) {
        let height = 0.5 * f64::from(tenths);
        let k = 2.0 * height / 2.5;
        let exact = 2.0
            * PI
            * 6.25
            * (((1.0 + k * k).sqrt() + k.asinh() / k) / 2.0
                - ((1.0 + k * k).powf(1.5) - 1.0) / (3.0 * k * k));
        let tent =
            report(&format!("{{kind: revolved, parabola: {{radius: 2.5, height: {height}}}, step: 50 mm}}"));
        println!("{tenths}: {} {} {} exact {exact}", tent["frustum_area"], tent["area"], tent["grid_area"]);
        assert_near(&tent["frustum_area"], paper, 0.01);
        assert_near(&tent["area"], exact, 1e-11);
        assert_near(&tent["grid_area"], exact, 3e-4 * exact);
        assert_near(&tent["volume"], PI * 6.25 * height / 6.0, 1e-11);
    }
}

#[test]
fn a_profile_gives_cones_and_spheres() {
    let cone = report("{kind: revolved, profile: [[0, 4], [3, 0]], step: 0.07}");
    assert_near(&cone["area"], 15.0 * PI, 1e-11);
    assert_near(&cone["frustum_area"], 15.0 * PI, 1e-11);
    let meridian: Vec<_> =
        (0..=12).map(|k| [(PI * f64::from(k) / 12.0).sin(), (PI * f64::from(k) / 12.0).cos()]).collect();
    let sphere = report(&format!("{{kind: revolved, profile: {meridian:?}}}"));
    assert_near(&sphere["area"], 4.0 * PI, 1e-6);
    assert_near(&sphere["volume"], 4.0 * PI / 3.0, 1e-6);
}

fn ring(radius: f64, z: f64, count: u32, start: f64, sense: f64) -> Vec<[f64; 3]> {
    let angle = |k: u32| {
        start + sense * 2.0 * PI * (f64::from(k) + 0.3 * (2.4 * f64::from(k) + z).sin()) / f64::from(count)
    };
    (0..count).map(|k| [radius * angle(k).cos(), radius * angle(k).sin(), z]).collect()
}

#[test]
fn a_cylinder_stays_round_whatever_the_count_start_and_sense_of_its_rings() {
    let rings =
        [(0.0, 12, 0.0, 1.0), (1490.0, 17, 2.0, -1.0), (5000.0, 13, 4.0, 1.0), (8940.0, 24, -1.0, -1.0)];
    let rings = rings.map(|(z, count, start, sense)| ring(5215.0, z, count, start, sense));
    let desk =
        Desk::with(&format!("{{kind: shell, units: mm, caps: both, tolerance: 0.1, rings: {rings:?}}}"));
    let shell = desk.json(&["build", "spec.yaml", "-o", "tank.obj"]);
    let radii =
        obj_rows(&desk.read("tank.obj"), "v ").into_iter().map(|v| v[0].hypot(v[1])).filter(|&r| r > 100.0);
    let worst = radii.map(|r| (r - 5215.0).abs()).fold(0.0, f64::max);
    println!("largest departure: {worst} mm");
    assert!(worst < 0.03);
    let (area, volume) = (2.0 * PI * 5215.0 * (8940.0 + 5215.0), PI * 5215.0 * 5215.0 * 8940.0);
    assert_near(&shell["area"], area, 1e-6 * area);
    assert_near(&shell["volume"], volume, 1e-6 * volume);
}

#[test]
fn generators_keep_spheres_round_and_cones_straight() {
    let zone = [-0.6, -0.3, 0.1, 0.3, 0.7].map(|z: f64| ring((1.0 - z * z).sqrt(), z, 24, z, 1.0));
    assert_near(&report(&format!("{{kind: shell, rings: {zone:?}}}"))["area"], 2.0 * PI * 1.3, 1e-6);
    let hopper =
        [(1.0, 0.0), (2.5, 2.0), (4.0, 4.0), (4.0, 5.0), (4.0, 7.0)].map(|(r, z)| ring(r, z, 8, 0.0, 1.0));
    let even = hopper.map(|points| {
        ring(points[0][0].hypot(points[0][1]), 0.0, 36, 0.0, 1.0)
            .iter()
            .map(|p| [p[0], p[1], points[0][2]])
            .collect::<Vec<_>>()
    });
    assert_near(&report(&format!("{{kind: shell, rings: {even:?}}}"))["area"], 25.0 * PI + 24.0 * PI, 1e-5);
}

#[test]
fn a_survey_puts_its_stations_where_it_says() {
    let spec = "{kind: shell, survey: {radius: 5, heights: [0, 2], stations: 4, deviation_units: mm, deviations: [[0, 30, 0, 0], [0, 30, 0, 0]]}}";
    assert_near(&report(spec)["bounds"][1][1], 5.03, 1e-9);
    assert_near(
        &Desk::with(spec).json(&["report", "spec.yaml", "--set", "survey.clockwise=true"])["bounds"][0][1],
        -5.03,
        1e-9,
    );
}

#[test]
fn a_grid_reads_like_a_plan() {
    let desk = Desk::with("{kind: grid, heights: [[7, 0, 0], [0, 0, 0]], step: [2, 3], origin: [10, 20]}");
    desk.succeed(&["build", "spec.yaml", "-o", "top.obj"]);
    assert!(obj_rows(&desk.read("top.obj"), "v ").contains(&vec![10.0, 23.0, 7.0]));
    desk.succeed(&["build", "spec.yaml", "-o", "bottom.obj", "--set", "first_row=bottom"]);
    assert!(obj_rows(&desk.read("bottom.obj"), "v ").contains(&vec![10.0, 20.0, 7.0]));
}

#[test]
fn a_contour_closes_when_its_last_point_repeats_its_first() {
    let square =
        report("{kind: contour, points: [[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]], corners: [1, 2, 3, 4]}");
    assert_eq!((&square["points"], &square["warnings"]), (&4.into(), &serde_json::json!([])));
    assert_near(&square["area"], 4.0, 1e-14);
    assert_near(&square["length"], 8.0, 1e-14);
}

#[test]
fn a_contour_may_have_four_coordinates() {
    let line = report("{kind: contour, points: [[0, 0, 0, 0], [1, 1, 1, 1], [3, 3, 3, 3]], rule: published}");
    assert_near(&line["length"], 6.0, 1e-12);
    assert_eq!(line["bounds"][1], serde_json::json!([3.0, 3.0, 3.0, 3.0]));
}

#[test]
fn units_convert_report_and_files() {
    let desk = Desk::with(
        "kind: contour\npoints: [[0, 0], [3 ft, 1219.2 mm]]\n---\nkind: contour\nunits: cm\npoints: [[0, 0], [50, 0]]\n",
    );
    assert_near(&desk.json(&["report", "spec.yaml", "--units", "in"])["length"], 60.0, 1e-12);
    let both: serde_json::Value =
        serde_json::from_str(&desk.succeed(&["build", "spec.yaml", "--json", "-o", "a.obj"])).unwrap();
    assert_near(&both["shapes"][1]["length"], 50.0, 1e-12);
    assert_eq!(obj_rows(&desk.read("a.obj"), "v ").last(), Some(&vec![0.5, 0.0, 0.0]));
}
