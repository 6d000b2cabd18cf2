//! One choice of seams, worked through to flat panels.

use super::border::{Beyond, Border};
use super::choice::Choice;
use super::fit::Flat;
use super::grain::SAME_GRAIN;
use super::marks::{Margin, notch_shares};
use super::materials::CableCut;
use super::panel::{Marks, Panel};
use super::rim::{Corner, Edge, Rim};
use super::seams::{Cut, Line, Role};
use super::settings::Settings;
use super::shape::Flattened;
use super::tailor::Fitting;
use super::trim::Trim;
use super::{laps, parts};
use crate::geometry::polyline::{Polyline, length_of};
use crate::geometry::{Vec3, largest};
use crate::membrane::{Membrane, Sewn};
use crate::pattern::error::{PatternError, PatternWarning, Result};
use crate::{limits, parallel};

/// A hem whose raw edge must stretch or gather by more than this puckers, whatever the cloth.
const MOST_EASE: f64 = 0.25;

pub struct Layout {
    pub choice: Choice,
    pub panels: Vec<Panel>,
    /// That reinforce its corners.
    pub patches: Vec<Panel>,
    /// Those of its `pieces` that are equal, by their indices.
    pub parts: Vec<Vec<usize>>,
    pub edges: Vec<Edge>,
    pub corners: Vec<Corner>,
    pub cables: Vec<CableCut>,
    pub seams: Vec<Seam>,
    /// Those with the panels of later shapes.
    pub joins: Vec<SharedSeam>,
    /// Of a membrane whose fabric is known.
    pub fitting: Option<Fitting>,
    pub warnings: Vec<PatternWarning>,
    /// How near the lines of equal panels are.
    same_line: f64,
    /// For each panel, until its marks are made.
    margins: Vec<Vec<Margin>>,
}

pub struct Seam {
    /// On the surface.
    pub line: Polyline,
    /// The panels to its left and its right, by index.
    pub panels: [usize; 2],
    pub flat_lengths: [f64; 2],
    /// The same, without what a corner's cut-back takes.
    pub cut_lengths: [f64; 2],
    pub lap: Lap,
    /// Seams are made in rising order of this: strips are made whole, then joined into faces, and those last.
    pub stage: u8,
}

#[derive(Debug, Clone, Copy)]
pub struct Lap {
    /// Which of a seam's two panels lies over the other: 0 or 1.
    pub upper: usize,
    /// The allowances of the two, together.
    pub width: f64,
}

/// A seam between two shapes.
pub struct SharedSeam {
    pub line: Polyline,
    /// This shape's panel, and the other's.
    pub names: [String; 2],
    /// Of the join that it is part of.
    pub number: usize,
    pub lap: Lap,
    pub flat_lengths: [f64; 2],
}

impl Layout {
    /// The panels are numbered from `first_number`, and have no marks yet. `is_over` says for each join whether
    /// this shape is the upper.
    pub fn new(
        own: &Flattened,
        membrane: Option<&Membrane>,
        is_over: &[bool],
        settings: &Settings,
    ) -> Result<Self> {
        let Flattened { cut, flats, first_number, .. } = own;
        let (rim, left_is_over) = (Rim::of(cut, membrane, settings)?, laps::left_is_over(cut));
        let trim = Trim::new(cut, flats, &rim, [&left_is_over, is_over], settings);
        let panels = parallel::map(flats.len(), |index| trim.panel(index, first_number + index));
        let panels = panels.into_iter().collect::<Result<Vec<_>>>()?;
        let needles = rim.needles().map(|(index, width, at)| PatternWarning::Needle {
            corner: rim.corners[index].0.name.clone(),
            width,
            at,
        });
        let warnings = grain_warnings(flats, *first_number).into_iter().chain(needles).collect();
        let mut layout = Self {
            choice: own.choice.clone(),
            margins: vec![Vec::new(); panels.len()],
            panels,
            patches: trim.patches()?,
            parts: Vec::new(),
            same_line: settings.units.of_mm(membrane.map_or(parts::SAME_LINE, |_| parts::SAME_FABRIC)),
            edges: rim.edges,
            corners: rim.corners.into_iter().map(|own| own.0).collect(),
            cables: membrane.map_or(Vec::new(), CableCut::all),
            seams: Vec::new(),
            joins: Vec::new(),
            fitting: None,
            warnings,
        };
        layout.add_seams(cut, &left_is_over, settings).map(|()| layout)
    }

