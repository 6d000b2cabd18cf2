//! Where the seams run. Most start as a plane cut, and are pulled tight into a geodesic.

pub mod centre;
pub mod cloth;
pub mod creases;
pub mod drawn;
mod geodesic;
mod lines;
mod source;
mod split;
pub mod trace;

pub use cloth::{Cloth, Line, Path, Role};
pub use geodesic::Crossing;
pub use source::Source;
pub use split::{Cut, Piece, Side, Stretch};

use super::error::{PatternError, PatternWarning, Result};
use super::settings::Seams;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, heading};
use lines::Set;
use trace::Plane;

/// Adds the seams that were asked for by name or by place.
pub fn add(
    cloth: &mut Cloth,
    seams: &Seams,
    source: &Source,
    warnings: &mut Vec<PatternWarning>,
) -> Result<()> {
    let lead = Set { role: Role::Lead, are_rays: false, are_tight: true };
    match seams {
        Seams::None => Ok(()),
        Seams::Auto | Seams::Creases => {
            cloth.seam_creases();
            Ok(())
        }
        Seams::Groups | Seams::Islands => source.seam_parts(cloth, *seams == Seams::Islands),
        &Seams::Radial { panels, direction, centre } => {
            // On a round surface, cuts through the axis are geodesics as they stand.
            let are_meridians = source.is_round && centre.is_none();
            let centre =
                centre.unwrap_or_else(|| if are_meridians { Vec2::zeros() } else { centre::of(&cloth.mesh) });
            let planes = lines::radial(cloth, panels, direction, centre);
            Set { are_rays: true, are_tight: !are_meridians, ..lead }.seam(cloth, &planes)
        }
        &Seams::Parallel { panels, direction } => {
            lead.seam(cloth, &lines::parallel(&cloth.mesh, panels, heading(direction)))
        }
        Seams::Level(heights) => {
            let planes: Vec<Plane> = heights.iter().map(|&z| Plane::level(z)).collect();
            Set { role: Role::Level, are_rays: false, are_tight: false }.seam(cloth, &planes)
        }
        Seams::Between(pairs) => {
            drawn::seam_all(cloth, &pairs.iter().map(|pair| &pair[..]).collect::<Vec<_>>(), true, warnings)
        }
        Seams::Along(lines) => {
            drawn::seam_all(cloth, &lines.iter().map(Vec::as_slice).collect::<Vec<_>>(), false, warnings)
        }
        Seams::Several(all) => {
            // Those that others may end on come first.
            let mut all: Vec<&Seams> = all.iter().collect();
            all.sort_by_key(|own| match own {
                Seams::Between(_) | Seams::Along(_) => 2,
                Seams::Radial { .. } | Seams::Parallel { .. } => 1,
                _ => 0,
            });
            all.into_iter().try_for_each(|own| add(cloth, own, source, warnings))
        }
    }
}

