//! The heights of a grid's nodes, in as few bytes as their file had.

use rayon::prelude::*;
use std::borrow::Cow;
use std::ops::Range;

/// NaN is a missing one.
#[derive(Debug, Clone)]
pub enum Heights {
    Double(Vec<f64>),
    /// Half the memory. Each goes through the map when it is read, so no digit is lost to that.
    #[cfg_attr(not(feature = "read-geotiff"), expect(dead_code))]
    Single(Vec<f32>, Map),
}

/// From a stored number to a height.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Map {
    pub scale: f64,
    pub offset: f64,
    /// For a change of units, after the other two.
    pub factor: f64,
}

impl Map {
    pub const SAME: Self = Self { scale: 1.0, offset: 0.0, factor: 1.0 };

    #[inline(always)]
    fn of(self, stored: f64) -> f64 {
        (stored * self.scale + self.offset) * self.factor
    }
}

/// Runs the same code on either kind of vector.
macro_rules! either {
    ($heights:expr, $values:ident => $code:expr) => {
        match $heights {
            Heights::Double($values) => $code,
            Heights::Single($values, _) => $code,
        }
    };
}

impl Heights {
    pub fn count(&self) -> usize {
        either!(self, values => values.len())
    }

    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        match self {
            Self::Double(values) => values[index],
            Self::Single(values, map) => map.of(values[index].into()),
        }
    }

    pub fn stretch(&self, range: Range<usize>) -> Cow<'_, [f64]> {
        match self {
            Self::Double(values) => values[range].into(),
            Self::Single(values, map) => widened(&values[range], *map).into(),
        }
    }

    /// In full precision, to be changed.
    pub fn doubles(&mut self) -> &mut [f64] {
        if let Self::Single(values, map) = self {
            *self = Self::Double(widened(values, *map));
        }
        match self {
            Self::Double(values) => values,
            Self::Single(..) => unreachable!("they have just been widened"),
        }
    }

    /// Takes the stored numbers to heights. This is done once.
    pub fn apply(&mut self, map: Map) {
        match self {
            Self::Double(_) if map == Map::SAME => {}
            Self::Double(values) => {
                values.par_iter_mut().with_min_len(1 << 14).for_each(|value| *value = map.of(*value))
            }
            Self::Single(_, own) => *own = map,
        }
    }

    /// Makes those missing whose stored number is within `slack` of `marker`.
    pub fn blank(&mut self, marker: f64, slack: f64) {
        let is_marker =
            |value: f64| value == marker || (marker.is_finite() && (value - marker).abs() <= slack);
        match self {
            Self::Double(values) => values
                .par_iter_mut()
                .with_min_len(1 << 14)
                .filter(|own| is_marker(**own))
                .for_each(|own| *own = f64::NAN),
            Self::Single(values, _) => {
                // A marker is typed with more digits than it is stored with, or with fewer.
                let is_marker = |value: f32| value == marker as f32 || is_marker(value.into());
                values
                    .par_iter_mut()
                    .with_min_len(1 << 14)
                    .filter(|own| is_marker(**own))
                    .for_each(|own| *own = f32::NAN);
            }
        }
    }

    pub fn reverse_rows(&mut self, columns: usize) {
        let half = self.count() / columns / 2 * columns;
        either!(self, values => {
            let (upper, lower) = values.split_at_mut(half);
            upper.par_chunks_mut(columns).zip(lower.par_rchunks_mut(columns)).with_min_len(16).for_each(|(a, b)| a.swap_with_slice(b));
        });
    }

    pub fn reverse_columns(&mut self, columns: usize) {
        either!(self, values => values.chunks_mut(columns).for_each(<[_]>::reverse));
    }
}

impl From<Vec<f64>> for Heights {
    fn from(values: Vec<f64>) -> Self {
        Self::Double(values)
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn widened(values: &[f32], map: Map) -> Vec<f64> {
    let mut heights = Vec::with_capacity(values.len());
    heights.extend(values.iter().map(|&value| map.of(value.into())));
    heights
}
