//! Tents of revolution about the z axis, with the checks of Udler's paper.
//!
//! Area and volume are Pappus's integrals along the profile, which must neither cross itself nor touch the
//! axis between its ends.

use super::contour::{Bezier, Contour};
use super::grid::{Grid, Outline, TrimmedGrid};
use super::sheet::Sheet;
use super::{NEGLIGIBLE, Vec2, Vec3, heading, locate, quadrature, root_between, spaced};
use crate::geometry::error::{GeometryError, Result};
use crate::limits;
use std::f64::consts::{PI, TAU};

/// A slope of 87 degrees. One cell of it would tower over the tent.
const STEEPEST_RUN_ON: f64 = 20.0;
/// Of the radius. The area does not depend on it, so it is coarse.
const CUT_TOLERANCE: f64 = 1e-3;

pub struct Revolved {
    /// The meridian as (r, z, 0), run so that the surface faces away from the axis; or up, if it is a shallow
    /// funnel.
    pub profile: Contour,
}

impl Revolved {
    /// z = height (1 - r/radius)^2 from `radius` in to `top_radius`, as the quadratic arc that it is.
    pub fn parabola(radius: f64, height: f64, top_radius: f64) -> Result<Self> {
        let top = Vec3::new(top_radius, height * (1.0 - top_radius / radius).powi(2), 0.0);
        let handle = Vec3::new((radius + top_radius) / 2.0, 0.0, 0.0);
        Self::new(Contour::from_arcs(
            vec![Bezier::quadratic(&Vec3::new(radius, 0.0, 0.0), handle, &top)],
            false,
        ))
    }

    pub fn new(profile: Contour) -> Result<Self> {
        let (size, last) = (profile.bounds().diagonal(), profile.arcs.len() - 1);
        let on_axis = |(index, arc): (usize, &Bezier)| {
            arc.range(0).0 < -NEGLIGIBLE * size
                || arc.range(0).1 <= 0.0
                || (index < last && arc.points[3].x <= 0.0)
        };
        if let Some(arc) = profile.arcs.iter().enumerate().position(on_axis) {
            return Err(GeometryError::ProfileOnAxis { arc });
        }
        if let Some((arc, _)) = profile.crossing_in_plan() {
            return Err(GeometryError::ProfileCrosses { arc });
        }
        let (start, end) = (profile.arcs[0].points[0], profile.arcs[last].points[3]);
        let steps = || profile.arcs.iter().map(|arc| arc.points[3].x - arc.points[0].x);
        let is_roof = steps().all(|step| step <= 0.0) || steps().all(|step| step >= 0.0);
        let is_shallow = |arc: &Bezier| (arc.points[3] - arc.points[0]).xy().iamax() == 0;
        let backwards = if (is_roof && profile.arcs.iter().all(is_shallow)) || rise(&profile) == 0.0 {
            end.x > start.x
        } else {
            rise(&profile) < 0.0
        };
        Ok(Self { profile: if backwards { profile.reversed() } else { profile } })
    }

    /// Facing away from the axis however shallow it is, as a vessel does.
    pub fn facing_out(self) -> Self {
        if rise(&self.profile) < 0.0 { Self { profile: self.profile.reversed() } } else { self }
    }

    pub fn area(&self) -> f64 {
        let band =
            |arc: &Bezier| quadrature::adaptive(0.0, 1.0, &|t| arc.point(t).x * arc.velocity(t).norm());
        TAU * self.profile.arcs.iter().map(band).sum::<f64>()
    }

    pub fn plan_area(&self) -> f64 {
        let (inner, outer) = self.profile.range(0);
        PI * (outer * outer - inner * inner)
    }

    /// The volume between the surface and the level planes through its two ends.
    pub fn volume(&self) -> f64 {
        PI * rise(&self.profile).abs()
    }

    /// The profile as a height over the radius, which the paper's two sums need.
    pub fn roof(&self) -> Result<Roof> {
        let first = &self.profile.arcs[0];
        let profile = if first.points[3].x > first.points[0].x {
            self.profile.reversed()
        } else {
            self.profile.clone()
        };
        let falls = |arc: &Bezier| {
            arc.points[3].x < arc.points[0].x
                && spaced(0.0, 1.0, 16).all(|t| arc.velocity(t).x <= NEGLIGIBLE * arc.points[0].x)
        };
        if !profile.arcs.iter().all(falls) {
            return Err(GeometryError::ProfileOverhangs);
        }
        Ok(Roof { negated_radii: profile.knots().map(|knot| -knot.x).collect(), profile })
    }
}

/// The integral of r^2 dz, which is positive for a profile that runs up its outside.
fn rise(profile: &Contour) -> f64 {
    let of_arc = |arc: &Bezier| quadrature::gauss(0.0, 1.0, &|t| arc.point(t).x.powi(2) * arc.velocity(t).y);
    profile.arcs.iter().map(of_arc).sum()
}

impl Sheet for Revolved {
    fn breaks(&self) -> [Vec<f64>; 2] {
        [spaced(0.0, TAU, 4).collect(), (0..=self.profile.arcs.len()).map(|k| k as f64).collect()]
    }

