//! How many seams go between two stops of a way, and where: by equidistribution (de Boor, 1973).
//!
//! A density says how many panels each part of a span needs. It starts from the roll's width and from the
//! curvature, since a strip of width w at curvature K strains by about K w^2 / 12. Each trial then corrects it.
//! Spans that are alike, or mirror images, share one density, so a symmetric tent gets symmetric seams.

use super::face::Face;
use super::need::Need;
use super::ways::{Across, Way};
use crate::geometry::mesh::vector_area;
use crate::geometry::{Vec3, cumulative, interpolate, largest, spaced};
use crate::pattern::settings::Settings;
use std::collections::BTreeMap;

/// The first density is measured in so many bands, and kept in so many bins.
const BANDS: usize = 32;
const BINS: usize = 1024;
/// A strip's peak strain over K w^2, with the mean of K along it.
const STRAIN_FACTOR: f64 = 1.0 / 8.0;
/// Spans whose areas, widths or centroids differ by less than this share are alike.
const ALIKE: f64 = 0.012;
/// Parts stay equal while the density varies by less than this factor: at first, and once it has been tried.
const EVEN_AT_FIRST: f64 = 1.4;
const EVEN: f64 = 1.12;
/// Of the mean: the density's least and its most, so that no panel is a sliver beside the others.
const DENSITIES: [f64; 2] = [0.35, 5.0];
/// What a count is given to spare, since the square law is not exact. It grows with each failure.
const SPARE: f64 = 0.01;
/// After a pass, a lower count is tried if it seems to miss by no more than this; for equal gores, by this.
const HOPE: f64 = 0.025;
const EVEN_HOPE: f64 = 0.08;
/// Trials at one count of uneven parts, before one more is taken.
const TRIALS_PER_COUNT: usize = 2;
/// A trial that leaves more than this share of the shortfall came no nearer. After so many of those, the strain
/// is at a point that these seams do not reach.
const HEADWAY: f64 = 0.96;
const MOST_STALLS: usize = 3;
/// The count grows by no more than this at a step, since the law is poor for wide panels.
const MOST_GROWTH: f64 = 4.0;

/// One span of one face.
#[derive(Clone, Copy)]
pub struct Span {
    pub face: usize,
    /// The positions at the shares 0 and 1. They descend in a mirror image.
    pub ends: [f64; 2],
}

/// Spans that are divided alike.
pub struct Division {
    pub spans: Vec<Span>,
    /// The shares at which it is to be tried, from 0 to 1.
    pub cuts: Vec<f64>,
    /// The fewest that passed; or the nearest miss.
    pub best: Option<(Vec<f64>, Need)>,
    pub is_settled: bool,
    /// For the strain and for the width: the panels that each bin needs.
    densities: [Vec<f64>; 2],
    area: f64,
    centroid: f64,
    is_even: bool,
    stays_even: bool,
    /// By the count of parts.
    failures: BTreeMap<usize, usize>,
    /// The last trials that came no nearer.
    stalls: usize,
}

#[derive(Clone, Copy)]
struct Band {
    area: f64,
    curvature: f64,
    /// Along the seams.
    reach: [f64; 2],
    /// From a fan's axis.
    radius: f64,
}

impl Span {
    pub fn at(&self, share: f64) -> f64 {
        self.ends[0] + share * (self.ends[1] - self.ends[0])
    }
}

/// Those of faces that are alike, each with its own version of one way.
pub fn divisions(faces: &[(&Face, &Way)], settings: &Settings, most: usize) -> Vec<Division> {
    let mut all: Vec<Division> = Vec::new();
    for (index, (face, way)) in faces.iter().enumerate() {
        for ends in way.stops.windows(2) {
            let own = Division::of(Span { face: index, ends: [ends[0], ends[1]] }, face, way, settings);
            if !all.iter_mut().any(|known| known.absorbs(&own)) {
                all.push(own);
            }
        }
    }
    for division in &mut all {
        if division.is_mirrored() {
            division.densities.iter_mut().for_each(|own| {
                *own = own.iter().zip(own.iter().rev()).map(|(a, b)| (a + b) / 2.0).collect()
            });
        }
        let density = division.density();
        division.is_even |= is_within(&density, EVEN_AT_FIRST);
        division.divide(&density, (density.iter().sum::<f64>().ceil() as usize).clamp(1, most));
    }
    all
}

fn is_within(values: &[f64], factor: f64) -> bool {
    let most = largest(values.iter().copied());
    values.iter().all(|value| value * factor >= most)
}

