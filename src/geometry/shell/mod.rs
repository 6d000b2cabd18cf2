//! Walls through closed rings: the moving simplex of Krysko and Konopatskiy.
//!
//! A generator runs through the matching point of every ring. Each ring must go round the z axis, and lie
//! wholly above the one before. Roundish rings match by direction, as an inspector's stations do. Any others
//! make the wall a [`Loft`].

mod generator;
mod grouping;
mod ring;
mod swell;

pub use grouping::into_rings;
pub use ring::Ring;
pub use swell::swollen_cylinders;

use super::contour::{Contour, Rule, cubic_root};
use super::loft::{Between, Loft, Lofting, Station};
use super::sheet::Sheet;
use super::spline::Patch;
use super::{Vec3, locate, spaced};
use crate::geometry::error::{GeometryError, Result};
use crate::parallel;
use generator::Generators;
use std::f64::consts::{PI, TAU};

/// Generators that are tested: about one for each point of a ring, within these bounds.
const LEAST_PROBES: usize = 48;
const MOST_PROBES: usize = 240;
/// So many more, so that they do not all fall on the readings.
const OFF_BEAT: usize = 7;
/// Of the spacing of a ring's points. Two rings' points that are nearer make one break.
const SAME_STATION: f64 = 0.02;
/// Beyond twice a ring's points and so many, the rings share no stations, and even breaks do as well.
const SPARE_BREAKS: usize = 48;

/// u is the angle round the rings, and ring `k` lies at v = `k`.
pub struct Shell {
    /// From the bottom up.
    pub rings: Vec<Ring>,
    wall: Wall,
}

enum Wall {
    ByDirection(Generators),
    Lofted(Loft),
}

impl Shell {
    /// The wall through closed contours that go round the z axis, listed upward or downward. It may kink at
    /// the `corners`, which are indices in that list.
    pub fn new(contours: Vec<Contour>, rule: Rule, corners: &[usize]) -> Result<Self> {
        if contours.len() < 2 {
            return Err(GeometryError::TooFewRings { found: contours.len() });
        }
        let ring = |(ring, contour)| Ring::new(contour).ok_or(GeometryError::RingEnclosesNothing { ring });
        let mut rings = contours.into_iter().enumerate().map(ring).collect::<Result<Vec<_>>>()?;
        let mut corners: Vec<usize> =
            corners.iter().copied().filter(|&ring| ring > 0 && ring + 1 < rings.len()).collect();
        if !rings.iter().all(Ring::is_roundish) {
            return Self::lofted(rings, rule, corners);
        }
        let us: Vec<f64> = spaced(
            0.0,
            TAU,
            rings.iter().map(|ring| ring.contour.arcs.len()).fold(LEAST_PROBES, usize::max).min(MOST_PROBES)
                + OFF_BEAT,
        )
        .skip(1)
        .collect();
        let mut probes: Vec<Vec<Vec3>> = parallel::each(&us, |&u| stations(&rings, u));
        if !rise(&rings, &probes)? {
            corners.iter_mut().for_each(|ring| *ring = rings.len() - 1 - *ring);
            rings.reverse();
            probes.iter_mut().for_each(|points| points.reverse());
        }
        Ok(Self { wall: Wall::ByDirection(Generators::new(&rings, &probes, rule, corners)), rings })
    }

    /// The rings are listed upward.
    fn lofted(rings: Vec<Ring>, rule: Rule, corners: Vec<usize>) -> Result<Self> {
        if let Some(ring) = (1..rings.len()).find(|&k| rings[k].centre.z <= rings[k - 1].centre.z) {
            return Err(GeometryError::RingOutOfOrder { ring });
        }
        let size = |ring: &Ring| Vec3::new((ring.contour.signed_plan_area() / PI).sqrt(), 0.0, ring.centre.z);
        let corners = swell::Profile::new(&rings.iter().map(size).collect::<Vec<_>>(), corners).corners;
        let stations = rings.iter().map(|ring| Station::in_space(ring.contour.clone())).collect();
        let lofting = Lofting { between: Between::Smooth, rule, corners: &corners, tolerance: None };
        let loft = Loft::new(stations, &lofting).map_err(|error| match error {
            GeometryError::StationsOutOfOrder { station } => GeometryError::RingOutOfOrder { ring: station },
            other => GeometryError::RingEnclosesNothing { ring: other.culprit().unwrap_or(0) },
        })?;
        Ok(Self { rings, wall: Wall::Lofted(loft) })
    }

    pub fn loft(&self) -> Option<&Loft> {
        if let Wall::Lofted(loft) = &self.wall { Some(loft) } else { None }
    }

    /// Where the generator at `u` meets a ring.
    pub fn on_ring(&self, ring: usize, u: f64) -> Vec3 {
        self.loft().map_or_else(|| self.rings[ring].point(u), |loft| loft.on_station(ring, u))
    }

    /// Rings at which the wall may kink: the marked ones, and those where straight stretches meet.
    pub fn creases(&self) -> &[usize] {
        match &self.wall {
            Wall::ByDirection(generators) => &generators.creases,
            Wall::Lofted(loft) => loft.creases(),
        }
    }

    fn generator(&self, u: f64) -> Contour {
        match &self.wall {
            Wall::ByDirection(generators) => generators.through(&stations(&self.rings, u), u),
            Wall::Lofted(loft) => loft.generator(u),
        }
    }

