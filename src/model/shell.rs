//! A shell and its figures.

use super::draft::Draft;
use super::{inspection, report};
use crate::error::{Blame, Error, Result};
use crate::fem::Tank;
use crate::geometry::contour::{Contour, Rule};
use crate::geometry::shell::{Shell, add_cap};
use crate::geometry::surface::Surface;
use crate::geometry::{largest, sheet};
use crate::inspection::scan;
use crate::spec::curve::{CurvePoints, in_space};
use crate::spec::shell::{ShellSpec, Wall};
use std::f64::consts::PI;
use std::sync::Arc;

pub fn build(spec: &ShellSpec, draft: &mut Draft) -> Result<()> {
    let (shell, scan) = match &spec.wall {
        Wall::Rings(rings) => (through_rings(rings, spec.rule)?, None),
        Wall::Scan { points, smoothing, place } => {
            let scan = scan::fit(points, *smoothing).at(place)?;
            let rings = scan
                .rings
                .iter()
                .map(|ring| Contour::through(ring, true, &[], Rule::Fair))
                .collect::<std::result::Result<_, _>>()?;
            (Shell::new(rings, Rule::Fair)?, Some(scan))
        }
    };
    let (bounds, inspection) = rayon::join(
        || sheet::bounds(&shell),
        || inspection::inspect(&shell, spec, scan.as_ref(), draft.units),
    );
    draft.set_bounds(bounds)?;
    let apex = draft.bounds.centre();
    let (wall, mesh) = rayon::join(
        || sheet::measure(&shell, apex),
        || draft.with_tolerance(|tolerance| sheet::tessellate(&shell, tolerance)),
    );
    let [bottom, top] = shell.ends().map(|ring| ring.cap(apex));
    let cap_area: f64 =
        [bottom, top].iter().zip(spec.caps).filter(|(_, capped)| *capped).map(|(cap, _)| cap.0).sum();
    let (plan_area, volume) = (
        largest(shell.rings.iter().map(|ring| ring.contour.signed_plan_area())),
        wall.cone_volume + top.1 - bottom.1,
    );
    draft.add_areas(wall.area + cap_area, plan_area);
    draft.figures.add("wall_area", report::area(wall.area));
    draft.figures.add("volume", report::volume(volume));
    draft.figures.add("matched_by", if shell.matched_by_length { "length" } else { "direction" });
    if !shell.creases().is_empty() {
        draft.figures.add("creases", report::list(shell.creases().iter().map(|ring| ring + 1)));
    }
    inspection::add(inspection, &shell, spec, scan.as_ref(), volume, draft)?;

    let (mut mesh, parameters) = mesh?;
    draft.parameters = parameters;
    draft.caps =
        [0, 1].map(|end| spec.caps[end].then(|| (shell.ends()[end].centre, shell.ends()[end].plane())));
    // Vertices are numbered from the bottom up, and so are the two borders.
    let borders = if spec.caps.contains(&true) { mesh.border_loops() } else { Vec::new() };
    for ((path, ring), _) in borders.iter().zip(shell.ends()).zip(spec.caps).filter(|end| end.1) {
        add_cap(&mut mesh, path, (!shell.matched_by_length).then_some(ring.centre))?;
    }
    draft.facets = Some(Arc::new(mesh));
    draft.has_borders = true;
    shell.rings.iter().try_for_each(|ring| draft.add_contour(ring.contour.clone()))?;

    let ([low, high], radius) = (shell.ends().map(|ring| ring.centre), (plan_area / PI).sqrt());
    draft.wall_ends = Some((low.z, high.z));
    draft.tank = Some(Tank {
        radius,
        // Typical of a steel tank, until `fem` gives the real plates.
        thicknesses: [radius / 1000.0; 2],
        // Hand formulas are compared at mid-height, so there are nodes there.
        levels: vec![(low.z + high.z) / 2.0],
        caps: [spec.caps[0].then_some(low), spec.caps[1].then_some(high)],
        star_shaped: !shell.matched_by_length,
    });
    draft.surface = Some(Surface::Sheet(Arc::new(shell)));
    Ok(())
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
