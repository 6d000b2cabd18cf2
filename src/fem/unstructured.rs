//! Well-shaped triangles on a trimmed surface: remeshing by parametrisation (Marchandise, de Wiart, Vos,
//! Geuzaine and Remacle, 2011).
//!
//! The surface is mapped conformally to the plane, where Ruppert's refinement bounds the angles. The map
//! keeps angles, so the bound holds on the surface too, however steep it is. A surface that is closed or has
//! folds has no such map, and keeps its own triangles.

use super::Meshing;
use super::assembly::Assembly;
use super::elements::{Elements, Family, Region};
use crate::fem::error::{MeshingError, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::conformal::ConformalMap;
use crate::geometry::mesh::jacobian::as_vector;
use crate::geometry::mesh::{Locator, Mesh, Topology, unpaired, weighted};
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

pub fn mesh(surface: &Surface, size: f64, meshing: Meshing) -> Result<Elements> {
    let family = meshing.family.unwrap_or(Family::Tri6);
    // Three quadrilaterals are cut from each triangle.
    let size = size * if family.corners() == 4 { 2.0 } else { TRIANGLE_SIDES };
    let source = match surface {
        Surface::Grid(grid) => grid.smooth_mesh(
            (size / 2.0)
                .max((grid.plan_area() / FINEST_SOURCE).sqrt())
                .min((grid.plan_area() / COARSEST_SOURCE).sqrt()),
            size / SIZES_PER_SAG,
        )?,
        Surface::Mesh(mesh) => (**mesh).clone(),
        Surface::Sheet(_) => Mesh::default(),
    };
    let settle = |point: Vec3, on_border: bool| match surface {
        Surface::Grid(grid) => {
            grid.smooth_point(if on_border { grid.onto_outline(point.xy()) } else { point.xy() })
        }
        _ => point,
    };
    let mut elements = Assembly::new(family);
    for triangles in Topology::of(&source)?.pieces(|_| true) {
        let mut piece = Mesh {
            vertices: source.vertices.clone(),
            triangles: triangles.iter().map(|&k| source.triangles[k]).collect(),
        };
        piece.compact();
        let plan = || Some(piece.vertices.iter().map(|vertex| vertex.xy()).collect());
        let conformal = || {
            let map = (!piece.border_loops().is_empty()).then(|| ConformalMap::of(&piece).ok())??;
            Some(map.points.into_iter().map(as_vector).collect())
        };
        let is_smooth = matches!(surface, Surface::Grid(_)) || Topology::of(&piece)?.folds(&piece).is_empty();
        let charts = [&conformal as &dyn Fn() -> Option<Vec<Vec2>>, &plan]
            .into_iter()
            .filter(|_| is_smooth)
            .filter_map(|chart| chart());
        if charts.into_iter().all(|chart| remesh(&piece, &chart, size, &settle, &mut elements).is_none()) {
            // A closed or folded mesh keeps its own triangles, cut evenly to size.
            let longest =
                largest(piece.directed_edges().map(|(a, b)| (piece.vertices[a] - piece.vertices[b]).norm()));
            let steps = meshing.size.map_or(1.0, |_| (longest / size).ceil());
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

/// `None`, with nothing added, if the chart lies on itself.
fn remesh(
    source: &Mesh,
    chart: &[Vec2],
    size: f64,
    settle: &(dyn Fn(Vec3, bool) -> Vec3 + Sync),
    elements: &mut Assembly,
) -> Option<()> {
    let flat = Mesh {
        vertices: chart.iter().map(|point| point.push(0.0)).collect(),
        triangles: source.triangles.clone(),
    };
    let loops = source.border_loops();
    if loops.is_empty() || flat.faces().any(|face| crate::geometry::mesh::vector_area(face).z <= 0.0) {
        return None;
    }
    let rim: Vec<(usize, usize)> = loops.iter().flat_map(|path| polygon::sides(path)).collect();
    let rim_tree = |mesh: &Mesh| {
        BoxTree::new(rim.iter().map(|&(a, b)| Bounds::of([mesh.vertices[a], mesh.vertices[b]])))
    };
    let (rim_in_space, rim_in_chart) = (rim_tree(source), rim_tree(&flat));
    // The point of the border in `to` that matches the one nearest to `point` in `from`.
    let along_rim = |point: Vec3, from: &Mesh, tree: &BoxTree<3>, to: &Mesh| {
        let ends = |k: usize, mesh: &Mesh| (mesh.vertices[rim[k].0], mesh.vertices[rim[k].1]);
        let k = tree
            .nearest(&point, |k| distance_to_segment(&point, &ends(k, from).0, &ends(k, from).1))
            .unwrap_or(0);
        ends(k, to).0.lerp(&ends(k, to).1, nearest_on_segment(&point, &ends(k, from).0, &ends(k, from).1))
    };
    let resample = |path: &Vec<usize>| {
        let points: Vec<Vec3> = path.iter().map(|&vertex| source.vertices[vertex]).collect();
        Resampling { size, sag: size, blur: 0.0, onto: &|point| point }
            .of_loop(&points, &vec![false; points.len()])
    };
    let border: Vec<Vec<Vec3>> = loops.iter().map(resample).collect();
    let in_chart = |points: &Vec<Vec3>| {
        points.iter().map(|&point| along_rim(point, source, &rim_in_space, &flat).xy()).collect()
    };
    let mut region = triangulation::Region::new(&border.iter().map(in_chart).collect::<Vec<_>>(), []).ok()?;
    region.add(scatter(source, &flat, &border.concat(), size), LEAST_DEGREES).ok()?;
    let mesh = region.mesh();
    let open: HashSet<(usize, usize)> = unpaired(mesh.directed_edges()).into_iter().collect();
    let open_vertices: HashSet<usize> = open.iter().map(|edge| edge.0).collect();
    let (locator, family) = (Locator::<2>::new(&flat), elements.family);
    let part = |corners: &[usize; 3]| {
        let mut own = Assembly::new(family);
        add_triangle(&mut own, &|weights| {
            // Summed in the order of the vertices' numbers, so that both neighbours get the very same point.
            let mut used: Vec<(usize, f64)> =
                (0..3).filter(|&k| weights[k] > 0.0).map(|k| (corners[k], weights[k])).collect();
            used.sort_by_key(|entry| entry.0);
            let point: Vec3 = used.iter().map(|&(vertex, weight)| mesh.vertices[vertex] * weight).sum();
            let on_border = match used[..] {
                [(only, _)] => open_vertices.contains(&only),
                [(a, _), (b, _)] => open.contains(&(a, b)) || open.contains(&(b, a)),
                _ => false,
            };
            if on_border {
                return settle(along_rim(point, &flat, &rim_in_chart, source), true);
            }
            let (triangle, weights) = locator.nearest(&point);
            settle(weighted(source.corners(triangle), &weights), false)
        });
        own
    };
    parallel::each(&mesh.triangles, part).into_iter().for_each(|own| elements.append(own));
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
