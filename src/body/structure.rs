//! The faces of a skin, and the edges along which they meet.
//!
//! Each facet is given its face: on a sheet by the creases between which its parameters lie, and on a mesh by
//! flooding outward until a fold stops it. An edge is then a chain of the facets' sides.

use super::{Role, Skin};
use crate::geometry::chain::{self, Chain};
use crate::geometry::mesh::{Mesh, Topology};
use crate::geometry::polyline::Polyline;
use crate::geometry::sheet::{self, Sheet};
use crate::geometry::surface::Surface;
use crate::geometry::{extremes, locate};
use std::collections::{BTreeMap, HashSet};
use std::f64::consts::{PI, TAU};

/// A face, and the one beyond it unless the surface ends there.
type Neighbours = (usize, Option<usize>);

pub struct Structure {
    pub faces: Vec<Face>,
    pub edges: Vec<Edge>,
}

/// A smooth part of a skin.
pub struct Face {
    pub support: Support,
    /// Its own among the skin's facets. A grid's are too many to list, and are all its one face's.
    pub triangles: Option<Vec<usize>>,
}

/// The true geometry of a face.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Support {
    /// The sheet between two values of u and two of v. Where the sheet wraps, u may run on past its end.
    Window([[f64; 2]; 2]),
    /// One of the skin's caps, by its index.
    Cap(usize),
    /// The smooth surface through a grid's nodes.
    Grid,
    /// The face's own facets.
    Facets,
}

/// How a surface goes on beyond an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EdgeKind {
    /// It does not: the surface ends here.
    Border,
    /// With a fold.
    Crease,
    /// With the same tangent plane.
    Join,
}

/// An unbroken line between the same two faces, or along the border of one. It may have corners.
pub struct Edge {
    pub kind: EdgeKind,
    /// The face to its left as seen from outside, and the one to its right.
    pub faces: Neighbours,
    pub line: Polyline,
}

impl Structure {
    pub fn of(skin: &Skin) -> Self {
        match &skin.surface {
            Surface::Grid(_) => {
                let border = |line| Edge { kind: EdgeKind::Border, faces: (0, None), line };
                let edges = skin.facets.borders().into_iter().map(border).collect();
                Self { faces: vec![Face { support: Support::Grid, triangles: None }], edges }
            }
            Surface::Sheet(sheet) => {
                let (mesh, between) = (
                    skin.facets.to_mesh(),
                    if sheet.is_patchwork() { EdgeKind::Join } else { EdgeKind::Crease },
                );
                let caps = skin.caps.iter().enumerate().map(|(index, cap)| Face {
                    support: Support::Cap(index),
                    triangles: Some(cap.triangles.clone().collect()),
                });
                let faces: Vec<Face> = windows(&**sheet, skin, &mesh).into_iter().chain(caps).collect();
                Self { edges: edges(&mesh, &faces, between, &[]), faces }
            }
            Surface::Mesh(mesh) => {
                // Found fabric folds only at its arches and cables, however tightly it curves. A mesh that is
                // not one sheet stays whole.
                let topology = Topology::of(mesh).ok();
                let folds = match (&skin.role, &topology) {
                    (Role::Fabric(fabric), _) => {
                        let creases: HashSet<_> =
                            fabric.creases.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).collect();
                        mesh.directed_edges()
                            .enumerate()
                            .filter(|own| creases.contains(&own.1))
                            .map(|own| own.0)
                            .collect()
                    }
                    (_, topology) => topology.as_ref().map_or_else(Vec::new, |topology| topology.folds(mesh)),
                };
                let pieces = topology.map_or_else(
                    || vec![(0..mesh.triangles.len()).collect()],
                    |topology| topology.pieces(|side| folds.binary_search(&side).is_err()),
                );
                let faces: Vec<Face> = pieces
                    .into_iter()
                    .map(|own| Face { support: Support::Facets, triangles: Some(own) })
                    .collect();
                Self { edges: edges(mesh, &faces, EdgeKind::Crease, &folds), faces }
            }
        }
    }
}

/// The faces between a sheet's creases, a row at a time from its first v.
fn windows(sheet: &dyn Sheet, skin: &Skin, mesh: &Mesh) -> Vec<Face> {
    let [mut us, vs] = sheet::creases(sheet);
    if sheet.wraps() && us.len() > 2 && !sheet::folds_where_it_wraps(sheet) {
        // The last column of faces runs on into the first.
        us.remove(0);
        *us.last_mut().expect("two creases are left") = us[0] + TAU;
    }
    let own_triangles = skin.caps.first().map_or(mesh.triangles.len(), |cap| cap.triangles.start);
    let mut cells: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
    for (index, corners) in mesh.triangles[..own_triangles].iter().enumerate() {
        let corners = corners.map(|corner| skin.parameters[corner]);
        // A pole has no u, and a facet that closes the turn has corners at both its ends.
        let [low, high] = extremes(corners.iter().map(|at| at.x));
        let middle = if sheet.wraps() && high - low > PI { (high + TAU) / 2.0 } else { (low + high) / 2.0 };
        let u = if middle < us[0] { middle + TAU } else { middle };
        // A pinched side has no v.
        let known: Vec<f64> = corners.iter().map(|at| at.y).filter(|v| !v.is_nan()).collect();
        let v = known.iter().sum::<f64>() / known.len() as f64;
        cells.entry((locate(&vs, v).0, locate(&us, u).0)).or_default().push(index);
    }
    let face = |((j, i), triangles): ((usize, usize), _)| Face {
        support: Support::Window([[us[i], us[i + 1]], [vs[j], vs[j + 1]]]),
        triangles: Some(triangles),
    };
    cells.into_iter().map(face).collect()
}

