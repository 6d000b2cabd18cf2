//! Cuts a grid's triangles along outlines. Everything here is in cell coordinates.
//!
//! Points are rounded to a binary lattice on which all four families of grid lines are exact, and pulled
//! onto a line or node that they nearly touch. So neighbouring cells agree, and no sliver is left that a
//! 32-bit file would flatten. The area that this moves is kept with each piece and counted back in.

use super::outline::Chord;
use super::{CORNERS, Grid};
use crate::geometry::error::Result;
use crate::geometry::sort::SortByValue;
use crate::geometry::triangulation::{Delaunay, from_spade, insert};
use crate::geometry::{Vec2, distance_to_segment, polygon};
use spade::Triangulation;
use std::collections::BTreeMap;

/// Its area over its perimeter, in cells: about one step of the lattice.
const THINNEST_FACE: f64 = 1e-7;
/// Lines meet at 45 degrees, so a point within `snap` of two of them is within 2.6 times that of their
/// vertex.
const VERTEX_SNAPS: f64 = 3.0;
/// In cells. Farther out an outline touches no cell, and need not be cut into pieces.
const BEYOND_GRID: f64 = 1.5;
/// Steps to a cell. With the largest grid's 20,000 cells a side, sums of positions are still exact.
const LATTICE: f64 = (1u64 << 24) as f64;

/// A stretch of outline within one triangle, with the kept region on its left.
#[derive(Debug, Clone, Copy)]
struct Piece {
    from: Vec2,
    to: Vec2,
    /// The area between the piece and the true outline, positive where that lies to the right.
    sliver: f64,
}

/// What is left of a triangle, anticlockwise, with the slivers along its sides.
pub struct Face {
    pub corners: [Vec2; 3],
    pub sliver: f64,
}

pub struct Cut {
    /// The pieces that reach into each row of cells.
    rows: Vec<Vec<Piece>>,
    /// The pieces that touch each cut cell, by (row, column).
    cells: BTreeMap<(usize, usize), Vec<Piece>>,
    /// The winding number far away: 1 if there are only holes.
    far_winding: i32,
}

impl Cut {
    /// `loops` keep what is on their left. Points within `snap` of a grid line move onto it.
    pub fn new(grid: &Grid, loops: &[Vec<Chord>], bounded: bool, snap: f64) -> Self {
        let extent = grid.extent();
        let mut cut = Self { rows: Vec::new(), cells: BTreeMap::new(), far_winding: i32::from(!bounded) };
        cut.rows.resize(if loops.is_empty() { 0 } else { grid.rows - 1 }, Vec::new());
        let touched = |low: f64, high: f64, count: f64| {
            (low.ceil() - 1.0).max(0.0) as usize..(high.floor() + 1.0).clamp(0.0, count) as usize
        };
        for piece in loops.iter().flat_map(|chords| pieces(chords, extent, snap)) {
            let (low, high) = (piece.from.inf(&piece.to), piece.from.sup(&piece.to));
            touched(low.y, high.y, extent.y).for_each(|j| cut.rows[j].push(piece));
            let mut cells = Vec::new();
            for point in [piece.from, (piece.from + piece.to) / 2.0, piece.to] {
                if !is_node(point) {
                    for j in touched(point.y, point.y, extent.y) {
                        cells.extend(touched(point.x, point.x, extent.x).map(|i| (j, i)));
                    }
                }
            }
            cells.sort_unstable();
            cells.dedup();
            cells.into_iter().for_each(|cell| cut.cells.entry(cell).or_default().push(piece));
        }
        cut
    }

    /// The cells that an outline runs through or along, as (column, row).
    pub fn cut_cells(&self) -> impl Iterator<Item = (usize, usize)> {
        self.cells.keys().map(|&(j, i)| (i, j))
    }

    fn row(&self, y: f64) -> &[Piece] {
        self.rows.get((y as usize).min(self.rows.len().saturating_sub(1))).map_or(&[], Vec::as_slice)
    }

    fn crossings(&self, y: f64) -> impl Iterator<Item = (f64, i32)> {
        self.row(y).iter().filter_map(move |piece| {
            Some((
                polygon::crossing_at(piece.from, piece.to, y)?,
                if piece.to.y < piece.from.y { 1 } else { -1 },
            ))
        })
    }

    pub fn keeps(&self, point: Vec2) -> bool {
        self.far_winding + self.crossings(point.y).filter(|c| c.0 < point.x).map(|c| c.1).sum::<i32>() == 1
    }

    pub fn passes_near(&self, point: Vec2, margin: f64) -> bool {
        let pieces = self.row(point.y).iter().chain(self.row(point.y - 1.0));
        pieces.into_iter().any(|piece| distance_to_segment(&point, &piece.from, &piece.to) <= margin)
    }

    /// Nodes that an outline passes through.
    pub fn touched_nodes(&self) -> impl Iterator<Item = Vec2> {
        self.rows.iter().flatten().map(|piece| piece.from).filter(|&point| is_node(point))
    }

