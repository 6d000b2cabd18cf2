//! The released specs, built by the program, against their released reports.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

fn folder(release: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(release)
}

fn run(arguments: &[&str], within: &Path) -> Vec<u8> {
    let done = Command::new(env!("CARGO_BIN_EXE_shellform")).args(arguments).current_dir(within).output();
    let done = done.unwrap();
    assert!(done.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&done.stderr));
    done.stdout
}

/// The share by which a figure may move. The sparse solver rounds differently on other processors, which an
/// iteration carries into its last digits, and a search into its choice.
fn slack(path: &str) -> f64 {
    match path.rsplit('.').next().unwrap_or_default() {
        "iterations" => 0.5,
        "roll_length" | "efficiency" => 0.05,
        "length" | "area" if path.contains(".materials.cloth.") => 0.05,
        // What is left of a balance is rounding.
        "imbalance" => 1e-3,
        // A setback is found by iteration, and each round has a mesh of its own.
        _ if path.starts_with("sail") || path.starts_with("tents") => 1e-3,
        _ if path.starts_with("engineer") => 1e-5,
        _ if path.contains(".pattern.") || path.starts_with("membrane") => 1e-4,
        // A scan is unrolled from a cylinder that a search finds.
        _ if path.starts_with("shell.shapes.3.") => 1e-5,
        _ => 1e-7,
    }
}

/// Figures that were wrong as released.
fn is_corrected(path: &str) -> bool {
    is_of_wrong_warp(path) || is_of_tank_or_deck(path)
}

/// Checks were read between the readings and from the best cylinder, and gave verdicts on boards that they
/// could not judge. Two decks had no fine rows at their kinks and supports, and one did not warn of its elements.
fn is_of_tank_or_deck(path: &str) -> bool {
    let key = path.rsplit('.').next().unwrap_or_default();
    let is_of_check = path.starts_with("shell.") && path.contains(".checks.");
    is_of_check && matches!(key, "value" | "pass" | "angle" | "height")
        || ["shell.shapes.1.mesh.", "patch.shapes.2.mesh.", "patch.shapes.2.warnings"]
            .iter()
            .any(|own| path.starts_with(own))
}

/// The gores of two shapes took their warp from their outlines, which also set the roll.
fn is_of_wrong_warp(path: &str) -> bool {
    let key = path.rsplit('.').next().unwrap_or_default();
    let is_of_gores =
        ["pattern.shapes.1.pattern.", "pattern.shapes.4.pattern."].iter().any(|own| path.starts_with(own));
    path.starts_with("pattern.") && matches!(key, "roll_length" | "efficiency")
        || is_of_gores
            && (path.contains("flat_lengths")
                || path.contains(".panels.") && matches!(key, "cut_area" | "length" | "width"))
}

/// Notes each key or figure of `released` that `now` has lost or changed. New keys are welcome.
fn compare(released: &Value, now: &Value, path: &str, changes: &mut Vec<String>) {
    match (released, now) {
        (Value::Object(released), Value::Object(now)) => {
            for (key, value) in released {
                match now.get(key) {
                    Some(own) => compare(value, own, &format!("{path}.{key}"), changes),
                    None => changes.push(format!("{path}.{key} is gone")),
                }
            }
        }
        (Value::Array(released), Value::Array(now)) if released.len() == now.len() => {
            // A warning may be reworded.
            for (index, pair) in released.iter().zip(now).enumerate().filter(|_| !path.ends_with("warnings"))
            {
                compare(pair.0, pair.1, &format!("{path}.{}", index + 1), changes);
            }
        }
        (Value::Number(released), Value::Number(now)) => {
            let [released, now] = [released, now].map(|number| number.as_f64().unwrap());
            if (now - released).abs() > slack(path) * (released.abs() + 0.01) && !is_corrected(path) {
                changes.push(format!("{path} was {released}, and is {now}"));
            }
        }
        _ if released == now || is_corrected(path) => {}
        _ => changes.push(format!("{path} was {released}, and is {now}")),
    }
}

