//! The ways in which a maker would divide a face: a fan of gores, or strips that run square to its structure.

use super::face::{Chart, Face, Hub};
use super::need::Brief;
use crate::geometry::mesh::Topology;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, Vec3, cumulative, extremes, heading, polygon};
use crate::pattern::grain::{Field, along_seams};
use crate::pattern::seams::cloth::line_at;
use crate::pattern::seams::creases::FAINTEST_FOLD;
use crate::pattern::seams::trace::{Plane, Tracer};
use crate::pattern::seams::{Path, Role};
use std::f64::consts::TAU;

/// The cosine above which a fan's axis is taken as upright.
const UPRIGHT: f64 = 0.7;
/// In radians. Corners that a hub sees nearer together share a seam.
const SAME_CORNER: f64 = 0.05;
/// Of the outer rim. A ring whose inner rim is longer than this is a band, which may be cut lengthwise.
const BAND: f64 = 0.75;
/// At the tip of half a cone, so many folds meet, and turn by so many radians in all.
const TIP_FOLDS: usize = 4;
const TIP_TURN: f64 = 0.2;

/// Of a length: what sets two that are meant to be equal apart, or lifts one end of a level one.
const ALIKE: f64 = 2e-3;
/// The sine below which two directions are one, or are square to each other.
const SAME_DIRECTION: f64 = 0.1;
/// So many of a face's sides are tried for the direction of its strips.
const MOST_SIDES: usize = 3;
/// What a count is multiplied by, for strips along a lesser side and for those along a diagonal.
const LESSER_SIDE: f64 = 1.01;
const DIAGONAL: f64 = 1.1;
/// The same for strips that break a face's symmetry, where its corners are mirrored to this share of its size.
const SKEW: f64 = 1.6;
const MIRRORED: f64 = 0.005;
/// The same for strips over a peak.
const OVER_PEAK: f64 = 1.2;

#[derive(Clone)]
pub enum Across {
    /// A position is an angle about the centre, from the first axis towards the second.
    Fan { centre: Vec3, axes: [Vec3; 2] },
    /// Each vertex's position along the strips and across them.
    Strips(Vec<Vec2>),
}

#[derive(Clone)]
pub struct Way {
    pub across: Across,
    /// The ascending positions between which the face is divided. All have a seam, but for the ends of a way
    /// that is not closed.
    pub stops: Vec<f64>,
    pub is_closed: bool,
    /// Whether every gore is like the first.
    pub is_round: bool,
    /// Whether its parts are to be equal, as round a hub in the middle of a circle.
    pub is_even: bool,
    pub is_tight: bool,
    pub role: Role,
    /// What its count of panels is multiplied by, when it is compared.
    pub handicap: f64,
}

/// In the order of preference.
pub fn of(face: &Face, brief: &Brief) -> Vec<Way> {
    let mut ways = Vec::new();
    let on_axis = Hub { centre: Vec3::zeros(), rim: None, is_sharp: true };
    let is_round = brief.source.is_round && face.corners.is_empty();
    let middle = || Hub { centre: face.piece.mesh().centroid(), ..on_axis };
    let hub = face.hubs.first().copied().or_else(|| face.outer.is_empty().then(middle));
    if let Some(hub) = if is_round {
        (!face.unrolls()).then(|| Hub { centre: Vec3::zeros(), ..hub.unwrap_or(on_axis) })
    } else {
        hub
    } {
        ways.push(Way::fan(face, &hub, brief));
        ways.extend(
            brief
                .field
                .in_space(face.piece)
                .filter(|_| face.chart.is_none())
                .and_then(|warp| Way::over_hub(face, &hub, warp)),
        );
        if hub
            .rim
            .is_some_and(|rim| face.length_of(&face.piece.loops[rim]) > BAND * face.length_of(face.outer))
        {
            ways.push(Way { role: Role::Plain, ..ways[0].clone() });
        }
    }
    if let Some(sectors) =
        ways.is_empty().then(|| Way::sectors(face, brief.hub_beside(face)?, brief)).flatten()
    {
        return sectors;
    }
    let Some(chart) = face.chart.as_ref().filter(|_| ways.is_empty() || !is_round) else { return ways };
    ways.extend(Way::half_fan(face));
    let handicap = if face.hubs.is_empty() && (ways.is_empty() || !face.unrolls()) { 1.0 } else { OVER_PEAK };
    let strips = directions(face, chart, brief)
        .into_iter()
        .map(|(along, own)| Way::strips(&chart.points, along, !face.unrolls(), own * handicap));
    ways.extend(strips);
    ways
}

