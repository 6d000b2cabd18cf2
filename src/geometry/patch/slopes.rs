//! Slopes along one line of a wireframe, estimated from its heights. NaN is a blank.

use crate::geometry::slope_weights;

/// Just inside the bound of 3 within which a cubic stays monotone (Fritsch and Carlson, 1980).
const MOST_OF_CHORD: f64 = 2.9;

/// The slope at each node of the parabola through it and its nearest neighbours.
pub fn parabolic(positions: &[f64], values: &[f64]) -> Vec<f64> {
    let slope = |k: usize| {
        let behind = (0..k).rev().take(2).take_while(|&m| !values[m].is_nan()).count();
        let ahead = (k + 1..values.len()).take(2).take_while(|&m| !values[m].is_nan()).count();
        let (behind, ahead) = if behind.min(ahead) > 0 { (1, 1) } else { (behind, ahead) };
        let weights = slope_weights(&positions[k - behind..=k + ahead], behind);
        weights.iter().zip(&values[k - behind..]).map(|(weight, value)| weight * (value - values[k])).sum()
    };
    (0..values.len()).map(slope).collect()
}

/// Angles at which no edge sinks under its lower end or ripples in a flat: the parabola's, within
/// Fritsch and Carlson's bound of three times the chord's. Only a summit may rise above its node.
pub fn shape_keeping(positions: &[f64], heights: &[f64]) -> Vec<f64> {
    let chord = |k: usize| {
        Some(((heights.get(k + 1)? - heights[k]) / (positions[k + 1] - positions[k])).atan())
            .filter(|angle| !angle.is_nan())
    };
    let limit = |(k, slope): (usize, f64)| {
        let (angle, before, after) = (slope.atan(), k.checked_sub(1).and_then(chord), chord(k));
        let bounded = |angle: f64, chord: f64| {
            angle.clamp((MOST_OF_CHORD * chord).min(0.0), (MOST_OF_CHORD * chord).max(0.0))
        };
        match (before, after) {
            _ if angle.is_nan() => angle,
            (Some(rise), Some(fall)) if rise > 0.0 && fall < 0.0 => {
                angle.clamp(MOST_OF_CHORD * fall, MOST_OF_CHORD * rise)
            }
            _ => before.into_iter().chain(after).fold(angle, bounded),
        }
    };
    parabolic(positions, heights).into_iter().enumerate().map(limit).collect()
}

/// The harmonic mean of two estimates, or 0 if they disagree in sign.
pub fn cautious_mean(a: f64, b: f64) -> f64 {
    if a * b > 0.0 { 2.0 * a * b / (a + b) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_parabola_keeps_its_slopes_at_uneven_nodes_and_beside_a_blank() {
        let xs = [0.0, 0.5, 2.0, 3.0, 7.0];
        let slopes = parabolic(&xs, &xs.map(|x| if x < 7.0 { x * x - x } else { f64::NAN }));
        (0..4).for_each(|k| near(slopes[k], 2.0 * xs[k] - 1.0, 1e-13));
    }

    #[test]
    fn a_flat_stays_flat_beside_a_rise() {
        assert_eq!(shape_keeping(&[0.0, 1.0, 2.0, 3.0], &[1.0, 1.0, 1.0, 4.0])[..3], [0.0; 3]);
        assert_eq!([cautious_mean(1.0, 3.0), cautious_mean(1.0, -3.0)], [1.5, 0.0]);
    }
}
