//! One more seam for a panel that still fails: through its worst place or its middle, whichever helps most.

use super::divide;
use super::face::Face;
use super::need::{Brief, Need};
use crate::geometry::{Vec2, Vec3, extremes, largest};
use crate::parallel;
use crate::pattern::fit;
use crate::pattern::grain::Laid;
use crate::pattern::seams::trace::{Trace, Tracer};
use crate::pattern::seams::{Path, Piece, Role};

/// On the piece's own vertices. It leaves no part under `least_area`.
pub fn seam(piece: &Piece, least_area: f64, brief: &Brief) -> Option<Vec<Path>> {
    let (face, tracer) = (Face::uncharted(piece, brief.source), Tracer::new(&piece.cloth).ok()?);
    let tried = parallel::each(&fields(&face, brief), |heights| {
        let paths: Vec<Path> = tracer.zeros(heights, &|_| true).iter().map(Trace::path).collect();
        let cut = divide::cut(&face, std::slice::from_ref(&paths), Role::Plain)
            .filter(|cut| !cut.seams.is_empty())?;
        cut.pieces.iter().all(|own| own.mesh().area() >= least_area).then_some(())?;
        let worst = cut.pieces.iter().map(|own| brief.need(own)).fold(Need::default(), Need::max);
        Some((worst.shortfall(brief.settings).max(1.0), paths))
    });
    tried.into_iter().flatten().reduce(|a, b| if b.0 < a.0 { b } else { a }).map(|best| best.1)
}

/// For each seam to try, the vertices' distances from it.
fn fields(face: &Face, brief: &Brief) -> Vec<Vec<f64>> {
    let (mesh, defects) = (face.piece.mesh(), face.defects().map(f64::abs).collect::<Vec<_>>());
    let sharpest = |among: &mut dyn Iterator<Item = usize>| {
        among.max_by(|&a, &b| defects[a].total_cmp(&defects[b])).unwrap_or(0)
    };
    let Ok(flat) = fit::alone(face.piece, brief.settings, f64::INFINITY) else {
        let through = [mesh.vertices[sharpest(&mut (0..defects.len()))], mesh.centroid()];
        let planes = through
            .into_iter()
            .flat_map(|point| [Vec3::x(), Vec3::y(), Vec3::z()].map(|normal| (point, normal)));
        return planes
            .map(|(point, normal)| mesh.vertices.iter().map(|own| (own - point).dot(&normal)).collect())
            .collect();
    };
    let (strains, laid) = (flat.strains(), Laid::new(face.piece, flat.points(), brief.settings));
    let (peak, along) = (largest(strains.iter().copied()), laid.wanted(brief.field, brief.settings));
    let worst = sharpest(
        &mut mesh.triangles.iter().zip(&strains).filter(|own| *own.1 == peak).flat_map(|own| *own.0),
    );
    let mut fields = Vec::new();
    for direction in [along, Vec2::new(-along.y, along.x)] {
        let offsets: Vec<f64> = laid.points.iter().map(|point| direction.perp(point)).collect();
        let [low, high] = extremes(offsets.iter().copied());
        fields.extend(
            [(low + high) / 2.0, offsets[worst]].map(|at| offsets.iter().map(|own| own - at).collect()),
        );
    }
    fields
}
