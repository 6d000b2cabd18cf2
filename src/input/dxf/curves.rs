//! DXF entities as chains of cubic arcs.

use crate::geometry::contour::Bezier;
use crate::geometry::{NEGLIGIBLE, Vec3, polygon, spaced};
use dxf::entities::{Entity, EntityType, Spline};
use nalgebra::{Matrix3, Vector4};
use std::f64::consts::TAU;

/// Cubic arcs then keep within 1e-9 of an ellipse's size.
const ARCS_PER_TURN: f64 = 32.0;
/// The bound in DXF's arbitrary axis algorithm.
const NEAR_UPRIGHT: f64 = 1.0 / 64.0;

pub struct Drawn {
    /// Where each arc starts, and where an open chain ends.
    pub vertices: Vec<Vec3>,
    pub arcs: Vec<Bezier>,
    pub closed: bool,
    /// Whether the drawing gives a true curve, not just points to pass through.
    pub is_curved: bool,
}

impl Drawn {
    pub fn through(vertices: Vec<Vec3>, closed: bool) -> Self {
        let arcs = polygon::sides(&vertices)
            .take(vertices.len().saturating_sub(usize::from(!closed)))
            .map(|(a, b)| Bezier::line(&a, &b))
            .collect();
        Self { vertices, arcs, closed, is_curved: false }
    }

    fn of_arcs(mut arcs: Vec<Bezier>, closed: bool, is_curved: bool) -> Option<Self> {
        arcs.retain(|arc| arc.points[0] != arc.points[3]);
        let end = Some(arcs.last()?.points[3]).filter(|_| !closed);
        Some(Self {
            vertices: arcs.iter().map(|arc| arc.points[0]).chain(end).collect(),
            arcs,
            closed,
            is_curved,
        })
    }

    /// For an open chain.
    pub fn reverse(&mut self) {
        self.vertices.reverse();
        self.arcs = self.arcs.iter().rev().map(Bezier::reversed).collect();
    }
}

fn point(point: &dxf::Point) -> Vec3 {
    Vec3::new(point.x, point.y, point.z)
}

/// The axes of an entity's own coordinates. A mirrored entity has its normal along -z.
fn axes(normal: &dxf::Vector) -> Matrix3<f64> {
    let z = Vec3::new(normal.x, normal.y, normal.z).try_normalize(0.0).unwrap_or(Vec3::z());
    let x = if z.xy().amax() < NEAR_UPRIGHT { Vec3::y() } else { Vec3::z() }.cross(&z).normalize();
    Matrix3::from_columns(&[x, z.cross(&x), z])
}

/// Part of the ellipse `centre + first cos + second sin`, within 1e-9 of its size.
fn elliptic(centre: Vec3, [first, second]: [Vec3; 2], start: f64, sweep: f64) -> Vec<Bezier> {
    let count = (sweep.abs() / TAU * ARCS_PER_TURN).ceil().clamp(1.0, ARCS_PER_TURN);
    let reach = 4.0 / 3.0 * (sweep / count / 4.0).tan();
    let at = |angle: f64| {
        (
            centre + first * angle.cos() + second * angle.sin(),
            (second * angle.cos() - first * angle.sin()) * reach,
        )
    };
    let ends: Vec<_> = spaced(start, start + sweep, count as usize).map(at).collect();
    ends.windows(2)
        .map(|pair| Bezier::cubic([pair[0].0, pair[0].0 + pair[0].1, pair[1].0 - pair[1].1, pair[1].0]))
        .collect()
}

/// A bulge is the tangent of a quarter of its arc's angle.
fn bulged(vertices: &[(Vec3, f64)], closed: bool, axes: Matrix3<f64>) -> Option<Drawn> {
    let sides = polygon::sides(vertices)
        .take(vertices.len().checked_sub(usize::from(!closed))?)
        .filter(|(a, b)| a.0 != b.0);
    let side = |((from, bulge), (to, _)): ((Vec3, f64), (Vec3, f64))| {
        if bulge.abs() < NEGLIGIBLE {
            return vec![Bezier::line(&from, &to)];
        }
        let centre =
            (from + to) / 2.0 + Vec3::z().cross(&(to - from)) * (1.0 - bulge * bulge) / (4.0 * bulge);
        elliptic(centre, [from - centre, Vec3::z().cross(&(from - centre))], 0.0, 4.0 * bulge.atan())
    };
    let is_curved = sides.clone().any(|(start, _)| start.1.abs() >= NEGLIGIBLE);
    Drawn::of_arcs(sides.flat_map(side).map(|arc| arc.map(|point| axes * point)).collect(), closed, is_curved)
}

