//! What a list of points suggests of its curve: where it has plain corners, and where it says too little.

use super::{Contour, Coordinates};

/// In radians. A plain corner turns by over 40 degrees,
const SHARP: f64 = 0.7;
/// and by so many times what the points beside it do. The coarsest nose of an airfoil has about six.
const ALONE: f64 = 9.0;
/// In radians, at both ends of a side that is so many times as long as those beside it: a deck, or a waterline.
const SQUARE: f64 = 1.05;
const LONG: f64 = 2.0;
/// In radians: about 132 degrees. Three points on a circle, at 120, still give it to 0.11%.
const WIDEST_TURN: f64 = 2.3;

/// The points, alone or in pairs, that turn sharply between sides that hardly do: a sharp or a blunt tail.
/// So do the ends of one long side. `turns` are `None` at the ends of an open curve, and `sides` lead on from
/// each point.
pub fn plain_corners(turns: &[Option<f64>], sides: &[f64]) -> Vec<usize> {
    let count = turns.len();
    let is_corner = |first: usize, width: usize| {
        let own = (0..width).map(|k| turns[(first + k) % count].unwrap_or(0.0)).fold(f64::INFINITY, f64::min);
        let beside: Vec<f64> =
            [count - 1, width].iter().filter_map(|step| turns[(first + step) % count]).collect();
        own > SHARP && !beside.is_empty() && beside.iter().all(|turn| own > ALONE * turn)
    };
    let is_lid = |first: usize| {
        [0, 1].iter().all(|step| turns[(first + step) % count].is_some_and(|turn| turn > SQUARE))
            && [count - 1, 1].iter().all(|step| sides[first % count] > LONG * sides[(first + step) % count])
    };
    let starts_a_pair = |first: usize| is_corner(first, 2) || is_lid(first);
    (0..count).filter(|&k| is_corner(k, 1) || starts_a_pair(k) || starts_a_pair(k + count - 1)).collect()
}

impl<V: Coordinates> Contour<V> {
    /// The arc that turns the most, with its turn in radians, if that is too much for any rule to follow.
    pub fn widest_gap(&self) -> Option<(usize, f64)> {
        let turn = |[start, first, second, end]: &[V; 4]| -> f64 {
            let chord = end.minus(start).direction();
            [first.minus(start), end.minus(second)]
                .iter()
                .map(|leg| leg.across(&chord).length().atan2(leg.inner(&chord)))
                .sum()
        };
        let turns = self.arcs.iter().map(|arc| turn(&arc.points)).enumerate();
        turns.filter(|own| own.1 > WIDEST_TURN).max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tails_are_corners_and_a_nose_is_none() {
        let corners = |turns: &[f64]| {
            plain_corners(
                &turns.iter().map(|own| Some(own.to_radians())).collect::<Vec<_>>(),
                &vec![1.0; turns.len()],
            )
        };
        assert_eq!(corners(&[164.0, 1.0, 5.0, 32.0, 76.0, 32.0, 5.0, 1.0]), [0]);
        assert_eq!(corners(&[82.0, 1.0, 5.0, 32.0, 76.0, 32.0, 5.0, 1.0, 82.0]), [0, 8]);
        assert_eq!(corners(&[90.0; 4]), [0; 0]);
    }
}
