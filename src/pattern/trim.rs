//! Turns flat pieces into panels and patches, with each border's own allowance.

use super::border::{self, Beyond, Border};
use super::corners::{self, Seat};
use super::error::{PanelFault, PatternError, Result};
use super::fit::Flat;
use super::outline;
use super::panel::Panel;
use super::rim::Rim;
use super::seams::Cut;
use super::seams::cloth::{line_at, steps};
use super::settings::Settings;
use crate::geometry::Vec2;
use std::collections::HashMap;

/// In mm. With no patch or cut-back, a corner is on the panels that come so near to it.
const AT_CORNER: f64 = 0.01;

pub struct Trim<'a> {
    cut: &'a Cut,
    flats: &'a [Flat],
    rim: &'a Rim,
    settings: &'a Settings,
    /// For each seam, whether its left side is the upper; and for each join, whether this shape is.
    laps: [&'a [bool]; 2],
    /// For each corner.
    seats: Vec<Vec<Seat>>,
}

impl<'a> Trim<'a> {
    pub fn new(
        cut: &'a Cut,
        flats: &'a [Flat],
        rim: &'a Rim,
        laps: [&'a [bool]; 2],
        settings: &'a Settings,
    ) -> Self {
        let seats = rim.corners.iter().map(|(corner, trail, step)| {
            let reach = corner.patch.max(corner.cutback).max(settings.units.of_mm(AT_CORNER));
            corners::seats(cut, flats, &rim.trails[*trail].steps[*step], reach)
        });
        Self { cut, flats, rim, settings, laps, seats: seats.collect() }
    }

    /// What lies beyond each side of a piece's mesh that is on an edge or a seam.
    fn beyond(&self, index: usize) -> HashMap<(usize, usize), Beyond> {
        let own = self.rim.trails.iter().flat_map(|trail| &trail.steps).filter(|step| step.piece == index);
        let edges = own.map(|step| {
            (step.side, Beyond::Edge { index: step.edge, finish: self.rim.edges[step.edge].finish.finish })
        });
        let seams = self.cut.pieces[index].sides.iter().flat_map(|side| {
            let beyond = Beyond::Seam {
                index: side.seam,
                is_left: side.left,
                is_over: self.laps[0][side.seam] == side.left,
            };
            steps(&side.vertices).map(move |(a, b)| (if side.left { (a, b) } else { (b, a) }, beyond))
        });
        edges.chain(seams).collect()
    }

    fn loops(&self, index: usize) -> Vec<Vec<Border>> {
        let (piece, known) = (&self.cut.pieces[index], self.beyond(index));
        let beyond = |side| {
            let join = line_at(&piece.cloth.seams, side)
                .and_then(|line| Some((line.number, *self.laps[1].get(line.number)?)));
            let beyond =
                known.get(&side).copied().or(join.map(|(number, is_over)| Beyond::Join { number, is_over }));
            match beyond.unwrap_or(Beyond::Nothing) {
                own @ (Beyond::Seam { is_over, .. } | Beyond::Join { is_over, .. }) => {
                    (own, self.settings.seam_allowance.of(is_over))
                }
                own @ Beyond::Edge { index, .. } => (own, self.rim.edges[index].finish.allowance),
                own => (own, 0.0),
            }
        };
        let mut loops = border::loops(piece, &self.flats[index].points, self.settings.units, &beyond);
        loops.iter_mut().for_each(border::rejoin);
        loops
    }

    fn cut_back(&self, borders: Vec<Border>, corners: &[(usize, Vec2)]) -> Vec<Border> {
        let circles = corners
            .iter()
            .map(|&(index, at)| (at, self.rim.corners[index].0.cutback))
            .filter(|own| own.1 > 0.0);
        circles.fold(borders, |left, (at, radius)| corners::cut_back(&left, at, radius))
    }

    /// The piece at `index`, with the number in its name.
    pub fn panel(&self, index: usize, number: usize) -> Result<Panel> {
        let (piece, flat, loops) = (&self.cut.pieces[index], &self.flats[index], self.loops(index));
        let fault = |fault| PatternError::Panel { number, fault };
        if outline::lies_on_itself(piece, &flat.points, &loops) {
            return Err(fault(PanelFault::LiesOnItself));
        }
        let seats = self
            .seats
            .iter()
            .enumerate()
            .flat_map(|(corner, all)| all.iter().map(move |seat| (corner, seat)));
        let corners: Vec<_> =
            seats.filter(|own| own.1.piece == index).map(|(corner, seat)| (corner, seat.at)).collect();
        let loops: Vec<_> = loops.into_iter().map(|own| self.cut_back(own, &corners)).collect();
        if !corners.is_empty() && loops.iter().any(|own| !border::is_simple(own)) {
            return Err(fault(PanelFault::CutAway));
        }
        let panel =
            Panel::new(format!("P{number}"), loops, corners).ok_or(fault(PanelFault::LiesOnItself))?;
        Ok(panel.on(piece.mesh(), flat))
    }

    /// One for each corner, named after it.
    pub fn patches(&self) -> Result<Vec<Panel>> {
        let patch = |(index, seats): (usize, &Vec<Seat>)| {
            let corners = vec![(index, Vec2::zeros())];
            let borders = corners::patch(self.rim, index, seats, self.flats, self.rim.corners[index].0.patch);
            let borders =
                borders.map(|own| self.cut_back(own, &corners)).filter(|own| border::is_simple(own));
            let patch = borders.and_then(|own| Panel::new(String::new(), vec![own], corners));
            patch.ok_or_else(|| PatternError::PatchTooLarge(self.rim.corners[index].0.name.clone()))
        };
        self.seats.iter().enumerate().filter(|own| self.rim.corners[own.0].0.patch > 0.0).map(patch).collect()
    }
}
