//! A flat, well-shaped mesh with the membrane's topology. The membrane is a map of it into space.
//!
//! The chart is the rigging seen square on, so the anchors must make a simple polygon from there.

mod inner;
mod outer;
mod rings;

pub use outer::on_arc;

use super::error::{Member, MembraneError, Result};
use super::{Anchor, Arch, Circle, Edging, Outer, Rigging};
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::{EQUILATERAL_AREA, Vec2, Vec3, cumulative, heading, polygon};
use crate::limits;
use outer::Border;
use rings::ChartRing;
use std::f64::consts::{PI, TAU};

/// A polygon of so many sides is within 1% of its circle's radius.
const LEAST_ON_CIRCLE: usize = 24;

/// Of the chart's coordinates: far more than its mesh needs, and fewer than a surveyed site leaves.
const ROUNDED_BITS: f64 = 22.0;

/// A cable, a rail or an arch, as its vertices from end to end.
pub struct Edge {
    pub vertices: Vec<usize>,
    /// How far along each vertex lies, from 0 to 1.
    pub shares: Vec<f64>,
    pub tension: Tension,
    /// Of a cable, by index; 0 for an inner arch.
    pub anchors: [usize; 2],
}

/// What settles an edge's tension.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tension {
    /// It is fixed, and has none.
    None,
    /// As a share of its chord.
    Sag(f64),
    Given(f64),
}

pub struct Chart {
    pub flat: Mesh,
    /// Positions in space count from here, so that far-off coordinates cost no digits.
    pub origin: Vec3,
    /// Where each border vertex is, or for a cable starts from; none for the others.
    pub places: Vec<Option<Vec3>>,
    pub is_fixed: Vec<bool>,
    /// One for each anchor, then the inner arches, then the inner cables.
    pub edges: Vec<Edge>,
    /// The vertices of the base, if there is one, then of each ring.
    pub circles: Vec<Vec<usize>>,
    /// For each triangle, the warp's direction in the chart.
    pub warps: Vec<Vec2>,
    /// The arches, by index, that end within the fabric.
    pub free_arches: Vec<usize>,
}

/// The plane that the chart lies in.
struct Plane {
    origin: Vec3,
    axes: [Vec3; 2],
    /// Points are rounded to multiples of this, so that moving the site does not break the mesh's ties anew.
    step: f64,
}

impl Edge {
    /// Each vertex with the next.
    pub fn links(&self) -> impl Iterator<Item = (usize, usize)> {
        self.vertices.windows(2).map(|pair| (pair[0], pair[1]))
    }

    pub fn ends(&self, points: &[Vec3]) -> [Vec3; 2] {
        [points[self.vertices[0]], points[self.vertices[self.vertices.len() - 1]]]
    }
}

/// Newell's normal of the anchors' polygon, as long as its area.
fn normal_of(anchors: &[Anchor]) -> Vec3 {
    polygon::sides(anchors).map(|(a, b)| vector_area([anchors[0].point, a.point, b.point])).sum()
}

/// Within a factor of about two, which is enough to choose a size of triangle.
pub fn rough_area(rigging: &Rigging) -> f64 {
    let (area, level) = match &rigging.outer {
        Outer::Base(base) => (PI * base.radius * base.radius, base.centre.z),
        Outer::Anchors(anchors) => (
            normal_of(anchors).norm(),
            anchors.iter().map(|anchor| anchor.point.z).sum::<f64>() / anchors.len() as f64,
        ),
    };
    let sleeves = rigging
        .rings
        .iter()
        .map(|ring| PI * (ring.radius + (area / PI).sqrt() / 2.0) * (ring.centre.z - level).abs());
    area + sleeves.sum::<f64>() / (rigging.rings.len().max(1) as f64).sqrt()
}

/// `stagger` turns the points by a share of their spacing.
fn circle(centre: Vec2, radius: f64, count: usize, stagger: f64) -> impl Iterator<Item = Vec2> {
    (0..count).map(move |k| centre + heading(TAU * (k as f64 + stagger) / count as f64) * radius)
}

fn pieces(length: f64, size: f64) -> usize {
    (length / size).ceil() as usize
}

