//! The plane cuts that a spec asks for.

use super::context::Context;
use crate::body::Body;
use crate::error::{Blame, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::sections::{self, ExactSurface, Section};
use crate::geometry::surface::Surface;
use crate::limits;
use crate::spec::derived::{Levels, Planes};

/// Solvers give eleven digits of a shape's size, and coordinates lose a few units in their last place.
const SOLVED_DIGITS: f64 = 1e-11;
const COORDINATE_ROUNDING: f64 = 1e-15;

/// `None` if none is asked for.
pub fn cut(body: &Body, asked: &[Planes], context: &mut Context) -> Result<Option<Vec<Section>>> {
    let (Some(skin), false) = (body.skin(), asked.is_empty()) else { return Ok(None) };
    let exact = match &skin.surface {
        Surface::Sheet(sheet) => {
            Some(ExactSurface { sheet: &**sheet, parameters: &skin.parameters, tolerance: body.tolerance })
        }
        _ => None,
    };
    let mut found = Vec::new();
    for planes in asked {
        let levels = levels(planes, &body.bounds).at(&planes.place)?;
        for section in
            sections::cut(&*skin.facets, exact.as_ref(), planes.axis, &levels, rounding(&body.bounds))
                .at(&planes.place)?
        {
            if !section.lines.is_empty() {
                found.push(section);
            } else if matches!(planes.levels, Levels::At(_)) {
                let (axis, level) = (section.axis.name(), context.units.show(section.level));
                context.warn(format!(
                    "the section at {axis} = {level} misses the surface; check it against `bounds`"
                ));
            }
        }
    }
    Ok(Some(found))
}

/// How far a computed vertex may lie off a plane that it is meant to be on.
fn rounding(bounds: &Bounds) -> f64 {
    SOLVED_DIGITS * bounds.diagonal() + COORDINATE_ROUNDING * bounds.reach()
}

/// Ascending, and each once.
fn levels(planes: &Planes, bounds: &Bounds) -> Result<Vec<f64>> {
    let mut levels = match planes.levels {
        Levels::At(ref levels) => levels.clone(),
        Levels::Every(step) => {
            let reach = bounds.grown(rounding(bounds));
            let (first, last) = (
                (reach.min[planes.axis.index()] / step).ceil(),
                (reach.max[planes.axis.index()] / step).floor(),
            );
            let count = limits::SECTIONS.check(last - first + 1.0, "give a larger `every`")?;
            // To twelve digits, so that three times 0.1 is 0.3.
            (0..count).map(|k| format!("{:.11e}", (first + k as f64) * step).parse().unwrap_or(0.0)).collect()
        }
    };
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    Ok(levels)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Axis, Vec3};

    #[test]
    fn even_levels_are_round_numbers_and_reach_both_ends() {
        let planes =
            Planes { axis: Axis::Y, levels: Levels::Every(0.1), place: crate::error::Place::nowhere() };
        let bounds = Bounds::of([Vec3::new(5.0, -0.15, 5.0), Vec3::new(6.0, 0.3, 6.0)]);
        assert_eq!(levels(&planes, &bounds).unwrap(), [-0.1, 0.0, 0.1, 0.2, 0.3]);
    }
}
