//! Flattens all the pieces so that they fit each other: equal seams, with compensation too.

use super::flatten::{Flattener, Hold, Strain};
use super::seams::{Cut, Piece};
use super::settings::{Compensation, Settings};
use crate::geometry::bounds::Bounds;
use crate::geometry::{NEGLIGIBLE, Vec2, polygon};
use crate::parallel;
use crate::pattern::error::{PanelFault, PatternError};

use rayon::prelude::*;
use std::collections::HashSet;

/// A conformal map with less peak strain than this is near enough for its borders to be held at once.
const SAFE_TO_HOLD: f64 = 0.02;

/// A piece on the cloth, with the warp along x.
pub struct Flat {
    pub points: Vec<Vec2>,
    /// Before compensation.
    pub strain: Strain,
    /// The same for each triangle.
    pub strains: Vec<f64>,
}

/// No fabric or sheet takes up so much at its peak, or as rms, so such a pattern would only look cuttable.
const ABSURD_PEAK: f64 = 0.5;
const ABSURD_RMS: f64 = 0.1;

struct Work<'a> {
    piece: &'a Piece,
    flattener: Flattener,
    /// The edges of the surface itself, holes included.
    edges: Vec<(usize, usize)>,
    holds: Vec<Hold>,
}

fn steps(vertices: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    vertices.windows(2).map(|pair| (pair[0], pair[1]))
}

impl Piece {
    /// Whether the two are congruent, vertex for vertex, with a seam to the left and one to the right.
    fn is_like(&self, other: &Self) -> bool {
        let length =
            |piece: &Self, (a, b): (usize, usize)| (piece.mesh.vertices[a] - piece.mesh.vertices[b]).norm();
        let has = |left: bool| {
            self.sides
                .iter()
                .any(|own| own.left == left && other.sides.iter().any(|side| side.vertices == own.vertices))
        };
        self.sides.len() == 2
            && has(true)
            && has(false)
            && self.mesh.triangles == other.mesh.triangles
            && self
                .mesh
                .directed_edges()
                .all(|edge| (length(self, edge) / length(other, edge) - 1.0).abs() < NEGLIGIBLE)
    }

    /// The border edges that are seams, in the sense of their loop.
    pub fn seam_edges(&self) -> HashSet<(usize, usize)> {
        self.sides
            .iter()
            .flat_map(|side| steps(&side.vertices).map(|(a, b)| if side.left { (a, b) } else { (b, a) }))
            .collect()
    }
}

/// Pieces whose strain passes `hopeless` with free borders are left like that, unfit to cut: a search needs
/// no more of them, and holding their borders is slow.
pub fn flatten(
    cut: &Cut,
    settings: &Settings,
    first_number: usize,
    hopeless: f64,
) -> Result<Vec<Flat>, PatternError> {
    let named = |index: usize, fault: PanelFault| PatternError::Panel { number: first_number + index, fault };
    let each = |works: &mut [Work], job: &(dyn Fn(&mut Work) -> Result<(), PanelFault> + Sync)| {
        let results: Vec<Result<(), PanelFault>> = works.par_iter_mut().map(job).collect();
        results
            .into_iter()
            .enumerate()
            .try_for_each(|(index, result)| result.map_err(|error| named(index, error)))
    };
    // The gores of a round tent are all alike, so one does for all.
    let alike = cut.pieces.iter().all(|piece| piece.is_like(&cut.pieces[0]));
    let distinct = if alike { &cut.pieces[..1] } else { &cut.pieces };
    let started = parallel::each(distinct, |piece| start(piece, settings, hopeless));
    let mut works = started
        .into_iter()
        .enumerate()
        .map(|(index, work)| work.map_err(|e| named(index, e)))
        .collect::<Result<Vec<_>, _>>()?;
    let wanted = works.iter().all(|work| work.flattener.strain().peak <= hopeless);
    if wanted && !settings.hold_seams && !cut.seams.is_empty() {
        let lengths = mean_lengths(&works, cut);
        each(&mut works, &|work| work.relax_with_seams(&lengths))?;
    }
    let strains: Vec<_> =
        works.iter().map(|work| (work.flattener.strain(), work.flattener.strains())).collect();
    each(&mut works, &|work| {
        work.compensate(settings);
        Ok(())
    })?;
    if wanted && settings.compensation != Compensation::default() {
        let lengths = mean_lengths(&works, cut);
        each(&mut works, &|work| work.relax_with_seams(&lengths))?;
    }
    let flats = works.iter().zip(strains).cycle().take(cut.pieces.len());
    debug_assert!(works.iter().all(|work| work.flattener.points().len() == work.piece.mesh.vertices.len()));
    Ok(flats
        .map(|(work, (strain, strains))| Flat { points: work.flattener.points(), strain, strains })
        .collect())
}

