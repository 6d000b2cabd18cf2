//! Which faces share which edges, and the shells and solids that they make.

use super::{Carrier, Face, outline};
use crate::geometry::bounds::Bounds;
use crate::geometry::loft::vector_area;
use crate::geometry::spline::Spline;
use crate::geometry::{Vec3, spaced};
use std::collections::{BTreeMap, HashMap};

/// Each way across a patch, for the sign of a volume.
const CELLS: usize = 8;

/// A point, to the last digit.
pub type Key = [u64; 3];

pub fn key(point: &Vec3) -> Key {
    point.map(|value| (value + 0.0).to_bits()).into()
}

impl Spline {
    /// What names it in either sense, and whether this is the sense that the name has.
    pub fn name(&self) -> ([Key; 3], bool) {
        let last = self.points.len() - 1;
        let name = |indices: [usize; 3]| indices.map(|k| key(&self.points[k]));
        let (forward, backward) = (name([0, last / 2, last]), name([last, last - last / 2, 0]));
        (forward.min(backward), forward <= backward)
    }
}

/// Faces that hang together, by index.
pub struct Piece {
    pub faces: Vec<usize>,
    pub is_closed: bool,
    /// The closed pieces within it that face inward.
    pub voids: Vec<Vec<usize>>,
}

/// For each edge, the faces that use it and the sense in which they do.
fn uses(faces: &[Face]) -> HashMap<[Key; 3], Vec<(usize, bool)>> {
    let mut uses: HashMap<_, Vec<_>> = HashMap::new();
    for (index, face) in faces.iter().enumerate() {
        face.edges()
            .map(Spline::name)
            .for_each(|(name, sense)| uses.entry(name).or_default().push((index, sense)));
    }
    uses
}

/// The edges that only one face has.
pub fn borders(faces: &[Face]) -> Vec<Spline> {
    let uses = uses(faces);
    faces.iter().flat_map(Face::edges).filter(|edge| uses[&edge.name().0].len() == 1).cloned().collect()
}

/// Edges joined end to end; `None` if they branch or do not close.
pub fn loops(edges: Vec<Spline>) -> Option<Vec<Vec<Spline>>> {
    let count = edges.len();
    let mut onward: BTreeMap<Key, Spline> =
        edges.into_iter().map(|edge| (key(&edge.points[0]), edge)).collect();
    let mut loops = (onward.len() == count).then(Vec::new)?;
    while let Some((start, first)) = onward.pop_first() {
        let mut own = vec![first];
        while let Some(end) = own.last().map(|edge| key(&edge.ends()[1])).filter(|end| *end != start) {
            own.push(onward.remove(&end)?);
        }
        loops.push(own);
    }
    Some(loops)
}

pub fn sew(faces: &[Face]) -> Vec<Piece> {
    let (uses, mut seen, mut pieces) = (uses(faces), vec![false; faces.len()], Vec::new());
    for first in 0..faces.len() {
        let (mut piece, mut pending) =
            (Piece { faces: Vec::new(), is_closed: true, voids: Vec::new() }, vec![first]);
        while let Some(face) = pending.pop() {
            if !std::mem::replace(&mut seen[face], true) {
                piece.faces.push(face);
                for users in faces[face].edges().map(|edge| &uses[&edge.name().0]) {
                    piece.is_closed &= matches!(users[..], [a, b] if a.1 != b.1);
                    pending.extend(users.iter().map(|own| own.0));
                }
            }
        }
        piece.faces.sort_unstable();
        pieces.extend(Some(piece).filter(|piece| !piece.faces.is_empty()));
    }
    if pieces.len() > 1 { with_voids(pieces, faces) } else { pieces }
}

/// Gives each closed piece that faces inward to the smallest one round it.
fn with_voids(mut pieces: Vec<Piece>, faces: &[Face]) -> Vec<Piece> {
    let cells = |piece: &Piece| -> Vec<Vec<Vec3>> {
        piece.faces.iter().flat_map(|&face| polygons(&faces[face])).collect()
    };
    let volume = |piece: &Piece| -> f64 {
        let cells = cells(piece);
        cells
            .iter()
            .map(|own| (own.iter().sum::<Vec3>() / own.len() as f64 - cells[0][0]).dot(&vector_area(own)))
            .sum()
    };
    let voids: Vec<Piece> = pieces.extract_if(.., |piece| piece.is_closed && volume(piece) < 0.0).collect();
    let boxes: Vec<Bounds> = pieces.iter().map(|piece| Bounds::of(cells(piece).concat())).collect();
    for void in voids {
        let own = Bounds::of(cells(&void).concat());
        let around = (0..boxes.len()).filter(|&k| pieces[k].is_closed && boxes[k].union(own) == boxes[k]);
        match around.min_by(|&a, &b| boxes[a].diagonal().total_cmp(&boxes[b].diagonal())) {
            Some(k) => pieces[k].voids.push(void.faces),
            None => pieces.push(void),
        }
    }
    pieces
}

/// A face, roughly.
fn polygons(face: &Face) -> Vec<Vec<Vec3>> {
    match &face.carrier {
        Carrier::Plane(_) => face.loops.iter().map(|own| outline(own)).collect(),
        Carrier::Patch(patch) => {
            let [us, vs] = patch
                .knots
                .each_ref()
                .map(|own| spaced(own.range()[0], own.range()[1], CELLS).collect::<Vec<_>>());
            let cell = |k: usize| {
                [(0, 0), (1, 0), (1, 1), (0, 1)]
                    .map(|(i, j)| patch.point(us[k / CELLS + i], vs[k % CELLS + j]))
            };
            (0..CELLS * CELLS).map(|k| cell(k).into()).collect()
        }
    }
}
