//! A skin through stations.

use super::contour::gap_warning;
use super::tube::Tube;
use crate::body::Body;
use crate::build::context::Context;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::cap::Fan;
use crate::geometry::contour::{Contour, Rule};
use crate::geometry::loft::{Between, Loft, Lofting, Station};
use crate::geometry::placement::sin_cos;
use crate::geometry::sheet::{self, Sheet};
use crate::geometry::{Axis, NEGLIGIBLE, Vec2, Vec3, largest};
use crate::parallel;
use crate::spec::curve::in_space;
use crate::spec::loft::LoftSpec;
use crate::spec::station::{Flat, Outline, StationSpec};
use crate::units::{percent, significant};
use nalgebra::{Unit, UnitQuaternion};
use std::sync::Arc;

/// An asked tolerance over this is how closely the stations are followed.
const FINER: f64 = 10.0;
/// In radians along a ruling. A square plate that twists by this much strains by about 0.01%.
const HARMLESS_TWIST: f64 = 0.03;

pub struct Findings {
    pub wall_area: f64,
    pub stations: Vec<StationFigures>,
    /// The stations at which a smooth skin may kink, by index.
    pub creases: Vec<usize>,
}

pub struct StationFigures {
    pub length: f64,
    /// Of a closed one.
    pub area: Option<f64>,
    /// By the positions that the user knows them by.
    pub corners: Vec<usize>,
}

impl Findings {
    pub fn scale(&mut self, factor: f64) {
        self.wall_area *= factor * factor;
        for own in &mut self.stations {
            (own.length, own.area) = (own.length * factor, own.area.map(|area| area * factor * factor));
        }
    }
}

pub(super) fn build(spec: &LoftSpec, context: &mut Context) -> Result<(Body, super::Findings)> {
    let (mut stations, mut corners) = (Vec::new(), Vec::new());
    let contours = parallel::each(&spec.stations, |own| drawn(&own.outline, spec.rule, spec.closed));
    for (index, (own, contour)) in spec.stations.iter().zip(contours).enumerate() {
        let name = format!("station {}", index + 1);
        let contour = contour.map_err(|error| error.within(&name))?;
        corners.push(Vec::new());
        if let Outline::Points(points) = &own.outline {
            corners[index] = contour.corners.iter().map(|&corner| points.position(corner)).collect();
            context
                .warnings
                .extend(gap_warning(&contour, points).map(|warning| format!("{name}: {warning}")));
        }
        stations.push(laid(contour, own, spec.axis));
    }
    let tolerance = context.asked_tolerance().map(|asked| asked / FINER);
    let lofting = Lofting { between: spec.between, rule: spec.rule, corners: &spec.corners, tolerance };
    let loft = Arc::new(Loft::new(stations, &lofting).map_err(|error| {
        let place = error
            .culprit()
            .and_then(|station| spec.stations.get(station))
            .map_or(&spec.place, |own| &own.place);
        Error::from(error).at(place)
    })?);
    warn(&loft, spec.between, context);

    let bounds = sheet::bounds(&*loft);
    let tolerance = context.tolerance_of_body(&bounds)?;
    let fans = parallel::each(&loft.stations, |own| fan(own).map(|fan| fan.area()));
    let guides = loft.stations.iter().filter(|own| !own.is_tip()).map(|own| &own.contour).collect();
    let lids = [0, loft.stations.len() - 1].map(|k| fan(&loft.stations[k]));
    let tube = Tube { sheet: loft.clone(), guides, lids, caps: spec.caps };
    let (mut skin, wall_area) =
        tube.skin(bounds.centre(), tolerance).map_err(|error| context.explain(error))?;
    if loft.stands_upright() {
        skin.measures.plan_area = skin.measures.plan_area.max(largest(fans.iter().flatten().copied()));
    }
    let figures = |((station, area), corners): ((&Station, Option<f64>), _)| StationFigures {
        length: station.contour.length(),
        area,
        corners,
    };
    let stations = loft.stations.iter().zip(fans).zip(corners).map(figures).collect();
    let findings = Findings { wall_area, stations, creases: loft.creases().to_vec() };
    Ok((Body::of_skin(bounds, tolerance, skin), super::Findings::Loft(findings)))
}

