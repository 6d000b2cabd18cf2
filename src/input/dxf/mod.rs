//! Points, curves and faces from the layers of a DXF drawing.

mod curves;
mod drawing;
mod join;
mod spline;
mod tags;

use super::mesh::MeshFile;
use super::points::{self, Points};
use super::units::Stated;
use super::unused::{Part, listing};
use super::{Reading, Selection, mesh};
use crate::error::{Blame, Error, Place, Result, Source};
use crate::geometry::Vec3;
use crate::geometry::bounds::Bounds;
use crate::geometry::contour::Contour;
use crate::geometry::mesh::Mesh;
use crate::units::{Units, round_up_nicely, significant};
use curves::Drawn;
use drawing::{Drawing, Layer};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Of the drawing's size. A hatch reaches no farther beyond the curves that it fills.
const HATCH_SLACK: f64 = 1e-2;

/// A list for each curve that is asked for, or one list of the POINT entities if there are no curves. Each
/// has the reading of them all.
pub fn read(path: &Path, selection: &Selection) -> Result<(Vec<Points>, Reading)> {
    let holds_curves = |layer: &Layer| !layer.curves.is_empty() || !layer.marks.is_empty();
    let holds_any = |layer: &Layer| {
        !layer.fills.is_empty()
            || !layer.centre_lines.is_empty()
            || (selection.as_points && !layer.faces.is_empty())
    };
    let (mut layer, stated, mut reading) =
        chosen(path, selection, [&holds_curves, &holds_any], "points or curves").at(&Place::file(path))?;
    // Beside edges they are annotation. Alone they are what is meant, as a road's is.
    if layer.curves.is_empty() && layer.fills.is_empty() && layer.marks.len() < 3 {
        layer.curves = std::mem::take(&mut layer.centre_lines);
    }
    keep_colours(&mut layer, &selection.colours, &mut reading).at(&Place::file(path))?;
    let source = Source::new(path.display().to_string(), "");
    let list = |vertices: Vec<Vec3>| {
        let points = Points::new(
            3,
            vertices.iter().flatten().copied().collect(),
            vec![0; vertices.len()],
            source.clone(),
        );
        Points { units: stated.clone(), ..points }
    };
    if selection.as_points {
        // A block that stands at a point is its symbol, and no part of the ground.
        let has_marks = !layer.marks.is_empty();
        let curves = layer.curves.iter().filter(|curve| !(has_marks && curve.is_in_block));
        layer.marks.extend(curves.flat_map(Drawn::vertices).chain(layer.faces.drain(..).flatten()));
        layer.curves.clear();
    }
    if layer.curves.is_empty() && layer.marks.is_empty() {
        layer.curves = std::mem::take(&mut layer.fills);
    }
    if selection.in_plan {
        let flat = |curve: &Drawn| {
            let Drawn { arcs, .. } = curve.map(|point| point.xy().push(0.0));
            Some(Drawn { arcs: Drawn::of_arcs(arcs, curve.closed, curve.is_curved)?.arcs, ..*curve })
        };
        // One that stands upright has nothing in plan, and keeps its height to be refused by.
        layer.curves =
            layer.curves.iter().map(|curve| flat(curve).unwrap_or_else(|| curve.clone())).collect();
    }
    let lists = if layer.curves.is_empty() {
        vec![list(std::mem::take(&mut layer.marks))]
    } else {
        let bounds = bounds_of(&layer.curves);
        layer.fills.retain(|fill| {
            fill.vertices().any(|vertex| bounds.distance_to(&vertex) > HATCH_SLACK * bounds.diagonal())
        });
        let unit = selection.units.units(&stated)[0];
        let joined = join::joined(
            std::mem::take(&mut layer.curves),
            selection.gap.map(|gap| gap / unit.factor_to(Units::Metres)),
        );
        if let Some((at, width)) = joined.gaps.last().filter(|_| selection.gap.is_none()) {
            let ([x, y], width) =
                ([at.x, at.y].map(|value| significant(value, 7)), width * unit.factor_to(Units::Millimetres));
            reading.warnings.push(format!(
                "gaps between its curves were closed: {}, the widest {} at ({x}, {y}); confirm with {{file: ..., gap: {}}}",
                joined.gaps.len(),
                Units::Millimetres.show(width),
                Units::Millimetres.show(round_up_nicely(width * 1.001))
            ));
        }
        if joined.doubles > 0 {
            reading.leave_out(
                Part::Doubles,
                format!("curves that lie on others were left out: {}", joined.doubles),
            );
        }
        let of_curve = |curve: Drawn| Points {
            closed: curve.closed.then_some(true),
            drawn: Some(points::Drawn { is_in_block: curve.is_in_block }),
            exact: curve.is_curved.then(|| Contour::with_corners(curve.arcs.clone(), curve.closed)),
            ..list(curve.vertices().collect())
        };
        joined.curves.into_iter().map(of_curve).collect()
    };
    account_for(layer, &mut reading);
    Ok((lists, reading))
}

