//! The fabric round a ring.
//!
//! A tall funnel has two shapes in balance: a full one that is stable, and a thin one that is not. Whatever
//! starts thinner than that closes up, or settles on it. So a start with a waist is filled out first.

use super::chart::Chart;
use super::{Circle, Rigging};
use crate::geometry::bounds::Bounds;
use crate::geometry::{Vec2, Vec3};
use nalgebra::Rotation2;
use std::collections::BTreeMap;

/// The chart's circles round a ring are taken in bands, so many to each doubling of the radius.
const BANDS: f64 = 4.0;
/// Of the ring's width: a start with a waist, a narrow neck, and a closed one. A catenoid's is never under 0.55.
const WAISTED: f64 = 0.95;
const NARROW: f64 = 0.7;
const CLOSED: f64 = 0.35;
/// Of the way to a straight cone.
const FULLNESS: f64 = 0.3;

pub struct Funnel<'a> {
    chart: &'a Chart,
    ring: &'a Circle,
    path: &'a [usize],
    /// In the chart: its centre, and the distance from there to anything else that is placed.
    centre: Vec2,
    room: f64,
}

impl<'a> Funnel<'a> {
    pub fn each(rigging: &'a Rigging, chart: &'a Chart) -> Vec<Self> {
        let funnel = |(ring, path): (&'a Circle, &'a Vec<usize>)| {
            let flat = &chart.flat.vertices;
            let centre = Bounds::of(path.iter().map(|&own| flat[own])).centre().xy();
            let others = (0..flat.len()).filter(|own| chart.places[*own].is_some() && !path.contains(own));
            let room = others.map(|own| (flat[own].xy() - centre).norm()).fold(f64::INFINITY, f64::min);
            Self { chart, ring, path, centre, room }
        };
        rigging
            .rings
            .iter()
            .zip(&chart.circles[usize::from(rigging.base().is_some())..])
            .map(funnel)
            .collect()
    }

    fn arm(&self, vertex: usize) -> Vec2 {
        self.chart.flat.vertices[vertex].xy() - self.centre
    }

    /// Its least width in plan, over the ring's.
    fn waist(&self, points: &[Vec3]) -> f64 {
        let mut bands: BTreeMap<i32, Bounds> = BTreeMap::new();
        for vertex in (0..points.len()).filter(|&own| self.arm(own).norm() < self.room) {
            let band = ((self.arm(vertex).norm() / self.room).log2() * BANDS) as i32;
            let bounds = bands.entry(band).or_insert(Bounds::EMPTY);
            *bounds = bounds.union(Bounds::of([points[vertex]]));
        }
        bands
            .values()
            .map(|band| band.size().xy().max() / (2.0 * self.ring.radius))
            .fold(f64::INFINITY, f64::min)
    }

    /// A neck that is closing draws its triangles out, until the mesh can follow it no farther.
    pub fn has_closed(&self, points: &[Vec3], is_drawn_out: impl FnOnce() -> bool) -> bool {
        let waist = self.waist(points);
        waist < CLOSED || (waist < NARROW && is_drawn_out())
    }

    pub fn fill_out(&self, points: &mut [Vec3]) {
        if self.waist(points) > WAISTED {
            return;
        }
        let (axis, first) = ((self.ring.centre - self.chart.origin).xy(), self.arm(self.path[0]));
        let turn = Rotation2::rotation_between(&first, &(points[self.path[0]].xy() - axis));
        for (vertex, point) in points.iter_mut().enumerate().filter(|own| !self.chart.is_fixed[own.0]) {
            let (outward, distance) = (turn * self.arm(vertex).normalize(), self.arm(vertex).norm());
            // Height goes with the logarithm of the distance in the chart.
            let depth = (distance / first.norm()).ln() / (self.room / first.norm()).ln();
            let radius = self.ring.radius
                + depth
                    * (self.room - self.ring.radius)
                    * if self.room > self.ring.radius { FULLNESS } else { 1.0 };
            if depth < 1.0 {
                *point += (outward * (radius - outward.dot(&(point.xy() - axis))).max(0.0)).push(0.0);
            }
        }
    }
}
