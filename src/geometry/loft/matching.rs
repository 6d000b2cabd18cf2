//! Which points of a loft's stations are joined: corner to corner, nose to nose, and evenly between.
//!
//! The station with the most corners gives the loft its landmarks. They are handed from each station to the
//! next: to its corners, by the assignment that keeps their order and moves them least, and the rest to points
//! in proportion. Stations are compared from their centres, at one size, and turned into one plane.

use super::strip::Strip;
use super::track::Track;
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec3, interpolate, root_between, spaced};
use nalgebra::UnitQuaternion;

/// Along a station, when two are compared.
const SAMPLES: usize = 48;
/// The landmarks that are tried for a closed station's first corner: the nearest so many.
const TRIED_STARTS: usize = 8;
/// Of a station's length. A blunt tail is shorter, and shrinks to so little where the tail is sharp.
const WIDEST_TAIL: f64 = 0.2;
const SHARP_TAIL: f64 = 1e-4;
/// Of the same: how far a nose lies from its tail, at least. Across a circle it is 0.318.
const LEAST_CHORD: f64 = 0.34;
/// Open stations are joined point by point unless that moves them so many times as far, in the mean square.
const POINT_BY_POINT: f64 = 1.3;

/// Two neighbours, as they are compared.
pub struct Pair<'a> {
    tracks: [&'a Track<'a>; 2],
    /// From the first one's plane to the second's.
    turn: UnitQuaternion<f64>,
}

impl<'a> Pair<'a> {
    pub fn new(first: &'a Track<'a>, second: &'a Track<'a>) -> Self {
        let normals = first.station.normal.zip(second.station.normal);
        let turn = normals.and_then(|(a, b)| UnitQuaternion::rotation_between(&a, &b));
        Self { tracks: [first, second], turn: turn.unwrap_or_else(UnitQuaternion::identity) }
    }

    /// The square of the distance between a share of each.
    fn gap(&self, first: f64, second: f64) -> f64 {
        (self.turn * self.tracks[0].drawn(first) - self.tracks[1].drawn(second)).norm_squared()
    }

    /// Its mean, where these shares match and those between them do in proportion.
    pub fn misfit(&self, firsts: &[f64], seconds: &[f64]) -> f64 {
        let shares = spaced(firsts[0], firsts[firsts.len() - 1], 2 * SAMPLES).skip(1).step_by(2);
        shares.map(|share| self.gap(share, interpolate(firsts, seconds, share))).sum::<f64>() / SAMPLES as f64
    }

    /// The second one's shares for the first one's `marks`, whose last is the first again if they are closed.
    fn carry(&self, marks: &[f64]) -> Vec<f64> {
        let (corners, is_closed) = (self.tracks[1].corners(), self.tracks[1].station.contour.closed);
        if !is_closed {
            return self.assign(marks, &[[0.0].as_slice(), &corners, &[1.0]].concat());
        }
        let (Some(&first), count) = (corners.first(), marks.len() - 1) else {
            let shift = self.best_shift();
            return marks.iter().map(|mark| mark + shift).collect();
        };
        let corners = [corners, vec![first + 1.0]].concat();
        let mut starts: Vec<usize> = (0..count).collect();
        starts.sort_by_value(|&start| self.gap(marks[start], first));
        let tried = starts.into_iter().take(TRIED_STARTS).map(|start| {
            let found = rotated(&self.assign(&rotated(marks, start), &corners), (count - start) % count);
            (self.misfit(marks, &found), found)
        });
        let mut found = tried.min_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(Vec::new, |best| best.1);
        if let ([start, middle, end], 2) = (&mut found[..], corners.len()) {
            sharpen_tail([start, middle, end], first);
        }
        found
    }

