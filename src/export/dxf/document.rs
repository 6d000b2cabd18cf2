//! The frame round a DXF's entities: header, tables, blocks and objects.

use super::entity::{Entity, Slot};
use super::tags::{Tags, encode};
use crate::export::DxfVersion;
use crate::geometry::Vec3;
use crate::geometry::bounds::Bounds;
use crate::units::Units;
use std::io::{self, Write};

pub struct Layer<'a> {
    pub name: String,
    /// An AutoCAD colour index.
    pub colour: u8,
    pub entities: Vec<Entity<'a>>,
}

pub struct Document<'a> {
    pub version: DxfVersion,
    pub units: Units,
    pub bounds: Bounds,
    pub layers: Vec<Layer<'a>>,
}

// Handles that other objects refer to. The rest are counted from `FIRST_FREE`.
const ROOT: usize = 1;
const GROUPS: usize = 2;
const PLOT_STYLES: usize = 3;
const PLOT_STYLE: usize = 4;
const SPACES: [(usize, &str); 2] = [(5, "*Model_Space"), (6, "*Paper_Space")];
const FIRST_FREE: usize = 16;
/// More than the tables and blocks take, layers aside.
const FRAME_HANDLES: usize = 64;

/// Writes the parts in which the two versions differ.
struct Frame<'a> {
    tags: Tags<'a>,
    modern: bool,
    next_handle: usize,
    table: (usize, &'static str),
}

impl Document<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let modern = self.version == DxfVersion::R2000;
        let mut handle = FRAME_HANDLES + self.layers.len();
        let entities = || self.layers.iter().flat_map(|layer| &layer.entities);
        let mut bytes = Vec::new();
        let mut frame = Frame { tags: Tags(&mut bytes), modern, next_handle: FIRST_FREE, table: (0, "") };
        self.header(&mut frame, handle + entities().map(Entity::handle_count).sum::<usize>());
        self.tables(&mut frame);
        frame.blocks();
        frame.section("ENTITIES");
        out.write_all(&std::mem::take(frame.tags.0))?;
        for layer in &self.layers {
            let name = encode(&layer.name);
            for entity in &layer.entities {
                entity.write(Slot { layer: &name, handles: modern.then_some((handle, SPACES[0].0)) }, out)?;
                handle += entity.handle_count();
            }
        }
        frame.tags.word(0, "ENDSEC");
        frame.objects();
        frame.tags.word(0, "EOF");
        out.write_all(&bytes)
    }

    fn header(&self, frame: &mut Frame, free_handle: usize) {
        let modern = frame.modern;
        if !modern {
            frame.tags.word(999, &format!("units: {}", self.units));
        }
        let tags = frame.section("HEADER");
        tags.words(&[
            (9, "$ACADVER"),
            (1, if modern { "AC1015" } else { "AC1009" }),
            (9, "$DWGCODEPAGE"),
            (3, "ANSI_1252"),
        ]);
        tags.word(9, "$EXTMIN").point(10, self.bounds.min).word(9, "$EXTMAX").point(10, self.bounds.max);
        let (code, metric) = match self.units {
            Units::Inches => (1, 0),
            Units::Feet => (2, 0),
            Units::Millimetres => (4, 1),
            Units::Centimetres => (5, 1),
            Units::Metres => (6, 1),
            Units::Kilometres => (7, 1),
            Units::Yards => (10, 0),
            Units::SurveyFeet => (21, 0),
        };
        // R12 has no such variables, but most readers honour them there and the rest pass them by.
        tags.word(9, "$INSUNITS").integer(70, code).word(9, "$MEASUREMENT").integer(70, metric);
        if modern {
            tags.word(9, "$HANDSEED").handle(5, free_handle);
        }
        tags.word(0, "ENDSEC");
        if modern {
            frame.section("CLASSES").word(0, "ENDSEC");
        }
    }

    fn tables(&self, frame: &mut Frame) {
        frame.section("TABLES");
        let (centre, size) = (self.bounds.centre(), self.bounds.size());
        let view = frame.table("VPORT", 1).record("AcDbViewportTableRecord", "*ACTIVE");
        view.real(10, 0.0).real(20, 0.0).real(11, 1.0).real(21, 1.0).real(12, centre.x).real(22, centre.y);
        view.point(16, Vec3::z())
            .point(17, Vec3::zeros())
            .real(40, 1.2 * size.y.max(size.x / 1.4).max(1e-3 * size.z))
            .real(41, 1.4);
        let line_types = &["ByBlock", "ByLayer", "Continuous"][if frame.modern { 0 } else { 2 }..];
        frame.table("LTYPE", line_types.len());
        for name in line_types {
            frame.record("AcDbLinetypeTableRecord", name).words(&[
                (3, ""),
                (72, "65"),
                (73, "0"),
                (40, "0.0"),
            ]);
        }
        let own = self
            .layers
            .iter()
            .filter(|layer| layer.name != "0")
            .map(|layer| (encode(&layer.name), layer.colour));
        let layers: Vec<_> = [("0".to_owned(), 7)].into_iter().chain(own).collect();
        frame.table("LAYER", layers.len());
        for (name, colour) in layers {
            frame.record("AcDbLayerTableRecord", &name).integer(62, colour.into()).word(6, "Continuous");
            if frame.modern {
                frame.tags.word(370, "-3").handle(390, PLOT_STYLE);
            }
        }
        let style = frame.table("STYLE", 1).record("AcDbTextStyleTableRecord", "Standard");
        style.words(&[(40, "0.0"), (41, "1.0"), (50, "0.0"), (71, "0"), (42, "2.5"), (3, "txt"), (4, "")]);
        if frame.modern {
            frame.table("VIEW", 0).table("UCS", 0).table("APPID", 1).record("AcDbRegAppTableRecord", "ACAD");
            frame.table("DIMSTYLE", 1).tags.word(100, "AcDbDimStyleTable");
            frame.record("AcDbDimStyleTableRecord", "Standard");
            frame.table("BLOCK_RECORD", SPACES.len());
            for (handle, name) in SPACES {
                frame.tags.word(0, "BLOCK_RECORD").handle(5, handle).handle(330, frame.table.0);
                frame.tags.words(&[(100, "AcDbSymbolTableRecord"), (100, "AcDbBlockTableRecord"), (2, name)]);
            }
        }
        frame.tags.word(0, "ENDTAB").word(0, "ENDSEC");
    }
}

