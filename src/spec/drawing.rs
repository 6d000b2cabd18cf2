//! Which of a drawing's curves a key takes.

use super::curve::in_space;
use super::file::FileSource;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::{Vec3, largest};
use crate::input::Reading;
use crate::input::points::Points;
use crate::input::unused::Part;
use crate::units::{Units, round_up_nicely, significant};

/// Of a drawing's size. Programs leave this much in the z of a flat one.
const FLAT: f64 = 1e-12;
/// Of a curve's size. One whose ends are nearer was meant to close.
const NEARLY_CLOSED: f64 = 0.1;

/// An open curve so many times the size of every loop may be the part, and the loops its lettering.
const DWARFS: f64 = 2.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Wanted {
    One,
    /// One curve, which is to be closed if it says so; or the loops of a part.
    Part {
        closed: bool,
    },
    /// One loop, with any holes.
    Outline,
    Holes,
    Rings,
    /// Every curve, open or closed.
    Lines,
    /// Every vertex, in one list.
    Loose,
}

#[cfg(feature = "read-dxf")]
pub fn curves(source: &FileSource) -> Result<(Vec<Points>, Reading)> {
    crate::input::dxf::read(&source.path, &source.selection)
}

#[cfg(not(feature = "read-dxf"))]
pub fn curves(_: &FileSource) -> Result<(Vec<Points>, Reading)> {
    Err(Error::left_out("read DXF", "read-dxf"))
}

fn bounds(points: &Points) -> Bounds {
    Bounds::of(points.coordinates.chunks(points.dimension).map(in_space))
}

fn bounds_of_all(lists: &[Points]) -> Bounds {
    lists.iter().map(bounds).fold(Bounds::EMPTY, Bounds::union)
}

pub fn is_flat(lists: &[Points]) -> bool {
    let all = bounds_of_all(lists);
    all.min.z.abs().max(all.max.z.abs()) <= FLAT * all.diagonal()
}

fn is_level(lists: &[Points]) -> bool {
    let all = bounds_of_all(lists);
    all.size().z <= FLAT * all.diagonal()
}

fn ends(points: &Points) -> [Vec3; 2] {
    [0, points.count() - 1].map(|index| in_space(points.point(index)))
}

/// Where a gap is and how wide, and the key that closes it.
fn gap([from, to]: [Vec3; 2], units: Units) -> (String, String) {
    let ([x, y], width) = ([from.x, from.y].map(|value| significant(value, 7)), (to - from).norm());
    (
        format!("a gap of {} at ({x}, {y})", units.show(width)),
        format!("{{file: ..., gap: {}}}", units.show(round_up_nicely(width * 1.001))),
    )
}

/// The narrowest gap at the ends of the largest of the `open` curves, if it was meant to be closed; and the
/// bounds of the curves on its two sides.
fn gap_of_largest(open: &[Points]) -> Option<([Vec3; 2], Bounds)> {
    let main = open.iter().max_by(|a, b| bounds(a).diagonal().total_cmp(&bounds(b).diagonal()))?;
    let others = || open.iter().flat_map(|points| ends(points).map(|end| (end, points)));
    let pairs =
        ends(main).into_iter().flat_map(|own| others().map(move |(other, points)| ([own, other], points)));
    let width = |pair: &[Vec3; 2]| (pair[1] - pair[0]).norm();
    let (nearest, other) =
        pairs.filter(|pair| width(&pair.0) > 0.0).min_by(|a, b| width(&a.0).total_cmp(&width(&b.0)))?;
    (width(&nearest) < NEARLY_CLOSED * bounds(main).diagonal())
        .then(|| (nearest, bounds(main).union(bounds(other))))
}

