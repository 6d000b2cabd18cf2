//! The mesh of a trimmed grid, made a band of rows at a time.

use super::trimmed::runs_of;
use super::{CORNERS, TrimmedGrid};
use crate::geometry::Vec3;
use crate::geometry::chain::{self, Chain};
use crate::geometry::mesh::{Facets, MeshFigures, Part, unpaired};
use crate::geometry::polyline::Polyline;
use crate::geometry::sort::SortByValue;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// Vertices are numbered row by row: the nodes in use, then the centres of the whole cells below them.
/// The rim's own vertices come last.
pub struct GridFacets {
    surface: Arc<TrimmedGrid>,
    /// For each row of nodes, the stretches in use, each with the number of its first node.
    nodes: Vec<Vec<(Range<usize>, usize)>>,
    /// The number of each vertex of the rim.
    rim_numbers: Vec<usize>,
    vertex_count: usize,
    band_rows: usize,
}

impl TrimmedGrid {
    pub fn facets(self: &Arc<Self>) -> GridFacets {
        const BAND_CELLS: usize = 4096;
        let mut rim_nodes = vec![Vec::new(); self.grid.rows];
        self.rim.nodes.iter().flatten().for_each(|&(i, j)| rim_nodes[j].push(i..i + 1));
        let mut count = 0;
        let number_row = |(j, mut spans): (usize, Vec<Range<usize>>)| {
            let below = j.checked_sub(1).map_or(&[][..], |j| &self.whole[j]);
            spans.extend(
                below.iter().chain(self.whole.get(j).into_iter().flatten()).map(|run| run.start..run.end + 1),
            );
            spans.sort_by_value(|span| span.start as f64);
            spans.dedup_by(|later, earlier| {
                let joins = later.start <= earlier.end;
                earlier.end = if joins { earlier.end.max(later.end) } else { earlier.end };
                joins
            });
            let number = |span: Range<usize>| {
                count += span.len();
                (span.clone(), count - span.len())
            };
            let row = spans.into_iter().map(number).collect();
            count += below.iter().map(Range::len).sum::<usize>();
            row
        };
        let nodes = rim_nodes.into_iter().enumerate().map(number_row).collect();
        let band_rows = BAND_CELLS.div_ceil(self.grid.columns);
        let mut facets = GridFacets {
            surface: self.clone(),
            nodes,
            rim_numbers: Vec::new(),
            vertex_count: count,
            band_rows,
        };
        for node in &self.rim.nodes {
            let number = node.map_or(facets.vertex_count, |(i, j)| facets.node_number(i, j));
            facets.vertex_count += usize::from(node.is_none());
            facets.rim_numbers.push(number);
        }
        facets
    }
}

impl GridFacets {
    fn node_number(&self, i: usize, j: usize) -> usize {
        let (span, first) = &self.nodes[j][self.nodes[j].partition_point(|(span, _)| span.end <= i)];
        debug_assert!(span.contains(&i), "the node is not in use");
        first + i - span.start
    }

    fn band_count(&self) -> usize {
        self.surface.grid.rows.div_ceil(self.band_rows)
    }

    /// Some rows of nodes, each with the cells below it.
    fn band(&self, rows: Range<usize>) -> Part {
        let (grid, whole) = (&self.surface.grid, &self.surface.whole);
        let cells_below = |j: usize| j.checked_sub(1).into_iter().flat_map(|j| &whole[j]);
        let row_size = |j: usize| self.nodes[j].iter().map(|(span, _)| span.len()).sum::<usize>();
        let cells = rows.clone().flat_map(cells_below).map(Range::len).sum::<usize>();
        let new_vertices = cells + rows.clone().map(row_size).sum::<usize>();
        let first = rows.clone().find_map(|j| self.nodes[j].first()).map_or(0, |span| span.1);
        let mut part =
            Part { new_vertices, numbers: (first..first + new_vertices).collect(), ..Part::default() };
        part.mesh.vertices.reserve(new_vertices + grid.columns);
        part.mesh.triangles.reserve(4 * cells);
        let earlier = rows.start.checked_sub(1).and_then(|j| self.nodes[j].first()).map_or(0, |span| span.1);
        let local =
            |number: usize| if number < first { new_vertices + number - earlier } else { number - first };
        let add_nodes = |vertices: &mut Vec<Vec3>, j: usize| {
            self.nodes[j].iter().for_each(|(span, _)| vertices.extend(span.clone().map(|i| grid.node(i, j))));
        };
        for j in rows.clone() {
            add_nodes(&mut part.mesh.vertices, j);
            for run in cells_below(j) {
                let [south, north] = [j - 1, j].map(|j| local(self.node_number(run.start, j)));
                let centres = part.mesh.vertices.len();
                part.mesh.vertices.extend(run.clone().map(|i| grid.centre(i, j - 1)));
                for k in 0..run.len() {
                    let (a, b, c, d, centre) =
                        (south + k, south + k + 1, north + k + 1, north + k, centres + k);
                    part.mesh.triangles.extend([
                        [a, b, centre],
                        [b, c, centre],
                        [c, d, centre],
                        [d, a, centre],
                    ]);
                }
            }
        }
        if let Some(j) = rows.start.checked_sub(1) {
            add_nodes(&mut part.mesh.vertices, j);
            part.numbers.extend(earlier..earlier + row_size(j));
        }
        part
    }

