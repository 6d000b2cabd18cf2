//! The rows of a wall's elements: on its joints and levels, fine at the base and growing away from it.
//!
//! Bending at a held edge dies away over a few times sqrt(r t) (Timoshenko and Woinowsky-Krieger, "Theory of
//! Plates and Shells", chapter 15), so sizes are in that length. The wall must rise all the way.

use super::loads::Setup;
use crate::body::Wall;
use crate::geometry::sheet::{Gauge, Sheet, subdivide};
use crate::geometry::{NEGLIGIBLE, cumulative, interpolate, root_between, spaced};
use std::f64::consts::TAU;

/// Radius over thickness, typical of a steel tank; for a wall whose plates are not given.
const USUAL_SLENDERNESS: f64 = 1000.0;
/// In bending lengths. Eight-node elements of this size give the buckling pressure to about 1%.
const USUAL_SIZE: f64 = 2.12;
/// Fewer elements round the wall cannot show a dent, and more take minutes to solve.
const LEAST_ROUND: f64 = 64.0;
const MOST_ROUND: f64 = 240.0;
/// The lowest row, in bending lengths: fine enough for the peak of the bending stress, which is at the edge.
const FINEST: f64 = 0.1;
/// A row is taller than that by this share of its distance from the base, so neighbours differ by a third.
const GROWTH: f64 = 0.3;
/// A level within the usual size over this of another would make a sliver, and gets no row of its own.
const SLIVER: f64 = 20.0;
/// A stretch that is this share of a row too tall is not given one more.
const ROW_SLACK: f64 = 0.05;

pub struct WallRows {
    radius: f64,
    lowest_plate: f64,
    thinnest_plate: f64,
    /// The z of each level that needs a row of nodes, the most needed first.
    levels: Vec<f64>,
}

impl WallRows {
    pub fn new(wall: &Wall, deck: Option<&Setup>) -> Self {
        let usual = wall.radius / USUAL_SLENDERNESS;
        let (lowest_plate, thinnest_plate) =
            deck.map_or((usual, usual), |deck| (deck.courses[0].thickness, deck.thinnest()));
        let joints =
            deck.iter().flat_map(|deck| &deck.courses[..deck.courses.len() - 1]).map(|course| course.top);
        let heights = joints.chain(deck.and_then(|deck| deck.liquid).map(|liquid| liquid.level));
        let levels =
            heights.filter(|&height| height < wall.top - wall.bottom).map(|height| wall.bottom + height);
        // Hand formulas are compared at mid-height, so there are nodes there too.
        let levels = levels.chain([(wall.bottom + wall.top) / 2.0]).collect();
        Self { radius: wall.radius, lowest_plate, thinnest_plate, levels }
    }

    fn bending_length(&self, thickness: f64) -> f64 {
        (self.radius * thickness).sqrt()
    }

    pub fn usual_size(&self) -> f64 {
        let girth = TAU * self.radius;
        (USUAL_SIZE * self.bending_length(self.thinnest_plate)).clamp(girth / MOST_ROUND, girth / LEAST_ROUND)
    }

    /// The v of each row of corners, and of the mid-side nodes between them.
    pub fn parameters(&self, sheet: &dyn Sheet, up: &Gauge, size: f64) -> Vec<f64> {
        let profile = Profile::of(sheet, up);
        let fixed = self.fixed_rows(&profile, up, size);
        let grading = Grading { finest: (FINEST * self.bending_length(self.lowest_plate)).min(size), size };
        let distances = cumulative(up.lengths.iter().copied());
        let mut along = vec![0.0];
        for pair in fixed.windows(2) {
            along.extend(grading.between([pair[0], pair[1]].map(|v| interpolate(&up.knots, &distances, v))));
        }
        // The gauge is straight between its knots, and the wall's parameter is not: settle each row on its
        // height.
        let knot_heights: Vec<f64> = up.knots.iter().map(|&v| profile.height(v)).collect();
        let rows = subdivide(&along, 2).into_iter().map(|distance| {
            let v = interpolate(&distances, &up.knots, distance);
            let own = fixed.iter().copied().find(|other| (other - v).abs() < NEGLIGIBLE);
            own.unwrap_or_else(|| profile.parameter(interpolate(&distances, &knot_heights, distance)))
        });
        rows.collect()
    }

    /// The v of the creases and the levels, ascending.
    fn fixed_rows(&self, profile: &Profile, up: &Gauge, size: f64) -> Vec<f64> {
        let (mut fixed, span) =
            (up.creases.clone(), profile.heights[0]..profile.heights[profile.heights.len() - 1]);
        for &level in self.levels.iter().filter(|level| span.contains(level)) {
            if fixed.iter().all(|&other| (profile.height(other) - level).abs() > size / SLIVER) {
                fixed.push(profile.parameter(level));
            }
        }
        fixed.sort_by(f64::total_cmp);
        fixed
    }
}

/// The wall's height at closely spaced values of v, as the mean of its four quarters.
struct Profile {
    parameters: Vec<f64>,
    heights: Vec<f64>,
}

impl Profile {
    fn of(sheet: &dyn Sheet, up: &Gauge) -> Self {
        let parameters = subdivide(&up.knots, 8);
        let columns = sheet.lattice(&spaced(0.0, TAU, 4).skip(1).collect::<Vec<_>>(), &parameters);
        let heights =
            (0..parameters.len()).map(|k| columns.iter().map(|column| column[k].z).sum::<f64>() / 4.0);
        Self { heights: heights.collect(), parameters }
    }

    fn height(&self, v: f64) -> f64 {
        interpolate(&self.parameters, &self.heights, v)
    }

    fn parameter(&self, z: f64) -> f64 {
        interpolate(&self.heights, &self.parameters, z)
    }
}

/// Rows that are as tall as `finest + GROWTH distance`, up to `size`.
struct Grading {
    finest: f64,
    size: f64,
}

impl Grading {
    /// How many lie within a distance of the base.
    fn rows_to(&self, distance: f64) -> f64 {
        let graded = (self.size - self.finest) / GROWTH;
        (1.0 + GROWTH * distance.min(graded) / self.finest).ln() / GROWTH
            + (distance - graded).max(0.0) / self.size
    }

    /// The distance to the top of each row between two distances.
    fn between(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = f64> {
        let count = (self.rows_to(to) - self.rows_to(from) - ROW_SLACK).ceil().max(1.0) as usize;
        let tops = spaced(self.rows_to(from), self.rows_to(to), count).skip(1);
        tops.map(move |rows| root_between(from, to, |distance| self.rows_to(distance) - rows))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn rows_grow_geometrically_up_to_the_size() {
        let tops: Vec<f64> =
            [0.0].into_iter().chain(Grading { finest: 0.01, size: 0.5 }.between([0.0, 20.0])).collect();
        let heights: Vec<f64> = tops.windows(2).map(|pair| pair[1] - pair[0]).collect();
        near(heights[0], 0.0115, 5e-4);
        near(heights[5] / heights[4], GROWTH.exp(), 0.01);
        near(heights[heights.len() - 1], 0.495, 0.006);
    }
}
