//! A shape's faces for CAD: its own B-splines or fitted ones, closed as its solid is. Facets are the last resort.

use super::results::{Results, Solid};
use super::solid::Closure;
use crate::body::{Body, Skin};
use crate::error::Result;
use crate::geometry::brep::{self, Face, Trimmed};
use crate::geometry::error::GeometryError;
use crate::geometry::grid::TrimmedGrid;
use crate::geometry::mesh::{Mesh, Topology};
use crate::geometry::placement::Placement;
use crate::geometry::sheet::{self, Sheet};
use crate::geometry::surface::Surface;
use crate::geometry::{Axis, largest};
use crate::limits;
use std::collections::HashMap;
use std::sync::Arc;

/// Of a shape's size: the distance within which a reader is told to take points as one, at least.
pub const ACCURACY: f64 = 1e-7;
/// The tolerance over this. Faces cost little, so they are made closer than a mesh need be.
const FINER: f64 = 10.0;
/// The spans by spans that this may take, and that the tolerance itself may: STEP files of about 4 and 30 MB.
const FINE_CELLS: usize = 40_000;
const MOST_CELLS: usize = 400_000;
/// In tolerances. A membrane's own triangles are no truer than this at its corners.
const WORST_FIT: f64 = 3.0;
/// Of a grid's area or volume. Where its smooth surface differs by more, the two are not the same shape.
const SAME_SIZE: f64 = 1e-3;
/// A solid of more flat faces is slow to work with in CAD.
const MANY_FACES: usize = 2000;

pub struct Cad {
    pub faces: Vec<Face>,
    /// How far an edge may lie from its faces.
    pub accuracy: f64,
    pub caveat: Option<Caveat>,
}

/// Where the faces are not what the report measures, or not what a user would expect.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Caveat {
    /// A smooth shape went as the flat faces of its mesh.
    Faceted,
    /// A coarse grid's solid went as its many triangles, which have the volume that is reported.
    Coarse,
    /// A coarse grid went as the smooth surface through its nodes.
    Smoothed,
}

/// The faces of a skin that is not yet a solid.
struct Open {
    faces: Vec<Face>,
    /// What they were made from, unless they are whole patches.
    trimmed: Vec<Trimmed>,
    gap: f64,
}

impl Open {
    fn of_trimmed(trimmed: Vec<Trimmed>) -> Self {
        Self {
            faces: trimmed.iter().flat_map(Trimmed::faces).collect(),
            gap: largest(trimmed.iter().map(Trimmed::gap)),
            trimmed,
        }
    }
}

pub(super) fn of(results: &Results, skin: &Skin) -> Result<Cad> {
    let (body, least) = (&results.body, ACCURACY * results.bounds().diagonal());
    let is_coarse =
        matches!(&skin.surface, Surface::Grid(grid) if is_coarse(grid, skin, results.solid.as_ref()));
    let is_faceted = match &skin.surface {
        Surface::Mesh(_) => skin.fabric().is_none(),
        _ => is_coarse && results.solid.is_some(),
    };
    let smooth = (!is_faceted).then(|| open(body, skin)).flatten().and_then(|open| {
        let accuracy = least.max(2.0 * open.gap);
        let faces = match &results.solid {
            Some(solid) => closed(open, solid, body, skin)?,
            None => open.faces,
        };
        Some(Cad { faces, accuracy, caveat: is_coarse.then_some(Caveat::Smoothed) })
    });
    if let Some(cad) = smooth {
        return Ok(cad);
    }
    let facets = results.facets().unwrap_or(&*skin.facets);
    limits::TRIANGLES.admit(facets.triangle_count() as f64).map_err(GeometryError::TooManyFaces)?;
    let faces = brep::of_mesh(&facets.to_mesh())?;
    let is_heavy = is_coarse && faces.len() > MANY_FACES;
    let caveat = if is_faceted { is_heavy.then_some(Caveat::Coarse) } else { Some(Caveat::Faceted) };
    Ok(Cad { faces, accuracy: least, caveat })
}

fn is_coarse(grid: &TrimmedGrid, skin: &Skin, solid: Option<&Solid>) -> bool {
    let filled = solid.filter(|own| !matches!(own.closure, Closure::Thickness(_)));
    grid.area_error().abs() > SAME_SIZE * skin.measures.area
        || filled.is_some_and(|own| grid.volume_error().abs() > SAME_SIZE * own.volume)
}

fn open(body: &Body, skin: &Skin) -> Option<Open> {
    match &skin.surface {
        Surface::Sheet(sheet) => of_sheet(&**sheet, skin, body.tolerance),
        Surface::Grid(grid) => of_grid(grid, skin, body.tolerance),
        Surface::Mesh(mesh) => of_fabric(mesh, skin, body.tolerance),
    }
}

