//! The seams that a tent's structure calls for, before any count of panels.

use super::face::Face;
use super::need::Brief;
use super::ribs;
use super::ways::Way;
use crate::geometry::mesh::vector_area;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, Vec3, polygon};
use crate::pattern::seams::drawn::{Drawn, End};
use crate::pattern::seams::trace::{Plane, Tracer};
use crate::pattern::seams::{Path, Role};
use crate::pattern::settings::Spot;
use nalgebra::Matrix3;
use std::f64::consts::PI;

/// In radians: the angle that the cloth lacks at a ridge's end. With less, the ridge has only faded.
const HIPPED_DEFECT: f64 = 0.03;
/// Of the distance between two hubs. A valley that ends nearer than this to a corner goes into it.
const INTO_CORNER: f64 = 0.2;
/// Of the same. A shorter valley is where four meet.
const SHORTEST_VALLEY: f64 = 0.01;
/// In radians. Seams between facing corners, or the warp, that differ by less run the same way.
const PARALLEL: f64 = 0.15;

/// A face's longest border squared, over its area. A hemisphere has 6.3.
const CLOSED_RIM: f64 = 1.0;
/// Its least second moment over its greatest: a ball is no flatter than this.
const BALL: f64 = 0.5;

pub enum Step {
    /// On the whole cloth.
    Draw(Drawn),
    /// On the face's own vertices.
    Cut(Role, Path),
}

/// What the face needs next; nothing if it is ready to be divided.
pub fn steps(face: &Face, brief: &Brief) -> Vec<Step> {
    let rules = [on_ribs, round_a_cushion, from_loose_ends, valleys, between_facing_corners, tube_opening];
    rules.into_iter().map(|rule| rule(face, brief)).find(|steps| !steps.is_empty()).unwrap_or_default()
}

fn between(ends: [Vec3; 2], role: Role) -> Step {
    Step::Draw(Drawn {
        spots: ends.map(Into::into).into(),
        ends: [End::Pinned; 2],
        is_tight: true,
        is_upright: true,
        role,
    })
}

/// From a point, past another and on to the next seam or border.
fn towards(from: Vec3, past: Spot) -> Step {
    let (spots, ends) = (vec![from.into(), past], [End::Pinned, End::Loose]);
    Step::Draw(Drawn { spots, ends, is_tight: true, is_upright: past.z.is_none(), role: Role::Plain })
}

fn on_ribs(face: &Face, brief: &Brief) -> Vec<Step> {
    ribs::paths(face, brief).into_iter().map(|path| Step::Cut(Role::Crease, path)).collect()
}

/// A face that all but closes, and is no ball, is parted round its rim.
fn round_a_cushion(face: &Face, brief: &Brief) -> Vec<Step> {
    let mesh = face.piece.mesh();
    if brief.source.is_round
        || brief.source.is_fabric
        || face.is_ruled()
        || face.is_tube()
        || face.length_of(face.outer).powi(2) > CLOSED_RIM * face.area
    {
        return Vec::new();
    }
    let middle = mesh.centroid();
    let arms = mesh.faces().map(|own| (own.iter().sum::<Vec3>() / 3.0 - middle, vector_area(own).norm()));
    let spread = arms.map(|(arm, area)| arm * arm.transpose() * area).sum::<Matrix3<f64>>().symmetric_eigen();
    let is_ball = spread.eigenvalues.min() > BALL * spread.eigenvalues.max() && face.hubs.len() < 2;
    let across = spread.eigenvectors.column(spread.eigenvalues.imin()).into();
    let Some(tracer) = Tracer::new(&face.piece.cloth).ok().filter(|_| !is_ball) else { return Vec::new() };
    tracer
        .cut_by(&Plane { through: middle, direction: Vec3::zeros(), across }, &|_| true)
        .iter()
        .map(|own| Step::Cut(Role::Plain, own.path()))
        .collect()
}

/// From the end of a ridge, hips go into the corners ahead of it, and a seam down each side. Where there are
/// no corners, it goes straight on.
fn from_loose_ends(face: &Face, _: &Brief) -> Vec<Step> {
    let ends = face.piece.loops.iter().flat_map(|path| face.loose_ends(path));
    let tips: Vec<_> = ends
        .map(|[tip, before]| (face.point(tip), face.point(tip) - face.point(before), face.turns[tip] + PI))
        .collect();
    let corners = face.corner_points();
    let from_tip = |&(tip, ahead, defect): &(Vec3, Vec3, f64)| {
        let is_own = |corner: &&Vec3| {
            let arm = (*corner - tip).xy();
            defect.abs() > HIPPED_DEFECT
                && arm.dot(&ahead.xy()) > 0.0
                && tips.iter().all(|other| (*corner - other.0).xy().norm() >= arm.norm())
        };
        let hips: Vec<Step> =
            corners.iter().filter(is_own).map(|&corner| between([tip, corner], Role::Plain)).collect();
        let onward = tip + ahead.normalize() * SHORTEST_VALLEY * face.size;
        if hips.is_empty() {
            return vec![towards(tip, onward.into())];
        }
        let aside = Vec3::z().cross(&(onward - tip));
        hips.into_iter().chain([aside, -aside].map(|own| towards(tip, (tip + own).xy().into()))).collect()
    };
    tips.iter().flat_map(from_tip).collect()
}

