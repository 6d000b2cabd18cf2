//! A loft against its own stations: whether it folds back, narrows between them, or is twisted.

use super::{Loft, vector_area};
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::sheet::{Sheet, subdivide_to};
use crate::geometry::{NEGLIGIBLE, Vec3};

/// Round a loft, at least.
const PROBES: usize = 48;
/// Of a span's mean length. A generator that runs back by less only touches, as a mitre's throat does.
const LEAST_RETREAT: f64 = 1e-3;
/// Of the smaller of its two stations' areas. A straight span that twists by 20 degrees has this at its middle.
const NARROWED: f64 = 0.97;

impl Loft {
    /// For each of some values of v, points round the loft.
    fn probes(&self, vs: &[f64]) -> Vec<Vec<Vec3>> {
        let columns = self.lattice(&subdivide_to(&self.breaks()[0], PROBES), vs);
        (0..vs.len()).map(|j| columns.iter().map(|column| column[j]).collect()).collect()
    }

    /// Fails where two stations are one, or where closed ones pass through each other.
    pub(super) fn check_order(&self) -> Result<()> {
        let rows = self.probes(&self.breaks()[1]);
        let is_wrong = |&k: &usize| {
            let steps: Vec<Vec3> = rows[k].iter().zip(&rows[k - 1]).map(|(to, from)| to - from).collect();
            let mean = steps.iter().map(Vec3::norm).sum::<f64>() / steps.len() as f64;
            let retreats = |normal: Vec3| steps.iter().any(|step| step.dot(&normal) < -LEAST_RETREAT * mean);
            let normals = self.stations[k - 1..=k].iter().filter_map(|station| station.normal);
            let size = self.stations[k].contour.bounds().diagonal();
            mean <= NEGLIGIBLE * size || (self.wraps() && retreats(normals.sum::<Vec3>().normalize()))
        };
        (1..rows.len())
            .find(is_wrong)
            .map_or(Ok(()), |station| Err(GeometryError::StationsOutOfOrder { station }))
    }

    /// The span of a closed loft whose middle is the least share of its smaller station, if that is much less.
    pub fn narrowing(&self) -> Option<(usize, f64)> {
        let rows = self.probes(&crate::geometry::sheet::subdivide(&self.breaks()[1], 2));
        let areas: Vec<f64> = rows.iter().map(|row| vector_area(row).norm()).collect();
        let shares = areas.windows(3).step_by(2).map(|own| own[1] / own[0].min(own[2])).enumerate();
        shares.filter(|own| own.1 < NARROWED && self.wraps()).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Of a ruled loft: the span whose tangent plane turns the most along its rulings, and that angle, as a root
    /// mean square by area.
    pub fn twist(&self) -> (usize, f64) {
        let us = subdivide_to(&self.breaks()[0], 8 * PROBES);
        let columns = self.lattice(&us, &self.breaks()[1]);
        let of_span = |span: usize| {
            let cells = columns.windows(2).map(|pair| {
                let [a, b, c, d] = [pair[0][span], pair[1][span], pair[1][span + 1], pair[0][span + 1]];
                let [first, second] = [b - a, c - d].map(|side| side.cross(&(c + d - a - b)));
                (
                    first.angle(&second).powi(2) * first.norm().min(second.norm()),
                    (first.norm() + second.norm()) / 2.0,
                )
            });
            let (squares, area) =
                cells.fold((0.0, f64::MIN_POSITIVE), |all, own| (all.0 + own.0, all.1 + own.1));
            (span, (squares / area).sqrt())
        };
        (0..self.stations.len() - 1).map(of_span).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }
}
