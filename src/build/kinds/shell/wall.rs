//! The wall through a shell's readings, from its floor up, and what must be said of those readings.

use crate::build::context::Context;
use crate::build::kinds::contour::gap_warning;
use crate::error::{Blame, Error, Place, Result};
use crate::geometry::contour::{Contour, Rule};
use crate::geometry::error::GeometryError;
use crate::geometry::shell::Shell;
use crate::geometry::{Vec2, Vec3, largest};
use crate::inspection::readings::{self, Gap, Smoothed};
use crate::inspection::scan::{self, Bare, Hints, Scan};
use crate::inspection::{BestFit, Circle, Evidence, mean_height};
use crate::spec::curve::{CurvePoints, in_space};
use crate::spec::shell::{Readings, ShellSpec};
use crate::units::percent;

/// In mm. A floor so near to the lowest ring is at it.
const AT_FLOOR: f64 = 2.0;
/// Heights whose lowest is within so many mm of zero, and this share of the highest, seem to count from a floor.
const NEAR_ZERO: (f64, f64) = (2500.0, 0.3);

/// Of the wall. A ladder and a few pipes shade so much of any scan.
const USUAL_SHADOWS: f64 = 0.015;
/// Of a warning's clusters.
const MOST_NAMED: usize = 5;

pub struct Walled {
    pub shell: Shell,
    pub evidence: Evidence,
    pub scan: Option<Scan>,
    pub smoothed: Option<Smoothed>,
    /// 1 if the shell's first ring is its floor, and no reading; else 0.
    pub added: usize,
}

pub fn through_readings(spec: &ShellSpec, context: &mut Context) -> Result<Walled> {
    match &spec.readings {
        Readings::Rings(rings) => through_rings(rings, spec, context),
        Readings::Scan { points, smoothing, top, place } => {
            let floor = spec.floor.as_ref().map(|floor| floor.0);
            let hints =
                Hints { smoothing: *smoothing, radius: spec.standard.nominal_radius, ends: [floor, *top] };
            let mut scan = scan::fit(points, hints, context.units).at(place)?;
            let rings = scan.rings.iter().map(|ring| Contour::through(ring, true, &[], Rule::Fair));
            let mut rings = rings.collect::<std::result::Result<Vec<_>, _>>()?;
            let added = stand_on(floor, scan.rings[0][0].z, &mut rings, context);
            // What was scanned above the given floor is a floating roof, or the liquid.
            scan.floor_volume = scan.floor_volume.filter(|_| added == 0);
            let shell = Shell::new(rings, Rule::Fair, &[])?;
            let evidence = Evidence::of_scan(&scan, &shell, shell.rings[0].centre.z, context.units);
            Ok(Walled { shell, evidence, scan: Some(scan), smoothed: None, added })
        }
    }
}

