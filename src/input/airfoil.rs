//! Airfoil files, in Selig's order or Lednicer's.
//!
//! The public collections put anything above and below the coordinates: titles with numbers in them, the box
//! line of MSES, notes, web addresses. So the coordinates are known by their shape, not by their layout.

use super::points::{Points, noise_of};
use super::text::TextFile;
use super::unused::{Part, listing};
use super::{Reading, notes, number, words};
use crate::geometry::Vec2;
use crate::units::percent;

/// Of the chord. Published tables miss 0 and 1 by up to this much.
const CHORD_SLACK: f64 = 0.02;
/// Of the chord: a side's last point lies beyond the first of these, and the whole outline's beyond the
/// second.
const NEAR_TAIL: f64 = 0.9;
const AT_TAIL: f64 = 0.97;
/// Of the chord. Points that come back this far from the nose were meant to reach the tail.
const HALF_WAY: f64 = 0.5;
/// Of the chord, to each side. A circle has 0.5.
const THICKEST: f64 = 0.45;
/// In radians. Old tables were read off drawings, and their flats meet at up to 5 degrees where the section is
/// smooth. A thin double wedge turns by more.
const LEAST_KINK: f64 = 0.095;
/// The nose, and three to a side.
const LEAST_POINTS: usize = 7;

/// The airfoil that a short file holds, if any. `separators` may stand between x and y, besides spaces.
pub fn read(file: &TextFile, separators: &[char]) -> Option<Points> {
    let pair = |line: &str| {
        let mut cells = line
            .split(|c: char| c.is_whitespace() || separators.contains(&c))
            .filter(|cell| !cell.is_empty());
        let pair = [number::plain(cells.next()?)?, number::plain(cells.next()?)?];
        cells.next().is_none().then_some(pair)
    };
    let lines =
        file.head.text.lines().enumerate().filter(|line| file.is_short() && !line.1.trim().is_empty());
    let lines: Vec<(usize, &str, Option<[f64; 2]>)> =
        lines.map(|(k, line)| (k + 1, line, pair(line))).collect();
    let start = lines.windows(LEAST_POINTS).position(|run| run.iter().all(|line| line.2.is_some()))?;
    let count = lines[start..].iter().take_while(|line| line.2.is_some()).count();
    let (title, rest) = lines.split_at(start);
    let (table, footer) = rest.split_at(count);
    // The error for a slip in the first or last row is for the reader of tables.
    let is_slip = |line: &(usize, &str, _)| {
        let mut cells = line.1.split_whitespace();
        cells.clone().count() == 2
            && cells.next().is_some_and(|x| {
                x.contains('.') && number::plain(x).is_some_and(|x| x.abs() < 1.0 + CHORD_SLACK)
            })
    };
    // AeroDyn's files give a point of reference above the shape, which may be a blade's round root.
    let is_aerodyn = title.first().is_some_and(|line| line.1.contains("NumCoords"));
    if !is_aerodyn && title.iter().skip(1).chain(footer.first()).any(is_slip) {
        return None;
    }
    // A title may be two numbers itself.
    let mut points = [table, &table[1..]].into_iter().find_map(|rows| {
        let coordinates: Vec<f64> = rows.iter().flat_map(|line| line.2).flatten().collect();
        let noise = noise_of(&coordinates, 2);
        let mut points = Points {
            noise,
            ..Points::new(2, coordinates, rows.iter().map(|line| line.0).collect(), file.head.clone())
        };
        let is_titled = rows.len() < table.len();
        // A title, unlike headings, marks a `.dat` file as an airfoil of any chord.
        let is_named = !separators.is_empty() && start == 1 && !words::X.has_any(&words::of(title[0].1));
        (!(is_titled && (start > 0 || table[0].2?[0].abs() < 2.0))
            && (recognise(&mut points)
                || (is_aerodyn && recognise_root(&mut points))
                || (is_named && recognise_placed(&mut points))))
        .then_some(points)
    })?;
    // So are units, which a chord of 1 has none of.
    if points.point(0)[0] > 1.0 + CHORD_SLACK
        && title
            .iter()
            .chain(footer)
            .any(|line| notes::read(line.1, 0..2).iter().any(|note| note.units.is_firm()))
    {
        return None;
    }
    let rows_skipped = file.head.text.lines().count() - points.reading.rows;
    points.reading = Reading {
        encoding: Some(file.encoding.name()),
        separator: Some("spaces"),
        decimal: Some("point"),
        rows_skipped,
        ..points.reading
    };
    let further: Vec<usize> = footer.iter().filter(|line| line.2.is_some()).map(|line| line.0).collect();
    if !further.is_empty() {
        points.reading.leave_out(
            Part::Trailing,
            format!("points after the airfoil's notes were left out: line {}", listing(further)),
        );
    }
    Some(points)
}

