//! What formats of 32-bit floats can hold of shapes that lie far from zero.

use super::Results;
use crate::geometry::Vec3;
use crate::geometry::bounds::Bounds;

/// Rounding may take this share of a shape's tolerance before the shape is shifted.
const SHARE_OF_TOLERANCE: f64 = 1.0 / 8.0;
/// A coordinate within so many round units of zero costs two bits at most, and is left as it is.
const NEAR_ZERO: f64 = 4.0;

/// The most that rounding to 32 bits moves a coordinate as large as `reach`.
pub fn float_loss(reach: f64) -> f64 {
    reach * f64::from(f32::EPSILON) / 2.0
}

/// Zero, unless 32-bit floats would take up much of some surface's tolerance; then a round point nearby.
pub fn float_origin<'a>(shapes: impl Iterator<Item = &'a Results> + Clone) -> Vec3 {
    let surfaces = shapes.filter(|shape| shape.facets().is_some());
    if surfaces
        .clone()
        .all(|shape| float_loss(shape.bounds().reach()) <= SHARE_OF_TOLERANCE * shape.body.tolerance)
    {
        return Vec3::zeros();
    }
    let bounds = surfaces.fold(Bounds::EMPTY, |all, shape| all.union(shape.bounds()));
    let round = 10f64.powf(bounds.diagonal().log10().ceil());
    bounds
        .centre()
        .map(|value| if value.abs() < NEAR_ZERO * round { 0.0 } else { (value / round).round() * round })
}

#[cfg(test)]
mod tests {
    use crate::testing::built;

    #[test]
    fn a_site_on_a_map_grid_is_shifted_by_a_round_amount() {
        let at = |origin: &str| {
            built(&format!("{{kind: grid, heights: [[7, 8], [7, 8]], step: 20, origin: {origin}}}"))
                .stl_origin()
        };
        assert_eq!([at("[30, -50]"), at("[512345, 6123456]")], [[0.0; 3], [512_400.0, 6_123_500.0, 0.0]]);
    }
}
