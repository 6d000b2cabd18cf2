//! Shortens a marker by guided local search: squeeze the roll, then move panels until none overlap.
//!
//! It follows sparrow: Gardeyn and others, "An open-source heuristic to reboot 2D nesting
//! research", arXiv 2509.13329. From there come the exploring and compressing phases, the swap that disrupts
//! a marker, the samples refined by coordinate descent, the root of the depth as the cost of an overlap, and
//! the weights that drive a colliding pair apart, with their values. Guided local search itself is Voudouris
//! and Tsang's (1999).
//!
//! Unlike sparrow it works on slices, where the best y at each x is found exactly. Its budget is a count of
//! moves and its draws are seeded, so the result is the same on every machine.

use super::profile::{Collision, NoFit};
use crate::geometry::random::SplitMix64;

/// A round makes progress if it leaves less than this share of the least overlap so far.
const PROGRESS: f32 = 0.98;
/// Sparrow's weights: a colliding pair's grows by 1.2, and up to 2.0 for the deepest. Any other's decays.
const LEAST_GROWTH: f32 = 1.2;
const DEPTH_GROWTH: f32 = 0.8;
const DECAY: f32 = 0.95;
/// Sums of costs stay finite in 32 bits.
const MOST_WEIGHT: f32 = 1e20;
/// Random places along the roll for each move. They overshoot its ends a little, so that the ends are tried
/// too.
const FAR_SAMPLES: usize = 20;
/// Coordinate descent starts with one to two steps of a panel's length over this, and halves them.
const FIRST_STEPS: i32 = 12;
/// In its own lengths: how far back from the marker's end a panel of the first packing looks for room.
const LOOK_BACK: i32 = 4;
/// In slices. It is kept between neighbours, against the rounding of 32-bit heights.
const CLEARANCE: f32 = 2e-3;
/// In slices. It is added to every depth, so that the slightest overlap has a cost worth removing.
const TOUCH_DEPTH: f32 = 0.3;
/// The last share of the moves, in which the marker keeps its arrangement and is only pressed together.
const COMPRESSING_SHARE: f64 = 0.25;
/// Of the length: an exploring squeeze is the least, plus a random part of the other. Bolder ones mostly
/// fail.
const LEAST_SQUEEZE: f64 = 0.002;
const SQUEEZE: f64 = 0.012;
/// Rounds with no progress before a squeeze is given up. A rearrangement needs time for the weights to grow.
const EXPLORING_PATIENCE: usize = 250;
const COMPRESSING_PATIENCE: usize = 60;

/// In slices.
pub struct Problem {
    /// For each panel, its profile as it is and turned.
    pub shapes: Vec<[usize; 2]>,
    pub lengths: Vec<i32>,
    /// For each panel, the highest y at which it is on the roll.
    pub headroom: Vec<f32>,
    /// By the fixed profile, then the moving one.
    pub no_fit: Vec<Vec<NoFit>>,
    /// For each panel, its length without the gap. None lies across a multiple of `table`.
    pub spans: Vec<i32>,
    pub table: i32,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Spot {
    pub x: i32,
    pub y: f32,
    pub turned: bool,
}

/// Where one panel stands in another's way.
struct Obstacle {
    /// With its heights on the roll.
    collision: Collision,
    weight: f32,
}

impl Obstacle {
    fn cost(&self, y: f32) -> f32 {
        let Collision { low, high, along } = self.collision;
        let depth = (y - low).min(high - y).min(along);
        // The root makes one deep overlap cheaper than several slight ones, so that trouble gathers.
        if depth > 0.0 { self.weight * (depth + TOUCH_DEPTH).sqrt() } else { 0.0 }
    }
}

struct Search<'a> {
    problem: &'a Problem,
    spots: Vec<Spot>,
    weights: Vec<Vec<f32>>,
    length: i32,
    random: SplitMix64,
    moves_left: usize,
    obstacles: Vec<Obstacle>,
}

impl Problem {
    pub fn length_of(&self, spots: &[Spot]) -> i32 {
        spots.iter().zip(&self.lengths).map(|(spot, length)| spot.x + length).max().unwrap_or(0)
    }

    /// The nearest place to `x`, and not beyond it, at which a panel lies on one table.
    fn on_table(&self, panel: usize, x: i32) -> i32 {
        let end = if x < self.table { x } else { x % self.table } + self.spans[panel];
        x - (end - self.table).max(0)
    }

