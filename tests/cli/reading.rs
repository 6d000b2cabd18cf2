//! Files as people save them: each gives the clean file's result, or a message that names the cause.

use crate::support::*;
use serde_json::Value;

const POINTS: [[f64; 2]; 5] =
    [[-1.5, 0.25], [1200.5, 10.125], [1500.75, 900.5], [300.25, 1400.5], [-200.5, 700.75]];
const HEIGHTS: [[f64; 4]; 4] =
    [[1.5, 2.25, 3.0, 2.5], [0.5, -1.75, 2.0, 1.25], [-1.5, 0.25, 4.125, 3.5], [2.0, 1.0, 0.0, 0.75]];

fn rows<const N: usize>(rows: &[[f64; N]], row: impl Fn(usize, Vec<String>) -> String) -> String {
    rows.iter()
        .enumerate()
        .map(|(k, values)| row(k + 1, values.iter().map(f64::to_string).collect()) + "\n")
        .collect()
}

/// The text in each encoding and with each line end.
fn saved_every_way(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let mut forms = vec![
        text.into(),
        text.trim_end_matches('\n').into(),
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r").into(),
    ];
    let windows = text.replace('\n', "\r\n");
    forms.extend([
        utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ]);
    let legacy = [encoding_rs::WINDOWS_1251, encoding_rs::WINDOWS_1252].map(|page| page.encode(&windows));
    forms.extend(legacy.into_iter().filter(|encoded| !encoded.2).map(|encoded| encoded.0.into_owned()));
    forms
}

/// The ways of writing any table, under a header of `names`.
fn layouts<const N: usize>(table: &[[f64; N]], names: [&str; N]) -> Vec<String> {
    let joined = |separator: &str| rows(table, |_, cells| cells.join(separator));
    let (plain, header) = (joined(","), names.join(","));
    let mut all: Vec<String> = [",", ";", "\t", " ", ", ", "   ", "|", " ; "].map(joined).into();
    all.extend([";", "\t", " "].map(|separator| joined(separator).replace('.', ",")));
    all.extend([
        rows(table, |_, cells| format!("\"{}\"", cells.join("\",\"").replace('.', ","))),
        rows(table, |_, cells| cells.join(",") + ","),
        rows(table, |_, cells| format!("  {}  \n", cells.join(",\u{a0}"))),
        joined(";").replace('-', "\u{2212}").replace("1200", "1\u{a0}200").replace('.', ","),
        format!("{header}\n{plain}"),
        format!("{}\n{plain}\n\n", header.to_uppercase()),
        format!("Обмер резервуара, 2024\n\n{header}\n{plain}"),
        format!(
            "Relevé de la cuve nº 5\n# café\n{header}\n{}\n{plain}Total of {} rows\n",
            ["m"; N].join(","),
            table.len()
        ),
        format!("sep=;\n{}\n{}", names.join(";"), joined(";").replace('.', ",")),
        format!("# {}\n{}", names.join(" "), joined(" ")),
        format!(",{header}\n{}", rows(table, |k, cells| format!("{},{}", k - 1, cells.join(",")))),
        format!("No.,{header}\n{}", rows(table, |k, cells| format!("{k},{}", cells.join(",")))),
        rows(table, |k, cells| format!("row {k},{}", cells.join(","))),
        format!("{0}\n{plain}{0}\n", ",".repeat(N - 1)),
    ]);
    all
}

fn geometry(shape: &Value) -> [Value; 4] {
    ["area", "length", "bounds", "warnings"].map(|key| shape[key].clone())
}

