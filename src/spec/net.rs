//! `kind: net`

use super::file::FileSource;
use super::inline::inline_matrix;
use super::keys::{Form, Key, key};
use super::node::Node;
use super::patch::slope;
use super::reader::Reader;
use crate::error::{Blame, Error, Result};
use crate::geometry::NEGLIGIBLE;
use crate::geometry::patch::Wireframe;
use crate::input::matrix::{Matrix, are_station_numbers};
use crate::input::table::Table;
use crate::input::words;

pub const KEYS: &[Key] = &[
    key("x", Form::List(&Form::Quantity), "Where each column lies. Default: the table's first row."),
    key("y", Form::List(&Form::Quantity), "Where each row lies. Default: the table's first column."),
    key("heights", Form::Data, "A row for each y; blanks are allowed."),
    key("phi", Form::Data, "Slopes towards +x, in degrees. Estimated where absent."),
    key("theta", Form::Data, "Slopes towards +y, in degrees. Estimated where absent."),
];

pub fn read(shape: &Node, reader: &mut Reader) -> Result<Wireframe> {
    let axis = |name| shape.optional(name, |list| list.each(|value| reader.length(value)));
    let (x, y, node) = (axis("x")?, axis("y")?, shape.need("heights")?);
    let size = (x.as_ref().map(Vec::len), y.as_ref().map(Vec::len));
    let labels = [x.is_none(), y.is_none()];
    let heights = heights(node, size, labels, reader)?;
    let axis = |given: Option<Vec<f64>>, labels: &Option<Vec<f64>>, name: &str, count: usize| {
        let place = shape.get(name).unwrap_or(node);
        let values = given.or(labels.clone()).ok_or_else(|| {
            let cause = heights.unplaced.as_ref().map(|label| format!(": the label `{label}` gives no place"));
            place.error(
                format!("`{name}` is missing{}", cause.unwrap_or_default()),
                "add it, or put x in the table's first row and y in its first column, in order and with no gap",

            )
        })?;
        if values.len() != count || count < 2 {
            return Err(place.error(
                format!("`{name}` has {} values, and the table has {count} that way", values.len()),
                "give one for each, and at least 2",
            ));
        }
        let falls = values[0] > values[count - 1];
        let least = NEGLIGIBLE * (values[0] - values[count - 1]).abs();
        if values.windows(2).any(|pair| if falls { pair[0] - pair[1] } else { pair[1] - pair[0] } <= least) {
            return Err(place.error(
                format!("the values of `{name}` repeat or are out of order"),
                "list them rising, or falling",
            ));
        }
        Ok::<_, Error>(values)
    };
    let (x, y) =
        (axis(x, &heights.across, "x", heights.columns)?, axis(y, &heights.down, "y", heights.rows())?);
    let mut angles = |name| {
        shape
            .optional(name, |node| slopes(node, (x.len(), y.len()), reader))
            .map(|found| found.unwrap_or(vec![f64::NAN; heights.values.len()]))
    };
    let (phi, theta) = (angles("phi")?, angles("theta")?);
    Ok(Wireframe { x, y, heights: heights.values, phi, theta })
}

/// `labels` says whether the table's first row and its first column give x and y.
fn heights(
    node: &Node,
    size: (Option<usize>, Option<usize>),
    labels: [bool; 2],
    reader: &mut Reader,
) -> Result<Matrix> {
    let Some(mut source) = FileSource::of(node, reader)? else {
        return reader.inline_lengths(node, reader.written, labels);
    };
    let options = &mut source.options;
    (options.header, options.index) =
        (options.header.or(labels[0].then_some(true)), options.index.or(labels[1].then_some(true)));
    let mut table = reader.table_of_lengths(&source, size).at(&node.place)?;
    let said = table.conventions;
    let has_stations = table.corner.mentions(words::STATION) || said.speaks_of_stations;
    let is_bare = said.station_spacing.is_some() || (has_stations && table.corner.units.known().is_none());
    let axes = [(&mut table.across, "x", labels[0]), (&mut table.down, "y", labels[1])];
    let numbered = axes
        .into_iter()
        .zip(table.are_lengths)
        .filter(|own| !own.1)
        .map(|own| own.0)
        .find(|own| is_bare && own.0.as_deref().is_some_and(are_station_numbers));
    match (numbered, said.station_spacing) {
        (Some((numbers, ..)), Some(spacing)) => numbers.iter_mut().flatten().for_each(|own| *own *= spacing),
        (Some((_, name, true)), None) => table.reading.warnings.push(format!("its stations seem to be numbered, and the numbers were taken as lengths; give their places as `{name}`")),
        _ => {}
    }
    let factor = reader.settle(&source, &mut table)?;
    table.across.iter_mut().chain(&mut table.down).flatten().for_each(|label| *label *= factor);
    Ok(table)
}

/// In radians; NaN where blank.
fn slopes(node: &Node, (columns, rows): (usize, usize), reader: &mut Reader) -> Result<Vec<f64>> {
    let table = match FileSource::of(node, reader)? {
        None => inline_matrix(node, [false; 2], slope)?,
        Some(source) => {
            let table = Table::read(&source.path, &source.options).map_err(|error| error.at(&node.place))?;
            let mut table = Matrix::from_table(table, &source.options, (Some(columns), Some(rows)))?;
            if let Some(index) = table.values.iter().position(|angle| angle.abs() > 90.0) {
                return Err(Error::spec("a slope is beyond 90 degrees", "measure it from the horizontal")
                    .at(&table.place(index / table.columns)));
            }
            table.values.iter_mut().for_each(|angle| *angle = angle.to_radians());
            reader.log(&source, table.reading.clone());
            table
        }
    };
    if (table.columns, table.rows()) != (columns, rows) {
        let message =
            format!("this table is {} x {}, and the net is {columns} x {rows}", table.columns, table.rows());
        return Err(node.error(
            message,
            "give a slope for each node, with null or a blank where it should be estimated",
        ));
    }
    Ok(table.values)
}
