//! Points, normals, heights and areas on a skin's true faces.

use super::{End, Face, Skin, Support};
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::{Mesh, barycentric, vector_area, weighted};
use crate::geometry::rtree::BoxTree;
use crate::geometry::sheet::{self, Sheet, Window};
use crate::geometry::surface::Surface;
use crate::geometry::{Vec2, Vec3};
use nalgebra::Matrix2;

/// The step of a central difference, as a share of a face. Rounding and truncation then each cost about
/// 1e-10.
const DIFFERENCE_STEP: f64 = 1e-5;
/// The same for a one-sided one, whose error is of first order.
const ONE_SIDED_STEP: f64 = 1e-7;
/// From a facet, Newton's method doubles its digits at each step; more are for walls that are near upright.
const NEWTON_STEPS: usize = 30;
/// A point of the surface counts as found within this share of the facet that the search started from.
const FOUND: f64 = 1e-9;

impl Skin {
    pub fn face_area(&self, face: &Face) -> f64 {
        match (face.support, &self.surface) {
            (Support::Window(ranges), Surface::Sheet(sheet)) => {
                sheet::measure(&Window { sheet: &**sheet, ranges }, Vec3::zeros()).area
            }
            (Support::Cap(index), _) => self.caps[index].area,
            (Support::Facets, Surface::Mesh(mesh)) => face
                .triangles
                .iter()
                .flatten()
                .map(|&triangle| vector_area(mesh.corners(triangle)).norm())
                .sum(),
            _ => self.measures.area,
        }
    }

    pub fn face_facets(&self, face: &Face) -> Mesh {
        let mut mesh = self.facets.to_mesh();
        if let Some(own) = &face.triangles {
            mesh.triangles = own.iter().map(|&triangle| mesh.triangles[triangle]).collect();
            mesh.compact();
        }
        mesh
    }

    /// The point at two shares of the way across a face; `None` where it is absent, or has no parameters.
    pub fn point(&self, face: &Face, at: Vec2) -> Option<Vec3> {
        let is_within = at.iter().all(|share| (0.0..=1.0).contains(share));
        let is_kept = match &self.surface {
            Surface::Grid(grid) => {
                is_within && grid.keeps(grid.grid.in_plan(at.component_mul(&grid.grid.extent())))
            }
            _ => is_within,
        };
        is_kept.then(|| self.untrimmed_point(face, at))?
    }

    fn untrimmed_point(&self, face: &Face, at: Vec2) -> Option<Vec3> {
        match (face.support, &self.surface) {
            (Support::Window([us, vs]), Surface::Sheet(sheet)) => {
                Some(sheet.point(us[0] + at.x * (us[1] - us[0]), vs[0] + at.y * (vs[1] - vs[0])))
            }
            (Support::Cap(index), Surface::Sheet(sheet)) => {
                let (cap, [us, vs]) = (&self.caps[index], sheet.domain());
                // Outward at the bottom and inward at the top, so that both face the outside.
                let outward = if cap.end == End::Bottom { at.y } else { 1.0 - at.y };
                let rim = sheet.point(us[0] + at.x * (us[1] - us[0]), cap.end.of(vs));
                cap.is_star_shaped.then(|| cap.centre.lerp(&rim, outward))
            }
            (Support::Grid, Surface::Grid(grid)) => {
                Some(grid.smooth_point(grid.grid.in_plan(at.component_mul(&grid.grid.extent()))))
            }
            _ => None,
        }
    }

    /// The unit normal towards the outside. At an edge or a pole it is the limit from within the face.
    pub fn normal(&self, face: &Face, at: Vec2) -> Option<Vec3> {
        self.point(face, at)?;
        let at = at.map(|share| share.clamp(DIFFERENCE_STEP, 1.0 - DIFFERENCE_STEP));
        let [along_u, along_v] = [Vec2::x(), Vec2::y()].map(|axis| {
            let step = axis * DIFFERENCE_STEP;
            Some(self.untrimmed_point(face, at + step)? - self.untrimmed_point(face, at - step)?)
        });
        along_u?.cross(&along_v?).try_normalize(0.0).filter(|normal| normal.sum().is_finite())
    }

    /// The unit vector along the warp at the fabric's point nearest to `point`.
    pub fn warp_near(&self, point: &Vec3) -> Option<Vec3> {
        let (fabric, (mesh, tree)) = (self.fabric()?, self.plan_index());
        Some(fabric.warps[tree.nearest(point, |triangle| mesh.distance_to(triangle, point))?])
    }

