use super::*;
use crate::testing::{built, near, near_point};
use crate::{ErrorKind, Model, Spec};
use std::f64::consts::PI;

fn design(form: impl Into<Form>) -> Design {
    Design::new("test", Units::Metres, form)
}

#[test]
fn a_design_builds_what_a_spec_of_its_numbers_does() {
    let points = [[0.0, 0.0], [4.0, 1.0], [5.0, 4.0], [1.0, 5.0]];
    let rings =
        [0.0, 3.0].map(|z| [[5.0, 0.0, z], [0.0, 5.0 + z / 100.0, z], [-5.0, 0.0, z], [0.0, -5.0, z]]);
    let heights = [[1.0, 2.0, 1.5], [1.0, 3.0, 1.0], [2.0, 1.0, 4.0]];
    let anchors = [[0.0, 0.0, 2.0], [5.0, 0.0, 3.5], [5.0, 4.0, 2.0], [0.0, 4.0, 3.5]];
    let corners = [
        ([0.0, 0.0, 0.0], 25.0, 20.0),
        ([4.0, 0.0, 0.5], -10.0, 25.0),
        ([0.0, 3.0, 0.4], 30.0, -5.0),
        ([4.0, 3.0, 1.0], -5.0, 0.0),
    ];
    let listed = corners
        .map(|(point, phi, theta)| format!("{{point: {point:?}, phi: {phi}, theta: {theta}}}"))
        .join(", ");
    let cases = [
        (
            design(Contour::closed(points).corners([1]).published()).tolerance(0.01),
            format!(
                "kind: contour, points: {points:?}, closed: true, corners: [2], rule: published, tolerance: 0.01"
            ),
        ),
        (
            design(Shell::through(rings).floor().nominal_radius(4.9)).elements(Family::Quad4, 1.0),
            format!(
                "kind: shell, rings: {rings:?}, caps: bottom, inspection: {{nominal_radius: 4.9}}, meshing: {{size: 1, elements: quad4}}"
            ),
        ),
        (
            design(Patch::new(corners.map(|(point, phi, theta)| Corner::new(point, phi, theta))))
                .solid_of_thickness(0.01),
            format!("kind: patch, corners: [{listed}], solid: {{thickness: 0.01}}"),
        ),
        (
            design(
                Grid::from_top(heights, [1.0, 2.0]).origin([3.0, 0.0]).hole(Outline::circle([4.0, 1.0], 0.3)),
            )
            .sections(Axis::Y, [3.0])
            .solid_down_to(0.0),
            format!(
                "kind: grid, heights: {heights:?}, step: [1, 2], origin: [3, 0], holes: [{{circle: {{centre: [4, 1], radius: 0.3}}}}], sections: {{y: 3}}, solid: {{base: 0}}"
            ),
        ),
        (
            design(Tent::parabola(2.5, 2.0, 0.1)),
            "kind: revolved, parabola: {radius: 2.5, height: 2, top_radius: 0.1}".into(),
        ),
        (
            design(Membrane::on_anchors(anchors).rail(1).cable(2, 0.05).prestress(1500.0, 1000.0)),
            format!(
                "kind: membrane, anchors: {anchors:?}, edges: [{{sag: 10%}}, fixed, {{sag: 5%}}, {{sag: 10%}}], prestress: {{warp: 1.5 kN/m}}"
            ),
        ),
    ];
    for (design, yaml) in cases {
        assert_eq!(
            design.build().unwrap().report,
            built(&format!("{{{yaml}}}")).shapes()[0].report,
            "{yaml}"
        );
    }
}

#[test]
fn a_cutting_is_a_specs_pattern_block_and_a_failed_one_changes_nothing() {
    let mut model =
        Model::new([design(Grid::from_bottom([[0.0, 3.0]; 2], [4.0, 2.0])).build().unwrap()]).unwrap();
    Cutting::new()
        .roll_width(1.2)
        .parallel(2, 0.0)
        .compensation(0.01, 0.02)
        .allowances(0.02, 0.05)
        .gap(0.01)
        .cut(&mut model)
        .unwrap();
    let refused = Cutting::new().roll_width(0.5).no_seams().cut(&mut model);
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Pattern);
    let block = "roll_width: 1.2, seams: {parallel: 2}, compensation: {warp: 1%, weft: 2%}, seam_allowance: 0.02, edge_allowance: 0.05, gap: 0.01";
    let spec = Spec::parse(
        &format!("{{kind: grid, heights: [[0, 3], [0, 3]], step: [4, 2], pattern: {{{block}}}}}"),
        "test.yaml",
    );
    assert_eq!(model.shapes()[0].report, Model::pattern(&spec.unwrap()).unwrap().shapes()[0].report);
    for panel in model.shapes()[0].panels() {
        near(panel.area(), 5.0, 1e-9);
        near(panel.cut_area(), (4.95 + 0.1) * (0.98 + 0.07), 1e-6);
    }
}

