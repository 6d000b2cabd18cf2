//! Chooses seams as a maker would: the structure first, and then each face in the fewest panels that fit the
//! roll and keep within the strain.
//!
//! Trials flatten each piece alone. The whole is then flattened with its seams matched, and has the last word.

mod divide;
mod face;
mod facets;
mod mend;
mod need;
mod outcome;
mod ribs;
mod spans;
mod structure;
mod table;
mod ways;

pub use divide::Style;
pub use need::Brief;

use super::error::{PatternError, Result};
use super::fit::Flat;
use super::seams::cloth::TYPED_SLIP;
use super::seams::{Cloth, Crossing, Cut, Line, Path, Piece, Role, Source};
use super::settings::Settings;
use crate::geometry::mesh::Mesh;
use crate::geometry::{Vec2, Vec3};
use crate::parallel;
use divide::Plan;
use face::Face;
use need::Need;
use outcome::Outcome;
use structure::Step;

/// Hips, then valleys, then bays or an opening, may each make way for the next.
const STRUCTURE_ROUNDS: usize = 3;
/// Faces whose areas and borders differ by less than this share are alike.
const ALIKE: f64 = 5e-3;
/// Of the strain limit: what trials aim at, since matching the seams adds a little.
const AIM: f64 = 0.97;
/// How often the aim is lowered and the faces are divided anew, before single panels are split.
const REPLANS: usize = 2;

pub struct Chosen {
    pub cut: Cut,
    pub flats: Vec<Flat>,
    /// Of each set of faces, with its count of panels.
    pub styles: Vec<(Style, usize)>,
}

/// The hubs of a surface, in plan.
pub fn hubs(cloth: &Cloth, source: &Source) -> Vec<Vec2> {
    let pieces = cloth.split().map_or(Vec::new(), |cut| cut.pieces);
    pieces.iter().flat_map(|piece| Face::uncharted(piece, source).hubs).map(|hub| hub.centre.xy()).collect()
}

/// The faces between the creases that have one hub, each with that.
pub fn fans(mut cloth: Cloth, source: &Source) -> Vec<(Mesh, Vec3)> {
    cloth.seam_creases();
    let fan = |piece: Piece| {
        let face = Face::uncharted(&piece, source);
        let [hub] = face.hubs[..] else { return None };
        (!face.is_tube()).then(|| (piece.mesh().clone(), hub.centre))
    };
    cloth.split().map_or(Vec::new(), |cut| cut.pieces).into_iter().filter_map(fan).collect()
}

/// `for_gores` gives the cloth of a round surface again, on a mesh that has a meridian for each of so many.
pub fn choose(mut cloth: Cloth, brief: &Brief, for_gores: &dyn Fn(usize) -> Result<Cloth>) -> Result<Chosen> {
    let settings = brief.settings;
    if settings.room() <= 0.0 {
        return Err(PatternError::NoRoom);
    }
    let cut = with_structure(&mut cloth, brief)?;
    let faces = parallel::each(&cut.pieces, |piece| Face::of(piece, brief.source));
    let sets = alike(&faces);
    let first_aim = if brief.source.is_round { 1.0 } else { AIM };
    let (mut aim, mut plans) = (
        Settings { max_strain: first_aim * settings.max_strain, ..settings.clone() },
        vec![None::<Plan>; sets.len()],
    );
    for round in 0..=REPLANS {
        let aimed = Brief { settings: &aim, ..*brief };
        let now = parallel::map(sets.len(), |set| {
            let kept = plans[set].clone().filter(|plan| plan.need.passes(&aim));
            kept.unwrap_or_else(|| divide::plan(&members(&faces, &sets[set]), &aimed))
        });
        let seamed = match now
            .iter()
            .filter_map(
                |plan| if let Style::RoundGores(count @ 2..) = plan.style { Some(count) } else { None },
            )
            .max()
        {
            Some(count) => on_finer_mesh(for_gores(count)?, faces.len(), &sets, &now, &aimed),
            None => None,
        };
        let outcome =
            Outcome::of(seamed.map_or_else(|| with_plans(cloth.clone(), &faces, &sets, &now), Ok)?, brief)?;
        let (expected, found) =
            (now.iter().map(|plan| plan.need).fold(Need::default(), Need::max), outcome.worst());
        if found.passes(settings) || round == REPLANS || outcome.flats.is_err() || !expected.passes(&aim) {
            let fewer =
                if let [plan] = &now[..] { one_gore_fewer(plan, found, brief, for_gores) } else { None };
            let Outcome { cut, flats, .. } = fewer.unwrap_or(outcome).mended(brief)?.within_table(brief)?;
            let styles = now.iter().map(|plan| (plan.style, plan.panels)).collect();
            return Ok(Chosen { cut, flats: flats.map_err(|_| PatternError::NoLayout)?, styles });
        }
        if found.strain > settings.max_strain {
            aim.max_strain = AIM
                * settings.max_strain
                * (expected.strain / found.strain).clamp(0.5, 1.0).min(aim.max_strain / settings.max_strain);
        }
        if !settings.fits(found.width) {
            aim.roll_width = settings.roll_width.map(|roll| expected.width.min(roll) * roll / found.width);
        }
        plans = now.into_iter().map(Some).collect();
    }
    Err(PatternError::NoLayout)
}

