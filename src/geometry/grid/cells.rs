//! The area and shape of whole cells, a row at a time.
//!
//! The area is that of Udler's four triangles, by the cross product where the paper has the law of cosines.

use crate::geometry::Vec2;
use crate::geometry::mesh::Quality;

/// Cells of equal shape differ by less than this in rounding.
const TIE: f64 = 1e-12;

#[derive(Debug, Clone, Copy)]
pub struct Totals {
    pub area: f64,
    pub lowest: f64,
    pub highest: f64,
    min_sine_squared: f64,
    max_aspect_squared: f64,
}

// Plain comparisons compile to one vector instruction; `f64::min` does not, since it must handle NaN.
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Totals {
    pub const NONE: Self = Self {
        area: 0.0,
        lowest: f64::INFINITY,
        highest: f64::NEG_INFINITY,
        min_sine_squared: 1.0,
        max_aspect_squared: 1.0,
    };

    pub fn join(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            lowest: lesser(self.lowest, other.lowest),
            highest: greater(self.highest, other.highest),
            min_sine_squared: lesser(self.min_sine_squared, other.min_sine_squared),
            max_aspect_squared: greater(self.max_aspect_squared, other.max_aspect_squared),
        }
    }

    pub fn quality(&self) -> Quality {
        Quality::of_triangles(self.min_sine_squared.sqrt(), self.max_aspect_squared.sqrt())
    }
}

/// Cells. Their buffers then fit the first-level cache.
const BLOCK: usize = 256;

/// The totals for the cells between two rows of heights, none of them missing. Their shapes count only
/// where they are worse than those in `known`.
pub fn measure(south: &[f64], north: &[f64], step: Vec2, known: &Totals) -> Totals {
    let cells = south.len() - 1;
    (0..cells).step_by(BLOCK).fold(Totals { area: 0.0, ..*known }, |totals, start| {
        let nodes = start..=(start + BLOCK).min(cells);
        measure_block(&south[nodes.clone()], &north[nodes], step, totals)
    })
}

/// One of a cell's triangles. All is squared, and the sine of its least angle is `sine.0 / sine.1`.
struct Triangle {
    twice_area: f64,
    sine: (f64, f64),
    shortest: f64,
    longest: f64,
}

/// The four triangles of a cell with these corner heights, anticlockwise from the lower left.
#[inline(always)]
fn triangles([a, b, c, d]: [f64; 4], step: Vec2) -> [Triangle; 4] {
    let (dx2, dy2, centre) = (step.x * step.x, step.y * step.y, ((a + c) + (b + d)) / 4.0);
    let half_diagonal = (dx2 + dy2) / 4.0;
    // On a side whose ends lie p and q above the centre.
    let triangle = |p: f64, q: f64, along: f64, across: f64| {
        let (rise, sag) = ((p - q) * (p - q), (p + q) * (p + q));
        let twice_area = along * across / 4.0 + across / 4.0 * rise + along / 4.0 * sag;
        let (base, first, second) = (along + rise, half_diagonal + p * p, half_diagonal + q * q);
        let (shortest, longest) =
            (lesser(base, lesser(first, second)), greater(base, greater(first, second)));
        Triangle { twice_area, sine: (twice_area * shortest, base * first * second), shortest, longest }
    };
    let (a, b, c, d) = (a - centre, b - centre, c - centre, d - centre);
    [triangle(a, b, dx2, dy2), triangle(b, c, dy2, dx2), triangle(c, d, dx2, dy2), triangle(d, a, dy2, dx2)]
}

pub fn area(corners: [f64; 4], step: Vec2) -> f64 {
    triangles(corners, step).iter().map(|triangle| triangle.twice_area.sqrt()).sum::<f64>() / 2.0
}

/// One loop with no dependence between cells, so that it vectorises; the sums follow in a fixed order.
/// No step is fused or reordered, so every processor gives the same bits.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn measure_block(south: &[f64], north: &[f64], step: Vec2, mut totals: Totals) -> Totals {
    let count = (south.len() - 1).min(BLOCK);
    let (mut areas, mut worse) = ([0.0; BLOCK], [0.0; BLOCK]);
    let (a, b, c, d) = (&south[..count], &south[1..=count], &north[1..=count], &north[..count]);
    // Division is slow, and few cells are the worst so far. The slack lets equal ones pass.
    let (sine, aspect) = (totals.min_sine_squared * (1.0 - TIE), totals.max_aspect_squared * (1.0 + TIE));
    for k in 0..count {
        let [s, e, n, w] = triangles([a[k], b[k], c[k], d[k]], step);
        let excess =
            |own: &Triangle| greater(sine * own.sine.1 - own.sine.0, own.longest - aspect * own.shortest);
        areas[k] = (s.twice_area.sqrt() + n.twice_area.sqrt()) + (e.twice_area.sqrt() + w.twice_area.sqrt());
        worse[k] = greater(greater(excess(&s), excess(&n)), greater(excess(&e), excess(&w)));
    }
    if reduce(&worse[..count], 0.0, greater) > 0.0 {
        for own in
            (0..count).filter(|&k| worse[k] > 0.0).flat_map(|k| triangles([a[k], b[k], c[k], d[k]], step))
        {
            totals.min_sine_squared = lesser(totals.min_sine_squared, own.sine.0 / own.sine.1);
            totals.max_aspect_squared = greater(totals.max_aspect_squared, own.longest / own.shortest);
        }
    }
    totals.area += reduce(&areas[..count], 0.0, |a, b| a + b) / 2.0;
    totals.lowest = reduce(south, reduce(north, totals.lowest, lesser), lesser);
    totals.highest = reduce(south, reduce(north, totals.highest, greater), greater);
    totals
}

/// Folds in eight lanes. `start` must be neutral, or `join` idempotent.
#[inline(always)]
fn reduce(values: &[f64], start: f64, join: impl Fn(f64, f64) -> f64) -> f64 {
    let (groups, rest) = values.as_chunks::<8>();
    let lanes =
        groups.iter().fold([start; 8], |lanes, group| std::array::from_fn(|k| join(lanes[k], group[k])));
    lanes.iter().chain(rest).fold(start, |all, &value| join(all, value))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_cell_has_the_area_of_its_four_triangles() {
        // One corner is 4 high, so the centre is 1. Two sides have p + q - 2m = 2 and p - q = 4, and two have
        // -2 and 0.
        let exact = 3.0 / 4.0 * 2.0 * (29f64.sqrt() + 13f64.sqrt());
        near(area([4.0, 0.0, 0.0, 0.0], Vec2::repeat(3.0)), exact, 1e-14);
        let (mut south, north) = (vec![0.0; 601], vec![0.0; 601]);
        south[300] = 4.0;
        let totals = measure(&south, &north, Vec2::repeat(3.0), &Totals::NONE);
        near(totals.area, 598.0 * 9.0 + 2.0 * exact, 1e-10);
        assert_eq!((totals.lowest, totals.highest), (0.0, 4.0));
    }
}
