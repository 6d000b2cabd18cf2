//! Where the seams run: each starts as a vertical cut, and is pulled tight into a geodesic.

mod centre;
mod geodesic;
mod split;

pub use split::{Cut, Piece, Side};

use super::settings::Seams;
use crate::geometry::chain::Chain;
use crate::geometry::mesh::{Mesh, Topology, barycentric, section, vector_area, weighted};
use crate::geometry::sort::SortByValue;
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, cumulative, heading, interpolate, spaced};
use crate::parallel;
use crate::pattern::error::{PatternError, PatternWarning, Result, SeamFault};
use geodesic::{Crossing, Geodesics};
use std::collections::HashMap;
use std::f64::consts::TAU;

/// A point with this weight on one corner becomes that corner, since splitting there would leave slivers.
const AT_VERTEX: f64 = 0.99;
/// A band's true width over its width in plan. An upright one would take all the strips.
const STEEPEST: f64 = 20.0;
/// Of the surface's size: the rounding of typed ends.
const SAME_END: f64 = 1e-6;
/// Of a seam. A stretch of the surface that shares less with it only touches its end.
const TOUCHES: f64 = 1e-3;
/// Of the surface's size. An end that is typed nearer than this to the edge was meant to be on it.
const NOTED_EXTENSION: f64 = 0.01;
/// Of the coordinates: the rounding of a vertex's distance from a line, and of a cut's position along it.
const ON_LINE: f64 = 1e-12;
const AT_END: f64 = 1e-10;

/// A stretch of a straight line in plan.
struct Line {
    through: Vec2,
    direction: Vec2,
    reach: (f64, f64),
}

const ENDLESS: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// Cuts `mesh` into pieces. On a `round` surface, cuts through the axis are geodesics as they stand.
pub fn cut(mesh: &Mesh, round: bool, seams: &Seams, warnings: &mut Vec<PatternWarning>) -> Result<Cut> {
    let mut mesh = mesh.clone();
    let lines = match *seams {
        Seams::Auto | Seams::None => Vec::new(),
        Seams::Radial { panels, direction, centre } => {
            let centre = centre.unwrap_or_else(|| if round { Vec2::zeros() } else { centre::of(&mesh) });
            let through = anchor(&mut mesh, centre);
            let line = |k| Line {
                through,
                direction: heading(direction + TAU * k as f64 / panels as f64),
                reach: (0.0, f64::INFINITY),
            };
            (0..panels).map(line).collect()
        }
        Seams::Parallel { panels, direction } => parallel(&mesh, panels, heading(direction)),
        Seams::Between(ref pairs) => between(&mut mesh, pairs, warnings)?,
    };
    let topology = Topology::of(&mesh)?;
    let geodesics = Geodesics::new(&mesh, &topology);
    let meridians = round && matches!(seams, Seams::Radial { centre: None, .. });
    let trace = |(index, line): (usize, &Line)| {
        let paths = trace(&mesh, line, Some(&geodesics).filter(|_| !meridians));
        let numbered = |path| (index, path);
        paths
            .map(|paths| paths.into_iter().map(numbered).collect::<Vec<_>>())
            .map_err(|fault| PatternError::Seam { seam: index, fault })
    };
    let paths = parallel::map(lines.len(), |index| trace((index, &lines[index])))
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    let mut cut = split::split(&mesh, &paths.concat())?;
    let order = |piece: &Piece| {
        let middle = centre::plan_centroid(&piece.mesh);
        match (seams, lines.first()) {
            (Seams::Radial { .. }, Some(line)) => {
                let arm = middle - line.through;
                line.direction.perp(&arm).atan2(line.direction.dot(&arm)).rem_euclid(TAU)
            }
            (_, Some(line)) => line.direction.perp(&middle),
            (_, None) => middle.x,
        }
    };
    cut.pieces.sort_by_value(order);
    Ok(cut)
}

/// Puts a vertex wherever the surface lies over `plan`, for seams to end at. Returns where it stands.
fn anchor(mesh: &mut Mesh, plan: Vec2) -> Vec2 {
    let weights_in =
        |mesh: &Mesh, triangle: usize| barycentric(mesh.corners(triangle).map(|corner| corner.xy()), plan);
    let hits: Vec<usize> = (0..mesh.triangles.len())
        .filter(|&t| weights_in(mesh, t).iter().all(|w| *w >= -NEGLIGIBLE && w.is_finite()))
        .collect();
    if let Some(&triangle) = hits.iter().find(|&&triangle| weights_in(mesh, triangle).max() > AT_VERTEX) {
        return mesh.corners(triangle)[weights_in(mesh, triangle).imax()].xy();
    }
    let mut on_edges: HashMap<(usize, usize), usize> = HashMap::new();
    for triangle in hits {
        let (weights, corners) = (weights_in(mesh, triangle), mesh.triangles[triangle]);
        let point = weighted(mesh.corners(triangle), &weights);
        let (far, mut fan) = (weights.imin(), vec![0, 1, 2]);
        let vertex = if weights[far] < NEGLIGIBLE {
            let (a, b) = (corners[(far + 1) % 3], corners[(far + 2) % 3]);
            fan.remove((far + 1) % 3);
            *on_edges.entry((a.min(b), a.max(b))).or_insert_with(|| mesh.add_vertex(point))
        } else {
            mesh.add_vertex(point)
        };
        let mut parts = fan.into_iter().map(|k| [corners[k], corners[(k + 1) % 3], vertex]);
        mesh.triangles[triangle] = parts.next().unwrap_or(corners);
        mesh.triangles.extend(parts);
    }
    plan
}