/// The bands of a span, and the share of it at which its centroid lies.
fn bands(span: Span, face: &Face, way: &Way) -> ([Band; BANDS], f64) {
    let empty = Band { area: 0.0, curvature: 0.0, reach: [f64::INFINITY, f64::NEG_INFINITY], radius: 0.0 };
    let (mesh, mut bands, mut moment) = (face.piece.mesh(), [empty; BANDS], 0.0);
    let share_of = |corners: &[usize]| {
        let position = match &way.across {
            Across::Strips(places) => {
                corners.iter().map(|&own| places[own].y).sum::<f64>() / corners.len() as f64
            }
            fan => fan
                .angle_of(&(corners.iter().map(|&own| face.point(own)).sum::<Vec3>() / corners.len() as f64)),
        };
        Some((position - span.ends[0]) / (span.ends[1] - span.ends[0]))
            .filter(|share| (0.0..=1.0).contains(share))
    };
    let band = |share: f64| ((share * BANDS as f64) as usize).min(BANDS - 1);
    for (corners, triangle) in mesh.triangles.iter().zip(mesh.faces()) {
        if let Some(share) = share_of(corners) {
            bands[band(share)].area += vector_area(triangle).norm();
            moment += share * vector_area(triangle).norm();
        }
    }
    for (vertex, defect, share) in
        face.defects().enumerate().filter_map(|(own, defect)| Some((own, defect, share_of(&[own])?)))
    {
        let (own, point) = (&mut bands[band(share)], face.point(vertex));
        let reach = match &way.across {
            Across::Strips(places) => [places[vertex].x; 2],
            Across::Fan { centre, axes } => {
                own.radius =
                    own.radius.max(axes[0].dot(&(point - centre)).hypot(axes[1].dot(&(point - centre))));
                [0.0, (point - face.hubs.first().map_or(*centre, |hub| hub.centre)).norm()]
            }
        };
        own.reach = [own.reach[0].min(reach[0]), own.reach[1].max(reach[1])];
        own.curvature += if face.hubs.iter().any(|hub| hub.centre == point) { 0.0 } else { defect.abs() };
    }
    (bands, moment / bands.iter().map(|band| band.area).sum::<f64>())
}

/// Values for the bands, blurred and spread over the bins.
fn binned(values: [f64; BANDS]) -> Vec<f64> {
    let blurred: Vec<f64> = (0..BANDS)
        .map(|k| (values[k.max(1) - 1] + 2.0 * values[k] + values[(k + 1).min(BANDS - 1)]) / 4.0)
        .collect();
    let knots: Vec<f64> = (0..BANDS).map(|k| k as f64).collect();
    let at =
        |bin: usize| ((bin as f64 + 0.5) * BANDS as f64 / BINS as f64 - 0.5).clamp(0.0, (BANDS - 1) as f64);
    (0..BINS).map(|bin| interpolate(&knots, &blurred, at(bin)) * BANDS as f64 / BINS as f64).collect()
}

impl Division {
    fn of(span: Span, face: &Face, way: &Way, settings: &Settings) -> Self {
        let (bands, centroid) = bands(span, face, way);
        let (step, farthest) =
            ((span.ends[1] - span.ends[0]) / BANDS as f64, largest(bands.map(|band| band.radius)));
        let strain = bands.map(|band| {
            let length = (band.reach[1] - band.reach[0]).max((band.area).sqrt());
            if band.area > 0.0 {
                (STRAIN_FACTOR * band.curvature * band.area / settings.max_strain).sqrt() / length
            } else {
                0.0
            }
        });
        let width = bands.map(|band| match way.across {
            Across::Strips(_) => step / settings.room(),
            Across::Fan { .. } => step * band.radius.max(farthest / 2.0) / settings.room(),
        });
        let (cuts, best, failures) = Default::default();
        let area = bands.iter().map(|band| band.area).sum();
        let densities = [binned(strain), binned(width)];
        Self {
            spans: vec![span],
            cuts,
            best,
            is_settled: false,
            densities,
            area,
            centroid,
            is_even: way.is_even,
            stays_even: way.is_even,
            stalls: 0,
            failures,
        }
    }

    fn is_mirrored(&self) -> bool {
        (self.centroid - 0.5).abs() < ALIKE / 2.0
    }

    fn absorbs(&mut self, other: &Self) -> bool {
        let (span, width) = (other.spans[0], |span: Span| (span.ends[1] - span.ends[0]).abs());
        let is_alike = (self.area / other.area - 1.0).abs() < 2.0 * ALIKE
            && (width(self.spans[0]) / width(span) - 1.0).abs() < ALIKE;
        let [same, mirrored] = [other.centroid, 1.0 - other.centroid].map(|own| (own - self.centroid).abs());
        if is_alike && same.min(mirrored) < ALIKE {
            self.spans.push(if same <= mirrored {
                span
            } else {
                Span { ends: [span.ends[1], span.ends[0]], ..span }
            });
        }
        is_alike && same.min(mirrored) < ALIKE
    }

