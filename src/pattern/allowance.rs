//! The cut line: the sew line moved outward by an allowance that differs from side to side.

use crate::geometry::{Vec2, polygon};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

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
        outlines.sort_by(|a, b| polygon::signed_area(b).total_cmp(&polygon::signed_area(a)));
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
        .all(|(a, b)| crate::geometry::distance_to_segment(&point, &a.0, &b.0) >= 0.9 * a.1.min(b.1))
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
        if first == second && cosine > 0.9 && first * sine.abs() < room {
            raw.push(corner + (end - corner + start - corner) / (1.0 + cosine));
        } else if sine <= 1e-9 && (sine < -1e-9 || cosine > 0.0) {
            raw.extend([end, corner, start]);
        } else if onward.min(back) < 0.0 {
            // The wider allowance ends square, and the narrower runs up to that end.
            let narrow = first.min(second) / first.max(second) / cosine;
            raw.extend(if first > second {
                [end, corner + (end - corner) * narrow]
            } else {
                [corner + (start - corner) * narrow, start]
            });
        } else if onward.max(back) <= limit && sine > 1e-9 {
            raw.push(end + incoming * onward);
        } else {
            raw.extend([end + incoming * onward.abs().min(limit), start - outgoing * back.abs().min(limit)]);
        }
    }
    raw
}
