//! Shortens a marker by guided local search: squeeze the roll, then move panels until none overlap.
//! Pairs that keep colliding weigh more and more, which drives them apart. The budget is a count of
//! moves and the dice are seeded, so the result is the same on every machine.

use super::profile::NoFit;
use crate::geometry::dice::Dice;

/// In slices.
pub struct Problem {
    /// For each panel, its profile as it is and turned.
    pub shapes: Vec<[usize; 2]>,
    pub lengths: Vec<i32>,
    /// For each panel, the highest y at which it is on the roll.
    pub headroom: Vec<f32>,
    /// By the fixed profile, then the moving one.
    pub no_fit: Vec<Vec<NoFit>>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Spot {
    pub x: i32,
    pub y: f32,
    pub turned: bool,
}

/// Kept between neighbours, against the rounding of 32-bit heights.
const HAIR: f32 = 2e-3;

/// Where one panel stands in another's way: from, to, the depth along x, and the pair's weight.
type Obstacle = (f32, f32, f32, f32);

fn cost(&(low, high, along, weight): &Obstacle, y: f32) -> f32 {
    let depth = (y - low).min(high - y).min(along);
    // The root makes one deep overlap cheaper than several slight ones, so that trouble gathers.
    if depth > 0.0 { weight * (depth + 0.3).sqrt() } else { 0.0 }
}

struct Search<'a> {
    problem: &'a Problem,
    spots: Vec<Spot>,
    weights: Vec<Vec<f32>>,
    length: i32,
    dice: Dice,
    moves_left: usize,
    obstacles: Vec<Obstacle>,
}

impl Problem {
    pub fn length_of(&self, spots: &[Spot]) -> i32 {
        spots.iter().zip(&self.lengths).map(|(spot, length)| spot.x + length).max().unwrap_or(0)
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
            dice: Dice::new(seed),
            moves_left: moves,
            obstacles,
        };
        search.pack_greedily();
        let (mut best, shortest) = (search.spots.clone(), self.lengths.iter().copied().max().unwrap_or(0));
        while search.moves_left > 0 && self.length_of(&best) > shortest {
            // Bold squeezes that may rearrange the marker come first, fine ones last.
            let left = search.moves_left as f64 / moves as f64;
            let squeeze = if left > 0.25 {
                0.012 * search.dice.share() + 0.002
            } else {
                0.012 * left * search.dice.share()
            };
            let length = self.length_of(&best);
            search.spots.clone_from(&best);
            search.squeeze(length, (length - 1 - (f64::from(length) * squeeze) as i32).max(shortest));
            if left > 0.25 && search.dice.share() < 0.5 {
                search.swap_two();
            }
            if search.separate(if left > 0.25 { 250 } else { 60 }) {
                best.clone_from(&search.spots);
            }
        }
        best
    }
}

impl Search<'_> {
    fn obstacle(&self, panel: usize, x: i32, turned: bool, other: usize) -> Option<Obstacle> {
        let (shapes, spot) = (&self.problem.shapes, self.spots[other]);
        let (low, high, along) = self.problem.no_fit[shapes[other][usize::from(spot.turned)]]
            [shapes[panel][usize::from(turned)]]
        .at(x - spot.x)?;
        Some((spot.y + low, spot.y + high, along, self.weights[panel][other]))
    }

    fn overlap(&self, panel: usize, other: usize) -> f32 {
        let spot = self.spots[panel];
        self.obstacle(panel, spot.x, spot.turned, other)
            .filter(|_| panel != other)
            .map_or(0.0, |(low, high, along, _)| cost(&(low, high, along, 1.0), spot.y))
    }

    /// The best y for a panel at `x`, with its cost. It lies at the roll's edge or against a neighbour.
    fn best_at(&mut self, panel: usize, x: i32, turned: bool) -> (f32, Spot) {
        let mut obstacles = std::mem::take(&mut self.obstacles);
        obstacles.clear();
        obstacles.extend(
            (0..self.spots.len())
                .filter(|&other| other != panel)
                .filter_map(|other| self.obstacle(panel, x, turned, other)),
        );
        let headroom = self.problem.headroom[panel];
        let against = obstacles
            .iter()
            .flat_map(|obstacle| [obstacle.0 - HAIR, obstacle.1 + HAIR])
            .filter(|&y| y > 0.0 && y < headroom);
        let mut best = (f32::INFINITY, Spot { x, y: 0.0, turned });
        for y in [0.0, headroom].into_iter().chain(against) {
            let within_best = |sum: f32, obstacle| Some(sum + cost(obstacle, y)).filter(|&sum| sum < best.0);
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
            let start = (self.problem.length_of(&self.spots) - 4 * self.problem.lengths[panel]).max(0);
            let free = (start..)
                .flat_map(|x| [(x, false), (x, true)])
                .map(|(x, turned)| self.best_at(panel, x, turned))
                .find(|found| found.0 == 0.0);
            self.spots.push(free.unwrap_or_default().1);
        }
    }

    /// Takes the length out at a random place.
    fn squeeze(&mut self, from: i32, to: i32) {
        let place = self.dice.below(from as usize) as i32;
        for (spot, length) in self.spots.iter_mut().zip(&self.problem.lengths) {
            spot.x = (spot.x - if spot.x + length / 2 > place { from - to } else { 0 }).clamp(0, to - length);
        }
        self.length = to;
    }

    fn swap_two(&mut self) {
        let pair = [0; 2].map(|_| self.dice.below(self.spots.len()));
        self.spots.swap(pair[0], pair[1]);
        for panel in pair {
            let spot = self.spots[panel];
            let (x, y) = (
                spot.x.min(self.length - self.problem.lengths[panel]),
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
            (least, idle) = if total < 0.98 * least { (total, 0) } else { (least, idle + 1) };
            let mut colliding = Vec::new();
            for ((a, b), overlap) in pairs().zip(overlaps) {
                let weight = (self.weights[a][b]
                    * if overlap > 0.0 { 1.2 + 0.8 * overlap / worst } else { 0.95 })
                .clamp(1.0, 1e20);
                (self.weights[a][b], self.weights[b][a]) = (weight, weight);
                colliding.extend([a, b].into_iter().filter(|_| overlap > 0.0));
            }
            colliding.sort_unstable();
            colliding.dedup();
            while !colliding.is_empty() {
                let panel = colliding.swap_remove(self.dice.below(colliding.len()));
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
        for _ in 0..20 {
            let (x, turned) = (
                (self.dice.below((room + length / 2) as usize + 1) as i32 - length / 4).clamp(0, room),
                self.dice.share() < 0.5,
            );
            far = [far, self.best_at(panel, x, turned)]
                .into_iter()
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or(far);
        }
        let [near, far] = [near, far].map(|mut best| {
            let mut step = length / 12 + 1 + self.dice.below(length as usize / 12 + 1) as i32;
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
