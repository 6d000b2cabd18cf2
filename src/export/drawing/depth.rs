//! What is nearest to the eye at each spot of a view: a depth buffer, which hides lines and gives the shading.

use super::field::Field;
use crate::geometry::mesh::{Mesh, barycentric, vector_area};
use crate::geometry::{Vec2, Vec3, spaced};

/// The cosine of 14 degrees. A corner whose normal is farther from its triangle's lies on a fold.
const SMOOTH: f64 = 0.97;
/// In pixels. A line lies on its surface to about the mesh's tolerance, which is less.
const SLACK: f64 = 1.0;

/// Lengths are pixels, from the first one's middle; z is towards the eye.
pub struct Depths {
    depths: Field,
    /// From 0 in shadow to 1 in full light.
    pub shades: Field,
}

impl Depths {
    pub fn new(size: Vec2) -> Self {
        let [columns, rows] = [size.x, size.y].map(|own| own.ceil() as usize + 1);
        let blank = || Field { columns, values: vec![f32::NEG_INFINITY; columns * rows] };
        Self { depths: blank(), shades: blank() }
    }

    pub fn paint(&mut self, mesh: &Mesh) {
        let light = Vec3::new(-0.45, 0.55, 0.7).normalize();
        let mut normals = vec![Vec3::zeros(); mesh.vertices.len()];
        for (corners, face) in mesh.triangles.iter().zip(mesh.faces()) {
            let normal = vector_area(face).try_normalize(0.0).unwrap_or_default();
            (0..3).for_each(|k| {
                normals[corners[k]] +=
                    normal * (face[(k + 1) % 3] - face[k]).angle(&(face[(k + 2) % 3] - face[k]))
            });
        }
        for (corners, face) in mesh.triangles.iter().zip(mesh.faces()) {
            let own = vector_area(face).normalize();
            let shade = |corner: usize| {
                let normal =
                    Some(normals[corner].normalize()).filter(|mean| mean.dot(&own) > SMOOTH).unwrap_or(own);
                // The back of a sheet is darker, so that it shows which side is out.
                if own.z > 0.0 { 0.45 + 0.55 * normal.dot(&light) } else { 0.25 - 0.4 * normal.dot(&light) }
            };
            if own.z.abs() > 0.0 {
                self.fill(face, Vec3::from(corners.map(shade)));
            }
        }
    }

    fn fill(&mut self, face: [Vec3; 3], shades: Vec3) {
        let (flat, heights) = (face.map(|corner| corner.xy()), Vec3::from(face.map(|corner| corner.z)));
        let range = |values: &mut dyn Iterator<Item = f64>, count: usize| {
            let (low, high) =
                values.fold((f64::INFINITY, f64::NEG_INFINITY), |all, own| (all.0.min(own), all.1.max(own)));
            low.ceil() as usize..((high + 1.0).floor() as usize).min(count)
        };
        for j in range(&mut flat.iter().map(|corner| corner.y), self.depths.rows()) {
            let mut crossings = (0..3).filter_map(|k| {
                // The same in either sense, so that neighbours leave no crack.
                let [a, b] =
                    if flat[k].y < flat[(k + 1) % 3].y { [k, (k + 1) % 3] } else { [(k + 1) % 3, k] }
                        .map(|k| flat[k]);
                crate::geometry::polygon::crossing_at(a, b, j as f64)
            });
            for i in range(&mut crossings, self.depths.columns) {
                let weights = Vec3::from(barycentric(flat, Vec2::new(i as f64, j as f64)));
                let (pixel, depth) = (
                    j * self.depths.columns + i,
                    weights.dot(&heights).clamp(heights.min(), heights.max()) as f32,
                );
                if depth > self.depths.values[pixel] {
                    (self.depths.values[pixel], self.shades.values[pixel]) =
                        (depth, weights.dot(&shades).max(0.0) as f32);
                }
            }
        }
    }

    /// At a point's pixel, and the eight beside it.
    fn around(&self, point: &Vec3) -> impl Iterator<Item = f64> {
        let (i, j) = (point.x.round() as i32, point.y.round() as i32);
        (0..9).map(move |k| f64::from(self.depths.at((i + k % 3 - 1, j + k / 3 - 1))))
    }

    /// Whether nothing is in front of a point, or of some pixel beside it. The latter keeps outlines whole.
    pub fn shows(&self, point: &Vec3) -> bool {
        self.around(point).any(|depth| depth < point.z + SLACK)
    }

    /// Whether nothing beside a point is over `slack` nearer, as the front of an outline is to its back.
    pub fn is_foremost(&self, point: &Vec3, slack: f64) -> bool {
        self.around(point).all(|depth| depth < point.z + slack)
    }

    /// The parts of a line that show.
    pub fn visible(&self, line: &[Vec3]) -> Vec<Vec<Vec3>> {
        let steps = line.windows(2).flat_map(|pair| {
            let count = (pair[1] - pair[0]).xy().norm().ceil().max(1.0) as usize;
            spaced(0.0, 1.0, count).skip(1).map(|t| pair[0].lerp(&pair[1], t))
        });
        let points: Vec<(Vec3, bool)> =
            line.first().copied().into_iter().chain(steps).map(|own| (own, self.shows(&own))).collect();
        let runs = points.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 && run.len() > 1);
        runs.map(|run| run.iter().map(|own| own.0).collect()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, rectangle};

    #[test]
    fn a_plate_hides_what_is_behind_it_and_not_what_lies_on_it() {
        let mut depths = Depths::new(Vec2::new(200.0, 50.0));
        depths.paint(&rectangle(100.0, 50.0, [3, 2]));
        let seen =
            |z: f64| depths.visible(&[Vec3::new(10.0, 20.0, z), Vec3::new(190.0, 20.0, z)]).remove(0)[0].x;
        near(seen(-9.0), 100.0, 1.0);
        near(seen(0.0), 10.0, 0.0);
    }
}