/// `lists` are in `units`. What is not wanted is accounted for.
pub fn select(
    mut lists: Vec<Points>,
    wanted: Wanted,
    source: &FileSource,
    units: Units,
    reading: &mut Reading,
) -> Result<Vec<Points>> {
    let (count, mut larger) = (lists.len(), String::new());
    let is_closed = |points: &Points| points.closed == Some(true);
    let is_loose = |points: &Points| points.drawn.is_none_or(|drawn| !drawn.is_in_block);
    match wanted {
        Wanted::Loose | Wanted::Rings | Wanted::Lines => {}
        Wanted::Holes => lists.retain(|points| count == 1 || points.count() > 2 || points.exact.is_some()),
        Wanted::Part { .. } | Wanted::Outline if count > 1 && lists.iter().any(is_closed) => {
            let open: Vec<Points> = lists.extract_if(.., |points| !is_closed(points)).collect();
            // The holes alone would pass for the part.
            let is_outline = |own: &([Vec3; 2], Bounds)| {
                !source.ignored.contains(&Part::Entities)
                    && lists.iter().all(|points| own.1.union(bounds(points)) == own.1)
            };
            if let Some((ends, _)) = gap_of_largest(&open).filter(is_outline) {
                let (place, key) = gap(ends, units);
                return Err(Error::data(
                    format!("the largest curve is open: it has {place}"),
                    format!("close it with {key}, or leave it out with `ignore: entities`"),
                ));
            }
            let size = largest(lists.iter().map(|points| bounds(points).diagonal()));
            let dwarfs = |points: &&Points| points.count() > 2 && bounds(points).diagonal() > DWARFS * size;
            if let Some(main) = open.iter().find(dwarfs) {
                let ([x, y], across) =
                    ([0, 1].map(|axis| significant(ends(main)[0][axis], 7)), units.show(size));
                larger = format!(
                    ", one of them far larger than any loop that was read, which are up to {across} across; if it is the part, close it at ({x}, {y}) with `gap`"
                );
            }
            lists.iter_mut().for_each(Points::take_as_drawn);
        }
        _ if count > 1 && lists.iter().filter(|points| is_loose(points)).count() == 1 => {
            lists.retain(is_loose)
        }
        _ if count > 1 => {
            let remedy = match gap_of_largest(&lists)
                .filter(|_| !lists.iter().any(is_closed))
                .map(|own| gap(own.0, units))
            {
                _ if !is_level(&lists) => {
                    "their heights differ: take them in plan with {file: ..., columns: XY}, or join them"
                        .into()
                }
                Some((place, key)) => format!("there is {place}: close it with {key}"),
                None => "join them, or move the one that you mean to a `layer` of its own".into(),
            };
            return Err(Error::data(
                format!("the layer has {count} separate curves, and one is needed here"),
                remedy,
            ));
        }
        _ => {}
    }
    if lists.is_empty() {
        return Err(Error::data(
            "the layer has no curve that encloses anything",
            "join its lines, or give a `gap` to close",
        ));
    }
    if lists.len() < count {
        let what = if lists.iter().all(is_closed) { "open curves" } else { "curves in blocks" };
        reading.leave_out(Part::Entities, format!("{what} were left out: {}{larger}", count - lists.len()));
    }
    let needs_closing = |points: &&mut Points| match wanted {
        Wanted::Outline | Wanted::Holes => points.drawn.is_some() && points.count() > 2,
        Wanted::Part { closed } => closed && points.exact.is_some(),
        _ => false,
    };
    let mut open: Vec<&mut Points> =
        lists.iter_mut().filter(|points| !is_closed(points)).filter(needs_closing).collect();
    if let Some(widest) = open
        .iter()
        .map(|points| ends(points))
        .max_by(|a, b| (a[1] - a[0]).norm().total_cmp(&(b[1] - b[0]).norm()))
    {
        let (place, key) = gap(widest, units);
        reading
            .warnings
            .push(format!("a curve is open, and {place} was closed by a straight line; confirm with {key}"));
    }
    open.iter_mut().for_each(|points| points.close_straight());
    Ok(lists)
}
