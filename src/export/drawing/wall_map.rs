//! A tank's wall unrolled, coloured by its deviation, with its checks.

use super::{Anchor, Colour, Label, Mark, Style};
use crate::geometry::{Vec2, Vec3, heading, spaced};
use crate::inspection::{Inspection, Verdict};
use crate::units::{Units, decimals, percent, round_up_nicely, significant};
use std::f64::consts::TAU;

/// Of the radius, so that rounding on a perfect wall does not show as a pattern.
const LEAST_REACH: f64 = 1e-4;
/// On each side of zero.
const BANDS: i32 = 10;

/// The unit in which deviations are spoken of, and the factor to it.
pub fn fine_units(units: Units) -> (Units, f64) {
    let fine = if units.is_imperial() { Units::Inches } else { Units::Millimetres };
    (fine, units.factor_to(fine))
}

/// The deviation at the ends of the colour scale.
pub fn colour_reach(inspection: &Inspection) -> f64 {
    inspection
        .fit
        .most
        .value
        .max(-inspection.fit.least.value)
        .max(LEAST_REACH * inspection.fit.cylinder.radius)
}

/// The map, with its axes and legend, within the box from `low` to `high`.
pub fn map(inspection: &Inspection, units: Units, low: Vec2, high: Vec2) -> Vec<Mark> {
    let (heights, (fine, to_fine)) = (&inspection.map.heights, fine_units(units));
    let (bottom, height) = (heights[0], heights[heights.len() - 1] - heights[0]);
    let (corner, size) = (low + Vec2::new(14.0, 11.0), high - low - Vec2::new(40.0, 18.0));
    let on_paper = |turn: f64, rise: f64| corner + size.component_mul(&Vec2::new(turn, rise));
    let step = round_up_nicely(colour_reach(inspection) * to_fine / f64::from(BANDS));
    let last = (colour_reach(inspection) * to_fine / step).round().max(1.0) as i32;
    let colour =
        |band: i32| Colour::on_scale(&Colour::DIVERGING, 0.5 + f64::from(band) / f64::from(2 * last));

    let (columns, rows) = (inspection.deviations.len(), heights.len() - 1);
    let mut paths = vec![Vec::new(); 2 * last as usize + 1];
    let (fine_rows, edge) = (rows.max(160), |k: usize, count: usize| k as f64 / count as f64);
    for row in 0..fine_rows {
        let position = (row as f64 + 0.5) / fine_rows as f64 * rows as f64;
        let (j, t) = (position as usize, position.fract());
        let value = |i: usize| {
            inspection.deviations[i % columns][j] * (1.0 - t) + inspection.deviations[i % columns][j + 1] * t
        };
        let bands: Vec<i32> = (0..columns)
            .map(|i| (((value(i) + value(i + 1)) / 2.0 * to_fine / step).round() as i32).clamp(-last, last))
            .collect();
        let mut start = 0;
        for run in bands.chunk_by(|a, b| a == b) {
            let corners =
                [(start, row), (start + run.len(), row), (start + run.len(), row + 1), (start, row + 1)];
            paths[(run[0] + last) as usize]
                .push(corners.map(|(i, j)| on_paper(edge(i, columns), edge(j, fine_rows))).into());
            start += run.len();
        }
    }
    let mut marks: Vec<Mark> = (-last..)
        .zip(paths)
        .map(|(band, paths)| Mark::Paths { paths, closed: true, style: Style::area(colour(band)) })
        .collect();

    let thin = Style::line(Colour::INK, 0.18);
    marks.push(Mark::rectangle(corner, corner + size, thin));
    for degrees in (0..=360).step_by(30) {
        let at = on_paper(f64::from(degrees) / 360.0, 0.0);
        marks.extend([
            Mark::path([at, at - Vec2::y() * 1.2], false, thin),
            Mark::text(format!("{degrees}°"), at - Vec2::y() * 4.4, 2.8, Anchor::Middle),
        ]);
    }
    let rise = round_up_nicely(height / 10.0);
    for level in (0..).map(|k| f64::from(k) * rise).take_while(|&level| level <= height * 1.0001) {
        let at = on_paper(0.0, level / height);
        marks.extend([
            Mark::path([at, at - Vec2::x() * 1.2], false, thin),
            Mark::text(significant(level, 6), at - Vec2::new(2.0, 1.0), 2.8, Anchor::End),
        ]);
    }
    marks.push(Mark::text(
        "Angle from +x, anticlockwise from above: the wall as seen from outside",
        on_paper(0.5, 0.0) - Vec2::y() * 9.0,
        2.8,
        Anchor::Middle,
    ));
    marks.push(Mark::Text(Label {
        angle: TAU / 4.0,
        ..Label::new(format!("Height, {units}"), on_paper(0.0, 0.5) - Vec2::x() * 11.0, 2.8, Anchor::Middle)
    }));
    marks.push(Mark::text(
        format!("Deviation from the best cylinder, {fine}; outward is positive"),
        on_paper(0.0, 1.0) + Vec2::y() * 2.5,
        3.4,
        Anchor::Start,
    ));
    for band in -last..=last {
        let level = |offset: f64| on_paper(1.0, (f64::from(band + last) + offset) / f64::from(2 * last + 1));
        marks.push(Mark::rectangle(
            level(0.0) + Vec2::x() * 6.0,
            level(1.0) + Vec2::x() * 11.0,
            Style::area(colour(band)),
        ));
        if band % (1 + last / 6) == 0 {
            marks.push(Mark::text(
                significant(f64::from(band) * step, 4),
                level(0.5) + Vec2::new(12.5, -1.0),
                2.8,
                Anchor::Start,
            ));
        }
    }
    let spot = |point: &Vec3| {
        on_paper(inspection.fit.cylinder.bearing(point) / TAU, ((point.z - bottom) / height).clamp(0.0, 1.0))
    };
    for (value, at) in [inspection.fit.least, inspection.fit.most]
        .iter()
        .filter(|extreme| extreme.value.abs() * to_fine > step / 2.0)
        .map(|extreme| (extreme.value, spot(&extreme.at)))
    {
        let towards_middle = (on_paper(0.5, 0.5) - at).map(f64::signum);
        let anchor = if towards_middle.x > 0.0 { Anchor::Start } else { Anchor::End };
        marks.push(Mark::path(
            spaced(0.0, TAU, 16).skip(1).map(|angle| at + heading(angle) * 1.2),
            true,
            Style::line(Colour::INK, 0.3),
        ));
        marks.push(Mark::text(
            significant(value * to_fine, 3),
            at + towards_middle.component_mul(&Vec2::new(3.5, 3.5)) - Vec2::y(),
            3.0,
            anchor,
        ));
    }
    marks
}