/// Its 3DFACE entities and polyface meshes.
pub fn mesh(path: &Path, selection: &Selection) -> Result<MeshFile> {
    let holds_faces = |layer: &Layer| !layer.faces.is_empty();
    let (mut layer, [units, _], mut reading) =
        chosen(path, selection, [&holds_faces; 2], "faces").at(&Place::file(path))?;
    let mut found = Mesh::default();
    for mut face in std::mem::take(&mut layer.faces) {
        // A triangle repeats its last corner.
        face.dedup();
        let corners: Vec<usize> = face.into_iter().map(|corner| found.add_vertex(corner)).collect();
        mesh::add_polygon(&mut found, &corners);
    }
    account_for(layer, &mut reading);
    Ok(MeshFile { mesh: found, units, parts: None, reading })
}

/// A laser's file tells cuts from engraving by colour alone.
fn keep_colours(layer: &mut Layer, wanted: &[usize], reading: &mut Reading) -> Result<()> {
    let colours = |layer: &Layer| layer.curves.iter().map(|curve| curve.colour).collect::<BTreeSet<_>>();
    if let Some(absent) = wanted.iter().find(|colour| !colours(layer).contains(colour)) {
        return Err(Error::data(
            format!("no curve has colour {absent}"),
            format!("they have: {}", listing(colours(layer))),
        ));
    }
    layer.curves.retain(|curve| wanted.is_empty() || wanted.contains(&curve.colour));
    if let Some(layout) = reading.layout.as_mut().filter(|_| colours(layer).len() > 1) {
        *layout += &format!("; colours {}", listing(colours(layer)));
    }
    Ok(())
}

fn bounds_of<'a>(curves: impl IntoIterator<Item = &'a Drawn>) -> Bounds {
    curves.into_iter().fold(Bounds::EMPTY, |all, curve| all.union(curve.bounds()))
}

/// Whatever is still on the layer was not used.
fn account_for(mut layer: Layer, reading: &mut Reading) {
    let rest = [
        ("curves", layer.curves.len()),
        ("POINT", layer.marks.len()),
        ("borders of a HATCH", layer.fills.len()),
        ("faces", layer.faces.len()),
    ];
    layer.unread.extend(rest.into_iter().filter(|own| own.1 > 0).map(|(kind, count)| (kind.into(), count)));
    layer.annotation.extend(Some(("centre lines".into(), layer.centre_lines.len())).filter(|own| own.1 > 0));
    let counted = |counts: BTreeMap<String, usize>| {
        listing(counts.iter().map(|(kind, count)| format!("{count} {kind}")))
    };
    for (part, counts, what) in [
        (Part::Entities, layer.unread, "entities were"),
        (Part::Annotation, layer.annotation, "annotation was"),
    ] {
        if !counts.is_empty() {
            reading.leave_out(part, format!("{what} left out: {}", counted(counts)));
        }
    }
}

