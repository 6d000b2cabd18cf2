//! The solid between some faces and a level plane under them.

use super::{Face, borders, loops, outline, reversed};
use crate::geometry::Vec3;
use crate::geometry::loft::vector_area;
use crate::geometry::spline::{Patch, Spline};

/// Control points within `near` of the base are put on it. `None` if an edge lies only partly on the base, or
/// the border touches itself.
pub fn down_to(faces: &[Face], base: f64, near: f64) -> Option<Vec<Face>> {
    let lowered = |point: &Vec3| point.xy().push(base);
    let snapped = |point: &Vec3| if (point.z - base).abs() < near { lowered(point) } else { *point };
    let mut faces: Vec<Face> = faces.iter().map(|face| face.map(&snapped)).collect();
    let mut rims = loops(borders(&faces)).filter(|rims| !rims.is_empty())?;
    if rims.iter().map(|own| vector_area(&outline(own)).z).sum::<f64>() < 0.0 {
        faces = faces.into_iter().map(Face::flipped).collect();
        rims = rims.iter().map(|own| reversed(own)).collect();
    }
    for edge in rims.iter().flatten().filter(|edge| edge.points.iter().any(|point| point.z != base)) {
        let sites = edge.knots.sites();
        if sites[1..sites.len() - 1].iter().any(|&site| edge.point(site).z <= base) {
            return None;
        }
        faces.push(Face::of_patch(Patch::ruled(&edge.map(lowered), edge)));
    }
    let feet: Vec<Vec<Spline>> =
        rims.iter().map(|own| reversed(own).iter().map(|edge| edge.map(lowered)).collect()).collect();
    faces.extend(Face::flats(-Vec3::z(), &feet));
    Some(faces)
}
