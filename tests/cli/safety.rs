//! Limits, damaged input, failed writes and hostile names.

use crate::support::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use shellform::{ExportOptions, Model, Registry, Spec};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[test]
#[cfg(target_os = "linux")]
fn each_limit_refuses_within_a_gibibyte() {
    let tent = "kind: revolved\nparabola: {radius: 2.5, height: 2.5}\n";
    let grid = "kind: grid\nstep: 1\nheights: [[0, 0], [0, 1]]\n";
    let laughs: String =
        (1..12).map(|k| format!("a{k}: &a{k} [{}]\n", vec![format!("*a{}", k - 1); 9].join(","))).collect();
    let specs = [
        format!("a0: &a0 [1]\n{laughs}"),
        format!("points: {}", "[".repeat(100)),
        "---\nkind: contour\n".repeat(10_001),
        "#".repeat(33 << 20),
        format!("{tent}tolerance: 1e-9"),
        format!("{tent}step: 1e-6"),
        format!("{tent}meshing: {{size: 1e-5}}"),
        format!("{tent}sections: {{z: {{every: 1e-9}}}}"),
        format!("{tent}pattern: {{seams: {{radial: 1000000}}}}"),
        format!("{grid}tolerance: 1e-12\noutline: {{circle: {{centre: [0.5, 0.5], radius: 0.5}}}}"),
        "kind: contour\nunits: mm\npoints: [[0, 0], [1e6, 1e6], [2e6, 0]]\ntolerance: 1e-11".into(),
        "kind: grid\nheights: huge.asc".into(),
        "kind: mesh\nfile: huge.stl".into(),
        "kind: grid\nheights: sparse.csv".into(),
        "kind: grid\nheights: huge.bil".into(),
        "kind: grid\nheights: huge.grd".into(),
        "kind: grid\nheights: huge.tif".into(),
        "kind: mesh\nfile: huge.ply".into(),
        "kind: contour\npoints: array.dxf".into(),
        "kind: contour\npoints: endless.dxf".into(),
    ];
    let desk = Desk::new();
    desk.write("huge.asc", "ncols 10\nnrows 1000000000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n");
    desk.write("huge.bil", [0; 8]).write("huge.hdr", "NROWS 100000\nNCOLS 100000\n");
    desk.write("huge.grd", [&b"DSBB\xff\x7f\xff\x7f"[..], &[0; 48]].concat());
    desk.write("huge.tif", b"II*\0\x08\0\0\0\x02\0\0\x01\x03\0\x01\0\0\0\xff\xff\0\0\x01\x01\x03\0\x01\0\0\0\xff\xff\0\0\0\0\0\0");
    desk.write(
        "huge.ply",
        "ply\nformat ascii 1.0\nelement vertex 4000000000\nproperty float x\nend_header\n",
    );
    let blocks = |insert: &str| {
        format!(
            "0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\nB\n{insert}0\nENDSEC\n0\nSECTION\n2\nENTITIES\n0\nINSERT\n2\nB\n70\n1000\n0\nENDSEC\n"
        )
    };
    desk.write("array.dxf", blocks("0\nINSERT\n2\nB\n70\n30000\n71\n30000\n"))
        .write("endless.dxf", blocks("0\nINSERT\n2\nB\n"));
    for (name, start, size) in [
        ("huge.stl", [vec![0; 80], 20_000_000u32.to_le_bytes().into()].concat(), 1_000_000_084),
        ("sparse.csv", Vec::new(), 5 << 30),
    ] {
        std::fs::File::options()
            .write(true)
            .open(desk.write(name, start).path(name))
            .unwrap()
            .set_len(size)
            .unwrap();
    }
    for spec in specs {
        let mut capped = Command::new("sh");
        capped.args([
            "-c",
            "ulimit -v 1048576; exec \"$0\" report --threads 2 \"$1\"",
            env!("CARGO_BIN_EXE_shellform"),
        ]);
        let output = capped.arg(desk.write("spec.yaml", &spec).path("spec.yaml")).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains("the limit is"),
            "{spec:.200}: {message}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_or_a_kill_leaves_earlier_files_whole() {
    let desk = Desk::new();
    let tent = fixture("round_tent.yaml");
    desk.write("a.dxf", "earlier");
    std::os::unix::fs::symlink("/dev/full", desk.path("full.stl")).unwrap();
    desk.refuse(&["build", &tent, "-o", "a.dxf", "-o", "full.stl"], &["full.stl", "space"]);
    // The system kills a process that writes past this size, midway through the second file.
    let mut killed = Command::new("sh");
    killed.args([
        "-c",
        "ulimit -c 0; ulimit -f 200; exec \"$0\" build \"$1\" -o a.dxf -o b.stl",
        env!("CARGO_BIN_EXE_shellform"),
        &tent,
    ]);
    assert!(!killed.current_dir(desk.path("")).output().unwrap().status.success());
    assert!(desk.read("a.dxf") == "earlier" && !desk.path("b.stl").exists());
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Desk::new().command(&["schema"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn names_stay_text() {
    let desk =
        Desk::with(r#"{kind: grid, step: 1, heights: [[0, 0], [0, 1]], name: "=*../<b>Шатёр</b>\nEOF\\"}"#);
    let files = ["a.dxf", "a.obj", "a.inp", "a.svg", "a.csv", "a.step", "a.html"];
    desk.succeed(&[&["build", "spec.yaml"], &files.map(|file| ["-o", file]).concat()[..]].concat());
    for (name, text) in files.map(|name| (name, desk.read(name))) {
        assert!(
            text.lines().filter(|line| line.starts_with("EOF")).count() == usize::from(name == "a.dxf"),
            "{name}"
        );
        assert!(
            !text.lines().any(|line| line.starts_with(['=', '<']) && !matches!(name, "a.svg" | "a.html")),
            "{name}"
        );
    }
    assert!(
        ["a.svg", "a.html"]
            .iter()
            .all(|name| desk.read(name).contains("&lt;b&gt;Шатёр") && !desk.read(name).contains("<b>"))
    );
    assert!(desk.read("a.dxf").is_ascii() && desk.read("a.csv").contains("'=*../"));
    desk.succeed(&["build", "spec.yaml"]);
    assert!(desk.path("out/spec.dxf").exists());
}

/// A valid file for each parser of ours.
fn samples() -> Vec<(&'static str, String)> {
    let mut samples: Vec<(&str, String)> = [
        ("a.csv", "Survey\nx;y;z\n0;0;1,5\n2;1;\"1,25\"\n3;4;0\n-1;3;2\n"),
        ("a.csv", ",0,2,4,6\n4,1,2,,3\n2,1.5,2,2.5,3\n0,1,NA,0,1\n"),
        ("a.asc", "ncols 3\nnrows 3\nxllcorner 10\nyllcorner 20\ncellsize 2\nNODATA_value -9\n1 2 3\n4 5 6\n7 8 -9\n"),
        ("a.grd", "DSAA\n3 2\n0 4\n0 2\n1 6\n1 2 3\n4 5 1.70141e38\n"),
        ("a.xyz", "0 0 1\n1 0 2\n0 1 3\n1 1 4\n2 1 4\n2 0 1\n"),
        ("a.dat", "FOIL\n4. 4.\n\n0 0\n.1 .04\n.5 .05\n1 0\n\n0 0\n.1 -.02\n.5 -.02\n1 0\n"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nv 1 1 1\nv 0 1 0\nv 2 0 1\nf 1/1 2/1 3/1 4/1\nf 2 -1 3\n"),
        ("a.stl", "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n"),
    ]
    .map(|(name, text)| (name, text.into()))
    .into();
    let bare = |kind| {
        Spec::template(kind)
            .unwrap()
            .lines()
            .filter_map(|line| line.split('#').next())
            .map(str::trim_end)
            .collect::<Vec<_>>()
            .join("\n")
    };
    samples.extend(Spec::kinds().chain(["sail"]).map(|kind| ("a.yaml", bare(kind))));
    samples.push(("a.yaml", bare("grid") + "\noutline: {contour: [[1, 1], [3, 0.5], [3.5, 3], [1, 3]]}\nsolid: {base: 0}\nsections: {z: 2.6}"));
    samples
}

/// The file to read, and the one to damage: itself, or one beside it.
fn sample_files() -> Vec<[PathBuf; 2]> {
    let folders =
        ["samples", "input"].map(|name| std::fs::read_dir(root().join("tests/cases").join(name)).unwrap());
    let mut paths: Vec<PathBuf> = folders.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let pair = |path: PathBuf| match path.extension()?.to_str()? {
        "hdr" | "prj" => Some([
            ["bil", "asc"].map(|own| path.with_extension(own)).into_iter().find(|own| own.exists())?,
            path,
        ]),
        // The large drawings are mostly tables that nothing reads.
        "yaml" | "dxf" if path.parent()?.ends_with("input") => None,
        _ => Some([path.clone(), path]),
    };
    paths.into_iter().filter_map(pair).collect()
}

/// Whatever it comes to, it comes to that without a panic, and any figures are finite.
fn assert_sound(path: &Path) {
    let Ok(model) = Spec::load(path).and_then(|spec| Model::build(&spec)) else { return };
    let small = model.shapes().iter().all(|shape| shape.figure("mesh.elements").unwrap_or(0.0) < 3000.0);
    for format in ["json", "dxf", "obj"].into_iter().take(if small { 3 } else { 1 }) {
        let mut bytes = Vec::new();
        Registry::standard()
            .find(format)
            .unwrap()
            .write(&model, &ExportOptions::default(), &mut bytes)
            .unwrap();
        let written = String::from_utf8(bytes).unwrap();
        assert!(!written.split(|c: char| !c.is_alphabetic()).any(|word| word == "NaN" || word == "inf"));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn damaged_bytes_give_an_error_or_finite_output(
        [read, damaged] in prop::sample::select(sample_files()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), b'0'..=b'9', Just(0), Just(255)]), 1..4),
        cut in prop::option::weighted(0.1, any::<prop::sample::Index>()),
    ) {
        let (desk, mut bytes) = (Desk::new(), std::fs::read(&damaged).unwrap());
        edits.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
        for own in ["hdr", "prj"].map(|own| read.with_extension(own)).iter().chain([&read]).filter(|own| own.exists()) {
            desk.write(&name(own), std::fs::read(own).unwrap());
        }
        assert_sound(&desk.write(&name(&damaged), bytes).path(&name(&read)));
    }
}

const SPLICES: [&str; 18] = [
    "", "0", "1", "-", "9", ".", ",", ";", " ", "\n", "e9", "e-9", "e300", "nan", "[", "\"", "\u{a0}",
    "\u{fffd}",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(5), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn damaged_input_gives_an_error_or_finite_output(
        (name, mut text) in prop::sample::select(samples()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, prop::sample::select(&SPLICES[..])), 1..4),
    ) {
        for (place, length, splice) in edits {
            // Most edits go beside a digit, where they leave a file that still parses.
            let digits: Vec<usize> = text.match_indices(|c: char| c.is_ascii_digit() || (length == 2 && c.is_ascii())).map(|found| found.0).collect();
            let at = *place.get(&digits);
            text.replace_range(at + usize::from(length == 0)..at + 1, splice);
        }
        assert_sound(&Desk::new().write(name, &text).path(name));
    }
}
