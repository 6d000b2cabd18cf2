//! Four-sided cells that fill a disc with no point at its centre: an O-grid, of a rounded square and a ring.

use crate::geometry::{Vec2, heading, spaced};
use std::f64::consts::{FRAC_PI_4, TAU};

/// A position in the disc: its share of the way out, and of the way round.
pub type Polar = (f64, f64);

/// Two lattices with points at corners, mid-sides and centres, which face up. The rim has `4 quarter`
/// cells, evenly spaced from 0, and the ring is `rows` cells wide.
pub fn lattices(quarter: usize, rows: usize) -> [Vec<Vec<Polar>>; 2] {
    // This much rounding gives the square's corners 120 degrees, the same as the two ring cells there.
    const ROUNDING: f64 = 0.21;
    let square = |a: f64, b: f64| {
        Vec2::new(a * (1.0 - ROUNDING * b * b).sqrt(), b * (1.0 - ROUNDING * a * a).sqrt()) * 0.5
    };
    let polar = |point: Vec2| (point.norm(), (point.y.atan2(point.x) + FRAC_PI_4).rem_euclid(TAU) / TAU);
    let steps = || spaced(-1.0, 1.0, 2 * quarter);
    let core = steps().map(|a| steps().map(|b| polar(square(a, b))).collect()).collect();
    let spoke = |k: usize| {
        let (side, along) = (k / (2 * quarter) % 4, (k % (2 * quarter)) as f64 / quarter as f64 - 1.0);
        let (a, b) = [(1.0, along), (-along, 1.0), (-1.0, -along), (along, -1.0)][side];
        let turn = k as f64 / (8 * quarter) as f64;
        let inner = spaced(0.0, 1.0, 2 * rows)
            .skip(1)
            .map(move |t| polar(heading(TAU * turn - FRAC_PI_4).lerp(&square(a, b), t)));
        [(1.0, turn)].into_iter().chain(inner).collect()
    };
    [core, (0..=8 * quarter).map(spoke).collect()]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::polygon;
    use crate::testing::near;

    #[test]
    fn the_cells_face_up_and_fill_the_polygon_of_the_rim() {
        let mut total = 0.0;
        for lattice in lattices(5, 2) {
            for (i, j) in (2..lattice.len())
                .step_by(2)
                .flat_map(|i| (2..lattice[0].len()).step_by(2).map(move |j| (i, j)))
            {
                let corners = [(i - 2, j - 2), (i, j - 2), (i, j), (i - 2, j)]
                    .map(|(i, j)| heading(TAU * lattice[i][j].1) * lattice[i][j].0);
                assert!(polygon::signed_area(&corners) > 0.02);
                total += polygon::signed_area(&corners);
            }
        }
        near(total, 10.0 * (TAU / 20.0).sin(), 1e-12);
    }
}