/// As [`recognise`], for a section in Selig's order at any size and place, as a flap is.
fn recognise_placed(points: &mut Points) -> bool {
    let at = |index: usize| Vec2::from_column_slice(points.point(index));
    let (tail, end) = (at(0), at(points.count() - 1));
    let nose = (0..points.count())
        .map(at)
        .max_by(|a, b| (a - tail).norm().total_cmp(&(b - tail).norm()))
        .unwrap_or(tail);
    let chord = tail - nose;
    let is_slim = (0..points.count())
        .map(at)
        .all(|point| chord.perp(&(point - nose)).abs() < THICKEST / 2.0 * chord.norm_squared());
    let is_airfoil =
        chord.x > chord.y.abs() && is_slim && (end - tail).norm() < (1.0 - AT_TAIL) * chord.norm();
    if is_airfoil {
        close_at_tail(points, "Selig airfoil");
    }
    is_airfoil
}

/// A section that is too thick to be told by its shape has no tail.
fn recognise_root(points: &mut Points) -> bool {
    (points.closed, points.reading.format) = (Some(true), "Selig airfoil");
    true
}

fn close_at_tail(points: &mut Points, format: &'static str) {
    points.noise.turn = LEAST_KINK;
    (points.closed, points.corners) = (Some(true), vec![0, points.count() - 1]);
    points.reading.format = format;
}

/// If `points` are an airfoil, puts them in order round it from the tail, closed, with the tail's corners.
pub fn recognise(points: &mut Points) -> bool {
    if points.dimension != 2 || points.count() < LEAST_POINTS {
        return false;
    }
    let x = |index: usize| points.point(index)[0];
    let count = points.count();
    // Lednicer's files start with the two sides' counts, often wrong or left out; the points show the split.
    let has_counts =
        points.point(0).iter().all(|&value| value >= 2.0 && value.fract() == 0.0) && x(1).abs() < CHORD_SLACK;
    let first = usize::from(has_counts);
    let is_from_nose = x(first).abs() < CHORD_SLACK;
    let starts_anew = |&index: &usize| match is_from_nose {
        true => {
            x(index) < x(index - 1) / 2.0
                && x(index - 1) > NEAR_TAIL
                && (has_counts || x(index) < CHORD_SLACK)
        }
        false => x(index - 1).abs() < CHORD_SLACK && x(index) > NEAR_TAIL && x(count - 1).abs() < CHORD_SLACK,
    };
    let restart = (2..count).find(starts_anew);
    let mut order: Vec<usize> = match restart {
        None => (0..count).collect(),
        Some(restart) if is_from_nose => (first..restart).rev().chain(restart..count).collect(),
        Some(restart) => (0..restart).chain((restart..count).rev()).collect(),
    };
    order.dedup_by(|a, b| restart.is_some() && points.point(*a) == points.point(*b));
    let (chord, nose) = (x(order[0]), order.iter().map(|&index| x(index)).fold(f64::INFINITY, f64::min));
    let is_slim = order.iter().all(|&index| {
        x(index) < (1.0 + CHORD_SLACK) * chord && points.point(index)[1].abs() < THICKEST * chord
    });
    let is_unit = [1.0, 100.0].iter().any(|unit| (chord / unit - 1.0).abs() < CHORD_SLACK);
    let end = x(order[order.len() - 1]) / chord;
    if !(is_unit && is_slim && nose.abs() < CHORD_SLACK * chord && end > HALF_WAY) {
        return false;
    }
    points.reading.left_out.retain(|entry| entry.0 != Part::Headings);
    if end <= AT_TAIL {
        points.reading.warnings.push(format!(
            "it looks like an airfoil that is cut off, at {} of its chord; restore the rest of the file",
            percent(end)
        ));
        return false;
    }
    points.lines = order.iter().map(|&index| points.lines[index]).collect();
    points.coordinates = order.iter().flat_map(|&index| points.point(index).to_vec()).collect();
    close_at_tail(points, if restart.is_some() { "Lednicer airfoil" } else { "Selig airfoil" });
    points.reading.layout =
        restart.map(|restart| format!("sides of {} and {} points", restart - first, count - restart));
    true
}