/// The borders, the lines `between` two faces, and the ascending `folds` that die out within one.
fn edges(mesh: &Mesh, faces: &[Face], between: EdgeKind, folds: &[usize]) -> Vec<Edge> {
    let mut owners = vec![0; mesh.triangles.len()];
    for (index, face) in faces.iter().enumerate() {
        face.triangles.iter().flatten().for_each(|&triangle| owners[triangle] = index);
    }
    let mut sides_of: BTreeMap<Neighbours, Vec<(usize, usize)>> = BTreeMap::new();
    mesh.for_each_edge(|sides| match *sides {
        [side] => sides_of.entry((owners[side / 3], None)).or_default().push(mesh.ends(side)),
        [a, b] if owners[a / 3] != owners[b / 3] || folds.binary_search(&a).is_ok() => {
            let (left, right) = if owners[a / 3] <= owners[b / 3] { (a, b) } else { (b, a) };
            sides_of.entry((owners[left / 3], Some(owners[right / 3]))).or_default().push(mesh.ends(left));
        }
        _ => {}
    });
    let mut edges = Vec::new();
    for (faces, sides) in sides_of {
        let kind = if faces.1.is_some() { between } else { EdgeKind::Border };
        let chains = if faces.1 == Some(faces.0) {
            chain::undirected(sides, &|_, _| 0)
        } else {
            chain::directed(sides)
        };
        edges.extend(chains.into_iter().map(|Chain { vertices, closed }| {
            let vertices = vertices.into_iter().map(|vertex| mesh.vertices[vertex]).collect();
            Edge { kind, faces, line: Polyline { vertices, closed } }
        }));
    }
    edges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{built, near, tank};

    /// The area of each face, and the kind, faces and length of each edge.
    #[track_caller]
    fn check(model: &crate::Model, areas: &[f64], edges: &[(EdgeKind, Neighbours, f64)]) {
        let skin = model.shapes()[0].results.body.skin().unwrap();
        assert_eq!((skin.faces().len(), skin.edges().len()), (areas.len(), edges.len()));
        skin.faces().iter().zip(areas).for_each(|(face, area)| near(skin.face_area(face), *area, 1e-5));
        for (edge, &(kind, faces, length)) in skin.edges().iter().zip(edges) {
            assert_eq!((edge.kind, edge.faces), (kind, faces));
            near(edge.line.length() / length, 1.0, 2e-4);
        }
    }

    #[test]
    fn a_bell_tent_is_a_wall_and_a_roof_on_a_crease() {
        let tent = built("{kind: revolved, profile: [[3, 0], [3, 1], [0, 5]], corners: [2]}");
        check(
            &tent,
            &[6.0 * PI, 15.0 * PI],
            &[(EdgeKind::Border, (0, None), 6.0 * PI), (EdgeKind::Crease, (0, Some(1)), 6.0 * PI)],
        );
    }

    #[test]
    fn a_tank_meets_its_floor_at_a_crease() {
        check(
            &tank("caps: bottom"),
            &[80.0 * PI, 25.0 * PI],
            &[(EdgeKind::Border, (0, None), 10.0 * PI), (EdgeKind::Crease, (0, Some(1)), 10.0 * PI)],
        );
    }

    #[test]
    fn a_nets_patches_meet_at_joins_and_a_meshs_faces_at_folds() {
        let edges = |between| {
            [
                (EdgeKind::Border, (0, None), 12.0),
                (between, (0, Some(1)), 2.0),
                (EdgeKind::Border, (1, None), 12.0),
            ]
        };
        check(
            &built("{kind: net, x: [0, 4, 8], y: [0, 2], heights: [[0, 3, 6], [0, 3, 6]]}"),
            &[10.0; 2],
            &edges(EdgeKind::Join),
        );
        let vertices = "[[0, 0, 0], [4, 0, 3], [8, 0, 0], [0, 2, 0], [4, 2, 3], [8, 2, 0]]";
        check(
            &built(&format!("{{kind: mesh, vertices: {vertices}, faces: [[1, 2, 5, 4], [2, 3, 6, 5]]}}")),
            &[10.0; 2],
            &edges(EdgeKind::Crease),
        );
    }
}
