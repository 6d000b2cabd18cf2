//! What to advise where the fabric necks off: the least of some round prestress ratios that has been seen to
//! reach the rings.

use super::Rigging;
use super::chart::Chart;
use super::relax::relax;
use crate::parallel;

/// Of the warp to the weft, up to what a spec may give.
const RATIOS: [f64; 16] =
    [1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 12.0, 15.0, 20.0, 30.0, 50.0];
/// The first trials are on triangles so many times as large.
const COARSER: f64 = 2.5;
/// So many are tried on the true mesh, from the least that held on the coarse one.
const FINE_TRIALS: usize = 4;
/// Trials at a time. The answer is the same for any number.
const ABREAST: usize = 2;

impl Rigging {
    pub(super) fn ratio_that_reaches(&self, chart: &Chart) -> Option<f64> {
        let ratios: Vec<f64> = RATIOS.into_iter().filter(|&ratio| ratio * self.weft > self.warp).collect();
        let least = |ratios: &[f64], chart: &Chart| {
            let holds =
                |&ratio: &f64| relax(&Self { warp: ratio * self.weft, ..self.clone() }, chart).is_ok();
            ratios.chunks(ABREAST).flat_map(|some| parallel::each(some, holds)).position(|holds| holds)
        };
        let rest = &ratios[least(&ratios, &Chart::new(self, COARSER * self.usual_size(), 1.0).ok()?)?..];
        Some(rest[least(&rest[..rest.len().min(FINE_TRIALS)], chart)?])
    }
}
