//! Programs written against release 0.2, one for each trade, which use the public items that it added.

use shellform::design::{
    Contour, Corner, Cutting, Design, Fabric, Finish, Grid, Membrane, Outline, Patch, Shell, Tent,
};
use shellform::view::{Analysis, Axis, EdgeKind, Family, Region, Roll, Support};
use shellform::{Error, ErrorKind, ExportOptions, Model, Registry, Result, Shape, Spec, Units};
use std::f64::consts::PI;

const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]];

#[track_caller]
fn near(found: f64, expected: f64, allowed: f64) {
    assert!((found - expected).abs() <= allowed, "{found} is not {expected}");
}

fn design(form: impl Into<shellform::design::Form>) -> Design {
    Design::new("a", Units::Metres, form)
}

fn level() -> Grid {
    Grid::from_bottom([[1.0; 3]; 3], [1.0, 1.0])
}

#[test]
fn a_designers_curves() -> Result<()> {
    let frame = design(Contour::closed(SQUARE).corners(0..4)).tolerance(1e-3).build()?;
    let curve = frame.curves().next().unwrap();
    let t = curve.parameter_at(1.0);
    assert!(
        curve.is_closed() && curve.arcs().len() == 4 && frame.length() == Some(curve.polyline().length())
    );
    near(curve.point(t)[0] + curve.tangent(t)[0] + curve.curvature(t) + curve.length(), 10.0, 1e-6);
    assert_eq!((frame.bounds()[1], frame.tolerance(), frame.units()), ([2.0, 2.0, 0.0], 1e-3, Units::Metres));
    for contour in [Contour::open(SQUARE).smooth(), Contour::open(SQUARE).published()] {
        assert!(design(contour).build()?.area().is_none());
    }
    let refused = design(Contour::open([[0.0, f64::NAN]])).build().map(|_| ());
    assert_eq!(refused.map_err(|error| error.kind()), Err(Error::of_kind(ErrorKind::Spec, "a", "b").kind()));
    Ok(())
}

#[test]
fn a_designers_surfaces() -> Result<()> {
    let corners = [0, 1, 3, 2].map(|k| Corner::new([SQUARE[k][0], SQUARE[k][1], 0.0], 0.0, 0.0));
    let plate = design(Patch::new(corners).published()).sections(Axis::X, [1.0]).build()?;
    let (face, edge, section) =
        (plate.faces().next().unwrap(), plate.edges().next().unwrap(), plate.sections().next().unwrap());
    assert_eq!((face.normal(0.5, 0.5), face.warp([0.0; 3])), (Some([0.0, 0.0, 1.0]), None));
    near(face.area() + face.point(0.5, 0.5).unwrap()[0] + plate.plan_area().unwrap(), 9.0, 1e-9);
    assert!(
        face.mesh().triangles().len() == plate.mesh().unwrap().triangles().len()
            && face.mesh().vertices().len() >= 4
    );
    assert!(edge.kind() == EdgeKind::Border && edge.faces() == (0, None) && edge.polyline().length() > 1.0);
    assert_eq!(
        (section.axis(), section.at(), section.area(), section.polylines().len()),
        (Axis::X, 1.0, None, 1)
    );
    near(section.length(), 2.0, 1e-9);

    let solids = [
        design(level()).solid_down_to(0.0),
        design(level()).solid_up_to(2.0),
        design(level()).solid_of_thickness(1.0),
    ];
    for solid in solids {
        near(solid.build()?.volume().unwrap(), 4.0, 1e-6);
    }
    let site =
        Grid::from_top([[1.0; 5]; 5], [1.0, 1.0]).origin([-1.0, -1.0]).outline(Outline::polygon(SQUARE));
    let site = design(site.hole(Outline::circle([1.0, 1.0], 0.5))).build()?;
    near(site.area().unwrap(), 4.0 - PI / 4.0, 1e-3);
    assert_eq!((site.height_at(0.1, 0.1), site.height_at(1.0, 1.0)), (Some(1.0), None));
    let thinned =
        design(level().outline(Outline::contour(Contour::closed(SQUARE).corners(0..4)))).max_error(0.1);
    assert_eq!(Model::new([thinned.build()?])?.stl_origin(), [0.0; 3]);
    Ok(())
}

