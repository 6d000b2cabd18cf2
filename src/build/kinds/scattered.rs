//! The Delaunay surface through scattered points.

use super::mesh::Findings;
use crate::body::{Body, Measures, Role, Skin};
use crate::build::context::Context;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::error::GeometryError;
use crate::geometry::grid::Outline;
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::tin::{self, Tin, longest_in_plan};
use crate::geometry::{Vec2, Vec3, distance_to_segment, polygon};
use crate::input::markers::{LEAST_CLIFF, Surroundings};
use crate::input::unused::Part;
use crate::parallel;
use crate::spec::mesh::Scattered;
use crate::units::{percent, round_up_nicely, significant};
use std::collections::HashSet;
use std::sync::Arc;

/// A fin is a triangle that is so many times as long as it is wide in plan, and so many times its plan in area.
const FIN_LENGTH: f64 = 50.0;
const FIN_STRETCH: f64 = 2.0;
/// Of the area. Fins that make up less do not matter to a survey.
const MOST_FINS: f64 = 5e-3;
/// In usual sides. None longer than the first is needed to join neighbours, and few longer than the second.
const LONG_SIDES: [f64; 2] = [4.0, 2.0];

pub(super) fn build(
    spec: &Scattered,
    ignored: &[Part],
    context: &mut Context,
) -> Result<(Body, super::Findings)> {
    let extent = Bounds::of(spec.points.iter().copied());
    let Tin { mut mesh, repeats } = Tin::through(&spec.points)?;
    let tolerance = context.tolerance_of_body(&extent)?;
    warn_of_repeats(spec, &repeats, ignored, context);
    let spacing = usual_side(&mesh);
    if !spec.no_data.is_complete {
        let is_marker = |&height: &f64| {
            surroundings(&mesh, height).show_a_cliff(spacing, LEAST_CLIFF * spec.height_unit.abs())
        };
        let markers: Vec<f64> = [extent.min.z, extent.max.z]
            .into_iter()
            .filter(is_marker)
            .map(|height| height / spec.height_unit)
            .collect();
        context.warnings.extend(spec.no_data.warning(&markers));
    }
    let count = mesh.triangles.len();
    if let Some(longest) = spec.max_edge {
        // A side that is typed to be just so long stays.
        mesh.triangles.retain(|corners| {
            longest_in_plan(corners.map(|corner| mesh.vertices[corner])) <= longest * (1.0 + 1e-9)
        });
    }
    if let Some(outline) = &spec.outline {
        check_overlap(&outline.bounds(), &extent)?;
    }
    let is_trimmed = spec.outline.is_some() || !spec.holes.is_empty();
    if is_trimmed {
        let own = spec
            .outline
            .as_ref()
            .map_or(tolerance, |outline| tolerance.min(context.tolerance_within(&outline.bounds())));
        if spec.outline.as_ref().is_some_and(|outline| overhangs(outline, &spec.points, own)) {
            context.warn("the outline reaches beyond the points, and only the part among them counts; add points round it");
        }
        mesh = tin::trimmed(mesh, spec.outline.as_ref(), &spec.holes, own / 2.0)
            .map_err(|error| context.explain(error))?;
    }
    if is_trimmed || !repeats.is_empty() || mesh.triangles.len() < count {
        mesh.compact();
    }
    if mesh.triangles.is_empty() {
        return Err(GeometryError::NoTriangleLeft.into());
    }
    let [area, plan_area, fins] = areas(&mesh).into();
    if fins > MOST_FINS * area && spec.max_edge.is_none() {
        let remedy = match edge_without_fins(&mesh, spacing, MOST_FINS * area) {
            Some(longest) => {
                format!("leave them out with `max_edge: {}`, or an `outline`", context.units.show(longest))
            }
            None => format!(
                "leave them out with an `outline`, or keep them with `max_edge: {}`",
                context.units.show(round_up_nicely(extent.diagonal()))
            ),
        };
        context.warn(format!(
            "long slivers stand nearly upright, as they do where points line up along the edge, and are {} of the area; {remedy}",
            percent(fins / area),
        ));
    }
    let bounds = mesh.bounds();
    let mut skin = Skin::of_mesh(Arc::new(mesh), Measures { area, plan_area, volume: None });
    skin.role = Role::Ground;
    let findings = Findings { points: Some(spec.points.len() - repeats.len()), ..Findings::default() };
    Ok((Body::of_skin(bounds, context.tolerance_of_body(&bounds)?, skin), super::Findings::Mesh(findings)))
}

