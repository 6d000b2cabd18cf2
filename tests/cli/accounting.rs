//! All that a file says is used, or named with the key that settles it.

use crate::support::*;
use serde_json::{Value, json};

const SQUARE: &str = "0,0,1\n4000,0,1\n4000,3000,1\n0,3000,1\n";
const WALL: &str = "0,1,0,-1,0\n8,2,0,-2,0\n24,1,0,-1,0\n";
const TANK: &str = "{kind: shell, survey: {radius: 6, deviations: a.csv}}";

fn read(spec: &str, text: &str) -> Value {
    Desk::with(spec).write("a.csv", text).report()
}

#[test]
fn units_are_found_wherever_a_table_states_them() {
    for (above, below, height) in [
        ("x (mm),y (mm),z (m)\n", "", 1.0),
        ("x,y,z\n[mm],[mm],[ft]\n", "", 0.3048),
        ("mm,mm,-\nx,y,z\n", "", 0.001),
        ("x,y,z\n-----,-----,-----\n", "All dimensions in mm\n", 0.001),
        ("# units: mm\nx,y,z\n-,-,-\n", "", 0.001),
        ("Site 12,,\nCoordinates (mm),,Level (cm)\nE,N,RL\n", "", 0.01),
        ("\"Rechtswert\n[mm]\",\"Hochwert\n[mm]\",\"Höhe\n[m]\"\n", "", 1.0),
        ("# CRS: EPSG:26916+8228\nx (mm),y (mm),z\n", "", 0.3048),
        ("Diameter (ft),40,\nx and y in mm; heights in yards\nx,y,z\n", "", 0.9144),
    ] {
        let shape = read("{kind: mesh, points: a.csv}", &format!("{above}{SQUARE}{below}"));
        assert_eq!(shape["bounds"][1], json!([4.0, 3.0, height]), "{above}");
    }
}

#[test]
fn a_tanks_heights_and_deviations_each_keep_their_own_units() {
    let transposed = "Angle \\ Height (ft),0,8,24\n0,1,2,1\n90,0,0,0\n180,-1,-2,-1\n270,0,0,0\n";
    for text in [
        format!("Tank,12,Diameter (m),12,\n,Deviation (in),,,\nHeight (ft),0°,90°,180°,270°\n{WALL}"),
        format!("Level,0,90,180,270\nft,in,in,in,in\n{WALL}"),
        format!("Heights in feet; readings in inches\n,0,90,180,270\n{WALL}"),
        format!("Height (ft),N (in),E (in),S (in),W (in)\n{WALL}"),
        format!("Deviations (in)\n{transposed}"),
        format!("Radial deviations inches\nHeight above floor (ft),S1,S2,S3,S4\n{WALL}\nBy J. Roy\nLimit (in),0.75\n"),
        "Deviations (in)\nAngle,Ring 1 (0 ft),Ring 2 (8 ft),Ring 3 (24 ft)\n0,1,2,1\n90,0,0,0\n180,-1,-2,-1\n270,0,0,0\n".into(),
        "Station,Angle,Level (ft),Deviation (in)\n1,0,±0.0,2\n2,120,0,0\n3,240,0,0\n1,0,24,2\n3,240,24,0\n2,120,24,0\n".into(),
        format!("Deviations (in)\nHeight (ft),S1,S2,S3,S4\n,0°,90°,180°,270°\n{WALL}"),
        format!("Deviations (in)\nHeight (ft),1,2,3,4\n,0°,90°,180°,270°\n{WALL}"),
        format!("Radial deviation (in) at elevation (ft)\n,0,90,180,270\n{WALL}"),
        format!("Deviations (in)\nStation,1,2,3,4\nHeight (ft),0,90,180,270\n{WALL}"),
        format!("Deviations (in)\nStation,A,B,C,D\nHeight (ft),0,90,180,270\n{WALL}"),
        "Client:,Acme,Diameter (m):,12,Date:\nDeviations (in)\nStation,Angle,0 ft,8 ft,24 ft\n1,0,1,2,1\n2,90,0,0,0\n3,180,-1,-2,-1\n4,270,0,0,0\n".into(),
        "Deviations (in)\nCourse,Height (ft),N,E,S,W,Remarks\n1,0,1,0,-1,0,\n2,8,2,0,-2,0,rust\n3,24,1,0,-1,0,\n".into(),
        "Deviations (in)\n,S3 (180°),S4 (270°),S1 (0°),S2 (90°)\nH=0 ft,-1,0,1,0\nH=8 ft,-2,0,2,0\nH=24 ft,-1,0,1,0\n".into(),
        "Height,0,90,180,270\n0',1\",0,-1\",0\n8' 0\",2\",0,-2\",0\n24',25.4 mm,0,-1\",0\n".into(),
    ] {
        let shape = read(TANK, &text);
        assert_near(&shape["bounds"][1][2], 7.3152, 1e-12);
        assert!(
            number(&shape["bounds"][1][0]) >= 6.0508 - 1e-9 && number(&shape["bounds"][1][0]) < 6.06,
            "{text}"
        );
    }
}