#[test]
fn an_engineers_tank() -> Result<()> {
    let ring = |z: f64| {
        (0..12).map(move |k| f64::from(k) * PI / 6.0).map(move |own| [5.0 * own.cos(), 5.0 * own.sin(), z])
    };
    let wall = Shell::through([0.0, 2.0, 4.0].map(ring)).floor().roof().nominal_radius(5.0);
    let tank = design(wall).elements(Family::Quad8, 1.0).build()?;
    let (inspection, elements) = (tank.inspection().unwrap(), tank.elements()?.unwrap());
    near(
        inspection.radius()
            + inspection.tilt()
            + inspection.axis_at(1.0)[0]
            + inspection.deviation([6.0, 0.0, 1.0]),
        6.0,
        1e-5,
    );
    near(inspection.max_deviation().0 - inspection.min_deviation().0, 0.0, 1e-5);
    let check = inspection.checks().find(|check| check.name() == "out_of_roundness").unwrap();
    assert!(check.is_ratio() && check.value() < check.limit() && check.passes() == Some(true));
    assert!(check.source().contains("1993") && check.at()[2] >= 0.0);
    assert!(elements.family() == Family::Quad8 && elements.connectivity().len() == elements.regions().len());
    assert!(
        elements.regions().contains(&Region::Floor) && tank.faces().any(|face| face.region() == Region::Roof)
    );
    assert!(
        elements.bottom_nodes().len() == elements.top_nodes().len()
            && elements.boundary_nodes().len() < elements.nodes().len()
    );
    assert!(
        design(Shell::through_contours([0.0, 2.0].map(|z| Contour::closed(ring(z)))).published())
            .build()?
            .is_surface()
    );

    let spec = "{kind: revolved, profile: [[2, 0], [2, 3]], fem: {thickness: 5 mm, supports: {bottom: clamped}, liquid: {level: 3}}}";
    let mut model = Model::build(&Spec::parse(spec, "a.yaml")?)?;
    let deck = model.shapes()[0].deck().unwrap();
    assert_eq!(
        (deck.analysis(), deck.young(), deck.poisson(), deck.density()),
        (Analysis::Static, 210e9, 0.3, 7850.0)
    );
    assert_eq!(
        (deck.pressure(), deck.supports()[0].0, deck.ground_nodes().len()),
        (0.0, Support::Clamped, 0)
    );
    assert!(deck.thicknesses().all(|own| own == 0.005) && deck.liquid_pressures().all(|own| own < 29_430.0));
    assert!(model.solve("no such solver", |_: &str| true).is_err());
    Ok(())
}

fn cut(shape: Shape, cutting: Cutting) -> Result<Model> {
    let mut model = Model::new([shape])?;
    cutting.cut(&mut model).map(|()| model)
}

#[test]
fn a_makers_sail() -> Result<()> {
    let fabric =
        Fabric::woven(800e3, 600e3, 30e3).poisson(0.3).weight(0.9).strength(80e3, 70e3).set(0.0, 0.001);
    let sail = Membrane::on_tapes([6.119, 5.054, 6.083, 5.01], [([0, 2], 7.981)], [2.4, 3.6, 2.4, 3.4]);
    let sail = sail
        .names(["A", "B", "C", "D"])
        .setbacks([0.3])
        .sag(0.08)
        .cable(1, 0.1)
        .prestress(1e3, 1e3)
        .warp_direction(0.0);
    let sail = design(sail.fabric(fabric).cable_stiffness(5e6)).load_case("snow", 300.0, 0.0).build()?;
    let cutting = Cutting::default()
        .roll_width(1.8)
        .selvedge(0.02)
        .table_length(6.5)
        .parallel(4, 0.0)
        .auto_compensation();
    let cutting = cutting
        .lap(0.04, 0.0)
        .finish(Finish::Pocket, 0.09)
        .corner_patches([0.4])
        .corner_cutbacks([0.08; 4])
        .gap(0.01);
    let model = cut(sail, cutting)?;
    let (sail, Roll { width, length, efficiency, selvedge, table_length, .. }) =
        (&model.shapes()[0], model.roll().unwrap());
    let (post, cable) = (sail.reactions().next().unwrap(), sail.cables().next().unwrap());
    assert_eq!((post.name(), post.point(), cable.anchors()), ("A".into(), [0.0, 0.0, 2.4], [0, 1]));
    near(post.corner().unwrap()[1] / post.corner().unwrap()[0], post.force()[1] / post.force()[0], 5e-3);
    assert!(cable.length() > 5.6 && cable.force() > 8e3 && sail.stress_ranges().unwrap()[0][0] > 990.0);
    let drawn: f64 = sail.panels().chain(sail.patches()).map(|panel| panel.cut_area()).sum();
    near(drawn, width * length * efficiency, 1e-9);
    assert_eq!(
        (selvedge, table_length, sail.patches().len(), Finish::Keder.name()),
        (0.02, Some(6.5), 4, "keder")
    );

    let (snow, sewn) = (sail.load_cases().next().unwrap(), sail.sewn().unwrap());
    assert!(snow.name() == "snow" && snow.deflections().all(|own| own[2].abs() <= snow.max_deflection()));
    assert!(
        snow.stress_ranges()[0][1] > 1e3
            && snow.stress_factor() > Some(1.0)
            && snow.wrinkled() + snow.ponding() < 1.0
    );
    assert_eq!((snow.cable_forces().len(), snow.reactions().len()), (4, 4));
    assert!(sewn.stress_percentiles()[0][1] > 800.0 && sewn.wrinkled() < 0.1 && sewn.shape_error() < 0.1);
    let mut papers = Vec::new();
    Registry::for_patterns().find("workshop.pdf")?.write(&model, &ExportOptions::default(), &mut papers)?;
    assert!(papers.starts_with(b"%PDF") && Spec::starters().all(|name| Spec::template(name).is_some()));
    Ok(())
}