impl Way {
    /// With a seam into each corner.
    pub fn fan(face: &Face, hub: &Hub, brief: &Brief) -> Self {
        let is_round = brief.source.is_round && face.corners.is_empty();
        let (centre, corners) = (if is_round { Vec3::zeros() } else { hub.centre }, face.corner_points());
        let usual = Some(face.axis()).filter(|axis| axis.z.abs() < UPRIGHT).unwrap_or(Vec3::z());
        let spine = face.spine(hub).filter(|_| !is_round && !brief.source.is_fabric);
        let leaning = spine.filter(|own| own.cross(&usual).norm() > ALIKE);
        let axis = leaning.map_or(usual, |own| own * own.dot(&usual).signum());
        let arm = |point: Vec3| (point - centre) - axis * axis.dot(&(point - centre));
        let arms = face.outer.iter().map(|&vertex| arm(face.point(vertex)));
        let farthest = arms.clone().max_by(|a, b| a.norm().total_cmp(&b.norm()));
        let is_circle =
            farthest.is_none_or(|far| arms.clone().all(|own| own.norm() > (1.0 - ALIKE) * far.norm()));
        let on_circle = if brief.source.is_faceted {
            arms.clone().next()
        } else {
            [Vec3::x(), -Vec3::z()].iter().find_map(|way| arm(centre + way).try_normalize(SAME_DIRECTION))
        };
        let throat = || face.throat(spine.and(hub.rim)?);
        let first = corners
            .first()
            .copied()
            .or_else(throat)
            .map(arm)
            .or(on_circle.filter(|_| is_circle))
            .or(farthest);
        let first = first.and_then(|own| own.try_normalize(0.0)).unwrap_or(Vec3::x());
        let across = Across::Fan { centre, axes: [first, axis.cross(&first)] };
        let mut stops: Vec<f64> =
            corners.iter().skip(1).map(|corner| across.angle_of(corner)).chain([0.0]).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup_by(|a, b| *a - *b < SAME_CORNER || *a > TAU - SAME_CORNER);
        stops.push(TAU);
        Self {
            across,
            stops,
            is_closed: true,
            is_round: is_round && !matches!(brief.field, Field::Heading(_)),
            is_even: is_round || (is_circle && corners.is_empty()),
            is_tight: !is_round,
            role: Role::Lead,
            handicap: 1.0,
        }
    }

    /// Over a part of a fan that typed seams have cut off or opened: as gores, and if it is a band, lengthwise.
    fn sectors(face: &Face, centre: Vec3, brief: &Brief) -> Option<Vec<Self>> {
        let mut arms: Vec<Vec2> =
            face.outer.iter().map(|&vertex| (face.point(vertex) - centre).xy()).collect();
        let [nearest, farthest] = extremes(arms.iter().map(Vec2::norm));
        // The angle jumps at the hub itself, so the walk starts there.
        let start = arms.iter().position(|arm| arm.norm() == nearest)?;
        arms.rotate_left(start);
        arms.retain(|arm| arm.norm() > ALIKE * farthest);
        let turns =
            cumulative(arms.windows(2).map(|pair| pair[0].perp(&pair[1]).atan2(pair[0].dot(&pair[1]))));
        let [low, high] = extremes(turns);
        let first = heading(arms.first()?.y.atan2(arms[0].x) + low).push(0.0);
        let (across, is_round) =
            (Across::Fan { centre, axes: [first, Vec3::z().cross(&first)] }, brief.source.is_round);
        let stops = vec![0.0, (high - low).min(TAU)];
        let gores = Self {
            across,
            stops,
            is_closed: false,
            is_round: false,
            is_even: is_round,
            is_tight: !is_round,
            role: Role::Lead,
            handicap: 1.0,
        };
        let band = (nearest > BAND * farthest).then(|| Self { role: Role::Plain, ..gores.clone() });
        Some([gores].into_iter().chain(band).collect())
    }

