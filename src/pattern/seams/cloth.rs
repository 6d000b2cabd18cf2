//! A surface with its seams so far, each a chain of the mesh's own edges.
//!
//! A new seam is imprinted through the triangles that it crosses, so it can end on an earlier one or cross it.

use super::geodesic::Crossing;
use crate::geometry::mesh::{Mesh, barycentric, vector_area, weighted};
use crate::geometry::sort::SortByValue;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, nearest_on_segment, polygon};
use crate::pattern::error::{PatternError, Result};
use std::collections::{BTreeMap, HashMap};

/// Of an edge. Two seams that cross it so close together meet there.
const SAME_CROSSING: f64 = 1e-7;
/// Of the surface's size: what typing a point to the millimetre moves it by, on a small tent.
pub const TYPED_SLIP: f64 = 5e-4;
/// A point with less weight than this on a corner is put on the side opposite, which spares a sliver.
const ON_SIDE: f64 = 0.01;

/// Why a seam is there. A panel takes its grain from the first of these that it has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Between gores or strips. All of one set run the same way.
    Lead,
    Drawn,
    /// It ends on another, or crosses it.
    Cross,
    Level,
    /// It says nothing of the grain.
    Plain,
    Crease,
    /// A border that another shape shares. Its number is that of the join.
    Join,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    pub number: usize,
    pub role: Role,
}

/// Edges, each in the sense of its line.
pub type Lines = BTreeMap<(usize, usize), Line>;

/// Each point shares a triangle with the next.
pub type Path = Vec<Crossing>;

#[derive(Clone, Default)]
pub struct Cloth {
    pub mesh: Mesh,
    pub seams: Lines,
    /// Whether they are seams or not.
    pub creases: Lines,
    /// For each triangle, the warp that the form was found with; empty if any would give that form.
    pub warps: Vec<Vec3>,
}

pub fn line_at(lines: &Lines, (a, b): (usize, usize)) -> Option<Line> {
    lines.get(&(a, b)).or_else(|| lines.get(&(b, a))).copied()
}

pub fn steps(vertices: &[usize]) -> impl Iterator<Item = (usize, usize)> + Clone {
    vertices.windows(2).map(|pair| (pair[0], pair[1]))
}

/// The vertices put on each edge, by their shares of it from its lower vertex.
#[derive(Default)]
struct Splits(HashMap<(usize, usize), Vec<(f64, usize)>>);

impl Splits {
    fn vertex(&mut self, mesh: &mut Mesh, at: &Crossing) -> usize {
        at.vertex().unwrap_or_else(|| {
            let known = self.0.entry((at.from, at.to)).or_default();
            let same = known.iter().find(|other| (other.0 - at.share).abs() < SAME_CROSSING);
            same.map(|other| other.1).unwrap_or_else(|| {
                let vertex = mesh.add_vertex(at.point(mesh));
                known.push((at.share, vertex));
                known.sort_by_value(|point| point.0);
                vertex
            })
        })
    }

    /// From `a` up to `b`, which is left out.
    fn along(&self, a: usize, b: usize) -> Vec<usize> {
        let between = self.0.get(&(a.min(b), a.max(b))).into_iter().flatten().map(|point| point.1);
        let mut all: Vec<usize> = [a].into_iter().chain(between).collect();
        if a > b {
            all[1..].reverse();
        }
        all
    }

    /// A chain of vertices, with those that now lie between them.
    fn filled(&self, vertices: &[usize]) -> Vec<usize> {
        steps(vertices).flat_map(|(a, b)| self.along(a, b)).chain(vertices.last().copied()).collect()
    }
}

impl Cloth {
    pub fn size(&self) -> f64 {
        self.mesh.span()
    }

    pub fn next_number(&self) -> usize {
        let own = self.seams.values().filter(|line| line.role != Role::Join);
        own.map(|line| line.number + 1).max().unwrap_or(0)
    }

    /// Makes seams of the edges between `vertices`, where there is none yet.
    pub fn mark(&mut self, vertices: &[usize], line: Line) {
        for (a, b) in steps(vertices) {
            if line_at(&self.seams, (a, b)).is_none() {
                self.seams.insert((a, b), line);
            }
        }
    }