fn of_sheet(sheet: &dyn Sheet, skin: &Skin, tolerance: f64) -> Option<Open> {
    let fits = [(tolerance / FINER, FINE_CELLS), (tolerance, MOST_CELLS)];
    let fitted = || fits.into_iter().find_map(|(within, cells)| sheet::fitted(sheet, within, cells).ok());
    let faces: Vec<Face> = sheet.patches().or_else(fitted)?.into_iter().map(Face::of_patch).collect();
    let rims = if skin.caps.is_empty() { Vec::new() } else { brep::loops(brep::borders(&faces))? };
    let (mut open, [us, vs]) = (Open { faces, trimmed: Vec::new(), gap: 0.0 }, sheet.domain());
    for cap in &skin.caps {
        let corner = sheet.point(us[0], cap.end.of(vs));
        let distance = |rim: &&Vec<_>| {
            brep::outline(rim).iter().map(|own| (own - corner).norm()).fold(f64::INFINITY, f64::min)
        };
        let (lid, gap) = brep::lid(
            rims.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?,
            cap.centre,
            tolerance / 2.0,
        );
        (lid.len() == 1 || cap.is_star_shaped).then_some(())?;
        open.faces.extend(lid);
        open.gap = open.gap.max(gap);
    }
    Some(open)
}

/// A whole grid is fitted first, since a smooth one then needs far fewer control points than it has nodes.
fn of_grid(grid: &Arc<TrimmedGrid>, skin: &Skin, tolerance: f64) -> Option<Open> {
    let fitted = grid.is_whole().then(|| of_sheet(&**grid, skin, tolerance)).flatten();
    fitted.or_else(|| Some(Open::of_trimmed(vec![grid.as_face(tolerance)?])))
}

/// A patch for each part between its arches and cables.
fn of_fabric(mesh: &Mesh, skin: &Skin, tolerance: f64) -> Option<Open> {
    let mut parts: Vec<Mesh> = skin.faces().iter().map(|face| skin.face_facets(face)).collect();
    // A vertex at which the lines between the parts branch or end is a corner of all of them.
    let mut leads: HashMap<brep::Key, Vec<brep::Key>> = HashMap::new();
    for part in &parts {
        for (a, b) in crate::geometry::mesh::unpaired(part.directed_edges())
            .into_iter()
            .flat_map(|(a, b)| [(a, b), (b, a)])
        {
            let (own, other) =
                (leads.entry(brep::key(&part.vertices[a])).or_default(), brep::key(&part.vertices[b]));
            own.extend((!own.contains(&other)).then_some(other));
        }
    }
    Topology::of(mesh).ok()?;
    let fit = |part: &mut Mesh| {
        let is_corner = |vertex: usize| leads[&brep::key(&part.vertices[vertex])].len() != 2;
        let (trimmed, miss) = brep::through_mesh(part, &is_corner, tolerance / 2.0)?;
        (miss < WORST_FIT * tolerance).then_some(trimmed)
    };
    Some(Open::of_trimmed(parts.iter_mut().map(fit).collect::<Option<_>>()?))
}

/// `None` where the faces cannot be closed as the facets were.
fn closed(open: Open, solid: &Solid, body: &Body, skin: &Skin) -> Option<Vec<Face>> {
    let faces = match (solid.closure, &open.trimmed[..]) {
        (Closure::Thickness(thickness), []) => brep::thickened(open.faces, thickness),
        (Closure::Thickness(thickness), [one]) => one.thickened(thickness),
        (Closure::Thickness(_), _) => return None,
        (Closure::Base { level, frame }, _) => to_plane(&open.faces, level, &frame, body, skin)?,
        (Closure::Top { level, frame }, _) => {
            to_plane(&open.faces, -level, &frame.mirrored(Axis::Z), body, skin)?
        }
    };
    brep::sew(&faces).iter().all(|piece| piece.is_closed).then_some(faces)
}

/// In the `frame`, the plane is at this level and under the faces.
fn to_plane(faces: &[Face], level: f64, frame: &Placement, body: &Body, skin: &Skin) -> Option<Vec<Face>> {
    let (mesh, near) = (frame.mesh(skin.facets.to_mesh()), super::solid::clearance(body));
    let on_border = Topology::of(&mesh).ok()?.on_border;
    let touches = |vertex: usize| mesh.vertices[vertex].z < level + near;
    if (0..on_border.len()).any(|vertex| touches(vertex) && !on_border[vertex]) {
        return None;
    }
    let upright: Vec<Face> = faces.iter().map(|face| face.placed(frame)).collect();
    Some(brep::down_to(&upright, level, near)?.iter().map(|face| face.placed(&frame.inverse())).collect())
}
