//! Well-shaped triangles on a trimmed surface: remeshing by parametrisation (Marchandise, de Wiart, Vos,
//! Geuzaine and Remacle, 2011).
//!
//! The surface is mapped conformally to the plane, where Ruppert's refinement bounds the angles. The map
//! keeps angles, so the bound holds on the surface too, however steep it is. A surface that is closed or has
//! folds has no such map, and keeps its own triangles.

use super::assembly::Assembly;
use super::elements::{Elements, Family, Region};
use super::{Meshing, Needs};
use crate::body::{Role, Skin};
use crate::fem::error::{MeshingError, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::conformal::ConformalMap;
use crate::geometry::mesh::jacobian::as_vector;
use crate::geometry::mesh::{Locator, Mesh, Topology, unpaired, vector_area, weighted};
use crate::geometry::resample::Resampling;
use crate::geometry::rtree::{BoxTree, PointSet};
use crate::geometry::surface::Surface;
use crate::geometry::{Vec2, Vec3, distance_to_segment, largest, nearest_on_segment, polygon, triangulation};
use crate::parallel;
use std::collections::HashSet;

/// Of the size asked for, so that triangles have about as many nodes as squares of that size would.
const TRIANGLE_SIDES: f64 = 1.2;
/// The smooth mesh that stands for a grid has about twice so many triangles at most, and at least.
const FINEST_SOURCE: f64 = 60_000.0;
const COARSEST_SOURCE: f64 = 2000.0;
/// Its border keeps far closer to the outline than an element's side does.
const SIZES_PER_SAG: f64 = 2000.0;
/// Points are tried at a third of the size, and kept if no other is nearer than this share of it: Poisson-
/// disc sampling, whose mean spacing is then about the size.
const CANDIDATES_PER_SIZE: f64 = 3.0;
const LEAST_SPACING: f64 = 0.8;
/// In the chart. The rest of the way down to 20 degrees is for the map and the curvature.
const LEAST_DEGREES: f64 = 28.0;

/// In bending lengths, along a held border; and the least share of the size, which bounds the count.
const AT_SUPPORTS: f64 = 0.5;
const FINEST_SHARE: f64 = 0.2;
/// A loaded mesh that keeps its own triangles is cut into about so many at most, unless a size is given.
const MOST_USUAL_PIECES: f64 = 8000.0;

pub(super) fn mesh(skin: &Skin, meshing: Meshing, needs: Needs) -> Result<Elements> {
    let size = meshing.size_for(skin);
    crate::limits::ELEMENTS.admit(2.0 * skin.measures.area / (size * size)).map_err(MeshingError::TooFine)?;
    let (surface, is_ground) = (&skin.surface, matches!(skin.role, Role::Ground));
    let family = meshing.family.unwrap_or(Family::Tri6);
    // Three quadrilaterals are cut from each triangle.
    let size = size * if family.corners() == 4 { 2.0 } else { TRIANGLE_SIDES };
    let at_border =
        needs.bending_length.map_or(size, |length| (AT_SUPPORTS * length).clamp(FINEST_SHARE * size, size));
    let source = match surface {
        Surface::Grid(grid) => grid.smooth_mesh(
            (size / 2.0)
                .max((grid.plan_area() / FINEST_SOURCE).sqrt())
                .min((grid.plan_area() / COARSEST_SOURCE).sqrt()),
            size / SIZES_PER_SAG,
        )?,
        Surface::Mesh(mesh) => (**mesh).clone(),
        Surface::Sheet(_) => skin.facets.to_mesh(),
    };

    let mut elements = Assembly::new(family);
    for triangles in Topology::of(&source)?.pieces(|_| true) {
        let mut piece = Mesh {
            vertices: source.vertices.clone(),
            triangles: triangles.iter().map(|&k| source.triangles[k]).collect(),
        };
        piece.compact();
        let is_smooth = is_ground
            || matches!(surface, Surface::Grid(_))
            || Topology::of(&piece)?.folds(&piece).is_empty();
        let mut charts = [conformal_chart, plan_chart]
            .into_iter()
            .skip(usize::from(is_ground))
            .filter(|_| is_smooth)
            .filter_map(|chart| chart(&piece));
        if charts.all(|chart| remesh(surface, &piece, &chart, [size, at_border], &mut elements).is_none()) {
            // A closed or folded mesh keeps its own triangles, cut evenly to size.
            let longest =
                largest(piece.directed_edges().map(|(a, b)| (piece.vertices[a] - piece.vertices[b]).norm()));
            let most = match (meshing.size, needs.deck) {
                (Some(_), _) => f64::INFINITY,
                (None, Some(_)) => {
                    (MOST_USUAL_PIECES / source.triangles.len() as f64).sqrt().floor().max(1.0)
                }
                (None, None) => 1.0,
            };
            let steps = (longest / size).ceil().min(most);
            crate::limits::ELEMENTS
                .admit(steps * steps * piece.triangles.len() as f64)
                .map_err(MeshingError::TooFine)?;
            for face in piece.faces().flat_map(|face| subdivided(face, steps as usize)) {
                add_triangle(&mut elements, &|weights| weighted(face, &weights));
            }
        }
    }
    Ok(elements.welded())
}

fn conformal_chart(mesh: &Mesh) -> Option<Vec<Vec2>> {
    let map = (!mesh.border_loops().is_empty()).then(|| ConformalMap::of(mesh).ok())??;
    Some(map.points.into_iter().map(as_vector).collect())
}

/// For a mesh whose conformal map lies on itself.
fn plan_chart(mesh: &Mesh) -> Option<Vec<Vec2>> {
    Some(mesh.vertices.iter().map(Vec3::xy).collect())
}

/// The point of the true surface, or of its border, that a point of its mesh stands for.
fn settle(surface: &Surface, point: Vec3, on_border: bool) -> Vec3 {
    match surface {
        Surface::Grid(grid) => {
            grid.smooth_point(if on_border { grid.onto_outline(point.xy()) } else { point.xy() })
        }
        _ => point,
    }
}

/// A triangle cut into `steps` squared similar ones.
fn subdivided(face: [Vec3; 3], steps: usize) -> impl Iterator<Item = [Vec3; 3]> {
    let at =
        move |(a, b): (usize, usize)| weighted(face, &(Vec3::new(0.0, a as f64, b as f64) / steps as f64));
    (0..steps).flat_map(move |a| (0..steps - a).map(move |b| (a, b))).flat_map(move |(a, b)| {
        let downward = (a + b + 1 < steps).then(|| [(a + 1, b), (a + 1, b + 1), (a, b + 1)].map(at));
        [[(a, b), (a + 1, b), (a, b + 1)].map(at)].into_iter().chain(downward)
    })
}

/// Adds one triangle, or three quadrilaterals. `place` gives the point at some weights of its corners.
fn add_triangle(elements: &mut Assembly, place: &dyn Fn(Vec3) -> Vec3) {
    let (corner, quadratic) = (|k: usize| Vec3::ith(k % 3, 1.0), elements.family.is_quadratic());
    let quadrilateral = |k: usize| {
        vec![
            corner(k),
            (corner(k) + corner(k + 1)) / 2.0,
            Vec3::repeat(1.0 / 3.0),
            (corner(k) + corner(k + 2)) / 2.0,
        ]
    };
    let cells = if elements.family.corners() == 4 {
        (0..3).map(quadrilateral).collect()
    } else {
        vec![(0..3).map(corner).collect::<Vec<_>>()]
    };
    for cell in cells {
        let middles: Vec<Vec3> =
            polygon::sides(&cell).filter(|_| quadratic).map(|(a, b)| place((a + b) / 2.0)).collect();
        elements.push(&cell.into_iter().map(place).collect::<Vec<_>>(), &middles, Region::Wall);
    }
}

/// A mesh's border, with a tree over its sides.
struct Rim {
    sides: Vec<[Vec3; 2]>,
    tree: BoxTree<3>,
}

impl Rim {
    fn new(mesh: &Mesh, loops: &[Vec<usize>]) -> Self {
        let sides = loops.iter().flat_map(|path| polygon::sides(path));
        let sides: Vec<[Vec3; 2]> = sides.map(|(a, b)| [mesh.vertices[a], mesh.vertices[b]]).collect();
        Self { tree: BoxTree::new(sides.iter().copied().map(Bounds::of)), sides }
    }

    /// The point of `other` that matches this rim's nearest to `point`.
    fn carry(&self, point: Vec3, other: &Self) -> Vec3 {
        let k = self
            .tree
            .nearest(&point, |k| distance_to_segment(&point, &self.sides[k][0], &self.sides[k][1]))
            .unwrap_or(0);
        other.sides[k][0]
            .lerp(&other.sides[k][1], nearest_on_segment(&point, &self.sides[k][0], &self.sides[k][1]))
    }
}

/// `None`, with nothing added, if the chart lies on itself.
fn remesh(
    surface: &Surface,
    source: &Mesh,
    chart: &[Vec2],
    [size, at_border]: [f64; 2],
    elements: &mut Assembly,
) -> Option<()> {
    let flat = Mesh {
        vertices: chart.iter().map(|point| point.push(0.0)).collect(),
        triangles: source.triangles.clone(),
    };
    let loops = source.border_loops();
    if loops.is_empty() || flat.faces().any(|face| vector_area(face).z <= 0.0) {
        return None;
    }
    let (rim, flat_rim) = (Rim::new(source, &loops), Rim::new(&flat, &loops));
    let resampling = Resampling { size: at_border, sag: size, blur: 0.0, onto: &|point| point };
    let border = loops
        .iter()
        .map(|path| resampling.of_loop(&source.closed_polyline(path).vertices, &vec![false; path.len()]));
    let border: Vec<Vec<Vec3>> = border.collect();
    let flat_border =
        border.iter().map(|points| points.iter().map(|&point| rim.carry(point, &flat_rim).xy()).collect());
    let mut region = triangulation::Region::new(&flat_border.collect::<Vec<_>>(), []).ok()?;
    region.add(scatter(source, &flat, &border.concat(), size), LEAST_DEGREES).ok()?;

    let mesh = region.mesh();
    // A vertex is itself twice.
    let open = unpaired(mesh.directed_edges()).into_iter().flat_map(|(a, b)| [(a, a), (a.min(b), a.max(b))]);
    let (open, locator, family) = (open.collect::<HashSet<_>>(), Locator::<2>::new(&flat), elements.family);
    let parts = parallel::each(&mesh.triangles, |corners| {
        let mut own = Assembly::new(family);
        add_triangle(&mut own, &|weights| {
            // Summed in the order of the vertices' numbers, so that both neighbours get the very same point.
            let mut used: Vec<(usize, f64)> =
                (0..3).filter(|&k| weights[k] > 0.0).map(|k| (corners[k], weights[k])).collect();
            used.sort_by_key(|entry| entry.0);
            let point: Vec3 = used.iter().map(|&(vertex, weight)| mesh.vertices[vertex] * weight).sum();
            if used.len() < 3 && open.contains(&(used[0].0, used[used.len() - 1].0)) {
                return settle(surface, flat_rim.carry(point, &rim), true);
            }
            let (triangle, weights) = locator.nearest(&point);
            settle(surface, weighted(source.corners(triangle), &weights), false)
        });
        own
    });
    parts.into_iter().for_each(|own| elements.append(own));
    Some(())
}

/// Points of the chart that lie about `size` from each other and from `taken` on the surface.
fn scatter(source: &Mesh, flat: &Mesh, taken: &[Vec3], size: f64) -> Vec<Vec2> {
    let mut placed = PointSet::new(taken);
    let mut points = Vec::new();
    for (face, in_chart) in source.faces().zip(flat.faces()) {
        let steps = (CANDIDATES_PER_SIZE * largest(polygon::sides(&face).map(|(a, b)| (b - a).norm())) / size)
            .ceil() as usize;
        for (small, small_in_chart) in subdivided(face, steps).zip(subdivided(in_chart, steps)) {
            if placed.add_if_clear(small.iter().sum::<Vec3>() / 3.0, LEAST_SPACING * size) {
                points.push(small_in_chart.iter().sum::<Vec3>().xy() / 3.0);
            }
        }
    }
    points
}
