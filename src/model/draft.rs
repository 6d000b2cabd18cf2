//! A shape while its kind is building it.

use super::fem::Recipe;
use super::report::{self, Record, Unit, Value};
use super::shape::{Cap, Curve, Shape};
use crate::error::{Error, Place, Result};
use crate::fem::{Elements, Setup, Tank};
use crate::geometry::Vec2;
use crate::geometry::bounds::Bounds;
use crate::geometry::contour::Contour;
use crate::geometry::error::GeometryError;
use crate::geometry::mesh::{Facets, MeshFigures};
use crate::geometry::sections::Section;
use crate::geometry::sheet::{self, Sheet};
use crate::geometry::surface::Surface;
use crate::inspection::Inspection;
use crate::limits;
use crate::spec::reader::FileRead;
use crate::units::Units;
use std::sync::{Arc, OnceLock};

#[derive(Default)]
pub struct Draft {
    pub units: Units,
    pub asked_tolerance: Option<(f64, Place)>,
    pub bounds: Bounds,
    pub figures: Record,
    pub warnings: Vec<String>,
    pub curves: Vec<Curve>,
    /// Whether `curves` already trace the surface's borders.
    pub has_borders: bool,
    pub facets: Option<Arc<dyn Facets>>,
    pub surface: Option<Surface>,
    /// For a shell: the z of its bottom and top, and what its elements must respect.
    pub wall_ends: Option<(f64, f64)>,
    pub tank: Option<Tank>,
    pub inspection: Option<Inspection>,
    pub recipe: Option<Recipe>,
    pub elements: Option<Elements>,
    pub setup: Option<Setup>,
    /// Of the vertices of a sheet's facets.
    pub parameters: Vec<Vec2>,
    pub sections: Vec<Section>,
    pub caps: [Option<Cap>; 2],
    pub is_solid: bool,
    pub dimension: usize,
}

impl Draft {
    pub fn new(units: Units, asked_tolerance: Option<(f64, Place)>, warnings: Vec<String>) -> Self {
        Self { units, asked_tolerance, warnings, dimension: 3, ..Self::default() }
    }

    /// Must come before anything that needs the tolerance.
    pub fn set_bounds(&mut self, bounds: Bounds) -> Result<()> {
        self.bounds = bounds;
        if bounds.diagonal() >= limits::SMALLEST_SIZE.max(1e-11 * bounds.reach()) {
            return Ok(());
        }
        Err(Error::new("the shape is too small to tell from rounding", "check its coordinates and `units`"))
    }

    pub fn tolerance(&self) -> f64 {
        self.asked_tolerance.as_ref().map_or(1e-4 * self.bounds.diagonal(), |asked| asked.0)
    }

    /// Runs `work` with the tolerance, and blames that key if it fails.
    pub fn with_tolerance<T>(
        &self,
        work: impl FnOnce(f64) -> std::result::Result<T, GeometryError>,
    ) -> Result<T> {
        work(self.tolerance()).map_err(|error| match (&self.asked_tolerance, error) {
            (Some((_, place)), error @ GeometryError::TooFine(_)) => Error::from(error).at(place),
            (_, error) => error.into(),
        })
    }

    pub fn add_contour(&mut self, contour: Contour) -> Result<()> {
        let polyline = self.with_tolerance(|tolerance| contour.polyline(tolerance))?;
        self.curves.push(Curve { polyline, exact: Some(contour) });
        Ok(())
    }

    /// Takes `sheet` as the surface, and meshes it within the tolerance.
    pub fn set_sheet(&mut self, sheet: Arc<dyn Sheet>) -> Result<()> {
        self.set_sheet_beside(sheet, || ())
    }

    /// The same, with other `work` done meanwhile.
    pub fn set_sheet_beside<T: Send>(
        &mut self,
        sheet: Arc<dyn Sheet>,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T> {
        let (mesh, done) =
            rayon::join(|| self.with_tolerance(|tolerance| sheet::tessellate(&*sheet, tolerance)), work);
        let (mesh, parameters) = mesh?;
        self.facets = Some(Arc::new(mesh));
        self.parameters = parameters;
        self.surface = Some(Surface::Sheet(sheet));
        Ok(done)
    }

    pub fn add_areas(&mut self, area: f64, plan_area: f64) {
        self.figures.add("area", report::area(area));
        self.figures.add("plan_area", report::area(plan_area));
    }

    pub fn finish(
        self,
        name: String,
        kind: &'static str,
        report_units: Units,
        files: &[FileRead],
    ) -> Result<Shape> {
        let tolerance = self.tolerance();
        let axes = self.dimension.min(3);
        let corners = [self.bounds.min, self.bounds.max]
            .iter()
            .flat_map(|corner| corner.iter().take(axes))
            .copied()
            .collect();
        let mut record = Record::default()
            .with("name", name.as_str())
            .with("kind", kind)
            .with("units", report_units.symbol())
            .with("bounds", Value::Rows(axes, corners, Unit::Length(1)))
            .with("tolerance", report::length(tolerance));
        self.figures.0.into_iter().for_each(|(name, value)| record.add(name, value));
        if !files.is_empty() {
            record.add("inputs", report::list(files.iter().map(file_record)));
        }
        record.add("warnings", report::list(self.warnings.iter().map(String::as_str)));
        if let Some(name) = record
            .0
            .iter_mut()
            .find_map(|(name, value)| (!value.convert(self.units, report_units)).then_some(*name))
        {
            return Err(Error::new(
                format!("`{name}` cannot be computed for this shape"),
                "check it for points or sizes far out of scale",
            ));
        }
        Ok(Shape {
            name,
            kind,
            tolerance,
            bounds: self.bounds,
            curves: self.curves,
            facets: self.facets,
            surface: self.surface,
            layout: None,
            sections: self.sections,
            caps: self.caps,
            is_solid: self.is_solid,
            recipe: self.recipe,
            elements: self.elements.map_or_else(OnceLock::new, |elements| Ok(elements).into()),
            setup: self.setup,
            inspection: self.inspection,
            borders: if self.has_borders { Vec::new().into() } else { OnceLock::new() },
            hidden_dimensions: self.dimension.saturating_sub(3),
            warnings: self.warnings,
            report: record,
            report_units,
        })
    }
}

pub fn mesh_record(figures: &MeshFigures) -> Record {
    Record::default()
        .with("vertices", figures.vertices)
        .with("elements", figures.elements)
        .with("area", report::area(figures.area))
        .with("min_angle", report::angle(figures.quality.min_angle()))
        .with("max_aspect", report::number(figures.quality.max_aspect))
        .with("min_scaled_jacobian", report::number(figures.quality.min_scaled_jacobian))
}

fn file_record(file: &FileRead) -> Record {
    let reading = &file.reading;
    let mut record = Record::default().with("file", file.name.as_str()).with("format", reading.format);
    let details = [
        ("encoding", reading.encoding),
        ("separator", reading.separator),
        ("decimal", reading.decimal),
        ("sheet", reading.sheet.as_deref()),
        ("layout", reading.layout.as_deref()),
    ];
    details.into_iter().filter(|detail| detail.1.is_some()).for_each(|(name, value)| record.add(name, value));
    record
        .with("columns", reading.columns)
        .with("rows", reading.rows)
        .with("rows_skipped", reading.rows_skipped)
        .with("missing", reading.missing)
}
