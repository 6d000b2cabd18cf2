//! One triangle of fabric under its prestress.

use super::Rigging;
use super::chart::Chart;
use crate::geometry::Vec3;
use crate::geometry::mesh::{barycentric, vector_area};

pub struct Patch {
    pub corners: [usize; 3],
    /// As long as the area.
    pub normal: Vec3,
    pub area: f64,
    /// Unit vectors along the warp and the weft.
    pub threads: [Vec3; 2],
    /// The slope of each corner's shape function along those two.
    pub slopes: [[f64; 2]; 3],
}

impl Patch {
    /// Triangle `index` of the chart, with its corners at `points`.
    pub fn new(chart: &Chart, points: &[Vec3], index: usize) -> Self {
        let corners = chart.flat.triangles[index];
        let (face, flat) =
            (corners.map(|corner| points[corner]), chart.flat.corners(index).map(|corner| corner.xy()));
        let (normal, ahead) = (
            vector_area(face),
            barycentric(flat, flat[0] + chart.warps[index].normalize() * (flat[1] - flat[0]).norm()),
        );
        let (area, warp) =
            (normal.norm(), ((face[1] - face[0]) * ahead.y + (face[2] - face[0]) * ahead.z).normalize());
        let weft = normal.cross(&warp) / area;
        let slopes = [0, 1, 2]
            .map(|k| face[(k + 2) % 3] - face[(k + 1) % 3])
            .map(|side| [-side.dot(&weft) / (2.0 * area), side.dot(&warp) / (2.0 * area)]);
        Self { corners, normal, area, threads: [warp, weft], slopes }
    }

    /// The force density between two corners: the stiffness that stresses along the threads give.
    pub fn coupling(&self, stresses: [f64; 2], k: usize, l: usize) -> f64 {
        self.area
            * (stresses[0] * self.slopes[k][0] * self.slopes[l][0]
                + stresses[1] * self.slopes[k][1] * self.slopes[l][1])
    }

    /// What the fabric pulls a corner with.
    pub fn pull(&self, stresses: [f64; 2], k: usize) -> Vec3 {
        -(self.threads[0] * stresses[0] * self.slopes[k][0]
            + self.threads[1] * stresses[1] * self.slopes[k][1])
            * self.area
    }
}

impl Rigging {
    /// The mean of the two prestresses, which is the unit of stress while solving.
    pub(super) fn stress_unit(&self) -> f64 {
        (self.warp + self.weft) / 2.0
    }

    pub(super) fn stresses(&self) -> [f64; 2] {
        [self.warp, self.weft].map(|stress| stress / self.stress_unit())
    }
}
