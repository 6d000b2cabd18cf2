//! Other people's files, read in place from `../shared/data`. They are not part of the project, so these
//! tests say that they were skipped where that folder is absent.

use crate::support::*;
use std::io::Write;

pub fn shared(name: &str) -> Option<String> {
    let path = root().join("../shared/data").join(name);
    if !path.exists() {
        // Not `eprintln!`, which the test harness would hide.
        writeln!(std::io::stderr(), "skipped: ../shared/data/{name} is absent").unwrap();
    }
    path.exists().then(|| path.display().to_string())
}

#[test]
fn the_volcano_is_the_right_way_up() {
    let Some(path) = shared("grid/volcano.csv") else { return };
    let desk = Desk::with(&format!("{{kind: grid, heights: '{path}', step: 10}}"));
    assert_near(&desk.json(&["build", "spec.yaml", "-o", "a.obj"])["area"], 544_055.218_233, 1e-6);
    let vertices = obj_rows(&desk.read("a.obj"), "v ");
    assert!(vertices.contains(&vec![0.0, 860.0, 100.0]) && vertices.contains(&vec![600.0, 0.0, 94.0]));
}

#[test]
fn a_utm_grid_keeps_its_shape_in_stl() {
    let Some(path) = shared("grid/west_bijou_gully.asc") else { return };
    let desk = Desk::with(&format!("{{kind: grid, heights: '{path}'}}"));
    let gully = desk.json(&["build", "spec.yaml", "-o", "a.stl", "--strict"]);
    assert_near(&gully["area"], 9_239.174_977, 1e-6);
    assert_eq!((&gully["cells"], &gully["missing_nodes"]), (&964.into(), &2739.into()));
    let stl = stl_io::read_stl(&mut std::fs::File::open(desk.path("a.stl")).unwrap()).unwrap();
    assert_eq!(gully["mesh"]["vertices"], stl.vertices.len());
    let north = stl.vertices.iter().map(|vertex| f64::from(vertex[1])).fold(f64::MIN, f64::max);
    assert_near(&gully["bounds"][1][1], north + number(&gully["stl_origin"][1]), 1e-4);
}
