//! The numbered entities of a STEP file, and the frame round them.

use crate::error::printable;
use crate::geometry::Vec3;
use crate::geometry::loft::frame_across;
use crate::geometry::spline::{Knots, Patch, Spline};
use crate::parallel;
use crate::units::Units;
use std::fmt::{self, Write as _};
use std::io::{self, Write};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Id(usize);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

fn real(value: f64) -> String {
    let mut text = String::new();
    push_real(&mut text, value);
    text
}

/// A real must have a point, and a capital E.
fn push_real(text: &mut String, value: f64) {
    let mut buffer = zmij::Buffer::new();
    let digits = buffer.format(value + 0.0);
    match digits.split_once('e') {
        Some((mantissa, exponent)) => {
            text.extend([mantissa, if mantissa.contains('.') { "E" } else { ".E" }, exponent])
        }
        None => text.push_str(digits),
    }
}

fn push_point(text: &mut String, id: usize, point: &Vec3) {
    text.extend(["#", itoa::Buffer::new().format(id), "=CARTESIAN_POINT('',("]);
    for (value, after) in point.iter().zip([",", ",", "));\n"]) {
        push_real(text, *value);
        text.push_str(after);
    }
}

pub fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// In brackets, with line breaks, since some readers take only short lines.
pub fn list<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut text = String::from("(");
    for (index, item) in items.into_iter().enumerate() {
        let before = if index == 0 {
            ""
        } else if index % 10 == 0 {
            ",\n"
        } else {
            ","
        };
        _ = write!(text, "{before}{item}");
    }
    text + ")"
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
    /// The lines of all entities so far, and how many those are.
    text: String,
    count: usize,
    application: Id,
    units: [Id; 3],
}

impl File {
    pub fn new(units: Units) -> Self {
        let mut file = Self { text: String::new(), count: 0, application: Id(1), units: [Id(0); 3] };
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

    pub fn add(&mut self, entity: impl fmt::Display) -> Id {
        self.count += 1;
        _ = writeln!(self.text, "#{}={entity};", self.count);
        Id(self.count)
    }

    pub fn point(&mut self, point: &Vec3) -> Id {
        self.count += 1;
        push_point(&mut self.text, self.count, point);
        Id(self.count)
    }

    fn direction(&mut self, direction: &Vec3) -> Id {
        self.add(format!("DIRECTION('',{})", list(direction.iter().copied().map(real))))
    }

    pub fn curve(&mut self, spline: &Spline) -> Id {
        if let [from, to] = &spline.points[..] {
            let (start, direction) = (self.point(from), self.direction(&(to - from).normalize()));
            let vector = self.add(format!("VECTOR('',{direction},1.)"));
            return self.add(format!("LINE('',{start},{vector})"));
        }
        let points = list(spline.points.iter().map(|point| self.point(point)));
        let (degree, (counts, knots)) = (spline.knots.degree(), knots(&spline.knots));
        self.add(format!("B_SPLINE_CURVE_WITH_KNOTS('',{degree},{points},.UNSPECIFIED.,.F.,.F.,{counts},{knots},.UNSPECIFIED.)"))
    }

    pub fn plane(&mut self, origin: &Vec3, normal: &Vec3) -> Id {
        let (origin, axis, across) =
            (self.point(origin), self.direction(normal), self.direction(&frame_across(normal)[0]));
        let placement = self.add(format!("AXIS2_PLACEMENT_3D('',{origin},{axis},{across})"));
        self.add(format!("PLANE('',{placement})"))
    }

    pub fn surface(&mut self, patch: &Patch) -> Id {
        // OpenCascade samples a face for its volume, both ways, by the count of its knots along v.
        if patch.net.len() > patch.net[0].len() {
            return self.surface(&patch.transposed());
        }
        let (first, rows) = (self.count + 1, patch.net[0].len());
        let columns = parallel::map(patch.net.len(), |i| {
            let (mut text, ids) = (String::new(), first + i * rows..first + (i + 1) * rows);
            ids.clone().zip(&patch.net[i]).for_each(|(id, point)| push_point(&mut text, id, point));
            (text, format!("\n{}", list(ids.map(Id))))
        });
        self.text.extend(columns.iter().map(|column| column.0.as_str()));
        self.count += patch.net.len() * rows;
        let net = list(columns.iter().map(|column| &column.1));
        let ([across, up], [(u_counts, u_knots), (v_counts, v_knots)]) =
            (patch.knots.each_ref().map(Knots::degree), patch.knots.each_ref().map(knots));
        self.add(format!("B_SPLINE_SURFACE_WITH_KNOTS('',{across},{up},{net},.UNSPECIFIED.,.F.,.F.,.F.,{u_counts},{v_counts},{u_knots},{v_knots},.UNSPECIFIED.)"))
    }

    /// A part of its own, whose shape is some `items` of the given kind of representation.
    pub fn product(&mut self, name: &str, representation: &str, items: &[Id], accuracy: f64) {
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
        let shape = self.add(format!("{representation}({name},{},{context})", list(items)));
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
        out.write_all(self.text.as_bytes())?;
        writeln!(out, "ENDSEC;\nEND-ISO-10303-21;")
    }
}

/// The lists of multiplicities and of distinct knots.
fn knots(knots: &Knots) -> (String, String) {
    let runs = || knots.0.chunk_by(|a, b| a == b);
    (list(runs().map(<[f64]>::len)), list(runs().map(|same| real(same[0]))))
}
