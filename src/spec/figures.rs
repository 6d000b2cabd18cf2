//! `outline` and `holes`: the figures that trim a grid, or a surface through scattered points.

use super::curve::{CurvePoints, in_space};
use super::drawing::Wanted;
use super::file::FILE_KEYS;
use super::keys::{Form, Key, POINT, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::Result;
use crate::geometry::contour::Rule;
use crate::geometry::grid::Outline;
use crate::geometry::nesting::nest;

const CIRCLE_KEYS: &[Key] = &[key("centre", POINT, "[x, y]"), key("radius", Form::Quantity, "Above zero.")];

const OUTLINE_KEYS: &[Key] = &[
    key("circle", Form::Block(CIRCLE_KEYS), "A true circle."),
    key("polygon", Form::Data, "Points joined by straight lines."),
    key("contour", Form::Data, "Points joined by a closed fair contour."),
];

const FIGURE: Form = Form::Either(&[Form::Block(OUTLINE_KEYS), Form::Text, Form::Block(FILE_KEYS)]);

pub const OUTLINE: Key = key("outline", FIGURE, "Keep only what lies within this figure.");
pub const HOLES: Key = key("holes", Form::List(&FIGURE), "Cut these figures out.");

/// The outline, and the holes. A drawing of the outline may have holes of its own.
pub fn read(shape: &Node, reader: &mut Reader) -> Result<(Option<Outline>, Vec<Outline>)> {
    let (mut outline, mut holes) = (None, Vec::new());
    if let Some(node) = shape.get("outline") {
        holes = figures(node, reader, Wanted::Outline)?;
        let outer = outermost(&holes).ok_or_else(|| {
            node.error(
                "the layer has several curves, which are not one outline and its holes",
                "put the outline on a `layer` of its own, and name the rest under `holes`",
            )
        })?;
        outline = Some(holes.remove(outer));
    }
    holes.extend(
        shape
            .optional("holes", |list| list.each(|node| figures(node, reader, Wanted::Holes)))?
            .unwrap_or_default()
            .concat(),
    );
    Ok((outline, holes))
}

/// The figure that all the others are holes of.
fn outermost(figures: &[Outline]) -> Option<usize> {
    let as_contour =
        |figure: &Outline| if let Outline::Contour(contour) = figure { Some(contour.clone()) } else { None };
    let [_, _, ..] = figures else { return Some(0) };
    let depths = nest(&figures.iter().map(as_contour).collect::<Option<Vec<_>>>()?).ok()?.depths;
    depths
        .iter()
        .position(|&depth| depth == 0)
        .filter(|_| depths.iter().filter(|&&depth| depth == 1).count() + 1 == depths.len())
}

/// One figure, or one for each curve of a drawing's layer.
fn figures(node: &Node, reader: &mut Reader, wanted: Wanted) -> Result<Vec<Outline>> {
    let names_file = node.scalar().is_some() || node.get("file").is_some();
    let (kind, value) = if names_file {
        ("polygon", node)
    } else {
        node.block(&[OUTLINE_KEYS])?.one_of(&["circle", "polygon", "contour"])?
    };
    if kind == "circle" {
        let centre = reader.plan_point(value.block(&[CIRCLE_KEYS])?.need("centre")?)?;
        return Ok(vec![Outline::Circle { centre, radius: reader.size(value.need("radius")?)? }]);
    }
    let lists = reader.point_lists(value, 2..=3, wanted)?;
    let figure = |points| {
        let curve = reader.curve(points, Some(true), &[]);
        if kind == "polygon" && !curve.is_drawn() { polygon(&curve) } else { contour(&curve, Rule::Fair) }
    };
    lists.into_iter().map(figure).collect()
}

pub fn polygon(corners: &CurvePoints) -> Result<Outline> {
    Outline::polygon(corners.points().map(|point| in_space(point).xy()).collect())
        .map_err(|error| corners.locate(error))
}

/// The closed contour through the points, as seen from above.
pub fn contour(points: &CurvePoints, rule: Rule) -> Result<Outline> {
    Outline::contour(points.contour(rule, |point| in_space(&point[..2]))?)
        .map_err(|error| points.locate(error))
}