    /// For each cell of a row, whether it is kept uncut.
    pub fn whole_cells(&self, j: usize, count: usize) -> Vec<bool> {
        let mut whole = vec![self.far_winding == 1; count];
        let mut crossings: Vec<_> = self.crossings(j as f64 + 0.5).collect();
        crossings.sort_by_value(|crossing| crossing.0);
        let first_beyond = |x: f64| ((x + 0.5).floor().max(0.0) as usize).min(count);
        let mut winding = self.far_winding;
        for pair in crossings.windows(2) {
            winding += pair[0].1;
            whole[first_beyond(pair[0].0)..first_beyond(pair[1].0)].fill(winding == 1);
        }
        self.cells.range((j, 0)..(j + 1, 0)).for_each(|(&(_, i), _)| whole[i] = false);
        whole
    }

    /// The kept faces of a cut cell.
    pub fn faces(&self, i: usize, j: usize) -> Result<Vec<Face>> {
        let base = Vec2::new(i as f64, j as f64);
        let pieces = &self.cells[&(j, i)];
        let mut delaunay = Delaunay::new();
        let mut spokes = Vec::new();
        let centre = insert(&mut delaunay, Vec2::repeat(0.5))?;
        for (di, dj) in CORNERS {
            spokes.push([centre, insert(&mut delaunay, Vec2::new(di as f64, dj as f64))?]);
        }
        for piece in pieces {
            let within =
                [piece.from - base, piece.to - base].into_iter().filter(|p| p.min() >= 0.0 && p.max() <= 1.0);
            if let [from, to] =
                within.map(|point| insert(&mut delaunay, point)).collect::<Result<Vec<_>>>()?[..]
            {
                spokes.push([from, to]);
            }
        }
        for [from, to] in spokes {
            // Only a hole that overlaps the outline, or another hole, makes two pieces cross.
            delaunay.add_constraint_and_split(from, to, |point| point);
        }
        let face = |corners: [Vec2; 3]| {
            let along = |piece: &&Piece| polygon::sides(&corners).any(|side| side == (piece.from, piece.to));
            let solid = polygon::signed_area(&corners)
                > THINNEST_FACE * polygon::sides(&corners).map(|(a, b)| (b - a).norm()).sum::<f64>();
            (solid && self.keeps(corners.iter().sum::<Vec2>() / 3.0)).then(|| Face {
                corners,
                sliver: pieces.iter().filter(along).map(|piece| piece.sliver).sum(),
            })
        };
        Ok(delaunay.inner_faces().filter_map(|f| face(f.positions().map(|p| from_spade(p) + base))).collect())
    }
}

pub fn is_node(point: Vec2) -> bool {
    point.x.fract() == 0.0 && point.y.fract() == 0.0
}

/// Each family of grid lines is where `normal . point` is a whole number.
const LINE_NORMALS: [Vec2; 4] =
    [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0), Vec2::new(1.0, 1.0), Vec2::new(1.0, -1.0)];

fn snapped(point: Vec2, snap: f64) -> Vec2 {
    let vertices = [point.map(f64::round), point.map(|value| value.floor() + 0.5)];
    if let Some(vertex) = vertices.into_iter().find(|vertex| (vertex - point).amax() < VERTEX_SNAPS * snap) {
        return vertex;
    }
    let point = point.map(|value| (value * LATTICE).round() / LATTICE);
    let pulls = LINE_NORMALS
        .map(|normal| normal * (normal.dot(&point).round() - normal.dot(&point)) / normal.norm_squared());
    let nearest = pulls.into_iter().min_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
    point + nearest.filter(|pull| pull.norm() < snap).unwrap_or_default()
}

/// Where, from 0 to 1, a segment crosses the grid lines in and just round the grid.
fn crossing_shares(from: Vec2, to: Vec2, extent: Vec2) -> Vec<f64> {
    let (mut enters, mut leaves) = (0.0f64, 1.0f64);
    for axis in 0..2 {
        let [a, b] = [-BEYOND_GRID, extent[axis] + BEYOND_GRID]
            .map(|bound| (bound - from[axis]) / (to[axis] - from[axis]));
        (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
    }
    let mut shares = vec![1.0];
    for normal in LINE_NORMALS.into_iter().filter(|_| enters < leaves) {
        let (start, rise) = (normal.dot(&from), normal.dot(&(to - from)));
        let [a, b] = [enters, leaves].map(|t| start + t * rise);
        let lines = a.min(b).floor() as i64 + 1..a.max(b).ceil() as i64;
        shares.extend(lines.map(|line| (line as f64 - start) / rise));
    }
    shares.sort_by(f64::total_cmp);
    shares
}

fn pieces(chords: &[Chord], extent: Vec2, snap: f64) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut sliver = 0.0;
    for (chord, next) in polygon::sides(chords) {
        let (from, to) = (snapped(chord.start, snap), snapped(next.start, snap));
        let (mut reached, mut last, mut last_true) = (0.0, from, chord.start);
        for t in crossing_shares(from, to, extent) {
            let point = if t == 1.0 { to } else { snapped(from + (to - from) * t, snap) };
            let true_point = chord.start + (next.start - chord.start) * t;
            // A short arc bulges like a parabola.
            let bulged = |t: f64| chord.bulge * t * t * (3.0 - 2.0 * t);
            sliver +=
                polygon::signed_area(&[last, last_true, true_point, point]) + bulged(t) - bulged(reached);
            if point != last {
                pieces.push(Piece { from: last, to: point, sliver: std::mem::take(&mut sliver) });
            }
            (reached, last, last_true) = (t, point, true_point);
        }
    }
    if let Some(piece) = pieces.last_mut() {
        piece.sliver += sliver;
    }
    pieces
}