    /// The shortest marker found in `moves` moves.
    pub fn solve(&self, seed: u64, moves: usize) -> Vec<Spot> {
        let count = self.shapes.len();
        let (spots, obstacles) = Default::default();
        let mut search = Search {
            problem: self,
            spots,
            weights: vec![vec![1.0; count]; count],
            length: 0,
            random: SplitMix64::new(seed),
            moves_left: moves,
            obstacles,
        };
        search.pack_greedily();
        let (mut best, shortest) = (search.spots.clone(), self.lengths.iter().copied().max().unwrap_or(0));
        while search.moves_left > 0 && self.length_of(&best) > shortest {
            // Bold squeezes that may rearrange the marker come first, fine ones last.
            let left = search.moves_left as f64 / moves as f64;
            let is_exploring = left > COMPRESSING_SHARE;
            let draw = search.random.uniform();
            let squeeze = if is_exploring { SQUEEZE * draw + LEAST_SQUEEZE } else { SQUEEZE * left * draw };
            let length = self.length_of(&best);
            search.spots.clone_from(&best);
            search.squeeze(length, (length - 1 - (f64::from(length) * squeeze) as i32).max(shortest));
            if is_exploring && search.random.uniform() < 0.5 {
                search.swap_two();
            }
            if search.separate(if is_exploring { EXPLORING_PATIENCE } else { COMPRESSING_PATIENCE }) {
                best.clone_from(&search.spots);
            }
        }
        best
    }
}

