//! The input deck of CalculiX and Abaqus.

use super::{Part, parts};
use crate::error::{Error, Result};
use crate::export::{ExportOptions, Exporter, names, require_surfaces};
use crate::fem::{Analysis, Family, HeldEdge, Setup, Support};
use crate::model::Model;
use crate::units::Units;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

/// Anything less is zero, since an exponent of three digits would pass 20 characters.
const SMALLEST: f64 = 1e-90;

pub struct Inp;

/// CalculiX reads only the first 20 characters of a number, and at times says nothing of the rest.
fn real(value: f64) -> String {
    format!("{:.12e}", if value.abs() < SMALLEST { 0.0 } else { value })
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

    fn check(&self, model: &Model, options: &ExportOptions) -> Result<Vec<String>> {
        let surfaces = || model.shapes().iter().filter(|shape| shape.is_surface());
        if surfaces().count() > 1 && surfaces().any(|shape| shape.results.deck.is_some()) {
            return Err(Error::format(
                "a deck with `fem` holds one surface, and this spec has several",
                "give each surface a spec of its own",
            ));
        }
        require_surfaces(model, options, "a deck")
    }

    fn write(&self, model: &Model, _: &ExportOptions, out: &mut dyn Write) -> Result<()> {
        let (scales, system) = match model.units() {
            Units::Millimetres => (Scales { length: 1.0, stress: 1e-6, density: 1e-12 }, "N, mm, MPa, t"),
            units => {
                (Scales { length: units.factor_to(Units::Metres), stress: 1.0, density: 1.0 }, "N, m, Pa, kg")
            }
        };
        let parts = parts(model)?;
        writeln!(
            out,
            "*HEADING\nshellform: {}\n** Units: {system}",
            names::ascii(model.shapes()[0].name(), 60).replace('*', "_")
        )?;
        write_mesh(&parts, scales, out)?;
        for (part, setup) in parts.iter().filter_map(|part| Some((part, part.shape.results.deck.as_ref()?))) {
            write_sections(part, setup, scales, out)?;
            write_supports(part, setup, scales, out)?;
            write_steps(part, setup, scales, out)?;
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

fn write_mesh(parts: &[Part], scales: Scales, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "*NODE")?;
    for (index, node) in parts.iter().flat_map(|part| &part.elements.nodes).enumerate() {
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
    for part in parts {
        let kind = match part.elements.family {
            Family::Tri3 => "S3",
            Family::Tri6 => "S6",
            Family::Quad4 => "S4",
            Family::Quad8 => "S8R",
        };
        writeln!(out, "*ELEMENT, TYPE={kind}")?;
        for ((index, nodes), set) in part.elements.each().enumerate().zip(part.set_names()) {
            let numbers: String =
                nodes.iter().map(|node| format!(", {}", part.first_node + node + 1)).collect();
            writeln!(out, "{}{numbers}", part.first_element + index + 1)?;
            ["EALL".into(), set]
                .into_iter()
                .for_each(|set| element_sets.entry(set).or_default().push(part.first_element + index));
        }
        let edges = part.elements.borders().by_name().map(|(name, sides)| (name, sides.concat()));
        for (name, nodes) in edges.into_iter().chain([("NALL", (0..part.elements.nodes.len()).collect())]) {
            node_sets.entry(name.into()).or_default().extend(nodes.iter().map(|node| part.first_node + node));
        }
    }
    node_sets.into_iter().try_for_each(|(name, nodes)| write_set(out, "NSET", &name, nodes))?;
    element_sets.into_iter().try_for_each(|(name, elements)| write_set(out, "ELSET", &name, elements))
}

fn write_sections(part: &Part, setup: &Setup, scales: Scales, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "*MATERIAL, NAME=PLATE\n*ELASTIC\n{}, {}",
        real(setup.young * scales.stress),
        real(setup.poisson)
    )?;
    writeln!(out, "*DENSITY\n{}", real(setup.density * scales.density))?;
    for (set, course) in part.set_names().into_iter().zip(part.courses()).collect::<BTreeMap<_, _>>() {
        writeln!(
            out,
            "*SHELL SECTION, ELSET={set}, MATERIAL=PLATE\n{}",
            real(setup.courses[course].thickness * scales.length)
        )?;
    }
    Ok(())
}

fn write_supports(part: &Part, setup: &Setup, scales: Scales, out: &mut dyn Write) -> io::Result<()> {
    let (nodes, held) = (&part.elements.nodes, setup.supports.held_nodes(part.elements));
    let is_tube = part.shape.results.body.skin().is_some_and(|skin| skin.surface.wraps());
    for HeldEdge { name, support, nodes: own, is_whole } in held.edges {
        let set = if is_whole { name.into() } else { format!("{name}_REST") };
        if !is_whole {
            write_set(out, "NSET", &set, own.iter().copied())?;
        }
        // With the rotations held about x, y and z, CalculiX finds a third too little bending at a round
        // base.
        if is_tube || support == Support::Round {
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
    if !held.ground.is_empty() {
        writeln!(out, "** The floor rests on the ground.")?;
        write_set(out, "NSET", "GROUND", held.ground)?;
        writeln!(out, "*BOUNDARY\nGROUND, 3, 3")?;
    }
    Ok(())
}

fn write_steps(part: &Part, setup: &Setup, scales: Scales, out: &mut dyn Write) -> io::Result<()> {
    let mut step = |procedure: &str, liquid: bool, pressure: f64| {
        writeln!(out, "{procedure}\n** Positive pressure acts outward.\n*DLOAD")?;
        if liquid && setup.liquid.is_some() {
            for (index, element) in part.elements.each().enumerate() {
                writeln!(
                    out,
                    "{}, P, {}",
                    index + 1,
                    real((setup.liquid_pressure(part.elements, element) + pressure) * scales.stress)
                )?;
            }
        } else {
            writeln!(out, "EALL, P, {}", real(pressure * scales.stress))?;
        }
        writeln!(out, "*NODE FILE\nU\n*EL FILE\nS\n*END STEP")
    };
    let reference = setup.reference_pressure();
    match setup.analysis {
        Analysis::Static if setup.supports.all() == [Support::Free; 3] => Ok(()),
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Spec;
    use crate::testing::near;

    #[test]
    fn loads_act_outward_in_the_decks_own_units() {
        let rings = "survey: {radius: 5, heights: [0, 8], deviations: [[0, 0, 0, 0], [0, 0, 0, 0]]}";
        let yaml = format!(
            "{{kind: shell, {rings}, fem: {{thickness: 5 mm, liquid: {{level: 6}}, pressure: -2 kPa, supports: {{bottom: clamped}}}}}}"
        );
        for (units, per_pascal, thickness, density) in
            [(Units::Feet, 1.0, 0.005, 7850.0), (Units::Millimetres, 1e-6, 5.0, 7.85e-9)]
        {
            let (mut spec, mut bytes) = (Spec::parse(&yaml, "tank.yaml").unwrap(), Vec::new());
            spec.convert_to(units);
            Inp.write(&Model::build(&spec).unwrap(), &ExportOptions::default(), &mut bytes).unwrap();
            let deck = String::from_utf8(bytes).unwrap();
            let loads: Vec<f64> =
                deck.lines().filter_map(|line| line.split_once(", P, ")?.1.parse().ok()).collect();
            // The lowest row's middle is 9 mm up, and the highest is dry.
            near(loads[0] / per_pascal, 9810.0 * 5.991 - 2000.0, 20.0);
            near(loads[loads.len() - 1] / per_pascal, -2000.0, 1e-6);
            for (keyword, expected) in
                [("MATERIAL=PLATE\n", thickness), ("*DENSITY\n", density), ("*ELASTIC\n", 210e9 * per_pascal)]
            {
                let first = deck.split(keyword).nth(1).unwrap().split([',', '\n']).next().unwrap();
                near(first.parse::<f64>().unwrap() / expected, 1.0, 1e-11);
            }
        }
    }
}
