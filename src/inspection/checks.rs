//! The wall against the tolerances of API 650, API 653 and EN 1993-1-6, as secondary sources give them.

use super::{Inspection, Roundness};
use crate::geometry::{Vec3, locate};
use crate::units::Units;
use std::f64::consts::TAU;

pub const CHECK_NAMES: [&str; 7] =
    ["plumbness", "radius", "radial_deviation", "peaking", "banding", "out_of_roundness", "dimple"];

#[derive(Debug, Clone, Default)]
pub struct Standard {
    /// API 653 in place of API 650.
    pub in_service: bool,
    /// The fabrication class of EN 1993-1-6: 0 for A, to 2 for C.
    pub class: usize,
    /// The user's own, in the order of [`CHECK_NAMES`].
    pub limits: [Option<f64>; 7],
    pub nominal_radius: Option<f64>,
    /// Of the thinnest plate.
    pub thickness: Option<f64>,
}

pub struct Check {
    pub name: &'static str,
    pub value: f64,
    pub limit: f64,
    /// Value and limit are fractions, not lengths.
    pub is_ratio: bool,
    pub source: String,
    pub worst_at: Vec3,
}

type Finding = Option<(f64, Vec3)>;

fn worst(findings: impl Iterator<Item = (f64, Vec3)>) -> Finding {
    findings.map(|(value, at)| (value.abs(), at)).max_by(|a, b| a.0.total_cmp(&b.0))
}

impl Inspection {
    pub fn check(&mut self, standard: &Standard, units: Units) {
        let (map, mm) = (&self.map, |length: f64| units.of_mm(length));
        let (last, radius) = (map.heights.len() - 1, standard.nominal_radius.unwrap_or(self.cylinder.radius));
        let height = map.heights[last] - map.heights[0];
        let lean = map.points.iter().map(|column| {
            let outward = (column[0].xy() - self.cylinder.axis_at(column[0].z)).normalize();
            ((column[last] - column[0]).xy().dot(&outward), column[last])
        });
        let off_radius = |row: usize| {
            let surplus = self.cylinder.radius - radius;
            let off =
                move |(column, deviations): (&Vec<Vec3>, &Vec<f64>)| (deviations[row] + surplus, column[row]);
            map.points.iter().zip(&self.deviations).map(off)
        };
        let (row, share) = locate(&map.heights, (map.heights[0] + mm(300.0)).min(map.heights[last]));
        let at_foot = off_radius(row)
            .zip(off_radius(row + 1))
            .map(|(a, b)| (a.0 + share * (b.0 - a.0), a.1.lerp(&b.1, share)));
        let roundness = (0..=last)
            .map(|row| Roundness::of(&map.level(row)))
            .map(|ring| (ring.out_of_roundness, ring.widest));
        let dimple = standard.thickness.and_then(|thickness| {
            let gauge = 4.0 * (radius * thickness).sqrt();
            worst(
                [0, 1]
                    .into_iter()
                    .filter_map(|axis| self.under_board(gauge, axis))
                    .map(|(depth, at)| (depth / gauge, at)),
            )
        });
        let radius_limit = mm([(12e3, 13.0), (45e3, 19.0), (75e3, 25.0)]
            .into_iter()
            .find(|band| 2.0 * radius < mm(band.0))
            .map_or(32.0, |band| band.1));
        let (api, plumb) = if standard.in_service {
            ("API 653", (height / 100.0).min(mm(127.0)))
        } else {
            ("API 650", height / 200.0)
        };
        let en = format!("EN 1993-1-6 class {}", ["A", "B", "C"][standard.class]);
        let found = [
            (worst(lean), plumb, api),
            (worst(at_foot), radius_limit, "API 650"),
            (worst((row + 1..=last).flat_map(off_radius)), 3.0 * radius_limit, "API 653"),
            (self.under_board(mm(900.0), 0), mm(13.0), "API 650"),
            (self.under_board(mm(900.0), 1), mm(13.0), "API 650"),
            (worst(roundness), [0.007, 0.010, 0.015][standard.class], &en),
            (dimple, [0.006, 0.010, 0.016][standard.class], &en),
        ];
        let check = |(index, (finding, limit, source)): (usize, (Finding, f64, &str))| {
            let ((value, worst_at), own) = (finding?, standard.limits[index]);
            let source = if own.is_some() { "the spec" } else { source }.into();
            Some(Check {
                name: CHECK_NAMES[index],
                value,
                limit: own.unwrap_or(limit),
                is_ratio: index >= 5,
                source,
                worst_at,
            })
        };
        self.checks = found.into_iter().enumerate().filter_map(check).collect();
    }

    /// The largest gap at the middle of a board of this length, laid round the wall (axis 0) and shaped to
    /// its radius, or laid straight up it. `None` if the wall is too small for the board.
    fn under_board(&self, length: f64, axis: usize) -> Finding {
        let (map, columns, rows) = (&self.map, self.deviations.len(), self.map.heights.len());
        let pitch = [TAU * self.cylinder.radius / columns as f64, map.heights[1] - map.heights[0]][axis];
        let (whole, part) = ((length / 2.0 / pitch) as usize, (length / 2.0 / pitch).fract());
        let margin = if axis == 1 { whole + 1 } else { 0 };
        let wrapped = |column: usize| if column >= columns { column - columns } else { column };
        let gap = |(i, j): (usize, usize)| {
            let pair = |steps: usize| match axis {
                0 => {
                    self.deviations[wrapped(i + steps)][j] + self.deviations[wrapped(i + columns - steps)][j]
                }
                _ => self.deviations[i][j + steps] + self.deviations[i][j - steps],
            };
            (
                self.deviations[i][j] - ((1.0 - part) * pair(whole) + part * pair(whole + 1)) / 2.0,
                map.points[i][j],
            )
        };
        let fits = axis == 1 || 4 * whole < columns;
        worst(
            (0..columns)
                .filter(|_| fits)
                .flat_map(|i| (margin..rows.saturating_sub(margin)).map(move |j| (i, j)))
                .map(gap),
        )
    }
}
