//! Cuts a mesh along paths, through its triangles, into separate pieces.

use super::geodesic::Crossing;
use crate::geometry::mesh::{Mesh, Topology, next_side, vector_area};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec3, chain, polygon};
use crate::pattern::error::{PatternError, Result};
use std::collections::{HashMap, HashSet};

/// Of an edge. Two seams that cross it so close together meet there.
const SAME_CROSSING: f64 = 1e-7;

pub struct Cut {
    pub pieces: Vec<Piece>,
    /// The points along each seam.
    pub seams: Vec<Vec<Vec3>>,
}

pub struct Piece {
    pub mesh: Mesh,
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

fn crossing_error(first: usize, second: usize) -> PatternError {
    PatternError::SeamsCross { first: first.min(second), second: first.max(second) }
}

/// Each path comes with the number of the seam that the user asked for.
pub fn split(mesh: &Mesh, paths: &[(usize, Vec<Crossing>)]) -> Result<Cut> {
    let (mesh, paths) = imprint(mesh, paths)?;
    let topology = Topology::of(&mesh)?;
    let wanted: HashSet<(usize, usize)> =
        paths.iter().flat_map(|path| path.windows(2).map(|pair| (pair[0], pair[1]))).collect();
    let sides = (0..3 * mesh.triangles.len()).filter(|&side| wanted.contains(&mesh.ends(side)));
    let inner: HashMap<(usize, usize), usize> =
        sides.filter(|&side| topology.twin(side).is_some()).map(|side| (mesh.ends(side), side)).collect();
    // A geodesic may touch or follow a hollow edge of the surface. Only what lies between is seam.
    let mut seams: Vec<Vec<usize>> = Vec::new();
    for path in &paths {
        let steps: Vec<usize> =
            path.windows(2).filter_map(|pair| inner.get(&(pair[0], pair[1])).copied()).collect();
        let continues =
            |&a: &usize, &b: &usize| mesh.ends(a).1 == mesh.ends(b).0 && !topology.on_border[mesh.ends(a).1];
        seams.extend(steps.chunk_by(continues).map(<[usize]>::to_vec));
    }
    let mut is_cut = vec![false; 3 * mesh.triangles.len()];
    seams
        .iter()
        .flatten()
        .flat_map(|&side| [Some(side), topology.twin(side)])
        .flatten()
        .for_each(|side| is_cut[side] = true);

    // Where each corner of each triangle goes: its piece, and its vertex there.
    let mut homes = vec![(usize::MAX, 0); is_cut.len()];
    let mut pieces = Vec::new();
    for triangles in topology.pieces(|side| !is_cut[side]) {
        let mut own = Mesh::default();
        for corner in triangles.iter().flat_map(|triangle| 3 * triangle..3 * triangle + 3) {
            if homes[corner].0 == usize::MAX {
                let home = (pieces.len(), own.add_vertex(mesh.vertices[mesh.ends(corner).0]));
                let beyond = |side: usize| topology.twin(side).filter(|_| !is_cut[side]);
                let mut fan = vec![corner];
                while let Some(corner) = fan.pop() {
                    if std::mem::replace(&mut homes[corner], home) != home {
                        fan.extend(
                            [beyond(corner).map(next_side), beyond(next_side(next_side(corner)))]
                                .into_iter()
                                .flatten(),
                        );
                    }
                }
            }
        }
        own.triangles =
            triangles.iter().map(|triangle| [0, 1, 2].map(|k| homes[3 * triangle + k].1)).collect();
        let open = triangles
            .iter()
            .flat_map(|triangle| 3 * triangle..3 * triangle + 3)
            .filter(|&side| is_cut[side] || topology.twin(side).is_none());
        let loops = chain::directed(open.map(|side| (homes[side].1, homes[next_side(side)].1)))
            .into_iter()
            .map(|chain| chain.vertices)
            .collect();
        pieces.push(Piece { mesh: own, loops, sides: Vec::new() });
    }
    for (seam, steps) in seams.iter().enumerate() {
        let twins: Vec<usize> = steps.iter().filter_map(|&side| topology.twin(side)).collect();
        let left: Vec<usize> = steps.iter().copied().chain([next_side(steps[steps.len() - 1])]).collect();
        let right: Vec<usize> = [next_side(twins[0])].into_iter().chain(twins).collect();
        for (corners, left) in [(left, true), (right, false)] {
            pieces[homes[corners[0]].0].sides.push(Side {
                seam,
                left,
                vertices: corners.iter().map(|&corner| homes[corner].1).collect(),
            });
        }
    }
    let points = |steps: &Vec<usize>| {
        let vertices =
            steps.iter().map(|&side| mesh.ends(side).0).chain([mesh.ends(steps[steps.len() - 1]).1]);
        vertices.map(|vertex| mesh.vertices[vertex]).collect()
    };
    Ok(Cut { pieces, seams: seams.iter().map(points).collect() })
}

/// The mesh with the paths as chains of its edges, and those chains.
fn imprint(mesh: &Mesh, paths: &[(usize, Vec<Crossing>)]) -> Result<(Mesh, Vec<Vec<usize>>)> {
    let mut cut =
        Mesh { vertices: mesh.vertices.clone(), triangles: Vec::with_capacity(mesh.triangles.len()) };
    let mut on_edges: HashMap<(usize, usize), Vec<(f64, usize)>> = HashMap::new();
    // For each vertex on a path: its seam, and whether it is an end.
    let mut owners: HashMap<usize, (usize, bool)> = HashMap::new();
    let mut onward: HashMap<usize, Vec<(usize, usize)>> = HashMap::new();
    let mut chains = Vec::new();
    for &(seam, ref path) in paths {
        let vertex_of = |at: &Crossing| {
            at.vertex().unwrap_or_else(|| {
                let known = on_edges.entry((at.from, at.to)).or_default();
                known
                    .iter()
                    .find(|other| (other.0 - at.share).abs() < SAME_CROSSING)
                    .map(|other| other.1)
                    .unwrap_or_else(|| {
                        known.push((
                            at.share,
                            cut.add_vertex(mesh.vertices[at.from].lerp(&mesh.vertices[at.to], at.share)),
                        ));
                        cut.vertices.len() - 1
                    })
            })
        };
        let mut vertices: Vec<usize> = path.iter().map(vertex_of).collect();
        vertices.dedup();
        for (position, &vertex) in vertices.iter().enumerate() {
            let is_end = position == 0 || position == vertices.len() - 1;
            match owners.insert(vertex, (seam, is_end)) {
                Some((other, other_is_end)) if !(is_end && other_is_end) => {
                    return Err(crossing_error(seam, other));
                }
                _ => onward
                    .entry(vertex)
                    .or_default()
                    .extend(vertices.get(position + 1).map(|&next| (next, seam))),
            }
        }
        if let Some((other, _)) =
            chains.iter().zip(paths).find(|(other, _)| **other == vertices).map(|found| found.1)
        {
            return Err(crossing_error(seam, *other));
        }
        chains.push(vertices);
    }
    on_edges.values_mut().for_each(|points| points.sort_by_value(|point| point.0));
    let mut touched = vec![false; mesh.vertices.len()];
    on_edges.keys().for_each(|&(a, b)| (touched[a], touched[b]) = (true, true));
    for corners in &mesh.triangles {
        if corners.iter().filter(|&&corner| touched[corner]).count() < 2 {
            cut.triangles.push(*corners);
            continue;
        }
        let mut ring = Vec::new();
        for (a, b) in polygon::sides(corners) {
            let between = on_edges.get(&(a.min(b), a.max(b))).into_iter().flatten().map(|point| point.1);
            ring.push(a);
            ring.extend(if a < b { between.collect::<Vec<_>>() } else { between.rev().collect() });
        }
        let chords = ring.iter().flat_map(|&from| {
            onward.get(&from).into_iter().flatten().map(move |&(to, seam)| (from, to, seam))
        });
        for face in divide(&ring, chords.filter(|chord| ring.contains(&chord.1)))? {
            fill_convex(&mut cut, face);
        }
    }
    Ok((cut, chains))
}

/// The parts into which `chords` divide a convex polygon.
fn divide(ring: &[usize], chords: impl Iterator<Item = (usize, usize, usize)>) -> Result<Vec<Vec<usize>>> {
    let (mut faces, mut last_seam) = (vec![ring.to_vec()], 0);
    for (from, to, seam) in chords {
        let holds = |(index, face): (usize, &Vec<usize>)| {
            let [a, b] = [from, to].map(|end| face.iter().position(|&vertex| vertex == end));
            Some((index, a?.min(b?), a?.max(b?)))
        };
        let (index, a, b) =
            faces.iter().enumerate().find_map(holds).ok_or_else(|| crossing_error(seam, last_seam))?;
        if b - a > 1 && b - a + 1 < faces[index].len() {
            let part = faces[index][a..=b].to_vec();
            faces[index].drain(a + 1..b);
            faces.push(part);
        }
        last_seam = seam;
    }
    Ok(faces)
}

/// Clips the best ear each time. Corners may lie in line, so an ear must also leave an area behind.
fn fill_convex(mesh: &mut Mesh, mut face: Vec<usize>) {
    while face.len() >= 3 {
        let count = face.len();
        let ear = |k: usize| [face[(k + count - 1) % count], face[k], face[(k + 1) % count]];
        let plumpness = |corners: [usize; 3]| {
            let points = corners.map(|corner| mesh.vertices[corner]);
            vector_area(points).norm()
                / polygon::sides(&points).map(|(a, b)| (b - a).norm_squared()).sum::<f64>()
        };
        let merit = |k: usize| {
            let [before, _, after] = ear(k);
            let rest = face
                .iter()
                .filter(|vertex| !ear(k).contains(vertex))
                .map(|&vertex| plumpness([before, after, vertex]));
            rest.fold(plumpness(ear(k)), f64::min)
        };
        let best = (0..count).max_by(|&a, &b| merit(a).total_cmp(&merit(b))).unwrap_or(0);
        mesh.triangles.push(ear(best));
        face.remove(best);
    }
}
