//! Makes one consistent mesh of the triangles in someone else's file.

use super::{Mesh, vector_area};
use crate::geometry::bounds::Bounds;
use crate::geometry::{NEGLIGIBLE, Vec3, rtree};
use std::collections::HashMap;

/// Of the mesh's size: two roundings of the 32-bit numbers that STL has.
const WELD_SHARE: f64 = 2e-7;
/// The mean normal's z. A piece with less is a wall, or is closed.
const LEAST_UPWARD: f64 = 0.05;
/// Three times the volume, over the area to the power 1.5. A piece with less is flat.
const LEAST_OUTWARD: f64 = 1e-3;

/// What had to be done.
#[derive(Debug, Default)]
pub struct Repairs {
    pub dropped: usize,
    pub turned: usize,
    pub closed: bool,
}

/// For each point, the first that lies within `share` of their whole extent from it.
pub fn coincident(points: &[Vec3], share: f64) -> Vec<usize> {
    /// Far from zero, rounding alone moves a point by a few times 1e-16 of its coordinates.
    const ROUNDING: f64 = 1e-14;
    let bounds = Bounds::of(points.iter().copied());
    rtree::first_within(points, share * bounds.diagonal() + ROUNDING * bounds.reach())
}

impl Mesh {
    /// Joins vertices that differ by rounding, drops triangles with no area, and turns the rest to face
    /// up, or outward.
    pub fn repair(&mut self) -> Repairs {
        let first = coincident(&self.vertices, WELD_SHARE);
        self.triangles.as_flattened_mut().iter_mut().for_each(|corner| *corner = first[*corner]);
        let before = self.triangles.len();
        self.remove_flat_triangles();
        self.compact();
        let (turned, closed) = self.orient();
        Repairs { dropped: before - self.triangles.len(), turned, closed }
    }

    /// A triangle with three corners in line holds two others apart, so its neighbour is split in its place.
    fn remove_flat_triangles(&mut self) {
        self.triangles.retain(|&[a, b, c]| a != b && b != c && c != a);
        let long_side = |mesh: &Self, [a, b, c]: [usize; 3]| {
            let span = |[a, b, _]: &[usize; 3]| (mesh.vertices[*b] - mesh.vertices[*a]).norm_squared();
            let longest =
                [[a, b, c], [b, c, a], [c, a, b]].into_iter().max_by(|x, y| span(x).total_cmp(&span(y)))?;
            (vector_area(longest.map(|k| mesh.vertices[k])).norm() <= NEGLIGIBLE * span(&longest))
                .then_some(longest)
        };
        let flat: HashMap<(usize, usize), usize> =
            self.triangles.iter().filter_map(|&t| long_side(self, t)).map(|[a, b, c]| ((b, a), c)).collect();
        if flat.is_empty() {
            return;
        }
        let (mut pending, mut flat) = (
            self.triangles.iter().copied().filter(|&t| long_side(self, t).is_none()).collect::<Vec<_>>(),
            flat,
        );
        self.triangles.clear();
        while let Some([a, b, c]) = pending.pop() {
            match [[a, b, c], [b, c, a], [c, a, b]]
                .into_iter()
                .find_map(|[a, b, c]| Some((a, b, c, flat.remove(&(a, b))?)))
            {
                Some((a, b, c, middle)) => pending.extend([[a, middle, c], [middle, b, c]]),
                None => self.triangles.push([a, b, c]),
            }
        }
    }

    /// Returns how many triangles faced against their neighbours, and whether the mesh has no border.
    fn orient(&mut self) -> (usize, bool) {
        let (mut neighbours, mut closed) = (vec![Vec::new(); self.triangles.len()], true);
        self.for_each_edge(|sides| match *sides {
            [a, b] => {
                let disagree = self.ends(a) == self.ends(b);
                neighbours[a / 3].push((b / 3, disagree));
                neighbours[b / 3].push((a / 3, disagree));
            }
            _ => closed = false,
        });
        let (mut flips, mut turned) = (vec![None; neighbours.len()], 0);
        for first in 0..flips.len() {
            let (mut piece, mut pending) = (Vec::new(), vec![(first, false)]);
            while let Some((triangle, flip)) = pending.pop() {
                if flips[triangle].is_none() {
                    flips[triangle] = Some(flip);
                    piece.push((triangle, flip));
                    pending.extend(
                        neighbours[triangle].iter().map(|&(other, disagree)| (other, flip != disagree)),
                    );
                }
            }
            let against = piece.iter().filter(|entry| entry.1).count();
            turned += against.min(piece.len() - against);
            piece.iter().filter(|entry| entry.1).for_each(|entry| self.triangles[entry.0].swap(1, 2));
            let triangles: Vec<usize> = piece.iter().map(|entry| entry.0).collect();
            if self.faces_inward(&triangles).unwrap_or(2 * against > piece.len()) {
                triangles.iter().for_each(|&triangle| self.triangles[triangle].swap(1, 2));
            }
        }
        (turned, closed)
    }

    /// Whether a roof faces down or a wall faces in; `None` if the piece is neither.
    fn faces_inward(&self, triangles: &[usize]) -> Option<bool> {
        let faces = || {
            triangles
                .iter()
                .map(|&triangle| self.corners(triangle))
                .map(|face| (face.iter().sum::<Vec3>() / 3.0, vector_area(face)))
        };
        let area: f64 = faces().map(|face| face.1.norm()).sum();
        let centre = faces().map(|(middle, normal)| middle * normal.norm()).sum::<Vec3>() / area;
        let upward = faces().map(|face| face.1.z).sum::<f64>() / area;
        let outward =
            faces().map(|(middle, normal)| (middle - centre).dot(&normal)).sum::<f64>() / area.powf(1.5);
        [(upward, LEAST_UPWARD), (outward, LEAST_OUTWARD)]
            .into_iter()
            .find(|(lean, least)| lean.abs() > *least)
            .map(|(lean, _)| lean < 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, rectangle};

    #[test]
    fn loose_triangles_are_joined_and_turned_up() {
        let mut faces: Vec<[Vec3; 3]> = rectangle(3.0, 2.0, [3, 2]).faces().collect();
        faces.iter_mut().skip(2).for_each(|face| face.swap(0, 1));
        faces[5][0].x += 1e-7;
        faces.push([faces[0][0], faces[0][0], faces[0][1]]);
        let mut mesh = Mesh {
            vertices: faces.concat(),
            triangles: (0..13).map(|k| [3 * k, 3 * k + 1, 3 * k + 2]).collect(),
        };
        let repairs = mesh.repair();
        assert_eq!((repairs.dropped, repairs.turned, repairs.closed, mesh.vertices.len()), (1, 2, false, 12));
        near(mesh.upward_area(), 6.0, 1e-6);
    }
}