    fn wraps(&self) -> bool {
        true
    }

    fn is_round(&self) -> bool {
        true
    }

    fn column(&self, u: f64, vs: &[f64]) -> Vec<Vec3> {
        let outward = heading(u);
        vs.iter().map(|&v| self.profile.point(v)).map(|point| (outward * point.x).push(point.y)).collect()
    }
}

pub struct Roof {
    profile: Contour,
    negated_radii: Vec<f64>,
}

impl Roof {
    fn radii(&self) -> (f64, f64) {
        (-self.negated_radii[self.negated_radii.len() - 1], -self.negated_radii[0])
    }

    /// The point and velocity of the profile at `radius`.
    fn at(&self, radius: f64) -> (Vec3, Vec3) {
        let arc = &self.profile.arcs[locate(&self.negated_radii, -radius).0];
        let t = root_between(0.0, 1.0, |t| arc.point(t).x - radius);
        (arc.point(t), arc.velocity(t))
    }

    /// Udler's equation 8: frustums of radial width `step` from the rim inward, each with the slope at
    /// its middle. The innermost takes what width is left.
    pub fn frustum_area(&self, step: f64) -> Result<f64> {
        let (inner, outer) = self.radii();
        let across = 2.0 * outer / step + 1.0;
        limits::SAMPLED_NODES.admit(across * across).map_err(GeometryError::StepTooFine)?;
        let frustum = |k: usize| {
            let far = outer - k as f64 * step;
            let near = (far - step).max(inner);
            let velocity = self.at((far + near) / 2.0).1;
            PI * (far + near) * (far - near) * velocity.norm() / velocity.x.abs()
        };
        Ok((0..((outer - inner) / step - NEGLIGIBLE).ceil().max(1.0) as usize).map(frustum).sum())
    }

    /// The four-triangle area of the heights on a square grid with a node on the axis, cut at the rims.
    pub fn grid_area(&self, step: f64) -> Result<f64> {
        let (inner, outer) = self.radii();
        let half = (outer / step).ceil() + 1.0;
        limits::SAMPLED_NODES.admit((2.0 * half + 1.0).powi(2)).map_err(GeometryError::StepTooFine)?;
        let half = half as usize;
        // Past a rim the profile runs on along its tangent, unless that is near vertical.
        let height = |radius: f64| {
            let (point, velocity) = self.at(radius.clamp(inner, outer));
            let slope = velocity.y / velocity.x;
            if slope.abs() < STEEPEST_RUN_ON { point.y + slope * (radius - point.x) } else { point.y }
        };
        let octant: Vec<Vec<f64>> = (0..=half)
            .map(|j| (0..=j).map(|i| height(step * (i as f64).hypot(j as f64))).collect())
            .collect();
        let count = 2 * half + 1;
        let heights = (0..count * count).map(|node| {
            let (i, j) = ((node % count).abs_diff(half), (node / count).abs_diff(half));
            octant[i.max(j)][i.min(j)]
        });
        let grid = Grid::new(
            count,
            heights.collect::<Vec<f64>>(),
            Vec2::repeat(-(half as f64) * step),
            Vec2::repeat(step),
        )?;
        let circle = |radius| Outline::Circle { centre: Vec2::zeros(), radius };
        let holes = if inner > 0.0 { vec![circle(inner)] } else { Vec::new() };
        Ok(TrimmedGrid::new(grid, Some(circle(outer)), holes, CUT_TOLERANCE * outer)?.area())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, revolved};

    /// The area of z = h (1 - r/a)^2.
    fn closed_form(a: f64, h: f64) -> f64 {
        let slope = 2.0 * h / a;
        let root = slope.hypot(1.0);
        TAU * a * a * ((root + slope.asinh() / slope) / 2.0 - (root.powi(3) - 1.0) / (3.0 * slope * slope))
    }

    #[test]
    fn the_papers_tents_have_their_closed_form_areas() {
        for height in spaced(1.5, 5.0, 7) {
            let (tent, exact) = (Revolved::parabola(2.5, height, 0.0).unwrap(), closed_form(2.5, height));
            near(tent.area() / exact, 1.0, 1e-11);
            near(tent.volume(), PI * 6.25 * height / 6.0, 1e-12);
            let grid_error = 100.0 * (tent.roof().unwrap().grid_area(0.05).unwrap() / exact - 1.0);
            println!("height {height}: grid_area is off by {grid_error:.4}%");
            assert!((-0.03..-0.007).contains(&grid_error));
        }
    }

    #[test]
    fn a_frustum_is_exact_and_faces_up_whichever_way_it_is_listed() {
        for points in [[(1.0, 4.0), (4.0, 0.0)], [(4.0, 0.0), (1.0, 4.0)]] {
            let cone = revolved(&points, &[]);
            near(cone.roof().unwrap().frustum_area(0.7).unwrap(), 25.0 * PI, 1e-12);
            near(cone.plan_area(), 15.0 * PI, 1e-12);
            near(crate::geometry::sheet::measure(&cone, Vec3::zeros()).plan_area, 15.0 * PI, 1e-7);
        }
    }
}
