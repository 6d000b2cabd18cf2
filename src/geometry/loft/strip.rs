//! A strip of a loft: the part between two generators, with the points of its stations that match.

use crate::geometry::{hermite, locate};

#[derive(Debug, Clone)]
pub struct Strip {
    /// Ascending from 0 to 1, across the strip.
    pub anchors: Vec<f64>,
    /// For each station, its share at each anchor. They never fall.
    pub shares: Vec<Vec<f64>>,
    /// Where it is cut into two faces, though it does not fold there.
    pub cut: Option<f64>,
    /// Whether it runs smoothly into its own start.
    pub is_endless: bool,
}

impl Strip {
    /// From one share of each station to another, evenly.
    pub fn between(ends: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self {
            anchors: vec![0.0, 1.0],
            shares: ends.into_iter().map(Vec::from).collect(),
            cut: None,
            is_endless: false,
        }
    }

    pub fn ends(&self, station: usize) -> [f64; 2] {
        [self.shares[station][0], self.shares[station][self.anchors.len() - 1]]
    }

    /// A station's share at `t`: a cubic through the anchors that never falls (Fritsch and Butland, 1984).
    pub fn share(&self, station: usize, t: f64) -> f64 {
        let (anchors, shares) = (&self.anchors, &self.shares[station]);
        let (k, within) = locate(anchors, t);
        let chord = |k: usize| (shares[k + 1] - shares[k]) / (anchors[k + 1] - anchors[k]);
        let slope = |k: usize| {
            let [before, after] = [k.max(1) - 1, k.min(anchors.len() - 2)].map(chord);
            if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 }
        };
        let [_, first, end, second] = hermite(within);
        let bend = (first * slope(k) + second * slope(k + 1)) * (anchors[k + 1] - anchors[k]);
        if within == 1.0 { shares[k + 1] } else { shares[k] + end * (shares[k + 1] - shares[k]) + bend }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::spaced;

    #[test]
    fn shares_meet_their_anchors_and_never_fall() {
        let strip = Strip {
            anchors: vec![0.0, 0.2, 0.6, 1.0],
            shares: vec![vec![0.1, 0.8, 0.8, 0.9]],
            ..Strip::between([])
        };
        assert_eq!([0.0, 0.2, 0.4, 1.0].map(|t| strip.share(0, t)), [0.1, 0.8, 0.8, 0.9]);
        assert!(spaced(0.0, 1.0, 99).map(|t| strip.share(0, t)).is_sorted());
    }
}
