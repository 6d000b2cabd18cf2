//! Divides faces that are alike, in whichever way takes the fewest panels.

use super::face::Face;
use super::facets;
use super::need::{Brief, Need};
use super::spans::{self, Division};
use super::ways::{self, Across, Way};
use crate::geometry::spaced;
use crate::limits;
use crate::parallel;
use crate::pattern::seams::trace::Tracer;
use crate::pattern::seams::{Cut, Line, Path, Piece, Role};

/// A seam across a hole or a hollow edge makes more pieces than were asked for, so half the limit is left.
pub const MOST_PANELS: usize = limits::PANELS.most / 2;
/// For one way. Three or four are usual.
const MOST_TRIALS: usize = 7;
/// A way is not tried if its first guess is this many times the best count so far.
const OUT_OF_REACH: f64 = 1.2;
/// Of the median panel.
const SLIVER: f64 = 0.06;
/// What a count is multiplied by if it has one.
const SLIVER_HANDICAP: f64 = 2.0;
/// From so many on, a round tent's gores nest in pairs, head to tail, so an odd count saves no cloth.
const PAIRED_FROM: usize = 5;

/// The seams of each of the faces, on its own vertices.
#[derive(Clone)]
pub struct Plan {
    pub seams: Vec<Vec<Vec<Path>>>,
    pub role: Role,
    pub need: Need,
    pub style: Style,
    /// Over all the faces.
    pub panels: usize,
    handicap: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Style {
    Whole,
    Gores,
    /// So many to each face, all equal.
    RoundGores(usize),
    Strips,
    Facets,
}

/// One of the faces, with its version of the way that is tried.
struct Job<'a> {
    face: &'a Face<'a>,
    way: &'a Way,
    tracer: &'a Tracer<'a>,
}

/// A part of a division, by their indices.
type Part = (usize, usize);

/// A seam's position, with the parts to its right and its left.
type Placed = (f64, [Option<Part>; 2]);

impl Plan {
    fn uncut(faces: usize, need: Need) -> Self {
        Self {
            seams: vec![Vec::new(); faces],
            role: Role::Plain,
            need,
            style: Style::Whole,
            panels: faces,
            handicap: 1.0,
        }
    }

    /// What passes comes first, by its count, and the rest by how near they come.
    fn rank(&self, brief: &Brief) -> (bool, f64) {
        let passes = self.need.passes(brief.settings);
        let lengths =
            brief.settings.table_length.map_or(1.0, |table| (self.need.length / table).ceil().max(1.0));
        (
            !passes,
            self.panels as f64
                * lengths
                * self.handicap
                * if passes { 1.0 } else { self.need.shortfall(brief.settings).powi(2) },
        )
    }

    /// The same gores on another mesh of the same round faces.
    pub fn again(&self, faces: &[&Face], brief: &Brief) -> Option<Self> {
        let Style::RoundGores(count) = self.style else { return None };
        let seams = |face: &&Face| {
            let (way, tracer) =
                (ways::of(face, brief).into_iter().next()?, Tracer::new(&face.piece.cloth).ok()?);
            let angles: Vec<f64> = spaced(way.stops[0], way.stops[1], count).take(count).collect();
            parallel::each(&angles, |&angle| way.seam_at(&tracer, angle)).into_iter().collect()
        };
        Some(Self { seams: faces.iter().map(seams).collect::<Option<_>>()?, ..self.clone() })
    }
}

