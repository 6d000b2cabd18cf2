//! Lofts and placing, against closed forms.

use crate::support::*;
use serde_json::Value;
use std::f64::consts::PI;

const SQUARE: &str = "points: [[1, 1], [-1, 1], [-1, -1], [1, -1]], corners: all";
const HILL: &str = "kind: grid\nstep: 1\nheights: [[1, 1, 1], [1, 2, 1], [1, 1, 1]]\nsolid: {base: 0}\n";

fn corner(shape: &Value, which: usize) -> [f64; 3] {
    [0, 1, 2].map(|axis| (number(&shape["bounds"][which][axis]) * 1e6).round() / 1e6)
}

#[test]
fn reducers_cones_and_frustums_have_their_volumes() {
    let cases = [
        ("{at: 0, circle: 2}, {at: 3, circle: 1, offset: [1, 0]}".into(), 7.0 * PI),
        ("{at: 0, circle: 2}, {at: 3, circle: 0}".into(), 4.0 * PI),
        (format!("{{at: 0, {SQUARE}}}, {{at: 3, {SQUARE}, scale: 0.5}}"), 7.0),
        (format!("{{at: 3, {SQUARE}, scale: [2, 1]}}, {{at: 0, points: [[0, 0]]}}"), 8.0),
    ];
    for ((stations, volume), axis) in cases.into_iter().zip(["x", "y", "z", "y"]) {
        let loft = report(&format!("{{kind: loft, axis: {axis}, caps: both, stations: [{stations}]}}"));
        assert_warns(&loft, &[]);
        assert_near(&loft["volume"], volume, 1e-5 * volume);
    }
}

#[test]
fn a_positive_twist_lifts_the_nose_about_the_pivot() {
    let plate = |at: u8| format!("{{at: {at}, points: [[0, 0], [1, 0]], scale: 2, twist: 30, pivot: 25%}}");
    let loft =
        report(&format!("{{kind: loft, axis: y, closed: false, stations: [{}, {}]}}", plate(0), plate(5)));
    assert_eq!((corner(&loft, 0)[2], corner(&loft, 1)[2]), (-0.75, 0.25));
    assert_near(&loft["area"], 10.0, 1e-9);
}

#[test]
fn a_twisted_prism_keeps_its_section() {
    let station = |k: u8| format!("{{at: {k}, {SQUARE}, scale: [2, 1], twist: {}}}", 25 * k + 7);
    let stations = (0..6).map(station).collect::<Vec<_>>().join(", ");
    for pivot in ["50%", "10%"] {
        let keys = format!("rule: smooth, pivot: {pivot}, sections: {{z: {{every: 0.25}}}}");
        let column = report(&format!("{{kind: loft, {keys}, stations: [{stations}]}}"));
        column["sections"].as_array().unwrap().iter().for_each(|own| assert_near(&own["area"], 8.0, 0.01));
    }
}

#[test]
fn a_plate_whose_edges_meet_at_the_stem_unrolls_whole() {
    for between in ["straight", "developable", "smooth"] {
        let edges = "[{points: [[0, 0, 0], [4, 0, 3]]}, {points: [[0, 2, 0], [4, 0, 3]]}]";
        let spec = format!(
            "{{kind: loft, closed: false, between: {between}, stations: {edges}, sections: {{x: 3.99}}}}"
        );
        let plate = Desk::with(&spec).json(&["pattern", "spec.yaml", "--strict"]);
        assert_near(&plate["pattern"]["panels"][0]["area"], 5.0, 1e-6);
        assert_near(&plate["sections"][0]["length"], 0.005, 1e-9);
    }
}