/// Adds the seams that the structure calls for, and gives the faces between them.
fn with_structure(cloth: &mut Cloth, brief: &Brief) -> Result<Cut> {
    for _ in 0..STRUCTURE_ROUNDS {
        let cut = cloth.split()?;
        let steps = parallel::each(&cut.pieces, |piece| {
            structure::steps(&Face::uncharted(piece, brief.source), brief)
        });
        if steps.iter().all(Vec::is_empty) {
            return Ok(cut);
        }
        let (mut drawn, mut paths) = (Vec::new(), Vec::new());
        for (piece, step) in cut
            .pieces
            .iter()
            .zip(steps)
            .flat_map(|(piece, steps)| steps.into_iter().map(move |step| (piece, step)))
        {
            match step {
                Step::Draw(own) => drawn.push(own),
                Step::Cut(role, path) => paths
                    .push((Line { number: cloth.next_number() + paths.len(), role }, on_whole(piece, &path))),
            }
        }
        cloth.imprint(&paths)?;
        // One that cannot be drawn leaves a face that is harder to divide, and no worse.
        drawn.iter().for_each(|own| _ = own.seam(cloth, 0));
    }
    cloth.split()
}

fn on_whole(piece: &Piece, path: &Path) -> Path {
    let moved = |at: &Crossing| match at.vertex() {
        Some(vertex) => Crossing::at(piece.origins[vertex]),
        None => Crossing::new(piece.origins[at.from], piece.origins[at.to], at.share),
    };
    path.iter().map(moved).collect()
}

/// The faces in sets that are divided together, so that they come out alike.
fn alike(faces: &[Face]) -> Vec<Vec<usize>> {
    let figures = |face: &Face| [face.area, face.length_of(face.outer), face.hubs.len() as f64 + 1.0];
    let (figures, mut sets) = (faces.iter().map(figures).collect::<Vec<_>>(), Vec::<Vec<usize>>::new());
    for (index, own) in figures.iter().enumerate() {
        match sets
            .iter_mut()
            .find(|set| figures[set[0]].iter().zip(own).all(|(a, b)| (a - b).abs() <= ALIKE * a))
        {
            Some(set) => set.push(index),
            None => sets.push(vec![index]),
        }
    }
    sets
}

fn members<'a>(faces: &'a [Face<'a>], set: &[usize]) -> Vec<&'a Face<'a>> {
    set.iter().map(|&index| &faces[index]).collect()
}

fn with_plans(mut cloth: Cloth, faces: &[Face], sets: &[Vec<usize>], plans: &[Plan]) -> Result<Cloth> {
    let mut seams: Vec<(usize, Role, &Vec<Path>)> = Vec::new();
    for (set, plan) in sets.iter().zip(plans) {
        seams.extend(
            set.iter()
                .zip(&plan.seams)
                .flat_map(|(&face, own)| own.iter().map(move |paths| (face, plan.role, paths))),
        );
    }
    seams.sort_by_key(|seam| seam.0);
    let numbered = seams.into_iter().zip(cloth.next_number()..).flat_map(|((face, role, paths), number)| {
        paths.iter().map(move |path| (Line { number, role }, on_whole(faces[face].piece, path)))
    });
    let mut paths: Vec<(Line, Path)> = numbered.collect();
    meet_ends(&cloth, &mut paths);
    cloth.imprint(&paths)?;
    Ok(cloth)
}

/// Seams from the two sides of a crease that all but meet there are made to.
fn meet_ends(cloth: &Cloth, paths: &mut [(Line, Path)]) {
    let (slip, mut ends) = (TYPED_SLIP * cloth.size(), Vec::<Crossing>::new());
    for (_, path) in paths {
        for end in [0, path.len() - 1] {
            let own = path[end];
            let is_beside = |known: &&Crossing| {
                let is_on_edge =
                    known.vertex().map_or((known.from, known.to) == (own.from, own.to), |vertex| {
                        [own.from, own.to].contains(&vertex)
                    });
                is_on_edge && (known.point(&cloth.mesh) - own.point(&cloth.mesh)).norm() < slip
            };
            path[end] = ends.iter().find(is_beside).copied().unwrap_or(own);
            ends.push(path[end]);
        }
    }
}

/// A trial's gore is cut through its mesh, and strains a little more than the one that is `found` in the end.
fn one_gore_fewer(
    plan: &Plan,
    found: Need,
    brief: &Brief,
    for_gores: &dyn Fn(usize) -> Result<Cloth>,
) -> Option<Outcome> {
    let Style::RoundGores(count @ 3..) = plan.style else { return None };
    let [by_strain, by_width] = found.parts(brief.settings);
    (by_strain > by_width && by_strain * count as f64 <= (count - 1) as f64).then_some(())?;
    let mut fewer = plan.clone();
    fewer.style = Style::RoundGores(count - 1);
    let cloth = on_finer_mesh(for_gores(count - 1).ok()?, 1, &[vec![0]], &[fewer], brief)?;
    Outcome::of(cloth, brief).ok().filter(|own| own.worst().passes(brief.settings))
}

/// The same plans on a mesh whose gores are all alike. It must have the same `count` of faces.
fn on_finer_mesh(
    mut cloth: Cloth,
    count: usize,
    sets: &[Vec<usize>],
    plans: &[Plan],
    brief: &Brief,
) -> Option<Cloth> {
    let cut = with_structure(&mut cloth, brief).ok().filter(|cut| cut.pieces.len() == count)?;
    let faces = parallel::each(&cut.pieces, |piece| Face::of(piece, brief.source));
    let again = |(set, plan): (&Vec<usize>, &Plan)| {
        let faces = members(&faces, set);
        plan.again(&faces, brief).unwrap_or_else(|| divide::plan(&faces, brief))
    };
    with_plans(cloth, &faces, sets, &sets.iter().zip(plans).map(again).collect::<Vec<_>>()).ok()
}
