//! A wall through rings or through a scan, and its inspection.

use super::Built;
use crate::body::{Body, Cap, Curve, End, Guides, Measures, Role, Skin, Wall};
use crate::build::context::Context;
use crate::error::{Blame, Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::contour::{Contour, Rule};
use crate::geometry::error::GeometryError;
use crate::geometry::mesh::Mesh;
use crate::geometry::shell::{Shell, add_cap};
use crate::geometry::surface::Surface;
use crate::geometry::{Vec3, largest, sheet};
use crate::inspection::scan::{self, Bare, Scan};
use crate::inspection::{BestFit, Inspection, Roundness};
use crate::spec::curve::{CurvePoints, in_space};
use crate::spec::shell::{Caps, Readings, ShellSpec};
use crate::units::{percent, round_up_nicely};
use crate::{limits, parallel};
use std::f64::consts::PI;
use std::sync::Arc;

/// About how many rows a capacity table has when no step is given.
const USUAL_CAPACITY_ROWS: f64 = 20.0;

pub struct Findings {
    /// The z of its two ends, which heights count from.
    pub ends: [f64; 2],
    pub wall_area: f64,
    pub matched_by_length: bool,
    /// The rings at which two straight stretches meet, by index.
    pub creases: Vec<usize>,
    /// `None` for a wall that no upright cylinder fits at all.
    pub fit: Option<BestFit>,
    pub scan: Option<Scan>,
    /// The z of each ring, and how round it is.
    pub rings: Vec<(f64, Roundness)>,
    /// Levels, as z, each with the volume below it.
    pub capacity: Vec<(f64, f64)>,
}

pub(super) fn build(spec: &ShellSpec, context: &mut Context) -> Result<Built> {
    let (shell, scan) = match &spec.readings {
        Readings::Rings(rings) => (through_rings(rings, spec.rule)?, None),
        Readings::Scan { points, smoothing, place } => {
            let scan = scan::fit(points, *smoothing).at(place)?;
            (through_scan(&scan)?, Some(scan))
        }
    };
    let (shell, units) = (Arc::new(shell), context.units);
    let inspect = || Inspection::new(&shell, scan.as_ref().map(|scan| scan.cylinder), &spec.standard, units);
    let (bounds, inspection) = parallel::join(|| sheet::bounds(&*shell), inspect);
    let tolerance = context.tolerance_of_body(&bounds)?;
    let (skin, wall_area) = skin(&shell, spec, &bounds, tolerance).map_err(|error| context.explain(error))?;

    let ends = shell.ends().map(|ring| ring.centre.z);
    let levels = capacity_levels(ends, spec.capacity_step)?;
    let volumes = inspection
        .as_ref()
        .zip(skin.measures.volume)
        .map_or_else(Vec::new, |(inspection, total)| inspection.map.capacity(&levels, ends, total));
    if let Some((Bare { share, at }, inspection)) =
        scan.as_ref().and_then(|scan| scan.bare).zip(inspection.as_ref())
    {
        let (share, angle, z) =
            (percent(share), inspection.fit.cylinder.bearing(&at).to_degrees(), units.show(at.z));
        context.warn(format!("{share} of the wall has no points, most of it near {angle:.0} degrees and z = {z}; the wall there is a guess, so add shots"));
    }
    let findings = Findings {
        ends,
        wall_area,
        matched_by_length: shell.matched_by_length,
        creases: shell.creases().into(),
        fit: inspection.as_ref().map(|inspection| inspection.fit),
        scan,
        rings: parallel::each(&shell.rings, |ring| (ring.centre.z, Roundness::of_ring(ring))),
        capacity: levels.into_iter().zip(volumes).collect(),
    };
    Ok(Built {
        body: Body::of_skin(bounds, tolerance, skin),
        findings: super::Findings::Shell(Box::new(findings)),
        inspection: inspection.filter(|inspection| inspection.fit.is_a_tank()),
    })
}

fn through_rings(rings: &[CurvePoints], rule: Rule) -> Result<Shell> {
    let contour = |(index, ring): (usize, &CurvePoints)| {
        ring.contour(rule, in_space).map_err(|error| error.within(&format!("ring {}", index + 1)))
    };
    let contours = rings.iter().enumerate().map(contour).collect::<Result<Vec<_>>>()?;
    Shell::new(contours, rule).map_err(|error| match error.culprit() {
        Some(ring) => Error::from(error).at(&rings[ring].place(0)),
        None => error.into(),
    })
}

fn through_scan(scan: &Scan) -> std::result::Result<Shell, GeometryError> {
    let rings = scan.rings.iter().map(|ring| Contour::through(ring, true, &[], Rule::Fair));
    Shell::new(rings.collect::<std::result::Result<_, _>>()?, Rule::Fair)
}

/// The skin, and its area without the caps.
fn skin(
    shell: &Arc<Shell>,
    spec: &ShellSpec,
    bounds: &Bounds,
    tolerance: f64,
) -> std::result::Result<(Skin, f64), GeometryError> {
    let apex = bounds.centre();
    let (wall, mesh) =
        parallel::join(|| sheet::measure(&**shell, apex), || sheet::tessellate(&**shell, tolerance));
    let (mut mesh, parameters) = mesh?;
    let caps = close_ends(shell, spec.caps, apex, &mut mesh)?;
    let [bottom, top] = shell.ends();
    let measures = Measures {
        area: wall.area + caps.iter().map(|cap| cap.area).sum::<f64>(),
        plan_area: largest(shell.rings.iter().map(|ring| ring.contour.signed_plan_area())),
        volume: Some(wall.cone_volume + top.cap(apex).cone_volume - bottom.cap(apex).cone_volume),
    };
    let rings = shell.rings.iter().map(|ring| Curve::within(ring.contour.clone(), tolerance));
    let mut skin = Skin::new(Surface::Sheet(shell.clone()), Arc::new(mesh), parameters, measures);
    skin.caps = caps;
    skin.guides = Guides { curves: rings.collect::<std::result::Result<_, _>>()?, include_borders: true };
    skin.role = Role::Wall(Wall {
        bottom: bottom.centre.z,
        top: top.centre.z,
        radius: (measures.plan_area / PI).sqrt(),
        ends_are_ragged: matches!(spec.readings, Readings::Scan { .. }),
    });
    Ok((skin, wall.area))
}

/// Adds the caps' triangles to the wall's `mesh`.
fn close_ends(
    shell: &Shell,
    asked: Caps,
    apex: Vec3,
    mesh: &mut Mesh,
) -> std::result::Result<Vec<Cap>, GeometryError> {
    // Vertices are numbered from the bottom up, and so are the two borders.
    let borders = if asked.bottom || asked.top { mesh.border_loops() } else { Vec::new() };
    let (is_star_shaped, mut caps) = (!shell.matched_by_length, Vec::new());
    for (end, border) in
        End::BOTH.into_iter().zip(&borders).filter(|(end, _)| end.of([asked.bottom, asked.top]))
    {
        let (ring, first) = (end.of(shell.ends()), mesh.triangles.len());
        add_cap(mesh, border, is_star_shaped.then_some(ring.centre))?;
        let (area, triangles) = (ring.cap(apex).area, first..mesh.triangles.len());
        caps.push(Cap { end, centre: ring.centre, plane: ring.plane(), is_star_shaped, area, triangles });
    }
    Ok(caps)
}

fn capacity_levels([bottom, top]: [f64; 2], step: Option<f64>) -> Result<Vec<f64>> {
    /// A last step this short is rounding, and gets no row.
    const SLIVER: f64 = 1e-6;
    let step = step.unwrap_or_else(|| round_up_nicely((top - bottom) / USUAL_CAPACITY_ROWS));
    let rows =
        limits::TABLE_ROWS.check(((top - bottom) / step - SLIVER).ceil(), "give a larger `capacity_step`")?;
    Ok((0..rows).map(|row| bottom + row as f64 * step).chain([top]).collect())
}
