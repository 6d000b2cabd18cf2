//! Panels of whole facets, for a mesh so coarse that no cloth lies flat round one of its vertices.
//!
//! Facets are joined as in Kruskal's method, the flattest edge first, for as long as they unfold into one
//! compact piece that fits the roll. So the seams are the mesh's own edges, and there is no strain.

use super::face::Face;
use super::need::Brief;
use crate::geometry::mesh::jacobian::{Point, as_vector};
use crate::geometry::mesh::{Mesh, Topology, next_side, vector_area};
use crate::geometry::polygon;
use crate::geometry::sort::SortByValue;
use crate::pattern::seams::creases::{FAINTEST_FOLD, as_lines};
use crate::pattern::seams::{Crossing, Path, Role};

/// Beyond this a mesh stands for a smooth surface.
const MOST_TRIANGLES: usize = 3000;

/// Of an edge: how far apart its two sides may unfold, and still be one.
const CLOSED_GAP: f64 = 1e-3;
/// Of its convex hull: a panel that fills less wastes the roll.
const LEAST_FILL: f64 = 0.9;
/// In allowances: what a panel's sharp corners and both its sides take of the roll.
const MARGIN: f64 = 3.0;

struct Unfolding<'a> {
    mesh: &'a Mesh,
    topology: &'a Topology,
    /// For each corner of each triangle.
    flat: Vec<Point>,
    /// For each triangle, its panel; and for each panel, its triangles.
    owners: Vec<usize>,
    members: Vec<Vec<usize>>,
}

/// `None` unless the face is such a mesh.
pub fn seams(face: &Face, brief: &Brief) -> Option<Vec<Vec<Path>>> {
    let (mesh, settings) = (face.piece.mesh(), brief.settings);
    if mesh.triangles.len() > MOST_TRIANGLES
        || (face.rough_vertices(brief).is_empty() && (face.hubs.len() < 2 || !brief.source.is_faceted))
    {
        return None;
    }
    let (topology, count) = (Topology::of(mesh).ok()?, mesh.triangles.len());
    let lay = |[a, b, c]: [crate::geometry::Vec3; 3]| {
        let length = (b - a).norm();
        [
            Point::default(),
            Point::new(length, 0.0),
            Point::new((b - a).dot(&(c - a)), (b - a).cross(&(c - a)).norm()) / length,
        ]
    };
    let (flat, members) = (mesh.faces().flat_map(lay).collect(), (0..count).map(|own| vec![own]).collect());
    let mut unfolding = Unfolding { mesh, topology: &topology, flat, owners: (0..count).collect(), members };
    let mut sides: Vec<usize> =
        (0..3 * count).filter(|&side| topology.twin(side).is_some_and(|twin| side < twin)).collect();
    sides.sort_by_value(|&side| (topology.fold(mesh, side) / FAINTEST_FOLD).floor());
    let room = settings.roll_width.unwrap_or(f64::INFINITY)
        - MARGIN * settings.seam_allowance.mean().max(settings.widest_edge());
    for &side in &sides {
        unfolding.join(side, (topology.fold(mesh, side) > FAINTEST_FOLD).then_some(room));
    }
    sides.retain(|&side| {
        topology.twin(side).is_some_and(|twin| unfolding.owners[side / 3] != unfolding.owners[twin / 3])
    });
    let lines = as_lines(mesh, sides.iter().map(|&side| mesh.ends(side)), Role::Plain);
    let mut seams = vec![Vec::new(); lines.values().map(|line| line.number + 1).max()?];
    lines
        .into_iter()
        .for_each(|((a, b), line)| seams[line.number].push(vec![Crossing::at(a), Crossing::at(b)]));
    Some(seams)
}

impl Unfolding<'_> {
    /// Joins the panels on the two sides of an edge, if they fit the `room`. One flat facet needs none.
    fn join(&mut self, side: usize, room: Option<f64>) -> Option<()> {
        let twin = self.topology.twin(side)?;
        let (own, other) = Some((self.owners[side / 3], self.owners[twin / 3])).filter(|(a, b)| a != b)?;
        let corners = |panel: usize| self.members[panel].iter().flat_map(|own| 3 * own..3 * own + 3);
        let (from, to) = (self.flat[twin], self.flat[next_side(side)]);
        let turn = (self.flat[side] - to) / (self.flat[next_side(twin)] - from);
        let moved = |corner: usize| to + (self.flat[corner] - from) * turn;
        let closes = corners(other).all(|corner| {
            self.topology.twin(corner).filter(|beyond| self.owners[beyond / 3] == own).is_none_or(|beyond| {
                let gap = (moved(corner) - self.flat[next_side(beyond)]).norm_sqr()
                    + (moved(next_side(corner)) - self.flat[beyond]).norm_sqr();
                gap < CLOSED_GAP * CLOSED_GAP * (self.flat[beyond] - self.flat[next_side(beyond)]).norm_sqr()
            })
        });
        let fits = |room: f64| {
            let points = corners(own).map(|corner| self.flat[corner]).chain(corners(other).map(moved));
            let hull = polygon::convex_hull(points.map(as_vector).collect());
            let area: f64 = [own, other]
                .iter()
                .flat_map(|&panel| &self.members[panel])
                .map(|&own| vector_area(self.mesh.corners(own)).norm())
                .sum();
            area > LEAST_FILL * polygon::signed_area(&hull)
                && polygon::width(&hull, polygon::narrowest(&hull)) <= room
        };
        (closes && room.is_none_or(fits)).then_some(())?;
        let places: Vec<(usize, Point)> = corners(other).map(|corner| (corner, moved(corner))).collect();
        places
            .into_iter()
            .for_each(|(corner, place)| (self.flat[corner], self.owners[corner / 3]) = (place, own));
        let joined = std::mem::take(&mut self.members[other]);
        self.members[own].extend(joined);
        Some(())
    }
}