impl Plane {
    /// Level if there are circles, and otherwise square to the anchors' normal.
    fn of(rigging: &Rigging) -> Self {
        /// Nearer to the normal than this cosine, a direction gives no sound first axis.
        const NEARLY_ALONG: f64 = 0.9;
        let (origin, normal) = match &rigging.outer {
            Outer::Base(base) => (base.centre, Vec3::z()),
            Outer::Anchors(anchors) => {
                let normal = normal_of(anchors).normalize();
                let middle = anchors.iter().map(|anchor| anchor.point).sum::<Vec3>() / anchors.len() as f64;
                (middle, if rigging.rings.is_empty() { normal * normal.z.signum() } else { Vec3::z() })
            }
        };
        // The first axis turns with the site, so that the mesh does too.
        let points: Vec<Vec3> = rigging
            .anchors()
            .iter()
            .map(|own| own.point)
            .chain(rigging.rings.iter().map(|own| own.centre))
            .collect();
        let first = points
            .windows(2)
            .find_map(|pair| (pair[1] - pair[0]).xy().try_normalize(0.0))
            .map_or(Vec3::x(), |own| own.push(0.0));
        let across = normal.cross(&if normal.dot(&first).abs() > NEARLY_ALONG {
            Vec3::z().cross(&first)
        } else {
            first
        });
        Self {
            origin,
            axes: [across.cross(&normal).normalize(), across.normalize()],
            step: (rough_area(rigging).sqrt().log2().round() - ROUNDED_BITS).exp2(),
        }
    }

    fn lifted(&self, direction: Vec2) -> Vec3 {
        self.axes[0] * direction.x + self.axes[1] * direction.y
    }

    /// The direction within it that runs at `angle` radians from +x in plan. On a wall along that, it is level.
    fn over_heading(&self, angle: f64) -> Vec2 {
        /// The sine below which it stands along the heading.
        const ALONG_WALL: f64 = 0.05;
        let level = heading(angle).push(0.0);
        let within = Vec3::z().cross(&level).cross(&self.axes[0].cross(&self.axes[1]));
        Vec2::from(self.axes.map(|axis| axis.dot(&within.try_normalize(ALONG_WALL).unwrap_or(level))))
    }

    fn flatten(&self, point: &Vec3) -> Vec2 {
        Vec2::from(self.axes.map(|axis| (axis.dot(&(point - self.origin)) / self.step).round() * self.step))
    }
}

impl Chart {
    /// `depth` is the share of each ring's height that its funnel is taken to have.
    pub fn new(rigging: &Rigging, size: f64, depth: f64) -> Result<Self> {
        limits::MEMBRANE_TRIANGLES
            .admit(rough_area(rigging) / (EQUILATERAL_AREA * size * size))
            .map_err(MembraneError::TooFine)?;
        let (plane, size) = (Plane::of(rigging), f64::from(size as f32));
        let mut border = Border::of(&rigging.outer, size, &plane)?;
        let lines = inner::lines(rigging, &mut border, size, &plane)?;
        let rings = (0..rigging.rings.len())
            .map(|index| ChartRing::new(rigging, index, &border.points, size, depth, &plane));
        let rings = rings.collect::<Result<Vec<_>>>()?;
        let (flat, chains) =
            inner::imprinted(rings::mesh_within(&border.points, &rings, size)?, &lines, size)?;
        let given = rigging.warp_direction.map(|angle| plane.over_heading(angle));
        let (loops, count) = (flat.border_loops(), flat.vertices.len());
        let warps = flat
            .faces()
            .map(|face| {
                given
                    .unwrap_or_else(|| warp_at(face.iter().sum::<Vec3>().xy() / 3.0, &rings, &border.corners))
            })
            .collect();
        let (places, is_fixed) = (vec![None; count], vec![false; count]);
        let mut chart = Self {
            flat,
            origin: plane.origin,
            places,
            is_fixed,
            edges: Vec::new(),
            circles: Vec::new(),
            free_arches: Vec::new(),
            warps,
        };

        let on_rings =
            rigging.rings.iter().zip(rings.iter().map(|ring| ring.centre + Vec2::x() * ring.radius));
        for (circle, on_it) in rigging.base().map(|base| (base, border.points[0])).into_iter().chain(on_rings)
        {
            chart.fix_circle(circle, &loops[chart.nearest_on(&loops, on_it).0], &plane);
        }
        for (start, end) in polygon::sides(&border.corners) {
            let [(k, first), (_, last)] = [start, end].map(|corner| chart.nearest_on(&loops, corner));
            let (count, step) =
                (loops[k].len(), if border.is_anticlockwise { 1 } else { loops[k].len() - 1 });
            let walk = std::iter::successors(Some(first), |&position| {
                (position != last).then_some((position + step) % count)
            });
            chart.add_edge(
                walk.map(|position| loops[k][position]).collect(),
                rigging.anchors(),
                [start, end],
                &plane,
            );
        }
        lines.into_iter().zip(chains).for_each(|(line, vertices)| chart.add_inner(line, vertices, rigging));
        debug_assert!(loops.concat().into_iter().all(|vertex| chart.places[vertex].is_some()));
        Ok(chart)
    }

