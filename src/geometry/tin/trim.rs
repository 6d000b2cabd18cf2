//! Cuts a mesh that is a height over the plan along an outline and holes. The surface itself does not change:
//! each new triangle lies in an old one.

use super::longest_in_plan;
use crate::geometry::bounds::Bounds;
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::grid::Outline;
use crate::geometry::mesh::{Mesh, barycentric, vector_area, weighted};
use crate::geometry::rtree::{BoxTree, first_within};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, Vec3, distance_to_segment, polygon, triangulation};
use crate::parallel;

/// A figure that passes this near to a vertex passes through it: so much of the mesh's size, and so many
/// roundings of a coordinate.
const SNAP: f64 = 1e-10;
const SNAP_ROUNDINGS: f64 = 16.0;

/// What is left of `mesh`. Its cut edge keeps within `tolerance` of the figures, and encloses their area.
pub fn trimmed(mut mesh: Mesh, outline: Option<&Outline>, holes: &[Outline], tolerance: f64) -> Result<Mesh> {
    let loops = outline
        .into_iter()
        .chain(holes)
        .map(|figure| figure.equal_polygon(tolerance))
        .collect::<Result<Vec<_>>>()?;
    let figures = Figures::new(&loops, outline.is_some());
    let bounds = mesh.bounds();
    let snap = SNAP * bounds.size().xy().norm() + SNAP_ROUNDINGS * f64::EPSILON * bounds.reach();
    let fates = parallel::each(&mesh.triangles.chunks(1 << 12).collect::<Vec<_>>(), |part| {
        let fate = |corners: &[usize; 3]| {
            let face = corners.map(|corner| mesh.vertices[corner].xy());
            (!figures.touch(face, 4.0 * snap)).then(|| figures.keep(face.iter().sum::<Vec2>() / 3.0))
        };
        part.iter().map(fate).collect::<Vec<_>>()
    });
    let (mut band, mut whole) = (Vec::new(), Vec::new());
    for (&corners, fate) in mesh.triangles.iter().zip(fates.concat()) {
        match fate {
            None => band.push(corners),
            Some(is_kept) => whole.extend(is_kept.then_some(corners)),
        }
    }
    mesh.triangles = band;
    cut_band(&mut mesh, &figures, snap)?;
    mesh.triangles.extend(whole);
    if mesh.triangles.is_empty() { Err(GeometryError::NoTriangleLeft) } else { Ok(mesh) }
}

/// Replaces the triangles, which the figures pass through, by the parts that are kept.
fn cut_band(mesh: &mut Mesh, figures: &Figures, snap: f64) -> Result<()> {
    let mut edges: Vec<(usize, usize)> = mesh.directed_edges().map(|(a, b)| (a.min(b), a.max(b))).collect();
    edges.sort_unstable();
    edges.dedup();
    let mut numbers: Vec<usize> = mesh.triangles.concat();
    numbers.sort_unstable();
    numbers.dedup();
    let in_plan = |vertex: usize| mesh.vertices[vertex].xy();
    let lines: Vec<(Vec2, Vec2)> =
        edges.iter().map(|&(a, b)| (in_plan(a), in_plan(b))).chain(figures.sides.iter().copied()).collect();
    let points =
        meeting_points(numbers.iter().map(|&vertex| in_plan(vertex)).collect(), &lines, figures, snap);
    let plan = |triangle: usize| mesh.corners(triangle).map(|corner| corner.xy());
    let tree = BoxTree::<2>::new((0..mesh.triangles.len()).map(|triangle| Bounds::of_plan(plan(triangle))));
    // The triangle that a point lies deepest in, with its least weight there.
    let parent = |point: Vec2| {
        let near = tree.overlapping(&Bounds::of_plan([point]).grown(2.0 * snap));
        let weighed = near.map(|triangle| (triangle, barycentric(plan(triangle), point).min()));
        weighed.max_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)))
    };
    let mut parts = triangulation::constrained(&points, pieces(&lines, &points, snap))?;
    parts.retain(|corners| {
        let face = corners.map(|corner| points[corner].push(0.0));
        let (middle, width) =
            (face.iter().sum::<Vec3>().xy() / 3.0, 2.0 * vector_area(face).z / longest_in_plan(face));
        width > snap / 4.0 && parent(middle).is_some_and(|own| own.1 >= 0.0) && figures.keep(middle)
    });
    let lifted = |&point: &Vec2| {
        let weights = |triangle: usize| barycentric(plan(triangle), point).map(|weight| weight.max(0.0));
        point.push(
            parent(point)
                .map_or(0.0, |(own, _)| weighted(mesh.corners(own), &(weights(own) / weights(own).sum())).z),
        )
    };
    let added: Vec<Vec3> = points[numbers.len()..].iter().map(lifted).collect();
    numbers.extend(added.into_iter().map(|point| mesh.add_vertex(point)));
    mesh.triangles = parts.into_iter().map(|corners| corners.map(|corner| numbers[corner])).collect();
    Ok(())
}

