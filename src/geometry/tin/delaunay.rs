//! The Delaunay triangulation of many points, by the insertion of Bowyer (1981) and Watson (1981).
//!
//! Points go in along a Hilbert curve, in rounds that grow (Amenta, Choi and Rote, 2003), so each is found
//! in a step or two from the last. The tests of side and circle are exact (Shewchuk, 1997). Each side of the
//! hull has a ghost triangle beyond it, so that a point outside is no special case.

use crate::geometry::bounds::Bounds;
use crate::geometry::{Vec2, Vec3};
use rayon::prelude::*;
use robust::Coord;

/// The third corner of a ghost triangle.
const GHOST: u32 = u32::MAX;

/// The indices of `points` in the order in which to insert them.
pub fn insertion_order(points: &[Vec3]) -> Vec<u32> {
    let bounds = Bounds::of(points.iter().copied());
    let scale = f64::from((1 << CURVE_BITS) - 1) / bounds.size().xy().max();
    let key = |(index, point): (usize, &Vec3)| {
        let cell = ((point - bounds.min).xy() * scale).map(|value| value as u32);
        // One point in eight goes in a round earlier, and one in eight of those earlier still.
        let round = ((index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15).leading_zeros() / 3).min(7);
        u64::from(7 - round) << 61 | u64::from(hilbert(cell.x, cell.y)) << 32 | index as u64
    };
    let mut keys: Vec<u64> = points.par_iter().enumerate().with_min_len(1 << 14).map(key).collect();
    keys.par_sort_unstable();
    keys.into_iter().map(|key| key as u32).collect()
}

const CURVE_BITS: u32 = 14;

/// How far along the curve a cell lies.
fn hilbert(mut x: u32, mut y: u32) -> u32 {
    (0..CURVE_BITS).rev().fold(0, |distance, bit| {
        let (right, upper) = (x >> bit & 1, y >> bit & 1);
        // In a lower quarter the curve is turned about a diagonal. Masks do that without a branch.
        let is_lower = upper.wrapping_sub(1);
        let (flip, swap) = (is_lower & right.wrapping_neg(), is_lower & (x ^ y));
        (x, y) = (x ^ swap ^ flip, y ^ swap ^ flip);
        distance << 2 | ((3 * right) ^ upper)
    })
}

#[derive(Clone, Copy)]
struct Triangle {
    /// Anticlockwise.
    corners: [u32; 3],
    /// For the side from each corner to the next: four times the triangle beyond, plus its own side there.
    twins: [u32; 3],
}

pub struct Triangulation<'a> {
    points: &'a [Vec2],
    triangles: Vec<Triangle>,
    /// Each point that was left out, with the one that stands at the same place.
    pub repeats: Vec<(usize, usize)>,
    /// A triangle of the last point's, and no ghost.
    latest: usize,
    // Of one insertion: sides still to look beyond, and those round the cavity, each with its start and twin.
    pending: Vec<u32>,
    cavity: Vec<u32>,
    rim: Vec<(u32, u32)>,
}

impl<'a> Triangulation<'a> {
    /// `None` if the points all lie on one line.
    pub fn new(points: &'a [Vec2]) -> Option<Self> {
        let (triangles, repeats, pending, cavity, rim) = Default::default();
        let mut all = Self { points, triangles, repeats, latest: 0, pending, cavity, rim };
        let second = points.iter().position(|point| *point != points[0])? as u32;
        let third = (0..points.len() as u32).find(|&third| all.side(0, second, third) != 0.0)?;
        let [a, b, c] =
            if all.side(0, second, third) > 0.0 { [0, second, third] } else { [0, third, second] };
        all.triangles.reserve_exact(2 * points.len());
        crate::memory::prefer_large_pages(&mut all.triangles);
        all.triangles.extend([
            Triangle { corners: [a, b, c], twins: [4, 8, 12] },
            Triangle { corners: [b, a, GHOST], twins: [0, 14, 9] },
            Triangle { corners: [c, b, GHOST], twins: [1, 6, 13] },
            Triangle { corners: [a, c, GHOST], twins: [2, 10, 5] },
        ]);
        (1..points.len() as u32)
            .filter(|&point| point != second && point != third)
            .for_each(|point| all.insert(point));
        Some(all)
    }

    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> {
        self.triangles
            .iter()
            .filter(|own| !own.corners.contains(&GHOST))
            .map(|own| own.corners.map(|corner| corner as usize))
    }

    fn at(&self, point: u32) -> Coord<f64> {
        let point = self.points[point as usize];
        Coord { x: point.x, y: point.y }
    }

    /// Positive if `point` is to the left of the line from `a` to `b`.
    fn side(&self, a: u32, b: u32, point: u32) -> f64 {
        robust::orient2d(self.at(a), self.at(b), self.at(point))
    }