    /// What to add to a share of the first, where the second has no corner to go by.
    fn best_shift(&self) -> f64 {
        /// In shares, for a slope by differences.
        const STEP: f64 = 1e-5;
        let [own, other] = self.tracks.map(|track| -> Vec<Vec3> {
            spaced(0.0, 1.0, SAMPLES).take(SAMPLES).map(|share| track.drawn(share)).collect()
        });
        // By distances, so that two equal stations match exactly wherever the samples fall.
        let likeness = |other: &dyn Fn(usize) -> Vec3| -> f64 {
            own.iter().enumerate().map(|(k, point)| -(self.turn * point - other(k)).norm_squared()).sum()
        };
        let coarse = (0..SAMPLES).map(|steps| (likeness(&|k| other[(k + steps) % SAMPLES]), steps as f64));
        let best = coarse.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |best| best.1);
        let at = |shift: f64| likeness(&|k| self.tracks[1].drawn(k as f64 / SAMPLES as f64 + shift));
        let [low, high] = [best - 1.0, best + 1.0].map(|steps| steps / SAMPLES as f64);
        root_between(low, high, |shift| at(shift + STEP) - at(shift - STEP))
    }

    /// Shares for the `marks` that take in all the `corners`. The first and last of each go together.
    fn assign(&self, marks: &[f64], corners: &[f64]) -> Vec<f64> {
        let spare = marks.len() - corners.len();
        // For each corner and each count of marks passed over so far: the least cost, and the count before.
        let mut table = vec![
            (0..=spare)
                .map(|skipped| (if skipped == 0 { 0.0 } else { f64::INFINITY }, 0))
                .collect::<Vec<_>>(),
        ];
        for (k, &corner) in corners.iter().enumerate().skip(1) {
            let mut best = (f64::INFINITY, 0);
            let row = (0..=spare).map(|skipped| {
                if table[k - 1][skipped].0 < best.0 {
                    best = (table[k - 1][skipped].0, skipped);
                }
                (best.0 + self.gap(marks[k + skipped], corner), best.1)
            });
            let row = row.collect();
            table.push(row);
        }
        let (mut taken, mut skipped) = (vec![0; corners.len()], spare);
        for k in (0..corners.len()).rev() {
            (taken[k], skipped) = (k + skipped, table[k][skipped].1);
        }
        let matched: Vec<f64> = taken.iter().map(|&k| marks[k]).collect();
        let mut found: Vec<f64> = marks.iter().map(|&mark| interpolate(&matched, corners, mark)).collect();
        taken.into_iter().zip(corners).for_each(|(k, corner)| found[k] = *corner);
        found
    }
}

/// The marks of a closed station, from another of them on.
fn rotated(marks: &[f64], start: usize) -> Vec<f64> {
    marks[start..marks.len() - 1]
        .iter()
        .copied()
        .chain(marks[..=start].iter().map(|mark| mark + 1.0))
        .collect()
}

/// Draws both corners of a blunt tail to a station's one `corner`, so that its base narrows and does not tilt.
fn sharpen_tail([start, middle, end]: [&mut f64; 3], corner: f64) {
    let is_corner =
        |share: f64| ((share - corner) - (share - corner).round()).abs() < SHARP_TAIL * SHARP_TAIL;
    let [first, second] = [*middle - *start, *end - *middle];
    let excess = (first.min(second) - SHARP_TAIL).max(0.0) * if first < second { 1.0 } else { -1.0 };
    if first.min(second) < WIDEST_TAIL && is_corner(*middle) {
        (*start, *end) = (*start + excess, *end + excess);
    } else if first.min(second) < WIDEST_TAIL {
        *middle -= excess;
    }
}