    fn add_seams(&mut self, cut: &Cut, left_is_over: &[bool], settings: &Settings) -> Result<()> {
        let mut sides = vec![[(0, Vec::new()), (0, Vec::new())]; cut.seams.len()];
        for (index, side) in cut
            .pieces
            .iter()
            .enumerate()
            .flat_map(|(index, own)| own.sides.iter().map(move |side| (index, side)))
        {
            sides[side.seam][usize::from(!side.left)] =
                (index, side.vertices.iter().map(|&vertex| self.panels[index].flat[vertex]).collect());
        }
        let mut cut_lengths = vec![[0.0; 2]; cut.seams.len()];
        for (_, border) in self.borders() {
            if let Beyond::Seam { index, is_left, .. } = border.beyond {
                cut_lengths[index][usize::from(!is_left)] += border.length();
            }
        }
        for (index, (stretch, sides)) in cut.seams.iter().zip(sides).enumerate() {
            let (panels, flat_lengths) =
                (sides.each_ref().map(|own| own.0), sides.each_ref().map(|own| length_of(&own.1)));
            let lap =
                Lap { upper: usize::from(!left_is_over[index]), width: 2.0 * settings.seam_allowance.mean() };
            let stage = stage(cut, stretch.line, panels);
            let line = Polyline { vertices: stretch.points.clone(), closed: false };
            self.seams.push(Seam { line, panels, flat_lengths, cut_lengths: cut_lengths[index], lap, stage });
            let mut shares = notches(flat_lengths[0], settings)?;
            if laps::is_notched_from_end(stretch, left_is_over[index]) {
                shares.iter_mut().for_each(|share| *share = 1.0 - *share);
            }
            for (k, (panel, points)) in sides.into_iter().enumerate() {
                let (neighbour, allowance) =
                    (self.panels[panels[1 - k]].name.clone(), settings.seam_allowance.of(k == lap.upper));
                self.add_margin(
                    panel,
                    Margin { points, left: k == 0, neighbour, shares: shares.clone(), allowance },
                );
            }
        }
        Ok(())
    }

    pub fn add_margin(&mut self, panel: usize, margin: Margin) {
        self.margins[panel].push(margin);
    }

    /// All that is cut: the panels, then the patches.
    pub fn pieces(&self) -> impl Iterator<Item = &Panel> + Clone {
        self.panels.iter().chain(&self.patches)
    }

    /// The pieces, in sets that are equal.
    pub fn equal_pieces(&self) -> Vec<Vec<&Panel>> {
        let pieces: Vec<&Panel> = self.pieces().collect();
        self.parts.iter().map(|part| part.iter().map(|&index| pieces[index]).collect()).collect()
    }

    /// Each with the index of its panel.
    pub fn borders(&self) -> impl Iterator<Item = (usize, &Border)> {
        self.panels
            .iter()
            .enumerate()
            .flat_map(|(index, panel)| panel.borders.iter().flatten().map(move |own| (index, own)))
    }

    /// `None` also if the sewn tent finds no balance.
    pub fn sewn(&self) -> Option<&Sewn> {
        self.fitting.as_ref()?.sewn.as_ref().ok()
    }

    pub fn peak_strain(&self) -> f64 {
        largest(self.panels.iter().map(|panel| panel.strain.peak))
    }

    /// Where on the surface the strain peaks.
    fn peak_place(&self) -> Vec3 {
        let all = self.panels.iter().flat_map(|panel| panel.strains.iter().zip(panel.mesh.faces()));
        all.max_by(|a, b| a.0.total_cmp(b.0))
            .map_or(Vec3::zeros(), |(_, face)| face.iter().sum::<Vec3>() / 3.0)
    }

