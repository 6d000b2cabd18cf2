//! Arches and cables within the fabric, as straight lines of the chart's edges.

use super::{Plane, outer::Border, pieces};
use crate::geometry::mesh::Mesh;
use crate::geometry::triangulation::{self, CLEARANCE};
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, distance_to_segment, polygon, root_between, spaced};
use crate::membrane::error::{Member, MembraneError, Result};
use crate::membrane::{Arch, Rigging};

/// Of the fabric's size. A foot this near to a rail stands on it, and arches this near to each other meet.
pub(super) const TOUCHING: f64 = 0.005;
/// So many links follow a half circle to 0.1% of its length.
const LEAST_ON_LINE: usize = 20;

pub(super) struct InnerLine {
    pub member: Member,
    /// A cable starts as an arch with no rise.
    pub curve: Arch,
    pub points: Vec<Vec2>,
    /// For each point, how far along the curve it lies, from 0 to 1.
    pub shares: Vec<f64>,
    /// Whether an end of it stands on nothing.
    pub has_free_end: bool,
}

/// Each line has a point wherever another crosses it, and the border wherever one ends on it.
pub(super) fn lines(
    rigging: &Rigging,
    border: &mut Border,
    size: f64,
    plane: &Plane,
) -> Result<Vec<InnerLine>> {
    let (anchors, reach) = (rigging.anchors(), TOUCHING * super::rough_area(rigging).sqrt());
    let arches = rigging.arches.iter().enumerate().map(|(index, arch)| (Member::Arch(index), *arch));
    let cables = rigging.cables.iter().enumerate().map(|(index, cable)| {
        (Member::Cable(index), Arch { ends: cable.anchors.map(|anchor| anchors[anchor].point), rise: 0.0 })
    });
    let mut straight = Vec::new();
    for (member, mut curve) in arches.chain(cables) {
        let mut ends = [Vec2::zeros(); 2];
        for (end, foot) in ends.iter_mut().zip(&mut curve.ends) {
            (*end, *foot) =
                border.foot(rigging, foot, reach, plane).ok_or(MembraneError::NotWithin(member))?;
        }
        straight.push((member, curve, ends));
    }
    let divided = |&(member, curve, [from, to]): &(Member, Arch, [Vec2; 2])| {
        // Where it meets the others: the point, and the share of its own curve.
        let mut knots = vec![(from, 0.0), (to, 1.0)];
        for &(other, crossed, [start, end]) in straight.iter().filter(|other| other.0 != member) {
            let is_inner = |share: f64| share.min(1.0 - share) > TOUCHING;
            let Some((own, theirs)) =
                polygon::segment_crossing(from, to, start, end).filter(|own| is_inner(own.0))
            else {
                continue;
            };
            let [here, there] = [(curve, own), (crossed, theirs)].map(|(arch, share)| arch.share_over(share));
            if let (Member::Arch(a), Member::Arch(b)) = (member, other) {
                let gap = (curve.point(here) - crossed.point(there)).norm();
                (gap <= reach).then_some(()).ok_or(MembraneError::ArchesMiss { arches: [a, b], gap })?;
            }
            knots.push((from.lerp(&to, own), here));
        }
        knots.sort_by(|a, b| a.1.total_cmp(&b.1));
        knots.dedup_by(|a, b| (a.0 - b.0).norm() < reach);
        let others = straight.iter().filter(|other| other.0 != member).map(|other| other.2.into());
        let supports = polygon::sides(&border.points).chain(others);
        let has_free_end = [from, to]
            .iter()
            .any(|end| supports.clone().all(|(a, b)| distance_to_segment(end, &a, &b) > reach));
        let mut line = InnerLine { member, curve, points: vec![from], shares: vec![0.0], has_free_end };
        for pair in knots.windows(2) {
            let count = pieces(
                (pair[1].0 - pair[0].0).norm(),
                size.min((to - from).norm() / LEAST_ON_LINE as f64).max(CLEARANCE * size),
            );
            line.points
                .extend(spaced(0.0, 1.0, count).skip(1).map(|share| pair[0].0.lerp(&pair[1].0, share)));
            line.shares.extend(spaced(pair[0].1, pair[1].1, count).skip(1));
        }

        let clears = |ring: &crate::membrane::Circle| {
            distance_to_segment(&plane.flatten(&ring.centre), &from, &to) > ring.radius + reach
        };
        let is_within = |point: &Vec2| {
            polygon::contains(&border.points, *point)
                && polygon::sides(&border.points)
                    .all(|(a, b)| distance_to_segment(point, &a, &b) > TOUCHING * size)
        };
        let is_sound = line.points.len() > 2
            && line.points[1..line.points.len() - 1].iter().all(is_within)
            && rigging.rings.iter().all(clears);
        if is_sound { Ok(line) } else { Err(MembraneError::NotWithin(member)) }
    };
    straight.iter().map(divided).collect()
}

impl Arch {
    /// The share of its length at which it stands over a share of its chord.
    fn share_over(&self, share: f64) -> f64 {
        let chord = (self.ends[1] - self.ends[0]).xy();
        root_between(0.0, 1.0, |own| {
            (self.point(own) - self.ends[0]).xy().dot(&chord) / chord.norm_squared() - share
        })
    }
}

/// The same mesh with the lines among its edges, and the vertices of each.
pub(super) fn imprinted(flat: Mesh, lines: &[InnerLine], size: f64) -> Result<(Mesh, Vec<Vec<usize>>)> {
    if lines.is_empty() {
        return Ok((flat, Vec::new()));
    }
    let loops: Vec<Vec<Vec2>> = flat
        .border_loops()
        .iter()
        .map(|path| path.iter().map(|&own| flat.vertices[own].xy()).collect())
        .collect();
    let (mut points, mut edges) = (Vec::<Vec2>::new(), Vec::new());
    for path in &loops {
        edges.extend(polygon::sides(&(points.len()..points.len() + path.len()).collect::<Vec<_>>()));
        points.extend(path);
    }
    let mut number = |point: &Vec2| {
        points.iter().position(|known| (known - point).norm() < TOUCHING * size).unwrap_or_else(|| {
            points.push(*point);
            points.len() - 1
        })
    };
    let chains: Vec<Vec<usize>> =
        lines.iter().map(|line| line.points.iter().map(&mut number).collect()).collect();
    edges.extend(chains.iter().flat_map(|chain| chain.windows(2).map(|pair| (pair[0], pair[1]))));

    let is_clear = |point: &Vec2| {
        lines.iter().all(|line| {
            distance_to_segment(point, &line.points[0], &line.points[line.points.len() - 1])
                > CLEARANCE * size
        })
    };
    // Those that a border has already are in no triangle a second time.
    points.extend(flat.vertices.iter().map(Vec3::xy).filter(is_clear));
    let mut triangles = triangulation::constrained(&points, edges)?;
    triangles.retain(|own| {
        let corners = own.map(|corner| points[corner]);
        let is_inside =
            loops.iter().filter(|path| polygon::contains(path, corners.iter().sum::<Vec2>() / 3.0)).count()
                == 1;
        is_inside && polygon::signed_area(&corners) > NEGLIGIBLE * (corners[1] - corners[0]).norm_squared()
    });
    let mut mesh = Mesh { vertices: points.iter().map(|point| point.push(0.0)).collect(), triangles };
    let kept = mesh.compact();
    let renumbered = |chain: Vec<usize>| {
        chain.into_iter().filter_map(|old| kept.iter().position(|&own| own == old)).collect()
    };
    Ok((mesh, chains.into_iter().map(renumbered).collect()))
}