/// The pieces, in the order in which they are numbered: face by face, and across each from seam to seam.
pub fn in_order(cloth: &Cloth, seams: &Seams) -> Result<Cut> {
    let mut cut = cloth.split()?;
    debug_assert_eq!(cut.pieces.iter().map(|piece| piece.sides.len()).sum::<usize>(), 2 * cut.seams.len());
    if matches!(*seams, Seams::Parallel { panels, .. } if cut.pieces.len() < panels) {
        return Err(PatternError::SeamSlidesOff);
    }
    let across = match seams {
        Seams::Between(pairs) => pairs.first().map(|[from, to]| to.plan - from.plan),
        _ => None,
    };
    let mut pieces: Vec<(usize, Piece)> =
        cut.faces().into_iter().zip(std::mem::take(&mut cut.pieces)).collect();
    pieces.sort_by_value(|(_, piece)| across.map_or(0.0, |first| first.perp(&piece.mesh().centroid().xy())));
    pieces.sort_by_key(|(face, piece)| {
        let lines = piece.sides.iter().filter(|side| side.left).map(|side| cut.seams[side.seam].line);
        (
            *face,
            lines
                .filter(|line| matches!(line.role, Role::Lead | Role::Level))
                .map(|line| (line.role, line.number))
                .min(),
        )
    });
    cut.pieces = pieces.into_iter().map(|own| own.1).collect();
    Ok(cut)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::mesh::Mesh;
    use crate::geometry::{Vec2, Vec3};
    use crate::pattern::settings::Spot;
    use crate::testing::{Formula, dome, mesh_of, near, rectangle, vault};
    use std::f64::consts::TAU;

    fn length(points: &[Vec3]) -> f64 {
        points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
    }

    fn pieces(mesh: &Mesh, seams: Seams) -> Result<Cut> {
        let mut cloth = Cloth { mesh: mesh.clone(), ..Cloth::default() };
        add(&mut cloth, &seams, &Source::default(), &mut Vec::new())?;
        in_order(&cloth, &seams)
    }

    #[test]
    fn a_seam_across_a_vault_is_a_helix() {
        let (mesh, x) = (mesh_of(&vault(), [200, 30]), 1f64.sin());
        let cut =
            pieces(&mesh, Seams::Between(vec![[Vec2::new(-x, 0.5), Vec2::new(x, 2.0)].map(Spot::from)]))
                .unwrap();
        near(length(&cut.seams[0].points), 2.5, 2e-5);
        near(cut.pieces[0].mesh().area(), 2.5, 1e-4);
        near(cut.pieces[1].mesh().area(), 3.5, 1e-4);
    }

    #[test]
    fn a_seam_on_a_dome_is_a_great_circle() {
        let ends = [0.3, 2.0].map(|angle| (heading(angle) * 1f64.sin()).push(1f64.cos()));
        let cut =
            pieces(&mesh_of(&dome(1.0), [240, 60]), Seams::Between(vec![ends.map(|end| end.xy().into())]))
                .unwrap();
        near(length(&cut.seams[0].points), ends[0].angle(&ends[1]), 5e-4);
    }

    #[test]
    fn strips_are_equally_wide_on_the_surface_not_in_plan() {
        let cut = pieces(&mesh_of(&vault(), [200, 4]), Seams::Parallel { panels: 4, direction: TAU / 4.0 })
            .unwrap();
        assert_eq!(cut.pieces.len(), 4);
        cut.pieces.iter().for_each(|piece| near(piece.mesh().area(), 1.5, 0.01));
    }

    #[test]
    fn gores_meet_at_a_peak_that_is_off_centre() {
        let hill =
            mesh_of(&Formula(|u: f64, v: f64| [u, v, -(u - 0.3).powi(2) - (v - 0.6).powi(2)]), [20, 20]);
        assert!((centre::of(&hill) - Vec2::new(0.3, 0.6)).norm() < 1e-12);
        let cut = pieces(&hill, Seams::Radial { panels: 5, direction: 0.1, centre: None }).unwrap();
        near(cut.pieces.iter().map(|piece| piece.mesh().area()).sum(), hill.area(), 1e-12);
        for (piece, side) in
            cut.pieces.iter().flat_map(|piece| piece.sides.iter().map(move |side| (piece, side)))
        {
            assert!(
                side.vertices
                    .iter()
                    .map(|&vertex| piece.mesh().vertices[vertex])
                    .eq(cut.seams[side.seam].points.iter().copied())
            );
        }
    }

    #[test]
    fn seams_that_cross_meet_there() {
        let seams = [[(0.0, 0.1), (3.0, 1.7)], [(0.0, 1.9), (3.0, 0.2)]]
            .map(|ends| ends.map(|(x, y)| Vec2::new(x, y).into()));
        let found = pieces(&rectangle(3.0, 2.0, [5, 5]), Seams::Between(seams.into()));
        assert_eq!(found.map(|cut| (cut.pieces.len(), cut.seams.len())), Ok((4, 4)));
    }
}
