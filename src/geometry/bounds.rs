//! Axis-aligned boxes, and a tree of them that finds what lies near what.

use super::{Vec2, Vec3};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Bounds {
    pub const EMPTY: Self = Self {
        min: Vec3::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        max: Vec3::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    pub fn of(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, point| all.union(Self { min: point, max: point }))
    }

    pub fn of_plan(points: impl IntoIterator<Item = Vec2>) -> Self {
        Self::of(points.into_iter().map(|point| point.push(0.0)))
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.inf(&other.min), max: self.max.sup(&other.max) }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min.add_scalar(-margin), max: self.max.add_scalar(margin) }
    }

    pub fn size(&self) -> Vec3 {
        self.max - self.min
    }

    pub fn centre(&self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    pub fn diagonal(&self) -> f64 {
        self.size().norm()
    }

    /// The largest coordinate, whatever its sign: what rounding errors scale with.
    pub fn reach(&self) -> f64 {
        self.min.amax().max(self.max.amax())
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    fn distance_to(&self, point: &Vec3) -> f64 {
        (self.min - point).sup(&(point - self.max)).sup(&Vec3::zeros()).norm()
    }
}

/// A balanced tree over items, each known by its index and its box.
pub struct BoxTree {
    items: Vec<(usize, Bounds)>,
    /// In heap order: node `n` has the children `2n` and `2n + 1`.
    nodes: Vec<Bounds>,
}

#[derive(Clone, Copy)]
struct Span {
    node: usize,
    start: usize,
    end: usize,
}

const LEAF_ITEMS: usize = 8;

impl Span {
    fn children(self) -> Option<[Self; 2]> {
        let middle = (self.start + self.end) / 2;
        let left = Self { node: 2 * self.node, end: middle, ..self };
        let right = Self { node: 2 * self.node + 1, start: middle, ..self };
        (self.end - self.start > LEAF_ITEMS).then_some([left, right])
    }
}

impl BoxTree {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self::build(boxes, true)
    }

    /// For the segments of a curve, whose own order already keeps neighbours together.
    pub fn along_curve(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self::build(boxes, false)
    }

    fn build(boxes: impl IntoIterator<Item = Bounds>, sort: bool) -> Self {
        let items: Vec<_> = boxes.into_iter().enumerate().collect();
        let nodes = vec![Bounds::EMPTY; 2 * items.len().div_ceil(LEAF_ITEMS).next_power_of_two()];
        let mut tree = Self { items, nodes };
        tree.fill(tree.root(), sort);
        tree
    }

    fn root(&self) -> Span {
        Span { node: 1, start: 0, end: self.items.len() }
    }

    fn fill(&mut self, span: Span, sort: bool) -> Bounds {
        let items = &mut self.items[span.start..span.end];
        self.nodes[span.node] = match span.children() {
            None => items.iter().fold(Bounds::EMPTY, |all, item| all.union(item.1)),
            Some([left, right]) => {
                if sort {
                    let axis = Bounds::of(items.iter().map(|item| item.1.min)).size().imax();
                    let middle = left.end - left.start;
                    items.select_nth_unstable_by(middle, |a, b| a.1.min[axis].total_cmp(&b.1.min[axis]));
                }
                self.fill(left, sort).union(self.fill(right, sort))
            }
        };
        self.nodes[span.node]
    }

    /// Calls `visit` with each item whose box overlaps `region`.
    pub fn overlapping(&self, region: &Bounds, visit: &mut impl FnMut(usize)) {
        self.overlapping_in(self.root(), region, visit);
    }

    fn overlapping_in(&self, span: Span, region: &Bounds, visit: &mut impl FnMut(usize)) {
        if !self.nodes[span.node].overlaps(region) {
            return;
        }
        match span.children() {
            Some(children) => {
                children.into_iter().for_each(|child| self.overlapping_in(child, region, visit))
            }
            None => self.items[span.start..span.end]
                .iter()
                .filter(|item| item.1.overlaps(region))
                .for_each(|item| visit(item.0)),
        }
    }

    /// The first answer that `test` gives for two different items whose boxes overlap.
    pub fn find_pair<T>(&self, test: &impl Fn(usize, usize) -> Option<T>) -> Option<T> {
        self.find_pair_in(self.root(), self.root(), test)
    }

    fn find_pair_in<T>(&self, a: Span, b: Span, test: &impl Fn(usize, usize) -> Option<T>) -> Option<T> {
        if !self.nodes[a.node].overlaps(&self.nodes[b.node]) {
            return None;
        }
        let search = |a, b| self.find_pair_in(a, b, test);
        match (a.children(), b.children()) {
            (Some([left, right]), _) if a.node == b.node => {
                search(left, left).or_else(|| search(left, right)).or_else(|| search(right, right))
            }
            (Some([left, right]), _) if a.end - a.start >= b.end - b.start => {
                search(left, b).or_else(|| search(right, b))
            }
            (_, Some([left, right])) => search(a, left).or_else(|| search(a, right)),
            _ => (a.start..a.end).find_map(|i| {
                let (first, others) = (&self.items[i], &self.items[b.start.max(i + 1).min(b.end)..b.end]);
                others
                    .iter()
                    .filter(|other| first.1.overlaps(&other.1))
                    .find_map(|other| test(first.0, other.0))
            }),
        }
    }

    /// The item nearest to `point` by `distance`, which is never less than the distance to the item's box.
    pub fn nearest(&self, point: &Vec3, distance: &impl Fn(usize) -> f64) -> Option<(usize, f64)> {
        let mut best = None;
        self.nearest_in(self.root(), point, distance, &mut best);
        best
    }

    fn nearest_in(
        &self,
        span: Span,
        point: &Vec3,
        distance: &impl Fn(usize) -> f64,
        best: &mut Option<(usize, f64)>,
    ) {
        let beats = |best: &Option<(usize, f64)>, value: f64| best.is_none_or(|(_, least)| value < least);
        let Some(children) = span.children() else {
            for (item, bounds) in &self.items[span.start..span.end] {
                if beats(best, bounds.distance_to(point)) {
                    let value = distance(*item);
                    if beats(best, value) {
                        *best = Some((*item, value));
                    }
                }
            }
            return;
        };
        let [a, b] = children.map(|child| (self.nodes[child.node].distance_to(point), child));
        for (gap, child) in if a.0 <= b.0 { [a, b] } else { [b, a] } {
            if beats(best, gap) {
                self.nearest_in(child, point, distance, best);
            }
        }
    }
}
