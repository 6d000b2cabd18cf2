//! Tables of deviations and of offsets, as inspectors and boat builders lay them out.

use crate::support::*;

const WALL: &str = "0,1,0,-1,0\n8,2,0,-2,0\n24,1,0,-1,0\n";
const TANK: &str = "{kind: shell, survey: {radius: 6, deviations: a.csv}}";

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
        "Height (ft),Deviation (in),,,,Remarks\n,0,90,180,270,\n0,2,0,0,0,a\n8,2,0,0,0,b\n24,2,0,0,0,c\n".into(),
        "Ring,Height (ft),Deviation (in),,,,Min,Max\nRing,Height (ft),0,90,180,270,,\n1,0,2,0,0,0,0,2\n1,8,2,0,0,0,0,2\n2,24,2,0,0,0,0,2\n".into(),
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
        ("Height,0 m,9.424778 m,18.849556 m,28.274334 m", ""),
        ("Stations spaced 9.42 m\nHeight,Sta 1,Sta 2,Sta 3,Sta 4", ""),
        ("Height,0 m,1.5 m,3 m,4.5 m", "do not go round"),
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
        ("{kind: net, heights: a.csv}", hull.replace("Station,", "Breadths,"), (1, 0), 4.0),
        ("{kind: net, heights: a.csv}", hull.replace("0,1,2", "Sta 0,Sta 1,Sta 2"), (1, 0), 4.0),
        ("{kind: revolved, profile: a.csv}", "Height,Diameter\n0,5\n1,3\n2,1\n".into(), (1, 0), 2.5),
    ] {
        assert_near(&read(spec, &text)["bounds"][end][axis], value, 1e-6);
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