#[test]
fn stations_are_in_the_unit_that_the_table_gives_or_warn() {
    let rows = "0,0,0.03,0,0\n2,0,0.03,0,0\n";
    for (labels, warning) in [
        ("Richtung [gon]\nHöhe,0,100,200,300", ""),
        ("Height,0 gon,100 gon,200 gon,300 gon", ""),
        ("Height \\ Angle (rad),0,1.570796,3.141593,4.712389", ""),
        ("Height,0,100,200,300", "look like gon"),
        ("Height,0,1.57,3.14,4.71", "look like radians"),
        ("Height,A0,A90,A100,A270", "`A0`"),
    ] {
        let desk = Desk::with(TANK);
        desk.write("a.csv", format!("{labels}\n{rows}"));
        if warning.is_empty() {
            assert_near(&desk.json(&["report", "spec.yaml", "--strict"])["bounds"][1][1], 6.03, 1e-6);
        } else {
            assert!(desk.report()["warnings"].to_string().contains(warning), "{labels}");
        }
    }
}

#[test]
fn what_a_table_says_of_its_measuring_is_used() {
    let ring = "Height,0,90,180,270\n0,0,0.03,0,0\n2,0,0.03,0,0\n";
    let hull = "Stations spaced 2 m\nStation,0,1,2\nBaseline,1,1,1\nWL 3 m,1,1,1\n";
    let site = "МСК-50\nX,Y,H\n0,0,1\n0,40,1\n30,0,1\n";
    for (spec, text, (end, axis), value) in [
        (
            TANK,
            "Radii (mm)\nHeight,0,90,180,270\n0,6000,6030,6000,6000\n2,6000,6030,6000,6000\n".into(),
            (1, 1),
            6.03,
        ),
        (TANK, format!("Stations run clockwise\n{ring}"), (0, 1), -6.03),
        (TANK, format!("{ring}Note: positive is inward\n"), (1, 1), 5.97),
        ("{kind: net, heights: a.csv}", hull.into(), (1, 0), 4.0),
        ("{kind: mesh, points: a.csv}", site.into(), (1, 0), 40.0),
        ("{kind: revolved, profile: a.csv}", "Height,Diameter\n0,5\n1,3\n2,1\n".into(), (1, 0), 2.5),
    ] {
        assert_near(&read(spec, &text)["bounds"][end][axis], value, 1e-6);
    }
}

#[test]
fn scattered_points_in_degrees_are_taken_to_metres() {
    let text = "lat,lon,elevation\n44.995,7,1\n44.995,7.01,1\n45.005,7,1\n45.005,7.01,1\n";
    for points in ["a.csv", "{file: a.csv, columns: YXZ}"] {
        let shape = read(&format!("{{kind: mesh, points: {points}}}"), text);
        // The tabulated lengths of a degree at 45 north.
        assert_near(&shape["area"], 788.47 * 1111.32, 20.0);
        assert!(shape["warnings"][0].to_string().contains("degrees: true"));
    }
}

#[test]
fn an_outline_clear_of_its_points_says_where_both_are() {
    Desk::with("{kind: mesh, points: [[100, 0, 0], [110, 0, 0], [100, 9, 0]], outline: {polygon: [[1, 101], [4, 101], [1, 104]]}}")
        .refuse(&["report", "spec.yaml"], &["(105, 4.5)", "swapped"]);
}

#[test]
fn a_unit_that_is_only_mentioned_warns_and_converts_nothing() {
    let shape = read("{kind: mesh, points: a.csv}", &format!("Feet above the floor\nx,y,z\n{SQUARE}"));
    assert!(shape["area"] == 12e6 && shape["warnings"][0].to_string().contains("units: ft"), "{shape}");
}

#[test]
fn plain_feet_on_a_map_go_with_the_survey_feet_of_the_spec() {
    let shape = read("{kind: contour, units: ftUS, points: a.csv}", "x (ft),y (ft)\n7000000,0\n7000010,0\n");
    assert_eq!(shape["bounds"][0][0], 7e6);
    assert!(shape["warnings"][0].to_string().contains("move it by 14 ft"), "{shape}");
}