/// The strips between the landmarks. A tip has every share at its one point.
pub fn strips(tracks: &[Track]) -> Vec<Strip> {
    let counts: Vec<usize> = tracks.iter().map(|track| track.corners().len()).collect();
    let real: Vec<usize> = (0..tracks.len()).filter(|&k| !tracks[k].station.is_tip()).collect();
    let lead = real.iter().copied().rev().max_by_key(|&k| counts[k]).unwrap_or(0);
    let (corners, is_closed) = (tracks[lead].corners(), tracks[lead].station.contour.closed);
    let own = match (is_closed, corners.first()) {
        (true, Some(&first)) => [corners, vec![first + 1.0]].concat(),
        _ => [[0.0].as_slice(), &corners, &[1.0]].concat(),
    };
    let mut marks = vec![own; tracks.len()];
    let (below, above) = (real.iter().rev().filter(|&&k| k < lead), real.iter().filter(|&&k| k > lead));
    for (from, to) in below.map(|&k| (k + 1, k)).chain(above.map(|&k| (k - 1, k))) {
        marks[to] = Pair::new(&tracks[from], &tracks[to]).carry(&marks[from]);
    }
    let count = marks[lead].len() - 1;
    let mut strips: Vec<Strip> =
        (0..count).map(|k| Strip::between(marks.iter().map(|own| [own[k], own[k + 1]]))).collect();
    for strip in &mut strips {
        if !is_closed {
            join_point_by_point(strip, tracks, &real);
        } else if counts[lead] == 0 {
            (strip.cut, strip.is_endless) = (Some(0.5), true);
        } else {
            join_noses(strip, tracks);
            strip.cut = strip.cut.or((count == 1).then_some(0.5));
        }
    }
    strips
}

/// How far across a strip that runs from tail to tail a station's nose lies, if it is as slender as a foil.
fn nose(track: &Track, [from, to]: [f64; 2]) -> Option<f64> {
    const STEP: f64 = 1e-6;
    let tail = (track.point(from) + track.point(to)) / 2.0;
    let reach = |t: f64| (track.point(from + t * (to - from)) - tail).norm();
    let coarse = spaced(0.0, 1.0, 2 * SAMPLES).max_by(|&a, &b| reach(a).total_cmp(&reach(b)))?;
    let near = 0.5 / SAMPLES as f64;
    let found = root_between(coarse - near, coarse + near, |t| reach(t + STEP) - reach(t - STEP));
    let is_foil = to - from > 1.0 - WIDEST_TAIL && reach(found) > LEAST_CHORD * track.length(0.0, 1.0);
    (is_foil && (WIDEST_TAIL..1.0 - WIDEST_TAIL).contains(&found)).then_some(found)
}

fn join_noses(strip: &mut Strip, tracks: &[Track]) {
    let noses: Vec<Option<f64>> =
        tracks.iter().enumerate().map(|(k, track)| nose(track, strip.ends(k))).collect();
    let count = noses.iter().flatten().count();
    if count > 0 {
        let mean = noses.iter().flatten().sum::<f64>() / count as f64;
        for (shares, nose) in strip.shares.iter_mut().zip(noses) {
            shares.insert(1, shares[0] + nose.unwrap_or(mean) * (shares[1] - shares[0]));
        }
        strip.anchors.insert(1, mean);
        strip.cut = Some(mean);
    }
}

/// Stations with equally many points in a strip, as from a table of offsets, mean each point to join its like.
fn join_point_by_point(strip: &mut Strip, tracks: &[Track], real: &[usize]) {
    let own = |k: usize| -> Vec<f64> {
        let [from, to] = strip.ends(k);
        [from]
            .into_iter()
            .chain(tracks[k].knots().filter(|&share| share > from && share < to))
            .chain([to])
            .collect()
    };
    let lists: Vec<Vec<f64>> = real.iter().map(|&k| own(k)).collect();
    let count = lists[0].len();
    if count == 2 || lists.iter().any(|list| list.len() != count) {
        return;
    }
    let misfits = real.windows(2).zip(lists.windows(2)).map(|(stations, lists)| {
        let pair = Pair::new(&tracks[stations[0]], &tracks[stations[1]]);
        (pair.misfit(&lists[0], &lists[1]), pair.misfit(&strip.ends(stations[0]), &strip.ends(stations[1])))
    });
    let (by_points, by_length) = misfits.fold((0.0, 0.0), |all, own| (all.0 + own.0, all.1 + own.1));
    if by_points < POINT_BY_POINT * by_length {
        let across = |list: &Vec<f64>, k: usize| (list[k] - list[0]) / (list[count - 1] - list[0]);
        strip.anchors = (0..count)
            .map(|k| lists.iter().map(|list| across(list, k)).sum::<f64>() / lists.len() as f64)
            .collect();
        strip.shares = vec![lists[0].clone(); tracks.len()];
        real.iter().zip(lists).for_each(|(&k, list)| strip.shares[k] = list);
    }
}
