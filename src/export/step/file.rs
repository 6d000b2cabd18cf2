//! The numbered entities of a STEP file, and the frame round them.

use crate::error::printable;
use crate::geometry::Vec3;
use crate::units::Units;
use std::fmt;
use std::io::{self, Write};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Id(usize);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// A real must have a point, and a capital E.
pub fn real(value: f64) -> String {
    let text = zmij::Buffer::new().format(value + 0.0).to_uppercase();
    if text.contains('.') { text } else { text.replace('E', ".E") }
}

/// In brackets, with line breaks, since some readers take only short lines.
pub fn list<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("({})", items.chunks(10).map(|line| line.join(",")).collect::<Vec<_>>().join(",\n"))
}

pub fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '\'' | '\\' => format!("{c}{c}"),
        _ if c.is_ascii() => c.into(),
        _ if u32::from(c) <= 0xFFFF => format!("\\X2\\{:04X}\\X0\\", u32::from(c)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(c)),
    };
    format!("'{}'", printable(text).chars().take(200).map(escape).collect::<String>())
}

pub struct File {
    entities: Vec<String>,
    application: Id,
    units: [Id; 3],
}

impl File {
    pub fn new(units: Units) -> Self {
        let mut file = Self { entities: Vec::new(), application: Id(1), units: [Id(0); 3] };
        file.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        file.add("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#1)");
        let metric = |prefix: &str| format!("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({prefix},.METRE.))");
        let length = match units {
            Units::Metres => file.add(metric("$")),
            Units::Centimetres => file.add(metric(".CENTI.")),
            Units::Millimetres => file.add(metric(".MILLI.")),
            Units::Kilometres => file.add(metric(".KILO.")),
            Units::Inches | Units::Feet | Units::Yards | Units::SurveyFeet => {
                let name = match units {
                    Units::Inches => "INCH",
                    Units::Feet => "FOOT",
                    Units::Yards => "YARD",
                    _ => "US SURVEY FOOT",
                };
                let millimetre = file.add(metric(".MILLI."));
                let factor = file.add(format!(
                    "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{millimetre})",
                    real(units.factor_to(Units::Millimetres))
                ));
                let exponents = file.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)");
                file.add(format!(
                    "(CONVERSION_BASED_UNIT('{name}',{factor})LENGTH_UNIT()NAMED_UNIT({exponents}))"
                ))
            }
        };
        let angle = file.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
        file.units = [length, angle, file.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")];
        file
    }

    pub fn add(&mut self, entity: impl Into<String>) -> Id {
        self.entities.push(entity.into());
        Id(self.entities.len())
    }

    pub fn point(&mut self, point: &Vec3) -> Id {
        self.add(format!("CARTESIAN_POINT('',{})", list(point.iter().copied().map(real))))
    }

    /// A cubic B-spline whose knots are 0, 1, 2..., each inner one `repeats` times over.
    pub fn curve(&mut self, points: &[Id], repeats: usize) -> Id {
        let (counts, knots) = knots(points.len(), repeats);
        self.add(format!(
            "B_SPLINE_CURVE_WITH_KNOTS('',3,{},.UNSPECIFIED.,.F.,.F.,{counts},{knots},.UNSPECIFIED.)",
            list(points)
        ))
    }

    /// A part of its own, whose shape is one `item` of the given kind of representation.
    pub fn product(&mut self, name: &str, representation: &str, item: Id, accuracy: f64) {
        let (name, application, units) = (quoted(name), self.application, self.units);
        let uncertainty = self.add(format!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{},'distance_accuracy_value','')",
            real(accuracy),
            units[0]
        ));
        let assigned = format!(
            "GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))GLOBAL_UNIT_ASSIGNED_CONTEXT({})",
            list(units)
        );
        let context =
            self.add(format!("(GEOMETRIC_REPRESENTATION_CONTEXT(3){assigned}REPRESENTATION_CONTEXT('',''))"));
        let shape = self.add(format!("{representation}({name},({item}),{context})"));
        let field = self.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
        let product = self.add(format!("PRODUCT({name},{name},'',({field}))"));
        self.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let stage = self.add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
        let definition = self.add(format!("PRODUCT_DEFINITION('design','',{formation},{stage})"));
        let defined = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({defined},{shape})"));
    }

    /// The time stamp is fixed, so that the same input gives the same bytes.
    pub fn write(&self, name: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('shellform'),'2;1');")?;
        writeln!(
            out,
            "FILE_NAME({},'1970-01-01T00:00:00',(''),(''),'shellform','shellform','');",
            quoted(name)
        )?;
        writeln!(out, "FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;")?;
        self.entities
            .iter()
            .enumerate()
            .try_for_each(|(index, entity)| writeln!(out, "#{}={entity};", index + 1))?;
        writeln!(out, "ENDSEC;\nEND-ISO-10303-21;")
    }
}

/// The lists of multiplicities and of knots for a clamped cubic of `count` control points.
pub fn knots(count: usize, repeats: usize) -> (String, String) {
    let spans = (count - 4) / repeats + 1;
    (
        list((0..=spans).map(|k| if k % spans == 0 { 4 } else { repeats })),
        list((0..=spans).map(|k| real(k as f64))),
    )
}
