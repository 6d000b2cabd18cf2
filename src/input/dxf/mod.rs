//! Points and curves from a layer of a DXF drawing.

mod curves;

use super::points::Points;
use super::text::{self, TextFile};
use super::{Reading, guarded};
use crate::error::{Error, Place, Result, Source};
use crate::geometry::Vec3;
use crate::geometry::bounds::Bounds;
use crate::geometry::contour::{Bezier, Contour};
use crate::limits;
use crate::units::Units;
use curves::{Drawn, drawn};
use dxf::entities::{Entity, EntityType};
use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

/// Of the drawing's size. Ends that were snapped together differ by less once written.
const SAME_END: f64 = 1e-6;

/// A list for each curve on the layer, or one list of its POINT entities if it has no curves.
/// Without a `layer`, only one may hold geometry.
pub fn read(path: &Path, layer: Option<&str>) -> Result<Vec<Points>> {
    guarded("DXF", || from_drawing(&load(path)?, layer, path)).map_err(|error| error.at(&Place::file(path)))
}

fn load(path: &Path) -> Result<dxf::Drawing> {
    let (mut bytes, remedy) = (Vec::new(), "save the layer alone in a file of its own");
    text::open(path)?
        .take(limits::WHOLE_FILE_BYTES.most as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|e| text::unreadable(path, &e))?;
    limits::WHOLE_FILE_BYTES.check(bytes.len() as f64, remedy)?;
    if !bytes.starts_with(b"AutoCAD Binary DXF") {
        bytes =
            unescaped(&TextFile::open(path)?.read_all(limits::WHOLE_FILE_BYTES, remedy)?.text).into_bytes();
    }
    let loaded = dxf::Drawing::load_with_encoding(&mut bytes.as_slice(), encoding_rs::UTF_8);
    loaded.map_err(|error| {
        Error::data(format!("the DXF cannot be read: {error}"), "save it again as ASCII DXF")
    })
}

/// Older versions write a letter that their code page lacks as `\U+041F`.
fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\U+");
    let restore = |part: &str| {
        let letter = part
            .get(..4)
            .and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?))
            .filter(|c| !c.is_control());
        letter.map_or_else(|| format!("\\U+{part}"), |letter| format!("{letter}{}", &part[4..]))
    };
    parts.next().unwrap_or_default().to_owned() + &parts.map(restore).collect::<String>()
}

