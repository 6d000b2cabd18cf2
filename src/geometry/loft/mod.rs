//! A skin through stations on any planes, as one B-spline surface.
//!
//! The stations are matched, laid on common knots, and joined by generators. Meshes, measures and STEP faces
//! all come from the control points that this gives.

mod checks;
mod developable;
mod generators;
mod hold;
mod matching;
mod orient;
mod rough;
mod rows;
mod station;
mod strip;
#[cfg(test)]
mod tests;
mod track;

pub use station::{Station, frame_across, vector_area};

use super::contour::{Bezier, Contour, Rule};
use super::error::{GeometryError, Result};
use super::sheet::Sheet;
use super::spline::{Knots, Patch};
use super::{NEGLIGIBLE, Vec3, cumulative};
use crate::parallel;
use generators::{Generators, Row};
use rows::Band;
use std::f64::consts::TAU;
use std::ops::Range;
use track::Track;

/// Of a station's size: how closely it is followed. That is a tenth of the usual tolerance.
const FOLLOWED: f64 = 1e-5;
/// Of the way round. A band that is narrower, as a blunt tail is, still gets so much of u.
const LEAST_WIDTH: f64 = 0.004;
/// The surface is smooth across its knots, so one in so many is a break for meshes and integrals.
const KNOTS_PER_BREAK: usize = 4;
/// The spans of one face differ by no more than this in v, or its knots start afresh.
const MOST_UNEVEN: f64 = 100.0;

/// How the skin runs from station to station.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Between {
    Smooth,
    Straight,
    Developable,
}

#[derive(Debug, Clone)]
pub struct Lofting<'a> {
    pub between: Between,
    /// Of the generators.
    pub rule: Rule,
    /// The stations at which the skin may kink.
    pub corners: &'a [usize],
    /// How closely to follow the stations, if closer than usual.
    pub tolerance: Option<f64>,
}

/// u runs along the stations from 0 to a whole turn, and station `k` lies at v = `k`. Closed ones face out,
/// and open ones away from their hollow.
pub struct Loft {
    /// As they were given, each run the way of u.
    pub stations: Vec<Station>,
    /// The u at which each band starts, and the last ends.
    joints: Vec<f64>,
    /// Of all bands, as the one spline that they are.
    knots: Knots,
    generators: Generators,
    is_pinched: bool,
}

impl Loft {
    pub fn new(mut stations: Vec<Station>, lofting: &Lofting) -> Result<Self> {
        orient::in_one_sense(&mut stations)?;
        let (bands, widths) = bands(&stations, lofting);
        let totals = cumulative(widths);
        let joints: Vec<f64> = totals.iter().map(|total| TAU * (total / totals[bands.len()])).collect();
        let (mut knots, mut rows) = (vec![0.0; 4], vec![Row::new(); stations.len()]);
        for (band, ends) in bands.iter().zip(joints.windows(2)) {
            let (from, to) = (band.sites[0], band.sites[band.sites.len() - 1]);
            let inner = &band.sites[1..band.sites.len() - 1];
            knots
                .extend(inner.iter().map(|site| ends[0] + (ends[1] - ends[0]) * (site - from) / (to - from)));
            knots.extend([ends[1]; 3]);
            rows.iter_mut().zip(&band.rows).for_each(|(row, own)| append(row, own));
        }
        knots.push(TAU);
        for row in rows.iter_mut().filter(|_| stations[0].contour.closed) {
            close(row);
        }
        let mut generators = match lofting.between {
            Between::Smooth => {
                let weights: Vec<f64> = knots.windows(5).map(|own| (own[4] - own[0]) / 4.0 / TAU).collect();
                Generators::smooth(&rows, &weights, &stations, lofting.rule, lofting.corners).map_err(
                    |error| GeometryError::StationsOutOfOrder {
                        station: error.culprit().unwrap_or(1).max(1),
                    },
                )?
            }
            Between::Straight | Between::Developable => Generators::straight(&rows),
        };
        // Rounding parts the handles of the first column from those of the last.
        for row in generators.spans.iter_mut().flatten().filter(|_| stations[0].contour.closed) {
            close(row);
        }
        let waits = |(row, station): (&Row, &Station)| {
            row.iter().all(|point| *point == row[0]) && !(station.is_tip() && station.contour.closed)
        };
        let meet = |pair: &[Row]| [0, pair[0].len() - 1].iter().any(|&end| pair[0][end] == pair[1][end]);
        let is_pinched = bands.iter().any(|band| band.rows.iter().zip(&stations).any(waits))
            || (!stations[0].contour.closed && rows.windows(2).any(meet));
        let loft = Self { stations, joints, knots: Knots(knots), generators, is_pinched };
        loft.check_order()?;
        Ok(loft)
    }

