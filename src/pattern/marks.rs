//! What is drawn on a panel for those who sew it: notches, the grain line, names, and lines to lay cloth to.

use super::border::{self, Beyond};
use super::corners::arc;
use super::panel::{Label, Marks, Panel};
use super::rim::Corner;
use super::settings::Settings;
use crate::geometry::polyline::{distances_along, point_at};
use crate::geometry::{Vec2, distance_to_segment, polygon, spaced};
use std::f64::consts::TAU;

/// In mm: read across a loft floor. On a small panel a name takes a third of the room.
const TALLEST_NAME: f64 = 80.0;
/// In mm to each side, and as a share of the room: long enough to lay a rule on, and clear of the seams.
const GRAIN_REACH: f64 = 400.0;
const GRAIN_SHARE: f64 = 0.85;
/// In letter heights from the roomiest point: the grain line lies below it, and the name above.
const GRAIN_DROP: f64 = 0.3;
const NAME_RISE: f64 = 0.7;
/// Of a seam, to each side, so that its direction is not that of one tiny side.
const TANGENT_STEP: f64 = 2e-3;
/// In mm, where there is no allowance to cut into.
const INWARD_NOTCH: f64 = 5.0;
/// Shares of a seam at which a neighbour's name is tried, from the middle outward.
const LABEL_SPOTS: [f64; 6] = [0.5, 0.6, 0.7, 0.4, 0.8, 0.3];
/// In its own heights: how far that name stands in from the seam, and how far it must be from any other.
const LABEL_INSET: f64 = 1.3;
const LABEL_CLEARANCE: f64 = 1.2;
/// The same from the middle of another name.
const LABEL_SPACING: f64 = 3.5;
/// Of the spacing. A notch nearer than this to the seam's end would be taken for the corner.
const LAST_GAP: f64 = 0.1;
/// In mm. A shorter seam, between two that just miss each other, has no room for a notch or a name.
const SHORTEST_MARKED: f64 = 40.0;
/// Slight, so that it only chooses among places of about equal room, as along a strip.
const PULL_TO_MIDDLE: f64 = 0.02;
/// A name needs a good place, not the best, so few are tried.
const SAMPLED_TRIANGLES: usize = 40;
/// In mm: how near to a cut-back, or to where it would be, a panel comes if the corner is its own.
const AT_CORNER: f64 = 1.0;
/// A corner's name is tried on so many rings about it, and then so many times smaller.
const CORNER_RINGS: u32 = 16;
const SHRINKINGS: usize = 4;

/// One side of a seam, on its panel.
#[derive(Clone)]
pub struct Margin {
    pub points: Vec<Vec2>,
    /// Whether the panel lies to their left.
    pub left: bool,
    /// The name of the panel beyond.
    pub neighbour: String,
    /// Of its length, at which it is notched.
    pub shares: Vec<f64>,
    pub allowance: f64,
}

impl Marks {
    pub fn of(panel: &Panel, margins: &[Margin], corners: &[Corner], settings: &Settings) -> Self {
        let (centre, room) = roomiest(panel);
        let height = (room / 3.0).min(settings.units.of_mm(TALLEST_NAME));
        let reach = Vec2::x() * (GRAIN_SHARE * room).min(settings.units.of_mm(GRAIN_REACH));
        let grain = [centre - reach, centre + reach].map(|end| end - Vec2::y() * GRAIN_DROP * height);
        let own = Label {
            text: panel.name.clone(),
            centre: centre + Vec2::y() * NAME_RISE * height,
            along: Vec2::x(),
            height,
        };
        let mut marks =
            Self { grain, labels: vec![own], guides: guides(panel, corners, settings), ..Self::default() };
        margins.iter().for_each(|margin| marks.add_margin(panel, margin, corners, settings));
        for (index, at) in panel.own_corners(corners, settings) {
            if corners[index].is_named || panel.is_patch() {
                marks.add_corner(panel, &apart_from_panels(&corners[index].name), at, height * 0.6);
            }
        }
        marks
    }

    /// Its notches, and the neighbour's name.
    fn add_margin(&mut self, panel: &Panel, margin: &Margin, corners: &[Corner], settings: &Settings) {
        let (Margin { points, left, neighbour, shares, allowance }, height) = (margin, self.labels[0].height);
        let distances = distances_along(points);
        if distances[distances.len() - 1] < settings.units.of_mm(SHORTEST_MARKED).min(height) {
            return;
        }
        let point_at =
            |share: f64| point_at(&distances, points, share.clamp(0.0, 1.0) * distances[distances.len() - 1]);
        let frame = |share: f64| {
            let along = (point_at(share + TANGENT_STEP) - point_at(share - TANGENT_STEP)).normalize();
            (point_at(share), along, Vec2::new(-along.y, along.x) * if *left { 1.0 } else { -1.0 })
        };
        let depth =
            if *allowance > 0.0 { -allowance } else { settings.units.of_mm(INWARD_NOTCH).min(height / 2.0) };
        let is_kept =
            |at: Vec2| panel.corners.iter().all(|own| (own.1 - at).norm() >= corners[own.0].cutback);
        let frames = shares.iter().map(|&share| frame(share)).filter(|own| is_kept(own.0));
        self.notches.extend(frames.map(|(at, _, inward)| [at, at + inward * depth]));
        let small = height * 0.5;
        let spots =
            LABEL_SPOTS.map(frame).map(|(at, along, inward)| (at + inward * LABEL_INSET * small, along));
        let (centre, along) = spots
            .into_iter()
            .filter(|spot| {
                self.labels[1..].iter().all(|other| (other.centre - spot.0).norm() > LABEL_SPACING * small)
            })
            .find(|spot| polygon::clearance(&panel.sew, spot.0) > LABEL_CLEARANCE * small)
            .unwrap_or(spots[0]);
        self.labels.push(Label {
            text: neighbour.into(),
            centre,
            along: along * along.x.signum(),
            height: small,
        });
    }