fn from_drawing(drawing: &dxf::Drawing, layer: Option<&str>, path: &Path) -> Result<Vec<Points>> {
    let in_model = || drawing.entities().filter(|entity| !entity.common.is_in_paper_space);
    let usable: Vec<(&Entity, Drawn)> =
        in_model().filter_map(|entity| Some((entity, drawn(entity)?))).collect();
    let layers: BTreeSet<&str> = usable.iter().map(|(entity, _)| entity.common.layer.as_str()).collect();
    let listing = layers.iter().copied().take(20).collect::<Vec<_>>().join(", ");
    let name = match (layer, layers.first()) {
        (_, None) => {
            return Err(Error::data(
                "the drawing has no points or curves",
                "explode its blocks, and draw in model space",
            ));
        }
        (None, Some(&only)) if layers.len() == 1 => only,
        (None, _) => {
            return Err(Error::data(
                "several layers hold geometry",
                format!("name one with {{file: ..., layer: ...}}: {listing}"),
            ));
        }
        (Some(wanted), _) => {
            layers.iter().find(|name| name.to_lowercase() == wanted.to_lowercase()).ok_or_else(|| {
                Error::data(
                    format!("no layer `{wanted}` holds points or curves"),
                    format!("these do: {listing}"),
                )
            })?
        }
    };
    let mut warnings = Vec::new();
    if in_model()
        .any(|entity| entity.common.layer == name && matches!(entity.specific, EntityType::Insert(_)))
    {
        warnings
            .push(format!("blocks on layer {name} are not read; explode them if they belong to the shape"));
    }
    let (marks, curves): (Vec<Drawn>, Vec<Drawn>) = usable
        .into_iter()
        .filter(|(entity, _)| entity.common.layer == name)
        .map(|pair| pair.1)
        .partition(|drawn| drawn.vertices.len() == 1);
    let skipped = if curves.is_empty() { 0 } else { marks.len() };
    let shapes = if curves.is_empty() {
        vec![Drawn::through(marks.iter().map(|mark| mark.vertices[0]).collect(), false)]
    } else {
        joined(curves)
    };
    let units = match drawing.header.default_drawing_units as i16 {
        code @ 1..=6 => [
            Some(Units::Inches),
            Some(Units::Feet),
            None,
            Some(Units::Millimetres),
            Some(Units::Centimetres),
            Some(Units::Metres),
        ][code as usize - 1],
        _ => None,
    };
    let source = Source::new(path.display().to_string(), "");
    let list = |shape: Drawn| {
        let controls = shape.arcs.iter().flat_map(|arc| &arc.points);
        if !shape.vertices.iter().chain(controls).flatten().all(|value| value.abs() <= limits::LARGEST_NUMBER)
        {
            return Err(Error::data(
                format!("a curve on layer {name} is broken or out of range"),
                "draw it again",
            ));
        }
        let count = shape.vertices.len();
        let reading = Reading {
            format: "DXF",
            rows: count,
            columns: 3,
            rows_skipped: skipped,
            layout: Some(format!("layer {name}")),
            warnings: warnings.clone(),
            ..Reading::default()
        };
        let exact = shape.is_curved.then(|| Contour::with_corners(shape.arcs, shape.closed));
        let points = Points::new(
            3,
            shape.vertices.iter().flatten().copied().collect(),
            vec![0; count],
            source.clone(),
        );
        Ok(Points { units: vec![units; 3], closed: shape.closed.then_some(true), exact, reading, ..points })
    };
    shapes.into_iter().map(list).collect()
}

/// Open curves joined end to end, as a drawing's lines and arcs are meant to be.
fn joined(curves: Vec<Drawn>) -> Vec<Drawn> {
    let reach =
        SAME_END * Bounds::of(curves.iter().flat_map(|curve| curve.vertices.iter().copied())).diagonal();
    let (mut done, mut open): (Vec<Drawn>, Vec<Drawn>) = curves.into_iter().partition(|curve| curve.closed);
    open.reverse();
    while let Some(mut chain) = open.pop() {
        let meets =
            |a: Option<&Vec3>, b: Option<&Vec3>| a.zip(b).is_some_and(|(a, b)| (a - b).norm() <= reach);
        for _ in 0..2 {
            let touches = |chain: &Drawn, other: &Drawn| {
                [other.vertices.first(), other.vertices.last()]
                    .into_iter()
                    .any(|end| meets(chain.vertices.last(), end))
            };
            while let Some(index) = open.iter().rposition(|other| touches(&chain, other)) {
                let mut next = open.remove(index);
                if !meets(chain.vertices.last(), next.vertices.first()) {
                    next.reverse();
                }
                chain.vertices.extend(&next.vertices[1..]);
                chain.arcs.extend(next.arcs);
                chain.is_curved |= next.is_curved;
            }
            chain.reverse();
        }
        chain.closed = chain.vertices.len() > 2 && meets(chain.vertices.first(), chain.vertices.last());
        chain.vertices.truncate(chain.vertices.len() - usize::from(chain.closed));
        done.push(chain);
    }
    // Each arc ends exactly where the next starts.
    for curve in &mut done {
        let ends = curve.vertices.iter().cycle().skip(1).zip(&curve.vertices);
        curve.arcs = curve
            .arcs
            .iter()
            .zip(ends)
            .map(|(arc, (&to, &from))| Bezier::cubic([from, arc.points[1], arc.points[2], to]))
            .collect();
    }
    done
}
