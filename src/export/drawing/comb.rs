//! Curvature combs, which show a flaw that the curve itself hides.

use crate::geometry::contour::Contour;
use crate::geometry::{Vec3, spaced};

/// Along a contour: under a millimetre or two apart on the sheet.
const TEETH: f64 = 240.0;
/// The tooth at this percentile is `reach` long, so that a sharp nose does not shrink the rest.
const USUAL_PERCENTILE: usize = 85;
/// Over `reach`, so that rounding on a straight line does not show as a comb.
const LEAST_BEND: f64 = 1e-3;
/// In reaches.
const LONGEST_TOOTH: f64 = 1.6;

/// For each arc, its teeth from root to tip. They point away from the centre of curvature, and are
/// scaled together so that nearly all stay within `reach`.
pub fn teeth(contour: &Contour, reach: f64) -> Vec<Vec<[Vec3; 2]>> {
    let pitch = contour.length() / TEETH;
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
    let usual = sizes[sizes.len() * USUAL_PERCENTILE / 100].max(LEAST_BEND / reach);
    teeth
        .iter_mut()
        .flatten()
        .for_each(|[root, tip]| *tip = *root - (*tip * reach / usual).cap_magnitude(LONGEST_TOOTH * reach));
    teeth
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, wall};

    #[test]
    fn a_circles_teeth_are_equal_and_point_outward() {
        for [root, tip] in teeth(&wall(48, [0.0, 1.0], |_, _| 3.0).rings[0].contour, 0.5).concat() {
            near((tip - root * (3.5 / 3.0)).norm(), 0.0, 1e-5);
        }
    }
}
