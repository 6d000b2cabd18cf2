//! Names on curves, as on a map's contours: each where the others leave it the most room.

use super::{Anchor, Colour, Mark, Style};
use crate::geometry::Vec2;
use crate::geometry::polyline::length_of;

/// In mm on the sheet, and a figure's width as a share of that.
const SIZE: f64 = 2.2;
const ADVANCE: f64 = 0.64;
/// Along each curve.
const PLACES: usize = 60;
/// The places on each side of a name that should lie in line with it.
const BESIDE: usize = 4;
/// In halves of a name's size: more room than this is no better.
const AMPLE: f64 = 100.0;
/// Among more curves, no name would be seen to belong to one.
const MOST_CURVES: usize = 60;

/// Evenly along some lines, by their length.
fn places(lines: &[Vec<Vec2>]) -> Vec<Vec2> {
    let steps = || lines.iter().flat_map(|line| line.windows(2)).map(|own| (own[0], own[1] - own[0]));
    let gap = steps().map(|step| step.1.norm()).sum::<f64>() / PLACES as f64;
    let (mut places, mut ahead) = (Vec::new(), gap / 2.0);
    for (start, step) in steps() {
        while ahead < step.norm() {
            places.push(start + step * (ahead / step.norm()));
            ahead += gap;
        }
        ahead -= step.norm();
    }
    places
}

/// A curve that is too small for its name, or has no place clear of the other names, gets none.
pub fn on_curves(curves: &[(String, Vec<Vec<Vec2>>)]) -> Vec<Mark> {
    if curves.len() > MOST_CURVES {
        return Vec::new();
    }
    let places: Vec<Vec<Vec2>> = curves.iter().map(|curve| places(&curve.1)).collect();
    let (mut marks, mut taken) = (Vec::new(), Vec::<(Vec2, Vec2)>::new());
    for (index, (name, _)) in curves.iter().enumerate() {
        let (own, half) = (&places[index], Vec2::new(ADVANCE * name.len() as f64, 1.1) * SIZE / 2.0);
        let is_clear = |at: &Vec2| {
            taken.iter().all(|(centre, other)| ((at - centre).abs() - half - other).max() > 0.0)
                && own.iter().any(|other| (other - at).norm() > 2.0 * half.x)
        };
        let room = |at: &Vec2| {
            let others = places.iter().enumerate().filter(|other| other.0 != index).flat_map(|other| other.1);
            others.map(|other| (other - at).component_div(&half).norm()).fold(f64::INFINITY, f64::min)
        };
        // A name must not hide an end, a corner or a tail.
        let merit = |near: &[Vec2]| {
            let straightness = (near[2 * BESIDE] - near[0]).norm() / length_of(near);
            (room(&near[BESIDE]).min(AMPLE) * straightness.powi(8), near[BESIDE])
        };
        let clear = own.windows(2 * BESIDE + 1).filter(|near| is_clear(&near[BESIDE]));
        let best = clear.map(merit).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, at)) = best {
            taken.push((at, half));
            marks.push(Mark::rectangle(at - half, at + half, Style::area(Colour::WHITE)));
            marks.push(Mark::text(name, at - Vec2::y() * 0.36 * SIZE, SIZE, Anchor::Middle));
        }
    }
    marks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_lines_that_meet_are_named_where_they_part_and_a_speck_is_not() {
        let line = |name: &str, x: f64, y: f64| (name.into(), vec![vec![Vec2::zeros(), Vec2::new(x, y)]]);
        let marks = on_curves(&[line("a", 60.0, 0.0), line("b", 60.0, 30.0), line("c", 0.1, 0.1)]);
        let xs =
            marks.iter().filter_map(|mark| if let Mark::Text(own) = mark { Some(own.at.x) } else { None });
        assert_eq!(xs.map(f64::floor).collect::<Vec<_>>(), [55.0; 2]);
    }
}
