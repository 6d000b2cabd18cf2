//! A spec built into shapes, each with its report.

mod contour;
pub(crate) mod cutting;
mod derived;
mod draft;
mod fem;
mod grid;
mod inspection;
mod membrane;
mod mesh;
mod meshing;
mod net;
mod patch;
pub(crate) mod report;
mod revolved;
mod shape;
mod shell;

pub(crate) use shape::Cap;
pub use shape::Shape;

use crate::error::Result;
use crate::geometry::Vec3;
use crate::geometry::bounds::Bounds;
use crate::spec::Spec;
use crate::spec::shape::{Geometry, ShapeSpec};
use crate::units::Units;
use draft::Draft;
use std::path::PathBuf;

/// The shapes of a spec, built and measured.
///
/// ```
/// use shellform::{Model, Spec};
///
/// let spec = Spec::parse("{kind: grid, heights: [[0, 3], [0, 3]], step: 4}", "ramp.yaml")?;
/// let model = Model::build(&spec)?;
/// assert_eq!(model.shapes()[0].figure("area"), Some(20.0));
/// assert_eq!(model.shapes()[0].triangles().count(), 4);
/// # Ok::<(), shellform::Error>(())
/// ```
pub struct Model {
    shapes: Vec<Shape>,
    units: Units,
    /// The spec and its data files, which no output may replace.
    pub(crate) inputs: Vec<PathBuf>,
    /// What to subtract from every point for 32-bit floats to hold the shapes.
    pub(crate) float_origin: Vec3,
    /// What the cutting patterns lie on, if they were asked for.
    pub(crate) roll: Option<cutting::Roll>,
}

impl Model {
    /// Checks the spec, reads its data files and builds every shape. The work is spread over rayon's
    /// thread pool, and the result does not depend on its size.
    pub fn build(spec: &Spec) -> Result<Self> {
        Self::from_shapes(spec, spec.shapes()?)
    }

    /// As [`Model::build`], and cuts every surface into panels, nested on one roll.
    /// [`Registry::for_patterns`](crate::Registry::for_patterns) writes them.
    ///
    /// ```
    /// use shellform::{Model, Spec};
    ///
    /// let cone = Spec::parse("{kind: revolved, profile: [[0, 4], [3, 0]], pattern: {seams: {radial: 1}}}", "cone.yaml")?;
    /// let seam = Model::pattern(&cone)?.shapes()[0].figure("pattern.seams.1.flat_lengths.1");
    /// assert!((seam.unwrap() - 5.0).abs() < 1e-6);
    /// # Ok::<(), shellform::Error>(())
    /// ```
    pub fn pattern(spec: &Spec) -> Result<Self> {
        let specs = spec.shapes()?;
        let settings: Vec<_> = specs.iter().map(|shape| shape.pattern.clone()).collect();
        let mut model = Self::from_shapes(spec, specs)?;
        model.roll = Some(cutting::cut(&mut model.shapes, &settings)?);
        Ok(model)
    }

    fn from_shapes(spec: &Spec, specs: Vec<ShapeSpec>) -> Result<Self> {
        let units = specs[0].units;
        let files = specs.iter().flat_map(|shape| &shape.files).map(|file| file.path.clone());
        let inputs = files.chain([spec.path().to_owned()]).collect();
        let stem = spec.path().file_stem().map_or("shape".into(), |stem| stem.to_string_lossy());
        let mut unnamed = 0;
        let build = |shape: ShapeSpec| {
            unnamed += usize::from(shape.name.is_none());
            let name = shape
                .name
                .clone()
                .unwrap_or_else(|| if unnamed > 1 { format!("{stem}-{unnamed}") } else { stem.to_string() });
            let place = shape.place.clone();
            build_shape(shape, name, spec.asked_units()).map_err(|error| error.at(&place))
        };
        let mut shapes = specs.into_iter().map(build).collect::<Result<Vec<_>>>()?;
        let float_origin = float_origin(&shapes);
        for shape in shapes.iter_mut().filter(|shape| shape.facets.is_some() && float_origin != Vec3::zeros())
        {
            shape.add_figure("stl_origin", report::point(float_origin), units);
        }
        Ok(Self { shapes, units, inputs, float_origin, roll: None })
    }

    /// Makes each surface's `mesh` figures those of its finite elements, as when `.inp`, `.msh` or `.vtu`
    /// is written. Where STL and OBJ have other triangles, their figures move to `facets`.
    pub fn report_elements(&mut self) -> Result<()> {
        for shape in self.shapes.iter_mut().filter(|shape| shape.elements.get().is_none()) {
            let Some(figures) = shape.elements()?.map(|elements| draft::mesh_record(&elements.figures()))
            else {
                continue;
            };
            if let Some(entry) = shape.report.0.iter_mut().find(|entry| entry.0 == "mesh") {
                entry.0 = "facets";
            }
            shape.add_figure("mesh", figures.into(), self.units);
        }
        Ok(())
    }

    /// The shapes, in the order of the spec.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The units of all geometry, and so of the files written from it.
    pub fn units(&self) -> Units {
        self.units
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.shapes.iter().fold(Bounds::EMPTY, |all, shape| all.union(shape.bounds))
    }
}

fn build_shape(spec: ShapeSpec, name: String, asked_units: Option<Units>) -> Result<Shape> {
    let mut draft = Draft::new(spec.units, spec.tolerance, spec.warnings);
    match spec.geometry {
        Geometry::Contour(contour) => contour::build(&contour, &mut draft),
        Geometry::Shell(shell) => shell::build(&shell, &mut draft),
        Geometry::Patch(patch) => patch::build(&patch, &mut draft),
        Geometry::Net(wireframe) => net::build(wireframe, &mut draft),
        Geometry::Grid(grid) => grid::build(grid, &mut draft),
        Geometry::Revolved(revolved) => revolved::build(&revolved, &mut draft),
        Geometry::Membrane(membrane) => {
            membrane::build(&membrane, spec.meshing.as_ref().map(|asked| &asked.0), &mut draft)
        }
        Geometry::Mesh(mesh) => mesh::build(mesh, &mut draft),
    }?;
    derived::add_sections(&spec.sections, &mut draft)?;
    meshing::apply(spec.meshing, spec.solid.as_ref(), spec.fem.as_ref(), &mut draft)?;
    draft.finish(name, spec.kind, asked_units.unwrap_or(spec.written_units), &spec.files)
}

/// The most that rounding to 32 bits moves a coordinate as large as `reach`.
pub(crate) fn float_loss(reach: f64) -> f64 {
    reach * f64::from(f32::EPSILON) / 2.0
}

/// Zero, unless 32-bit floats would take up much of some surface's tolerance; then a round point nearby.
fn float_origin(shapes: &[Shape]) -> Vec3 {
    let surfaces = || shapes.iter().filter(|shape| shape.facets.is_some());
    if surfaces().all(|shape| float_loss(shape.bounds.reach()) <= shape.tolerance / 8.0) {
        return Vec3::zeros();
    }
    let bounds = surfaces().fold(Bounds::EMPTY, |all, shape| all.union(shape.bounds));
    let round = 10f64.powf(bounds.diagonal().log10().ceil());
    bounds.centre().map(|value| if value.abs() < 4.0 * round { 0.0 } else { (value / round).round() * round })
}