    /// The stations at which a smooth skin may kink: the marked ones, and those where straight stretches meet.
    pub fn creases(&self) -> &[usize] {
        &self.generators.creases
    }

    /// Where the skin passes a station.
    pub fn on_station(&self, station: usize, u: f64) -> Vec3 {
        self.point(u, station as f64)
    }

    /// The curve along the loft at one u.
    pub fn generator(&self, u: f64) -> Contour {
        let basis = self.knots.basis(self.confined(u));
        let arc = |span: &[Row; 4]| Bezier::cubic(span.each_ref().map(|row| basis.blend(|k| row[k])));
        Contour::from_arcs(self.generators.spans.iter().map(arc).collect(), false)
    }

    fn confined(&self, u: f64) -> f64 {
        if self.wraps() && u != TAU { u.rem_euclid(TAU) } else { u.clamp(0.0, TAU) }
    }

    /// The knots along a run of spans, and which rows are their control points, by span and place in it.
    /// A station between handles that are in line is implied by a double knot.
    fn along(&self, spans: Range<usize>) -> (Knots, Vec<&Row>) {
        let (mut knots, mut width) = (vec![0.0; 4], 1.0);
        let mut rows = vec![&self.generators.spans[spans.start][0]];
        for span in spans.clone() {
            let (own, end) = (&self.generators.spans[span], knots[knots.len() - 1] + width);
            let next = self.generators.ratios[span + 1].map(|ratio| width * ratio);
            let next =
                next.filter(|next| span + 1 < spans.end && (1.0 / MOST_UNEVEN..MOST_UNEVEN).contains(next));
            rows.extend(&own[1..if next.is_some() { 3 } else { 4 }]);
            knots.extend(std::iter::repeat_n(end, if next.is_some() { 2 } else { 3 }));
            width = next.unwrap_or(1.0);
        }
        knots.push(knots[knots.len() - 1]);
        (Knots(knots), rows)
    }

    /// The stations at which one row of faces ends and the next begins, with the first and the last.
    fn partings(&self) -> Vec<usize> {
        (0..self.stations.len()).filter(|&k| self.generators.ratios[k].is_none()).collect()
    }
}

/// The bands, and how much of u each gets.
fn bands(stations: &[Station], lofting: &Lofting) -> (Vec<Band>, Vec<f64>) {
    let tracks = parallel::each(stations, Track::new);
    let mut strips = matching::strips(&tracks);
    if lofting.between == Between::Developable {
        strips = parallel::each(&strips, |strip| developable::strips(strip.clone(), &tracks)).concat();
    }
    let sizes = stations.iter().map(|station| FOLLOWED * station.contour.bounds().diagonal());
    let tolerances: Vec<f64> = sizes.map(|own| own.min(lofting.tolerance.unwrap_or(own))).collect();
    let (mut all, mut widths) = (Vec::new(), Vec::new());
    for (strip, bands) in
        strips.iter().zip(parallel::each(&strips, |strip| rows::bands(strip, &tracks, &tolerances)))
    {
        let share =
            (0..tracks.len()).map(|k| strip.ends(k)[1] - strip.ends(k)[0]).sum::<f64>() / tracks.len() as f64;
        widths.extend(
            bands
                .iter()
                .map(|own| (share * (own.sites[own.sites.len() - 1] - own.sites[0])).max(LEAST_WIDTH)),
        );
        all.extend(bands);
    }
    (all, widths)
}