fn check_overlap(outline: &Bounds, points: &Bounds) -> Result<()> {
    let meets = |axes: [usize; 2]| {
        (0..2).all(|k| outline.min[axes[k]] < points.max[k] && points.min[k] < outline.max[axes[k]])
    };
    let middle = |own: &Bounds| [0, 1].map(|k| significant(own.centre()[k], 7)).join(", ");
    let remedy = match () {
        () if meets([0, 1]) => return Ok(()),
        () if meets([1, 0]) => {
            "east and north seem to be swapped: give the points' order, as in {file: ..., columns: PNEZD}"
        }
        () => "give both in the same coordinates, and set a file's `units` if it states the wrong ones",
    };
    Err(Error::spec(
        format!(
            "the outline lies about ({}), clear of the points about ({})",
            middle(outline),
            middle(points)
        ),
        remedy,
    ))
}

fn warn_of_repeats(spec: &Scattered, repeats: &[(usize, usize)], ignored: &[Part], context: &mut Context) {
    let difference = |&(kept, dropped): &(usize, usize)| (spec.points[kept].z - spec.points[dropped].z).abs();
    let differing = || repeats.iter().filter(|pair| difference(pair) > 0.0);
    if let Some(worst) = differing().max_by(|a, b| difference(a).total_cmp(&difference(b))) {
        let place = if spec.lines[worst.1] > 0 {
            format!("line {}", spec.lines[worst.1])
        } else {
            format!("point {}", worst.1 + 1)
        };
        let (count, height) = (differing().count(), context.units.show(difference(worst)));
        let what = format!(
            "points that stand over or under earlier ones were left out: {count}, the farthest by {height} at {place}"
        );
        context.warnings.extend(Part::Points.warning(&what, ignored));
    }
}

/// The median of some triangles' longest sides.
fn usual_side(mesh: &Mesh) -> f64 {
    const SAMPLE: usize = 1000;
    let sample = (0..mesh.triangles.len()).step_by(mesh.triangles.len() / SAMPLE + 1);
    let mut sides: Vec<f64> = sample.map(|triangle| longest_in_plan(mesh.corners(triangle))).collect();
    sides.sort_by(f64::total_cmp);
    sides[sides.len() / 2]
}

/// Of the points at this height. The triangles round them have their neighbours' rises on their far sides.
fn surroundings(mesh: &Mesh, height: f64) -> Surroundings {
    let (mut found, mut seen) = (Surroundings::default(), HashSet::new());
    let is_at: Vec<bool> = mesh.vertices.iter().map(|vertex| vertex.z == height).collect();
    for corners in mesh.triangles.iter().filter(|corners| corners.iter().any(|&corner| is_at[corner])) {
        let others: Vec<usize> = corners.iter().copied().filter(|&corner| !is_at[corner]).collect();
        found.cliffs.extend(
            others
                .iter()
                .filter(|&&other| seen.insert(other))
                .map(|&other| (mesh.vertices[other].z - height).abs()),
        );
        found.rises.extend(
            others.windows(2).map(|pair| (mesh.vertices[pair[0]].z - mesh.vertices[pair[1]].z).abs()),
        );
    }
    // One value alone beside it tells nothing.
    if found.rises.is_empty() { Surroundings::default() } else { found }
}

fn overhangs(outline: &Outline, points: &[Vec3], tolerance: f64) -> bool {
    let hull = polygon::convex_hull(points.iter().map(Vec3::xy).collect());
    let is_beyond = |point: &Vec2| {
        !polygon::contains(&hull, *point)
            && polygon::sides(&hull).all(|(a, b)| distance_to_segment(point, &a, &b) > tolerance)
    };
    outline.chords(tolerance, true).is_ok_and(|chords| chords.iter().any(|chord| is_beyond(&chord.start)))
}

/// A `max_edge` that leaves at most `allowed` of the fins' area, unless it would part neighbours.
fn edge_without_fins(mesh: &Mesh, spacing: f64, allowed: f64) -> Option<f64> {
    let fins: Vec<(f64, f64)> = mesh
        .faces()
        .map(|face| (longest_in_plan(face), areas_of(face).z))
        .filter(|fin| fin.1 > 0.0)
        .collect();
    let left = |longest: f64| fins.iter().filter(|fin| fin.0 <= longest).map(|fin| fin.1).sum::<f64>();
    LONG_SIDES
        .into_iter()
        .map(|sides| round_up_nicely(sides * spacing))
        .find(|&longest| left(longest) <= allowed)
}

/// That of a triangle, of its plan, and of it as a fin.
fn areas_of(face: [Vec3; 3]) -> Vec3 {
    let (area, plan) = (vector_area(face).norm(), vector_area(face).z.max(0.0));
    let is_fin = area > FIN_STRETCH * plan && longest_in_plan(face).powi(2) > 2.0 * FIN_LENGTH * plan;
    Vec3::new(area, plan, if is_fin { area } else { 0.0 })
}

fn areas(mesh: &Mesh) -> Vec3 {
    let of_part = |part: &&[[usize; 3]]| {
        part.iter().map(|corners| areas_of(corners.map(|corner| mesh.vertices[corner]))).sum::<Vec3>()
    };
    parallel::each(&mesh.triangles.chunks(1 << 14).collect::<Vec<_>>(), of_part).iter().sum()
}