pub fn plan(faces: &[&Face], brief: &Brief) -> Plan {
    if let Some(needs) = faces.iter().map(|face| brief.whole(face)).collect::<Option<Vec<Need>>>() {
        return Plan::uncut(faces.len(), needs.into_iter().fold(Need::default(), Need::max));
    }
    let tracers: Vec<Tracer> = faces.iter().filter_map(|face| Tracer::new(&face.piece.cloth).ok()).collect();
    let ways: Vec<Vec<Way>> = faces.iter().map(|face| ways::of(face, brief)).collect();
    let jobs_of = |index: usize| -> Vec<Job> {
        let own = faces.iter().zip(&ways).zip(&tracers);
        own.map(|((face, ways), tracer)| Job { face, way: &ways[index], tracer }).collect()
    };
    let count = ways.iter().map(Vec::len).min().filter(|_| tracers.len() == faces.len()).unwrap_or(0);
    if let Some(plan) = (count > 0).then(|| opened(&jobs_of(0), brief)).flatten() {
        return plan;
    }
    let mut guesses: Vec<(f64, usize)> =
        (0..count).map(|k| (total(&first_divisions(&jobs_of(k), brief)) * ways[0][k].handicap, k)).collect();
    guesses.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best: Option<(Plan, usize)> = None;
    for (guess, index) in guesses {
        let passed = best.as_ref().filter(|best| !best.0.rank(brief).0);
        if passed.is_some_and(|best| guess > OUT_OF_REACH * best.0.rank(brief).1) {
            break;
        }
        let found = search(&jobs_of(index), brief, passed.map(|best| best.0.rank(brief).1));
        let is_better = |plan: &Plan| {
            best.as_ref().is_none_or(|best| (plan.rank(brief), index) < (best.0.rank(brief), best.1))
        };
        best = found.filter(is_better).map(|plan| (plan, index)).or(best);
    }
    let all = best.map(|best| best.0).into_iter().chain(by_facets(faces, brief));
    let best = all.reduce(|a, b| if b.rank(brief) < a.rank(brief) { b } else { a });
    best.unwrap_or_else(|| Plan::uncut(faces.len(), brief.need(faces[0].piece)))
}

/// Cones that each unroll in one piece, if that will do. A count of gores starts from the girth, and misses it.
fn opened(jobs: &[Job], brief: &Brief) -> Option<Plan> {
    let seam = |job: &Job| {
        (job.way.is_closed && job.face.hubs.len() == 1 && job.face.is_ruled()).then_some(())?;
        Some(vec![job.way.seam_at(job.tracer, job.way.stops[0])?])
    };
    let faces: Vec<&Face> = jobs.iter().map(|job| job.face).collect();
    let style = if jobs[0].way.is_round { Style::RoundGores(1) } else { Style::Gores };
    let plan = tried(&faces, jobs.iter().map(seam).collect::<Option<_>>()?, jobs[0].way.role, style, brief)?;
    (plan.panels == jobs.len() && plan.need.passes(brief.settings)).then_some(plan)
}

fn by_facets(faces: &[&Face], brief: &Brief) -> Option<Plan> {
    let seams = faces.iter().map(|face| facets::seams(face, brief)).collect::<Option<Vec<_>>>()?;
    tried(faces, seams, Role::Plain, Style::Facets, brief)
}

fn tried(
    faces: &[&Face],
    seams: Vec<Vec<Vec<Path>>>,
    role: Role,
    style: Style,
    brief: &Brief,
) -> Option<Plan> {
    let cuts =
        faces.iter().zip(&seams).map(|(face, seams)| cut(face, seams, role)).collect::<Option<Vec<_>>>()?;
    let pieces: Vec<_> = cuts.iter().flat_map(|cut| &cut.pieces).collect();
    let need =
        parallel::each(&pieces, |piece| brief.need(piece)).into_iter().fold(Need::default(), Need::max);
    Some(Plan { seams, role, need, style, panels: pieces.len(), handicap: 1.0 })
}

fn first_divisions(jobs: &[Job], brief: &Brief) -> Vec<Division> {
    spans::divisions(
        &jobs.iter().map(|job| (job.face, job.way)).collect::<Vec<_>>(),
        brief.settings,
        most_parts(jobs),
    )
}