    /// As near to the corner as there is room for it.
    fn add_corner(&mut self, panel: &Panel, name: &str, at: Vec2, height: f64) {
        let half = |label: &Label| label.height * (0.45 * label.text.chars().count() as f64).hypot(0.6);
        let mut label = Label { text: name.into(), centre: at, along: Vec2::x(), height };
        for _ in 0..SHRINKINGS {
            let reaches = (1..CORNER_RINGS).map(|k| f64::from(k) * half(&label));
            let is_clear = |spot: &Vec2| {
                self.texts().all(|other| (other.centre - spot).norm() > half(other) + half(&label))
                    && distance_to_segment(spot, &self.grain[0], &self.grain[1]) > label.height
                    && polygon::contains(&panel.sew[0], *spot)
                    && polygon::clearance(&panel.sew, *spot) > half(&label)
            };
            let mut spots =
                reaches.flat_map(|reach| arc(at, at + Vec2::x() * reach, TAU).into_iter().step_by(2));
            if let Some(centre) = spots.find(is_clear) {
                return self.notes.push(Label { centre, ..label });
            }
            label.height *= 0.6;
        }
    }
}

impl Panel {
    /// Those that it reaches, or would but for their cut-backs.
    pub fn own_corners(&self, corners: &[Corner], settings: &Settings) -> Vec<(usize, Vec2)> {
        let reach = |index: usize| corners[index].cutback + settings.units.of_mm(AT_CORNER);
        self.corners
            .iter()
            .filter(|own| -polygon::clearance(&self.sew, own.1) < reach(own.0))
            .copied()
            .collect()
    }
}

/// Installers often call their posts P1, P2 and so on, which on the cloth would be read as a neighbour.
fn apart_from_panels(name: &str) -> String {
    let is_like = name.strip_prefix(['P', 'R']).is_some_and(|rest| rest.parse::<usize>().is_ok());
    if is_like { format!("post {name}") } else { name.into() }
}

/// Where the upper panel of each lap ends, and each patch.
fn guides(panel: &Panel, corners: &[Corner], settings: &Settings) -> Vec<Vec<Vec2>> {
    let lap = settings.seam_allowance;
    let is_under =
        |beyond| matches!(beyond, Beyond::Seam { is_over: false, .. } | Beyond::Join { is_over: false, .. });
    let under = panel
        .borders
        .iter()
        .flatten()
        .filter(|own| is_under(own.beyond) && lap.over > 0.0 && lap.over != lap.under);
    let patched = panel.corners.iter().filter(|own| corners[own.0].patch > 0.0 && !panel.is_patch());
    let circle = |&(index, at): &(usize, Vec2)| {
        // It starts off the panel, so that its arc there is in one piece.
        let away = (at - polygon::centroid(&panel.sew[0])).try_normalize(0.0).unwrap_or(Vec2::x());
        arc(at, at + away * corners[index].patch, TAU)
    };
    let lines = under.map(|own| border::moved_left(&own.points, lap.over)).chain(patched.map(circle));
    lines.flat_map(|line| border::within(&line, &panel.sew[0])).collect()
}

/// Where notches go on a seam of `length`, as shares of it: at every `spacing` from its start, so that a
/// panel put on the wrong way round shows. A short seam has one at its middle.
pub fn notch_shares(length: f64, spacing: f64) -> Vec<f64> {
    let count = (length / spacing - LAST_GAP).floor().max(0.0) as usize;
    if count == 0 { vec![0.5] } else { (1..=count).map(|k| k as f64 * spacing / length).collect() }
}

/// A point well inside the panel, with the room round it.
fn roomiest(panel: &Panel) -> (Vec2, f64) {
    let bounds = panel.bounds();
    let lattice = spaced(bounds.min.x, bounds.max.x, 24)
        .flat_map(|x| spaced(bounds.min.y, bounds.max.y, 16).map(move |y| Vec2::new(x, y)));
    // However thin the panel, the middles of its triangles are inside it.
    let triangles =
        panel.mesh.triangles.iter().step_by(panel.mesh.triangles.len().div_ceil(SAMPLED_TRIANGLES).max(1));
    let middles =
        triangles.map(|corners| corners.iter().map(|&corner| panel.flat[corner]).sum::<Vec2>() / 3.0);
    let merit = |spot: &(Vec2, f64)| {
        spot.1 - PULL_TO_MIDDLE * (spot.0 - bounds.centre().xy()).norm() * spot.1.abs() / bounds.size().y
    };
    let spots = lattice.chain(middles).map(|point| (point, polygon::clearance(&panel.sew, point)));
    spots.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notches_are_counted_from_one_end_and_keep_clear_of_the_other() {
        assert_eq!(notch_shares(2.0, 0.5), [0.25, 0.5, 0.75]);
        assert_eq!(notch_shares(1.25, 0.5), [0.4, 0.8]);
        assert_eq!(notch_shares(0.52, 0.5), [0.5]);
    }
}