    fn check_sizes(&self, settings: &Settings) -> Result<()> {
        let size = |panel: &Panel| panel.bounds().size();
        let most = |axis: usize| largest(self.pieces().map(|panel| size(panel)[axis]));
        if let Some(panel) = self.pieces().find(|panel| !settings.fits(size(panel).y)) {
            return Err(PatternError::WiderThanRoll { panel: panel.name.clone(), widest: most(1) });
        }
        let long = self.pieces().find(|panel| !settings.fits_table(size(panel).x));
        long.map_or(Ok(()), |panel| {
            Err(PatternError::LongerThanTable { panel: panel.name.clone(), longest: most(0) })
        })
    }

    /// Checks the panels against the limits, and marks them.
    pub fn finish(&mut self, settings: &Settings) -> Result<()> {
        self.check_sizes(settings)?;
        if self.corners.is_empty() && settings.has_corners() {
            self.warnings.push(PatternWarning::NoCorners);
        }
        for own in self.edge_cuts().into_iter().filter(|own| own.ease > MOST_EASE) {
            self.warnings
                .push(PatternWarning::TightHem { edge: self.edges[own.index].name.clone(), ease: own.ease });
        }
        if self.peak_strain() > settings.max_strain {
            self.warnings
                .push(PatternWarning::Overstrained { peak: self.peak_strain(), at: self.peak_place() });
        }
        let closed = self.panels.iter().filter(|panel| panel.cut.len() < panel.sew.len());
        self.warnings.extend(closed.map(|panel| PatternWarning::HoleClosed { panel: panel.name.clone() }));
        let margins = std::mem::take(&mut self.margins);
        let count: usize = margins.iter().flatten().map(|margin| margin.shares.len()).sum();
        limits::NOTCHES.admit(count as f64 / 2.0).map_err(PatternError::TooManyNotches)?;
        let pieces: Vec<&Panel> = self.pieces().collect();
        let marks = parallel::map(pieces.len(), |index| {
            Marks::of(pieces[index], margins.get(index).map_or(&[], Vec::as_slice), &self.corners, settings)
        });
        self.panels
            .iter_mut()
            .chain(&mut self.patches)
            .zip(marks)
            .for_each(|(panel, marks)| panel.marks = marks);
        self.parts = parts::of(&self.pieces().collect::<Vec<_>>(), self.same_line);
        Ok(())
    }
}

/// A seam across a strip has one and the same long seam beside both its panels. A valley has none.
fn stage(cut: &Cut, line: Line, panels: [usize; 2]) -> u8 {
    let others = |panel: usize| {
        cut.pieces[panel].sides.iter().map(|side| cut.seams[side.seam].line).filter(|own| *own != line)
    };
    match line.role {
        Role::Cross | Role::Plain
            if others(panels[0]).any(|own| others(panels[1]).any(|other| other == own)) =>
        {
            0
        }
        Role::Lead | Role::Drawn => 1,
        _ => 2,
    }
}

/// The shares of a seam of `length` at which it is notched.
pub fn notches(length: f64, settings: &Settings) -> Result<Vec<f64>> {
    limits::NOTCHES.admit(length / settings.notch_spacing).map_err(PatternError::TooManyNotches)?;
    Ok(notch_shares(length, settings.notch_spacing))
}

fn grain_warnings(flats: &[Flat], first_number: usize) -> Vec<PatternWarning> {
    let turned = |angle: fn(&Flat) -> f64| {
        let numbers: Vec<usize> =
            (first_number..).zip(flats).filter(|own| angle(own.1) > SAME_GRAIN).map(|own| own.0).collect();
        (!numbers.is_empty()).then(|| (numbers, largest(flats.iter().map(angle))))
    };
    let forced =
        turned(|flat| flat.warp.forced).map(|(panels, by)| PatternWarning::GrainForced { panels, by });
    forced
        .into_iter()
        .chain(turned(|flat| flat.warp.off_form).map(|(_, by)| PatternWarning::GrainOffForm { by }))
        .collect()
}
