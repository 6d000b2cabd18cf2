//! Curvature combs, which show a flaw that the curve itself hides.

use crate::geometry::contour::Contour;
use crate::geometry::{Vec3, spaced};

/// For each arc, its teeth from root to tip. They point away from the centre of curvature, and are
/// scaled together so that nearly all stay within `reach`.
pub fn teeth(contour: &Contour, reach: f64) -> Vec<Vec<[Vec3; 2]>> {
    let pitch = contour.length() / 240.0;
    let bends = contour.arcs.iter().map(|arc| {
        let bend = |t: f64| {
            let bend = arc.curvature(t);
            [arc.point(t), if bend.sum().is_finite() { bend } else { Vec3::zeros() }]
        };
        spaced(0.0, 1.0, (arc.length() / pitch).ceil().max(2.0) as usize).map(bend).collect::<Vec<_>>()
    });
    let mut teeth: Vec<Vec<[Vec3; 2]>> = bends.collect();
    let mut sizes: Vec<f64> = teeth.iter().flatten().map(|tooth| tooth[1].norm()).collect();
    sizes.sort_by(f64::total_cmp);
    let usual = sizes[sizes.len() * 85 / 100].max(1e-3 / reach);
    teeth
        .iter_mut()
        .flatten()
        .for_each(|[root, tip]| *tip = *root - (*tip * reach / usual).cap_magnitude(1.6 * reach));
    teeth
}
