//! The least squares conformal map (LSCM) of Lévy, Petitjean, Ray and Maillot, 2002.
//!
//! It lays a mesh flat with the least change of angles, by one sparse solve. The mesh must be connected and
//! have a border. Nothing stops the result from lying on itself, so callers check that.

use super::Mesh;
use super::jacobian::{Jacobian, Point, modulus};
use crate::geometry::error::Result;
use crate::geometry::sparse::SparseSystem;
use crate::parallel;

/// The weight of a pin. The energy has no unit, so any number well above 1 holds it.
const PIN_WEIGHT: f64 = 1e3;

/// The map, with the work that a solver which starts from it can use again.
pub struct ConformalMap {
    /// For each vertex. Lengths are true on average.
    pub points: Vec<Point>,
    pub jacobians: Vec<Jacobian>,
    /// Two border vertices far apart, which stop the map from sliding, turning and shrinking.
    pub pins: [usize; 2],
    /// Analysed for two unknowns a vertex.
    pub system: SparseSystem,
}

impl ConformalMap {
    pub fn of(mesh: &Mesh) -> Result<Self> {
        let (system, (border, jacobians)) = parallel::join(
            || SparseSystem::new(mesh.vertices.len(), 2, mesh.directed_edges()),
            || (mesh.border_loops().concat(), Jacobian::of_each(mesh)),
        );
        let (mut system, far) = (system?, farthest(mesh, &border, 0));
        let pins = [far, farthest(mesh, &border, far)];
        for jacobian in &jacobians {
            for (k, l) in (0..3).flat_map(|k| (0..3).map(move |l| (k, l))) {
                let shear = jacobian.shear_stiffness(k, l);
                system
                    .add(jacobian.corners[k], jacobian.corners[l], |i, j| 4.0 * jacobian.area * shear[i][j]);
            }
        }
        pins.into_iter().for_each(|pin| system.add_to_diagonal(pin, PIN_WEIGHT));
        let mut values = vec![0.0; 2 * mesh.vertices.len()];
        values[2 * pins[1]] = PIN_WEIGHT;
        system.factor()?.solve(&mut values);
        let mut points: Vec<Point> = values.as_chunks().0.iter().map(|&[x, y]| Point::new(x, y)).collect();
        let swollen: f64 = jacobians.iter().map(|own| own.area * modulus(own.at(&points).0)).sum();
        let scale = mesh.area() / swollen;
        points.iter_mut().for_each(|point| *point *= scale);
        Ok(Self { points, jacobians, pins, system })
    }
}

fn farthest(mesh: &Mesh, among: &[usize], from: usize) -> usize {
    let distance = |vertex: &usize| (mesh.vertices[*vertex] - mesh.vertices[from]).norm_squared();
    among.iter().copied().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dome, mesh_of, vault};

    #[test]
    fn a_surface_that_unrolls_keeps_all_its_lengths() {
        let map = ConformalMap::of(&mesh_of(&vault(), [12, 6])).unwrap();
        assert!(
            map.jacobians.iter().flat_map(|own| own.strains(&map.points)).all(|strain| strain.abs() < 1e-9)
        );
    }

    #[test]
    fn a_dome_keeps_its_angles() {
        let map = ConformalMap::of(&mesh_of(&dome(1.0), [48, 16])).unwrap();
        assert!(
            map.jacobians.iter().map(|own| own.at(&map.points)).all(|(a, b)| modulus(b) < 0.03 * modulus(a))
        );
    }
}
