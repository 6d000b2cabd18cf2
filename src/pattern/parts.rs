//! Panels that are equal, so that one template cuts them all.

use super::border::{Beyond, turn, turned};
use super::panel::Panel;
use crate::geometry::polyline::thinned_loop;
use crate::geometry::{Vec2, distance_to_segment, polygon};
use crate::parallel;
use std::f64::consts::PI;

/// In mm: about what a cutter holds; and for found fabric, by how much its mesh makes equal gores differ.
pub const SAME_LINE: f64 = 0.3;
pub const SAME_FABRIC: f64 = 1.0;
/// Of a small panel's size.
const SAME_SHARE: f64 = 5e-4;
/// In radians: as near as cloth can be laid to its grain.
const SAME_GRAIN: f64 = 0.01;

/// All that is cut or drawn on a panel but its names, about its centroid.
struct Template {
    /// The cut lines and the sew lines, and then the guides.
    lines: [Vec<Vec<Vec2>>; 3],
    notches: Vec<Vec2>,
    /// Of its edges, in order.
    finishes: Vec<u8>,
    /// Its area's second moments, as a vector at twice the angle of its long axis.
    moment: Vec2,
    area: f64,
    tolerance: f64,
}

impl Template {
    fn of(panel: &Panel, tolerance: f64) -> Self {
        let (centre, tolerance) =
            (polygon::centroid(&panel.cut[0]), tolerance.min(SAME_SHARE * panel.bounds().diagonal()));
        let centred = |line: &[Vec2]| line.iter().map(|point| point - centre).collect::<Vec<_>>();
        let closed = |lines: &[Vec<Vec2>]| {
            let thin = lines.iter().map(|line| thinned_loop(&centred(line), tolerance / 5.0));
            thin.map(|line| [&line[..], &line[..1]].concat()).collect()
        };
        let guides = panel.marks.guides.iter().map(|line| centred(line)).collect();
        let finish =
            |beyond| if let Beyond::Edge { finish, .. } = beyond { Some(finish as u8) } else { None };
        let mut finishes: Vec<u8> =
            panel.borders.iter().flatten().filter_map(|own| finish(own.beyond)).collect();
        finishes.sort_unstable();
        let doubled = |own: Vec2| Vec2::new(own.x * own.x - own.y * own.y, 2.0 * own.x * own.y);
        let outline = centred(&panel.cut[0]);
        Self {
            lines: [closed(&panel.cut), closed(&panel.sew), guides],
            notches: panel.marks.notches.iter().map(|ends| ends[0] - centre).collect(),
            finishes,
            moment: polygon::sides(&outline)
                .map(|(a, b)| (doubled(a) + doubled(b) + doubled(a + b)) * a.perp(&b))
                .sum(),
            area: panel.cut_area(),
            tolerance,
        }
    }

    /// As it lies, or turned end for end. Its mirror image is another part, since the cloth has two faces.
    fn equals(&self, other: &Self) -> bool {
        let skew =
            Some(turn(self.moment, other.moment) / 2.0).filter(|own| own.abs() < SAME_GRAIN).unwrap_or(0.0);
        (self.area / other.area - 1.0).abs() < 20.0 * SAME_SHARE
            && (&self.finishes, self.notches.len()) == (&other.finishes, other.notches.len())
            && [skew, skew + PI, 0.0, PI]
                .into_iter()
                .any(|angle| self.lies_on(other, angle) && other.lies_on(self, -angle))
    }

    fn lies_on(&self, other: &Self, angle: f64) -> bool {
        let turned = |point: &Vec2| turned(*point, angle);
        let is_on = |point: Vec2, lines: &[Vec<Vec2>]| {
            lines
                .iter()
                .flat_map(|line| line.windows(2))
                .any(|own| distance_to_segment(&point, &own[0], &own[1]) <= self.tolerance)
        };
        self.notches
            .iter()
            .map(turned)
            .all(|point| other.notches.iter().any(|own| (own - point).norm() <= self.tolerance))
            && self
                .lines
                .iter()
                .zip(&other.lines)
                .all(|(own, other)| own.iter().flatten().all(|point| is_on(turned(point), other)))
    }
}

/// The indices of the panels, in sets that are equal within `tolerance`. Each set, and the sets, are in the panels' order.
pub fn of(panels: &[&Panel], tolerance: f64) -> Vec<Vec<usize>> {
    let (templates, mut parts) =
        (parallel::each(panels, |panel| Template::of(panel, tolerance)), Vec::<Vec<usize>>::new());
    for (index, template) in templates.iter().enumerate() {
        match parts.iter_mut().find(|part| templates[part[0]].equals(template)) {
            Some(part) => part.push(index),
            None => parts.push(vec![index]),
        }
    }
    parts
}