    /// The z of the highest point of the true faces over `plan`.
    pub fn height_at(&self, plan: Vec2) -> Option<f64> {
        if let Surface::Grid(grid) = &self.surface {
            return grid.keeps(plan).then(|| grid.smooth_point(plan).z);
        }
        let ((mesh, tree), spot) = (self.plan_index(), plan.push(0.0));
        let mut under: Vec<usize> = tree.overlapping(&Bounds::of([spot])).collect();
        // Beside a curved border the true surface reaches beyond its facets.
        under.extend(tree.nearest(&spot, |triangle| {
            Bounds::of_plan(mesh.corners(triangle).map(|corner| corner.xy())).distance_to(&spot)
        }));
        under.into_iter().filter_map(|triangle| self.height_by(mesh, triangle, plan)).max_by(f64::total_cmp)
    }

    /// The height of the part of the surface that one facet stands for.
    fn height_by(&self, mesh: &Mesh, triangle: usize, plan: Vec2) -> Option<f64> {
        let corners = mesh.corners(triangle);
        let is_cap = self.caps.iter().any(|cap| cap.triangles.contains(&triangle));
        if let (Surface::Sheet(sheet), false) = (&self.surface, is_cap) {
            let size = Bounds::of(corners).diagonal();
            let starts = mesh.triangles[triangle].map(|corner| self.parameters[corner]);
            return starts
                .into_iter()
                .find_map(|start| point_over(&**sheet, start, plan, FOUND * size))
                .map(|point| point.z);
        }
        let weights = barycentric(corners.map(|corner| corner.xy()), plan);
        weights.iter().all(|&weight| weight >= -FOUND).then(|| weighted(corners, &weights).z)
    }

    fn plan_index(&self) -> &(Mesh, BoxTree<2>) {
        self.plan_index.get_or_init(|| {
            let mesh = self.facets.to_mesh();
            let tree = BoxTree::new(mesh.faces().map(Bounds::of));
            (mesh, tree)
        })
    }
}

/// The sheet's point within `accuracy` of lying over `plan`, by Newton's method from the parameters `start`.
fn point_over(sheet: &dyn Sheet, start: Vec2, plan: Vec2, accuracy: f64) -> Option<Vec3> {
    let ([us, vs], mut at) = (sheet.domain(), start.map(|value| if value.is_nan() { 0.0 } else { value }));
    let accuracy = accuracy + 4.0 * f64::EPSILON * plan.amax();
    for _ in 0..NEWTON_STEPS {
        let point = sheet.point(at.x, at.y);
        let miss = plan - point.xy();
        if miss.norm() <= accuracy {
            return sheet.covers(at.x, at.y).then_some(point);
        }
        // One-sided, and away from the nearer end, to stay on the sheet.
        let [du, dv] = [(at.x, us), (at.y, vs)]
            .map(|(value, [low, high])| ONE_SIDED_STEP * (high - low).copysign(low + high - 2.0 * value));
        let slopes = [
            (sheet.point(at.x + du, at.y) - point).xy() / du,
            (sheet.point(at.x, at.y + dv) - point).xy() / dv,
        ];
        at += Matrix2::from_columns(&slopes)
            .try_inverse()
            .map(|inverse| inverse * miss)
            .filter(|step| step.sum().is_finite())?;
        at = Vec2::new(
            if sheet.wraps() { at.x.rem_euclid(us[1]) } else { at.x.clamp(us[0], us[1]) },
            at.y.clamp(vs[0], vs[1]),
        );
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{built, near, near_point, tank};

    #[test]
    fn every_face_of_a_closed_tank_faces_out() {
        let model = tank("caps: both");
        let (skin, at) = (model.shapes()[0].results.body.skin().unwrap(), Vec2::new(0.25, 0.25));
        let expected = [
            ([0.0, 5.0, 4.0], [0.0, 1.0, 0.0]),
            ([0.0, 1.25, 2.0], [0.0, 0.0, -1.0]),
            ([0.0, 3.75, 10.0], [0.0, 0.0, 1.0]),
        ];
        for (face, (point, normal)) in skin.faces().iter().zip(expected) {
            near_point(skin.point(face, at).unwrap(), point, 1e-7);
            near_point(skin.normal(face, at).unwrap(), normal, 1e-7);
        }
        near(skin.height_at(Vec2::new(1.0, 2.0)).unwrap(), 10.0, 1e-12);
    }

    #[test]
    fn heights_are_those_of_the_true_surface_out_to_its_rim() {
        let model =
            built("{kind: revolved, parabola: {radius: 4, height: 3, top_radius: 0.5}, tolerance: 0.01}");
        let skin = model.shapes()[0].results.body.skin().unwrap();
        for angle in (0..40).map(|k| f64::from(k) * 0.157) {
            let height = |radius: f64| skin.height_at(crate::geometry::heading(angle) * radius);
            [0.5001, 1.7, 3.9999]
                .into_iter()
                .for_each(|radius| near(height(radius).unwrap(), 3.0 * (1.0 - radius / 4.0).powi(2), 1e-8));
            assert_eq!([height(0.4999), height(4.0001)], [None; 2]);
        }
    }
}
