//! Triangle meshes.

pub mod conformal;
mod facets;
pub mod jacobian;
mod locate;
mod parts;
mod quality;
mod repair;
pub mod section;
mod solid;
mod topology;
mod voids;
mod walls;

pub use facets::{Facets, Part};
pub use locate::{Locator, barycentric, weighted};
pub use parts::Parts;
pub use quality::{MeshFigures, Quality};
pub use repair::coincident;
pub use topology::{FOLD_ANGLE, Topology, next_side};

use super::bounds::Bounds;
use super::polyline::Polyline;
use super::{Vec3, chain};

/// Triangles on shared vertices, anticlockwise as seen from above or from outside.
#[derive(Debug, Clone, Default)]
pub struct Mesh {
    pub vertices: Vec<Vec3>,
    pub triangles: Vec<[usize; 3]>,
}

/// The triangle's normal, as long as its area.
pub fn vector_area([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).cross(&(c - a)) / 2.0
}

impl Mesh {
    pub fn corners(&self, triangle: usize) -> [Vec3; 3] {
        self.triangles[triangle].map(|vertex| self.vertices[vertex])
    }

    pub fn faces(&self) -> impl Iterator<Item = [Vec3; 3]> {
        (0..self.triangles.len()).map(|triangle| self.corners(triangle))
    }

    /// The sum of the angles round each vertex.
    pub fn angle_sums(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.vertices.len()];
        for (corners, face) in self.triangles.iter().zip(self.faces()) {
            for k in 0..3 {
                let (a, b) = (face[(k + 1) % 3] - face[k], face[(k + 2) % 3] - face[k]);
                sums[corners[k]] += a.cross(&b).norm().atan2(a.dot(&b));
            }
        }
        sums
    }

    pub fn area(&self) -> f64 {
        self.faces().map(|face| vector_area(face).norm()).sum()
    }

    /// The area in plan of the triangles that face up.
    pub fn upward_area(&self) -> f64 {
        self.faces().map(|face| vector_area(face).z.max(0.0)).sum()
    }

    /// The area of its shadow in plan, if no line down meets it more than twice.
    pub fn shadow(&self) -> f64 {
        let downward: f64 = self.faces().map(|face| (-vector_area(face).z).max(0.0)).sum();
        self.upward_area().max(downward)
    }

    /// Turns it inside out.
    pub fn flip(&mut self) {
        self.triangles.iter_mut().for_each(|corners| corners.reverse());
    }

    /// Of a closed mesh.
    pub fn volume(&self) -> f64 {
        self.faces().map(|face| (face[0] - self.vertices[0]).dot(&vector_area(face))).sum::<f64>() / 3.0
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.vertices.iter().copied())
    }

    /// Of its surface.
    pub fn centroid(&self) -> Vec3 {
        self.faces().map(|face| face.iter().sum::<Vec3>() / 3.0 * vector_area(face).norm()).sum::<Vec3>()
            / self.area()
    }

    /// A size that does not change when the mesh is turned: about its longest chord.
    pub fn span(&self) -> f64 {
        let farthest = |from: Vec3| {
            self.vertices.iter().fold(from, |far, &own| {
                if (own - from).norm_squared() > (far - from).norm_squared() { own } else { far }
            })
        };
        self.vertices.first().map(|&first| farthest(first)).map_or(0.0, |end| (farthest(end) - end).norm())
    }

    pub fn add_vertex(&mut self, vertex: Vec3) -> usize {
        self.vertices.push(vertex);
        self.vertices.len() - 1
    }

    /// Each triangle's three sides, in its own sense.
    pub fn directed_edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)])
    }

    /// The borders as loops of vertices, each with the surface on its left.
    pub fn border_loops(&self) -> Vec<Vec<usize>> {
        let mut open = Vec::new();
        self.for_each_edge(|sides| open.extend((sides.len() == 1).then(|| self.ends(sides[0]))));
        chain::directed(open).into_iter().map(|chain| chain.vertices).collect()
    }

    pub fn closed_polyline(&self, path: &[usize]) -> Polyline {
        Polyline { vertices: path.iter().map(|&vertex| self.vertices[vertex]).collect(), closed: true }
    }

    /// Drops vertices that no triangle uses, and returns the old index of each one kept.
    pub fn compact(&mut self) -> Vec<usize> {
        let (mut renumbered, mut kept) = (vec![None; self.vertices.len()], Vec::new());
        for vertex in self.triangles.as_flattened_mut() {
            *vertex = *renumbered[*vertex].get_or_insert_with(|| {
                kept.push(*vertex);
                kept.len() - 1
            });
        }
        self.vertices = kept.iter().map(|&vertex| self.vertices[vertex]).collect();
        kept
    }
}

/// The edges whose reverse is absent, in ascending order of their ends.
pub fn unpaired(edges: impl IntoIterator<Item = (usize, usize)>) -> Vec<(usize, usize)> {
    let mut keyed: Vec<_> = edges.into_iter().map(|(a, b)| (a.min(b), a.max(b), a < b)).collect();
    keyed.sort_unstable();
    let lone = keyed.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|same| same.len() == 1);
    lone.map(|same| if same[0].2 { (same[0].0, same[0].1) } else { (same[0].1, same[0].0) }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dome, mesh_of, near, rectangle};
    use std::f64::consts::{PI, TAU};

    #[test]
    fn a_rectangle_has_one_border_with_the_surface_on_its_left() {
        let mesh = rectangle(3.0, 2.0, [3, 2]);
        let border: Vec<_> =
            mesh.border_loops().concat().into_iter().map(|vertex| mesh.vertices[vertex].xy()).collect();
        assert_eq!(
            (mesh.area(), mesh.upward_area(), crate::geometry::polygon::signed_area(&border)),
            (6.0, 6.0, 6.0)
        );
        assert_eq!(unpaired(mesh.directed_edges()).len(), 10);
    }

    #[test]
    fn a_spheres_angle_defects_sum_to_two_turns() {
        let mut sphere = mesh_of(&dome(PI), [60, 48]);
        sphere.repair();
        near(sphere.angle_sums().iter().map(|sum| TAU - sum).sum(), 2.0 * TAU, 1e-9);
        near(sphere.volume(), 4.0 / 3.0 * PI, 0.015);
    }
}