    /// Whether `point` is within a triangle's circle. A ghost's is the half-plane beyond its side, and that side.
    fn encroaches(&self, point: u32, triangle: usize) -> bool {
        match self.triangles[triangle].corners {
            [a, b, GHOST] | [b, GHOST, a] | [GHOST, a, b] => {
                let [from, to, own] = [a, b, point].map(|corner| self.points[corner as usize]);
                let side = self.side(a, b, point);
                side > 0.0 || (side == 0.0 && (from - own).dot(&(to - own)) < 0.0)
            }
            [a, b, c] => robust::incircle(self.at(a), self.at(b), self.at(c), self.at(point)) > 0.0,
        }
    }

    /// The triangle that holds `point`, or a ghost that sees it. A walk in a Delaunay triangulation ends.
    fn locate(&self, point: u32) -> usize {
        let (mut here, mut entered_by) = (self.latest, 3);
        loop {
            let Triangle { corners, twins } = self.triangles[here];
            let is_beyond =
                |&k: &usize| k != entered_by && self.side(corners[k], corners[(k + 1) % 3], point) < 0.0;
            let Some(side) = (!corners.contains(&GHOST)).then(|| (0..3).find(is_beyond)).flatten() else {
                return here;
            };
            (here, entered_by) = (twins[side] as usize / 4, twins[side] as usize % 4);
        }
    }

    fn insert(&mut self, point: u32) {
        let first = self.locate(point);
        let is_same =
            |&corner: &u32| corner != GHOST && self.points[corner as usize] == self.points[point as usize];
        if let Some(same) = self.triangles[first].corners.into_iter().find(is_same) {
            return self.repeats.push((point as usize, same as usize));
        }
        // The cavity has no point inside, so a search depth first meets its sides in order round it.
        self.cavity.clear();
        self.rim.clear();
        self.cavity.push(first as u32);
        self.pending.extend(self.triangles[first].twins.into_iter().rev());
        while let Some(twin) = self.pending.pop() {
            let (beyond, side) = (twin as usize / 4, twin as usize % 4);
            let (next, last) = ([1, 2, 0][side], [2, 0, 1][side]);
            if self.encroaches(point, beyond) {
                self.cavity.push(beyond as u32);
                self.pending.extend([self.triangles[beyond].twins[last], self.triangles[beyond].twins[next]]);
            } else {
                self.rim.push((self.triangles[beyond].corners[next], twin));
            }
        }
        let count = self.triangles.len() as u32;
        self.cavity.extend([count, count + 1]);
        self.triangles.extend([self.triangles[first]; 2]);
        debug_assert_eq!(self.cavity.len(), self.rim.len());
        let mut before = self.rim.len() - 1;
        for (k, &(start, twin)) in self.rim.iter().enumerate() {
            let (own, after) = (self.cavity[k] as usize, if k + 1 == self.rim.len() { 0 } else { k + 1 });
            let corners = [start, self.rim[after].0, point];
            self.triangles[own] =
                Triangle { corners, twins: [twin, 4 * self.cavity[after] + 2, 4 * self.cavity[before] + 1] };
            self.triangles[twin as usize / 4].twins[twin as usize % 4] = 4 * own as u32;
            self.latest = if corners.contains(&GHOST) { self.latest } else { own };
            before = k;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::polygon::{convex_hull, signed_area};
    use proptest::prelude::*;

    #[test]
    fn the_curve_steps_from_each_cell_to_a_neighbour() {
        let mut cells: Vec<(u32, u32)> = (0..256).map(|k| (k % 16, k / 16)).collect();
        cells.sort_by_key(|&(x, y)| hilbert(x, y));
        assert!(
            cells.windows(2).all(|pair| pair[0].0.abs_diff(pair[1].0) + pair[0].1.abs_diff(pair[1].1) == 1)
        );
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(400))]

        /// A small lattice is all repeats, lines and circles.
        #[test]
        fn triangles_fill_the_hull_and_have_empty_circles(cells in prop::collection::vec((0..7, 0..7), 3..60)) {
            let points: Vec<Vec2> = cells.iter().map(|&(x, y)| Vec2::new(f64::from(x), f64::from(y))).collect();
            let hull = convex_hull(points.clone());
            let Some(all) = Triangulation::new(&points) else {
                prop_assert!(hull.len() < 3);
                return Ok(());
            };
            let areas: Vec<f64> = all.triangles().map(|own| signed_area(&own.map(|k| points[k]))).collect();
            prop_assert!(areas.iter().all(|&area| area > 0.0) && areas.iter().sum::<f64>() == signed_area(&hull));
            for corners in all.triangles() {
                let [a, b, c] = corners.map(|k| all.at(k as u32));
                prop_assert!((0..points.len()).all(|k| robust::incircle(a, b, c, all.at(k as u32)) <= 0.0));
            }
        }
    }
}
