//! The area and shape of whole cells, a row at a time.

use crate::geometry::Vec2;
use crate::geometry::mesh::Quality;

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

const BLOCK: usize = 256;

/// The totals for the cells between two rows of heights, none of them missing.
pub fn measure(south: &[f64], north: &[f64], step: Vec2) -> Totals {
    let cells = south.len() - 1;
    let blocks = (0..cells).step_by(BLOCK).map(|start| {
        let nodes = start..=(start + BLOCK).min(cells);
        measure_block(&south[nodes.clone()], &north[nodes], step)
    });
    blocks.fold(Totals::NONE, Totals::join)
}

/// One loop with no dependence between cells, so that it vectorises; the sums follow in a fixed order.
/// No step is fused or reordered, so every processor gives the same bits.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn measure_block(south: &[f64], north: &[f64], step: Vec2) -> Totals {
    let count = (south.len() - 1).min(BLOCK);
    let (mut areas, mut sines, mut aspects) = ([0.0; BLOCK], [1.0; BLOCK], [1.0; BLOCK]);
    let (a, b, c, d) = (&south[..count], &south[1..=count], &north[1..=count], &north[..count]);
    let (dx2, dy2) = (step.x * step.x, step.y * step.y);
    let half_diagonal = (dx2 + dy2) / 4.0;
    for k in 0..count {
        let centre = ((a[k] + c[k]) + (b[k] + d[k])) / 4.0;
        // The triangle on a side whose ends lie p and q above the centre. All lengths are squared.
        let triangle = |p: f64, q: f64, along: f64, across: f64| {
            let (rise, sag) = ((p - q) * (p - q), (p + q) * (p + q));
            let twice_area = (along * across + across * rise + along * sag) / 4.0;
            let (base, first, second) = (along + rise, half_diagonal + p * p, half_diagonal + q * q);
            let (shortest, longest) =
                (lesser(base, lesser(first, second)), greater(base, greater(first, second)));
            (twice_area.sqrt(), twice_area * shortest / (base * first * second), longest / shortest)
        };
        let (a, b, c, d) = (a[k] - centre, b[k] - centre, c[k] - centre, d[k] - centre);
        let (s, e, n, w) = (
            triangle(a, b, dx2, dy2),
            triangle(b, c, dy2, dx2),
            triangle(c, d, dx2, dy2),
            triangle(d, a, dy2, dx2),
        );
        areas[k] = (s.0 + n.0) + (e.0 + w.0);
        sines[k] = lesser(lesser(s.1, n.1), lesser(e.1, w.1));
        aspects[k] = greater(greater(s.2, n.2), greater(e.2, w.2));
    }
    Totals {
        area: reduce(&areas[..count], 0.0, |a, b| a + b) / 2.0,
        lowest: reduce(south, reduce(north, f64::INFINITY, lesser), lesser),
        highest: reduce(south, reduce(north, f64::NEG_INFINITY, greater), greater),
        min_sine_squared: reduce(&sines[..count], 1.0, lesser),
        max_aspect_squared: reduce(&aspects[..count], 1.0, greater),
    }
}

/// Folds in eight lanes. `start` must be neutral, or `join` idempotent.
#[inline(always)]
fn reduce(values: &[f64], start: f64, join: impl Fn(f64, f64) -> f64) -> f64 {
    let (groups, rest) = values.as_chunks::<8>();
    let lanes =
        groups.iter().fold([start; 8], |lanes, group| std::array::from_fn(|k| join(lanes[k], group[k])));
    lanes.iter().chain(rest).fold(start, |all, &value| join(all, value))
}