    pub fn count(&self) -> usize {
        self.cuts.len() - 1
    }

    fn density(&self) -> Vec<f64> {
        let larger: Vec<f64> =
            self.densities[0].iter().zip(&self.densities[1]).map(|(a, b)| a.max(*b)).collect();
        let mean = (larger.iter().sum::<f64>() / BINS as f64).max(f64::EPSILON);
        larger.into_iter().map(|own| own.clamp(DENSITIES[0] * mean, DENSITIES[1] * mean)).collect()
    }

    fn divide(&mut self, density: &[f64], count: usize) {
        let (totals, shares) =
            (cumulative(density.iter().copied()), spaced(0.0, 1.0, BINS).collect::<Vec<_>>());
        self.cuts = spaced(0.0, 1.0, count).collect();
        for cut in self.cuts[1..count].iter_mut().filter(|_| !self.is_even) {
            *cut = interpolate(&totals, &shares, *cut * totals[BINS]);
        }
    }

    /// Scales a density so that each part has its own of the `totals`.
    fn rescale(&self, density: &mut [f64], totals: impl Iterator<Item = f64>) {
        let bin = |share: f64| (share * BINS as f64).round() as usize;
        for (pair, total) in self.cuts.windows(2).zip(totals) {
            let bins = &mut density[bin(pair[0])..bin(pair[1])];
            // Where the first guess saw nothing, all bins share alike.
            let floor = (largest(bins.iter().copied()) * DENSITIES[0]).max(f64::EPSILON);
            let sum: f64 = bins.iter().map(|own| own.max(floor)).sum();
            bins.iter_mut().for_each(|own| *own = own.max(floor) * total / sum);
        }
    }

    /// Takes in what each part needed, and chooses the next cuts, of at most `most` parts.
    pub fn learn(&mut self, mut needs: Vec<Need>, settings: &Settings, most: usize) {
        if self.is_mirrored() {
            needs = needs.iter().zip(needs.iter().rev()).map(|(a, b)| a.max(*b)).collect();
        }
        let (count, worst) = (self.count(), needs.iter().copied().fold(Need::default(), Need::max));
        let had_passed = self.best.as_ref().is_some_and(|best| best.1.passes(settings));
        let is_nearer = self
            .best
            .as_ref()
            .is_none_or(|best| worst.shortfall(settings) < HEADWAY * best.1.shortfall(settings));
        self.stalls = if is_nearer || had_passed || worst.passes(settings) { 0 } else { self.stalls + 1 };
        if worst.passes(settings) || (is_nearer && !had_passed) {
            self.best = Some((self.cuts.clone(), worst));
        }
        let shortfalls: Vec<f64> =
            needs.iter().map(|need| need.shortfall(settings).min(MOST_GROWTH)).collect();
        if !worst.passes(settings) {
            *self.failures.entry(count).or_default() +=
                if count == 1 || is_within(&shortfalls, 1.0 + SPARE) { TRIALS_PER_COUNT } else { 1 };
        }
        let mut densities = std::mem::take(&mut self.densities);
        for (kind, own) in densities.iter_mut().enumerate() {
            self.rescale(own, needs.iter().map(|need| need.parts(settings)[kind].min(MOST_GROWTH)));
        }
        self.densities = densities;
        let mut density = self.density();
        self.rescale(&mut density, shortfalls.iter().copied());
        let saves_one = (shortfalls.iter().sum::<f64>() * (1.0 + SPARE)).ceil()
            < (count as f64 * largest(shortfalls.iter().copied())).ceil();
        self.is_even &= self.stays_even
            || (is_within(&shortfalls, EVEN) && !saves_one)
            || is_within(&shortfalls, 1.0 + 4.0 * SPARE);
        let wanted = if self.is_even { count as f64 * largest(shortfalls) } else { shortfalls.iter().sum() };
        let spare = match self.failures.values().sum::<usize>() {
            _ if worst.passes(settings) => 1.0 - if self.stays_even { EVEN_HOPE } else { HOPE },
            _ if self.is_even => 1.0,
            failures => 1.0 + SPARE * (1 + failures) as f64,
        };
        let is_spent = |own: &(&usize, &usize)| *own.1 >= if self.is_even { 1 } else { TRIALS_PER_COUNT };
        let least = self.failures.iter().filter(is_spent).map(|own| own.0 + 1).max().unwrap_or(1);
        let next = ((wanted * spare).ceil() as usize).min(most).max(least);
        let passed = self.best.as_ref().filter(|best| best.1.passes(settings)).map(|best| best.0.len() - 1);
        self.is_settled =
            next > most || self.stalls >= MOST_STALLS || passed.is_some_and(|passed| next >= passed);
        self.divide(&density, next.min(most));
    }
}
