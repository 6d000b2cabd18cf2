//! A mesh of shell elements.

use crate::geometry::mesh::{Mesh, MeshFigures, Quality, first_of_each, unpaired};
use crate::geometry::polyline::chain;
use crate::geometry::{Vec3, polygon};
use std::collections::{BTreeMap, HashSet};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Family {
    Tri3,
    Tri6,
    Quad4,
    Quad8,
}

impl Family {
    pub const ALL: [Self; 4] = [Self::Tri3, Self::Tri6, Self::Quad4, Self::Quad8];
    pub const NAMES: [&str; 4] = ["tri3", "tri6", "quad4", "quad8"];

    pub fn corners(self) -> usize {
        if matches!(self, Self::Tri3 | Self::Tri6) { 3 } else { 4 }
    }

    pub fn is_quadratic(self) -> bool {
        matches!(self, Self::Tri6 | Self::Quad8)
    }

    pub fn nodes(self) -> usize {
        self.corners() << usize::from(self.is_quadratic())
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Region {
    Wall,
    Floor,
    Roof,
}

/// Corners run anticlockwise as seen from outside; then come the mid-side nodes, from the first side on.
pub struct Elements {
    pub family: Family,
    pub nodes: Vec<Vec3>,
    connectivity: Vec<usize>,
    pub regions: Vec<Region>,
}

/// A side of an element: its ends, then its middle if it has one.
pub type Side = Vec<usize>;

pub struct Borders {
    /// Where the surface ends.
    pub free: Vec<Side>,
    /// The lowest and the highest edge of the wall, where those are distinct loops.
    pub bottom: Vec<Side>,
    pub top: Vec<Side>,
}

impl Elements {
    pub fn new(family: Family) -> Self {
        Self { family, nodes: Vec::new(), connectivity: Vec::new(), regions: Vec::new() }
    }

    pub fn from_mesh(mesh: &Mesh) -> Self {
        let regions = vec![Region::Wall; mesh.triangles.len()];
        Self {
            family: Family::Tri3,
            nodes: mesh.vertices.clone(),
            connectivity: mesh.triangles.concat(),
            regions,
        }
    }

    /// Adds an element by the positions of its corners and mid-sides; a linear one ignores the latter.
    pub fn push(&mut self, corners: &[Vec3], middles: &[Vec3], region: Region) {
        self.nodes.extend(corners.iter().chain(middles).take(self.family.nodes()));
        self.regions.push(region);
    }

    /// Adds the cells of a lattice that has a point at each corner, mid-side and centre, if they `exist`
    /// at the indices of their centre.
    pub fn push_lattice(
        &mut self,
        columns: &[Vec<Vec3>],
        region: Region,
        exist: &dyn Fn(usize, usize) -> bool,
    ) {
        let corners = self.family.corners();
        for (j, i) in (0..columns[0].len() - 1)
            .step_by(2)
            .flat_map(|j| (0..columns.len() - 1).step_by(2).map(move |i| (j, i)))
        {
            if !exist(i + 1, j + 1) {
                continue;
            }
            let at = |(a, b): (usize, usize)| columns[i + a][j + b];
            let mut push = |corners: &[(usize, usize)]| {
                let middles: Vec<Vec3> =
                    polygon::sides(corners).map(|(p, q)| at(((p.0 + q.0) / 2, (p.1 + q.1) / 2))).collect();
                self.push(&corners.iter().copied().map(at).collect::<Vec<_>>(), &middles, region);
            };
            let ring = [(0, 0), (2, 0), (2, 2), (0, 2)];
            let diagonal = |first: usize| (at(ring[first]) - at(ring[first + 2])).norm();
            match (corners, usize::from(diagonal(1) < 0.98 * diagonal(0))) {
                (4, _) => push(&ring),
                (_, first) => [first, first + 2]
                    .into_iter()
                    .for_each(|k| push(&[0, 1, 2].map(|step| ring[(k + step) % 4]))),
            }
        }
    }

    /// Makes one node of the copies that neighbouring elements were pushed with.
    pub fn welded(mut self) -> Self {
        let first = first_of_each(&self.nodes, 1e-9);
        let (mut numbers, mut nodes) = (vec![0; first.len()], Vec::new());
        for (index, &original) in first.iter().enumerate() {
            if original == index {
                nodes.push(self.nodes[index]);
            }
            numbers[index] = if original == index { nodes.len() - 1 } else { numbers[original] };
        }
        (self.nodes, self.connectivity) = (nodes, numbers);
        self
    }

    pub fn each(&self) -> impl ExactSizeIterator<Item = &[usize]> + Clone {
        self.connectivity.chunks(self.family.nodes())
    }

    pub fn corner_points(&self, element: &[usize]) -> Vec<Vec3> {
        element[..self.family.corners()].iter().map(|&node| self.nodes[node]).collect()
    }

    pub fn middle(&self, element: &[usize]) -> Vec3 {
        self.corner_points(element).iter().sum::<Vec3>() / self.family.corners() as f64
    }

    /// Flat triangles on the corners.
    pub fn to_mesh(&self) -> Mesh {
        let fan = |element: &[usize]| {
            (2..self.family.corners()).map(|k| [element[0], element[k - 1], element[k]]).collect::<Vec<_>>()
        };
        let mut mesh = Mesh { vertices: self.nodes.clone(), triangles: self.each().flat_map(fan).collect() };
        mesh.compact();
        mesh
    }

    pub fn figures(&self) -> MeshFigures {
        let quality = |element: &[usize]| match self.corner_points(element)[..] {
            [a, b, c, d] => Quality::of_quadrilateral([a, b, c, d]),
            [a, b, c, ..] => Quality::of_triangle([a, b, c]),
            _ => Quality::PERFECT,
        };
        let quality = self.each().map(quality).fold(Quality::PERFECT, Quality::worst);
        MeshFigures {
            vertices: self.nodes.len(),
            elements: self.regions.len(),
            area: self.to_mesh().area(),
            quality,
        }
    }

    pub fn borders(&self) -> Borders {
        let corners = self.family.corners();
        let open_sides = |wall_only: bool| -> BTreeMap<(usize, usize), Side> {
            let elements =
                self.each().zip(&self.regions).filter(|(_, region)| !wall_only || **region == Region::Wall);
            let sides = elements.flat_map(|(nodes, _)| {
                (0..corners).map(move |k| ((nodes[k], nodes[(k + 1) % corners]), nodes.get(corners + k)))
            });
            let open = unpaired(sides.clone().map(|side| side.0));
            let mut touched = vec![false; self.nodes.len()];
            open.iter().for_each(|&(from, _)| touched[from] = true);
            let open: HashSet<_> = open.into_iter().collect();
            let with_middle = |((from, to), middle): (_, Option<&usize>)| {
                ((from, to), [from, to].into_iter().chain(middle.copied()).collect())
            };
            sides.filter(|(ends, _)| touched[ends.0] && open.contains(ends)).map(with_middle).collect()
        };
        let wall = open_sides(true);
        let all = if self.regions.iter().all(|region| *region == Region::Wall) {
            wall.clone()
        } else {
            open_sides(false)
        };
        let mut loops: Vec<Vec<usize>> =
            chain(wall.keys().copied()).into_iter().map(|found| found.0).collect();
        let level =
            |path: &Vec<usize>| path.iter().map(|&node| self.nodes[node].z).sum::<f64>() / path.len() as f64;
        loops.sort_by(|a, b| level(a).total_cmp(&level(b)));
        let along = |path: Option<&Vec<usize>>| {
            path.into_iter().flat_map(|path| polygon::sides(path)).map(|ends| wall[&ends].clone()).collect()
        };
        let free = all.into_values().collect();
        Borders { free, bottom: along(loops.first()), top: along(loops.last().filter(|_| loops.len() > 1)) }
    }
}
