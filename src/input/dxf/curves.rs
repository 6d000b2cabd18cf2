//! DXF entities as chains of cubic arcs.

use super::spline::{self, Codes};
use super::tags::{Fields, Record};
use crate::geometry::bounds::Bounds;
use crate::geometry::contour::Bezier;
use crate::geometry::{NEGLIGIBLE, Vec3, polygon, spaced};
use nalgebra::Matrix3;
use std::f64::consts::TAU;

/// Cubic arcs then keep within 1e-9 of an ellipse's size.
const ARCS_PER_TURN: f64 = 32.0;
/// The bound in DXF's arbitrary axis algorithm.
const NEAR_UPRIGHT: f64 = 1.0 / 64.0;

#[derive(Clone)]
pub struct Drawn {
    /// Never empty.
    pub arcs: Vec<Bezier>,
    pub closed: bool,
    /// Whether the drawing gives a true curve, not just points to pass through.
    pub is_curved: bool,
    pub is_in_block: bool,
    /// Its number in CAD's index.
    pub colour: usize,
}

impl Drawn {
    /// `None` if it has no length.
    pub fn of_arcs(mut arcs: Vec<Bezier>, closed: bool, is_curved: bool) -> Option<Self> {
        arcs.retain(|arc| arc.points[0] != arc.points[3]);
        (!arcs.is_empty()).then_some(Self { arcs, closed, is_curved, is_in_block: false, colour: 0 })
    }

    pub fn line(from: Vec3, to: Vec3) -> Option<Self> {
        Self::of_arcs(vec![Bezier::line(&from, &to)], false, false)
    }

    pub fn ends(&self) -> [Vec3; 2] {
        [self.arcs[0].points[0], self.arcs[self.arcs.len() - 1].points[3]]
    }

    /// Where each arc starts, and where an open chain ends.
    pub fn vertices(&self) -> impl Iterator<Item = Vec3> {
        self.arcs.iter().map(|arc| arc.points[0]).chain((!self.closed).then(|| self.ends()[1]))
    }

    /// Of its control points.
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.arcs.iter().flat_map(|arc| arc.points))
    }

    pub fn map(&self, place: impl Fn(&Vec3) -> Vec3) -> Self {
        Self { arcs: self.arcs.iter().map(|arc| arc.map(&place)).collect(), ..*self }
    }

    pub fn reversed(&self) -> Self {
        Self { arcs: self.arcs.iter().rev().map(Bezier::reversed).collect(), ..*self }
    }
}

/// The axes of an entity's own coordinates. A mirrored entity has its normal along -z.
pub fn axes(entity: Fields) -> Matrix3<f64> {
    let z = entity.point(210).try_normalize(0.0).unwrap_or(Vec3::z());
    let x = if z.xy().amax() < NEAR_UPRIGHT { Vec3::y() } else { Vec3::z() }.cross(&z).normalize();
    Matrix3::from_columns(&[x, z.cross(&x), z])
}

