//! Where a band is too rough to be one face.
//!
//! CAD programs take a solid's volume from a fixed number of samples across each face. On a thin section whose
//! points are noisy those miss by up to a percent, so such a band is halved until they do not.

use super::rows::Cubics;
use super::track::Track;
use crate::geometry::quadrature::{GAUSS, rule};
use crate::geometry::{Vec3, locate};
use crate::parallel;
use std::sync::LazyLock;

/// OpenCascade's, which Gmsh and FreeCAD use.
static SAMPLES: LazyLock<[(f64, f64); 61]> = LazyLock::new(rule);
/// Of a station's area, for each face.
const ALLOWED: f64 = 4e-4;
/// A face with no more has several samples in each.
const FEW_SPANS: usize = 12;

pub struct Roughness<'a> {
    pub sites: &'a [f64],
    /// For each station.
    pub splines: &'a [Cubics],
    pub tracks: &'a [Track<'a>],
}

impl Roughness<'_> {
    /// The faces from one site to another, by their first and last sites.
    pub fn parts(&self, [first, last]: [usize; 2]) -> Vec<[usize; 2]> {
        if last - first <= FEW_SPANS || !self.tracks[0].station.contour.closed {
            return vec![[first, last]];
        }
        let misses = parallel::map(self.tracks.len(), |k| self.miss(k, [first, last]));
        if misses.iter().sum::<f64>() <= ALLOWED * self.tracks.iter().map(|track| track.area).sum::<f64>() {
            return vec![[first, last]];
        }
        let middle = (first + last) / 2;
        [self.parts([first, middle]), self.parts([middle, last])].concat()
    }

    /// By how much the samples may miss a station's area, if that is summed from a point near it.
    fn miss(&self, station: usize, [first, last]: [usize; 2]) -> f64 {
        let (spline, track) = (&self.splines[station], &self.tracks[station]);
        let sums = |from: f64, to: f64, rule: &[(f64, f64)]| {
            rule.iter().fold([Vec3::zeros(); 2], |[area, way], &(node, weight)| {
                let (k, t) = locate(self.sites, from + node * (to - from));
                let (point, velocity) = spline.at(self.sites, k, t);
                let step = velocity * (weight * (to - from) / (self.sites[k + 1] - self.sites[k]));
                [area + (point - track.centre).cross(&step) / 2.0, way + step]
            })
        };
        let [area, way] = sums(self.sites[first], self.sites[last], &*SAMPLES);
        let spans = self.sites[first..=last].windows(2);
        let true_area: Vec3 = spans.map(|own| sums(own[0], own[1], &*GAUSS)[0]).sum();
        (area - true_area).norm() + track.radius * (way - (spline.points[last] - spline.points[first])).norm()
    }
}