/// Lines that leave strips about equally wide on the surface.
fn parallel(mesh: &Mesh, panels: usize, direction: Vec2) -> Vec<Line> {
    /// The surface's width is summed over so many, which is fine enough for the strips of any roll.
    const BANDS: usize = 64;
    let across = Vec2::new(-direction.y, direction.x);
    let offsets = || mesh.vertices.iter().map(|vertex| vertex.xy().dot(&across));
    let (low, high) = (offsets().fold(f64::INFINITY, f64::min), offsets().fold(f64::NEG_INFINITY, f64::max));
    // For each band: its area, and that area times the plan's share of a step across the surface.
    let mut bands = [(0.0, 0.0); BANDS];
    for face in mesh.faces() {
        let (normal, own) = (vector_area(face), Vec3::from(face.map(|corner| corner.xy().dot(&across))));
        let band = |offset: f64| (((offset - low) / (high - low) * BANDS as f64) as usize).min(BANDS - 1);
        let (first, last) = (band(own.min()), band(own.max()));
        let share = 1.0 / (last + 1 - first) as f64;
        let foreshortened = normal.cross(&across.push(0.0)).norm();
        bands[first..=last]
            .iter_mut()
            .for_each(|band| *band = (band.0 + share * normal.norm(), band.1 + share * foreshortened));
    }
    let widths = cumulative(
        bands
            .map(|(area, foreshortened)| if area > 0.0 { (area / foreshortened).min(STEEPEST) } else { 1.0 }),
    );
    let edges: Vec<f64> = spaced(low, high, BANDS).collect();
    let line = |width: f64| Line {
        through: across * interpolate(&widths, &edges, width),
        direction,
        reach: ENDLESS,
    };
    spaced(0.0, widths[BANDS], panels).take(panels).skip(1).map(line).collect()
}

/// Ends that seams share stay where they are; any other runs on to the edge of the surface.
fn between(mesh: &mut Mesh, pairs: &[[Vec2; 2]], warnings: &mut Vec<PatternWarning>) -> Result<Vec<Line>> {
    let size = mesh.bounds().diagonal();
    let mut lines = Vec::new();
    for (index, pair) in pairs.iter().enumerate() {
        let shared = pair.map(|end| {
            pairs.as_flattened().iter().filter(|other| (*other - end).norm() < SAME_END * size).count() > 1
        });
        let [from, to] = [0, 1].map(|k| if shared[k] { anchor(mesh, pair[k]) } else { pair[k] });
        let length = (to - from).norm();
        if length < SAME_END * size {
            return Err(PatternError::Seam { seam: index, fault: SeamFault::NoLength });
        }
        let mut line = Line { through: from, direction: (to - from) / length, reach: ENDLESS };
        let heights = heights_beside(mesh, &line);
        let along = |edge| (mesh.cut_point(&heights, edge).xy() - from).dot(&line.direction);
        let spans = section::paths(mesh.cuts(&heights)).into_iter().map(|path| {
            path.vertices
                .iter()
                .map(|&edge| along(edge))
                .fold(<(f64, f64)>::from([f64::INFINITY, f64::NEG_INFINITY]), |span, at| {
                    (span.0.min(at), span.1.max(at))
                })
        });
        let spans: Vec<(f64, f64)> =
            spans.filter(|span| span.1 > TOUCHES * length && span.0 < (1.0 - TOUCHES) * length).collect();
        let reach = spans.iter().fold((0.0f64, length), |all, span| (all.0.min(span.0), all.1.max(span.1)));
        line.reach = (
            if shared[0] { 0.0 } else { reach.0 - NEGLIGIBLE * size },
            if shared[1] { length } else { reach.1 + NEGLIGIBLE * size },
        );
        let added = (-line.reach.0).max(line.reach.1 - length);
        if added > NOTED_EXTENSION * size {
            warnings.push(PatternWarning::SeamExtended { seam: index, by: added });
        }
        lines.push(line);
    }
    Ok(lines)
}

/// How far each vertex lies to the left of the line. One on it, to within rounding, is exactly on it.
fn heights_beside(mesh: &Mesh, line: &Line) -> Vec<f64> {
    let rounding = ON_LINE * mesh.bounds().reach();
    let height = |vertex: &Vec3| {
        Some(line.direction.perp(&(vertex.xy() - line.through))).filter(|height| height.abs() > rounding)
    };
    mesh.vertices.iter().map(|vertex| height(vertex).unwrap_or(0.0)).collect()
}

/// The seam along each stretch of the line that lies over the surface.
fn trace(
    mesh: &Mesh,
    line: &Line,
    geodesics: Option<&Geodesics>,
) -> std::result::Result<Vec<Vec<Crossing>>, SeamFault> {
    let (heights, rounding) = (heights_beside(mesh, line), AT_END * mesh.bounds().reach());
    let along = |edge| (mesh.cut_point(&heights, edge).xy() - line.through).dot(&line.direction);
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
