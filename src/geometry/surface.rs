//! Any surface, for the work that every kind shares.

use super::EQUILATERAL_AREA;
use super::grid::TrimmedGrid;
use super::mesh::Mesh;
use super::sheet::{self, Sheet};
use crate::geometry::error::Result;
use std::sync::Arc;

#[derive(Clone)]
pub enum Surface {
    Sheet(Arc<dyn Sheet>),
    /// Its nodes stand for the smooth surface through them.
    Grid(Arc<TrimmedGrid>),
    /// The triangles are the surface.
    Mesh(Arc<Mesh>),
}

/// How finely to sample a surface for measuring lengths on it.
#[derive(Debug, Clone, Copy)]
pub struct Fineness {
    /// About how many triangles of even size; where the surface curves tightly there are up to twice as many.
    pub triangles: usize,
    /// By how much a line across the mesh may fall short of the one on the surface.
    pub accuracy: f64,
    /// A surface of revolution gets a multiple of this many meridians.
    pub sectors: usize,
}

pub struct Sampled {
    pub mesh: Mesh,
    /// The edges along which the surface folds; `None` where its triangles alone can tell.
    pub creases: Option<Vec<(usize, usize)>>,
}

impl Surface {
    /// A grid keeps the ridges at which it folds by more than `crease_angle` radians.
    pub fn sampled(&self, fineness: Fineness, crease_angle: f64) -> Result<Sampled> {
        Ok(match self {
            Self::Sheet(sheet) => sheet::sampled(&**sheet, fineness),
            Self::Grid(grid) => match grid.ridged_mesh(crease_angle, fineness.accuracy) {
                Some(mesh) => Sampled { mesh, creases: None },
                None => {
                    let size = (grid.plan_area() / (EQUILATERAL_AREA * fineness.triangles as f64)).sqrt();
                    Sampled { mesh: grid.smooth_mesh(size, fineness.accuracy)?, creases: Some(Vec::new()) }
                }
            },
            Self::Mesh(mesh) => Sampled { mesh: Mesh::clone(mesh), creases: None },
        })
    }

    /// The surface as a map from a rectangle, unless it is trimmed or a mesh.
    pub fn as_sheet(&self) -> Option<Arc<dyn Sheet>> {
        match self {
            Self::Sheet(sheet) => Some(sheet.clone()),
            Self::Grid(grid) if grid.is_whole() => Some(grid.clone()),
            _ => None,
        }
    }

    /// Whether it goes all the way round an upright axis.
    pub fn stands_upright(&self) -> bool {
        matches!(self, Self::Sheet(sheet) if sheet.stands_upright())
    }

    /// Whether it is one of revolution about the z axis.
    pub fn is_round(&self) -> bool {
        matches!(self, Self::Sheet(sheet) if sheet.is_round())
    }
}