/// Part of the ellipse `centre + first cos + second sin`, within 1e-9 of its size.
pub fn elliptic(centre: Vec3, [first, second]: [Vec3; 2], start: f64, sweep: f64) -> Vec<Bezier> {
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
pub fn bulged(vertices: &[(Vec3, f64)], closed: bool) -> Option<Drawn> {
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
    let arcs: Vec<Bezier> = sides.flat_map(side).collect();
    // A polyline that is closed on two points is a line.
    let is_line = closed && !is_curved && arcs.len() == 2;
    Drawn::of_arcs(if is_line { arcs[..1].into() } else { arcs }, closed && !is_line, is_curved)
}

/// Anticlockwise from one angle to another, in radians. Equal ones make a whole turn.
fn onward(start: f64, end: f64) -> f64 {
    Some((end - start).rem_euclid(TAU))
        .filter(|sweep| (NEGLIGIBLE..TAU - NEGLIGIBLE).contains(sweep))
        .unwrap_or(TAU)
}

fn round(centre: Vec3, axes: [Vec3; 2], start: f64, end: f64) -> Option<Drawn> {
    let sweep = onward(start, end);
    Drawn::of_arcs(elliptic(centre, axes, start, sweep), sweep >= TAU, true)
}

fn circular(entity: Fields, start: f64, end: f64) -> Option<Drawn> {
    let radius = entity.number(40).abs();
    round(entity.point(10), [Vec3::x() * radius, Vec3::y() * radius], start, end)
}

/// The vertices of a light polyline or of a hatch's path, each with its bulge.
fn light_vertices(entity: Fields, elevation: f64) -> Vec<(Vec3, f64)> {
    entity.groups(10).map(|vertex| (vertex.point(10).xy().push(elevation), vertex.number(42))).collect()
}

pub const KINDS: [&str; 7] = ["LINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"];

/// For one of [`KINDS`], with the `vertices` that follow it; `None` if it has no length.
pub fn drawn(record: &Record, vertices: &[Record]) -> Option<Drawn> {
    /// Flags: of a polyline in space, and of a vertex of a spline's frame, which the curve does not pass.
    const IN_SPACE: u32 = 8;
    const FRAME: u32 = 16;
    let entity = record.fields();
    let (axes, is_closed) = (axes(entity), entity.has_flag(70, 1));
    let own = match record.kind {
        "LINE" => return Drawn::line(entity.point(10), entity.point(11)),
        "SPLINE" => return spline::drawn(entity, Codes { degree: 71, weight: 41 }, is_closed),
        "ELLIPSE" => {
            let (major, normal) = (entity.point(11), axes.column(2));
            return round(
                entity.point(10),
                [major, normal.cross(&major) * entity.number(40)],
                entity.number(41),
                entity.number(42),
            );
        }
        "CIRCLE" => circular(entity, 0.0, 0.0),
        "ARC" => circular(entity, entity.number(50).to_radians(), entity.number(51).to_radians()),
        "LWPOLYLINE" => bulged(&light_vertices(entity, entity.number(38)), is_closed),
        _ => {
            let on_curve = vertices.iter().map(Record::fields).filter(|vertex| !vertex.has_flag(70, FRAME));
            if entity.has_flag(70, IN_SPACE) {
                return bulged(
                    &on_curve.map(|vertex| (vertex.point(10), 0.0)).collect::<Vec<_>>(),
                    is_closed,
                );
            }
            let elevation = entity.number_or(30, entity.number(38));
            bulged(
                &on_curve
                    .map(|vertex| (vertex.point(10).xy().push(elevation), vertex.number(42)))
                    .collect::<Vec<_>>(),
                is_closed,
            )
        }
    };
    own.map(|curve| curve.map(|point| axes * point))
}

/// The curves that bound a hatch.
pub fn hatch(entity: Fields) -> Vec<Drawn> {
    /// Flags of a path.
    const POLYLINE: u32 = 2;
    const TEXT_BOX: u32 = 8;
    let paths = Fields(entity.0.split(|tag| tag.0 == 75).next().unwrap_or_default()).groups(92);
    let curves = paths.filter(|path| !path.has_flag(92, TEXT_BOX)).flat_map(|path| {
        match path.has_flag(92, POLYLINE) {
            true => Vec::from_iter(bulged(&light_vertices(path, 0.0), true)),
            false => path.groups(72).filter_map(edge).collect(),
        }
    });
    let (axes, elevation) = (axes(entity), Vec3::z() * entity.number(30));
    curves.map(|curve| curve.map(|point| axes * (point + elevation))).collect()
}

fn edge(edge: Fields) -> Option<Drawn> {
    // A clockwise edge has its angles measured clockwise too.
    let angles = [50, 51].map(|code| edge.number(code).to_radians());
    let [start, end] = if edge.has_flag(73, 1) { angles } else { [-angles[1], -angles[0]] };
    match edge.number(72) as u32 {
        1 => Drawn::line(edge.point(10), edge.point(11)),
        2 => circular(edge, start, end),
        3 => {
            let (major, ratio) = (edge.point(11), edge.number(40));
            let parameter = |angle: f64| (angle.sin() / ratio).atan2(angle.cos());
            round(edge.point(10), [major, Vec3::z().cross(&major) * ratio], parameter(start), parameter(end))
        }
        _ => spline::drawn(edge, Codes { degree: 94, weight: 42 }, false),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, near_point};

    #[test]
    fn a_bulge_of_one_is_a_half_circle_to_the_right_and_mirrors_with_its_entity() {
        for (normal_z, side) in [("1", 1.0), ("-1", -1.0)] {
            let tags = vec![(10, "3"), (20, "0"), (42, "1"), (10, "3"), (20, "4"), (230, normal_z)];
            let drawn = drawn(&Record { kind: "LWPOLYLINE", line: 0, tags }, &[]).unwrap();
            let contour = crate::geometry::contour::Contour::from_arcs(drawn.arcs, false);
            near(contour.length(), TAU, 1e-8);
            near_point(contour.point(contour.parameter_at(TAU / 2.0)), [5.0 * side, 2.0, 0.0], 1e-8);
        }
    }
}