fn start<'a>(piece: &'a Piece, settings: &Settings, hopeless: f64) -> Result<Work<'a>, PanelFault> {
    if piece.loops.is_empty() {
        return Err(PanelFault::Closed);
    }
    let seam_edges = piece.seam_edges();
    let border = piece.loops.iter().flat_map(|path| polygon::sides(path));
    let held = border
        .clone()
        .filter(|edge| if seam_edges.contains(edge) { settings.hold_seams } else { settings.hold_edges });
    let holds: Vec<Hold> = held
        .map(|ends| Hold { ends, length: (piece.mesh.vertices[ends.1] - piece.mesh.vertices[ends.0]).norm() })
        .collect();
    let mut flattener = Flattener::new(&piece.mesh)?;
    // Holding a border that is far from its length can fold the cloth, so that comes second.
    if holds.is_empty() || flattener.strain().peak > SAFE_TO_HOLD {
        flattener.relax(&[])?;
        check_strain(flattener.strain())?;
    }
    if flattener.strain().peak <= hopeless {
        if !holds.is_empty() {
            flattener.relax(&holds)?;
        }
        flattener.lower_peak()?;
    }
    check_strain(flattener.strain())?;
    Ok(Work { piece, flattener, edges: border.filter(|edge| !seam_edges.contains(edge)).collect(), holds })
}

fn check_strain(strain: Strain) -> Result<(), PanelFault> {
    if strain.peak < ABSURD_PEAK && strain.rms < ABSURD_RMS {
        return Ok(());
    }
    Err(PanelFault::TooCurved(strain.peak))
}

/// For each step of each seam, the mean of its lengths on the two sides.
fn mean_lengths(works: &[Work], cut: &Cut) -> Vec<Vec<f64>> {
    let mut means: Vec<Vec<f64>> = cut.seams.iter().map(|points| vec![0.0; points.len() - 1]).collect();
    for (work, side) in works
        .iter()
        .cycle()
        .zip(&cut.pieces)
        .flat_map(|(work, piece)| piece.sides.iter().map(move |side| (work, side)))
    {
        means[side.seam]
            .iter_mut()
            .zip(steps(&side.vertices))
            .for_each(|(mean, step)| *mean += work.flattener.length(step) / 2.0);
    }
    means
}

impl Work<'_> {
    fn relax_with_seams(&mut self, lengths: &[Vec<f64>]) -> Result<(), PanelFault> {
        let seams = self.piece.sides.iter().flat_map(|side| steps(&side.vertices).zip(&lengths[side.seam]));
        let holds: Vec<Hold> =
            self.holds.iter().copied().chain(seams.map(|(ends, &length)| Hold { ends, length })).collect();
        self.flattener.relax(&holds)
    }

    /// Turns the piece to lie along the warp, and shrinks it.
    fn compensate(&mut self, settings: &Settings) {
        let Compensation { warp, weft, edges } = settings.compensation;
        let hold = |share: f64| self.edges.iter().map(move |&ends| (ends, share));
        self.holds = edges
            .into_iter()
            .flat_map(hold)
            .map(|(ends, share)| Hold { ends, length: self.flattener.length(ends) * (1.0 - share) })
            .collect();
        let points = self.flattener.points();
        let along = warp_direction(self.piece, &points, settings);
        let shrunk =
            |point: &Vec2| Vec2::new(along.dot(point) * (1.0 - warp), along.perp(point) * (1.0 - weft));
        self.flattener.rest_at(&points.iter().map(shrunk).collect::<Vec<_>>());
    }
}

/// Midway between the piece's seams, if it is long that way and fits the roll; else so that it is narrowest.
fn warp_direction(piece: &Piece, points: &[Vec2], settings: &Settings) -> Vec2 {
    let hull = polygon::convex_hull(piece.loops.concat().into_iter().map(|vertex| points[vertex]).collect());
    let size = |along: &Vec2| {
        Bounds::of_plan(hull.iter().map(|point| Vec2::new(along.dot(point), along.perp(point)))).size()
    };
    let chords = piece
        .sides
        .iter()
        .map(|side| points[side.vertices[side.vertices.len() - 1]] - points[side.vertices[0]]);
    let seamward = chords
        .reduce(|sum, chord| sum + chord * sum.dot(&chord).signum())
        .and_then(|sum| sum.try_normalize(0.0));
    let allowances = 2.0 * settings.seam_allowance.max(settings.edge_allowance);
    seamward
        .filter(|along| size(along).x >= size(along).y && settings.fits(size(along).y + allowances))
        .unwrap_or_else(|| {
            let widths =
                polygon::sides(&hull).map(|(a, b)| (b - a).normalize()).map(|along| (size(&along).y, along));
            widths.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Vec2::x(), |narrowest| narrowest.1)
        })
}
