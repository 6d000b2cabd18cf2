//! Panels as upright slices, and tables of where two of them collide: a semi-discrete no-fit polygon.

use crate::geometry::bounds::Bounds;
use crate::geometry::{NEGLIGIBLE, Vec2, polygon};

/// The lowest and highest y of an outline within each slice along x. It covers the outline wholly, so
/// profiles that do not overlap are panels that do not.
#[derive(Clone)]
pub struct Profile {
    pub low: Vec<f32>,
    pub high: Vec<f32>,
}

impl Profile {
    /// Of an outline moved to the origin and grown by `margin` all round, in slices `pitch` wide.
    /// Heights are in pitches too.
    pub fn new(outline: &[Vec2], turned: bool, pitch: f64, margin: f64) -> Self {
        let bounds = Bounds::of_plan(outline.iter().copied());
        let local =
            |point: Vec2| if turned { bounds.max.xy() - point } else { point - bounds.min.xy() } / pitch;
        let margin = margin / pitch;
        let count = (bounds.size().x / pitch + 2.0 * margin - NEGLIGIBLE).ceil().max(1.0) as usize;
        let mut profile = Self { low: vec![f32::INFINITY; count], high: vec![f32::NEG_INFINITY; count] };
        for (a, b) in polygon::sides(outline).map(|(a, b)| (local(a), local(b))) {
            let (a, b) = if a.x <= b.x { (a, b) } else { (b, a) };
            for slice in (a.x as usize).min(count - 1)..=((b.x + 2.0 * margin) as usize).min(count - 1) {
                let height = |x: f64, upright: f64| {
                    if b.x > a.x {
                        a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x)).clamp(0.0, 1.0)
                    } else {
                        upright
                    }
                };
                let (first, last) =
                    (height(slice as f64 - 2.0 * margin, a.y), height(slice as f64 + 1.0, b.y));
                profile.low[slice] = profile.low[slice].min((first.min(last) - margin) as f32);
                profile.high[slice] = profile.high[slice].max((first.max(last) + margin) as f32);
            }
        }
        profile
    }

    /// Grows this profile to cover `other`, if they differ by less than `slack`.
    pub fn absorbs(&mut self, other: &Self, slack: f32) -> bool {
        let near =
            |a: &[f32], b: &[f32]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() < slack);
        let alike = near(&self.low, &other.low) && near(&self.high, &other.high);
        for k in (0..self.low.len()).filter(|_| alike) {
            (self.low[k], self.high[k]) = (self.low[k].min(other.low[k]), self.high[k].max(other.high[k]));
        }
        alike
    }
}

/// For each shift along x of one profile against another, the range of shifts in y at which they overlap.
pub struct NoFit {
    ranges: Vec<(f32, f32)>,
    /// The shift of the first range, negated.
    lead: i32,
}

/// Where two profiles overlap, at one shift along x.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Collision {
    /// The shifts in y between which they do.
    pub low: f32,
    pub high: f32,
    /// How far along x it is to be clear.
    pub along: f32,
}

impl NoFit {
    pub fn new(fixed: &Profile, moving: &Profile) -> Self {
        let (own, other) = (fixed.low.len(), moving.low.len());
        let (mut lows, mut highs) =
            (vec![f32::INFINITY; own + other - 1], vec![f32::NEG_INFINITY; own + other - 1]);
        for k in 0..other {
            for (low, fixed) in lows[other - 1 - k..].iter_mut().zip(&fixed.low) {
                *low = if fixed - moving.high[k] < *low { fixed - moving.high[k] } else { *low };
            }
            for (high, fixed) in highs[other - 1 - k..].iter_mut().zip(&fixed.high) {
                *high = if fixed - moving.low[k] > *high { fixed - moving.low[k] } else { *high };
            }
        }
        Self { ranges: lows.into_iter().zip(highs).collect(), lead: other as i32 - 1 }
    }

    /// `None` at a shift along x that clears the profile altogether.
    #[inline]
    pub fn at(&self, shift: i32) -> Option<Collision> {
        let index = usize::try_from(shift + self.lead).ok()?;
        let &(low, high) = self.ranges.get(index)?;
        Some(Collision { low, high, along: (index + 1).min(self.ranges.len() - index) as f32 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::plan;

    #[test]
    fn a_profile_covers_its_outline_and_turns_with_it() {
        let wedge = plan([(1.0, 1.0), (5.0, 1.0), (5.0, 3.0)]);
        let [plain, turned] = [false, true].map(|turned| Profile::new(&wedge, turned, 1.0, 0.0));
        assert_eq!((plain.low, plain.high), (vec![0.0; 4], vec![0.5, 1.0, 1.5, 2.0]));
        assert_eq!((turned.low, turned.high), (vec![0.0, 0.5, 1.0, 1.5], vec![2.0; 4]));
    }

    #[test]
    fn two_boxes_collide_within_their_summed_sizes() {
        let rectangle =
            |length: usize, height: f32| Profile { low: vec![0.0; length], high: vec![height; length] };
        let table = NoFit::new(&rectangle(5, 3.0), &rectangle(2, 1.0));
        assert_eq!([-2, 5].map(|shift| table.at(shift)), [None; 2]);
        assert_eq!(table.at(3), Some(Collision { low: -1.0, high: 3.0, along: 2.0 }));
    }
}
