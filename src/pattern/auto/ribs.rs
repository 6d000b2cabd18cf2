//! The ribs of a coarse mesh, such as an umbrella's: lines of its edges that take in every vertex that is too
//! curved to lie within a panel. The strips between them unroll.

use super::face::Face;
use super::need::Brief;
use crate::geometry::mesh::Topology;
use crate::pattern::seams::creases::Folds;
use crate::pattern::seams::{Crossing, Path};

/// Of a rib's inner vertices. A line with fewer that are rough only passes a spike.
const LEAST_ROUGH: f64 = 0.25;
/// With more of them a mesh is a noisy one.
const MOST_ROUGH: usize = 2000;

/// Nothing, unless they take in all those vertices.
pub fn paths(face: &Face, brief: &Brief) -> Vec<Path> {
    let (mesh, rough) = (face.piece.mesh(), face.rough_vertices(brief));
    let Some(topology) = Topology::of(mesh).ok().filter(|_| (2..MOST_ROUGH).contains(&rough.len())) else {
        return Vec::new();
    };
    let is_hub = |vertex: usize| face.hubs.iter().any(|hub| hub.centre == face.point(vertex));
    let (folds, ends) =
        (Folds::of(mesh, &topology), |vertex: usize| face.on_border[vertex] || is_hub(vertex));
    let mut lines: Vec<(f64, Vec<usize>)> = Vec::new();
    let mut seen = std::collections::HashSet::new();
    for edge in rough.iter().flat_map(|&vertex| folds.folded_edges(vertex)) {
        let Some(line) = seen.insert(edge).then(|| folds.line_through(edge, &ends)).flatten() else {
            continue;
        };
        seen.extend(line.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]));
        let on_it = line.iter().filter(|own| rough.binary_search(own).is_ok()).count();
        lines.extend(
            (on_it as f64 >= LEAST_ROUGH * (line.len() - 2) as f64).then(|| (folds.mean_fold(&line), line)),
        );
    }
    // Those into a hub come first, and then the sharpest.
    let into_hub = |line: &[usize]| is_hub(line[0]) || is_hub(line[line.len() - 1]);
    lines.sort_by(|a, b| into_hub(&b.1).cmp(&into_hub(&a.1)).then(b.0.total_cmp(&a.0)));
    let (mut taken, mut ribs) = (vec![false; mesh.vertices.len()], Vec::new());
    for (_, line) in lines {
        let inner = &line[1..line.len() - 1];
        if inner.iter().all(|&own| !taken[own]) {
            inner.iter().for_each(|&own| taken[own] = true);
            ribs.push(line.iter().map(|&own| Crossing::at(own)).collect());
        }
    }
    if rough.iter().all(|&own| taken[own]) { ribs } else { Vec::new() }
}