    pub fn seam_creases(&mut self) {
        let first = self.next_number();
        for ((a, b), line) in self.creases.clone() {
            self.mark(&[a, b], Line { number: first + line.number, ..line });
        }
    }

    /// Fails if two of the paths cross within a triangle. What runs along a border makes no seam.
    pub fn imprint(&mut self, paths: &[(Line, Path)]) -> Result<()> {
        let (mut splits, mut touched) = (Splits::default(), vec![false; self.mesh.vertices.len()]);
        let mut onward: HashMap<usize, Vec<(usize, usize)>> = HashMap::new();
        let mut chains = Vec::new();
        for (line, path) in paths {
            let mut vertices: Vec<usize> = path.iter().map(|at| splits.vertex(&mut self.mesh, at)).collect();
            vertices.dedup();
            steps(&vertices).for_each(|(from, to)| onward.entry(from).or_default().push((to, line.number)));
            chains.push((*line, vertices));
        }
        splits.0.keys().for_each(|&(a, b)| (touched[a], touched[b]) = (true, true));
        let (triangles, warps) = (std::mem::take(&mut self.mesh.triangles), std::mem::take(&mut self.warps));
        for (index, corners) in triangles.iter().enumerate() {
            if corners.iter().filter(|&&corner| touched[corner]).count() < 2 {
                self.mesh.triangles.push(*corners);
            } else {
                let ring: Vec<usize> =
                    polygon::sides(corners).flat_map(|(a, b)| splits.along(a, b)).collect();
                let chords = ring.iter().flat_map(|&from| {
                    onward.get(&from).into_iter().flatten().map(move |&(to, seam)| (from, to, seam))
                });
                let on_one_side = |from: usize, to: usize| {
                    polygon::sides(corners)
                        .map(|(a, b)| splits.filled(&[a, b]))
                        .any(|side| side.contains(&from) && side.contains(&to))
                };
                let chords = chords.filter(|&(from, to, _)| ring.contains(&to) && !on_one_side(from, to));
                divide(&ring, chords)?.into_iter().for_each(|face| fill_convex(&mut self.mesh, face));
            }
            if let Some(&warp) = warps.get(index) {
                self.warps.resize(self.mesh.triangles.len(), warp);
            }
        }
        for lines in [&mut self.seams, &mut self.creases] {
            for ((a, b), line) in std::mem::take(lines) {
                lines.extend(steps(&splits.filled(&[a, b])).map(|step| (step, line)));
            }
        }
        self.mark_inner(
            chains.into_iter().map(|(line, vertices)| (line, splits.filled(&vertices))).collect(),
        );
        Ok(())
    }

    fn mark_inner(&mut self, chains: Vec<(Line, Vec<usize>)>) {
        let mut on_path = vec![false; self.mesh.vertices.len()];
        chains.iter().flat_map(|chain| &chain.1).for_each(|&vertex| on_path[vertex] = true);
        let mut edges: Vec<_> =
            self.mesh.directed_edges().filter(|&(a, b)| on_path[a] && on_path[b]).collect();
        edges.sort_unstable();
        for (line, vertices) in chains {
            for (a, b) in steps(&vertices) {
                if edges.binary_search(&(a, b)).is_ok() && edges.binary_search(&(b, a)).is_ok() {
                    self.mark(&[a, b], line);
                }
            }
        }
    }

    /// The triangle nearest to `point`, and its nearest point.
    pub fn nearest(&self, point: &Vec3) -> (usize, Vec3) {
        let (triangle, weights) = self.mesh.nearest(point);
        (triangle, weighted(self.mesh.corners(triangle), &weights))
    }

    /// Where the surface lies over `plan`, from the top down.
    pub fn over(&self, plan: Vec2) -> Vec<Vec3> {
        let hit = |face: [Vec3; 3]| {
            let weights = barycentric(face.map(|corner| corner.xy()), plan);
            let is_upright = vector_area(face).normalize().z.abs() < NEGLIGIBLE;
            (!is_upright && weights.iter().all(|weight| *weight >= -NEGLIGIBLE))
                .then(|| weighted(face, &weights))
        };
        let (mut hits, slip) =
            (self.mesh.faces().filter_map(hit).collect::<Vec<_>>(), TYPED_SLIP * self.size());
        hits.sort_by_value(|hit| -hit.z);
        hits.dedup_by(|a, b| (a.z - b.z).abs() < slip);
        hits
    }