fn assert_as_released(release: &str, name: &str, command: &str) {
    let (desk, spec) = (tempfile::tempdir().unwrap(), folder(release).join(format!("{name}.yaml")));
    let report = run(&[command, spec.to_str().unwrap(), "--json", "-o", "a.dxf", "-o", "a.obj"], desk.path());
    let released = std::fs::read(spec.with_extension("json")).unwrap();
    let [released, now] = [released, report].map(|text| serde_json::from_slice::<Value>(&text).unwrap());
    let mut changes = Vec::new();
    compare(&released, &now, name, &mut changes);
    assert!(changes.is_empty(), "{changes:#?}");
}

macro_rules! released {
    ($release:literal: $($name:ident by $command:literal),*) => {
        $(#[test]
        fn $name() {
            assert_as_released($release, stringify!($name), $command);
        })*
    };
}

released!("0.1": contour by "build", shell by "build", patch by "build", net by "build", grid by "build",
    revolved by "build", membrane by "build", mesh by "build", pattern by "pattern");

released!("0.2": designer by "build", engineer by "build", sail by "pattern", tents by "pattern", table by "pattern");

#[test]
fn every_command_flag_and_format() {
    let desk = tempfile::tempdir().unwrap();
    std::fs::write(desk.path().join("a.yaml"), "{kind: grid, heights: [[0, 1], [0, 1]], step: 1}").unwrap();
    let calls = [
        (
            "build a.yaml --out-dir d --ascii --splines --threads 1 --quiet",
            "d/a.dxf d/a.stl d/a.obj d/a.svg d/a.html d/a.json",
        ),
        (
            "build a.yaml -q --dxf-version r12 --output b.dxf -o b.step -o b.stp -o b.pdf",
            "b.dxf b.step b.stp b.pdf",
        ),
        ("build a.yaml -o b.inp -o b.msh -o b.vtu -o b.csv -o b.txt", "b.inp b.msh b.vtu b.csv b.txt"),
        ("pattern a.yaml --out-dir e", "e/a.workshop.pdf"),
        ("pattern a.yaml --paper letter -o e.workshop.pdf", "e.workshop.pdf"),
        ("build a.yaml --set fem.thickness=1mm", "out/a.inp out/a.vtu"),
        (
            "pattern a.yaml",
            "out/a.pattern.dxf out/a.pattern.svg out/a.pattern.pdf out/a.pattern.csv out/a.pattern.html out/a.pattern.json",
        ),
        (
            "pattern a.yaml --cutter --paper a3 -o c.dxf -o c.pdf -o c.plt -o c.obj -o c.txt",
            "c.dxf c.pdf c.plt c.obj c.txt",
        ),
    ];
    for (call, files) in calls {
        run(&call.split(' ').collect::<Vec<_>>(), desk.path());
        for file in files.split(' ') {
            assert!(desk.path().join(file).metadata().is_ok_and(|file| file.len() > 0), "{call}: {file}");
        }
    }
    let printed = [
        ("report a.yaml --json --units mm --strict --set step=2", "\"plan_area\": 4000000.0"),
        ("new membrane", "kind: membrane"),
        ("new sail", "tapes:"),
        ("new bell-tent", "kind: revolved"),
        ("new marquee", "rings:"),
        ("new tank-survey", "survey:"),
        ("new scan", "scan:"),
        ("new wing", "kind: loft"),
        ("new terrain", "kind: grid"),
        ("solve --help", "--solver"),
        ("schema", "json-schema.org"),
        ("completions bash", "shellform"),
        ("man", ".TH shellform"),
        ("--version", "shellform"),
    ];
    for (call, phrase) in printed {
        let output = run(&call.split(' ').collect::<Vec<_>>(), desk.path());
        assert!(String::from_utf8_lossy(&output).contains(phrase), "{call}");
    }
}
