//! A grid with its missing nodes left out and its outline and holes cut.

use super::cells::{self, Totals};
use super::cut::Cut;
use super::outline::Chord;
use super::rim::{CutCell, Rim};
use super::{CORNERS, Grid, Outline};
use crate::geometry::bounds::Bounds;
use crate::geometry::error::{GeometryError, Result};

use crate::geometry::{Vec2, largest};
use crate::parallel;

use std::ops::Range;

/// In cells. An outline that is typed to end at the grid's edge may pass it by this much.
const OVERHANG: f64 = 1e-3;
/// In cells. A missing node this near to an outline, beyond the cut's own tolerance, counts as on it.
const ON_OUTLINE: f64 = 0.05;
/// The steepest slope may run diagonally, at up to sqrt(2) times that along a grid line.
const SLOPE_MARGIN: f64 = 1.5;
/// So that one cliff does not make the whole outline endlessly fine.
const MOST_STRETCH: f64 = 50.0;
/// Points snap by so many roundings of a 32-bit coordinate, which leaves no sliver for STL to flatten;
const SNAP_ROUNDINGS: f64 = 8.0;
/// but by no more than the tolerance over this;
const SNAP_SHARE: f64 = 5.0;
/// and by between so many cells, well above the cut's lattice, and so many, well below a triangle.
const LEAST_SNAP: f64 = 1e-6;
const MOST_SNAP: f64 = 0.02;

pub struct TrimmedGrid {
    pub grid: Grid,
    /// For each row of cells, the stretches of cells that are kept whole.
    pub(super) whole: Vec<Vec<Range<usize>>>,
    pub(super) totals: Totals,
    pub(super) rim: Rim,
    /// The outline and the holes.
    pub(super) outlines: Vec<Outline>,
    /// Whether the first of those is an outline.
    pub(super) is_bounded: bool,
    /// How far in plan the cut edge may lie from them.
    pub(super) cut_tolerance: f64,
    pub missing_nodes: usize,
    /// Missing nodes at or beyond an outline that were given a height.
    pub extended_nodes: usize,
    /// Cells within the outline that were left out for a missing corner.
    pub gaps: usize,
    /// Whether the outline reaches beyond the grid.
    pub overhangs: bool,
}

impl TrimmedGrid {
    /// The cut edge of the mesh keeps within `tolerance` of the outlines; the area does not depend on that.
    pub fn new(
        mut grid: Grid,
        outline: Option<Outline>,
        holes: Vec<Outline>,
        tolerance: f64,
    ) -> Result<Self> {
        let missing_in = |row: &[f64]| row.iter().filter(|height| height.is_nan()).count();
        let missing_nodes = grid
            .missing
            .unwrap_or_else(|| parallel::map(grid.rows, |j| missing_in(&grid.row(j))).into_iter().sum());
        let overhangs = outline.as_ref().map(|outline| outline.bounds_in(&grid)).is_some_and(|bounds| {
            bounds.min.xy().min() < -OVERHANG || (bounds.max.xy() - grid.extent()).max() > OVERHANG
        });
        let (cut, cut_tolerance) = cut_along(&grid, outline.as_ref(), &holes, tolerance)?;
        let margin = ON_OUTLINE + (cut_tolerance / grid.step.min()).min(0.5);
        let is_bounded = outline.is_some();
        let outlines = outline.into_iter().chain(holes).collect();

        let rim_cells =
            parallel::each(&cut.cut_cells().collect::<Vec<_>>(), |&(i, j)| Ok(((i, j), cut.faces(i, j)?)));
        let mut rim_cells = rim_cells.into_iter().collect::<Result<Vec<_>>>()?;
        rim_cells.retain(|cell| !cell.1.is_empty());
        let extended_nodes = grid.extend_to(&nodes_to_extend(&grid, &cut, &rim_cells, margin));

        // Bands of a fixed size, so that the result does not depend on how threads share them.
        const BAND_ROWS: usize = 32;
        let band = |index: usize| {
            let (mut rows, mut south) = (Vec::<(_, Totals, _)>::new(), grid.row(index * BAND_ROWS));
            for j in index * BAND_ROWS..((index + 1) * BAND_ROWS).min(grid.rows - 1) {
                let (north, known) = (grid.row(j + 1), rows.last().map_or(Totals::NONE, |row| row.1));
                let kept = cut.whole_cells(j, grid.columns - 1);
                rows.push(whole_cells([&south, &north], kept, grid.step, missing_nodes > 0, &known));
                south = north;
            }
            rows
        };
        let rows: Vec<_> =
            parallel::map((grid.rows - 1).div_ceil(BAND_ROWS), band).into_iter().flatten().collect();
        let totals = rows.iter().fold(Totals::NONE, |all, row| all.join(row.1));
        let rim = Rim::new(&grid, &rim_cells);
        let gaps = rows.iter().map(|row| row.2).sum::<usize>() + rim_cells.len() - rim.cells;
        let whole = rows.into_iter().map(|row| row.0).collect();
        let trimmed = Self {
            grid,
            whole,
            totals,
            rim,
            outlines,
            is_bounded,
            cut_tolerance,
            missing_nodes,
            extended_nodes,
            gaps,
            overhangs,
        };
        match (trimmed.cells(), gaps) {
            (0, 0) => Err(GeometryError::TrimmedAway),
            (0, _) => Err(GeometryError::NoCompleteCell),
            _ => Ok(trimmed),
        }
    }

