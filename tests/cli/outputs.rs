//! What is written, where, and what a failure leaves behind.

use crate::support::*;

#[test]
fn every_template_builds_without_a_warning() {
    let desk = Desk::new();
    for kind in shellform::Spec::kinds() {
        desk.write("new.yaml", desk.succeed(&["new", kind]));
        assert_eq!(desk.json(&["build", "new.yaml", "--strict", "--out-dir", kind])["kind"], kind);
        assert!(desk.read(&format!("{kind}/new.dxf")).ends_with("EOF\n"));
    }
}

#[test]
fn one_thread_and_two_give_the_same_bytes() {
    let desk = Desk::new();
    for entry in std::fs::read_dir(root().join("fixtures"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
    {
        for threads in ["1", "2"] {
            desk.succeed(&[
                "build",
                entry.to_str().unwrap(),
                "--strict",
                "--threads",
                threads,
                "--out-dir",
                threads,
            ]);
        }
    }
    for name in std::fs::read_dir(desk.path("1")).unwrap().map(|entry| entry.unwrap().file_name()) {
        assert!(
            std::fs::read(desk.path("1").join(&name)).unwrap()
                == std::fs::read(desk.path("2").join(&name)).unwrap(),
            "{name:?}"
        );
    }
}

#[test]
fn a_bad_later_output_leaves_earlier_files_whole() {
    let desk = Desk::with("{kind: contour, points: [[0, 0], [1, 1]]}");
    desk.write("a.dxf", "earlier");
    std::fs::create_dir(desk.path("folder.svg")).unwrap();
    for bad in ["b.xyz", "b.stl", "folder.svg", "a.dxf/b.svg"] {
        desk.refuse(&["build", "spec.yaml", "-o", "a.dxf", "-o", bad], &[bad]);
        assert_eq!(desk.read("a.dxf"), "earlier");
    }
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 3);
}

#[test]
fn an_output_never_replaces_an_input() {
    let desk = Desk::with("{kind: contour, points: p.csv}");
    desk.write("p.csv", "0,0\n1,1\n").refuse(&["build", "spec.yaml", "-o", "./p.csv"], &["is an input"]);
    assert_eq!(desk.read("p.csv"), "0,0\n1,1\n");
}
