//! `kind: grid`

use super::choice::{Choice, choice};
use super::curve::{CurvePoints, in_space};
use super::data::{FILE_KEYS, FileSource, inline_matrix, oversized};
use super::keys::{Form, Key, POINT, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Blame, Error, Place, Result};
use crate::geometry::Vec2;
use crate::geometry::contour::Rule;
use crate::geometry::grid::{Grid, Outline};
use crate::input::number;
use crate::input::raster::Raster;
use crate::limits;
use crate::units::percent;
use rayon::prelude::*;

const CIRCLE_KEYS: &[Key] = &[key("centre", POINT, "[x, y]"), key("radius", Form::Quantity, "Above zero.")];

const OUTLINE_KEYS: &[Key] = &[
    key("circle", Form::Block(CIRCLE_KEYS), "A true circle."),
    key("polygon", Form::Data, "Points joined by straight lines."),
    key("contour", Form::Data, "Points joined by a closed fair contour."),
];

const FIGURE: Form = Form::Either(&[Form::Block(OUTLINE_KEYS), Form::Text, Form::Block(FILE_KEYS)]);

#[derive(Clone, Copy, PartialEq)]
enum FirstRow {
    Top,
    Bottom,
}

choice!(FirstRow: "top" => FirstRow::Top, "bottom" => FirstRow::Bottom);

/// What files often hold for a missing height. None is nearer to zero than the first.
const USUAL_MARKERS: [f64; 7] = [-9999.0, -99999.0, -999_999.0, -32768.0, -32767.0, -9999.9, -9999.99];
/// A file's header rounds its step to about this share.
const SAME_STEP: f64 = 1e-6;
/// The most that a degree of longitude may vary in length over a grid that is given one step in metres.
const MOST_STEP_SPREAD: f64 = 0.02;

pub const KEYS: &[Key] = &[
    key("heights", Form::Data, "A table that reads like a plan, or a raster file."),
    key("first_row", Form::Word(FirstRow::WORDS), "Where the table's first row lies. Default: top."),
    key(
        "step",
        Form::Either(&[Form::Quantity, POINT]),
        "Between nodes; or [dx, dy]. A raster brings its own.",
    ),
    key("origin", POINT, "The lower left node. Default: [0, 0], or the raster's own."),
    key("no_data", Form::Number, "The value that marks a missing height."),
    key("outline", FIGURE, "Keep only what lies within this figure."),
    key("holes", Form::List(&FIGURE), "Cut these figures out."),
];

pub struct GridSpec {
    pub grid: Grid,
    pub outline: Option<Outline>,
    pub holes: Vec<Outline>,
}

pub fn read(shape: &Node, reader: &mut Reader) -> Result<GridSpec> {
    let node = shape.need("heights")?;
    let (mut raster, factor) = heights(shape, reader)?;
    let given_step = shape.optional("step", |node| match node.items() {
        None => Ok(Vec2::repeat(reader.size(node)?)),
        Some(_) => {
            node.tuple("[dx, dy]").and_then(|[dx, dy]| Ok(Vec2::new(reader.size(dx)?, reader.size(dy)?)))
        }
    })?;
    let first_row = shape.optional("first_row", Node::choice::<FirstRow>)?;
    let frame = raster.frame.filter(|frame| !(frame.counted && given_step.is_some()));
    let (mut own_step, mut own_origin) = (None, None);
    if let Some(frame) = frame {
        let (first, step) = (Vec2::from(frame.first) * factor, Vec2::from(frame.step) * factor);
        let last =
            first + step.component_mul(&Vec2::new(raster.columns as f64 - 1.0, raster.rows() as f64 - 1.0));
        if first.amax().max(last.amax()) > limits::LARGEST_NUMBER || step.abs().min() < limits::SMALLEST_SIZE
        {
            return Err(node.error("the file's step or position is out of range", "correct its header"));
        }
        (own_step, own_origin) = (Some(step.abs()), Some(first.inf(&last)));
        if given_step.is_some_and(|given| (given - step.abs()).amax() > SAME_STEP * given.amax()) {
            let own = reader.target.show(step.x.abs());
            reader
                .warnings
                .push(format!("`step` replaces the file's own step of {own}; remove `step` to use that"));
        }
        if step.x < 0.0 {
            raster.reverse_columns();
        }
    }
    if first_row.map_or_else(|| frame.is_none_or(|frame| frame.step[1] < 0.0), |row| row == FirstRow::Top) {
        raster.reverse_rows();
    }
    let no_step = || {
        node.error("the grid has no step", "add `step`, the distance between nodes, or pass --set step=...")
    };
    let step = given_step.or(own_step).ok_or_else(no_step)?;
    let origin = shape.optional("origin", |node| reader.plan_point(node))?.or(own_origin).unwrap_or_default();
    Ok(GridSpec {
        grid: Grid::new(raster.columns, raster.heights, origin, step).at(&node.place)?,
        outline: shape.optional("outline", |node| {
            match <[Outline; 1]>::try_from(figures(node, reader)?) {
                Ok([only]) => Ok(only),
                Err(_) => Err(node.error(
                    "the layer has several curves, and an outline is one",
                    "put the holes on a `layer` of their own, and name it under `holes`",
                )),
            }
        })?,
        holes: shape
            .optional("holes", |list| list.each(|node| figures(node, reader)))?
            .unwrap_or_default()
            .concat(),
    })
}