fn check_row(verdict: &Verdict, inspection: &Inspection, units: Units) -> [String; 6] {
    let (fine, to_fine) = fine_units(units);
    let [found, limit] = [verdict.worst.value, verdict.limit].map(|value| match verdict.check.is_ratio() {
        true => percent((value * 1e6).round() / 1e6),
        false => format!("{} {fine}", decimals(value * to_fine, if fine == Units::Inches { 3 } else { 1 })),
    });
    let (bearing, height) =
        (inspection.fit.cylinder.bearing(&verdict.worst.at), verdict.worst.at.z - inspection.map.heights[0]);
    let place = format!("{:.0}°, {}", bearing.to_degrees(), units.show(height));
    let result = if verdict.passes() { "within" } else { "EXCEEDED" };
    [verdict.check.name().replace('_', " "), found, limit, result.into(), place, verdict.source.into()]
}

/// The checks as a table whose upper left is at `corner`.
pub fn checks(inspection: &Inspection, units: Units, corner: Vec2) -> Vec<Mark> {
    const COLUMNS: [f64; 6] = [0.0, 42.0, 70.0, 98.0, 128.0, 168.0];
    let mut marks = vec![Mark::path(
        [0.0, 215.0].map(|x| corner + Vec2::new(x, -5.4)),
        false,
        Style::line(Colour::GREY, 0.18),
    )];
    let mut rows = vec![(
        ["Check", "Found", "Limit", "Result", "Worst at", "Limit from"].map(String::from),
        Colour::INK,
    )];
    rows.extend(inspection.verdicts.iter().map(|own| {
        (check_row(own, inspection, units), if own.passes() { Colour::INK } else { Colour::RED })
    }));
    for (row, &(ref cells, colour)) in rows.iter().enumerate() {
        let cell = |(text, x): (&String, f64)| {
            Mark::Text(Label {
                colour,
                ..Label::new(text, corner + Vec2::new(x, -4.0 - 5.2 * row as f64), 3.2, Anchor::Start)
            })
        };
        marks.extend(cells.iter().zip(COLUMNS).map(cell));
    }
    let note =
        "The standards' limits are from secondary sources: confirm them against the edition that applies.";
    marks.push(Mark::Text(Label {
        colour: Colour::GREY,
        ..Label::new(note, corner - Vec2::y() * (5.0 + 5.2 * rows.len() as f64), 2.8, Anchor::Start)
    }));
    marks
}