/// Adds a band's control points to a row. Its first is the row's last, and so are all of a band that waits.
fn append(row: &mut Row, band: &[Vec3]) {
    let start = row.last().copied().unwrap_or(band[0]);
    row.extend(
        band.iter()
            .skip(usize::from(!row.is_empty()))
            .map(|point| if *point == band[0] { start } else { *point }),
    );
}

/// Makes a row end exactly where it starts.
fn close(row: &mut Row) {
    let (first, last) = (row[0], row[row.len() - 1]);
    row.iter_mut().rev().take_while(|point| **point == last).for_each(|point| *point = first);
}

impl Sheet for Loft {
    fn breaks(&self) -> [Vec<f64>; 2] {
        let mut us = vec![0.0];
        for ends in self.joints.windows(2) {
            let inner = self.knots.0.iter().filter(|&&knot| knot > ends[0] && knot < ends[1]);
            us.extend(inner.skip(KNOTS_PER_BREAK - 1).step_by(KNOTS_PER_BREAK).chain([&ends[1]]));
        }
        [us, (0..self.stations.len()).map(|k| k as f64).collect()]
    }

    fn domain(&self) -> [[f64; 2]; 2] {
        [[0.0, TAU], [0.0, (self.stations.len() - 1) as f64]]
    }

    fn joints(&self) -> [Vec<f64>; 2] {
        match self.is_pinched {
            true => [self.joints.clone(), self.partings().into_iter().map(|k| k as f64).collect()],
            false => Default::default(),
        }
    }

    fn wraps(&self) -> bool {
        self.stations[0].contour.closed
    }

    fn stands_upright(&self) -> bool {
        let is_level = |station: &Station| {
            let size = station.contour.bounds().size();
            size.z <= NEGLIGIBLE.sqrt() * size.norm()
        };
        self.wraps() && self.stations.iter().all(is_level)
    }

    fn is_pinched(&self) -> bool {
        self.is_pinched
    }

    fn column(&self, u: f64, vs: &[f64]) -> Vec<Vec3> {
        let (basis, spans) = (self.knots.basis(self.confined(u)), &self.generators.spans);
        let span_of = |v: &f64| (v.max(0.0) as usize).min(spans.len() - 1);
        let mut points = Vec::with_capacity(vs.len());
        for vs in vs.chunk_by(|a, b| span_of(a) == span_of(b)) {
            let span = span_of(&vs[0]);
            let arc = Bezier::cubic(spans[span].each_ref().map(|row| basis.blend(|k| row[k])));
            points.extend(vs.iter().map(|v| arc.point(v - span as f64)));
        }
        points
    }

    fn patches(&self) -> Option<Vec<Patch>> {
        let (mut patches, knots) = (Vec::new(), &self.knots.0);
        for stations in self.partings().windows(2) {
            let (up, rows) = self.along(stations[0]..stations[1]);
            for ends in self.joints.windows(2) {
                let inner = knots.partition_point(|&knot| knot <= ends[0])
                    ..knots.partition_point(|&knot| knot < ends[1]);
                let across = Knots::cubic(&knots[inner.start - 1..=inner.end], 1);
                let net =
                    (inner.start - 4..inner.end).map(|k| rows.iter().map(|row| row[k]).collect()).collect();
                let patch = Patch { knots: [across, up.clone()], net };
                // Between two stations that both wait, a band is just a line.
                patches.extend(patch.net.iter().any(|column| *column != patch.net[0]).then_some(patch));
            }
        }
        Some(patches)
    }
}