fn most_parts(jobs: &[Job]) -> usize {
    (MOST_PANELS / jobs.iter().map(|job| job.way.stops.len() - 1).sum::<usize>()).max(2)
}

fn total(divisions: &[Division]) -> f64 {
    divisions.iter().map(|own| own.count() * own.spans.len()).sum::<usize>() as f64
}

/// Gives up once its count is plainly above that of the plan `to_beat`.
fn search(jobs: &[Job], brief: &Brief, to_beat: Option<f64>) -> Option<Plan> {
    let (mut divisions, way) = (first_divisions(jobs, brief), jobs[0].way);
    for _ in 0..MOST_TRIALS {
        let mut needs: Vec<Vec<Need>> =
            divisions.iter().map(|own| vec![Need::default(); own.count()]).collect();
        for found in parallel::map(jobs.len(), |index| jobs[index].trial(index, &divisions, brief)) {
            found?.into_iter().for_each(|((own, part), need)| needs[own][part] = needs[own][part].max(need));
        }
        for (division, mut needs) in divisions.iter_mut().zip(needs).filter(|own| !own.0.is_settled) {
            if way.is_round {
                needs = vec![needs[0]; needs.len()];
            }
            division.learn(needs, brief.settings, most_parts(jobs));
        }
        let has_passed =
            divisions.iter().all(|own| own.best.as_ref().is_some_and(|best| best.1.passes(brief.settings)));
        if !has_passed && to_beat.is_some_and(|count| total(&divisions) * way.handicap > count) {
            return None;
        }
        if divisions.iter().all(|own| own.is_settled) {
            break;
        }
    }
    if let ([division], true) = (&mut divisions[..], brief.source.is_faceted && !way.is_even) {
        even_out(jobs, division, brief);
    }
    finish(jobs, divisions, brief)
}

/// A coarse mesh's strain depends on which vertices a strip happens to hold, which can lead the search astray.
/// So equal parts are taken if they do as well.
fn even_out(jobs: &[Job], division: &mut Division, brief: &Brief) -> Option<()> {
    let count =
        division.best.as_ref().filter(|best| best.1.strain > brief.settings.max_strain / 2.0)?.0.len() - 1;
    for count in [count.max(2) - 1, count] {
        (division.cuts, division.is_settled) = (spaced(0.0, 1.0, count).collect(), false);
        let needs = parallel::map(jobs.len(), |index| {
            jobs[index].trial(index, std::slice::from_ref(division), brief)
        });
        let needs = needs.into_iter().collect::<Option<Vec<_>>>()?.concat();
        let need = needs.into_iter().map(|own| own.1).fold(Need::default(), Need::max);
        if need.passes(brief.settings) {
            division.best = Some((division.cuts.clone(), need));
            break;
        }
    }
    Some(())
}

fn finish(jobs: &[Job], mut divisions: Vec<Division>, brief: &Brief) -> Option<Plan> {
    let (way, mut need) = (jobs[0].way, Need::default());
    for division in &mut divisions {
        let (cuts, own) = division.best.take()?;
        let (count, [strain, width]) = (cuts.len() - 1, own.parts(brief.settings));
        let is_paired = way.is_round && way.role == Role::Lead && count >= PAIRED_FROM && width > strain;
        division.cuts = if is_paired { spaced(0.0, 1.0, count.next_multiple_of(2)).collect() } else { cuts };
        (division.is_settled, need) = (false, need.max(own));
    }
    let seams = parallel::map(jobs.len(), |index| jobs[index].seams(&jobs[index].placed(index, &divisions)));
    let seams = seams.into_iter().collect::<Option<Vec<_>>>()?;
    let style = match way.across {
        Across::Strips(_) => Style::Strips,
        _ if way.is_round => Style::RoundGores(divisions[0].count()),
        _ => Style::Gores,
    };
    let cuts = parallel::map(jobs.len(), |index| cut(jobs[index].face, &seams[index], way.role))
        .into_iter()
        .collect::<Option<Vec<_>>>()?;
    let pieces: Vec<&Piece> = cuts.iter().flat_map(|cut| &cut.pieces).collect();
    let least = least_area(&pieces);
    let handicap =
        way.handicap * if pieces.iter().any(|own| own.mesh().area() < least) { SLIVER_HANDICAP } else { 1.0 };
    Some(Plan { seams, role: way.role, need, style, panels: pieces.len(), handicap })
}

