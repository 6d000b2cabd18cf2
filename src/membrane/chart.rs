//! A flat, well-shaped mesh with the membrane's topology. The membrane is a map of it into space.

use super::{Anchor, Circle, Outer, Rigging};
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::{Vec2, Vec3, cumulative, distance_to_segment, heading, polygon, spaced, triangulation};
use crate::limits;
use crate::membrane::error::{MembraneError, Result};
use std::f64::consts::{PI, TAU};

/// A cable or a rail, as its vertices from one anchor to the next.
pub struct Edge {
    pub vertices: Vec<usize>,
    /// How far along each vertex lies, from 0 to 1.
    pub shares: Vec<f64>,
    pub sag: Option<f64>,
}

pub struct Chart {
    pub flat: Mesh,
    /// Positions in space count from here, so that far-off coordinates cost no digits.
    pub origin: Vec3,
    /// Where each border vertex is, or for a cable starts from; none for the others.
    pub places: Vec<Option<Vec3>>,
    pub is_fixed: Vec<bool>,
    pub edges: Vec<Edge>,
    /// The vertices of the base, if there is one, then of each ring.
    pub circles: Vec<Vec<usize>>,
    /// For each triangle, the warp's direction in the chart.
    pub warps: Vec<Vec2>,
}

fn normal_of(anchors: &[Anchor]) -> Vec3 {
    polygon::sides(anchors).map(|(a, b)| vector_area([anchors[0].0, a.0, b.0])).sum()
}

pub fn rough_area(rigging: &Rigging) -> f64 {
    let (area, level) = match &rigging.outer {
        Outer::Base(base) => (PI * base.radius * base.radius, base.centre.z),
        Outer::Anchors(anchors) => (
            normal_of(anchors).norm(),
            anchors.iter().map(|anchor| anchor.0.z).sum::<f64>() / anchors.len() as f64,
        ),
    };
    let sleeve =
        |ring: &Circle| PI * (ring.radius + (area / PI).sqrt() / 2.0) * (ring.centre.z - level).abs();
    area + rigging.rings.iter().map(sleeve).sum::<f64>() / (rigging.rings.len().max(1) as f64).sqrt()
}

fn circle(centre: Vec2, radius: f64, count: usize, stagger: f64) -> impl Iterator<Item = Vec2> {
    (0..count).map(move |k| centre + heading(TAU * (k as f64 + stagger) / count as f64) * radius)
}

/// The point `share` of the way along a circular arc that bows by `sag` of its chord to the left.
fn on_arc(from: Vec2, to: Vec2, sag: f64, share: f64) -> Vec2 {
    let (chord, half) = (to - from, 2.0 * (2.0 * sag).atan());
    let angle = half * (2.0 * share - 1.0);
    let (along, aside) = if sag == 0.0 {
        (share, 0.0)
    } else {
        (0.5 + angle.sin() / half.sin() / 2.0, (angle.cos() - half.cos()) / half.sin() / 2.0)
    };
    from + chord * along + Vec2::new(-chord.y, chord.x) * aside
}

