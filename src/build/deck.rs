//! The `fem` block, checked against the body that it loads.

use super::context::Context;
use super::results::Results;
use crate::body::{Body, Skin, Wall};
use crate::error::{Error, Result};
use crate::fem::{Analysis, Family, Setup, Support};
use crate::spec::fem::FemSpec;
use crate::units::{Units, significant};

/// The share of a wall's height by which its courses may miss the top: the rounding of typed heights.
const HEIGHT_SLACK: f64 = 1e-3;
/// A scan seldom reaches the very edge of the wall.
const RAGGED_HEIGHT_SLACK: f64 = 0.02;
/// Of the diagonal. Shell theory ends near a twentieth of the span, and a wrong unit lands far beyond that.
const THICKEST_SHELL: f64 = 0.05;

/// The setup, with its bottom and its buckling load settled.
pub fn prepare(spec: &FemSpec, body: &Body, context: &mut Context) -> Result<Setup> {
    let wall = body.skin().and_then(Skin::wall);
    let (bottom, top) = wall.map_or((body.bounds.min.z, body.bounds.max.z), |wall| (wall.bottom, wall.top));
    let slack =
        if wall.is_some_and(|wall| wall.ends_are_ragged) { RAGGED_HEIGHT_SLACK } else { HEIGHT_SLACK };
    check_heights(spec, top - bottom, slack * (top - bottom), context.units)?;
    check_loads(spec)?;
    let mut setup = Setup { bottom, ..spec.setup.clone() };
    if setup.thinnest() > THICKEST_SHELL * body.bounds.diagonal() {
        let thickness = context.units.show(setup.thinnest());
        context.warn(format!("a thickness of {thickness} is too great for shell elements; check its unit"));
    }
    if let Some(wall) = wall.filter(|_| setup.analysis == Analysis::Buckling) {
        keep_below_buckling(&mut setup, wall, context);
    }
    Ok(setup)
}

fn check_heights(spec: &FemSpec, height: f64, slack: f64, units: Units) -> Result<()> {
    let stacked = spec.setup.courses.last().map_or(0.0, |course| course.top);
    if let (Some(place), true) = (&spec.courses, (stacked - height).abs() > slack) {
        let message = format!(
            "the courses add up to {}, and the wall is {} high",
            units.show(stacked),
            units.show(height)
        );
        return Err(Error::spec(
            message,
            "give each course its own height, so that together they reach the top",
        )
        .at(place));
    }
    if let Some(liquid) = spec.setup.liquid.filter(|liquid| liquid.level > height + slack) {
        let message = format!(
            "the liquid's level of {} is above the top, at {}",
            units.show(liquid.level),
            units.show(height)
        );
        let remedy = "lower `level`, which counts from the bottom; add `pressure` for a head above the top";
        return Err(Error::spec(message, remedy).at(&spec.level));
    }
    Ok(())
}

fn check_loads(spec: &FemSpec) -> Result<()> {
    let setup = &spec.setup;
    let loaded = setup.liquid.is_some() || setup.pressure != 0.0;
    if loaded
        && !setup.supports.all().iter().any(|support| matches!(support, Support::Clamped | Support::Pinned))
    {
        let remedy =
            "add `supports`, such as {bottom: clamped} or {boundary: pinned}; `round` alone lets it rise";
        return Err(
            Error::spec("the deck has loads and no supports to carry them", remedy).at(&spec.supports)
        );
    }
    if !loaded && setup.analysis != Analysis::Static {
        return Err(Error::spec("this analysis needs a load", "add `pressure` or `liquid`").at(&spec.level));
    }
    Ok(())
}

/// CalculiX finds the modes just above the applied load, so that is scaled down by powers of ten until it is
/// safe.
fn keep_below_buckling(setup: &mut Setup, wall: &Wall, context: &mut Context) {
    let safe = setup.low_buckling_pressure(wall.radius, wall.top - wall.bottom);
    if -setup.pressure > safe {
        setup.reference_share = 10f64.powf((safe / -setup.pressure).log10().floor());
        context.warn(format!(
            "the pressure may be above the buckling one, which would make the solver skip the first mode; the deck applies {} Pa, so multiply its factors by that",
            significant(setup.reference_pressure(), 6)
        ));
    }
}

/// Checks that each support has an edge to stand on. Returns a warning if the elements do not suit a solver.
pub fn check(spec: &FemSpec, results: &Results) -> Result<Option<String>> {
    const ONE_EDGE: &str = "use `boundary` for the edge of a surface that has only one";
    let Some(elements) = results.elements()? else { return Ok(None) };
    let (borders, supports) = (elements.borders(), spec.setup.supports);
    let edges = [
        ("bottom", supports.bottom, &borders.bottom, ONE_EDGE),
        ("top", supports.top, &borders.top, ONE_EDGE),
        ("boundary", supports.boundary, &borders.free, "support `bottom` or `top`"),
    ];
    for (name, support, sides, remedy) in edges {
        if support != Support::Free && sides.is_empty() {
            return Err(Error::spec(format!("this surface has no `{name}` edge to support"), remedy)
                .at(&spec.supports));
        }
    }
    let is_curved = results.bounds().size().min() > spec.setup.thinnest();
    let warning = "tri3 elements are far too stiff on a thin curved shell, and miss most of the bending at a dent; use quad8";
    Ok((elements.family == Family::Tri3 && is_curved).then(|| warning.into()))
}

#[cfg(test)]
mod tests {
    use crate::testing::tank;

    #[test]
    fn a_pressure_above_buckling_is_scaled_below_it_and_keeps_its_sign() {
        // Southwell's formula gives 3.8 kPa.
        let applied = |pressure: &str| {
            let model = tank(&format!(
                "meshing: {{size: 2}}, fem: {{thickness: 5 mm, supports: {{bottom: pinned, top: round}}, analysis: buckling, pressure: {pressure}}}"
            ));
            (model.shapes()[0].deck().unwrap().pressure().round(), model.shapes()[0].warnings().len())
        };
        assert_eq!([applied("-3 kPa"), applied("-50 kPa")], [(-3000.0, 0), (-500.0, 1)]);
    }
}