    /// The loop, and the position in it, of the border vertex nearest to `point`.
    fn nearest_on(&self, loops: &[Vec<usize>], point: Vec2) -> (usize, usize) {
        let all = loops.iter().enumerate().flat_map(|(k, path)| {
            path.iter().enumerate().map(move |(position, &vertex)| (k, position, vertex))
        });
        let distances = all
            .map(|(k, position, vertex)| ((self.flat.vertices[vertex].xy() - point).norm(), (k, position)));
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default().1
    }

    fn fix_circle(&mut self, circle: &Circle, path: &[usize], plane: &Plane) {
        for &vertex in path {
            let outward = (self.flat.vertices[vertex].xy() - plane.flatten(&circle.centre)).normalize();
            self.places[vertex] = Some(circle.centre - plane.origin + plane.lifted(outward) * circle.radius);
            self.is_fixed[vertex] = true;
        }
        self.circles.push(path.into());
    }

    /// `start` and `end` are the two anchors in the chart.
    fn add_edge(&mut self, vertices: Vec<usize>, all: &[Anchor], [start, end]: [Vec2; 2], plane: &Plane) {
        let anchors = [self.edges.len(), (self.edges.len() + 1) % all.len()];
        let [from, to] = anchors.map(|index| all[index]);
        let flat = &self.flat.vertices;
        let lengths = cumulative(vertices.windows(2).map(|pair| (flat[pair[1]] - flat[pair[0]]).norm()));
        let shares: Vec<f64> = lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect();
        let (tension, rise) = match from.edge {
            Edging::Cable(sag) => (Tension::Sag(sag), 0.0),
            Edging::Fixed(rise) => (Tension::None, rise),
        };
        for (&vertex, &share) in vertices.iter().zip(&shares) {
            self.is_fixed[vertex] |= tension == Tension::None || share == 0.0 || share == 1.0;
            let aside = if self.is_fixed[vertex] {
                Vec2::zeros()
            } else {
                flat[vertex].xy() - start.lerp(&end, share)
            };
            let on_line = Arch { ends: [from.point, to.point], rise }.point(share) - plane.origin;
            self.places[vertex] = Some(on_line + plane.lifted(aside));
        }
        self.edges.push(Edge { vertices, shares, tension, anchors });
    }

    /// A vertex that is fixed already stays where it is.
    fn add_inner(&mut self, line: inner::InnerLine, vertices: Vec<usize>, rigging: &Rigging) {
        let (tension, anchors) = match line.member {
            Member::Arch(_) => (Tension::None, [0; 2]),
            Member::Cable(own) => (Tension::Given(rigging.cables[own].force), rigging.cables[own].anchors),
        };
        if let (Member::Arch(index), true) = (line.member, line.has_free_end) {
            self.free_arches.push(index);
        }
        for (&vertex, &share) in vertices.iter().zip(&line.shares) {
            if !self.is_fixed[vertex] {
                self.places[vertex] = Some(line.curve.point(share) - self.origin);
                self.is_fixed[vertex] = tension == Tension::None;
            }
        }
        self.edges.push(Edge { vertices, shares: line.shares, tension, anchors });
    }
}

/// Away from the nearest ring; else from the first anchor to the third; else along x.
fn warp_at(point: Vec2, rings: &[ChartRing], corners: &[Vec2]) -> Vec2 {
    let from_ring = rings.iter().map(|ring| point - ring.centre).min_by(|a, b| a.norm().total_cmp(&b.norm()));
    from_ring.or(corners.get(2).map(|third| third - corners[0])).unwrap_or(Vec2::x())
}
