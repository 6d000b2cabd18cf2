//! Chains of straight segments in space.

use super::Vec3;
use super::bounds::Bounds;
use std::collections::BTreeMap;

/// A chain of straight segments. A closed one does not repeat its first point.
#[derive(Debug, Clone, PartialEq)]
pub struct Polyline {
    pub(crate) vertices: Vec<Vec3>,
    pub(crate) closed: bool,
}

impl Polyline {
    /// The vertices in order, as x, y, z.
    pub fn points(&self) -> impl ExactSizeIterator<Item = [f64; 3]> {
        self.vertices.iter().map(|&vertex| vertex.into())
    }

    /// Whether the last point joins the first.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The sum of the segments' lengths.
    pub fn length(&self) -> f64 {
        self.segments().map(|(a, b)| (b - a).norm()).sum()
    }

    pub(crate) fn segments(&self) -> impl Iterator<Item = (Vec3, Vec3)> {
        let count = self.vertices.len();
        let segments = if self.closed { count } else { count.saturating_sub(1) };
        (0..segments).map(move |k| (self.vertices[k], self.vertices[(k + 1) % count]))
    }

    /// The height of a polyline that is level to within rounding.
    pub(crate) fn elevation(&self) -> Option<f64> {
        let bounds = Bounds::of(self.vertices.iter().copied());
        (bounds.size().z <= 1e-12 * bounds.diagonal() + 1e-14 * bounds.max.z.abs())
            .then(|| self.vertices[0].z)
    }
}

/// Joins directed edges end to start. Each chain comes with whether it closed; closed ones do not repeat
/// their first vertex.
pub fn chain<K: Ord + Copy>(edges: impl IntoIterator<Item = (K, K)>) -> Vec<(Vec<K>, bool)> {
    let mut onward: BTreeMap<K, Vec<K>> = BTreeMap::new();
    let mut surplus: BTreeMap<K, isize> = BTreeMap::new();
    for (from, to) in edges {
        onward.entry(from).or_default().push(to);
        *surplus.entry(from).or_default() += 1;
        *surplus.entry(to).or_default() -= 1;
    }
    let loose_ends =
        surplus.iter().flat_map(|(&key, &count)| std::iter::repeat_n(key, count.max(0) as usize));
    let starts: Vec<(K, bool)> = loose_ends
        .map(|key| (key, false))
        .chain(onward.iter().flat_map(|(&key, next)| std::iter::repeat_n((key, true), next.len())))
        .collect();
    let mut chains = Vec::new();
    for (start, may_close) in starts {
        let (mut path, mut at, mut closed) = (vec![start], start, false);
        while let Some(next) = onward.get_mut(&at).and_then(Vec::pop) {
            if may_close && next == start {
                closed = true;
                break;
            }
            path.push(next);
            at = next;
        }
        if path.len() > 1 {
            chains.push((path, closed));
        }
    }
    chains
}
