//! Where a raster's nodes lie, and how a frame in degrees comes to metres.

use crate::geometry::{Vec2, heading, largest};

/// The cosine of the angle between a grid's two axes, which a header's rounding leaves.
const SQUARE: f64 = 1e-5;
/// WGS 84.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

#[derive(Debug, Clone, Copy)]
pub struct Frame {
    /// The position of the file's first node.
    pub first: Vec2,
    /// From one column and from one row to the next, along the grid's own axes; negative where the file runs
    /// against them.
    pub step: Vec2,
    /// From the plan's axes to the grid's, in radians.
    pub turn: f64,
    /// The labels were 0, 1, 2..., which may be no more than a count.
    pub counted: bool,
}

impl Frame {
    pub fn upright(first: [f64; 2], step: [f64; 2]) -> Self {
        Self { first: first.into(), step: step.into(), turn: 0.0, counted: false }
    }

    /// From the moves to the next column and to the next row; `None` unless they are at right angles.
    pub fn of_moves(first: Vec2, across: Vec2, down: Vec2) -> Option<Self> {
        if across.y == 0.0 && down.x == 0.0 {
            return Some(Self::upright(first.into(), [across.x, down.y]));
        }
        let turn = (across.y / across.x).atan();
        let step = Vec2::new(heading(turn).dot(&across), heading(turn).perp(&down));
        (across.dot(&down).abs() <= SQUARE * across.norm() * down.norm()).then_some(Self {
            first,
            step,
            turn,
            counted: false,
        })
    }

    /// The node that is least along both of the grid's axes, of so many cells each way.
    pub fn origin(&self, cells: Vec2) -> Vec2 {
        self.first + nalgebra::Rotation2::new(self.turn) * self.step.component_mul(&cells).inf(&Vec2::zeros())
    }

    /// Takes steps in degrees to metres at the middle latitude, with the lower left node at zero. Returns the
    /// greatest share by which a true step differs from those.
    pub fn project(&mut self, cells: Vec2) -> f64 {
        let ends = [self.first.y, self.first.y + self.step.y * cells.y].map(f64::to_radians);
        let used = radii((ends[0] + ends[1]) / 2.0);
        // Both radii are at their extremes at the two ends, or at the equator if that lies between them.
        let latitudes = ends.into_iter().chain((ends[0] * ends[1] < 0.0).then_some(0.0));
        let spread =
            largest(latitudes.map(|latitude| used.component_div(&radii(latitude)).add_scalar(-1.0).amax()));
        self.step = self.step.map(f64::to_radians).component_mul(&used);
        self.first = (-self.step.component_mul(&cells)).sup(&Vec2::zeros());
        spread
    }
}

/// Metres to a radian of longitude, and of latitude.
fn radii(latitude: f64) -> Vec2 {
    let flattening = 1.0 - ECCENTRICITY_SQUARED * latitude.sin().powi(2);
    Vec2::new(
        RADIUS / flattening.sqrt() * latitude.cos(),
        RADIUS * (1.0 - ECCENTRICITY_SQUARED) / flattening.powf(1.5),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_degree_at_45_north_has_its_tabulated_lengths() {
        let mut frame = Frame::upright([7.0, 45.005], [0.01, -0.01]);
        frame.project(Vec2::repeat(1.0));
        near(frame.step.x, 788.47, 0.01);
        near(frame.step.y, -1111.32, 0.01);
    }

    #[test]
    fn the_stated_error_holds_across_the_equator() {
        // The ellipsoid takes 0.04% off the sphere's 1 / cos 20 degrees.
        near(Frame::upright([0.0, 20.0], [1.0, -1.0]).project(Vec2::repeat(40.0)), 0.0638, 1e-4);
    }
}
