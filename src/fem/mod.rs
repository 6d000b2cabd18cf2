//! Finite elements on the true surface, with the sets and loads of a solver's deck.

mod assembly;
mod disc;
mod elements;
mod error;
mod loads;
mod structured;
mod supports;
mod unstructured;
mod wall_rows;

pub use elements::{Elements, Family, Region, nodes_of};
pub(crate) use error::MeshingError;
pub use loads::{Analysis, Course, Liquid, Setup};
pub use supports::{HeldEdge, Support, Supports};

use crate::body::Skin;
use crate::limits;
use error::Result;
use wall_rows::WallRows;

/// What the user asks of the mesh; the rest is chosen to suit the surface.
#[derive(Debug, Clone, Copy, Default)]
pub struct Meshing {
    pub size: Option<f64>,
    pub family: Option<Family>,
}

/// How many elements a surface gets when no size is given: fine for smooth stress, and solved in seconds.
const USUAL_COUNT: f64 = 2000.0;

/// A wall's rows follow the plates and the liquid of its `deck`.
pub fn mesh(skin: &Skin, meshing: Meshing, deck: Option<&Setup>) -> Result<Elements> {
    let (area, rows) = (skin.measures.area, skin.wall().map(|wall| WallRows::new(wall, deck)));
    let size = meshing
        .size
        .unwrap_or_else(|| rows.as_ref().map_or((area / USUAL_COUNT).sqrt(), WallRows::usual_size));
    limits::ELEMENTS.admit(2.0 * area / (size * size)).map_err(MeshingError::TooFine)?;
    let elements = match skin.surface.as_sheet() {
        Some(sheet) => structured::mesh(
            &*sheet,
            &skin.caps,
            size,
            meshing.family.unwrap_or(Family::Quad8),
            rows.as_ref(),
        )?,
        None => unstructured::mesh(skin, size, meshing)?,
    };
    debug_assert_eq!(elements.each().len(), elements.regions.len());
    Ok(elements)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::mesh::{Topology, vector_area};
    use crate::testing::{built, near, tank};
    use std::f64::consts::PI;

    fn elements(model: &crate::Model) -> &Elements {
        model.shapes()[0].results.elements().unwrap().unwrap()
    }

    #[test]
    fn a_capped_tank_is_closed_and_faces_out_in_every_family() {
        for family in ["tri3", "tri6", "quad4", "quad8"] {
            let model = tank(&format!("caps: both, meshing: {{size: 0.5, elements: {family}}}"));
            let (elements, mesh) = (elements(&model), elements(&model).to_mesh());
            assert!(Topology::of(&mesh).is_ok() && elements.borders().free.is_empty());
            near(mesh.volume() / (200.0 * PI), 1.0, 0.002);
            for (element, region) in elements.each().zip(&elements.regions) {
                for node in element.iter().map(|&node| elements.nodes[node]) {
                    let off = match region {
                        Region::Wall => node.xy().norm() - 5.0,
                        Region::Floor => node.z - 2.0,
                        Region::Roof => node.z - 10.0,
                    };
                    near(off, 0.0, 1e-7);
                }
            }
        }
    }

    #[test]
    fn rows_lie_on_joints_and_the_liquid_and_shrink_to_the_base() {
        let courses = "courses: [{height: 1.3, thickness: 8 mm}, {height: 6.7, thickness: 5 mm}]";
        let model =
            tank(&format!("fem: {{{courses}, liquid: {{level: 7.1}}, supports: {{bottom: clamped}}}}"));
        let elements = elements(&model);
        let mut levels: Vec<f64> = elements
            .each()
            .flat_map(|element| elements.corner_points(element))
            .map(|corner| corner.z)
            .collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|a, b| *a - *b < 1e-9);
        assert!([3.3, 6.0, 9.1].iter().all(|wanted| levels.iter().any(|z| (z - wanted).abs() < 1e-9)));
        near(levels[1] - levels[0], 0.1 * (5.0f64 * 0.008).sqrt(), 0.004);
        near(levels[levels.len() - 1] - levels[levels.len() - 2], 2.12 * (5.0f64 * 0.005).sqrt(), 0.04);
    }

    #[test]
    fn a_pole_gets_sound_quadrilaterals() {
        let model = built(
            "{kind: revolved, profile: [[3, 0], [2.4, 1.8], [0, 3]], meshing: {size: 0.2, elements: quad8}}",
        );
        let figures = elements(&model).figures();
        near(figures.area / (18.0 * PI), 1.0, 0.002);
        assert!(figures.quality.min_scaled_jacobian > 0.7);
        elements(&model).nodes.iter().for_each(|node| near(node.norm(), 3.0, 2e-4));
    }

    #[test]
    fn a_steep_trimmed_surface_gets_well_shaped_triangles_with_their_rim_on_the_outline() {
        let model = built(
            "{kind: grid, heights: [[0, 12], [0, 12]], step: 4, outline: {circle: {centre: [2, 2], radius: 1}}, meshing: {size: 0.2}}",
        );
        let (elements, area) = (elements(&model), PI * 10f64.sqrt());
        near(elements.figures().area / area, 1.0, 0.005);
        near(elements.regions.len() as f64 * 0.433 * 0.24 * 0.24 / area, 1.0, 0.15);
        assert!(elements.figures().quality.min_angle().to_degrees() > 20.0);
        assert!(elements.to_mesh().faces().all(|face| vector_area(face).z > 0.0));
        for node in nodes_of(&elements.borders().free).into_iter().map(|node| elements.nodes[node]) {
            near((node.x - 2.0).hypot(node.y - 2.0), 1.0, model.shapes()[0].tolerance());
            near(node.z, 3.0 * node.x, 1e-9);
        }
    }
}