    pub(super) fn whole_count(&self) -> usize {
        self.whole.iter().flatten().map(Range::len).sum()
    }

    /// Whether nothing is cut off or missing.
    pub fn is_whole(&self) -> bool {
        self.whole_count() == (self.grid.columns - 1) * (self.grid.rows - 1)
    }

    /// The cells that count, whole or in part.
    pub fn cells(&self) -> usize {
        self.whole_count() + self.rim.cells
    }

    pub fn area(&self) -> f64 {
        self.totals.area + self.rim.area
    }

    pub fn plan_area(&self) -> f64 {
        self.whole_count() as f64 * self.grid.step.product() + self.rim.plan_area
    }

    /// Between the surface and the plane z = `base`.
    pub fn volume_above(&self, base: f64) -> f64 {
        let row = |(j, runs): (usize, &Vec<Range<usize>>)| {
            runs.iter().cloned().flatten().map(|i| self.grid.centre_height(i, j) - base).sum::<f64>()
        };
        self.whole.iter().enumerate().map(row).sum::<f64>() * self.grid.step.product() + self.rim.moment
            - base * self.rim.plan_area
    }

    /// About how much more lies under the facets of its whole cells than under the smooth surface.
    pub fn volume_error(&self) -> f64 {
        /// A parabola's mean height over its chord, as a share of that at its middle.
        const MEAN: f64 = 2.0 / 3.0;
        let sag = |i: usize, j: usize| {
            self.grid.centre_height(i, j) - self.grid.smooth_cell(i, j).height(Vec2::repeat(0.5))
        };
        let row = |j: usize| self.whole[j].iter().cloned().flatten().map(|i| sag(i, j)).sum::<f64>();
        crate::parallel::map(self.whole.len(), row).iter().sum::<f64>() * MEAN * self.grid.step.product()
    }

    pub fn bounds(&self) -> Bounds {
        let corners = self.whole.iter().enumerate().flat_map(|(j, runs)| {
            let ends = runs.first().zip(runs.last()).map(|(first, last)| {
                [(first.start, j), (last.end, j + 1), (first.start, j + 1), (last.end, j)]
            });
            let heights = [self.totals.lowest, self.totals.highest].into_iter().cycle();
            ends.into_iter().flatten().zip(heights).map(|((i, j), z)| self.grid.node(i, j).xy().push(z))
        });
        Bounds::of(corners).union(self.rim.mesh.bounds())
    }
}