fn through_rings(rings: &[CurvePoints], spec: &ShellSpec, context: &mut Context) -> Result<Walled> {
    let mut read: Vec<Vec<Vec3>> = rings.iter().map(|ring| ring.points().map(in_space).collect()).collect();
    let nominal = spec.survey.map(|survey| Circle { centre: Vec2::zeros(), radius: survey.radius });
    let (mut points, accuracy) = (read.clone(), spec.survey.and_then(|survey| survey.accuracy));
    let smoothed =
        nominal.zip(accuracy).and_then(|(nominal, own)| readings::smooth(&mut points, &nominal, own));
    let (mut contours, mut gaps) = (Vec::new(), Vec::new());
    for (index, (ring, points)) in rings.iter().zip(&points).enumerate() {
        let own = whole_ring(ring, points, nominal, spec.rule, smoothed.is_some());
        let (contour, own_gaps) = own.map_err(|error| error.within(&format!("ring {}", index + 1)))?;
        contours.push(contour);
        let warning = gap_warning(&contours[index], ring).filter(|_| own_gaps.is_empty());
        context.warnings.extend(warning.map(|warning| format!("ring {}: {warning}", index + 1)));
        gaps.extend(own_gaps);
    }
    warn_of_gaps(&gaps, context);

    // For each contour, its index in the list.
    let mut listed: Vec<usize> = (0..rings.len()).collect();
    if read.first().zip(read.last()).is_some_and(|(first, last)| mean_height(first) > mean_height(last)) {
        contours.reverse();
        listed.reverse();
        read.reverse();
    }
    let lowest = read.first().map_or(0.0, |ring| mean_height(ring));
    let floor = floor_level(spec, lowest, context)?.filter(|_| rings.len() > 1);
    let added = stand_on(floor, lowest, &mut contours, context);
    let corners: Vec<usize> =
        (0..rings.len()).filter(|&k| spec.corners.contains(&listed[k])).map(|k| k + added).collect();
    let shell = Shell::new(contours, spec.rule, &corners).map_err(|mut error| {
        let as_listed = |ring: usize| listed[ring.saturating_sub(added)];
        match &mut error {
            GeometryError::RingEnclosesNothing { ring } => *ring = as_listed(*ring),
            GeometryError::RingOutOfOrder { ring } => {
                *ring = as_listed(*ring).max(as_listed(*ring - 1)).max(1)
            }
            _ => {}
        }
        let place = error.culprit().map_or_else(Place::nowhere, |ring| rings[ring].place(0));
        Error::from(error).at(&place)
    })?;
    let evidence =
        Evidence::of_rings(read, nominal.map(|own| own.centre), shell.rings[0].centre.z, !gaps.is_empty());
    Ok(Walled { shell, evidence, scan: None, smoothed, added })
}

/// The contour through a ring's `points`, which may have been moved, and the gaps that were bridged in it.
fn whole_ring(
    ring: &CurvePoints,
    points: &[Vec3],
    nominal: Option<Circle>,
    rule: Rule,
    are_moved: bool,
) -> Result<(Contour, Vec<Gap>)> {
    let contour = ring.contour(rule, in_space)?;
    let is_plain = !ring.is_drawn() && contour.corners.is_empty();
    let circle = nominal.or_else(|| is_plain.then(|| readings::round_ring(points))?);
    Ok(match circle.map(|circle| readings::bridged(points, &circle)) {
        Some((whole, gaps)) if are_moved || !gaps.is_empty() => {
            (Contour::through(&whole, true, &[], rule).at(&ring.place(0))?, gaps)
        }
        _ => (contour, Vec::new()),
    })
}

fn warn_of_gaps(gaps: &[Gap], context: &mut Context) {
    if let Some(&Gap { from, width }) = gaps.iter().max_by(|a, b| a.width.total_cmp(&b.width)) {
        let [width, from, to] = [width, from, (from + width) % std::f64::consts::TAU].map(f64::to_degrees);
        context.warn(format!("{width:.0} degrees of the wall have no station, from {from:.0} to {to:.0} anticlockwise; the wall there is taken as round, and no check can pass, so add readings"));
    }
}

/// The floor, if one was given. Warns of a survey that may start above its floor.
fn floor_level(spec: &ShellSpec, lowest: f64, context: &mut Context) -> Result<Option<f64>> {
    let at_floor = context.units.of_mm(AT_FLOOR);
    match &spec.floor {
        Some((floor, place)) if *floor > lowest + at_floor => {
            return Err(above_rings(*floor, lowest, place, context));
        }
        None if spec.survey.is_some() && lowest > at_floor => warn_of_floor(lowest, context),
        _ => {}
    }
    Ok(spec.floor.as_ref().map(|floor| floor.0))
}

fn warn_of_floor(lowest: f64, context: &mut Context) {
    context.warn(format!(
        "the readings start at {0}, and the wall, its heights, its capacity and its deck start there too; if the floor is lower, give its level, such as `floor: 0`, or confirm with `floor: {0}`",
        context.units.show(lowest)
    ));
}

