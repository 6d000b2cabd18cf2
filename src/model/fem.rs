//! A shape's elements, and its `fem` block checked against its geometry.

use super::draft::Draft;
use super::report::{self, Record, Unit, Value};
use crate::error::{Error, Result};
use crate::fem::{self, Analysis, Elements, Family, Meshing, Setup, Support, Tank};
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::Surface;
use crate::spec::fem::FemSpec;
use crate::units::significant;
use std::sync::Arc;

/// All that it takes to mesh a shape, kept for when a format asks.
#[derive(Clone)]
pub struct Recipe {
    pub surface: Surface,
    pub area: f64,
    pub meshing: Meshing,
    pub tank: Option<Tank>,
    /// The triangles that `max_error` chose.
    pub thinned: Option<Arc<Mesh>>,
}

impl Recipe {
    pub fn mesh(&self) -> Result<Elements> {
        self.thinned.as_ref().map_or_else(
            || fem::mesh(&self.surface, self.area, self.meshing, self.tank.as_ref()).map_err(Into::into),
            |mesh| Ok(Elements::from_mesh(mesh)),
        )
    }
}

/// Checks the setup against the shape, and gives the tank, if it is one, the rows that the setup needs.
pub fn prepare(spec: &FemSpec, draft: &mut Draft) -> Result<Setup> {
    let (bottom, top) = draft.wall_ends.unwrap_or((draft.bounds.min.z, draft.bounds.max.z));
    let (mut setup, height, units) = (Setup { bottom, ..spec.setup.clone() }, top - bottom, draft.units);
    // A scan seldom reaches the very edge of the wall.
    let slack = if draft.figures.get("scan").is_some() { 0.02 } else { 1e-3 } * height;
    let stacked = setup.courses.last().map_or(0.0, |course| course.top);
    if let (Some(place), true) = (&spec.courses, (stacked - height).abs() > slack) {
        let message = format!(
            "the courses add up to {}, and the wall is {} high",
            units.show(stacked),
            units.show(height)
        );
        return Err(Error::new(
            message,
            "give each course its own height, so that together they reach the top",
        )
        .at(place));
    }
    if let Some(liquid) = setup.liquid.filter(|liquid| liquid.level > height + slack) {
        let message = format!(
            "the liquid's level of {} is above the top, at {}",
            units.show(liquid.level),
            units.show(height)
        );
        return Err(Error::new(
            message,
            "lower `level`, which counts from the bottom; add `pressure` for a head above the top",
        )
        .at(&spec.level));
    }
    let loaded = setup.liquid.is_some() || setup.pressure != 0.0;
    if loaded && !setup.supports.iter().any(|support| matches!(support, Support::Clamped | Support::Pinned)) {
        let remedy =
            "add `supports`, such as {bottom: clamped} or {boundary: pinned}; `round` alone lets it rise";
        return Err(Error::new("the deck has loads and no supports to carry them", remedy).at(&spec.supports));
    }
    if !loaded && setup.analysis != Analysis::Static {
        return Err(Error::new("this analysis needs a load", "add `pressure` or `liquid`").at(&spec.level));
    }
    if setup.thinnest() > 0.05 * draft.bounds.diagonal() {
        draft.warnings.push(format!(
            "a thickness of {} is too great for shell elements; check its unit",
            units.show(setup.thinnest())
        ));
    }
    let mut record = Record::default().with("courses", setup.courses.len());
    if let Some(tank) = &mut draft.tank {
        tank.thicknesses = [setup.courses[0].thickness, setup.thinnest()];
        let joints = setup.courses[..setup.courses.len() - 1].iter().map(|course| course.top);
        tank.levels.splice(
            ..0,
            joints
                .chain(setup.liquid.map(|liquid| liquid.level))
                .filter(|&level| level < height)
                .map(|level| bottom + level),
        );
        let safe = setup.low_buckling_pressure(tank.radius, height);
        if setup.analysis == Analysis::Buckling && -setup.pressure > safe {
            setup.reference_share = 10f64.powf((safe / -setup.pressure).log10().floor());
            draft.warnings.push(format!(
                "the pressure may be above the buckling one, which would make the solver skip the first mode; the deck applies {} Pa, so multiply its factors by that",
                significant(setup.pressure * setup.reference_share, 6)
            ));
        }
    }
    if setup.analysis == Analysis::Buckling {
        record
            .add("reference_pressure", Value::Number(setup.pressure * setup.reference_share, Unit::Pascals));
    }
    draft.figures.add("fem", record.with("bottom", report::length(bottom)));
    Ok(setup)
}

/// Checks that each support has an edge to stand on, and that the elements suit a solver.
pub fn check(spec: &FemSpec, elements: &Elements, draft: &mut Draft) -> Result<()> {
    let borders = elements.borders();
    for (index, (name, edge)) in
        [("bottom", &borders.bottom), ("top", &borders.top), ("boundary", &borders.free)]
            .into_iter()
            .enumerate()
    {
        if spec.setup.supports[index] != Support::Free && edge.is_empty() {
            let remedy = if index == 2 {
                "support `bottom` or `top`"
            } else {
                "use `boundary` for the edge of a surface that has only one"
            };
            return Err(Error::new(format!("this surface has no `{name}` edge to support"), remedy)
                .at(&spec.supports));
        }
    }
    if elements.family == Family::Tri3 && draft.bounds.size().min() > spec.setup.thinnest() {
        draft.warnings.push("tri3 elements are far too stiff on a thin curved shell, and miss most of the bending at a dent; use quad8".into());
    }
    Ok(())
}
