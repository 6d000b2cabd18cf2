//! All that a drawing's model space holds, layer by layer, with its blocks put in their places.

use super::curves::{self, Drawn, axes};
use super::tags::{self, Fields, Record, unescaped};
use crate::error::{Error, Result, Source};
use crate::geometry::Vec3;
use crate::input::binary::cut_off;
use crate::input::units::{Stated, Unit};
use crate::limits;
use nalgebra::{Matrix4, Rotation3};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// In metres, by `$INSUNITS` from 1.
#[rustfmt::skip]
const UNITS: [f64; 24] = [
    0.0254, 0.3048, 1609.344, 1e-3, 1e-2, 1.0, 1e3, 2.54e-8, 2.54e-5, 0.9144, 1e-10, 1e-9, 1e-6, 0.1, 10.0, 100.0, 1e9,
    1.495_978_707e11, 9.460_730_472_580_8e15, 3.085_677_581_491_367e16, 1200.0 / 3937.0, 100.0 / 3937.0, 3600.0 / 3937.0,
    5280.0 * 1200.0 / 3937.0,
];
/// Entities that say nothing of a shape.
#[rustfmt::skip]
const ANNOTATION: [&str; 21] = [
    "TEXT", "MTEXT", "RTEXT", "ARCALIGNEDTEXT", "ATTDEF", "ATTRIB", "DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION",
    "LEADER", "MLEADER", "MULTILEADER", "TOLERANCE", "ACAD_TABLE", "VIEWPORT", "IMAGE", "WIPEOUT", "OLE2FRAME", "XLINE", "RAY",
    "LIGHT",
];
/// Flags of a polyline.
const POLYGON_MESH: u32 = 16;
const POLYFACE: u32 = 64;

#[derive(Default, Clone)]
pub struct Layer {
    pub name: String,
    /// Whether it is off or frozen.
    pub is_hidden: bool,
    /// Whether it has curves or points outside any block.
    pub has_loose: bool,
    pub curves: Vec<Drawn>,
    /// Those curves that are drawn as centre lines.
    pub centre_lines: Vec<Drawn>,
    pub marks: Vec<Vec3>,
    /// The borders of its hatches.
    pub fills: Vec<Drawn>,
    pub faces: Vec<Vec<Vec3>>,
    /// How many of each kind of entity were not read.
    pub unread: BTreeMap<String, usize>,
    pub annotation: BTreeMap<String, usize>,
    /// The line of an entity whose numbers are no numbers, or out of range.
    pub broken: Option<usize>,
}

pub struct Drawing {
    pub units: Stated,
    /// By their names in lower case.
    pub layers: BTreeMap<String, Layer>,
    pub trailing_lines: usize,
}

/// Where the entities of a block go, and whose layer those on layer 0 take.
#[derive(Clone, Copy)]
struct Placing<'a> {
    matrix: Matrix4<f64>,
    layer: &'a str,
    depth: usize,
}

/// How a curve is drawn.
#[derive(Clone, Copy)]
struct Pen {
    colour: usize,
    is_centre: bool,
}

impl Pen {
    const PLAIN: Self = Self { colour: 7, is_centre: false };

    /// That of an entity or a layer, with what it leaves open taken from `self`.
    fn with(self, entity: Fields) -> Self {
        let line_type = entity.text(6).filter(|name| !name.eq_ignore_ascii_case("bylayer"));
        let colour = Some(entity.number(62).abs() as usize).filter(|colour| (1..256).contains(colour));
        Self {
            colour: colour.unwrap_or(self.colour),
            is_centre: line_type.map_or(self.is_centre, is_centre_line),
        }
    }
}

struct Expansion<'a> {
    blocks: HashMap<String, &'a [Record<'a>]>,
    /// By the layers' names in lower case.
    pens: HashMap<String, Pen>,
    layers: BTreeMap<String, Layer>,
    work: f64,
}

