//! Axis-aligned boxes.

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

    /// Zero for a point inside.
    pub fn distance_to(&self, point: &Vec3) -> f64 {
        (point.sup(&self.min).inf(&self.max) - point).norm()
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_measures_itself_and_what_is_near_it() {
        let bounds = Bounds::of([Vec3::new(1.0, -7.0, 2.0), Vec3::new(3.0, -4.0, 8.0)]);
        assert_eq!(
            (bounds.diagonal(), bounds.reach(), bounds.centre()),
            (7.0, 8.0, Vec3::new(2.0, -5.5, 5.0))
        );
        let point = Vec3::new(6.0, 0.0, 5.0);
        assert_eq!(bounds.distance_to(&point), 5.0);
        assert_eq!(
            [3.9, 4.0].map(|margin| bounds.grown(margin).overlaps(&Bounds::of([point]))),
            [false, true]
        );
    }
}