/// The layers that are asked for, as one. Without a word from the spec, just one may pass the first of the
/// `tests` that any passes.
fn chosen(
    path: &Path,
    selection: &Selection,
    tests: [&dyn Fn(&Layer) -> bool; 2],
    wanted: &str,
) -> Result<(Layer, [Stated; 2], Reading)> {
    let source = tags::load(path)?;
    let Drawing { units, mut layers, trailing_lines } = Drawing::read(&source)?;
    // In a survey, a road's centre line is on the ground like any other.
    for layer in layers.values_mut().filter(|_| selection.as_points) {
        layer.curves.append(&mut layer.centre_lines);
    }
    let mut reading = Reading { format: "DXF", columns: 3, ..Reading::default() };
    if trailing_lines > 0 {
        reading.leave_out(
            Part::Trailing,
            format!("lines after the end of the drawing were left out: {trailing_lines}"),
        );
    }
    let passing = |test: &dyn Fn(&Layer) -> bool| {
        layers.values().filter(|&layer| test(layer) || layer.broken.is_some()).collect::<Vec<_>>()
    };
    let holding = passing(&|layer| tests.iter().any(|test| test(layer)));
    let names = |layers: &[&Layer]| listing(layers.iter().map(|layer| &layer.name));
    let offered = |layers: &[&Layer]| {
        listing(
            layers.iter().map(|own| format!("{}{}", own.name, if own.is_hidden { " (hidden)" } else { "" })),
        )
    };
    if holding.is_empty() {
        let kinds = listing(layers.values().flat_map(|layer| layer.unread.keys()).collect::<BTreeSet<_>>());
        let remedy = match (layers.values().any(|layer| !layer.faces.is_empty()), kinds.is_empty()) {
            (true, _) => "it has faces: give it as the `file` of `kind: mesh`".into(),
            (false, true) => {
                "draw in model space; `kind: mesh` takes points and contour lines as its `points`".into()
            }
            (false, false) => format!("explode what it has, which is not read: {kinds}"),
        };
        return Err(Error::data(format!("the drawing has no {wanted}"), remedy));
    }
    let named = |name: &String| {
        let found = holding
            .iter()
            .copied()
            .filter(|layer| name == "*" || layer.name.to_lowercase() == name.to_lowercase());
        Some(found.collect::<Vec<_>>()).filter(|found| !found.is_empty()).ok_or_else(|| {
            Error::data(format!("no layer `{name}` holds {wanted}"), format!("these do: {}", names(&holding)))
        })
    };
    let mut picked = selection.layers.iter().map(named).collect::<Result<Vec<_>>>()?.concat();
    let mut all = Layer::default();
    if picked.is_empty() {
        let candidates = Some(passing(tests[0])).filter(|found| !found.is_empty()).unwrap_or(holding);
        let only = only_one(&candidates).ok_or_else(|| {
            Error::data(
                "several layers hold geometry",
                format!("name one, or a list, with {{file: ..., layer: ...}}: {}", offered(&candidates)),
            )
        })?;
        let others: Vec<&Layer> =
            candidates.iter().copied().filter(|layer| layer.name != only.name).collect();
        if !others.is_empty() {
            reading.leave_out(
                Part::Layers,
                format!(
                    "layer {} was read, and not what is hidden or in blocks on {}",
                    only.name,
                    names(&others)
                ),
            );
        }
        // No layer was named, so all that the rest hold is to be accounted for.
        layers
            .values()
            .filter(|layer| !candidates.iter().any(|own| own.name == layer.name))
            .for_each(|layer| all.take_in(layer.clone()));
        picked.push(only);
    }
    picked.iter().for_each(|&layer| all.take_in(layer.clone()));
    if let Some(line) = all.broken {
        return Err(drawing::broken(&names(&picked)).at(&Place::line(&source, line)));
    }
    reading.layout = Some(format!("layer {}", names(&picked)));
    Ok((all, [units.clone(), units], reading))
}

/// The one layer that shows, or the one whose curves are not in blocks, unless they only frame those.
fn only_one<'a>(layers: &[&'a Layer]) -> Option<&'a Layer> {
    let single = |test: &dyn Fn(&Layer) -> bool| {
        let mut passing = layers.iter().copied().filter(|layer| test(layer));
        passing.next().filter(|_| passing.next().is_none())
    };
    let is_frame = |layer: &&Layer| {
        let bounds = bounds_of(&layer.curves);
        let is_corner = |vertex: Vec3| {
            (0..2).all(|axis| vertex[axis] == bounds.min[axis] || vertex[axis] == bounds.max[axis])
        };
        !layer.curves.is_empty()
            && layer.curves.iter().all(|curve| !curve.is_curved && curve.vertices().all(is_corner))
    };
    single(&|_| true)
        .or_else(|| single(&|layer| !layer.is_hidden))
        .or_else(|| single(&|layer| layer.has_loose).filter(|layer| !is_frame(layer)))
}