/// The cut, and how far in plan it may stray from the true outlines.
fn cut_along(
    grid: &Grid,
    outline: Option<&Outline>,
    holes: &[Outline],
    tolerance: f64,
) -> Result<(Cut, f64)> {
    if outline.is_none() && holes.is_empty() {
        return Ok((Cut::new(grid, &[], false, 0.0), 0.0));
    }
    // On a slope, a step in plan is a longer one on the surface.
    let steepest = |j: usize| {
        let (row, below) = (grid.row(j), grid.row(j.max(1) - 1));
        let along = row.windows(2).map(|pair| (pair[1] - pair[0]).abs() / grid.step.x);
        let across = row.iter().zip(&*below).map(|(a, b)| (a - b).abs() / grid.step.y);
        largest(along.chain(across))
    };
    let slope = largest(parallel::map(grid.rows, steepest));
    let in_plan = tolerance / 2.0 / (SLOPE_MARGIN * slope).hypot(1.0).min(MOST_STRETCH);
    let in_cells =
        |chord: Chord| Chord { start: grid.in_cells(chord.start), bulge: chord.bulge / grid.step.product() };
    let figures =
        outline.map(|outline| (outline, true)).into_iter().chain(holes.iter().map(|hole| (hole, false)));
    let loops =
        figures.map(|(figure, keeps)| Ok(figure.chords(in_plan, keeps)?.into_iter().map(in_cells).collect()));
    let reach = grid.origin.amax().max(grid.in_plan(grid.extent()).amax());
    let snap = ((SNAP_ROUNDINGS * f64::from(f32::EPSILON) * reach).min(in_plan / SNAP_SHARE)
        / grid.step.max())
    .clamp(LEAST_SNAP, MOST_SNAP);
    let cut = Cut::new(grid, &loops.collect::<Result<Vec<_>>>()?, outline.is_some(), snap);
    Ok((cut, 2.0 * in_plan))
}

/// Missing corners of cut cells that lie beyond an outline or on it. Those well inside are true gaps.
fn nodes_to_extend(grid: &Grid, cut: &Cut, rim_cells: &[CutCell], margin: f64) -> Vec<(usize, usize)> {
    let corners = rim_cells.iter().flat_map(|&((i, j), _)| CORNERS.map(|(di, dj)| (i + di, j + dj)));
    let touched =
        cut.touched_nodes().filter(|node| node.min() >= 0.0).map(|node| (node.x as usize, node.y as usize));
    let mut nodes: Vec<_> = corners
        .chain(touched)
        .filter(|&(i, j)| i < grid.columns && j < grid.rows && grid.height(i, j).is_nan())
        .collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes.retain(|&(i, j)| {
        let node = Vec2::new(i as f64, j as f64);
        !cut.keeps(node) || cut.passes_near(node, margin)
    });
    nodes
}

/// The whole cells of a row, their totals, and how many more there would be but for missing nodes.
fn whole_cells(
    [south, north]: [&[f64]; 2],
    mut kept: Vec<bool>,
    step: Vec2,
    some_missing: bool,
    known: &Totals,
) -> (Vec<Range<usize>>, Totals, usize) {
    let mut gaps = 0;
    for (i, kept) in kept.iter_mut().enumerate().filter(|_| some_missing) {
        if *kept && (south[i] + south[i + 1] + north[i] + north[i + 1]).is_nan() {
            (*kept, gaps) = (false, gaps + 1);
        }
    }
    let runs = runs_of(&kept);
    let measure = |run: &Range<usize>| {
        cells::measure(&south[run.start..=run.end], &north[run.start..=run.end], step, known)
    };
    let totals = runs.iter().map(measure).fold(Totals::NONE, Totals::join);
    (runs, totals, gaps)
}

pub(super) fn runs_of(flags: &[bool]) -> Vec<Range<usize>> {
    let (mut runs, mut end) = (Vec::new(), 0);
    let next = |from: usize, flag: bool| {
        let skipped =
            32 * flags[from..].as_chunks::<32>().0.iter().take_while(|chunk| **chunk == [!flag; 32]).count();
        flags[from + skipped..].iter().position(|&own| own == flag).map(|offset| from + skipped + offset)
    };
    while let Some(start) = next(end, true) {
        end = next(start, false).unwrap_or(flags.len());
        runs.push(start..end);
    }
    runs
}
