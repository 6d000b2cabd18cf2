//! The `meshing` and `fem` blocks.

use super::choice::{Choice, choice};
use super::keys::{Form, Key, key};
use super::node::Node;
use super::reader::Reader;
use crate::error::{Place, Result};
use crate::fem::{Analysis, Course, Family, Liquid, Meshing, Setup, Support, Supports};

choice!(Family: "tri3" => Family::Tri3, "tri6" => Family::Tri6, "quad4" => Family::Quad4, "quad8" => Family::Quad8);
choice!(Support: "clamped" => Support::Clamped, "pinned" => Support::Pinned, "round" => Support::Round, "free" => Support::Free);
choice!(Analysis: "static" => Analysis::Static, "nonlinear" => Analysis::Nonlinear, "buckling" => Analysis::Buckling);

// Structural steel and fresh water, in SI.
const STEEL_YOUNG: f64 = 210e9;
const STEEL_POISSON: f64 = 0.3;
const STEEL_DENSITY: f64 = 7850.0;
const WATER_DENSITY: f64 = 1000.0;

pub const MESHING_KEYS: &[Key] = &[
    key("size", Form::Quantity, "About how long an element's side is."),
    key("elements", Form::Word(Family::WORDS), "Default: quad8, or tri6 on a trimmed surface."),
    key("max_error", Form::Quantity, "On a grid: few triangles, which keep within this vertical error."),
];

const COURSE_KEYS: &[Key] = &[
    key("height", Form::Quantity, "Of this course alone."),
    key("thickness", Form::Quantity, "Of its plate."),
];

const MATERIAL_KEYS: &[Key] = &[
    key("young", Form::Quantity, "With its unit. Default: 210 GPa."),
    key("poisson", Form::Number, "Default: 0.3."),
    key("density", Form::Quantity, "In kg/m3. Default: 7850."),
];

const SUPPORT_KEYS: &[Key] = &[
    key("bottom", Form::Word(Support::WORDS), "The lowest edge."),
    key("top", Form::Word(Support::WORDS), "The highest edge."),
    key("boundary", Form::Word(Support::WORDS), "Every free edge."),
];

const LIQUID_KEYS: &[Key] = &[
    key("density", Form::Quantity, "In kg/m3. Default: 1000."),
    key("level", Form::Quantity, "Above the bottom."),
];

pub const KEYS: &[Key] = &[
    key("thickness", Form::Quantity, "Of the whole surface."),
    key("courses", Form::List(&Form::Block(COURSE_KEYS)), "From the bottom up, in place of `thickness`."),
    key("material", Form::Block(MATERIAL_KEYS), "Default: steel."),
    key("supports", Form::Block(SUPPORT_KEYS), "Default: all free."),
    key("liquid", Form::Block(LIQUID_KEYS), "Fills the inside."),
    key("pressure", Form::Quantity, "With its unit; positive outward."),
    key("analysis", Form::Word(Analysis::WORDS), "Default: static."),
];

#[derive(Debug, Clone)]
pub enum MeshingSpec {
    Elements(Meshing),
    MaxError(f64),
}

/// A setup whose `bottom` is not yet known, with the places of what can only be checked against the shape.
pub struct FemSpec {
    pub setup: Setup,
    pub courses: Option<Place>,
    pub level: Place,
    pub supports: Place,
}

pub fn meshing(block: &Node, reader: &Reader) -> Result<MeshingSpec> {
    block.block(&[MESHING_KEYS])?;
    if let Some(error) = block.get("max_error") {
        if block.get("size").is_some()
            || block.get("elements").is_some_and(|elements| elements.scalar() != Some("tri3"))
        {
            return Err(error.error(
                "`max_error` chooses the triangles itself",
                "remove `size` and `elements`, or `max_error`",
            ));
        }
        return Ok(MeshingSpec::MaxError(error.not_negative(reader.length(error)?)?));
    }
    let family = block.optional("elements", Node::choice)?;
    Ok(MeshingSpec::Elements(Meshing { size: block.optional("size", |node| reader.size(node))?, family }))
}