fn spline(spline: &Spline) -> Option<Drawn> {
    let (knots, count, degree) =
        (&spline.knot_values, spline.control_points.len(), usize::try_from(spline.degree_of_curve).ok()?);
    if count <= degree
        || knots.len() != count + degree + 1
        || !(1..=25).contains(&degree)
        || !knots.is_sorted()
    {
        return (spline.fit_points.len() > 1)
            .then(|| Drawn::through(spline.fit_points.iter().map(point).collect(), spline.flags & 1 != 0));
    }
    let weighted = |k: usize| {
        point(&spline.control_points[k]).push(1.0) * spline.weight_values.get(k).copied().unwrap_or(1.0)
    };
    // De Boor's algorithm, in homogeneous coordinates.
    let de_boor = |span: usize, t: f64| {
        let mut points: Vec<Vector4<f64>> = (span - degree..=span).map(weighted).collect();
        for (level, k) in (1..=degree).flat_map(|level| (level..=degree).rev().map(move |k| (level, k))) {
            let (from, to) = (knots[span - degree + k], knots[span + k + 1 - level]);
            points[k] = points[k - 1].lerp(&points[k], (t - from) / (to - from));
        }
        points[degree].xyz() / points[degree].w
    };
    // A plain cubic span is one arc exactly; any other is followed closely by many.
    let pieces = if degree <= 3 && spline.weight_values.iter().all(|&weight| weight == 1.0) { 1 } else { 32 };
    let arcs = (degree..count).filter(|&span| knots[span] < knots[span + 1]).flat_map(|span| {
        let samples: Vec<Vec3> =
            spaced(knots[span], knots[span + 1], 3 * pieces).map(|t| de_boor(span, t)).collect();
        (0..pieces).map(move |k| {
            let [a, b, c, d] = [0, 1, 2, 3].map(|third| samples[3 * k + third]);
            Bezier::cubic([
                a,
                a + (b - a) * 3.0 - (c - a) * 1.5 + (d - a) / 3.0,
                d + (c - d) * 3.0 - (b - d) * 1.5 + (a - d) / 3.0,
                d,
            ])
        })
    });
    Drawn::of_arcs(arcs.collect(), false, true)
}

/// `None` for text, dimensions and the like.
pub fn drawn(entity: &Entity) -> Option<Drawn> {
    let round = |centre: &dxf::Point, radius: f64, normal, start: f64, sweep: f64| {
        let axes = axes(normal);
        Drawn::of_arcs(
            elliptic(axes * point(centre), [0, 1].map(|k| axes.column(k) * radius), start, sweep),
            sweep >= TAU,
            true,
        )
    };
    let onward = |start: f64, end: f64| {
        Some((end - start).rem_euclid(TAU))
            .filter(|sweep| (NEGLIGIBLE..TAU - NEGLIGIBLE).contains(sweep))
            .unwrap_or(TAU)
    };
    match &entity.specific {
        EntityType::ModelPoint(mark) => Some(Drawn::through(vec![point(&mark.location)], false)),
        EntityType::Line(line) => {
            Drawn::of_arcs(vec![Bezier::line(&point(&line.p1), &point(&line.p2))], false, false)
        }
        EntityType::Circle(circle) => round(&circle.center, circle.radius, &circle.normal, 0.0, TAU),
        EntityType::Arc(arc) => {
            let start = arc.start_angle.to_radians();
            round(&arc.center, arc.radius, &arc.normal, start, onward(start, arc.end_angle.to_radians()))
        }
        EntityType::Ellipse(ellipse) => {
            let major = Vec3::new(ellipse.major_axis.x, ellipse.major_axis.y, ellipse.major_axis.z);
            let (minor, sweep) = (
                axes(&ellipse.normal).column(2).cross(&major) * ellipse.minor_axis_ratio,
                onward(ellipse.start_parameter, ellipse.end_parameter),
            );
            Drawn::of_arcs(
                elliptic(point(&ellipse.center), [major, minor], ellipse.start_parameter, sweep),
                sweep >= TAU,
                true,
            )
        }
        EntityType::Spline(curve) => spline(curve),
        EntityType::LwPolyline(line) => {
            let vertices = line
                .vertices
                .iter()
                .map(|vertex| (Vec3::new(vertex.x, vertex.y, entity.common.elevation), vertex.bulge));
            bulged(&vertices.collect::<Vec<_>>(), line.flags & 1 != 0, axes(&line.extrusion_direction))
        }
        EntityType::Polyline(line) if line.flags & (16 | 64) == 0 => {
            let (in_space, elevation) = (line.flags & 8 != 0, line.location.z);
            // Flag 16 marks a spline's frame, which the curve does not pass through.
            let on_curve = line.vertices().filter(|vertex| vertex.flags & 16 == 0);
            let vertices = on_curve.map(|vertex| {
                (
                    if in_space {
                        point(&vertex.location)
                    } else {
                        point(&vertex.location).xy().push(elevation)
                    },
                    vertex.bulge,
                )
            });
            bulged(
                &vertices.collect::<Vec<_>>(),
                line.flags & 1 != 0,
                if in_space { Matrix3::identity() } else { axes(&line.normal) },
            )
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, near_point};

    #[test]
    fn a_bulge_of_one_is_a_half_circle_to_the_right_and_mirrors_with_its_entity() {
        for (normal_z, side) in [(1.0, 1.0), (-1.0, -1.0)] {
            let vertices = [(Vec3::new(3.0, 0.0, 0.0), 1.0), (Vec3::new(3.0, 4.0, 0.0), 0.0)];
            let drawn = bulged(&vertices, false, axes(&dxf::Vector::new(0.0, 0.0, normal_z))).unwrap();
            let contour = crate::geometry::contour::Contour::from_arcs(drawn.arcs, false);
            near(contour.length(), TAU, 1e-8);
            near_point(contour.point(contour.parameter_at(TAU / 2.0)), [5.0 * side, 2.0, 0.0], 1e-8);
        }
    }
}