    fn rim(&self) -> Part {
        let rim = &self.surface.rim;
        let (own, shared): (Vec<usize>, Vec<usize>) =
            (0..rim.nodes.len()).partition(|&vertex| rim.nodes[vertex].is_none());
        let mut part = Part { new_vertices: own.len(), ..Part::default() };
        let mut local = vec![0; rim.nodes.len()];
        for vertex in own.into_iter().chain(shared) {
            local[vertex] = part.add(self.rim_numbers[vertex], rim.mesh.vertices[vertex]);
        }
        part.mesh.triangles =
            rim.mesh.triangles.iter().map(|corners| corners.map(|vertex| local[vertex])).collect();
        part
    }

    /// The sides of whole cells that have no whole cell beyond them, as pairs of nodes.
    fn open_sides(&self) -> Vec<[(usize, usize); 2]> {
        let whole = &self.surface.whole;
        let side = |i: usize, j: usize, k: usize| {
            [CORNERS[k], CORNERS[(k + 1) % 4]].map(|(di, dj)| (i + di, j + dj))
        };
        let mut sides = Vec::new();
        for (j, runs) in whole.iter().enumerate() {
            sides.extend(runs.iter().flat_map(|run| [side(run.start, j, 3), side(run.end - 1, j, 1)]));
            for (beyond, k) in [(j.checked_sub(1), 0), (Some(j + 1), 2)] {
                let mut open = vec![false; self.surface.grid.columns];
                runs.iter().for_each(|run| open[run.clone()].fill(true));
                beyond
                    .and_then(|j| whole.get(j))
                    .into_iter()
                    .flatten()
                    .for_each(|run| open[run.clone()].fill(false));
                sides.extend(runs_of(&open).into_iter().flatten().map(|i| side(i, j, k)));
            }
        }
        sides
    }
}

impl Facets for GridFacets {
    fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    fn triangle_count(&self) -> usize {
        4 * self.surface.whole_count() + self.surface.rim.mesh.triangles.len()
    }

    fn part_count(&self) -> usize {
        self.band_count() + 1
    }

    fn part(&self, index: usize) -> Part {
        if index == self.band_count() {
            return self.rim();
        }
        self.band(index * self.band_rows..((index + 1) * self.band_rows).min(self.surface.grid.rows))
    }

    fn figures(&self) -> MeshFigures {
        let (rim, totals) = (self.surface.rim.mesh.figures(), self.surface.totals);
        let quality = rim.quality.worst(totals.quality());
        MeshFigures {
            vertices: self.vertex_count,
            elements: self.triangle_count(),
            area: totals.area + rim.area,
            quality,
        }
    }

    fn borders(&self) -> Vec<Polyline> {
        let rim = &self.surface.rim.mesh;
        let mut points: HashMap<usize, Vec3> =
            self.rim_numbers.iter().copied().zip(rim.vertices.iter().copied()).collect();
        let mut edges: Vec<_> =
            rim.directed_edges().map(|(a, b)| (self.rim_numbers[a], self.rim_numbers[b])).collect();
        for side in self.open_sides() {
            let [a, b] = side.map(|(i, j)| {
                let number = self.node_number(i, j);
                points.insert(number, self.surface.grid.node(i, j));
                number
            });
            edges.push((a, b));
        }
        let polyline = |Chain { vertices, closed }| Polyline {
            vertices: vertices.iter().map(|k| points[k]).collect(),
            closed,
        };
        chain::directed(unpaired(edges)).into_iter().map(polyline).collect()
    }
}
