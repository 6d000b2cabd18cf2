//! A built shape: what exporters see, whatever its kind.

use super::fem::Recipe;
use super::report::{self, Record, Value};
use crate::error::Result;
use crate::fem::{Elements, Setup};
use crate::geometry::Vec3;
use crate::geometry::bounds::Bounds;
use crate::geometry::contour::Contour;
use crate::geometry::mesh::Facets;
use crate::geometry::polyline::Polyline;
use crate::geometry::sections::Section;
use crate::geometry::surface::Surface;
use crate::inspection::Inspection;
use crate::pattern::Layout;
use crate::units::Units;
use std::sync::{Arc, OnceLock};

/// One shape of a model. Its geometry is in the model's units.
pub struct Shape {
    pub(crate) name: String,
    pub(crate) kind: &'static str,
    pub(crate) tolerance: f64,
    pub(crate) bounds: Bounds,
    pub(crate) curves: Vec<Curve>,
    pub(crate) facets: Option<Arc<dyn Facets>>,
    pub(crate) surface: Option<Surface>,
    /// Its panels, if patterns were asked for.
    pub(crate) layout: Option<Layout>,
    pub(super) recipe: Option<Recipe>,
    pub(super) elements: OnceLock<Result<Elements>>,
    pub(crate) setup: Option<Setup>,
    /// For a shell that is near to a cylinder.
    pub(crate) inspection: Option<Inspection>,
    pub(crate) sections: Vec<Section>,
    /// At the bottom and the top of a shell.
    pub(crate) caps: [Option<Cap>; 2],
    /// Whether the facets are those of a `solid`.
    pub(crate) is_solid: bool,
    /// Worked out when first asked for, since most formats do without.
    pub(super) borders: OnceLock<Vec<Curve>>,
    /// Coordinates beyond the third, which only the report can hold.
    pub(crate) hidden_dimensions: usize,
    pub(crate) warnings: Vec<String>,
    /// Everything that the report says of the shape, in `report_units`.
    pub(crate) report: Record,
    pub(crate) report_units: Units,
}

/// Its centre, and its upward normal if it is flat.
pub(crate) type Cap = (Vec3, Option<Vec3>);

pub(crate) struct Curve {
    pub polyline: Polyline,
    /// The true curve, where it is a contour.
    pub exact: Option<Contour>,
}

impl From<Polyline> for Curve {
    fn from(polyline: Polyline) -> Self {
        Self { polyline, exact: None }
    }
}

impl Shape {
    /// The name of its layer or object, as the user wrote it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The `kind` in its spec.
    pub fn kind(&self) -> &str {
        self.kind
    }

    /// The largest distance from its polylines and triangles to the true geometry.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The least and the greatest x, y and z.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        [self.bounds.min.into(), self.bounds.max.into()]
    }

    /// What the user should know before relying on the result.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A number from the shape's report, by its key: `area`, `mesh.elements`, `bounds.2.3`.
    /// Positions in lists count from 1.
    pub fn figure(&self, key: &str) -> Option<f64> {
        let path: Vec<&str> = key.split('.').collect();
        figure_in(self.report.get(path[0])?, &path[1..])
    }

    /// Its contours, rings, borders and sections.
    pub fn polylines(&self) -> impl Iterator<Item = &Polyline> {
        self.all_curves().map(|curve| &curve.polyline).chain(self.section_lines())
    }

    /// The triangles of its surface, anticlockwise as seen from above or outside; none for a contour.
    /// They are made as they are asked for, so a large grid takes little memory.
    pub fn triangles(&self) -> impl Iterator<Item = [[f64; 3]; 3]> {
        let parts = self
            .facets
            .iter()
            .flat_map(|facets| (0..facets.part_count()).map(|index| facets.part(index).mesh));
        parts.flat_map(|mesh| (0..mesh.triangles.len()).map(move |index| mesh.corners(index).map(Into::into)))
    }

    /// Adds a figure that is in `units` to the report, ahead of the warnings.
    pub(super) fn add_figure(&mut self, name: &'static str, mut value: Value, units: Units) {
        value.convert(units, self.report_units);
        self.report.0.insert(self.report.0.len() - 1, (name, value));
    }

    pub(super) fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
        self.report.add("warnings", report::list(self.warnings.iter().map(String::as_str)));
    }

    /// Its finite elements, meshed now if the spec did not ask for them; `None` for a contour.
    pub(crate) fn elements(&self) -> Result<Option<&Elements>> {
        self.recipe
            .as_ref()
            .map(|recipe| self.elements.get_or_init(|| recipe.mesh()).as_ref().map_err(Clone::clone))
            .transpose()
    }

    /// Whether it goes all the way round the z axis.
    pub(crate) fn is_tube(&self) -> bool {
        matches!(&self.surface, Some(Surface::Sheet(sheet)) if sheet.wraps())
    }

    pub(crate) fn section_lines(&self) -> impl Iterator<Item = &Polyline> {
        self.sections.iter().flat_map(|section| &section.lines)
    }

    /// Its curves other than sections.
    pub(crate) fn all_curves(&self) -> impl Iterator<Item = &Curve> {
        let borders = || self.facets.iter().flat_map(|facets| facets.borders()).map(Curve::from).collect();
        self.borders.get_or_init(borders).iter().chain(&self.curves)
    }
}

fn figure_in(value: &Value, path: &[&str]) -> Option<f64> {
    let index = |position: &str| position.parse::<usize>().ok()?.checked_sub(1);
    match (value, path) {
        (Value::Number(value, _), []) => Some(*value),
        (Value::Count(count), []) => Some(*count as f64),
        (Value::Vector(values, _), [position]) => values.get(index(position)?).copied(),
        (Value::Rows(width, values, _), [row, column]) => {
            values.chunks(*width).nth(index(row)?)?.get(index(column)?).copied()
        }
        (Value::List(items), [position, rest @ ..]) => figure_in(items.get(index(position)?)?, rest),
        (Value::Record(record), [name, rest @ ..]) => figure_in(record.get(name)?, rest),
        _ => None,
    }
}