#[test]
fn a_mitred_bend_unrolls_into_its_gores_from_their_throats() {
    let (radius, bend, half) = (0.15, 0.45, PI / 12.0);
    // Each mitre is an ellipse, since it cuts the pipe askew.
    let ring = |(turn, stretch): (f64, f64)| {
        let point = |k: u8| {
            let (sin, cos) = (f64::from(k) * PI / 24.0 + 0.3).sin_cos();
            let reach = (bend + radius * cos) * stretch;
            format!("[{}, {}, {}]", reach * turn.cos(), radius * sin, reach * turn.sin())
        };
        format!("{{points: [{}]}}", (0..48).map(point).collect::<Vec<_>>().join(", "))
    };
    let mitres = [1.0, 3.0, 5.0].map(|k| (k * half, 1.0 / half.cos()));
    let rings = [(0.0, 1.0)].into_iter().chain(mitres).chain([(PI / 2.0, 1.0)]).map(ring);
    let stations = rings.collect::<Vec<_>>().join(", ");
    for keys in ["place: {}", "pattern: {crease_angle: 5}", "place: {rotate: {x: 50, z: 20}}"] {
        let spec = format!("{{kind: loft, between: straight, {keys}, stations: [{stations}]}}");
        let pattern = &Desk::with(&spec).json(&["pattern", "spec.yaml", "--strict"])["pattern"];
        let [panels, seams] = ["panels", "seams"].map(|key| pattern[key].as_array().unwrap());
        assert_eq!(panels.len(), 4, "{keys}");
        for panel in panels {
            assert_near(&panel["length"], 2.0 * PI * radius, 3e-4);
        }
        let closing = seams.iter().filter(|seam| seam["panels"][0] == seam["panels"][1]);
        let length: f64 = closing.map(|seam| number(&seam["length"])).sum();
        assert!((length / (6.0 * (bend - radius) * half.tan()) - 1.0).abs() < 2e-3, "{keys}: {length}");
    }
}

#[test]
fn pipes_and_cones_that_fit_the_roll_are_one_panel_each() {
    let stations = [(0, 19), (220, 24), (400, 55), (490, 55), (710, 11), (900, 11)];
    let stations = stations.map(|(at, radius)| format!("{{at: {at}, circle: {radius}}}")).join(", ");
    for keys in ["axis: x, between: straight", "axis: z, between: developable"] {
        let spec = format!(
            "{{kind: loft, units: mm, {keys}, stations: [{stations}], pattern: {{roll_width: 300}}}}"
        );
        let pattern = &Desk::with(&spec).json(&["pattern", "spec.yaml", "--strict"])["pattern"];
        assert_eq!(["panels", "seams"].map(|key| pattern[key].as_array().unwrap().len()), [5, 9], "{keys}");
        assert!(number(&pattern["max_strain"]) < 1e-6, "{keys}");
    }
}

#[test]
fn a_waterline_stays_level_while_the_frames_lean() {
    let frame = |(at, half): (u8, f64)| {
        let points = [0.0, 0.3, 0.6, 0.8, 1.0].map(|t: f64| format!("[{}, {}]", half * t.powf(0.8), t - 1.0));
        format!("{{at: {at}, points: [{}]}}", points.join(", "))
    };
    let stations = [(0, 0.3), (2, 1.0), (3, 1.2), (5, 0.6)].map(frame).join(", ");
    let hull = report(&format!("{{kind: loft, axis: x, closed: false, stations: [{stations}]}}"));
    assert_warns(&hull, &[]);
    assert_eq!((corner(&hull, 0), corner(&hull, 1)), ([0.0, 0.0, -1.0], [5.0, 1.2, 0.0]));
}

#[test]
fn a_wall_sided_hull_is_filled_to_its_sheer_or_closed_by_a_flat_deck() {
    let barge = "points: [[-2, 2], [-2, 0], [2, 0], [2, 2]], corners: all";
    let ship = "points: [[-2, 2], [-2, 1.5], [-2, 1], [-1.7, 0.3], [-1, 0], [0, 0], [1, 0], [1.7, 0.3], [2, 1], [2, 1.5], [2, 2]]";
    for frame in [barge, ship] {
        let hull = format!("kind: loft\naxis: x\nstations: [{{at: 0, {frame}}}, {{at: 10, {frame}}}]\n");
        let [filled, decked] =
            ["closed: false\nsolid: {top: 2}", "caps: both"].map(|keys| report(&(hull.clone() + keys)));
        assert_near(&filled["volume"], number(&decked["volume"]), 1e-3);
        assert!(frame == ship || (number(&filled["volume"]) - 80.0).abs() < 1e-9);
    }
    let frame = "points: [[0, 0], [3, 0.8], [4.5, 1.5], [4.8, 2], [4.8, 2.5], [-4.8, 2.5], [-4.8, 2], [-4.5, 1.5], [-3, 0.8]]";
    let hull =
        report(&format!("{{kind: loft, axis: x, stations: [{{at: 0, {frame}}}, {{at: 1, {frame}}}]}}"));
    assert_eq!(corner(&hull, 1)[2], 2.5);
}

