//! The input deck of CalculiX and Abaqus.

use super::{Body, bodies};
use crate::error::{Error, Result};
use crate::export::{ExportOptions, Exporter, names, require_surfaces};
use crate::fem::{Analysis, Family, Region, Setup, Support};
use crate::model::Model;
use crate::units::Units;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

pub struct Inp;

/// CalculiX reads only the first 20 characters of a number, and at times says nothing of the rest.
fn real(value: f64) -> String {
    format!("{:.12e}", if value.abs() < 1e-90 { 0.0 } else { value })
}

/// The factors from the model's lengths, from Pa and from kg/m3 to the deck's units.
#[derive(Clone, Copy)]
struct Scales {
    length: f64,
    stress: f64,
    density: f64,
}

impl Exporter for Inp {
    fn extension(&self) -> &str {
        "inp"
    }

    fn uses_elements(&self) -> bool {
        true
    }

    fn check(&self, model: &Model, _: &ExportOptions) -> Result<Vec<String>> {
        let surfaces = || model.shapes().iter().filter(|shape| shape.facets.is_some());
        if surfaces().count() > 1 && surfaces().any(|shape| shape.setup.is_some()) {
            return Err(Error::format(
                "a deck with `fem` holds one surface, and this spec has several",
                "give each surface a spec of its own",
            ));
        }
        require_surfaces(model, "a deck")
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let (scales, system) = match model.units() {
            Units::Millimetres => (Scales { length: 1.0, stress: 1e-6, density: 1e-12 }, "N, mm, MPa, t"),
            units => {
                (Scales { length: units.factor_to(Units::Metres), stress: 1.0, density: 1.0 }, "N, m, Pa, kg")
            }
        };
        let bodies = bodies(model)?;
        writeln!(
            out,
            "*HEADING\nshellform: {}\n** Units: {system}",
            names::ascii(model.shapes()[0].name(), 60).replace('*', "_")
        )?;
        write_mesh(&bodies, scales, out)?;
        for (body, setup) in bodies.iter().filter_map(|body| Some((body, body.shape.setup.as_ref()?))) {
            write_sections(body, setup, scales, out)?;
            write_supports(body, setup, scales, out)?;
            write_steps(body, setup, scales, out)?;
        }
        Ok(())
    }
}

/// A line takes at most 16 entries.
fn write_set(
    out: &mut dyn Write,
    kind: &str,
    name: &str,
    members: impl IntoIterator<Item = usize>,
) -> io::Result<()> {
    let members: Vec<String> = members.into_iter().map(|index| (index + 1).to_string()).collect();
    if !members.is_empty() {
        writeln!(out, "*{kind}, {kind}={name}")?;
    }
    members.chunks(12).try_for_each(|line| writeln!(out, "{}", line.join(", ")))
}

fn write_mesh(bodies: &[Body], scales: Scales, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "*NODE")?;
    for (index, node) in bodies.iter().flat_map(|body| &body.elements.nodes).enumerate() {
        writeln!(
            out,
            "{}, {}, {}, {}",
            index + 1,
            real(node.x * scales.length),
            real(node.y * scales.length),
            real(node.z * scales.length)
        )?;
    }
    let (mut node_sets, mut element_sets): (BTreeMap<String, BTreeSet<usize>>, BTreeMap<String, Vec<usize>>) =
        Default::default();
    for body in bodies {
        let kind = match body.elements.family {
            Family::Tri3 => "S3",
            Family::Tri6 => "S6",
            Family::Quad4 => "S4",
            Family::Quad8 => "S8R",
        };
        writeln!(out, "*ELEMENT, TYPE={kind}")?;
        for ((index, nodes), set) in body.elements.each().enumerate().zip(body.set_names()) {
            let numbers: String =
                nodes.iter().map(|node| format!(", {}", body.first_node + node + 1)).collect();
            writeln!(out, "{}{numbers}", body.first_element + index + 1)?;
            ["EALL".into(), set]
                .into_iter()
                .for_each(|set| element_sets.entry(set).or_default().push(body.first_element + index));
        }
        let edges = body.edges().map(|(name, sides)| (name, sides.concat()));
        for (name, nodes) in edges.into_iter().chain([("NALL", (0..body.elements.nodes.len()).collect())]) {
            node_sets.entry(name.into()).or_default().extend(nodes.iter().map(|node| body.first_node + node));
        }
    }
    node_sets.into_iter().try_for_each(|(name, nodes)| write_set(out, "NSET", &name, nodes))?;
    element_sets.into_iter().try_for_each(|(name, elements)| write_set(out, "ELSET", &name, elements))
}

