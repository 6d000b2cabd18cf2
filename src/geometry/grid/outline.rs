//! The figures that trim a grid.

use crate::geometry::bounds::Bounds;
use crate::geometry::contour::Contour;
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::placement::Placement;
use crate::geometry::{Vec2, heading, nearest_on_segment, polygon};
use crate::limits;
use std::f64::consts::TAU;

/// Chords. Each bulge is then a parabola to 0.1%, whatever the tolerance.
const LEAST_PER_QUARTER: f64 = 8.0;
/// Of a contour's size, for the same reason.
const COARSEST: f64 = 1e-3;

#[derive(Debug, Clone)]
pub enum Outline {
    Circle { centre: Vec2, radius: f64 },
    Polygon(Vec<Vec2>),
    Contour(Contour),
}

/// The start of a chord of an outline, with the area between the chord and the true curve to its right.
#[derive(Debug, Clone, Copy)]
pub struct Chord {
    pub start: Vec2,
    pub bulge: f64,
}

impl Outline {
    pub fn polygon(corners: Vec<Vec2>) -> Result<Self> {
        if corners.len() < 3 {
            return Err(GeometryError::TooFewCorners);
        }
        if let Some((first, second)) = polygon::self_crossing(&corners, true) {
            return Err(GeometryError::OutlineCrosses { first, second });
        }
        if polygon::signed_area(&corners) == 0.0 {
            return Err(GeometryError::EmptyPolygon);
        }
        Ok(Self::Polygon(corners))
    }

    pub fn contour(contour: Contour) -> Result<Self> {
        match contour.crossing_in_plan() {
            Some((first, second)) => Err(GeometryError::OutlineCrosses { first, second }),
            None => Ok(Self::Contour(contour)),
        }
    }

    /// By a placement that is upright.
    pub fn placed(&self, placement: &Placement) -> Self {
        let moved = |plan: &Vec2| placement.point(&plan.push(0.0)).xy();
        match self {
            Self::Circle { centre, radius } => {
                Self::Circle { centre: moved(centre), radius: radius * placement.scale }
            }
            Self::Polygon(corners) => Self::Polygon(corners.iter().map(moved).collect()),
            Self::Contour(contour) => Self::Contour(contour.map(|point| moved(&point.xy()).push(0.0))),
        }
    }

    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Circle { centre, radius } => {
                Bounds::of_plan([centre.add_scalar(-radius), centre.add_scalar(*radius)])
            }
            Self::Polygon(corners) => Bounds::of_plan(corners.iter().copied()),
            Self::Contour(contour) => contour.bounds(),
        }
    }

    /// In cell coordinates.
    pub(super) fn bounds_in(&self, grid: &super::Grid) -> Bounds {
        match self {
            Self::Circle { centre, radius } => {
                let reach = Vec2::repeat(*radius).component_div(&grid.step);
                Bounds::of_plan([grid.in_cells(*centre) - reach, grid.in_cells(*centre) + reach])
            }
            Self::Polygon(corners) => Bounds::of_plan(corners.iter().map(|&corner| grid.in_cells(corner))),
            Self::Contour(contour) => contour.map(|point| grid.in_cells(point.xy()).push(0.0)).bounds(),
        }
    }

    pub fn contains(&self, point: Vec2) -> bool {
        match self {
            Self::Circle { centre, radius } => (point - centre).norm() < *radius,
            Self::Polygon(corners) => polygon::contains(corners, point),
            Self::Contour(contour) => contour.encloses(point),
        }
    }

    /// Where the outline may kink.
    pub fn corners(&self) -> Vec<Vec2> {
        match self {
            Self::Circle { .. } => Vec::new(),
            Self::Polygon(corners) => corners.clone(),
            Self::Contour(contour) => {
                contour.corners.iter().map(|&corner| contour.point(corner as f64).xy()).collect()
            }
        }
    }

    /// The outline's point nearest to `point`, if that is within `reach`.
    pub fn nearest_within(&self, point: Vec2, reach: f64) -> Option<Vec2> {
        let distance = |near: &Vec2| (near - point).norm();
        let nearest = |points: &mut dyn Iterator<Item = Vec2>| {
            points.min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        let found = match self {
            Self::Circle { centre, radius } => Some(centre + (point - centre).try_normalize(0.0)? * *radius),
            Self::Polygon(corners) => nearest(
                &mut polygon::sides(corners).map(|(a, b)| a.lerp(&b, nearest_on_segment(&point, &a, &b))),
            ),
            Self::Contour(contour) => {
                let (target, near) = (point.push(0.0), Bounds::of_plan([point]).grown(reach));
                let arcs = contour.arcs.iter().filter(|arc| Bounds::of(arc.points).overlaps(&near));
                nearest(&mut arcs.map(|arc| arc.point(arc.nearest(&target)).xy()))
            }
        };
        found.filter(|near| distance(near) <= reach)
    }

    /// A polygon within `tolerance` of the outline that has just its area: over the middle of each chord stands
    /// a triangle as large as the chord's bulge.
    pub fn equal_polygon(&self, tolerance: f64) -> Result<Vec<Vec2>> {
        let chords = self.chords(tolerance, true)?;
        let corners = |(chord, next): (Chord, Chord)| {
            let way = next.start - chord.start;
            let rise = 2.0 * chord.bulge / way.norm_squared();
            let peak = chord.start + way / 2.0 + Vec2::new(way.y, -way.x) * rise;
            [chord.start].into_iter().chain((rise.abs() > crate::geometry::NEGLIGIBLE).then_some(peak))
        };
        Ok(polygon::sides(&chords).flat_map(corners).collect())
    }

    /// Chords within `tolerance` of the outline, in the sense asked for.
    pub fn chords(&self, tolerance: f64, anticlockwise: bool) -> Result<Vec<Chord>> {
        let chords: Vec<Chord> = match self {
            Self::Circle { centre, radius } => {
                let quarter = (TAU / 4.0 / (8.0 * tolerance / radius).sqrt()).ceil().max(LEAST_PER_QUARTER);
                let count = limits::OUTLINE_VERTICES.admit(4.0 * quarter).map_err(GeometryError::TooFine)?;
                let turn = TAU / count as f64;
                let bulge = radius * radius * (turn - turn.sin()) / 2.0;
                (0..count)
                    .map(|k| Chord { start: centre + heading(turn * k as f64) * *radius, bulge })
                    .collect()
            }
            Self::Polygon(corners) => corners.iter().map(|&start| Chord { start, bulge: 0.0 }).collect(),
            Self::Contour(contour) => {
                let parameters =
                    contour.parameters_within(tolerance.min(COARSEST * contour.bounds().diagonal()))?;
                limits::OUTLINE_VERTICES.admit(parameters.len() as f64).map_err(GeometryError::TooFine)?;
                let chord = |pair: &[f64]| Chord {
                    start: contour.point(pair[0]).xy(),
                    bulge: contour.bulge(pair[0], pair[1]),
                };
                parameters.windows(2).map(chord).collect()
            }
        };
        let corners: Vec<Vec2> = chords.iter().map(|chord| chord.start).collect();
        if (polygon::signed_area(&corners) > 0.0) == anticlockwise {
            return Ok(chords);
        }
        let mut reversed: Vec<Chord> = polygon::sides(&chords)
            .map(|(chord, next)| Chord { start: next.start, bulge: -chord.bulge })
            .collect();
        reversed.reverse();
        Ok(reversed)
    }
}
