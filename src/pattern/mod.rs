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
use error::{PatternError, PatternWarning, Result};

/// Enough for a dozen triangles across each of two dozen panels.
const FULL_TRIANGLES: usize = 30_000;
const ROUGH_TRIANGLES: usize = 4_000;
/// Only one gore of a round surface is flattened, so each can be fine enough that the mesh adds under 2%
/// to its rms strain.
const GORE_TRIANGLES: usize = 10_000;

/// The panels of a surface, numbered from `first_number`, with their marks but not yet nested.
pub fn cut(skin: &Skin, settings: &Settings, first_number: usize) -> Result<Layout> {
    let (surface, round) = (&skin.surface, skin.surface.is_round());
    let sample = |full: bool, sectors: usize| {
        let fine = (GORE_TRIANGLES * sectors).clamp(FULL_TRIANGLES, 8 * FULL_TRIANGLES);
        let (triangles, accuracy) = if full { (fine, 0.03) } else { (ROUGH_TRIANGLES, 2.0) };
        surface.sampled(Fineness { triangles, accuracy: settings.units.of_mm(accuracy), sectors })
    };
    let meshes = [sample(false, 1)?, sample(true, 1)?];
    if settings.seams == Seams::Auto {
        // The search would pass over this fault as one more layout that fails.
        Topology::of(&meshes[0])?;
    }
    let trial = |seams: &Seams, full: bool| {
        let hopeless = if full { f64::INFINITY } else { (2.0 * settings.max_strain).max(0.02) };
        let lay = |mesh: &Mesh| Layout::new(mesh, round, seams, settings, first_number, hopeless);
        match *seams {
            Seams::Radial { panels, direction: 0.0, centre: None } if round => lay(&*sample(full, panels)?),
            _ => lay(&meshes[usize::from(full)]),
        }
    };
    let mut layout = match &settings.seams {
        Seams::Auto => auto::choose(&trial, round, lengthwise(&meshes[0]), settings)?,
        seams => trial(seams, true)?,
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

/// The direction in plan along which the surface is narrowest across, to a whole degree; +x on a near tie.
fn lengthwise(mesh: &Mesh) -> f64 {
    let hull = polygon::convex_hull(mesh.vertices.iter().map(|vertex| vertex.xy()).collect());
    let width = |degrees: &u8| {
        let along = crate::geometry::heading(f64::from(*degrees).to_radians());
        let size =
            crate::geometry::bounds::Bounds::of_plan(hull.iter().map(|point| Vec2::x() * along.perp(point)))
                .size();
        size.x * if degrees.is_multiple_of(90) { 0.98 } else { 1.0 }
    };
    f64::from((0..180).min_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(0)).to_radians()
}
