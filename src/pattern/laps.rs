//! Which side of each seam lies over the other, so that water runs off the lap and not into it.

use super::seams::cloth::steps;
use super::seams::{Cut, Line, Piece, Role, Stretch};
use crate::geometry::Vec3;
use crate::geometry::mesh::vector_area;
use crate::geometry::polyline::length_of;
use std::collections::HashMap;

/// A seam whose sides differ less in their slope from it runs straight downhill, or is level with both.
const SAME_SLOPE: f64 = 0.02;

/// How the cloth rises away from some of a seam: the sine of its slope, summed along a length.
#[derive(Debug, Clone, Copy, Default)]
pub struct Rise {
    sum: f64,
    length: f64,
}

impl Rise {
    fn and(self, other: Self) -> Self {
        Self { sum: self.sum + other.sum, length: self.length + other.length }
    }

    /// Where neither is the upper, this one is, so that gores all lap one way round.
    pub fn is_over(self, other: Self) -> bool {
        let slope = |own: Self| if own.length > 0.0 { own.sum / own.length } else { 0.0 };
        slope(self) > slope(other) - SAME_SLOPE
    }
}

/// For each side of the piece's mesh that lies on a seam, in the piece's own sense.
fn rises(piece: &Piece) -> HashMap<(usize, usize), Rise> {
    let (mesh, mut is_on_seam) = (piece.mesh(), vec![false; piece.mesh().vertices.len()]);
    piece.cloth.seams.keys().for_each(|&(a, b)| (is_on_seam[a], is_on_seam[b]) = (true, true));
    let rise = |(side, (a, b)): (usize, (usize, usize))| {
        let normal = vector_area(mesh.corners(side / 3)).try_normalize(0.0).unwrap_or_default();
        let along = mesh.vertices[b] - mesh.vertices[a];
        ((a, b), Rise { sum: normal.cross(&along).z, length: along.norm() })
    };
    mesh.directed_edges()
        .enumerate()
        .filter(|(_, (a, b))| is_on_seam[*a] && is_on_seam[*b])
        .map(rise)
        .collect()
}

/// By the share of its length that it climbs; 0 if it is about level.
fn climb(stretch: &Stretch) -> f64 {
    let rise = stretch.points[stretch.points.len() - 1].z - stretch.points[0].z;
    Some(rise / length_of(&stretch.points)).filter(|own| own.abs() > SAME_SLOPE).unwrap_or(0.0)
}

/// Whether a seam is notched from its last point. Creases run either way, so theirs start at the top, or with the
/// upper panel on the left, and faces that are alike are notched alike.
pub fn is_notched_from_end(stretch: &Stretch, left_is_over: bool) -> bool {
    stretch.line.role == Role::Crease
        && if climb(stretch) == 0.0 { !left_is_over } else { climb(stretch) > 0.0 }
}

/// For each seam, whether the piece on its left is the upper. One weld laps one way from end to end, whatever
/// seams end on it.
pub fn left_is_over(cut: &Cut) -> Vec<bool> {
    let mut seams = vec![[Rise::default(); 2]; cut.seams.len()];
    for piece in &cut.pieces {
        let rises = rises(piece);
        for side in &piece.sides {
            let own = steps(&side.vertices)
                .filter_map(|(a, b)| rises.get(&if side.left { (a, b) } else { (b, a) }));
            seams[side.seam][usize::from(!side.left)] = own.copied().fold(Rise::default(), Rise::and);
        }
    }
    let creases = cut.seams.iter().filter(|own| own.line.role == Role::Crease);
    let ends: Vec<Vec3> = creases.flat_map(|own| [own.points[0], own.points[own.points.len() - 1]]).collect();
    let is_hub = |point: &Vec3| ends.iter().filter(|own| *own == point).count() > 2;
    let all: Vec<(&Stretch, [Rise; 2])> = cut.seams.iter().zip(seams).collect();
    let welds = all
        .chunk_by(|a, b| a.0.line == b.0.line && !(a.0.line.role == Role::Crease && is_hub(&b.0.points[0])));
    let of_weld = |weld: &[(&Stretch, [Rise; 2])]| {
        let [left, right] = [0, 1].map(|k| weld.iter().map(|own| own.1[k]).fold(Rise::default(), Rise::and));
        let climbs = weld[0].0.line.role == Role::Crease && weld.iter().all(|own| climb(own.0) > 0.0);
        vec![if climbs { !right.is_over(left) } else { left.is_over(right) }; weld.len()]
    };
    welds.flat_map(of_weld).collect()
}

/// Of a shape from the join of this `number`.
pub fn from_join(cut: &Cut, number: usize) -> Rise {
    let line = Some(Line { number, role: Role::Join });
    let pieces = cut.pieces.iter().filter(|piece| piece.cloth.seams.values().any(|own| Some(*own) == line));
    let of_piece = |piece: &Piece| {
        let rises = rises(piece);
        let own = piece.border().filter(|own| own.1 == line);
        own.filter_map(|own| rises.get(&own.0).copied()).fold(Rise::default(), Rise::and)
    };
    pieces.map(of_piece).fold(Rise::default(), Rise::and)
}