fn above_rings(floor: f64, lowest: f64, place: &Place, context: &Context) -> Error {
    let [floor, lowest] = [floor, lowest].map(|z| context.units.show(z));
    Error::spec(
        format!("the floor at {floor} is above the lowest ring, at {lowest}"),
        "lower `floor`, or leave out the rings below it",
    )
    .at(place)
}

fn seems_above_floor([lowest, highest]: [f64; 2], context: &Context) -> bool {
    lowest > context.units.of_mm(AT_FLOOR)
        && lowest <= context.units.of_mm(NEAR_ZERO.0).min(NEAR_ZERO.1 * highest)
}

/// Puts a copy of the first ring, whose mean z is `lowest`, on the floor below it. Returns how many it added.
fn stand_on(floor: Option<f64>, lowest: f64, rings: &mut Vec<Contour>, context: &Context) -> usize {
    let is_below = |&floor: &f64| floor < lowest.min(rings[0].range(2).0) - context.units.of_mm(AT_FLOOR);
    let Some(floor) = floor.filter(is_below) else { return 0 };
    rings.insert(0, rings[0].map(|point| point.xy().push(floor)));
    1
}

impl Walled {
    /// Of what only the wall's cylinder shows.
    pub fn warn(&self, spec: &ShellSpec, fit: &BestFit, context: &mut Context) {
        let (units, floor) = (context.units, self.evidence.floor);
        let place = |at: &Vec3| {
            format!(
                "{:.0} degrees, {} up",
                fit.cylinder.bearing(at).to_degrees(),
                units.show_roughly(at.z - floor)
            )
        };
        if let Some(scan) = &self.scan {
            if let Some(Bare { share, at }) = scan.bare.filter(|bare| bare.share > USUAL_SHADOWS) {
                context.warn(format!("{} of the wall has no points, most of it near {}; the wall there is a guess, so add shots", percent(share), place(&at)));
            }
            let named: Vec<String> = scan
                .set_aside
                .doubts
                .iter()
                .take(MOST_NAMED)
                .map(|doubt| {
                    let side = if doubt.depth.value < 0.0 { "in" } else { "out" };
                    format!(
                        "{} {side} at {} ({} shots)",
                        units.show_fine(doubt.depth.value.abs()),
                        place(&doubt.depth.at),
                        doubt.shots
                    )
                })
                .collect();
            if !named.is_empty() {
                let more = scan
                    .set_aside
                    .doubts
                    .len()
                    .checked_sub(MOST_NAMED + 1)
                    .map_or(String::new(), |more| format!(", and {} more", more + 1));
                context.warn(format!("shots that agree lie off the smooth wall, and may be a dent that it leaves out: {}{more}; look there on site, or scan it more closely", named.join("; ")));
            }
            if !fit.is_a_tank() {
                context.warn("the scanned wall is far from any cylinder, so it gets no checks; if it is a tank's, check that z is up, or give `inspection.nominal_radius`");
            }
            return;
        }
        let top = largest(self.evidence.rings.last().map(|ring| mean_height(ring)));
        if spec.survey.is_none()
            && spec.floor.is_none()
            && fit.is_a_tank()
            && seems_above_floor([floor, top], context)
        {
            warn_of_floor(floor, context);
        }
        let is_raw = context.has_deck && self.smoothed.is_none() && fit.is_a_tank();
        if let Some(noise) =
            is_raw.then(|| readings::harmful_noise(&self.evidence.rings, &fit.cylinder)).flatten()
        {
            let remedy = if spec.survey.is_some() {
                "give `survey.accuracy`"
            } else {
                "give the points as `scan: {points: ...}`"
            };
            context.warn(format!("the readings look like noise of about {}, which will show as false stress; {remedy} to smooth it away", units.show_fine(noise)));
        }
    }
}
