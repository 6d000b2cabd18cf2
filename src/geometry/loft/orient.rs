//! Makes a loft's stations run the same way round, so that its skin faces out, and checks that closed ones enclose something.

use super::matching::Pair;
use super::station::{Station, frame_across};
use super::track::Track;
use crate::geometry::bounds::Bounds;
use crate::geometry::contour::Bezier;
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::{NEGLIGIBLE, Vec3, polygon, spaced};

/// Along each open station, to find the skin's hollow side.
const SAMPLES: usize = 24;
/// To an arc, when crossings are looked for.
const CHORDS: usize = 5;

pub fn in_one_sense(stations: &mut [Station]) -> Result<()> {
    let count = stations.len();
    if let Some(station) = (1..count.max(1) - 1).find(|&k| stations[k].is_tip()) {
        return Err(GeometryError::TipWithin { station });
    }
    if count < 2 || stations.iter().all(Station::is_tip) {
        return Err(GeometryError::TooFewStations);
    }
    let centres: Vec<Vec3> = crate::parallel::each(stations, Station::centre);
    let step = |span: usize| (centres[span + 1] - centres[span]).try_normalize(0.0).unwrap_or_default();
    let mut before: Option<Vec3> = None;
    for (k, station) in stations.iter_mut().enumerate().filter(|own| !own.1.is_tip()) {
        let onward = step(k.max(1) - 1) + step(k.min(count - 2));
        let own = station.own_normal();
        let Some(plane) = station.normal.or(own) else { continue };
        // A station in the plane of its neighbours, as at a step, faces as the last one did.
        let lead = Some(plane.dot(&onward)).filter(|lead| lead.abs() > NEGLIGIBLE.sqrt());
        let normal = plane * lead.or(before.map(|before| plane.dot(&before))).unwrap_or(1.0).signum();
        (station.normal, before) = (Some(normal), Some(normal));
        if station.contour.closed && own.is_some_and(|own| own.dot(&normal) < 0.0) {
            station.contour = station.contour.reversed();
        }
    }
    if !stations[0].contour.closed {
        face_away_from_hollow(stations);
        return Ok(());
    }
    let crossings = crate::parallel::each(stations, |own| {
        if own.is_tip() { Some(Vec::new()) } else { arcs_to_straighten(own) }
    });
    for (index, (station, arcs)) in stations.iter_mut().zip(crossings).enumerate() {
        for arc in arcs.ok_or(GeometryError::StationEnclosesNothing { station: index })? {
            straighten(&mut station.contour.arcs[arc]);
        }
    }
    Ok(())
}

fn straighten(arc: &mut Bezier) {
    *arc = Bezier::line(&arc.points[0], &arc.points[3]);
}

/// The two sides of a cusped tail may be closer than either keeps to its chords, and then cross. `None` if the
/// station encloses nothing, or its points themselves cross.
fn arcs_to_straighten(station: &Station) -> Option<Vec<usize>> {
    let ([a, b], origin) = (frame_across(&station.own_normal()?), station.contour.arcs[0].points[0]);
    let mut flat =
        station.contour.map(|point| Vec3::new((point - origin).dot(&a), (point - origin).dot(&b), 0.0));
    let mut arcs = Vec::new();
    loop {
        let points =
            flat.arcs.iter().flat_map(|arc| (0..CHORDS).map(|k| arc.point(k as f64 / CHORDS as f64).xy()));
        let Some(sides) = polygon::self_crossing(&points.collect::<Vec<_>>(), true) else {
            return Some(arcs);
        };
        let pair = <[usize; 2]>::from(sides).map(|side| side / CHORDS);
        if pair.iter().all(|arc| arcs.contains(arc)) {
            return None;
        }
        pair.iter().for_each(|&arc| straighten(&mut flat.arcs[arc]));
        arcs.extend(pair);
    }
}

/// Runs each open station as the one before it, and then all so that the skin's back is to its own middle.
fn face_away_from_hollow(stations: &mut [Station]) {
    let sample = |station: &Station| -> Vec<Vec3> {
        let track = Track::new(station);
        spaced(0.0, 1.0, SAMPLES).map(|share| track.point(share)).collect()
    };
    for k in 1..stations.len() {
        let tracks = [k - 1, k].map(|k| Track::new(&stations[k]));
        let pair = Pair::new(&tracks[0], &tracks[1]);
        if pair.misfit(&[0.0, 1.0], &[1.0, 0.0]) < pair.misfit(&[0.0, 1.0], &[0.0, 1.0]) {
            stations[k].contour = stations[k].contour.reversed();
        }
    }
    let rows: Vec<Vec<Vec3>> = stations.iter().map(sample).collect();
    let bounds = Bounds::of(rows.concat());
    let cells = rows
        .windows(2)
        .flat_map(|pair| (1..=SAMPLES).map(|k| [pair[0][k - 1], pair[0][k], pair[1][k], pair[1][k - 1]]));
    let cells: Vec<(Vec3, Vec3)> =
        cells.map(|own| (own.iter().sum::<Vec3>() / 4.0, super::vector_area(&own))).collect();
    let area: f64 = cells.iter().map(|cell| cell.1.norm()).sum();
    let middle = cells.iter().map(|(centre, own)| centre * own.norm()).sum::<Vec3>() / area;
    let volume: f64 = cells.iter().map(|(centre, own)| (centre - middle).dot(own)).sum();
    let upward: f64 = cells.iter().map(|cell| cell.1.z).sum();
    let is_flat = volume.abs() < NEGLIGIBLE.sqrt() * area * bounds.diagonal();
    if if is_flat { upward < 0.0 } else { volume < 0.0 } {
        stations.iter_mut().for_each(|station| station.contour = station.contour.reversed());
    }
}