/// In Pa. A bare number could be in any unit, so only zero may go without.
fn stress(node: &Node) -> Result<f64> {
    const PSI: f64 = 6_894.757_293_168;
    let units = [
        ("Pa", 1.0),
        ("kPa", 1e3),
        ("MPa", 1e6),
        ("GPa", 1e9),
        ("mbar", 1e2),
        ("bar", 1e5),
        ("psi", PSI),
        ("ksi", 1e3 * PSI),
    ];
    if node.number().is_ok_and(|value| value == 0.0) {
        Ok(0.0)
    } else {
        node.quantity("a pressure with its unit", &units)
    }
}

fn density(node: &Node) -> Result<f64> {
    node.above_zero(node.quantity("a density in kg/m3", &[("", 1.0), ("kg/m3", 1.0), ("kg/m³", 1.0)])?)
}

pub fn read(block: &Node, reader: &Reader) -> Result<FemSpec> {
    block.block(&[KEYS])?;
    let mut top = 0.0;
    let courses = match block.one_of(&["thickness", "courses"])? {
        ("thickness", node) => vec![Course { top: f64::INFINITY, thickness: reader.size(node)? }],
        (_, list) => list.each(|course| {
            top += reader.size(course.block(&[COURSE_KEYS])?.need("height")?)?;
            Ok(Course { top, thickness: reader.size(course.need("thickness")?)? })
        })?,
    };
    let material = block.optional("material", |node| node.block(&[MATERIAL_KEYS]))?;
    let property = |name: &str, read: &dyn Fn(&Node) -> Result<f64>, usual: f64| {
        material.and_then(|node| node.get(name)).map_or(Ok(usual), read)
    };
    let poisson = |node: &Node| {
        Some(node.number()?)
            .filter(|ratio| (0.0..0.5).contains(ratio))
            .ok_or_else(|| node.expected("a ratio from 0 up to 0.5", "steel has 0.3"))
    };
    let supports = block.optional("supports", |node| node.block(&[SUPPORT_KEYS]))?;
    let support =
        |name: &str| supports.and_then(|node| node.get(name)).map_or(Ok(Support::Free), Node::choice);
    let liquid = block.optional("liquid", |node| {
        let level = node.block(&[LIQUID_KEYS])?.need("level")?;
        Ok(Liquid {
            level: level.not_negative(reader.length(level)?)?,
            density: node.optional("density", density)?.unwrap_or(WATER_DENSITY),
        })
    })?;

    let setup = Setup {
        units: reader.target,
        bottom: 0.0,
        courses,
        young: property("young", &|node| node.above_zero(stress(node)?), STEEL_YOUNG)?,
        poisson: property("poisson", &poisson, STEEL_POISSON)?,
        density: property("density", &density, STEEL_DENSITY)?,
        supports: Supports {
            bottom: support("bottom")?,
            top: support("top")?,
            boundary: support("boundary")?,
        },
        liquid: liquid.filter(|liquid| liquid.level > 0.0),
        pressure: block.optional("pressure", stress)?.unwrap_or(0.0),
        analysis: block.optional("analysis", Node::choice)?.unwrap_or(Analysis::Static),
        reference_share: 1.0,
    };
    let place = |name: &str| block.get(name).unwrap_or(block).place.clone();
    Ok(FemSpec {
        setup,
        courses: block.get("courses").map(|node| node.place.clone()),
        level: place("liquid"),
        supports: place("supports"),
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{near, tank};

    #[test]
    fn pressures_are_in_pascals_and_courses_stack() {
        let courses = "courses: [{height: 3, thickness: 0.25 in}, {height: 500 cm, thickness: 5 mm}]";
        let model = tank(&format!(
            "meshing: {{size: 2}}, fem: {{{courses}, pressure: -2 psi, material: {{young: 70 GPa}}, supports: {{bottom: pinned}}}}"
        ));
        let setup = model.shapes()[0].results.deck.clone().unwrap();
        near(setup.pressure, -2.0 * 0.453_592_37 * 9.806_65 / 0.0254f64.powi(2), 1e-6);
        assert_eq!(
            (setup.young, setup.courses[0].thickness, setup.courses[1].top, setup.bottom),
            (70e9, 0.006_35, 8.0, 2.0)
        );
    }
}