    /// From the tip of a part of a cone, or from the top of a curved face that has seams on both sides of that.
    fn half_fan(face: &Face) -> Option<Self> {
        let (mesh, count) = (face.piece.mesh(), face.outer.len());
        let topology = Topology::of(mesh).ok()?;
        let is_tip = |&position: &usize| {
            let own = mesh.directed_edges().enumerate().filter(|own| own.1.0 == face.outer[position]);
            let folds: Vec<f64> =
                own.map(|own| topology.fold(mesh, own.0)).filter(|&fold| fold > FAINTEST_FOLD).collect();
            folds.len() >= TIP_FOLDS && folds.iter().sum::<f64>() > TIP_TURN
        };
        let is_top = |&position: &usize| {
            let [own, after, before] = [0, 1, count - 1].map(|step| face.outer[(position + step) % count]);
            let others = face.corners.iter().map(|&other| face.outer[other]).filter(|&other| other != own);
            [(before, own), (own, after)].iter().all(|&edge| line_at(&face.piece.cloth.seams, edge).is_some())
                && others
                    .map(|other| face.point(own).z - face.point(other).z)
                    .all(|drop| drop > SAME_CORNER * face.size)
        };

        let tip = face
            .corners
            .iter()
            .copied()
            .find(|own| if face.unrolls() { is_tip(own) } else { is_top(own) })?;
        let [centre, after, before] =
            [0, 1, count - 1].map(|step| face.point(face.outer[(tip + step) % count]));
        let first = (after - centre).xy().try_normalize(0.0)?.push(0.0);
        let across =
            Across::Fan { centre, axes: [first, (Vec3::z() * face.axis().z.signum()).cross(&first)] };
        let stops = vec![0.0, across.angle_of(&before)];
        (stops[1] > SAME_CORNER && stops[1] < TAU - SAME_CORNER).then_some(())?;
        Some(Self {
            across,
            stops,
            is_closed: false,
            is_round: false,
            is_even: false,
            is_tight: true,
            role: Role::Lead,
            handicap: 1.0,
        })
    }

    /// Strips that run along a warp in plan, with a seam through the hub. Gores would lie across that warp.
    fn over_hub(face: &Face, hub: &Hub, warp: Vec3) -> Option<Self> {
        let along = warp.xy().try_normalize(0.0)?;
        let arms = face.piece.mesh().vertices.iter().map(|vertex| (vertex - hub.centre).xy());
        let mut way = Self::strips(&arms.collect::<Vec<_>>(), along, false, 1.0);
        (way.stops[0] < 0.0 && way.stops[1] > 0.0).then(|| way.stops.insert(1, 0.0))?;
        Some(way)
    }

    fn strips(points: &[Vec2], along: Vec2, is_tight: bool, handicap: f64) -> Self {
        let places: Vec<Vec2> =
            points.iter().map(|point| Vec2::new(along.dot(point), along.perp(point))).collect();
        let stops = extremes(places.iter().map(|place| place.y)).into();
        let across = Across::Strips(places);
        Self {
            across,
            stops,
            is_closed: false,
            is_round: false,
            is_even: false,
            is_tight,
            role: Role::Lead,
            handicap,
        }
    }

    /// Its stretches, each with the higher positions on its left.
    pub fn seam_at(&self, tracer: &Tracer, position: f64) -> Option<Vec<Path>> {
        let traces = match &self.across {
            &Across::Fan { centre, axes: [first, second] } => {
                let (sin, cos) = position.sin_cos();
                tracer.rays(&Plane {
                    through: centre,
                    direction: first * cos + second * sin,
                    across: second * cos - first * sin,
                })
            }
            Across::Strips(places) => {
                tracer.zeros(&places.iter().map(|place| place.y - position).collect::<Vec<_>>(), &|_| true)
            }
        };
        traces
            .iter()
            .map(|trace| if self.is_tight { tracer.tighten(trace).ok() } else { Some(trace.path()) })
            .collect()
    }
}

impl Across {
    /// From 0 to a full turn; 0 among strips.
    pub fn angle_of(&self, point: &Vec3) -> f64 {
        let Self::Fan { centre, axes } = self else { return 0.0 };
        axes[1].dot(&(point - centre)).atan2(axes[0].dot(&(point - centre))).rem_euclid(TAU)
    }
}