impl Chart {
    pub fn new(rigging: &Rigging, size: f64) -> Result<Self> {
        limits::MEMBRANE_TRIANGLES
            .admit(rough_area(rigging) / (0.433 * size * size))
            .map_err(MembraneError::TooFine)?;
        let (origin, normal) = match &rigging.outer {
            Outer::Base(base) => (base.centre, Vec3::z()),
            Outer::Anchors(anchors) => {
                let normal = normal_of(anchors).normalize();
                (
                    anchors.iter().map(|anchor| anchor.0).sum::<Vec3>() / anchors.len() as f64,
                    if rigging.rings.is_empty() { normal * normal.z.signum() } else { Vec3::z() },
                )
            }
        };
        let first = Vec3::ith(if normal.x.abs() > 0.9 { 1 } else { 0 }, 1.0);
        let axes = [normal.cross(&first).cross(&normal).normalize(), normal.cross(&first).normalize()];
        let flatten =
            |point: &Vec3| Vec2::new(axes[0].dot(&(point - origin)), axes[1].dot(&(point - origin)));
        let (border, corners, sense) = outer_loop(rigging, size, &flatten)?;
        let rings = chart_rings(rigging, &border, size, &flatten, origin.z)?;
        let flat = mesh_within(&border, &rings, size)?;

        let loops = flat.border_loops();
        let nearest = |point: Vec2| {
            let distance =
                |&(k, position): &(usize, usize)| (flat.vertices[loops[k][position]].xy() - point).norm();
            (0..loops.len())
                .flat_map(|k| (0..loops[k].len()).map(move |position| (k, position)))
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .unwrap_or_default()
        };
        let (mut places, mut is_fixed) = (vec![None; flat.vertices.len()], vec![false; flat.vertices.len()]);
        let (mut circles, mut edges) = (Vec::new(), Vec::new());
        let base = if let Outer::Base(base) = &rigging.outer { Some((base, border[0])) } else { None };
        for (true_circle, on_it) in base
            .into_iter()
            .chain(rigging.rings.iter().zip(rings.iter().map(|ring| ring.centre + Vec2::x() * ring.radius)))
        {
            let path = &loops[nearest(on_it).0];
            for &vertex in path {
                let outward = (flat.vertices[vertex].xy() - flatten(&true_circle.centre)).normalize();
                (places[vertex], is_fixed[vertex]) =
                    (Some(true_circle.centre - origin + outward.push(0.0) * true_circle.radius), true);
            }
            circles.push(path.clone());
        }
        let anchors = if let Outer::Anchors(anchors) = &rigging.outer { &anchors[..] } else { &[] };
        for ((from, to), (start, end)) in polygon::sides(anchors).zip(polygon::sides(&corners)) {
            let ((k, first), (_, last)) = (nearest(start), nearest(end));
            let (count, step) = (loops[k].len(), if sense > 0.0 { 1 } else { loops[k].len() - 1 });
            let walk = std::iter::successors(Some(first), |&position| {
                (position != last).then_some((position + step) % count)
            });
            let vertices: Vec<usize> = walk.map(|position| loops[k][position]).collect();
            let lengths = cumulative(
                vertices.windows(2).map(|pair| (flat.vertices[pair[1]] - flat.vertices[pair[0]]).norm()),
            );
            let shares: Vec<f64> = lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect();
            for (&vertex, &share) in vertices.iter().zip(&shares) {
                is_fixed[vertex] |= from.1.is_none() || share == 0.0 || share == 1.0;
                let aside = if is_fixed[vertex] {
                    Vec2::zeros()
                } else {
                    flat.vertices[vertex].xy() - start.lerp(&end, share)
                };
                places[vertex] =
                    Some(from.0.lerp(&to.0, share) - origin + axes[0] * aside.x + axes[1] * aside.y);
            }
            edges.push(Edge { vertices, shares, sag: from.1 });
        }
        let warp = |face: [Vec3; 3]| {
            let middle = face.iter().sum::<Vec3>().xy() / 3.0;
            let from_ring =
                rings.iter().map(|ring| middle - ring.centre).min_by(|a, b| a.norm().total_cmp(&b.norm()));
            from_ring.or(corners.get(2).map(|third| third - corners[0])).unwrap_or(Vec2::x())
        };
        Ok(Self { warps: flat.faces().map(warp).collect(), flat, origin, places, is_fixed, edges, circles })
    }
}

/// The outer border in the chart, the anchors there, and 1 if they run anticlockwise, else -1.
fn outer_loop(
    rigging: &Rigging,
    size: f64,
    flatten: &dyn Fn(&Vec3) -> Vec2,
) -> Result<(Vec<Vec2>, Vec<Vec2>, f64)> {
    let anchors = match &rigging.outer {
        Outer::Base(base) => {
            return Ok((
                circle(Vec2::zeros(), base.radius, pieces(TAU * base.radius, size).max(24), 0.0).collect(),
                Vec::new(),
                1.0,
            ));
        }
        Outer::Anchors(anchors) => anchors,
    };
    let corners: Vec<Vec2> = anchors.iter().map(|anchor| flatten(&anchor.0)).collect();
    let (area, shortest) = (
        polygon::signed_area(&corners),
        polygon::sides(&corners).map(|(a, b)| (b - a).norm()).fold(f64::INFINITY, f64::min),
    );
    let perimeter: f64 = polygon::sides(&corners).map(|(a, b)| (b - a).norm()).sum();
    if !(area.abs() > 1e-4 * perimeter * perimeter && shortest > 1e-4 * perimeter)
        || polygon::self_crossing(&corners, true).is_some()
    {
        return Err(MembraneError::DegenerateAnchors);
    }
    let edge = |((from, to), (a, b)): ((Vec2, Vec2), (Anchor, Anchor))| {
        let count = pieces((b.0 - a.0).norm(), size).max(8).next_multiple_of(2);
        spaced(0.0, 1.0, count).take(count).map(move |share| {
            if share == 0.0 { from } else { on_arc(from, to, a.1.unwrap_or(0.0) * area.signum(), share) }
        })
    };
    let border: Vec<Vec2> = polygon::sides(&corners).zip(polygon::sides(anchors)).flat_map(edge).collect();
    if polygon::self_crossing(&border, true).is_some() || polygon::signed_area(&border) * area <= 0.0 {
        return Err(MembraneError::CablesCross);
    }
    Ok((border, corners, area.signum()))
}

