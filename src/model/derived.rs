//! What is made from any surface: its sections and its solid.

use super::draft::Draft;
use super::float_loss;
use super::report::{self, Record};
use crate::error::{Blame, Error, Place, Result};
use crate::geometry::mesh::Facets;
use crate::geometry::sections::{self, Truth};
use crate::geometry::sheet;
use crate::geometry::surface::Surface;
use crate::limits;
use crate::spec::derived::{Levels, Planes, Solid};
use std::sync::Arc;

const AXES: [&str; 3] = ["x", "y", "z"];

/// Must come while the facets are still those within the tolerance.
pub fn add_sections(asked: &[Planes], draft: &mut Draft) -> Result<()> {
    let (Some(facets), false) = (draft.facets.clone(), asked.is_empty()) else { return Ok(()) };
    let rounding = 1e-11 * draft.bounds.diagonal() + 1e-15 * draft.bounds.reach();
    for Planes { axis, levels: wanted, place } in asked {
        let mut levels = match *wanted {
            Levels::At(ref levels) => levels.clone(),
            Levels::Every(step) => {
                let (first, last) = (
                    ((draft.bounds.min[*axis] - rounding) / step).ceil(),
                    ((draft.bounds.max[*axis] + rounding) / step).floor(),
                );
                let count = limits::SECTIONS
                    .check(last - first + 1.0, "give a larger `every`")
                    .map_err(|error| error.at(place))?;
                // To twelve digits, so that three times 0.1 is 0.3.
                (0..count)
                    .map(|k| format!("{:.11e}", (first + k as f64) * step).parse().unwrap_or(0.0))
                    .collect()
            }
        };
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let truth = match &draft.surface {
            Some(Surface::Sheet(sheet)) => {
                Some(Truth { sheet: &**sheet, parameters: &draft.parameters, tolerance: draft.tolerance() })
            }
            _ => None,
        };
        for section in sections::cut(&*facets, truth.as_ref(), *axis, &levels, rounding).at(place)? {
            if section.lines.is_empty() && matches!(wanted, Levels::At(_)) {
                draft.warnings.push(format!(
                    "the section at {} = {} misses the surface; check it against `bounds`",
                    AXES[*axis],
                    draft.units.show(section.level)
                ));
            }
            draft.sections.extend(Some(section).filter(|section| !section.lines.is_empty()));
        }
    }
    let rows = draft.sections.iter().map(|section| {
        let record = Record::default()
            .with("axis", AXES[section.axis])
            .with("at", report::length(section.level))
            .with("polylines", section.lines.len());
        record.with("length", report::length(section.length)).with("area", section.area.map(report::area))
    });
    draft.figures.add("sections", report::list(rows));
    Ok(())
}

/// Replaces the facets by those of the closed body.
pub fn make_solid((solid, place): &(Solid, Place), draft: &mut Draft) -> Result<()> {
    let Some(facets) = draft.facets.take() else { return Ok(()) };
    limits::TRIANGLES
        .check(facets.triangle_count() as f64, "thin the grid with `meshing.max_error`")
        .map_err(|error| error.at(place))?;
    let hair = (draft.tolerance() / 4.0)
        .min(draft.bounds.diagonal() * 3e-6 + 8.0 * float_loss(draft.bounds.reach()))
        .max(2e-6 * draft.bounds.diagonal());
    let body = match *solid {
        Solid::Base(_) if draft.wall_ends.is_some() => Err(Error::new(
            "a shell is closed by its caps, not by a base",
            "use `caps: both`, or give a `thickness`",
        )),
        Solid::Base(base) => facets.to_mesh().down_to(base, hair).at(place),
        Solid::Thickness(thickness) => facets.to_mesh().thickened(thickness, hair).at(place),
    };
    let body = body.map_err(|error| error.at(place))?;
    let below = |base: f64| crate::geometry::Vec3::new(0.0, 0.0, base);
    let volume = match (*solid, &draft.surface) {
        (Solid::Base(base), Some(Surface::Sheet(sheet))) => {
            sheet::measure(&**sheet, below(base)).volume_below
        }
        (Solid::Base(base), Some(Surface::Grid(grid))) => grid.volume_above(base),
        _ => body.volume(),
    };
    draft.figures.add("volume", report::volume(volume));
    if !std::mem::replace(&mut draft.has_borders, true) {
        draft.curves.extend(facets.borders().into_iter().map(Into::into));
    }
    draft.asked_tolerance.get_or_insert((1e-4 * draft.bounds.diagonal(), place.clone()));
    draft.bounds = draft.bounds.union(body.bounds());
    draft.is_solid = true;
    draft.facets = Some(Arc::new(body) as Arc<dyn Facets>);
    Ok(())
}
