//! Parts a cloth along its seams, into separate pieces.

use super::cloth::{Cloth, Line, Role, line_at, steps};
use crate::geometry::chain::{self, Chain};
use crate::geometry::mesh::{Mesh, Topology, next_side};
use crate::geometry::{Vec3, polygon};
use crate::pattern::error::Result;
use std::collections::{BTreeMap, HashMap};

pub struct Cut {
    pub pieces: Vec<Piece>,
    pub seams: Vec<Stretch>,
}

/// A seam from one junction to the next, so with one piece on each side.
pub struct Stretch {
    pub line: Line,
    pub points: Vec<Vec3>,
}

pub struct Piece {
    /// Its seams are those along its borders.
    pub cloth: Cloth,
    /// For each vertex, that of the cloth which it was cut from.
    pub origins: Vec<usize>,
    /// Its borders, each with the piece on its left.
    pub loops: Vec<Vec<usize>>,
    pub sides: Vec<Side>,
}

/// One side of a seam.
pub struct Side {
    pub seam: usize,
    /// Whether the piece lies to the seam's left.
    pub left: bool,
    /// The piece's vertex at each of the seam's points.
    pub vertices: Vec<usize>,
}

impl Piece {
    pub fn mesh(&self) -> &Mesh {
        &self.cloth.mesh
    }

    /// Each edge of its borders, with the seam that runs there.
    pub fn border(&self) -> impl Iterator<Item = ((usize, usize), Option<Line>)> {
        let edges = self.loops.iter().flat_map(|path| polygon::sides(path));
        edges.map(|edge| (edge, line_at(&self.cloth.seams, edge)))
    }
}

impl Cut {
    /// For each piece, the first of those that hang together with it without crossing a crease.
    pub fn faces(&self) -> Vec<usize> {
        let mut hands = vec![Vec::new(); self.seams.len()];
        for (index, piece) in self.pieces.iter().enumerate() {
            let smooth = piece.sides.iter().filter(|side| self.seams[side.seam].line.role != Role::Crease);
            smooth.for_each(|side| hands[side.seam].push(index));
        }
        let mut faces: Vec<usize> = (0..self.pieces.len()).collect();
        for pair in hands.iter().filter(|pair| pair.len() == 2) {
            let (kept, joined) = (faces[pair[0]].min(faces[pair[1]]), faces[pair[0]].max(faces[pair[1]]));
            faces.iter_mut().filter(|face| **face == joined).for_each(|face| *face = kept);
        }
        faces
    }
}

impl Cloth {
    /// With its seams as borders.
    pub fn topology(&self) -> Result<Topology> {
        Ok(self.parted(Topology::of(&self.mesh)?))
    }

    fn parted(&self, mut topology: Topology) -> Topology {
        self.seam_sides().into_values().for_each(|side| topology.part(&self.mesh, side));
        topology
    }

    /// The side of a triangle that runs along each edge of a seam, in its sense.
    fn seam_sides(&self) -> HashMap<(usize, usize), usize> {
        let mut starts = vec![false; self.mesh.vertices.len()];
        self.seams.keys().for_each(|&(from, _)| starts[from] = true);
        let sides = self.mesh.directed_edges().enumerate().map(|(side, edge)| (edge, side));
        sides.filter(|(edge, _)| starts[edge.0] && self.seams.contains_key(edge)).collect()
    }

