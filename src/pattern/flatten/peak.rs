//! Lowers a flat piece's peak strain, by a penalty on whatever passes a cap.

use super::{EXCESS_WEIGHT, Flattener, Hold, Result};

/// Of the peak strain. The two lowest that seem affordable are tried, since each costs a solve.
const CAP_SHARES: [f64; 6] = [0.6, 0.7, 0.75, 0.8, 0.85, 0.9];
/// No cloth shows a strain of 0.01%.
const HARMLESS_PEAK: f64 = 1e-4;
/// A spike is up to so many times the limit, on up to this share of the area. Its cap is this share of the
/// limit, and counts so much harder.
const MOST_SPIKE: f64 = 2.5;
const SPIKE_AREA: f64 = 0.005;
const SPIKE_CAP: f64 = 0.85;
const SPIKE_WEIGHT: f64 = 60.0;
/// The most that the rms strain may grow for a lower peak.
pub(super) const RMS_SLACK: f64 = 1.004;

impl Flattener {
    /// Spreads out a peak that passes `limit` over a very small part of the piece, as at one vertex beside a post.
    pub fn spread_spike(&mut self, limit: f64) {
        let (least, before) =
            (self.strain(), (self.points.clone(), self.springs.clone(), self.cap, self.excess_weight));
        if !(limit..MOST_SPIKE * limit).contains(&least.peak) {
            return;
        }
        let beyond =
            self.elements.iter().zip(self.strains()).filter(|own| own.1 > limit).map(|own| own.0.area);
        if beyond.sum::<f64>() > SPIKE_AREA * self.area {
            return;
        }
        (self.cap, self.excess_weight, self.factor) = (SPIKE_CAP * limit, SPIKE_WEIGHT, None);
        let strain = self.relax(&self.holds()).ok().map(|()| self.strain());
        if strain.is_none_or(|strain| strain.peak > limit) {
            ((self.points, self.springs, self.cap, self.excess_weight), self.factor) = (before, None);
        }
    }

    fn holds(&self) -> Vec<Hold> {
        self.springs.iter().map(|spring| spring.hold).collect()
    }

    /// Trades a little rms strain for a lower peak. The rms is flat about its least, so the trade is good.
    pub fn lower_peak(&mut self) -> Result<()> {
        let (least, holds) = (self.strain(), self.holds());
        let before = (self.points.clone(), self.springs.clone());
        let strains: Vec<(f64, f64)> = self
            .elements
            .iter()
            .flat_map(|element| element.strains(&self.points).map(|strain| (strain.abs(), element.area)))
            .collect();
        // The energy rises by at most a quarter of the excess that it starts with.
        let affordable =
            4.0 * (RMS_SLACK * RMS_SLACK - 1.0) * 2.0 * self.area * least.rms * least.rms / EXCESS_WEIGHT;
        let excess = |cap: f64| {
            strains.iter().map(|(strain, area)| area * (strain - cap).max(0.0).powi(2)).sum::<f64>()
        };
        let caps = CAP_SHARES
            .map(|share| share * least.peak)
            .into_iter()
            .filter(|&cap| least.peak > HARMLESS_PEAK && excess(cap) <= affordable);
        for cap in caps.take(2) {
            self.cap = cap;
            let strain = self.relax(&holds).ok().map(|()| self.strain());
            if strain.is_some_and(|strain| strain.rms <= RMS_SLACK * least.rms && strain.peak < least.peak) {
                return Ok(());
            }
        }
        ((self.points, self.springs), self.cap, self.factor) = (before, f64::INFINITY, None);
        Ok(())
    }
}