/// The lines in plan that are as far from one hub as from the next: the edges of their Voronoi diagram.
fn valleys(face: &Face, _: &Brief) -> Vec<Step> {
    let hubs: Vec<Vec2> = face.hubs.iter().map(|hub| hub.centre.xy()).collect();
    let (corners, mut steps) = (face.corner_points(), Vec::new());
    for (first, second) in
        hubs.iter().enumerate().flat_map(|(k, &own)| hubs[..k].iter().map(move |&other| (other, own)))
    {
        let (middle, apart) = ((first + second) / 2.0, (second - first).norm());
        let along = Vec2::new(first.y - second.y, second.x - first.x) / apart;
        let [low, high] = reach_of_valley([first, second], along, &hubs);
        let crossing = |(a, b): (usize, usize)| {
            let [a, b] = [a, b].map(|vertex| face.point(vertex));
            let [from, to] = [a, b].map(|end| along.perp(&(end.xy() - middle)));
            ((from > 0.0) != (to > 0.0))
                .then(|| a.lerp(&b, from / (from - to)))
                .map(|point| (along.dot(&(point.xy() - middle)), point))
        };
        let mut crossings: Vec<(f64, Vec3)> = polygon::sides(face.outer).filter_map(crossing).collect();
        crossings.sort_by_value(|own| own.0);
        let end = |at: f64, (on_border, point): (f64, Vec3)| {
            if (at - on_border).abs() > SHORTEST_VALLEY * apart {
                return face.piece.cloth.over(middle + along * at).first().copied();
            }
            let near = corners.iter().filter(|corner| (*corner - point).norm() < INTO_CORNER * apart);
            Some(
                near.min_by(|a, b| (*a - point).norm().total_cmp(&(*b - point).norm()))
                    .map_or(point, |corner| *corner),
            )
        };
        for &[enters, leaves] in crossings.as_chunks().0 {
            let (from, to) = (enters.0.max(low), leaves.0.min(high));
            let ends = (to - from > SHORTEST_VALLEY * apart).then(|| end(from, enters).zip(end(to, leaves)));
            steps.extend(ends.flatten().map(|(a, b)| between([a, b], Role::Plain)));
        }
    }
    steps
}

/// How far from the middle of a `pair` their valley runs each way before another hub is nearer.
fn reach_of_valley(pair: [Vec2; 2], along: Vec2, hubs: &[Vec2]) -> [f64; 2] {
    let (middle, mut reach) = ((pair[0] + pair[1]) / 2.0, [f64::NEG_INFINITY, f64::INFINITY]);
    for other in hubs.iter().filter(|hub| !pair.contains(hub)) {
        let (lead, gain) = (
            (other - middle).norm_squared() - (pair[0] - middle).norm_squared(),
            2.0 * along.dot(&(other - middle)),
        );
        match gain {
            _ if gain > 0.0 => reach[1] = reach[1].min(lead / gain),
            _ if gain < 0.0 => reach[0] = reach[0].max(lead / gain),
            _ if lead < 0.0 => return [0.0; 2],
            _ => {}
        }
    }
    reach
}

/// Two rows of posts that face each other part a curved roof into bays.
fn between_facing_corners(face: &Face, brief: &Brief) -> Vec<Step> {
    let corners = face.corner_points();
    let count = corners.len();
    if count < 6 || count % 2 == 1 || !face.hubs.is_empty() || face.curvature() < HIPPED_DEFECT {
        return Vec::new();
    }
    let pairs = |start: usize| {
        (0..count / 2)
            .map(|k| [corners[(start + k) % count], corners[(start + count - 1 - k) % count]])
            .collect::<Vec<_>>()
    };
    let warp = brief.field.in_space(face.piece);
    let are_parallel = |pairs: &Vec<[Vec3; 2]>| {
        let first = (pairs[0][1] - pairs[0][0]).xy().normalize();
        pairs
            .iter()
            .map(|[a, b]| b - a)
            .chain(warp)
            .all(|chord| first.perp(&chord.xy().normalize()).abs() < PARALLEL)
    };
    let Some(pairs) = (0..count / 2)
        .map(pairs)
        .find(are_parallel)
        .filter(|_| brief.whole(&Face::of(face.piece, brief.source)).is_none())
    else {
        return Vec::new();
    };
    pairs[1..pairs.len() - 1].iter().map(|&ends| between(ends, Role::Drawn)).collect()
}

/// One seam opens a wall that goes right round, and it then unrolls like any other.
fn tube_opening(face: &Face, brief: &Brief) -> Vec<Step> {
    if !face.is_tube() || brief.source.is_fabric {
        return Vec::new();
    }
    let (way, tracer) = (Way::fan(face, &face.hubs[0], brief), Tracer::new(&face.piece.cloth));
    tracer
        .ok()
        .and_then(|tracer| way.seam_at(&tracer, way.stops[0]))
        .unwrap_or_default()
        .into_iter()
        .map(|path| Step::Cut(Role::Plain, path))
        .collect()
}
