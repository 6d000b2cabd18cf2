//! The solid between some faces and a level plane under them.

use super::{Face, borders, loops, outline, reversed};
use crate::geometry::Vec3;
use crate::geometry::loft::vector_area;
use crate::geometry::spline::{Patch, Spline};

/// Of the distance within which points are taken as one: a flat face's edges keep far closer to its plane.
const IN_PLANE: f64 = 0.01;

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
    let mut feet: Vec<Vec<Spline>> = Vec::new();
    for mut rim in rims {
        let start = rim.iter().position(|edge| edge.points[0].z == base);
        rim.rotate_left(start.unwrap_or(0));
        let mut foot = Vec::new();
        for arch in rim.split_inclusive(|edge| edge.ends()[1].z == base) {
            if let Some((wall, sill)) = start.and_then(|_| flat_wall(arch, near)) {
                faces.extend(wall);
                foot.push(sill);
                continue;
            }
            for edge in arch.iter().filter(|edge| edge.points.iter().any(|point| point.z != base)) {
                let sites = edge.knots.sites();
                let is_plumb = edge.points.iter().all(|point| (point - edge.points[0]).xy().norm() < near);
                if is_plumb || sites[1..sites.len() - 1].iter().any(|&site| edge.point(site).z <= base) {
                    return None;
                }
                faces.push(Face::of_patch(Patch::ruled(&edge.map(lowered), edge)));
            }
            foot.extend(arch.iter().map(|edge| edge.map(lowered)));
        }
        feet.push(reversed(&foot));
    }
    faces.extend(Face::flats(-Vec3::z(), &feet));
    Some(faces)
}

/// For edges that leave the base and come back to it in one upright plane, as a transom's do: the face under
/// them, and its line on the base. `None` if they touch the base between.
fn flat_wall(arch: &[Spline], near: f64) -> Option<(Vec<Face>, Spline)> {
    let sill = Spline::line(arch[0].points[0], arch[arch.len() - 1].ends()[1]);
    let [from, to] = sill.ends();
    let normal = (to - from).cross(&Vec3::z()).try_normalize(near)?;
    let is_flat = arch
        .iter()
        .flat_map(|edge| &edge.points)
        .all(|own| (own - from).dot(&normal).abs() < IN_PLANE * near);
    let is_clear = outline(arch).iter().all(|own| own.z > from.z || *own == from || *own == to);
    let is_raised = arch.iter().flat_map(|edge| &edge.points).any(|own| own.z > from.z);
    let border = [reversed(arch), vec![sill.clone()]].concat();
    (is_flat && is_clear && is_raised).then(|| (Face::flats(normal, &[border]), sill))
}
