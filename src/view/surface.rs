//! Faces, edges and meshes.

use crate::body::{self, EdgeKind, Skin, Support};
use crate::fem::Region;
use crate::geometry::polyline::Polyline;
use crate::geometry::{Vec2, mesh};

/// A smooth part of a surface.
///
/// Its parameters u and v each run from 0 to 1, though not at an even speed:
///
/// | face of | u | v |
/// |---|---|---|
/// | a patch whose corners run anticlockwise | from the first corner to the second | from the first to the third |
/// | a net's cell, or a whole grid | along +x | along +y |
/// | a shell or a round tent | anticlockwise; from +x if it goes all round | up the wall, or in from the rim |
/// | a cap | the same | out from a floor's centre, or in from a roof's rim |
///
/// A patch whose corners run clockwise has its u reversed, so that it faces up. A membrane or an imported
/// mesh has no parameters: its triangles are its surface.
#[derive(Clone, Copy)]
pub struct Face<'a> {
    skin: &'a Skin,
    face: &'a body::Face,
}

opaque_debug!(Face);

impl<'a> Face<'a> {
    pub(crate) fn new(skin: &'a Skin, face: &'a body::Face) -> Self {
        Self { skin, face }
    }

    /// Whether it is a shell's floor or roof. Any other face counts as wall.
    pub fn region(&self) -> Region {
        match self.face.support {
            Support::Cap(index) => Region::of_cap(self.skin.caps[index].end),
            _ => Region::Wall,
        }
    }

    /// Its part of [`Shape::area`](crate::Shape::area).
    pub fn area(&self) -> f64 {
        self.skin.face_area(self.face)
    }

    /// The point of the true surface; `None` beyond the face, where it is trimmed away, or if it has no
    /// parameters. A grid's true surface is the bicubic one through its nodes.
    pub fn point(&self, u: f64, v: f64) -> Option<[f64; 3]> {
        self.skin.point(self.face, Vec2::new(u, v)).map(Into::into)
    }

    /// The unit normal at that point, towards the outside. The outside of a roof is above it.
    pub fn normal(&self, u: f64, v: f64) -> Option<[f64; 3]> {
        self.skin.normal(self.face, Vec2::new(u, v)).map(Into::into)
    }

    /// The unit vector along the warp at the place nearest to `point`, for fabric that was form-found.
    pub fn warp(&self, point: [f64; 3]) -> Option<[f64; 3]> {
        self.skin.warp_near(&point.into()).map(Into::into)
    }

    /// Its own triangles, within the shape's tolerance.
    pub fn mesh(&self) -> Mesh {
        Mesh::new(self.skin.face_facets(self.face))
    }
}

view! {
    /// An unbroken line between the same two faces, or along the border of one. It may have corners.
    Edge of body::Edge
}

impl<'a> Edge<'a> {
    /// How the surface goes on beyond it.
    pub fn kind(&self) -> EdgeKind {
        self.0.kind
    }

    /// The face to its left as seen from outside, and any to its right, by their indices in
    /// [`Shape::faces`](crate::Shape::faces). A crease that dies out has the same face on both sides.
    pub fn faces(&self) -> (usize, Option<usize>) {
        self.0.faces
    }

    /// Within the shape's tolerance of the edge.
    pub fn polyline(&self) -> &'a Polyline {
        &self.0.line
    }
}

/// Triangles on shared vertices.
#[derive(Debug, Clone, PartialEq)]
pub struct Mesh {
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[usize; 3]>,
}

impl Mesh {
    pub(crate) fn new(mesh: mesh::Mesh) -> Self {
        Self { vertices: mesh.vertices.into_iter().map(Into::into).collect(), triangles: mesh.triangles }
    }

    /// Each as x, y and z.
    pub fn vertices(&self) -> &[[f64; 3]] {
        &self.vertices
    }

    /// Each as the indices of its vertices, anticlockwise as seen from above or outside.
    pub fn triangles(&self) -> &[[usize; 3]] {
        &self.triangles
    }
}
