//! The kernels, through the public interface: `cargo bench`.

use divan::Bencher;
use shellform::{ExportOptions, Model, Registry, Result, Spec};
use tempfile::TempDir;

const NODES: u32 = 501;
const SAIL: &str =
    "{kind: membrane, anchors: [[0, 0, 0], [4, 0, 1.5], [4, 4, 0], [0, 4, 1.5]], pattern: {seams: none}}";

fn spec(yaml: &str) -> Spec {
    Spec::parse(yaml, "bench.yaml").expect("the benchmark's spec is valid")
}

/// With the folder that holds its table.
fn grid(more: &str) -> (Spec, TempDir) {
    let height = |i: u32, j: u32| {
        format!("{:.3}", 100.0 + 30.0 * (f64::from(i) / 17.0).sin() * (f64::from(j) / 23.0).cos())
    };
    let rows: Vec<String> =
        (0..NODES).map(|j| (0..NODES).map(|i| height(i, j)).collect::<Vec<_>>().join(",")).collect();
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("heights.csv");
    std::fs::write(&path, rows.join("\n")).expect("room for the table");
    (spec(&format!("kind: grid\nstep: 1\nheights: '{}'\n{more}", path.display())), folder)
}

fn time(bencher: Bencher, spec: &Spec, make: fn(&Spec) -> Result<Model>) {
    bencher.bench(|| make(spec).expect("the benchmark's spec builds"));
}

#[divan::bench(args = ["", "outline: {circle: {centre: [250, 250], radius: 240}}", "meshing: {max_error: 0.1}"])]
fn read_a_grid(bencher: Bencher, more: &str) {
    let (spec, _folder) = grid(more);
    time(bencher.counter(NODES * NODES), &spec, Model::build);
}

#[divan::bench(args = ["stl", "obj"])]
fn write_a_grid(bencher: Bencher, format: &str) {
    let ((spec, _folder), registry) = (grid(""), Registry::standard());
    let (model, exporter) =
        (Model::build(&spec).expect("the grid builds"), registry.find(format).expect("a standard format"));
    bencher
        .counter(NODES * NODES)
        .bench_local(|| exporter.write(&model, &ExportOptions::default(), &mut std::io::sink()));
}

#[divan::bench]
fn contour_of_10_000_points(bencher: Bencher) {
    let wave: Vec<[f64; 2]> = (0..10_000).map(f64::from).map(|k| [k, (k / 3.0).sin()]).collect();
    time(bencher, &spec(&format!("{{kind: contour, tolerance: 0.001, points: {wave:?}}}")), Model::build);
}

#[divan::bench]
fn form_finding(bencher: Bencher) {
    time(bencher, &spec(SAIL), Model::build);
}

#[divan::bench]
fn form_finding_and_flattening(bencher: Bencher) {
    time(bencher, &spec(SAIL), Model::pattern);
}

fn main() {
    divan::Divan::default().sample_count(10).config_with_args().main();
}
