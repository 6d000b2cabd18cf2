//! A mesh as flat faces. Triangles that lie in one plane make one face.

use super::{Carrier, Face, loops};
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::mesh::{Mesh, Topology, unpaired, vector_area};
use crate::geometry::polygon;
use crate::geometry::spline::Spline;
use crate::limits;

/// In radians: the rounding of a normal.
const COPLANAR: f64 = 1e-10;

pub fn of_mesh(mesh: &Mesh) -> Result<Vec<Face>> {
    let topology = Topology::of(mesh)?;
    let normal = |triangle: usize| vector_area(mesh.corners(triangle)).normalize();
    let is_flat = |side: usize| {
        topology.twin(side).is_some_and(|twin| (normal(side / 3) - normal(twin / 3)).norm() < COPLANAR)
    };
    let pieces = topology.pieces(is_flat);
    limits::CAD_FACES.admit(pieces.len() as f64).map_err(GeometryError::TooManyFaces)?;
    let line = |(a, b): (usize, usize)| Spline::line(mesh.vertices[a], mesh.vertices[b]);
    let single = |&triangle: &usize| Face {
        carrier: Carrier::Plane(normal(triangle)),
        loops: vec![polygon::sides(&mesh.triangles[triangle]).map(line).collect()],
    };
    let faces = |piece: &Vec<usize>| {
        let sides = piece.iter().flat_map(|&triangle| polygon::sides(&mesh.triangles[triangle]));
        let merged =
            (piece.len() > 1).then(|| loops(unpaired(sides).into_iter().map(line).collect())).flatten();
        merged.map_or_else(|| piece.iter().map(single).collect(), |own| Face::flats(normal(piece[0]), &own))
    };
    Ok(pieces.iter().flat_map(faces).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::brep::sew;
    use crate::testing::rectangle;

    #[test]
    fn a_box_of_many_triangles_has_six_faces_and_is_closed() {
        let faces = of_mesh(&rectangle(3.0, 2.0, [3, 4]).down_to(-1.0, 1e-9).unwrap()).unwrap();
        assert!(faces.len() == 6 && matches!(&sew(&faces)[..], [piece] if piece.is_closed));
    }
}
