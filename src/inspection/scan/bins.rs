//! Positions on the unrolled wall, sorted into nearly square bins that wrap round it.

use crate::geometry::Vec2;

/// Three round the wall, so that a bin is not its own neighbour.
const LEAST_BINS: [usize; 2] = [3, 1];
/// Each way, which bounds the memory.
const MOST_BINS: usize = 2000;

pub struct Bins {
    counts: [usize; 2],
    size: Vec2,
    members: Vec<Vec<usize>>,
}

impl Bins {
    /// Each position comes with its index, and lies between zero and `size`.
    pub fn new(size: Vec2, side: f64, positions: impl Iterator<Item = (usize, Vec2)>) -> Self {
        let counts = [0, 1].map(|axis| ((size[axis] / side) as usize).clamp(LEAST_BINS[axis], MOST_BINS));
        let mut bins = Self { counts, size, members: vec![Vec::new(); counts[0] * counts[1]] };
        for (index, at) in positions {
            let bin = bins.of(at);
            bins.members[bin].push(index);
        }
        bins
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    pub fn members(&self, bin: usize) -> &[usize] {
        &self.members[bin]
    }

    fn of(&self, at: Vec2) -> usize {
        let [i, j] = [0, 1].map(|axis| {
            ((at[axis] / self.size[axis] * self.counts[axis] as f64) as usize).min(self.counts[axis] - 1)
        });
        j * self.counts[0] + i
    }

    /// The bin itself and its neighbours.
    pub fn around(&self, bin: usize) -> impl Iterator<Item = usize> {
        let ([columns, rows], (i, j)) = (self.counts, (bin % self.counts[0], bin / self.counts[0]));
        (j.saturating_sub(1)..rows.min(j + 2))
            .flat_map(move |row| [columns - 1, 0, 1].map(|step| row * columns + (i + step) % columns))
    }

    /// The members of each bin round a position.
    pub fn near(&self, at: Vec2) -> impl Iterator<Item = &[usize]> {
        self.around(self.of(at)).map(|bin| self.members(bin))
    }

    pub fn middle(&self, bin: usize) -> Vec2 {
        let indices = [bin % self.counts[0], bin / self.counts[0]];
        Vec2::from_fn(|axis, _| (indices[axis] as f64 + 0.5) / self.counts[axis] as f64 * self.size[axis])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_wrap_round_the_wall_and_not_over_its_top() {
        let positions = [(0.2, 0.5), (9.8, 1.5), (0.5, 3.5), (2.5, 0.5)].map(|(x, y)| Vec2::new(x, y));
        let bins = Bins::new(Vec2::new(10.0, 4.0), 1.0, positions.into_iter().enumerate());
        assert_eq!(bins.near(positions[0]).flatten().copied().collect::<Vec<_>>(), [0, 1]);
        assert_eq!(bins.middle(bins.of(positions[1])), Vec2::new(9.5, 1.5));
    }
}