fn pieces(length: f64, size: f64) -> usize {
    (length / size).ceil() as usize
}

struct ChartRing {
    centre: Vec2,
    radius: f64,
    count: usize,
    /// How far out the mesh is in circles round it.
    reach: f64,
}

/// A high ring is drawn smaller in the chart, so that the annulus round it has the conformal modulus of
/// the funnel that it stands for. Then the map keeps the triangles' shapes.
fn chart_rings(
    rigging: &Rigging,
    border: &[Vec2],
    size: f64,
    flatten: &dyn Fn(&Vec3) -> Vec2,
    level: f64,
) -> Result<Vec<ChartRing>> {
    let ring = |(index, ring): (usize, &Circle)| {
        let centre = flatten(&ring.centre);
        let to_border = polygon::sides(border)
            .map(|(a, b)| distance_to_segment(&centre, &a, &b))
            .fold(f64::INFINITY, f64::min);
        let others = rigging
            .rings
            .iter()
            .enumerate()
            .filter(|other| other.0 != index)
            .map(|other| ((flatten(&other.1.centre) - centre).norm(), other.1.radius));
        let room = others.clone().map(|other| other.0 / 2.0).fold(to_border, f64::min);
        let (height, spread) = (ring.centre.z - level, to_border - ring.radius);
        let overlaps = others.clone().any(|(distance, radius)| distance <= radius + ring.radius);
        let is_sleeve = matches!(rigging.outer, Outer::Base(_))
            && rigging.rings.len() == 1
            && height.abs() > 0.02 * to_border;
        if !polygon::contains(border, centre) || overlaps || (spread < 0.02 * to_border && !is_sleeve) {
            return Err(MembraneError::RingNotClear(index));
        }
        let per_width = if spread.abs() < 1e-6 * to_border {
            1.0 / to_border
        } else {
            (to_border / ring.radius).ln() / spread
        };
        let modulus = (spread * per_width).hypot(1.15 * height * per_width).min(9.0);
        let radius = (to_border * (-modulus).exp()).min(0.8 * room);
        let count =
            pieces(TAU * ring.radius, size).max((72.0 * rigging.usual_size() / size) as usize).max(24);
        Ok(ChartRing {
            centre,
            radius,
            count,
            reach: (size * count as f64 / TAU).min(room - 0.7 * size).max(radius),
        })
    };
    rigging.rings.iter().enumerate().map(ring).collect()
}

fn mesh_within(border: &[Vec2], rings: &[ChartRing], size: f64) -> Result<Mesh> {
    let (mut loops, mut seeds, mut clearings) = (vec![border.to_vec()], Vec::new(), Vec::new());
    for ring in rings {
        loops.push(circle(ring.centre, ring.radius, ring.count, 0.0).collect());
        let span = (ring.reach / ring.radius).ln();
        let rows = (span / (0.866 * TAU / ring.count as f64)).round() as usize;
        limits::MEMBRANE_TRIANGLES
            .admit((2 * rows * ring.count + 2 * seeds.len()) as f64)
            .map_err(MembraneError::TooFineAtRings)?;
        for row in 1..=rows {
            seeds.extend(circle(
                ring.centre,
                ring.radius * (span * row as f64 / rows as f64).exp(),
                ring.count,
                (row % 2) as f64 / 2.0,
            ));
        }
        clearings.push((ring.centre, ring.reach * (1.0 + 0.6 * TAU / ring.count as f64)));
    }
    seeds.extend(
        triangulation::lattice_within(&loops, size)
            .into_iter()
            .filter(|point| clearings.iter().all(|(centre, reach)| (point - centre).norm() > *reach)),
    );
    Ok(triangulation::refined(&loops, seeds)?)
}