#[test]
fn an_error_shows_the_conversion_that_may_have_caused_it() {
    let desk = Desk::with("{kind: mesh, points: a.csv, solid: {base: 1}}");
    desk.write("a.csv", format!("x (mm),y (mm),z (mm)\n{SQUARE}"));
    desk.refuse(&["report", "spec.yaml"], &["below `base`", "note: a.csv: the file says mm"]);
}

#[test]
fn a_colour_picks_the_cuts_from_the_engraving() {
    let desk = Desk::with("{kind: contour, points: {file: a.dxf, colour: 1}}");
    desk.write(
        "a.dxf",
        "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n62\n1\n40\n2\n0\nCIRCLE\n40\n1\n0\nENDSEC\n0\nEOF\n",
    );
    assert_near(&desk.report()["area"], 4.0 * std::f64::consts::PI, 1e-5);
    desk.refuse(&["report", "spec.yaml", "--set", "points.colour=3"], &["they have: 1, 7"]);
}

#[test]
fn a_titled_airfoil_may_have_any_size_and_place() {
    let point = |k: i32| {
        let root = (f64::from(k) * std::f64::consts::PI / 40.0).sin();
        format!("{:.6} {:.6}\n", 5.0 + 3.0 * root * root, 1.0 + 0.3 * root * (1.0 - root * root))
    };
    let desk = Desk::with("{kind: contour, points: a.dat}");
    desk.write("a.dat", format!("Flap section\n{}", (-20..=20).map(point).collect::<String>()));
    assert_near(&desk.json(&["report", "spec.yaml", "--strict"])["area"], 9.0 * 0.8 / 15.0, 1e-4);
}

#[test]
fn an_airfoils_two_sides_need_no_counts() {
    let side = |sign: f64, falls: bool| {
        let x = (0..=20)
            .map(|k| (f64::from(if falls { 20 - k } else { k }) * std::f64::consts::PI / 40.0).sin().powi(2));
        x.map(|x| format!("{x:.6} {:.6}\n", sign * 0.1 * x.sqrt() * (1.0 - x))).collect::<String>()
    };
    for falls in [false, true] {
        let shape = read(
            "{kind: contour, points: a.csv}",
            &format!("A FOIL\n{}\n{}", side(1.0, falls), side(-1.0, falls)),
        );
        assert_near(&shape["area"], 0.8 / 15.0, 1e-5);
    }
}

#[test]
fn means_and_remarks_beside_a_table_are_no_stations() {
    let desk = Desk::with(TANK);
    let table = "Hauteur (m);0°;90°;180°;270°;Moyenne;Observations\n0;0;0;0;0;0;RAS\n1;0;0;0;0;0,5;\n2;0;0;0;0;0,5;RAS\n";
    let warnings = desk.write("a.csv", table).report()["warnings"].to_string();
    assert!(warnings.contains("column Moyenne; ") && warnings.contains("ignore: columns"), "{warnings}");
    for setting in ["survey.deviations.ignore=columns", "survey.deviations.columns=[1, 2, 3, 4, 5]"] {
        let shape = desk.json(&["report", "spec.yaml", "--strict", "--set", setting]);
        assert_near(&shape["area"], 24.0 * std::f64::consts::PI, 0.05);
    }
}

#[test]
fn a_column_unlike_the_stations_and_a_wall_too_tall_warn() {
    for (table, phrase) in [
        ("Height,Thickness,N,E,S,W\n0,8,0,0,0,0\n3,6,0,0,0,0\n", "column Thickness;"),
        ("Height,A,B,C,D,Ovality (%)\n0,0,0,0,0,0.2\n3,0,0,0,0,0.2\n", "column Ovality"),
        ("Height,0,120,240\n0,0,0,0\n3000,0,0,0\n", "height_units"),
    ] {
        assert!(read(TANK, table)["warnings"].to_string().contains(phrase), "{table}");
    }
}

#[test]
fn numbered_stations_warn_and_named_waterlines_have_their_places() {
    let desk = Desk::with("{kind: net, units: in, heights: a.csv}");
    desk.write("a.csv", "Station,0,1,2\nWL 0,1,1,1\nWL 6\",1,1,1\nWL 18\",1,1,1\n");
    assert!(desk.report()["warnings"][0].to_string().contains("give their places as `x`"));
    assert_near(
        &desk.json(&["report", "spec.yaml", "--strict", "--set", "x=[0, 24, 48]"])["area"],
        48.0 * 18.0,
        1e-9,
    );
    for names in ["0,0.5,1.5", "Sta 0,Sta 1,Sta 2"] {
        desk.write(
            "a.csv",
            format!(
                "Station,{names}\nFrom F.P.,0-0-0,2-0-0,4-0-0\nWL 0,1,1,1\nWL 6\",1,1,1\nWL 18\",1,1,1\n"
            ),
        );
        assert_near(&desk.json(&["report", "spec.yaml", "--strict"])["area"], 48.0 * 18.0, 1e-9);
    }
}