fn write_sections(body: &Body, setup: &Setup, scales: Scales, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "*MATERIAL, NAME=PLATE\n*ELASTIC\n{}, {}",
        real(setup.young * scales.stress),
        real(setup.poisson)
    )?;
    writeln!(out, "*DENSITY\n{}", real(setup.density * scales.density))?;
    for (set, course) in body.set_names().into_iter().zip(body.courses()).collect::<BTreeMap<_, _>>() {
        writeln!(
            out,
            "*SHELL SECTION, ELSET={set}, MATERIAL=PLATE\n{}",
            real(setup.courses[course].thickness * scales.length)
        )?;
    }
    Ok(())
}

fn write_supports(body: &Body, setup: &Setup, scales: Scales, out: &mut dyn Write) -> io::Result<()> {
    let (nodes, mut taken) = (&body.elements.nodes, BTreeSet::new());
    for ((name, sides), support) in
        body.edges().into_iter().zip(setup.supports).filter(|edge| edge.1 != Support::Free)
    {
        // A node may be turned and held only once, and `bottom` and `top` come before `boundary`.
        let all: BTreeSet<usize> = sides.concat().into_iter().collect();
        let own: Vec<usize> = all.iter().copied().filter(|&node| taken.insert(node)).collect();
        let set = if own.len() == all.len() { name.into() } else { format!("{name}_REST") };
        if own.is_empty() {
            continue;
        } else if set != name {
            write_set(out, "NSET", &set, own.iter().copied())?;
        }
        // With the rotations held about x, y and z, CalculiX finds a third too little bending at a round base.
        if body.shape.is_tube() || support == Support::Round {
            let centre = own.iter().map(|&node| nodes[node]).sum::<crate::geometry::Vec3>()
                / own.len() as f64
                * scales.length;
            writeln!(
                out,
                "*TRANSFORM, NSET={set}, TYPE=C\n{0}, {1}, 0., {0}, {1}, 1.",
                real(centre.x),
                real(centre.y)
            )?;
        }
        let last = match support {
            Support::Clamped => 6,
            Support::Pinned => 3,
            _ => 2,
        };
        writeln!(out, "*BOUNDARY\n{set}, 1, {last}")?;
    }
    let floor = body
        .elements
        .each()
        .zip(&body.elements.regions)
        .filter(|element| *element.1 == Region::Floor)
        .flat_map(|element| element.0);
    let ground: BTreeSet<usize> =
        floor.copied().filter(|node| setup.supports[0] != Support::Free && !taken.contains(node)).collect();
    if !ground.is_empty() {
        writeln!(out, "** The floor rests on the ground.")?;
        write_set(out, "NSET", "GROUND", ground)?;
        writeln!(out, "*BOUNDARY\nGROUND, 3, 3")?;
    }
    Ok(())
}

fn write_steps(body: &Body, setup: &Setup, scales: Scales, out: &mut dyn Write) -> io::Result<()> {
    let mut step = |procedure: &str, liquid: bool, pressure: f64| {
        writeln!(out, "{procedure}\n** Positive pressure acts outward.\n*DLOAD")?;
        if liquid && setup.liquid.is_some() {
            for (index, element) in body.elements.each().enumerate() {
                writeln!(
                    out,
                    "{}, P, {}",
                    index + 1,
                    real((setup.liquid_pressure(body.elements, element) + pressure) * scales.stress)
                )?;
            }
        } else {
            writeln!(out, "EALL, P, {}", real(pressure * scales.stress))?;
        }
        writeln!(out, "*NODE FILE\nU\n*EL FILE\nS\n*END STEP")
    };
    let reference = setup.pressure * setup.reference_share;
    match setup.analysis {
        Analysis::Static if setup.supports == [Support::Free; 3] => Ok(()),
        Analysis::Static => step("*STEP\n*STATIC", true, setup.pressure),
        Analysis::Nonlinear => {
            step("*STEP, NLGEOM, INC=200\n*STATIC\n0.5, 1., 1e-5, 1.", true, setup.pressure)
        }
        Analysis::Buckling if setup.liquid.is_some() && setup.pressure != 0.0 => {
            step(
                "** The liquid stays as it is; only the pressure is raised to buckling.\n*STEP\n*STATIC",
                true,
                0.0,
            )?;
            step("*STEP, PERTURBATION\n*BUCKLE\n4, 1e-4", false, reference)
        }
        Analysis::Buckling => step(
            "** The buckling load is the first factor times this load, which must lie below it.\n*STEP\n*BUCKLE\n4, 1e-4",
            true,
            reference,
        ),
    }
}