/// The heights in the target units, and the factor that took them there.
fn heights(shape: &Node, reader: &mut Reader) -> Result<(Raster, f64)> {
    let node = shape.need("heights")?;
    // Not `Node::number`, whose range such markers as -3.4e38 are chosen to leave.
    let no_data =
        shape.optional("no_data", |node| number::plain(node.text()?).map_or_else(|| node.number(), Ok))?;
    let source = FileSource::of(node)?;
    let (mut raster, factor) = match &source {
        Some(source) => {
            let mut raster =
                Raster::read(&reader.path(source.file)?, &source.options, source.columns.as_ref())
                    .map_err(|e| e.at(&node.place))?;
            no_data.into_iter().for_each(|value| raster.blank(value));
            settle_degrees(&mut raster, source.in_degrees, shape.get("step").is_some())
                .map_err(|error| error.at(&node.place))?;
            let units = source.units(raster.units, reader.written, &mut raster.reading.warnings);
            (raster, units.factor_to(reader.target))
        }
        None => {
            let as_written =
                Reader { target: reader.written, files: Vec::new(), warnings: Vec::new(), ..*reader };
            let is_marker =
                |cell: &Node| no_data.is_some() && cell.scalar().and_then(number::plain) == no_data;
            let matrix = inline_matrix(node, [false; 2], |cell| {
                if is_marker(cell) { Ok(f64::NAN) } else { as_written.length(cell) }
            })?;
            (Raster::from_matrix(matrix)?, reader.written.factor_to(reader.target))
        }
    };
    let survey = |heights: &[f64]| {
        heights.iter().fold([0, 0], |[missing, extreme], height| {
            [missing + usize::from(height.is_nan()), extreme + usize::from(height.abs() >= -USUAL_MARKERS[0])]
        })
    };
    let [missing, extreme] =
        raster.heights.par_chunks(1 << 14).map(survey).reduce(|| [0; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
    if extreme > 0 {
        let place = source.as_ref().map_or(Ok(node.place.clone()), |source| {
            reader.path(source.file).map(|path| Place::file(&path))
        })?;
        if let Some((index, error)) = oversized(&raster.heights) {
            return Err(error
                .within(&format!("row {}, column {}", index / raster.columns + 1, index % raster.columns + 1))
                .at(&place));
        }
        reader.warnings.extend(undeclared_marker(&raster.heights));
    }
    if factor != 1.0 {
        raster.heights.par_iter_mut().with_min_len(1 << 14).for_each(|height| *height *= factor);
    }
    if let Some(source) = source {
        raster.reading.missing = missing;
        reader.log(source.file, raster.reading.clone())?;
    }
    Ok((raster, factor))
}

/// Converts a frame in degrees to metres, or fails where that is only suspected. A given step settles it.
fn settle_degrees(raster: &mut Raster, declared: Option<bool>, has_step: bool) -> Result<()> {
    match declared.or(raster.in_degrees) {
        Some(true) => {
            let spread = raster.project().unwrap_or(0.0);
            if spread > MOST_STEP_SPREAD {
                return Err(Error::spec(
                    "the grid is in degrees, and spans too much latitude for one step in metres",
                    "project it first, to UTM say",
                ));
            }
            let note = format!(
                "its step in degrees was converted to metres at its middle latitude, true to {}; confirm with {{file: ..., degrees: true}}",
                percent(spread.max(1e-6))
            );
            raster.reading.warnings.extend(Some(note).filter(|_| declared.is_none()));
        }
        None if !has_step && raster.seems_in_degrees() => {
            let remedy = "if so, convert it with {file: ..., degrees: true}; if not, say `degrees: false`";
            return Err(Error::spec(
                "the grid's step seems to be in degrees of longitude and latitude",
                remedy,
            ));
        }
        _ => {}
    }
    Ok(())
}

/// The first of `heights` that looks like a marker for a missing one.
pub fn usual_marker(heights: &[f64]) -> Option<f64> {
    heights.iter().copied().find(|height| *height <= USUAL_MARKERS[0] && USUAL_MARKERS.contains(height))
}

fn undeclared_marker(heights: &[f64]) -> Option<String> {
    let marker = usual_marker(heights)?;
    Some(format!(
        "{marker} is taken as a height, though it often marks a missing one; if so, add `no_data: {marker}`"
    ))
}

/// One figure, or one for each curve of a drawing's layer.
fn figures(node: &Node, reader: &mut Reader) -> Result<Vec<Outline>> {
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
    let lists = reader.point_lists(value, 2..=3)?;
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