#[test]
fn points_take_their_units_from_a_column_or_a_prj_file() {
    let desk = Desk::with("{kind: mesh, points: a.csv}");
    let with = |heading: &str, cell: &str| {
        format!("x,y,z,{heading}\n{}", SQUARE.replace('\n', &format!(",{cell}\n")))
    };
    for (heading, cell, width) in
        [("CS name", "Arizona East (ft)", 1219.2), ("Units", "mm", 4.0), ("Antenna units", "mm", 4000.0)]
    {
        assert_near(&desk.write("a.csv", with(heading, cell)).report()["bounds"][1][0], width, 1e-9);
    }
    desk.write("a.csv", &(with("Units", "mm") + "5,5,1,m\n"))
        .refuse(&["report", "spec.yaml"], &["a.csv:6", "one system"]);
    assert_near(
        &desk.write("a.csv", SQUARE).write("a.prj", "EPSG:2222").report()["bounds"][1][0],
        1219.2,
        1e-9,
    );
}

#[test]
fn rows_that_are_no_points_are_left_out_on_request() {
    let desk = Desk::with("{kind: mesh, points: a.csv}");
    for (rows, word) in [("SETUP B\n9,9,1\n", "text"), ("-,-,7\n", "points")] {
        desk.write("a.csv", format!("{SQUARE}{rows}"))
            .refuse(&["report", "spec.yaml"], &[&format!("ignore: {word}")]);
        let shape =
            desk.json(&["report", "spec.yaml", "--strict", "--set", &format!("points.ignore={word}")]);
        assert_near(&shape["area"], 12e6, 1e-6);
    }
}

#[test]
fn centre_lines_are_no_edges_unless_they_are_alone() {
    let drawing = |entities: &str| {
        format!("0\nSECTION\n2\nENTITIES\n{entities}0\nCIRCLE\n6\nCENTER2\n40\n1\n0\nENDSEC\n0\nEOF\n")
    };
    for (entities, area) in [("0\nCIRCLE\n40\n2\n", 4.0), ("", 1.0)] {
        let shape = read("{kind: contour, points: a.csv}", &drawing(entities));
        assert_near(&shape["area"], area * std::f64::consts::PI, 1e-5);
        assert_eq!(shape["warnings"], json!([]));
    }
}

#[test]
fn a_length_in_a_spec_may_be_typed_as_the_trades_do() {
    let line = report("{kind: contour, units: in, points: [[-5 1/4 in, 0], ['19'' 6\"', 0]]}");
    assert_eq!(line["bounds"], json!([[-5.25, 0.0], [234.0, 0.0]]));
    assert_near(
        &report("{kind: contour, units: ftUS, points: [[0, 0], [1.2 km, 0]]}")["length"],
        3937.0,
        1e-9,
    );
}

