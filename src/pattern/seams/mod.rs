//! Where the seams run: each starts as a vertical cut, and is pulled tight into a geodesic.

mod centre;
mod geodesic;
mod lines;
mod split;

pub use split::{Cut, Piece, Side};

use super::error::{PatternError, PatternWarning, Result, SeamFault};
use super::settings::Seams;
use crate::geometry::chain::Chain;
use crate::geometry::mesh::{Mesh, Topology, section};
use crate::geometry::sort::SortByValue;
use crate::parallel;
use geodesic::{Crossing, Geodesics};
use lines::Line;
use std::collections::HashMap;
use std::f64::consts::TAU;

/// Of the coordinates: the rounding of a cut's position along its line.
const AT_END: f64 = 1e-10;

/// Cuts `mesh` into pieces. On a `round` surface, cuts through the axis are geodesics as they stand.
pub fn cut(mesh: &Mesh, round: bool, seams: &Seams, warnings: &mut Vec<PatternWarning>) -> Result<Cut> {
    let mut mesh = mesh.clone();
    let lines = lines::of(&mut mesh, round, seams, warnings)?;
    let topology = Topology::of(&mesh)?;
    let are_meridians = round && matches!(seams, Seams::Radial { centre: None, .. });
    let geodesics = (!are_meridians).then(|| Geodesics::new(&mesh, &topology));
    let mut paths = Vec::new();
    for (seam, traced) in
        parallel::each(&lines, |line| trace(&mesh, line, geodesics.as_ref())).into_iter().enumerate()
    {
        paths.extend(
            traced.map_err(|fault| PatternError::Seam { seam, fault })?.into_iter().map(|path| (seam, path)),
        );
    }
    let mut cut = split::split(&mesh, &paths)?;
    debug_assert_eq!(cut.pieces.iter().map(|piece| piece.sides.len()).sum::<usize>(), 2 * cut.seams.len());
    cut.pieces.sort_by_value(|piece| position(piece, seams, lines.first()));
    Ok(cut)
}

/// What pieces are numbered by: their angle from the first seam, or their distance across it.
fn position(piece: &Piece, seams: &Seams, first: Option<&Line>) -> f64 {
    let middle = centre::plan_centroid(&piece.mesh);
    match (seams, first) {
        (Seams::Radial { .. }, Some(line)) => {
            let arm = middle - line.through;
            line.direction.perp(&arm).atan2(line.direction.dot(&arm)).rem_euclid(TAU)
        }
        (_, Some(line)) => line.direction.perp(&middle),
        (_, None) => middle.x,
    }
}

/// The seam along each stretch of the line that lies over the surface.
fn trace(
    mesh: &Mesh,
    line: &Line,
    geodesics: Option<&Geodesics>,
) -> std::result::Result<Vec<Vec<Crossing>>, SeamFault> {
    let (heights, rounding) = (line.heights(mesh), AT_END * mesh.bounds().reach());
    let along = |edge| line.along(mesh.cut_point(&heights, edge));
    let within = |at: f64| at > line.reach.0 + rounding && at < line.reach.1 - rounding;
    let cuts: Vec<_> = mesh
        .cuts(&heights)
        .filter(|&(_, enters, leaves)| within((along(enters) + along(leaves)) / 2.0))
        .collect();
    let entered: HashMap<_, usize> = cuts.iter().map(|&(triangle, enters, _)| (enters, triangle)).collect();
    let mut seams = Vec::new();
    for Chain { vertices: edges, closed } in section::paths(cuts.into_iter()) {
        if closed {
            return Err(SeamFault::IsLoop);
        }
        let mut path: Vec<Crossing> = edges
            .iter()
            .map(|&edge| Crossing::new(edge.0, edge.1, section::cut_share(&heights, edge)))
            .collect();
        if let Some(geodesics) = geodesics {
            let strip = edges[..edges.len() - 1].iter().map(|edge| entered[edge]).collect();
            let tight = geodesics.pull_tight(path[0], path[path.len() - 1], strip);
            path = tight.ok_or(SeamFault::NoGeodesic)?;
        }
        path.dedup();
        if along(edges[0]) > along(edges[edges.len() - 1]) {
            path.reverse();
        }
        seams.extend(Some(path).filter(|path| path.len() > 1));
    }
    if seams.is_empty() {
        return Err(SeamFault::MissesSurface);
    }
    Ok(seams)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Vec2, Vec3, heading};
    use crate::testing::{Formula, dome, mesh_of, near, rectangle, vault};

    fn length(points: &[Vec3]) -> f64 {
        points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
    }

    fn pieces(mesh: &Mesh, seams: Seams) -> Result<Cut> {
        cut(mesh, false, &seams, &mut Vec::new())
    }

    #[test]
    fn a_seam_across_a_vault_is_a_helix() {
        let (mesh, x) = (mesh_of(&vault(), [200, 30]), 1f64.sin());
        let cut = pieces(&mesh, Seams::Between(vec![[Vec2::new(-x, 0.5), Vec2::new(x, 2.0)]])).unwrap();
        near(length(&cut.seams[0]), 2.5, 2e-5);
        near(cut.pieces[0].mesh.area(), 2.5, 1e-4);
        near(cut.pieces[1].mesh.area(), 3.5, 1e-4);
    }

    #[test]
    fn a_seam_on_a_dome_is_a_great_circle() {
        let ends = [0.3, 2.0].map(|angle| (heading(angle) * 1f64.sin()).push(1f64.cos()));
        let cut =
            pieces(&mesh_of(&dome(1.0), [240, 60]), Seams::Between(vec![ends.map(|end| end.xy())])).unwrap();
        near(length(&cut.seams[0]), ends[0].angle(&ends[1]), 5e-4);
    }

    #[test]
    fn strips_are_equally_wide_on_the_surface_not_in_plan() {
        let cut = pieces(&mesh_of(&vault(), [200, 4]), Seams::Parallel { panels: 4, direction: TAU / 4.0 })
            .unwrap();
        assert_eq!(cut.pieces.len(), 4);
        cut.pieces.iter().for_each(|piece| near(piece.mesh.area(), 1.5, 0.01));
    }

    #[test]
    fn gores_meet_at_a_peak_that_is_off_centre() {
        let hill =
            mesh_of(&Formula(|u: f64, v: f64| [u, v, -(u - 0.3).powi(2) - (v - 0.6).powi(2)]), [20, 20]);
        assert!((centre::of(&hill) - Vec2::new(0.3, 0.6)).norm() < 1e-12);
        let cut = pieces(&hill, Seams::Radial { panels: 5, direction: 0.1, centre: None }).unwrap();
        near(cut.pieces.iter().map(|piece| piece.mesh.area()).sum(), hill.area(), 1e-12);
        for (piece, side) in
            cut.pieces.iter().flat_map(|piece| piece.sides.iter().map(move |side| (piece, side)))
        {
            assert!(
                side.vertices
                    .iter()
                    .map(|&vertex| piece.mesh.vertices[vertex])
                    .eq(cut.seams[side.seam].iter().copied())
            );
        }
    }

    #[test]
    fn seams_that_cross_are_refused() {
        let seams = [[(0.0, 0.1), (3.0, 1.7)], [(0.0, 1.9), (3.0, 0.2)]]
            .map(|ends| ends.map(|(x, y)| Vec2::new(x, y)));
        let found = pieces(&rectangle(3.0, 2.0, [5, 5]), Seams::Between(seams.into()));
        assert_eq!(found.err(), Some(PatternError::SeamsCross { first: 0, second: 1 }));
    }
}
