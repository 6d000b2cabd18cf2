//! `kind: revolved`

use super::contour;
use super::curve::CurvePoints;
use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Error, Place, Result};
use crate::geometry::NEGLIGIBLE;
use crate::geometry::contour::Rule;

const PARABOLA_KEYS: &[Key] = &[
    key("radius", Form::Quantity, "Of the base."),
    key("height", Form::Quantity, "Of the tip, whether or not it is cut off."),
    key("top_radius", Form::Quantity, "Of the opening at the top. Default: 0."),
];

pub const KEYS: &[Key] = &[
    key("parabola", Form::Block(PARABOLA_KEYS), "The profile z = height (1 - r/radius)^2."),
    key("profile", Form::Data, "(r, z) points, joined by an open contour."),
    contour::RULE,
    contour::DIVISOR,
    contour::CORNERS,
    key("step", Form::Quantity, "Also report frustum_area and grid_area at this step."),
];

pub enum Profile {
    Parabola { radius: f64, height: f64, top_radius: f64 },
    Points(CurvePoints, Rule),
}

pub struct RevolvedSpec {
    pub profile: Profile,
    pub step: Option<(f64, Place)>,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<RevolvedSpec> {
    let profile = match shape.one_of(&["parabola", "profile"])? {
        ("parabola", node) => {
            if let Some(extra) = ["rule", "divisor", "corners"].into_iter().find_map(|name| shape.get(name)) {
                return Err(extra.error("this key shapes a `profile`, not a `parabola`", "remove it"));
            }
            let radius = reader.size(node.block(&[PARABOLA_KEYS])?.need("radius")?)?;
            let top_radius = node.optional("top_radius", |top| match reader.length(top)? {
                value if is_an_opening(value, radius) => Ok(value),
                _ => Err(
                    top.expected("a top radius from 0 up to below `radius`", "make it smaller than the base")
                ),
            })?;
            Profile::Parabola {
                radius,
                height: reader.length(node.need("height")?)?,
                top_radius: top_radius.unwrap_or(0.0),
            }
        }
        (_, node) => {
            let mut points = reader.points(node, 2..=2)?;
            if points.has_diameters {
                points.scale([0.5, 1.0]);
            }
            if let Some(index) = (0..points.count()).find(|&index| points.point(index)[0] < 0.0) {
                let message = format!("point {} has a negative radius", index + 1);
                return Err(Error::spec(message, "give each point as [r, z], with r from the axis")
                    .at(&points.place(index)));
            }
            Profile::Points(contour::cornered(shape, points, Some(false), reader)?, contour::rule(shape)?)
        }
    };
    Ok(RevolvedSpec {
        profile,
        step: shape.optional("step", |node| Ok((reader.size(node)?, node.place.clone())))?,
    })
}

/// Whether it leaves some of the parabola.
pub fn is_an_opening(top_radius: f64, radius: f64) -> bool {
    (0.0..radius * (1.0 - NEGLIGIBLE)).contains(&top_radius)
}