fn fan(station: &Station) -> Option<Fan<'_>> {
    station
        .normal
        .filter(|_| station.contour.closed && !station.is_tip())
        .map(|normal| Fan::new(&station.contour, normal))
}

/// In its own coordinates.
fn drawn(outline: &Outline, rule: Rule, closed: bool) -> Result<Contour> {
    match outline {
        Outline::Points(points) => points.contour(rule, in_space),
        Outline::Circle(radius) => Ok(Contour::circle(*radius)),
        Outline::Point(point) => Ok(Station::tip(*point, closed).contour),
    }
}

/// The point at a share of the way from a flat contour's leftmost points to its rightmost.
fn pivot(contour: &Contour, share: f64) -> Vec3 {
    /// Of the chord. The two corners of a blunt tail lie within this of each other along it.
    const TAIL: f64 = 0.01;
    let knots: Vec<Vec3> = contour.knots().copied().collect();
    let bounds = Bounds::of(knots.iter().copied());
    let middle = |points: &[Vec3], x: f64, within: f64| {
        let near =
            Bounds::of(points.iter().copied().filter(|own| (own.x - x).abs() <= within * bounds.size().x));
        Some(near.centre()).filter(|centre| centre.x.is_finite())
    };
    let corners: Vec<Vec3> = contour.corners.iter().map(|&k| knots[k]).collect();
    let tail = middle(&corners, bounds.max.x, TAIL).or(middle(&knots, bounds.max.x, NEGLIGIBLE));
    middle(&knots, bounds.min.x, NEGLIGIBLE)
        .zip(tail)
        .map_or(bounds.min, |(nose, tail)| nose.lerp(&tail, share))
}

/// A flat station is scaled, twisted, moved, and put on its plane.
fn laid(contour: Contour, spec: &StationSpec, axis: Axis) -> Station {
    let Some(Flat { at, scale, twist, pivot: share, offset, is_stacked }) = spec.flat else {
        return Station::in_space(contour);
    };
    let [first, second] = [[1, 2], [0, 2], [0, 1]][axis.index()].map(|k| Vec3::ith(k, 1.0));
    let (centre, (sin, cos)) = (pivot(&contour, share).xy().component_mul(&scale), sin_cos(-twist));
    let lay = |point: &Vec3| {
        let (own, normal) = (point.xy().component_mul(&scale), Vec3::ith(axis.index(), 1.0));
        let spoke = own - centre;
        let turned = if twist == 0.0 {
            own
        } else {
            centre + Vec2::new(cos * spoke.x - sin * spoke.y, sin * spoke.x + cos * spoke.y)
        };
        let flat = turned + if is_stacked { offset - centre } else { offset };
        first * flat.x + second * flat.y + normal * at
    };
    let normal = first.cross(&second);
    let station = Station {
        contour: contour.map(lay),
        normal: Some(normal),
        twist: UnitQuaternion::from_axis_angle(&Unit::new_normalize(normal), -twist),
    };
    if station.is_tip() {
        Station { normal: Some(normal), ..Station::tip(station.contour.point(0.0), contour.closed) }
    } else {
        station
    }
}

fn warn(loft: &Loft, between: Between, context: &mut Context) {
    if let Some((span, share)) = loft.narrowing().filter(|_| between == Between::Smooth) {
        context.warn(format!(
            "between stations {} and {} the loft narrows to {} of the smaller one's area, since they turn or twist so far; add a station between them",
            span + 1,
            span + 2,
            percent((share * 100.0).round() / 100.0)
        ));
    }
    if let Some((span, twist)) =
        (between == Between::Developable).then(|| loft.twist()).filter(|own| own.1 > HARMLESS_TWIST)
    {
        context.warn(format!(
            "no developable surface was found between stations {} and {}: its rulings twist by {} degrees; `shellform pattern` gives the strain, so make the two curves more alike if that is too much",
            span + 1,
            span + 2,
            significant(twist.to_degrees(), 2)
        ));
    }
}