fn assert_all_read_alike(spec: &str, name: &str, texts: &[String]) {
    let desk = Desk::with(spec);
    let clean = geometry(&desk.write(name, &texts[0]).report());
    let forms: Vec<_> = texts
        .iter()
        .flat_map(|text| saved_every_way(text).into_iter().map(move |bytes| (text, bytes)))
        .collect();
    println!("{name}: {} forms", forms.len());
    for (text, bytes) in forms {
        let output = desk.write(name, &bytes).run(&["report", "spec.yaml", "--json"]);
        let shape =
            serde_json::from_slice::<Value>(&output.stdout).map(|report| geometry(&report["shapes"][0]));
        assert_eq!(shape.ok().as_ref(), Some(&clean), "{text}\n{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn a_point_table_reads_alike_in_every_form() {
    let mut texts = layouts(&POINTS, ["x", "y"]);
    texts.push(format!(
        "Northing (m),Easting (m),Code\n{}",
        rows(&POINTS, |_, cells| format!("{},{},\"fence, old\"", cells[1], cells[0]))
    ));
    assert_all_read_alike("{kind: contour, closed: true, points: p.csv}", "p.csv", &texts);
}

#[test]
fn a_height_table_reads_alike_in_every_form() {
    let mut texts = layouts(&HEIGHTS, ["V1", "V2", "V3", "V4"]);
    texts.push(format!(
        "y\\x,0,2,4,6\n{}",
        rows(&HEIGHTS, |k, cells| format!("{},{}", 8 - 2 * k, cells.join(",")))
    ));
    texts.push(format!(",0,1,2,3\n{}", rows(&HEIGHTS, |k, cells| format!("{},{}", k - 1, cells.join(",")))));
    let nodes = (0..16)
        .map(|k| k * 7 % 16)
        .map(|k| format!("{} {} {}\n", 6 - 2 * (k / 4), HEIGHTS[k / 4][k % 4], 2 * (k % 4)));
    texts.push(format!("Y Z X\n{}", nodes.collect::<String>()));
    let values = rows(&HEIGHTS, |_, cells| cells.join(" "));
    texts.push(format!(
        "NCOLS 4\nnrows 4\nxllcorner -1\nyllcenter 0\ncellsize ,2E+01\n{}",
        values.replace(' ', "\n").replace('.', ",")
    ));
    texts.push(format!(
        "DSAA\n4 4\n0 6\n0 6\n-2 5\n{}\n",
        values.lines().rev().collect::<Vec<_>>().join("\n\n")
    ));
    assert_all_read_alike("{kind: grid, step: 2, heights: h.csv}", "h.csv", &texts);
}

#[test]
fn a_spec_reads_alike_in_every_form() {
    let spec = "kind: contour\npoints:\n  - [-1.5, 0]\n  - [2, 1]\n  - [3, 4]\n";
    let texts = [
        spec.into(),
        format!("# Контур\n---\n{spec}...\n"),
        format!("name: Réservoir\n{spec}"),
        spec.replace("-1.5", "\u{2212}1.5").replace(' ', "\u{a0}"),
    ];
    assert_all_read_alike(spec, "spec.yaml", &texts);
}

#[test]
fn an_ambiguous_file_names_the_key_that_settles_it() {
    let surveyor = "1,10.5,20.5,3.5,fence\n2,11.5,24.5,3.6,fence\n3,15.5,21.5,3.7,gate post\n";
    let cases = [
        ("contour, points", "1,234\t5,678\n2,345\t6,789\n3,456\t7,234\n", "decimal: comma", "decimal=comma"),
        ("contour, points", surveyor, "PNEZD", "columns=PNEZD"),
        (
            "grid, heights",
            "ncols 2\nnrows 2\nxllcorner 37.5\nyllcorner 55.7\ncellsize 0.0003\n140 141\n142 140\n",
            "degrees: true",
            "degrees=true",
        ),
        ("grid, step: 1, heights", ",2,4\n1,3,5\n2,4,6\n", "header: true", "header=false"),
    ];
    for (keys, text, hint, setting) in cases {
        let desk = Desk::with(&format!("{{kind: {keys}: a.txt}}"));
        desk.write("a.txt", text).refuse(&["report", "spec.yaml"], &[hint]);
        desk.is_settled_by(keys, setting);
    }
    let desk = Desk::with("{kind: contour, points: {file: a.txt, columns: PNEZD}}");
    assert_eq!(desk.write("a.txt", surveyor).report()["arcs"][0][0], serde_json::json!([20.5, 10.5, 3.5]));
}

#[test]
fn a_doubtful_reading_warns() {
    let cases = [
        ("grid, step: 1, heights", "5,6,7,8\n5,-9999,7,8\n", "no_data"),
        ("grid, step: 1, heights", "0,1,2,3\n50,51,52,51\n51,52,53,52\n50,52,52,51\n", "header: false"),
        ("contour, points", "x (mm),y (mm)\n0,0\n1000,0\n", "units: mm"),
        ("contour, points", "1,0.5,3\n2,1.5,4\n3,4.5,3\n", "PXY"),
    ];
    for (keys, text, hint) in cases {
        let shape = Desk::with(&format!("{{kind: {keys}: a.csv}}")).write("a.csv", text).report();
        assert!(shape["warnings"].to_string().contains(hint), "{hint}: {shape}");
    }
}

#[test]
fn summary_rows_are_left_out_with_a_warning() {
    let desk = Desk::with("{kind: contour, points: p.csv}");
    let line = desk.write("p.csv", "post,x,y\nA,0,0\nB,3,4\n,,\nTotal:,3,4\nMean,1.5,2\n").report();
    assert_near(&line["length"], 5.0, 1e-12);
    assert!(line["warnings"][0].as_str().unwrap().contains("line 5"));
}

#[test]
fn empty_cells_round_a_tent_keep_its_place() {
    let desk = Desk::with("{kind: grid, step: 1, heights: h.csv}");
    let grid = desk.write("h.csv", ",,,,\n,,1,1,\n,1,2,1,\n,1,1,,\n,,,,\n").report();
    assert_eq!(
        (&grid["bounds"][0], &grid["missing_nodes"]),
        (&serde_json::json!([1.0, 1.0, 1.0]), &18.into())
    );
}

#[test]
fn airfoils_close_with_their_tail_corners() {
    let (upper, lower) = ("0 0\n.1 .04\n.4 .06\n.8 .03\n1 .002\n", "0 0\n.1 -.02\n.5 -.02\n1 -.002\n");
    let selig = upper.lines().rev().chain(lower.lines().skip(1)).collect::<Vec<_>>().join("\n");
    let desk = Desk::new();
    desk.write("selig.dat", format!("TEST 0812\n{selig}\n"))
        .write("lednicer.dat", format!("TEST\n4. 5.\n\n{upper}\n{lower}"));
    let [selig, lednicer] =
        ["selig.dat", "lednicer.dat"].map(|name| desk.json(&["report", name, "--strict"]));
    assert_eq!((&selig["corners"], &selig["arcs"]), (&serde_json::json!([1, 8]), &lednicer["arcs"]));
}
