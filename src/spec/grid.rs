//! `kind: grid`

use super::choice::{Choice, choice};
use super::keys::{Form, Key, POINT, key};
use super::node::Node;
use super::reader::Reader;
use super::{figures, heights, place};
use crate::error::{Blame, Result};
use crate::geometry::Vec2;
use crate::geometry::grid::{Grid, Outline};
use crate::limits;

#[derive(Clone, Copy, PartialEq)]
enum FirstRow {
    Top,
    Bottom,
}

choice!(FirstRow: "top" => FirstRow::Top, "bottom" => FirstRow::Bottom);

/// A file's header rounds its step to about this share.
const SAME_STEP: f64 = 1e-6;

pub const KEYS: &[Key] = &[
    key("heights", Form::Data, "A table that reads like a plan, or a raster file."),
    key("first_row", Form::Word(FirstRow::WORDS), "Where the table's first row lies. Default: top."),
    key(
        "step",
        Form::Either(&[Form::Quantity, POINT]),
        "Between nodes; or [dx, dy]. A raster brings its own.",
    ),
    key("origin", POINT, "The lower left node. Default: [0, 0], or the raster's own."),
    heights::NO_DATA,
    figures::OUTLINE,
    figures::HOLES,
    place::EXAGGERATE,
];

pub struct GridSpec {
    pub grid: Grid,
    pub outline: Option<Outline>,
    pub holes: Vec<Outline>,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<GridSpec> {
    let node = shape.need("heights")?;

    let given_step = shape.optional("step", |node| match node.items() {
        None => Ok(Vec2::repeat(reader.size(node)?)),
        Some(_) => {
            node.tuple("[dx, dy]").and_then(|[dx, dy]| Ok(Vec2::new(reader.size(dx)?, reader.size(dy)?)))
        }
    })?;
    let (mut raster, factor) = heights::read(shape, given_step.map(|step| step.max()), reader)?;
    let first_row = shape.optional("first_row", Node::choice::<FirstRow>)?;
    let frame = raster.frame.filter(|frame| !(frame.counted && given_step.is_some()));
    let (mut own_step, mut own_origin) = (None, None);
    if let Some(frame) = frame {
        let (origin, step) = (frame.origin(raster.cells()) * factor, frame.step * factor);
        let reach = origin.abs() + step.abs().component_mul(&raster.cells());
        if !reach.iter().all(|value| *value <= limits::LARGEST_NUMBER)
            || step.abs().min() < limits::SMALLEST_SIZE
        {
            return Err(node.error("the file's step or position is out of range", "correct its header"));
        }
        (own_step, own_origin) = (Some(step.abs()), Some(origin));
        if given_step.is_some_and(|given| (given - step.abs()).amax() > SAME_STEP * given.amax()) {
            let own = reader.target.show(step.x.abs());
            reader
                .warnings
                .push(format!("`step` replaces the file's own step of {own}; remove `step` to use that"));
        }
        if step.x < 0.0 {
            raster.heights.reverse_columns(raster.columns);
        }
    }
    let starts_at_top =
        first_row.map_or_else(|| frame.is_none_or(|frame| frame.step.y < 0.0), |row| row == FirstRow::Top);
    if starts_at_top != raster.is_upside_down {
        raster.heights.reverse_rows(raster.columns);
    }
    let no_step = || {
        node.error("the grid has no step", "add `step`, the distance between nodes, or pass --set step=...")
    };
    let step = given_step.or(own_step).ok_or_else(no_step)?;
    let origin = shape.optional("origin", |node| reader.plan_point(node))?.or(own_origin).unwrap_or_default();
    let mut grid = Grid::new(raster.columns, raster.heights, origin, step).at(&node.place)?;
    grid.missing = Some(raster.reading.missing);
    let (outline, holes) = figures::read(shape, reader)?;
    let grid = grid.turned(frame.map_or(0.0, |frame| frame.turn)).stretched(place::exaggeration(shape)?, 0.0);
    Ok(GridSpec { grid, outline, holes })
}
