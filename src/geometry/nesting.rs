//! Closed curves in one plane, as the outlines of parts and of their holes.

use super::bounds::Bounds;
use super::contour::{Contour, Figure};
use super::rtree::BoxTree;
use super::{Vec2, polygon};
use crate::parallel;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

/// Of a loop's size: how closely it is followed when it is laid over another.
const FLATTENING: f64 = 1e-5;
/// Of the lesser area. Loops that touch share no more than this, or all but this.
const TOUCHING: f64 = 1e-3;
/// Loops that all lie within each other would take long beyond this.
const MOST_VERTICES_COMPARED: usize = 50_000_000;

pub struct Nesting {
    /// For each loop, how many lie round it. Those at an odd depth are holes.
    pub depths: Vec<usize>,
    /// Of the parts, less their holes.
    pub area: f64,
}

#[derive(Debug, PartialEq)]
pub enum Tangle {
    NotPlanar,
    /// Two loops that overlap, or one that crosses itself, twice.
    Crossing(usize, usize),
    TooIntricate,
}

pub fn nest(loops: &[Contour]) -> Result<Nesting, Tangle> {
    let whole = Contour::from_arcs(loops.iter().flat_map(|own| own.arcs.clone()).collect(), true);
    let mut arcs = whole.in_its_plane().ok_or(Tangle::NotPlanar)?.arcs.into_iter();
    let flat: Vec<Contour> = loops
        .iter()
        .map(|own| Contour::from_arcs(arcs.by_ref().take(own.arcs.len()).collect(), true))
        .collect();
    let measure = |index: usize| {
        let Figure::Encloses(area) = flat[index].figure() else { return Err(Tangle::Crossing(index, index)) };
        let line = flat[index]
            .polyline(FLATTENING * flat[index].bounds().diagonal())
            .map_err(|_| Tangle::TooIntricate)?;
        Ok((area, line.vertices.iter().map(|vertex| [vertex.x, vertex.y]).collect::<Vec<_>>()))
    };
    let (areas, polygons): (Vec<f64>, Vec<_>) =
        parallel::map(flat.len(), measure).into_iter().collect::<Result<_, _>>()?;
    let boxes: Vec<Bounds> = flat.iter().map(Contour::bounds).collect();
    let (tree, mut pairs, mut work) = (BoxTree::<2>::new(boxes.iter().copied()), Vec::new(), 0);
    for (inner, bounds) in boxes.iter().enumerate() {
        for outer in tree.overlapping(bounds).filter(|&outer| (areas[outer], outer) > (areas[inner], inner)) {
            pairs.push((inner, outer));
            work += polygons[inner].len() + polygons[outer].len();
        }
        if work > MOST_VERTICES_COMPARED {
            return Err(Tangle::TooIntricate);
        }
    }
    pairs.sort_unstable();
    let shares = parallel::each(&pairs, |&(inner, outer)| {
        let shared = polygons[inner].overlay(&polygons[outer], OverlayRule::Intersect, FillRule::EvenOdd);
        let area = |line: &Vec<[f64; 2]>| {
            polygon::signed_area(&line.iter().copied().map(Vec2::from).collect::<Vec<_>>())
        };
        shared.iter().flatten().map(area).sum::<f64>().abs() / area(&polygons[inner]).abs()
    });
    let mut depths = vec![0; loops.len()];
    for (&(inner, outer), share) in pairs.iter().zip(shares).filter(|own| own.1 > TOUCHING) {
        if share < 1.0 - TOUCHING || areas[inner] > (1.0 - FLATTENING) * areas[outer] {
            return Err(Tangle::Crossing(inner, outer));
        }
        depths[inner] += 1;
    }
    let area =
        areas.iter().zip(&depths).map(|(area, depth)| if depth % 2 == 0 { *area } else { -area }).sum();
    Ok(Nesting { depths, area })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Vec3;
    use crate::geometry::contour::Rule;
    use crate::testing::near;

    /// On a slope of 3 in 4, so that its area is 1.25 times that in plan.
    fn square(x: f64, y: f64, side: f64) -> Contour {
        let corners = [(x, y), (x + side, y), (x + side, y + side), (x, y + side)]
            .map(|(x, y)| Vec3::new(x, y, 0.75 * x));
        Contour::through(&corners, true, &[0, 1, 2, 3], Rule::Fair).unwrap()
    }

    #[test]
    fn holes_subtract_islands_and_neighbours_add_and_overlaps_are_found() {
        let mut loops = vec![
            square(2.0, 2.0, 1.0),
            square(0.0, 0.0, 10.0),
            square(1.0, 1.0, 4.0),
            square(10.0, 0.0, 2.0),
        ];
        let nesting = nest(&loops).unwrap();
        assert_eq!(nesting.depths, [2, 0, 1, 0]);
        near(nesting.area, 1.25 * (100.0 - 16.0 + 1.0 + 4.0), 1e-10);
        loops.push(square(9.0, 9.0, 2.0));
        assert_eq!(nest(&loops).err(), Some(Tangle::Crossing(4, 1)));
    }
}
