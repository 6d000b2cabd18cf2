//! Which mesh a shape's files get, and its figures.

use super::derived;
use super::draft::{Draft, mesh_record};
use super::fem::{self, Recipe};
use super::report::Value;
use crate::error::{Blame, Error, Place, Result};
use crate::fem::Meshing;
use crate::geometry::surface::Surface;
use crate::spec::derived::Solid;
use crate::spec::fem::{FemSpec, MeshingSpec};
use std::sync::Arc;

/// With `meshing`, every file has that mesh. With `fem` alone, STL and OBJ keep their own, within `tolerance`.
pub fn apply(
    asked: Option<(MeshingSpec, Place)>,
    solid: Option<&(Solid, Place)>,
    fem: Option<&FemSpec>,
    draft: &mut Draft,
) -> Result<()> {
    let (Some(surface), Some(&Value::Number(area, _))) = (draft.surface.clone(), draft.figures.get("area"))
    else {
        return Ok(());
    };
    draft.setup = fem.map(|fem| fem::prepare(fem, draft)).transpose()?;
    let mut recipe =
        Recipe { surface, area, meshing: Meshing::default(), tank: draft.tank.take(), thinned: None };
    match asked {
        Some((MeshingSpec::Elements(meshing), place)) => {
            recipe.meshing = meshing;
            let elements = recipe.mesh().map_err(|error| error.at(&place))?;
            if let (Surface::Mesh(own), Some(size)) = (&recipe.surface, meshing.size)
                && size * size > 8.0 * area / own.triangles.len() as f64
                && elements.regions.len() >= own.triangles.len()
            {
                let warning = "`meshing.size` did not make the mesh coarser: a closed, folded or tube-like surface keeps its own triangles";
                draft.warnings.push(warning.into());
            }
            draft.facets = Some(Arc::new(elements.to_mesh()));
            draft.elements = Some(elements);
        }
        Some((MeshingSpec::MaxError(max_error), place)) => {
            let Surface::Grid(grid) = &recipe.surface else {
                return Err(Error::new(
                    "`max_error` thins a height grid",
                    "give `tolerance` or `size` for this kind",
                )
                .at(&place));
            };
            let mesh = Arc::new(grid.thinned(max_error).at(&place)?);
            recipe.thinned = Some(mesh.clone());
            draft.facets = Some(mesh);
        }
        None => {}
    }
    let own_facets = draft.elements.is_none() || solid.is_some();
    if let Some(solid) = solid {
        derived::make_solid(solid, draft)?;
        // The solid is what is written, unless a solver's format asks for the elements again.
        draft.elements = None;
    }
    let meshed = draft.elements.take();
    let (facet_figures, elements) = rayon::join(
        || draft.facets.as_ref().filter(|_| own_facets).map(|facets| facets.figures()),
        || match meshed {
            None if fem.is_some() => recipe.mesh().map(Some),
            meshed => Ok(meshed),
        },
    );
    let elements = elements?;
    if let (Some(fem), Some(elements)) = (fem, &elements) {
        fem::check(fem, elements, draft)?;
    }
    if let Some(figures) = facet_figures {
        draft.figures.add(if elements.is_some() { "facets" } else { "mesh" }, mesh_record(&figures));
    }
    if let Some(elements) = &elements {
        draft.figures.add("mesh", mesh_record(&elements.figures()));
    }
    draft.elements = elements;
    draft.recipe = Some(recipe);
    Ok(())
}
