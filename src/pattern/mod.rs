//! Cutting patterns: seams, flattening, compensation, allowances, marks and nesting, in that order.

mod allowance;
mod auto;
pub mod error;
mod fit;
mod flatten;
mod layout;
mod marks;
mod nest;
mod panel;
mod seams;
mod settings;

pub use layout::{Layout, Seam};
pub use nest::nest;
pub use panel::{Label, Panel};
pub use settings::{Compensation, Seams, Settings};

use crate::body::Skin;
use crate::geometry::mesh::{Mesh, Topology};
use crate::geometry::surface::Fineness;
use crate::geometry::{Vec2, polygon};
use auto::Detail;
use error::{PatternError, PatternWarning, Result};

/// Enough for a dozen triangles across each of two dozen panels.
const FULL_TRIANGLES: usize = 30_000;
/// Enough to rank layouts.
const ROUGH_TRIANGLES: usize = 4_000;
/// Only one gore of a round surface is flattened, so each can be fine enough that the mesh adds under 2%
/// to its rms strain.
const GORE_TRIANGLES: usize = 10_000;

/// However many gores there are, which bounds the memory.
const MOST_TRIANGLES: usize = 240_000;
/// In mm, by which a seam may fall short on the mesh: a tenth of what a cutter holds. A search needs far
/// less.
const FULL_ACCURACY: f64 = 0.03;
const ROUGH_ACCURACY: f64 = 2.0;
/// A rough trial with more than this, and more than twice the limit, is not finished: holding only adds
/// strain.
const HOPELESS_STRAIN: f64 = 0.02;
/// Widths along x and y count for this share, so that a near tie goes to an axis.
const AXIS_FAVOUR: f64 = 0.98;

/// The panels of a surface, numbered from `first_number`, with their marks but not yet nested.
pub fn cut(skin: &Skin, settings: &Settings, first_number: usize) -> Result<Layout> {
    let (surface, round) = (&skin.surface, skin.surface.is_round());
    let sample = |detail: Detail, sectors: usize| surface.sampled(fineness(detail, sectors, settings));
    let meshes = [sample(Detail::Rough, 1)?, sample(Detail::Full, 1)?];
    if settings.seams == Seams::Auto {
        // The search would pass over this fault as one more layout that fails.
        Topology::of(&meshes[0])?;
    }
    let trial = |seams: &Seams, detail: Detail| {
        let full = detail == Detail::Full;
        let hopeless = if full { f64::INFINITY } else { (2.0 * settings.max_strain).max(HOPELESS_STRAIN) };
        let lay = |mesh: &Mesh| Layout::new(mesh, round, seams, settings, first_number, hopeless);
        match *seams {
            Seams::Radial { panels, direction: 0.0, centre: None } if round => lay(&*sample(detail, panels)?),
            _ => lay(&meshes[usize::from(full)]),
        }
    };
    let mut layout = match &settings.seams {
        Seams::Auto => auto::choose(&trial, round, lengthwise(&meshes[0]), settings)?,
        seams => trial(seams, Detail::Full)?,
    };
    if let Some(panel) = layout.panels.iter().find(|panel| !settings.fits(panel.bounds().size().y)) {
        return Err(PatternError::WiderThanRoll { panel: panel.name.clone(), widest: layout.widest() });
    }
    if layout.peak_strain() > settings.max_strain {
        layout
            .warnings
            .push(PatternWarning::Overstrained { peak: layout.peak_strain(), at: layout.peak_place() });
    }
    for panel in layout.panels.iter().filter(|panel| panel.cut.len() < panel.sew.len()) {
        layout.warnings.push(PatternWarning::HoleClosed { panel: panel.name.clone() });
    }
    layout.add_marks(settings)?;
    Ok(layout)
}

fn fineness(detail: Detail, sectors: usize, settings: &Settings) -> Fineness {
    let (triangles, accuracy) = match detail {
        Detail::Rough => (ROUGH_TRIANGLES, ROUGH_ACCURACY),
        Detail::Full => ((GORE_TRIANGLES * sectors).clamp(FULL_TRIANGLES, MOST_TRIANGLES), FULL_ACCURACY),
    };
    Fineness { triangles, accuracy: settings.units.of_mm(accuracy), sectors }
}