impl Drawing {
    pub fn read(source: &Arc<Source>) -> Result<Self> {
        let (records, trailing_lines) = tags::records(source)?;
        let sections: Vec<&[Record]> = records.chunk_by(|_, next| next.kind != "SECTION").collect();
        if sections.last().and_then(|section| section.last()).is_none_or(|last| last.kind != "ENDSEC") {
            return Err(cut_off());
        }
        let section = |name: &'static str| {
            sections.iter().copied().filter(move |own| own[0].fields().text(2) == Some(name))
        };
        let blocks = section("BLOCKS")
            .flat_map(|own| own.chunk_by(|_, next| next.kind != "BLOCK"))
            .filter(|own| own[0].kind == "BLOCK");
        let blocks =
            blocks.map(|own| (own[0].fields().text(2).unwrap_or_default().to_lowercase(), own)).collect();
        let entries =
            || section("TABLES").flatten().filter(|record| record.kind == "LAYER").map(Record::fields);
        let name = |entry: Fields| unescaped(entry.text(2).unwrap_or_default()).to_lowercase();
        let pens = entries().map(|entry| (name(entry), Pen::PLAIN.with(entry))).collect();
        let mut all = Expansion { blocks, pens, layers: BTreeMap::new(), work: 0.0 };
        for entities in section("ENTITIES") {
            all.place(&entities[1..], Placing { matrix: Matrix4::identity(), layer: "0", depth: 0 })?;
        }
        for entry in entries() {
            if let Some(layer) = all.layers.get_mut(&name(entry)) {
                layer.is_hidden = entry.has_flag(70, 1) || entry.number(62) < 0.0;
            }
        }
        let mut variables = section("HEADER").flat_map(|own| own[0].fields().groups(9));
        let units = match variables.find(|own| own.0[0].1 == "$INSUNITS").map_or(0.0, |own| own.number(70)) {
            0.0 => Stated::Nothing,
            code => {
                let unit = UNITS.get((code as usize).wrapping_sub(1)).and_then(|&size| Unit::of_metres(size));
                unit.map_or_else(|| Stated::Unknown(format!("$INSUNITS {code}")), Stated::Known)
            }
        };
        Ok(Self { units, layers: all.layers, trailing_lines })
    }
}

impl<'a> Expansion<'a> {
    fn spend(&mut self, work: f64) -> Result<()> {
        self.work += work;
        limits::DRAWN_ARCS.check(self.work, "save the layer alone in a file of its own").map(|_| ())
    }

    fn layer(&mut self, name: &str) -> &mut Layer {
        let name = unescaped(name);
        self.layers.entry(name.to_lowercase()).or_insert_with(|| Layer { name, ..Layer::default() })
    }

    fn place(&mut self, records: &'a [Record<'a>], placing: Placing<'a>) -> Result<()> {
        for group in records.chunk_by(|_, next| matches!(next.kind, "VERTEX" | "SEQEND")) {
            let (record, entity) = (&group[0], group[0].fields());
            self.spend(1.0 + group.iter().map(|own| own.tags.len() / 4).sum::<usize>() as f64)?;
            // Paper space holds sheets, and a dynamic block hides the forms that it does not have.
            if matches!(record.kind, "ENDSEC" | "ENDBLK") || entity.has_flag(67, 1) || entity.has_flag(60, 1)
            {
                continue;
            }
            let placing = Placing {
                layer: entity.text(8).filter(|&name| name != "0").unwrap_or(placing.layer),
                ..placing
            };
            match self
                .blocks
                .get(&entity.text(2).unwrap_or_default().to_lowercase())
                .filter(|_| record.kind == "INSERT")
            {
                // Flag 4 is a reference to another file.
                Some(block) if !block[0].fields().has_flag(70, 4) => self.insert(entity, block, placing)?,
                _ => {
                    let vertices = &group[1..group.len()
                        - usize::from(group.len() > 1 && group[group.len() - 1].kind == "SEQEND")];
                    let pen = self
                        .pens
                        .get(&unescaped(placing.layer).to_lowercase())
                        .unwrap_or(&Pen::PLAIN)
                        .with(entity);
                    let arcs = self.layer(placing.layer).add(record, vertices, &placing, pen);
                    self.spend(arcs as f64)?;
                }
            }
        }
        Ok(())
    }

    fn insert(&mut self, entity: Fields, block: &'a [Record<'a>], placing: Placing<'a>) -> Result<()> {
        limits::BLOCK_DEPTH.check(placing.depth as f64 + 1.0, "check that no block holds itself")?;
        let [columns, rows] = [70, 71].map(|code| entity.number(code).max(1.0));
        self.spend(columns * rows)?;
        let turn =
            Rotation3::from_axis_angle(&Vec3::z_axis(), entity.number(50).to_radians()).to_homogeneous();
        let outer = placing.matrix
            * axes(entity).to_homogeneous()
            * Matrix4::new_translation(&entity.point(10))
            * turn;
        let scale = Vec3::from([41, 42, 43].map(|code| entity.number_or(code, 1.0)));
        let inner =
            Matrix4::new_nonuniform_scaling(&scale) * Matrix4::new_translation(&-block[0].fields().point(10));
        for (row, column) in
            (0..rows as u32).flat_map(|row| (0..columns as u32).map(move |column| (row, column)))
        {
            let shift =
                Vec3::new(f64::from(column) * entity.number(44), f64::from(row) * entity.number(45), 0.0);
            let matrix = outer * Matrix4::new_translation(&shift) * inner;
            self.place(&block[1..], Placing { matrix, depth: placing.depth + 1, ..placing })?;
        }
        Ok(())
    }
}

