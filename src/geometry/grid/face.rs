//! The smooth surface of a trimmed grid as the one B-spline patch that it is, cut at its borders.

use super::TrimmedGrid;
use crate::geometry::bounds::Bounds;
use crate::geometry::brep::{Spot, Trimmed};
use crate::geometry::spline::{Knots, Patch};
use crate::geometry::{Vec2, polygon};
use crate::limits;
use nalgebra::Matrix2;
use std::collections::VecDeque;
use std::sync::Arc;

/// Along a border, to a cell.
const SPOTS_PER_CELL: f64 = 4.0;

impl TrimmedGrid {
    /// Its borders' chords keep within `sag`, and their splines far closer. `None` if it has too many nodes.
    pub fn as_face(self: &Arc<Self>, sag: f64) -> Option<Trimmed> {
        let (grid, bounds) = (&self.grid, self.bounds());
        limits::CAD_CONTROL_POINTS.admit(4.0 * self.cells() as f64).ok()?;
        let size = (grid.step.min() / SPOTS_PER_CELL).min(bounds.diagonal() / 64.0);
        let borders = self.border_points(size, sag);
        let used = Bounds::of_plan(borders.iter().flatten().map(|&plan| grid.in_cells(plan)));
        let first = used.min.xy().map(|own| own.floor().max(0.0));
        let counts = (used.max.xy().map(f64::ceil).inf(&grid.extent()) - first).map(|own| own as usize + 1);
        limits::CAD_CONTROL_POINTS.admit(4.0 * counts.product() as f64).ok()?;
        let data = self.node_data([first.x as usize, first.y as usize], counts.into());
        // Each node has a control point a third of a cell to either side; at an end, one is the node itself.
        let sites = |count: usize| {
            (0..2 * count).map(move |k| {
                (k / 2, if k == 0 || k + 1 == 2 * count { 0.0 } else { [-1.0, 1.0][k % 2] / 3.0 })
            })
        };
        let point = |(i, du): (usize, f64), (j, dv): (usize, f64)| {
            let height = Vec2::new(1.0, du).dot(&(data[j * counts.x + i] * Vec2::new(1.0, dv)));
            grid.in_plan(first + Vec2::new(i as f64 + du, j as f64 + dv)).push(height)
        };
        let net =
            sites(counts.x).map(|across| sites(counts.y).map(|up| point(across, up)).collect()).collect();
        let patch = Patch { knots: [counts.x, counts.y].map(|count| Knots::even(count - 1, 2)), net };
        let corners: Vec<Vec2> = self.outlines.iter().flat_map(super::Outline::corners).collect();
        let spots = |border: &Vec<Vec2>| {
            let spot = |&plan: &Vec2| {
                let at = grid.in_cells(plan) - first;
                Spot { at, point: plan.push(patch.point(at.x, at.y).z), is_corner: corners.contains(&plan) }
            };
            let mut spots: Vec<Spot> = border.iter().map(spot).collect();
            Spot::find_corners(&mut spots);
            spots
        };
        let loops = borders.iter().filter(|border| polygon::signed_area(border) != 0.0).map(spots).collect();
        Some(Trimmed { patch, loops })
    }

    /// For each node of a window, its height and its slopes by i, by j and by both. A node of no whole cell
    /// goes on from the nearest one that has them.
    fn node_data(&self, first: [usize; 2], [columns, rows]: [usize; 2]) -> Vec<Matrix2<f64>> {
        let own = |node: usize| {
            let at = Vec2::new((first[0] + node % columns) as f64, (first[1] + node / columns) as f64);
            let (i, j) = self.complete_cell_near(at, &[0.5])?;
            Some(self.grid.smooth_cell(i, j).at_corner(at.x as usize - i, at.y as usize - j))
        };
        let mut data = crate::parallel::map(columns * rows, own);
        let mut pending: VecDeque<usize> = (0..data.len()).filter(|&node| data[node].is_some()).collect();
        while let Some(node) = pending.pop_front() {
            let from = data[node].unwrap_or_default();
            for (di, dj) in [(1, 0), (-1, 0), (0, 1), (0, -1)] {
                let (i, j) =
                    ((node % columns).wrapping_add_signed(di), (node / columns).wrapping_add_signed(dj));
                if i < columns && j < rows && data[j * columns + i].is_none() {
                    let height = Vec2::new(1.0, di as f64).dot(&(from * Vec2::new(1.0, dj as f64)));
                    data[j * columns + i] = Some(Matrix2::new(height, from[(0, 1)], from[(1, 0)], 0.0));
                    pending.push_back(j * columns + i);
                }
            }
        }
        data.into_iter().map(Option::unwrap_or_default).collect()
    }
}
