//! How far the facets' area is from that of the smooth surface through the same nodes.

use super::{Grid, TrimmedGrid, cells};
use crate::geometry::Vec2;
use crate::parallel;

/// Cells. They give the error to a few per cent, which is all that an estimate needs.
const SAMPLE: usize = 10_000;
/// Less one. Its multiples spread the rows' samples evenly, whatever the period of the surface.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

impl TrimmedGrid {
    /// Large grids are sampled.
    pub fn area_error(&self) -> f64 {
        let stride = self.whole_count().div_ceil(SAMPLE).max(1);
        let rows = parallel::map(self.whole.len(), |j| self.sample_row(j, stride));
        let (sum, count) = rows.iter().fold((0.0, 0), |all, row| (all.0 + row.0, all.1 + row.1));
        (sum * self.whole_count() as f64 / count.max(1) as f64 + self.rim.shortfall).abs()
    }

    /// The summed shortfall of one whole cell in `stride`, and how many those are.
    fn sample_row(&self, j: usize, stride: usize) -> (f64, usize) {
        let phase = ((j as f64 * GOLDEN_RATIO).fract() * stride as f64) as usize;
        let sample = self.whole[j].iter().flat_map(|run| {
            (run.start + (phase + stride - run.start % stride) % stride..run.end).step_by(stride)
        });
        sample.fold((0.0, 0), |(sum, count), i| (sum + shortfall(&self.grid, i, j), count + 1))
    }
}

/// The smooth cell's area, by Gauss's rule on three points each way, less its facets'.
fn shortfall(grid: &Grid, i: usize, j: usize) -> f64 {
    let (cell, offset) = (grid.smooth_cell(i, j), 0.15f64.sqrt());
    let gauss = [(0.5 - offset, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + offset, 5.0 / 18.0)];
    let points = gauss.iter().flat_map(|x| gauss.map(|y| (Vec2::new(x.0, y.0), x.1 * y.1)));
    let smooth =
        points.map(|(within, weight)| weight * cell.stretch(within)).sum::<f64>() * grid.step.product();
    smooth - cells::area(grid.corner_heights(i, j), grid.step)
}