/// The `vertices`, then the figures' corners and wherever they cross `lines`, but for any within `snap` of an
/// earlier point.
fn meeting_points(
    mut vertices: Vec<Vec2>,
    lines: &[(Vec2, Vec2)],
    figures: &Figures,
    snap: f64,
) -> Vec<Vec2> {
    let old = vertices.len();
    vertices.extend(figures.sides.iter().map(|side| side.0));
    for &(a, b) in lines {
        let mut near: Vec<usize> = figures.tree.overlapping(&Bounds::of_plan([a, b])).collect();
        near.sort_unstable();
        let crossings = near
            .into_iter()
            .filter_map(|side| polygon::segment_crossing(a, b, figures.sides[side].0, figures.sides[side].1));
        vertices.extend(crossings.map(|(along, _)| a + (b - a) * along.clamp(0.0, 1.0)));
    }
    let firsts = first_within(&vertices.iter().map(|point| point.push(0.0)).collect::<Vec<_>>(), snap / 2.0);
    vertices
        .into_iter()
        .enumerate()
        .filter(|&(index, _)| index < old || firsts[index] == index)
        .map(|own| own.1)
        .collect()
}

/// Each line, parted at every point within `snap` of it. No two of the pieces cross.
fn pieces(lines: &[(Vec2, Vec2)], points: &[Vec2], snap: f64) -> Vec<(usize, usize)> {
    let tree = BoxTree::<2>::new(points.iter().map(|&point| Bounds::of_plan([point])));
    let of_line = |(a, b): &(Vec2, Vec2)| {
        let near = tree.overlapping(&Bounds::of_plan([*a, *b]).grown(snap));
        let mut on_it: Vec<usize> =
            near.filter(|&point| distance_to_segment(&points[point], a, b) <= snap).collect();
        on_it.sort_by_value(|&point| (points[point] - a).dot(&(b - a)));
        on_it.windows(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>()
    };
    parallel::each(lines, of_line).concat()
}

/// The sides of an outline and of holes, sorted into level strips.
struct Figures {
    sides: Vec<(Vec2, Vec2)>,
    /// Of each side. The outline, if there is one, is 0.
    owners: Vec<usize>,
    is_bounded: bool,
    tree: BoxTree<2>,
    bounds: Bounds,
    strips: Vec<Vec<usize>>,
}

impl Figures {
    fn new(loops: &[Vec<Vec2>], is_bounded: bool) -> Self {
        /// More would help little, and a long side is in every one that it crosses.
        const MOST_STRIPS: usize = 512;
        let owned = loops
            .iter()
            .enumerate()
            .flat_map(|(owner, corners)| polygon::sides(corners).map(move |side| (side, owner)));
        let (sides, owners): (Vec<(Vec2, Vec2)>, Vec<usize>) = owned.unzip();
        let (tree, bounds) = (
            BoxTree::new(sides.iter().map(|&(a, b)| Bounds::of_plan([a, b]))),
            Bounds::of_plan(loops.concat()),
        );
        let mut all = Self {
            strips: vec![Vec::new(); sides.len().min(MOST_STRIPS)],
            sides,
            owners,
            is_bounded,
            tree,
            bounds,
        };
        for (side, (a, b)) in all.sides.clone().into_iter().enumerate() {
            (all.strip(a.y.min(b.y))..=all.strip(a.y.max(b.y)))
                .for_each(|strip| all.strips[strip].push(side));
        }
        all
    }

    fn strip(&self, y: f64) -> usize {
        (((y - self.bounds.min.y) / self.bounds.size().y * self.strips.len() as f64) as usize)
            .min(self.strips.len() - 1)
    }

    /// Whether the point is within the outline, and in no hole.
    fn keep(&self, point: Vec2) -> bool {
        let is_crossed = |&&side: &&usize| {
            polygon::crossing_at(self.sides[side].0, self.sides[side].1, point.y).is_some_and(|x| x < point.x)
        };
        let crossed: Vec<usize> = self.strips[self.strip(point.y)]
            .iter()
            .filter(is_crossed)
            .map(|&side| self.owners[side])
            .collect();
        let round_it = crossed.chunk_by(|a, b| a == b).filter(|own| own.len() % 2 == 1).map(|own| own[0]);
        round_it.eq(self.is_bounded.then_some(0))
    }

    /// Whether a side may come within `margin` of the triangle.
    fn touch(&self, face: [Vec2; 3], margin: f64) -> bool {
        self.tree.overlapping(&Bounds::of_plan(face).grown(margin)).any(|side| {
            let (a, b) = self.sides[side];
            let (offsets, reach) = (face.map(|corner| (b - a).perp(&(corner - a))), margin * (b - a).norm());
            offsets.iter().any(|&offset| offset <= reach) && offsets.iter().any(|&offset| offset >= -reach)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::mesh::Topology;
    use crate::geometry::tin::Tin;
    use proptest::prelude::*;
    use std::f64::consts::PI;

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        /// The figures run through vertices and along sides, turned so that they do so only but for rounding.
        #[test]
        fn a_trimmed_slope_has_its_figures_area_and_two_borders(
            cells in prop::collection::vec((0..13, 0..13), 0..80),
            (inset, angle, far) in (0..3, prop::sample::select(&[0.0, 0.3, PI / 4.0][..]), prop::sample::select(&[0.0, 4e6][..])),
        ) {
            let place = |x: i32, y: i32| nalgebra::Rotation2::new(angle) * Vec2::new(f64::from(x), f64::from(y)) + Vec2::repeat(far);
            let points: Vec<_> = cells.into_iter().chain([(0, 0), (12, 0), (12, 12), (0, 12)]).map(|(x, y)| place(x, y).push(0.75 * f64::from(x))).collect();
            let outline = Outline::Polygon(vec![place(inset, 0), place(12, inset), place(12 - inset, 12), place(0, 12 - inset)]);
            let holes = [Outline::Circle { centre: place(6, 6), radius: 2.0 }, Outline::Polygon(vec![place(6, 6), place(9, 6), place(9, 9), place(6, 9)])];
            let mesh = trimmed(Tin::through(&points).unwrap().mesh, Some(&outline), &holes, 1e-3).unwrap();
            let plan = f64::from(144 - 2 * inset * (12 - inset)) - 9.0 - 3.0 * PI;
            prop_assert!((mesh.area() - 1.25 * plan).abs() < 1e-5, "{} for {}", mesh.area(), 1.25 * plan);
            prop_assert!(Topology::of(&mesh).is_ok() && mesh.border_loops().len() == 2);
        }
    }
}