/// Those in the chart that strips may run in, each with its handicap.
fn directions(face: &Face, chart: &Chart, brief: &Brief) -> Vec<(Vec2, f64)> {
    let given = brief.field.mean(face.piece, &chart.points).or_else(|| {
        [Role::Lead, Role::Drawn].into_iter().find_map(|role| along_seams(face.piece, &chart.points, role))
    });
    if let Some(along) = given {
        return vec![(along, 1.0)];
    }
    let mut sides: Vec<(Vec2, bool)> = polygon::sides(&face.corners)
        .filter(|(from, to)| from != to)
        .map(|ends| side(face, chart, ends))
        .collect();
    let mut mirrors: Vec<Vec2> =
        sides.iter().filter_map(|side| Vec2::new(-side.0.y, side.0.x).try_normalize(0.0)).collect();
    mirrors.retain(|&axis| is_mirror(face, chart, axis));
    let has_level = sides.iter().any(|side| side.1);
    sides.retain(|side| side.1 || !has_level);
    // Equal sides keep their order, so that turning the site changes nothing.
    sides.sort_by_value(|side| -(side.0.norm() / face.size / ALIKE).round());
    let mut found: Vec<(Vec2, f64)> = Vec::new();
    let mut add = |chord: Vec2, handicap: f64| {
        let along = chord.normalize();
        if found.iter().all(|known| known.0.perp(&along).abs() > SAME_DIRECTION) {
            found.push((along, handicap));
        }
    };
    let hull = || polygon::convex_hull(face.outer.iter().map(|&vertex| chart.points[vertex]).collect());
    let chords = if sides.is_empty() {
        vec![polygon::narrowest(&hull())]
    } else {
        sides.iter().map(|side| side.0).collect()
    };
    // A face that tapers has no two sides alike to give its middle line.
    mirrors
        .into_iter()
        .take(1)
        .for_each(|axis| [axis, Vec2::new(axis.y, -axis.x)].into_iter().for_each(|along| add(along, 1.0)));
    for (index, chord) in chords.into_iter().take(MOST_SIDES).enumerate() {
        let handicap = if index == 0 { 1.0 } else { LESSER_SIDE };
        [Vec2::new(-chord.y, chord.x), chord].into_iter().for_each(|along| add(along, handicap));
    }
    if let (&[a, b, c, d], false) = (&face.corners[..], has_level || face.unrolls()) {
        [(a, c), (b, d)].into_iter().for_each(|ends| add(side(face, chart, ends).0, DIAGONAL));
    }
    let is_symmetric = |along: Vec2| {
        [along, Vec2::new(-along.y, along.x)].into_iter().any(|axis| is_mirror(face, chart, axis))
    };
    if found.iter().any(|own| is_symmetric(own.0)) {
        found.iter_mut().for_each(|own| own.1 = if is_symmetric(own.0) { 1.0 } else { SKEW });
    }
    found
}

/// Whether a line in this direction mirrors each corner onto one of the same height.
fn is_mirror(face: &Face, chart: &Chart, axis: Vec2) -> bool {
    let corners: Vec<Vec3> = face
        .corners
        .iter()
        .map(|&own| face.outer[own])
        .map(|own| Vec3::new(axis.perp(&chart.points[own]), axis.dot(&chart.points[own]), face.point(own).z))
        .collect();
    let middle = corners.iter().map(|own| own.x).sum::<f64>() / corners.len() as f64;
    let has_image = |own: &Vec3| {
        corners.iter().any(|other| {
            (other - Vec3::new(2.0 * middle - own.x, own.y, own.z)).norm() < MIRRORED * face.size
        })
    };
    corners.iter().all(has_image)
}

/// The chord in the chart from one corner to another, and whether the border between them is level.
fn side(face: &Face, chart: &Chart, (from, to): (usize, usize)) -> (Vec2, bool) {
    let count = face.outer.len();
    let chord = chart.points[face.outer[to]] - chart.points[face.outer[from]];
    let mut heights =
        (from..=from + (to + count - from) % count).map(|k| face.point(face.outer[k % count]).z);
    (chord, heights.all(|z| (z - face.point(face.outer[from]).z).abs() < ALIKE * chord.norm()))
}