/// A piece that is smaller than this is a sliver among these.
pub fn least_area(pieces: &[&Piece]) -> f64 {
    let mut areas: Vec<f64> = pieces.iter().map(|piece| piece.mesh().area()).collect();
    areas.sort_by(f64::total_cmp);
    SLIVER * areas[areas.len() / 2]
}

/// The face's pieces. Its new seams are numbered on from those that it has.
pub fn cut(face: &Face, seams: &[Vec<Path>], role: Role) -> Option<Cut> {
    let (mut cloth, first) = (face.piece.cloth.clone(), face.piece.cloth.next_number());
    let numbered = seams
        .iter()
        .zip(first..)
        .flat_map(|(paths, number)| paths.iter().map(move |path| (Line { number, role }, path.clone())));
    cloth.imprint(&numbered.collect::<Vec<_>>()).ok()?;
    cloth.split().ok()
}

impl Job<'_> {
    /// The seams of face `index`, ascending. A division that is settled has none within it, and no parts.
    fn placed(&self, index: usize, divisions: &[Division]) -> Vec<Placed> {
        let mut parts: Vec<(f64, Option<Part>)> = Vec::new();
        for (number, division) in divisions.iter().enumerate() {
            let cuts = if division.is_settled { &[0.0, 1.0][..] } else { &division.cuts };
            for span in division.spans.iter().filter(|span| span.face == index) {
                let start = |pair: &[f64]| span.at(pair[0]).min(span.at(pair[1]));
                parts.extend(
                    cuts.windows(2)
                        .enumerate()
                        .map(|(k, pair)| (start(pair), (!division.is_settled).then_some((number, k)))),
                );
            }
        }
        parts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let seams = (usize::from(!self.way.is_closed)..parts.len())
            .map(|k| (parts[k].0, [parts[(k + parts.len() - 1) % parts.len()].1, parts[k].1]));
        seams.collect()
    }

    fn seams(&self, placed: &[Placed]) -> Option<Vec<Vec<Path>>> {
        parallel::each(placed, |own| self.way.seam_at(self.tracer, own.0)).into_iter().collect()
    }

    /// What each piece needs, with the part that it is of.
    fn trial(&self, index: usize, divisions: &[Division], brief: &Brief) -> Option<Vec<(Part, Need)>> {
        let mut placed = self.placed(index, divisions);
        if self.way.is_round && placed.len() > 1 {
            placed = vec![(placed[0].0, [None, placed[0].1[1]]), (placed[1].0, [placed[1].1[0], None])];
        }
        if placed.is_empty() {
            let own = divisions.iter().position(|own| own.spans.iter().any(|span| span.face == index))?;
            return Some(vec![((own, 0), brief.need(self.face.piece))]);
        }
        let (cut, first) =
            (cut(self.face, &self.seams(&placed)?, self.way.role)?, self.face.piece.cloth.next_number());
        let needs = parallel::each(&cut.pieces, |piece| {
            let parts = piece.sides.iter().filter_map(|side| {
                placed[cut.seams[side.seam].line.number - first].1[usize::from(side.left)]
            });
            let parts: Vec<Part> = parts.collect();
            let need = (!parts.is_empty()).then(|| brief.need(piece));
            parts.into_iter().zip(need.into_iter().cycle()).collect::<Vec<_>>()
        });
        // Seams that all slide off to the border divide nothing.
        (!cut.seams.is_empty()).then(|| needs.concat())
    }
}
