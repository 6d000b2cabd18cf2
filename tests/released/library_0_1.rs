//! A program written against release 0.1, which uses every public item that it had.

use shellform::{
    DxfVersion, Error, ExportOptions, Exporter, Model, Paper, Polyline, Registry, Result, Shape, Spec, Units,
};
use std::cell::Cell;
use std::fmt::{Debug, Display};
use std::io::Write;
use std::path::Path;

const RAMP: &str = "{kind: grid, heights: [[0, 3], [0, 3]], step: 4}";

/// Overrides every method.
struct Tally;

impl Exporter for Tally {
    fn extension(&self) -> &str {
        "tally"
    }

    fn uses_elements(&self) -> bool {
        true
    }

    fn expected_size(&self, _: &Model, _: &ExportOptions) -> Option<u64> {
        Some(1)
    }

    fn check(&self, _: &Model, _: &ExportOptions) -> Result<Vec<String>> {
        Ok(vec!["only a count".into()])
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        Ok(write!(out, "{}", model.shapes().iter().flat_map(Shape::triangles).count())?)
    }
}

/// Has only the methods that it must.
struct Refusal;

impl Exporter for Refusal {
    fn extension(&self) -> &str {
        "no"
    }

    fn write(&self, _: &Model, _: &ExportOptions, _: &mut dyn Write) -> Result<()> {
        Err(Error::new("it cannot", String::from("do not")))
    }
}

#[test]
fn types_keep_their_traits() {
    fn shared<T: Send + Sync + Unpin + 'static>() {}
    fn value<T: Debug + Clone + Send + Sync>() {}
    fn choice<T: Debug + Copy + Eq + Send + Sync>() {}
    fn error<T: std::error::Error + Clone + From<std::io::Error> + Send + Sync>() {}
    fn named<T: Display + Default + std::str::FromStr<Err = Error>>() {}
    let _ = [
        shared::<Model>,
        shared::<Shape>,
        shared::<Registry>,
        value::<Spec>,
        value::<Polyline>,
        value::<ExportOptions>,
    ];
    let _ = [choice::<Units>, choice::<Paper>, choice::<DxfVersion>, error::<Error>, named::<Units>];
    assert_eq!((DxfVersion::default(), Units::default()), (DxfVersion::R2000, Units::Metres));
}

#[test]
fn units() -> Result<()> {
    let all = [Units::Millimetres, Units::Centimetres, Units::Metres, Units::Inches, Units::Feet];
    assert_eq!(all.map(Units::symbol), ["mm", "cm", "m", "in", "ft"]);
    assert_eq!("FT".parse::<Units>()?.factor_to(Units::Inches), 12.0);
    assert_eq!(Units::Inches.to_string(), "in");
    Ok(())
}

#[test]
fn specs() -> Result<()> {
    let kinds: Vec<&'static str> = Spec::kinds().collect();
    for kind in ["contour", "shell", "patch", "net", "grid", "revolved", "membrane", "mesh"] {
        assert!(
            kinds.contains(&kind)
                && Spec::template(kind).is_some_and(|text: &'static str| text.contains(kind))
        );
    }
    assert!(Spec::schema().contains("roll_width"));
    let mut spec = Spec::load(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/0.1/mesh.yaml"))?;
    spec.set("name=renamed")?;
    spec.convert_to(Units::Millimetres);
    let model = Model::build(&spec)?;
    assert_eq!((model.units(), model.shapes()[1].name()), (Units::Millimetres, "renamed"));
    Ok(())
}

#[test]
fn shapes() -> Result<()> {
    let mut model = Model::build(&Spec::parse(RAMP, "ramp.yaml")?)?;
    let shape: &Shape = &model.shapes()[0];
    assert_eq!((shape.name(), shape.kind(), shape.bounds()), ("ramp", "grid", [[0.0; 3], [4.0, 4.0, 3.0]]));
    assert!((shape.tolerance() - 1e-4 * 41f64.sqrt()).abs() < 1e-15);
    assert_eq!(shape.warnings(), &[] as &[String]);
    assert_eq!(
        ["area", "bounds.2.3", "mesh.elements", "none"].map(|key| shape.figure(key)),
        [Some(20.0), Some(3.0), Some(4.0), None]
    );
    assert_eq!(shape.triangles().collect::<Vec<[[f64; 3]; 3]>>().len(), 4);
    let border: &Polyline = shape.polylines().next().unwrap();
    assert_eq!((border.points().len(), border.is_closed(), border.length()), (4, true, 18.0));
    assert!(border.points().any(|point: [f64; 3]| point == [4.0, 4.0, 3.0]) && *border == border.clone());
    model.report_elements()?;
    assert_eq!(model.shapes()[0].figure("facets.elements"), Some(4.0));
    assert!(model.shapes()[0].figure("mesh.elements") > Some(1000.0));
    Ok(())
}

#[test]
fn errors() {
    let error =
        Spec::parse("kind: grid\nstpe: 1", "a.yaml").and_then(|spec| Model::build(&spec)).err().unwrap();
    assert_eq!((error.file(), error.line()), (Some("a.yaml"), Some(2)));
    assert!(error.message().contains("stpe") && error.remedy().contains("step"));
    assert!(error.to_string().contains("a.yaml:2"));
}

#[test]
fn formats() -> Result<()> {
    let (spec, folder) = (Spec::parse(RAMP, "ramp.yaml")?, tempfile::tempdir()?);
    let (model, mut registry, mut options) =
        (Model::build(&spec)?, Registry::standard(), ExportOptions::default());
    (options.ascii, options.splines, options.dxf_version) = (true, false, DxfVersion::R12);
    registry.register(Tally);
    registry.register(Refusal);
    let paths = ["a.tally", "a.stl"].map(|name| folder.path().join(name));
    let tally: &dyn Exporter = registry.for_path(&paths[0])?;
    assert!(tally.uses_elements() && tally.expected_size(&model, &options) == Some(1));
    assert_eq!(registry.check(&model, &paths, &options)?, registry.save(&model, &paths, &options)?);
    assert_eq!(std::fs::read_to_string(&paths[0])?, "4");
    assert!(std::fs::read_to_string(&paths[1])?.starts_with("solid ramp"));
    let bytes = Cell::new(0);
    registry.save_counting(&model, &paths[..1], &options, &|count| bytes.set(bytes.get() + count))?;
    assert_eq!(bytes.get(), 1);
    assert_eq!(registry.find("NO")?.write(&model, &options, &mut Vec::new()).unwrap_err().remedy(), "do not");

    let (cut, patterns) = (Model::pattern(&spec)?, Registry::for_patterns());
    options.cutter = true;
    for paper in [Paper::A4, Paper::A3, Paper::A0, Paper::Letter] {
        options.paper = Some(paper);
        let mut pdf = Vec::new();
        patterns.find("pdf")?.write(&cut, &options, &mut pdf)?;
        assert!(pdf.starts_with(b"%PDF"));
    }
    Ok(())
}