#[test]
fn a_makers_tents() -> Result<()> {
    let cone = design(Tent::profile(Contour::open([[0.0, 4.0], [3.0, 0.0]]))).build()?;
    let cutting =
        Cutting::new().radial(4).radial_grain().allowances(0.02, 0.05).notch_spacing(1.0).max_strain(0.01);
    let model = cut(cone, cutting.hold_edges(true).hold_seams(true))?;
    let (gore, seam) =
        (model.shapes()[0].panels().next().unwrap(), model.shapes()[0].seams().next().unwrap());
    near(gore.area(), 3.75 * PI, 1e-2);
    near(
        seam.flat_lengths()[0] + seam.polyline().length() + gore.max_strain() + gore.rms_strain(),
        10.0,
        1e-4,
    );
    assert_eq!(
        (gore.cut_lines().len(), gore.sew_lines().len(), gore.notches().len(), seam.panels()),
        (1, 1, 8, [0, 3])
    );
    assert!(gore.flat_vertices().len() == gore.mesh().vertices().len() && gore.grain()[2].abs() > 0.7);
    let name = gore.labels().next().unwrap();
    assert!(name.text() == gore.name() && name.direction() == [1.0, 0.0]);
    assert!((name.centre()[1] - gore.grain_line()[0][1]).abs() < 2.0 * name.height());

    let cuttings = [
        (
            Cutting::new()
                .no_seams()
                .compensation(0.01, 0.02)
                .edge_compensation(0.0)
                .grain(0.0)
                .max_strain(0.1),
            1,
        ),
        (Cutting::new().creases().crease_angle(30.0).and().between([[[1.0, 0.0], [1.0, 2.0]]]), 2),
        (Cutting::new().between_points([[[1.0, 0.0, 0.0], [1.0, 2.0, 1.0]]]).and().level([0.4]), 4),
        (
            Cutting::new().along([vec![[0.0, 1.0, 0.5], [2.0, 1.0, 0.5]]]).finishes([(Finish::Hem, 0.05); 4]),
            2,
        ),
        (Cutting::new().radial_about(3, [1.0, 1.0], 10.0).finish(Finish::Raw, 0.0), 3),
    ];
    let ramp = || design(Grid::from_bottom([[0.0; 2], [1.0; 2]], [2.0, 2.0])).build();
    for (cutting, count) in cuttings {
        assert_eq!(cut(ramp()?, cutting)?.shapes()[0].panels().len(), count);
    }
    assert_eq!(
        cut(ramp()?, Cutting::new().groups()).map(|_| ()).map_err(|error| error.kind()),
        Err(ErrorKind::Pattern)
    );

    let posts = SQUARE.map(|[x, y]| [2.0 * x, 2.0 * y, 2.0]);
    let vault = Membrane::on_anchors(posts).rail(0).edge_arch(1, 1.0).rail(2).edge_arch(3, 1.0).arch(
        [2.0, 0.0, 2.0],
        [2.0, 4.0, 2.0],
        1.0,
    );
    let (wave, peak) = (
        Membrane::on_anchors(posts).inner_cable([0, 2], 5e3),
        Membrane::on_base([0.0; 3], 3.0).ring([0.0, 0.0, 0.6], 0.5),
    );
    for (membrane, supports) in [(vault, 5), (wave, 4), (peak, 2)] {
        assert_eq!(design(membrane).build()?.reactions().len(), supports);
    }
    near(design(Tent::parabola(2.5, 2.5, 0.0)).build()?.area().unwrap(), 24.762866, 1e-6);
    Ok(())
}
