//! Values that stand for a missing height without saying so.
//!
//! No list of usual markers is kept. A marker is the lowest or the highest value, and gives itself away by
//! the cliff between it and its neighbours.

use super::binary::Float;
use rayon::prelude::*;

/// No height is larger. Programs mark a missing one with the largest number that they have.
pub const EXTREME: f64 = 1e30;
/// In the file's own numbers. A smaller step is a kerb or a wall as often as a marker.
pub const LEAST_CLIFF: f64 = 50.0;
/// A cliff is so many times the rise between the nodes beyond it,
const OVER_ROUGHNESS: f64 = 10.0;
/// and is either this steep, or so many times a rise that is more than nothing.
const STEEP: f64 = 3.0;
const FAR_OVER_ROUGHNESS: f64 = 30.0;
/// Places beside a value. They show its cliff as well as all would.
const SAMPLE: usize = 2000;
/// Nodes, in the rows that those are looked for in.
const MOST_SEARCHED: usize = 100_000;

/// The steps down from one value to its neighbours, and from those to theirs.
#[derive(Default)]
pub struct Surroundings {
    pub cliffs: Vec<f64>,
    pub rises: Vec<f64>,
}

impl Surroundings {
    /// `spacing` is the distance between neighbours.
    pub fn show_a_cliff(mut self, spacing: f64, least: f64) -> bool {
        let median = |values: &mut Vec<f64>| {
            values.sort_by(f64::total_cmp);
            values.get(values.len().saturating_sub(1) / 2).copied().unwrap_or(0.0)
        };
        let (cliff, rise) = (median(&mut self.cliffs), median(&mut self.rises));
        cliff >= least
            && cliff > OVER_ROUGHNESS * rise
            && (cliff > STEEP * spacing || (rise > 0.0 && cliff > FAR_OVER_ROUGHNESS * rise))
    }
}

/// What one row of a grid holds.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub lowest: f64,
    pub highest: f64,
    pub missing: usize,
}

impl Span {
    const NONE: Self = Self { lowest: f64::INFINITY, highest: f64::NEG_INFINITY, missing: 0 };

    pub fn of<T: Float>(row: &[T]) -> Self {
        span_of(row)
    }

    pub fn of_all(spans: impl IntoIterator<Item = Self>) -> Self {
        spans.into_iter().fold(Self::NONE, |all, own| Self {
            lowest: all.lowest.min(own.lowest),
            highest: all.highest.max(own.highest),
            missing: all.missing + own.missing,
        })
    }

    pub fn of_rows(values: &[f64], columns: usize) -> Vec<Self> {
        values.par_chunks(columns.max(1)).with_min_len(1 + (1 << 14) / columns.max(1)).map(Self::of).collect()
    }

    /// Its two ends, the one farther from zero first.
    pub fn ends(self) -> [f64; 2] {
        if -self.lowest > self.highest { [self.lowest, self.highest] } else { [self.highest, self.lowest] }
    }
}

/// In lanes, and by plain comparisons, so that it vectorises.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn span_of<T: Float>(row: &[T]) -> Span {
    const LANES: usize = 32;
    let (groups, rest) = row.as_chunks::<LANES>();
    let (mut lows, mut highs, mut gaps) =
        ([T::of(f64::INFINITY); LANES], [T::of(f64::NEG_INFINITY); LANES], [0u32; LANES]);
    for group in groups {
        for k in 0..LANES {
            lows[k] = if group[k] < lows[k] { group[k] } else { lows[k] };
            highs[k] = if group[k] > highs[k] { group[k] } else { highs[k] };
            gaps[k] += u32::from(group[k].partial_cmp(&group[k]).is_none());
        }
    }
    let lanes = (0..LANES).map(|k| Span {
        lowest: lows[k].into(),
        highest: highs[k].into(),
        missing: gaps[k] as usize,
    });
    let alone = |value: f64| Span { lowest: value, highest: value, missing: value.is_nan().into() };
    Span::of_all(lanes.chain(rest.iter().map(|&value| alone(value.into()))))
}

