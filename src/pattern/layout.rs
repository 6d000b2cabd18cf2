//! One choice of seams, worked through to flat panels.

use super::fit;
use super::marks::notch_shares;
use super::panel::{Marks, Panel};
use super::seams::{self, Side};
use super::settings::{Seams, Settings};
use crate::geometry::mesh::Mesh;
use crate::geometry::polyline::Polyline;
use crate::geometry::{Vec3, largest};
use crate::pattern::error::{PanelFault, PatternError, PatternWarning, Result};
use crate::{limits, parallel};
use rayon::prelude::*;

pub struct Layout {
    pub choice: Seams,
    pub panels: Vec<Panel>,
    pub seams: Vec<Seam>,
    pub warnings: Vec<PatternWarning>,
    /// For each panel.
    sides: Vec<Vec<Side>>,
}

pub struct Seam {
    /// On the surface.
    pub line: Polyline,
    /// The panels to its left and its right, by index.
    pub panels: [usize; 2],
    pub flat_lengths: [f64; 2],
}

impl Layout {
    /// The panels are numbered from `first_number`, and have no marks yet. See [`fit::flatten`] for
    /// `hopeless`.
    pub fn new(
        mesh: &Mesh,
        round: bool,
        choice: &Seams,
        settings: &Settings,
        first_number: usize,
        hopeless: f64,
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let cut = seams::cut(mesh, round, choice, &mut warnings)?;
        limits::PANELS.admit(cut.pieces.len() as f64).map_err(PatternError::TooManyPanels)?;
        if matches!(*choice, Seams::Parallel { panels, .. } if cut.pieces.len() < panels) {
            return Err(PatternError::SeamSlidesOff);
        }
        let flats = fit::flatten(&cut, settings, first_number, hopeless)?;
        let panel = |(index, (piece, flat))| {
            let number = first_number + index;
            Panel::new(format!("P{number}"), piece, flat, settings)
                .ok_or(PatternError::Panel { number, fault: PanelFault::LiesOnItself })
        };
        let panels: Vec<Result<Panel>> = cut.pieces.par_iter().zip(flats).enumerate().map(panel).collect();
        let panels = panels.into_iter().collect::<Result<Vec<_>>>()?;
        let seam = |vertices| Seam {
            line: Polyline { vertices, closed: false },
            panels: [0; 2],
            flat_lengths: [0.0; 2],
        };
        let mut seams: Vec<Seam> = cut.seams.into_iter().map(seam).collect();
        let sides: Vec<Vec<Side>> = cut.pieces.into_iter().map(|piece| piece.sides).collect();
        for (index, side) in
            sides.iter().enumerate().flat_map(|(index, sides)| sides.iter().map(move |side| (index, side)))
        {
            let (seam, hand, flat) = (&mut seams[side.seam], usize::from(!side.left), &panels[index].flat);
            seam.panels[hand] = index;
            seam.flat_lengths[hand] =
                side.vertices.windows(2).map(|pair| (flat[pair[1]] - flat[pair[0]]).norm()).sum();
        }
        Ok(Self { choice: choice.clone(), panels, seams, warnings, sides })
    }

    pub fn peak_strain(&self) -> f64 {
        largest(self.panels.iter().map(|panel| panel.strain.peak))
    }

    /// Where on the surface the strain peaks.
    pub fn peak_place(&self) -> Vec3 {
        let all = self.panels.iter().flat_map(|panel| panel.strains.iter().zip(panel.mesh.faces()));
        all.max_by(|a, b| a.0.total_cmp(b.0))
            .map_or(Vec3::zeros(), |(_, face)| face.iter().sum::<Vec3>() / 3.0)
    }

    /// Across the roll, with allowances.
    pub fn widest(&self) -> f64 {
        largest(self.panels.iter().map(|panel| panel.bounds().size().y))
    }

    pub fn add_marks(&mut self, settings: &Settings) -> Result<()> {
        let count: f64 = self.seams.iter().map(|seam| seam.flat_lengths[0] / settings.notch_spacing).sum();
        limits::NOTCHES.admit(count).map_err(PatternError::TooManyNotches)?;
        let shares: Vec<Vec<f64>> = self
            .seams
            .iter()
            .map(|seam| notch_shares(seam.flat_lengths[0], settings.notch_spacing))
            .collect();
        let mark = |(panel, sides): (&Panel, &Vec<Side>)| {
            let beyond =
                |side: &Side| self.panels[self.seams[side.seam].panels[usize::from(side.left)]].name.as_str();
            Marks::of(panel, sides.iter().map(|side| (side, beyond(side), &shares[side.seam][..])), settings)
        };
        let marks = parallel::map(self.panels.len(), |index| mark((&self.panels[index], &self.sides[index])));
        self.panels.iter_mut().zip(marks).for_each(|(panel, marks)| panel.marks = marks);
        Ok(())
    }
}
