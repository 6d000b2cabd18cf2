//! The last word on a choice of seams: all its pieces flattened together, with more seams where a few still fail.

use super::divide::{self, MOST_PANELS};
use super::need::{Brief, Need};
use super::{mend, on_whole, table};
use crate::geometry::{Vec2, Vec3, polygon};
use crate::parallel;
use crate::pattern::error::{NearestLayout, PatternError, Result};
use crate::pattern::fit::{self, Flat};

use crate::pattern::outline::Outline;
use crate::pattern::seams::{self, Cloth, Cut, Line, Piece, Role};
use crate::pattern::settings::{Seams, Settings};

/// How often a panel is split.
const MENDS: usize = 4;
/// Rounds of cross seams: four let every panel wait for its neighbours, and the rest are for any that is still too long.
const CROSSINGS: usize = 7;
/// Mending is for a few bad places. With more failing than this, and than a third, the limits cannot be met.
const FEW: usize = 12;

/// A cloth with its seams, and how its pieces came out.
pub struct Outcome {
    cloth: Cloth,
    pub cut: Cut,
    pub flats: std::result::Result<Vec<Flat>, fit::Fault>,
    /// For each piece.
    needs: Vec<Need>,
}

impl Outcome {
    pub fn of(cloth: Cloth, brief: &Brief) -> Result<Self> {
        let (cut, settings) = (seams::in_order(&cloth, &Seams::Auto)?, brief.settings);
        crate::limits::PANELS.admit(cut.pieces.len() as f64).map_err(PatternError::TooManyPanels)?;
        let flats = fit::flatten(&cut, brief.field, settings, &[]);
        let failed = Need { strain: f64::INFINITY, ..Need::default() };
        let needs = parallel::map(cut.pieces.len(), |index| match &flats {
            Err(fault) if fault.0 == index => failed,
            Err(_) => brief.need(&cut.pieces[index]),
            Ok(flats) => {
                let (flat, outline) =
                    (&flats[index], Outline::of(&cut.pieces[index], &flats[index].points, settings));
                // One that had to be turned is as wide as it would have been.
                let width = polygon::width(&outline.cut, flat.warp.wanted)
                    .max(polygon::width(&outline.cut, Vec2::x()));
                if outline.is_sound { Need { strain: flat.strain.peak, width, ..failed } } else { failed }
            }
        });
        Ok(Self { cloth, cut, flats, needs })
    }

    pub fn worst(&self) -> Need {
        self.needs.iter().copied().fold(Need::default(), Need::max)
    }

    /// With more seams where panels still fail, until none does.
    pub fn mended(mut self, brief: &Brief) -> Result<Self> {
        for round in 0..=MENDS {
            let failing = self.cut.pieces.iter().zip(&self.needs).filter(|own| !own.1.passes(brief.settings));
            let (failing, count): (Vec<&Piece>, _) =
                (failing.map(|own| own.0).collect(), self.cut.pieces.len());
            if failing.is_empty() {
                return Ok(self);
            }
            if round == MENDS || failing.len() > FEW.max(count / 3) || count + failing.len() > MOST_PANELS {
                break;
            }
            let least = divide::least_area(&self.cut.pieces.iter().collect::<Vec<_>>());
            let (seams, mut cloth) =
                (parallel::each(&failing, |piece| mend::seam(piece, least, brief)), self.cloth.clone());
            if seams.contains(&None) {
                break;
            }
            let numbered =
                failing.iter().zip(&seams).zip(cloth.next_number()..).flat_map(|((piece, paths), number)| {
                    paths
                        .iter()
                        .flatten()
                        .map(move |path| (Line { number, role: Role::Plain }, on_whole(piece, path)))
                });
            cloth.imprint(&numbered.collect::<Vec<_>>())?;
            self = Self::of(cloth, brief)?;
        }
        Err(self.unmet(brief.settings))
    }

    /// With cross seams where panels are longer than the table.
    pub fn within_table(mut self, brief: &Brief) -> Result<Self> {
        for _ in 0..CROSSINGS {
            let Ok(flats) = &self.flats else { break };
            let paths = table::cross_seams(&self.cut, flats, self.cloth.next_number(), brief.settings)?;
            if paths.is_empty() {
                break;
            }
            self.cloth.imprint(&paths)?;
            self = Self::of(self.cloth, brief)?.mended(brief)?;
        }
        Ok(self)
    }

    /// Says which limit stands in the way, and where.
    fn unmet(&self, settings: &Settings) -> PatternError {
        let Need { strain, width, .. } = self.worst();
        let index = self.needs.iter().position(|need| need.strain == strain).unwrap_or(0);
        let mesh = self.cut.pieces[index].mesh();
        let peak = self.flats.as_ref().ok().and_then(|flats| {
            flats[index].strains.iter().zip(mesh.faces()).max_by(|a, b| a.0.total_cmp(b.0))
        });
        let strain_at = peak.map_or(mesh.centroid(), |(_, face)| face.iter().sum::<Vec3>() / 3.0);
        let nearest = NearestLayout { panels: self.cut.pieces.len(), strain, strain_at, width };
        let [by_strain, by_width] = self.worst().parts(settings);
        if by_strain >= by_width {
            PatternError::StrainUnmet { nearest, advice: None }
        } else {
            PatternError::RollUnmet(nearest)
        }
    }
}
