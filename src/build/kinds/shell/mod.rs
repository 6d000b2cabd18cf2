//! A wall through rings or through a scan, and its inspection.

mod wall;

use super::Built;
use super::tube::Tube;
use crate::body::{Body, Role, Skin, Wall};
use crate::build::context::Context;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::cap::Fan;
use crate::geometry::error::GeometryError;
use crate::geometry::shell::Shell;
use crate::geometry::{Vec3, largest, sheet};
use crate::inspection::readings::Smoothed;
use crate::inspection::scan::Scan;
use crate::inspection::settlement::Settlement;
use crate::inspection::{BestFit, Inspection, Roundness};

use crate::spec::shell::{Readings, ShellSpec};
use crate::units::round_up_nicely;
use crate::{limits, parallel};
use std::f64::consts::PI;
use std::sync::Arc;

/// About how many rows a capacity table has when no step is given.
const USUAL_CAPACITY_ROWS: f64 = 20.0;
/// Of a ring's diameters. A square has 0.37; a wall with more is a wing or a hull, and no vessel.
const MOST_OUT_OF_ROUND: f64 = 0.5;

pub struct Findings {
    /// The z of its two ends, which heights count from.
    pub ends: [f64; 2],
    pub wall_area: f64,
    pub matched_by_length: bool,
    /// The rings at which it may kink, by index from the bottom.
    pub creases: Vec<usize>,
    /// `None` for a wall that no upright cylinder fits at all.
    pub fit: Option<BestFit>,
    pub scan: Option<Scan>,
    pub smoothed: Option<Smoothed>,
    /// Whether a survey's own angles run against the report's.
    pub is_clockwise: bool,
    /// The z of each ring, and how round it is.
    pub rings: Vec<(f64, Roundness)>,
    /// Levels, as z, each with the volume below it.
    pub capacity: Vec<(f64, f64)>,
    /// Whether its readings are a survey's or a scan's.
    pub is_surveyed: bool,
    /// Whether a tank's figures mean anything to a reader.
    pub is_vessel: bool,
}

impl Findings {
    /// For a wall that was scaled, or no longer stands upright.
    pub fn forget_tank(&mut self, scale: f64) {
        (self.fit, self.scan, self.smoothed, self.is_vessel) = (None, None, None, false);
        (self.rings, self.capacity) = Default::default();
        self.wall_area *= scale * scale;
    }
}

pub(super) fn build(spec: &ShellSpec, context: &mut Context) -> Result<Built> {
    let (walled, units) = (wall::through_readings(spec, context)?, context.units);
    let inspect =
        || Inspection::new(&walled.shell, walled.scan.as_ref(), &walled.evidence, &spec.standard, units);
    let (bounds, mut inspection) = parallel::join(|| sheet::bounds(&walled.shell), inspect);
    inspection.iter().for_each(|inspection| walled.warn(spec, &inspection.fit, context));
    let wall::Walled { shell, evidence, scan, smoothed, added } = walled;
    let (roundness, shell) =
        (parallel::map(shell.rings.len(), |ring| Roundness::of_ring(&shell, ring)), Arc::new(shell));
    let is_read = spec.survey.is_none_or(|survey| survey.has_readings);
    if let Some(tank) = inspection.as_mut().filter(|inspection| is_read && inspection.fit.is_a_tank()) {
        tank.judge(&shell, &roundness, &evidence, &spec.standard, units);
    }
    let tolerance = context.tolerance_of_body(&bounds)?;
    let (skin, wall_area) = skin(&shell, spec, &bounds, tolerance).map_err(|error| context.explain(error))?;

    let ends = shell.ends().map(|ring| ring.centre.z);
    let levels = capacity_levels(ends, spec.capacity_step)?;
    let volumes = inspection
        .as_ref()
        .zip(skin.measures.volume)
        .map_or_else(Vec::new, |(inspection, total)| inspection.map.capacity(&levels, ends, total));
    let settle = |(levels, place): &(_, _)| {
        let radius = spec.standard.nominal_radius.unwrap_or(roundness[0].radius);
        Settlement::new(levels, shell.rings[0].centre.xy(), radius, ends[1] - ends[0], units).ok_or_else(
            || {
                Error::geometry(
                    "the stations are too close together to fix a plane",
                    "spread them round the rim",
                )
                .at(place)
            },
        )
    };
    let settlement = spec.settlement.as_ref().map(settle).transpose()?;
    let findings = Findings {
        ends,
        wall_area,
        matched_by_length: shell.loft().is_some(),
        is_surveyed: spec.survey.is_some() || scan.is_some(),
        is_vessel: roundness.iter().all(|ring| ring.out_of_roundness < MOST_OUT_OF_ROUND),
        creases: shell.creases().iter().map(|ring| ring - added).collect(),
        smoothed,
        is_clockwise: spec.survey.is_some_and(|survey| survey.is_clockwise),
        fit: inspection.as_ref().map(|inspection| inspection.fit),
        scan,
        rings: shell.rings.iter().map(|ring| ring.centre.z).zip(roundness).skip(added).collect(),
        capacity: levels.into_iter().zip(volumes).collect(),
    };
    Ok(Built {
        body: Body::of_skin(bounds, tolerance, skin),
        findings: super::Findings::Shell(Box::new(findings)),
        inspection: inspection.filter(|inspection| inspection.fit.is_a_tank()),
        settlement,
    })
}

/// The skin, and its area without the caps.
fn skin(
    shell: &Arc<Shell>,
    spec: &ShellSpec,
    bounds: &Bounds,
    tolerance: f64,
) -> std::result::Result<(Skin, f64), GeometryError> {
    let [bottom, top] = shell.ends();
    let lids = [bottom, top].map(|ring| Some(Fan::new(&ring.contour, Vec3::z())));
    let guides = shell.rings.iter().map(|ring| &ring.contour).collect();
    let (mut skin, wall_area) =
        Tube { sheet: shell.clone(), guides, lids, caps: spec.caps }.skin(bounds.centre(), tolerance)?;
    skin.measures.plan_area = largest(shell.rings.iter().map(|ring| ring.contour.signed_plan_area()));
    skin.role = Role::Wall(Wall {
        bottom: bottom.centre.z,
        top: top.centre.z,
        radius: (skin.measures.plan_area / PI).sqrt(),
        ends_are_ragged: matches!(spec.readings, Readings::Scan { .. }),
    });
    Ok((skin, wall_area))
}

fn capacity_levels([bottom, top]: [f64; 2], step: Option<f64>) -> Result<Vec<f64>> {
    /// A last step this short is rounding, and gets no row.
    const SLIVER: f64 = 1e-6;
    let step = step.unwrap_or_else(|| round_up_nicely((top - bottom) / USUAL_CAPACITY_ROWS));
    let rows =
        limits::TABLE_ROWS.check(((top - bottom) / step - SLIVER).ceil(), "give a larger `capacity_step`")?;
    Ok((0..rows).map(|row| bottom + row as f64 * step).chain([top]).collect())
}
