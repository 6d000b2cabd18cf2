//! The cells that an outline runs through, as a mesh with its measures.

use super::Grid;
use super::cut::{Face, is_node};
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::{Vec2, polygon};
use std::collections::HashMap;

/// Its column and row, and what is kept of it.
pub type CutCell = ((usize, usize), Vec<Face>);

/// What is left of the cells that an outline runs through.
#[derive(Default)]
pub(super) struct Rim {
    pub mesh: Mesh,
    /// For each vertex, the grid node that it is, if any.
    pub nodes: Vec<Option<(usize, usize)>>,
    pub cells: usize,
    pub area: f64,
    pub plan_area: f64,
    /// The integral of the height over the plan.
    pub moment: f64,
    /// The smooth surface's area less the facets'.
    pub shortfall: f64,
}

impl Rim {
    pub fn new(grid: &Grid, cut_cells: &[CutCell]) -> Self {
        let mut rim = Self::default();
        let mut numbers: HashMap<[u64; 2], usize> = HashMap::new();
        for &((i, j), ref faces) in
            cut_cells.iter().filter(|((i, j), _)| !grid.centre_height(*i, *j).is_nan())
        {
            let (base, smooth) = (Vec2::new(i as f64, j as f64), grid.smooth_cell(i, j));
            rim.cells += 1;
            for face in faces {
                let triangle = face.corners.map(|at| {
                    *numbers.entry([at.x, at.y].map(|value| (value + 0.0).to_bits())).or_insert_with(|| {
                        let node = is_node(at).then_some((at.x as usize, at.y as usize));
                        rim.nodes.push(node);
                        let height = node
                            .map_or_else(|| grid.facet_height(i, j, at - base), |(i, j)| grid.height(i, j));
                        rim.mesh.add_vertex(grid.in_plan(at).push(height))
                    })
                });
                rim.mesh.triangles.push(triangle);
                // Measured within the cell, where far-off coordinates cost no digits.
                let local = face
                    .corners
                    .map(|at| (at - base).component_mul(&grid.step).push(grid.facet_height(i, j, at - base)));
                let normal = vector_area(local);
                let (stretch, plan) =
                    (normal.norm() / normal.z, normal.z + face.sliver * grid.step.product());
                let smooth_stretch: f64 =
                    polygon::sides(&face.corners).map(|(a, b)| smooth.stretch((a + b) / 2.0 - base)).sum();
                rim.area += stretch * plan;
                rim.plan_area += plan;
                rim.moment += plan * local.iter().map(|corner| corner.z).sum::<f64>() / 3.0;
                rim.shortfall += (smooth_stretch / 3.0 - stretch) * plan;
            }
        }
        rim
    }
}
