//! The cut line: the sew line moved outward by an allowance that differs from side to side.
//!
//! Each side is offset and the corners are mitred; the loops of that raw curve are then cleared by winding
//! numbers (Chen and McMains, 2005). The sew line must not cross itself.

use crate::geometry::sort::SortByValue;
use crate::geometry::{NEGLIGIBLE, Vec2, polygon};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

/// Of the allowance. A true cut-out keeps all of it but for rounding, and one turned inside out far less.
const KEPT_SHARE: f64 = 0.9;
/// A turn of under 26 degrees is a point of a curve, and gets one plain mitre.
const GENTLE_COSINE: f64 = 0.9;

/// A corner of a loop that has the cloth on its left, with the allowance of the side that starts there.
pub type Station = (Vec2, f64);

/// A pointed corner is cut off square at this many allowances from the sew line's corner.
const MITRE_LIMIT: f64 = 1.5;

/// The outer cut line, anticlockwise, then the cut-outs that are left.
pub fn cut_lines(loops: &[Vec<Station>]) -> Vec<Vec<Vec2>> {
    if loops.iter().flatten().all(|station| station.1 == 0.0) {
        return loops.iter().map(|stations| stations.iter().map(|station| station.0).collect()).collect();
    }
    // The raw offset loops back on itself in hollows. Keeping what it winds round once or more clears that.
    let filled = |stations: &[Station]| {
        let raw: Vec<[f64; 2]> = raw_offset(stations).into_iter().map(Into::into).collect();
        let is_hole =
            polygon::signed_area(&stations.iter().map(|station| station.0).collect::<Vec<_>>()) < 0.0;
        let shapes = raw.simplify_shape(if is_hole { FillRule::Negative } else { FillRule::Positive });
        let outlines = shapes.into_iter().filter_map(|shape| shape.into_iter().next());
        let mut outlines: Vec<Vec<Vec2>> =
            outlines.map(|outline| outline.into_iter().map(Vec2::from).collect()).collect();
        outlines.sort_by_value(|outline| -polygon::signed_area(outline));
        if is_hole {
            outlines.iter_mut().for_each(|outline| outline.reverse());
            // An allowance wider than the hole turns it inside out, which is no cut-out.
            outlines.retain(|outline| keeps_allowances(outline[0], stations));
        } else {
            outlines.truncate(1);
        }
        outlines
    };
    loops.iter().flat_map(|stations| filled(stations)).collect()
}

fn keeps_allowances(point: Vec2, stations: &[Station]) -> bool {
    polygon::sides(stations)
        .all(|(a, b)| crate::geometry::distance_to_segment(&point, &a.0, &b.0) >= KEPT_SHARE * a.1.min(b.1))
}

fn raw_offset(stations: &[Station]) -> Vec<Vec2> {
    let count = stations.len();
    let mut raw = Vec::with_capacity(count);
    for k in 0..count {
        let ((before, first), (corner, second), (after, _)) =
            (stations[(k + count - 1) % count], stations[k], stations[(k + 1) % count]);
        let (incoming, outgoing) = ((corner - before).normalize(), (after - corner).normalize());
        let [end, start] = [(incoming, first), (outgoing, second)]
            .map(|(along, width)| corner + Vec2::new(along.y, -along.x) * width);
        let (sine, cosine) = (incoming.perp(&outgoing), incoming.dot(&outgoing));
        // How far each offset side must run on to meet the other.
        let [onward, back] = [(second - first * cosine) / sine, (first - second * cosine) / sine];
        let room = (corner - before).norm().min((after - corner).norm()) / 2.0;
        let limit = MITRE_LIMIT * first.max(second);
        if first == second && cosine > GENTLE_COSINE && first * sine.abs() < room {
            raw.push(corner + (end - corner + start - corner) / (1.0 + cosine));
        } else if sine <= NEGLIGIBLE && (sine < -NEGLIGIBLE || cosine > 0.0) {
            raw.extend([end, corner, start]);
        } else if onward.min(back) < 0.0 {
            // The wider allowance ends square, and the narrower runs up to that end.
            let narrow = first.min(second) / first.max(second) / cosine;
            raw.extend(if first > second {
                [end, corner + (end - corner) * narrow]
            } else {
                [corner + (start - corner) * narrow, start]
            });
        } else if onward.max(back) <= limit && sine > NEGLIGIBLE {
            raw.push(end + incoming * onward);
        } else {
            raw.extend([end + incoming * onward.abs().min(limit), start - outgoing * back.abs().min(limit)]);
        }
    }
    raw
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{near, plan};

    fn with(corners: Vec<Vec2>, allowances: [f64; 4]) -> Vec<Station> {
        corners.into_iter().zip(allowances).collect()
    }

    #[test]
    fn each_side_moves_out_by_its_own_allowance_and_a_hole_shrinks_or_closes() {
        let outline = with(plan([(0.0, 0.0), (4.0, 0.0), (4.0, 3.0), (0.0, 3.0)]), [0.1, 0.2, 0.1, 0.15]);
        let hole = |allowance| with(plan([(1.0, 1.0), (1.0, 2.0), (2.0, 2.0), (2.0, 1.0)]), [allowance; 4]);
        let lines = cut_lines(&[outline.clone(), hole(0.1)]);
        near(polygon::signed_area(&lines[0]), 4.35 * 3.2, 1e-6);
        near(polygon::signed_area(&lines[1]), -0.64, 1e-6);
        assert_eq!(cut_lines(&[outline, hole(0.6)]).len(), 1);
    }

    #[test]
    fn a_sharp_tip_is_cut_off_and_keeps_its_allowance() {
        let stations = with(plan([(0.0, 0.0), (9.0, 0.5), (0.0, 1.0)]), [0.1; 4]);
        let line = cut_lines(std::slice::from_ref(&stations)).remove(0);
        assert!(line.iter().all(|point| point.x < 9.16));
        for (a, b) in polygon::sides(&line) {
            assert!(
                stations.iter().all(|own| crate::geometry::distance_to_segment(&own.0, &a, &b) > 0.1 - 1e-6)
            );
        }
    }
}