#[test]
fn equal_stations_beyond_a_change_of_shape_make_a_prism() {
    let point = |k: u8| {
        let (sin, cos) = (f64::from(k) * PI / 20.0 + 0.4).sin_cos();
        format!("[{}, {}]", 4.0 * cos.signum() * cos.abs().sqrt(), sin.signum() * sin.abs().sqrt())
    };
    let mouth = format!("corners: [], points: [{}]", (0..40).map(point).collect::<Vec<_>>().join(", "));
    let stations = format!("{{at: 0, circle: 1}}, {{at: 6, {mouth}}}, {{at: 7, {mouth}}}");
    let nozzle = report(&format!("{{kind: loft, stations: [{stations}], sections: {{z: [6, 6.5]}}}}"));
    assert_near(&nozzle["sections"][1]["area"], number(&nozzle["sections"][0]["area"]), 1e-5);
}

#[test]
fn one_table_holds_all_the_stations() {
    let rows = (0..3).flat_map(|x| [(0, 0), (1, 0), (1, 1)].map(|(y, z)| format!("{x},{y},{z}\n")));
    let table = String::from("x,y,z\n") + &rows.collect::<String>();
    let gutter =
        read("{kind: loft, axis: x, closed: false, stations: {points: a.csv, corners: all}}", &table);
    assert_eq!(gutter["stations"].as_array().unwrap().len(), 3);
    assert_near(&gutter["area"], 4.0, 1e-9);
}

#[test]
fn stations_that_make_no_loft_are_refused() {
    let cases = [
        ("{at: 0, circle: 1}", "at least 2"),
        ("{circle: 1}, {at: 1, circle: 1}", "`at` is missing"),
        ("{at: 0, circle: 1}, {at: 0, circle: 1}", "stations 1 and 2"),
        ("{at: 0, circle: 1}, {at: 1, circle: 0}, {at: 2, circle: 1}", "station 2"),
        ("{at: 0, circle: 1}, {at: 1, points: [[0, 0], [1, 1], [1, 0], [0, 2]], corners: all}", "station 2"),
    ];
    for (stations, phrase) in cases {
        refuse(&format!("{{kind: loft, stations: [{stations}]}}"), &["spec.yaml:1", phrase]);
    }
}

#[test]
fn a_square_with_no_corners_warns() {
    let square = SQUARE.replace(", corners: all", "");
    let loft = report(&format!("{{kind: loft, stations: [{{at: 0, {square}}}, {{at: 1, circle: 1}}]}}"));
    assert_warns(&loft, &["corners: all"]);
}

#[test]
fn placing_mirrors_scales_turns_and_moves_in_that_order() {
    let place = "place: {move: [10, 20, 30], rotate: {x: 90}, scale: 2, mirror: y}";
    let (drawn, placed) = (report(HILL), report(&format!("{HILL}{place}")));
    assert_eq!((corner(&placed, 0), corner(&placed, 1)), ([10.0, 16.0, 26.0], [14.0, 20.0, 30.0]));
    assert_near(&placed["volume"], 8.0 * number(&drawn["volume"]), 1e-9);
    assert_near(&placed["area"], 4.0 * number(&drawn["area"]), 1e-9);
}

#[test]
fn exaggeration_stretches_the_heights_alone() {
    let tall = report(&format!("{HILL}exaggerate: 3"));
    assert_eq!(corner(&tall, 1), [2.0, 2.0, 6.0]);
    assert_near(&tall["volume"], 3.0 * number(&report(HILL)["volume"]), 1e-9);
}

#[test]
fn every_fixture_is_the_same_when_turned_and_mirrored() {
    for entry in std::fs::read_dir(root().join("fixtures")).unwrap() {
        let path = entry.unwrap().path().display().to_string();
        if path.ends_with(".yaml") {
            // A tank's courses are level, so it stays upright.
            let tip = if std::fs::read_to_string(&path).unwrap().contains("courses") { 0 } else { 70 };
            let place = &format!("place={{mirror: x, rotate: {{y: {tip}, z: 25}}, move: [3, 4, 5]}}");
            let drawn = Desk::new().json(&["report", &path]);
            let placed = Desk::new().json(&["report", &path, "--set", place]);
            for key in ["area", "length", "volume"].into_iter().filter(|key| drawn[key].is_number()) {
                assert_near(&placed[key], number(&drawn[key]), 1e-9 * number(&drawn[key]));
            }
        }
    }
}

#[test]
fn a_vessel_on_its_side_is_cut_where_it_lies() {
    let drum = "{kind: revolved, profile: [[1, 0], [1, 5]], place: {rotate: {y: 90}}, sections: {x: 2}}";
    assert_near(&report(drum)["sections"][0]["area"], PI, 1e-5);
}
