//! What closes the end of a tube: the fan from a ring's centre.

use super::contour::Contour;
use super::error::Result;
use super::loft::frame_across;
use super::mesh::Mesh;
use super::{Vec2, Vec3, polygon, quadrature, spaced, triangulation};

/// The sine of about 2 degrees. Where a ray meets a ring at less, the matching point races along it.
const GRAZE: f64 = 0.03;

/// A closed contour, as seen along the unit vector about which it runs anticlockwise.
pub struct Fan<'a> {
    contour: &'a Contour,
    axis: Vec3,
    /// The centroid of the area within it.
    pub centre: Vec3,
}

impl<'a> Fan<'a> {
    pub fn new(contour: &'a Contour, axis: Vec3) -> Self {
        let mut fan = Self { contour, axis, centre: contour.arcs[0].points[0] };
        let moments = |fan: &Self| {
            fan.sectors(1).fold((Vec3::zeros(), 0.0), |all, (spoke, sector)| {
                (all.0 + spoke * sector.dot(&axis), all.1 + sector.dot(&axis))
            })
        };
        let (moment, area) = moments(&fan);
        fan.centre += moment * (2.0 / 3.0) / area;
        // A second pass from the true centre frees the height of a wavy ring from the choice of first point.
        fan.centre += axis * moments(&fan).0.dot(&axis) / area;
        fan
    }

    /// For Gauss's points on so many panels of each arc: the spoke, and the vector area that it stands for.
    fn sectors(&self, panels: usize) -> impl Iterator<Item = (Vec3, Vec3)> {
        self.contour.arcs.iter().flat_map(move |arc| {
            quadrature::nodes(0.0, 1.0, panels).map(move |(t, weight)| {
                let spoke = arc.point(t) - self.centre;
                (spoke, spoke.cross(&arc.velocity(t)) * weight / 2.0)
            })
        })
    }

    fn flat(&self, vector: Vec3) -> Vec3 {
        vector - self.axis * self.axis.dot(&vector)
    }

    /// Whether every ray from the centre meets the ring once, and not at a graze.
    pub fn is_star_shaped(&self) -> bool {
        self.contour.arcs.iter().all(|arc| {
            spaced(0.0, 1.0, 8).all(|t| {
                let (ray, velocity) = (self.flat(arc.point(t) - self.centre), self.flat(arc.velocity(t)));
                ray.cross(&velocity).dot(&self.axis) > GRAZE * ray.norm() * velocity.norm()
            })
        })
    }

    pub fn area(&self) -> f64 {
        self.sectors(2).map(|(_, sector)| sector.norm().copysign(sector.dot(&self.axis))).sum()
    }

    /// Of the cone from an apex to the fan, whose outside is that of the axis.
    pub fn cone_volume(&self, apex: Vec3) -> f64 {
        self.sectors(2).map(|own| own.1).sum::<Vec3>().dot(&(self.centre - apex)) / 3.0
    }

    /// Closes the border `path` of a mesh: from the centre if all of it can be seen from there, else across.
    pub fn close(&self, mesh: &mut Mesh, path: &[usize]) -> Result<()> {
        if self.is_star_shaped() {
            let hub = mesh.add_vertex(self.centre);
            mesh.triangles.extend(polygon::sides(path).map(|(a, b)| [b, a, hub]));
            return Ok(());
        }
        let [first, second] = frame_across(&self.axis);
        let spokes = path.iter().map(|&vertex| mesh.vertices[vertex] - self.centre);
        let plan: Vec<Vec2> = spokes.map(|spoke| Vec2::new(spoke.dot(&first), spoke.dot(&second))).collect();
        let faces_back = polygon::signed_area(&plan) > 0.0;
        for [a, b, c] in triangulation::fill(&plan)? {
            mesh.triangles.push(if faces_back { [a, c, b] } else { [a, b, c] }.map(|k| path[k]));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::contour::Rule;
    use crate::geometry::heading;
    use crate::testing::{near, near_point};
    use std::f64::consts::{PI, TAU};

    #[test]
    fn a_tilted_ring_has_its_centre_area_and_cone() {
        // Crowded to one side, on a circle of radius 2 in plan and the plane z = 3 + 0.75 (x - 1).
        let plan = spaced(0.0, TAU, 120).skip(1).map(|t| heading(t + 0.5 * t.sin()) * 2.0);
        let points: Vec<Vec3> = plan.map(|p| Vec3::new(1.0 + p.x, p.y - 4.0, 3.0 + 0.75 * p.x)).collect();
        let ring = Contour::through(&points, true, &[], Rule::Fair).unwrap();
        let fan = Fan::new(&ring, Vec3::z());
        near_point(fan.centre, [1.0, -4.0, 3.0], 1e-6);

        near(fan.area(), 5.0 * PI, 1e-5);
        near(fan.cone_volume(Vec3::new(1.0, -4.0, 0.0)), 4.0 * PI, 1e-5);
    }
}