/// The values of a table that look like markers. `at` gives them row by row, and `spans` are those of its rows.
pub fn in_grid(
    at: &dyn Fn(usize) -> f64,
    columns: usize,
    spans: &[Span],
    spacing: f64,
    least: f64,
) -> Vec<f64> {
    /// A file may have one for gaps, one for its margin, and one that was mistyped.
    const MOST: usize = 3;
    let (mut spans, mut found) = (spans.to_vec(), Vec::new());
    while found.len() < MOST {
        let mut ends = Span::of_all(spans.iter().copied()).ends();
        // Where both ends are cliffs, the table has two levels, and zero is the likelier marker.
        ends.sort_by_key(|&end| {
            end != 0.0 || spans.iter().any(|span| span.highest.max(-span.lowest) > 10.0 * LEAST_CLIFF)
        });
        let is_marker =
            |&value: &f64| surroundings(at, columns, &spans, value, &found).show_a_cliff(spacing, least);
        let Some(marker) = ends.into_iter().find(is_marker) else { break };
        found.push(marker);
        for (row, span) in spans.iter_mut().enumerate().filter(|own| own.1.ends().contains(&marker)) {
            *span = Span::of(
                &(row * columns..(row + 1) * columns)
                    .map(at)
                    .filter(|value| !found.contains(value))
                    .collect::<Vec<_>>(),
            );
        }
    }
    found
}

fn surroundings(
    at: &dyn Fn(usize) -> f64,
    columns: usize,
    spans: &[Span],
    value: f64,
    known: &[f64],
) -> Surroundings {
    let rows = spans.len();
    let neighbours = |node: usize| {
        let (row, column) = (node / columns, node % columns);
        let sides = [
            (column > 0).then(|| node - 1),
            (column + 1 < columns).then_some(node + 1),
            node.checked_sub(columns),
            (row + 1 < rows).then_some(node + columns),
        ];
        sides
            .into_iter()
            .flatten()
            .filter(|&other| at(other) != value && !at(other).is_nan() && !known.contains(&at(other)))
    };
    // Rows that hold other values too, from all over the grid: a sea at zero may fill most of it.
    let holding: Vec<usize> = (0..rows).filter(|&row| spans[row].ends().contains(&value)).collect();
    let is_edge = |&&row: &&usize| {
        (row.saturating_sub(1)..rows.min(row + 2)).any(|near| spans[near].ends() != [value; 2])
    };
    let edges: Vec<usize> = holding.iter().filter(is_edge).copied().collect();
    let sample = edges.iter().step_by(edges.len() * columns / MOST_SEARCHED + 1);
    let nodes = sample.flat_map(|row| row * columns..(row + 1) * columns).filter(|&node| at(node) == value);
    let mut found = Surroundings::default();
    for near in nodes.flat_map(neighbours).take(SAMPLE) {
        found.cliffs.push((at(near) - value).abs());
        found.rises.extend(neighbours(near).map(|beyond| (at(beyond) - at(near)).abs()));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn markers(spacing: f64, height: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        let values: Vec<f64> = (0..400).map(|k| height(k % 20, k / 20)).collect();
        in_grid(&|node| values[node], 20, &Span::of_rows(&values, 20), spacing, LEAST_CLIFF)
    }

    #[test]
    fn any_value_is_a_marker_beside_a_cliff_and_none_on_a_slope() {
        let hill = |i: usize, j: usize| 1500.0 + 12.0 * i as f64 - 7.0 * j as f64;
        for marker in [-999.0, 9999.0, 65535.0, 0.0, -1234.5] {
            assert_eq!(markers(30.0, |i, j| if i + j < 4 { marker } else { hill(i, j) }), [marker]);
        }
        assert_eq!(
            markers(30.0, |i, j| [-9999.0, -999.0]
                .get(i + 20 * j.abs_diff(5))
                .copied()
                .unwrap_or(hill(i, j))),
            [-9999.0, -999.0]
        );
        assert!(markers(30.0, |i, j| -9999.0 + 40.0 * (i + j) as f64).is_empty());
        // A box on level ground, in metres and in millimetres.
        assert!(markers(1.0, |i, j| if i.min(j) > 9 { 12.0 } else { 0.0 }).is_empty());
        assert!(markers(1000.0, |i, j| if i.min(j) > 9 { 2000.0 } else { 0.0 }).is_empty());
    }
}