    pub fn split(&self) -> Result<Cut> {
        let whole = Topology::of(&self.mesh)?;
        let (stretches, parted) = (self.stretches(&whole), self.parted(whole.clone()));
        // Where each corner of each triangle goes: its piece, and its vertex there.
        let mut homes = vec![(usize::MAX, 0); 3 * self.mesh.triangles.len()];
        let mut pieces = Vec::new();
        for triangles in parted.pieces(|_| true) {
            pieces.push(self.piece(&triangles, &parted, pieces.len(), &mut homes));
        }
        let mut seams = Vec::new();
        for (seam, (line, sides)) in stretches.into_iter().enumerate() {
            let twins: Vec<usize> = sides.iter().filter_map(|&side| whole.twin(side)).collect();
            let left: Vec<usize> = sides.iter().copied().chain([next_side(sides[sides.len() - 1])]).collect();
            let right: Vec<usize> = [next_side(twins[0])].into_iter().chain(twins).collect();
            let points = left.iter().map(|&corner| self.mesh.vertices[self.mesh.ends(corner).0]).collect();
            seams.push(Stretch { line, points });
            for (corners, left) in [(left, true), (right, false)] {
                let vertices = corners.iter().map(|&corner| homes[corner].1).collect();
                pieces[homes[corners[0]].0].sides.push(Side { seam, left, vertices });
            }
        }
        Ok(Cut { pieces, seams })
    }

    /// The seams within the surface, as the sides on their left, broken wherever they meet anything.
    fn stretches(&self, whole: &Topology) -> Vec<(Line, Vec<usize>)> {
        let mut sides = self.seam_sides();
        sides.retain(|_, side| whole.twin(*side).is_some());
        let (mut degrees, mut lines) =
            (vec![0u32; self.mesh.vertices.len()], BTreeMap::<Line, Vec<_>>::new());
        for (&(a, b), line) in self.seams.iter().filter(|seam| sides.contains_key(seam.0)) {
            [a, b].into_iter().for_each(|vertex| degrees[vertex] += 1);
            lines.entry(*line).or_default().push((a, b));
        }
        let is_junction = |vertex: &usize| degrees[*vertex] != 2 || whole.on_border[*vertex];
        let mut stretches = Vec::new();
        for (line, edges) in lines {
            for Chain { mut vertices, closed } in chain::directed(edges) {
                if closed {
                    let start = vertices.iter().position(is_junction).unwrap_or(0);
                    vertices.rotate_left(start);
                    vertices.push(vertices[0]);
                }
                let edges: Vec<(usize, usize)> = steps(&vertices).collect();
                let runs = edges.chunk_by(|_, next| !is_junction(&next.0));
                stretches.extend(runs.map(|run| (line, run.iter().map(|edge| sides[edge]).collect())));
            }
        }
        stretches
    }

    fn piece(
        &self,
        triangles: &[usize],
        parted: &Topology,
        index: usize,
        homes: &mut [(usize, usize)],
    ) -> Piece {
        let corners = || triangles.iter().flat_map(|triangle| 3 * triangle..3 * triangle + 3);
        let (mut cloth, mut origins, mut fan) = (Self::default(), Vec::new(), Vec::new());
        for corner in corners() {
            if homes[corner].0 == usize::MAX {
                let origin = self.mesh.ends(corner).0;
                let home = (index, cloth.mesh.add_vertex(self.mesh.vertices[origin]));
                origins.push(origin);
                fan.push(corner);
                while let Some(corner) = fan.pop() {
                    if std::mem::replace(&mut homes[corner], home) != home {
                        fan.extend(parted.twin(corner).map(next_side));
                        fan.extend(parted.twin(next_side(next_side(corner))));
                    }
                }
            }
        }
        cloth.mesh.triangles = triangles.iter().map(|own| [0, 1, 2].map(|k| homes[3 * own + k].1)).collect();
        cloth.warps = triangles.iter().filter_map(|&own| self.warps.get(own).copied()).collect();
        let open = corners().filter(|&side| parted.twin(side).is_none());
        let border: Vec<_> = open.map(|side| (homes[side].1, homes[next_side(side)].1)).collect();
        for (a, b) in border.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            cloth.seams.extend(self.seams.get(&(origins[a], origins[b])).map(|&line| ((a, b), line)));
        }
        let loops = chain::directed(border).into_iter().map(|chain| chain.vertices).collect();
        Piece { cloth, origins, loops, sides: Vec::new() }
    }
}
