//! Meshes thinned to what a picture can show, by vertex clustering (Rossignac and Borrel, 1993).
//!
//! It needs one pass over the parts and no topology, and may leave a mesh that is not one sheet.

use crate::geometry::Vec3;
use crate::geometry::mesh::{Facets, Mesh};
use crate::parallel;
use std::collections::{BTreeMap, BTreeSet, HashMap};

type Cube = [i64; 3];

/// The mesh itself if it has at most `budget` triangles; else one with a vertex in each cube of a lattice.
pub fn thinned(facets: &dyn Facets, budget: usize) -> Mesh {
    if facets.triangle_count() <= budget {
        return facets.to_mesh();
    }
    let mut side = (3.0 * facets.figures().area / budget as f64).sqrt();
    loop {
        let mesh = clustered(facets, side);
        if mesh.triangles.len() <= budget + budget / 4 {
            return mesh;
        }
        side *= (mesh.triangles.len() as f64 / budget as f64).sqrt();
    }
}

fn clustered(facets: &dyn Facets, side: f64) -> Mesh {
    let cube_of = |point: &Vec3| -> Cube { point.map(|value| (value / side).floor() as i64).into() };
    let gather = |index: usize| {
        let part = facets.part(index);
        let cubes: Vec<Cube> = part.mesh.vertices.iter().map(cube_of).collect();
        let mut sums: HashMap<Cube, (Vec3, f64)> = HashMap::new();
        for (cube, vertex) in cubes.iter().zip(&part.mesh.vertices).take(part.new_vertices) {
            let sum = sums.entry(*cube).or_default();
            *sum = (sum.0 + vertex, sum.1 + 1.0);
        }
        let corners = part.mesh.triangles.iter().map(|triangle| triangle.map(|corner| cubes[corner]));
        (sums, corners.filter(|[a, b, c]| a != b && b != c && c != a).collect::<Vec<_>>())
    };
    let (mut sums, mut triangles) = (BTreeMap::<Cube, (Vec3, f64)>::new(), BTreeSet::new());
    for batch in (0..facets.part_count()).collect::<Vec<_>>().chunks(32) {
        for (own_sums, own_triangles) in parallel::each(batch, |&index| gather(index)) {
            for (cube, own) in own_sums {
                let sum = sums.entry(cube).or_default();
                *sum = (sum.0 + own.0, sum.1 + own.1);
            }
            triangles
                .extend(own_triangles.into_iter().map(|[a, b, c]| [a, b, c].min([b, c, a]).min([c, a, b])));
        }
    }
    // A cube on a border takes a point of the border, so that the edge stays where it is.
    for vertex in facets.borders().iter().flat_map(|border| &border.vertices) {
        sums.insert(cube_of(vertex), (*vertex, 1.0));
    }
    let numbers: HashMap<Cube, usize> = sums.keys().copied().zip(0..).collect();
    Mesh {
        vertices: sums.values().map(|(sum, count)| sum / *count).collect(),
        triangles: triangles.iter().map(|corners| corners.map(|cube| numbers[&cube])).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dome, mesh_of, near};

    #[test]
    fn a_thinned_dome_keeps_its_budget_and_its_shape() {
        let mesh = thinned(&mesh_of(&dome(1.2), [200, 100]), 2000);
        assert!((500..=2500).contains(&mesh.triangles.len()));
        near(mesh.area() / (std::f64::consts::TAU * (1.0 - 1.2f64.cos())), 1.0, 0.01);
    }
}