impl Layer {
    /// Returns how many arcs that made.
    fn add(&mut self, record: &Record, vertices: &[Record], placing: &Placing, pen: Pen) -> usize {
        let entity = record.fields();
        let place = |point: &Vec3| (placing.matrix * point.push(1.0)).xyz();
        let placed =
            |curve: Drawn| Drawn { is_in_block: placing.depth > 0, colour: pen.colour, ..curve.map(place) };
        let (mut curves, mut fills, mut marks, mut faces) = (None, Vec::new(), None, Vec::new());
        let count =
            |counts: &mut BTreeMap<String, usize>| *counts.entry(record.kind.into()).or_default() += 1;
        match record.kind {
            // Dimensions keep their points on this layer, which is never plotted.
            kind if ANNOTATION.contains(&kind)
                || (kind == "POINT" && self.name.eq_ignore_ascii_case("defpoints")) =>
            {
                count(&mut self.annotation)
            }
            "POINT" => marks = Some(place(&entity.point(10))),
            "HATCH" => fills = curves::hatch(entity).into_iter().map(placed).collect(),
            "3DFACE" => faces.push(
                (10..14)
                    .filter(|&code| entity.text(code).is_some())
                    .map(|code| place(&entity.point(code)))
                    .collect(),
            ),
            "POLYLINE" if entity.has_flag(70, POLYFACE) => faces = polyface(vertices, &place),
            "POLYLINE" if entity.has_flag(70, POLYGON_MESH) => count(&mut self.unread),
            kind if curves::KINDS.contains(&kind) => {
                curves = curves::drawn(record, vertices).map(placed);
                // A spline without sound knots has a length, and we do not know it.
                if curves.is_none() && kind == "SPLINE" {
                    count(&mut self.unread);
                }
            }
            _ => count(&mut self.unread),
        }
        let arcs = || curves.iter().chain(&fills).flat_map(|curve| &curve.arcs);
        let mut points = arcs().flat_map(|arc| &arc.points).chain(&marks).chain(faces.iter().flatten());
        if !points.all(|point| point.iter().all(|value| value.abs() <= limits::LARGEST_NUMBER)) {
            self.broken.get_or_insert(record.line);
            return 0;
        }
        let made = arcs().count();
        self.has_loose |= placing.depth == 0 && (curves.is_some() || marks.is_some());
        if pen.is_centre { &mut self.centre_lines } else { &mut self.curves }.extend(curves);
        self.marks.extend(marks);
        self.fills.extend(fills);
        self.faces.extend(faces);
        made
    }

    pub fn take_in(&mut self, other: Self) {
        self.curves.extend(other.curves);
        self.centre_lines.extend(other.centre_lines);
        self.marks.extend(other.marks);
        self.fills.extend(other.fills);
        self.faces.extend(other.faces);
        for (all, own) in [(&mut self.unread, other.unread), (&mut self.annotation, other.annotation)] {
            own.into_iter().for_each(|(kind, count)| *all.entry(kind).or_default() += count);
        }
        self.broken = self.broken.or(other.broken);
    }
}

/// By the names that CAD programs give the line type.
fn is_centre_line(line_type: &str) -> bool {
    ["CENTER", "CENTRE", "MITTE", "AXES"].iter().any(|name| line_type.to_uppercase().starts_with(name))
}

/// Its vertices are points, and then faces that name them from 1. A face that names no point is NaN there.
fn polyface(vertices: &[Record], place: &dyn Fn(&Vec3) -> Vec3) -> Vec<Vec<Vec3>> {
    let (points, faces): (Vec<Fields>, Vec<Fields>) =
        vertices.iter().map(Record::fields).partition(|own| own.has_flag(70, 64));
    let corner = |number: f64| {
        points.get(number.abs() as usize - 1).map_or(Vec3::repeat(f64::NAN), |own| place(&own.point(10)))
    };
    faces
        .iter()
        .map(|face| {
            (71..75).map(|code| face.number(code)).filter(|number| number.abs() >= 1.0).map(corner).collect()
        })
        .collect()
}

pub fn broken(layer: &str) -> Error {
    Error::data(format!("an entity on layer {layer} is broken or out of range"), "draw it again")
}