impl Search<'_> {
    #[inline(always)]
    fn obstacle(&self, panel: usize, x: i32, turned: bool, other: usize) -> Option<Obstacle> {
        let (Problem { shapes, lengths, .. }, spot) = (self.problem, self.spots[other]);
        // Most pairs are far apart, and their tables are not in the cache.
        if (x + lengths[panel] <= spot.x) | (spot.x + lengths[other] <= x) {
            return None;
        }
        let Collision { low, high, along } = self.problem.no_fit[shapes[other][usize::from(spot.turned)]]
            [shapes[panel][usize::from(turned)]]
        .at(x - spot.x)?;
        Some(Obstacle {
            collision: Collision { low: spot.y + low, high: spot.y + high, along },
            weight: self.weights[panel][other],
        })
    }

    fn overlap(&self, panel: usize, other: usize) -> f32 {
        let spot = self.spots[panel];
        self.obstacle(panel, spot.x, spot.turned, other)
            .filter(|_| panel != other)
            .map_or(0.0, |obstacle| Obstacle { weight: 1.0, ..obstacle }.cost(spot.y))
    }

    /// The best y for a panel at `x`, with its cost. It lies at the roll's edge or against a neighbour.
    fn best_at(&mut self, panel: usize, x: i32, turned: bool) -> (f32, Spot) {
        let (x, mut obstacles) = (self.problem.on_table(panel, x), std::mem::take(&mut self.obstacles));
        obstacles.clear();
        obstacles.extend(
            (0..self.spots.len())
                .filter(|&other| other != panel)
                .filter_map(|other| self.obstacle(panel, x, turned, other)),
        );
        let headroom = self.problem.headroom[panel];
        let against = obstacles
            .iter()
            .flat_map(|obstacle| [obstacle.collision.low - CLEARANCE, obstacle.collision.high + CLEARANCE])
            .filter(|&y| y > 0.0 && y < headroom);
        let mut best = (f32::INFINITY, Spot { x, y: 0.0, turned });
        for y in [0.0, headroom].into_iter().chain(against) {
            let within_best =
                |sum: f32, obstacle: &Obstacle| Some(sum + obstacle.cost(y)).filter(|&sum| sum < best.0);
            if let Some(total) = obstacles.iter().try_fold(0.0, within_best).filter(|&total| total < best.0) {
                best = (total, Spot { x, y, turned });
            }
        }
        self.obstacles = obstacles;
        best
    }

    /// Each panel in turn goes to the first place that is free.
    fn pack_greedily(&mut self) {
        for panel in 0..self.problem.shapes.len() {
            let start =
                (self.problem.length_of(&self.spots) - LOOK_BACK * self.problem.lengths[panel]).max(0);
            let free = (start..)
                .flat_map(|x| [(x, false), (x, true)])
                .map(|(x, turned)| self.best_at(panel, x, turned))
                .find(|found| found.0 == 0.0);
            self.spots.push(free.unwrap_or_default().1);
        }
    }

    /// Takes the length out at a random place.
    fn squeeze(&mut self, from: i32, to: i32) {
        debug_assert!(to < from, "a squeeze shortens the marker");
        let place = self.random.below(from as usize) as i32;
        for (panel, (spot, length)) in self.spots.iter_mut().zip(&self.problem.lengths).enumerate() {
            let x = (spot.x - if spot.x + length / 2 > place { from - to } else { 0 }).clamp(0, to - length);
            spot.x = self.problem.on_table(panel, x);
        }
        self.length = to;
    }

    fn swap_two(&mut self) {
        let pair = [0; 2].map(|_| self.random.below(self.spots.len()));
        self.spots.swap(pair[0], pair[1]);
        for panel in pair {
            let spot = self.spots[panel];
            let (x, y) = (
                self.problem.on_table(panel, spot.x.min(self.length - self.problem.lengths[panel])),
                spot.y.min(self.problem.headroom[panel]),
            );
            self.spots[panel] = Spot { x, y, turned: !spot.turned };
        }
    }

    /// Whether all overlap was removed before `patience` rounds passed with no progress.
    fn separate(&mut self, patience: usize) -> bool {
        let count = self.spots.len();
        self.weights.iter_mut().for_each(|row| row.fill(1.0));
        self.moves_left = self.moves_left.saturating_sub(1);
        let (mut least, mut idle) = (f32::INFINITY, 0);
        while idle < patience && self.moves_left > 0 {
            let pairs = || (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
            let overlaps: Vec<f32> = pairs().map(|(a, b)| self.overlap(a, b)).collect();
            let (total, worst) = (overlaps.iter().sum::<f32>(), overlaps.iter().copied().fold(0.0, f32::max));
            if total == 0.0 {
                return true;
            }
            (least, idle) = if total < PROGRESS * least { (total, 0) } else { (least, idle + 1) };
            let mut colliding = Vec::new();
            for ((a, b), overlap) in pairs().zip(overlaps) {
                let weight = (self.weights[a][b]
                    * if overlap > 0.0 { LEAST_GROWTH + DEPTH_GROWTH * overlap / worst } else { DECAY })
                .clamp(1.0, MOST_WEIGHT);
                (self.weights[a][b], self.weights[b][a]) = (weight, weight);
                colliding.extend([a, b].into_iter().filter(|_| overlap > 0.0));
            }
            colliding.sort_unstable();
            colliding.dedup();
            while !colliding.is_empty() {
                let panel = colliding.swap_remove(self.random.below(colliding.len()));
                if (0..count).any(|other| self.overlap(panel, other) > 0.0) {
                    self.relocate(panel);
                }
                self.moves_left = self.moves_left.saturating_sub(1);
            }
        }
        false
    }

    /// Moves a panel to the best of some places near and far, each slid to its best.
    fn relocate(&mut self, panel: usize) {
        let (now, room, length) =
            (self.spots[panel], self.length - self.problem.lengths[panel], self.problem.lengths[panel]);
        let near = self.best_at(panel, now.x, now.turned);
        let mut far = (f32::INFINITY, now);
        for _ in 0..FAR_SAMPLES {
            let (x, turned) = (
                (self.random.below((room + length / 2) as usize + 1) as i32 - length / 4).clamp(0, room),
                self.random.uniform() < 0.5,
            );
            far = [far, self.best_at(panel, x, turned)]
                .into_iter()
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or(far);
        }
        let [near, far] = [near, far].map(|mut best| {
            let mut step = length / FIRST_STEPS
                + 1
                + self.random.below(length as usize / FIRST_STEPS as usize + 1) as i32;
            while step > 0 && best.0 > 0.0 {
                let tries = [step, -step].into_iter().map(|step| (best.1.x + step).clamp(0, room));
                match tries.map(|x| self.best_at(panel, x, best.1.turned)).find(|found| found.0 < best.0) {
                    Some(better) => best = better,
                    None => step /= 2,
                }
            }
            best
        });
        self.spots[panel] = if far.0 < near.0 { far.1 } else { near.1 };
    }
}