    /// A vertex at the surface's nearest point, for seams to end at. One that all but lies on a seam, a crease
    /// or a border is put there.
    pub fn pin(&mut self, point: &Vec3) -> usize {
        let (slip, (triangle, weights)) = (TYPED_SLIP * self.size(), self.mesh.nearest(point));
        let (corners, face) = (self.mesh.triangles[triangle], self.mesh.corners(triangle));
        let point = weighted(face, &weights);
        if weights.max() > 1.0 - ON_SIDE && (face[weights.imax()] - point).norm() < slip {
            return corners[weights.imax()];
        }
        let onto = |(a, b): (usize, usize)| {
            let at = Crossing::new(
                a,
                b,
                nearest_on_segment(&point, &self.mesh.vertices[a], &self.mesh.vertices[b]),
            );
            ((at.point(&self.mesh) - point).norm(), at)
        };
        let own_sides =
            (0..3).filter(|&k| weights[k] < ON_SIDE).map(|k| (corners[(k + 1) % 3], corners[(k + 2) % 3]));
        let lines = self.seams.keys().chain(self.creases.keys()).copied();
        let on_lines = lines.clone().flat_map(|(a, b)| [onto((a, a)), onto((b, b))]).collect();
        let nearest = |all: Vec<(f64, Crossing)>| {
            all.into_iter().filter(|own| own.0 < slip).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        if let Some((_, at)) = nearest(on_lines)
            .or_else(|| nearest(lines.map(onto).collect()))
            .or_else(|| nearest(own_sides.map(onto).collect()))
        {
            let line = Line { number: 0, role: Role::Plain };
            self.imprint(&[(line, vec![at])]).expect("a point crosses nothing");
            return at.vertex().unwrap_or(self.mesh.vertices.len() - 1);
        }
        let (vertex, [a, b, c]) = (self.mesh.add_vertex(point), corners);
        self.mesh.triangles[triangle] = [a, b, vertex];
        self.mesh.triangles.extend([[b, c, vertex], [c, a, vertex]]);
        self.warps.extend(self.warps.get(triangle).map(|&warp| [warp; 2]).into_iter().flatten());
        vertex
    }
}

/// The parts into which `chords` divide a convex polygon.
fn divide(ring: &[usize], chords: impl Iterator<Item = (usize, usize, usize)>) -> Result<Vec<Vec<usize>>> {
    let (mut faces, mut last_seam) = (vec![ring.to_vec()], 0);
    for (from, to, seam) in chords {
        let holds = |(index, face): (usize, &Vec<usize>)| {
            let [a, b] = [from, to].map(|end| face.iter().position(|&vertex| vertex == end));
            Some((index, a?.min(b?), a?.max(b?)))
        };
        let (index, a, b) = faces
            .iter()
            .enumerate()
            .find_map(holds)
            .ok_or(PatternError::SeamsCross { first: seam.min(last_seam), second: seam.max(last_seam) })?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, near_point, rectangle};

    #[test]
    fn a_pin_beside_a_seam_divides_it_and_one_elsewhere_keeps_the_area() {
        let mut cloth =
            Cloth { mesh: rectangle(3.0, 2.0, [1, 1]), warps: vec![Vec3::x(); 2], ..Cloth::default() };
        cloth.mark(&[0, 3], Line { number: 0, role: Role::Drawn });
        let [on_seam, free] =
            [Vec3::new(1.5, 1.0001, 7.0), Vec3::new(2.0, 0.5, 0.0)].map(|point| cloth.pin(&point));
        near_point(cloth.mesh.vertices[on_seam], [1.5, 1.0, 0.0], 1e-4);
        near_point(cloth.mesh.vertices[free], [2.0, 0.5, 0.0], 1e-12);
        assert!(cloth.seams.keys().eq(&[(0, on_seam), (on_seam, 3)]) && cloth.warps.len() == 6);
        cloth.split().unwrap().pieces.iter().for_each(|piece| near(piece.mesh().area(), 3.0, 1e-12));
    }
}