#[test]
fn a_grids_first_row_lies_where_its_constructor_says() {
    let rows = [[1.0, 2.0], [3.0, 4.0]];
    for (grid, z) in [(Grid::from_bottom(rows, [1.0; 2]), 2.0), (Grid::from_top(rows, [1.0; 2]), 4.0)] {
        let shape = design(grid).build().unwrap();
        assert_eq!((shape.height_at(1.0, 0.0), shape.height_at(1.1, 0.0)), (Some(z), None));
    }
}

#[test]
fn prestress_is_per_metre_and_forces_are_newtons_in_any_units() {
    for (units, size) in [(Units::Metres, 4.0), (Units::Millimetres, 4000.0)] {
        let square = [[0.0, 0.0, 0.0], [size, 0.0, 0.0], [size, size, 0.0], [0.0, size, 0.0]];
        let sail =
            Design::new("sail", units, Membrane::on_anchors(square).prestress(800.0, 800.0)).build().unwrap();
        sail.stress_ranges().unwrap().concat().into_iter().for_each(|stress| near(stress, 800.0, 1.0));
        sail.cables().for_each(|cable| near(cable.force(), 800.0 * 5.2, 1.0));
        near_point(
            sail.faces().next().unwrap().warp([size / 3.0; 3]).unwrap().into(),
            [(PI / 4.0).cos(), (PI / 4.0).sin(), 0.0],
            0.02,
        );
    }
}

#[test]
fn bad_numbers_are_errors_of_their_kind_with_no_file() {
    let line = || Contour::open([[0.0, 0.0], [1.0, 1.0]]);
    let cases = [
        (design(Contour::open([[0.0, f64::NAN], [1.0, 1.0]])), ErrorKind::Spec),
        (design(Contour::open(Vec::<[f64; 2]>::new())), ErrorKind::Geometry),
        (design(line().corners([2])), ErrorKind::Spec),
        (design(line()).sections(Axis::X, [0.5]), ErrorKind::Spec),
        (design(Shell::through(Vec::<Vec<[f64; 3]>>::new())), ErrorKind::Geometry),
        (design(Grid::from_bottom([vec![0.0, 1.0], vec![0.0]], [1.0; 2])), ErrorKind::Spec),
        (design(Grid::from_top(Vec::<Vec<f64>>::new(), [1.0; 2])), ErrorKind::Geometry),
        (design(Tent::parabola(1.0, 1.0, 1.0)), ErrorKind::Spec),
        (design(Tent::parabola(1.0, 1.0, 0.0)).tolerance(1e-11), ErrorKind::Limit),
        (design(Tent::profile(line())).max_error(0.1), ErrorKind::Spec),
        (design(Membrane::on_base([0.0; 3], 1.0).rail(0)), ErrorKind::Spec),
    ];
    for (design, kind) in cases {
        let error = design.clone().build().unwrap_err();
        assert_eq!((error.kind(), error.file()), (kind, None), "{design:?}");
    }
}

#[test]
fn a_ring_with_corners_makes_flat_walls_and_creases() {
    let ring = |z: f64| {
        Contour::closed([[2.0, 1.0, z], [-2.0, 1.0, z], [-2.0, -1.0, z], [2.0, -1.0, z]]).corners(0..4)
    };
    let duct = design(Shell::through_contours([0.0, 3.0].map(ring))).build().unwrap();
    near(duct.volume().unwrap(), 24.0, 1e-5);
    let square = Contour::closed([[1.0, 1.0, 3.0], [-1.0, 1.0, 3.0], [-1.0, -1.0, 3.0], [1.0, -1.0, 3.0]])
        .corners(0..4);
    let reducer = design(Shell::through_contours([ring(0.0), square])).build().unwrap();
    assert_eq!([duct.warnings().len(), reducer.warnings().len()], [0, 0]);
    near(reducer.volume().unwrap(), 18.0, 1e-5);
    duct.faces().zip([12.0, 6.0, 12.0, 6.0]).for_each(|(face, area)| near(face.area(), area, 1e-5));
    assert_eq!(duct.edges().filter(|edge| edge.kind() == crate::view::EdgeKind::Crease).count(), 4);
}

#[test]
fn gores_meet_where_asked_with_their_edges_compensated_and_only_pattern_formats_hold_them() {
    let mut model =
        Model::new([design(Grid::from_bottom([[0.0; 2]; 2], [4.0, 3.0])).build().unwrap()]).unwrap();
    Cutting::new().radial_about(4, [1.0, 1.0], 90.0).cut(&mut model).unwrap();
    model.shapes()[0]
        .panels()
        .zip([2.0, 1.0, 3.0, 6.0])
        .for_each(|(panel, area)| near(panel.area(), area, 1e-3));
    Cutting::new().no_seams().edge_compensation(0.01).compensation(0.01, 0.02).cut(&mut model).unwrap();
    let sew = model.shapes()[0].panels().next().unwrap().sew_lines().remove(0);
    near(
        crate::geometry::polygon::sides(&sew).map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1])).sum(),
        14.0 * 0.99,
        1e-4,
    );
    let lacks =
        |registry: crate::Registry| registry.check(&model, &["a.dxf"], &Default::default()).unwrap().len();
    assert_eq!([lacks(crate::Registry::standard()), lacks(crate::Registry::for_patterns())], [1, 0]);
}