    /// The points of one generator at each of the heights `zs`.
    pub fn at_heights(&self, u: f64, zs: &[f64]) -> Vec<Vec3> {
        let generator = self.generator(u);
        let heights: Vec<f64> = generator.knots().map(|knot| knot.z).collect();
        let point = |&z: &f64| {
            let arc = &generator.arcs[locate(&heights, z).0];
            arc.point(cubic_root(arc.points.map(|point| point.z - z)))
        };
        zs.iter().map(point).collect()
    }

    pub fn ends(&self) -> [&Ring; 2] {
        [&self.rings[0], &self.rings[self.rings.len() - 1]]
    }
}

fn stations(rings: &[Ring], u: f64) -> Vec<Vec3> {
    rings.iter().map(|ring| ring.point(u)).collect()
}

/// Whether the rings are listed upward. Fails unless each is wholly beyond the one before.
fn rise(rings: &[Ring], probes: &[Vec<Vec3>]) -> Result<bool> {
    let sense = (rings[rings.len() - 1].centre.z - rings[0].centre.z).signum();
    let fault =
        |points: &Vec<Vec3>| points.windows(2).position(|pair| sense * (pair[1].z - pair[0].z) <= 0.0);
    let Some(index) = probes.iter().filter_map(fault).min() else { return Ok(sense > 0.0) };
    Err(GeometryError::RingOutOfOrder { ring: index + 1 })
}

impl Sheet for Shell {
    /// Every ring's points, unless they are so many that their slight changes of curvature do not matter.
    fn breaks(&self) -> [Vec<f64>; 2] {
        if let Some(loft) = self.loft() {
            return loft.breaks();
        }
        let most_points = self.rings.iter().map(|ring| ring.contour.arcs.len()).max().unwrap_or(1);
        let apart = SAME_STATION * TAU / most_points as f64;
        let mut us: Vec<f64> = self.rings.iter().flat_map(Ring::knot_positions).collect();
        us.retain(|u| (apart..TAU - apart).contains(u));
        us.extend([0.0, TAU]);
        us.sort_by(f64::total_cmp);
        us.dedup_by(|later, earlier| *later - *earlier < apart);
        if us.len() > 2 * most_points + SPARE_BREAKS {
            us = spaced(0.0, TAU, 2 * most_points).collect();
        }

        [us, (0..self.rings.len()).map(|k| k as f64).collect()]
    }

    fn wraps(&self) -> bool {
        true
    }

    fn patches(&self) -> Option<Vec<Patch>> {
        self.loft()?.patches()
    }

    fn column(&self, u: f64, vs: &[f64]) -> Vec<Vec3> {
        if let Some(loft) = self.loft() {
            return loft.column(u, vs);
        }
        let generator = self.generator(u);
        vs.iter().map(|&v| generator.point(v)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{heading, largest};
    use crate::testing::{near, wall};

    fn points(shell: &Shell) -> Vec<Vec3> {
        shell
            .lattice(
                &spaced(0.0, TAU, 211).collect::<Vec<_>>(),
                &spaced(0.0, shell.domain()[1][1], 40).collect::<Vec<_>>(),
            )
            .concat()
    }

    #[test]
    fn rings_of_unequal_count_start_and_sense_make_a_cylinder() {
        let ring = |(count, start, sense, z): (usize, f64, f64, f64)| {
            let points: Vec<Vec3> = spaced(0.0, TAU, count)
                .skip(1)
                .map(|t| (heading(start + sense * t) * 5215.0).push(z))
                .collect();
            Contour::through(&points, true, &[], Rule::Fair).unwrap()
        };
        let shell = Shell::new(
            [(12, 0.0, 1.0, 9e3), (17, 2.0, -1.0, 4e3), (8, 0.3, 1.0, 0.0)].map(ring).into(),
            Rule::Fair,
            &[],
        )
        .unwrap();
        let off = largest(points(&shell).iter().map(|point| (point.xy().norm() - 5215.0).abs()));
        println!("off the cylinder by {off}");
        assert!(off < 0.02 && shell.rings[0].centre.z == 0.0);
    }

    #[test]
    fn generators_keep_a_sphere_round() {
        let zone = wall(24, [-0.6, -0.3, 0.2, 0.4, 0.8], |_, z| (1.0 - z * z).sqrt());
        points(&zone).iter().for_each(|point| near(point.norm(), 1.0, 1e-6));
        near(zone.at_heights(1.0, &[0.6])[0].xy().norm(), 0.8, 1e-6);
    }

    #[test]
    fn a_long_span_beside_a_short_one_stays_near_its_rings() {
        let shell = wall(12, [0.0, 0.3, 6.0, 12.0], |t, z| {
            10.0 + if z == 0.3 { 0.01 * (2.0 * t).cos() } else { 0.0 }
        });
        assert!(largest(points(&shell).iter().map(|point| (point.xy().norm() - 10.0).abs())) < 0.014);
    }

    #[test]
    fn generators_carry_a_dent_between_the_rings() {
        let radius = |t: f64, z: f64| 5.0 + 0.002 * (2.0 * t).cos() * z * (3.0 - z);
        for point in points(&wall(48, [0.0, 0.7, 2.0, 2.5, 4.0], radius)) {
            near(point.xy().norm(), radius(point.y.atan2(point.x), point.z), 2e-6);
        }
    }
}