impl<'a> Frame<'a> {
    fn section(&mut self, name: &str) -> &mut Tags<'a> {
        self.tags.word(0, "SECTION").word(2, name)
    }

    fn new_handle(&mut self, code: usize, owner: usize) -> &mut Tags<'a> {
        self.next_handle += 1;
        self.tags.handle(code, self.next_handle - 1).handle(330, owner)
    }

    /// Ends the table before, if any.
    fn table(&mut self, name: &'static str, records: usize) -> &mut Self {
        if !self.table.1.is_empty() {
            self.tags.word(0, "ENDTAB");
        }
        self.table = (self.next_handle, name);
        self.tags.word(0, "TABLE").word(2, name);
        if self.modern {
            self.new_handle(5, 0).word(100, "AcDbSymbolTable");
        }
        self.tags.integer(70, records);
        self
    }

    fn record(&mut self, subclass: &str, name: &str) -> &mut Tags<'a> {
        let (table, kind) = self.table;
        self.tags.word(0, kind);
        if self.modern {
            self.new_handle(if kind == "DIMSTYLE" { 105 } else { 5 }, table)
                .word(100, "AcDbSymbolTableRecord")
                .word(100, subclass);
        }
        self.tags.word(2, name).integer(70, 0)
    }

    fn blocks(&mut self) {
        self.section("BLOCKS");
        for (owner, name) in SPACES.into_iter().take(if self.modern { 2 } else { 0 }) {
            self.tags.word(0, "BLOCK");
            let begin = self.new_handle(5, owner).words(&[
                (100, "AcDbEntity"),
                (8, "0"),
                (100, "AcDbBlockBegin"),
                (2, name),
                (70, "0"),
            ]);
            begin.point(10, Vec3::zeros()).words(&[(3, name), (1, ""), (0, "ENDBLK")]);
            self.new_handle(5, owner).words(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockEnd")]);
        }
        self.tags.word(0, "ENDSEC");
    }

    fn objects(&mut self) {
        if !self.modern {
            return;
        }
        let tags = self.section("OBJECTS");
        tags.word(0, "DICTIONARY").handle(5, ROOT).handle(330, 0).word(100, "AcDbDictionary").word(281, "1");
        tags.word(3, "ACAD_GROUP").handle(350, GROUPS).word(3, "ACAD_PLOTSTYLENAME").handle(350, PLOT_STYLES);
        tags.word(0, "DICTIONARY")
            .handle(5, GROUPS)
            .handle(330, ROOT)
            .word(100, "AcDbDictionary")
            .word(281, "1");
        tags.word(0, "ACDBDICTIONARYWDFLT")
            .handle(5, PLOT_STYLES)
            .handle(330, ROOT)
            .word(100, "AcDbDictionary")
            .word(281, "1");
        tags.word(3, "Normal")
            .handle(350, PLOT_STYLE)
            .word(100, "AcDbDictionaryWithDefault")
            .handle(340, PLOT_STYLE);
        tags.word(0, "ACDBPLACEHOLDER").handle(5, PLOT_STYLE).handle(330, PLOT_STYLES).word(0, "ENDSEC");
    }
}