/// The direction in plan along which the surface is narrowest across, to a whole degree; +x on a near tie.
fn lengthwise(mesh: &Mesh) -> f64 {
    let hull = polygon::convex_hull(mesh.vertices.iter().map(|vertex| vertex.xy()).collect());
    let width = |degrees: &u8| {
        let along = crate::geometry::heading(f64::from(*degrees).to_radians());
        let size =
            crate::geometry::bounds::Bounds::of_plan(hull.iter().map(|point| Vec2::x() * along.perp(point)))
                .size();
        size.x * if degrees.is_multiple_of(90) { AXIS_FAVOUR } else { 1.0 }
    };
    f64::from((0..180).min_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(0)).to_radians()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{built, near};

    fn cut_as(yaml: &str, change: impl FnOnce(&mut Settings)) -> Result<Layout> {
        let mut settings = Settings::default_in(crate::Units::Metres);
        change(&mut settings);
        cut(built(yaml).shapes()[0].results.body.skin().unwrap(), &settings, 1)
    }

    const CONE: &str = "{kind: revolved, profile: [[0, 4], [3, 0]]}";
    const RAMP: &str = "{kind: grid, heights: [[0, 6], [0, 6]], step: [8, 3]}";

    #[test]
    fn a_cone_unrolls_into_sectors_with_notches_that_match() {
        let layout = cut_as(CONE, |settings| {
            settings.seams = Seams::Radial { panels: 4, direction: 0.0, centre: None }
        })
        .unwrap();
        assert!(layout.peak_strain() < 1e-6 && layout.warnings.is_empty());
        for (index, (panel, seam)) in layout.panels.iter().zip(&layout.seams).enumerate() {
            near(panel.cut_area(), 15.0 * std::f64::consts::PI / 4.0, 1e-3);
            seam.flat_lengths.into_iter().for_each(|length| near(length, 5.0, 1e-6));
            assert_eq!((seam.panels, panel.marks.notches.len()), ([index, (index + 3) % 4], 18));
            let [left, right] = [&panel.marks.notches[..9], &panel.marks.notches[9..]];
            [left, right]
                .iter()
                .flat_map(|side| side.windows(2))
                .for_each(|pair| near((pair[1][0] - pair[0][0]).norm(), 0.5, 1e-6));
            assert!(panel.marks.labels.iter().all(|label| polygon::contains(&panel.sew[0], label.centre)));
        }
    }

    #[test]
    fn compensation_shrinks_along_the_roll_and_across_it_before_allowances_are_added() {
        let layout = cut_as(RAMP, |settings| {
            settings.compensation = Compensation { warp: 0.01, weft: 0.03, edges: None };
            (settings.seams, settings.edge_allowance) = (Seams::None, 0.05);
        });
        let size = layout.unwrap().panels[0].bounds().size();
        near(size.x, 10.0 * 0.99 + 0.1, 1e-6);
        near(size.y, 3.0 * 0.97 + 0.1, 1e-6);
    }

    #[test]
    fn auto_takes_the_fewest_strips_that_fit_with_their_allowances() {
        let count = |allowance: f64| {
            cut_as(RAMP, |settings| (settings.roll_width, settings.seam_allowance) = (Some(1.55), allowance))
                .unwrap()
                .panels
                .len()
        };
        assert_eq!([count(0.04), count(0.06)], [2, 3]);
    }

    #[test]
    fn a_gore_of_a_sphere_has_the_strain_of_a_curved_strip() {
        let sphere = "{kind: revolved, profile: [[0, 3], [1.8, 2.4], [3, 0], [1.8, -2.4], [0, -3]]}";
        let layout = cut_as(sphere, |settings| {
            settings.seams = Seams::Radial { panels: 16, direction: 0.0, centre: None }
        })
        .unwrap();
        // A strip of half-width w at curvature K is strained by K (y^2 - w^2/3) / 2 along its length.
        near(layout.peak_strain() / ((std::f64::consts::PI / 16.0).powi(2) / 3.0), 1.0, 0.2);
        assert!(matches!(layout.warnings[..], [PatternWarning::Overstrained { .. }]));
        layout.seams.iter().for_each(|seam| near(seam.flat_lengths[0], seam.flat_lengths[1], 2e-5));
    }
}
