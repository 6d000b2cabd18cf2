//! Finding what lies near what, on rstar's R*-tree.
//!
//! A tree needs all its `D` axes to spread its items, so work in plan takes two.

use super::Vec3;
use super::bounds::Bounds;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// Items that are each known by their index and the first `D` axes of their box.
pub struct BoxTree<const D: usize>(RTree<GeomWithData<Rectangle<[f64; D]>, usize>>);

fn leading<const D: usize>(point: &Vec3) -> [f64; D] {
    std::array::from_fn(|axis| point[axis])
}

/// rstar panics on NaN. A box or point that is not finite is near nothing.
fn is_finite(point: &Vec3) -> bool {
    point.sum().is_finite()
}

impl<const D: usize> BoxTree<D> {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let items = boxes.into_iter().enumerate().filter(|(_, own)| is_finite(&own.size()));
        let items = items.map(|(index, own)| {
            GeomWithData::new(Rectangle::from_corners(leading(&own.min), leading(&own.max)), index)
        });
        Self(RTree::bulk_load(items.collect()))
    }

    /// The items whose boxes overlap or touch `region`, in no set order.
    pub fn overlapping(&self, region: &Bounds) -> impl Iterator<Item = usize> + use<'_, D> {
        let envelope = AABB::from_corners(leading(&region.min), leading(&region.max));
        self.0.locate_in_envelope_intersecting(envelope).map(|item| item.data)
    }

    /// The item nearest to `point` by `distance`, which is never less than the distance to the item's box.
    /// Of several that are equally near, the first.
    pub fn nearest(&self, point: &Vec3, distance: impl Fn(usize) -> f64) -> Option<usize> {
        if !is_finite(point) {
            return None;
        }
        let nearest_within = |reach: f64| {
            let items = self.overlapping(&Bounds::of([*point]).grown(reach));
            items.map(|item| (distance(item), item)).min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
        };
        // Any item's distance bounds the search. Most points lie in an item's box, which is the quick way to
        // one.
        let (reach, item) = nearest_within(0.0).or_else(|| {
            let item = self.0.nearest_neighbor(leading(point))?.data;
            Some((distance(item), item))
        })?;
        let is_exact = reach <= f64::EPSILON * point.amax();
        Some(if is_exact { item } else { nearest_within(reach).map_or(item, |found| found.1) })
    }
}

/// Points that are added one at a time.
pub struct PointSet {
    tree: RTree<[f64; 3]>,
    /// Queries come in runs of neighbours, so the last point found mostly answers the next.
    last_found: Option<Vec3>,
}

impl PointSet {
    pub fn new(points: &[Vec3]) -> Self {
        let finite = points.iter().filter(|point| is_finite(point));
        Self { tree: RTree::bulk_load(finite.map(leading).collect()), last_found: None }
    }

    /// Adds `point` unless one of the set is nearer to it than `spacing`; says whether it did.
    pub fn add_if_clear(&mut self, point: Vec3, spacing: f64) -> bool {
        let is_near = |other: &Vec3| (other - point).norm() < spacing;
        if !is_finite(&point) || self.last_found.as_ref().is_some_and(is_near) {
            return false;
        }
        let region = Bounds::of([point]).grown(spacing);
        let around = self.tree.locate_in_envelope(AABB::from_corners(region.min.into(), region.max.into()));
        let found = around.map(|&other| Vec3::from(other)).find(is_near);
        if found.is_none() {
            self.tree.insert(point.into());
        }
        self.last_found = found.or(Some(point));
        found.is_none()
    }
}

/// For each point, the first that lies within `reach` of it along every axis. That may be itself.
pub fn first_within(points: &[Vec3], reach: f64) -> Vec<usize> {
    let finite = points.iter().enumerate().filter(|(_, point)| is_finite(point));
    let tree = RTree::bulk_load(
        finite.map(|(index, point)| GeomWithData::new(leading::<3>(point), index)).collect(),
    );
    let mut firsts: Vec<usize> = (0..points.len()).collect();
    for (index, point) in points.iter().enumerate() {
        if firsts[index] == index && is_finite(point) {
            let region = Bounds::of([*point]).grown(reach);
            for other in tree.locate_in_envelope(AABB::from_corners(region.min.into(), region.max.into())) {
                firsts[other.data] = firsts[other.data].min(index);
            }
        }
    }
    firsts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::random::SplitMix64;

    fn cloud(seed: u64, count: usize) -> Vec<Vec3> {
        let mut random = SplitMix64::new(seed);
        (0..count).map(|_| Vec3::from_fn(|_, _| random.uniform())).collect()
    }

    #[test]
    fn the_nearest_item_is_the_one_that_a_full_search_finds() {
        let centres = cloud(1, 300);
        let tree = BoxTree::<3>::new(centres.iter().map(|&centre| Bounds::of([centre]).grown(0.05)));
        for point in cloud(2, 100).iter().map(|point| point * 1.5) {
            let distance = |item: usize| (centres[item] - point).norm();
            assert_eq!(
                tree.nearest(&point, distance),
                (0..300).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
            );
        }
        assert_eq!(tree.nearest(&Vec3::repeat(f64::NAN), |_| 0.0), None);
    }

    #[test]
    fn a_point_is_added_just_if_it_is_clear_of_all_before_it() {
        let (mut set, mut added) = (PointSet::new(&[]), Vec::<Vec3>::new());
        for point in cloud(3, 500) {
            let is_clear = added.iter().all(|other| (other - point).norm() >= 0.2);
            assert_eq!(set.add_if_clear(point, 0.2), is_clear);
            added.extend(is_clear.then_some(point));
        }
    }

    #[test]
    fn copies_go_to_the_first_of_their_kind() {
        assert_eq!(first_within(&[0.0, 1.0, 0.05, 0.95, 0.5].map(Vec3::repeat), 0.1), [0, 1, 0, 1, 4]);
    }
}
