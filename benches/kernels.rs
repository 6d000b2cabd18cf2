//! The kernels, through the public interface: `cargo bench`.

use criterion::{Criterion, Throughput};
use shellform::{ExportOptions, Model, Registry, Spec};

fn spec(yaml: &str) -> Spec {
    Spec::parse(yaml, "bench.yaml").expect("the benchmark's spec is valid")
}

fn grids(criterion: &mut Criterion) {
    const NODES: u32 = 501;
    let folder = tempfile::tempdir().expect("a temporary folder");
    let height = |i: u32, j: u32| {
        format!("{:.3}", 100.0 + 30.0 * (f64::from(i) / 17.0).sin() * (f64::from(j) / 23.0).cos())
    };
    let rows: Vec<String> =
        (0..NODES).map(|j| (0..NODES).map(|i| height(i, j)).collect::<Vec<_>>().join(",")).collect();
    let path = folder.path().join("heights.csv");
    std::fs::write(&path, rows.join("\n")).expect("room for the table");
    let plain = format!("kind: grid\nstep: 1\nheights: '{}'\n", path.display());

    let mut group = criterion.benchmark_group("grid");
    group.throughput(Throughput::Elements(u64::from(NODES * NODES)));
    let extras = [
        ("parse and area", ""),
        ("cut", "outline: {circle: {centre: [250, 250], radius: 240}}"),
        ("thin", "meshing: {max_error: 0.1}"),
    ];
    for (name, extra) in extras {
        let spec = spec(&format!("{plain}{extra}"));
        group.bench_function(name, |bencher| bencher.iter(|| Model::build(&spec)));
    }
    let (model, registry) = (Model::build(&spec(&plain)).expect("the grid builds"), Registry::standard());
    for format in ["stl", "obj"] {
        let exporter = registry.find(format).expect("a standard format");
        group.bench_function(format, |bencher| {
            bencher.iter(|| exporter.write(&model, &ExportOptions::default(), &mut std::io::sink()))
        });
    }
    group.finish();
}

fn solvers(criterion: &mut Criterion) {
    let wave: Vec<[f64; 2]> = (0..10_000).map(f64::from).map(|k| [k, (k / 3.0).sin()]).collect();
    let contour = spec(&format!("{{kind: contour, tolerance: 0.001, points: {wave:?}}}"));
    criterion.bench_function("contour of 10,000 points", |bencher| bencher.iter(|| Model::build(&contour)));
    let sail = spec(
        "{kind: membrane, anchors: [[0, 0, 0], [4, 0, 1.5], [4, 4, 0], [0, 4, 1.5]], pattern: {seams: none}}",
    );
    criterion.bench_function("form-finding", |bencher| bencher.iter(|| Model::build(&sail)));
    criterion.bench_function("form-finding and flattening", |bencher| bencher.iter(|| Model::pattern(&sail)));
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    grids(&mut criterion);
    solvers(&mut criterion);
    criterion.final_summary();
}
