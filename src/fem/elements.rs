//! A mesh of shell elements.

use crate::body::End;
use crate::geometry::mesh::{Mesh, MeshFigures, Quality, unpaired};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec3, chain, polygon};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// A kind of shell element.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Flat triangles, which are far too stiff on a thin curved shell.
    Tri3,
    /// Triangles with mid-side nodes.
    Tri6,
    /// Quadrilaterals on their corners alone.
    Quad4,
    /// Quadrilaterals with mid-side nodes.
    Quad8,
}

impl Family {
    /// 3 or 4.
    pub fn corners(self) -> usize {
        if matches!(self, Self::Tri3 | Self::Tri6) { 3 } else { 4 }
    }

    /// Whether it has mid-side nodes.
    pub fn is_quadratic(self) -> bool {
        matches!(self, Self::Tri6 | Self::Quad8)
    }

    /// How many nodes an element has.
    pub fn nodes(self) -> usize {
        self.corners() << usize::from(self.is_quadratic())
    }
}

/// The part of a shell that a face or an element belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Region {
    /// Anything but a cap.
    Wall,
    /// The bottom cap.
    Floor,
    /// The top cap.
    Roof,
}

impl Region {
    pub(crate) fn of_cap(end: End) -> Self {
        end.of([Self::Floor, Self::Roof])
    }
}

/// Corners run anticlockwise as seen from outside; then come the mid-side nodes, from the first side on.
pub struct Elements {
    pub family: Family,
    pub nodes: Vec<Vec3>,
    pub(super) connectivity: Vec<usize>,
    pub regions: Vec<Region>,
}

/// A side of an element: its ends, then its middle if it has one.
pub type Side = Vec<usize>;

/// The nodes along some sides, ascending.
pub fn nodes_of(sides: &[Side]) -> Vec<usize> {
    sides.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect()
}

pub struct Borders {
    /// Where the surface ends.
    pub free: Vec<Side>,
    /// The lowest and the highest edge of the wall, where those are distinct loops.
    pub bottom: Vec<Side>,
    pub top: Vec<Side>,
}

impl Borders {
    /// With the names of their sets in a deck.
    pub fn by_name(self) -> [(&'static str, Vec<Side>); 3] {
        [("BOTTOM", self.bottom), ("TOP", self.top), ("BOUNDARY", self.free)]
    }
}

impl Elements {
    pub fn from_mesh(mesh: &Mesh) -> Self {
        let regions = vec![Region::Wall; mesh.triangles.len()];
        Self {
            family: Family::Tri3,
            nodes: mesh.vertices.clone(),
            connectivity: mesh.triangles.concat(),
            regions,
        }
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
            chain::directed(wall.keys().copied()).into_iter().map(|chain| chain.vertices).collect();
        let level =
            |path: &Vec<usize>| path.iter().map(|&node| self.nodes[node].z).sum::<f64>() / path.len() as f64;
        loops.sort_by_value(level);
        let along = |path: Option<&Vec<usize>>| {
            path.into_iter().flat_map(|path| polygon::sides(path)).map(|ends| wall[&ends].clone()).collect()
        };
        let free = all.into_values().collect();
        Borders { free, bottom: along(loops.first()), top: along(loops.last().filter(|_| loops.len() > 1)) }
    }
}