#[test]
fn what_is_left_out_warns_until_its_key_is_given() {
    let facet =
        "solid a\nfacet\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n";
    let drawing =
        |more: &str| format!("0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n40\n1\n0\nTEXT\n{more}0\nENDSEC\n0\nEOF\n");
    let cases = [
        ("contour, points", "x,y,Depth\n0,0,4\n1,2,5\n".into(), "column Depth", "columns=XY"),
        ("contour, points", "Północ,Wschód\n0,0\n1,2\n".into(), "Północ, Wschód", "columns=YX"),
        ("contour, points", "7\nx,y,z\n0,0,4\n1,2,5\n3,3,3\n".into(), "line 1", "skip_rows=1"),
        ("contour, points", drawing("0\nREGION\n"), "1 REGION", "ignore=entities"),
        ("contour, points", drawing("0\nLINE\n11\n0.5\n"), "open curves", "ignore=entities"),
        ("contour, points", drawing("0\nCIRCLE\n40\n1\n"), "lie on others", "ignore=doubles"),
        ("contour, points", drawing("") + "0\nCIRCLE\n", "after the end", "ignore=trailing"),
        ("mesh, file", format!("{facet}more\n"), "after `endsolid`", "ignore=trailing"),
        ("mesh, file", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\n".into(), "cut off", "ignore=points"),
        ("mesh, points", format!("{SQUARE}0,0,2\n"), "line 5", "ignore=points"),
    ];
    for (keys, text, phrase, setting) in cases {
        let desk = Desk::with(&format!("{{kind: {keys}: a.txt}}"));
        let warnings = desk.write("a.txt", &text).report()["warnings"].clone();
        let (warning, key) = (warnings[0].as_str().unwrap_or_default(), setting.split('=').next().unwrap());
        assert!(
            warning.contains(phrase) && warning.contains(key) && warnings[1].is_null(),
            "{text}: {warnings}"
        );
        desk.succeed(&[
            "report",
            "spec.yaml",
            "--strict",
            "--set",
            &format!("{}.{setting}", keys.rsplit(' ').next().unwrap()),
        ]);
    }
}

#[test]
fn a_unit_that_is_not_known_is_an_error_until_its_size_is_given() {
    let desk = Desk::with("{kind: contour, points: a.csv}");
    desk.write("a.csv", "x (cubits),y (cubits)\n0,0\n3,4\n")
        .refuse(&["report", "spec.yaml"], &["`cubits`", "units:"]);
    assert_near(
        &desk.json(&["report", "spec.yaml", "--strict", "--set", "points.units=18 in"])["length"],
        2.286,
        1e-12,
    );
    desk.write("a.csv", "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n99\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n40\n1\n0\nENDSEC\n");
    desk.refuse(&["report", "spec.yaml"], &["$INSUNITS 99"]);
}

#[test]
fn a_format_that_is_not_read_is_named_with_a_command() {
    for (start, name, command) in [
        (&b"CDF\x01\0\0"[..], "NetCDF", "gdal_translate a.bin"),
        (b"LASF\0\0", "LAS", "pdal translate a.bin"),
        (b"AC1032\0\0", "DWG", "dwg2dxf a.bin"),
        (b"ISO-10303-21;\n", "STEP", "gmsh"),
        (b"110001+00000001 81..00+00515836 82..00+00525871\n", "Leica GSI", "as CSV"),
    ] {
        Desk::new().write("a.bin", start).refuse(&["report", "a.bin"], &[name, command]);
    }
}

#[test]
fn scattered_points_take_every_block_of_a_surface() {
    let shot = |k: i32| [f64::from(k * 37 % 101), f64::from(k * 59 % 103)].map(|value| value / 10.0);
    let points: Vec<[f64; 3]> = (0..300).map(shot).map(|[x, y]| [x, y, 0.75 * x]).collect();
    let blocks = "outline: {polygon: [[1, 1], [9, 1], [9, 9], [1, 9]]}, holes: [{circle: {centre: [5, 5], radius: 1}}]";
    let (spec, plan) = (
        format!("{{kind: mesh, points: {points:?}, {blocks}, sections: {{y: 2}}}}"),
        64.0 - std::f64::consts::PI,
    );
    let desk = Desk::with(&spec);
    let solid = desk.json(&["build", "spec.yaml", "--strict", "--set", "solid.base=0", "-o", "a.stl"]);
    assert_near(&solid["area"], 1.25 * plan, 1e-9);
    assert_near(&solid["volume"], 3.75 * plan, 1e-9);
    assert_near(&solid["sections"][0]["length"], 10.0, 1e-9);
    let meshed = desk.json(&["build", "spec.yaml", "--strict", "--set", "meshing.size=0.3", "-o", "a.inp"]);
    assert!(number(&meshed["mesh"]["min_angle"]) > 15.0);
    assert_near(&meshed["mesh"]["area"], 1.25 * plan, 0.1);
    assert!(
        number(
            &desk.json(&["pattern", "spec.yaml", "--set", "pattern.roll_width=12", "-o", "a.csv"])["pattern"]
                ["max_strain"]
        ) < 1e-6
    );
}

#[test]
fn max_edge_opens_a_bay_and_a_marker_among_shots_warns() {
    let shots = (0..25).map(|k| [k % 5, k / 5, 100]).filter(|&[x, y, _]| x < 2 || y < 2).collect::<Vec<_>>();
    let spec = format!("{{kind: mesh, points: {shots:?}, max_edge: 1.5}}");
    assert_near(&report(&spec)["area"], 7.5, 1e-12);
    let marked = spec.replace("[0, 0, 100]", "[0, 0, -999]");
    assert!(report(&marked)["warnings"][0].as_str().unwrap().contains("`no_data: -999`"));
    assert_near(&report(&marked.replace("max_edge", "no_data: -999, max_edge"))["area"], 7.0, 1e-12);
}
