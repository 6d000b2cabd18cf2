//! A mesh that is handed over a part at a time, so that a large grid is never held whole.

use super::{Mesh, MeshFigures, Quality, vector_area};
use crate::geometry::Vec3;
use crate::geometry::polyline::Polyline;
use crate::parallel;
use std::ops::Range;

/// Some of a mesh's vertices and triangles.
#[derive(Default)]
pub struct Part {
    /// Its first `new_vertices` vertices are the next ones of the whole mesh; the rest came in earlier parts.
    pub mesh: Mesh,
    pub new_vertices: usize,
    /// The index in the whole mesh of each vertex here.
    pub numbers: Vec<usize>,
}

impl Part {
    pub fn add(&mut self, number: usize, vertex: Vec3) -> usize {
        self.numbers.push(number);
        self.mesh.add_vertex(vertex)
    }
}

pub trait Facets: Send + Sync {
    fn vertex_count(&self) -> usize;
    fn triangle_count(&self) -> usize;
    fn part_count(&self) -> usize;
    fn part(&self, index: usize) -> Part;
    fn figures(&self) -> MeshFigures;
    fn borders(&self) -> Vec<Polyline>;

    fn to_mesh(&self) -> Mesh {
        let mut whole = Mesh::default();
        for part in (0..self.part_count()).map(|index| self.part(index)) {
            whole.vertices.extend(&part.mesh.vertices[..part.new_vertices]);
            whole
                .triangles
                .extend(part.mesh.triangles.iter().map(|corners| corners.map(|k| part.numbers[k])));
        }
        whole
    }
}

/// Vertices or triangles. A part's text is then about a megabyte.
const PART_SIZE: usize = 16_384;

fn slice_of(index: usize, count: usize) -> Range<usize> {
    (index * PART_SIZE).min(count)..((index + 1) * PART_SIZE).min(count)
}

/// Parts of vertices alone come first, then parts of triangles.
impl Facets for Mesh {
    fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    fn part_count(&self) -> usize {
        self.vertices.len().div_ceil(PART_SIZE) + self.triangles.len().div_ceil(PART_SIZE)
    }

    fn part(&self, index: usize) -> Part {
        let mut part = Part::default();
        match index.checked_sub(self.vertices.len().div_ceil(PART_SIZE)) {
            None => {
                slice_of(index, self.vertices.len()).for_each(|k| _ = part.add(k, self.vertices[k]));
                part.new_vertices = part.numbers.len();
            }
            Some(index) => {
                for corners in &self.triangles[slice_of(index, self.triangles.len())] {
                    let corners = corners.map(|k| part.add(k, self.vertices[k]));
                    part.mesh.triangles.push(corners);
                }
            }
        }
        part
    }

    fn figures(&self) -> MeshFigures {
        let measure = |triangles: &[[usize; 3]]| {
            let faces = triangles.iter().map(|corners| corners.map(|k| self.vertices[k]));
            faces.fold((0.0, Quality::PERFECT), |(area, quality), face| {
                (area + vector_area(face).norm(), quality.worst(Quality::of_triangle(face)))
            })
        };
        let parts =
            parallel::each(&self.triangles.chunks(PART_SIZE).collect::<Vec<_>>(), |part| measure(part));
        let quality = parts.iter().fold(Quality::PERFECT, |all, part| all.worst(part.1));
        let area = parts.iter().map(|part| part.0).sum();
        MeshFigures { vertices: self.vertices.len(), elements: self.triangles.len(), area, quality }
    }

    fn borders(&self) -> Vec<Polyline> {
        self.border_loops().iter().map(|path| self.closed_polyline(path)).collect()
    }

    fn to_mesh(&self) -> Mesh {
        self.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, rectangle};

    #[test]
    fn parts_put_together_are_the_mesh() {
        let (mesh, mut faces, mut vertices) =
            (rectangle(2.0, 2.0, [130, 130]), Vec::new(), Vec::<Vec3>::new());
        for part in (0..mesh.part_count()).map(|index| mesh.part(index)) {
            vertices.extend(&part.mesh.vertices[..part.new_vertices]);
            faces
                .extend(part.mesh.triangles.iter().map(|corners| corners.map(|k| vertices[part.numbers[k]])));
        }
        assert!(mesh.part_count() == 5 && mesh.faces().eq(faces));
        near(mesh.figures().area, 4.0, 1e-10);
    }
}
